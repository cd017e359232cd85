/* The counters that a series stands inside, and the history that they make of it. */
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
    bool total;     /* it is named as a number of iterations is, and not as a counter */
    double regular; /* the share of its changes by its least stride, or to its usual start */
} counter;

typedef struct {
    const parsed_log *log;
    const log_series *residual;
    const double *levels;
    size_t count;
    counter of[MOST_COUNTERS];
} candidates;

static bool ticks_at(const counter *c, size_t i) {
    return c->series && i > 0 && c->values[i] != c->values[i - 1] && !isnan(c->values[i]);
}

static bool restarts_at(const counter *c, size_t i) {
    return c->series && i > 0 && c->values[i] < c->values[i - 1];
}

/* A step may be told of only once, and only from the second on. */
static bool marks_steps(const log_series *s) {
    return s->role == STEP || s->role == HERALD;
}

/* The value that `s` has at each value of the residual `r`. Its line comes before the residual's,
 * unless both its first and its last come after. */
static counter counter_along(const log_series *s, const log_series *r) {
    counter c = {s, allocate(r->count, sizeof(double)), .whole = true};
    bool follows = s->lines[0] > r->lines[0] && s->lines[s->count - 1] > r->lines[r->count - 1];
    double stride = NAN, start = NAN, *v = c.values;
    c.same_line = is_on_line(s, r->lines[r->count / 2]);
    for (size_t i = 0, seen = 0; i < r->count; i++) {
        while (seen < s->count && s->lines[seen] <= r->lines[i])
            seen++;
        v[i] = follows && !c.same_line ? s->values[seen] : seen ? s->values[seen - 1] : NAN;
        double step = i ? v[i] - v[i - 1] : 0;
        c.whole = c.whole && (v[i] == floor(v[i]) ? fabs(v[i]) < 1e15 : !seen && !follows);
        c.ticks += ticks_at(&c, i);
        c.restarts += step < 0;
        c.regular += step > 0 ? step == stride || isnan(stride)
                              : step < 0 && (v[i] == start || isnan(start));
        stride = step > 0 ? fmin(step, stride) : stride;
        start = step < 0 || i == 0 ? v[i] : start;
    }
    c.regular /= fmax(1, (double)c.ticks);
    return c;
}

/* A counter rises. If it restarts, it mostly does so from one value and by one stride, which a
 * linear solver's count of its own iterations does not. */
static bool behaves_as_counter(const counter *c, size_t length) {
    size_t rises = c->ticks - c->restarts,
           least = 1U + (isnan(c->values[0]) && !marks_steps(c->series));
    return c->ticks >= least && !isnan(c->values[length - 1]) &&
           (c->restarts == 0 || (c->whole && rises >= c->restarts && c->regular >= 0.75) ||
            (is_counter(c->series->role) && rises > 3 * c->restarts));
}

/* The rows of another table count something else, unless its header says otherwise. */
static bool may_count(const log_series *s, const log_series *r) {
    if (s->count < 1U + !marks_steps(s) || s->sample.text == r->sample.text ||
        s->lines[0] > r->lines[r->count - 1])
        return false;
    return is_on_line(s, r->lines[0]) || is_counter(s->role) || s->role == HERALD ||
           (!s->in_map && s->values[0] == floor(s->values[0]) &&
            s->lines[s->count - 1] > r->lines[0] && (!s->table || s->place == 1));
}

/* "3 iterations" after the residual, or in another line, is a total, and no counter unless it
 * rises evenly with each value. */
static void try_counter(candidates *all, const log_series *s) {
    const log_series *r = all->residual;
    counter c = counter_along(s, r);
    c.total = has_word(s->name, "iterations|iters|its|converged|after|took") &&
              (!c.same_line || s->place > r->place);
    if (behaves_as_counter(&c, r->count) &&
        (!c.total || (c.ticks + 1 == r->count && c.ticks > 3 && c.regular > 0.9)))
        all->of[all->count++] = c;
    else
        free(c.values);
}

/* Each series costs a pass, so only so many are tried, and the named ones first. */
static void gather(candidates *all, const log_series *step) {
    static const series_role ORDER[] = {ITERATION, STEP, NAMELESS, RANK, UNKNOWN, HERALD};
    for (size_t i = 0, tried = 0; i < KS_COUNT(ORDER); i++, tried = 0)
        FOR_EACH_SERIES (s, all->log)
            if (s->role == ORDER[i] && s != step && all->count + 1 < MOST_COUNTERS &&
                may_count(s, all->residual) && tried++ < 32)
                try_counter(all, s);
}

