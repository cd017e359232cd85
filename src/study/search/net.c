#include "study/search/net.h"

#include <stdlib.h>

#include "fourier/fast/waves.h"
#include "kinetic/gas.h"

/* So many samples on one axis take 16 MB while they are sorted. */
enum { MOST_ON_AXIS = 1 << 17 };

/* The kinds of narrow peak, and the number of quantities in which the rate is smooth. */
enum { RIDGE, RESONANCE, POLE, KINDS, SMOOTH_SCALES = 5 };

/* Smooth peaks are about a decade wide. A thinned net has two samples a decade, and the thinnest
 * one and a half, which still show each peak to a climb. */
static const double THIN_STEP = 1.15, THINNEST_STEP = 1.55;

/* The least distance of samples between the modes, in modes. */
static const double LEAST_MODE_STEP = 0x1p-12;

/* What decides how far apart the samples lie. */
typedef struct {
    const ks_wave_lattice *l;
    double kn;
    /* The symbols at which streaming equals the real and the imaginary part of a, for the fastest
     * node. Only a frequency gives an imaginary part. A pass divides by a less the lagged loss. */
    double real_a, imaginary_a;
    bool has_ridges;
    int resonant_axis; /* whose samples cross the resonances, or -1 */
    int smooth_axis;   /* one that leaves the ridges to the others, or -1 */
    ks_net_steps steps;
} spacing;

/* What the rate depends on at one place of an axis. A narrow peak comes from a denominator
 * width + i offset, whose offset the other axes can cancel. The scales are logarithms. */
typedef struct {
    double offset[KINDS], width[KINDS], scale[SMOOTH_SCALES];
} position;

typedef struct {
    ks_axis_point place;
    double bin[SMOOTH_SCALES + 2 * KINDS]; /* its position, rounded down to whole steps */
} sample;

typedef struct {
    const spacing *rule;
    int axis;
    size_t count, most;
    sample *samples;
} axis_net;

/* ---- Narrow peaks ---- */

/* Whether the kinetic derivative has parts along several axes. */
static bool is_oblique(const ks_case *c) {
    const double *along = c->problem.direction;
    int components = (along[0] != 0) + (along[1] != 0) + (along[2] != 0);
    if (ks_case_directions(c))
        return ks_case_directions(c) > 1;
    return components > 1 && c->problem.kinetic_stencil != KINSTAB_EXACT;
}

/* At a node, the imaginary part of one axis must be cancelled by a second, or by the frequency. */
static bool has_ridges(const ks_case *c) {
    return c->problem.velocity && (is_oblique(c) || c->problem.frequency != 0);
}

/* The balance laws are nearly singular where omega + U.k is 0 or +-s |k|. Those few surfaces are
 * wide, and each is crossed by the samples of one axis: that along which the gas moves fastest. */
static int resonant_axis(const ks_case *c) {
    bool moves = !ks_is_at_rest(&c->problem) || ks_has_mach_interval(c);
    bool resonates = c->problem.frequency != 0 || (moves && is_oblique(c));
    int axis = ks_case_directions(c) ? -1 : 0;
    for (int d = 0; d < 3; d++)
        if (c->run.length[d] != 0 &&
            (axis < 0 || ks_case_flow_speed(c, d) > ks_case_flow_speed(c, axis)))
            axis = d;
    return ks_is_synthetic(&c->problem) && resonates ? axis : -1;
}

bool ks_has_narrow_peaks(const ks_case *c) {
    return has_ridges(c) || resonant_axis(c) >= 0;
}

/* ---- The distance between two places ---- */

static double fastest_flow(const ks_case *c) {
    return fmax(ks_case_flow_speed(c, 0), fmax(ks_case_flow_speed(c, 1), ks_case_flow_speed(c, 2)));
}

/* The fastest node that matters. Past 5 the Maxwellian is 1e-11, and 1e-6 with the highest power of
 * c that it meets. */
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
    double implicit_loss = ks_collision_rate(p) * (1 - p->lagged_loss);
    return (spacing){.l = l,
                     .kn = kn,
                     .real_a = (p->r * implicit_loss / kn + 1 / p->dt) * per_speed,
                     .imaginary_a = p->r * p->frequency * per_speed,
                     .has_ridges = has_ridges(l->c),
                     .resonant_axis = resonant_axis(l->c),
                     .smooth_axis = -1};
}

