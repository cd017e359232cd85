/* The nodes that differ only along flat axes form a bundle, which a sweep treats alike. Of Y on a
 * bundle, the state keeps only the few shapes that the gain term can put there. Symmetries of the
 * grid reduce it further: the parts that are even and odd along a flat axis are separate blocks,
 * and where Y(-c) is the conjugate of Y(c), half of the bundles serve. */
#include "fourier/inexact_map.h"

#include <stdlib.h>
#include <string.h>

kinstab_status ks_inexact_start(ks_inexact *inexact, const kinstab_problem *p,
                                const ks_model *model) {
    inexact->model = model;
    inexact->passes = ks_passes_of(p);
    inexact->axes = p->sweep_solver == KINSTAB_EXACT_SWEEP ? ks_wave_axes(p) : ks_dimensions(p);
    unsigned swept = (1U << inexact->axes) - 1;
    inexact->split = p->velocity->mirrors & ~swept;
    inexact->reversible = (p->velocity->mirrors & swept) == swept && p->frequency == 0;
    for (int d = 0; d < inexact->axes; d++)
        inexact->reversible = inexact->reversible && p->mach[d] == 0;
    if (ks_is_synthetic(p))
        return ks_correction_of(p, model, &inexact->correction);
    memset(&inexact->correction, 0, sizeof inexact->correction);
    return KINSTAB_OK;
}

/* A node that stands for its mirror images along the split axes too. */
typedef struct {
    double weight, hermite[KS_FUNCTIONAL_TERMS]; /* the products of polynomial.h there */
    double shape[KS_MOST_MOMENTS];               /* the orthonormal shapes, so far */
} member;

typedef struct {
    member *members;
    size_t count;
    int shapes, distribution;
    double in_shapes[KS_MOST_MOMENTS][KS_MOST_MOMENTS]; /* [moment][shape]: its phi in them */
} bundle;

static void gather(const ks_inexact_map *map, const ks_node *first, const ks_node *end, bundle *b) {
    b->count = 0;
    for (const ks_node *node = first; node < end; node++) {
        double images = 1;
        for (unsigned d = 0; d < 3; d++)
            if (map->inexact->split & 1U << d)
                images *= node->v[d] < 0 ? 2 : node->v[d] == 0 && !(map->odd & 1U << d);
        if (images == 0)
            continue;
        member *m = &b->members[b->count++];
        m->weight = images * node->weight;
        memset(m->hermite, 0, sizeof m->hermite);
        ks_add_hermite_terms(node->v, 1, m->hermite);
    }
}

static double overlap(const bundle *b, int i, int j) {
    double sum = 0;
    for (const member *m = b->members; m < b->members + b->count; m++)
        sum += fabs(m->weight) * m->shape[i] * m->shape[j];
    return sum;
}

/* Gram-Schmidt, twice over. What is left of a shape that depends on the others is round-off. */
static void add_shape(bundle *b, int moment, const ks_polynomial *phi) {
    int next = b->shapes;
    for (member *m = b->members; m < b->members + b->count; m++)
        m->shape[next] = ks_polynomial_of(phi, m->hermite);
    double before = overlap(b, next, next);
    for (int k = 0; k < 2 * next; k++) {
        double share = overlap(b, next, k % next);
        b->in_shapes[moment][k % next] += share;
        for (member *m = b->members; m < b->members + b->count; m++)
            m->shape[next] -= share * m->shape[k % next];
    }
    double left = overlap(b, next, next);
    if (!(left > 1e-28 * before) || (size_t)next == b->count)
        return;
    b->in_shapes[moment][b->shapes++] = sqrt(left);
    for (member *m = b->members; m < b->members + b->count; m++)
        m->shape[next] /= sqrt(left);
}

static void find_shapes(const ks_inexact_map *map, int distribution, bundle *b) {
    b->shapes = 0;
    b->distribution = distribution;
    memset(b->in_shapes, 0, (size_t)map->inexact->model->state * sizeof *b->in_shapes);
    for (const ks_moment_part *c = map->parts; c < map->parts + map->gaining; c++) {
        const ks_polynomial *phi = &map->inexact->model->moments[c->moment].shape;
        if (phi->distribution == distribution && (c == map->parts || c[-1].moment != c->moment))
            add_shape(b, c->moment, phi);
    }
}

static void put(double *at, bool pair, cplx value) {
    at[0] = creal(value);
    if (pair)
        at[1] = cimag(value);
}

