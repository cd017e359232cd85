/* The commands, and what their work has around it: a table and an exit code. Each command reads its
 * request from the job, and then works on that alone. */
#ifndef COMMAND_H
#define COMMAND_H

#include "cli/settings/request.h"

exit_code rate_command(job *j);
exit_code matrix_command(job *j);
exit_code sweep_command(job *j);
exit_code verify_command(job *j);
exit_code simulate_command(job *j);
exit_code dissipation_command(job *j);
exit_code check_command(job *j);
exit_code diagnose_command(job *j);
exit_code explain_command(job *j);
exit_code explore_command(job *j);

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

/* Opens the table and does the work, unless the request stops at its settings. Frees it. */
exit_code with_table(request *r, work *run, void *own);

#endif
