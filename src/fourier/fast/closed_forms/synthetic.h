/* The real blocks of GSIS-I, GSIS-II and HOLO. The equations are divided by theta, and the odd
 * moments are scaled by i. Only the momentum and heat-flux rows of R are not zero, so R L^-1 has
 * the eigenvalues of G in one 2x2 block. */
#ifndef KS_FAST_SYNTHETIC_H
#define KS_FAST_SYNTHETIC_H

#include "fourier/fast/closed_forms/bounded.h"

typedef struct {
    double omega;                   /* 1 / (theta dt) */
    double viscosity, conductivity; /* times theta */
    double normal;                  /* the implicit normal stress: viscosity times 1 or 4/3 */
    double shakhov;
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

KS_INLINE moment_row blend_rows(double a, moment_row x, double b, moment_row y) {
    return (moment_row){blend(a, x.rho, b, y.rho), blend(a, x.u, b, y.u), blend(a, x.tau, b, y.tau),
                        blend(a, x.q, b, y.q)};
}

/* These are the moments of x, of v^2 - 3/2, of H, of the normal stress S = 2 (x^2 - v^2 / 3), of x
 * S and of x H. */
KS_INLINE moment_row velocity_row(ks_laplace j) {
    return (moment_row){minus(j.j1, 0), minus(0.5 * j.j0, j.j2), minus(j.j1, j.j3),
                        minus(j.j4, 1.5 * j.j2)};
}

KS_INLINE moment_row energy_row(ks_laplace j) {
    return (moment_row){minus(0, j.j2), minus(j.j3, j.j1), minus(1.5 * j.j0 + j.j4, 2 * j.j2),
                        minus(3 * j.j3, 2.5 * j.j1 + j.j5)};
}

KS_INLINE moment_row heat_row(ks_laplace j) {
    return (moment_row){minus(0, j.j3), minus(j.j4, 1.5 * j.j2), minus(2.5 * j.j1 + j.j5, 3 * j.j3),
                        minus(1.25 * j.j0 + 4.5 * j.j4, 5.5 * j.j2 + j.j6)};
}

/* This row and the next are 3/4 of the moment. */
KS_INLINE moment_row stress_row(ks_laplace j) {
    return (moment_row){minus(0, j.j2), minus(j.j3, j.j1), minus(j.j4, 2 * j.j2),
                        minus(3 * j.j3, j.j1 + j.j5)};
}

KS_INLINE moment_row stress_flux_row(ks_laplace j) {
    return (moment_row){minus(j.j1, j.j3), minus(0.5 * j.j0 + j.j4, 2.5 * j.j2),
                        minus(2 * j.j1 + j.j5, 4 * j.j3),
                        minus(0.5 * j.j0 + 5.5 * j.j4, 5.5 * j.j2 + j.j6)};
}

KS_INLINE moment_row heat_flux_row(ks_laplace j) {
    return (moment_row){minus(j.j4, 1.5 * j.j2), minus(3.5 * j.j3, 1.5 * j.j1 + j.j5),
                        minus(1.25 * j.j0 + 5.5 * j.j4, 7 * j.j2 + j.j6),
                        minus(14.5 * j.j3 + j.j7, 6.75 * j.j1 + 7.5 * j.j5)};
}

KS_INLINE bounded apply_row(moment_row row, double rho, double u, double tau, double q) {
    return plus(blend(rho, row.rho, u, row.u), blend(tau, row.tau, q, row.q));
}

/* Solves the conservation laws by hand for a unit source in the momentum row and in the heat-flux
 * row, and applies the two rows of R to both solutions. */
KS_INLINE radius longitudinal(coefficients c, moment_row momentum, moment_row heat) {
    double w = 2 * c.omega, k = 1.25 * c.conductivity, d = 3 * c.omega + k,
           e = 1 + w * (2 * w + c.normal);
    double per = 1 / (d * e + w);
    double rho1 = -d * per, u1 = 2 * w * d * per, tau1 = -w * per, q1 = -c.shakhov * w * k * per;
    double u2 = -2 * w * per, tau2 = -e * per, q2 = c.shakhov * (3 * c.omega * e + w) * per;
    return radius_of(apply_row(momentum, rho1, u1, tau1, q1),
                     apply_row(momentum, per, u2, tau2, q2), apply_row(heat, rho1, u1, tau1, q1),
                     apply_row(heat, per, u2, tau2, q2));
}

KS_INLINE radius gsis1_longitudinal(ks_laplace j, coefficients c) {
    return longitudinal(
        c, blend_rows(c.normal, velocity_row(j), -4.0 / 3 * c.viscosity, stress_flux_row(j)),
        blend_rows(c.conductivity, heat_flux_row(j), -5.0 / 6 * c.conductivity, energy_row(j)));
}

KS_INLINE radius gsis2_longitudinal(ks_laplace j, coefficients c) {
    return longitudinal(c, blend_rows(c.normal, velocity_row(j), 4.0 / 3, stress_row(j)),
                        blend_rows(1, heat_row(j), -5.0 / 6 * c.conductivity, energy_row(j)));
}

KS_INLINE radius gsis1_transverse(ks_laplace j, coefficients c) {
    double share = c.viscosity / (4 * c.omega + c.viscosity);
    return radius_of(times(share, minus(2 * j.j2, 0)),
                     times(share * c.shakhov, minus(2 * j.j2, 0.5 * j.j0 + j.j4)),
                     times(c.conductivity, minus(j.j3, j.j1)),
                     times(c.conductivity * c.shakhov, minus(2 * j.j3, 2.25 * j.j1 + 0.5 * j.j5)));
}

KS_INLINE radius gsis2_transverse(ks_laplace j, coefficients c) {
    double per = 1 / (4 * c.omega + c.viscosity);
    return radius_of(times(per, minus(c.viscosity * j.j0, 2 * j.j1)),
                     times(per * c.shakhov, minus(j.j3, j.j1 + 0.5 * c.viscosity * j.j2)),
                     minus(0, j.j2), times(c.shakhov, minus(1.25 * j.j0 + 0.5 * j.j4, j.j2)));
}

#endif
