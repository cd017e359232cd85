/* The rates of GSIS-I, GSIS-II and HOLO in closed form. Take equation (2) along x1, divide its
 * balance laws by theta, and count the odd moments in units of -i. With w = 2 omega, the
 * longitudinal block is then real:
 *
 *     w rho + u                       = 0
 *     (2 w + normal) u - (rho + tau)  = normal u* + sigma*
 *     (3/2) w tau + u + q             = 0
 *     q - (5/4) conductivity tau      = q* - (5/4) conductivity tau*
 *
 * Only two rows of R are not zero, so the eigenvalues of G that are not zero are those of a 2x2
 * block of R L^-1. The transverse block is 2x2 as it stands:
 *
 *     (2 w + viscosity) u2 = viscosity u2* - i sigma12*,    q2 = q2*
 *
 * For example, steady GSIS-II for BGK with the full stress has the rate 0.3261 at Kn = theta = 1.
 * tests/unit/fast.c runs that. */
#ifndef KS_FAST_SYNTHETIC_H
#define KS_FAST_SYNTHETIC_H

#include "fourier/fast/closed_forms/integrals.h"

/* A number, and the sum of the moduli of its terms. That size times KS_FAST_ERROR bounds its error,
 * however much cancels. */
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

typedef struct {
    double omega;                   /* 1 / (theta dt) */
    double viscosity, conductivity; /* times theta */
    double normal;                  /* the implicit normal stress: viscosity times 1 or 4/3 */
    double shakhov;                 /* the factor of the heat flux in the gain term */
} coefficients;

/* A moment of the kinetic error, as a row over the shapes 1, x, v^2 - 3/2 and H of rho, u, tau and
 * q, before the gain's factors. Here x = v1 and H = x (v^2 - 5/2). An entry follows in three steps.
 *
 *  1. Multiply the moment's polynomial by the shape, and take the Gaussian mean over v2 and v3.
 *  2. Write the result as a sum of c_n p_n(x). By equation (5), p_n integrates to (-i)^n J_n.
 *  3. Count odd moments in units of -i: multiply by that for an odd shape, and divide for an odd
 *     moment.
 *
 * For the moment x and the shape H, the mean is x^4 - (3/2) x^2 = p_4 + (3/2) p_2, and the entry is
 * J_4 - (3/2) J_2. The positive and the negative terms are kept apart, for the error's sake.
 * tests/unit/fast.c derives every entry in this way. */
typedef struct {
    bounded rho, u, tau, q;
} moment_row;

KS_INLINE moment_row combine_rows(double a, moment_row x, double b, moment_row y) {
    return (moment_row){combine(a, x.rho, b, y.rho), combine(a, x.u, b, y.u),
                        combine(a, x.tau, b, y.tau), combine(a, x.q, b, y.q)};
}

/* The six rows are the moments of x, of v^2 - 3/2, of H, of the normal stress S = 2 (x^2 - v^2 /
 * 3), of x S and of x H. */
KS_INLINE moment_row velocity_row(const double j[KS_ORDERS]) {
    return (moment_row){minus(j[1], 0), minus(0.5 * j[0], j[2]), minus(j[1], j[3]),
                        minus(j[4], 1.5 * j[2])};
}

KS_INLINE moment_row energy_row(const double j[KS_ORDERS]) {
    return (moment_row){minus(0, j[2]), minus(j[3], j[1]), minus(1.5 * j[0] + j[4], 2 * j[2]),
                        minus(3 * j[3], 2.5 * j[1] + j[5])};
}

KS_INLINE moment_row heat_row(const double j[KS_ORDERS]) {
    return (moment_row){minus(0, j[3]), minus(j[4], 1.5 * j[2]), minus(2.5 * j[1] + j[5], 3 * j[3]),
                        minus(1.25 * j[0] + 4.5 * j[4], 5.5 * j[2] + j[6])};
}

/* This row and the next are 3/4 of the moment. */
KS_INLINE moment_row stress_row(const double j[KS_ORDERS]) {
    return (moment_row){minus(0, j[2]), minus(j[3], j[1]), minus(j[4], 2 * j[2]),
                        minus(3 * j[3], j[1] + j[5])};
}

