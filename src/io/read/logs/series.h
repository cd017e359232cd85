/* A log as named series: the numbers that stand at one place in one kind of line. */
#ifndef SERIES_H
#define SERIES_H

#include <regex.h>

#include "io/read/logs/log_file.h"
#include "io/read/logs/log_lines.h"

typedef struct {
    uint64_t key; /* a hash of its kind of line, and of all that comes before it there */
    char name[LONGEST_NAME + 1]; /* from the header, or the words before it */
    char lead[LONGEST_NAME + 1]; /* the words that open its lines, unless they are its name */
    int evidence;                /* that it is a residual */
    size_t length;               /* of its history, if it has evidence */
    bool iterated, by_steps;     /* that history has a counter; the log calls it a step */
    series_role role;
    size_t place, depth, table; /* among the numbers of its line; that line's; from 1, or 0 */
    bool captioned;             /* it is a residual only by a word that stands for several */
    bool matched;               /* the user's pattern gave it, and `place` is its group */
    bool in_map, lacks_name;    /* its table is a map; its header is one name short */
    size_t count, placeholders; /* the values that it has, and those that are none */
    double *values;
    ks_habits habits; /* of those values */
    uint32_t *lines;
    double last_place; /* the value of its last printed digit; 0 if it is printed with exponents */
    token sample;      /* its first value, in the file's text */
    size_t damaged, damaged_line; /* how many are no numbers, and where the last is */
} log_series;

typedef struct {
    text_file file;
    log_hints hints;
    size_t count;
    log_series *series;
    size_t numbered_lines, skipped_lines; /* the latter are too long, or of kinds past the limit */
    size_t block_line;                    /* one that declares Tecplot's block packing, or 0 */
} parsed_log;

/* Of a log whose file is set. `pattern` may be NULL. Each of its groups that holds a number gives
 * one more series or, if none does, the number that ends the match or follows it. Call
 * parsed_log_free afterwards. */
void collect_series(parsed_log *log, dialect d, const regex_t *pattern);
void parsed_log_free(parsed_log *log);

#define FOR_EACH_SERIES(s, log)                                                                    \
    for (const log_series *(s) = (log)->series; (s) < (log)->series + (log)->count; (s)++)

bool is_on_line(const log_series *s, size_t line);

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

/* Completes a reading of which the series, `steps` and the user's `step` are given. Call
 * ks_history_free afterwards. */
reading read_history(const parsed_log *log, reading asked);

/* What speaks for a series as a residual. The best evidence in the log decides. */
enum {
    NO_EVIDENCE, /* a counter, a setting or a clock */
    DOUBTFUL,    /* it is only listed */
    WEAK,        /* one decade, or a name that its values do not bear out */
    BY_COURSE,   /* it is positive, and moves over decades or at a steady rate, beside a counter */
    NAMED_CHANGE,
    NAMED_RESIDUAL
};

bool is_left_by_linear_solver(const log_series *s);
bool overlap(const log_series *a, const log_series *b);
bool is_nested(const parsed_log *log, const log_series *s);

void weigh_series(parsed_log *log); /* sets their evidence */

enum { MOST_RESIDUALS = 64 };

/* Both complain, and list the candidates, if they fail. The first returns how many it finds, and
 * names in `rivals` the others that might have been. */
size_t find_residuals(const parsed_log *log, const log_series **found, char *rivals);
bool find_named(const parsed_log *log, const char *wanted, const log_series **found);

/* Its own name, perhaps with the words that open its line. For want of one, its column. */
series_name unique_name(const parsed_log *log, const log_series *s);
log_sample sample_of(const parsed_log *log, const log_series *s);

#endif
