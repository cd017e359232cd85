#include "cli/commands/check/answer.h"

#include <stdlib.h>
#include <string.h>

#include "cli/commands/common/box_plot.h"
#include "fourier/rate.h"

/* ---- Fourier modes ---- */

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

/* ---- Walls and boxes ---- */

/* The problem that has a block's slowest mode. */
static kinstab_problem problem_of_mode(const answer *a, ks_bounded_block block) {
    kinstab_problem p = ks_wall_problem(&a->c.problem, block);
    p.kn = slowest_mode(a, block)->kn;
    p.stress = slowest_mode(a, block)->stress;
    return p;
}

/* A step along a curve against Kn is this share of the distance to the nearest pole, so that each
 * spike is drawn. It is at most the second share of the axis, and at least the third. */
static const double STEP = 0.3, LONGEST_STEP = 1.0 / 24, SHORTEST_STEP = 1e-3;

/* A wall's mode may be a thousandth of the gap wide, so the axis shows where it lives and twice as
 * much on each side, unless that is most of the gap. It has at least six points. */
static void choose_view(ks_mesh mesh, const ks_bounded_mode *mode, size_t *first, size_t *last) {
    double margin = 2 * (mode->to - mode->from), gap = mesh.x[mesh.count - 1] - mesh.x[0];
    *first = 0;
    *last = mesh.count - 1;
    if (margin > gap / 4)
        return;
    while (*first + 5 < *last && mesh.x[*first + 1] < mode->from - margin)
        ++*first;
    while (*last > *first + 5 && mesh.x[*last - 1] > mode->to + margin)
        --*last;
}

static void add_mode_panel(figure *f, const answer *a, ks_bounded_block block) {
    static const char *const MOMENTS[KS_MOMENTS] = {"ρ", "u₁", "u₂", "u₃", "τ", "q₁", "q₂", "q₃"};
    static const int STYLES[KS_MOMENTS] = {STYLE_OTHER, 1, 1, 1, 3, 2, 2, 2};
    const ks_bounded_mode *mode = slowest_mode(a, block);
    kinstab_problem p = problem_of_mode(a, block);
    ks_mesh mesh = a->c.walls;
    ks_wall_shape shape;
    size_t first, last;
    if (ks_wall_rate(&p, mesh, KS_EVERY_DIGIT, &shape).status != KINSTAB_OK)
        return;
    choose_view(mesh, mode, &first, &last);
    panel *plot = add_panel(
        f, PANEL_CURVES, (scale){.label = "x₁", .from = mesh.x[first], .to = mesh.x[last]},
        (scale){.label = cimag(shape.eigenvalue) != 0 ? "mode, real part" : "mode",
                .from = -1.05,
                .to = 1.05},
        "%s, %s mode, Kn = %.3g, e = %.3g", ks_schemes[p.scheme].label, ks_wall_block_name(block),
        p.kn, mode->rate);
    for (size_t m = 0; m < (size_t)shape.count; m++) {
        series *line =
            add_series(plot, STYLES[shape.moment[m]], DRAW_LINE, "%s", MOMENTS[shape.moment[m]]);
        for (size_t i = first; i <= last; i++)
            add_point(line, mesh.x[i], creal(shape.values[m * mesh.count + i]));
    }
    free(shape.values);
}

static void add_rate_curve(series *line, ks_bounded_case c, ks_bounded_block block) {
    double from = c.problem.kn, to = c.kn_max, length = log(to / from), share = 0;
    for (bool last = false; !last;) {
        last = share >= 1;
        c.problem.kn = c.kn_max = ks_log_between(from, to, share);
        kinstab_problem p = ks_wall_problem(&c.problem, block);
        double rate = ks_bounded_guess(&c, block), distance = ks_pole_distance(&p, c.mesh, KS_P_KN);
        add_point(line, p.kn, isfinite(rate) ? rate : NAN);
        share += fmax(SHORTEST_STEP, fmin(LONGEST_STEP, STEP * distance / length));
    }
}

