/* A log as named series: the numbers that stand at one place in one kind of line. */
#ifndef SERIES_H
#define SERIES_H

#include <regex.h>

#include "io/read/logs/log_file.h"
#include "io/read/logs/log_lines.h"

/* What speaks for a series as a residual, from the least to the most. */
typedef enum {
    NO_EVIDENCE, /* a counter, a setting or a clock */
    CANDIDATE,   /* it is offered to the user, but never taken */
    LAST_RESORT, /* it fills its file, or has a name that its values do not bear out */
    BY_COURSE,   /* it is positive, and moves over decades or at a steady rate, beside a counter */
    NAMED_CHANGE,
    NAMED_RESIDUAL,
    MATCHED_COUNT, /* whole numbers from the user's pattern, which beside others are the iteration
                    */
    MATCHED
} residual_evidence;

typedef struct {
    uint64_t key;        /* a hash of its kind of line, and of all that comes before it there */
    const char *name;    /* from the header, or the words before it */
    const char *opening; /* the words that open its lines, unless they are its name */
    series_role role;
    size_t place, depth, table; /* among the numbers of its line; that line's; from 1, or 0 */
    bool captioned;  /* it is a residual only by a word for several, such as residuals: */
    bool matched;    /* the user's pattern gave it, and `place` is its group */
    bool lacks_name; /* its header is one name short */
    table_subject subject;

    size_t count, placeholders;   /* the values that it has, and those that are none */
    size_t damaged, damaged_line; /* how many are no numbers, and where the last is */
    double *values;
    uint32_t *lines;
    token sample;      /* its first value, in the file's text */
    double last_place; /* the value of its last printed digit; 0 if it is printed with exponents */
    double largest;    /* of its finite values, in modulus */
    bool has_fractions, has_negatives, changes;

    residual_evidence evidence;
    bool diverges; /* under a plain name; it is then taken beside any that has better evidence */
    int score;     /* how well it answers to the name that the user gives */
    size_t history_length;                          /* if it has evidence */
    enum { NOTHING, STEPS, ITERATIONS } counted_by; /* that history */
} log_series;

typedef struct {
    text_file file;
    log_hints hints;
    size_t count;
    log_series *series;
    size_t numbered_lines, skipped_lines; /* the latter are too long, or of kinds past the limit */
} parsed_log;

#define FOR_EACH_SERIES(s, log)                                                                    \
    for (log_series * (s) = (log)->series; (s) && (s) < (log)->series + (log)->count; (s)++)

/* Of a log whose file is set. `pattern` may be NULL. Each of its groups that holds a number gives
 * one more series or, if none does, the number that ends or follows the match. It may complain. */
bool collect_series(parsed_log *log, dialect d, const regex_t *pattern);

#define last_line(s) ((s)->lines[(s)->count - 1])
bool is_on_line(const log_series *s, size_t line);
bool interleave(const log_series *a, const log_series *b);

/* One series as a residual history: its scale, its iterations and its time steps. */
typedef struct {
    const log_series *series;
    enum { AS_NORM, AS_LOG10, AS_LN } scale;
    enum { STEPS_DETECTED, STEPS_NONE, STEPS_AT_JUMPS } steps;
    const log_series *step, *iteration; /* its counters, or NULL */
    ks_history history;
    bool numbered; /* the iteration's values are its numbers; else each new one is the next */
    bool by_steps; /* its iterations are what the log calls steps, or times */
    bool restarts; /* the iteration's count does */
    size_t repeats, glitches, idle; /* the values that were left out */
    size_t jumps;                   /* of the residual, if nothing else marks steps */
} reading;

/* Completes a reading of which the series, `steps` and the user's `step` are given. The caller
 * frees the history's `residual`, which holds all its arrays. */
reading read_history(const parsed_log *log, reading asked);

void weigh_series(parsed_log *log); /* sets their evidence */

/* What a linear solver leaves is no measure of the outer loop. It comes after other numbers. */
bool is_left_by_linear_solver(const log_series *s);

/* Whether another solver prints the same words around it, less deeply indented. */
bool is_nested(const parsed_log *log, const log_series *s);

enum { MOST_RESIDUALS = 64 };

/* Both complain, and list the candidates, if they fail. The first returns how many it finds, and
 * adds a sentence to `remark` on the others that might have been. */
size_t find_residuals(parsed_log *log, const log_series **found, char *remark);
const log_series *find_named(parsed_log *log, const char *wanted);

/* Its own name, perhaps with the words that open its line. For want of one, its column. */
const char *unique_name(const parsed_log *log, const log_series *s);

#endif
