#include "cli/settings/overlay_columns.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static bool is_punctuation(char c) {
    return c > 0 && !isalnum((unsigned char)c);
}

static bool reads_as(const char *given, const char *name) {
    for (;; given++, name++) {
        while (is_punctuation(*given))
            given++;
        while (is_punctuation(*name))
            name++;
        if (!*given || tolower((unsigned char)*given) != tolower((unsigned char)*name))
            return !*given && !*name;
    }
}

double value_of_word(ks_parameter id, const char *word) {
    const char *const *words = ks_parameters[id].words;
    if (id == KS_P_PR)
        return reads_as(word, "bgk") ? 1 : reads_as(word, "shakhov") ? 2.0 / 3 : NAN;
    for (int i = 0; words && words[i]; i++)
        if ((*words[i] && reads_as(word, words[i])) ||
            (id == KS_P_SCHEME && reads_as(word, ks_schemes[i].label)))
            return i;
    return NAN;
}

static ks_parameter parameter_named(const char *name) {
    static const struct {
        const char *name;
        ks_parameter id;
    } OTHER_NAMES[] = {{"delta", KS_P_KN},     {"δ", KS_P_KN},       {"knudsen", KS_P_KN},
                       {"time step", KS_P_DT}, {"beta", KS_P_RELAX}, {"knudsen number", KS_P_KN}};
    for (size_t i = 0; i < KS_COUNT(OTHER_NAMES); i++)
        if (reads_as(name, OTHER_NAMES[i].name))
            return OTHER_NAMES[i].id;
    ks_parameter id = 0;
    while (id < KS_PARAMETERS && !reads_as(name, ks_parameters[id].name) &&
           (strstr(ks_parameters[id].symbol, "%s") || !reads_as(name, ks_parameters[id].symbol)))
        id++;
    return id;
}

/* Blanks out a word that stands by itself in the text, and tells whether it did. */
static bool strike(char *text, const char *word) {
    size_t length = strlen(word);
    for (char *at = text; (at = strcasestr(at, word)); at++)
        if ((at == text || is_punctuation(at[-1])) && (!at[length] || is_punctuation(at[length]))) {
            memset(at, ' ', length);
            return true;
        }
    return false;
}

column_role role_of_column(const char *name) {
    char rest[64];
    if (parameter_named(name) < KS_PARAMETERS)
        return (column_role){HOLDS_PARAMETER, parameter_named(name),
                             reads_as(name, "delta") || reads_as(name, "δ"), NO_SCHEME};
    snprintf(rest, sizeof rest, "%s", name);
    bool measured = strike(rest, "measured"), rate = strike(rest, "rate") || strike(rest, "e");
    strike(rest, "decay");
    double scheme = value_of_word(KS_P_SCHEME, rest);
    if (isnan(scheme) && !((measured || rate) && reads_as(rest, "")))
        return (column_role){.holds = HOLDS_OTHER};
    return (column_role){.holds = measured ? HOLDS_MEASURED_RATE : HOLDS_RATE,
                         .scheme = isnan(scheme) ? NO_SCHEME : (int)scheme};
}
