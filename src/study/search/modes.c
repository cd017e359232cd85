#include "study/search/modes.h"

#include "kinetic/gas.h"
#include "study/search/climb.h"
#include "study/search/net.h"

/* Up to this many samples, each mode is visited, whatever it costs. Exact integrals are smooth and
 * slow, and have the two lower limits. Between ends, the regions hold their modes too, so those are
 * visited only if that costs no more. All three count as ks_lattice_samples does. */
static const double EVERY_MODE = 0x1p22, FEW_PERIODIC_MODES = 0x1p13, FEW_MODES = 1100;

/* The work, in the rater's nanoseconds, beyond which the scans of one stress form take fewer
 * samples of what is smooth; and how many times as much may go to a verdict that is still open. */
static const double USUAL_WORK = 3e8, OPEN_VERDICT_FACTOR = 8;

/* Six samples a decade, and three with exact integrals or for a guess. */
static const ks_net_steps FINE = {1, 0.4}, SMOOTH = {1, 0.8}, ROUGH = {8, 0.8};

enum { MOST_EVEN_FLOWS = 2000, MOST_STANDING_FLOWS = 64 };

/* There is one scan of the modes for each "condition": a Knudsen number with a mean flow. Flows are
 * shares of the run's interval, as in ks_case_mach. */
typedef struct {
    const ks_case *c;
    ks_rater *rater;
    ks_wave_lattice lattice;
    ks_aim aim;
    size_t kn_count, even_flows, standing_flows;
    double kn_step, flow_step;
    double standing[MOST_STANDING_FLOWS]; /* flows at which something stands still on the mesh */
    bool every_mode;                      /* is visited in each scan; else a net is */
    bool unresolved;                      /* some net was too loose for the narrow peaks */
    ks_worst_so_far so_far;
} mode_search;

/* ---- The plan ---- */

static size_t conditions(const mode_search *s) {
    return s->kn_count * (s->even_flows + s->standing_flows);
}

static double most_in_guess(const mode_search *s) {
    return s->rater->is_cheap ? 1000 : 40;
}

/* Whether the scans leave no mode, cell, Knudsen number or mean flow of the run unvisited. */
static bool is_complete(const mode_search *s) {
    return s->every_mode && conditions(s) == 1;
}

static bool can_visit_every_mode(const mode_search *s) {
    const kinstab_problem *p = &s->c->problem;
    double scans = (double)conditions(s), modes = ks_lattice_samples(&s->lattice) * scans;
    double work = ks_signed_samples(&s->lattice) * scans * s->rater->screening_cost;
    if (ks_graded_directions(s->c) || modes > EVERY_MODE)
        return false;
    if (s->aim == KS_A_GUESS)
        return modes <= most_in_guess(s);
    if (!p->velocity && !s->c->run.periodic)
        return modes <= FEW_MODES;
    bool is_slow = !p->velocity && !p->equations && !ks_closed_forms_cover(p);
    return work <= USUAL_WORK || (scans == 1 && (!is_slow || modes <= FEW_PERIODIC_MODES));
}

/* Adds the flow at which the Mach number along an axis has this value, if the run has it. */
static void add_standing_flow(mode_search *s, int d, double mach) {
    double from = s->c->problem.mach[d], share = (mach - from) / (s->c->run.mach_max[d] - from);
    for (size_t i = 0; i < s->standing_flows; i++)
        if (s->standing[i] == share)
            return;
    if (share > 0 && share < 1 && s->standing_flows < MOST_STANDING_FLOWS)
        s->standing[s->standing_flows++] = share;
}

/* The samples to a unit of Mach number that take every wave through its narrow peaks. A ridge is
 * 1 / (Kn theta) wide, and a resonance Kn theta / 2. */
static double flows_for_narrow_peaks(const ks_wave_lattice *l) {
    double least_theta = INFINITY, most_theta = 0;
    for (const ks_mode_axis *modes = l->along; modes < l->along + 3; modes++)
        if (modes->last > 0) {
            least_theta = fmin(least_theta, modes->first + modes->unit);
            most_theta = hypot(most_theta, modes->last);
        }
    return 2 * fmax(l->c->run.kn_max * most_theta, 2 / (l->c->problem.kn * least_theta));
}

/* There are at least eight samples to a unit of Mach number. A mesh of few modes gets as many more
 * as its narrow peaks need. On one of many modes, which cannot afford that, some mode is on each
 * such peak at any flow. Peaks that all waves share lie where something stands still on the mesh:
 * the gas, its sound, or the nodes of a grid that moves with it. */
