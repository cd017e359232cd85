/* A mirrored grid is reduced in three ways. Y(-v) is the conjugate of Y(v), so half of the nodes
 * serve. The parts that are even and odd along a flat axis are separate blocks. And on the nodes
 * that differ only along flat axes, the gain term has at most two shapes in a block. */
#include "fourier/inexact_map.h"

#include <stdlib.h>

#include "kinetic/model.h"

kinstab_status ks_inexact_start(ks_inexact *inexact, const kinstab_problem *p) {
    *inexact = (ks_inexact){.passes = ks_passes_of(p), .axes = ks_dimensions(p)};
    if (p->sweep_solver == KINSTAB_EXACT_SWEEP)
        inexact->axes = ks_wave_axes(p);
    if (!p->velocity->mirrored)
        inexact->axes = 3;
    return ks_is_synthetic(p) ? ks_correction_of(p, inexact->correction, inexact->rounding)
                              : KINSTAB_OK;
}

/* Nodes that a sweep treats alike, and the shapes sign * (base + slope * t) on them that have a
 * mean square of 1. Here t is the squared speed along the flat axes, less that of the first. */
typedef struct {
    const ks_node *first, *end;
    int shapes;
    double base[2], slope[2];
} bundle;

static double flat_square(const ks_inexact_map *map, const ks_node *node) {
    double sum = 0;
    for (int d = map->inexact->axes; d < 3; d++)
        sum += node->v[d] * node->v[d];
    return sum;
}

/* The product of the block's odd components. */
static double sign_of(const ks_inexact_map *map, const ks_node *node) {
    return (map->odd & 2 ? node->v[1] : 1) * (map->odd & 4 ? node->v[2] : 1);
}

/* How many nodes this one stands for: its images along the flat axes, if it is the first. */
static double images(const ks_inexact_map *map, const ks_node *node) {
    double count = sign_of(map, node) != 0;
    for (int d = map->inexact->axes; d < 3; d++)
        count *= node->v[d] < 0 ? 2 : node->v[d] == 0;
    return count;
}

/* Returns whether the nodes have room for other shapes too. */
static bool find_shapes(const ks_inexact_map *map, bundle *b) {
    double mass = 0, mean = 0, spread = 0;
    int members = 0;
    for (const ks_node *node = b->first; node < b->end; node++) {
        double weight = images(map, node) * fabs(node->weight) * pow(sign_of(map, node), 2);
        double offset = flat_square(map, node) - flat_square(map, b->first) - mean;
        members += images(map, node) > 0;
        if (weight == 0)
            continue;
        spread += offset * offset * (weight / (mass + weight)) * mass;
        mass += weight;
        mean += offset * (weight / mass);
    }
    bool heated = map->fed > 0 && map->channels[map->fed - 1].moment >= KS_TAU;
    b->shapes = map->fed == 0 || mass == 0 ? 0 : heated && spread > 0 ? 2 : 1;
    if (b->shapes > 0)
        b->base[0] = 1 / sqrt(mass);
    if (b->shapes > 1) {
        b->slope[1] = 1 / sqrt(spread);
        b->base[1] = -mean * b->slope[1];
    }
    return members > b->shapes;
}

/* The integrals of one shape. */
typedef struct {
    double hermite[KS_FUNCTIONAL_TERMS], moment[2 * KS_MOMENTS], gain[2 * KS_MOMENTS];
} shape_sums;

static shape_sums sum_shape(const ks_inexact_map *map, const bundle *b, int shape) {
    shape_sums sums = {0};
    for (const ks_node *node = b->first; node < b->end; node++) {
        double t = flat_square(map, node) - flat_square(map, b->first);
        double value =
            images(map, node) * sign_of(map, node) * (b->base[shape] + b->slope[shape] * t);
        if (value == 0)
            continue;
        ks_add_hermite_terms(node->v, node->weight * value, sums.hermite);
        for (int c = 0; c < map->count; c++) {
            int moment = map->channels[c].moment;
            sums.moment[c] += node->weight * value * ks_moment_shape(moment, node->v);
            sums.gain[c] += fabs(node->weight) * value *
                            ks_gain_shape(moment, map->inexact->passes.problem->pr, node->v);
        }
    }
    return sums;
}

