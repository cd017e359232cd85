#include "numerics/search.h"

#include <stdlib.h>

#include "host/threads.h"

enum { MOST_CLIMBS = 6, MOST_ROUNDS = 200 };

typedef struct {
    double of[KS_BRANCHES];
} branch_values;

typedef struct {
    ks_peak at;  /* on its own branch */
    ks_peak top; /* the highest point of the function that the climb has seen */
    int branch;
    double rise; /* the most that the branch can gain near its sample, or infinite if unknown */
} climber;

size_t ks_search_samples(const ks_search_box *box) {
    size_t count = 1;
    for (int d = 0; d < box->axes; d++)
        count *= box->samples[d];
    return count;
}

static ks_peak sample_point(const ks_search_box *box, size_t index) {
    ks_peak point = {0};
    for (int d = 0; d < box->axes; d++)
        if (box->samples[d] > 1) {
            point.x[d] = (double)(index % box->samples[d]) / (double)(box->samples[d] - 1);
            index /= box->samples[d];
        }
    return point;
}

static branch_values evaluate(const ks_search_box *box, const double *x) {
    branch_values h = {{0}};
    box->f(x, box->context, h.of);
    return h;
}

/* The most that a branch can reach near a sample. A concave peak rises above its best sample by
 * less than that sample stands above its lower neighbour. Minus infinity if the sample is no local
 * maximum of the branch. */
static double highest_possible(const ks_search_box *box, const branch_values *samples, size_t index,
                               int branch) {
    double value = samples[index].of[branch], rise = 0;
    size_t stride = 1;
    for (int d = 0; d < box->axes; stride *= box->samples[d++]) {
        size_t at = index / stride % box->samples[d];
        double before = at > 0 ? samples[index - stride].of[branch] : NAN;
        double after = at + 1 < box->samples[d] ? samples[index + stride].of[branch] : NAN;
        if (before >= value || after > value)
            return -INFINITY;
        rise += box->samples[d] > 1 ? value - fmin(before, after) : 0;
    }
    return value + rise;
}

/* The local maxima that could beat the best sample by the most, highest first. Returns how many. */
static int find_climbers(const ks_search_box *box, const branch_values *samples, size_t count,
                         double best, climber *climbers) {
    int found = 0;
    for (size_t i = 0; i < count; i++)
        for (int branch = 0; branch < KS_BRANCHES; branch++) {
            const double *value = &samples[i].of[branch];
            /* A branch that is not set, or equals the one above it, has no peak of its own. */
            bool repeats = branch > 0 && (*value == 0 || value[-1] - *value <= 1e-12 * *value);
            double most = repeats ? -INFINITY : highest_possible(box, samples, i, branch);
            if (!(most >= best))
                continue;
            int at = found++;
            for (; at > 0 && climbers[at - 1].at.value + climbers[at - 1].rise < most; at--)
                climbers[at] = climbers[at - 1];
            climbers[at] =
                (climber){sample_point(box, i), sample_point(box, i), branch, most - *value};
            climbers[at].at.value = *value;
            climbers[at].top.value = samples[i].of[0];
            found -= found > MOST_CLIMBS;
        }
    return found;
}

/* Gives a point the value of the climber's branch. */
static ks_peak visit(const ks_search_box *box, climber *c, ks_peak point) {
    branch_values h = evaluate(box, point.x);
    point.value = h.of[0];
    c->top = point.value > c->top.value ? point : c->top;
    point.value = h.of[c->branch];
    return point;
}

static bool try_move(const ks_search_box *box, climber *c, int d, double step) {
    ks_peak trial = c->at;
    trial.x[d] = fmin(1, fmax(0, trial.x[d] + step / (double)(box->samples[d] - 1)));
    if (trial.x[d] == c->at.x[d])
        return false;
    trial = visit(box, c, trial);
    /* A gain that is only round-off would keep the search wandering on a plateau. */
    if (!(trial.value > c->at.value + 4 * KS_EPS * fabs(c->at.value)))
        return false;
    c->at = trial;
    return true;
}

static void explore(const ks_search_box *box, climber *c, double step) {
    for (int d = 0; d < box->axes; d++)
        if (box->samples[d] > 1 && !try_move(box, c, d, step))
            try_move(box, c, d, -step);
}

/* The pattern move: repeats the one that led here from `from`, even if that loses height. */
static void repeat_move(const ks_search_box *box, climber *c, const ks_peak *from) {
    for (int d = 0; d < box->axes; d++)
        c->at.x[d] = fmin(1, fmax(0, 2 * c->at.x[d] - from->x[d]));
    c->at = visit(box, c, c->at);
}

