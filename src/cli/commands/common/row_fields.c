#include "cli/commands/common/row_fields.h"

#include <string.h>

#include "io/number.h"

/* The flag's name, with _ for -. */
static const char *field_name(ks_parameter id) {
    static char names[KS_PARAMETERS][32];
    const char *flag = ks_parameters[id].name;
    for (size_t i = *names[id] ? strlen(flag) : 0; flag[i]; i++)
        names[id][i] = (char)(flag[i] == '-' ? '_' : flag[i]);
    return names[id];
}

static bool has_field(const record *r, const char *name) {
    for (size_t i = 0; i < r->count; i++)
        if (!strcmp(r->fields[i].name, name))
            return true;
    return false;
}

/* Null where the problem has none. */
static double number_of(const kinstab_problem *p, ks_parameter id) {
    double value = ks_get(p, id);
    if (id == KS_P_DELTA_EFF)
        return !ks_has_delta_eff(p) ? NAN : value > 0 ? value : 1 / p->kn;
    unsigned parts = ks_models[p->model].parts;
    if ((id == KS_P_PR && !(parts & KS_HAS_HEAT)) ||
        (ks_parameters[id].needs & KS_POLYATOMIC && !(parts & KS_HAS_INTERNAL_ENERGY)))
        return NAN;
    return ks_in_range(value, ks_parameters[id].range) ? value : NAN;
}

static void add_parameter(record *r, const kinstab_problem *p, ks_parameter id, int digits) {
    static const char *const PER_DIRECTION[KS_PARAMETERS][3] = {
        [KS_P_DX] = {"dx", "dx2", "dx3"}, [KS_P_MACH] = {"mach", "mach2", "mach3"}};
    const char *const *names = PER_DIRECTION[id];
    ks_kind kind = ks_parameters[id].kind;
    for (int d = 0; d < 3 && names[d]; d++) {
        double dx = ks_has_stencil(p) ? p->dx[d] : NAN;
        if (!has_field(r, names[d]))
            add_number(r, names[d], id == KS_P_MACH ? p->mach[d] : dx, d ? HIDDEN : digits);
    }
    if (has_field(r, field_name(id)))
        return;
    if (kind == KS_VECTOR)
        add_vector(r, field_name(id), p->direction);
    else if (kind == KS_WORD || kind == KS_GRID)
        add_word(r, field_name(id), ks_get_word(p, id), digits);
    else
        add_number(r, field_name(id), number_of(p, id), digits && id == KS_P_PR ? 4 : digits);
}

void add_parameters(record *r, const kinstab_problem *p, ks_parameter_set set, int digits) {
    for (ks_parameter id = 0; id < KS_PARAMETERS; id++)
        if (set & KS_ONLY(id))
            add_parameter(r, p, id, digits);
}

void add_point_fields(record *r, const kinstab_problem *p, ks_parameter_set varied) {
    add_parameters(r, p, KS_POINT_PARAMETERS | varied, SHOWN);
}

void add_option_fields(record *r, const kinstab_problem *p) {
    ks_parameter_set left_out =
        KS_ONLY(KS_P_ANGLE) | KS_ONLY(KS_P_WALL_CLOSURE) | KS_ONLY(KS_P_FLOW);
    /* The model comes last, so that the columns before it are where scripts expect them. */
    add_parameters(r, p, ~(left_out | KS_ONLY(KS_P_MODEL)), HIDDEN);
    add_parameters(r, p, KS_ONLY(KS_P_MODEL), HIDDEN);
}

void add_rate_fields(record *r, kinstab_status status, const kinstab_result *result,
                     double tolerance) {
    bool ok = status == KINSTAB_OK;
    add_number(r, "rate", result->rate, 9);
    add_number(r, "error", rounded_bound(result->error), 2);
    add_number(r, "one_minus_rate", result->one_minus_rate, HIDDEN);
    add_number(r, "iterations", kinstab_iterations(result, tolerance), 7);
    add_word(r, "stability", ok ? ks_stability_names[result->stability] : NULL, SHOWN);
    add_word(r, "mode", ok ? ks_mode_names[result->mode] : NULL, SHOWN);
}
