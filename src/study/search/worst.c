#include "study/search/worst.h"

#include <stdlib.h>
#include <string.h>

#include "fourier/quadrature.h"

#include "study/search/modes.h"

/* The search of one stress form. */
typedef struct {
    ks_case c;
    ks_rater *rater;
    ks_aim aim;
    const ks_region *region; /* that is being searched */
    double goal;             /* that a peak in it must reach to be climbed */
    double points;           /* sampled in regions */
    ks_worst *worst;
} search;

/* The branches are the eigenvalues' moduli; those that are unknown are NaN, and count as zero. The
 * grid kernel gives only the largest. That will do for the many regions of a mesh in several
 * directions, as a peak that hides between their samples still shows on the modes. Rates
 * below half the goal need no digits. */
static void bounds_at(const double *x, const void *context, double branches[KS_BRANCHES]) {
    const search *s = context;
    kinstab_problem p = ks_region_point(&s->c, s->region, x);
    kinstab_result result;
    if (ks_is_inexact(&p) || (s->rater->is_cheap && ks_case_directions(&s->c) > 1)) {
        branches[0] = fmax(s->goal / 2, ks_point_bound(s->rater, &p, s->goal / 2));
        return;
    }
    branches[0] = ks_bound_of(ks_full_rate(s->rater, &p, &result), &result);
    for (int i = 1; i < KS_BRANCHES; i++)
        branches[i] = fmax(0, cabs(result.eigenvalues[i]));
}

void ks_case_stresses(const ks_case *c, kinstab_stress *first, kinstab_stress *last) {
    const kinstab_problem *p = &c->problem;
    bool both = (p->equations || ks_facts(p) & KS_VISCOUS) && !c->run.trust_stress;
    *first = both ? KINSTAB_LAPLACIAN : p->stress;
    *last = both ? KINSTAB_FULL : p->stress;
}

/* A point that is surely unstable outranks one that is in doubt. A finding must be ahead by more
 * than the search's own accuracy, so that round-off does not choose among equal peaks. */
static bool outranks(kinstab_status status, const kinstab_result *result, double lead,
                     const ks_worst *worst) {
    if (status == KINSTAB_OK && worst->status == KINSTAB_OK && worst->bound >= 0 &&
        result->stability != worst->result.stability)
        return result->stability == KINSTAB_UNSTABLE || worst->result.stability == KINSTAB_STABLE;
    return ks_bound_of(status, result) > worst->bound * (1 + lead);
}

/* A finding with that bound is rated again with its error, unless it is a guess, or only
 * shows that nothing grows. */
static void consider(const search *s, const kinstab_problem *at, double bound, double lead) {
    ks_worst *worst = s->worst;
    kinstab_result result = {.rate = bound,
                             .stability = bound < 1 ? KINSTAB_STABLE : KINSTAB_UNSTABLE};
    bool confirms = s->aim == KS_THE_WORST || !(bound < (s->aim == KS_A_GUESS ? INFINITY : 1));
    kinstab_status status = confirms && !ks_rate_by_determinants(s->rater, at, bound, &result)
                                ? ks_full_rate(s->rater, at, &result)
                                : KINSTAB_OK;
    worst->stress_rate[at->stress] = fmax(worst->stress_rate[at->stress], result.rate);
    if (!outranks(status, &result, lead, worst))
        return;
    worst->at = *at;
    worst->status = status;
    worst->result = result;
    worst->bound = ks_bound_of(status, &result);
}

static bool is_settled(const search *s) {
    return s->aim == KS_ANY_UNSTABLE && s->worst->bound >= 1;
}

/* At a smooth peak, missing by 1e-4 of the samples' spacing loses under 1e-9 of the rate. */
static kinstab_status search_region(search *s) {
    bool deciding = s->aim == KS_ANY_UNSTABLE;
    s->goal = deciding ? 1 : fmax(0, s->worst->stress_rate[s->c.problem.stress]);
    ks_search_box box = {.f = bounds_at,
                         .context = s,
                         .threads = (int)s->c.run.threads,
                         .resolution = 1e-4,
                         .refine_from = s->goal,
                         .refine_to = deciding ? 1 : INFINITY};
    ks_peak peak;
    ks_region_box(&s->c, s->region, &box);
    s->points += (double)ks_search_samples(&box);
    KS_TRY(ks_maximise(&box, &peak));
    kinstab_problem at = ks_region_point(&s->c, s->region, peak.x);
    if (peak.value >= s->goal * (1 - 1e-3) || s->worst->bound < 0)
        consider(s, &at, peak.value, 1e-13);
    return KINSTAB_OK;
}

static kinstab_status search_regions(search *whole, const double mach[3]) {
    search at_flow = *whole, *s = &at_flow;
    memcpy(s->c.problem.mach, mach, sizeof s->c.problem.mach);
    ks_region *regions = malloc(KS_MOST_REGIONS * sizeof *regions);
    kinstab_status status = regions ? KINSTAB_OK : KINSTAB_NO_MEMORY;
    int count = regions ? ks_case_regions(&s->c, regions) : 0;
    ks_rater_follow(s->rater, &s->c.problem);
    for (int i = 0; i < count && status == KINSTAB_OK && !is_settled(s); i++) {
        s->region = &regions[i];
        status = search_region(s);
    }
    free(regions);
    whole->points = s->points;
    return status;
}

/* Between ends, a uniform error is no wave of the run, and counts only if it grows. The sweep's
 * share in it is greatest at the lowest Kn, and local relaxation is weakest at the highest. A grid
 * that stays put conserves worst at an end of the mean flows. */
