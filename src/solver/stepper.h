/* One implicit time step with its inner iteration, in any geometry and for any model's table.
 * docs/solver.md. With Phi the guess of the moments, an iteration is
 *
 *     repeat `sweeps` times:  solve for h with the gain term of Phi;  Phi = the moments of h
 *     D = the correction that the synthetic equations give (conservation.h)
 *     Phi += beta D;  h += the Maxwellian shapes times beta D, if a sweep keeps a part of h
 *
 * Nothing here calls fourier/, so that the solver checks the analysis. */
#ifndef KS_STEPPER_H
#define KS_STEPPER_H

#include "solver/kinetic_sweep.h"

/* Takes over the space, also if it fails, and starts from rest. The grid's nodes hold c, as
 * ks_fit_grid leaves them. Call ks_stepper_free either way. */
kinstab_status ks_stepper_new(ks_stepper *s, const kinstab_problem *problem,
                              const kinstab_velocity *grid, ks_space *space);
void ks_stepper_free(ks_stepper *s);

/* Sets h to the equilibrium with the slow moments in `moments`, under the initial force. */
void ks_stepper_start(ks_stepper *s, double force);

/* A step is: begin, iterate until the change is small, finish. */
void ks_begin_step(ks_stepper *s, double force, double wall);

/* One inner iteration. Returns the length of the change in `guess`. */
double ks_iterate(ks_stepper *s);

void ks_finish_step(ks_stepper *s);

/* The length of a set of moments. */
double ks_moments_length(const ks_stepper *s, const cplx *set);

#endif
