#include "study/search/net.h"

#include <stdlib.h>

#include "fourier/fast/waves.h"
#include "kinetic/gas.h"

/* 16 MB of samples on one axis while they are sorted. */
enum { MOST_ON_AXIS = 1 << 17, SCALES = 5 };

/* The kinds of narrow peak. */
enum { RIDGE, RESONANCE, KINDS };

/* Smooth peaks are about a decade wide. A thinned net has two samples a decade, and the thinnest
 * one and a half, which still show each peak to a climb. */
static const double THIN_STEP = 1.15, THINNEST_STEP = 1.55;

typedef struct {
    const ks_wave_lattice *l;
    double kn;
    double floor;  /* the symbol at which streaming equals a, for the fastest node */
    double detune; /* the same for the imaginary part of a, which a frequency gives */
    bool has_ridges;
    int resonant_axis; /* or -1 */
    int smooth_axis;   /* one that leaves the ridges to the others, or -1 */
    ks_net_steps steps;
} spacing;

/* What the rate depends on at one place of an axis. A narrow peak is a denominator width + i
 * offset, whose offset the other axes can cancel. The rest counts on a log scale. */
typedef struct {
    double offset[KINDS], width[KINDS], scale[SCALES];
} position;

typedef struct {
    ks_axis_point place;
    double box[SCALES + 2 * KINDS]; /* samples in one box of the spacing are alike */
} sample;

typedef struct {
    const spacing *g;
    int axis;
    size_t count, most;
    sample *samples;
} axis_net;

static bool is_oblique(const ks_case *c) {
    const double *along = c->problem.direction;
    return ks_case_directions(c) ? ks_case_directions(c) > 1
                                 : (along[0] != 0) + (along[1] != 0) + (along[2] != 0) > 1 &&
                                       c->problem.kinetic_stencil != KINSTAB_EXACT;
}

/* One part of an offset must cancel another: that of a second axis, or the frequency. */
static bool can_cancel(const ks_case *c) {
    return is_oblique(c) || c->problem.frequency != 0;
}

/* The balance laws are nearly singular where omega + U.k is 0 or +-s |k|. Those few surfaces are
 * wide, and each is crossed by the samples of one axis: that along which the gas moves fastest. */
static int resonant_axis(const ks_case *c) {
    bool moves = !ks_is_at_rest(&c->problem) || ks_has_mach_interval(c);
    int axis = ks_case_directions(c) ? -1 : 0;
    for (int d = 0; d < 3; d++)
        if (c->run.length[d] != 0 &&
            (axis < 0 || ks_case_flow_speed(c, d) > ks_case_flow_speed(c, axis)))
            axis = d;
    return ks_is_synthetic(&c->problem) && (c->problem.frequency != 0 || (moves && is_oblique(c)))
               ? axis
               : -1;
}

bool ks_has_narrow_peaks(const ks_case *c) {
    return (c->problem.velocity && can_cancel(c)) || resonant_axis(c) >= 0;
}

static double fastest_flow(const ks_case *c) {
    return fmax(ks_case_flow_speed(c, 0), fmax(ks_case_flow_speed(c, 1), ks_case_flow_speed(c, 2)));
}

/* Past 5 the Maxwellian is 1e-11, and 1e-6 with the highest power of c that it meets. */
static double top_speed(const ks_case *c) {
    const kinstab_velocity *grid = c->problem.velocity;
    double speed = grid ? 1 : 3;
    for (size_t i = 0; grid && i < 3 * grid->count; i++)
        speed = fmax(speed, fabs(grid->nodes[i / 3].v[i % 3]));
    return fmin(speed, 5) + fastest_flow(c);
}

static spacing spacing_of(const ks_wave_lattice *l, double kn) {
    const kinstab_problem *p = &l->c->problem;
    double per_speed = 1 / (p->stream_weight * top_speed(l->c));
    return (spacing){l,
                     kn,
                     (p->r * ks_collision_rate(p) / kn + 1 / p->dt) * per_speed,
                     p->r * p->frequency * per_speed,
                     p->velocity && can_cancel(l->c),
                     .resonant_axis = resonant_axis(l->c),
                     .smooth_axis = -1};
}

/* A resonance is as wide as the time step and viscosity damp a wave. Where all waves lie on one
 * line and the gas has one flow, the distance to it is known, and counts too. */
static void place_resonance(const spacing *g, int d, const ks_symbols *s, position *at) {
    const ks_case *c = g->l->c;
    const kinstab_problem *p = &c->problem;
    double sound = ks_sound_speed(p), speed = fastest_flow(c) * sqrt(3) + sound, apart = INFINITY;
    double viscosity = ks_has_delta_eff(p) && p->delta_eff > 0 && p->delta_eff < INFINITY
                           ? fmin(g->kn, 1 / p->delta_eff)
                           : g->kn;
    double k = g->l->is_line ? s->first / p->direction[d] : s->first;
    double drift = k * sound * (g->l->is_line ? ks_dot(p->mach, p->direction) : p->mach[d]);
    for (int wave = -1; wave <= 1; wave++)
        apart = fmin(apart, fabs(p->frequency - fabs(drift + wave * sound * k)));
    at->offset[RESONANCE] = speed * s->first;
    at->width[RESONANCE] = 1 / (ks_time_weight(p->synthetic_time) * p->dt) +
                           viscosity * s->second / 2 +
                           (is_oblique(c) || ks_has_mach_interval(c)
                                ? fmax(0, p->frequency - 2 * speed * fabs(k)) * g->l->is_line
                                : apart / 2) +
                           DBL_MIN;
}