static void sample_flows(mode_search *s) {
    const ks_case *c = s->c;
    const kinstab_velocity *grid = c->problem.velocity;
    const double *from = c->problem.mach;
    bool is_guess = s->aim == KS_A_GUESS;
    double to[3], sound = ks_sound_speed(&c->problem);
    ks_case_mach(c, 1, to);
    double span = ks_length((double[]){to[0] - from[0], to[1] - from[1], to[2] - from[2]});
    s->even_flows = 1;
    if (span == 0)
        return;
    double steps = is_guess ? 2 * span : 8 * span;
    if (!is_guess && ks_has_narrow_peaks(c)) {
        double samples = (double)s->kn_count * ks_signed_samples(&s->lattice);
        double affordable =
            USUAL_WORK / (s->rater->set_up_cost + samples * s->rater->screening_cost);
        steps = fmax(steps, fmin(affordable / 2, span * flows_for_narrow_peaks(&s->lattice)));
    }
    steps = fmin(MOST_EVEN_FLOWS, ceil(steps));
    s->flow_step = 1 / steps;
    s->even_flows += (size_t)steps;
    for (int d = 0; d < 3; d++) {
        for (int mach = -1; mach <= 1; mach++)
            add_standing_flow(s, d, mach);
        for (size_t i = 0; grid && grid->moves_with_gas && !is_guess && i < grid->count; i++)
            add_standing_flow(s, d, -grid->nodes[i].v[d] / sound);
    }
}

static void sample_kn(mode_search *s, double per_decade) {
    double span = log(s->c->run.kn_max / s->c->problem.kn);
    s->kn_count = span > 0 ? 3 + (size_t)(per_decade * span / log(10)) : 1;
    s->kn_step = span / fmax(1, (double)s->kn_count - 1);
}

/* For one wave, y0 changes no faster than log Kn does. So the rate is smooth in Kn, which gets six
 * samples a decade or, where each takes a net without a cheap kernel, two. */
static void plan(mode_search *s) {
    const ks_case *c = s->c;
    sample_kn(s, s->aim == KS_A_GUESS ? 1.5 : 6);
    sample_flows(s);
    if (s->aim != KS_A_GUESS && !s->rater->is_cheap && !can_visit_every_mode(s))
        sample_kn(s, 2);
    s->every_mode = can_visit_every_mode(s);
    /* After a complete scan, lesser modes matter only if a ridge between them may top the worst. */
    bool climbs_ridges = !c->run.periodic && ks_has_narrow_peaks(c) && s->rater->is_cheap;
    s->so_far.margin = is_complete(s) && !climbs_ridges ? 1 : KS_CLIMB_MARGIN;
    s->so_far.enough = s->aim == KS_ANY_UNSTABLE ? 1 : INFINITY;
    /* A frequency can raise a peak past 1 from samples that are far below it. */
    if (s->aim == KS_ANY_UNSTABLE && (c->problem.frequency == 0 || c->run.periodic))
        s->so_far.least = c->run.periodic ? 1 : KS_CLIMB_MARGIN;
}

/* Whether the regions of region.h leave nothing for a net to find. */
static bool regions_suffice(const ks_case *c) {
    if (ks_has_narrow_peaks(c) || ks_has_mach_interval(c))
        return false;
    return !ks_case_directions(c) ||
           (!c->problem.velocity && !c->run.periodic && ks_graded_directions(c) < 2);
}

/* ---- Scans and climbs ---- */

/* The i-th of evenly spaced shares from 0 to 1. They are taken from the two ends inward, as the
 * worst is mostly at one of those. */
static double share_from_the_ends(size_t i, size_t count) {
    return (double)(i % 2 ? i / 2 : count - 1 - i / 2) / fmax(1, (double)count - 1);
}

static ks_run_point condition_at(const mode_search *s, size_t i) {
    double kn_share = share_from_the_ends(i % s->kn_count, s->kn_count);
    size_t flow = i / s->kn_count;
    return (ks_run_point){.kn = ks_log_between(s->c->problem.kn, s->c->run.kn_max, kn_share),
                          .kn_step = s->kn_step,
                          .flow = flow < s->even_flows ? share_from_the_ends(flow, s->even_flows)
                                                       : s->standing[flow - s->even_flows],
                          .flow_step = s->flow_step};
}

