#include "fourier/integrals.h"

#include "kinetic/stencil.h"

ks_denominator ks_denominator_of(const kinstab_problem *p) {
    ks_denominator y0 = {.excess = p->kn / (p->r * p->dt)};
    for (int d = 0; d < 3; d++) {
        cplx symbol = ks_first_symbol(p->kinetic_stencil, p->theta * p->direction[d], p->dx[d]);
        y0.damping[d] = creal(symbol) * p->stream_weight * p->kn / p->r;
        y0.b[d] = cimag(symbol) * p->stream_weight * p->kn / p->r;
    }
    return y0;
}

static kinstab_status integrate(const kinstab_problem *problem, ks_denominator y0,
                                kinstab_integrals *integrals) {
    if (!isfinite(y0.excess + ks_length(y0.b) + ks_length(y0.damping)))
        return KINSTAB_FAILED;
    for (int j = 0; j < KS_MOMENTS; j++)
        integrals->gain[j] = ks_gain_polynomial(j, problem->pr);
    for (int d = 0; d < 3; d++)
        integrals->reach[d] = y0.b[d] != 0 || y0.damping[d] != 0 ? KS_ORDERS - 1 : 0;
    if (!problem->velocity && ks_length(y0.damping) == 0)
        return ks_integrate_smooth(&y0, integrals);
    if (problem->velocity)
        ks_integrate_grid(&y0, problem->velocity, integrals);
    else
        ks_integrate_upwind(&y0, integrals);
    integrals->complement = 1 - integrals->table[0][0][0];
    return KINSTAB_OK;
}

kinstab_status ks_integrate(const kinstab_problem *problem, kinstab_integrals *integrals) {
    return integrate(problem, ks_denominator_of(problem), integrals);
}

/* An integral, with the multiple of table[0][0][0] kept apart: that one is exact. */
typedef struct {
    double flat, error;
    cplx rest;
} split_sum;

/* p_m p_n is the sum over k of PRODUCT[m][n][k] p_(m+n-2k), which is C(m,k) C(n,k) k! / 2^k. */
static const double PRODUCT[5][4][4] = {
    {{1}, {1}, {1}, {1}},
    {{1}, {1, 0.5}, {1, 1}, {1, 1.5}},
    {{1}, {1, 1}, {1, 2, 0.5}, {1, 3, 1.5}},
    {{1}, {1, 1.5}, {1, 3, 1.5}, {1, 4.5, 4.5, 0.75}},
    {{1}, {1, 2}, {1, 4, 3}, {1, 6, 9, 3}},
};

static void add_entry(split_sum *sum, const kinstab_integrals *in, double factor, int l, int m,
                      int n) {
    cplx entry = in->table[l][m][n];
    if (l + m + n == 0) {
        sum->flat += factor;
    } else if (entry != 0) {
        sum->rest += factor * entry;
        sum->error += fabs(factor) * (in->relative_error * ks_abs1(entry) + in->absolute_error);
    }
}

static void add_product(split_sum *sum, const kinstab_integrals *in, const ks_term *a,
                        const ks_term *b) {
    int first[3], last[3], total[3];
    const double *weight[3];
    for (int d = 2; d >= 0; d--) {
        total[d] = a->order[d] + b->order[d];
        first[d] = total[d] > in->reach[d] ? (total[d] - in->reach[d] + 1) / 2 : 0;
        last[d] = a->order[d] < b->order[d] ? a->order[d] : b->order[d];
        if (first[d] > last[d])
            return;
        weight[d] = PRODUCT[a->order[d]][b->order[d]];
    }
    for (int i = first[0]; i <= last[0]; i++)
        for (int j = first[1]; j <= last[1]; j++)
            for (int k = first[2]; k <= last[2]; k++)
                add_entry(sum, in,
                          a->factor * b->factor * weight[0][i] * weight[1][j] * weight[2][k],
                          total[0] - 2 * i, total[1] - 2 * j, total[2] - 2 * k);
}

/* All terms of a polynomial have one parity along each axis. Along an axis on which y0 is flat, an
 * odd product has no integral. */