/* How far a wave with only this component is from every resonance, as a frequency. */
static double distance_on_line(const ks_wave_lattice *l, int d, double first) {
    const kinstab_problem *p = &l->c->problem;
    double sound = ks_sound_speed(p), k = l->is_line ? first / p->direction[d] : first;
    double drift = k * sound * (l->is_line ? ks_dot(p->mach, p->direction) : p->mach[d]);
    double apart = INFINITY;
    for (int wave = -1; wave <= 1; wave++)
        apart = fmin(apart, fabs(p->frequency - fabs(drift + wave * sound * k)));
    return apart / 2;
}

/* How far any wave with this component surely is from them. That is known where all waves lie on
 * one line and the gas has one flow. In an interval of theta, it is also known of waves that are
 * too long for the frequency. `speed` is the most at which any wave travels. */
static double distance_to_resonance(const ks_wave_lattice *l, int d, double first, double speed) {
    const kinstab_problem *p = &l->c->problem;
    if (!is_oblique(l->c) && !ks_has_mach_interval(l->c))
        return distance_on_line(l, d, first);
    return l->is_line ? fmax(0, p->frequency - 2 * speed * fabs(first / p->direction[d])) : 0;
}

/* A resonance is as wide as the time step and viscosity damp a wave. Further from it, the samples
 * may lie further apart. */
static void place_resonance(const spacing *rule, int d, const ks_symbols *s, position *at) {
    const kinstab_problem *p = &rule->l->c->problem;
    double speed = fastest_flow(rule->l->c) * sqrt(3) + ks_sound_speed(p), viscosity = rule->kn;
    if (ks_has_delta_eff(p) && p->delta_eff > 0 && p->delta_eff < INFINITY)
        viscosity = fmin(rule->kn, 1 / p->delta_eff);
    double damping = 1 / (ks_time_weight(p->synthetic_time) * p->dt) + viscosity * s->second / 2;
    at->offset[RESONANCE] = speed * s->first;
    at->width[RESONANCE] = damping + distance_to_resonance(rule->l, d, s->first, speed) + DBL_MIN;
}

/* Without viscosity, a frequency makes the balance laws singular on a resonance. Nor does viscosity
 * damp a wave of density that the flow carries, near the checkerboard. Between the modes, the
 * samples of every axis close in on the places where the axis itself meets such a pole. */
static void place_pole(const spacing *rule, int d, const ks_symbols *s, position *at) {
    const kinstab_problem *p = &rule->l->c->problem;
    double flow = ks_case_flow_speed(rule->l->c, d);
    bool has_poles = p->frequency != 0 && ks_is_synthetic(p) && (flow != 0 || !ks_is_viscous(p));
    if (!rule->l->between_modes || !has_poles)
        return;
    at->offset[POLE] = (flow + ks_sound_speed(p)) * s->first;
    at->width[POLE] = 2 * distance_on_line(rule->l, d, s->first) + DBL_MIN;
}

/* The smooth scales are the size and the phase of the kinetic derivative, the second and the first
 * synthetic one, and the cell size where that counts by itself. A wave is as good as uniform once
 * it is ten times longer than any length of the run. A first derivative vanishes on the shortest
 * wave, and is followed down to a tenth of the size of the wave.
 *
 * With one axis, a node's ridge lies where its slope cancels the frequency, and is as much wider as
 * the node is slower. */
static position position_of(const spacing *rule, int d, ks_axis_point place) {
    const ks_case *c = rule->l->c;
    const kinstab_problem *p = &c->problem;
    ks_symbols s = ks_symbols_of(p, ks_theta_at(rule->l, d, place), ks_cell_at(rule->l, d, place));
    double longest = rule->l->is_line ? fmax(c->run.kn_max, fmax(p->dt, 1 / c->run.theta_max))
                                      : c->run.length[d];
    double size = sqrt(s.second) + fmax(0.1 / longest, 1e-12 * c->run.theta_max) + DBL_MIN;
    bool feels_cells = p->relax_knudsen > 0 || p->cfl > 0 || p->sweep_solver != KINSTAB_EXACT_SWEEP;
    double width = rule->real_a + s.damping;
    position at = {.width = {[RIDGE] = width, [RESONANCE] = 1, [POLE] = 1},
                   .scale = {log(width) / 2, asinh(s.slope / width) / 2, log(size),
                             log(fabs(s.first) + 0.1 * size),
                             feels_cells && s.dx > 0 ? log(s.dx) : 0}};
    if (rule->has_ridges && d != rule->smooth_axis)
        at.offset[RIDGE] = s.slope;
    if (rule->has_ridges && !is_oblique(c))
        at.width[RIDGE] = fmax(width, rule->real_a * fabs(s.slope) / rule->imaginary_a);
    if (ks_axis_of(rule->l, d) == rule->resonant_axis &&
        (!rule->l->is_line || p->direction[d] != 0))
        place_resonance(rule, d, &s, &at);
    place_pole(rule, d, &s, &at);
    return at;
}

