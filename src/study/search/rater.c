#include "study/search/rater.h"

#include "fourier/quadrature.h"
#include "fourier/rate.h"

/* The work of one rate by the closed forms of fourier/fast/. */
static const double CLOSED_FORM_COST = 1000;

static int axes_of(const ks_case *c) {
    const double *extent = ks_case_directions(c) ? c->run.length : c->problem.direction;
    return extent[2] != 0 ? 3 : extent[1] != 0 ? 2 : 1;
}

/* The nodes of a grid that a sweep tells apart, or as many as exact integrals cost. */
static double distinct_nodes(const kinstab_problem *p, int axes) {
    const kinstab_velocity *grid = p->velocity;
    if (grid)
        return (double)(size_t[]){grid->plane_count, grid->line_count, grid->count}[axes - 1];
    if (ks_is_upwind(p->kinetic_stencil))
        return axes == 1 ? 2000 : 15000;
    return 500;
}

/* The costs are fitted to one core of a processor with AVX-512, to within a factor of about two. */
static ks_rater without_kernel(const ks_case *c) {
    const kinstab_problem *p = &c->problem;
    ks_rater r = {.axes = axes_of(c),
                  .set_up_cost = 30000 + (p->velocity ? 200 * (double)p->velocity->count : 0)};
    double nodes = distinct_nodes(p, r.axes), sweeps = p->sweeps;
    if (ks_is_inexact(p)) {
        r.rating_cost = sweeps * (2000 + (r.axes == 3 ? 30 : 60) * nodes);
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
    *rater = without_kernel(c);
    rater->has_kernel = p->engine != KINSTAB_QUADRATURE && ks_general_covers(p) &&
                        (!ks_closed_forms_cover(p) || ks_has_mach_interval(c));
    rater->is_cheap = rater->has_kernel && p->velocity && !ks_is_inexact(p);
    return rater->has_kernel ? ks_wave_kernel_new(p, rater->axes, &rater->kernel) : KINSTAB_OK;
}

/* Whole numbers add up alike in any order, so the count does not depend on the threads. */
static void spend(ks_rater *rater, double nanoseconds) {
    atomic_fetch_add_explicit(&rater->spent, (unsigned long long)nanoseconds, memory_order_relaxed);
}

/* Without the memory for a kernel, quadrature serves. */
void ks_rater_prepare(ks_rater *rater, const kinstab_problem *at) {
    const double *mach = rater->kernel.problem.mach;
    rater->kernel.problem.stress = at->stress;
    if (!rater->has_kernel ||
        (at->mach[0] == mach[0] && at->mach[1] == mach[1] && at->mach[2] == mach[2]))
        return;
    spend(rater, rater->set_up_cost);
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

/* Below the level, inexact sweeps give a rough rate, whose bound is the level to a few digits. That
 * must not leave stability in doubt. The level is raised a little, for the many modes that tie. */
double ks_bound_without_kernel(ks_rater *rater, const kinstab_problem *at, double level) {
    kinstab_problem p = *at;
    kinstab_result result;
    if (p.engine != KINSTAB_QUADRATURE)
        p.engine = KINSTAB_FAST;
    spend(rater, p.engine == KINSTAB_FAST && ks_closed_forms_cover(&p) ? CLOSED_FORM_COST
                                                                       : rater->quadrature_cost);
    if (ks_is_inexact(at) && level > 0) {
        double raised = level > 1 ? level * (1 + 2e-10) : fmin(level * (1 + 2e-10), 1 - 1e-9);
        double negligible = level > 1 ? 1.001 * raised : fmin(1.001 * raised, 1);
        kinstab_status status = ks_quadrature_rate_above(at, raised, &result);
        if (status == KINSTAB_OK && result.rate > raised)
            return ks_bound_of(status, &result);
        if (status == KINSTAB_OK && result.rate + result.error < negligible)
            return 0;
    }
    return ks_bound_of(ks_brief_rate(&p, &result), &result);
}

/* NaN unless the kernel settles the bound. The worst rate is promised to 1e-9, and only quadrature
 * may call a point in doubt. With inexact sweeps the kernel's estimate of its error is cautious,
 * and Arnoldi's method would have no smaller one. */
static double wave_bound(const ks_wave_rate *wave, double level) {
    bool is_inexact = wave->batches > 0;
    if (wave->rate + wave->error < level)
        return 0;
    bool is_precise = wave->error < (is_inexact ? 1e-7 : 2e-10) * fmax(1, wave->rate);
    bool is_clear_of_one = fabs(1 - wave->rate) > (is_inexact ? wave->own_error : 16 * wave->error);
    return is_precise && is_clear_of_one && isfinite(wave->rate) ? wave->rate : NAN;
}

/* The level is kept above 0, at which the grid kernel would also look for the eigenvector. */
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
    ks_rater_prepare(rater, at);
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
    return isnan(bound) ? ks_bound_without_kernel(rater, at, level) : bound;
}

/* Only for inexact sweeps does a kernel repay its set-up on one point. */
double ks_screen_point(const ks_case *c, const kinstab_problem *at, double level) {
    ks_case one = *c;
    ks_rater rater = {0};
    one.problem = ks_case_at(c, at);
    double bound = ks_is_inexact(&one.problem) && ks_rater_new(&one, &rater) == KINSTAB_OK
                       ? ks_point_bound(&rater, &one.problem, level)
                       : ks_bound_without_kernel(&rater, &one.problem, level);
    ks_rater_free(&rater);
    return fmax(level, bound);
}

double ks_point_work(const ks_case *c) {
    ks_rater r = without_kernel(c);
    if (ks_is_inexact(&c->problem))
        return 1e-9 * (r.set_up_cost / 2 + 12 * r.rating_cost);
    return 1e-9 * (ks_closed_forms_cover(&c->problem) ? CLOSED_FORM_COST : r.quadrature_cost);
}
