#include "study/search/rater.h"

#include "fourier/quadrature.h"
#include "fourier/rate.h"

static int last_axis(const ks_case *c) {
    const double *extent = ks_case_directions(c) ? c->run.length : c->problem.direction;
    return extent[2] != 0 ? 3 : extent[1] != 0 ? 2 : 1;
}

/* The nodes of a grid that a sweep tells apart, or as many as exact integrals are worth. */
static double distinct_nodes(const kinstab_problem *p, int axes) {
    const kinstab_velocity *grid = p->velocity;
    if (!grid)
        return !ks_is_upwind(p->kinetic_stencil) ? 500 : axes == 1 ? 2000 : 15000;
    return (double)(axes == 1 ? grid->plane_count : axes == 2 ? grid->line_count : grid->count);
}

/* Fitted to one core of a processor with AVX-512, to within a factor of about two. */
ks_rater ks_rater_costs(const ks_case *c) {
    const kinstab_problem *p = &c->problem;
    double nodes = distinct_nodes(p, last_axis(c)), sweeps = p->sweeps;
    ks_rater r = {.turning_cost = 30000 + (p->velocity ? 200 * (double)p->velocity->count : 0)};
    if (ks_is_inexact(p)) {
        r.rating_cost = sweeps * (2000 + (last_axis(c) == 3 ? 30 : 60) * nodes);
        r.screening_cost = 2 * r.rating_cost;
        r.quadrature_cost = (1 + sweeps) * (200000 + 30000 * nodes);
        return r;
    }
    bool is_tuned = ks_grid_covers(p) && !ks_has_mach_interval(c);
    double per_node = !p->velocity ? 4 : is_tuned ? 0.4 : 2;
    r.screening_cost = (is_tuned ? 100 : 400) + 30 * sweeps + per_node * nodes;
    r.rating_cost = 1000;
    r.quadrature_cost = 25000 + (p->velocity ? 20 : 4) * nodes;
    return r;
}

kinstab_status ks_rater_new(const ks_case *c, ks_rater *rater) {
    const kinstab_problem *p = &c->problem;
    *rater = ks_rater_costs(c);
    rater->axes = last_axis(c);
    rater->has_kernel = p->engine != KINSTAB_QUADRATURE && ks_general_covers(p) &&
                        (!ks_fast_covers(p) || ks_has_mach_interval(c));
    rater->is_cheap = rater->has_kernel && p->velocity && !ks_is_inexact(p);
    return rater->has_kernel ? ks_wave_kernel_new(p, rater->axes, &rater->kernel) : KINSTAB_OK;
}

/* Whole numbers add up alike in any order. */
static void spend(ks_rater *rater, double nanoseconds) {
    atomic_fetch_add_explicit(&rater->spent, (unsigned long long)nanoseconds, memory_order_relaxed);
}

/* Without the memory for a kernel, quadrature serves. */
void ks_rater_follow(ks_rater *rater, const kinstab_problem *at) {
    const double *mach = rater->kernel.problem.mach;
    rater->kernel.problem.stress = at->stress;
    if (!rater->has_kernel ||
        (at->mach[0] == mach[0] && at->mach[1] == mach[1] && at->mach[2] == mach[2]))
        return;
    spend(rater, rater->turning_cost);
    ks_wave_kernel_free(&rater->kernel);
    rater->has_kernel = ks_wave_kernel_new(at, rater->axes, &rater->kernel) == KINSTAB_OK;
}

void ks_rater_free(ks_rater *rater) {
    ks_wave_kernel_free(&rater->kernel);
}

kinstab_status ks_full_rate(ks_rater *rater, const kinstab_problem *at, kinstab_result *result) {
    spend(rater, rater->quadrature_cost);
    return ks_quadrature_rate(at, result);
}

double ks_bound_of(kinstab_status status, const kinstab_result *result) {
    if (status != KINSTAB_OK)
        return INFINITY;
    return result->rate + (result->stability == KINSTAB_STABLE ? 0 : result->error);
}