/* Gives the state an entry for one shape. It is real if the bundle is its own mirror image. */
static void add_entry(ks_inexact_map *map, const ks_node_sweep *sweep, const bundle *b, int shape,
                      bool pair) {
    const ks_inexact *inexact = map->inexact;
    const ks_model *model = inexact->model;
    double copies = pair && inexact->reversible ? 2 : 1, hermite[KS_FUNCTIONAL_TERMS] = {0},
           moments[KS_MOST_MOMENTS] = {0};
    size_t at = map->of_h;
    for (const member *m = b->members; m < b->members + b->count; m++)
        for (int t = 0; t < KS_FUNCTIONAL_TERMS; t++)
            hermite[t] += m->weight * m->shape[shape] * m->hermite[t];
    for (const ks_moment_part *c = map->parts; c < map->parts + map->count; c++)
        if (model->moments[c->moment].shape.distribution == b->distribution)
            moments[c->moment] = ks_polynomial_of(&model->moments[c->moment].shape, hermite);
    put(map->kept + at, pair, sweep->kept);
    for (const ks_moment_part *c = map->parts; c < map->parts + map->count; c++) {
        const ks_moment *own = &model->moments[c->moment];
        cplx correction =
            ks_evaluate(&inexact->correction.of_error[c->moment], b->distribution, hermite);
        double gain = 0;
        for (int j = 0; j < model->state; j++) {
            correction +=
                sweep->transport * moments[j] * inexact->correction.of_transport[c->moment][j];
            gain += model->moments[j].gain * b->in_shapes[j][shape] * model->mix[j][c->moment];
        }
        bool moves_h = own->slow && !inexact->passes.problem->no_correction;
        cplx moved = moves_h ? own->gain * b->in_shapes[c->moment][shape] * sweep->kept : 0;
        put(c->kinetic + at, pair, copies * c->unit * moments[c->moment]);
        put(c->synthetic + at, pair, copies * c->unit * conj(correction));
        put(c->gain + at, pair, c->unit * gain * sweep->gained);
        put(c->shift + at, pair, c->unit * (gain * sweep->gained + moved));
    }
    map->pairs += pair;
    map->of_h += pair ? 2 : 1;
}

static void add_bundle(ks_inexact_map *map, const double c[3], bundle *b, bool pair) {
    ks_node_sweep sweep = ks_sweep_node(&map->inexact->passes, c);
    map->largest_kept = fmax(map->largest_kept, ks_abs1(sweep.kept));
    for (int distribution = 0; distribution < map->inexact->model->distributions; distribution++) {
        find_shapes(map, distribution, b);
        if (b->count > (size_t)b->shapes && !(ks_abs2(sweep.kept) <= ks_abs2(map->without_moments)))
            map->without_moments = sweep.kept;
        for (int shape = 0; shape < b->shapes; shape++)
            add_entry(map, &sweep, b, shape, pair);
    }
}

/* Orders velocities by the components that a sweep depends on. */
static int compare(int axes, const double a[3], const double b[3]) {
    for (int d = 0; d < axes; d++)
        if (a[d] != b[d])
            return a[d] < b[d] ? -1 : 1;
    return 0;
}

static const ks_node *end_of_bundle(const ks_inexact *inexact, const ks_node *first) {
    const kinstab_velocity *grid = inexact->passes.problem->velocity;
    const ks_node *end = first;
    while (end < grid->nodes + grid->count && compare(inexact->axes, first->v, end->v) == 0)
        end++;
    return end;
}

/* The nodes are sorted, so a bundle that is its own mirror image comes last. */
static void add_bundles(ks_inexact_map *map, const kinstab_velocity *grid, bundle *b) {
    for (const ks_node *first = grid->nodes, *end; first < grid->nodes + grid->count; first = end) {
        int side =
            map->inexact->reversible ? compare(map->inexact->axes, first->v, (double[3]){0}) : -1;
        if (side > 0)
            return;
        end = end_of_bundle(map->inexact, first);
        gather(map, first, end, b);
        add_bundle(map, first->v, b, side < 0);
    }
}

/* In a reversible map a moment is real, or imaginary if reversing the swept components turns its
 * sign. The moments that enter the gain term come first. */
