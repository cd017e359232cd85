#include "study/search/worst.h"

#include <stdlib.h>
#include <string.h>

#include "fourier/quadrature.h"

/* The search of one stress form. */
typedef struct {
    ks_case c;
    ks_rater *rater;
    ks_aim aim;
    ks_worst *worst;         /* so far, over all the stress forms */
    const ks_region *region; /* that is being searched */
    double goal;             /* the rate that a peak in it must reach to matter */
    double region_samples;
} form_search;

static bool is_settled(ks_aim aim, const ks_worst *worst) {
    return aim == KS_ANY_UNSTABLE && worst->bound >= 1;
}

/* A point that is surely unstable outranks one that is in doubt. Otherwise it must be ahead by the
 * fraction `lead`, so that round-off does not choose among equal peaks. */
static bool outranks(kinstab_status status, const kinstab_result *result, double lead,
                     const ks_worst *worst) {
    if (status == KINSTAB_OK && worst->status == KINSTAB_OK && worst->bound >= 0 &&
        result->stability != worst->result.stability)
        return result->stability == KINSTAB_UNSTABLE || worst->result.stability == KINSTAB_STABLE;
    return ks_bound_of(status, result) > worst->bound * (1 + lead);
}

/* Makes a point the worst if it is. It is first rated again with its error, unless the aim does not
 * need that: for a guess that has a rate, or for a stable point when only growth is sought. */
static void consider(const form_search *s, const kinstab_problem *at, double bound, double lead) {
    ks_worst *worst = s->worst;
    kinstab_status status = KINSTAB_OK;
    kinstab_result result = {.rate = bound,
                             .stability = bound < 1 ? KINSTAB_STABLE : KINSTAB_UNSTABLE};
    bool bound_serves =
        (s->aim == KS_A_GUESS && bound < INFINITY) || (s->aim == KS_ANY_UNSTABLE && bound < 1);
    if (!bound_serves && !ks_rate_by_determinants(s->rater, at, bound, &result))
        status = ks_full_rate(s->rater, at, &result);
    worst->stress_rate[at->stress] = fmax(worst->stress_rate[at->stress], result.rate);
    if (!outranks(status, &result, lead, worst))
        return;
    worst->at = *at;
    worst->status = status;
    worst->result = result;
    worst->bound = ks_bound_of(status, &result);
}

/* The branches are the moduli of the eigenvalues; an unknown one is NaN, and counts as zero. A
 * kernel gives only the largest. That is enough for the many regions of a mesh in several
 * directions, as a peak that hides between their samples still shows on the modes. Rates below half
 * the goal need no digits. */
