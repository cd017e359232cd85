/* The kernel for BGK and Shakhov on a mirrored velocity grid, with any stencils and a wave in each
 * lane. docs/kernels.md, "The grid kernel". */
#include "fourier/fast/engine.h"
#include "fourier/fast/grid/real_matrix.h"
#include "fourier/fast/grid/synthetic.h"
#include "fourier/fast/squaring.h"

/* Fills the sums and C, and returns the error of a sum. The degree is a constant in each call, so
 * that the loops unroll. */
static lanes sweep(const kinstab_problem *p, const ks_folded_grid *grid, const wave_lanes *w,
                   grid_sums *sums, matrix *c) {
    transport t = transport_of(p, w);
    sums->shakhov = ks_shakhov_factor(p->pr);
    if (p->scheme == KINSTAB_GSIS1)
        fill_sums(7, grid, &t, sums);
    else
        fill_sums(6, grid, &t, sums);
    sweep_matrix(sums, c->at);
    return grid_sum_error(&t, sums->plain[0]);
}

static void left_side(const kinstab_problem *p, const wave_lanes *w, equations *e) {
    lanes per_step = 1 / (ks_time_weight(p->synthetic_time) * w->dt);
    if (p->scheme == KINSTAB_GSIS1) {
        e->viscosity = 1 / (1 / w->kn + per_step);
        e->conductivity = 1 / (p->pr / w->kn + per_step);
    } else {
        lanes effective_kn = p->delta_eff > 0 ? all(1 / p->delta_eff) : w->kn;
        e->viscosity = p->scheme == KINSTAB_HOLO ? all(0) : effective_kn;
        e->conductivity = e->viscosity / p->pr;
    }
    e->dilatation = p->stress == KINSTAB_FULL ? 1.0 / 3 : 0;
    e->inertia = per_step;
    e->rhie_chow = all(0);
    for (int d = 0; d < 3; d++) {
        e->k[d] = w->first[d];
        e->second[d] = w->second[d];
        if (p->synthetic_flux == KINSTAB_RUSANOV)
            e->inertia += sqrt(5.0 / 6) / 2 * w->roughness[d] / w->dx[d];
        if (p->synthetic_flux == KINSTAB_RHIE_CHOW)
            e->rhie_chow += w->roughness[d] / (2 * (per_step * w->dx[d] * w->dx[d] + e->viscosity));
    }
}

/* L^-1 R, less C where there are consistency terms. Returns its error. */
static lanes synthesise(const kinstab_problem *p, const ks_folded_grid *grid, const wave_lanes *w,
                        const grid_sums *sums, matrix *c, lanes error, matrix *restrict g) {
    equations e;
    left_side(p, w, &e);
    if (p->scheme == KINSTAB_GSIS1)
        gsis1_sources(w, sums, c->at, &e);
    else if (ks_is_consistent(p))
        consistent_sources(grid, c->at, p->r / (ks_time_weight(p->synthetic_time) * w->kn),
                           8 * KS_EPS / error, &e);
    else
        gsis2_sources(sums, c->at, &e);
    factors f = factor(&e);
    for (int j = 0; j < KS_MOMENTS; j++)
        solve_column(&e, &f, c->at, j, g->at);
    return error * magnification(&e, &f);
}

static void relax(const kinstab_problem *p, lanes beta, const matrix *c, matrix *g) {
    lanes kinetic = ks_is_consistent(p) ? all(1) : 1 - beta;
    for (int i = 0; i < KS_MOMENTS; i++)
        for (int j = 0; j < KS_MOMENTS; j++)
            g->at[i][j] = beta * g->at[i][j] + kinetic * c->at[i][j];
}

/* Clears the rows and columns of the moments that the problem's flow does not carry. */
static void keep_flow(const kinstab_problem *p, matrix *g) {
    for (int i = 0; i < KS_MOMENTS; i++)
        for (int j = 0; j < KS_MOMENTS && !ks_carries(p, i); j++)
            g->at[i][j] = g->at[j][i] = all(0);
}

