/* Where a job's results go: their format, the look of its figure, and the files that it writes. */
#ifndef OUTPUT_OPTIONS_H
#define OUTPUT_OPTIONS_H

#include "cli/settings/job.h"

/* The format from --format or from the ending of -o. `allowed` has a bit for each format. */
file_format get_format(job *j, unsigned allowed);

/* Gives the job the figure if it has a plot, and sets how the figure looks. */
void read_figure(job *j, figure *f);

/* Rejects a job that would write over this file, which it reads. */
void protect_input(job *j, const char *path);

/* Rejects a job that would write one file twice, or write over its analysis file. */
void check_outputs(job *j);

/* Sections of one file with the same plot share a figure: this sets each one's `figure_owner`. It
 * rejects a section that writes any other file that an earlier one writes. */
bool check_sections(job *jobs, size_t count);

#endif
