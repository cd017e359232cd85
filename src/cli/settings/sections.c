#include "cli/settings/sections.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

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
    char *word = new_text("%.*s", (int)strcspn(s->name, " \t:"), s->name);
    setting named = s->command.text             ? s->command
                    : find_command(known, word) ? (setting){s->name, s->line}
                                                : shared->command;
    free(word);
    const char *text = named.text ? named.text : "sweep", *rest = text + strcspn(text, " \t:");
    word = new_text("%.*s", (int)(rest - text), text);
    j->command = find_command(known, word);
    free(word);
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

static bool add_job(plan *p, const char *path, const section *shared, section *s, unsigned *used) {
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

bool add_jobs(plan *p, const char *path, const analysis *a) {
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
