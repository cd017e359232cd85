/* The synthetic equations of any model and scheme, as a list of steps that take the moments of a
 * sweep's error to the correction D. With k_d and S_dl the symbols of the first and second
 * derivatives, and W and F_hat as in kinetic/schemes.h, the new slow moments M solve
 *
 *     (L + V) M = V M* - sum over the fast moments in the flux of factor i k_d F_hat
 *
 * L holds the time derivative, the mean flow, the slow fluxes, the exchange and the face flux, and
 * V the terms W factor S_dl of Newton's and Fourier's laws. Then D = beta (M - M*).
 *
 * For example, in a shear flow GSIS-II at Kn = 0.1 and dt = theta = 1 has L + V = 4 + 0.1, so the
 * correction of u2 is (0.1 u2* - i sigma12*) / 4.1 - u2*. tests/unit/kernel_parts.c runs that. */
#ifndef KS_FAST_CORRECTION_H
#define KS_FAST_CORRECTION_H

#include "fourier/fast/general/complex_lanes.h"
#include "fourier/fast/general/plan.h"

/* Rows are the block's tests, then a source for each law, then D of each moment. */
enum { MOST_ROWS = KS_MOST_TESTS + KS_MOST_SLOW + KS_MOST_IN_GAIN, MOST_STEPS = 256 };

/* Each step adds a multiple of one row to a later one. */
typedef struct {
    int count, first_source, first_result, rows;
    unsigned char from[MOST_STEPS], to[MOST_STEPS];
    clanes factor[MOST_STEPS];
    lanes condition; /* of L + V, by the measure of Skeel (1979) */
} correction;

typedef struct {
    const kinstab_problem *p;
    const ks_plan *plan;
    const ks_moment_block *block;
    const wave_lanes *w;
    clanes per_step; /* T */
    correction *steps;
} equations;

KS_INLINE void add_step(correction *c, int to, int from, clanes factor) {
    c->to[c->count] = (unsigned char)to;
    c->from[c->count] = (unsigned char)from;
    c->factor[c->count++] = factor;
}

/* The symbol of factor * d/dx_d. */
KS_INLINE clanes derivative(const equations *e, double factor, int d) {
    return (clanes){all(0), factor * e->w->first[d]};
}

/* ks_implicit_weight in lanes. */
static clanes implicit_weight(const equations *e, double rate) {
    if (ks_evolves_fluxes(e->p))
        return c_inverse(c_add(c_real(rate / e->w->kn), e->per_step));
    if (!ks_is_viscous(e->p))
        return c_all(0);
    return c_real((e->p->delta_eff > 0 ? all(1 / e->p->delta_eff) : e->w->kn) / rate);
}

/* The diagonal of L over the capacity: T, the mean flow and Rusanov's flux. It also gives Rhie and
 * Chow's factor of the pressure. */
static clanes inertia(const equations *e, lanes *rhie_chow) {
    const ks_model *model = &e->plan->model;
    const wave_lanes *w = e->w;
    clanes sum = e->per_step;
    lanes viscosity = root(c_square(implicit_weight(e, 1))), per_step = c_size(e->per_step);
    *rhie_chow = all(0);
    for (int d = 0; d < e->plan->axes; d++) {
        double speed = fabs(model->flow[d]);
        lanes resistance = 2 * ((per_step * w->dx[d] + speed) * w->dx[d] + viscosity);
        sum.im += model->flow[d] * w->first[d];
        if (e->p->synthetic_flux == KINSTAB_RUSANOV)
            sum.re += (speed + model->sound) / 2 * w->roughness[d] / w->dx[d];
        if (e->p->synthetic_flux == KINSTAB_RHIE_CHOW)
            *rhie_chow += choose(resistance > 0, w->roughness[d] / resistance, all(0));
    }
    return sum;
}

