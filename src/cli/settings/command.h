/* What flags and analysis files need to know of a command. */
#ifndef COMMAND_H
#define COMMAND_H

#include "cli/settings/options.h"
#include "cli/settings/request.h"

typedef struct {
    const char *name;
    exit_code (*run)(job *j); /* NULL for `run`, which makes jobs of its own */
    unsigned bit;
    option_id operand; /* the option that may stand alone, or OPTION_COUNT */
    const char *first; /* the names of the options that most users need, between blanks */
    const char *usage, *summary, *details;
    const char *examples[6];
} command;

#endif
