#include "cli/commands/common/box_plot.h"

#include <stdlib.h>

#include "cli/commands/common/phrases.h"
#include "kinetic/model.h"

/* Below this share of the largest moment, one is no more than what the iteration has left. */
static const double NEGLIGIBLE = 1e-6;

typedef struct {
    figure *figure;
    const ks_box *box;
    const ks_box_fields *fields;
    const char *title;
    ks_model model;
    size_t through[3];       /* the cell that slices and profiles pass through */
    bool by_number[3];       /* an axis counts cells, and does not measure length */
    int axes[3], axis_count; /* the directions with several cells, or else x1 */
    double unit;             /* of the lengths on a map */
    unsigned shown;          /* the moments of the state that are not negligible, one bit each */
} view;

static size_t cell_of(const view *v, const size_t at[3]) {
    return at[0] + ks_box_count(v->box, 0) * (at[1] + ks_box_count(v->box, 1) * at[2]);
}

static cplx value_of(const view *v, int moment, size_t cell) {
    return v->fields->values[(size_t)moment * v->fields->cells + cell];
}

/* The length of a set of moments. */
static double size_of(const view *v, unsigned moments, size_t cell) {
    double sum = 0;
    for (int m = 0; m < v->model.state; m++)
        sum += moments >> m & 1 ? ks_abs2(value_of(v, m, cell)) : 0;
    return sqrt(sum);
}

static size_t peak_of(const view *v, unsigned moments) {
    size_t peak = 0;
    for (size_t cell = 1; cell < v->fields->cells; cell++)
        peak = size_of(v, moments, cell) > size_of(v, moments, peak) ? cell : peak;
    return peak;
}

static double peak_size(const view *v, unsigned moments) {
    return size_of(v, moments, peak_of(v, moments));
}

/* The moments of the state that are larger than `least` somewhere, one bit each. */
static unsigned moments_above(const view *v, double least) {
    unsigned moments = 0;
    for (int m = 0; m < v->model.state; m++)
        moments |= (unsigned)(peak_size(v, 1U << m) > least) << m;
    return moments;
}

/* Through the middle of the box. */
static view view_of(figure *f, const kinstab_problem *p, const ks_box *box,
                    const ks_box_fields *fields, const char *title) {
    view v = {f, box, fields, title, ks_model_for_names(p), .unit = 1};
    v.shown = moments_above(&v, NEGLIGIBLE * peak_size(&v, ~0U));
    for (int d = 0; d < box->dimensions; d++) {
        v.through[d] = box->cells[d] / 2;
        if (box->cells[d] > 1)
            v.axes[v.axis_count++] = d;
    }
    v.axis_count += v.axis_count == 0;
    return v;
}

static double centre_of(const view *v, int d, size_t i) {
    return v->by_number[d] ? (double)i + 1 : ks_box_centre(v->box, d, i);
}

static const char *const LABELS[][3] = {{"x₁", "x₂", "x₃"},
                                        {"cell along x₁", "cell along x₂", "cell along x₃"}};

static scale scale_of(const view *v, int d) {
    size_t n = v->box->cells[d];
    return (scale){.label = LABELS[v->by_number[d]][d],
                   .from = v->by_number[d] ? 0.5 : ks_box_edge(v->box, d, 0),
                   .to = v->by_number[d] ? (double)n + 0.5 : ks_box_edge(v->box, d, n)};
}

/* Where a panel lies along the directions other than its own, such as ", x₃ = 0.5". */
static phrase place_of(const view *v, int across, int up) {
    phrase place = {""};
    for (const int *d = v->axes; d < v->axes + v->axis_count; d++)
        if (*d != across && *d != up)
            append(&place, ", %s = %.3g", LABELS[0][*d], ks_box_centre(v->box, *d, v->through[*d]));
    return place;
}

static void plot_profile(const view *v, int d, unsigned moments, const char *what) {
    panel *p = add_panel(v->figure, PANEL_CURVES, scale_of(v, d), (scale){.label = what}, "%s%s",
                         v->title, place_of(v, d, d).text);
    for (int m = 0; m < v->model.state; m++) {
        size_t at[3] = {v->through[0], v->through[1], v->through[2]};
        if (!(moments >> m & 1))
            continue;
        /* A polyatomic gas has more moments than there are lines, so its last get marks. */
        series *s =
            add_series(p, (m + STYLE_OTHER) % STYLE_COUNT,
                       m < STYLE_COUNT ? DRAW_LINE : DRAW_POINTS, "%s", v->model.moments[m].symbol);
        for (at[d] = 0; at[d] < v->box->cells[d]; at[d]++)
            add_point(s, centre_of(v, d, at[d]), creal(value_of(v, m, cell_of(v, at))));
    }
}

/* What a map shows. */
typedef struct {
    const char *name;
    unsigned length_of; /* a set of moments; if it is empty, the map has the value of `moment` */
    int moment;
    int streamlines; /* the first component of their vector, or 0 for none */
} quantity;