static void consider_uniform(const search *s) {
    const ks_case *c = &s->c;
    kinstab_problem at = c->problem;
    kinstab_result result;
    at.theta = 0;
    memcpy(at.direction, (double[3]){1, 0, 0}, sizeof at.direction);
    for (int flow = 0; flow <= ks_has_mach_interval(c); flow++)
        for (int end = 0; end <= (c->run.kn_max > c->problem.kn); end++) {
            at.kn = end ? c->run.kn_max : c->problem.kn;
            ks_case_mach(c, flow, at.mach);
            ks_rater_follow(s->rater, &at);
            if (ks_point_bound(s->rater, &at, 1) >= 1 &&
                ks_full_rate(s->rater, &at, &result) == KINSTAB_OK &&
                result.stability == KINSTAB_UNSTABLE)
                consider(s, &at, result.rate, 0);
        }
}

/* Inexact sweeps cost too much for regions in several directions, and the climb between modes must
 * do. Regions have one mean flow, which in an interval is that of the worst mode. `done` and `span`
 * place this stress form in the progress of the whole. */
static kinstab_status search_form(search *s, double done, double span) {
    const ks_case *c = &s->c;
    ks_worst *worst = s->worst;
    ks_worst_mode mode = {.coverage = KINSTAB_SEARCHED};
    bool has_regions = !c->run.periodic && s->aim != KS_A_GUESS &&
                       !(ks_is_inexact(&c->problem) && ks_case_directions(c) > 1);
    s->points = 0;
    if (!c->run.periodic && ks_case_directions(c) && !ks_is_steady(&c->problem))
        consider_uniform(s);
    if (!is_settled(s)) {
        KS_TRY(ks_search_modes(c, s->rater, s->aim, done, span, &mode));
        consider(s, &mode.at, mode.bound, 0);
    }
    if (has_regions && !is_settled(s))
        KS_TRY(search_regions(s, mode.at.mach));
    worst->coverage = mode.coverage < worst->coverage ? mode.coverage : worst->coverage;
    worst->modes =
        fmax(worst->modes, mode.modes + (mode.coverage == KINSTAB_EVERY_MODE ? 0 : s->points));
    return KINSTAB_OK;
}

/* Arnoldi's method names the worst mode's moments, and confirms its rate unless it ends
 * unconverged.
 */
static void name_moments(ks_rater *rater, ks_worst *worst) {
    kinstab_result full, *known = &worst->result;
    worst->status = ks_full_rate(rater, &worst->at, &full);
    if (full.error > known->error && fabs(full.rate - known->rate) <= full.error &&
        full.error > 1e-6 * full.rate) {
        known->mode = full.mode;
        known->moments = full.moments;
    } else {
        *known = full;
    }
    worst->stress_rate[worst->at.stress] = known->rate;
    worst->bound = ks_bound_of(worst->status, known);
}

static kinstab_status find(const ks_case *c, ks_aim aim, ks_worst *worst) {
    kinstab_stress first, last;
    ks_rater rater;
    search s = {.c = *c, .rater = &rater, .aim = aim, .worst = worst};
    *worst = (ks_worst){.at = c->problem,
                        .result = ks_no_result(),
                        .bound = -1,
                        .stress_rate = {NAN, NAN},
                        .coverage = KINSTAB_EVERY_MODE};
    ks_case_stresses(c, &first, &last);
    double span = first == last ? 1 : 0.5;
    kinstab_status status = ks_rater_new(c, &rater);
    for (kinstab_stress form = first; form <= last && status == KINSTAB_OK && !is_settled(&s);
         form++) {
        s.c.problem.stress = form;
        status = search_form(&s, form == first ? 0 : span, span);
    }
    if (aim == KS_THE_WORST && worst->result.moments == KS_MOMENTS_UNKNOWN)
        name_moments(&rater, worst);
    worst->work = 1e-9 * (double)rater.spent;
    ks_rater_free(&rater);
    return status;
}

kinstab_status ks_find_worst(const ks_case *c, ks_worst *worst) {
    return find(c, KS_THE_WORST, worst);
}

kinstab_status ks_find_worst_quickly(const ks_case *c, ks_worst *worst) {
    return find(c, KS_A_GUESS, worst);
}

kinstab_status ks_find_unstable(const ks_case *c, ks_worst *found) {
    return find(c, KS_ANY_UNSTABLE, found);
}

kinstab_problem ks_case_at(const ks_case *c, const kinstab_problem *at) {
    kinstab_problem p = c->problem;
    p.kn = at->kn;
    p.stress = at->stress;
    p.theta = at->theta;
    memcpy(p.direction, at->direction, sizeof p.direction);
    memcpy(p.dx, at->dx, sizeof p.dx);
    memcpy(p.mach, at->mach, sizeof p.mach);
    return p;
}

/* Only for inexact sweeps does a kernel repay its set-up on one point. */
double ks_screen_point(const ks_case *c, const kinstab_problem *at, double floor) {
    kinstab_problem p = ks_case_at(c, at);
    ks_case one = *c;
    ks_rater rater = {0};
    one.problem = p;
    bool by_kernel = ks_is_inexact(&p) && ks_rater_new(&one, &rater) == KINSTAB_OK;
    double bound = (by_kernel ? ks_point_bound : ks_plain_bound)(&rater, &p, floor);
    ks_rater_free(&rater);
    return fmax(floor, bound);
}

double ks_point_work(const ks_case *c) {
    ks_rater costs = ks_rater_costs(c);
    return 1e-9 * (ks_is_inexact(&c->problem)    ? costs.turning_cost / 2 + 12 * costs.rating_cost
                   : ks_fast_covers(&c->problem) ? 1000
                                                 : costs.quadrature_cost);
}
