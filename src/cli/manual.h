/* --help, the man page, bash completion and the reference in Markdown. All are made from the tables
 * of commands and options. */
#ifndef MANUAL_H
#define MANUAL_H

#include "cli/settings/job.h"

void print_overview(FILE *stream, const command *known);
void print_help(FILE *stream, const command *c);

exit_code write_manual(job *j, const command *known);

#endif
