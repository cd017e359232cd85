#include "study/search/modes.h"

#include "kinetic/gas.h"
#include "study/search/climb.h"
#include "study/search/net.h"
#include "study/search/scan.h"

/* Budgets are in samples with no negative component. Up to the first, each mode is visited,
 * whatever it costs. Exact integrals are smooth and dear, and have the next two. Between ends, the
 * search of all wavevectors holds their modes too, so those are visited only if that costs no more.
 */
static const double EVERY_MODE = 0x1p22, FEW_PERIODIC_MODES = 0x1p13, FEW_MODES = 1100;

/* The most in a net, and in a first guess: for a dear engine, and for a cheap one. */
static const double MOST_IN_NET[] = {0x1p19, 0x1p25}, MOST_IN_GUESS[] = {40, 1000};

/* The work, in the rater's nanoseconds, beyond which the scans of one stress form take fewer
 * samples of what is smooth; and how many times as much may go to a verdict that is still open. */
static const double USUAL_WORK = 3e8, PATIENCE = 8;

/* Six samples a decade, and three with exact integrals or for a guess. */
static const ks_net_steps FINE = {1, 0.4}, SMOOTH = {1, 0.8}, ROUGH = {8, 0.8};

/* A ridge's crest is at most half a step from a sample, which then has 0.89 of its height. */
static const double MARGIN = 0.85;

enum { MOST_EVEN_FLOWS = 2000, MOST_STILL_FLOWS = 64 };

typedef struct {
    ks_rater *rater;
    ks_wave_lattice lattice;
    ks_aim aim;
    size_t kn_samples, flow_samples, still_count;
    double kn_step, flow_step;
    double still[MOST_STILL_FLOWS]; /* the flows that are sampled besides the even ones */
    bool every_mode, resolved;
    ks_worst_so_far so_far;
} mode_search;

static double gas_samples(const mode_search *h) {
    return (double)(h->kn_samples * h->flow_samples);
}

/* Whether the scan leaves no mode, cell, Knudsen number or mean flow of the run unvisited. */
static bool is_complete(const mode_search *h) {
    return h->every_mode && gas_samples(h) == 1;
}

static bool can_visit_every_mode(const mode_search *h) {
    const ks_case *c = h->lattice.c;
    const kinstab_problem *p = &c->problem;
    double modes = ks_lattice_samples(&h->lattice) * gas_samples(h);
    double work = ks_lattice_size(&h->lattice) * gas_samples(h) * h->rater->screening_cost;
    if (ks_graded_directions(c))
        return false;
    if (h->aim == KS_A_GUESS)
        return modes <= MOST_IN_GUESS[h->rater->is_cheap];
    if (!p->velocity && !c->run.periodic)
        return modes <= FEW_MODES;
    bool is_dear = !p->velocity && !p->equations && !ks_fast_covers(p);
    return modes <= EVERY_MODE &&
           (work <= USUAL_WORK ||
            (gas_samples(h) == 1 && (!is_dear || modes <= FEW_PERIODIC_MODES)));
}

/* Adds the flow at which the Mach number along an axis has this value, if the run has it. */
static void add_still(mode_search *h, const double from[3], const double to[3], int d,
                      double mach) {
    double share = (mach - from[d]) / (to[d] - from[d]);
    for (size_t i = 0; i < h->still_count; i++)
        share = h->still[i] == share ? 0 : share;
    if (share > 0 && share < 1 && h->still_count < MOST_STILL_FLOWS)
        h->still[h->still_count++] = share;
}

/* The samples to a unit of Mach number that take every wave through its narrow peaks. A ridge is
 * 1 / (Kn theta) wide, and a resonance Kn theta / 2. */
static double flows_for_narrow_peaks(const ks_wave_lattice *l) {
    double longest = INFINITY, shortest = 0;
    for (const ks_mode_axis *modes = l->along; modes < l->along + 3; modes++)
        if (modes->last > 0) {
            longest = fmin(longest, modes->first + modes->unit);
            shortest = hypot(shortest, modes->last);
        }
    return 2 * fmax(l->c->run.kn_max * shortest, 2 / (l->c->problem.kn * longest));
}

/* At least eight samples to a unit of Mach number. Few modes get as many more as their narrow peaks
 * need. Of many modes, some are on each such peak at any flow. Peaks that all waves share lie where
 * something stands still on the mesh: the gas, its sound, or the nodes of a grid that moves with
 * it.
 */
