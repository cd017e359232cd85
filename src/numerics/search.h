/* The maximum of a function in the unit box, by samples and then by the pattern search of Hooke and
 * Jeeves (1961). And the point where a function of one variable passes a level, by the Illinois
 * variant of false position (Dowell and Jarratt, 1971).
 *
 * For example, five samples along each axis and a climb find the peak of 1 - |x - 0.3| - |y - 0.6|,
 * and x^2 passes 2 at 1.41421. tests/unit/numerics.c runs both. */
#ifndef KS_SEARCH_H
#define KS_SEARCH_H

#include "numerics/basics.h"

enum { KS_MAX_AXES = 8, KS_BRANCHES = 8 };

typedef struct {
    double x[KS_MAX_AXES], value;
} ks_peak;

typedef struct {
    /* The function is the largest of several branches. This gives them at a point of the unit box,
     * largest first; those that it does not set are zero. It is called from several threads, and
     * must not give NaN. */
    void (*f)(const double *x, const void *context, double branches[KS_BRANCHES]);
    const void *context;
    int axes, threads;
    size_t samples[KS_MAX_AXES]; /* evenly spaced, ends included; 1 fixes the coordinate at 0 */
    double resolution;           /* the last step of a climb, in units of the samples' spacing */
    double refine_from;          /* only peaks that could reach this are climbed */
    double refine_to;            /* and none is, if a sample reaches this */
    /* If set, it may end a climb that has come to this point and this step. */
    bool (*is_futile)(const ks_peak *at, double step, const void *context);
} ks_search_box;

size_t ks_search_samples(const ks_search_box *box);

/* Samples the box, then climbs from the local maxima of every branch: one that is hidden under
 * another at all the samples may still top it between two of them. The result does not depend on
 * the number of threads. */
kinstab_status ks_maximise(const ks_search_box *box, ks_peak *best);

/* Climbs from a point whose value is known, by steps that begin at half the samples' spacing. */
void ks_climb(const ks_search_box *box, ks_peak *peak);

typedef struct {
    double x, value;
} ks_sample;

/* Narrows a bracket of positive x, with f < level at `below` and not at `above`, to the given
 * relative width. Returns its end where f < level. */
double ks_last_below(double (*f)(double x, const void *context), const void *context, double level,
                     ks_sample below, ks_sample above, double width);

#endif
