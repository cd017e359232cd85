/* The counters that a series stands inside, and the history that they make of it. The one that
 * changes most often is the iteration. A slower one is the time step, if the residual starts over
 * where it changes. */
#include "io/read/logs/series.h"

#include <stdlib.h>
#include <string.h>

#include "io/message.h"

enum { MOST_COUNTERS = 12 };

typedef struct {
    const log_series *series; /* NULL if there is none */
    double *values;           /* at each value of the residual; NaN before its first */
    size_t ticks, restarts;   /* how often it changes between those, and how often it falls */
    bool whole, same_line;
    double regular; /* the share of its changes by its least stride, or to its usual start */
} counter;

typedef struct {
    const parsed_log *log;
    const log_series *residual;
    const double *norms; /* its values, also where the log has their logarithms or squares */
    size_t count;
    counter of[MOST_COUNTERS];
} counter_set;

static const counter NO_COUNTER = {0};

static bool ticks_at(const counter *c, size_t i) {
    return c->series && i > 0 && c->values[i] != c->values[i - 1] && !isnan(c->values[i]);
}

static bool restarts_at(const counter *c, size_t i) {
    return c->series && i > 0 && c->values[i] < c->values[i - 1];
}

/* The value that `s` has at each value of the residual `r`. Its line comes before the residual's,
 * unless both its first and its last come after. */
static counter counter_along(const log_series *s, const log_series *r) {
    counter c = {s, allocate(r->count, sizeof(double)), .whole = true,
                 .same_line = is_on_line(s, r->lines[r->count / 2])};
    bool below = !c.same_line && s->lines[0] > r->lines[0] && last_line(s) > last_line(r);
    double stride = NAN, start = NAN, *v = c.values;
    for (size_t i = 0, above = 0; i < r->count; i++) {
        while (above < s->count && s->lines[above] <= r->lines[i])
            above++;
        v[i] = below ? s->values[above] : above ? s->values[above - 1] : NAN;
        double move = i ? v[i] - v[i - 1] : 0;
        c.whole &= (!above && !below) || (v[i] == floor(v[i]) && fabs(v[i]) < 1e15);
        c.ticks += ticks_at(&c, i);
        c.restarts += move < 0;
        c.regular += move > 0 ? move == stride || isnan(stride)
                              : move < 0 && (v[i] == start || isnan(start));
        stride = move > 0 ? fmin(move, stride) : stride;
        start = move < 0 || i == 0 ? v[i] : start;
    }
    c.regular /= fmax(1, (double)c.ticks);
    return c;
}

/* A step may be told of only once, and only from the second on. */
static bool marks_steps(const log_series *s) {
    return s->role == STEP || s->role == ANNOUNCEMENT;
}

/* A counter rises. If it restarts, it mostly does so from
 * one value and by one stride, which a linear solver's count of its own iterations does not. A
 * total, as in "converged after 30 iterations", counts only if it rises with each value. */
static bool behaves_as_counter(const counter *c, const log_series *r) {
    const log_series *s = c->series;
    size_t rises = c->ticks - c->restarts;
    if (c->ticks <= (isnan(c->values[0]) && !marks_steps(s)) || isnan(c->values[r->count - 1]))
        return false;
    if (has_word(s->name, "iterations|iters|its|converged|after") &&
        (!c->same_line || s->place > r->place))
        return rises + 1 == r->count && rises > 3 && c->regular > 0.9;
    return !c->restarts || (c->whole && rises >= c->restarts && c->regular >= 0.75) ||
           (is_counter(s->role) && rises > 3 * c->restarts);
}

/* Without a counter's name, it must share the residual's lines, or stand between them. */
static bool may_count(const log_series *s, const log_series *r) {
    if (s->count + marks_steps(s) < 2 || s->sample.text == r->sample.text ||
        s->lines[0] > last_line(r) || (s->role == UNKNOWN && names_a_place(s->name)))
        return false;
    return is_counter(s->role) || s->role == ANNOUNCEMENT || is_on_line(s, r->lines[0]) ||
           (s->subject != MAP && !s->has_fractions && interleave(s, r) &&
            (!s->table || s->place == 1));
}

