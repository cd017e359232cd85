/* Seeded random numbers that are the same on every machine, and need no allocation. */
#ifndef KS_RANDOM_H
#define KS_RANDOM_H

#include <stdint.h>

#include "numerics/basics.h"

/* Uniform in [0, 1), from the top bits of a linear congruential generator (Knuth's constants). */
static inline double ks_uniform(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (double)(*state >> 11) * 0x1p-53;
}

/* Each of the n entries is uniform in [-1, 1). */
static inline void ks_random_vector(uint64_t *state, size_t n, double *x) {
    for (size_t i = 0; i < n; i++)
        x[i] = 2 * ks_uniform(state) - 1;
}

/* Of modulus 1/2 to 1 and any phase, so that no component of a start is small by chance. */
static inline cplx ks_random_amplitude(uint64_t *state) {
    double modulus = 0.5 + 0.5 * ks_uniform(state);
    return modulus * cexp(2 * KS_PI * I * ks_uniform(state));
}

#endif
