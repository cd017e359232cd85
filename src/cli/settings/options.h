/* The options, which serve flags, analysis files, help, the manual and completion. The parameters
 * of the iteration come first, from their own table and with its numbers. */
#ifndef OPTIONS_H
#define OPTIONS_H

#include "cli/settings/option_table.h"
#include "kinetic/parameters.h"

/* Sets of commands. */
enum {
    RATE = 1 << 0,
    MATRIX = 1 << 1,
    SWEEP = 1 << 2,
    RUN = 1 << 3,
    VERIFY = 1 << 4,
    SIMULATE = 1 << 5,
    DISSIPATION = 1 << 6,
    CHECK = 1 << 7,
    DIAGNOSE = 1 << 8,
    EXPLAIN = 1 << 9,
    MANUAL = 1 << 10,
    EXPLORE = 1 << 11,
    AT_POINTS = RATE | MATRIX | SWEEP | VERIFY | CHECK | DIAGNOSE | EXPLAIN,
    ANALYSES = AT_POINTS | SIMULATE | DISSIPATION,
    PLOTTING = ANALYSES & ~(RATE | MATRIX)
};

#define OPTION_ID(id, ...) OPT_##id,
/* clang-format off */
typedef enum {
    KS_PARAMETER_TABLE(OPTION_ID)
    OPTION_TABLE(OPTION_ID)
    OPTION_COUNT
} option_id;
/* clang-format on */

/* In the order of the help. */
typedef enum {
    GROUP_POINT,
    GROUP_SCHEME,
    GROUP_SWEEP,
    GROUP_MESH,
    GROUP_GAS,
    GROUP_FILE,
    GROUP_SOLVER,
    GROUP_ACCURACY,
    GROUP_OUTPUT,
    GROUP_PLOT,
    GROUP_COUNT
} option_group;

extern const char *const group_titles[GROUP_COUNT];

typedef struct {
    option_group group;
    unsigned commands;
    const char *name, *value, *help;
} option;

extern const option options[OPTION_COUNT];

/* The option's value and its help, completed from the table of parameters. */
const char *option_value(option_id id);
const char *option_help(option_id id);

/* The options that name files. The plot comes last. */
static const option_id READ[] = {OPT_VELOCITY, OPT_VELOCITY_WEIGHTS_FILE, OPT_MESH, OPT_LOG,
                                 OPT_OVERLAY};
static const option_id WRITTEN[] = {OPT_OUTPUT, OPT_FIELDS, OPT_HISTORY, OPT_PLOT};

/* Pairs that give the same thing. */
static const option_id RIVALS[][2] = {{OPT_KN, OPT_DELTA},
                                      {OPT_MODEL, OPT_PR},
                                      {OPT_TIME, OPT_R},
                                      {OPT_TIME, OPT_STREAM_WEIGHT},
                                      {OPT_DIRECTION, OPT_ANGLE}};

/* BGK and Shakhov's are one model with two Prandtl numbers, so a --model that names no other is
 * read as --pr, and only then are the two rivals. */
bool names_prandtl_numbers(const char *models);

/* The option with this name, in any letter case and with _ for -, or OPTION_COUNT. */
option_id find_option(const char *name);

/* Complains that none of these commands has such an option, and suggests what may be meant. */
bool refuse_option(const char *path, size_t line, const char *name, unsigned commands,
                   const char *command);

#endif
