/* A pass over the samples of a lattice, in tiles and on threads. */
#ifndef KS_SCAN_H
#define KS_SCAN_H

#include "study/search/lattice.h"
#include "study/search/rater.h"

enum { KS_KEPT_POINTS = 8 };

/* The state of one or more scans. Whatever is below `margin` times the greater of `floor` and the
 * highest bound so far is passed over. */
typedef struct {
    double floor, margin;
    double enough; /* a bound at which to stop */
    double samples;
    int count;
    ks_run_point points[KS_KEPT_POINTS]; /* the highest first; no two from one tile of a scan */
    double done, span;                   /* of the whole search, before this scan and in it */
} ks_worst_so_far;

static inline double ks_highest_bound(const ks_worst_so_far *s) {
    return s->count ? s->points[0].bound : 0;
}

void ks_keep_if_high(ks_worst_so_far *s, const ks_run_point *point);

/* Rates every sample that no symmetry stands in for, at the Knudsen number and mean flow of `gas`.
 * The outcome does not depend on the number of threads. */
kinstab_status ks_scan(ks_rater *rater, const ks_wave_lattice *l, const ks_run_point *gas,
                       ks_worst_so_far *s);

#endif
