#include "fourier/inexact_map.h"

#include <stdlib.h>
#include <string.h>

#include "numerics/linalg.h"

kinstab_status ks_inexact_map_new(const kinstab_problem *p, const ks_model *model,
                                  ks_inexact_map **made) {
    ks_inexact_map *map = *made = calloc(1, sizeof *map);
    if (!map)
        return KINSTAB_NO_MEMORY;
    map->problem = p;
    map->model = model;
    map->passes = ks_passes_of(p);
    map->axes = p->sweep_solver == KINSTAB_EXACT_SWEEP ? ks_wave_axes(p) : ks_dimensions(p);
    unsigned swept = (1U << map->axes) - 1;
    map->split_axes = p->velocity->mirrors & ~swept;
    map->reversible =
        !(swept & ~p->velocity->mirrors) && !(swept & ks_axes_of(p->mach)) && p->frequency == 0;
    return ks_is_synthetic(p) ? ks_correction_of(p, model, &map->correction) : KINSTAB_OK;
}

void ks_inexact_map_free(ks_inexact_map *map) {
    if (map)
        free(map->kept);
    free(map);
}

/* ---- The shapes of Y on one group ---- */

/* A node that also stands for its mirror images along the split axes, and has their weights. */
typedef struct {
    double weight, hermite[KS_FUNCTIONAL_TERMS]; /* the products of polynomial.h at the node */
    double shape[KS_MOST_MOMENTS];               /* the value of each shape */
} folded_node;

/* Orthonormal shapes that span what the gain term of one distribution can put on a group. */
typedef struct {
    folded_node *nodes;
    size_t node_count;
    int shape_count, distribution;
    double phi[KS_MOST_MOMENTS][KS_MOST_MOMENTS]; /* [moment][shape]: phi in terms of the shapes */
} group_basis;

/* How many nodes of the grid this one stands for. One on a mirror plane has no odd part. */
static int count_images(const ks_inexact_map *map, const ks_node *node) {
    int images = 1;
    for (unsigned d = 0; d < 3; d++) {
        if (!(map->split_axes & 1U << d))
            continue;
        if (node->v[d] > 0 || (node->v[d] == 0 && map->odd_axes & 1U << d))
            return 0;
        images *= node->v[d] < 0 ? 2 : 1;
    }
    return images;
}

static void fold_nodes(const ks_inexact_map *map, ks_node_group group, group_basis *b) {
    b->node_count = 0;
    for (const ks_node *node = group.nodes; node < group.nodes + group.count; node++) {
        int images = count_images(map, node);
        if (images == 0)
            continue;
        b->nodes[b->node_count] = (folded_node){.weight = images * node->weight};
        ks_add_hermite_terms(node->v, 1, b->nodes[b->node_count++].hermite);
    }
}

static double overlap(const group_basis *b, int i, int j) {
    double sum = 0;
    for (const folded_node *n = b->nodes; n < b->nodes + b->node_count; n++)
        sum += fabs(n->weight) * n->shape[i] * n->shape[j];
    return sum;
}

/* One step of Gram-Schmidt, which takes the earlier shapes out of phi twice over. If only round-off
 * is left, phi depends on those and adds no shape. */
static void add_shape(group_basis *b, int moment, const ks_polynomial *phi) {
    int next = b->shape_count;
    for (folded_node *n = b->nodes; n < b->nodes + b->node_count; n++)
        n->shape[next] = ks_polynomial_of(phi, n->hermite);
    double before = overlap(b, next, next);
    for (int k = 0; k < 2 * next; k++) {
        double share = overlap(b, next, k % next);
        b->phi[moment][k % next] += share;
        for (folded_node *n = b->nodes; n < b->nodes + b->node_count; n++)
            n->shape[next] -= share * n->shape[k % next];
    }
    double left = overlap(b, next, next);
    if (!(left > 1e-28 * before) || (size_t)next == b->node_count)
        return;
    b->phi[moment][b->shape_count++] = sqrt(left);
    for (folded_node *n = b->nodes; n < b->nodes + b->node_count; n++)
        n->shape[next] /= sqrt(left);
}

static void find_shapes(const ks_inexact_map *map, int distribution, group_basis *b) {
    b->shape_count = 0;
    b->distribution = distribution;
    memset(b->phi, 0, (size_t)map->model->state * sizeof *b->phi);
    for (const ks_real_moment *m = map->moments; m < map->moments + map->gain_count; m++) {
        const ks_polynomial *phi = &map->model->moments[m->moment].shape;
        bool is_second_part = m > map->moments && m[-1].moment == m->moment;
        if (phi->distribution == distribution && !is_second_part)
            add_shape(b, m->moment, phi);
    }
}

