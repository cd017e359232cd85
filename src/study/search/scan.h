/* A pass over the samples of a lattice, in tiles and on threads. */
#ifndef KS_MODE_SCAN_H
#define KS_MODE_SCAN_H

#include "study/search/lattice.h"
#include "study/search/rater.h"

enum { KS_KEPT_POINTS = 8 };

/* The highest points of one or more scans. A point is passed over if it is below `margin` times the
 * greater of `least` and the highest bound so far. */
typedef struct {
    double least, margin;
    double enough;  /* a bound at which to stop */
    double samples; /* of the scans so far */
    int count;
    ks_run_point points[KS_KEPT_POINTS]; /* the highest first; no two from one tile of a scan */
    double progress_from, progress_span; /* shares of the whole search: before a scan, and in it */
} ks_worst_so_far;

static inline double ks_highest_bound(const ks_worst_so_far *s) {
    return s->count ? s->points[0].bound : 0;
}

void ks_keep_if_high(ks_worst_so_far *s, const ks_run_point *point);

/* Rates every sample that no symmetry stands in for, at the Knudsen number and mean flow of
 * `condition`. The outcome does not depend on the number of threads. */
kinstab_status ks_scan(ks_rater *rater, const ks_wave_lattice *l, const ks_run_point *condition,
                       ks_worst_so_far *s);

#endif
