/* No output may land on an input or on another output. */
#ifndef WRITTEN_FILES_H
#define WRITTEN_FILES_H

#include "cli/settings/values.h"

/* Rejects the job if it would. */
void check_outputs(job *j);

/* Rejects a section that writes what an earlier one does, unless that is the figure which they
 * share. `figure_of` gets, for each section, the first one that draws into its figure. */
bool check_sections(job *jobs, size_t count, size_t *figure_of);

#endif
