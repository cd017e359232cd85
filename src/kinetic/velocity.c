#include "kinetic/velocity.h"

#include <stdlib.h>
#include <string.h>

#include "host/floats.h"

int ks_compare_velocities(int axes, const double a[3], const double b[3]) {
    for (int d = 0; d < axes; d++)
        if (a[d] != b[d])
            return a[d] < b[d] ? -1 : 1;
    return 0;
}

static int by_velocity(const void *left, const void *right) {
    return ks_compare_velocities(3, ((const ks_node *)left)->v, ((const ks_node *)right)->v);
}

size_t ks_group_count(const kinstab_velocity *grid, int axes) {
    return (size_t[]){grid->plane_count, grid->line_count, grid->count}[axes - 1];
}

ks_node_group ks_group_at(const kinstab_velocity *grid, int axes, size_t index) {
    if (axes == 3)
        return (ks_node_group){grid->nodes + index, 1};
    const ks_line *first = grid->lines + (axes == 2 ? index : grid->planes[index].first);
    const ks_line *last = grid->lines + (axes == 2 ? index : grid->planes[index].end - 1);
    return (ks_node_group){grid->nodes + first->first, last->end - first->first};
}

const ks_node *ks_node_at(const kinstab_velocity *grid, const ks_node *place) {
    return bsearch(place, grid->nodes, grid->count, sizeof *place, by_velocity);
}

static bool is_mirrored(const kinstab_velocity *grid, int d) {
    for (size_t i = 0; i < grid->count; i++) {
        ks_node image = grid->nodes[i];
        image.v[d] = -image.v[d];
        const ks_node *twin = ks_node_at(grid, &image);
        if (!twin || twin->weight != image.weight)
            return false;
    }
    return true;
}

static void set_gas(kinstab_velocity *grid, int components, const double flow[3]) {
    double square = 0;
    grid->components = components;
    memcpy(grid->flow, flow, sizeof grid->flow);
    for (const ks_node *node = grid->nodes; node < grid->nodes + grid->count; node++) {
        double v[3] = {node->v[0] + flow[0], node->v[1] + flow[1], node->v[2] + flow[2]};
        square = fmax(square, ks_dot(v, v));
    }
    grid->fastest = sqrt(square);
}

/* A sum that is all round-off becomes zero, so that a symmetric grid splits G into exact blocks. */
static double without_round_off(double sum, double magnitude) {
    return fabs(sum) <= 8 * KS_EPS * magnitude ? 0 : sum;
}

static void sum_line(const kinstab_velocity *grid, ks_line *line) {
    double magnitude[KS_ORDERS] = {0}, p[KS_ORDERS];
    for (size_t i = line->first; i < line->end; i++) {
        ks_hermite_values(grid->nodes[i].v[2], KS_ORDERS, p);
        for (int n = 0; n < KS_ORDERS; n++) {
            line->sum[n] += grid->nodes[i].weight * p[n];
            magnitude[n] += fabs(grid->nodes[i].weight * p[n]);
        }
    }
    for (int n = 0; n < KS_ORDERS; n++)
        line->sum[n] = without_round_off(line->sum[n], magnitude[n]);
}

static void sum_plane(const kinstab_velocity *grid, ks_plane *plane) {
    double magnitude[KS_ORDERS][KS_ORDERS] = {{0}}, p[KS_ORDERS];
    for (size_t i = plane->first; i < plane->end; i++) {
        const ks_line *line = &grid->lines[i];
        ks_hermite_values(grid->nodes[line->first].v[1], KS_ORDERS, p);
        for (int m = 0; m < KS_ORDERS; m++)
            for (int n = 0; m + n < KS_ORDERS; n++) {
                plane->sum[m][n] += p[m] * line->sum[n];
                magnitude[m][n] += fabs(p[m] * line->sum[n]);
            }
    }
    for (int m = 0; m < KS_ORDERS; m++)
        for (int n = 0; n < KS_ORDERS; n++)
            plane->sum[m][n] = without_round_off(plane->sum[m][n], magnitude[m][n]);
}

