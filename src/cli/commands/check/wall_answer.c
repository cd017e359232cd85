#include "cli/commands/check/answer.h"

#include <stdlib.h>

#include "cli/commands/common/stretched_mesh.h"
#include "io/number.h"
#include "solver/channel.h"

/* The error of a block's rate, and what its slowest mode has of the things that the run leaves
 * open. */
phrase circumstances(const answer *a, ks_wall_block block) {
    const ks_wall_mode *mode = slowest_mode(a, block);
    kinstab_problem p = ks_wall_problem(&a->c.problem, block);
    bool in_box = block == KS_WHOLE_BOX;
    phrase text = {""};
    /* Less than this does not show in the digits that are printed. */
    if (mode->error > (in_box ? 5e-7 : 5e-6) * mode->rate)
        append(&text, " (to within %s)",
               isfinite(mode->error) ? rounded_text(mode->error, 1, 1).text : "no known bound");
    if (ks_has_kn_interval(&a->c))
        append(&text, " at Kn = %.4g", mode->kn);
    if (!a->c.run.trust_stress && block != KS_SHEAR_BLOCK && ks_facts(&p) & KS_VISCOUS)
        append(&text, " with the %s stress%s", ks_stress_names[mode->stress],
               in_box ? ", the worse form until you give --stress" : "");
    if (p.synthetic_stencil != a->c.problem.synthetic_stencil)
        append(&text, ", on the stencil %s", ks_stencil_names[p.synthetic_stencil]);
    return text;
}

static void print_block(FILE *stream, const char *margin, const answer *a, ks_wall_block block) {
    const ks_wall_mode *mode = slowest_mode(a, block);
    kinstab_problem p = ks_wall_problem(&a->c.problem, block);
    const char *name = ks_wall_block_name(block), *fault = ks_channel_fault(&p, p.flow);
    if (mode->status != KINSTAB_OK)
        put_item(stream, margin, "%s flow between the walls has no rate: %s", name,
                 fault ? fault : kinstab_status_message(mode->status));
    else if (mode->pole)
        put_item(stream, margin,
                 "%s flow between the walls has a pole at Kn = %.4g: the synthetic equations are "
                 "singular there, and the rate grows without bound near it",
                 name, mode->kn);
    else
        put_item(stream, margin, "%s flow between the walls has the rate %.6g%s", name, mode->rate,
                 circumstances(a, block).text);
    if (!isnan(mode->peak) && mode->to > mode->from)
        put_item(stream, "", "its slowest mode peaks at x = %.4g, and lives between %.4g and %.4g",
                 mode->peak, mode->from, mode->to);
    else if (!isnan(mode->peak))
        put_item(stream, "", "its slowest mode lives on the one point x = %.4g", mode->peak);
}

void print_walls(FILE *stream, const answer *a) {
    const char *margin = "walls";
    for (ks_wall_block block = 0; block < KS_WALL_BLOCKS; block++)
        if (!isnan(slowest_mode(a, block)->rate) || slowest_mode(a, block)->status != KINSTAB_OK) {
            print_block(stream, margin, a, block);
            margin = "";
        }
    for (ks_wall_block block = 0; block < KS_WALL_BLOCKS; block++) {
        kinstab_problem p = ks_wall_problem(&a->c.problem, block);
        ks_wall_pole pole = a->verdict.pole[block];
        if (!isnan(pole.dt))
            put_item(stream, "WARNING", "%s", stretched_mesh_phrase(&p, a->c.walls, pole).text);
    }
}

/* The fields of a block's slowest mode, whose names begin with the prefix. */
#define ADD_WALL_MODE(prefix, mode)                                                                \
    add_wall_mode(r,                                                                               \
                  (const char *[]){prefix "rate", prefix "error", prefix "kn", prefix "peak",      \
                                   prefix "from", prefix "to"},                                    \
                  mode)

static void add_wall_mode(record *r, const char *const *names, const ks_wall_mode *mode) {
    const double values[] = {mode->rate,
                             rounded_bound(mode->error),
                             isnan(mode->rate) ? NAN : mode->kn,
                             mode->peak,
                             mode->from,
                             mode->to};
    for (size_t i = 0; i < KS_COUNT(values); i++)
        add_number(r, names[i], values[i], SHOWN);
}

/* wall_rate and its kin are those of the block that the flow selects. Of both blocks, one without a
 * rate is the worse. */
