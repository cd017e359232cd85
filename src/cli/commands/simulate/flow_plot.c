/* The paper's flows against their references, as panels. */
#include "cli/commands/simulate/flows.h"

/* The points of a curve; the steps whose counts are drawn one by one, and the groups beyond that;
 * the periods that are drawn in full. */
enum { MOST_SAMPLES = 3000, MOST_COUNTS = 200, GROUPS = 30, MOST_PERIODS = 12 };

static const struct {
    const char *reference, *probes[KS_PROBES];
} LABELS[] = {
    [KS_CRBS] = {"exact in time", {"Im ρ"}},
    [KS_TAYLOR] = {"Navier–Stokes", {"amplitude"}},
    [KS_COUETTE] = {"Navier–Stokes", {"u₂ at x₁ = 0.15", "u₂ at x₁ = 0.5"}},
    [KS_FOURIER] = {"Navier–Stokes–Fourier with jump", {"τ at x₁ = 0.15", "τ at x₁ = 0.5"}},
};

/* The parts of a run's description. Those that differ between runs go in the legend, and the rest
 * in the title. */
enum { SCHEME, MODEL, RAREFACTION, STEP, WAVE, POINTS, OTHERS, PARTS };

static phrase part_of(const simulate_request *all, const ks_flow_setup *setup, int part) {
    const kinstab_problem *p = &setup->problem;
    phrase text = part == MODEL ? gas_phrase(p) : (phrase){""};
    if (part == SCHEME)
        append(&text, "%s", ks_schemes[p->scheme].label);
    else if (part == RAREFACTION)
        append(&text, "δ = %.6g", 1 / p->kn);
    else if (part == STEP && isfinite(p->dt))
        append(&text, "Δt = %.4g", p->dt);
    else if (part == WAVE && all->common.varied & KS_ONLY(KS_P_THETA))
        append(&text, "θ = %.4g", p->theta);
    else if (part == POINTS && ks_has_plates(all->kind))
        append(&text, "N = %zu", setup->points);
    else if (part == OTHERS && all->common.varied & ~KS_POINT_PARAMETERS)
        append(&text, "%s", options_phrase(p, 0, all->common.varied).text + 2);
    return text;
}

static bool differs(const simulate_request *all, int part) {
    bool found = false;
    for (size_t i = 1; i < all->count; i++)
        found = found || strcmp(part_of(all, &all->runs[i].setup, part).text,
                                part_of(all, &all->runs[0].setup, part).text) != 0;
    return found;
}

static bool only_schemes_differ(const simulate_request *all) {
    for (int part = SCHEME + 1; part < PARTS; part++)
        if (differs(all, part))
            return false;
    return true;
}

static phrase describe(const simulate_request *all, size_t run, bool for_legend) {
    phrase text = {""};
    for (int part = 0; part < PARTS; part++) {
        phrase piece = part_of(all, &all->runs[run].setup, part);
        bool in_legend = differs(all, part) || (part == SCHEME && only_schemes_differ(all));
        if (*piece.text && in_legend == for_legend)
            append(&text, "%s%s", *text.text ? ", " : "", piece.text);
    }
    if (!for_legend)
        append(&text, "%s",
               options_phrase(&all->runs[run].setup.problem,
                              all->common.given & ~all->common.varied, 0)
                   .text);
    return text;
}

static series *run_series(panel *p, const simulate_request *all, size_t run, drawing how) {
    int style = only_schemes_differ(all) ? (int)all->runs[run].setup.problem.scheme
                                         : STYLE_OTHER + (int)(run % (STYLE_COUNT - STYLE_OTHER));
    phrase label = describe(all, run, true);
    if (!has_answer(&all->runs[run]) || all->runs[run].judged.flaw.kind)
        append(&label, " (%s)", outcome_word(&all->runs[run]));
    return add_series(p, style, how, "%s", label.text);
}

