/* The stepper between two diffuse walls, on points of any spacing that include both walls
 * (docs/walls.md). Time and memory are linear in the points.
 *
 * The iteration splits into two blocks, and a stepper runs one: (rho, u1, tau, q1) if the problem's
 * flow is heat, and else (u2, q2). The first wall has the temperature or the speed `side_value`,
 * and
 *
 *     h = rho_w + 2 U v2 + tau_w (v^2 - 3/2)
 *
 * leaves each wall, with the rho_w that lets no mass through it.
 *
 * For example, without collisions half of the molecules come from each wall. So if the first moves
 * at the speed 1, one sweep gives u2 = 1/2 everywhere. tests/unit/solver_examples.c runs that. */
#ifndef KS_CHANNEL_H
#define KS_CHANNEL_H

#include "kinetic/rules.h"
#include "solver/stepper.h"

enum { KS_FEWEST_POINTS = 7 };

/* The paper's mesh, which crowds towards both walls. */
void ks_tanh_mesh(size_t count, double *x);

/* Why that block of the problem cannot run between walls, as a sentence that names the option, or
 * NULL. A problem that has no velocity grid yet is judged on the rest. */
static inline const char *ks_channel_fault(const kinstab_problem *p, kinstab_flow block) {
    unsigned use = block == KINSTAB_HEAT_FLOW ? KS_HEAT_AT_WALLS : KS_SHEAR_AT_WALLS;
    return ks_check_rules(p, use | KS_SOLVED).message;
}

/* The points x rise, in the units of Kn. KINSTAB_INVALID if there is a fault, and KINSTAB_SINGULAR
 * for steady HOLO. */
kinstab_status ks_channel_stepper(ks_stepper *s, const kinstab_problem *problem, const double *x,
                                  size_t points);

/* The state of the iteration is [slot][point], in real numbers, for so many of the first slots.
 * That leaves out the heat flux of BGK, which does not feed back. */
static inline int ks_channel_moments(const ks_stepper *s) {
    return s->problem.pr == 1 ? s->law_count : s->state_count;
}

static inline size_t ks_channel_size(const ks_stepper *s) {
    return (size_t)ks_channel_moments(s) * s->cells;
}

/* One iteration on the error, a linear map of the state. `in` and `out` may be the same. */
void ks_channel_apply(ks_stepper *s, const double *in, double *out);

/* The map L^-1 (L' - L), where L is the matrix of a stepper's synthetic equations and L' that of
 * `other`, on the same points. It is zero on what those do not correct. Not for CIS, nor for steady
 * heat flow with the flux closure, whose L is singular. */
void ks_channel_compare(const ks_stepper *s, const ks_stepper *other, const double *in,
                        double *out);

#endif