static void add_parts(ks_inexact_map *map) {
    const ks_inexact *inexact = map->inexact;
    for (int gaining = 1; gaining >= 0; gaining--) {
        map->gaining = map->count;
        for (int i = 0; i < inexact->model->state; i++) {
            const ks_moment *m = &inexact->model->moments[i];
            int imaginary = __builtin_parity(m->parity & ((1U << inexact->axes) - 1));
            if (!m->present || (m->parity & inexact->split) != map->odd ||
                (m->gain != 0) != gaining)
                continue;
            for (int part = 0; part < 2; part++)
                if (part == imaginary || !inexact->reversible)
                    map->parts[map->count++] =
                        (ks_moment_part){.moment = i, .unit = part ? I : 1, .scale = 1};
        }
    }
}

kinstab_status ks_inexact_map_new(ks_inexact_map *map, const ks_inexact *inexact, unsigned odd) {
    const kinstab_velocity *grid = inexact->passes.problem->velocity;
    size_t room = 0, largest = 1;
    *map = (ks_inexact_map){.inexact = inexact, .odd = odd};
    add_parts(map);
    for (const ks_node *first = grid->nodes, *end; first < grid->nodes + grid->count; first = end) {
        end = end_of_bundle(inexact, first);
        size_t nodes = (size_t)(end - first), most = nodes * (size_t)inexact->model->distributions;
        room += (inexact->reversible ? 1 : 2) *
                (most < (size_t)map->gaining ? most : (size_t)map->gaining);
        largest = nodes > largest ? nodes : largest;
    }
    bundle b = {.members = malloc(largest * sizeof(member))};
    double *next = map->kept = malloc(((1 + 4 * (size_t)map->count) * room + 1) * sizeof *next);
    for (ks_moment_part *c = map->parts; next && c < map->parts + map->count; c++) {
        c->kinetic = next += room;
        c->synthetic = next += room;
        c->gain = next += room;
        c->shift = next += room;
    }
    if (next && b.members)
        add_bundles(map, grid, &b);
    map->size = map->of_h + (ks_is_synthetic(inexact->passes.problem) ? (size_t)map->gaining : 0);
    free(b.members);
    return next && b.members ? KINSTAB_OK : KINSTAB_NO_MEMORY;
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
    double moments[2 * KS_MOST_MOMENTS];
    for (int c = 0; c < map->gaining; c++)
        moments[c] = factor * dot(map->of_h, map->parts[c].kinetic, y);
    for (size_t i = 0; i < 2 * map->pairs; i += 2) {
        double re = factor * y[i], im = factor * y[i + 1];
        y[i] = map->kept[i] * re - map->kept[i + 1] * im;
        y[i + 1] = map->kept[i] * im + map->kept[i + 1] * re;
    }
    for (size_t i = 2 * map->pairs; i < map->of_h; i++)
        y[i] *= factor * map->kept[i];
    for (int c = 0; c < map->gaining; c++)
        add_multiple(map->of_h, moments[c], map->parts[c].gain, y);
}

void ks_inexact_apply(const ks_inexact_map *map, double factor, double *x) {
    double *correction = x + map->of_h;
    size_t corrections = map->size - map->of_h;
    sweep(map, factor, x);
    for (size_t c = 0; c < corrections; c++)
        add_multiple(map->of_h, factor * correction[c] / map->parts[c].scale, map->parts[c].shift,
                     x);
    for (int k = 1; k < map->inexact->passes.problem->sweeps; k++)
        sweep(map, 1, x);
    for (size_t c = 0; c < corrections; c++)
        correction[c] = map->parts[c].scale * dot(map->of_h, map->parts[c].synthetic, x);
}

/* Each pass rounds the diagonal a few times. */
double ks_inexact_rounding(const ks_inexact_map *map) {
    const kinstab_problem *p = map->inexact->passes.problem;
    double of_correction = 0;
    for (const ks_moment_part *c = map->parts; c < map->parts + map->gaining; c++)
        of_correction =
            fmax(of_correction, c->scale * map->inexact->correction.rounding[c->moment]);
    return 4 * KS_EPS * p->sweeps * (1 + p->passes * fmin(1, map->largest_kept)) + of_correction;
}

void ks_inexact_guess(const ks_inexact_map *map, const double *x, cplx guess[KS_MOST_MOMENTS]) {
    for (int i = 0; i < KS_MOST_MOMENTS; i++)
        guess[i] = 0;
    for (const ks_moment_part *c = map->parts; c < map->parts + map->count; c++)
        guess[c->moment] +=
            c->unit * (dot(map->of_h, c->kinetic, x) + dot(map->of_h, c->synthetic, x));
}
