#include "cli/commands/check/answer.h"

#include <stdlib.h>

#include "cli/commands/common/stretched_mesh.h"
#include "io/number.h"
#include "solver/channel.h"

/* What the worst case has of the things that the run leaves open. */
static phrase circumstances(const ks_wall_case *c, const kinstab_problem *p, ks_wall_block block,
                            const ks_wall_mode *mode) {
    phrase text = {""};
    /* Less than this does not show in the digits that are printed. */
    if (mode->error > 5e-6 * mode->rate)
        append(&text, " (to within %s)", rounded_text(mode->error, 1, 1).text);
    if (c->kn_max > p->kn)
        append(&text, " at Kn = %.4g", mode->kn);
    if (c->both_stresses && block == KS_HEAT_BLOCK && ks_facts(p) & KS_VISCOUS)
        append(&text, " with the %s stress", ks_stress_names[mode->stress]);
    if (p->synthetic_stencil != c->problem.synthetic_stencil)
        append(&text, ", on the stencil %s", ks_stencil_names[p->synthetic_stencil]);
    return text;
}

static void print_block(FILE *stream, const char *margin, const ks_wall_case *c,
                        ks_wall_block block, const ks_wall_mode *mode) {
    kinstab_problem p = ks_wall_problem(&c->problem, block);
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
                 circumstances(c, &p, block, mode).text);
    if (!isnan(mode->peak) && mode->to > mode->from)
        put_item(stream, "", "its slowest mode peaks at x = %.4g, and lives between %.4g and %.4g",
                 mode->peak, mode->from, mode->to);
    else if (!isnan(mode->peak))
        put_item(stream, "", "its slowest mode lives on the one point x = %.4g", mode->peak);
}

static void print_stretching(FILE *stream, const ks_wall_case *c, ks_wall_block block,
                             ks_wall_pole pole) {
    kinstab_problem p = ks_wall_problem(&c->problem, block);
    if (!isnan(pole.dt))
        put_item(stream, "WARNING", "%s", stretched_mesh_phrase(&p, c->mesh, pole).text);
}

void print_walls(FILE *stream, const ks_wall_case *c, const ks_wall_mode wall[KS_WALL_BLOCKS],
                 const ks_wall_pole pole[KS_WALL_BLOCKS]) {
    bool first = true;
    for (ks_wall_block block = 0; block < KS_WALL_BLOCKS; block++)
        if (!isnan(wall[block].rate) || wall[block].status != KINSTAB_OK) {
            print_block(stream, first ? "walls" : "", c, block, &wall[block]);
            first = false;
        }
    for (ks_wall_block block = 0; block < KS_WALL_BLOCKS; block++)
        print_stretching(stream, c, block, pole[block]);
}

typedef struct {
    const char *rate, *error, *kn, *peak, *from, *to;
} field_names;

#define NAMES(prefix)                                                                              \
    { prefix "rate", prefix "error", prefix "kn", prefix "peak", prefix "from", prefix "to" }

static void add_mode(record *r, const field_names *names, const ks_wall_mode *mode) {
    add_number(r, names->rate, mode->rate, SHOWN);
    add_number(r, names->error, rounded_bound(mode->error), SHOWN);
    add_number(r, names->kn, isnan(mode->rate) ? NAN : mode->kn, SHOWN);
    add_number(r, names->peak, mode->peak, SHOWN);
    add_number(r, names->from, mode->from, SHOWN);
    add_number(r, names->to, mode->to, SHOWN);
}

/* Of both blocks, one without a rate is the worse. */
static ks_wall_block selected(kinstab_flow flow, const ks_wall_mode wall[KS_WALL_BLOCKS]) {
    double shear = wall[KS_SHEAR_BLOCK].rate, heat = wall[KS_HEAT_BLOCK].rate;
    bool worse = flow == KINSTAB_ALL_FLOWS && (heat > shear || isnan(heat));
    return flow == KINSTAB_HEAT_FLOW || worse ? KS_HEAT_BLOCK : KS_SHEAR_BLOCK;
}

