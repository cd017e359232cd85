/* The table of integrals.h, exactly and without upwinding. y0 then depends only on the velocity
 * along b, and equation (5) gives each entry from one of
 *
 *     J_n = integral over t > 0 of (b t / 2)^n exp(-a t - b^2 t^2 / 4)
 *
 * That integrand is smooth and positive: it has no spike, and keeps its relative accuracy however
 * small J_n is. The rules below take t = end * w, for w from 0 to 1. */
#include "fourier/integrals.h"

#include <string.h>

#include <gsl/gsl_integration.h>

enum { KRONROD_POINTS = 61 };

/* The integral ends where the exponent reaches this; w^7 exp(-w) has 1e-18 of its mass beyond. */
static const double LAST_EXPONENT = 60;

/* w^order exp(-linear w - square w^2) on [0, 1]. The rule asks for the same points in the same
 * sequence for each order, so each value is the last order's times w. */
typedef struct {
    double linear, square;
    int order, call;
    double value[KRONROD_POINTS];
} integrand;

static double evaluate(double w, void *state) {
    integrand *f = state;
    double *value = &f->value[f->call++];
    *value = f->order ? *value * w : exp(-w * (f->linear + f->square * w));
    return *value;
}

double ks_laplace_integrals(double a, double b, double j[KS_ORDERS]) {
    double end = 2 * LAST_EXPONENT / (a + hypot(a, b * sqrt(LAST_EXPONENT)));
    double half_b = b * end / 2, scale = end, worst = 0;
    integrand f = {.linear = a * end, .square = half_b * half_b};
    gsl_function function = {evaluate, &f};
    for (int n = 0; n < KS_ORDERS; n++) {
        double value, error, unused[2];
        f.order = n;
        f.call = 0;
        gsl_integration_qk61(&function, 0, 1, &value, &error, &unused[0], &unused[1]);
        j[n] = scale * value;
        scale *= half_b;
        worst = fmax(worst, error / value);
    }
    return worst;
}

/* The same for a complex a. Along the real t the integrand would oscillate without bound, so the
 * path is turned by a third of the argument of a. Both exponents then lie within 60 degrees of the
 * real axis, and five panels of 20 nodes resolve what oscillation is left. */
static double complex_laplace_integrals(cplx a, double b, cplx j[KS_ORDERS]) {
    enum { PANELS = 5, NODES = 20 };
    gsl_integration_glfixed_table *legendre = gsl_integration_glfixed_table_alloc(NODES);
    double angle = carg(a) / 3, last = LAST_EXPONENT / cos(2 * angle), size[KS_ORDERS] = {0},
           worst = 0;
    cplx end = cexp(-I * angle) * 2 * last / (cabs(a) + hypot(cabs(a), b * sqrt(last)));
    cplx half_b = b * end / 2, scale = end;
    memset(j, 0, KS_ORDERS * sizeof *j);
    /* The exponent at w = start + x is that at the start, that at x, and a cross term, which is a
     * power of the first panel's. That halves the exponentials. */
    cplx linear = a * end, square = half_b * half_b, at_start[PANELS];
    for (int panel = 0; panel < PANELS; panel++)
        at_start[panel] = cexp(-(linear + square * panel / PANELS) * panel / PANELS);
    for (size_t i = 0; i < NODES; i++) {
        double x, weight;
        gsl_integration_glfixed_point(0, 1.0 / PANELS, i, &x, &weight, legendre);
        cplx at_x = weight * cexp(-x * (linear + square * x)),
             cross = cexp(-2 * x / PANELS * square);
        for (int panel = 0; panel < PANELS; panel++, at_x *= cross) {
            double w = (double)panel / PANELS + x;
            cplx value = at_start[panel] * at_x;
            double rounding = ks_abs1(value) * (12 + w * (ks_abs1(linear) + w * ks_abs1(square)));
            for (int n = 0; n < KS_ORDERS; n++, value *= w, rounding *= w) {
                j[n] += value;
                size[n] += rounding;
            }
        }
    }
    gsl_integration_glfixed_table_free(legendre);
    for (int n = 0; n < KS_ORDERS; n++, scale *= half_b) {
        worst = fmax(worst, KS_EPS * size[n] / ks_abs1(j[n]));
        j[n] *= scale;
    }
    return worst;
}

/* A mean flow adds i b.U to a, as a frequency adds its own. */
kinstab_status ks_integrate_smooth(const ks_denominator *y0, kinstab_integrals *in) {
    static const cplx MINUS_I_POWER[4] = {1, -I, -1, I};
    double b = ks_length(y0->b), real[KS_ORDERS], power[3][KS_ORDERS];
    cplx a_minus_one = ks_time_term(y0) + I * ks_dot(y0->b, y0->flow), j[KS_ORDERS];
    in->absolute_error = 0;
    if (cimag(a_minus_one) != 0) {
        in->relative_error = complex_laplace_integrals(1 + a_minus_one, b, j);
    } else {
        in->relative_error = ks_laplace_integrals(1 + creal(a_minus_one), b, real);
        for (int n = 0; n < KS_ORDERS; n++)
            j[n] = real[n];
    }
    /* The rounding of b.U, which the frequency may cancel. */
    in->relative_error += 2 * KS_ORDERS * KS_EPS * ks_length(y0->flow);
    if (!(ks_abs1(j[0]) > 0))
        return KINSTAB_FAILED;
    /* From a J_0 + b J_1 = 1, which spares the difference of two numbers near 1. */
    in->complement = a_minus_one * j[0] + b * j[1];
    /* An entry is (-i)^n J_n times powers of the direction cosines of b. */
    for (int d = 0; d < 3; d++) {
        power[d][0] = 1;
        for (int n = 1; n <= in->last_order[d]; n++)
            power[d][n] = power[d][n - 1] * (y0->b[d] / b);
    }
    for (int l = 0; l <= in->last_order[0]; l++)
        for (int m = 0; m <= in->last_order[1]; m++)
            for (int n = 0; n <= in->last_order[2] && l + m + n < KS_ORDERS; n++)
                in->table[l][m][n] = MINUS_I_POWER[(l + m + n) % 4] *
                                     (j[l + m + n] * power[0][l] * power[1][m] * power[2][n]);
    return KINSTAB_OK;
}
