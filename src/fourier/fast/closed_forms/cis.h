/* The rate of CIS in closed form. Its matrix is C = J_0 (1 + X), where X is small near the
 * continuum. Along x1, X has a real longitudinal block (rho, u1, tau, q1) and two equal transverse
 * ones (u2, q2), whose entries follow as synthetic.h explains. Here k[n] is J_n / J_0, and an
 * eigenvalue x of X has the `excess` |1 + x|^2 - 1, so that the rate is J_0 sqrt(1 + the largest
 * excess).
 *
 * The longitudinal block has a complex pair of sound waves and two real eigenvalues. Bairstow's
 * method (1920) splits the pair off its quartic. For example, steady BGK at Kn = theta = 1 has the
 * rate 0.7694. tests/unit/fast.c runs that. */
#ifndef KS_FAST_CIS_H
#define KS_FAST_CIS_H

#include "fourier/fast/closed_forms/integrals.h"

/* x^4 + c3 x^3 + c2 x^2 + c1 x + c0 */
typedef struct {
    double c3, c2, c1, c0;
} quartic;

/* The factor x^2 + p x + q of the quartic that belongs to the sound waves, and the relative size
 * of the last correction to it. */
typedef struct {
    double p, q, change;
} sound_pair;

/* The characteristic polynomial of the longitudinal block, from the 2x2 minors of its entries
 * a00 to a33. `shakhov` is the factor of the heat flux in the gain term. */
KS_INLINE quartic cis_quartic(const double k[KS_ORDERS], double pr, double shakhov) {
    /* The integrals of products of x = v1, e = v^2 - 3/2 and h = x (v^2 - 5/2). */
    double xe = k[1] - k[3], xh = k[4] - 1.5 * k[2], eh = 2.5 * k[1] - 3 * k[3] + k[5];
    double a01 = -2 * k[1], a02 = -k[2], a03 = shakhov * k[3];
    double a10 = k[1], a11 = -2 * k[2], a12 = xe, a13 = shakhov * xh;
    double a20 = -2.0 / 3 * k[2], a21 = -4.0 / 3 * xe, a22 = 2.0 / 3 * (k[4] - 2 * k[2]),
           a23 = -2.0 / 3 * shakhov * eh;
    double a30 = -k[3], a31 = 2 * xh, a32 = eh,
           a33 = shakhov * (4.5 * k[4] - 5.5 * k[2] - k[6]) - pr;
    /* Minors of the upper two rows and of the lower two, by columns; a00 is zero. */
    double u01 = -a01 * a10, u02 = -a02 * a10, u03 = -a03 * a10;
    double u12 = a01 * a12 - a02 * a11, u13 = a01 * a13 - a03 * a11, u23 = a02 * a13 - a03 * a12;
    double l01 = a20 * a31 - a21 * a30, l02 = a20 * a32 - a22 * a30, l03 = a20 * a33 - a23 * a30;
    double l12 = a21 * a32 - a22 * a31, l13 = a21 * a33 - a23 * a31, l23 = a22 * a33 - a23 * a32;
    double pairs = u01 + l23 - a02 * a20 - a03 * a30 + a11 * (a22 + a33) - a12 * a21 - a13 * a31;
    double triples = (a20 * u12 - a21 * u02 + a22 * u01) + (a30 * u13 - a31 * u03 + a33 * u01) +
                     (a03 * l02 - a02 * l03) + (a11 * l23 - a12 * l13 + a13 * l12);
    double determinant = u01 * l23 - u02 * l13 + u03 * l12 + u12 * l03 - u13 * l02 + u23 * l01;
    return (quartic){-(a11 + a22 + a33), pairs, -triples, determinant};
}

/* Exact as b/a -> 0, and within a fifth in the free-molecular limit. */
KS_INLINE sound_pair guess_sound(double k2) {
    return (sound_pair){8.0 / 3 * k2 * (1 - 0.2 * k2), 5.0 / 3 * k2 * (1 - 0.3 * k2), 1};
}

/* One step of Bairstow's method: Newton's, on the remainder of the division by the factor. */
KS_INLINE sound_pair refine_sound(quartic f, sound_pair s) {
    double other_p = f.c3 - s.p, other_q = f.c2 - s.q - s.p * other_p;
    double linear = f.c1 - s.p * other_q - s.q * other_p, constant = f.c0 - s.q * other_q;
    double dp = other_p - s.p, dq = other_q - s.q, cross = dq - s.p * dp;
    double per_determinant = 1 / (cross * dq + s.q * dp * dp);
    double step_p = (linear * dq - constant * dp) * per_determinant;
    double step_q = (constant * cross + linear * s.q * dp) * per_determinant;
    return (sound_pair){s.p + step_p, s.q + step_q, fabs(step_p) + fabs(step_q)};
}

/* The excess of a real eigenvalue. That of the sound pair is q - p. */
KS_INLINE double excess_of(double x) {
    return x * (2 + x);
}

/* The largest excess of the longitudinal block. The smaller real root comes from the product of
 * the two, which keeps its digits. */
KS_INLINE double longitudinal_excess(quartic f, sound_pair s) {
    double half = 0.5 * (f.c3 - s.p), product = f.c0 / s.q;
    double far = -(half + sqrt(half * half - product));
    return larger(s.q - s.p, larger(excess_of(far), excess_of(product / far)));
}

/* The same for the transverse block, whose eigenvalues are real and apart. */
KS_INLINE double transverse_excess(const double k[KS_ORDERS], double pr, double shakhov) {
    double half = 0.5 * (pr + shakhov * (k[2] - 0.5 * k[4])),
           product = -0.5 * shakhov * k[2] * k[2];
    double far = -(half + sqrt(half * half - product));
    return larger(excess_of(far), excess_of(product / far));
}

#endif
