/* Finite-difference stencils: their Fourier symbols for the analysis, and their weights for the
 * solver. The two are derived apart, so that each checks the other.
 *
 * For example, upwind2 has the weights (1/2, -2, 3/2, 0, 0) / dx. On a wave of four cells its
 * symbol is (1 + 2i) / dx. tests/unit/models.c runs that. */
#ifndef KS_STENCIL_H
#define KS_STENCIL_H

#include "numerics/basics.h"

static inline bool ks_is_upwind(kinstab_stencil stencil) {
    return stencil == KINSTAB_UPWIND1 || stencil == KINSTAB_UPWIND2 || stencil == KINSTAB_FROMM ||
           stencil == KINSTAB_UPWIND3;
}

/* d/dx on exp(i theta x), for a positive velocity. For a negative one the real part, which is the
 * upwind damping, changes sign. */
cplx ks_first_symbol(kinstab_stencil stencil, double theta, double dx);

/* Minus d^2/dx^2 on exp(i theta x), for exact and central stencils. */
double ks_second_symbol(kinstab_stencil stencil, double theta, double dx);

/* Weights of the first or second derivative on an even mesh, for the five points about a point, in
 * rising order. `step` is the cell size with the sign of the velocity. Not for `exact`. */
void ks_stencil_weights(kinstab_stencil stencil, int order, double step, double weights[5]);

/* Weights of the first or second derivative at `at`, from up to five points. */
void ks_difference_weights(int order, int count, const double *x, double at, double *weights);

#endif