/* Below the floor, inexact sweeps give a rough rate, whose bound is the floor to a few digits. That
 * must not leave stability in doubt. The floor is raised a little, for the many modes that tie. */
double ks_plain_bound(ks_rater *rater, const kinstab_problem *at, double level) {
    kinstab_problem p = *at;
    kinstab_result result;
    double floor = level > 1 ? level * (1 + 2e-10) : fmin(level * (1 + 2e-10), 1 - 1e-9);
    bool is_closed = p.engine != KINSTAB_QUADRATURE && ks_fast_covers(&p);
    spend(rater, is_closed ? 1000 : rater->quadrature_cost);
    if (ks_is_inexact(at) && level > 0) {
        kinstab_status status = ks_quadrature_rate_above(at, floor, &result);
        if (status == KINSTAB_OK && result.rate > floor)
            return ks_bound_of(status, &result);
        if (status == KINSTAB_OK &&
            result.rate + result.error < fmin(1.001 * floor, level > 1 ? INFINITY : 1))
            return 0;
    }
    p.engine = p.engine == KINSTAB_QUADRATURE ? p.engine : KINSTAB_FAST;
    return ks_bound_of(ks_brief_rate(&p, &result), &result);
}

/* The worst rate is promised to 1e-9, and only quadrature may call a point in doubt. With inexact
 * sweeps the estimate is cautious, and Arnoldi's method would have no smaller one. */
static double wave_bound(const ks_wave_rate *wave, double level) {
    if (wave->rate + wave->error < level)
        return 0;
    double doubt = wave->batches ? wave->own_error : 16 * wave->error;
    bool settles = wave->error < (wave->batches ? 1e-7 : 2e-10) * fmax(1, wave->rate) &&
                   fabs(1 - wave->rate) > doubt && isfinite(wave->rate);
    return settles ? wave->rate : NAN;
}

/* At the level 0, the grid kernel would also look for the eigenvector. */
void ks_kernel_bounds(ks_rater *rater, double level, size_t count, ks_wave_rate *waves,
                      double *bounds) {
    double cost = 0;
    if (rater->has_kernel)
        ks_rate_waves(&rater->kernel, fmax(level, DBL_MIN), count, waves);
    for (size_t i = 0; i < count; i++) {
        bounds[i] = rater->has_kernel ? wave_bound(&waves[i], level) : NAN;
        cost += waves[i].batches
                    ? (waves[i].batches + 0.5) * rater->rating_cost
                    : rater->screening_cost + (waves[i].rate != 0) * rater->rating_cost;
    }
    /* One wave costs as much as a vector of them. */
    spend(rater, rater->has_kernel * cost * (rater->is_cheap && count == 1 ? KS_LANES : 1));
}

bool ks_rate_by_determinants(ks_rater *rater, const kinstab_problem *at, double bound,
                             kinstab_result *result) {
    ks_symbols along[3];
    ks_wave_rate wave = ks_wave_of(at, along);
    if (!ks_is_inexact(at) || !isfinite(bound))
        return false;
    ks_rater_follow(rater, at);
    ks_kernel_bounds(rater, 0.99 * bound, 1, &wave, &bound);
    *result = ks_no_result();
    result->eigenvalues[0] = result->rate = bound;
    result->error = wave.error;
    result->one_minus_rate = 1 - bound;
    result->stability = bound < 1 ? KINSTAB_STABLE : KINSTAB_UNSTABLE;
    result->moments = wave.is_in_h ? 0 : KS_MOMENTS_UNKNOWN;
    return bound > 0 && fabs(1 - bound) > 16 * wave.error;
}

double ks_point_bound(ks_rater *rater, const kinstab_problem *at, double level) {
    ks_symbols along[3];
    ks_wave_rate wave = ks_wave_of(at, along);
    double bound;
    ks_kernel_bounds(rater, level, 1, &wave, &bound);
    return isnan(bound) ? ks_plain_bound(rater, at, level) : bound;
}
