#include "study/search/climb.h"

#include "numerics/search.h"

/* The axes of the box are three modes, three cells and Kn. It reaches this many steps each way. */
enum { CELLS = 3, KN = 6, REACH = 32 };

typedef struct {
    ks_rater *rater;
    const ks_wave_lattice *l;
    ks_spot from;
    double kn_step;
    bool between;
} ascent;

static double clamp(double x, double least, double most) {
    return fmin(most, fmax(least, x));
}

static double steps(double x) {
    return (x - 0.5) * 2 * REACH;
}

static double moved_mode(const ascent *a, int axis, double x) {
    const ks_ladder *ladder = &a->l->along[axis];
    ks_rung from = a->from.along[axis];
    double mode = from.mode + steps(x) * from.mode_step;
    if (!a->between)
        return clamp(round(mode), ladder->both_signs ? -ladder->top : 0, ladder->top);
    return from.mode < 0 ? clamp(mode, -ladder->top, -1) : clamp(mode, from.mode > 0, ladder->top);
}

static ks_spot spot_at(const ascent *a, const double *x) {
    const ks_case *c = a->l->c;
    ks_spot spot = a->from;
    for (int axis = 0; axis < 3; axis++) {
        ks_rung *rung = &spot.along[axis];
        rung->mode = moved_mode(a, axis, x[axis]);
        rung->cell = clamp(rung->cell + steps(x[CELLS + axis]) * rung->cell_step, 0, 1);
    }
    spot.kn = clamp(spot.kn * exp(steps(x[KN]) * a->kn_step), c->problem.kn, c->run.kn_max);
    return spot;
}

static void bound_at(const double *x, const void *context, double branches[KS_BRANCHES]) {
    const ascent *a = context;
    ks_spot spot = spot_at(a, x);
    kinstab_problem at = ks_spot_problem(a->l, &spot);
    /* A leap may land below the start and look around from there, where digits are cheap. */
    double level = (a->rater->is_cheap ? 0.8 : 1) * a->from.bound;
    if (at.theta > 0 || a->l->has_uniform)
        branches[0] = ks_point_bound(a->rater, &at, level);
}

/* The box's spacing is two steps, as a climb begins with half of it. At a smooth peak, missing by
 * 1e-4 of a step loses under 1e-9 of the rate; over whole modes, it ends with single ones. */
static ks_spot climb(const ascent *a) {
    ks_search_box box = {.f = bound_at, .context = a, .axes = KS_MAX_AXES};
    ks_peak peak = {.value = a->from.bound};
    double longest = 1;
    bool smooth = a->between || a->kn_step > 0;
    for (int axis = 0; axis < 3; axis++) {
        const ks_rung *rung = &a->from.along[axis];
        bool moves = a->l->along[axis].top > 0 && (rung->mode != 0 || !a->between);
        box.samples[axis] = moves ? REACH + 1 : 1;
        box.samples[CELLS + axis] = rung->cell_step > 0 ? REACH + 1 : 1;
        peak.x[axis] = peak.x[CELLS + axis] = 0.5;
        longest = fmax(longest, rung->mode_step);
        smooth |= rung->cell_step > 0;
    }
    box.samples[KN] = a->kn_step > 0 ? REACH + 1 : 1;
    peak.x[KN] = 0.5;
    box.resolution = smooth ? 5e-5 : fmax(5e-5, 0.25 / longest);
    ks_climb(&box, &peak);
    ks_spot top = spot_at(a, peak.x);
    top.bound = peak.value;
    return top;
}

/* The second climb goes from mode to mode, once the cells and Kn have settled. */
ks_spot ks_climb_modes(ks_rater *rater, const ks_wave_lattice *l, ks_spot from, double kn_step) {
    from = climb(&(ascent){rater, l, from, kn_step, false});
    for (int axis = 0; axis < 3; axis++)
        from.along[axis].mode_step = 1;
    return l->is_line ? from : climb(&(ascent){rater, l, from, kn_step, false});
}

ks_spot ks_climb_between(ks_rater *rater, const ks_wave_lattice *l, ks_spot from, double kn_step) {
    return climb(&(ascent){rater, l, from, kn_step, true});
}
