/* The rates of exact sweeps, with a wave in each lane: G = (C + D) C^(sweeps - 1), block by block,
 * where C holds the moments of a sweep's error and D the correction that follows from it. */
#ifndef KS_FAST_EXACT_SWEEPS_H
#define KS_FAST_EXACT_SWEEPS_H

#include "fourier/fast/general/complex_matrix.h"
#include "fourier/fast/general/correction.h"
#include "fourier/fast/general/sums.h"
#include "fourier/fast/squaring.h"
#include "fourier/integrals.h"

typedef struct {
    table tables[2];
    correction steps;
    clanes rows[MOST_ROWS * KS_MOST_IN_GAIN];
    matrix c, g, scratch;
} exact_work;

/* Fills the tables of 1 / A and, with consistency terms, of (A - 1) / A, and gives their errors. */
static void sum_grid(const kinstab_problem *p, const ks_plan *plan, const transport *t,
                     table tables[2], lanes errors[2]) {
    int count = 1 + ks_is_consistent(p);
    size_t first = 0;
    for (int i = 0; i < count; i++)
        clear_table(plan, &tables[i]);
    for (const ks_strip *strip = plan->strips; strip < plan->strips + plan->strip_count;
         first = strip++->end) {
        clanes w[2][KS_LONGEST_STRIP], shared = t->time_term;
        int last = plan->axes - 1;
        for (int d = 0; d < last; d++) {
            shared.re += t->damping[d] * fabs(plan->v[d][first]);
            shared.im += t->slope[d] * plan->v[d][first];
        }
        for (size_t b = first; b < strip->end; b++) {
            clanes a_minus_one = {shared.re + t->damping[last] * fabs(plan->v[last][b]),
                                  shared.im + t->slope[last] * plan->v[last][b]};
            w[0][b - first] = c_inverse((clanes){1 + a_minus_one.re, a_minus_one.im});
            if (count > 1)
                w[1][b - first] = c_times(a_minus_one, w[0][b - first]);
        }
        for (int i = 0; i < count; i++)
            add_strip(plan, strip, first, w[i], &tables[i]);
    }
    lanes size = root(transport_square(t)) * (1 + ks_length(plan->model.flow));
    errors[0] = grid_sum_error(t, tables->along[0]->re);
    errors[1] = INTEGRAL_ROUNDING * choose(size < 1, size, all(1));
}

/* Exact integrals come from the quadrature engine, wave by wave. (A - 1) / A is 1 - 1 / A. */
static void integrate(const kinstab_problem *p, const ks_plan *plan, const ks_wave_rate *waves,
                      size_t count, table tables[2], lanes errors[2]) {
    const ks_axis_sums *sums = plan->along;
    kinstab_integrals in;
    kinstab_status status = KINSTAB_FAILED;
    for (size_t lane = 0; lane < WIDTH; lane++) {
        if (lane < count) {
            kinstab_problem at = ks_problem_of_wave(p, &waves[lane]);
            status = ks_integrate(&at, &plan->model, &in);
        }
        for (int i = 0; i < sums->count; i++) {
            const unsigned char *n = sums->orders[i];
            bool is_set = status == KINSTAB_OK && n[0] <= in.last_order[0] &&
                          n[1] <= in.last_order[1] && n[2] <= in.last_order[2];
            cplx entry = is_set ? in.table[n[0]][n[1]][n[2]] : 0;
            tables[0].along[0][i].re[lane] = creal(entry);
            tables[0].along[0][i].im[lane] = cimag(entry);
        }
        errors[0][lane] = NAN;
        if (status == KINSTAB_OK)
            errors[0][lane] = (INTEGRAL_ROUNDING + in.relative_error) * ks_abs1(in.table[0][0][0]) +
                              in.absolute_error;
    }
    for (int i = 0; i < sums->count && ks_is_consistent(p); i++)
        tables[1].along[0][i] = c_add(c_all(i == 0), c_minus(tables[0].along[0][i]));
    errors[1] = errors[0];
}

/* Fills work->g, and returns an estimate of the norm of its error. */
static lanes amplify(const kinstab_problem *p, const ks_plan *plan, const ks_moment_block *block,
                     const wave_lanes *w, const lanes errors[2], exact_work *work) {
    int n = block->size, even = work->c.size = work->g.size = n + n % 2;
    fill_integrals(plan, block, &block->gain, work->tables, n, work->rows);
    find_correction(p, plan, block, w, &work->steps);
    apply_correction(&work->steps, n, work->rows);
    const clanes *corrections = work->rows + (ptrdiff_t)work->steps.first_result * n;
    lanes norm = all(0);
    for (int i = 0; i < even; i++)
        for (int j = 0; j < even; j++) {
            clanes *c = &work->c.at[i * even + j], *g = &work->g.at[i * even + j];
            *c = i < n && j < n ? work->rows[i * n + j] : c_all(0);
            *g = i < n && j < n ? c_add(*c, corrections[i * n + j]) : *c;
            norm += c_square(*g);
        }
    lanes error = errors[0] + correction_error(&work->steps, block, errors[0], errors[1]) +
                  KS_EPS * work->steps.condition * root(norm);
    for (int i = 1; i < p->sweeps; i++) {
        error += errors[0] * root(rescale(&work->g, all(1), &work->scratch));
        multiply(&work->scratch, &work->c, &work->g);
    }
    return error;
}

/* For up to WIDTH waves. */
static void rate_exact_sweeps(const kinstab_problem *p, const ks_plan *plan, double level,
                              size_t count, ks_wave_rate *waves, exact_work *work) {
    wave_lanes w;
    lanes errors[2], rate = all(0), bound = all(0);
    gather(p, waves, count, &w);
    transport t = transport_of(p, &w);
    if (p->velocity)
        sum_grid(p, plan, &t, work->tables, errors);
    else
        integrate(p, plan, waves, count, work->tables, errors);
    for (const ks_moment_block *block = plan->blocks; block < plan->blocks + plan->block_count;
         block++) {
        lanes error = amplify(p, plan, block, &w, errors, work);
        if (level > 0 && is_below(&work->g, error, level))
            continue;
        lanes radius = radius_by_squares(&work->g, &error, &work->scratch);
        rate = choose(radius > rate, radius, rate);
        /* The last term carries a NaN of any block into the result. */
        bound = choose(bound >= radius + error, bound, radius + error) + 0 * bound;
    }
    for (size_t i = 0; i < WIDTH && i < count; i++) {
        waves[i].rate = rate[i];
        waves[i].error = bound[i] - rate[i];
    }
}

#endif
