#include "study/search/flood.h"

#include <stdlib.h>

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
} flood;

static void reach(flood *f, reached at) {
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

static void spread(flood *f, reached from) {
    for (int side = 0; side < 6; side++) {
        reached next = from;
        next.mode[side / 2] = side % 2 ? from.mode[side / 2] + 1 : from.mode[side / 2] - 1;
        reach(f, next);
    }
}

/* The last term keeps the flood off a plain that is flat to round-off. */
static void run(flood *f) {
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

kinstab_status ks_follow_crest(ks_rater *rater, const ks_wave_lattice *l, ks_run_point *top) {
    flood f = {rater,
               l,
               top,
               calloc((size_t)ks_lattice_size(l) / 8 + 1, 1),
               malloc(MOST_WAITING * sizeof *f.waiting),
               0};
    kinstab_status status = f.seen && f.waiting ? KINSTAB_OK : KINSTAB_NO_MEMORY;
    if (status == KINSTAB_OK)
        run(&f);
    free(f.seen);
    free(f.waiting);
    return status;
}
