/* The table of integrals.h, exactly and with upwinding, whose |v_d| puts kinks in y0. */
#include "fourier/integrals.h"

#include <string.h>

#include <cerf.h>

/* For a y0 that varies along the axis d alone, and whose two halves are conjugates. One half is
 * integrated by panels that end at the kink, and shrink towards it. */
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
 * downward for large z (Gautschi, 1967). Upward it loses |z|^6 eps, and downward it misses a term
 * of about |z|^7 exp(-|z|^2); the two meet near |z| = 6. */
static double half_range(cplx z, cplx k[KS_ORDERS]) {
    double square = ks_abs2(z);
    if (square < 36) {
        k[0] = KS_SQRT_PI / 2 * cerfcx(z);
        k[1] = 0.5 - z * k[0];
        for (int n = 1; n + 1 < KS_ORDERS; n++)
            k[n + 1] = 0.5 * n * k[n - 1] - z * k[n];
        return 16 * KS_EPS * (1 + square * square * square);
    }
    cplx ratio = 0;
    for (int n = square > 400 ? 18 : 40; n >= 1; n--) {
        ratio = 0.5 * n / (z + ratio);
        if (n < KS_ORDERS)
            k[n] = ratio;
    }
    k[0] = 0.5 / (z + ratio);
    for (int n = 1; n < KS_ORDERS; n++)
        k[n] *= k[n - 1];
    return 16 * KS_EPS * ks_abs1(k[0]) + (square < 100 ? 4 * pow(square, 3.5) * exp(-square) : 0);
}

/* h[n] is the integral of p_n(c) exp(-c^2 - 2 z (c - from)) over c > from. Returns a bound on the
 * absolute error. It expands p_n(from + x) in the x^m of half_range. If the integrand peaks beyond
 * `from`, h is taken as the integral over the whole line less that over c < from. */
static double tail_integrals(double from, cplx z, cplx h[KS_ORDERS]) {
    static const double BINOMIAL[KS_ORDERS][KS_ORDERS] = {{1},
                                                          {1, 1},
                                                          {1, 2, 1},
                                                          {1, 3, 3, 1},
                                                          {1, 4, 6, 4, 1},
                                                          {1, 5, 10, 10, 5, 1},
                                                          {1, 6, 15, 20, 15, 6, 1},
                                                          {1, 7, 21, 35, 35, 21, 7, 1}};
    double sign = creal(z) + from < 0 ? -1 : 1, p[KS_ORDERS], gaussian = exp(-from * from),
           size = 0;
    cplx k[KS_ORDERS], exponent = z * (z + 2 * from);
    cplx whole = sign < 0 ? KS_SQRT_PI * cexp(exponent) : 0;
    double error = half_range(sign * (z + from), k), whole_error = 0;
    ks_hermite_values(sign * from, KS_ORDERS, p);
    for (int n = 0; n < KS_ORDERS; n++, whole *= -z) {
        h[n] = 0;
        for (int m = 0; m <= n; m++)
            h[n] += BINOMIAL[n][m] * p[n - m] * k[m];
        h[n] = whole + gaussian * (n % 2 ? 1 : sign) * h[n];
        size = fmax(size, fabs(p[n]));
        whole_error = fmax(whole_error, KS_EPS * ks_abs1(whole) * (4 + ks_abs1(exponent)));
    }
    return 2 * gaussian * size * error * (1 + from * from) + whole_error;
}

/* The Gaussian means of p_n(c) exp(-t (damping |v| + i b v)) along an axis, as two half ranges. At
 * rest and for a real t, one is the mirror image of the other. */
static double axis_means(const ks_denominator *y0, int d, cplx t, cplx mean[KS_ORDERS]) {
    cplx ahead[KS_ORDERS], behind[KS_ORDERS];
    bool mirrored = y0->flow[d] == 0 && cimag(t) == 0;
    double error = tail_integrals(-y0->flow[d], t / 2 * (y0->damping[d] + I * y0->b[d]), ahead);
    error += mirrored
                 ? error
                 : tail_integrals(y0->flow[d], t / 2 * (y0->damping[d] - I * y0->b[d]), behind);
    for (int n = 0; n < KS_ORDERS; n++)
        mean[n] =
            (ahead[n] + (n % 2 ? -1 : 1) * (mirrored ? conj(ahead[n]) : behind[n])) / KS_SQRT_PI;
    return error / KS_SQRT_PI;
}

/* The speed of the mean flow along the axes on which y0 varies. */
static double drift(const ks_denominator *y0, const kinstab_integrals *in) {
    double along[3];
    for (int d = 0; d < 3; d++)
        along[d] = in->last_order[d] ? y0->flow[d] : 0;
    return ks_length(along);
}

/* Writing 1 / x as the integral of exp(-t x) over t turns each entry into a product of means along
 * the axes, equation (6). With t = t0 exp(s - exp(-s)), the trapezoidal rule in s converges
 * geometrically (Takahasi and Mori, 1974), and the step 1/9 gives 15 digits. The sum starts at
 * t / t0 = 1e-19, and ends where exp(-a t) is 4e-18. A mean flow makes the integrand oscillate, and
 * needs finer steps. So does a frequency, for which the path of t is turned as far as the means
 * stay small. */
static void by_laplace(const ks_denominator *y0, kinstab_integrals *in) {
    const cplx a = 1 + ks_time_term(y0);
    const double speed = 1 + drift(y0, in), angle = fmin(carg(a), 0.4 / speed),
                 step = 1 / ((angle > 0 ? 20 : 9) * speed);
    const cplx t0 =
        cexp(-I * angle) / (cabs(a) + speed * (ks_length(y0->b) + ks_length(y0->damping)));
    memset(in->table, 0, sizeof in->table);
    in->absolute_error = 0;
    for (int i = (int)(-3.7 / step);; i++) {
        double s = i * step;
        cplx t = t0 * exp(s - exp(-s)), mean[3][KS_ORDERS] = {{1}, {1}, {1}};
        if (!(creal(a * t) < 40))
            break;
        cplx weight = step * t * (1 + exp(-s)) * cexp(-a * t);
        for (int d = 0; d < 3; d++)
            if (in->last_order[d])
                in->absolute_error += ks_abs1(weight) * axis_means(y0, d, t, mean[d]);
        for (int l = 0; l <= in->last_order[0]; l++)
            for (int m = 0; m <= in->last_order[1] && l + m < KS_ORDERS; m++) {
                cplx outer = weight * mean[0][l] * mean[1][m];
                for (int n = 0; n <= in->last_order[2] && l + m + n < KS_ORDERS; n++)
                    in->table[l][m][n] += outer * mean[2][n];
            }
    }
}

void ks_integrate_upwind(const ks_denominator *y0, kinstab_integrals *in) {
    int axes = (in->last_order[0] != 0) + (in->last_order[1] != 0) + (in->last_order[2] != 0);
    in->relative_error = 16 * KS_EPS;
    if (axes > 1 || y0->frequency != 0 || drift(y0, in) != 0)
        by_laplace(y0, in);
    else
        along_axis(y0, in->last_order[0] ? 0 : in->last_order[1] ? 1 : 2, in);
}
