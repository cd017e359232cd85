/* What the name of a series in a log says about it. */
#ifndef ROLES_H
#define ROLES_H

#include "io/read/column_names.h"

typedef enum {
    NAMELESS,
    UNKNOWN,   /* it has a name that tells nothing, such as Ux */
    CHANGE,    /* a weak word for a residual, such as eps */
    RESIDUAL,  /* res, err, norm, rms */
    ITERATION, /* a counter of them */
    STEP,      /* a time step's number, or its time */
    RANK,      /* a number in brackets that opens a line: a process, or perhaps an iteration */
    BYSTANDER  /* a wall clock, a setting, a total, an index, or a result such as the drag */
} series_role;

/* SU2 writes logarithms of residuals under these names. */
#define SU2_RESIDUALS "rms[*|max[*|bgs[*"

series_role role_of(const char *name);
bool is_counter(series_role role);

/* Whether a header begins with a counter and names a residual, as a remark would not. */
bool heads_residuals(const name_list *names);

/* Whether a header, or the caption above it, says that the rows are places, directions or groups.
 */
bool names_a_map(const name_list *names, const char *caption);

#endif