static void sample_flows(mode_search *h) {
    const ks_case *c = h->lattice.c;
    const kinstab_velocity *grid = c->problem.velocity;
    const double *from = c->problem.mach;
    bool is_guess = h->aim == KS_A_GUESS;
    double to[3], sound = ks_sound_speed(&c->problem);
    ks_case_mach(c, 1, to);
    double span = ks_length((double[]){to[0] - from[0], to[1] - from[1], to[2] - from[2]});
    double affordable = USUAL_WORK / (h->rater->turning_cost + (double)h->kn_samples *
                                                                   ks_lattice_size(&h->lattice) *
                                                                   h->rater->screening_cost);
    double steps = is_guess ? 2 * span : 8 * span;
    if (span > 0 && !is_guess && ks_has_narrow_peaks(c))
        steps = fmax(steps, fmin(affordable / 2, span * flows_for_narrow_peaks(&h->lattice)));
    steps = fmin(MOST_EVEN_FLOWS, ceil(steps));
    for (int d = 0; d < 3 && span > 0; d++) {
        for (int wave = -1; wave <= 1; wave++)
            add_still(h, from, to, d, wave);
        for (size_t i = 0; grid && grid->moves_with_gas && !is_guess && i < grid->count; i++)
            add_still(h, from, to, d, -grid->nodes[i].v[d] / sound);
    }
    h->flow_step = span > 0 ? 1 / steps : 0;
    h->flow_samples = 1 + (size_t)steps + h->still_count;
}

static void sample_kn(mode_search *h, double per_decade) {
    const ks_case *c = h->lattice.c;
    double span = log(c->run.kn_max / c->problem.kn);
    h->kn_samples = span > 0 ? 3 + (size_t)(per_decade * span / log(10)) : 1;
    h->kn_step = span / fmax(1, (double)h->kn_samples - 1);
}

/* For one wave, y0 changes no faster than log Kn does. So Kn is smooth, and has six samples a
 * decade or, where each takes a dear net, two. */
static void plan(mode_search *h) {
    const ks_case *c = h->lattice.c;
    sample_kn(h, h->aim == KS_A_GUESS ? 1.5 : 6);
    sample_flows(h);
    h->every_mode = can_visit_every_mode(h);
    if (h->aim != KS_A_GUESS && !h->every_mode && !h->rater->is_cheap) {
        sample_kn(h, 2);
        h->every_mode = can_visit_every_mode(h);
    }
    /* Lesser modes matter if a ridge may top the best between them, and if they are cheap. */
    bool may_be_topped = !c->run.periodic && ks_has_narrow_peaks(c) && h->rater->is_cheap;
    h->so_far.margin = is_complete(h) && !may_be_topped ? 1 : MARGIN;
}

/* Whether the search of all wavevectors leaves nothing for a net to find. */
static bool needs_no_net(const ks_case *c) {
    if (ks_has_narrow_peaks(c) || ks_has_mach_interval(c))
        return false;
    return !ks_case_directions(c) ||
           (!c->problem.velocity && !c->run.periodic && ks_graded_directions(c) < 2);
}

static kinstab_status scan_net(mode_search *h, const ks_run_point *gas, double most,
                               ks_net_steps *steps) {
    ks_wave_lattice net = h->lattice;
    double wanted = USUAL_WORK / (gas_samples(h) * h->rater->screening_cost);
    bool is_decided = ks_highest_bound(&h->so_far) > 1;
    ks_net_budget budget = {wanted, wanted * (is_decided ? 1 : PATIENCE), most};
    kinstab_status status = ks_lay_net(&net, gas->kn, budget, steps);
    if (status == KINSTAB_OK)
        status = ks_scan(h->rater, &net, gas, &h->so_far);
    ks_net_free(&net);
    return status;
}

static kinstab_status guess_at(mode_search *h, const ks_run_point *gas) {
    ks_net_steps steps = ROUGH;
    return scan_net(h, gas, MOST_IN_GUESS[h->rater->is_cheap], &steps);
}

/* Nets shrink quickly with Kn, so only the highest few Knudsen numbers share the budget. */
static kinstab_status scan_at(mode_search *h, const ks_run_point *gas) {
    ks_net_steps steps = h->lattice.c->problem.velocity ? FINE : SMOOTH;
    if (ks_highest_bound(&h->so_far) >= h->so_far.enough)
        return KINSTAB_OK;
    if (h->every_mode)
        return ks_scan(h->rater, &h->lattice, gas, &h->so_far);
    if (h->aim == KS_A_GUESS)
        return guess_at(h, gas);
    KS_TRY(scan_net(h, gas, MOST_IN_NET[h->rater->is_cheap] / fmin(4, gas_samples(h)), &steps));
    h->resolved &= steps.narrow == 1;
    return KINSTAB_OK;
}

/* The samples are taken from the two ends inward, as the worst is mostly at one of those. */
static size_t from_the_ends(size_t i, size_t count) {
    return i % 2 ? i / 2 : count - 1 - i / 2;
}

static ks_run_point gas_sample(const mode_search *h, size_t i) {
    const ks_case *c = h->lattice.c;
    double share = (double)from_the_ends(i % h->kn_samples, h->kn_samples) /
                   fmax(1, (double)h->kn_samples - 1);
    size_t flow = i / h->kn_samples, even = h->flow_samples - h->still_count;
    return (ks_run_point){.kn = ks_log_between(c->problem.kn, c->run.kn_max, share),
                          .kn_step = h->kn_step,
                          .flow = flow < even ? (double)from_the_ends(flow, even) /
                                                    fmax(1, (double)even - 1)
                                              : h->still[flow - even],
                          .flow_step = h->flow_step};
}

