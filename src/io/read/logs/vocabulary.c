#include "io/read/logs/log_lines.h"

#include <string.h>

static const char
    RESIDUALS[] =
        "!*pres*|!*stres*|!*gres*|!*gmres|!thres*|!resta*|!result*|!resol*|!reser*|!reset*|"
        "!resum*|!resis*|!resp*|!reson*|!resou*|!restr*|!*ures|!cores|!*fresh*|!normal*|"
        "!interr*|!overr*|*res*|*err*|*norm*|rms*|defect*",
    CHANGES[] =
        "chang*|eps|diff|difference*|delta|conv|convergence|correction|increment|update|linf",
    ITERATIONS[] = "it|its|itr|*iter|*iters|iteration*|sweep|cycle|inner|outer|sub|loop|pass",
    TIMES[] = "*time|*step|steps|nt|istep",
    CLOCKS[] = "*cpu*|wall*|*clock*|elapsed|exec*|runtime|took|sec|secs|seconds|eta|remaining",
    SETTINGS[] = "*tol|toler*|target|limit|criteri*|goal|threshold|rate|ratio|factor|reduction|"
                 "order|cfl|courant|dt|relax|relaxation|mem|memory|no|total|cumulative",
    OTHERS[] =
        "groups|level|corr|corrector|block|zone|rank|proc*|stage|cl|cd|cm|drag|lift|keff|report",
    PLACES[] = "x|y|z|r|h|dx|dt|kn|mu|nx|cell*|node*|point|angle|direction|group|grp|region|"
               "elements|level|dof*|grid|mesh",
    FIELDS[] = "flux*|phi|psi|map|profile*|distribution*|power|spectrum|quadrature|ordinates|"
               "cosines|weight*|sections|j|bounds|boundaries|edges";

static const char *last_word(const char *name) {
    const char *last = name;
    for (size_t length; (length = next_word(&name)); name += length)
        last = name;
    return last;
}

static series_role role_of_words(const char *words) {
    bool counts = has_word(words, ITERATIONS), times = has_word(words, TIMES);
    if (has_word(words, SETTINGS) || (has_word(words, CLOCKS) && !has_word(words, RESIDUALS)))
        return BYSTANDER;
    if (has_word(words, RESIDUALS) || strchr(words, '|'))
        return times ? BYSTANDER : RESIDUAL;
    if (has_word(words, CHANGES))
        return CHANGE;
    return times ? STEP : counts ? ITERATION : has_word(words, OTHERS) ? BYSTANDER : UNKNOWN;
}

/* The word next to the number says most: "Time step residual" is a residual, and "time step
 * continuity errors: sum local" is none. */
series_role role_of(const char *name) {
    const char *last = last_word(name);
    if (!*name)
        return NAMELESS;
    if (is_called(name, "t|n|t (*|t(*|t [*|t[*|iter no|iter no.|iteration no|iteration no."))
        return (*name | 0x20) == 'i' ? ITERATION : STEP;
    if (is_called(name, SU2_RESIDUALS "|continuity"))
        return RESIDUAL;
    if (is_called(name, "du|dv|dw|dp|df|dq|drho|dphi|dpsi"))
        return CHANGE;
    if (is_called(name, "deltat|delta t|delta_t|time/iter"))
        return BYSTANDER;
    series_role own = role_of_words(last), whole = role_of_words(name);
    if (own == RESIDUAL && !has_word(name, "*tol|toler*|target"))
        return RESIDUAL;
    if (own == ITERATION && (whole == RESIDUAL || whole == CHANGE || strchr(name, ' ')) &&
        !has_word(name, "no|total|per|max*"))
        return ITERATION;
    return whole;
}

bool is_counter(series_role role) {
    return role == ITERATION || role == STEP;
}

bool heads_residuals(const name_list *names) {
    for (size_t i = 1; i < names->count && is_counter(role_of(names->names[0])); i++)
        if (role_of(names->names[i]) == RESIDUAL || role_of(names->names[i]) == CHANGE)
            return true;
    return false;
}

bool names_a_place(const char *name) {
    return is_one_of(name, strcspn(name, " (["), PLACES);
}

/* A line with an equals sign is a setting, and no caption. */
bool names_a_field(const char *text) {
    return has_word(text, FIELDS) && !strchr(text, '=') && !has_word(text, ITERATIONS) &&
           !has_word(text, RESIDUALS) && !has_word(text, CHANGES);
}

bool names_a_map(const name_list *names, const char *caption) {
    bool map = names_a_field(caption) ||
               (names->count > 1 && names_a_place(names->names[is_called(*names->names, "i")]));
    for (size_t i = 0; i < names->count; i++) {
        const char *name = names->names[i];
        if (i ? is_called(name, "it|iter|iteration") : is_counter(role_of(name)))
            return false;
        map = map || is_called(name, "exact|analytic|analytical");
    }
    return map;
}
