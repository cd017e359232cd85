#include "cli/commands/common/chart_labels.h"

#include <string.h>

double in_chart_units(const chart_plan *c, ks_parameter id, double value) {
    double kn = c->scaled ? c->asked->sweep.base.kn : 1;
    return id == KS_P_DT ? value / kn : id == KS_P_THETA ? value * kn : value;
}

static const char *symbol(const chart_plan *c, ks_parameter id) {
    return c->asked->sweep.axes[id].reciprocal ? "δ"
           : c->scaled && id == KS_P_DT        ? "δΔt"
           : c->scaled && id == KS_P_THETA     ? "θ/δ"
                                               : ks_parameters[id].symbol;
}

static void append_tie(phrase *text, const ks_axis *axis) {
    bool delta = axis->tied_inversely && axis->source == KS_P_KN,
         over = axis->tied_inversely && !delta;
    if (axis->values[0] == 2 * KS_PI || axis->values[0] == KS_PI)
        append(text, "%sπ", axis->values[0] == KS_PI ? "" : "2");
    else if (axis->values[0] != 1 || over)
        append(text, "%.4g", axis->values[0]);
    append(text, "%s%s", over ? "/" : "", delta ? "δ" : ks_parameters[axis->source].symbol);
}

/* A parameter at one place of its axis, with or without its symbol. */
static phrase place_phrase(const chart_plan *c, ks_parameter id, size_t place, bool with_symbol) {
    const ks_sweep *sweep = &c->asked->sweep;
    size_t places[KS_PARAMETERS] = {0};
    places[id] = place;
    kinstab_problem p = ks_sweep_at(sweep, places);
    phrase text = {""};
    if (!sweep->axes[id].tied && (id < KS_P_KN || id > KS_P_THETA))
        return with_symbol ? parameter_phrase(&p, id) : value_phrase(&p, id);
    ks_set(&p, id, in_chart_units(c, id, ks_axis_value(&sweep->axes[id], place)));
    if (with_symbol)
        append(&text, "%s = ", symbol(c, id));
    if (sweep->axes[id].tied)
        append_tie(&text, &sweep->axes[id]);
    else
        append(&text, "%s", value_phrase(&p, id).text);
    return text;
}

void label_axis(const chart_plan *c, ks_parameter id, chart_axis *out) {
    const ks_axis *axis = &c->asked->sweep.axes[id];
    bool choice = strstr(symbol(c, id), "%s"), map = c->kind != CHART_CURVES;
    *out = (chart_axis){.scale.label = out->label.text};
    append(&out->label, "%s", choice ? ks_parameters[id].name : symbol(c, id));
    if (is_named_axis(c, id)) {
        for (size_t i = 0; i < axis->count; i++)
            append(&out->names, "%.30s\n", place_phrase(c, id, i, false).text);
        out->scale.names = out->names.text;
        out->scale.from = map ? 0 : -0.5;
        out->scale.to = (double)axis->count - (map ? 1 : 0.5);
        return;
    }
    out->scale.log = is_log_axis(c, id);
    out->scale.from = map ? in_chart_units(c, id, axis->from) : 0;
    out->scale.to = map ? in_chart_units(c, id, axis->to) : 0;
}

phrase curve_label(const chart_plan *c, size_t curve) {
    return c->curve == KS_PARAMETERS ? (phrase){""} : place_phrase(c, c->curve, curve, true);
}

phrase panel_title(const chart_plan *c, size_t which) {
    const ks_sweep *sweep = &c->asked->sweep;
    size_t places[KS_PARAMETERS] = {0};
    ks_parameter_set hidden = (c->scaled ? KS_ONLY(KS_P_KN) : 0) |
                              (c->hides_step ? KS_ONLY(KS_P_DT) | KS_ONLY(KS_P_DX) : 0);
    phrase title = {""};
    panel_places(c, which, places);
    kinstab_problem p = ks_sweep_at(sweep, places);
    if (!makes_panels(c, KS_P_PR) && p.model > KINSTAB_BGK)
        append(&title, ", %s", ks_models[p.model].label);
    for (ks_parameter a = 0; a < KS_PARAMETERS; a++)
        hidden |= makes_panels(c, a) ? 0 : KS_ONLY(a);
    /* The phrase of the Prandtl number names the model too. */
    hidden |= KS_ONLY(KS_P_MODEL) | (hidden & KS_ONLY(KS_P_MODEL) ? KS_ONLY(KS_P_PR) : 0);
    for (ks_parameter a = 0; a < KS_PARAMETERS; a++)
        if (!(hidden & KS_ONLY(a)) &&
            (a <= KS_P_THETA || sweep->axes[a].tied || sweep->axes[a].count > 1)) {
            append(&title, ", %s",
                   a == KS_P_PR ? gas_phrase(&p).text : place_phrase(c, a, places[a], true).text);
            hidden |= KS_ONLY(a);
        }
    append(&title, "%s", options_phrase(&sweep->base, c->asked->given & ~hidden, 0).text);
    return title;
}
