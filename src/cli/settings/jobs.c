#include "cli/settings/jobs.h"

#include <string.h>
#include <strings.h>

#include "io/text.h"

const command *find_command(const command *known, const char *name) {
    const command *c = known;
    while (c->name && strcasecmp(c->name, name) != 0)
        c++;
    return c->name ? c : NULL;
}

bool refuse_command(const command *known, const char *path, size_t line, const char *name) {
    const char *near = NULL;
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
    const char *value = equals ? equals + 1 : *options[id].value ? *++*cursor : "yes";
    if (!value || (!*value && id != OPT_TITLE) ||
        (!equals && !strncmp(value, "--", 2) && find_option(value) < OPTION_COUNT))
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
    size_t allowed = c->operand < OPTION_COUNT && !given(j, c->operand);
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
    size_t line;
    setting command, settings[OPTION_COUNT];
} section;

static bool read_key(const char *path, const analysis_entry *e, section *s) {
    option_id id = find_option(e->key);
    if (!strcasecmp(e->key, "version"))
        return (*e->value == '0' + FORMAT_VERSION && !e->value[1]) ||
               complain_at(path, e->line, "version = %s: this kinstab reads version %d", e->value,
                           FORMAT_VERSION);
    setting *slot = !strcasecmp(e->key, "command")                         ? &s->command
                    : id < OPTION_COUNT && options[id].commands & ANALYSES ? &s->settings[id]
                                                                           : NULL;
    if (!slot && id < OPTION_COUNT)
        return complain_at(path, e->line, "%s is a flag of run itself, not a key", e->key);
    if (!slot)
        return refuse_option(path, e->line, e->key, ANALYSES, "run");
    if (slot->text)
        return complain_at(path, e->line, "%s was already set on line %zu", e->key, slot->line);
    *slot = (setting){e->value, e->line};
    return *e->value || id == OPT_TITLE || complain_at(path, e->line, "%s has no value", e->key);
}

/* The command key decides, then the first word of the section's name; else it is a sweep. For
 * `simulate`, the case may follow the command's name. */
static bool choose_command(const command *known, const char *path, const section *shared,
                           section *s, job *j) {
    char *word = scratch_text("%.*s", (int)strcspn(s->name, " \t:"), s->name);
    setting named = s->command.text             ? s->command
                    : find_command(known, word) ? (setting){s->name, s->line}
                                                : shared->command;
    const char *text = named.text ? named.text : "sweep", *rest = text + strcspn(text, " \t:");
    word = scratch_text("%.*s", (int)(rest - text), text);
    j->command = find_command(known, word);
    if (!j->command || !(j->command->bit & ANALYSES))
        return j->command ? complain_at(path, named.line, "%s cannot be run from a file", text)
                          : refuse_command(known, path, named.line, text);
    rest += strspn(rest, " \t:");
    if (*rest && j->command->operand < OPTION_COUNT && !s->settings[j->command->operand].text &&
        !shared->settings[j->command->operand].text)
        s->settings[j->command->operand] = (setting){rest, named.line};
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

static bool add_job(job_list *p, const char *path, const section *shared, section *s,
                    unsigned *used) {
    job j = {.file = path, .line = s->line, .out_dir = p->flags->settings[OPT_OUT_DIR].text};
    if (p->count == MOST_SECTIONS)
        return complain_at(path, s->line, "one run may have %d sections at most", MOST_SECTIONS);
    if (!choose_command(p->known, path, shared, s, &j))
        return false;
    *used |= j.command->bit;
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        bool applies = options[id].commands & j.command->bit;
        if (s->settings[id].text && !applies)
            return refuse_option(path, s->settings[id].line, options[id].name, j.command->bit,
                                 j.command->name);
        if (applies)
            j.settings[id] = given(p->flags, id) ? p->flags->settings[id]
                             : s->settings[id].text || has_rival(shared, s, id)
                                 ? s->settings[id]
                                 : shared->settings[id];
    }
    p->jobs = grow(p->jobs, p->count, sizeof *p->jobs);
    p->jobs[p->count++] = j;
    return true;
}

bool add_jobs(job_list *p, const char *path, const analysis *a) {
    section shared = {.name = ""}, current = {.name = ""};
    unsigned used = 0;
    if (a->count == 0)
        return complain_at(path, 0, "it holds no analysis");
    for (const analysis_entry *e = a->entries; e < a->entries + a->count; e++) {
        if (e->key && !read_key(path, e, current.line ? &current : &shared))
            return false;
        if (!e->key && current.line && !add_job(p, path, &shared, &current, &used))
            return false;
        if (!e->key)
            current = (section){.name = e->value,
                                .line = strcasecmp(e->value, "default") != 0 &&
                                                strcasecmp(e->value, "defaults") != 0
                                            ? e->line
                                            : 0};
    }
    if ((current.line || !used) && !add_job(p, path, &shared, &current, &used))
        return false;
    for (option_id id = 0; id < OPTION_COUNT; id++)
        if (shared.settings[id].text && !(options[id].commands & used))
            return complain_at(path, shared.settings[id].line, "no command in this file takes '%s'",
                               options[id].name);
    return true;
}