/* Adds to a row `factor` times the integral of phi v_l Y, for a fast moment's phi. */
static void add_own_flux(const equations *e, int to, int moment, int l, clanes factor) {
    double flow = e->plan->model.flow[l];
    add_step(e->steps, to, e->block->flux_of[moment][l], factor);
    if (flow != 0)
        add_step(e->steps, to, e->block->test_of[moment], c_scale(all(flow), factor));
}

/* The fast part of a law's flux goes to its source. */
static void add_fast_flux(const equations *e, int source, const ks_link *link) {
    if (!ks_evolves_fluxes(e->p)) {
        add_step(e->steps, source, e->block->test_of[link->moment],
                 derivative(e, -link->factor, link->axis));
        return;
    }
    clanes weight = implicit_weight(e, e->plan->model.moments[link->moment].rate);
    for (int l = 0; l < e->plan->axes; l++)
        add_own_flux(e, source, link->moment, l,
                     c_scale(-link->factor * second_derivative(e->w, link->axis, l), weight));
}

/* A row of V, which also goes to the source. */
static void add_diffusion(const equations *e, int law, clanes *left) {
    const ks_model *model = &e->plan->model;
    ks_diffusion terms[KS_MOST_DIFFUSION];
    int count = ks_diffusion_of(model, e->p->stress, e->block->moment[law], terms);
    clanes weight = count ? implicit_weight(e, model->moments[terms->fast].rate) : c_all(0);
    for (int t = 0; t < e->block->slow; t++) {
        lanes sum = all(0);
        bool acts = false;
        for (const ks_diffusion *d = terms; d < terms + count; d++)
            if (d->moment == e->block->moment[t] && d->axis < e->plan->axes &&
                d->along < e->plan->axes) {
                sum += d->factor * second_derivative(e->w, d->axis, d->along);
                acts = true;
            }
        left[t] = c_add(left[t], c_scale(sum, weight));
        if (acts)
            add_step(e->steps, e->steps->first_source + law, t, c_scale(sum, weight));
    }
}

/* With consistency terms, the source is the kinetic equation's own residual, and gives D itself. */
static void add_residual(const equations *e, int law, const ks_moment *row) {
    int source = e->steps->first_source + law;
    lanes weight = -e->p->r / (ks_time_weight(e->p->synthetic_time) * e->w->kn);
    add_step(e->steps, source, e->block->transported + law,
             c_real(row->capacity * e->plan->model.nu * weight));
    if (row->exchange != 0) {
        add_step(e->steps, source, law, c_real(row->exchange * weight));
        add_step(e->steps, source, e->block->test_of[row->partner],
                 c_real(-row->exchange * weight));
    }
}

/* Fills a row of L + V, and adds the steps to its source. */
static void add_law(const equations *e, int law, clanes per_capacity, lanes rhie_chow,
                    clanes *left) {
    const ks_moment *moments = e->plan->model.moments, *row = &moments[e->block->moment[law]];
    const int *test_of = e->block->test_of;
    for (int t = 0; t < e->block->slow; t++)
        left[t] = c_real(row->in_pressure && moments[e->block->moment[t]].in_pressure ? rhie_chow
                                                                                      : all(0));
    left[law] = c_add(left[law], c_scale(all(row->capacity), per_capacity));
    if (row->exchange != 0) {
        left[law].re += row->exchange / e->w->kn;
        left[test_of[row->partner]].re -= row->exchange / e->w->kn;
    }
    for (const ks_link *link = row->links; link < row->links + row->link_count; link++) {
        if (link->axis >= e->plan->axes)
            continue;
        if (moments[link->moment].slow)
            left[test_of[link->moment]].im += link->factor * e->w->first[link->axis];
        else if (!ks_is_consistent(e->p))
            add_fast_flux(e, e->steps->first_source + law, link);
    }
    if (ks_is_consistent(e->p))
        add_residual(e, law, row);
    else if (ks_is_viscous(e->p))
        add_diffusion(e, law, left);
}

