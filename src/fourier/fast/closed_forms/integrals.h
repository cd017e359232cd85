/* J_0 to J_7 of equation (5) in closed form, without branches. J_0 is sqrt(pi) erfcx(a/b) / b. */
#ifndef KS_FAST_INTEGRALS_H
#define KS_FAST_INTEGRALS_H

#include "fourier/fast/closed_forms/ratio.h"
#include "numerics/lanes.h"

typedef struct {
    double j0, j1, j2, j3, j4, j5, j6, j7;
} ks_laplace;

/* The relative error of each J_n, with room for the rounding of the sums that follow. */
#define KS_FAST_ERROR (48 * KS_EPS)

/* Horner's rule in four independent chains, which the processor overlaps. */
KS_INLINE double ks_ratio_polynomial(double x) {
    double square = x * x, fourth = square * square, c0 = 0, c1 = 0, c2 = 0, c3 = 0;
#pragma GCC unroll 16
    for (int i = (int)KS_COUNT(KS_RATIO) - 4; i >= 0; i -= 4) {
        c0 = c0 * fourth + KS_RATIO[i];
        c1 = c1 * fourth + KS_RATIO[i + 1];
        c2 = c2 * fourth + KS_RATIO[i + 2];
        c3 = c3 * fourth + KS_RATIO[i + 3];
    }
    return (c0 + x * c1) + square * (c2 + x * c3);
}

/* One fit gives J_7 / J_6. From there n J_(n-1) = 2 J_(n+1) + 2 (a/b) J_n runs downward, where all
 * its terms are positive, and a J_0 + b J_1 = 1 sets the scale. So one formula serves every a/b. */
KS_INLINE ks_laplace ks_closed_integrals(double a, double b) {
    double z = a / b, t = 1 / (z + KS_RATIO_SHIFT);
    double j7 = ks_ratio_polynomial(1 - 2 * KS_RATIO_SHIFT * t) * t;
    double j5 = (j7 + z) * (1.0 / 3), j4 = (1 + z * j5) * 0.4, j3 = (j5 + z * j4) * 0.5;
    double j2 = (j4 + z * j3) * (2.0 / 3), j1 = j3 + z * j2, j0 = 2 * (j2 + z * j1);
    double scale = 1 / (a * j0 + b * j1);
    return (ks_laplace){j0 * scale, j1 * scale, j2 * scale, j3 * scale,
                        j4 * scale, j5 * scale, scale,      j7 * scale};
}

#endif
