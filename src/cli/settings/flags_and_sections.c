#include "cli/settings/flags_and_sections.h"

#include <string.h>
#include <strings.h>

#include "io/text.h"
#include "io/write/paths.h"

const command *find_command(const command *known, const char *name) {
    const command *c = known;
    while (c->name && strcasecmp(c->name, name) != 0)
        c++;
    return c->name ? c : NULL;
}

static bool is_analysis_file(const char *name) {
    return !strcasecmp(extension_of(name), "ini");
}

bool refuse_command(const command *known, const char *path, size_t line, const char *name) {
    const char *near = NULL;
    if (!path && is_analysis_file(name))
        return complain("an analysis file is run by `kinstab run %s`", name);
    for (const command *c = known; c->name; c++)
        near = nearer_name(name, near, c->name);
    return near ? complain_at(path, line, "unknown command '%s'. Did you mean %s?", name, near)
                : complain_at(path, line, "unknown command '%s'. See `kinstab --help`", name);
}

/* ---- The command line ---- */

bool is_help(const char *argument) {
    return !strcmp(argument, "--help") || !strcmp(argument, "-h");
}

/* Reads one flag, with its value from after an equals sign or from the next argument. */
static bool read_flag(job *j, char ***cursor) {
    char *flag = **cursor, *equals = strchr(flag, '=');
    if (equals)
        *equals = '\0';
    option_id id = flag[1] == '-' || !strcmp(flag, "-o") ? find_option(flag) : OPTION_COUNT;
    if (flag[1] != '-' && id == OPTION_COUNT && find_option(flag) < OPTION_COUNT)
        return complain("unknown flag '%s'. Did you mean -%s?", flag, flag);
    if (id == OPTION_COUNT || !(options[id].commands & j->command->bit))
        return refuse_option(NULL, 0, flag, j->command->bit, j->command->name);
    const char *value = equals ? equals + 1 : "yes";
    if (!equals && *options[id].value)
        value = *++*cursor;
    bool is_next_flag =
        value && !equals && !strncmp(value, "--", 2) && find_option(value) < OPTION_COUNT;
    if (!value || is_next_flag || (!*value && id != OPT_TITLE))
        return complain("%s needs a value: %s", flag, option_value(id));
    j->settings[id] = (setting){value, 0};
    return true;
}

bool read_flags(job *j, char **arguments, size_t *operands, bool *help) {
    bool flags_over = false;
    for (char **cursor = arguments; *cursor && !*help; cursor++) {
        if (flags_over || **cursor != '-' || !(*cursor)[1])
            arguments[(*operands)++] = *cursor;
        else if (!strcmp(*cursor, "--"))
            flags_over = true;
        else if (is_help(*cursor))
            *help = true;
        else if (!read_flag(j, &cursor))
            return false;
    }
    return true;
}

bool take_operands(job *j, size_t count, char *const *operands) {
    const command *c = j->command;
    size_t allowed = c->operand != NO_OPERAND && !given(j, c->operand);
    if (count > allowed && is_analysis_file(operands[allowed]))
        return complain(
            "an analysis file is run by `kinstab run %s`. Its section [%s] names the command",
            operands[allowed], c->name);
    if (count > allowed)
        return complain(
            "%s does not expect '%s'. A list has commas and no spaces; see `kinstab %s --help`",
            c->name, operands[allowed], c->name);
    if (count)
        j->settings[c->operand] = (setting){.text = operands[0]};
    return true;
}

/* ---- Analysis files ---- */

enum { FORMAT_VERSION = 1, MOST_SECTIONS = 1000 };

/* The keys of one section, or those above the first. */
typedef struct {
    const char *name;
    size_t line; /* 0 for the keys that all sections share */
    setting command, settings[OPTION_COUNT];
} section;

static bool read_key(const char *path, const analysis_entry *e, section *s) {
    option_id id = find_option(e->key);
    if (!strcasecmp(e->key, "version"))
        return (*e->value == '0' + FORMAT_VERSION && !e->value[1]) ||
               complain_at(path, e->line, "version = %s: this kinstab reads version %d", e->value,
                           FORMAT_VERSION);
    bool is_command = !strcasecmp(e->key, "command");
    if (!is_command && id == OPTION_COUNT)
        return refuse_option(path, e->line, e->key, ANALYSES, "run");
    if (!is_command && !(options[id].commands & ANALYSES))
        return complain_at(path, e->line, "%s is a flag of run itself, not a key", e->key);
    setting *slot = is_command ? &s->command : &s->settings[id];
    if (slot->text)
        return complain_at(path, e->line, "%s was already set on line %zu", e->key, slot->line);
    *slot = (setting){e->value, e->line};
    return *e->value || id == OPT_TITLE || complain_at(path, e->line, "%s has no value", e->key);
}

