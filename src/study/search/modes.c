#include "study/search/modes.h"

#include "fourier/fast/engine.h"
#include "numerics/search.h"
#include "study/search/climb.h"
#include "study/search/flood.h"
#include "study/search/net.h"
#include "study/search/scan.h"

/* In samples with no negative component. Within `every`, each mode is visited, whatever it costs;
 * over an interval of Kn, within `every_in_all`. A net may have `net`, and a guess `guess`. */
typedef struct {
    double every, every_in_all, net, guess;
} budget;

/* The kernel takes under a microsecond a sample, quadrature tens, and inexact sweeps hundreds. */
static const budget KERNEL = {0x1p22, 0x1p20, 0x1p25, 1000},
                    QUADRATURE = {0x1p22, 0x1p13, 0x1p19, 40};

/* Exact integrals are smooth and dear. Their nets need but three samples a decade, and every mode
 * is visited only within a second or so. Between ends, where the search of all wavevectors holds
 * the modes too, that is done only if it costs no more. */
static const double SMOOTH_LOOSENESS = 8, FEW_PERIODIC_MODES = 0x1p13, FEW_MODES = 1100;

/* A ridge's crest is at most half a step from a sample, which then has 0.89 of its height. */
static const double MARGIN = 0.85;

typedef struct {
    ks_rater *rater;
    ks_wave_lattice lattice;
    ks_aim aim;
    budget budget;
    size_t kn_samples, scans;
    bool every_mode, resolved;
    double done, span;
    ks_worst_so_far so_far;
    kinstab_status status;
} mode_search;

static double kn_decades(const ks_case *c) {
    return log10(c->run.kn_max / c->problem.kn);
}

/* Whether the scan leaves no mode, cell or Knudsen number of the run unvisited. */
static bool is_complete(const mode_search *h) {
    return h->every_mode && h->kn_samples == 1;
}

/* The most modes, over all samples of Kn, that are each visited. The closed forms are cheap. */
static double modes_allowed(const mode_search *h) {
    const ks_case *c = h->lattice.c;
    if (h->aim == KS_A_GUESS)
        return h->budget.guess;
    if (!c->problem.velocity && !c->run.periodic)
        return FEW_MODES;
    if (!c->problem.velocity && !c->problem.equations && !ks_fast_covers(&c->problem))
        return FEW_PERIODIC_MODES;
    return h->kn_samples > 1 ? h->budget.every_in_all : h->budget.every;
}

/* For one wave, y0 changes no faster than log Kn does, so six samples a decade resolve it. */
static void plan(mode_search *h) {
    const ks_case *c = h->lattice.c;
    double per_decade = h->aim == KS_A_GUESS ? 1.5 : 6, modes = ks_lattice_samples(&h->lattice);
    h->budget = h->rater->is_cheap ? KERNEL : QUADRATURE;
    h->kn_samples = kn_decades(c) > 0 ? 3 + (size_t)(per_decade * kn_decades(c)) : 1;
    h->every_mode = !ks_graded_directions(c) && modes * (double)h->kn_samples <= modes_allowed(h);
    /* Lesser modes matter if a ridge may top the best between them, and the kernel makes them
     * cheap. */
    bool may_be_topped = !c->run.periodic && ks_has_ridges(c) && h->rater->is_cheap;
    h->so_far.margin = is_complete(h) && !may_be_topped ? 1 : MARGIN;
}

/* Whether the search of all wavevectors leaves nothing for a net to find. */
static bool needs_no_net(const ks_case *c) {
    return ks_case_directions(c)
               ? !c->problem.velocity && !c->run.periodic && ks_graded_directions(c) < 2
               : !ks_has_ridges(c);
}

static kinstab_status scan_net(mode_search *h, double kn, double most, double *looseness,
                               double *highest) {
    ks_wave_lattice net = h->lattice;
    kinstab_status status = ks_lay_net(&net, kn, most, looseness);
    if (status == KINSTAB_OK)
        status = ks_scan(h->rater, &net, kn, &h->so_far, highest);
    ks_net_free(&net);
    return status;
}

/* A guess comes first where the scan is long: the higher the level, the more is passed over. Nets
 * shrink quickly with Kn, so only the highest few Knudsen numbers share the budget. */
static kinstab_status scan_at(mode_search *h, double kn, double *highest) {
    bool guess_only = h->aim == KS_A_GUESS && !h->every_mode;
    double wanted = h->lattice.c->problem.velocity ? 1 : SMOOTH_LOOSENESS, looseness = wanted;
    h->so_far.span = 0;
    if (guess_only || (h->every_mode && ks_lattice_samples(&h->lattice) > 8 * h->budget.guess))
        KS_TRY(scan_net(h, kn, h->budget.guess, &(double){SMOOTH_LOOSENESS}, highest));
    if (guess_only)
        return KINSTAB_OK;
    h->so_far.span = h->scans < h->kn_samples ? h->span / (double)h->kn_samples : 0;
    h->so_far.done = h->done + (double)h->scans++ * h->so_far.span;
    if (h->every_mode)
        return ks_scan(h->rater, &h->lattice, kn, &h->so_far, highest);
    KS_TRY(scan_net(h, kn, h->budget.net / fmin(4, (double)h->kn_samples), &looseness, highest));
    h->resolved &= looseness == wanted;
    return KINSTAB_OK;
}

