/* How the reading of every request begins and ends, and the warnings of idle options, which are
 * those that were given but have no effect. */
#ifndef EVERY_REQUEST_H
#define EVERY_REQUEST_H

#include "cli/settings/job.h"

enum { TABLE_FORMATS = 1 << FORMAT_TEXT | 1 << FORMAT_CSV | 1 << FORMAT_JSON };

/* Starts a request for a command that writes this set of formats. */
void begin_request(job *j, unsigned formats, request *r);

/* For a request that gives its threads nothing to share. */
void runs_on_one_thread(job *j);

/* Decides whether the command goes on, and if so tells what there is to tell of its settings. */
void finish_request(job *j, request *r);

/* Warns for one command line, or for the sections of one analysis file. A key that sections share
 * is idle only if none of them has a use for it. */
void warn_of_idle(const job *jobs, size_t count);

#endif
