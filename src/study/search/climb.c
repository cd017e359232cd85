#include "study/search/climb.h"

#include <stdlib.h>

#include "numerics/search.h"

/* The axes of the box are three modes, three cells, Kn and the mean flow. It reaches this many
 * steps each way. */
enum { CELLS = 3, KN = 6, FLOW = 7, REACH = 32 };

typedef struct {
    ks_rater *rater;
    const ks_wave_lattice *l;
    ks_run_point from;
    bool between;             /* the waves between the modes count too */
    bool is_last;             /* no further climb follows from its top */
    const ks_run_point *tops; /* of the earlier climbs */
    int top_count;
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

/* In steps of the sample that a climb began at. */
static double distance(const ks_run_point *steps_of, const ks_run_point *a, const ks_run_point *b) {
    double most = fmax(fabs(log(a->kn / b->kn)) / steps_of->kn_step,
                       fabs(a->flow - b->flow) / steps_of->flow_step);
    for (int axis = 0; axis < 3; axis++) {
        const ks_axis_point *x = &a->along[axis], *y = &b->along[axis],
                            *unit = &steps_of->along[axis];
        most = fmax(most, fmax(fabs(x->mode - y->mode) / unit->mode_step,
                               fabs(x->cell - y->cell) / unit->cell_step));
    }
    return most;
}

/* A climb whose steps have shrunk has its top near. It ends if that is an earlier one, as place or
 * height shows, or cannot reach one: the rate changes by less than itself in a sample's step. In an
 * interval of mean flows, height shows nothing: at rest, theta and -theta tie, and yet the rate of
 * one may rise with the flow while that of the other falls. */
static bool is_futile(const ks_peak *at, double step, const void *context) {
    const ascent *a = context;
    ks_run_point point = point_at(a, at->x);
    for (const ks_run_point *top = a->tops; top < a->tops + a->top_count && step < 0.1; top++)
        if (at->value <= top->bound * (1 + 1e-12) &&
            ((at->value >= top->bound * (1 - 1e-12) && !ks_has_mach_interval(a->l->c)) ||
             at->value * (1 + 4 * step) < top->bound || distance(&a->from, &point, top) < 8 * step))
            return true;
    return false;
}

/* The box's spacing is two steps, as a climb begins with half of it. At a smooth peak, missing by
 * 1e-4 of a step loses under 1e-9 of the rate. */
static ks_run_point climb(const ascent *a) {
    ks_search_box box = {.f = bound_at, .context = a, .axes = KS_MAX_AXES, .is_futile = is_futile};
    ks_peak peak = {.value = a->from.bound};
    bool is_smooth = a->between || a->l->is_line || a->from.kn_step > 0 || a->from.flow_step > 0;
    for (int axis = 0; axis < 3; axis++) {
        const ks_axis_point *place = &a->from.along[axis];
        bool moves = a->l->along[axis].top > 0 && (place->mode != 0 || !a->between);
        box.samples[axis] = moves ? REACH + 1 : 1;
        box.samples[CELLS + axis] = place->cell_step > 0 ? REACH + 1 : 1;
        peak.x[axis] = peak.x[CELLS + axis] = 0.5;
    }
    box.samples[KN] = a->from.kn_step > 0 ? REACH + 1 : 1;
    box.samples[FLOW] = a->from.flow_step > 0 ? REACH + 1 : 1;
    peak.x[KN] = peak.x[FLOW] = 0.5;
    double longest = fmax(a->from.along[0].mode_step,
                          fmax(a->from.along[1].mode_step, a->from.along[2].mode_step));
    box.resolution = a->is_last && is_smooth ? 5e-5 : fmax(5e-5, fmin(0.1, 0.25 / longest));
    ks_climb(&box, &peak);
    ks_run_point top = point_at(a, peak.x);
    top.bound = peak.value;
    return top;
}

/* Among narrow peaks, the climb first finds the best mode, so that it ends no lower. That takes the
 * steps of the sample, and then those from mode to mode. */
static ks_run_point climb_from(ascent a, bool among_modes) {
    bool has_between = !a.l->c->run.periodic && !a.l->is_line;
    int top_count = a.top_count;
    a.top_count = 0;
    if (among_modes && !a.l->is_line) {
        a.from = climb(&a);
        for (int axis = 0; axis < 3; axis++)
            a.from.along[axis].mode_step = 1;
    }
    if (among_modes && has_between)
        a.from = climb(&a);
    a.between = has_between;
    a.is_last = true;
    a.top_count = top_count;
    return among_modes || has_between ? climb(&a) : a.from;
}

/* ---- Crests ---- */

/* A climb over whole modes can stall on a crest that runs obliquely through them, as the shell of
 * one wavelength does. */

/* A path along a crest keeps within one mode of it. The steepest neighbour of its top is at least
 * 1 / sqrt(3) of a mode away, and the rate falls with the square of the distance. */
static const double DEPTH_IN_DROPS = 3;

/* Any more modes on the edge at once are a plain, on which the rate hardly differs. */
enum { MOST_WAITING = 1 << 16 };

typedef struct {
    int mode[3];
    double bound;
} reached;

typedef struct {
    ks_rater *rater;
    const ks_wave_lattice *l;
    ks_run_point *top;
    unsigned char *seen;
    reached *waiting;
    size_t count;
} crest;

static void reach(crest *f, reached at) {
    ks_run_point point = *f->top;
    size_t index = 0;
    for (int axis = 0; axis < 3; axis++) {
        const ks_mode_axis *modes = &f->l->along[axis];
        int lowest = modes->both_signs ? -(int)modes->top : 0;
        if (at.mode[axis] < lowest || at.mode[axis] > modes->top)
            return;
        index = index * ks_axis_size(modes) + (size_t)(at.mode[axis] - lowest);
        point.along[axis].mode = at.mode[axis];
    }
    if (f->seen[index / 8] >> index % 8 & 1 ||
        !(at.mode[0] || at.mode[1] || at.mode[2] || f->l->has_uniform))
        return;
    f->seen[index / 8] |= (unsigned char)(1 << index % 8);
    kinstab_problem p = ks_problem_at(f->l, &point);
    ks_rater_follow(f->rater, &p);
    point.bound = at.bound = ks_point_bound(f->rater, &p, 0);
    if (point.bound > f->top->bound)
        *f->top = point;
    if (f->count < MOST_WAITING)
        f->waiting[f->count++] = at;
}

static void spread(crest *f, reached from) {
    for (int side = 0; side < 6; side++) {
        reached next = from;
        next.mode[side / 2] = side % 2 ? from.mode[side / 2] + 1 : from.mode[side / 2] - 1;
        reach(f, next);
    }
}

/* The last term keeps the visits off a plain that is flat to round-off. */
static void visit_crest(crest *f) {
    const ks_axis_point *at = f->top->along;
    reached start = {{(int)at[0].mode, (int)at[1].mode, (int)at[2].mode}, f->top->bound};
    double drop = 0;
    spread(f, start);
    for (size_t i = 0; i < f->count; i++)
        drop = fmax(drop, fabs(start.bound - f->waiting[i].bound));
    while (f->count > 0 && isfinite(f->top->bound)) {
        reached next = f->waiting[--f->count];
        if (next.bound > f->top->bound * (1 + 1e-12) - DEPTH_IN_DROPS * drop)
            spread(f, next);
    }
}

static kinstab_status follow_crest(ks_rater *rater, const ks_wave_lattice *l, ks_run_point *top) {
    crest f = {rater,
               l,
               top,
               calloc((size_t)ks_lattice_size(l) / 8 + 1, 1),
               malloc(MOST_WAITING * sizeof *f.waiting),
               0};
    kinstab_status status = f.seen && f.waiting ? KINSTAB_OK : KINSTAB_NO_MEMORY;
    if (status == KINSTAB_OK)
        visit_crest(&f);
    free(f.seen);
    free(f.waiting);
    return status;
}

kinstab_status ks_climb_from_highest(ks_rater *rater, const ks_wave_lattice *l, ks_climbs climbs,
                                     ks_worst_so_far *so_far) {
    const ks_worst_so_far start = *so_far;
    ks_run_point tops[KS_KEPT_POINTS];
    for (int i = 0; i < climbs.count && i < start.count; i++) {
        double highest = ks_highest_bound(so_far);
        if (highest >= so_far->enough || start.points[i].bound < climbs.margin * highest)
            break;
        ks_run_point top = tops[i] = climb_from(
            (ascent){rater, l, start.points[i], .tops = tops, .top_count = i}, climbs.among_modes);
        bool is_new = true;
        for (int earlier = 0; earlier < i; earlier++)
            is_new = is_new && tops[earlier].bound != top.bound;
        if (climbs.along_crests && is_new)
            KS_TRY(follow_crest(rater, l, &top));
        ks_keep_if_high(so_far, &top);
    }
    return KINSTAB_OK;
}
