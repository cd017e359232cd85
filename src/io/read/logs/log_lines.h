/* The lines of a log, sorted into kinds. A row of bare numbers is of its table's kind. Any other
 * line is known by its words and its indentation. */
#ifndef LOG_LINES_H
#define LOG_LINES_H

#include "io/read/column_names.h"
#include "io/read/tokens.h"

typedef enum {
    NAMELESS,
    UNKNOWN,   /* it has a name that tells nothing, such as Ux */
    CHANGE,    /* a weak word for a residual, such as eps */
    RESIDUAL,  /* res, err, norm, rms */
    ITERATION, /* a counter of them */
    STEP,      /* a time step's number, or its time */
    RANK,      /* a number in brackets that opens a line: a process, or perhaps an iteration */
    HERALD,    /* the count of the lines without numbers that announce a step */
    BYSTANDER  /* a wall clock, a setting, a total, an index, or a result such as the drag */
} series_role;

/* SU2 writes logarithms of residuals under these names. */
#define SU2_RESIDUALS "rms[*|max[*|bgs[*"

series_role role_of(const char *name);
bool is_counter(series_role role);

/* Whether a header begins with a counter and names a residual, as a remark would not. */
bool heads_residuals(const name_list *names);

/* Rows that are places, groups or the cases of a study are a map, and no history. Its header opens
 * with a place such as x, cell or h, or its caption speaks of a field such as the flux. */
bool names_a_map(const name_list *names, const char *caption);
bool names_a_place(const char *name);
bool names_a_field(const char *text);

enum { OPEN_TABLES = 64, RECENT_TEXTS = 4 };

typedef struct {
    size_t id, width;           /* from 1; the tokens of its rows, up to the last number */
    name_list names;            /* one for each token, or none */
    bool is_map, of_residuals;  /* as its header or its title says */
    size_t rows, line, spacing; /* so far; that of the last, and how far below the one before */
    double start, last, stride; /* of the numbers that open its rows */
    double level;               /* the last number of the row where that count last started */
} log_table;

typedef struct {
    line_scanner in;                 /* the line last read, which the next fields describe */
    const token *rank, *first, *end; /* a rank or NULL; what follows it and any clock times */
    log_table *table;                /* or NULL */
    size_t depth;                    /* its indentation */

    size_t table_count, caption_line;
    log_table tables[OPEN_TABLES];
    char caption[LONGEST_NAME]; /* the last line that is no row */
    char *texts[RECENT_TEXTS];  /* lines that may be headers and are not yet, the latest first */
    bool declared;              /* the first of them is, so that no other can be */
    bool of_residuals;          /* the file's first line says so, of the tables that it declares */
    uint64_t depths[64];        /* as bits, by a hash of the word after an opening counter */
} log_lines;

/* Set `in` first. A line of more than MOST_COLUMNS tokens is given as empty. */
bool next_log_line(log_lines *l);
void log_lines_free(log_lines *l);

/* A recent header's name for each token of this line, or none. A header that is one name short
 * gives LACKING for that one. */
name_list names_from_header(const log_lines *l);
#define LACKING "?"

/* Whether a token stands where a number does. */
static inline bool is_slot(const token *t) {
    return t->kind != WORD && t->kind != STAMP;
}

#endif
