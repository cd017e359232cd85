#include "cli/settings/options.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "io/message.h"

const char *const group_titles[GROUP_COUNT] = {[GROUP_POINT] = "The point",
                                               [GROUP_SCHEME] = "The scheme",
                                               [GROUP_SWEEP] = "The kinetic sweep",
                                               [GROUP_MESH] = "The mesh and the velocities",
                                               [GROUP_GAS] = "The gas",
                                               [GROUP_FILE] = "Data files",
                                               [GROUP_SOLVER] = "The solver",
                                               [GROUP_ACCURACY] = "Accuracy and speed",
                                               [GROUP_OUTPUT] = "Output",
                                               [GROUP_PLOT] = "The plot"};

/* The group and the commands of each topic of the table of parameters. */
#define TOPIC_POINT GROUP_POINT, ANALYSES
#define TOPIC_WAVE GROUP_POINT, AT_POINTS
#define TOPIC_SCHEME GROUP_SCHEME, ANALYSES
#define TOPIC_MESH GROUP_MESH, ANALYSES
#define TOPIC_SWEEP GROUP_SWEEP, ANALYSES
#define TOPIC_GAS GROUP_GAS, ANALYSES
#define TOPIC_WALLS GROUP_MESH, CHECK | SIMULATE | DIAGNOSE
#define TOPIC_CELLS GROUP_MESH, ANALYSES
#define TOPIC_FLOW GROUP_MESH, AT_POINTS | SIMULATE

#define KS_NUMBER(what, range, usual, value) value
#define KS_COUNTER(what, range, usual) "COUNT"
#define KS_OTHER(kind, what, value) value
#define KS_CHOICE(what, names) "WORD"
#define PARAMETER_ROW(id, flag, field, symbol, kind, topic, facts, help)                           \
    {TOPIC_##topic, flag, kind, help},
#define OPTION_ROW(id, group, name, commands, value, help)                                         \
    {GROUP_##group, commands, name, value, help},

/* clang-format off */
const option options[OPTION_COUNT] = {
    KS_PARAMETER_TABLE(PARAMETER_ROW)
    OPTION_TABLE(OPTION_ROW)
};
/* clang-format on */

static const ks_parameter_info *parameter_of(option_id id) {
    return (int)id < KS_PARAMETERS ? &ks_parameters[id] : NULL;
}

const char *option_value(option_id id) {
    static char values[KS_PARAMETERS][128];
    const ks_parameter_info *info = parameter_of(id);
    if (!info || !info->words)
        return options[id].value;
    char *end = values[id];
    for (const char *const *word = info->words; *word; word++)
        if (**word)
            end = stpcpy(end == values[id] ? end : stpcpy(end, "|"), *word);
    return values[id];
}

const char *option_help(option_id id) {
    static char help[512];
    const ks_parameter_info *info = parameter_of(id);
    if (!info || strstr(options[id].help, "(default") || !(info->words || info->fallback != 0))
        return options[id].help;
    if (info->words)
        snprintf(help, sizeof help, "%s (default %s)", options[id].help, info->words[0]);
    else
        snprintf(help, sizeof help, "%s (default %g)", options[id].help, info->fallback);
    return help;
}

bool names_prandtl_numbers(const char *models) {
    static const char *const WORDS[] = {"bgk", "shakhov", "both", "all"};
    for (const char *at = models; at && *at; at += strspn(at, ", \t")) {
        size_t length = strcspn(at, ", \t");
        bool known = length == 0;
        for (size_t i = 0; i < KS_COUNT(WORDS); i++)
            known = known || (strlen(WORDS[i]) == length && !strncasecmp(at, WORDS[i], length));
        if (!known)
            return false;
        at += length;
    }
    return models != NULL;
}

static bool spells(const char *given, const char *name) {
    for (; *given && *name; given++, name++)
        if (*name == '-' ? !strchr("-_ ", *given) : tolower((unsigned char)*given) != *name)
            return false;
    return *given == *name;
}

option_id find_option(const char *name) {
    option_id id = 0;
    name += strspn(name, "-");
    while (id < OPTION_COUNT && !spells(name, options[id].name))
        id++;
    return spells(name, "o") ? OPT_OUTPUT : id;
}

static const char *name_among(const void *commands, size_t i) {
    return i >= OPTION_COUNT                                   ? NULL
           : options[i].commands & *(const unsigned *)commands ? options[i].name
                                                               : "";
}

bool refuse_option(const char *path, size_t line, const char *name, unsigned commands,
                   const char *command) {
    const char *near = nearest_name(name + strspn(name, "-"), name_among, &commands),
               *dashes = path ? "" : "--";
    if (find_option(name) < OPTION_COUNT)
        return complain_at(path, line, "%s does not take '%s'. See `kinstab %s --help`", command,
                           name, command);
    if (near)
        return complain_at(path, line, "unknown %s '%s'. Did you mean %s%s?", path ? "key" : "flag",
                           name, dashes, near);
    return complain_at(path, line, "unknown %s '%s'. See `kinstab %s --help`",
                       path ? "key" : "flag", name, command);
}