/* G of equation (1). Returns an estimate of the norm of its error. */
static lanes amplify(const kinstab_problem *p, const ks_folded_grid *grid, const wave_lanes *w,
                     matrix *g) {
    grid_sums sums;
    matrix c;
    lanes sweep_error = sweep(p, grid, w, &sums, &c), error = sweep_error;
    if (p->scheme == KINSTAB_CIS) {
        *g = c;
    } else {
        error += w->relax * synthesise(p, grid, w, &sums, &c, sweep_error, g);
        if (p->relax != 1 || p->relax_knudsen > 0 || ks_is_consistent(p))
            relax(p, w->relax, &c, g);
    }
    for (int i = 1; i < p->sweeps; i++) {
        matrix before = *g;
        error += sweep_error * root(rescale(g, all(1), g));
        multiply(&before, &c, g);
    }
    if (ks_flow_of(p).flat)
        keep_flow(p, g);
    return error;
}

/* ---- The kind of the slowest mode ---- */

static void apply(const matrix *a, const lanes x[KS_MOMENTS], lanes y[KS_MOMENTS]) {
    for (int i = 0; i < KS_MOMENTS; i++) {
        y[i] = all(0);
        for (int j = 0; j < KS_MOMENTS; j++)
            y[i] += a->at[i][j] * x[j];
    }
}

static lanes inner(const lanes x[KS_MOMENTS], const lanes y[KS_MOMENTS]) {
    return x[KS_RHO] * y[KS_RHO] + x[KS_TAU] * y[KS_TAU] + dot(x + KS_U, y + KS_U) +
           dot(x + KS_Q, y + KS_Q);
}

/* The same for the longitudinal parts. */
static lanes inner_along(const lanes theta[3], const lanes x[KS_MOMENTS],
                         const lanes y[KS_MOMENTS]) {
    return x[KS_RHO] * y[KS_RHO] + x[KS_TAU] * y[KS_TAU] +
           (dot(theta, x + KS_U) * dot(theta, y + KS_U) +
            dot(theta, x + KS_Q) * dot(theta, y + KS_Q)) /
               dot(theta, theta);
}

/* A high power of g takes almost any vector to an x in the span of the slowest eigenvector and its
 * conjugate. With y = g x, that eigenvector is y - conj(lambda) x, or x itself if that vanishes. */
static lanes longitudinal_share(const matrix *g, const matrix *power, lanes radius,
                                const lanes theta[3]) {
    lanes start[KS_MOMENTS], x[KS_MOMENTS], y[KS_MOMENTS], z[KS_MOMENTS], square = radius * radius;
    for (int i = 0; i < KS_MOMENTS; i++)
        start[i] = all(sqrt(i + 0.5));
    apply(power, start, x);
    apply(g, x, y);
    apply(g, y, z);
    lanes twice_real_lambda = (inner(z, y) + square * inner(x, y)) / inner(y, y);
    lanes whole = inner(y, y) - twice_real_lambda * inner(x, y) + square * inner(x, x);
    lanes share = (inner_along(theta, y, y) - twice_real_lambda * inner_along(theta, x, y) +
                   square * inner_along(theta, x, x)) /
                  whole;
    lanes of_x = inner_along(theta, x, x) / inner(x, x), rounding = 1e-9 * inner(y, y);
    return choose(whole > rounding, share, of_x);
}

void KS_BUILT(grid)(const kinstab_problem *p, const ks_folded_grid *grid, double level,
                    size_t count, ks_wave_rate *waves) {
    for (size_t done = 0; done < count; done += WIDTH) {
        wave_lanes w;
        matrix g, power;
        gather(p, waves + done, count - done, &w);
        lanes error = amplify(p, grid, &w, &g), rate = all(0), share = all(0);
        if (level > 0 && is_below(&g, error, level))
            error = all(0);
        else
            rate = radius_by_squares(&g, &error, &power);
        if (!(level > 0))
            share = longitudinal_share(&g, &power, rate, w.theta);
        for (size_t i = 0; i < WIDTH && done + i < count; i++) {
            waves[done + i].rate = rate[i];
            waves[done + i].error = error[i];
            waves[done + i].longitudinal = share[i];
        }
    }
}
