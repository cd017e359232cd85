/* What speaks for each series as a residual: its name, or its course beside a counter. */
#include "io/read/logs/series.h"

#include <stdlib.h>
#include <string.h>

/* In decades. A result that settles falls by less than the first. The second is a factor of 1.5,
 * over which one rate tells a residual from a clock or a cosine. */
static const double LONG_FALL = 2, STEADY_MOVE = 0.18;
static const double ROUND_OFF = 1e-13; /* a flat error below this is a balance that holds */

/* Up to so many values without a counter are an echo of the input, or a summary. */
enum { FEW = 4 };

static bool is_named(const log_series *s) {
    return s->role == RESIDUAL || s->role == CHANGE;
}

/* A norm may be the solution's, and eps a setting. Only these names are believed of a series that
 * hardly moves. A caption may cover results too, which are seldom small, and settle one way. */
static bool is_plainly_named(const log_series *s) {
    static const char PLAIN[] = "!resul*|!*pres*|*res*|*err*|defect*|chang*|rms|max|bgs|continuity";
    return s->captioned ? s->largest < 0.1 : is_named(s) && has_word(s->name, PLAIN);
}

bool is_left_by_linear_solver(const log_series *s) {
    return s->place > 1 && (s->table || *s->opening) &&
           (has_word(s->name, "final") ||
            is_called(s->name, "linear_solver*|linsol*|norm. residual"));
}

/* Whether the other lines with numbers are at most a quarter as many as its own, plus a title. */
static bool fills_file(const parsed_log *log, const log_series *s) {
    size_t own = s->count + s->placeholders;
    return own + own / 4 + (own > 3 ? 3 : own / 2) >= log->numbered_lines;
}

static residual_evidence by_name(const reading *r, ks_course c, bool alone) {
    const log_series *s = r->series;
    bool counted = r->iteration || r->step || alone,
         plain = is_plainly_named(s) && s->largest > ROUND_OFF && (c.turns || !s->captioned),
         moves = c.fall >= 0.5 || c.steady > 0 || c.blows_up;
    if (!is_left_by_linear_solver(s) && (counted ? plain || moves : moves && s->count > FEW))
        return s->role == RESIDUAL ? NAMED_RESIDUAL : NAMED_CHANGE;
    return counted || (plain && s->count > 2) ? LAST_RESORT : CANDIDATE;
}

static residual_evidence by_course(const parsed_log *log, const reading *r, ks_course c,
                                   bool alone) {
    const log_series *s = r->series, *counter = r->iteration ? r->iteration : r->step;
    bool counted = counter && (is_counter(counter->role) || (r->step && is_counter(r->step->role))),
         is_field = names_a_field(s->name) || names_a_place(s->name) ||
                    (counter && names_a_field(counter->name));
    if (!(counter || alone) || s->count + alone < FEW || (is_field && !counted))
        return CANDIDATE;
    bool amid_tables = !alone && !counted && (s->table || counter->role != NAMELESS),
         falls = c.fall >= LONG_FALL;
    /* Negative numbers may be a result as well as logarithms, which round-off keeps above -18. */
    if (r->scale && log->hints.scale == SCALE_DETECTED && !has_word(s->name, "log*|lg|ln"))
        return falls && !amid_tables && s->values[s->count - 1] > -18 ? LAST_RESORT : CANDIDATE;
    /* A table amid others may be anything, so it must fall from about 1, as a relative change does,
     * and under no caption that speaks of something else. */
    if (amid_tables)
        return falls && s->largest < 3 && s->subject == PERHAPS_A_RUN ? BY_COURSE : CANDIDATE;
    if (falls || c.steady >= STEADY_MOVE || c.blows_up)
        return BY_COURSE;
    /* A file of nothing but the series and its counters may also be one of a stall. */
    bool stalls = alone && log->count <= 1U + !!r->iteration + !!r->step && c.turns &&
                  (!r->jumps || s->largest < 1.5 * s->values[s->count - 1]);
    return !*s->name && (c.steady > 0 || c.early || stalls) ? LAST_RESORT : CANDIDATE;
}

static residual_evidence weigh(const parsed_log *log, log_series *s) {
    /* Large numbers with exponents are whole too, but count nothing. */
    bool counts = !s->has_fractions && (s->last_place > 0 || s->largest < 1e3),
         alone = fills_file(log, s);
    if (!is_named(s) && (counts || !s->changes || is_left_by_linear_solver(s)))
        return NO_EVIDENCE;
    if (s->subject == MAP)
        return CANDIDATE;
    if (counts || !s->changes)
        return is_plainly_named(s) && (alone || (!counts && s->count > FEW)) ? LAST_RESORT
                                                                             : CANDIDATE;
    reading r = read_history(log, (reading){.series = s});
    ks_course c = ks_course_of(&r.history);
    s->history_length = r.history.count;
    s->counted_by = r.by_steps ? STEPS : r.iteration ? ITERATIONS : NOTHING;
    free(r.history.residual);
    /* A study has an error for each value of a parameter that opens its lines, or of a size N. */
    const log_series *n = r.iteration;
    bool study = n ? c.refines && (n->role == UNKNOWN || is_called(n->name, "n"))
                   : !r.step && names_a_place(s->opening);
    if (study || (s->has_negatives && r.scale == AS_NORM) || is_nested(log, s))
        return CANDIDATE;
    s->diverges = !log->hints.match && is_plainly_named(s) && s->count > FEW &&
                  !is_left_by_linear_solver(s) && !has_word(s->name, "initial") &&
                  (c.blows_up || (c.steady >= STEADY_MOVE && c.fall == 0));
    return is_named(s) ? by_name(&r, c, alone) : by_course(log, &r, c, alone);
}

bool is_nested(const parsed_log *log, const log_series *s) {
    FOR_EACH_SERIES (o, log)
        if (o->depth < s->depth && o->count > 2 && s->count && !o->table && *s->name &&
            !strcmp(o->name, s->name) && !strcmp(o->opening, s->opening) && interleave(o, s))
            return true;
    return false;
}

/* A summary comes once a step, while the longest series is iterated inside the steps, and so has no
 * rate. It has two thirds of that one's values at most, or one third if its evidence is better. */
static bool is_summary(const log_series *s, const log_series *longest) {
    if (s->counted_by == ITERATIONS || (s->counted_by == STEPS && longest->counted_by == STEPS))
        return false;
    return s->evidence <= longest->evidence
               ? 3 * s->history_length <= 2 * longest->history_length
               : 3 * s->history_length < longest->history_length && interleave(s, longest);
}

/* Each series costs a pass through the log, so only so many are weighed, of the named ones and of
 * the others. T may be the temperature's residual as well as the time. */
void weigh_series(parsed_log *log) {
    const log_series *longest = NULL;
    int room[2] = {256, 512};
    FOR_EACH_SERIES (s, log) {
        if (s->matched && s->count)
            s->evidence = s->last_place == 1 ? MATCHED_COUNT : MATCHED;
        s->role = s->evidence == MATCHED_COUNT ? ITERATION : s->role;
        if (s->count <= !is_named(s) || s->matched || !room[is_named(s)] ||
            (s->role > RESIDUAL && strcmp(s->name, "T") != 0))
            continue;
        s->evidence = weigh(log, s);
        room[is_named(s)] -= s->history_length > 3;
        if (s->evidence > LAST_RESORT && (!longest || s->history_length > longest->history_length))
            longest = s;
    }
    FOR_EACH_SERIES (s, log)
        if (longest && !s->matched && s->evidence > LAST_RESORT && is_summary(s, longest))
            s->evidence = LAST_RESORT;
}
