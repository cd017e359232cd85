/* The table of commands. */
#ifndef COMMAND_TABLE_H
#define COMMAND_TABLE_H

#include "cli/settings/job.h"

/* Ended by an entry without a name. */
extern const command commands[];

#endif