static void add_rate_panel(figure *f, const answer *a, ks_bounded_block block) {
    const ks_bounded_mode *mode = slowest_mode(a, block);
    ks_bounded_case c = ks_walls_of(&a->c, NULL);
    bool has_closure = ks_is_synthetic(&c.problem);
    scale rates = {.label = "wall rate e", .log = true};
    if (mode->rate < 2) /* the side of 1 shows best on a linear scale */
        rates = (scale){.label = rates.label, .to = 2};
    panel *plot = add_panel(
        f, PANEL_RATES, (scale){.label = "Kn", .log = true, .from = c.problem.kn, .to = c.kn_max},
        rates, "%s, %s between walls, Δt = %s", ks_schemes[c.problem.scheme].label,
        ks_wall_block_name(block), value_phrase(&c.problem, KS_P_DT).text);
    for (int closure = 0; closure <= (has_closure ? KINSTAB_FLUX_CLOSURE : 0); closure++) {
        c.problem.wall_closure = (kinstab_wall_closure)closure;
        add_rate_curve(add_series(plot, STYLE_OTHER + 1 + closure, DRAW_LINE, "%s",
                                  has_closure ? parameter_phrase(&c.problem, KS_P_WALL_CLOSURE).text
                                              : "CIS between walls"),
                       c, block);
    }
    if (!mode->pole)
        add_point(add_series(plot, STYLE_OTHER, DRAW_POINTS, "worst case"), mode->kn, mode->rate);
}

/* Each block's slowest mode and, if Kn is an interval, its rate against Kn for both closures. */
static void add_wall_panels(figure *f, const answer *a) {
    for (ks_bounded_block block = 0; block < KS_WALL_BLOCKS; block++)
        if (!isnan(slowest_mode(a, block)->rate) && ks_has_kn_interval(&a->c))
            add_rate_panel(f, a, block);
    for (ks_bounded_block block = 0; block < KS_WALL_BLOCKS; block++)
        if (isfinite(slowest_mode(a, block)->rate))
            add_mode_panel(f, a, block);
}

static void add_box_panels(figure *f, const answer *a) {
    const ks_bounded_mode *mode = slowest_mode(a, KS_WHOLE_BOX);
    ks_box box = ks_box_of(&a->c);
    kinstab_problem p = problem_of_mode(a, KS_WHOLE_BOX);
    ks_box_fields shape = {0};
    phrase title = {""};
    if (!isfinite(mode->rate))
        return;
    append(&title, "%s, slowest mode, e = %.3g", ks_schemes[p.scheme].label, mode->rate);
    if (ks_box_rate(&p, &box, KS_BOX_GOAL, (ks_box_effort){.threads = a->c.run.threads}, &shape)
            .status == KINSTAB_OK)
        plot_box_mode(f, &p, &box, &shape, title.text);
    free(shape.values);
}

void plot_answers(figure *f, const answers *all) {
    const ks_case *c = &asked_answer(all, 0)->c;
    const kinstab_problem *p = &c->problem;
    size_t count = asked_count(all);
    panel *plot =
        add_panel(f, PANEL_RATES, (scale){.label = "θ", .log = true},
                  (scale){.label = "decay rate e", .log = true}, "%s, Kn %s %.3g, Δt = %s%s",
                  gas_phrase(p).text, c->run.kn_max > p->kn ? "from" : "=", p->kn,
                  value_phrase(p, KS_P_DT).text, given_options_phrase(all).text);
    for (size_t i = 0; i < count; i++)
        if (!isnan(asked_answer(all, i)->verdict.report.theta))
            add_curves(plot, asked_answer(all, i));
    for (size_t i = 0; i < count; i++) {
        add_wall_panels(f, asked_answer(all, i));
        add_box_panels(f, asked_answer(all, i));
    }
}
