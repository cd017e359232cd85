#include "cli/settings/ranges.h"

#include <ctype.h>
#include <string.h>

#include "io/number.h"
#include "io/text.h"

ks_axis single_axis(double value) {
    ks_axis axis = {.count = 1, .values = allocate(1, sizeof(double))};
    axis.values[0] = value;
    return axis;
}

static const char *skip_blanks(const char *text) {
    return text + strspn(text, " \t");
}

static const char *scan_parameter(const char *text, bool divides, ks_axis *axis) {
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_' ||
           (length && text[length] == '-'))
        length++;
    char *name = scratch_text("%.*s", (int)length, text);
    option_id id = find_option(name);
    if (id != OPT_DELTA && ((int)id >= KS_PARAMETERS || ks_parameters[id].kind != KS_REAL))
        return NULL;
    axis->tied = true;
    axis->source = id == OPT_DELTA ? KS_P_KN : (ks_parameter)id;
    axis->tied_inversely = divides != (id == OPT_DELTA);
    return text + length;
}

const char *scan_tie(const char *text, double *factor, ks_axis *axis) {
    const char *number = scan_number(text, factor), *rest = skip_blanks(number ? number : text);
    bool joined = number && (*rest == '*' || *rest == '/');
    const char *end = scan_parameter(skip_blanks(rest + joined), joined && *rest == '/', axis);
    double more;
    if (!number)
        *factor = 1;
    if (!end)
        return number;
    rest = skip_blanks(end);
    if ((*rest != '*' && *rest != '/') || !scan_number(rest + 1, &more))
        return end;
    /* What follows reads as it would after a 1: delta/2*pi is delta pi / 2. */
    char tail[64] = "1";
    strncat(tail, rest, sizeof tail - 2);
    const char *stop = scan_number(tail, &more);
    *factor *= more;
    return stop ? rest + (stop - tail - 1) : NULL;
}

static bool read_range(job *j, option_id id, const ks_parameter_info *info, ks_axis *axis) {
    const char *text = j->settings[id].text;
    double part[3];
    for (int i = 0; i < 3; i++) {
        text = scan_number(text + (i > 0), &part[i]);
        if (!text || (*(text = skip_blanks(text)) != ':' && (i < 2 || *text)))
            return reject(j, id,
                          "a range is FROM:TO:COUNT, with :log or :lin after it if you like");
    }
    bool linear = *text ? match_word(j, id, text + 1, strlen(text + 1), "log|lin")
                        : info->kind != KS_REAL || id == OPT_MACH;
    if (!obeys(j, id, part[0], info->range) || !obeys(j, id, part[1], info->range))
        return false;
    if (isinf(part[0] + part[1]))
        return reject(j, id, "a range must have finite ends; inf can stand in a list");
    if (!linear && (part[0] <= 0 || part[1] <= 0))
        return reject(j, id, "a logarithmic range cannot reach 0; add :lin");
    if (!(part[2] >= 1) || part[2] != floor(part[2]))
        return reject(j, id, "the range is empty, or its count %g is not a whole number", part[2]);
    if (part[2] > MOST_POINTS)
        return reject(j, id, "that is past the limit of 1e9 points");
    if (part[0] > part[1])
        return reject(j, id, "the range is empty: FROM must not be above TO");
    *axis = (ks_axis){.count = (size_t)part[2],
                      .is_range = true,
                      .linear = linear,
                      .from = part[0],
                      .to = part[1]};
    ks_axis_tabulate(axis);
    return true;
}

static ks_axis empty_list(const char *text) {
    ks_axis axis = {0};
    for (; text; text = next_item(text))
        axis.count++;
    axis.values = allocate(axis.count, sizeof(double));
    return axis;
}

static ks_axis read_numbers(job *j, option_id id, const ks_parameter_info *info) {
    const char *text = j->settings[id].text;
    ks_axis axis;
    double factor;
    if (strchr(text, ':'))
        return read_range(j, id, info, &axis) ? axis : single_axis(1);
    axis = empty_list(text);
    const char *end =
        axis.count == 1 && info->kind == KS_REAL ? scan_tie(text, &factor, &axis) : NULL;
    if (!axis.tied)
        get_numbers(j, id, info->range, axis.count, axis.values);
    else if (!end || *skip_blanks(end))
        reject(j, id, "a tie is a number times or over another parameter, such as 2pi*delta");
    else if (obeys(j, id, factor, KS_RANGE(POSITIVE)))
        axis.values[0] = factor;
    return axis;
}

/* A range reaches its whole numbers only to round-off. */
static void make_whole(job *j, option_id id, ks_range range, ks_axis *axis) {
    if (!axis->values)
        reject(j, id, "the values must each be %s", range.text);
    for (size_t i = 0; axis->values && i < axis->count; i++) {
        if (fabs(axis->values[i] - round(axis->values[i])) > 1e-12 * axis->values[i])
            reject(j, id, "the value %g must be %s", axis->values[i], range.text);
        axis->values[i] = round(axis->values[i]);
    }
}

int find_choice(ks_parameter parameter, const char *word, bool (*is_ignored)(char c)) {
    const char *const *words = ks_parameters[parameter].words;
    for (int i = 0; words && words[i]; i++)
        if ((*words[i] && same_word(word, words[i], is_ignored)) ||
            (parameter == KS_P_SCHEME && same_word(word, ks_schemes[i].label, is_ignored)))
            return i;
    return -1;
}

static bool joins_words(char c) {
    return strchr(" \t-_", c);
}

int match_choice(job *j, option_id id, ks_parameter parameter, const char *text, size_t length) {
    int choice = find_choice(parameter, scratch_text("%.*s", (int)length, text), joins_words);
    if (choice < 0) /* for its complaint */
        match_word(j, id, text, length, option_value((option_id)parameter));
    return choice < 0 ? 0 : choice;
}

static ks_axis read_choices(job *j, option_id id, ks_parameter parameter) {
    const char *text = j->settings[id].text;
    ks_axis axis = empty_list(text);
    unsigned seen = 0;
    for (size_t i = 0; text; text = next_item(text)) {
        int choice = match_choice(j, id, parameter, text, strcspn(text, ","));
        if (seen & 1U << choice)
            reject(j, id, "%s is named twice", ks_parameters[parameter].words[choice]);
        seen |= 1U << choice;
        axis.values[i++] = choice;
    }
    return axis;
}

ks_axis get_axis(job *j, option_id id, ks_parameter parameter) {
    const ks_parameter_info *info = &ks_parameters[parameter];
    ks_axis axis = info->words ? read_choices(j, id, parameter) : read_numbers(j, id, info);
    if (info->kind == KS_WHOLE)
        make_whole(j, id, info->range, &axis);
    axis.reciprocal = id == OPT_DELTA;
    return axis;
}
