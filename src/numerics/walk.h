/* The highest rate over an interval of a positive parameter, and how far it stays below 1. The
 * steps follow the distance to the nearest pole, so that no peak is narrower than they are.
 * docs/walls.md, "Intervals".
 *
 * For example, the rate 1.25 w / hypot(log(x / 7), w) has its poles at log x = log 7 +- i w. From
 * x = 1 it stays below 1 up to 7 exp(-0.75 w), however small w is. tests/unit/walk.c runs this. */
#ifndef KS_WALK_H
#define KS_WALK_H

#include "numerics/spectral_radius.h"

typedef struct {
    double x, rate, error; /* the rate is infinite at a pole, and NaN where there is none */
} ks_curve_point;

typedef struct {
    ks_curve_point (*rate)(const void *context, double x, ks_goal goal);
    /* The distance from log x to the nearest pole in the complex plane of log x, or less. */
    double (*reach)(const void *context, double x);
    const void *context;
    /* Or 0. Near x = 0 the iteration is A + (x / this) B, where B is of the size of 1. */
    double linear_unit;
    double edge_width; /* how near, relative, the edge of stability is wanted; 0 for nine digits */
} ks_curve;

/* The highest point from one end to the other. Its error covers the whole interval. */
ks_curve_point ks_walk_highest(const ks_curve *curve, double from, double to, ks_goal goal);

/* The last x on the way from `from` to `to` up to which the rate and its error stay below 1: `to`
 * if they always do, NaN if they do not at `from`. `peak`, unless NULL, gets the highest sample on
 * the way that tops both its neighbours; its x is NaN if there is none. */
double ks_walk_below_one(const ks_curve *curve, double from, double to, ks_curve_point *peak);

/* The x of least reach on the way, which ends at the first pole. `reach` gets it, or zero there. */
double ks_walk_nearest_pole(const ks_curve *curve, double from, double to, double *reach);

#endif