static bool may_gain(const ks_search_box *box, const climber *c, double step, double goal) {
    return step > box->resolution && c->at.value + 4 * step * c->rise >= goal &&
           !(box->is_futile && box->is_futile(&c->at, step, box->context));
}

/* Unlike a gradient method, a pattern search copes with the kinks where
 * branches cross. A move that gained is repeated before the axes are explored again, so the climb
 * gathers speed along an oblique ridge. Along one axis the samples bracket a peak, so the step can
 * shrink after every round. A gain that is only round-off does not count. */
static void climb(const ks_search_box *box, climber *c, double goal) {
    double step = 0.5;
    int free_axes = 0;
    bool repeats = false;
    ks_peak before = c->at;
    for (int d = 0; d < box->axes; d++)
        free_axes += box->samples[d] > 1;
    bool is_bracketed = free_axes == 1 && isfinite(c->rise);
    for (int round = 0; round < MOST_ROUNDS && may_gain(box, c, step, goal); round++) {
        ks_peak best = c->at;
        if (repeats)
            repeat_move(box, c, &before);
        explore(box, c, step);
        bool gained = c->at.value > best.value + 1e-13 * fabs(best.value);
        c->at = gained ? c->at : best;
        if (is_bracketed)
            step /= 2;
        else if (!gained && !repeats)
            step /= 4;
        repeats = gained && !is_bracketed;
        before = best;
    }
}

void ks_climb(const ks_search_box *box, ks_peak *peak) {
    climber c = {*peak, *peak, 0, INFINITY};
    climb(box, &c, -INFINITY);
    *peak = c.at;
}

/* A lower branch that has come out on top is then climbed as the function itself. */
static void climb_to_top(const ks_search_box *box, climber *c, double goal) {
    double start = c->top.value;
    climb(box, c, goal);
    if (c->branch == 0 || !(c->top.value > start) || !(c->top.value >= goal * (1 - 1e-3)))
        return;
    *c = (climber){c->top, c->top, 0, INFINITY};
    climb(box, c, goal);
}

typedef struct {
    const ks_search_box *box;
    branch_values *samples;
    climber *climbers;
    double goal;
} shared_work;

static void sample_task(void *context, size_t i, size_t worker) {
    const shared_work *work = context;
    (void)worker;
    work->samples[i] = evaluate(work->box, sample_point(work->box, i).x);
}

static void climb_task(void *context, size_t i, size_t worker) {
    const shared_work *work = context;
    (void)worker;
    climb_to_top(work->box, &work->climbers[i], work->goal);
}

kinstab_status ks_maximise(const ks_search_box *box, ks_peak *best) {
    size_t count = ks_search_samples(box), top = 0;
    climber climbers[MOST_CLIMBS + 1];
    branch_values *samples = calloc(count, sizeof *samples);
    if (!samples)
        return KINSTAB_NO_MEMORY;
    /* On a busy machine, threads that meet more often than this wait longer than they work. */
    size_t threads = count >= 100 ? (size_t)box->threads : 1;
    ks_parallel_for(threads, count, sample_task, &(shared_work){box, samples, NULL, 0});
    for (size_t i = 1; i < count; i++)
        top = samples[i].of[0] > samples[top].of[0] ? i : top;
    *best = sample_point(box, top);
    best->value = samples[top].of[0];
    double goal = fmax(best->value, box->refine_from);
    int found =
        best->value < box->refine_to ? find_climbers(box, samples, count, goal, climbers) : 0;
    free(samples);
    ks_parallel_for(threads, (size_t)found, climb_task, &(shared_work){box, NULL, climbers, goal});
    for (int i = 0; i < found; i++)
        if (climbers[i].top.value > best->value)
            *best = climbers[i].top;
    return KINSTAB_OK;
}

/* False position on a log scale. An end that stays put has its weight halved (the Illinois rule),
 * and every fourth step bisects, so that a jump in f cannot stall the search. */
double ks_last_below(double (*f)(double x, const void *context), const void *context, double level,
                     ks_sample below, ks_sample above, double width) {
    double short_by = level - below.value, over_by = above.value - level;
    int last_side = 0;
    for (int step = 1; fabs(log(above.x / below.x)) > width; step++) {
        double least = 0.4 * width / fabs(log(above.x / below.x));
        double share = step % 4 && isfinite(over_by) ? short_by / (short_by + over_by) : 0.5;
        double x = ks_log_between(below.x, above.x, fmin(1 - least, fmax(least, share)));
        double value = f(x, context);
        if (value < level) {
            below.x = x;
            short_by = level - value;
            over_by /= last_side < 0 ? 2 : 1;
        } else {
            above.x = x;
            over_by = value - level;
            short_by /= last_side > 0 ? 2 : 1;
        }
        last_side = value < level ? -1 : 1;
    }
    return below.x;
}
