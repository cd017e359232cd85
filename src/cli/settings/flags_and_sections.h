/* A command line becomes a job, and so does each section of an analysis file. */
#ifndef FLAGS_AND_SECTIONS_H
#define FLAGS_AND_SECTIONS_H

#include "cli/settings/job.h"
#include "io/read/analysis.h"

/* In a table that an entry without a name ends. NULL if there is none. */
const command *find_command(const command *known, const char *name);

bool refuse_command(const command *known, const char *path, size_t line, const char *name);

bool is_help(const char *argument);

/* Moves what is not a flag to the front of `arguments`, and counts it in `operands`. */
bool read_flags(job *j, char **arguments, size_t *operands, bool *help);

/* Gives the job the one operand that its command may take. */
bool take_operands(job *j, size_t count, char *const *operands);

typedef struct {
    const command *known; /* the table of commands */
    job *flags;           /* what was given beside the files, which overrides their keys */
    size_t count;
    job *jobs;
} job_list;

/* Adds a job for each section of the file. */
bool add_jobs(job_list *list, const char *path, const analysis *a);

#endif