static void put(double *at, bool pair, cplx value) {
    at[0] = creal(value);
    if (pair)
        at[1] = cimag(value);
}

/* Gives the state an entry for one shape. It is real if the bundle is its own mirror image. */
static void add_entry(ks_inexact_map *map, const ks_node_sweep *sweep, const shape_sums *sums,
                      bool pair) {
    const kinstab_problem *p = map->inexact->passes.problem;
    double copies = pair && p->velocity->mirrored ? 2 : 1;
    size_t at = map->of_h;
    put(map->kept + at, pair, sweep->kept);
    for (int c = 0; c < map->count; c++) {
        const ks_channel *channel = &map->channels[c];
        cplx correction =
            ks_evaluate(&map->inexact->correction[channel->moment], 0, sums->hermite) *
            (ks_is_consistent(p) ? sweep->transport : 1);
        cplx moved = channel->moment < KS_Q && !p->no_correction ? sweep->kept : 0;
        put(channel->kinetic + at, pair, copies * channel->unit * sums->moment[c]);
        put(channel->synthetic + at, pair, copies * channel->unit * conj(correction));
        put(channel->gain + at, pair, channel->unit * sums->gain[c] * sweep->gained);
        put(channel->shift + at, pair, channel->unit * sums->gain[c] * (sweep->gained + moved));
    }
    map->pairs += pair;
    map->of_h += pair ? 2 : 1;
}

static void add_bundle(ks_inexact_map *map, bundle b, bool pair) {
    ks_node_sweep sweep = ks_sweep_node(&map->inexact->passes, b.first->v);
    if (find_shapes(map, &b) && !(ks_abs2(sweep.kept) <= ks_abs2(map->unseen)))
        map->unseen = sweep.kept;
    map->largest_kept = fmax(map->largest_kept, ks_abs1(sweep.kept));
    for (int shape = 0; shape < b.shapes; shape++) {
        shape_sums sums = sum_shape(map, &b, shape);
        add_entry(map, &sweep, &sums, pair);
    }
}

/* Orders velocities by the components that a sweep depends on. */
static int compare(int axes, const double a[3], const double b[3]) {
    for (int d = 0; d < axes; d++)
        if (a[d] != b[d])
            return a[d] < b[d] ? -1 : 1;
    return 0;
}

/* The nodes are sorted, so a bundle that is its own mirror image comes last. */
static void add_bundles(ks_inexact_map *map, const kinstab_velocity *grid) {
    const ks_node *end = grid->nodes + grid->count;
    int axes = map->inexact->axes;
    for (bundle b = {.end = grid->nodes}; b.end < end;) {
        for (b.first = b.end; b.end < end && compare(axes, b.first->v, b.end->v) == 0;)
            b.end++;
        int side = grid->mirrored ? compare(axes, b.first->v, (double[3]){0}) : -1;
        if (side > 0)
            return;
        add_bundle(map, b, side < 0);
    }
}

/* On a mirrored grid a moment is real, or imaginary if it is odd along an axis that is not flat. */
static void add_channels(ks_inexact_map *map, const kinstab_problem *p) {
    unsigned swept = (1U << map->inexact->axes) - 1;
    for (int moment = 0; moment < KS_MOMENTS; moment++) {
        bool imaginary = ks_odd_axes(moment) & swept;
        if ((ks_odd_axes(moment) & ~swept) != map->odd)
            continue;
        for (int part = 0; part < 2; part++)
            if (part == imaginary || !p->velocity->mirrored)
                map->channels[map->count++] =
                    (ks_channel){.moment = moment, .unit = part ? I : 1, .scale = 1};
        if (moment < KS_Q || p->pr != 1)
            map->fed = map->count;
    }
}