static bool vanishes(const kinstab_integrals *in, const ks_term *a, const ks_term *b) {
    bool odd = false;
    for (int d = 0; d < 3; d++)
        odd |= in->reach[d] == 0 && (a->order[d] + b->order[d]) % 2;
    return odd;
}

/* Adds the integrals, less table[0][0][0] on the entry `diagonal`, if that is not -1. */
static void add_row(ks_row *row, const kinstab_integrals *in, cplx factor,
                    const ks_polynomial *test, int diagonal) {
    cplx first = in->table[0][0][0];
    double first_error = in->relative_error * ks_abs1(first) + in->absolute_error;
    for (int j = 0; j < KS_MOMENTS; j++) {
        const ks_polynomial *gain = &in->gain[j];
        double scale = test->scale * gain->scale;
        split_sum sum = {0};
        if (vanishes(in, test->terms, gain->terms))
            continue;
        for (int a = 0; a < test->count && scale != 0; a++)
            for (int b = 0; b < gain->count; b++)
                add_product(&sum, in, &test->terms[a], &gain->terms[b]);
        double flat = scale * sum.flat - (j == diagonal);
        row->value[j] += factor * (flat * first + scale * sum.rest);
        row->error[j] += ks_abs1(factor) * (fabs(flat) * first_error + fabs(scale) * sum.error);
    }
}

void ks_add_integral(ks_row *row, const kinstab_integrals *integrals, cplx factor,
                     const ks_polynomial *test) {
    if (factor != 0)
        add_row(row, integrals, factor, test, -1);
}

ks_row ks_shifted_row(const kinstab_integrals *integrals, int i) {
    ks_row row = {0};
    ks_polynomial test = ks_moment_polynomial(i);
    add_row(&row, integrals, 1, &test, i);
    return row;
}

void ks_add_row(ks_row *sum, cplx factor, const ks_row *row) {
    for (int j = 0; j < KS_MOMENTS && factor != 0; j++) {
        sum->value[j] += factor * row->value[j];
        sum->error[j] += ks_abs1(factor) * (row->error[j] + KS_EPS * ks_abs1(row->value[j]));
    }
}

/* A grid sums (A - 1) y0 itself, and without upwinding A - 1 is a polynomial. That leaves exact
 * upwind integrals. They take f_eq - y0, which cancels in the continuum, as the errors then show.
 */
kinstab_status ks_transport_rows(const kinstab_problem *problem, const kinstab_integrals *integrals,
                                 ks_row rows[KS_Q]) {
    ks_denominator y0 = ks_denominator_of(problem);
    bool polynomial = !problem->velocity && ks_length(y0.damping) == 0;
    kinstab_integrals other;
    y0.transported = true;
    if (!polynomial)
        KS_TRY(integrate(problem, problem->velocity ? y0 : (ks_denominator){0}, &other));
    for (int i = 0; i < KS_Q; i++) {
        ks_polynomial test = ks_moment_polynomial(i);
        rows[i] = (ks_row){0};
        if (!polynomial)
            ks_add_integral(&rows[i], &other, 1, &test);
        if (!problem->velocity)
            ks_add_integral(&rows[i], integrals, polynomial ? y0.excess : -1, &test);
        for (int d = 0; d < 3 && polynomial; d++) {
            ks_polynomial flux = ks_times_c(&test, d);
            ks_add_integral(&rows[i], integrals, I * y0.b[d], &flux);
        }
    }
    return KINSTAB_OK;
}

kinstab_status kinstab_add_moment(const kinstab_integrals *integrals, int i, int j, int k,
                                  kinstab_complex factor, kinstab_complex row[8]) {
    if (!integrals || !row || (unsigned)i > 4 || (unsigned)j > 4 || (unsigned)k > 4 ||
        i + j + k > 4)
        return KINSTAB_INVALID;
    ks_polynomial monomial = ks_moment_polynomial(KS_RHO);
    for (int n = 0; n < i + j + k; n++)
        monomial = ks_times_c(&monomial, (n >= i) + (n >= i + j));
    ks_row sum = {0};
    ks_add_integral(&sum, integrals, factor, &monomial);
    for (int n = 0; n < KS_MOMENTS; n++)
        row[n] += sum.value[n];
    return KINSTAB_OK;
}
