/* The velocity integrals of the sweep's response on a Fourier mode (docs/method.md, "Velocity
 * integrals"), where v = c + U:
 *
 *     y0 = f_eq(c) / A,    A = a + sum over d of damping_d |v_d| + i b_d v_d
 *
 * For example, with a = 1, b = (1, 0, 0) and nothing else, the integral of y0 is
 * sqrt(pi) erfcx(1) = 0.757872. tests/unit/models.c runs that. */
#ifndef KS_INTEGRALS_H
#define KS_INTEGRALS_H

#include "kinetic/model.h"
#include "kinetic/velocity.h"

typedef struct {
    double excess, frequency; /* a = 1 + excess + i frequency */
    double damping[3], b[3], flow[3];
    bool transported; /* on a grid: integrate (A - 1) y0 */
} ks_denominator;

static inline cplx ks_time_term(const ks_denominator *y0) {
    return y0->excess + I * y0->frequency;
}

/* The part of the denominator that comes from the component c along the axis d. */
static inline cplx ks_streaming(const ks_denominator *y0, int d, double c) {
    double v = c + y0->flow[d];
    return y0->damping[d] * fabs(v) + I * (y0->b[d] * v);
}

struct kinstab_integrals {
    /* table[l][m][n] is the integral of p_l(c1) p_m(c2) p_n(c3) y0, for l + m + n <= 7 */
    cplx table[KS_ORDERS][KS_ORDERS][KS_ORDERS];
    int reach[3];                          /* entries past these orders are zero, and not set */
    double relative_error, absolute_error; /* of an entry that is not zero */
    cplx complement;                       /* 1 - table[0][0][0] */
    const ks_model *model;
};

/* One row of a matrix on a model's state, with a bound on the error of each entry. */
typedef struct {
    cplx value[KS_MOST_MOMENTS];
    double error[KS_MOST_MOMENTS];
} ks_row;

ks_denominator ks_denominator_of(const kinstab_problem *problem);

/* The problem's grid must have been through ks_fit_grid. The result refers to the model. */
kinstab_status ks_integrate(const kinstab_problem *problem, const ks_model *model,
                            kinstab_integrals *integrals);

/* Adds factor * integral of test g_j y0 to entry j. */
void ks_add_integral(ks_row *row, const kinstab_integrals *integrals, cplx factor,
                     const ks_polynomial *test);

/* Row i of C - table[0][0][0] * identity, which is small in the continuum limit. */
ks_row ks_shifted_row(const kinstab_integrals *integrals, int i);

/* sum += factor * row, with its errors. */
void ks_add_row(ks_row *sum, cplx factor, const ks_row *row);

/* Adds factor[i] * integral of phi_i g_j (A - 1) y0 to entry j of row i, for each slow moment: what
 * the time difference and the streaming term take from it. */
kinstab_status ks_add_transport(const kinstab_problem *problem, const kinstab_integrals *integrals,
                                const double factor[KS_MOST_MOMENTS], ks_row rows[KS_MOST_MOMENTS]);

/* The three ways to fill the table. */
kinstab_status ks_integrate_smooth(const ks_denominator *y0, kinstab_integrals *integrals);
void ks_integrate_upwind(const ks_denominator *y0, kinstab_integrals *integrals);
void ks_integrate_grid(const ks_denominator *y0, const kinstab_velocity *grid,
                       kinstab_integrals *integrals);

/* J_n, n = 0..7, of equation (5), by quadrature. Returns their relative error. */
double ks_laplace_integrals(double a, double b, double j[KS_ORDERS]);

#endif
