/* The velocity integrals of the sweep's response y0 on a Fourier mode, which make up C and R.
 * docs/method.md, "Velocity integrals". With v = c + U,
 *
 *     y0 = f_eq(c) / A,    A = a + sum over d of (damping_d |v_d| + i b_d v_d)
 *
 * where the damping comes from upwind stencils. One table holds the integrals of y0 against the
 * Hermite products of kinetic/polynomial.h, and every other integral is a short sum of its entries.
 *
 * For example, with a = 1, b = (1, 0, 0) and nothing else, the integral of y0 is
 * sqrt(pi) erfcx(1) = 0.757872. tests/unit/models.c runs that. */
#ifndef KS_INTEGRALS_H
#define KS_INTEGRALS_H

#include "kinetic/model.h"
#include "kinetic/velocity.h"

/* A, the denominator of y0. */
typedef struct {
    double excess, frequency;         /* a = 1 + excess + i frequency */
    double damping[3], b[3], flow[3]; /* the last is U */
} ks_denominator;

ks_denominator ks_denominator_of(const kinstab_problem *problem);

/* a - 1 */
static inline cplx ks_time_term(const ks_denominator *y0) {
    return y0->excess + I * y0->frequency;
}

/* The part of A that comes from the component c along the axis d. */
static inline cplx ks_streaming(const ks_denominator *y0, int d, double c) {
    double v = c + y0->flow[d];
    return y0->damping[d] * fabs(v) + I * (y0->b[d] * v);
}

struct kinstab_integrals {
    /* table[l][m][n] is the integral of p_l(c1) p_m(c2) p_n(c3) y0, for l + m + n <= 7 */
    cplx table[KS_ORDERS][KS_ORDERS][KS_ORDERS];
    int last_order[3];                     /* entries past these orders are zero, and not set */
    double relative_error, absolute_error; /* of an entry that is not zero */
    cplx complement;                       /* 1 - table[0][0][0] */
    const ks_model *model;
};

/* One row of a matrix on a model's state, with a bound on the error of each entry. */
typedef struct {
    cplx value[KS_MOST_MOMENTS];
    double error[KS_MOST_MOMENTS];
} ks_row;

/* sum += factor * row, with its errors. */
void ks_add_row(ks_row *sum, cplx factor, const ks_row *row);

/* The problem's grid must have been through ks_fit_grid. The result refers to the model. */
kinstab_status ks_integrate(const kinstab_problem *problem, const ks_model *model,
                            kinstab_integrals *integrals);

/* The error of table[0][0][0], the integral of y0 itself. */
static inline double ks_mean_error(const kinstab_integrals *in) {
    return in->relative_error * ks_abs1(in->table[0][0][0]) + in->absolute_error;
}

/* Adds factor * integral of test g_j y0 to entry j. With the test phi_i, that is row i of C. */
void ks_add_integral(ks_row *row, const kinstab_integrals *integrals, cplx factor,
                     const ks_polynomial *test);

/* Row i of C - table[0][0][0] * identity, which is small in the continuum limit. */
ks_row ks_shifted_row(const kinstab_integrals *integrals, int i);

/* Adds factor[i] * integral of phi_i g_j (A - 1) y0 to entry j of row i. A - 1 is the transport:
 * the time difference and the streaming term. HOLO's consistency terms need these. */
kinstab_status ks_add_transport(const kinstab_problem *problem, const kinstab_integrals *integrals,
                                const double factor[KS_MOST_MOMENTS], ks_row rows[KS_MOST_MOMENTS]);

/* The three ways to fill the table, a file each: exactly without upwinding, exactly with it, and on
 * a velocity grid. The last can also take (A - 1) y0 in place of y0. */
kinstab_status ks_integrate_smooth(const ks_denominator *y0, kinstab_integrals *integrals);
void ks_integrate_upwind(const ks_denominator *y0, kinstab_integrals *integrals);
void ks_integrate_grid(const ks_denominator *y0, const kinstab_velocity *grid, bool times_transport,
                       kinstab_integrals *integrals);

/* J_0 to J_7 of equation (5), for a real a, by quadrature. Returns their relative error. */
double ks_laplace_integrals(double a, double b, double j[KS_ORDERS]);

#endif
