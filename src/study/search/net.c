#include "study/search/net.h"

#include <stdlib.h>

#include "fourier/fast/waves.h"

/* 10 MB of samples on one axis while they are sorted. */
enum { MOST_ON_AXIS = 1 << 17, SCALES = 5 };

typedef struct {
    const ks_wave_lattice *l;
    bool ridges;
    double floor; /* the symbol at which streaming equals a, for the fastest node */
    double ridge_step, log_step;
} spacing;

/* The denominator of y0 is a + (s Kn / r) (damping |v| + i slope v), summed over the axes. Other
 * axes can cancel its imaginary part, so slope is measured against its real part. The rest counts
 * on a log scale. */
typedef struct {
    double slope, width, scale[SCALES];
} position;

typedef struct {
    ks_axis_point place;
    double box[1 + SCALES]; /* samples in one box of the spacing are alike */
} sample;

typedef struct {
    const spacing *g;
    int axis;
    size_t count, most;
    sample *samples;
} axis_net;

bool ks_has_ridges(const ks_case *c) {
    const double *along = c->problem.direction;
    bool oblique = (along[0] != 0) + (along[1] != 0) + (along[2] != 0) > 1;
    return c->problem.velocity &&
           (ks_case_directions(c) ? ks_case_directions(c) > 1
                                  : oblique && c->problem.kinetic_stencil != KINSTAB_EXACT);
}

/* Past 5 the Maxwellian is 1e-11, and 1e-6 with the highest power of v that it meets. */
static double top_speed(const kinstab_velocity *grid) {
    double speed = grid ? 1 : 3;
    for (size_t i = 0; grid && i < 3 * grid->count; i++)
        speed = fmax(speed, fabs(grid->nodes[i / 3].v[i % 3]));
    return fmin(speed, 5);
}

/* Peaks without ridges are about a decade wide, and get six samples in it. A loose net gives up
 * the ridges first. */
static spacing spacing_of(const ks_wave_lattice *l, double kn, double looseness) {
    const kinstab_problem *p = &l->c->problem;
    return (spacing){l, ks_has_ridges(l->c),
                     (p->r / kn + 1 / p->dt) / (p->stream_weight * top_speed(p->velocity)),
                     looseness, 0.4 * cbrt(looseness)};
}

/* A first derivative vanishes on the shortest wave, and is followed down to a tenth of its size. A
 * wave is as good as uniform once it is ten times longer than any length of the run. */
static position position_of(const spacing *g, int d, ks_axis_point place) {
    const ks_case *c = g->l->c;
    const kinstab_problem *p = &c->problem;
    ks_symbols s = ks_symbols_of(p, ks_theta_at(g->l, d, place), ks_cell_at(g->l, d, place));
    double longest =
        g->l->is_line ? fmax(c->run.kn_max, fmax(p->dt, 1 / c->run.theta_max)) : c->run.length[d];
    double size = sqrt(s.second) + fmax(0.1 / longest, 1e-12 * c->run.theta_max) + DBL_MIN;
    bool feels_cells = p->relax_knudsen > 0 || p->sweep_solver != KINSTAB_EXACT_SWEEP;
    double width = g->floor + s.damping;
    return (position){g->ridges ? s.slope : 0,
                      width,
                      {log(width) / 2, asinh(s.slope / width) / 2, log(size),
                       log(fabs(s.first) + 0.1 * size), feels_cells && s.dx > 0 ? log(s.dx) : 0}};
}

/* In units of the most that is allowed between neighbours. */
static double distance(const spacing *g, int axis, ks_axis_point from, ks_axis_point to) {
    double most = 0;
    for (int d = 0; d < 3; d++) {
        if (ks_axis_of(g->l, d) != axis)
            continue;
        position a = position_of(g, d, from), b = position_of(g, d, to);
        most = fmax(most, fabs(a.slope - b.slope) / (fmin(a.width, b.width) * g->ridge_step));
        for (int i = 0; i < SCALES; i++)
            most = fmax(most, fabs(a.scale[i] - b.scale[i]) / g->log_step);
    }
    return most;
}

static void add_sample(axis_net *w, ks_axis_point place) {
    if (w->count++ >= w->most)
        return;
    position at = position_of(w->g, w->axis, place);
    sample *s = &w->samples[w->count - 1];
    s->place = place;
    for (int i = 0; i < SCALES; i++)
        s->box[i] = floor(at.scale[i] / w->g->log_step);
    s->box[SCALES] = floor(at.slope / (exp(2 * s->box[0] * w->g->log_step) * w->g->ridge_step));
}

/* A patch gives its first corner, and those on the far edges of the whole. */
static void add_corners(axis_net *w, ks_axis_point patch) {
    bool at_top =
             patch.mode + patch.mode_step >= w->g->l->along[w->axis].top && patch.mode_step > 0,
         at_coarsest = patch.cell + patch.cell_step == 1;
    for (int i = 0; i <= at_top; i++)
        for (int j = 0; j <= at_coarsest; j++)
            add_sample(w, (ks_axis_point){patch.mode + i * patch.mode_step,
                                          patch.cell + j * patch.cell_step, patch.mode_step,
                                          patch.cell_step});
}

