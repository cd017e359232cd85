#include "cli/commands/check/answer.h"

#include <string.h>

#include "fourier/rate.h"

/* The rate along the worst direction, at the worst Kn and cell size, for each stress form tried. */
static void add_curves(panel *p, const answer *a) {
    enum { SAMPLES = 200 };
    const kinstab_report *report = &a->verdict.report;
    const char *label = ks_schemes[a->c.problem.scheme].label;
    ks_region regions[KS_MOST_REGIONS];
    ks_case c = a->c;
    kinstab_stress stress, last;
    c.problem.kn = c.run.kn_max = report->kn;
    for (int d = 0; d < 3; d++)
        c.problem.dx[d] = c.run.dx_coarsest[d] =
            isnan(report->dx) ? c.problem.dx[d] : report->cell[d];
    c.run.dx_max = c.problem.dx[0];
    memcpy(c.problem.mach, report->mach, sizeof c.problem.mach);
    memset(c.run.mach_max, 0, sizeof c.run.mach_max);
    if (ks_case_regions(&c, regions) > 1)
        regions[0] = ks_case_line(&c, report->direction);
    ks_case_stresses(&c, &stress, &last);
    for (bool both = stress != last; stress <= last; stress++) {
        bool second = both && stress == KINSTAB_FULL;
        series *line = add_series(p, (int)c.problem.scheme + (second ? STYLE_TWINS : 0), DRAW_LINE,
                                  "%s%s", label, second ? ", full stress" : "");
        c.problem.stress = stress;
        for (int i = 0; i <= SAMPLES; i++) {
            kinstab_problem at =
                ks_region_point(&c, regions, (double[KS_MAX_AXES]){(double)i / SAMPLES});
            kinstab_result result;
            ks_brief_rate(&at, &result);
            add_point(line, at.theta, result.rate);
        }
    }
    /* The axis is logarithmic, so the uniform mode stands at its start. */
    add_point(add_series(p, STYLE_OTHER, DRAW_POINTS, "worst %s%s",
                         ks_has_box(&c) ? "Fourier mode" : "case",
                         report->theta > 0 ? "" : ", at θ = 0"),
              report->theta > 0 ? report->theta : regions->leg[0].from, report->rate);
}

void plot_answers(figure *f, const answers *all) {
    const ks_case *c = &asked_answer(all, 0)->c;
    const kinstab_problem *p = &c->problem;
    size_t count = asked_count(all);
    panel *plot =
        add_panel(f, PANEL_RATES, (scale){.label = "θ", .log = true},
                  (scale){.label = "decay rate e", .log = true}, "%s, Kn %s %.3g, Δt = %.3g%s",
                  gas_phrase(p).text, c->run.kn_max > p->kn ? "from" : "=", p->kn, p->dt,
                  given_options_phrase(all).text);
    for (size_t i = 0; i < count; i++)
        if (!isnan(asked_answer(all, i)->verdict.report.theta))
            add_curves(plot, asked_answer(all, i));
    for (size_t i = 0; i < count; i++) {
        add_wall_panels(f, asked_answer(all, i));
        add_box_panels(f, asked_answer(all, i));
    }
}
