#include "cli/settings/options.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "io/message.h"
#include "io/text.h"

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
    const ks_parameter_info *info = parameter_of(id);
    if (!info || !info->words)
        return options[id].value;
    const char *list = "";
    for (const char *const *word = info->words; *word; word++)
        if (**word)
            list = scratch_text("%s%s%s", list, *list ? "|" : "", *word);
    return list;
}

const char *option_help(option_id id) {
    const ks_parameter_info *info = parameter_of(id);
    const char *help = options[id].help;
    if (!info || strstr(help, "(default"))
        return help;
    if (info->words)
        return scratch_text("%s (default %s)", help, info->words[0]);
    return info->fallback != 0 ? scratch_text("%s (default %g)", help, info->fallback) : help;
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

bool refuse_option(const char *path, size_t line, const char *name, unsigned commands,
                   const char *command) {
    /* Words that users try, and the options that they mean. */
    static const char *const MEANT[][2] = {{"cells", "dx"}, {"q", "quiet"}, {"steady", "dt inf"}};
    const char *near = NULL, *noun = path ? "key" : "flag", *word = name + strspn(name, "-");
    for (const option *o = options; o < options + OPTION_COUNT; o++)
        if (o->commands & commands)
            near = nearer_name(word, near, o->name);
    bool is_known = find_option(name) < OPTION_COUNT;
    for (size_t i = 0; i < KS_COUNT(MEANT); i++)
        if (spells(word, MEANT[i][0]) && commands & ANALYSES) {
            near = MEANT[i][1];
            is_known = false;
        }
    if (is_known)
        return complain_at(path, line, "%s does not take '%s'. See `kinstab %s --help`%s", command,
                           name, command,
                           strcmp(command, "run") ? "" : ", or write it as a key in the file");
    if (near)
        return complain_at(path, line, "unknown %s '%s'. Did you mean %s%s?", noun, name,
                           path ? "" : "--", near);
    return complain_at(path, line, "unknown %s '%s'. See `kinstab %s --help`", noun, name, command);
}
