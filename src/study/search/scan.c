#include "study/search/scan.h"

#include <stdlib.h>

#include "host/threads.h"

/* A tile is a block of neighbouring samples, and one thread's task. The tiles of a round start from
 * one level, and learn nothing from each other, so their order does not matter. Each round has
 * twice the tiles of the last, as the level soon stops rising. */
enum { LONGEST_EDGE = 32, FIRST_ROUND = 16, LONGEST_ROUND = 512, QUEUE = 2 * KS_LANES };

typedef struct {
    ks_rater *rater;
    const ks_wave_lattice *l;
    const ks_run_point *condition;
    double level;
    double width; /* the smallest of a cell, where the graded directions are at their coarsest */
    bool has_other_axes;         /* the problem's dimensions are not the directions of the mesh */
    size_t tiles[3], first_tile; /* along each axis, and the number of the round's first */
    ks_run_point *best;          /* of each tile in the round */
} round_of_tiles;

typedef struct {
    const round_of_tiles *round;
    size_t from[3], to[3], queued;
    ks_symbols symbols[3][LONGEST_EDGE];
    ks_wave_rate waves[QUEUE]; /* that wait to be rated together */
    size_t indices[QUEUE][3];
    ks_symbols own_symbols[QUEUE][3]; /* of the waves that cannot share them */
    ks_run_point *best;
} tile;

static ks_run_point point_at(const round_of_tiles *r, const size_t at[3]) {
    ks_run_point point = *r->condition;
    for (int axis = 0; axis < 3; axis++)
        point.along[axis] = ks_axis_sample(&r->l->along[axis], at[axis]);
    return point;
}

static double level_of(const tile *t) {
    return t->best->bound > t->round->level ? t->best->bound : t->round->level;
}

static void rate_queue(tile *t) {
    const round_of_tiles *r = t->round;
    double bounds[QUEUE];
    ks_kernel_bounds(r->rater, level_of(t), t->queued, t->waves, bounds);
    for (size_t i = 0; i < t->queued && t->best->bound < INFINITY; i++) {
        if (bounds[i] < level_of(t))
            continue;
        ks_run_point point = point_at(r, t->indices[i]);
        kinstab_problem p = ks_problem_at(r->l, &point);
        point.bound =
            isnan(bounds[i]) ? ks_bound_without_kernel(r->rater, &p, level_of(t)) : bounds[i];
        if (point.bound >= r->level && point.bound > t->best->bound)
            *t->best = point;
    }
    t->queued = 0;
}

/* Of the samples that differ by a swap of axes, the one with rising components stands for all. */
static bool is_repeat(const ks_wave_lattice *l, const size_t at[3]) {
    for (int axis = 1; axis < 3; axis++) {
        int swaps_with = l->along[axis].swaps_with;
        if (swaps_with >= 0 && ks_unsigned_index(&l->along[swaps_with], at[swaps_with]) >
                                   ks_unsigned_index(&l->along[axis], at[axis]))
            return true;
    }
    return false;
}

static void visit(tile *t, const size_t at[3]) {
    const ks_wave_lattice *l = t->round->l;
    ks_wave_rate *wave = &t->waves[t->queued];
    *wave = (ks_wave_rate){
        .kn = t->round->condition->kn, .dt = l->c->problem.dt, .width = t->round->width};
    for (int d = 0; d < 3; d++) {
        int axis = ks_axis_of(l, d);
        wave->along[d] = &t->symbols[d][at[axis] - t->from[axis]];
        t->indices[t->queued][d] = at[d];
        if (l->along[d].graded && wave->along[d]->dx < wave->width)
            wave->width = wave->along[d]->dx;
    }
    /* The cells of an axis that the mesh lacks follow those of the others, and may now count. */
    if (t->round->has_other_axes) {
        ks_run_point point = point_at(t->round, at);
        kinstab_problem p = ks_problem_at(l, &point);
        *wave = ks_wave_of(&p, t->own_symbols[t->queued]);
    }
    bool is_uniform =
        wave->along[0]->theta == 0 && wave->along[1]->theta == 0 && wave->along[2]->theta == 0;
    if (is_uniform && !l->has_uniform)
        return;
    /* Inexact sweeps are rated one at a time, and each may raise the level for the next. */
    if (++t->queued == (ks_is_inexact(&l->c->problem) ? 1 : QUEUE))
        rate_queue(t);
}

