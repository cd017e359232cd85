/* What the names in a log say of their numbers. All its lists of words are in vocabulary.c. */
#ifndef VOCABULARY_H
#define VOCABULARY_H

#include "io/read/column_names.h"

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

#endif