kinstab_status ks_inexact_map_new(ks_inexact_map *map, const ks_inexact *inexact, unsigned odd) {
    const kinstab_velocity *grid = inexact->passes.problem->velocity;
    *map = (ks_inexact_map){.inexact = inexact, .odd = odd};
    add_channels(map, inexact->passes.problem);
    size_t room = inexact->axes == 1   ? 2 * grid->plane_count
                  : inexact->axes == 2 ? 2 * grid->line_count
                                       : (grid->mirrored ? 1 : 2) * grid->count;
    double *next = map->kept = malloc((1 + 4 * (size_t)map->count) * room * sizeof *next);
    if (!next)
        return KINSTAB_NO_MEMORY;
    for (ks_channel *c = map->channels; c < map->channels + map->count; c++) {
        c->kinetic = next += room;
        c->synthetic = next += room;
        c->gain = next += room;
        c->shift = next += room;
    }
    add_bundles(map, grid);
    map->size = map->of_h + (ks_is_synthetic(inexact->passes.problem) ? (size_t)map->fed : 0);
    return KINSTAB_OK;
}

void ks_inexact_map_free(ks_inexact_map *map) {
    free(map->kept);
}

/* Four sums side by side, which the compiler may not arrange by itself. */
static double dot(size_t n, const double *a, const double *b) {
    double sum[4] = {0};
    size_t whole = n - n % 4;
    for (size_t i = 0; i < whole; i += 4)
        for (size_t k = 0; k < 4; k++)
            sum[k] += a[i + k] * b[i + k];
    for (size_t i = whole; i < n; i++)
        sum[0] += a[i] * b[i];
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

static void add_multiple(size_t n, double factor, const double *restrict x, double *restrict y) {
    for (size_t i = 0; i < n; i++)
        y[i] += factor * x[i];
}

static void sweep(const ks_inexact_map *map, double factor, double *y) {
    double moments[2 * KS_MOMENTS];
    for (int c = 0; c < map->fed; c++)
        moments[c] = factor * dot(map->of_h, map->channels[c].kinetic, y);
    for (size_t i = 0; i < 2 * map->pairs; i += 2) {
        double re = factor * y[i], im = factor * y[i + 1];
        y[i] = map->kept[i] * re - map->kept[i + 1] * im;
        y[i + 1] = map->kept[i] * im + map->kept[i + 1] * re;
    }
    for (size_t i = 2 * map->pairs; i < map->of_h; i++)
        y[i] *= factor * map->kept[i];
    for (int c = 0; c < map->fed; c++)
        add_multiple(map->of_h, moments[c], map->channels[c].gain, y);
}

void ks_inexact_apply(const ks_inexact_map *map, double factor, double *x) {
    double *correction = x + map->of_h;
    size_t corrections = map->size - map->of_h;
    sweep(map, factor, x);
    for (size_t c = 0; c < corrections; c++)
        add_multiple(map->of_h, factor * correction[c] / map->channels[c].scale,
                     map->channels[c].shift, x);
    for (int k = 1; k < map->inexact->passes.problem->sweeps; k++)
        sweep(map, 1, x);
    for (size_t c = 0; c < corrections; c++)
        correction[c] = map->channels[c].scale * dot(map->of_h, map->channels[c].synthetic, x);
}

/* Each pass rounds the diagonal a few times. */
double ks_inexact_rounding(const ks_inexact_map *map) {
    const kinstab_problem *p = map->inexact->passes.problem;
    double of_correction = 0;
    for (const ks_channel *c = map->channels; c < map->channels + map->fed; c++)
        of_correction = fmax(of_correction, c->scale * map->inexact->rounding[c->moment]);
    return 4 * KS_EPS * p->sweeps * (1 + p->passes * fmin(1, map->largest_kept)) + of_correction;
}

void ks_inexact_guess(const ks_inexact_map *map, const double *x, cplx guess[KS_MOMENTS]) {
    for (int i = 0; i < KS_MOMENTS; i++)
        guess[i] = 0;
    for (const ks_channel *c = map->channels; c < map->channels + map->count; c++)
        guess[c->moment] +=
            c->unit * (dot(map->of_h, c->kinetic, x) + dot(map->of_h, c->synthetic, x));
}