/* Each series costs a pass, so only so many of each role are tried. Their order settles ties. */
static void gather(counter_set *all, const log_series *step) {
    static const series_role ORDER[] = {ITERATION, STEP, NAMELESS, RANK, UNKNOWN, ANNOUNCEMENT};
    for (size_t i = 0, tried = 0; i < KS_COUNT(ORDER); i++, tried = 0)
        FOR_EACH_SERIES (s, all->log) {
            if (s->role != ORDER[i] || s == step || all->count == MOST_COUNTERS ||
                !may_count(s, all->residual) || ++tried > 32)
                continue;
            counter c = counter_along(s, all->residual);
            if (behaves_as_counter(&c, all->residual))
                all->of[all->count++] = c;
            else
                free(c.values);
        }
}

/* Whether `c` must leave the iteration to `other`. A time gives way to a count that is named for
 * it, and so does a number before that count, which is a rank or a label. */
static bool gives_way(const counter *c, const counter *other) {
    bool named = other->series->role == ITERATION && other->whole,
         before = other->same_line && (!c->same_line || c->series->place < other->series->place);
    if (c->series->role == RANK)
        return other != c && (named || other->same_line);
    return named && (!c->whole || (!is_counter(c->series->role) && before));
}

/* A tie goes to whole numbers, then the residual's own line, and then a count that restarts. */
static size_t innerness(const counter *c) {
    return 8 * c->ticks + (size_t)(4 * c->whole + 2 * c->same_line + (c->restarts > 0));
}

/* Whether the iteration restarts, or the residual breaks off its course, at four in five of the
 * counter's changes. A wall clock fails this. */
static bool starts_over(const counter_set *all, const counter *c, const counter *iteration) {
    const double *r = all->norms;
    size_t breaks = 0;
    for (size_t i = 1; i < all->residual->count; i++) {
        if (!ticks_at(c, i))
            continue;
        double move = log(r[i] / r[i - 1]), before = i > 1 ? log(r[i - 1] / r[i - 2]) : move;
        breaks += restarts_at(iteration, i) || (iteration->series && !ticks_at(iteration, i)) ||
                  !(move * before >= 0) || fabs(move) > 3 * fabs(before) || ks_leap(r, i) > 1.5;
    }
    return 5 * breaks >= 4 * c->ticks;
}

/* Whether a counter that is not named an iteration is one. It is if the residual comes once for
 * each count, or is a linear solver's initial one. Else it counts time steps, unless the repeats
 * are correctors. Those come two to four times at every count, and start over from a value that
 * moves threefold in the run, whereas each time step starts from about the same value. */
static bool iterates(const counter_set *all, const counter *c) {
    const log_series *r = all->residual;
    size_t counts = c->ticks + (isnan(c->values[0]) ? 0 : 1), repeats = r->count / counts;
    if (has_word(r->name, "initial") ||
        r->count <= counts + 1 + (c->series->role == STEP ? 0 : counts / 10))
        return true;
    return repeats <= 4 && repeats * counts == r->count && starts_over(all, c, &NO_COUNTER) &&
           fabs(log(all->norms[r->count - repeats] / all->norms[0])) > log(3);
}

static const counter *iteration_of(const counter_set *all, bool may_be_a_time) {
    const counter *best = &NO_COUNTER, *end = all->of + all->count;
    for (const counter *c = all->of; c < end; c++) {
        bool may = c->series->role != ANNOUNCEMENT &&
                   (c->whole || (may_be_a_time && c->series->role == STEP));
        for (const counter *other = all->of; may && other < end; other++)
            may = !gives_way(c, other);
        best = may && innerness(c) > innerness(best) ? c : best;
    }
    bool sure =
        !best->series || best->series->role == ITERATION || (best->restarts && best->same_line);
    return sure || iterates(all, best) ? best : &NO_COUNTER;
}

static const counter *step_of(const counter_set *all, const counter *iteration) {
    const counter *best = &NO_COUNTER;
    for (const counter *c = all->of; c < all->of + all->count; c++) {
        bool slower = !iteration->series || c->ticks < iteration->ticks,
             better = !best->series || (c->ticks > best->ticks && c->series->role != ANNOUNCEMENT),
             named = c->whole && has_word(c->series->name, "*step") &&
                     2 * c->ticks < all->residual->count;
        if (slower && better && c->series->role != RANK &&
            (named || starts_over(all, c, iteration)))
            best = c;
    }
    return best;
}

/* Where a log has phases, a column repeats its last value while it is idle: through a whole step,
 * or while a neighbour that had placeholders has values. */
static bool is_idle(const counter_set *all, size_t i, bool starts) {
    const log_series *s = all->residual, *first = all->log->series;
    const double *r = all->norms;
    for (const log_series *o = s - first > 4 ? s - 4 : first;
         o < first + all->log->count && o - s <= 4; o++)
        if (o != s && o->placeholders > 3 && o->table == s->table && is_on_line(o, s->lines[i]))
            return true;
    return starts && r[i] != r[0] && r[i] > 1e-11 * r[0] && s->values[i] > 20 * s->last_place;
}

