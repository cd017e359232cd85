/* Decay rates measured by running the inner iteration.
 *
 * Each measurement takes one time step of a gas at rest, from a seeded first guess. The step's
 * solution is zero, so each iterate is its own error, and no round-off floor cuts the record short.
 * numerics/decay.h turns the iterates into a rate.
 *
 * For example, CIS halves the error in the case of stepper.h, so its rate is 1/2 and log_error
 * falls by 0.301 in each late iteration. tests/unit/solver_examples.c runs that. */
#ifndef KS_MEASURE_H
#define KS_MEASURE_H

#include <stdint.h>

#include "kinetic/problem.h"

enum { KS_HISTORY = 20 };

typedef struct {
    double rate;                      /* NaN if the record is inconclusive */
    size_t iterations;                /* that were run */
    double log_error[KS_HISTORY + 1]; /* log10 of the error after 0, 1, ... iterations */
} ks_measurement;

/* On the problem's Fourier mode and velocity grid, and on a periodic mesh if it has a stencil. */
kinstab_status ks_measure_mode(const kinstab_problem *problem, uint64_t seed,
                               ks_measurement *measurement);

/* Between walls, as in channel.h. */
kinstab_status ks_measure_channel(const kinstab_problem *problem, const double *mesh, size_t points,
                                  uint64_t seed, ks_measurement *measurement);

#endif