/* A first derivative vanishes on the shortest wave, and is followed down to a tenth of its size. A
 * wave is as good as uniform once it is ten times longer than any length of the run.
 *
 * The denominator of y0 is a + (s Kn / r) (damping |v| + i slope v), summed over the axes. With one
 * axis, a node's ridge lies where its slope cancels the frequency, and is as much wider as the node
 * is slower. */
static position position_of(const spacing *g, int d, ks_axis_point place) {
    const ks_case *c = g->l->c;
    const kinstab_problem *p = &c->problem;
    ks_symbols s = ks_symbols_of(p, ks_theta_at(g->l, d, place), ks_cell_at(g->l, d, place));
    double longest =
        g->l->is_line ? fmax(c->run.kn_max, fmax(p->dt, 1 / c->run.theta_max)) : c->run.length[d];
    double size = sqrt(s.second) + fmax(0.1 / longest, 1e-12 * c->run.theta_max) + DBL_MIN;
    bool feels_cells = p->relax_knudsen > 0 || p->cfl > 0 || p->sweep_solver != KINSTAB_EXACT_SWEEP;
    double width = g->floor + s.damping;
    position at = {{g->has_ridges && d != g->smooth_axis ? s.slope : 0},
                   {width, 1},
                   {log(width) / 2, asinh(s.slope / width) / 2, log(size),
                    log(fabs(s.first) + 0.1 * size), feels_cells && s.dx > 0 ? log(s.dx) : 0}};
    if (g->has_ridges && !is_oblique(c))
        at.width[RIDGE] = fmax(width, g->floor * fabs(s.slope) / g->detune);
    if (ks_axis_of(g->l, d) == g->resonant_axis && (!g->l->is_line || p->direction[d] != 0))
        place_resonance(g, d, &s, &at);
    return at;
}

/* In units of the most that is allowed between neighbours. */
static double distance(const spacing *g, int axis, ks_axis_point from, ks_axis_point to) {
    double most = 0;
    for (int d = 0; d < 3; d++) {
        if (ks_axis_of(g->l, d) != axis)
            continue;
        position a = position_of(g, d, from), b = position_of(g, d, to);
        for (int i = 0; i < KINDS; i++)
            most = fmax(most, fabs(a.offset[i] - b.offset[i]) /
                                  (fmin(a.width[i], b.width[i]) * g->steps.narrow));
        for (int i = 0; i < SCALES; i++)
            most = fmax(most, fabs(a.scale[i] - b.scale[i]) / g->steps.smooth);
    }
    return most;
}

static void add_sample(axis_net *w, ks_axis_point place) {
    if (w->count++ >= w->most)
        return;
    position at = position_of(w->g, w->axis, place);
    sample *s = &w->samples[w->count - 1];
    ks_net_steps steps = w->g->steps;
    s->place = place;
    for (int i = 0; i < SCALES; i++)
        s->box[i] = floor(at.scale[i] / steps.smooth);
    for (int i = 0; i < KINDS; i++) {
        double rounded = s->box[SCALES + i] = floor(log(at.width[i]) / 2 / steps.smooth);
        s->box[SCALES + KINDS + i] =
            floor(at.offset[i] / (exp(2 * rounded * steps.smooth) * steps.narrow + DBL_MIN));
    }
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
    size_t i = 0;
    while (i + 1 < KS_COUNT(a->box) && a->box[i] == b->box[i])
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

static int longest_axis(const ks_wave_lattice *l) {
    int longest = 0;
    for (int axis = 1; axis < 3; axis++)
        longest = l->along[axis].count > l->along[longest].count ? axis : longest;
    return longest;
}

/* Returns false if the net may stay as it is. A ridge is long, and smooth along its length. So
 * where the waves between the modes count, it is enough that all axes but one cross it finely. */
static bool thin_out(spacing *g, ks_net_budget budget) {
    const ks_wave_lattice *l = g->l;
    bool is_over = !fits(l, budget.most),
         is_heavy = is_over || ks_lattice_size(l) > budget.bearable;
    double widest = is_heavy ? THINNEST_STEP : THIN_STEP;
    double loosening = ks_lattice_samples(l) > 64 * budget.most ? 4 : 2;
    if (g->steps.smooth < widest && (is_heavy || ks_lattice_size(l) > budget.wanted))
        g->steps.smooth = fmin(widest, g->steps.smooth * sqrt(2));
    else if (is_heavy && g->has_ridges && g->smooth_axis < 0 && ks_case_directions(l->c) > 1 &&
             !l->c->run.periodic && l->along[longest_axis(l)].count < SIZE_MAX)
        g->smooth_axis = longest_axis(l);
    else if (is_over)
        g->steps = (ks_net_steps){g->steps.narrow * loosening, g->steps.smooth * cbrt(loosening)};
    else
        return false;
    return true;
}

kinstab_status ks_lay_net(ks_wave_lattice *l, double kn, ks_net_budget budget,
                          ks_net_steps *steps) {
    size_t room = (size_t)fmin(budget.most, MOST_ON_AXIS);
    sample *samples = malloc(room * sizeof *samples);
    spacing g = spacing_of(l, kn);
    kinstab_status status = KINSTAB_NO_MEMORY;
    g.steps = *steps;
    for (bool again = samples; again; again = status == KINSTAB_OK && thin_out(&g, budget))
        status = isfinite(g.steps.narrow) ? sample_axes(l, &g, room, samples) : KINSTAB_FAILED;
    *steps = g.steps;
    free(samples);
    return status;
}

void ks_net_free(ks_wave_lattice *l) {
    for (int axis = 0; axis < 3; axis++) {
        free(l->along[axis].samples);
        l->along[axis].samples = NULL;
    }
}