/* A vector that has next to nothing in the slice gets no streamlines. */
static void plot_slice(const view *v, int across, int up, quantity q) {
    const int axes[2] = {across, up};
    size_t columns = v->box->cells[across], count = columns * v->box->cells[up];
    double *flux = allocate(2 * count, sizeof *flux), strongest = 0;
    panel *p = add_panel(v->figure, MAP_FIELD, scale_of(v, across), scale_of(v, up), "%s%s, %s",
                         q.name, place_of(v, across, up).text, v->title);
    add_cells(p, columns, count / columns);
    for (int side = 0; side < 2; side++) {
        p->centres[side] = allocate(v->box->cells[axes[side]], sizeof(double));
        for (size_t i = 0; i < v->box->cells[axes[side]]; i++)
            p->centres[side][i] = centre_of(v, axes[side], i);
    }
    for (size_t i = 0; i < count; i++) {
        size_t at[3] = {v->through[0], v->through[1], v->through[2]};
        at[across] = i % columns;
        at[up] = i / columns;
        size_t cell = cell_of(v, at);
        p->cells[i] = q.length_of ? size_of(v, q.length_of, cell) / v->unit
                                  : creal(value_of(v, q.moment, cell));
        for (size_t side = 0; q.streamlines && side < 2; side++) {
            flux[2 * i + side] = creal(value_of(v, q.streamlines + axes[side], cell));
            strongest = fmax(strongest, fabs(flux[2 * i + side]) / size_of(v, ~0U, cell));
        }
    }
    if (strongest > NEGLIGIBLE)
        add_streamlines(p, flux);
    free(flux);
}

static void plot_slices(const view *v, quantity q) {
    for (int up = 1; up < v->axis_count; up++)
        for (int across = 0; across < up; across++)
            plot_slice(v, v->axes[across], v->axes[up], q);
}

/* The mean size over the line of cells along d through the peak. */
static double spread(const view *v, int d) {
    size_t at[3] = {v->through[0], v->through[1], v->through[2]};
    double sum = 0;
    for (at[d] = 0; at[d] < v->box->cells[d]; at[d]++)
        sum += size_of(v, v->shown, cell_of(v, at));
    return sum / (double)v->box->cells[d];
}

void plot_box_mode(figure *f, const kinstab_problem *p, const ks_box *box,
                   const ks_box_fields *shape, const char *title) {
    if (!shape->values)
        return;
    view v = view_of(f, p, box, shape, title);
    size_t peak = peak_of(&v, v.shown);
    v.unit = size_of(&v, v.shown, peak);
    unsigned main_moments = moments_above(&v, v.unit / 20);
    for (int d = 0; d < box->dimensions; peak /= box->cells[d++]) {
        v.through[d] = peak % box->cells[d];
        /* A mode in a cell of under a hundredth of the side would vanish in the frame. */
        v.by_number[d] = box->edges[d] && ks_box_width(box, d, v.through[d]) <
                                              (scale_of(&v, d).to - scale_of(&v, d).from) / 100;
    }
    int narrowest = v.axes[0];
    for (int i = 1; i < v.axis_count; i++)
        narrowest = spread(&v, v.axes[i]) < 0.99 * spread(&v, narrowest) ? v.axes[i] : narrowest;
    if (!main_moments)
        return;
    plot_slices(&v, (quantity){"error size", .length_of = v.shown});
    plot_profile(&v, narrowest, main_moments, "error");
}

void plot_box_maps(figure *f, const kinstab_problem *p, const ks_box *box,
                   const ks_box_fields *flow, const char *title) {
    const unsigned velocity = 7U << KS_U;
    view v = view_of(f, p, box, flow, title);
    bool is_heated = box->drive == KINSTAB_HEAT_DRIVE, is_plane = v.axis_count == 2;
    if (v.shown & velocity && (is_plane || !is_heated))
        plot_slices(&v, (quantity){"speed", .length_of = velocity, .streamlines = KS_U});
    if (v.shown >> KS_RHO & 1 && is_plane && box->drive == KINSTAB_PRESSURE_DRIVE)
        plot_slices(&v, (quantity){"density ρ", .moment = KS_RHO});
    else if (v.shown >> KS_TAU & 1 && (is_plane || is_heated))
        plot_slices(&v, (quantity){"τ and heat flux", .moment = KS_TAU, .streamlines = KS_Q});
}

void plot_box_profiles(figure *f, const kinstab_problem *p, const ks_box *box,
                       const ks_box_fields *flow, const char *title) {
    view v = view_of(f, p, box, flow, title);
    unsigned slow = 0;
    for (int m = 0; m < v.model.state; m++)
        slow |= (unsigned)v.model.moments[m].slow << m;
    for (int i = 0; i < v.axis_count; i++)
        plot_profile(&v, v.axes[i], v.shown & slow, "moments");
}
