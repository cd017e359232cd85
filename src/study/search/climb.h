/* From a sample of a lattice to the top of its peak. docs/search.md, "Climbs". */
#ifndef KS_CLIMB_H
#define KS_CLIMB_H

#include "study/search/scan.h"

/* Climbs from the `count` highest points so far that are within `margin` times the highest, over
 * modes, cell sizes, Kn and the mean flow, and keeps the tops. `among_modes` may be false where
 * every mode has been visited, or the rate is smooth and the waves between the modes count too.
 * With `along_crests`, all modes that adjoin a top and are nearly as high are visited, at a bit of
 * memory a mode; the cells must then be even. */
typedef struct {
    int count;
    double margin;
    bool among_modes, along_crests;
} ks_climbs;

kinstab_status ks_climb_from_highest(ks_rater *rater, const ks_wave_lattice *l, ks_climbs climbs,
                                     ks_worst_so_far *so_far);

#endif