/* A guess comes first where the scan is long: the higher the level, the more is passed over. */
static kinstab_status scan_all(mode_search *h, double done, double span) {
    size_t count = h->kn_samples * h->flow_samples;
    bool is_long = h->aim == KS_THE_WORST &&
                   ks_lattice_samples(&h->lattice) > 8 * MOST_IN_GUESS[h->rater->is_cheap];
    for (size_t i = 0; i < count && i < 2 && is_long; i++) {
        ks_run_point gas = gas_sample(h, i);
        KS_TRY(guess_at(h, &gas));
    }
    for (size_t i = 0; i < count; i++) {
        ks_run_point gas = gas_sample(h, i);
        h->so_far.span = span / (double)count;
        h->so_far.done = done + (double)i * h->so_far.span;
        KS_TRY(scan_at(h, &gas));
    }
    h->so_far.span = 0;
    return KINSTAB_OK;
}

static kinstab_status climb_from_highest(mode_search *h) {
    const ks_case *c = h->lattice.c;
    bool is_guess = h->aim == KS_A_GUESS, has_between = !c->run.periodic && !h->lattice.is_line;
    ks_climbs climbs = {.count = h->so_far.margin == 1 || is_guess ? 1 : KS_KEPT_POINTS,
                        .margin = MARGIN,
                        .among_modes = !is_complete(h) && (!has_between || ks_has_narrow_peaks(c)),
                        .along_crests = !is_guess && !h->every_mode && c->run.periodic &&
                                        !c->problem.velocity && !c->problem.equations &&
                                        ks_lattice_samples(&h->lattice) <= EVERY_MODE};
    return ks_climb_from_highest(h->rater, &h->lattice, climbs, &h->so_far);
}

/* Where the worst lies between the samples of Kn or of the flow, another mode may lead there. So
 * one more scan is made at that place, which keeps only what tops the worst. */
static kinstab_status scan_at_worst(mode_search *h) {
    ks_worst_so_far *s = &h->so_far;
    ks_run_point worst = s->points[0];
    bool is_sampled = s->count == 0 || h->aim == KS_A_GUESS;
    for (size_t i = 0; i < h->kn_samples * h->flow_samples; i++)
        is_sampled |= gas_sample(h, i).kn == worst.kn && gas_sample(h, i).flow == worst.flow;
    if (is_sampled)
        return KINSTAB_OK;
    s->margin = 1;
    KS_TRY(scan_at(h, &worst));
    return s->points[0].bound > worst.bound ? climb_from_highest(h) : KINSTAB_OK;
}

/* A periodic mesh holds as many modes as cells. Between ends there are those from 0 to the cells.
 */
static double modes_held(const ks_case *c) {
    double modes = 1;
    for (int d = 0; d < 3; d++)
        modes *= c->run.length[d] != 0 ? ks_case_cells(c, d) + !c->run.periodic : 1;
    return modes - (ks_case_directions(c) && ks_is_steady(&c->problem));
}

static void conclude(const mode_search *h, ks_worst_mode *worst) {
    const ks_worst_so_far *s = &h->so_far;
    bool finished = ks_highest_bound(s) < s->enough;
    ks_run_point shortest = {.kn = h->lattice.c->problem.kn};
    for (int axis = 0; axis < 3; axis++)
        shortest.along[axis].mode = h->lattice.along[axis].top;
    worst->at = ks_problem_at(&h->lattice, s->count ? &s->points[0] : &shortest);
    worst->bound = ks_highest_bound(s);
    worst->coverage = !h->resolved                 ? KINSTAB_UNRESOLVED
                      : is_complete(h) && finished ? KINSTAB_EVERY_MODE
                                                   : KINSTAB_SEARCHED;
    worst->modes = worst->coverage == KINSTAB_EVERY_MODE ? modes_held(h->lattice.c) : s->samples;
}

kinstab_status ks_search_modes(const ks_case *c, ks_rater *rater, ks_aim aim, double done,
                               double span, ks_worst_mode *worst) {
    mode_search h = {.rater = rater,
                     .lattice = ks_lattice_of(c),
                     .aim = aim,
                     .resolved = true,

                     .so_far = {.floor = aim != KS_ANY_UNSTABLE ? 0
                                         : c->run.periodic      ? 1
                                                                : MARGIN,
                                .enough = aim == KS_ANY_UNSTABLE ? 1 : INFINITY}};

    plan(&h);
    if (h.every_mode || aim == KS_A_GUESS || !needs_no_net(c))
        KS_TRY(scan_all(&h, done, span));
    KS_TRY(climb_from_highest(&h));
    KS_TRY(scan_at_worst(&h));
    conclude(&h, worst);
    return KINSTAB_OK;
}