static void branches_at(const double *x, const void *context, double branches[KS_BRANCHES]) {
    const form_search *s = context;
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

/* At a smooth peak, missing by 1e-4 of the samples' spacing loses under 1e-9 of the rate. */
static kinstab_status search_region(form_search *s) {
    bool seeks_growth = s->aim == KS_ANY_UNSTABLE;
    s->goal = seeks_growth ? 1 : fmax(0, s->worst->stress_rate[s->c.problem.stress]);
    ks_search_box box = {.f = branches_at,
                         .context = s,
                         .threads = (int)s->c.run.threads,
                         .resolution = 1e-4,
                         .refine_from = s->goal,
                         .refine_to = seeks_growth ? 1 : INFINITY};
    ks_peak peak;
    ks_region_box(&s->c, s->region, &box);
    s->region_samples += (double)ks_search_samples(&box);
    KS_TRY(ks_maximise(&box, &peak));
    kinstab_problem at = ks_region_point(&s->c, s->region, peak.x);
    if (peak.value >= s->goal * (1 - 1e-3) || s->worst->bound < 0)
        consider(s, &at, peak.value, 1e-13);
    return KINSTAB_OK;
}

/* The regions are searched at one mean flow. */
static kinstab_status search_regions(form_search *s, const double mach[3]) {
    ks_region *regions = malloc(KS_MOST_REGIONS * sizeof *regions);
    kinstab_status status = KINSTAB_OK;
    if (!regions)
        return KINSTAB_NO_MEMORY;
    memcpy(s->c.problem.mach, mach, sizeof s->c.problem.mach);
    ks_rater_prepare(s->rater, &s->c.problem);
    int count = ks_case_regions(&s->c, regions);
    for (int i = 0; i < count && status == KINSTAB_OK && !is_settled(s->aim, s->worst); i++) {
        s->region = &regions[i];
        status = search_region(s);
    }
    free(regions);
    if (status != KINSTAB_OK || !ks_has_ridges_on_line(&s->c) ||
        !(ks_has_kn_interval(&s->c) || ks_graded_directions(&s->c)))
        return status;
    /* Ridges are sharpest at the highest Kn and in the finest cells. */
    form_search sharpest = *s;
    sharpest.c.problem.kn = s->c.run.kn_max;
    memcpy(sharpest.c.run.dx_coarsest, s->c.problem.dx, sizeof s->c.problem.dx);
    return search_regions(&sharpest, mach);
}

/* Between ends, a uniform error is no wave of the run, and counts only if it grows. The ends of the
 * intervals are enough to tell. The sweep's share in it is greatest at the lowest Kn, and local
 * relaxation is weakest at the highest. A grid that does not move with the gas conserves worst at
 * an end of the mean flows. A sweep solver or pseudo-time damps least in the coarsest cells. */
static void consider_uniform(const form_search *s) {
    const ks_case *c = &s->c;
    kinstab_problem at = c->problem;
    kinstab_result result;
    at.theta = 0;
    memcpy(at.direction, (double[3]){1, 0, 0}, sizeof at.direction);
    for (int flow = 0; flow <= ks_has_mach_interval(c); flow++)
        for (int end = 0; end <= ks_has_kn_interval(c); end++)
            for (int coarse = 0; coarse <= (ks_graded_directions(c) > 0); coarse++) {
                at.kn = end ? c->run.kn_max : c->problem.kn;
                ks_case_set_cells(c, coarse ? c->run.dx_coarsest : c->problem.dx, &at);
                ks_case_mach(c, flow, at.mach);
                ks_rater_prepare(s->rater, &at);
                if (ks_point_bound(s->rater, &at, 1) >= 1 &&
                    ks_full_rate(s->rater, &at, &result) == KINSTAB_OK &&
                    result.stability == KINSTAB_UNSTABLE)
                    consider(s, &at, result.rate, 0);
            }
}

/* With inexact sweeps, regions in several directions cost too much, and only the nets and climbs of
 * modes.h go between the modes. */
static kinstab_status search_form(form_search *s) {
    const ks_case *c = &s->c;
    ks_worst *worst = s->worst;
    ks_worst_mode mode = {.coverage = KINSTAB_SEARCHED};
    bool has_regions = !c->run.periodic && s->aim != KS_A_GUESS &&
                       !(ks_is_inexact(&c->problem) && ks_case_directions(c) > 1);
    if (ks_has_ends(c) && !ks_is_steady(&c->problem))
        consider_uniform(s);
    if (!is_settled(s->aim, worst)) {
        KS_TRY(ks_search_modes(c, s->rater, s->aim, &mode));
        consider(s, &mode.at, mode.bound, 0);
    }
    if (has_regions && !is_settled(s->aim, worst))
        KS_TRY(search_regions(s, mode.at.mach));
    if (mode.coverage != KINSTAB_EVERY_MODE)
        mode.modes += s->region_samples;
    worst->coverage = mode.coverage < worst->coverage ? mode.coverage : worst->coverage;
    worst->modes = fmax(worst->modes, mode.modes);
    return KINSTAB_OK;
}

/* The determinants of inexact sweeps give a rate without its mode. Arnoldi's method gives both, but
 * where it ends unconverged and agrees within its error, the determinants' rate stays. */
static void name_moments(ks_rater *rater, ks_worst *worst) {
    kinstab_result full, *known = &worst->result;
    worst->status = ks_full_rate(rater, &worst->at, &full);
    bool is_unconverged = full.error > known->error && full.error > 1e-6 * full.rate;
    if (is_unconverged && fabs(full.rate - known->rate) <= full.error) {
        known->mode = full.mode;
        known->moments = full.moments;
    } else {
        *known = full;
    }
    worst->stress_rate[worst->at.stress] = known->rate;
    worst->bound = ks_bound_of(worst->status, known);
}

kinstab_status ks_find_worst(const ks_case *c, ks_aim aim, ks_worst *worst) {
    kinstab_stress form, last;
    ks_rater rater;
    *worst = (ks_worst){.at = c->problem,
                        .result = ks_no_result(),
                        .bound = -1,
                        .stress_rate = {NAN, NAN},
                        .coverage = KINSTAB_EVERY_MODE};
    ks_case_stresses(c, &form, &last);
    kinstab_status status = ks_rater_new(c, &rater);
    for (; form <= last && status == KINSTAB_OK && !is_settled(aim, worst); form++) {
        form_search s = {.c = *c, .rater = &rater, .aim = aim, .worst = worst};
        s.c.problem.stress = form;
        status = search_form(&s);
    }
    if (aim == KS_THE_WORST && worst->result.moments == KS_MOMENTS_UNKNOWN)
        name_moments(&rater, worst);
    worst->work = 1e-9 * (double)rater.spent;
    ks_rater_free(&rater);
    return status;
}
