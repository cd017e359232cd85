/* The case that the check works on: a search's case with its sides, if it has any. Those are either
 * the paper's two walls, or the sides of a finite-volume box. */
#ifndef KS_CHECKED_CASE_H
#define KS_CHECKED_CASE_H

#include "study/search/case.h"
#include "study/walls/wall_search.h"

/* The paper's grid between walls. */
#define KS_WALL_GRID "cubic:32"

/* As ks_case_complete, but the points between walls or the edges of a box give the lengths and the
 * cells, and the stencils get their defaults. The caller still has to give them a velocity grid,
 * and to ask ks_case_fault. */
const char *ks_checked_case(ks_case *c, const kinstab_problem *problem, const kinstab_run *run);

/* Why the case cannot be checked with the scheme and the options that it now has, or NULL. `room`
 * is as in ks_box_fault. */
const char *ks_case_fault(const ks_case *c, char room[KS_BOX_SENTENCE]);

static inline bool ks_has_box(const ks_case *c) {
    return c->run.sides[0][0] != KINSTAB_NO_SIDE;
}

/* It has no dimensions if the case has no box. */
ks_box ks_box_of(const ks_case *c);

/* The case with one parameter changed, and with central2 if the walls then need it. */
ks_case ks_case_with(const ks_case *c, ks_parameter id, double value);

/* Sets the length and the finest and coarsest cells of a direction from its rising points. */
void ks_measure_axis(ks_mesh axis, int d, kinstab_problem *p, kinstab_run *run);

static inline bool ks_has_sides(const ks_case *c) {
    return c->walls.count > 0 || ks_has_box(c);
}

/* Whether the case has a box, or has walls and a flow with that block. */
bool ks_has_block(const ks_case *c, ks_bounded_block block);

/* Whether a part of h lasts from one pass to the next. */
static inline bool ks_keeps_h(const ks_case *c) {
    return ks_is_inexact(&c->problem) || ks_has_box(c);
}

/* The ks_facts that the sides add to those of the problem. */
static inline unsigned ks_facts_of_sides(const ks_case *c) {
    return ks_has_box(c) ? KS_WALLED | KS_INEXACT | KS_KEEPS_H : c->walls.count ? KS_WALLED : 0;
}

/* Updates of h in one iteration. Further passes of an exact sweep would change nothing. */
static inline double ks_passes_in_iteration(const ks_case *c) {
    return c->problem.sweeps * (ks_keeps_h(c) ? c->problem.passes : 1);
}

static inline ks_bounded_case ks_walls_of(const ks_case *c, ks_budget *budget) {
    return (ks_bounded_case){.problem = c->problem,
                             .mesh = c->walls,
                             .kn_max = c->run.kn_max,
                             .both_stresses = !c->run.trust_stress,
                             .budget = budget,
                             .box = ks_box_of(c),
                             .threads = c->run.threads,
                             .progress = c->progress,
                             .listener = c->listener};
}

#endif