/* In units of the most that is allowed between neighbours. */
static double distance(const spacing *rule, int axis, ks_axis_point from, ks_axis_point to) {
    double most = 0;
    for (int d = 0; d < 3; d++) {
        if (ks_axis_of(rule->l, d) != axis)
            continue;
        position a = position_of(rule, d, from), b = position_of(rule, d, to);
        for (int i = 0; i < KINDS; i++)
            most = fmax(most, fabs(a.offset[i] - b.offset[i]) /
                                  (fmin(a.width[i], b.width[i]) * rule->steps.narrow));
        for (int i = 0; i < SMOOTH_SCALES; i++)
            most = fmax(most, fabs(a.scale[i] - b.scale[i]) / rule->steps.smooth);
    }
    return most;
}

/* ---- Sampling one axis ---- */

static void add_sample(axis_net *net, ks_axis_point place) {
    if (net->count++ >= net->most)
        return;
    position at = position_of(net->rule, net->axis, place);
    sample *s = &net->samples[net->count - 1];
    ks_net_steps steps = net->rule->steps;
    s->place = place;
    for (int i = 0; i < SMOOTH_SCALES; i++)
        s->bin[i] = floor(at.scale[i] / steps.smooth);
    for (int i = 0; i < KINDS; i++) {
        double rounded = s->bin[SMOOTH_SCALES + i] = floor(log(at.width[i]) / 2 / steps.smooth);
        s->bin[SMOOTH_SCALES + KINDS + i] =
            floor(at.offset[i] / (exp(2 * rounded * steps.smooth) * steps.narrow + DBL_MIN));
    }
}

/* A patch is a rectangle of modes and cell sizes: a place, with its steps as the sides. It gives a
 * sample at that place, and at those of its corners that lie on the far edges of the whole axis. */
static void add_corners(axis_net *net, ks_axis_point patch) {
    bool at_top = patch.mode + patch.mode_step >= net->rule->l->along[net->axis].top &&
                  patch.mode_step > 0,
         at_coarsest = patch.cell + patch.cell_step == 1;
    for (int i = 0; i <= at_top; i++)
        for (int j = 0; j <= at_coarsest; j++)
            add_sample(net, (ks_axis_point){patch.mode + i * patch.mode_step,
                                            patch.cell + j * patch.cell_step, patch.mode_step,
                                            patch.cell_step});
}

/* The modes of a patch's lower half. No wave lies between the modes 0 and 1. */
static double half_of(const ks_wave_lattice *l, ks_axis_point patch) {
    bool parts_modes = l->between_modes && patch.mode >= 1 && patch.mode_step <= 1 &&
                       patch.mode_step > LEAST_MODE_STEP;
    return parts_modes ? patch.mode_step / 2 : floor(patch.mode_step / 2);
}

/* Halves a patch across its longer side, until both are within the steps of the net. */
static void sample_patch(axis_net *net, ks_axis_point patch) {
    ks_axis_point higher = patch, coarser = patch, both;
    higher.mode += patch.mode_step;
    coarser.cell += patch.cell_step;
    both = (ks_axis_point){higher.mode, coarser.cell, 0, 0};
    double half = half_of(net->rule->l, patch), by_mode = 0, by_cell = 0;
    if (net->count > net->most)
        return;
    if (patch.mode + half > patch.mode)
        by_mode = fmax(distance(net->rule, net->axis, patch, higher),
                       patch.cell_step > 0 ? distance(net->rule, net->axis, coarser, both) : 0);
    if (patch.cell_step > KS_EPS)
        by_cell = fmax(distance(net->rule, net->axis, patch, coarser),
                       distance(net->rule, net->axis, higher, both));
    if (by_mode > 1 && by_mode >= by_cell) {
        sample_patch(net, (ks_axis_point){patch.mode, patch.cell, half, patch.cell_step});
        sample_patch(net, (ks_axis_point){patch.mode + half, patch.cell, patch.mode_step - half,
                                          patch.cell_step});
    } else if (by_cell > 1) {
        patch.cell_step /= 2;
        sample_patch(net, patch);
        patch.cell += patch.cell_step;
        sample_patch(net, patch);
    } else {
        add_corners(net, patch);
    }
}

