#include "io/read/logs/log_lines.h"

#include <string.h>

/* Patterns for is_one_of: a * stands for anything, and a ! rules a word out. */
static const char
    RESIDUALS[] =
        "!*pres*|!*stres*|!*gres*|!*gmres|!thres*|!resta*|!result*|!resol*|!reser*|!reset*|"
        "!resum*|!resis*|!resp*|!reson*|!resou*|!restr*|!*ures|!cores|!*fresh*|!normal*|"
        "!interr*|!overr*|!*ferr*|*res*|*err*|*norm*|rms*|defect*",
    CHANGES[] =
        "chang*|eps|diff|difference*|delta|conv|convergence|correction|increment|update|linf",
    ITERATIONS[] = "it|its|itr|itn|*iter|*iters|iteration*|sweep|cycle|inner|outer|sub|loop|pass",
    TIMES[] = "*time|*step|steps|nt|istep",
    CLOCKS[] = "*cpu*|wall*|*clock*|elapsed|exec*|runtime|took|sec|secs|seconds|eta|remaining",
    SETTINGS[] = "*tol|toler*|target|limit|criteri*|goal|threshold|rate|ratio|factor|reduction|"
                 "order|cfl|courant|dt|relax|relaxation|mem|memory|no|total|cumulative",
    OTHERS[] = "groups|level|corr|corrector|block|zone|rank|proc*|stage|cl|cd|cm|drag|lift|keff|"
               "report|perm|permeability|conductivity",
    PLACES[] = "x|y|z|r|h|dx|dt|kn|mu|nx|cell*|node*|point|angle|direction|group|grp|region|"
               "elements|level|dof*|grid|mesh|order|mode|energy|frequency|depth|detector|layer",
    FIELDS[] = "flux*|phi|psi|map|profile*|distribution*|power|spectrum|quadrature|ordinates|"
               "cosines|weight*|sections|j|bounds|boundaries|edges|eigenvalues|group";

static series_role role_of_words(const char *words) {
    bool residual = has_word(words, RESIDUALS), time = has_word(words, TIMES);
    if (has_word(words, SETTINGS) || (has_word(words, CLOCKS) && !residual))
        return UNRELATED;
    if (residual || strchr(words, '|'))
        return time ? UNRELATED : RESIDUAL;
    if (has_word(words, CHANGES))
        return CHANGE;
    if (time || has_word(words, ITERATIONS))
        return time ? STEP : ITERATION;
    return has_word(words, OTHERS) ? UNRELATED : UNKNOWN;
}

/* The word next to the number says most: "Time step residual" is a residual, and "time step
 * continuity errors: sum local" is none. */
series_role role_of(const char *name) {
    static const char *const WHOLE_NAMES[] = {
        [CHANGE] = "du|dv|dw|dp|df|dq|drho|dphi|dpsi|du/u|dphi/phi|d_phi|d_psi",
        [RESIDUAL] = SU2_RESIDUALS "|continuity",
        [ITERATION] = "iter no|iter no.|iteration no|iteration no.|iteration step|outer step|"
                      "gsis step|cis step",
        [STEP] = "t|n|t (*|t(*|t [*|t[*",
        [UNRELATED] = "deltat|delta t|delta_t|time/iter"};
    for (series_role role = CHANGE; role <= UNRELATED; role++)
        if (WHOLE_NAMES[role] && is_called(name, WHOLE_NAMES[role]))
            return role;
    const char *last_word = name, *word = name;
    for (size_t length; (length = next_word(&word)); word += length)
        last_word = word;
    series_role last = role_of_words(last_word), all = role_of_words(name);
    if (last == RESIDUAL && !has_word(name, "*tol|toler*|target"))
        return RESIDUAL;
    if (last == ITERATION && (all == RESIDUAL || all == CHANGE || strchr(name, ' ')) &&
        !has_word(name, "total|per|max*"))
        return ITERATION;
    return *name ? all : NAMELESS;
}

bool heads_residuals(const name_list *names) {
    bool counted =
        names->count && (is_counter(role_of(*names->names)) || strlen(*names->names) < 3);
    for (size_t i = 1; counted && i < names->count; i++)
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

table_subject subject_of(const name_list *names, const char *caption) {
    bool map = names_a_field(caption) ||
               (names->count > 1 && names_a_place(names->names[is_called(*names->names, "i")]));
    for (size_t i = 0; i < names->count; i++) {
        const char *name = names->names[i];
        if (i ? is_called(name, "it|iter|iteration") : is_counter(role_of(name)))
            return PERHAPS_A_RUN;
        map = map || is_called(name, "exact|analytic|analytical");
    }
    bool run = !*caption || strpbrk(caption, "0123456789") || has_word(caption, ITERATIONS) ||
               has_word(caption, "k|*step|time|start*|begin*|run*|solv*|conv*|histor*|monitor*");
    return map ? MAP : run ? PERHAPS_A_RUN : SOMETHING_ELSE;
}
