/* The lines of a log, sorted into kinds. A row of bare numbers is of its table's kind. Any other
 * line is known by its words and its indentation. */
#ifndef LOG_LINES_H
#define LOG_LINES_H

#include "io/read/column_names.h"
#include "io/read/tokens.h"

/* What a name says of its numbers. The lists of words are in vocabulary.c. */
typedef enum {
    NAMELESS,
    UNKNOWN,      /* it has a name that tells nothing, such as Ux */
    CHANGE,       /* a weak word for a residual, such as eps */
    RESIDUAL,     /* res, err, norm, rms */
    ITERATION,    /* a counter of them */
    STEP,         /* a time step's number, or its time */
    RANK,         /* a number in brackets that opens a line: a process, or perhaps an iteration */
    ANNOUNCEMENT, /* no number, but the lines that say "new time step" or the like */
    UNRELATED     /* a wall clock, a setting, a total, an index, or a result such as the drag */
} series_role;

series_role role_of(const char *name);

static inline bool is_counter(series_role role) {
    return role == ITERATION || role == STEP;
}

/* SU2 writes logarithms of residuals under these names. */
#define SU2_RESIDUALS "rms[*|max[*|bgs[*"

/* Whether a header begins with a counter, or a symbol such as k, and names a residual, as a remark
 * would not. */
bool heads_residuals(const name_list *names);

/* A map has a row for each place, group or case of a study, and is no history. Its header opens
 * with a place such as x, cell or h, or its caption speaks of a field such as the flux. */
typedef enum { PERHAPS_A_RUN, SOMETHING_ELSE, MAP } table_subject;
table_subject subject_of(const name_list *names, const char *caption);
bool names_a_place(const char *name);
bool names_a_field(const char *text);

enum { OPEN_TABLES = 64, RECENT_HEADERS = 4 };

typedef struct {
    size_t id, width;           /* from 1; the tokens of its rows, up to the last number */
    name_list names;            /* one for each token, or none */
    table_subject subject;      /* as its header or its caption says */
    bool of_residuals;          /* they say so of all its columns */
    size_t rows, line, spacing; /* so far; the last one's, and its distance from the one before */
    double start, last, stride; /* of the numbers that open its rows */
    double level;               /* the last number of the row where that count last started */
} log_table;

typedef struct {
    line_scanner in;                 /* the line last read, which the next fields describe */
    const token *rank, *first, *end; /* an MPI rank or NULL; what follows it and any clock times */
    log_table *table;                /* or NULL */
    size_t width, depth;             /* its tokens up to the last value; its indentation */

    size_t table_count, caption_line;
    log_table tables[OPEN_TABLES];
    char caption[LONGEST_NAME];    /* the last line of text, until a table has begun under it */
    char *headers[RECENT_HEADERS]; /* the lines that may yet turn out to be one, the latest first */
    bool declared;                 /* the first is one by its format, so that no other can be */
    bool titled_residuals;         /* the file's first line has that word */
    uint64_t depths[64];           /* as bits, by a hash of the word after an opening counter */
} log_lines;

/* Set `in` first. A line of more than MOST_COLUMNS tokens is given as empty. */
bool next_log_line(log_lines *l);
void log_lines_free(log_lines *l);

/* A recent header's name for each token of this line, or none. A header that is one name short
 * gives LACKING for that one. */
name_list names_from_header(const log_lines *l);
#define LACKING "?"

#endif
