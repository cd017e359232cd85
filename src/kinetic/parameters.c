#include "kinetic/parameters.h"

#include <string.h>

#include "kinetic/velocity.h"

_Static_assert(KS_PARAMETERS < 64 && sizeof(kinstab_scheme) == sizeof(int), "see ks_parameter_set");

/* NOLINTBEGIN(bugprone-macro-parentheses): they join strings and designators */
#define RANGE_TEXT(above, most, text) text
#define IN_RANGE(what, name)                                                                       \
    .noun = what, .range = {KS_RANGE_##name(KS_RANGE_FIELDS)},                                     \
    .fault = what " must be " KS_RANGE_##name(RANGE_TEXT)
#define KS_NUMBER(what, name, usual, value) .kind = KS_REAL, .fallback = usual, IN_RANGE(what, name)
#define KS_COUNTER(what, name, usual) .kind = KS_WHOLE, .fallback = usual, IN_RANGE(what, name)
#define KS_OTHER(which, what, value) .kind = which, IN_RANGE(what, FINITE)
#define KS_CHOICE(what, names)                                                                     \
    .kind = KS_WORD, .noun = what, .words = names, .fault = what " is not one of its choices"
#define DESCRIBE(id, flag, field, sign, sort, topic, facts, help)                                  \
    {.name = flag,                                                                                 \
     .symbol = sign,                                                                               \
     .offset = offsetof(kinstab_problem, field),                                                   \
     .size = KS_FIELD_SIZE(field),                                                                 \
     .needs = facts,                                                                               \
     sort},
#define KS_FIELD_SIZE(field) sizeof(((kinstab_problem *)0)->field)
/* NOLINTEND(bugprone-macro-parentheses) */

/* NOLINTNEXTLINE(bugprone-sizeof-expression): the size of the grid's pointer is meant */
const ks_parameter_info ks_parameters[KS_PARAMETERS] = {KS_PARAMETER_TABLE(DESCRIBE)};

static double stored(const kinstab_problem *p, const ks_parameter_info *info, size_t index) {
    const char *field = (const char *)p + info->offset;
    int whole;
    double real;
    if (info->kind == KS_WHOLE || info->kind == KS_WORD) {
        memcpy(&whole, field, sizeof whole);
        return whole;
    }
    memcpy(&real, field + index * sizeof real, sizeof real);
    return real;
}

/* Weights that were given as numbers may still be those of a one-step scheme. */
static double time_scheme(const kinstab_problem *p) {
    kinstab_time time = p->r == 1 ? KINSTAB_BE : p->time;
    return p->r == ks_time_weight(time) && p->stream_weight == p->r ? (double)time : NAN;
}

/* To 1e-10 degrees, so that an angle which was set comes back as it was typed. */
static double angle_of(const double direction[3]) {
    double degrees = atan2(direction[1], direction[0]) * 180 / KS_PI;
    return direction[2] == 0 ? round(degrees * 1e10) / 1e10 : NAN;
}

/* Exact along the axes, where G splits into blocks. */
static void set_angle(double direction[3], double degrees) {
    double rest = remainder(degrees, 180), radians = fmod(degrees, 360) * KS_PI / 180;
    direction[0] = fabs(rest) == 90 ? 0 : cos(radians);
    direction[1] = rest == 0 ? 0 : sin(radians);
    direction[2] = 0;
}

double ks_get(const kinstab_problem *p, ks_parameter id) {
    switch (ks_parameters[id].kind) {
    case KS_GRID:
        return p->velocity != NULL;
    case KS_VECTOR:
        return NAN;
    case KS_DEGREES:
        return angle_of(p->direction);
    default:
        if (id == KS_P_MACH && (p->mach[1] != 0 || p->mach[2] != 0))
            return ks_length(p->mach);
        return id == KS_P_TIME ? time_scheme(p) : stored(p, &ks_parameters[id], 0);
    }
}

void ks_set(kinstab_problem *p, ks_parameter id, double value) {
    const ks_parameter_info *info = &ks_parameters[id];
    char *field = (char *)p + info->offset;
    if (info->kind == KS_DEGREES)
        set_angle(p->direction, value);
    if (info->kind == KS_WHOLE || info->kind == KS_WORD)
        memcpy(field, &(int){(int)value}, sizeof(int));
    for (size_t at = 0; info->kind == KS_REAL && at < info->size; at += sizeof value)
        memcpy(field + at, &value, sizeof value);
    if (id == KS_P_TIME)
        p->r = p->stream_weight = ks_time_weight(p->time);
    if (id == KS_P_MACH)
        p->mach[1] = p->mach[2] = 0;
    if (id == KS_P_MODEL ||
        (id == KS_P_EUCKEN_TRANSLATION && ks_models[p->model].parts & KS_HAS_INTERNAL_ENERGY))
        p->pr = ks_model_prandtl(p);
}

const char *ks_get_word(const kinstab_problem *p, ks_parameter id) {
    const ks_parameter_info *info = &ks_parameters[id];
    if (info->kind == KS_GRID)
        return !p->velocity ? "exact" : p->velocity->name;
    if (id == KS_P_MODEL && p->model == KINSTAB_SHAKHOV && p->pr == 1)
        return info->words[KINSTAB_BGK];
    if (info->kind != KS_WORD || isnan(ks_get(p, id)))
        return NULL;
    const char *word = info->words[(int)ks_get(p, id)];
    return *word ? word : NULL;
}

static bool is_choice(const char *const *words, double value) {
    for (int i = 0; words[i]; i++)
        if (i == value)
            return *words[i] || i == 0;
    return false;
}

/* Zero stands for the default, which is in range or means "none". */
const char *ks_parameter_fault(const kinstab_problem *p, ks_parameter id) {
    const ks_parameter_info *info = &ks_parameters[id];
    if (info->kind == KS_WORD)
        return is_choice(info->words, stored(p, info, 0)) ? NULL : info->fault;
    size_t count = info->kind == KS_WHOLE ? 1 : info->size / sizeof(double);
    for (size_t i = 0; info->kind != KS_GRID && i < count; i++)
        if (stored(p, info, i) != 0 && !ks_in_range(stored(p, info, i), info->range))
            return info->fault;
    return NULL;
}