/* Halves a patch of modes and cells across its longer side, until both are short. */
static void sample_patch(axis_net *w, ks_axis_point patch) {
    ks_axis_point higher = patch, coarser = patch, both;
    higher.mode += patch.mode_step;
    coarser.cell += patch.cell_step;
    both = (ks_axis_point){higher.mode, coarser.cell, 0, 0};
    double half = floor(patch.mode_step / 2), by_mode = 0, by_cell = 0;
    if (w->count > w->most)
        return;
    if (patch.mode + half > patch.mode)
        by_mode = fmax(distance(w->g, w->axis, patch, higher),
                       patch.cell_step > 0 ? distance(w->g, w->axis, coarser, both) : 0);
    if (patch.cell_step > KS_EPS)
        by_cell =
            fmax(distance(w->g, w->axis, patch, coarser), distance(w->g, w->axis, higher, both));
    if (by_mode > 1 && by_mode >= by_cell) {
        sample_patch(w, (ks_axis_point){patch.mode, patch.cell, half, patch.cell_step});
        sample_patch(w, (ks_axis_point){patch.mode + half, patch.cell, patch.mode_step - half,
                                        patch.cell_step});
    } else if (by_cell > 1) {
        patch.cell_step /= 2;
        sample_patch(w, patch);
        patch.cell += patch.cell_step;
        sample_patch(w, patch);
    } else {
        add_corners(w, patch);
    }
}

static int by_box(const sample *a, const sample *b) {
    int i = 0;
    while (i < SCALES && a->box[i] == b->box[i])
        i++;
    return (a->box[i] > b->box[i]) - (a->box[i] < b->box[i]);
}

static int by_box_and_place(const void *left, const void *right) {
    const ks_axis_point *a = &((const sample *)left)->place, *b = &((const sample *)right)->place;
    double order = a->mode != b->mode ? a->mode - b->mode : a->cell - b->cell;
    return by_box(left, right) ? by_box(left, right) : (order > 0) - (order < 0);
}

/* On a graded mesh, many pairs of mode and cell have nearly the same symbols, and one serves. */
static kinstab_status keep_samples(axis_net *w, ks_mode_axis *modes) {
    if (modes->graded)
        qsort(w->samples, w->count, sizeof *w->samples, by_box_and_place);
    modes->count = 0;
    modes->samples = malloc((w->count + 1) * sizeof *modes->samples);
    for (size_t i = 0; modes->samples && i < w->count; i++)
        if (!modes->graded || i == 0 || by_box(&w->samples[i - 1], &w->samples[i]))
            modes->samples[modes->count++] = w->samples[i].place;
    return modes->samples ? KINSTAB_OK : KINSTAB_NO_MEMORY;
}

/* An axis with too many samples is left with an endless count. */
static kinstab_status sample_axes(ks_wave_lattice *l, const spacing *g, size_t most,
                                  sample *samples) {
    ks_net_free(l);
    for (int axis = 0; axis < 3; axis++) {
        ks_mode_axis *modes = &l->along[axis];
        axis_net w = {g, axis, 0, most, samples};
        if (modes->top == 0)
            continue;
        sample_patch(&w, (ks_axis_point){0, 0, modes->top, modes->graded});
        if (w.count > most) {
            modes->count = SIZE_MAX;
            break;
        }
        KS_TRY(keep_samples(&w, modes));
    }
    return KINSTAB_OK;
}

/* A net cannot do without the four corners of each axis. */
static bool fits(const ks_wave_lattice *l, double budget) {
    return ks_lattice_samples(l) <= budget ||
           (l->along[0].count <= 4 && l->along[1].count <= 4 && l->along[2].count <= 4);
}

kinstab_status ks_lay_net(ks_wave_lattice *l, double kn, double budget, double *looseness) {
    size_t most = (size_t)fmin(budget, MOST_ON_AXIS);
    sample *samples = malloc(most * sizeof *samples);
    kinstab_status status = samples ? KINSTAB_OK : KINSTAB_NO_MEMORY;
    while (status == KINSTAB_OK) {
        spacing g = spacing_of(l, kn, *looseness);
        status = isfinite(*looseness) ? sample_axes(l, &g, most, samples) : KINSTAB_FAILED;
        if (fits(l, budget))
            break;
        *looseness *= ks_lattice_samples(l) > 64 * budget ? 4 : 2;
    }
    free(samples);
    return status;
}

void ks_net_free(ks_wave_lattice *l) {
    for (int axis = 0; axis < 3; axis++) {
        free(l->along[axis].samples);
        l->along[axis].samples = NULL;
    }
}