/* Whether node i is the first of a plane (axes = 1) or of a line (axes = 2). */
static bool starts_group(const kinstab_velocity *grid, int axes, size_t i) {
    return i == 0 || ks_compare_velocities(axes, grid->nodes[i].v, grid->nodes[i - 1].v) != 0;
}

static kinstab_status find_lines_and_planes(kinstab_velocity *grid) {
    size_t lines = 1, planes = 1;
    for (size_t i = 1; i < grid->count; i++) {
        lines += starts_group(grid, 2, i);
        planes += starts_group(grid, 1, i);
    }
    grid->lines = calloc(lines, sizeof *grid->lines);
    grid->planes = calloc(planes, sizeof *grid->planes);
    if (!grid->lines || !grid->planes)
        return KINSTAB_NO_MEMORY;
    for (size_t i = 0; i < grid->count; i++) {
        if (starts_group(grid, 1, i))
            grid->planes[grid->plane_count++] =
                (ks_plane){.first = grid->line_count, .v1 = grid->nodes[i].v[0]};
        if (starts_group(grid, 2, i))
            grid->lines[grid->line_count++].first = i;
        grid->lines[grid->line_count - 1].end = i + 1;
        grid->planes[grid->plane_count - 1].end = grid->line_count;
    }
    for (size_t i = 0; i < lines; i++)
        sum_line(grid, &grid->lines[i]);
    for (size_t i = 0; i < planes; i++)
        sum_plane(grid, &grid->planes[i]);
    return KINSTAB_OK;
}

kinstab_status ks_velocity_adopt(size_t count, ks_node *nodes, kinstab_velocity **grid) {
    kinstab_velocity *made = nodes ? calloc(1, sizeof *made) : NULL;
    *grid = NULL;
    if (!made) {
        free(nodes);
        return KINSTAB_NO_MEMORY;
    }
    made->count = count;
    made->nodes = nodes;
    qsort(nodes, count, sizeof *nodes, by_velocity);
    for (int d = 0; d < 3; d++)
        made->mirrors |= is_mirrored(made, d) ? 1U << d : 0;
    made->mirrored = made->mirrors == 7;
    made->axis_mass = 1;
    set_gas(made, 3, (double[3]){0});
    kinstab_status status = find_lines_and_planes(made);
    if (status == KINSTAB_OK)
        *grid = made;
    else
        kinstab_velocity_free(made);
    return status;
}

/* The nodes that differ only in components that the gas lacks are neighbours, and become one. Nodes
 * that stay put while the gas moves take their weights from the moving Maxwellian. */
kinstab_status ks_velocity_for_gas(const kinstab_velocity *given, int components,
                                   const double flow[3], kinstab_velocity **grid) {
    ks_node *nodes = malloc(given->count * sizeof *nodes);
    double lost_mass = pow(given->axis_mass, given->components - components);
    size_t count = 0;
    for (const ks_node *old = given->nodes; nodes && old < given->nodes + given->count; old++) {
        ks_node node = {.weight = old->weight / lost_mass};
        for (int d = 0; d < components; d++) {
            double shift = given->moves_with_gas ? 0 : given->flow[d] - flow[d];
            node.v[d] = old->v[d] + shift;
            node.weight *= shift != 0 ? exp(-shift * (node.v[d] + old->v[d])) : 1;
        }
        if (components < 3 && count > 0 && by_velocity(&nodes[count - 1], &node) == 0)
            nodes[count - 1].weight += node.weight;
        else
            nodes[count++] = node;
    }
    KS_TRY(ks_velocity_adopt(count, nodes, grid));
    (*grid)->moves_with_gas = given->moves_with_gas;
    (*grid)->axis_mass = given->axis_mass;
    set_gas(*grid, components, flow);
    return KINSTAB_OK;
}

