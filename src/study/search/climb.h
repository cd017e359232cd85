/* From a sample of a lattice to the top of its peak, by the pattern search of Hooke and Jeeves
 * (1961) in numerics/search.h. docs/search.md, "Climbs". */
#ifndef KS_CLIMB_H
#define KS_CLIMB_H

#include "study/search/scan.h"

/* A sample below this share of the highest is not climbed from. A ridge's crest is at most half a
 * step from a sample, which then has 0.89 of its height. */
#define KS_CLIMB_MARGIN 0.85

typedef struct {
    int count; /* of the highest points so far that are climbed from */
    /* Whether to seek the best whole mode. There is no need where every mode has been visited, or
     * where the rate is smooth and the waves between the modes count too. */
    bool among_modes;
    /* Whether to go on to all modes that adjoin a top and are nearly as high. That takes a bit of
     * memory for each mode of the mesh, whose cells must be even. */
    bool along_crests;
} ks_climbs;

/* Climbs over modes, cell sizes, Kn and the mean flow, and adds the tops to `so_far`. */
kinstab_status ks_climb_from_highest(ks_rater *rater, const ks_wave_lattice *l, ks_climbs climbs,
                                     ks_worst_so_far *so_far);

#endif