KS_INLINE moment_row stress_flux_row(const double j[KS_ORDERS]) {
    return (moment_row){minus(j[1], j[3]), minus(0.5 * j[0] + j[4], 2.5 * j[2]),
                        minus(2 * j[1] + j[5], 4 * j[3]),
                        minus(0.5 * j[0] + 5.5 * j[4], 5.5 * j[2] + j[6])};
}

KS_INLINE moment_row heat_flux_row(const double j[KS_ORDERS]) {
    return (moment_row){minus(j[4], 1.5 * j[2]), minus(3.5 * j[3], 1.5 * j[1] + j[5]),
                        minus(1.25 * j[0] + 5.5 * j[4], 7 * j[2] + j[6]),
                        minus(14.5 * j[3] + j[7], 6.75 * j[1] + 7.5 * j[5])};
}

KS_INLINE bounded apply_row(moment_row row, double rho, double u, double tau, double q) {
    return plus(combine(rho, row.rho, u, row.u), combine(tau, row.tau, q, row.q));
}

/* Solves the block by hand, for a unit right side in the momentum row (rho1 to q1) and in the
 * heat-flux row (rho2 to q2). The solutions get the gain's factors, 2 for u and `shakhov` for q.
 * The two rows of R, applied to both, make the 2x2 block. */
KS_INLINE radius longitudinal(coefficients c, moment_row momentum, moment_row heat) {
    double w = 2 * c.omega, k = 1.25 * c.conductivity, d = 3 * c.omega + k,
           e = 1 + w * (2 * w + c.normal);
    double per = 1 / (d * e + w);
    double rho1 = -d * per, u1 = 2 * w * d * per, tau1 = -w * per, q1 = -c.shakhov * w * k * per;
    double rho2 = per, u2 = -2 * w * per, tau2 = -e * per,
           q2 = c.shakhov * (3 * c.omega * e + w) * per;
    return radius_of(apply_row(momentum, rho1, u1, tau1, q1),
                     apply_row(momentum, rho2, u2, tau2, q2), apply_row(heat, rho1, u1, tau1, q1),
                     apply_row(heat, rho2, u2, tau2, q2));
}

KS_INLINE radius gsis1_longitudinal(const double j[KS_ORDERS], coefficients c) {
    return longitudinal(
        c, combine_rows(c.normal, velocity_row(j), -4.0 / 3 * c.viscosity, stress_flux_row(j)),
        combine_rows(c.conductivity, heat_flux_row(j), -5.0 / 6 * c.conductivity, energy_row(j)));
}

KS_INLINE radius gsis2_longitudinal(const double j[KS_ORDERS], coefficients c) {
    return longitudinal(c, combine_rows(c.normal, velocity_row(j), 4.0 / 3, stress_row(j)),
                        combine_rows(1, heat_row(j), -5.0 / 6 * c.conductivity, energy_row(j)));
}

/* These two write out G: the rows u2 and q2, on the shapes 2 v2 and shakhov v2 (v^2 - 5/2). */
KS_INLINE radius gsis1_transverse(const double j[KS_ORDERS], coefficients c) {
    double share = c.viscosity / (4 * c.omega + c.viscosity);
    return radius_of(times(share, minus(2 * j[2], 0)),
                     times(share * c.shakhov, minus(2 * j[2], 0.5 * j[0] + j[4])),
                     times(c.conductivity, minus(j[3], j[1])),
                     times(c.conductivity * c.shakhov, minus(2 * j[3], 2.25 * j[1] + 0.5 * j[5])));
}

KS_INLINE radius gsis2_transverse(const double j[KS_ORDERS], coefficients c) {
    double per = 1 / (4 * c.omega + c.viscosity);
    return radius_of(times(per, minus(c.viscosity * j[0], 2 * j[1])),
                     times(per * c.shakhov, minus(j[3], j[1] + 0.5 * c.viscosity * j[2])),
                     minus(0, j[2]), times(c.shakhov, minus(1.25 * j[0] + 0.5 * j[4], j[2])));
}

#endif
