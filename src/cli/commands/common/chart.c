#include "cli/commands/common/chart.h"

#include <stdlib.h>
#include <string.h>

#include "cli/commands/common/phrases.h"

/* ---- The words on a chart: its axes, its legend and its panels' titles ---- */

/* With --scaled, a chart is in units of the mean free path. */
static double in_chart_units(const chart_plan *plan, ks_parameter id, double value) {
    double kn = plan->scaled ? plan->asked->sweep.base.kn : 1;
    return id == KS_P_DT ? value / kn : id == KS_P_THETA ? value * kn : value;
}

static const char *symbol(const chart_plan *plan, ks_parameter id) {
    if (plan->scaled && (id == KS_P_DT || id == KS_P_THETA))
        return id == KS_P_DT ? "δΔt" : "θ/δ";
    return plan->asked->sweep.axes[id].reciprocal ? "δ" : ks_parameters[id].symbol;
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
static phrase place_phrase(const chart_plan *plan, ks_parameter id, size_t place,
                           bool with_symbol) {
    const ks_sweep *sweep = &plan->asked->sweep;
    size_t places[KS_PARAMETERS] = {0};
    places[id] = place;
    kinstab_problem p = ks_sweep_at(sweep, places);
    phrase text = {""};
    if (!sweep->axes[id].tied && (id < KS_P_KN || id > KS_P_THETA))
        return with_symbol ? parameter_phrase(&p, id) : value_phrase(&p, id);
    ks_set(&p, id, in_chart_units(plan, id, ks_axis_value(&sweep->axes[id], place)));
    if (with_symbol)
        append(&text, "%s = ", symbol(plan, id));
    if (sweep->axes[id].tied)
        append_tie(&text, &sweep->axes[id]);
    else
        append(&text, "%s", value_phrase(&p, id).text);
    return text;
}

static scale scale_for(const chart_plan *plan, ks_parameter id) {
    const ks_axis *axis = &plan->asked->sweep.axes[id];
    bool choice = strstr(symbol(plan, id), "%s"), map = plan->kind != CHART_CURVES;
    scale s = {.label = choice ? ks_parameters[id].name : symbol(plan, id)};
    if (is_named_axis(plan, id)) {
        s.names = "";
        for (size_t i = 0; i < axis->count; i++)
            s.names = scratch_text("%s%.30s\n", s.names, place_phrase(plan, id, i, false).text);
        s.from = map ? 0 : -0.5;
        s.to = (double)axis->count - (map ? 1 : 0.5);
    } else {
        s.log = is_log_axis(plan, id);
        s.from = map ? in_chart_units(plan, id, axis->from) : 0;
        s.to = map ? in_chart_units(plan, id, axis->to) : 0;
    }
    return s;
}

static phrase curve_label(const chart_plan *plan, size_t curve) {
    return plan->curve == KS_PARAMETERS ? (phrase){""}
                                        : place_phrase(plan, plan->curve, curve, true);
}

/* What is fixed in a panel, after a first part that may be empty. */
static const char *panel_title(const chart_plan *plan, size_t panel_index, const char *first) {
    const ks_sweep *sweep = &plan->asked->sweep;
    size_t places[KS_PARAMETERS] = {0};
    ks_parameter_set hidden = (plan->scaled ? KS_ONLY(KS_P_KN) : 0) |
                              (plan->hides_step ? KS_ONLY(KS_P_DT) | KS_ONLY(KS_P_DX) : 0);
    phrase title = {""};
    panel_places(plan, panel_index, places);
    kinstab_problem p = ks_sweep_at(sweep, places);
    if (!makes_panels(plan, KS_P_PR) && p.model > KINSTAB_BGK)
        append(&title, ", %s", ks_models[p.model].label);
    for (ks_parameter a = 0; a < KS_PARAMETERS; a++)
        hidden |= makes_panels(plan, a) ? 0 : KS_ONLY(a);
    /* The phrase of the Prandtl number names the model too. */
    hidden |= KS_ONLY(KS_P_MODEL) | (hidden & KS_ONLY(KS_P_MODEL) ? KS_ONLY(KS_P_PR) : 0);
    for (ks_parameter a = 0; a < KS_PARAMETERS; a++)
        if (!(hidden & KS_ONLY(a)) &&
            (a <= KS_P_THETA || sweep->axes[a].tied || sweep->axes[a].count > 1)) {
            append(&title, ", %s",
                   a == KS_P_PR ? gas_phrase(&p).text
                                : place_phrase(plan, a, places[a], true).text);
            hidden |= KS_ONLY(a);
        }
    append(&title, "%s", options_phrase(&sweep->base, plan->asked->given & ~hidden, 0).text);
    return scratch_text("%s%s", first, title.text + (*first || !*title.text ? 0 : strlen(", ")));
}

/* ---- Its bins, curves and maps ---- */

static bin *bins_of(const chart *c, size_t curve, size_t panel_index) {
    return c->bins + (curve * c->plan.panels + panel_index) * c->plan.rows * c->plan.columns;
}

void chart_open(chart *c) {
    size_t count = c->plan.curves * c->plan.panels * c->plan.rows * c->plan.columns;
    c->bins = count ? scratch_array(count, sizeof *c->bins) : NULL;
    for (size_t i = 0; i < count; i++)
        c->bins[i] = (bin){NAN, NAN, NAN, NAN};
}

/* The nearest of `bins` evenly spaced ones, of which the first and last sit on the axis's ends. */
static size_t bin_of(size_t place, size_t count, size_t bins) {
    return count == bins ? place : (2 * place * (bins - 1) + count - 1) / (2 * (count - 1));
}

static double x_at(const chart_plan *plan, size_t place) {
    return is_named_axis(plan, plan->x)
               ? (double)place
               : in_chart_units(plan, plan->x,
                                ks_axis_value(&plan->asked->sweep.axes[plan->x], place));
}

void chart_add(chart *c, size_t row, double value, double measured) {
    const chart_plan *plan = &c->plan;
    const ks_axis *axes = plan->asked->sweep.axes;
    size_t places[KS_PARAMETERS + 1] = {0}, panel_index = 0;
    if (!c->bins)
        return;
    ks_axes_places(axes, row, places);
    for (ks_parameter a = 0; a < KS_PARAMETERS; a++)
        panel_index = makes_panels(plan, a) ? panel_index * axes[a].count + places[a] : panel_index;
    bin *b = bins_of(c, places[plan->curve], panel_index) +
             bin_of(places[plan->x], axes[plan->x].count, plan->columns);
    if (plan->y != KS_PARAMETERS)
        b += plan->columns * bin_of(places[plan->y], axes[plan->y].count, plan->rows);
    if (isnan(b->value) || value > b->value) {
        b->value = value;
        b->x = x_at(plan, places[plan->x]);
    }
    if (!isnan(measured)) {
        b->measured = measured;
        b->measured_x = x_at(plan, places[plan->x]);
    }
}

static int by_x(const void *left, const void *right) {
    const bin *a = left, *b = right;
    return (a->x > b->x) - (a->x < b->x);
}

/* A scheme has its own style in every figure. Any other curve keeps one through the sections of a
 * figure, and takes the next that is free. */
static int style_of(const chart_plan *plan, const figure *f, size_t curve) {
    phrase label = curve_label(plan, curve);
    unsigned taken = 0;
    int style = STYLE_OTHER;
    if (plan->curve == KS_P_SCHEME)
        return (int)ks_scheme_at(&plan->asked->sweep, curve);
    for (size_t i = 0; i < f->panel_count; i++)
        for (size_t n = 0; n < f->panels[i]->series_count; n++) {
            const series *s = &f->panels[i]->series[n];
            if (!strcmp(s->label, label.text))
                return s->style;
            taken |= 1U << s->style;
        }
    for (int tried = 0; tried < STYLE_COUNT && taken & 1U << style; tried++)
        style = (style + 1) % STYLE_COUNT;
    return taken & 1U << style ? (STYLE_OTHER + (int)curve) % STYLE_COUNT : style;
}

/* The user's rates of one curve, or with SIZE_MAX those that belong to none. */
static void add_overlay(const chart_plan *plan, const figure *f, size_t panel_index, size_t curve,
                        panel *p) {
    phrase label = curve == SIZE_MAX ? (phrase){""} : curve_label(plan, curve);
    series *marks = NULL;
    for (size_t i = 0; i < plan->overlay_count; i++) {
        const measured_rate *m = &plan->overlay[i];
        if (m->panel != panel_index || m->curve != curve)
            continue;
        if (!marks)
            marks = add_series(p, curve == SIZE_MAX ? STYLE_REFERENCE : style_of(plan, f, curve),
                               DRAW_FILLED, "%s%smeasured", label.text, *label.text ? ", " : "");
        add_point(marks, in_chart_units(plan, plan->x, m->x), m->rate);
    }
}

static void add_curves(const chart *c, const figure *f, size_t panel_index, panel *p) {
    for (size_t curve = 0; curve < c->plan.curves; curve++) {
        int style = style_of(&c->plan, f, curve);
        phrase label = curve_label(&c->plan, curve);
        bin *bins = bins_of(c, curve, panel_index);
        qsort(bins, c->plan.columns, sizeof *bins, by_x);
        series *line = add_series(p, style, DRAW_LINE, "%s", label.text), *dots = NULL;
        for (size_t i = 0; i < c->plan.columns; i++)
            add_point(line, bins[i].x, bins[i].value);
        for (size_t i = 0; i < c->plan.columns; i++)
            if (!isnan(bins[i].measured)) {
                dots = dots ? dots : add_series(p, style, DRAW_POINTS, "%s", label.text);
                add_point(dots, bins[i].measured_x, bins[i].measured);
            }
    }
    for (size_t curve = 0; curve < c->plan.curves; curve++)
        add_overlay(&c->plan, f, panel_index, curve, p);
    add_overlay(&c->plan, f, panel_index, SIZE_MAX, p);
}

/* The stable scheme with the lowest rate, or -1. Notes each scheme's rate in the panel. */
static double best_scheme(const chart *c, size_t panel_index, size_t cell, panel *p) {
    double best = -1, least = 1;
    for (size_t curve = 0; curve < c->plan.curves; curve++) {
        double rate = bins_of(c, curve, panel_index)[cell].value;
        kinstab_scheme scheme = ks_scheme_at(&c->plan.asked->sweep, curve);
        p->log_rates[(scheme + 1) * p->columns * p->rows + cell] = log(rate);
        if (rate < least) {
            least = rate;
            best = scheme;
        }
    }
    return best;
}

static void add_maps(const chart *c, size_t panel_index, figure *f, scale x) {
    bool best = c->plan.kind == CHART_BEST;
    scale y = scale_for(&c->plan, c->plan.y);
    for (size_t curve = 0; curve < (best ? 1 : c->plan.curves); curve++) {
        phrase label = best ? (phrase){""} : curve_label(&c->plan, curve);
        panel *p = add_panel(f, best ? MAP_SCHEMES : MAP_RATES, x, y, "%s",
                             panel_title(&c->plan, panel_index, label.text));
        add_cells(p, c->plan.columns, c->plan.rows);
        if (best)
            p->log_rates =
                allocate((KS_SCHEME_COUNT + 1) * p->columns * p->rows, sizeof *p->log_rates);
        for (size_t cell = 0; cell < c->plan.columns * c->plan.rows; cell++) {
            double rate = bins_of(c, curve, panel_index)[cell].value;
            if (best)
                p->cells[cell] = best_scheme(c, panel_index, cell, p);
            else if (!isnan(rate))
                p->cells[cell] = log10(fmax(rate, 1e-9));
        }
    }
}

void chart_close(chart *c, figure *f, panel_kind kind, const char *label) {
    c->plan.values.label = label;
    for (size_t panel_index = 0; f && c->bins && panel_index < c->plan.panels; panel_index++) {
        scale x = scale_for(&c->plan, c->plan.x);
        if (c->plan.kind == CHART_CURVES)
            add_curves(c, f, panel_index,
                       add_panel(f, kind, x, c->plan.values, "%s",
                                 panel_title(&c->plan, panel_index, "")));
        else
            add_maps(c, panel_index, f, x);
    }
}
