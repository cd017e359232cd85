/* A pass over the samples of a lattice, in tiles and on threads. */
#ifndef KS_SCAN_H
#define KS_SCAN_H

#include "study/search/lattice.h"
#include "study/search/rater.h"

enum { KS_LEADERS = 8 };

/* The state of one or more scans. Whatever is below `margin` times the greater of `floor` and the
 * highest bound so far is passed over. */
typedef struct {
    double floor, margin;
    double enough; /* a bound at which to stop */
    double samples;
    int count;
    ks_spot leaders[KS_LEADERS]; /* the highest first; no two from one tile of a scan */
    double done, span;           /* of the whole search, before this scan and in it */
} ks_standings;

static inline double ks_leading_bound(const ks_standings *s) {
    return s->count ? s->leaders[0].bound : 0;
}

void ks_enter_spot(ks_standings *s, const ks_spot *spot);

/* Rates every sample that no symmetry stands in for. `highest` is 0 if all were passed over. The
 * outcome does not depend on the number of threads. */
kinstab_status ks_scan(ks_rater *rater, const ks_wave_lattice *l, double kn, ks_standings *s,
                       double *highest);

#endif
