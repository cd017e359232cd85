/* The kinetic half of a step, for a space that solves for one velocity at a time. With the weights
 * r and s of the new time, each population obeys
 *
 *     (r T + r nu delta + s v.grad) h = r nu delta g.Phi + source
 *
 * where `source` holds the force and the old time's terms.
 *
 * For example, a steady sweep at Kn = 1 on the wave theta = 2, from the guess rho = 1, gives
 * h = 1 / (1 + 2 i v1). On hermite:2, where v1^2 = 1/2, its density is 1/3.
 * tests/unit/solver_examples.c runs that. */
#ifndef KS_SOLVER_SWEEP_H
#define KS_SOLVER_SWEEP_H

#include "solver/state.h"

extern const ks_kinetic_half ks_velocity_by_velocity;

/* What that asks of the space. `h` is the field of one population. */
typedef struct ks_transport {
    kinstab_status (*plan)(const ks_stepper *s); /* optional */
    /* out += factor * v.grad h, by the kinetic stencil. */
    void (*stream)(const ks_stepper *s, const double v[3], double factor, const cplx *h, cplx *out);
    /* Replaces the right side by the solution, at one node of the grid. An inexact sweep solves
     * with its own operator P, and not with that of the equation. */
    void (*solve)(const ks_stepper *s, size_t node, cplx *h);
    /* Optional. After all those solves, adds to the stepper's h what the walls send back. */
    void (*reflect)(const ks_stepper *s);
} ks_transport;

/* Whether it can hold so many values of h. */
bool ks_stepper_fits(size_t velocities, size_t cells);

#endif
