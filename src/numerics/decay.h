/* The decay rate of a linear iteration, from what goes into it and what comes out.
 *
 * With the states that went in as the columns of X = U diag(sigma) V^H, and those that came out as
 * the columns of Y, the rate is the spectral radius of U^H Y V / sigma. This is the dynamic mode
 * decomposition of P. J. Schmid (2010). For example, four iterations of diag(0.5, -0.8) on any
 * start without a zero give 0.8. tests/unit/numerics.c runs that. */
#ifndef KS_DECAY_H
#define KS_DECAY_H

#include <stdint.h>

#include "numerics/basics.h"

/* The state that went into each iteration, of length 1, and the one that came out. */
typedef struct {
    size_t size; /* numbers in a state */
    size_t count;
    cplx *before, *after; /* [count][size] */
} ks_sequence;

/* The largest modulus among the eigenvalues of the linear map that fits the record best. The
 * iterations before `split` and the rest are fitted apart; the rate is NaN unless the two agree to
 * tolerance * max(1, rate). */
kinstab_status ks_fit_decay(const ks_sequence *sequence, size_t split, double tolerance,
                            double *rate);

typedef void ks_iteration(void *context, const cplx *before, cplx *after);

/* The same rate for an iteration with many eigenvalues, from a seeded start. Each state that goes
 * in is the last result, made orthogonal to all earlier states, as in Arnoldi's method. NaN if the
 * rate has not settled to tolerance * max(1, rate) within the iterations allowed. */
kinstab_status ks_probe_decay(size_t size, ks_iteration *iterate, void *context, uint64_t *seed,
                              double tolerance, double *rate);

/* Scales a state to length 1, unless it is zero. Returns its old length. */
double ks_normalise(size_t size, cplx *state);

#endif