/* Of the runs of one flow, the first of the finest supplies the reference. */
static bool needs_reference(const simulate_request *all, size_t index) {
    const ks_simulation *run = all->runs + index;
    size_t values = run->flow.steps * run->flow.cells;
    for (const ks_simulation *other = all->runs; other < all->runs + all->count; other++) {
        size_t others = other->flow.steps * other->flow.cells;
        bool same_flow = other->setup.problem.pr == run->setup.problem.pr &&
                         other->setup.problem.kn == run->setup.problem.kn &&
                         other->setup.problem.theta == run->setup.problem.theta;
        bool preferred = others > values || (others == values && other < run);
        if (same_flow && preferred && other->flow.outcome == KS_CONVERGED)
            return false;
    }
    return run->flow.steps > 0;
}

/* Its title has what all runs share. */
static panel *add_curves(figure *f, const simulate_request *all, const char *x, scale y) {
    return add_panel(f, PANEL_CURVES, (scale){.label = x}, y, "%s", describe(all, 0, false).text);
}

static series *reference_series(panel *p, const simulate_request *all) {
    return add_series(p, STYLE_REFERENCE, DRAW_LINE, "%s", LABELS[all->kind].reference);
}

static double probe_at(const ks_simulation *run, size_t step, int probe, bool exact) {
    const ks_step_record *at = &run->flow.records[step];
    return (exact ? at->exact : at->probe)[probe];
}

static bool is_peak(const ks_simulation *run, size_t step, int probe, bool exact) {
    double value = probe_at(run, step, probe, exact);
    return step > 0 && step + 1 < run->flow.steps &&
           value > probe_at(run, step - 1, probe, exact) &&
           value >= probe_at(run, step + 1, probe, exact);
}

/* More periods of the force or of the wall would fill the panel, and hide the amplitudes. */
static bool has_many_periods(const simulate_request *all) {
    bool many = false;
    for (const ks_simulation *run = all->runs; run < all->runs + all->count; run++)
        many = many ||
               (isfinite(run->setup.problem.dt) &&
                ks_end_time(&run->setup, &run->flow) * run->setup.omega > 2 * KS_PI * MOST_PERIODS);
    return many && all->kind != KS_TAYLOR;
}

static void add_steps(series *s, const ks_simulation *run, int probe, bool exact, bool peaks) {
    size_t stride = peaks ? 1 : run->flow.steps / MOST_SAMPLES + 1;
    for (size_t k = 0; k < run->flow.steps; k += stride)
        if (!peaks || is_peak(run, k, probe, exact))
            add_point(s, (double)(k + 1) * run->setup.problem.dt, probe_at(run, k, probe, exact));
}

static series *history_series(panel *p, const simulate_request *all, size_t run) {
    return run_series(p, all, run, all->runs[run].flow.steps > 1 ? DRAW_LINE : DRAW_POINTS);
}

static void plot_probe(figure *f, const simulate_request *all, int probe, const char *name) {
    bool peaks = has_many_periods(all);
    phrase label = {""};
    append(&label, "%s%s", peaks ? "peaks of " : "", name);
    panel *p = add_curves(f, all, "t", (scale){.label = label.text});
    for (size_t i = 0; i < all->count; i++)
        if (needs_reference(all, i))
            add_steps(reference_series(p, all), &all->runs[i], probe, true, peaks);
    for (size_t i = 0; i < all->count; i++)
        add_steps(history_series(p, all, i), &all->runs[i], probe, false, peaks);
}

/* A count flips between whole numbers, and thousands of flips fill a panel. So a long run shows the
 * means of groups of steps. */
static void add_iterations(series *s, const ks_simulation *run) {
    size_t steps = run->flow.steps, groups = steps > MOST_COUNTS ? GROUPS : steps;
    for (size_t group = 0; group < groups; group++) {
        size_t first = group * steps / groups, end = (group + 1) * steps / groups;
        double sum = 0;
        for (size_t k = first; k < end; k++)
            sum += (double)run->flow.records[k].iterations;
        add_point(s, (double)(first + 1 + end) / 2 * run->setup.problem.dt,
                  sum / (double)(end - first));
    }
}

