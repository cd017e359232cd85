/* The case that the check works on: a search's case, with its walls. */
#ifndef KS_CHECKED_CASE_H
#define KS_CHECKED_CASE_H

#include "study/search/case.h"
#include "study/walls/wall_search.h"

/* The paper's grid between walls. */
#define KS_WALL_GRID "cubic:32"

/* As ks_case_complete, but points between walls give the length and the cells, and the stencils
 * get the walls' defaults. The caller still has to give walls a velocity grid. */
const char *ks_checked_case(ks_case *c, const kinstab_problem *problem, const kinstab_run *run);

/* Why the case cannot be checked with the scheme and the options that it now has, or NULL. */
const char *ks_case_fault(const ks_case *c);

/* The case with one parameter changed, and with central2 if the walls then need it. */
ks_case ks_case_with(const ks_case *c, ks_parameter id, double value);

/* Sets the length and the finest and coarsest cells of a direction from its rising points. */
void ks_measure_axis(ks_mesh axis, int d, kinstab_problem *p, kinstab_run *run);

static inline bool ks_has_sides(const ks_case *c) {
    return c->walls.count > 0;
}

/* Whether the case has walls, and its flow has that block. */
bool ks_has_block(const ks_case *c, ks_wall_block block);

/* Whether a part of h lasts from one pass to the next. */
static inline bool ks_keeps_h(const ks_case *c) {
    return ks_is_inexact(&c->problem);
}

/* The ks_facts that the sides add to those of the problem. */
static inline unsigned ks_facts_of_sides(const ks_case *c) {
    return c->walls.count ? KS_WALLED : 0;
}

/* Updates of h in one iteration. Further passes of an exact sweep would change nothing. */
static inline double ks_passes_in_iteration(const ks_case *c) {
    return c->problem.sweeps * (ks_keeps_h(c) ? c->problem.passes : 1);
}

static inline ks_wall_case ks_walls_of(const ks_case *c, ks_budget *budget) {
    return (ks_wall_case){.problem = c->problem,
                          .mesh = c->walls,
                          .kn_max = c->run.kn_max,
                          .both_stresses = !c->run.trust_stress,
                          .budget = budget};
}

#endif