static int by_bin(const sample *a, const sample *b) {
    size_t i = 0;
    while (i + 1 < KS_COUNT(a->bin) && a->bin[i] == b->bin[i])
        i++;
    return (a->bin[i] > b->bin[i]) - (a->bin[i] < b->bin[i]);
}

static int by_bin_and_place(const void *left, const void *right) {
    const ks_axis_point *a = &((const sample *)left)->place, *b = &((const sample *)right)->place;
    double order = a->mode != b->mode ? a->mode - b->mode : a->cell - b->cell;
    return by_bin(left, right) ? by_bin(left, right) : (order > 0) - (order < 0);
}

/* On a graded mesh, many pairs of mode and cell have nearly the same symbols. Of those in one bin,
 * one is kept. */
static kinstab_status keep_samples(axis_net *net, ks_mode_axis *modes) {
    if (modes->graded)
        qsort(net->samples, net->count, sizeof *net->samples, by_bin_and_place);
    modes->count = 0;
    modes->samples = malloc((net->count + 1) * sizeof *modes->samples);
    for (size_t i = 0; modes->samples && i < net->count; i++)
        if (!modes->graded || i == 0 || by_bin(&net->samples[i - 1], &net->samples[i]))
            modes->samples[modes->count++] = net->samples[i].place;
    return modes->samples ? KINSTAB_OK : KINSTAB_NO_MEMORY;
}

/* ---- Keeping to the budget ---- */

/* An axis with too many samples is left with the count SIZE_MAX. */
static kinstab_status sample_axes(ks_wave_lattice *l, const spacing *rule, size_t most,
                                  sample *samples) {
    ks_net_free(l);
    for (int axis = 0; axis < 3; axis++) {
        ks_mode_axis *modes = &l->along[axis];
        axis_net net = {rule, axis, 0, most, samples};
        if (modes->top == 0)
            continue;
        sample_patch(&net, (ks_axis_point){0, 0, modes->top, modes->graded});
        if (net.count > most) {
            modes->count = SIZE_MAX;
            break;
        }
        KS_TRY(keep_samples(&net, modes));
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

/* Widens the spacing by one stage, or returns false if the net may stay as it is. A ridge is long,
 * and smooth along its length. So where the waves between the modes count, it is enough that all
 * axes but one cross it finely. */
static bool thin_out(spacing *rule, ks_net_budget budget) {
    const ks_wave_lattice *l = rule->l;
    bool is_over = !fits(l, budget.most);
    bool is_heavy = is_over || ks_signed_samples(l) > budget.bearable;
    bool may_leave_ridges = rule->has_ridges && rule->smooth_axis < 0 &&
                            ks_case_directions(l->c) > 1 && !l->c->run.periodic &&
                            l->along[longest_axis(l)].count < SIZE_MAX;
    double widest = is_heavy ? THINNEST_STEP : THIN_STEP;
    double loosening = ks_lattice_samples(l) > 64 * budget.most ? 4 : 2;
    if (rule->steps.smooth < widest && (is_heavy || ks_signed_samples(l) > budget.wanted))
        rule->steps.smooth = fmin(widest, rule->steps.smooth * sqrt(2));
    else if (is_heavy && may_leave_ridges)
        rule->smooth_axis = longest_axis(l);
    else if (is_over)
        rule->steps =
            (ks_net_steps){rule->steps.narrow * loosening, rule->steps.smooth * cbrt(loosening)};
    else
        return false;
    return true;
}

kinstab_status ks_lay_net(ks_wave_lattice *l, double kn, ks_net_budget budget,
                          ks_net_steps *steps) {
    size_t room = (size_t)fmin(budget.most, MOST_ON_AXIS);
    sample *samples = malloc(room * sizeof *samples);
    spacing rule = spacing_of(l, kn);
    kinstab_status status;
    if (!samples)
        return KINSTAB_NO_MEMORY;
    rule.steps = *steps;
    do
        status =
            isfinite(rule.steps.narrow) ? sample_axes(l, &rule, room, samples) : KINSTAB_FAILED;
    while (status == KINSTAB_OK && thin_out(&rule, budget));
    *steps = rule.steps;
    /* A scan pairs the samples of swapped axes by their numbers, but this axis has more. */
    for (int axis = 1; axis < 3; axis++)
        if (l->along[axis].swaps_with == rule.resonant_axis)
            l->along[axis].swaps_with = -1;
    free(samples);
    return status;
}

void ks_net_free(ks_wave_lattice *l) {
    for (int axis = 0; axis < 3; axis++) {
        free(l->along[axis].samples);
        l->along[axis].samples = NULL;
    }
}
