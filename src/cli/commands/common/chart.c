#include "cli/commands/common/chart.h"

#include <stdlib.h>
#include <string.h>

#include "cli/commands/common/chart_labels.h"

static bin *bins_of(const chart *c, size_t curve, size_t which) {
    return c->bins + (curve * c->plan.panels + which) * c->plan.rows * c->plan.columns;
}

void chart_open(chart *c) {
    size_t count = c->plan.curves * c->plan.panels * c->plan.rows * c->plan.columns;
    c->bins = count ? allocate(count, sizeof *c->bins) : NULL;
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
    size_t places[KS_PARAMETERS + 1] = {0}, which = 0;
    if (!c->bins)
        return;
    ks_axes_places(axes, row, places);
    for (ks_parameter a = 0; a < KS_PARAMETERS; a++)
        which = makes_panels(plan, a) ? which * axes[a].count + places[a] : which;
    bin *b = bins_of(c, places[plan->curve], which) +
             bin_of(places[plan->x], axes[plan->x].count, plan->columns);
    if (plan->y != KS_PARAMETERS)
        b += plan->columns * bin_of(places[plan->y], axes[plan->y].count, plan->rows);
    if (!(value <= b->value) && (isnan(b->value) || !isnan(value))) {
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
static void add_overlay(const chart_plan *plan, const figure *f, size_t which, size_t curve,
                        panel *p) {
    phrase label = curve == SIZE_MAX ? (phrase){""} : curve_label(plan, curve);
    series *marks = NULL;
    for (size_t i = 0; i < plan->overlay_count; i++) {
        const measured_rate *m = &plan->overlay[i];
        if (m->panel != which || m->curve != curve)
            continue;
        if (!marks)
            marks = add_series(p, curve == SIZE_MAX ? STYLE_REFERENCE : style_of(plan, f, curve),
                               DRAW_FILLED, "%s%smeasured", label.text, *label.text ? ", " : "");
        add_point(marks, in_chart_units(plan, plan->x, m->x), m->rate);
    }
}

static void add_curves(const chart *c, const figure *f, size_t which, panel *p) {
    for (size_t curve = 0; curve < c->plan.curves; curve++) {
        int style = style_of(&c->plan, f, curve);
        phrase label = curve_label(&c->plan, curve);
        bin *bins = bins_of(c, curve, which);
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
        add_overlay(&c->plan, f, which, curve, p);
    add_overlay(&c->plan, f, which, SIZE_MAX, p);
}

/* The stable scheme with the lowest rate, or -1. Notes each scheme's rate in the panel. */
static double best_scheme(const chart *c, size_t which, size_t cell, panel *p) {
    double best = -1, least = 1;
    for (size_t curve = 0; curve < c->plan.curves; curve++) {
        double rate = bins_of(c, curve, which)[cell].value;
        kinstab_scheme scheme = ks_scheme_at(&c->plan.asked->sweep, curve);
        p->rivals[(scheme + 1) * p->columns * p->rows + cell] = log(rate);
        if (rate < least) {
            least = rate;
            best = scheme;
        }
    }
    return best;
}

static void add_maps(const chart *c, size_t which, figure *f, scale x) {
    bool best = c->plan.kind == CHART_BEST;
    phrase title = panel_title(&c->plan, which);
    chart_axis y;
    label_axis(&c->plan, c->plan.y, &y);
    for (size_t curve = 0; curve < (best ? 1 : c->plan.curves); curve++) {
        phrase label = best ? (phrase){""} : curve_label(&c->plan, curve);
        panel *p = add_panel(f, best ? MAP_SCHEMES : MAP_RATES, x, y.scale, "%s%s", label.text,
                             title.text + (*label.text || !*title.text ? 0 : 2));
        add_cells(p, c->plan.columns, c->plan.rows);
        if (best)
            p->rivals = allocate((KS_SCHEME_COUNT + 1) * p->columns * p->rows, sizeof *p->rivals);
        for (size_t cell = 0; cell < c->plan.columns * c->plan.rows; cell++) {
            double rate = bins_of(c, curve, which)[cell].value;
            p->cells[cell] = best          ? best_scheme(c, which, cell, p)
                             : isnan(rate) ? NAN
                                           : log10(fmax(rate, 1e-9));
        }
    }
}

void chart_close(chart *c, figure *f, panel_kind kind, const char *label) {
    c->plan.values.label = label;
    for (size_t which = 0; f && c->bins && which < c->plan.panels; which++) {
        phrase title = panel_title(&c->plan, which);
        chart_axis x;
        label_axis(&c->plan, c->plan.x, &x);
        if (c->plan.kind == CHART_CURVES)
            add_curves(c, f, which,
                       add_panel(f, kind, x.scale, c->plan.values, "%s",
                                 title.text + (*title.text ? 2 : 0)));
        else
            add_maps(c, which, f, x.scale);
    }
    free(c->bins);
    c->bins = NULL;
}
