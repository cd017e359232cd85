/* The decay rate of a linear iteration, from a record of it alone. */
#ifndef KS_DECAY_H
#define KS_DECAY_H

#include "numerics/basics.h"

/* The state that went into each iteration, of length 1, and the one that came out. */
typedef struct {
    size_t size; /* numbers in a state */
    size_t count;
    cplx *before, *after;
} ks_sequence;

/* The largest modulus among the eigenvalues of the linear map that fits the record best (dynamic
 * mode decomposition). The iterations before `split` and the rest are fitted apart; the rate is
 * NaN unless the two agree to tolerance * max(1, rate). */
kinstab_status ks_fit_decay(const ks_sequence *sequence, size_t split, double tolerance,
                            double *rate);

#endif