/* The norms become the history, in place. Of those inside one iteration, the first is kept. Where
 * the count runs on into the next step, that step's first line may only repeat the last one. */
static void assemble(const counter_set *all, const counter *it, const counter *step, reading *out) {
    const double *r = all->norms;
    ks_history *h = &out->history;
    bool starts = true;
    for (size_t i = 0; i < all->residual->count; i++) {
        starts = starts || ticks_at(step, i) || restarts_at(it, i);
        bool same = h->count && r[i] == r[i - 1];
        if (it->series && h->count && !ticks_at(it, i) && (!starts || same)) {
            out->repeats++;
        } else if (same && is_idle(all, i, starts)) {
            out->idle++;
        } else if (!it->series || !isnan(it->values[i])) {
            h->iteration[h->count] = out->numbered ? it->values[i] : (double)h->count;
            h->residual[h->count] = r[i];
            h->starts[h->count++] = starts;
            starts = false;
        }
    }
}

static void count_iterations(counter_set *all, reading *out) {
    counter asked = out->step ? counter_along(out->step, all->residual) : NO_COUNTER;
    gather(all, out->step);
    const counter *it = iteration_of(all, !out->step), *step = &asked;
    if (out->step ? it->ticks <= asked.ticks : out->steps != STEPS_DETECTED && it->restarts)
        it = &NO_COUNTER;
    out->by_steps = it->series && it->series->role == STEP && !it->restarts;
    /* A time in whole milliseconds does not count iterations. */
    out->numbered = it->whole && (it->regular >= 0.5 || !has_word(it->series->name, "*time|t"));
    if (!out->step && out->steps == STEPS_DETECTED && (!out->by_steps || it->same_line))
        step = step_of(all, it);
    out->iteration = it->series;
    out->step = step->series;
    out->restarts = it->restarts;
    assemble(all, it, step, out);
    for (size_t i = 0; i < all->count; i++)
        free(all->of[i].values);
    free(asked.values);
}

/* Its name or its signs say so, or those of a neighbour with a like name: Res[RhoE], Res[Rho]. */
static bool is_logarithm(const parsed_log *log, const log_series *s) {
    bool possible = ks_may_be_logarithms(s->values, s->count, s->largest);
    FOR_EACH_SERIES (o, log) {
        if (o != s && !(possible && strlen(s->name) >= 3 && !strncmp(o->name, s->name, 3) &&
                        is_on_line(o, s->lines[s->count / 2])))
            continue;
        if (has_word(o->name, "log|lg|logres*|logerr*") &&
            (o->has_negatives || !strchr(o->name, ' ') || has_word(o->name, "10")))
            return true;
        if ((o->has_negatives || is_called(o->name, SU2_RESIDUALS)) &&
            ks_may_be_logarithms(o->values, o->count, o->largest))
            return true;
    }
    return false;
}

reading read_history(const parsed_log *log, reading r) {
    const log_series *s = r.series;
    double *norms = allocate(3 * s->count, sizeof *norms);
    r.history = (ks_history){0, norms + s->count, norms, .starts = (bool *)(norms + 2 * s->count)};
    r.scale = log->hints.scale == SCALE_LOG10 ? AS_LOG10 : AS_NORM;
    if (log->hints.scale == SCALE_DETECTED)
        r.scale = has_word(s->name, "ln") ? AS_LN : is_logarithm(log, s) ? AS_LOG10 : AS_NORM;
    for (size_t i = 0; i < s->count; i++) {
        double v = s->values[i], norm = r.scale == AS_LN ? exp(v) : r.scale ? pow(10, v) : fabs(v);
        norms[i] = log->hints.squared ? sqrt(norm) : norm;
    }
    if (r.scale == AS_NORM && !log->hints.squared && isfinite(s->last_place))
        r.history.last_place = s->last_place;
    count_iterations(&(counter_set){log, s, .norms = norms}, &r);
    r.glitches = ks_drop_glitches(&r.history);
    if (r.steps != STEPS_NONE && !r.step && !r.restarts)
        r.jumps = ks_find_steps(&r.history, r.steps == STEPS_AT_JUMPS ? KS_ANY_JUMP
                                            : r.iteration             ? KS_ALIKE_UNDER_A_COUNT
                                                                      : KS_ALIKE);
    return r;
}