/* ---- One block of the map ---- */

static void put(double *at, bool is_complex, cplx value) {
    at[0] = creal(value);
    if (is_complex)
        at[1] = cimag(value);
}

/* Gives Y an entry for one shape of a group, and each vector of the map its value there. */
static void add_entry(ks_inexact_map *map, const ks_node_sweep *sweep, const group_basis *b,
                      int shape, bool is_complex) {
    const ks_model *model = map->model;
    const double copies = is_complex && map->reversible ? 2 : 1; /* for the group at -c */
    /* The integrals of the shape against the Hermite products, and against each phi. */
    double hermite[KS_FUNCTIONAL_TERMS] = {0}, phi[KS_MOST_MOMENTS] = {0};
    for (const folded_node *n = b->nodes; n < b->nodes + b->node_count; n++)
        for (int t = 0; t < KS_FUNCTIONAL_TERMS; t++)
            hermite[t] += n->weight * n->shape[shape] * n->hermite[t];
    for (const ks_real_moment *m = map->moments; m < map->moments + map->moment_count; m++)
        if (model->moments[m->moment].shape.distribution == b->distribution)
            phi[m->moment] = ks_polynomial_of(&model->moments[m->moment].shape, hermite);
    size_t at = map->y_size;
    put(map->kept + at, is_complex, sweep->kept);
    for (const ks_real_moment *m = map->moments; m < map->moments + map->moment_count; m++) {
        int i = m->moment;
        cplx correction = ks_evaluate(&map->correction.of_error[i], b->distribution, hermite);
        double g = 0;
        for (int j = 0; j < model->state; j++) {
            correction += sweep->transport * phi[j] * map->correction.of_transport[i][j];
            g += model->moments[j].gain * b->phi[j][shape] * model->mix[j][i];
        }
        bool corrects_h = model->moments[i].slow && !map->problem->no_correction;
        double maxwellian = corrects_h ? model->moments[i].gain * b->phi[i][shape] : 0;
        put(m->reads_phi + at, is_complex, copies * m->unit * phi[i]);
        put(m->reads_d + at, is_complex, copies * m->unit * conj(correction));
        put(m->gain_of_phi + at, is_complex, m->unit * g * sweep->gained);
        put(m->gain_of_d + at, is_complex,
            m->unit * (g * sweep->gained + maxwellian * sweep->kept));
    }
    map->complex_count += is_complex;
    map->y_size += is_complex ? 2 : 1;
}

static void add_group(ks_inexact_map *map, ks_node_group group, bool is_complex, group_basis *b) {
    ks_node_sweep sweep = ks_sweep_node(&map->passes, group.nodes->v);
    map->largest_kept = fmax(map->largest_kept, ks_abs1(sweep.kept));
    fold_nodes(map, group, b);
    for (int distribution = 0; distribution < map->model->distributions; distribution++) {
        find_shapes(map, distribution, b);
        bool leaves_some_out = b->node_count > (size_t)b->shape_count;
        if (leaves_some_out && !(ks_abs2(sweep.kept) <= ks_abs2(map->kept_without_moments)))
            map->kept_without_moments = sweep.kept;
        for (int shape = 0; shape < b->shape_count; shape++)
            add_entry(map, &sweep, b, shape, is_complex);
    }
}

/* The groups are sorted by velocity, so those of a reversible map are mirrored about the middle.
 * One that lies in the middle is its own image, and its Y is real. */
static void add_groups(ks_inexact_map *map, const kinstab_velocity *grid, group_basis *b) {
    size_t count = ks_group_count(grid, map->axes);
    for (size_t i = 0; i < count; i++) {
        ks_node_group group = ks_group_at(grid, map->axes, i);
        int side =
            map->reversible ? ks_compare_velocities(map->axes, group.nodes->v, (double[3]){0}) : -1;
        if (side <= 0)
            add_group(map, group, side < 0, b);
    }
}

/* Lists the block's moments that enter the gain term, or the others. In a reversible map a moment
 * has one part: it is imaginary if reversing the swept components turns its sign, and else real. */
static void list_moments(ks_inexact_map *map, bool in_gain) {
    for (int i = 0; i < map->model->state; i++) {
        const ks_moment *row = &map->model->moments[i];
        if (!row->present || (row->parity & map->split_axes) != map->odd_axes ||
            (row->gain != 0) != in_gain)
            continue;
        int turns_sign = __builtin_parity(row->parity & ((1U << map->axes) - 1));
        for (int imaginary = 0; imaginary < 2; imaginary++)
            if (!map->reversible || imaginary == turns_sign)
                map->moments[map->moment_count++] =
                    (ks_real_moment){.moment = i, .unit = imaginary ? I : 1, .scale = 1};
    }
}

