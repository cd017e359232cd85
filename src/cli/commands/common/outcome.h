/* What every command's work has around it: its table, and its exit code. */
#ifndef OUTCOME_H
#define OUTCOME_H

#include "cli/settings/request.h"

/* The worse of two outcomes. */
static inline exit_code worse(exit_code a, exit_code b) {
    return a > b ? a : b;
}

/* EXIT_FAILED, with a complaint, unless the status is ok or singular. */
exit_code failure_of(kinstab_status status);

/* Closes a job's table. The outcome becomes EXIT_FAILED if that fails. */
exit_code finish_table(table *t, bool complete, exit_code outcome);

/* A command's work, which closes the table. `own` is what else the command has read. */
typedef exit_code work(const request *r, table *t, void *own);

/* Unless the request stops at its settings, opens its table and does the work. Frees the request.
 */
exit_code with_table(request *r, work *run, void *own);

#endif