static void highest_at(const double *x, const void *context, double branches[KS_BRANCHES]) {
    mode_search *h = *(mode_search *const *)context;
    const ks_case *c = h->lattice.c;
    if (h->status == KINSTAB_OK && ks_highest_bound(&h->so_far) < h->so_far.enough)
        h->status = scan_at(h, ks_log_between(c->problem.kn, c->run.kn_max, *x), branches);
}

/* Whole scans are also made between the samples of Kn, near its peaks: another mode may lead there.
 */
static kinstab_status scan_all(mode_search *h) {
    ks_search_box box = {.f = highest_at,
                         .context = &h,
                         .axes = 1,
                         .threads = 1,
                         .samples = {h->kn_samples},
                         .resolution = 0.1,
                         .refine_from = h->so_far.floor,
                         .refine_to = h->aim == KS_A_GUESS ? 0 : h->so_far.enough};
    ks_peak peak;
    KS_TRY(ks_maximise(&box, &peak));
    return h->status;
}

static bool needs_flood(const mode_search *h) {
    const ks_case *c = h->lattice.c;
    return h->aim != KS_A_GUESS && !h->every_mode && c->run.periodic && !c->problem.velocity &&
           !c->problem.equations && ks_lattice_samples(&h->lattice) <= h->budget.every;
}

static bool is_new_top(const ks_run_point *tops, int i) {
    for (int earlier = 0; earlier < i; earlier++)
        if (tops[earlier].bound == tops[i].bound)
            return false;
    return true;
}

/* Between ends, the run holds the waves between its modes too. Among ridges, the climb first finds
 * the best mode, so that it ends no lower. */
static ks_run_point climb_from(const mode_search *h, ks_run_point point) {
    const ks_wave_lattice *l = &h->lattice;
    double kn_step = log(10) * kn_decades(l->c) / fmax(1, (double)h->kn_samples - 1);
    bool has_between = !l->c->run.periodic && !l->is_line;
    if (!is_complete(h) && (!has_between || ks_has_ridges(l->c)))
        point = ks_climb_modes(h->rater, l, point, kn_step);
    return has_between ? ks_climb_between(h->rater, l, point, kn_step) : point;
}

static kinstab_status climb_from_highest(mode_search *h) {
    ks_worst_so_far *s = &h->so_far, start = *s;
    int climbs = s->margin == 1 || h->aim == KS_A_GUESS ? 1 : KS_KEPT_POINTS;
    for (int i = 0; i < climbs && i < start.count && ks_highest_bound(s) < s->enough; i++) {
        if (start.points[i].bound < MARGIN * ks_highest_bound(s))
            break;
        ks_run_point top = start.points[i] = climb_from(h, start.points[i]);
        if (needs_flood(h) && is_new_top(start.points, i))
            KS_TRY(ks_follow_crest(h->rater, &h->lattice, &top));
        ks_keep_if_high(s, &top);
    }
    return KINSTAB_OK;
}

/* A periodic mesh holds as many modes as cells. Between ends there are those from 0 to the cells.
 */
static double modes_held(const ks_case *c) {
    double modes = 1;
    for (int d = 0; d < 3; d++)
        modes *= c->run.length[d] != 0 ? ks_case_cells(c, d) + !c->run.periodic : 1;
    return modes - (ks_case_directions(c) && isinf(c->problem.dt));
}

static void conclude(const mode_search *h, ks_worst_mode *worst) {
    const ks_worst_so_far *s = &h->so_far;
    bool finished = ks_highest_bound(s) < s->enough;
    ks_run_point shortest = {.kn = h->lattice.c->problem.kn};
    for (int axis = 0; axis < 3; axis++)
        shortest.along[axis].mode = h->lattice.along[axis].top;
    worst->at = ks_problem_at(&h->lattice, s->count ? &s->points[0] : &shortest);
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
                     .done = done,
                     .span = span,
                     .so_far = {.floor = aim != KS_ANY_UNSTABLE ? 0
                                         : c->run.periodic      ? 1
                                                                : MARGIN,
                                .enough = aim == KS_ANY_UNSTABLE ? 1 : INFINITY}};

    plan(&h);
    if (h.every_mode || aim == KS_A_GUESS || !needs_no_net(c))
        KS_TRY(scan_all(&h));
    KS_TRY(climb_from_highest(&h));
    conclude(&h, worst);
    return KINSTAB_OK;
}
