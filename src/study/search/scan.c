#include "study/search/scan.h"

#include <stdlib.h>

#include "fourier/fast/engine.h"

#include "host/threads.h"

/* A tile is one thread's task. The tiles of a round start from one level, and learn nothing from
 * each other, so their order does not matter. Rounds grow, as the level soon stops rising. */
enum { LONGEST_EDGE = 32, FIRST_ROUND = 64, LONGEST_ROUND = 512, QUEUE = 2 * KS_LANES };

typedef struct {
    ks_rater *rater;
    const ks_wave_lattice *l;
    double kn, level;
    double width; /* the smallest of a cell, where the graded directions are at their coarsest */
    size_t tiles[3], first_tile;
    ks_spot *best; /* of each tile in the round */
} round_of_tiles;

typedef struct {
    const round_of_tiles *round;
    size_t from[3], to[3], queued;
    ks_symbols symbols[3][LONGEST_EDGE];
    ks_wave_rate waves[QUEUE];
    size_t places[QUEUE][3];
    ks_spot *best;
} tile;

static ks_spot spot_at(const round_of_tiles *r, const size_t place[3]) {
    ks_spot spot = {.kn = r->kn};
    for (int axis = 0; axis < 3; axis++)
        spot.along[axis] = ks_ladder_rung(&r->l->along[axis], place[axis]);
    return spot;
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
        ks_spot spot = spot_at(r, t->places[i]);
        kinstab_problem p = ks_spot_problem(r->l, &spot);
        spot.bound = isnan(bounds[i]) ? ks_plain_bound(r->rater, &p, level_of(t)) : bounds[i];
        if (spot.bound >= r->level && spot.bound > t->best->bound)
            *t->best = spot;
    }
    t->queued = 0;
}

/* Of the samples that differ by a swap of axes, the one with rising components stands for all. */
static bool is_repeat(const ks_wave_lattice *l, const size_t place[3]) {
    for (int axis = 1; axis < 3; axis++) {
        int twin = l->along[axis].twin;
        if (twin >= 0 && ks_ladder_height(&l->along[twin], place[twin]) >
                             ks_ladder_height(&l->along[axis], place[axis]))
            return true;
    }
    return false;
}

static void visit(tile *t, const size_t place[3]) {
    const ks_wave_lattice *l = t->round->l;
    ks_wave_rate *wave = &t->waves[t->queued];
    *wave = (ks_wave_rate){.kn = t->round->kn, .dt = l->c->problem.dt, .width = t->round->width};
    for (int d = 0; d < 3; d++) {
        int axis = ks_ladder_of(l, d);
        wave->along[d] = &t->symbols[d][place[axis] - t->from[axis]];
        t->places[t->queued][d] = place[d];
        if (l->along[d].graded && wave->along[d]->dx < wave->width)
            wave->width = wave->along[d]->dx;
    }
    if (wave->along[0]->theta == 0 && wave->along[1]->theta == 0 && wave->along[2]->theta == 0 &&
        !l->has_uniform)
        return;
    if (++t->queued == (ks_is_inexact(&l->c->problem) ? 1 : QUEUE))
        rate_queue(t);
}

static void lay_tile(tile *t, size_t index) {
    const ks_wave_lattice *l = t->round->l;
    for (int axis = 2; axis >= 0; axis--) {
        size_t size = ks_ladder_size(&l->along[axis]), tiles = t->round->tiles[axis];
        t->from[axis] = index % tiles * size / tiles;
        t->to[axis] = (index % tiles + 1) * size / tiles;
        index /= tiles;
    }
    for (int d = 0; d < 3; d++) {
        int axis = ks_ladder_of(l, d);
        for (size_t i = t->from[axis]; i < t->to[axis]; i++) {
            ks_rung rung = ks_ladder_rung(&l->along[axis], i);
            t->symbols[d][i - t->from[axis]] =
                ks_symbols_of(&l->c->problem, ks_rung_theta(l, d, rung), ks_rung_dx(l, d, rung));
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

/* A tile takes about a millisecond: a thousand samples of the kernel, or a few dozen without it. */
static size_t cut_tiles(round_of_tiles *r) {
    static const size_t EDGE[2][4] = {{1, 16, 6, 4}, {1, LONGEST_EDGE, LONGEST_EDGE, 12}};
    const ks_ladder *along = r->l->along;
    size_t edge = EDGE[r->rater->is_cheap]
                      [(along[0].count > 1) + (along[1].count > 1) + (along[2].count > 1)];
    for (int axis = 0; axis < 3; axis++)
        r->tiles[axis] = (ks_ladder_size(&along[axis]) + edge - 1) / edge;
    return r->tiles[0] * r->tiles[1] * r->tiles[2];
}

void ks_enter_spot(ks_standings *s, const ks_spot *spot) {
    int at = s->count;
    s->count += s->count < KS_LEADERS;
    for (; at > 0 && s->leaders[at - 1].bound < spot->bound; at--)
        if (at < KS_LEADERS)
            s->leaders[at] = s->leaders[at - 1];
    if (at < KS_LEADERS)
        s->leaders[at] = *spot;
}

kinstab_status ks_scan(ks_rater *rater, const ks_wave_lattice *l, double kn, ks_standings *s,
                       double *highest) {
    round_of_tiles r = {rater, l, kn, .best = malloc(LONGEST_ROUND * sizeof *r.best)};
    size_t total = cut_tiles(&r), count = FIRST_ROUND;
    kinstab_problem coarsest = l->c->problem;
    ks_case_set_cells(l->c, l->c->run.dx_coarsest, &coarsest);
    r.width = ks_smallest_width(&coarsest);
    /* A small scan is over before a thread has started. */
    size_t threads = rater->is_cheap && ks_lattice_samples(l) < 2000 ? 1 : l->c->run.threads;
    if (!r.best)
        return KINSTAB_NO_MEMORY;
    *highest = 0;
    s->samples += ks_lattice_samples(l);
    for (; r.first_tile < total && ks_leading_bound(s) < s->enough;
         count *= count < LONGEST_ROUND ? 2 : 1) {
        count = count < total - r.first_tile ? count : total - r.first_tile;
        r.level = fmax(DBL_MIN, s->margin * fmax(s->floor, ks_leading_bound(s)));
        ks_parallel_for(threads, count, scan_tile, &r);
        for (size_t i = 0; i < count; i++)
            if (r.best[i].bound >= 0) {
                ks_enter_spot(s, &r.best[i]);
                *highest = fmax(*highest, r.best[i].bound);
            }
        r.first_tile += count;
        if (l->c->progress && s->span > 0)
            l->c->progress(l->c->listener,
                           s->done + s->span * (double)r.first_tile / (double)total);
    }
    free(r.best);
    return KINSTAB_OK;
}