kinstab_status kinstab_velocity_new(size_t count, const double *nodes, const double *weights,
                                    kinstab_velocity **grid) {
    KS_GUARD_FLOATS();
    if (grid)
        *grid = NULL;
    if (!grid || !nodes || !weights || count == 0 || count > KS_MAX_NODES)
        return KINSTAB_INVALID;
    for (size_t i = 0; i < count; i++)
        if (!isfinite(weights[i]) || !isfinite(ks_length(nodes + 3 * i)))
            return KINSTAB_INVALID;
    ks_node *copy = malloc(count * sizeof *copy);
    for (size_t i = 0; copy && i < count; i++)
        copy[i] = (ks_node){{nodes[3 * i], nodes[3 * i + 1], nodes[3 * i + 2]}, weights[i]};
    return ks_velocity_adopt(count, copy, grid);
}

kinstab_status ks_velocity_product(const ks_rule *const rules[3], const double *frame,
                                   kinstab_velocity **grid) {
    static const double AXES[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    size_t count = rules[0]->count * rules[1]->count * rules[2]->count;
    if (count == 0 || count > KS_MAX_NODES)
        return KINSTAB_INVALID;
    ks_node *nodes = malloc(count * sizeof *nodes);
    for (size_t i = 0; nodes && i < count; i++) {
        size_t rest = i;
        nodes[i] = (ks_node){.weight = 1};
        for (int r = 0; r < 3; r++) {
            size_t at = rest % rules[r]->count;
            rest /= rules[r]->count;
            nodes[i].weight *= rules[r]->weight[at];
            for (int d = 0; d < 3; d++)
                nodes[i].v[d] += rules[r]->node[at] * (frame ? frame : AXES)[3 * r + d];
        }
    }
    return ks_velocity_adopt(count, nodes, grid);
}

void kinstab_velocity_free(kinstab_velocity *grid) {
    if (!grid)
        return;
    free(grid->name);
    free(grid->nodes);
    free(grid->lines);
    free(grid->planes);
    free(grid);
}

/* Every Hermite moment of the Maxwellian but the first is zero. Each is measured against the
 * norm of its polynomial. */
double ks_velocity_defect(const kinstab_velocity *grid, int degree) {
    double sum[KS_ORDERS][KS_ORDERS][KS_ORDERS] = {{{-1}}}, norm[KS_ORDERS] = {1}, p[KS_ORDERS];
    for (int n = 1; n < KS_ORDERS; n++)
        norm[n] = norm[n - 1] * sqrt(n / 2.0);
    for (size_t i = 0; i < grid->plane_count; i++) {
        ks_hermite_values(grid->planes[i].v1, KS_ORDERS, p);
        for (int l = 0; l <= degree; l++)
            for (int m = 0; l + m <= degree; m++)
                for (int n = 0; l + m + n <= degree; n++)
                    sum[l][m][n] += p[l] * grid->planes[i].sum[m][n];
    }
    double worst = 0;
    for (int l = 0; l <= degree; l++)
        for (int m = 0; l + m <= degree && (m == 0 || grid->components > 1); m++)
            for (int n = 0; l + m + n <= degree && (n == 0 || grid->components > 2); n++)
                worst = fmax(worst, fabs(sum[l][m][n]) / (norm[l] * norm[m] * norm[n]));
    return worst;
}

void ks_frame(const double direction[3], double frame[9]) {
    /* A Householder reflection that swaps the first axis with the direction, up to sign. */
    double sign = direction[0] < 0 ? -1 : 1;
    double w[3] = {direction[0] + sign, direction[1], direction[2]};
    for (int d = 0; d < 3; d++) {
        frame[d] = direction[d];
        for (int r = 1; r < 3; r++)
            frame[3 * r + d] = (r == d) - w[r] * w[d] / fabs(w[0]);
    }
}
