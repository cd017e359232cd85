#include "study/search/climb.h"

#include "numerics/search.h"

/* The axes of the box are three modes, three cells, Kn and the mean flow. It reaches this many
 * steps each way. */
enum { CELLS = 3, KN = 6, FLOW = 7, REACH = 32 };

typedef struct {
    ks_rater *rater;
    const ks_wave_lattice *l;
    ks_run_point from;
    bool between;
} ascent;

static double clamp(double x, double least, double most) {
    return fmin(most, fmax(least, x));
}

static double steps(double x) {
    return (x - 0.5) * 2 * REACH;
}

static double moved_mode(const ascent *a, int axis, double x) {
    const ks_mode_axis *modes = &a->l->along[axis];
    ks_axis_point from = a->from.along[axis];
    double mode = from.mode + steps(x) * from.mode_step;
    if (!a->between)
        return clamp(round(mode), modes->both_signs ? -modes->top : 0, modes->top);
    return from.mode < 0 ? clamp(mode, -modes->top, -1) : clamp(mode, from.mode > 0, modes->top);
}

static ks_run_point point_at(const ascent *a, const double *x) {
    const ks_case *c = a->l->c;
    ks_run_point point = a->from;
    for (int axis = 0; axis < 3; axis++) {
        ks_axis_point *place = &point.along[axis];
        place->mode = moved_mode(a, axis, x[axis]);
        place->cell = clamp(place->cell + steps(x[CELLS + axis]) * place->cell_step, 0, 1);
    }
    point.kn = clamp(point.kn * exp(steps(x[KN]) * point.kn_step), c->problem.kn, c->run.kn_max);
    point.flow = clamp(point.flow + steps(x[FLOW]) * point.flow_step, 0, 1);
    return point;
}

static void bound_at(const double *x, const void *context, double branches[KS_BRANCHES]) {
    const ascent *a = context;
    ks_run_point point = point_at(a, x);
    kinstab_problem at = ks_problem_at(a->l, &point);
    /* A repeated move may lower the rate, and the climb then tries the steps around it. That needs
     * rates below the start, which only a cheap kernel is asked for. */
    double level = (a->rater->is_cheap ? 0.8 : 1) * a->from.bound;
    ks_rater_follow(a->rater, &at);
    if (at.theta > 0 || a->l->has_uniform)
        branches[0] = ks_point_bound(a->rater, &at, level);
}

/* The box's spacing is two steps, as a climb begins with half of it. At a smooth peak, missing by
 * 1e-4 of a step loses under 1e-9 of the rate; over whole modes, it ends with single ones. */
static ks_run_point climb(const ascent *a) {
    ks_search_box box = {.f = bound_at, .context = a, .axes = KS_MAX_AXES};
    ks_peak peak = {.value = a->from.bound};
    double longest = 1;
    bool smooth = a->between || a->from.kn_step > 0 || a->from.flow_step > 0;
    for (int axis = 0; axis < 3; axis++) {
        const ks_axis_point *place = &a->from.along[axis];
        bool moves = a->l->along[axis].top > 0 && (place->mode != 0 || !a->between);
        box.samples[axis] = moves ? REACH + 1 : 1;
        box.samples[CELLS + axis] = place->cell_step > 0 ? REACH + 1 : 1;
        peak.x[axis] = peak.x[CELLS + axis] = 0.5;
        longest = fmax(longest, place->mode_step);
        smooth |= place->cell_step > 0;
    }
    box.samples[KN] = a->from.kn_step > 0 ? REACH + 1 : 1;
    box.samples[FLOW] = a->from.flow_step > 0 ? REACH + 1 : 1;
    peak.x[KN] = peak.x[FLOW] = 0.5;
    box.resolution = smooth ? 5e-5 : fmax(5e-5, 0.25 / longest);
    ks_climb(&box, &peak);
    ks_run_point top = point_at(a, peak.x);
    top.bound = peak.value;
    return top;
}

/* The second climb goes from mode to mode, once the cells and Kn have settled. */
ks_run_point ks_climb_modes(ks_rater *rater, const ks_wave_lattice *l, ks_run_point from) {
    from = climb(&(ascent){rater, l, from, false});
    for (int axis = 0; axis < 3; axis++)
        from.along[axis].mode_step = 1;
    return l->is_line ? from : climb(&(ascent){rater, l, from, false});
}

ks_run_point ks_climb_between(ks_rater *rater, const ks_wave_lattice *l, ks_run_point from) {
    return climb(&(ascent){rater, l, from, true});
}