kinstab_status ks_inexact_choose_block(ks_inexact_map *map, unsigned odd_axes) {
    const kinstab_velocity *grid = map->problem->velocity;
    map->odd_axes = odd_axes;
    map->complex_count = map->y_size = 0;
    map->kept_without_moments = map->largest_kept = 0;
    map->moment_count = 0;
    list_moments(map, true);
    map->gain_count = map->moment_count;
    list_moments(map, false);
    /* A group has no more shapes than values of h, nor than moments in the gain term. */
    size_t room = 0, most_nodes = 1, gain_count = (size_t)map->gain_count;
    for (size_t i = 0; i < ks_group_count(grid, map->axes); i++) {
        size_t nodes = ks_group_at(grid, map->axes, i).count;
        size_t values = nodes * (size_t)map->model->distributions;
        room += (map->reversible ? 1 : 2) * (values < gain_count ? values : gain_count);
        most_nodes = nodes > most_nodes ? nodes : most_nodes;
    }
    group_basis basis = {.nodes = malloc(most_nodes * sizeof(folded_node))};
    free(map->kept);
    double *next = map->kept =
        malloc(((1 + 4 * (size_t)map->moment_count) * room + 1) * sizeof *next);
    for (ks_real_moment *m = map->moments; next && m < map->moments + map->moment_count; m++) {
        m->reads_phi = next += room;
        m->reads_d = next += room;
        m->gain_of_phi = next += room;
        m->gain_of_d = next += room;
    }
    if (next && basis.nodes)
        add_groups(map, grid, &basis);
    map->size = map->y_size + (ks_is_synthetic(map->problem) ? gain_count : 0);
    free(basis.nodes);
    return next && basis.nodes ? KINSTAB_OK : KINSTAB_NO_MEMORY;
}

/* ---- Its products ---- */

/* ks_inner_product for the innermost loop: four sums side by side, which a compiler may not arrange
 * by itself as they round otherwise. */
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

/* Y <- factor (kept Y + gained g.Phi) */
static void sweep(const ks_inexact_map *map, double factor, double *y) {
    double phi[2 * KS_MOST_MOMENTS];
    for (int m = 0; m < map->gain_count; m++)
        phi[m] = factor * dot(map->y_size, map->moments[m].reads_phi, y);
    for (size_t i = 0; i < 2 * map->complex_count; i += 2) {
        double re = factor * y[i], im = factor * y[i + 1];
        y[i] = map->kept[i] * re - map->kept[i + 1] * im;
        y[i + 1] = map->kept[i] * im + map->kept[i + 1] * re;
    }
    for (size_t i = 2 * map->complex_count; i < map->y_size; i++)
        y[i] *= factor * map->kept[i];
    for (int m = 0; m < map->gain_count; m++)
        ks_add_multiple(map->y_size, phi[m], map->moments[m].gain_of_phi, y);
}

void ks_inexact_apply(const ks_inexact_map *map, double factor, double *x) {
    const ks_real_moment *moments = map->moments;
    double *d = x + map->y_size;
    size_t d_size = map->size - map->y_size;
    sweep(map, factor, x);
    for (size_t m = 0; m < d_size; m++)
        ks_add_multiple(map->y_size, factor * d[m] / moments[m].scale, moments[m].gain_of_d, x);
    for (int k = 1; k < map->problem->sweeps; k++)
        sweep(map, 1, x);
    for (size_t m = 0; m < d_size; m++)
        d[m] = moments[m].scale * dot(map->y_size, moments[m].reads_d, x);
}

/* Each pass rounds `kept` a few times, and the correction has an error of its own. */
double ks_inexact_rounding(const ks_inexact_map *map) {
    const kinstab_problem *p = map->problem;
    double of_correction = 0;
    for (const ks_real_moment *m = map->moments; m < map->moments + map->gain_count; m++)
        of_correction = fmax(of_correction, m->scale * map->correction.rounding[m->moment]);
    return 4 * KS_EPS * p->sweeps * (1 + p->passes * fmin(1, map->largest_kept)) + of_correction;
}

void ks_inexact_guess(const ks_inexact_map *map, const double *x, cplx guess[KS_MOST_MOMENTS]) {
    memset(guess, 0, KS_MOST_MOMENTS * sizeof *guess);
    for (const ks_real_moment *m = map->moments; m < map->moments + map->moment_count; m++)
        guess[m->moment] +=
            m->unit * (dot(map->y_size, m->reads_phi, x) + dot(map->y_size, m->reads_d, x));
}
