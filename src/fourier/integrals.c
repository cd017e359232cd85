#include "fourier/integrals.h"

#include "kinetic/stencil.h"

ks_denominator ks_denominator_of(const kinstab_problem *p) {
    double kn = p->kn / ks_collision_rate(p), sound = ks_is_at_rest(p) ? 0 : ks_sound_speed(p);
    ks_denominator y0 = {.excess = kn / (p->r * p->dt), .frequency = kn * p->frequency};
    for (int d = 0; d < 3; d++) {
        cplx symbol = ks_first_symbol(p->kinetic_stencil, p->theta * p->direction[d], p->dx[d]);
        y0.damping[d] = creal(symbol) * p->stream_weight * kn / p->r;
        y0.b[d] = cimag(symbol) * p->stream_weight * kn / p->r;
        y0.flow[d] = sound * p->mach[d];
    }
    return y0;
}

static kinstab_status fill_table(const kinstab_velocity *grid, const ks_model *model,
                                 ks_denominator y0, bool times_transport,
                                 kinstab_integrals *integrals) {
    if (!isfinite(y0.excess + y0.frequency + ks_length(y0.b) + ks_length(y0.damping)))
        return KINSTAB_FAILED;
    integrals->model = model;
    for (int d = 0; d < 3; d++)
        integrals->last_order[d] = y0.b[d] != 0 || y0.damping[d] != 0 ? KS_ORDERS - 1 : 0;
    if (grid)
        ks_integrate_grid(&y0, grid, times_transport, integrals);
    else if (ks_length(y0.damping) > 0)
        ks_integrate_upwind(&y0, integrals);
    else
        return ks_integrate_smooth(&y0, integrals);
    integrals->complement = 1 - integrals->table[0][0][0];
    return KINSTAB_OK;
}

kinstab_status ks_integrate(const kinstab_problem *problem, const ks_model *model,
                            kinstab_integrals *integrals) {
    return fill_table(problem->velocity, model, ks_denominator_of(problem), false, integrals);
}

/* ---- From the table to the rows of a matrix ---- */

/* An integral, as constant * table[0][0][0] + rest. The constant term of the polynomial is exact,
 * and is kept apart because it often cancels. */
typedef struct {
    double constant, error;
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
        sum->constant += factor;
    } else if (entry != 0) {
        sum->rest += factor * entry;
        sum->error += fabs(factor) * (in->relative_error * ks_abs1(entry) + in->absolute_error);
    }
}

/* Multiplies out two terms. Along each axis the k-th part of the product has the order total - 2k,
 * and those past the table's last order are skipped. */
static void add_product(split_sum *sum, const kinstab_integrals *in, const ks_term *a,
                        const ks_term *b) {
    int first[3], last[3], total[3];
    const double *weight[3];
    for (int d = 2; d >= 0; d--) {
        total[d] = a->order[d] + b->order[d];
        first[d] = total[d] > in->last_order[d] ? (total[d] - in->last_order[d] + 1) / 2 : 0;
        last[d] = a->order[d] < b->order[d] ? a->order[d] : b->order[d];
        if (first[d] > last[d])
            return;
        weight[d] = PRODUCT[a->order[d]][b->order[d]];
    }
    for (int i = first[0]; i <= last[0]; i++)
        for (int j = first[1]; j <= last[1]; j++)
            for (int k = first[2]; k <= last[2]; k++)
                add_entry(sum, in,
                          (double)a->factor * b->factor * weight[0][i] * weight[1][j] *
                              weight[2][k],
                          total[0] - 2 * i, total[1] - 2 * j, total[2] - 2 * k);
}

/* The integral of test * gain * phi * y0, for one moment. */
static split_sum against_gain(const kinstab_integrals *in, const ks_polynomial *test,
                              const ks_moment *moment) {
    const ks_polynomial *shape = &moment->shape;
    double scale = test->scale * (moment->gain * shape->scale);
    split_sum sum = {0};
    if (scale == 0 || test->distribution != shape->distribution)
        return sum;
    for (int a = 0; a < test->count; a++)
        for (int b = 0; b < shape->count; b++)
            add_product(&sum, in, &test->terms[a], &shape->terms[b]);
    return (split_sum){scale * sum.constant, fabs(scale) * sum.error, scale * sum.rest};
}

/* The same for g_j where the gain term mixes the moments, with the rounding of that mixing. */
static split_sum against_mixed_gain(const kinstab_integrals *in, const split_sum *sums, int j) {
    split_sum sum = {0};
    for (int i = 0; i < in->model->state; i++) {
        double share = in->model->mix[i][j];
        sum.constant += share * sums[i].constant;
        sum.rest += share * sums[i].rest;
        sum.error += fabs(share) * (sums[i].error + 4 * KS_EPS * fabs(sums[i].constant) *
                                                        ks_abs1(in->table[0][0][0]));
    }
    return sum;
}