static const char *first_word(const char *text) {
    return scratch_text("%.*s", (int)strcspn(text, " \t:"), text);
}

/* The section's own command key decides, then the first word of its name, then the shared key; else
 * it is a sweep. An operand may follow the command's name, as in [simulate couette]. */
static bool choose_command(const command *known, const char *path, const section *shared,
                           section *s, job *j) {
    setting named = s->command.text ? s->command : shared->command;
    if (!s->command.text && find_command(known, first_word(s->name)))
        named = (setting){s->name, s->line};
    const char *text = named.text ? named.text : "sweep", *rest = text + strlen(first_word(text));
    j->command = find_command(known, first_word(text));
    if (!j->command)
        return refuse_command(known, path, named.line, text);
    if (!(j->command->bit & ANALYSES))
        return complain_at(path, named.line, "%s cannot be run from a file", text);
    option_id operand = j->command->operand;
    rest += strspn(rest, " \t:");
    if (*rest && operand != NO_OPERAND && !s->settings[operand].text &&
        !shared->settings[operand].text)
        s->settings[operand] = (setting){rest, named.line};
    return true;
}

/* A section that sets one of two rival keys does not inherit the other. */
static bool has_rival(const section *shared, const section *s, option_id id) {
    bool found = false;
    if (id == OPT_MODEL && !names_prandtl_numbers(shared->settings[id].text))
        return false;
    for (size_t i = 0; i < 2 * KS_COUNT(RIVALS); i++)
        found = found || (RIVALS[i / 2][i % 2] == id && s->settings[RIVALS[i / 2][1 - i % 2]].text);
    return found;
}

static bool add_job(job_list *list, const char *path, const section *shared, section *s,
                    unsigned *used) {
    job j = {.file = path, .line = s->line, .out_dir = list->flags->settings[OPT_OUT_DIR].text};
    if (list->count == MOST_SECTIONS)
        return complain_at(path, s->line, "one run may have %d sections at most", MOST_SECTIONS);
    if (!choose_command(list->known, path, shared, s, &j))
        return false;
    *used |= j.command->bit;
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        bool applies = options[id].commands & j.command->bit;
        if (s->settings[id].text && !applies)
            return refuse_option(path, s->settings[id].line, options[id].name, j.command->bit,
                                 j.command->name);
        const section *source = s->settings[id].text || has_rival(shared, s, id) ? s : shared;
        if (applies)
            j.settings[id] =
                given(list->flags, id) ? list->flags->settings[id] : source->settings[id];
    }
    list->jobs = grow(list->jobs, list->count, sizeof *list->jobs);
    list->jobs[list->count++] = j;
    return true;
}

bool add_jobs(job_list *list, const char *path, const analysis *a) {
    section shared = {.name = ""}, current = {.name = ""};
    unsigned used = 0; /* the commands of its sections */
    if (a->count == 0)
        return complain_at(path, 0, "it holds no analysis");
    for (const analysis_entry *e = a->entries; e < a->entries + a->count; e++) {
        if (e->key) {
            if (!read_key(path, e, current.line ? &current : &shared))
                return false;
            continue;
        }
        if (current.line && !add_job(list, path, &shared, &current, &used))
            return false;
        bool is_shared = !strcasecmp(e->value, "default") || !strcasecmp(e->value, "defaults");
        current = (section){.name = e->value, .line = is_shared ? 0 : e->line};
    }
    if ((current.line || !used) && !add_job(list, path, &shared, &current, &used))
        return false;
    for (option_id id = 0; id < OPTION_COUNT; id++)
        if (shared.settings[id].text && !(options[id].commands & used))
            return complain_at(
                path, shared.settings[id].line,
                "no command in this file takes '%s'. A line such as [check] names the command",
                options[id].name);
    return true;
}