/* Beside a counter that is named for it, a number that opens the line is a rank or a label. */
static bool may_iterate(const candidates *all, const counter *c) {
    series_role role = c->series->role;
    bool may = role != HERALD && (c->whole || role == STEP);
    for (const counter *o = all->of; o < all->of + all->count; o++) {
        bool named = o->series->role == ITERATION && o->whole && !o->total,
             follows = o->same_line && (!c->same_line || c->series->place < o->series->place);
        may = may && (c->whole || !named) &&
              (o == c || is_counter(role) ||
               !(role == RANK ? named || o->same_line : named && follows));
    }
    return may;
}

/* The innermost changes most often. A tie goes to whole numbers, the residual's own line, the name
 * of an iteration, a counter that restarts, an even stride, and the word "iteration" itself, in
 * that order. A total loses it. */
static double innerness(const counter *c) {
    int tie = 32 * c->whole + 16 * c->same_line + 8 * (c->series->role == ITERATION) +
              4 * (c->restarts > 0) + 2 * (c->regular > 0.9);
    return (double)c->ticks - c->total +
           (tie + has_word(c->series->name, "it|iter|iteration")) / 64.0;
}

/* Whether the iteration restarts, or the residual breaks off its course, nearly wherever the
 * counter changes. A wall clock fails this. */
static bool is_borne_out(const candidates *all, const counter *c, const counter *iteration) {
    const double *r = all->levels;
    size_t breaks = 0;
    for (size_t i = 1; i < all->residual->count; i++) {
        if (!ticks_at(c, i))
            continue;
        double move = log(r[i] / r[i - 1]), before = i > 1 ? log(r[i - 1] / r[i - 2]) : 0;
        breaks += restarts_at(iteration, i) || (iteration->series && !ticks_at(iteration, i)) ||
                  !(move * before >= 0) || fabs(move) > 3 * fabs(before) || ks_leap(r, i) > 1.5;
    }
    return 5 * breaks >= 4 * c->ticks;
}

/* Whether a counter that is not named an iteration is one. It is if the residual comes once for
 * each of its values, or is a linear solver's initial one. Else the repeats are correctors only if
 * they are four at most, and either another residual does come once, or they are as many each time
 * and the first ones change threefold in the run. */
static bool iterates(const candidates *all, const counter *c) {
    const log_series *r = all->residual;
    size_t steps = c->ticks + (isnan(c->values[0]) ? 0 : 1), last = r->count - 1;
    if (has_word(r->name, "initial") ||
        r->count <= steps + 1 + steps / 10 * (c->series->role != STEP))
        return true;
    bool sibling = false;
    FOR_EACH_SERIES (s, all->log)
        sibling |= (s->role == RESIDUAL && s->count + 1 >= steps && s->count <= steps + 1);
    while (last > 0 && !ticks_at(c, last))
        last--;
    return r->count <= 4 * steps && is_borne_out(all, c, &(counter){0}) &&
           (sibling || (fmod((double)r->count, (double)steps) == 0 &&
                        fabs(log(all->levels[last] / all->levels[0])) > log(3)));
}

static counter *innermost(candidates *all, bool times_too) {
    counter *best = NULL;
    for (counter *c = all->of; c < all->of + all->count; c++)
        if (may_iterate(all, c) && (times_too || c->whole) &&
            (!best || innerness(c) > innerness(best)))
            best = c;
    bool sure = best && (best->series->role == ITERATION || (best->restarts && best->same_line));
    return sure || (best && iterates(all, best)) ? best : NULL;
}

static counter *step_of(candidates *all, const counter *iteration) {
    counter *best = NULL;
    for (counter *c = all->of; c < all->of + all->count; c++)
        if (c->series != iteration->series && c->series->role != RANK &&
            (!iteration->series || c->ticks < iteration->ticks) &&
            (!best || (c->ticks > best->ticks && c->series->role != HERALD)) &&
            ((c->whole && has_word(c->series->name, "*step") &&
              2 * c->ticks < all->residual->count) ||
             is_borne_out(all, c, iteration)))
            best = c;
    return best;
}

/* Where a log has phases, a column repeats its last value while it is idle: through a whole step,
 * or while a neighbour that had placeholders has values. */
static bool is_idle(const candidates *all, size_t i, bool starts) {
    const log_series *s = all->residual, *first = all->log->series;
    const double *r = all->levels;
    bool idle = starts && r[i] != r[0] && r[i] > 1e-11 * r[0] && s->values[i] > 20 * s->last_place;
    for (const log_series *o = s - first > 4 ? s - 4 : first;
         o < first + all->log->count && o - s <= 4; o++)
        idle = idle || (o != s && o->placeholders > 3 && o->table == s->table &&
                        is_on_line(o, s->lines[i]));
    return idle;
}