static void lay_tile(tile *t, size_t index) {
    const ks_wave_lattice *l = t->round->l;
    for (int axis = 2; axis >= 0; axis--) {
        size_t size = ks_axis_size(&l->along[axis]), tiles = t->round->tiles[axis];
        t->from[axis] = index % tiles * size / tiles;
        t->to[axis] = (index % tiles + 1) * size / tiles;
        index /= tiles;
    }
    for (int d = 0; d < 3; d++) {
        int axis = ks_axis_of(l, d);
        for (size_t i = t->from[axis]; i < t->to[axis]; i++) {
            ks_axis_point place = ks_axis_sample(&l->along[axis], i);
            t->symbols[d][i - t->from[axis]] =
                ks_symbols_of(&l->c->problem, ks_theta_at(l, d, place), ks_cell_at(l, d, place));
        }
    }
}

static void scan_tile(void *context, size_t index, size_t worker) {
    const round_of_tiles *r = context;
    tile t = {.round = r, .best = &r->best[index]};
    size_t at[3];
    (void)worker;
    t.best->bound = -1;
    lay_tile(&t, r->first_tile + index);
    for (at[0] = t.from[0]; at[0] < t.to[0]; at[0]++)
        for (at[1] = t.from[1]; at[1] < t.to[1]; at[1]++)
            for (at[2] = t.from[2]; at[2] < t.to[2]; at[2]++)
                if (!is_repeat(r->l, at))
                    visit(&t, at);
    rate_queue(&t);
}

/* Returns the number of tiles. One takes about a millisecond: a thousand samples of a cheap kernel,
 * or a few dozen without it. Its edge therefore depends on that, and on the number of axes. */
static size_t cut_tiles(round_of_tiles *r) {
    static const size_t EDGE[2][4] = {{1, 16, 6, 4}, {1, LONGEST_EDGE, LONGEST_EDGE, 12}};
    const ks_mode_axis *along = r->l->along;
    size_t edge = EDGE[r->rater->is_cheap]
                      [(along[0].count > 1) + (along[1].count > 1) + (along[2].count > 1)];
    for (int axis = 0; axis < 3; axis++)
        r->tiles[axis] = (ks_axis_size(&along[axis]) + edge - 1) / edge;
    return r->tiles[0] * r->tiles[1] * r->tiles[2];
}

void ks_keep_if_high(ks_worst_so_far *s, const ks_run_point *point) {
    int at = s->count;
    s->count += s->count < KS_KEPT_POINTS;
    for (; at > 0 && s->points[at - 1].bound < point->bound; at--)
        if (at < KS_KEPT_POINTS)
            s->points[at] = s->points[at - 1];
    if (at < KS_KEPT_POINTS)
        s->points[at] = *point;
}

/* A point must also top the last of those that are kept, once there is no more room. */
static double level_to_reach(const ks_worst_so_far *s) {
    double level = fmax(DBL_MIN, s->margin * fmax(s->least, ks_highest_bound(s)));
    return s->count == KS_KEPT_POINTS ? fmax(level, s->points[s->count - 1].bound) : level;
}

kinstab_status ks_scan(ks_rater *rater, const ks_wave_lattice *l, const ks_run_point *condition,
                       ks_worst_so_far *s) {
    round_of_tiles r = {rater, l, condition, .best = malloc(LONGEST_ROUND * sizeof *r.best)};
    size_t total = cut_tiles(&r), count = FIRST_ROUND;
    kinstab_problem coarsest = ks_problem_at(l, condition);
    ks_rater_prepare(rater, &coarsest);
    ks_case_set_cells(l->c, l->c->run.dx_coarsest, &coarsest);
    r.width = ks_smallest_width(&coarsest);
    for (int d = 0; d < 3 && !l->is_line; d++)
        r.has_other_axes |= (d < coarsest.dimensions) != (l->c->run.length[d] != 0);
    /* A small scan is over before a thread has started. */
    size_t threads = rater->is_cheap && ks_lattice_samples(l) < 2000 ? 1 : l->c->run.threads;
    if (!r.best)
        return KINSTAB_NO_MEMORY;

    s->samples += ks_lattice_samples(l);
    while (r.first_tile < total && ks_highest_bound(s) < s->enough) {
        count = count < total - r.first_tile ? count : total - r.first_tile;
        r.level = level_to_reach(s);
        ks_parallel_for(threads, count, scan_tile, &r);
        for (size_t i = 0; i < count; i++)
            if (r.best[i].bound >= 0)
                ks_keep_if_high(s, &r.best[i]);
        r.first_tile += count;
        count *= count < LONGEST_ROUND ? 2 : 1;
        if (l->c->progress && s->progress_span > 0)
            l->c->progress(l->c->listener, s->progress_from + s->progress_span *
                                                                  (double)r.first_tile /
                                                                  (double)total);
    }
    free(r.best);
    return KINSTAB_OK;
}
