/* Residual histories, from whatever a solver prints. docs/diagnose.md.
 *
 *   log_lines.c   sorts the lines into kinds: the rows of one table, or lines with the same words
 *   series.c      makes a named series of the numbers at one place in one kind of line
 *   counters.c    finds the iteration and the time step that a series stands inside
 *   evidence.c    weighs each series by its name and its course, and the best are the residuals
 *   choice.c      finds the series that the user names, or lists the candidates */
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

typedef struct {
    ks_history history;
    const char *name, *iteration, *step; /* NULL for a counter that it lacks */
    bool logarithm;
    excerpt sample;             /* of its first line */
    char account[LISTING_SIZE]; /* sentences that say how the counters and values were read */
} logged_residual;

typedef struct {
    size_t count; /* one or more */
    logged_residual *residuals;
    char remark[LISTING_SIZE]; /* sentences on what was left out, if anything was */
} residual_log;

/* The result is in scratch memory. Complains if it fails. */
bool parse_log(const raw_file *raw, log_hints hints, residual_log *result);

#endif
