/* What speaks for each series as a residual. */
#include "io/read/logs/series.h"

#include <string.h>

static const char PLAIN_NAMES[] = "*res*|*err*|defect*|chang*|rms|max|bgs|continuity";

/* What a linear solver leaves is no measure of the outer loop. It comes after other numbers. */
bool is_left_by_linear_solver(const log_series *s) {
    return s->place > 1 && (s->table || *s->lead) &&
           (has_word(s->name, "final") ||
            is_called(s->name, "linear_solver*|linsol*|norm. residual"));
}

/* A study of grids or of a parameter has an error for each case, and no iterations. Its lines open
 * with the parameter, or what seems to count them is a size that grows by factors. */
static bool is_study(const reading *r) {
    const log_series *counter = r->iteration;
    const double *k = r->history.iteration + r->history.count;
    if (!counter)
        return !r->step && names_a_place(r->series->lead);
    return (counter->role == UNKNOWN || is_called(counter->name, "n")) && r->history.count > 2 &&
           k[-1] > 1.3 * k[-2] && k[-1] - k[-2] > 1.3 * (k[-2] - k[-3]);
}

/* Beside a counter that is named as one or stands among words, or `alone` in its file, a series may
 * fall two decades, blow up, or keep one rate for a factor of 1.5. Amid other tables, which may be
 * anything, it must fall two decades from about 1, as a relative change does. A file of nothing but
 * the series and its counters is itself evidence, unless it moves as a clock, a cosine or a result.
 * A negative series may be a result as well as a logarithm. */
static int by_course(const parsed_log *log, const reading *r, ks_course c, bool alone) {
    const log_series *s = r->series, *counter = r->iteration ? r->iteration : r->step;
    bool counted = counter && (is_counter(counter->role) || (r->step && is_counter(r->step->role))),
         trusted = alone || counted || (counter && !s->table && counter->role == NAMELESS),
         bare = alone && (!r->jumps || s->habits.most < 1.5 * s->values[s->count - 1]) &&
                log->count <= 1U + !!r->iteration + !!r->step;
    if (!(counter || alone) || s->count < 4U - alone ||
        (!counted && (names_a_field(s->name) || names_a_place(s->name))))
        return DOUBTFUL;
    if (r->scale && log->hints.scale == SCALE_DETECTED && !has_word(s->name, "log*|lg|ln"))
        return trusted && c.fall >= 2 && s->values[s->count - 1] > -18 ? WEAK : DOUBTFUL;
    if (trusted ? c.fall >= 2 || c.steady >= 0.18 || c.blows_up : c.fall >= 2 && s->habits.most < 3)
        return BY_COURSE;
    return trusted && !*s->name && (c.steady > 0 || c.early || (bare && c.turns)) ? WEAK : DOUBTFUL;
}

/* A norm may be the solution's, and eps a setting. So only the plainest names are believed of a
 * series that hardly moves. A few values without a counter are an echo or a summary. */
static int weigh(const parsed_log *log, log_series *s) {
    ks_habits h = s->habits;
    size_t own = s->count + s->placeholders;
    bool named = s->role == RESIDUAL || s->role == CHANGE,
         whole = h.whole && (s->last_place > 0 || h.most < 1e3),
         alone = own + own / 4 + (own > 3 ? 3 : own / 2) >= log->numbered_lines,
         plain = s->captioned ? h.most < 0.1 : named && has_word(s->name, PLAIN_NAMES);
    if (!named && (whole || !h.changes || is_left_by_linear_solver(s)))
        return NO_EVIDENCE;
    if (s->in_map || whole || !h.changes)
        return !s->in_map && (alone || (plain && !whole && s->count > 4)) ? WEAK : DOUBTFUL;
    reading r = read_history(log, (reading){.series = s});
    ks_course c = ks_course_of(&r.history);
    bool counted = r.iteration || r.step || alone, study = is_study(&r),
         moves = c.fall >= 0.5 || c.steady > 0 || c.blows_up;
    s->length = r.history.count;
    s->iterated = r.iteration;
    s->by_steps = r.by_steps;
    ks_history_free(&r.history);
    if (study || (h.negatives && r.scale == AS_NORM))
        return DOUBTFUL;
    if (!named)
        return by_course(log, &r, c, alone);
    if (!is_left_by_linear_solver(s) && (counted ? plain || moves : moves && s->count > 4))
        return s->role == RESIDUAL ? NAMED_RESIDUAL : NAMED_CHANGE;
    return counted || (plain && s->count > 2) ? WEAK : DOUBTFUL;
}

bool overlap(const log_series *a, const log_series *b) {
    return a->lines[0] <= b->lines[b->count - 1] && b->lines[0] <= a->lines[a->count - 1];
}

/* Whether another solver prints the same words around it, less deeply indented. */
bool is_nested(const parsed_log *log, const log_series *s) {
    FOR_EACH_SERIES (o, log)
        if (o->depth < s->depth && o->count > 2 && s->count && !o->table && *s->name &&
            !strcmp(o->name, s->name) && !strcmp(o->lead, s->lead) && overlap(o, s))
            return true;
    return false;
}

/* Whether it comes once a step, while the longest series is iterated inside the steps. It then has
 * no rate. Better evidence than that one's is overruled only by three values to one. */
static bool is_summary(const log_series *s, const log_series *longest) {
    return !(s->iterated && (longest->by_steps || !s->by_steps)) &&
           (s->evidence <= longest->evidence
                ? 3 * s->length <= 2 * longest->length
                : 3 * s->length < longest->length && overlap(s, longest));
}

/* Each series costs a pass through the log, so only so many are weighed, and the named ones first.
 * T may be the temperature's residual as well as the time. Of nested solvers, the outer counts. */
void weigh_series(parsed_log *log) {
    const log_series *longest = NULL;
    for (int named = 1, room = 512; named >= 0; named--)
        for (log_series *s = log->series; s < log->series + log->count && room; s++)
            if (s->count > !named && !s->matched &&
                (s->role == RESIDUAL || s->role == CHANGE) == named &&
                (s->role <= RESIDUAL || !strcmp(s->name, "T"))) {
                s->evidence = weigh(log, s);
                s->evidence = s->evidence > DOUBTFUL && is_nested(log, s) ? DOUBTFUL : s->evidence;
                room -= s->evidence && !s->in_map && s->count > 3;
                longest =
                    s->evidence > WEAK && (!longest || s->length > longest->length) ? s : longest;
            }
    for (log_series *s = log->series; longest && s < log->series + log->count; s++)
        s->evidence = s->evidence > WEAK && is_summary(s, longest) ? WEAK : s->evidence;
}
