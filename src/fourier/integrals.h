/* The velocity integrals of y0 = f_eq / (a + sum over d of damping_d |v_d| + i b_d v_d).
 * docs/method.md, "Velocity integrals". */
#ifndef KS_INTEGRALS_H
#define KS_INTEGRALS_H

#include "kinetic/polynomial.h"
#include "kinetic/problem.h"
#include "kinetic/velocity.h"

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
