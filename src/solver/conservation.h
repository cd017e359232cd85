/* The synthetic half of a step: the balance laws of the model's table, for every scheme.
 *
 * With M* the kinetic moments, each slow moment's correction D obeys
 *
 *     capacity (T + U.grad) (M* + D) + div(flux) + exchange = force + the old time's part
 *
 * In the flux, a slow moment is M* + D, and a fast one is F_hat - W * (its drive, taken of D), with
 * the F_hat and W of kinetic/schemes.h. So steady GSIS-II has, in a shear flow along x1,
 *
 *     -Kn d^2 D_u2 / dx1^2 = -d sigma*_12 / dx1.
 *
 * At Kn = 0.1, on the wave theta = 2, the left side is 0.4 D_u2. tests/unit/solver_examples.c runs
 * that. The face fluxes are those of Rusanov (1961), and of Rhie and Chow (1983). */
#ifndef KS_CONSERVATION_H
#define KS_CONSERVATION_H

#include "solver/state.h"

/* Adds the terms in D to a set. */
void ks_implicit_part(const ks_stepper *s, const cplx *correction, cplx *out);

/* Whether the face flux damps that slow moment. */
static inline bool ks_is_damped(const ks_stepper *s, int m) {
    return s->problem.synthetic_flux == KINSTAB_RUSANOV ||
           (s->problem.synthetic_flux == KINSTAB_RHIE_CHOW && ks_moment_in(s, m)->in_pressure);
}

/* Sets W, and factors the terms in D. */
kinstab_status ks_plan_laws(ks_stepper *s);

/* Sets `correction` from the kinetic moments. */
void ks_solve_synthetic(ks_stepper *s);

/* Set the old time's part of the laws: from the initial state, and after a finished step. */
void ks_start_laws(ks_stepper *s);
void ks_advance_laws(ks_stepper *s);

/* How much of a free state a set holds: its mean over the volume, weighted by the capacities. */
cplx ks_mean_state(const ks_stepper *s, unsigned state, const cplx *set);

#endif