/* The levels become the history, in place. Of those inside one iteration, the first is kept. Where
 * the count runs on into the next step, that step's first line may only repeat the last one. */
static void assemble(const candidates *all, const counter *it, const counter *step, reading *out) {
    const log_series *s = all->residual;
    const double *r = all->levels;
    ks_history *h = &out->history;
    bool starts = true;
    for (size_t i = 0; i < s->count; i++) {
        starts = starts || ticks_at(step, i) || restarts_at(it, i);
        bool same = h->count && r[i] == r[i - 1], idle = same && is_idle(all, i, starts),
             repeat = it->series && h->count && !ticks_at(it, i) && (!starts || same);
        out->idle += idle && !repeat;
        out->repeats += repeat;
        if (idle || repeat || (it->series && isnan(it->values[i])))
            continue;
        h->iteration[h->count] = out->numbered ? it->values[i] : (double)h->count;
        h->residual[h->count] = r[i];
        h->starts[h->count++] = starts;
        starts = false;
    }
}

static void count_iterations(candidates *all, reading *out) {
    counter none = {0}, asked = out->step ? counter_along(out->step, all->residual) : none;
    gather(all, out->step);
    const counter *inner = innermost(all, !out->step), *step = &asked;
    if (!inner || (out->step ? inner->ticks <= asked.ticks : out->steps && inner->restarts))
        inner = &none;
    out->by_steps = inner->series && inner->series->role == STEP && !inner->restarts;
    /* A time in whole milliseconds does not count iterations. */
    out->numbered =
        inner->whole && (inner->regular >= 0.5 || !has_word(inner->series->name, "*time|t"));
    if (!out->step && !out->steps && !(out->by_steps && !inner->same_line) &&
        !(step = step_of(all, inner)))
        step = &none;
    out->iteration = inner->series;
    out->step = step->series;
    out->restarts = inner->restarts;
    assemble(all, inner, step, out);
    for (size_t i = 0; i < all->count; i++)
        free(all->of[i].values);
    free(asked.values);
}

static bool shows_logarithm(const log_series *s) {
    ks_habits h = s->habits;
    return (has_word(s->name, "log|lg|logres*|logerr*") &&
            (h.negatives || !strchr(s->name, ' ') || has_word(s->name, "10"))) ||
           (h.may_be_logarithm && (h.negatives || is_called(s->name, SU2_RESIDUALS)));
}

/* A positive one is known by a neighbour whose name begins alike, as Res[RhoE] is by Res[Rho]. */
static bool is_logarithm(const parsed_log *log, const log_series *s) {
    bool found = shows_logarithm(s);
    if (strlen(s->name) >= 3 && s->habits.may_be_logarithm)
        FOR_EACH_SERIES (o, log)
            found = found || (!strncmp(o->name, s->name, 3) &&
                              is_on_line(o, s->lines[s->count / 2]) && shows_logarithm(o));
    return found;
}

reading read_history(const parsed_log *log, reading r) {
    const log_series *s = r.series;
    double *levels = r.history.residual = allocate(s->count, sizeof *levels);
    r.history.iteration = allocate(s->count, sizeof(double));
    r.history.starts = allocate(s->count, sizeof(bool));
    r.scale = log->hints.scale == SCALE_LOG10 ? AS_LOG10 : AS_NORM;
    if (log->hints.scale == SCALE_DETECTED)
        r.scale = has_word(s->name, "ln") ? AS_LN : is_logarithm(log, s) ? AS_LOG10 : AS_NORM;
    for (size_t i = 0; i < s->count; i++) {
        double v = s->values[i], norm = r.scale == AS_LN ? exp(v) : r.scale ? pow(10, v) : fabs(v);
        levels[i] = log->hints.squared ? sqrt(norm) : norm;
    }
    if (r.scale == AS_NORM && !log->hints.squared && isfinite(s->last_place))
        r.history.last_place = s->last_place;
    count_iterations(&(candidates){log, s, levels, 0, {{0}}}, &r);
    r.glitches = ks_drop_glitches(&r.history);
    if (r.steps != STEPS_NONE && !r.step && !r.restarts)
        r.jumps = ks_find_steps(&r.history, r.steps == STEPS_AT_JUMPS ? KS_ANY_JUMP
                                            : r.iteration             ? KS_ALIKE_UNDER_A_COUNT
                                                                      : KS_ALIKE);
    return r;
}
