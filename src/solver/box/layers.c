#include "solver/box/layers.h"

#include <stdlib.h>

/* Whether two nodes have the same components from `from` up to `to`. */
static bool agree(const ks_node *a, const ks_node *b, int from, int to) {
    for (int d = from; d < to; d++)
        if (a->v[d] != b->v[d])
            return false;
    return true;
}

/* The first node of the group with the largest weights. */
static const ks_node *heaviest_group(const kinstab_velocity *grid, size_t size) {
    const ks_node *top = grid->nodes;
    for (const ks_node *node = top; node < grid->nodes + grid->count; node += size)
        top = node->weight > top->weight ? node : top;
    return top;
}

size_t ks_group_size(const kinstab_velocity *grid, int dimensions) {
    const ks_node *nodes = grid->nodes;
    size_t size = 1;
    while (size < grid->count && agree(nodes, nodes + size, 0, dimensions))
        size++;
    if (grid->count % size != 0)
        return 1;
    const ks_node *top = heaviest_group(grid, size);
    for (size_t n = 0; n < grid->count; n++) {
        const ks_node *twin = top + n % size, *first = nodes + (n - n % size);
        double product = first->weight * (twin->weight / top->weight);
        /* The weights of a product differ from it by a few roundings, unless they underflow. */
        if (!(twin->weight > 0) || !agree(nodes + n, first, 0, dimensions) ||
            !agree(nodes + n, twin, dimensions, 3) ||
            !(fabs(nodes[n].weight - product) <= 1e-13 * fabs(product) + DBL_MIN))
            return 1;
    }
    return size;
}

static size_t population(const ks_stepper *s, const ks_layers *l, size_t group, size_t member) {
    return member / l->group * s->grid->count + group * l->group + member % l->group;
}

double ks_in_layer(const ks_stepper *s, const ks_layers *l, size_t group, size_t layer,
                   const double *column, int columns, bool is_shape) {
    double sum = 0;
    for (size_t j = 0; layer < l->count && j < l->members; j++)
        sum += (is_shape ? l->share[j] : 1) * l->basis[layer * l->members + j] *
               column[population(s, l, group, j) * (size_t)columns];
    return sum;
}

static double inner(const ks_layers *l, const double *a, const double *b) {
    double sum = 0;
    for (size_t j = 0; j < l->members; j++)
        sum += l->share[j] * a[j] * b[j];
    return sum;
}

/* The polynomials in two components up to the third degree, in each of two distributions. */
enum { MOST_LAYERS = 20 };

/* The Gram-Schmidt process, run twice. What is left of the shape is a new layer if it is longer
 * than `least`. */
static kinstab_status try_as_layer(const ks_stepper *s, ks_layers *l, size_t group,
                                   const double *column, int columns, double least) {
    double *rest = l->basis + l->count * l->members;
    for (size_t j = 0; j < l->members; j++)
        rest[j] = column[population(s, l, group, j) * (size_t)columns];
    double size = fmax(1, sqrt(inner(l, rest, rest)));
    for (size_t k = 0; k < 2 * l->count; k++) {
        const double *layer = l->basis + k % l->count * l->members;
        double part = inner(l, layer, rest);
        for (size_t j = 0; j < l->members; j++)
            rest[j] -= part * layer[j];
    }
    double length = sqrt(inner(l, rest, rest));
    for (size_t j = 0; length > least * size && j < l->members; j++)
        rest[j] /= length;
    l->count += length > least * size;
    return l->count > MOST_LAYERS ? KINSTAB_FAILED : KINSTAB_OK;
}

kinstab_status ks_find_layers(const ks_stepper *s, int dimensions, ks_layers *l) {
    size_t group = ks_group_size(s->grid, dimensions);
    *l = (ks_layers){.group = group, .members = group * (size_t)s->model.distributions};
    l->share = calloc((MOST_LAYERS + 2) * l->members, sizeof *l->share);
    if (!l->share)
        return KINSTAB_NO_MEMORY;
    l->basis = l->share + l->members;
    const ks_node *top = heaviest_group(s->grid, group);
    double total = 0;
    for (size_t j = 0; j < group; j++)
        total += top[j].weight;
    for (size_t j = 0; j < l->members; j++)
        l->share[j] = group > 1 ? top[j % group].weight / total : 1;
    /* Shapes that are far from the span go first, so that none is magnified with its rounding. */
    static const double LEAST[] = {1e-2, 1e-7, 1e-12};
    for (size_t round = 0; round < KS_COUNT(LEAST); round++)
        for (size_t g = 0; g * group < s->grid->count; g++) {
            for (int i = 0; i < s->law_count; i++)
                KS_TRY(try_as_layer(s, l, g, s->equilibria + i, s->law_count, LEAST[round]));
            for (int i = 0; i < s->state_count; i++)
                KS_TRY(try_as_layer(s, l, g, s->gains + i, s->state_count, LEAST[round]));
        }
    return KINSTAB_OK;
}
