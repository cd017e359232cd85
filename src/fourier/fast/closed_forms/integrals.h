/* J_0 to J_7 of equation (5), in closed form and without branches. With z = a/b they obey
 *
 *     n J_(n-1) = 2 J_(n+1) + 2 z J_n,    a J_0 + b J_1 = 1
 *
 * Upward, that recurrence loses every digit at a large z. Downward it only adds positive terms
 * (Gautschi, 1967). So one fitted polynomial gives J_7 / J_6 for every z, the recurrence gives the
 * others, and the last equation sets the scale.
 *
 * For example, a = b = 1 has J_0 = sqrt(pi) erfcx(1) = 0.757872 and J_1 = 0.242128.
 * tests/unit/fast.c runs that. */
#ifndef KS_FAST_INTEGRALS_H
#define KS_FAST_INTEGRALS_H

#include "fourier/fast/closed_forms/ratio.h"
#include "kinetic/velocity.h"
#include "numerics/lanes.h"

/* The relative error of each J_n, with room for the rounding of the sums that follow. */
#define KS_FAST_ERROR (48 * KS_EPS)

/* Unlike fmax, this vectorises. */
KS_INLINE double larger(double a, double b) {
    return a > b ? a : b;
}

/* Horner's rule in four independent chains, which the processor overlaps. */
KS_INLINE double ratio_polynomial(double x) {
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

KS_INLINE void closed_integrals(double a, double b, double j[KS_ORDERS]) {
    double z = a / b, t = 1 / (z + KS_RATIO_SHIFT);
    j[7] = ratio_polynomial(1 - 2 * KS_RATIO_SHIFT * t) * t;
    j[6] = 1;
    KS_UNROLL
    for (int n = 6; n > 0; n--)
        j[n - 1] = (j[n + 1] + z * j[n]) * (2.0 / n);
    double scale = 1 / (a * j[0] + b * j[1]);
    KS_UNROLL
    for (int n = 0; n < KS_ORDERS; n++)
        j[n] *= scale;
}

#endif
