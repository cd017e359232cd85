/* A complex number in each lane, and Gaussian elimination on small matrices of them. */
#ifndef KS_FAST_COMPLEX_LANES_H
#define KS_FAST_COMPLEX_LANES_H

#include "fourier/fast/wave_lanes.h"

KS_INLINE clanes c_all(cplx z) {
    return (clanes){all(creal(z)), all(cimag(z))};
}

KS_INLINE clanes c_real(lanes x) {
    return (clanes){x, all(0)};
}

KS_INLINE clanes c_add(clanes a, clanes b) {
    return (clanes){a.re + b.re, a.im + b.im};
}

KS_INLINE clanes c_minus(clanes z) {
    return (clanes){-z.re, -z.im};
}

KS_INLINE clanes c_scale(lanes factor, clanes z) {
    return (clanes){factor * z.re, factor * z.im};
}

KS_INLINE clanes c_times(clanes a, clanes b) {
    return (clanes){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* sum + a b */
KS_INLINE clanes c_add_product(clanes sum, clanes a, clanes b) {
    return (clanes){sum.re + a.re * b.re - a.im * b.im, sum.im + a.re * b.im + a.im * b.re};
}

KS_INLINE lanes c_square(clanes z) {
    return z.re * z.re + z.im * z.im;
}

/* Between |z| and 1.42 |z|. */
KS_INLINE lanes c_size(clanes z) {
    return magnitude(z.re) + magnitude(z.im);
}

KS_INLINE clanes c_inverse(clanes z) {
    lanes per_square = 1 / c_square(z);
    return (clanes){z.re * per_square, -z.im * per_square};
}

KS_INLINE clanes c_choose(lane_mask which, clanes yes, clanes no) {
    return (clanes){choose(which, yes.re, no.re), choose(which, yes.im, no.im)};
}

KS_INLINE void add_multiple(ptrdiff_t count, clanes factor, const clanes *restrict from,
                            clanes *restrict to) {
    for (int j = 0; j < count; j++)
        to[j] = c_add_product(to[j], factor, from[j]);
}

/* Swaps two rows in the lanes where the lower one begins with an entry over four times as large.
 * That bounds the growth nearly as well as full pivoting of rows, and is seldom needed. */
KS_INLINE void raise_pivot(ptrdiff_t count, clanes *upper, clanes *lower, clanes *determinant) {
    lane_mask swaps = c_size(*lower) > 4 * c_size(*upper);
    if (!any(swaps))
        return;
    for (int j = 0; j < count; j++) {
        clanes old = upper[j];
        upper[j] = c_choose(swaps, lower[j], old);
        lower[j] = c_choose(swaps, old, lower[j]);
    }
    *determinant = c_choose(swaps, c_minus(*determinant), *determinant);
}

/* `a` is [n][width], a square matrix followed by right sides, which become the solutions. Returns
 * the determinant. */
static clanes eliminate(ptrdiff_t n, ptrdiff_t width, clanes *a) {
    clanes determinant = c_all(1);
    for (int k = 0; k < n; k++) {
        clanes *pivot = a + k * width + k;
        for (int i = 1; k + i < n; i++)
            raise_pivot(width - k, pivot, pivot + i * width, &determinant);
        determinant = c_times(determinant, *pivot);
        clanes inverse = c_inverse(*pivot);
        for (int j = 1; k + j < width; j++)
            pivot[j] = c_times(inverse, pivot[j]);
        for (int i = 1; k + i < n; i++)
            add_multiple(width - k - 1, c_minus(pivot[i * width]), pivot + 1,
                         pivot + i * width + 1);
    }
    for (ptrdiff_t k = n - 1; k > 0 && width > n; k--)
        for (int i = 0; i < k; i++)
            add_multiple(width - n, c_minus(a[i * width + k]), a + k * width + n,
                         a + i * width + n);
    return determinant;
}

#endif