/* D of a fast moment is beta (F_hat - F*) - W * (its drive, taken of D). */
static void add_fast_correction(const equations *e, int test) {
    int moment = e->block->moment[test], results = e->steps->first_result;
    const ks_moment *row = &e->plan->model.moments[moment];
    clanes weight = implicit_weight(e, row->rate);
    for (const ks_link *link = row->links; link < row->links + row->link_count; link++)
        if (link->axis < e->plan->axes)
            add_step(e->steps, results + test, results + e->block->test_of[link->moment],
                     c_times(weight, derivative(e, -link->factor, link->axis)));
    if (!ks_evolves_fluxes(e->p))
        return;
    add_step(e->steps, results + test, test, c_real(-e->w->relax));
    for (int l = 0; l < e->plan->axes; l++)
        add_own_flux(e, results + test, moment, l,
                     c_times(c_scale(e->w->relax, weight), derivative(e, -1, l)));
}

/* Lists the steps: those to the sources, (L + V)^-1 on those, and then D of the fast moments. A
 * singular wave gets steps that are huge or NaN. CIS gets none. */
static void find_correction(const kinstab_problem *p, const ks_plan *plan,
                            const ks_moment_block *block, const wave_lanes *w, correction *c) {
    equations e = {
        p, plan, block, w, {1 / (ks_time_weight(p->synthetic_time) * w->dt), all(p->frequency)}, c};
    int n = ks_is_synthetic(p) ? block->slow : 0;
    ptrdiff_t width = 2 * (ptrdiff_t)n;
    clanes system[KS_MOST_SLOW * 2 * KS_MOST_SLOW];
    lanes rhie_chow, row_size[KS_MOST_SLOW] = {{0}};
    clanes per_capacity = inertia(&e, &rhie_chow);
    c->count = 0;
    c->first_source = block->tests;
    c->first_result = c->first_source + block->slow;
    c->rows = c->first_result + block->size;
    c->condition = all(0);
    for (int s = 0; s < n; s++) {
        add_law(&e, s, per_capacity, rhie_chow, system + width * s);
        for (int t = 0; t < n; t++) {
            row_size[s] += c_size(system[width * s + t]);
            system[width * s + n + t] = c_all(s == t);
        }
    }
    eliminate(n, width, system);
    for (int s = 0; s < n; s++) {
        const clanes *inverse = system + width * s + n;
        for (int t = 0; t < n; t++) {
            add_step(c, c->first_result + s, c->first_source + t, c_scale(w->relax, inverse[t]));
            c->condition += c_size(inverse[t]) * row_size[t];
        }
        if (!ks_is_consistent(p))
            add_step(c, c->first_result + s, s, c_real(-w->relax));
    }
    for (int test = block->slow; test < block->size && ks_is_viscous(p); test++)
        add_fast_correction(&e, test);
}

/* `rows` is [c->rows][width], and arrives with the tests. */
static void apply_correction(const correction *c, ptrdiff_t width, clanes *rows) {
    for (ptrdiff_t i = c->first_source * width; i < c->rows * width; i++)
        rows[i] = c_all(0);
    for (int i = 0; i < c->count; i++)
        add_multiple(width, c->factor[i], rows + c->from[i] * width, rows + c->to[i] * width);
}

/* The same steps on the moduli: the error of D, from that of a test and of a transported one. */
static lanes correction_error(const correction *c, const ks_moment_block *block, lanes of_test,
                              lanes of_transported) {
    lanes error[MOST_ROWS], sum = all(0);
    for (int i = 0; i < c->rows; i++)
        error[i] = i < block->transported ? of_test : i < block->tests ? of_transported : all(0);
    for (int i = 0; i < c->count; i++)
        error[c->to[i]] += c_size(c->factor[i]) * error[c->from[i]];
    for (int i = c->first_result; i < c->rows; i++)
        sum += error[i] * error[i];
    return root(sum);
}

#endif