void add_wall_fields(record *r, const ks_wall_case *c, const ks_wall_mode wall[KS_WALL_BLOCKS]) {
    static const field_names SELECTED = NAMES("wall_"),
                             OF_BLOCK[] = {NAMES("wall_shear_"), NAMES("wall_heat_")};
    ks_wall_block chosen = selected(c->problem.flow, wall);
    add_mode(r, &SELECTED, &wall[chosen]);
    add_word(r, "wall_block", c->mesh.count ? ks_wall_block_name(chosen) : NULL, SHOWN);
    for (ks_wall_block block = 0; block < KS_WALL_BLOCKS; block++)
        add_mode(r, &OF_BLOCK[block], &wall[block]);
}

/* A step along a curve against Kn is this share of the distance to the nearest pole, so that each
 * spike is drawn. It is at most the second share of the axis, and at least the third. */
static const double STEP = 0.3, LONGEST_STEP = 1.0 / 24, SHORTEST_STEP = 1e-3;

/* A wall's mode may be a thousandth of the gap wide, so the axis shows its home and twice as much
 * on each side, unless that is most of the gap. It has at least six points. */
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

static void add_mode_panel(figure *f, const ks_wall_case *c, ks_wall_block block,
                           const ks_wall_mode *mode) {
    static const char *const MOMENTS[KS_MOMENTS] = {"ρ", "u₁", "u₂", "u₃", "τ", "q₁", "q₂", "q₃"};
    static const int STYLES[KS_MOMENTS] = {STYLE_OTHER, 1, 1, 1, 3, 2, 2, 2};
    kinstab_problem p = ks_wall_problem(&c->problem, block);
    ks_wall_shape shape;
    size_t first, last;
    p.kn = mode->kn;
    p.stress = mode->stress;
    if (ks_wall_eigenmode(&p, c->mesh, &shape).status != KINSTAB_OK)
        return;
    choose_view(c->mesh, mode, &first, &last);
    panel *plot = add_panel(
        f, PANEL_CURVES, (scale){.label = "x₁", .from = c->mesh.x[first], .to = c->mesh.x[last]},
        (scale){.label = cimag(shape.eigenvalue) != 0 ? "mode, real part" : "mode",
                .from = -1.05,
                .to = 1.05},
        "%s, %s mode, Kn = %.3g, e = %.3g", ks_schemes[p.scheme].label, ks_wall_block_name(block),
        p.kn, mode->rate);
    for (size_t m = 0; m < (size_t)shape.count; m++) {
        series *line =
            add_series(plot, STYLES[shape.moment[m]], DRAW_LINE, "%s", MOMENTS[shape.moment[m]]);
        for (size_t i = first; i <= last; i++)
            add_point(line, c->mesh.x[i], creal(shape.values[m * c->mesh.count + i]));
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

static void add_rate_panel(figure *f, ks_wall_case c, ks_wall_block block,
                           const ks_wall_mode *mode) {
    bool closed = ks_is_synthetic(&c.problem);
    scale rates = {.label = "wall rate e", .log = true};
    if (mode->rate < 2) /* the side of 1 shows best on a linear scale */
        rates = (scale){.label = rates.label, .to = 2};
    panel *plot = add_panel(
        f, PANEL_RATES, (scale){.label = "Kn", .log = true, .from = c.problem.kn, .to = c.kn_max},
        rates, "%s, %s between walls, Δt = %.3g", ks_schemes[c.problem.scheme].label,
        ks_wall_block_name(block), c.problem.dt);
    for (int closure = 0; closure <= (closed ? KINSTAB_FLUX_CLOSURE : 0); closure++) {
        c.problem.wall_closure = (kinstab_wall_closure)closure;
        add_rate_curve(add_series(plot, STYLE_OTHER + 1 + closure, DRAW_LINE, "%s",
                                  closed ? parameter_phrase(&c.problem, KS_P_WALL_CLOSURE).text
                                         : "CIS between walls"),
                       c, block);
    }
    if (!mode->pole)
        add_point(add_series(plot, STYLE_OTHER, DRAW_POINTS, "worst case"), mode->kn, mode->rate);
}

void add_wall_panels(figure *f, const ks_wall_case *c, const ks_wall_mode wall[KS_WALL_BLOCKS]) {
    for (ks_wall_block block = 0; block < KS_WALL_BLOCKS; block++)
        if (!isnan(wall[block].rate) && c->kn_max > c->problem.kn)
            add_rate_panel(f, *c, block, &wall[block]);
    for (ks_wall_block block = 0; block < KS_WALL_BLOCKS; block++)
        if (isfinite(wall[block].rate))
            add_mode_panel(f, c, block, &wall[block]);
}
