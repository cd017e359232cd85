#include "study/search/climb.h"

#include <stdlib.h>

#include "numerics/search.h"

/* A climb moves in a unit box around its start, which reaches REACH steps of that sample each way.
 * The axes of the box are three modes, three cell sizes, Kn and the mean flow. */
enum { CELLS = 3, KN = 6, FLOW = 7, REACH = 32 };

typedef struct {
    ks_rater *rater;
    const ks_wave_lattice *l;
    ks_run_point from;
    bool between_modes;       /* the waves between the modes count too */
    const ks_run_point *tops; /* of the earlier climbs */
    int top_count;
} climber;

static double clamp(double x, double least, double most) {
    return fmin(most, fmax(least, x));
}

static double steps_from_start(double x) {
    return (x - 0.5) * 2 * REACH;
}

/* Between ends, a component is zero or at least that of the first mode, and keeps its sign. */
static double moved_mode(const climber *a, int axis, double x) {
    const ks_mode_axis *modes = &a->l->along[axis];
    ks_axis_point from = a->from.along[axis];
    double mode = from.mode + steps_from_start(x) * from.mode_step;
    if (!a->between_modes)
        return clamp(round(mode), modes->both_signs ? -modes->top : 0, modes->top);
    return from.mode < 0 ? clamp(mode, -modes->top, -1) : clamp(mode, from.mode > 0, modes->top);
}

static ks_run_point point_at(const climber *a, const double *x) {
    const ks_case *c = a->l->c;
    ks_run_point point = a->from;
    for (int axis = 0; axis < 3; axis++) {
        ks_axis_point *place = &point.along[axis];
        place->mode = moved_mode(a, axis, x[axis]);
        place->cell =
            clamp(place->cell + steps_from_start(x[CELLS + axis]) * place->cell_step, 0, 1);
    }
    point.kn *= exp(steps_from_start(x[KN]) * point.kn_step);
    point.kn = clamp(point.kn, c->problem.kn, c->run.kn_max);
    point.flow = clamp(point.flow + steps_from_start(x[FLOW]) * point.flow_step, 0, 1);
    return point;
}

static double bound_at(const climber *a, const ks_run_point *point, double level) {
    kinstab_problem at = ks_problem_at(a->l, point);
    ks_rater_prepare(a->rater, &at);
    return at.theta > 0 || a->l->has_uniform ? ks_point_bound(a->rater, &at, level) : 0;
}

/* The pattern search repeats a move that gained even if that lowers the rate, and then tries the
 * steps around the new point. So it profits from rates below that of its start, but only a cheap
 * kernel is asked for those. */
static void height_at(const double *x, const void *context, double branches[KS_BRANCHES]) {
    const climber *a = context;
    ks_run_point point = point_at(a, x);
    branches[0] = bound_at(a, &point, (a->rater->is_cheap ? 0.8 : 1) * a->from.bound);
}

/* The most steps of `p` that lie between two points along any axis. */
static double steps_between(const ks_run_point *p, const ks_run_point *q) {
    double most =
        fmax(fabs(log(p->kn / q->kn)) / p->kn_step, fabs(p->flow - q->flow) / p->flow_step);
    for (int axis = 0; axis < 3; axis++) {
        const ks_axis_point *x = &p->along[axis], *y = &q->along[axis];
        most = fmax(most, fmax(fabs(x->mode - y->mode) / x->mode_step,
                               fabs(x->cell - y->cell) / x->cell_step));
    }
    return most;
}

/* A climb whose steps have shrunk is near its top. It may end if that top is an earlier one, or its
 * mirror image, which has the same height. It may also end if it cannot reach an earlier one: the
 * rate changes by less than itself in a sample's step.
 *
 * In an interval of mean flows, equal heights show nothing. At rest theta and -theta tie, and yet
 * the rate of one may rise with the flow while that of the other falls. */
static bool is_futile(const ks_peak *at, double step, const void *context) {
    const climber *a = context;
    ks_run_point point = point_at(a, at->x);
    for (const ks_run_point *top = a->tops; top < a->tops + a->top_count && step < 0.1; top++) {
        bool is_same = steps_between(&point, top) < 8 * step;
        bool is_image = at->value >= top->bound * (1 - 1e-12) && !ks_has_mach_interval(a->l->c);
        bool falls_short = at->value * (1 + 4 * step) < top->bound;
        if (at->value <= top->bound * (1 + 1e-12) && (is_same || is_image || falls_short))
            return true;
    }
    return false;
}

/* Only the last stage of a climb is refined to the end, or given up as futile. At a smooth peak,
 * missing by 1e-4 of a step loses under 1e-9 of the rate. The box's spacing is two steps, as the
 * pattern search begins with half of it. */
static ks_run_point climb(const climber *a, bool is_last) {
    const ks_run_point *from = &a->from;
    bool moves[KS_MAX_AXES] = {[KN] = from->kn_step > 0, [FLOW] = from->flow_step > 0};
    bool is_continuous = a->between_modes || a->l->is_line || moves[KN] || moves[FLOW];
    double longest_step = 0;
    for (int axis = 0; axis < 3; axis++) {
        const ks_axis_point *place = &from->along[axis];
        moves[axis] = a->l->along[axis].top > 0 && (place->mode != 0 || !a->between_modes);
        moves[CELLS + axis] = place->cell_step > 0;
        longest_step = fmax(longest_step, place->mode_step);
    }
    ks_search_box box = {
        .f = height_at,
        .context = a,
        .axes = KS_MAX_AXES,
        .resolution = is_last && is_continuous ? 5e-5 : clamp(0.25 / longest_step, 5e-5, 0.1),
        .is_futile = is_last ? is_futile : NULL};
    ks_peak peak = {.value = from->bound};
    for (int axis = 0; axis < KS_MAX_AXES; axis++) {
        box.samples[axis] = moves[axis] ? REACH + 1 : 1;
        peak.x[axis] = 0.5;
    }
    ks_climb(&box, &peak);
    ks_run_point top = point_at(a, peak.x);
    top.bound = peak.value;
    return top;
}

