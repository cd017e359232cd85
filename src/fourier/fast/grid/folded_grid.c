#include "fourier/fast/grid/folded_grid.h"

#include <stdlib.h>

#include "kinetic/model.h"

typedef struct {
    const kinstab_velocity *grid;
    int axes;
    ks_folded_grid *to;
    size_t lines, nodes; /* so far */
} folding;

/* A velocity stands for itself and its mirror image, and zero is its own image. */
static ks_fold fold(double v, double weight) {
    ks_fold point = {.v = v, .power = {v == 0 ? weight / 2 : weight}};
    for (int n = 1; n < KS_ORDERS; n++)
        point.power[n] = point.power[n - 1] * v;
    return point;
}

static void add_powers(ks_fold *sum, double factor, const ks_fold *point) {
    for (int n = 0; n < KS_ORDERS; n++)
        sum->power[n] += factor * point->power[n];
}

static void end_line(folding *f, ks_fold line) {
    line.end = f->nodes;
    f->to->lines[f->lines++] = line;
}

/* Returns the sum of the line's nodes, as one node at rest. The kernel visits four of a node's
 * eight images, as the others give the complex conjugates: hence the factor 2. */
static ks_fold fold_nodes(folding *f, const ks_line *line, ks_fold folded_line) {
    size_t start = f->nodes;
    ks_fold sum = {0};
    for (const ks_node *node = f->grid->nodes + line->first; node < f->grid->nodes + line->end;
         node++) {
        if (node->v[2] < 0)
            continue;
        ks_fold point = fold(node->v[2], 2 * node->weight);
        add_powers(&sum, 1, &point);
        if (f->nodes > start && (f->nodes - start) % KS_LONGEST_LINE == 0)
            end_line(f, folded_line);
        if (f->axes == 3)
            f->to->nodes[f->nodes++] = point;
    }
    return sum;
}

/* Along one axis, a plane needs only one line for each even power of v2. */
static void fold_lines(folding *f, const ks_plane *plane) {
    ks_fold by_power[KS_ORDERS / 2] = {{0}};
    for (const ks_line *line = f->grid->lines + plane->first; line < f->grid->lines + plane->end;
         line++) {
        ks_fold point = fold(f->grid->nodes[line->first].v[1], 1);
        if (point.v < 0)
            continue;
        ks_fold sum = fold_nodes(f, line, point);
        for (int m = 0; m < KS_ORDERS; m += 2)
            add_powers(&by_power[m / 2], point.power[m], &sum);
        if (f->axes == 2)
            f->to->nodes[f->nodes++] = sum;
        if (f->axes > 1)
            end_line(f, point);
    }
    for (int m = 0; m < KS_ORDERS && f->axes == 1; m += 2) {
        ks_fold unit = {0};
        unit.power[m] = 1;
        f->to->nodes[f->nodes++] = by_power[m / 2];
        end_line(f, unit);
    }
}

static void sum_gain_moments(const kinstab_problem *p, double sums[KS_Q][KS_MOMENTS]) {
    const kinstab_velocity *grid = p->velocity;
    long double wide[KS_Q][KS_MOMENTS] = {{0}}; /* the terms are many, and get a factor 1 / Kn */
    ks_model model;
    ks_model_of(p, &model);
    for (const ks_node *node = grid->nodes; node < grid->nodes + grid->count; node++) {
        double terms[KS_FUNCTIONAL_TERMS] = {0}, shapes[KS_MOMENTS];
        ks_add_hermite_terms(node->v, 1, terms);
        for (int j = 0; j < KS_MOMENTS; j++)
            shapes[j] = ks_polynomial_of(&model.moments[j].shape, terms);
        for (int i = 0; i < KS_Q; i++)
            for (int j = 0; j < KS_MOMENTS; j++)
                wide[i][j] += node->weight * shapes[i] * (model.moments[j].gain * shapes[j]);
    }
    for (int i = 0; i < KS_Q; i++)
        for (int j = 0; j < KS_MOMENTS; j++)
            sums[i][j] = (double)wide[i][j];
}

static size_t nodes_in_octant(const kinstab_velocity *grid) {
    size_t count = 0;
    for (const ks_node *node = grid->nodes; node < grid->nodes + grid->count; node++)
        count += node->v[0] >= 0 && node->v[1] >= 0 && node->v[2] >= 0;
    return count;
}

kinstab_status ks_fold_grid(const kinstab_problem *problem, int axes, ks_folded_grid *folded) {
    const kinstab_velocity *grid = problem->velocity;
    size_t nodes = axes == 3 ? nodes_in_octant(grid) : ks_group_count(grid, axes);
    nodes *= axes == 1 ? KS_ORDERS / 2 : 1;
    size_t lines = axes == 3 ? grid->line_count + nodes / KS_LONGEST_LINE : nodes;
    *folded = (ks_folded_grid){
        .planes = malloc((grid->plane_count + lines + nodes) * sizeof *folded->planes)};
    if (!folded->planes)
        return KINSTAB_NO_MEMORY;
    folded->lines = folded->planes + grid->plane_count;
    folded->nodes = folded->lines + lines;
    folding f = {grid, axes, folded, 0, 0};
    for (const ks_plane *plane = grid->planes; plane < grid->planes + grid->plane_count; plane++)
        if (plane->v1 >= 0) {
            fold_lines(&f, plane);
            folded->planes[folded->plane_count] = fold(plane->v1, 1);
            folded->planes[folded->plane_count++].end = f.lines;
        }
    if (ks_is_consistent(problem))
        sum_gain_moments(problem, folded->gain_moments);
    return KINSTAB_OK;
}

void ks_folded_free(ks_folded_grid *folded) {
    free(folded->planes);
}