/* Adds the integrals, less table[0][0][0] on the entry `diagonal`, if that is not -1. */
static void add_integrals(ks_row *row, const kinstab_integrals *in, cplx factor,
                          const ks_polynomial *test, int diagonal) {
    const ks_model *model = in->model;
    split_sum sums[KS_MOST_MOMENTS];
    for (int j = 0; j < model->state; j++)
        sums[j] = against_gain(in, test, &model->moments[j]);
    for (int j = 0; j < model->state; j++) {
        split_sum sum = model->mixed ? against_mixed_gain(in, sums, j) : sums[j];
        double constant = sum.constant - (j == diagonal);
        row->value[j] += factor * (constant * in->table[0][0][0] + sum.rest);
        row->error[j] += ks_abs1(factor) * (fabs(constant) * ks_mean_error(in) + sum.error);
    }
}

void ks_add_integral(ks_row *row, const kinstab_integrals *integrals, cplx factor,
                     const ks_polynomial *test) {
    if (factor != 0)
        add_integrals(row, integrals, factor, test, -1);
}

ks_row ks_shifted_row(const kinstab_integrals *integrals, int i) {
    ks_row row = {0};
    add_integrals(&row, integrals, 1, &integrals->model->moments[i].shape, i);
    return row;
}

void ks_add_row(ks_row *sum, cplx factor, const ks_row *row) {
    for (int j = 0; j < KS_MOST_MOMENTS && factor != 0; j++) {
        sum->value[j] += factor * row->value[j];
        sum->error[j] += ks_abs1(factor) * (row->error[j] + KS_EPS * ks_abs1(row->value[j]));
    }
}

/* Without upwinding, A - 1 is the polynomial constant + i b.c. */
static void add_smooth_transport(ks_row *row, const kinstab_integrals *integrals,
                                 const ks_denominator *y0, double factor,
                                 const ks_polynomial *phi) {
    ks_add_integral(row, integrals, factor * (ks_time_term(y0) + I * ks_dot(y0->b, y0->flow)), phi);
    for (int d = 0; d < 3; d++) {
        ks_polynomial flux = ks_times_c(phi, d);
        ks_add_integral(row, integrals, factor * I * y0->b[d], &flux);
    }
}

/* A grid sums (A - 1) y0 itself. Exact upwind integrals take it as f_eq - y0, which cancels in the
 * continuum, as the errors then show. */
kinstab_status ks_add_transport(const kinstab_problem *problem, const kinstab_integrals *integrals,
                                const double factor[KS_MOST_MOMENTS],
                                ks_row rows[KS_MOST_MOMENTS]) {
    const ks_model *model = integrals->model;
    const kinstab_velocity *grid = problem->velocity;
    ks_denominator y0 = ks_denominator_of(problem);
    bool smooth = !grid && ks_length(y0.damping) == 0;
    kinstab_integrals other; /* of (A - 1) y0 on a grid, and else of f_eq */
    if (!smooth)
        KS_TRY(fill_table(grid, model, grid ? y0 : (ks_denominator){0}, true, &other));
    for (int i = 0; i < model->state; i++) {
        const ks_polynomial *phi = &model->moments[i].shape;
        if (smooth)
            add_smooth_transport(&rows[i], integrals, &y0, factor[i], phi);
        else
            ks_add_integral(&rows[i], &other, factor[i], phi);
        if (!smooth && !grid)
            ks_add_integral(&rows[i], integrals, -factor[i], phi);
    }
    return KINSTAB_OK;
}

kinstab_status kinstab_add_moment(const kinstab_integrals *integrals, int i, int j, int k,
                                  kinstab_complex factor, kinstab_complex row[8]) {
    if (!integrals || !row || (unsigned)i > 4 || (unsigned)j > 4 || (unsigned)k > 4 ||
        i + j + k > 4)
        return KINSTAB_INVALID;
    ks_polynomial monomial = integrals->model->moments[KS_RHO].shape;
    const int powers[3] = {i, j, k};
    for (int d = 0; d < 3; d++)
        for (int n = 0; n < powers[d]; n++)
            monomial = ks_times_c(&monomial, d);
    ks_row sum = {0};
    ks_add_integral(&sum, integrals, factor, &monomial);
    for (int n = 0; n < KS_MOMENTS; n++)
        row[n] += sum.value[n];
    return KINSTAB_OK;
}
