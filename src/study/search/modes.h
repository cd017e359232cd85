/* The worst of a mesh's modes, for one stress form: which are visited, within what budget.
 * docs/search.md. */
#ifndef KS_MODES_H
#define KS_MODES_H

#include "study/search/rater.h"

typedef enum {
    KS_THE_WORST,
    KS_ANY_UNSTABLE, /* only bounds from 1 up count, and the first ends the search */
    KS_A_GUESS       /* a few thousand samples at most, and a climb */
} ks_aim;

typedef struct {
    kinstab_problem at; /* the shortest wave, if none is worth naming */
    double bound;
    kinstab_coverage coverage;
    double modes;
} ks_worst_mode;

/* The search reports its progress as the part of
 * the whole from `done` to `done + span`. */
kinstab_status ks_search_modes(const ks_case *c, ks_rater *rater, ks_aim aim, double done,
                               double span, ks_worst_mode *worst);

#endif
