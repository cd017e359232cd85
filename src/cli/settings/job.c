#include "cli/settings/job.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "io/number.h"
#include "io/text.h"

/* The option as the user wrote it: "--kn 2" or "--quiet" for a flag, and "kn = 2" for a key. */
static const char *as_written(const job *j, option_id id) {
    const setting *s = &j->settings[id];
    if (s->line)
        return scratch_text("%s%s%.200s", options[id].name, *s->text ? " = " : "", s->text);
    const char *value = s->text && *options[id].value ? s->text : "";
    return scratch_text("--%s%s%.200s", options[id].name, *value ? " " : "", value);
}

bool reject(job *j, option_id id, const char *format, ...) {
    const char *why = as_scratch(FORMATTED(format));
    size_t line = j->settings[id].line;
    if (!given(j, id))
        return reject_job(j, "%s: %s", as_written(j, id), why);
    if (!j->failed)
        complain_at(line ? j->file : NULL, line, "%s: %s", as_written(j, id), why);
    j->failed = true;
    return false;
}

bool reject_job(job *j, const char *format, ...) {
    char *why = as_scratch(FORMATTED(format));
    if (!j->failed)
        complain_at(j->file, j->line, "%s", why);
    j->failed = true;
    return false;
}

void idle_unless(job *j, option_id id, bool has_effect, const char *why) {
    if (!has_effect && given(j, id) && !j->idle[id])
        j->idle[id] = why;
}

void remark(job *j, const char *format, ...) {
    const char *line = as_scratch(FORMATTED(format));
    j->remarks = scratch_text("%s%s\n", j->remarks ? j->remarks : "", line);
}

void exclusive(job *j, option_id first, option_id second) {
    if (given(j, first) && given(j, second))
        reject(j, second, "it cannot go with %s%s", j->settings[first].line ? "" : "--",
               options[first].name);
}

bool obeys(job *j, option_id id, double x, ks_range r) {
    /* Fortran writes 1e-101 as 0.1-100, but whoever types that means the values from 0.1 to 100. */
    const char *text = j->settings[id].text;
    for (const char *c = text; c && *c && fabs(x) < 1e-90 && id != OPT_TOLERANCE; c++)
        if (isdigit((unsigned char)*c) && c[1] == '-')
            return reject(
                j, id, "the ends of a range have a colon between them, and an exponent has an e");
    /* A subnormal number has no reciprocal. */
    return ks_in_range(fabs(x) <= DBL_MIN ? 0 : x, r) ||
           reject(j, id, "the value %g must be %s", x, r.text);
}

size_t get_numbers(job *j, option_id id, ks_range r, size_t most, double *values) {
    size_t count = 0;
    for (const char *text = j->settings[id].text; text; text++) {
        double value;
        if (count == most)
            return reject(j, id,
                          most == 1 ? "one number is expected; the decimal mark is a point"
                                    : "there are too many values");
        text = scan_number(text, &value);
        if (text)
            text += strspn(text, " \t");
        if (!text || (*text && *text != ','))
            return reject(j, id, "this is not a number%s",
                          most > 1 ? ", or a comma list of numbers" : "");
        if (!obeys(j, id, value, r))
            return 0;
        values[count++] = value;
        if (!*text)
            break;
    }
    return count;
}

double get_number(job *j, option_id id, ks_range r, double fallback) {
    get_numbers(j, id, r, 1, &fallback);
    return fallback;
}

size_t get_count(job *j, option_id id, size_t least, size_t most, size_t fallback) {
    double value = get_number(j, id, KS_RANGE(FINITE), (double)fallback);
    if (!given(j, id) || (value >= (double)least && value <= (double)most && value == floor(value)))
        return (size_t)value;
    reject(j, id, "it must be a whole number from %zu to %zu", least, most);
    return fallback;
}

size_t get_seed(job *j) {
    return get_count(j, OPT_SEED, 0, 4294967295U, 1);
}

int match_word(job *j, option_id id, const char *text, size_t length, const char *words) {
    const char *word = trim(scratch_text("%.*s", (int)length, text)), *near = NULL;
    char *rest = scratch_text("%s", words);
    for (int i = 0; rest; i++) {
        const char *known = strsep(&rest, "|");
        if (!strcasecmp(known, word))
            return i;
        near = nearer_name(word, near, known);
    }
    reject(j, id, "'%.60s' is not one of %s%s", word, words,
           near ? scratch_text(". Did you mean %s?", near) : "");
    return 0;
}

int get_choice(job *j, option_id id, int fallback) {
    const char *text = j->settings[id].text;
    return text ? match_word(j, id, text, strlen(text), option_value(id)) : fallback;
}

const char *next_item(const char *list) {
    const char *comma = list ? strchr(list, ',') : NULL;
    return comma ? comma + 1 : NULL;
}

unsigned get_set(job *j, option_id id, const char *words, unsigned fallback) {
    unsigned set = 0;
    for (const char *text = j->settings[id].text; text; text = next_item(text))
        set |= 1U << match_word(j, id, text, strcspn(text, ","), words);
    return set ? set : fallback;
}

bool get_switch(job *j, option_id id) {
    const char *text = j->settings[id].text;
    return text && match_word(j, id, text, strlen(text), "no|yes|off|on|false|true|0|1") % 2;
}

char *path_from(const job *j, option_id id, const char *text) {
    bool is_input = false, is_relative = *text != '/' && strcmp(text, "-") != 0;
    for (size_t i = 0; i < KS_COUNT(READ); i++)
        is_input = is_input || id == READ[i];
    if (is_relative && is_input && j->settings[id].line)
        return path_beside(j->file, text);
    if (is_relative && !is_input && j->out_dir)
        return scratch_text("%s/%s", j->out_dir, text);
    return scratch_text("%s", text);
}

const char *get_path(const job *j, option_id id) {
    return given(j, id) ? path_from(j, id, j->settings[id].text) : NULL;
}
