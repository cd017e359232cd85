/* What may be combined: one table of rules, each with its message. */
#ifndef KS_RULES_H
#define KS_RULES_H

#include "kinetic/problem.h"

/* What a problem can be used for, beyond an iteration on a Fourier mode. */
typedef enum {
    KS_ANY_USE = 0,
    KS_SHEAR_AT_WALLS = 1 << 0, /* the paper's discretisation between two plates */
    KS_HEAT_AT_WALLS = 1 << 1,
    KS_PAPER_FLOW = 1 << 2,     /* a flow of the paper, marched in time */
    KS_CONVERGED_STEP = 1 << 3, /* the dissipation of the step that the iteration converges to */
    KS_SOLVED = 1 << 4,         /* with walls: a solution is wanted, and not only a verdict */
} ks_use;

/* The first rule that a problem breaks, as a clause, and the parameter to change. */
typedef struct {
    const char *message; /* NULL if it breaks none */
    ks_parameter cause;
} ks_broken_rule;

/* For parameters that are each in range. `uses` is a set of ks_use. */
ks_broken_rule ks_check_rules(const kinstab_problem *p, unsigned uses);

/* Whether the synthetic equations have no unique solution on any wave or mesh. That is an answer,
 * and no broken rule. */
bool ks_is_always_singular(const kinstab_problem *p);

/* Whether, between walls, the synthetic equations of these uses are those of central2. */
static inline bool ks_walls_need_central2(const kinstab_problem *p, unsigned uses) {
    return ks_is_synthetic(p) &&
           (uses & KS_HEAT_AT_WALLS || p->wall_closure == KINSTAB_FLUX_CLOSURE);
}

#endif
