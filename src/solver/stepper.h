/* One implicit time step with its inner iteration, in any geometry and for any model's table
 * (docs/solver.md). With Phi the guess of the moments, an iteration is
 *
 *     repeat `sweeps` times:  solve for h with the gain term of Phi;  Phi = the moments of h
 *     D = the correction that the synthetic equations give (conservation.h)
 *     Phi += beta D;  h += the Maxwellian shapes times beta D, if a sweep keeps a part of h
 *
 * The schemes are those of Lei Wu, "General synthetic iterative scheme for unsteady rarefied gas
 * flows". Nothing here calls fourier/, so that the solver checks the analysis.
 *
 * For example, take a uniform gas at rest, backward Euler, Kn = dt = 1, and the wrong guess rho
 * = 1. The sweep solves (1 + 1) h = 1, so an iteration of CIS halves the error. One of GSIS removes
 * it, since its equations conserve mass. tests/unit/solver_examples.c runs that. */
#ifndef KS_STEPPER_H
#define KS_STEPPER_H

#include "solver/kinetic_sweep.h"

/* A stepper is made by ks_periodic_stepper, ks_channel_stepper or ks_box_stepper, and starts at
 * rest. Call this also if they fail. */
void ks_stepper_free(ks_stepper *s);

/* The last step of those three. The stepper arrives as zeros, but for its `space` and any
 * `own_grid`, which then replaces the problem's. The nodes hold c, as ks_fit_grid leaves them. */
kinstab_status ks_stepper_new(ks_stepper *s, const kinstab_problem *problem);

/* Sets h to the equilibrium with the slow moments in `moments`, under the initial force. */
void ks_stepper_start(ks_stepper *s, double force);

/* A step is: begin, iterate until the change is small, finish. */
void ks_begin_step(ks_stepper *s, double force, double side_value);

/* One inner iteration. Returns the length of the change in `guess`. */
double ks_iterate(ks_stepper *s);

/* A convergent iteration may raise the change for a while, but not by this factor. */
#define KS_RUNAWAY 1e6

void ks_finish_step(ks_stepper *s);

/* The length of a set of moments. */
double ks_moments_length(const ks_stepper *s, const cplx *set);

/* How the iterations of a flow ended. */
typedef enum { KS_CONVERGED, KS_DIVERGED, KS_TOO_SLOW } ks_outcome;

#endif