/* The most samples in a net take some seconds. Nets shrink quickly as Kn falls, so only the highest
 * few Knudsen numbers share that limit. */
static kinstab_status scan_net(mode_search *s, const ks_run_point *condition, bool is_guess) {
    ks_wave_lattice net = s->lattice;
    double scans = (double)conditions(s), wanted = USUAL_WORK / (scans * s->rater->screening_cost);
    bool grows = ks_highest_bound(&s->so_far) > 1;
    ks_net_steps steps = s->c->problem.velocity ? FINE : SMOOTH;
    ks_net_budget budget = {.wanted = wanted,
                            .bearable = grows ? wanted : wanted * OPEN_VERDICT_FACTOR,
                            .most = (s->rater->is_cheap ? 0x1p25 : 0x1p19) / fmin(4, scans)};
    if (is_guess) {
        steps = ROUGH;
        budget.most = most_in_guess(s);
    }
    kinstab_status status = ks_lay_net(&net, condition->kn, budget, &steps);
    if (status == KINSTAB_OK)
        status = ks_scan(s->rater, &net, condition, &s->so_far);
    s->unresolved |= !is_guess && steps.narrow != 1;
    ks_net_free(&net);
    return status;
}

static kinstab_status scan_at(mode_search *s, ks_run_point condition) {
    if (ks_highest_bound(&s->so_far) >= s->so_far.enough)
        return KINSTAB_OK;
    return s->every_mode ? ks_scan(s->rater, &s->lattice, &condition, &s->so_far)
                         : scan_net(s, &condition, s->aim == KS_A_GUESS);
}

/* A long scan begins with a guess, since the higher the worst so far, the more can be passed over.
 * Each stress form has an equal part in the progress of the whole search. */
static kinstab_status scan_all(mode_search *s) {
    size_t count = conditions(s);
    bool is_long = s->aim == KS_THE_WORST && ks_lattice_samples(&s->lattice) > 8 * most_in_guess(s);
    kinstab_stress first, last;
    ks_case_stresses(s->c, &first, &last);
    for (size_t i = 0; is_long && i < count && i < 2; i++) {
        ks_run_point condition = condition_at(s, i);
        KS_TRY(scan_net(s, &condition, true));
    }
    s->so_far.progress_span = 1.0 / (double)((last - first + 1) * count);
    for (size_t i = 0; i < count; i++) {
        size_t done = (s->c->problem.stress - first) * count + i;
        s->so_far.progress_from = (double)done * s->so_far.progress_span;
        KS_TRY(scan_at(s, condition_at(s, i)));
    }
    s->so_far.progress_span = 0;
    return KINSTAB_OK;
}

static kinstab_status climb_from_highest(mode_search *s) {
    const ks_case *c = s->c;
    bool is_guess = s->aim == KS_A_GUESS;
    bool has_exact_integrals = !c->problem.velocity && !c->problem.equations;
    ks_climbs climbs = {
        .count = s->so_far.margin == 1 || is_guess ? 1 : KS_KEPT_POINTS,
        .among_modes = !is_complete(s) && (!ks_has_ends(c) || ks_has_narrow_peaks(c)),
        .along_crests = !is_guess && !s->every_mode && c->run.periodic && has_exact_integrals &&
                        ks_lattice_samples(&s->lattice) <= EVERY_MODE};
    return ks_climb_from_highest(s->rater, &s->lattice, climbs, &s->so_far);
}

/* Where the worst lies between the samples of Kn or of the flow, another mode may lead there. So
 * one more scan is made at that place, which keeps only what tops the worst. */
static kinstab_status scan_at_worst(mode_search *s) {
    ks_run_point worst = s->so_far.points[0];
    if (s->so_far.count == 0 || s->aim == KS_A_GUESS)
        return KINSTAB_OK;
    for (size_t i = 0; i < conditions(s); i++)
        if (condition_at(s, i).kn == worst.kn && condition_at(s, i).flow == worst.flow)
            return KINSTAB_OK;
    s->so_far.margin = 1;
    KS_TRY(scan_at(s, worst));
    return ks_highest_bound(&s->so_far) > worst.bound ? climb_from_highest(s) : KINSTAB_OK;
}

/* ---- Narrow peaks between the modes ---- */

/* A frequency or a mean flow adds narrow peaks off the lines that region.h follows, and a lagged
 * loss makes ridges many times as high as the modes beside them. */