void add_wall_fields(record *r, const answer *a) {
    const ks_wall_mode *shear = slowest_mode(a, KS_SHEAR_BLOCK),
                       *heat = slowest_mode(a, KS_HEAT_BLOCK);
    kinstab_flow flow = a->c.problem.flow;
    bool heat_is_worse =
        flow == KINSTAB_ALL_FLOWS && (heat->rate > shear->rate || isnan(heat->rate));
    ks_wall_block selected =
        flow == KINSTAB_HEAT_FLOW || heat_is_worse ? KS_HEAT_BLOCK : KS_SHEAR_BLOCK;
    ADD_WALL_MODE("wall_", slowest_mode(a, selected));
    add_word(r, "wall_block", a->c.walls.count ? ks_wall_block_name(selected) : NULL, SHOWN);
    ADD_WALL_MODE("wall_shear_", shear);
    ADD_WALL_MODE("wall_heat_", heat);
    add_number(r, "wall_pole_dt",
               fmin(a->verdict.pole[KS_SHEAR_BLOCK].dt, a->verdict.pole[KS_HEAT_BLOCK].dt), SHOWN);
    add_number(r, "wall_max_dt", a->verdict.report.wall_max_dt, SHOWN);
}

/* A step along a curve against Kn is this share of the distance to the nearest pole, so that each
 * spike is drawn. It is at most the second share of the axis, and at least the third. */
static const double STEP = 0.3, LONGEST_STEP = 1.0 / 24, SHORTEST_STEP = 1e-3;

/* A wall's mode may be a thousandth of the gap wide, so the axis shows where it lives and twice as
 * much on each side, unless that is most of the gap. It has at least six points. */
static void choose_view(ks_mesh mesh, const ks_wall_mode *mode, size_t *first, size_t *last) {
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

static void add_mode_panel(figure *f, const answer *a, ks_wall_block block) {
    static const char *const MOMENTS[KS_MOMENTS] = {"ρ", "u₁", "u₂", "u₃", "τ", "q₁", "q₂", "q₃"};
    static const int STYLES[KS_MOMENTS] = {STYLE_OTHER, 1, 1, 1, 3, 2, 2, 2};
    const ks_wall_mode *mode = slowest_mode(a, block);
    kinstab_problem p = problem_of_mode(a, block);
    ks_mesh mesh = a->c.walls;
    ks_wall_shape shape;
    size_t first, last;
    if (ks_wall_eigenmode(&p, mesh, &shape).status != KINSTAB_OK)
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

static void add_rate_curve(series *line, ks_wall_case c, ks_wall_block block) {
    double from = c.problem.kn, to = c.kn_max, length = log(to / from), share = 0;
    for (bool last = false; !last;) {
        last = share >= 1;
        c.problem.kn = c.kn_max = ks_log_between(from, to, share);
        kinstab_problem p = ks_wall_problem(&c.problem, block);
        double rate = ks_wall_guess(&c, block), distance = ks_pole_distance(&p, c.mesh, KS_P_KN);
        add_point(line, p.kn, isfinite(rate) ? rate : NAN);
        share += fmax(SHORTEST_STEP, fmin(LONGEST_STEP, STEP * distance / length));
    }
}

static void add_rate_panel(figure *f, const answer *a, ks_wall_block block) {
    const ks_wall_mode *mode = slowest_mode(a, block);
    ks_wall_case c = ks_walls_of(&a->c, NULL);
    bool has_closure = ks_is_synthetic(&c.problem);
    scale rates = {.label = "wall rate e", .log = true};
    if (mode->rate < 2) /* the side of 1 shows best on a linear scale */
        rates = (scale){.label = rates.label, .to = 2};
    panel *plot = add_panel(
        f, PANEL_RATES, (scale){.label = "Kn", .log = true, .from = c.problem.kn, .to = c.kn_max},
        rates, "%s, %s between walls, Δt = %.3g", ks_schemes[c.problem.scheme].label,
        ks_wall_block_name(block), c.problem.dt);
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
void add_wall_panels(figure *f, const answer *a) {
    for (ks_wall_block block = 0; block < KS_WALL_BLOCKS; block++)
        if (!isnan(slowest_mode(a, block)->rate) && ks_has_kn_interval(&a->c))
            add_rate_panel(f, a, block);
    for (ks_wall_block block = 0; block < KS_WALL_BLOCKS; block++)
        if (isfinite(slowest_mode(a, block)->rate))
            add_mode_panel(f, a, block);
}
