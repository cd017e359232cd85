#include "cli/commands/common/phrases.h"

#include <stdio.h>
#include <string.h>

void append(phrase *p, const char *format, ...) {
    va_list arguments;
    size_t used = strlen(p->text);
    va_start(arguments, format);
    vsnprintf(p->text + used, sizeof p->text - used, format, arguments);
    va_end(arguments);
}

phrase gas_phrase(const kinstab_problem *p) {
    phrase text = {""};
    if (p->model > KINSTAB_BGK && p->pr != ks_model_prandtl(p))
        append(&text, "%s with Pr = %.4g", ks_models[p->model].label, p->pr);
    else if (p->model > KINSTAB_BGK)
        append(&text, "%s", ks_models[p->model].label);
    else if (p->pr == 1 || p->pr == 2.0 / 3)
        append(&text, "%s", p->pr == 1 ? "BGK" : "Shakhov");
    else
        append(&text, "Pr = %.4g", p->pr);
    return text;
}

phrase moments_phrase(unsigned moments) {
    static const char *const NAMES[] = {"rho", "u", "tau", "q", "sigma", "tau_r", "r"};
    phrase p = {""};
    for (unsigned i = 0; i < KS_COUNT(NAMES); i++)
        if (moments & 1U << i)
            append(&p, "%s%s", *p.text ? " " : "", NAMES[i]);
    return moments ? p : (phrase){"h"};
}

static void append_three(phrase *text, const double x[3]) {
    append(text, "%.4g,%.4g,%.4g", x[0], x[1], x[2]);
}

phrase value_phrase(const kinstab_problem *p, ks_parameter id) {
    const char *word = ks_get_word(p, id);
    double value = ks_get(p, id);
    phrase text = {""};
    if (id == KS_P_SCHEME)
        word = ks_schemes[p->scheme].label;
    if (id == KS_P_MODEL)
        word = ks_models[p->model].label;
    if (word && ks_parameters[id].words == ks_time_names)
        word = ks_time_labels[(int)value];
    if (id == KS_P_DIRECTION)
        append_three(&text, p->direction);
    else if (id == KS_P_DX && (p->dx[1] != value || p->dx[2] != value))
        append_three(&text, p->dx);
    else if (id == KS_P_MACH && (p->mach[1] != 0 || p->mach[2] != 0))
        append_three(&text, p->mach);
    else if (word || isinf(value))
        append(&text, "%s", word ? word : "∞");
    else
        append(&text, "%.4g", value);
    return text;
}

phrase parameter_phrase(const kinstab_problem *p, ks_parameter id) {
    const char *symbol = ks_parameters[id].symbol, *slot = strstr(symbol, "%s");
    phrase text = {""};
    if (id == KS_P_PR)
        return gas_phrase(p);
    if (slot)
        append(&text, "%.*s%s%s", (int)(slot - symbol), symbol, value_phrase(p, id).text, slot + 2);
    else
        append(&text, "%s = %s", symbol, value_phrase(p, id).text);
    return text;
}

/* A time scheme stands for its weights, and a direction for its angle. */
static bool is_unusual(const kinstab_problem *p, ks_parameter id) {
    bool named = !isnan(ks_get(p, KS_P_TIME));
    switch (id) {
    case KS_P_R:
    case KS_P_STREAM_WEIGHT:
        return !named;
    case KS_P_DIRECTION:
        return p->direction[0] != 1;
    case KS_P_ANGLE:
        return false;
    case KS_P_DX:
        return ks_has_stencil(p);
    default:
        return fabs(ks_get(p, id) - ks_parameters[id].fallback) > 0;
    }
}

phrase options_phrase(const kinstab_problem *p, ks_parameter_set unusual, ks_parameter_set always) {
    const ks_parameter_set weights = KS_ONLY(KS_P_R) | KS_ONLY(KS_P_STREAM_WEIGHT);
    phrase text = {""};
    if ((unusual & weights) == weights && !(always & weights))
        unusual |= KS_ONLY(KS_P_TIME);
    if (!(unusual & KS_ONLY(KS_P_DIRECTION)))
        always |= unusual & KS_ONLY(KS_P_ANGLE);
    for (ks_parameter id = KS_P_THETA + 1; id < KS_PARAMETERS; id++)
        if (always & KS_ONLY(id) || (unusual & KS_ONLY(id) && is_unusual(p, id)))
            append(&text, ", %s", parameter_phrase(p, id).text);
    return text;
}