/* Among narrow peaks, the climb finds the best whole mode before it goes between the modes, so that
 * it ends no lower. It takes first the steps of the sample, and then those from mode to mode. */
static ks_run_point climb_in_stages(climber a, bool among_modes) {
    bool has_ends = ks_has_ends(a.l->c);
    if (among_modes && !a.l->is_line) {
        a.from = climb(&a, false);
        for (int axis = 0; axis < 3; axis++)
            a.from.along[axis].mode_step = 1;
    }
    if (among_modes && has_ends)
        a.from = climb(&a, false);
    a.between_modes = has_ends;
    return among_modes || has_ends ? climb(&a, true) : a.from;
}

/* ---- Crests ----
 *
 * A climb over whole modes can stall on a crest that runs obliquely through them, as the shell of
 * one wavelength does. A flood fill then visits the modes that adjoin its top and are nearly as
 * high. */

/* How far below the top the fill goes, in units of the drop to its steepest neighbour. A path along
 * a crest keeps within one mode of it. That neighbour is at least 1 / sqrt(3) of a mode away from
 * the crest, and the rate falls with the square of the distance. */
static const double DEPTH_IN_DROPS = 3;

/* If more modes than this are waiting at once, they are a plateau, on which the rate hardly
 * differs. */
enum { MOST_WAITING = 1 << 16 };

typedef struct {
    int mode[3];
    double bound;
} rated_mode;

typedef struct {
    climber *a;          /* whose start is the highest point so far */
    unsigned char *seen; /* a bit for each mode */
    rated_mode *waiting; /* a stack of modes whose neighbours may still have to be visited */
    size_t count;
} flood;

static void visit(flood *f, rated_mode at) {
    const ks_wave_lattice *l = f->a->l;
    ks_run_point point = f->a->from;
    size_t index = 0;
    for (int axis = 0; axis < 3; axis++) {
        const ks_mode_axis *modes = &l->along[axis];
        int lowest = modes->both_signs ? -(int)modes->top : 0;
        if (at.mode[axis] < lowest || at.mode[axis] > modes->top)
            return;
        index = index * ks_axis_size(modes) + (size_t)(at.mode[axis] - lowest);
        point.along[axis].mode = at.mode[axis];
    }
    bool is_uniform = !at.mode[0] && !at.mode[1] && !at.mode[2];
    if (f->seen[index / 8] >> index % 8 & 1 || (is_uniform && !l->has_uniform))
        return;
    f->seen[index / 8] |= (unsigned char)(1 << index % 8);
    point.bound = at.bound = bound_at(f->a, &point, 0);
    if (point.bound > f->a->from.bound)
        f->a->from = point;
    if (f->count < MOST_WAITING)
        f->waiting[f->count++] = at;
}

static void visit_neighbours(flood *f, rated_mode of) {
    for (int side = 0; side < 6; side++) {
        rated_mode next = of;
        next.mode[side / 2] += side % 2 ? 1 : -1;
        visit(f, next);
    }
}

/* The 1e-12 keeps the fill off a plateau that is flat to round-off. */
static void fill_crest(flood *f) {
    const ks_run_point *top = &f->a->from;
    const ks_axis_point *at = top->along;
    rated_mode start = {{(int)at[0].mode, (int)at[1].mode, (int)at[2].mode}, top->bound};
    double drop = 0;
    visit_neighbours(f, start);
    for (size_t i = 0; i < f->count; i++)
        drop = fmax(drop, fabs(start.bound - f->waiting[i].bound));
    while (f->count > 0 && isfinite(top->bound)) {
        rated_mode next = f->waiting[--f->count];
        if (next.bound > top->bound * (1 + 1e-12) - DEPTH_IN_DROPS * drop)
            visit_neighbours(f, next);
    }
}

/* Moves the climber's start to the highest mode of its crest. */
static kinstab_status follow_crest(climber *a) {
    flood f = {.a = a, .seen = calloc((size_t)ks_signed_samples(a->l) / 8 + 1, 1)};
    f.waiting = malloc(MOST_WAITING * sizeof *f.waiting);
    kinstab_status status = f.seen && f.waiting ? KINSTAB_OK : KINSTAB_NO_MEMORY;
    if (status == KINSTAB_OK)
        fill_crest(&f);
    free(f.seen);
    free(f.waiting);
    return status;
}

kinstab_status ks_climb_from_highest(ks_rater *rater, const ks_wave_lattice *l, ks_climbs climbs,
                                     ks_worst_so_far *so_far) {
    const ks_worst_so_far starts = *so_far;
    ks_run_point tops[KS_KEPT_POINTS];
    for (int i = 0; i < climbs.count && i < starts.count; i++) {
        climber a = {rater, l, starts.points[i], .tops = tops, .top_count = i};
        double highest = ks_highest_bound(so_far);
        if (highest >= so_far->enough || a.from.bound < KS_CLIMB_MARGIN * highest)
            break;
        a.from = tops[i] = climb_in_stages(a, climbs.among_modes);
        bool is_new = true;
        for (int earlier = 0; earlier < i; earlier++)
            is_new = is_new && tops[earlier].bound != tops[i].bound;
        if (climbs.along_crests && is_new)
            KS_TRY(follow_crest(&a));
        ks_keep_if_high(so_far, &a.from);
    }
    return KINSTAB_OK;
}
