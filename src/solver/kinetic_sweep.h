/* The kinetic half of a step for a space that handles one velocity at a time. With the weights r
 * and s of the new time, each population obeys
 *
 *     (r T + r nu delta + s v.grad) h = r nu delta g.Phi + source
 *
 * where `source` holds the force and the old time's terms. */
#ifndef KS_SOLVER_SWEEP_H
#define KS_SOLVER_SWEEP_H

#include "solver/state.h"

extern const ks_kinetic_half ks_velocity_by_velocity;

/* Whether it can hold so many values of h. */
bool ks_stepper_fits(size_t velocities, size_t cells);

/* What pseudo-time adds to the sweep solver's diagonal in a cell whose smallest width is 1. */
static inline double ks_pseudo_time_rate(const ks_stepper *s) {
    return s->problem.cfl > 0 ? s->problem.r * s->grid->fastest / s->problem.cfl : 0;
}

#endif