static bool peaks_may_hide(const mode_search *s) {
    const kinstab_problem *p = &s->c->problem;
    bool moves = !ks_is_at_rest(p) || ks_has_mach_interval(s->c);
    return ks_has_ends(s->c) && ks_has_narrow_peaks(s->c) &&
           (p->frequency != 0 || moves || p->lagged_loss > 0);
}

static bool parts_modes(const ks_wave_lattice *net) {
    for (const ks_mode_axis *modes = net->along; modes < net->along + 3; modes++)
        for (size_t i = 0; modes->samples && i < modes->count; i++)
            if (modes->samples[i].mode != floor(modes->samples[i].mode))
                return true;
    return false;
}

/* A net that needs no samples between the modes has nothing new to show. One that had to be
 * loosened leaves the coverage as it is, since that speaks of the modes. */
static kinstab_status scan_between_modes(mode_search *s, ks_run_point condition,
                                         ks_worst_so_far *between) {
    ks_wave_lattice net = s->lattice;
    ks_net_steps steps = SMOOTH;
    double wanted = USUAL_WORK / ((double)conditions(s) * s->rater->screening_cost);
    double signs = ks_signed_samples(&net) / ks_lattice_samples(&net);
    ks_net_budget budget = {wanted, wanted, fmax(64, OPEN_VERDICT_FACTOR * wanted / signs)};
    net.between_modes = true;
    kinstab_status status = ks_lay_net(&net, condition.kn, budget, &steps);
    if (status == KINSTAB_OK && parts_modes(&net))
        status = ks_scan(s->rater, &net, &condition, between);
    ks_net_free(&net);
    return status;
}

/* This is for the verdict, so the scans end at the first wave that grows. */
static kinstab_status search_between_modes(mode_search *s) {
    double highest = ks_highest_bound(&s->so_far);
    ks_worst_so_far between = {
        .margin = KS_CLIMB_MARGIN, .least = fmax(s->so_far.least, highest), .enough = 1};
    if (s->aim == KS_A_GUESS || highest >= 1 || !peaks_may_hide(s))
        return KINSTAB_OK;
    for (size_t i = 0; i < conditions(s) && ks_highest_bound(&between) < 1; i++)
        KS_TRY(scan_between_modes(s, condition_at(s, i), &between));
    between.enough = s->so_far.enough;
    KS_TRY(ks_climb_from_highest(s->rater, &s->lattice, (ks_climbs){.count = KS_KEPT_POINTS},
                                 &between));
    if (between.count > 0)
        ks_keep_if_high(&s->so_far, &between.points[0]);
    return KINSTAB_OK;
}

/* ---- The answer ---- */

/* A periodic mesh holds as many modes as cells. Between ends there is one more in each direction.
 * A steady run lacks the uniform one. */
static double modes_of_mesh(const ks_case *c) {
    double modes = 1;
    for (int d = 0; d < 3; d++)
        modes *= c->run.length[d] != 0 ? ks_case_cells(c, d) + !c->run.periodic : 1;
    return modes - (ks_case_directions(c) && ks_is_steady(&c->problem));
}

static ks_worst_mode conclusion(const mode_search *s) {
    ks_run_point shortest = {.kn = s->c->problem.kn};
    for (int axis = 0; axis < 3; axis++)
        shortest.along[axis].mode = s->lattice.along[axis].top;
    ks_worst_mode worst = {
        .at = ks_problem_at(&s->lattice, s->so_far.count ? &s->so_far.points[0] : &shortest),
        .bound = ks_highest_bound(&s->so_far),
        .coverage = s->unresolved ? KINSTAB_UNRESOLVED : KINSTAB_SEARCHED,
        .modes = s->so_far.samples};
    if (is_complete(s) && worst.bound < s->so_far.enough) {
        worst.coverage = KINSTAB_EVERY_MODE;
        worst.modes = modes_of_mesh(s->c);
    }
    return worst;
}

kinstab_status ks_search_modes(const ks_case *c, ks_rater *rater, ks_aim aim,
                               ks_worst_mode *worst) {
    mode_search s = {.c = c, .rater = rater, .lattice = ks_lattice_of(c), .aim = aim};
    plan(&s);
    if (s.every_mode || aim == KS_A_GUESS || !regions_suffice(c))
        KS_TRY(scan_all(&s));
    KS_TRY(climb_from_highest(&s));
    KS_TRY(scan_at_worst(&s));
    KS_TRY(search_between_modes(&s));
    *worst = conclusion(&s);
    return KINSTAB_OK;
}
