/* From the series of a log to its residuals. */
#ifndef READING_H
#define READING_H

#include "io/read/logs/series.h"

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
    size_t lost_line;               /* one that stands where the count skips a row, or 0 */
    size_t jumps;                   /* of the residual, if nothing else marks steps */
} reading;

/* Completes a reading of which the series, `steps` and the user's `step` are given. Call
 * history_free afterwards. */
reading read_history(const parsed_log *log, reading asked);
void history_free(ks_history *h);

/* Sets the evidence of each series. */
void weigh_series(parsed_log *log);

enum { MOST_RESIDUALS = 64 };

/* Both complain, and list the candidates, if they fail. The first returns how many it finds, and
 * names in `rivals` the others that might have been. */
size_t find_residuals(const parsed_log *log, const log_series **found, char *rivals);
bool find_named(const parsed_log *log, const char *wanted, const log_series **found);

/* Its own name, perhaps with the words that open its line. For want of one, its column. */
series_name unique_name(const parsed_log *log, const log_series *s);
log_sample sample_of(const parsed_log *log, const log_series *s);

#endif
