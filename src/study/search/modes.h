/* The worst of a mesh's modes, for one stress form. This chooses which modes, Knudsen numbers and
 * mean flows are visited, and from which of them to climb. docs/search.md, "Budgets". */
#ifndef KS_MODES_H
#define KS_MODES_H

#include "study/search/rater.h"

/* What a search is for. */
typedef enum {
    KS_THE_WORST,
    /* The same verdict, sooner: the search ends at the first mode that does not decay. If there is
     * none, the bound says only that it is below 1. */
    KS_ANY_UNSTABLE,
    /* A few thousand samples at most and one climb, in milliseconds on any mesh. It may miss the
     * worst, and its coverage means nothing. */
    KS_A_GUESS
} ks_aim;

typedef struct {
    kinstab_problem at; /* the shortest wave, if every rate was too low to be kept */
    double bound;
    kinstab_coverage coverage;
    double modes; /* as in ks_worst */
} ks_worst_mode;

kinstab_status ks_search_modes(const ks_case *c, ks_rater *rater, ks_aim aim, ks_worst_mode *worst);

#endif
