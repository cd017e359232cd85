/* Residual histories, from whatever a solver prints. docs/diagnose.md.
 *
 * Lines are sorted into kinds (log_lines.h), and the numbers at one place in one kind are a series
 * (series.h). Each series is read as a history inside its counters. Those with the best evidence
 * are the residuals, and all other lines are skipped. */
#ifndef LOG_FILE_H
#define LOG_FILE_H

#include "io/read/column_names.h"
#include "io/read/text_file.h"
#include "study/logs/history.h"

typedef enum { SCALE_DETECTED, SCALE_NORM, SCALE_LOG10 } residual_scale;

typedef struct {
    char mark; /* the decimal mark, or 0 */
    /* Names, parts of names, or numbers; NULL to detect. A step column may be "none" or "jumps". */
    const char *column, *step_column;
    const char *match; /* an extended regular expression in place of the column, or NULL */
    bool squared;
    residual_scale scale;
} log_hints;

/* A line of the log, cut to fit a terminal, and where a number stands in it. */
typedef struct {
    size_t line;
    char text[100];
    int at, length;
} log_sample;

typedef struct {
    char text[LISTING_SIZE];
} series_name;

typedef struct {
    ks_history history;
    series_name name, iteration, step; /* empty for a counter that it lacks */
    bool logarithm;
    log_sample sample;
    char account[LISTING_SIZE]; /* sentences that say how the counters and values were read */
} logged_residual;

typedef struct {
    size_t count; /* one or more */
    logged_residual *residuals;
    char remark[LISTING_SIZE]; /* sentences on what was left out, if anything was */
} residual_log;

/* Complains if it fails. Call residual_log_free either way. */
bool parse_log(const raw_file *raw, log_hints hints, residual_log *result);
void residual_log_free(residual_log *log);

#endif
