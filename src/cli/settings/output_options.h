/* Where a job's results go: their format, the look of its figure, and the files that it writes. */
#ifndef OUTPUT_OPTIONS_H
#define OUTPUT_OPTIONS_H

#include "cli/settings/values.h"

/* The format from --format or from the ending of -o. `allowed` has a bit for each format. */
file_format get_format(job *j, unsigned allowed);

/* Gives the job the figure if it has a plot, and sets how the figure looks. */
void read_figure(job *j, figure *f);

/* Rejects a job that would write over one of its inputs, or write one file twice. */
void check_outputs(job *j);

/* Rejects a section that writes what an earlier one does, unless that is the figure which they
 * share. `figure_of` gets, for each section, the first one that draws into its figure. */
bool check_sections(job *jobs, size_t count, size_t *figure_of);

#endif