static void plot_iterations(figure *f, const simulate_request *all) {
    double least = INFINITY, most = 0;
    const char *label = "iterations a step";
    for (size_t i = 0; i < all->count; i++) {
        least = fmin(least, all->runs[i].iterations_median);
        most = fmax(most, all->runs[i].iterations_max);
        label = all->runs[i].flow.steps > MOST_COUNTS ? "mean iterations a step" : label;
    }
    panel *p = add_curves(f, all, "t", (scale){.label = label, .log = most > 30 * least});
    for (size_t i = 0; i < all->count; i++)
        add_iterations(history_series(p, all, i), &all->runs[i]);
}

/* For the vortex it is along x2 = 0, and ends with its first point again. */
static void add_profile(series *s, ks_flow_kind kind, const ks_simulation *run, int moment,
                        bool exact) {
    size_t n = run->setup.points;
    for (size_t i = 0; has_answer(run) && n > 0 && i < n + (kind == KS_TAYLOR);
         i += n / MOST_SAMPLES + 1)
        add_point(s, i == n ? 1 : point_position(&run->setup, i),
                  exact ? run->flow.reference[i % n][moment]
                        : creal(run->flow.moments[(size_t)moment * run->flow.cells + i % n]));
}

static void plot_profiles(figure *f, const simulate_request *all, int moment, const char *label) {
    panel *p = add_curves(f, all, "x₁", (scale){.label = label});
    for (size_t i = 0; i < all->count; i++)
        if (needs_reference(all, i))
            add_profile(reference_series(p, all), all->kind, &all->runs[i], moment, true);
    for (size_t i = 0; i < all->count; i++)
        add_profile(run_series(p, all, i, DRAW_LINE), all->kind, &all->runs[i], moment, false);
}

/* The weight of a grid point in the trigonometric interpolant, `offset` cells away from it. */
static double cardinal(size_t n, double offset) {
    double angle = KS_PI * offset / (double)n;
    return fabs(sin(angle)) < 1e-12
               ? 1
               : sin(KS_PI * offset) / ((double)n * (n % 2 ? sin(angle) : tan(angle)));
}

static double speed_at(const ks_simulation *run, double x, double y) {
    size_t n = run->setup.points;
    double u[2] = {0};
    for (size_t row = 0; row < n; row++) {
        double across = cardinal(n, y * (double)n - (double)row);
        for (size_t column = 0; column < n; column++) {
            double weight = across * cardinal(n, x * (double)n - (double)column);
            for (size_t d = 0; d < 2; d++)
                u[d] += weight * creal(run->flow.moments[(KS_U + d) * n * n + row * n + column]);
        }
    }
    return hypot(u[0], u[1]);
}

/* Of the first run that converged. */
static void plot_contour(figure *f, const simulate_request *all) {
    enum { CELLS = 65 };
    const ks_simulation *run = all->runs;
    while (run < all->runs + all->count && !has_converged(run))
        run++;
    if (run == all->runs + all->count)
        return;
    panel *p =
        add_panel(f, MAP_FIELD, (scale){"x₁", false, 0, 1, NULL}, (scale){"x₂", false, 0, 1, NULL},
                  "speed at t = %g, %s", ks_end_time(&run->setup, &run->flow),
                  describe(all, (size_t)(run - all->runs), true).text);
    add_cells(p, CELLS, CELLS);
    for (size_t row = 0; row < CELLS; row++)
        for (size_t column = 0; column < CELLS; column++)
            p->cells[row * CELLS + column] =
                speed_at(run, (double)column / (CELLS - 1), (double)row / (CELLS - 1));
}

void plot_flows(figure *f, const simulate_request *all) {
    const char *const *probes = LABELS[all->kind].probes;
    if (all->show & SHOW_PROFILE && all->kind == KS_FOURIER) {
        plot_profiles(f, all, KS_TAU, "temperature τ");
        plot_profiles(f, all, KS_RHO, "density ρ");
    } else if (all->show & SHOW_PROFILE) {
        plot_profiles(f, all, KS_U + 1, "u₂");
    }
    for (int i = 0; all->show & SHOW_HISTORY && i < KS_PROBES && probes[i]; i++)
        plot_probe(f, all, i, probes[i]);
    if (all->show & SHOW_ITERATIONS)
        plot_iterations(f, all);
    if (all->show & SHOW_CONTOUR)
        plot_contour(f, all);
}
