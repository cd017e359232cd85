/* Numbers that carry the sum of the moduli of their terms. That size times KS_FAST_ERROR bounds
 * their error, however much cancels. And the 2x2 eigenproblem on such numbers. */
#ifndef KS_FAST_BOUNDED_H
#define KS_FAST_BOUNDED_H

#include "fourier/fast/closed_forms/integrals.h"

typedef struct {
    double value, size;
} bounded;

/* A difference of two sums of positive terms. */
KS_INLINE bounded minus(double positive, double negative) {
    return (bounded){positive - negative, positive + negative};
}

KS_INLINE bounded times(double factor, bounded x) {
    return (bounded){factor * x.value, fabs(factor) * x.size};
}

KS_INLINE bounded plus(bounded x, bounded y) {
    return (bounded){x.value + y.value, x.size + y.size};
}

KS_INLINE bounded combine(double a, bounded x, double b, bounded y) {
    return plus(times(a, x), times(b, y));
}

KS_INLINE double larger(double a, double b) {
    return a > b ? a : b;
}

typedef struct {
    double modulus, error;
} radius;

/* The spectral radius of [a b; c d]. Near a double eigenvalue the error of the square root grows
 * to the square root of the error, which sends the point to LAPACK. */
KS_INLINE radius radius_of(bounded a, bounded b, bounded c, bounded d) {
    double mean = 0.5 * fabs(a.value + d.value), half = 0.5 * (a.value - d.value);
    double diagonal_error = KS_FAST_ERROR * 0.5 * (a.size + d.size);
    double discriminant = half * half + b.value * c.value;
    double slack = (2 * fabs(half) + diagonal_error) * diagonal_error +
                   KS_FAST_ERROR *
                       (fabs(b.value) * c.size + (fabs(c.value) + KS_FAST_ERROR * c.size) * b.size);
    bool real = discriminant > -slack;
    double root = sqrt(real ? fabs(discriminant) : mean * mean - discriminant);
    double error = diagonal_error + 2 * slack / larger(root, DBL_MIN);
    return (radius){real ? mean + root : root, error};
}

#endif
