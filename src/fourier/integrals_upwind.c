/* Exact integrals with upwind stencils, whose |v| puts a kink in y0 on each coordinate plane. */
#include "fourier/integrals.h"

#include <cerf.h>

/* y0 varies along one axis: panels that end at the kink and shrink towards it. */
static void along_axis(const ks_denominator *y0, int d, kinstab_integrals *in) {
    ks_rule rule;
    double a = 1 + y0->excess, p[KS_ORDERS];
    cplx slope = y0->damping[d] + I * y0->b[d], half[KS_ORDERS] = {0};
    ks_rule_graded(&rule, a / cabs(slope), 16);
    for (size_t i = 0; i < rule.count; i++) {
        cplx value = rule.weight[i] / (a + slope * rule.node[i]);
        ks_hermite_values(rule.node[i], KS_ORDERS, p);
        for (int n = 0; n < KS_ORDERS; n++)
            half[n] += value * p[n];
    }
    for (int n = 0; n < KS_ORDERS; n++)
        in->table[d == 0 ? n : 0][d == 1 ? n : 0][d == 2 ? n : 0] =
            n % 2 ? 2 * I * cimag(half[n]) : 2 * creal(half[n]);
    in->absolute_error = 64 * KS_EPS * ks_abs1(half[0]);
}

/* k[n] is the integral of x^n exp(-x^2 - 2 z x) over x > 0, for Re z >= 0. Returns a bound on the
 * absolute error. The recurrence 2 k[n+1] + 2 z k[n] = n k[n-1] runs upward for small z and
 * downward for large z. Upward it loses |z|^6 eps, and downward it misses a term of about
 * |z|^7 exp(-|z|^2); the two meet near |z| = 6. */
static double half_range(cplx z, cplx k[KS_ORDERS]) {
    double size = ks_abs2(z);
    if (size < 36) {
        k[0] = KS_SQRT_PI / 2 * cerfcx(z);
        k[1] = 0.5 - z * k[0];
        for (int n = 1; n + 1 < KS_ORDERS; n++)
            k[n + 1] = 0.5 * n * k[n - 1] - z * k[n];
        return 16 * KS_EPS * (1 + size * size * size);
    }
    cplx ratio = 0;
    for (int n = size > 400 ? 18 : 40; n >= 1; n--) {
        ratio = 0.5 * n / (z + ratio);
        if (n < KS_ORDERS)
            k[n] = ratio;
    }
    k[0] = 0.5 / (z + ratio);
    for (int n = 1; n < KS_ORDERS; n++)
        k[n] *= k[n - 1];
    return 16 * KS_EPS * ks_abs1(k[0]) + (size < 100 ? 4 * pow(size, 3.5) * exp(-size) : 0);
}

/* The Gaussian means of p_n(x) exp(-t (damping |x| + i b x)), without the factor i of odd n. */
static double axis_means(double damping, double b, double t, double mean[KS_ORDERS]) {
    static const double HERMITE[KS_ORDERS][4] = {/* of x^n, x^(n-2), ... in p_n */
                                                 {1},
                                                 {1},
                                                 {1, -0.5},
                                                 {1, -1.5},
                                                 {1, -3, 0.75},
                                                 {1, -5, 3.75},
                                                 {1, -7.5, 11.25, -1.875},
                                                 {1, -10.5, 26.25, -13.125}};
    cplx k[KS_ORDERS];
    double error = half_range(t / 2 * (damping + I * b), k);
    for (int n = 0; n < KS_ORDERS; n++) {
        cplx half = 0;
        for (int m = 0; 2 * m <= n; m++)
            half += HERMITE[n][m] * k[n - 2 * m];
        mean[n] = 2 / KS_SQRT_PI * (n % 2 ? cimag(half) : creal(half));
    }
    return 4 * error;
}

/* y0 varies along several axes. Writing 1 / x as the integral of exp(-t x) over t turns each
 * entry into a product of means along the axes, equation (6). With t = t0 exp(s - exp(-s)) the
 * trapezoidal rule in s converges geometrically; the step 1/9 gives 15 digits. */
static void by_laplace(const ks_denominator *y0, kinstab_integrals *in) {
    static const cplx I_POWER[4] = {1, I, -1, -I};
    const double step = 1.0 / 9, a = 1 + y0->excess;
    double t0 = 1 / (a + ks_length(y0->b) + ks_length(y0->damping));
    double sum[KS_ORDERS][KS_ORDERS][KS_ORDERS] = {{{0}}};
    in->absolute_error = 0;
    for (int i = -33;; i++) {
        double s = i * step, t = t0 * exp(s - exp(-s)), mean[3][KS_ORDERS] = {{1}, {1}, {1}};
        if (!(a * t < 40))
            break;
        double weight = step * t * (1 + exp(-s)) * exp(-a * t);
        for (int d = 0; d < 3; d++)
            if (in->reach[d])
                in->absolute_error += weight * axis_means(y0->damping[d], y0->b[d], t, mean[d]);
        for (int l = 0; l <= in->reach[0]; l++)
            for (int m = 0; m <= in->reach[1]; m++)
                for (int n = 0; n <= in->reach[2] && l + m + n < KS_ORDERS; n++)
                    sum[l][m][n] += weight * mean[0][l] * mean[1][m] * mean[2][n];
    }
    for (int l = 0; l < KS_ORDERS; l++)
        for (int m = 0; m < KS_ORDERS; m++)
            for (int n = 0; n < KS_ORDERS; n++)
                in->table[l][m][n] = I_POWER[l % 2 + m % 2 + n % 2] * sum[l][m][n];
}

void ks_integrate_upwind(const ks_denominator *y0, kinstab_integrals *in) {
    in->relative_error = 16 * KS_EPS;
    if ((in->reach[0] != 0) + (in->reach[1] != 0) + (in->reach[2] != 0) > 1)
        by_laplace(y0, in);
    else
        along_axis(y0, in->reach[0] ? 0 : in->reach[1] ? 1 : 2, in);
}
