/* The decay rate that fourier/ predicts for a mode, against the one that solver/ measures on the
 * same velocity grid. docs/solver.md, "Measuring a rate". */
#ifndef KS_VERIFY_H
#define KS_VERIFY_H

#include "solver/measure.h"

typedef enum { KS_INCONCLUSIVE, KS_AGREES, KS_DISAGREES } ks_agreement;

typedef struct {
    kinstab_status status;
    ks_agreement agreement;
    double exact;     /* with exact integrals; NaN for inexact sweeps */
    double predicted; /* on the solver's velocity grid */
    size_t velocities;
    ks_measurement measurement;
} ks_comparison;

/* 1, 0, or NaN if the comparison is inconclusive. */
static inline double ks_agreement_flag(const ks_comparison *c) {
    return c->agreement == KS_INCONCLUSIVE ? NAN : (double)(c->agreement == KS_AGREES);
}

/* The solver runs `solver_scheme`. Without a velocity grid in the problem, one is chosen. */
ks_comparison ks_verify(const kinstab_problem *problem, kinstab_scheme solver_scheme,
                        uint64_t seed);

#endif
