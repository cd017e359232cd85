/* The velocity integrals of y0 = f_eq / (a + sum over d of damping_d |v_d| + i b_d v_d).
 * docs/method.md, "Velocity integrals". */
#ifndef KS_INTEGRALS_H
#define KS_INTEGRALS_H

#include "kinetic/polynomial.h"
#include "kinetic/problem.h"
#include "kinetic/velocity.h"

static inline ks_polynomial ks_moment_polynomial(int i) {
    ks_polynomial p = {.scale = i == KS_TAU ? 2.0 / 3 : 1};
    if (i == KS_RHO)
        ks_add_term(&p, 1, 0, 0, 0, 0);
    else if (i < KS_TAU)
        ks_add_term(&p, 1, i - KS_U, 1, 0, 0);
    else
        for (int d = 0; d < 3; d++)
            ks_add_term(&p, 1, d, 2, i == KS_TAU ? 0 : i - KS_Q, i != KS_TAU);
    return p;
}

static inline ks_polynomial ks_gain_polynomial(int j, double pr) {
    ks_polynomial p = ks_moment_polynomial(j);
    p.scale = j >= KS_Q ? ks_shakhov_factor(pr) : j == KS_RHO || j == KS_TAU ? 1 : 2;
    return p;
}

static inline ks_polynomial ks_stress_polynomial(int i, int j) {
    ks_polynomial p = {.scale = i == j ? 2.0 / 3 : 2};
    if (i != j)
        ks_add_term(&p, 1, i, 1, j, 1);
    else
        for (int d = 0; d < 3; d++)
            ks_add_term(&p, d == i ? 2 : -1, d, 2, 0, 0);
    return p;
}

typedef struct {
    double excess; /* a - 1 */
    double damping[3], b[3];
    bool transported; /* on a grid: integrate (A - 1) y0, where A is the denominator */
} ks_denominator;

/* The part of the denominator that comes from the component v along the axis d. */
static inline cplx ks_streaming(const ks_denominator *y0, int d, double v) {
    return y0->damping[d] * fabs(v) + I * (y0->b[d] * v);
}

struct kinstab_integrals {
    /* table[l][m][n] is the integral of p_l(v1) p_m(v2) p_n(v3) y0, for l + m + n <= 7 */
    cplx table[KS_ORDERS][KS_ORDERS][KS_ORDERS];
    int reach[3];                          /* entries past these orders are zero, and not set */
    double relative_error, absolute_error; /* of an entry that is not zero */
    cplx complement;                       /* 1 - table[0][0][0] */
    ks_polynomial gain[KS_MOMENTS];
};

/* One row of a matrix, with a bound on the error of each entry. */
typedef struct {
    cplx value[KS_MOMENTS];
    double error[KS_MOMENTS];
} ks_row;

ks_denominator ks_denominator_of(const kinstab_problem *problem);

kinstab_status ks_integrate(const kinstab_problem *problem, kinstab_integrals *integrals);

/* Adds factor * integral of test g_j y0 to entry j. */
void ks_add_integral(ks_row *row, const kinstab_integrals *integrals, cplx factor,
                     const ks_polynomial *test);

/* Row i of C - table[0][0][0] * identity, which is small in the continuum limit. */
ks_row ks_shifted_row(const kinstab_integrals *integrals, int i);

/* sum += factor * row, with its errors. */
void ks_add_row(ks_row *sum, cplx factor, const ks_row *row);

/* Fills row i with the integrals of phi_i g_j (A - 1) y0, where A is the denominator of y0, for the
 * conserved moments: what the time difference and the streaming term take from them. */
kinstab_status ks_transport_rows(const kinstab_problem *problem, const kinstab_integrals *integrals,
                                 ks_row rows[KS_Q]);

/* The three ways to fill the table. */
kinstab_status ks_integrate_smooth(const ks_denominator *y0, kinstab_integrals *integrals);
void ks_integrate_upwind(const ks_denominator *y0, kinstab_integrals *integrals);
void ks_integrate_grid(const ks_denominator *y0, const kinstab_velocity *grid,
                       kinstab_integrals *integrals);

/* J_n, n = 0..7, of equation (5), by quadrature. Returns their relative error. */
double ks_laplace_integrals(double a, double b, double j[KS_ORDERS]);

#endif
