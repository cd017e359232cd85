/* Sorts a box's velocities into the lanes of kernel.h: by octant, and in each by group, layer, and
 * real or imaginary part. */
#include <stdlib.h>

#include "solver/box/layers.h"
#include "solver/box/space.h"

enum { OCTANTS = 8, ALIGNMENT = 64 };

static double *aligned_zeros(size_t count) {
    size_t bytes = (count * sizeof(double) / ALIGNMENT + 1) * ALIGNMENT;
    double *zeros = aligned_alloc(ALIGNMENT, bytes);
    return zeros ? memset(zeros, 0, bytes) : NULL;
}

/* A bit for each direction along which a node streams backward. */
static size_t octant_of(const ks_box_space *b, const ks_stepper *s, const ks_node *node) {
    size_t octant = 0;
    for (int d = 0; d < b->box.dimensions; d++)
        octant |= (size_t)(node->v[d] + s->model.flow[d] < 0) << d;
    return octant;
}

/* Cuts each octant into bundles, and gives its first lane. */
static kinstab_status cut_bundles(ks_box_space *b, const size_t lanes[OCTANTS],
                                  size_t first[OCTANTS]) {
    ks_streams *t = &b->streams;
    size_t width = b->kernel->width, most = OCTANTS;
    for (size_t octant = 0; octant < OCTANTS; octant++)
        most += lanes[octant] / (KS_BUNDLE_REGISTERS * width);
    t->bundles = calloc(most, sizeof *t->bundles);
    for (size_t octant = 0; t->bundles && octant < OCTANTS; octant++) {
        first[octant] = t->lanes;
        for (size_t left = (lanes[octant] + width - 1) / width; left > 0;) {
            size_t taken = left < KS_BUNDLE_REGISTERS ? left : KS_BUNDLE_REGISTERS;
            t->bundles[t->bundle_count++] = (ks_bundle){
                t->lanes, taken * width, .backward = {octant & 1, octant & 2, octant & 4}};
            t->lanes += taken * width;
            left -= taken;
        }
    }
    return t->bundles ? KINSTAB_OK : KINSTAB_NO_MEMORY;
}

/* The next so many numbers of a block. */
static double *take(double **next, size_t count) {
    *next += count;
    return *next - count;
}

static kinstab_status allocate(ks_box_space *b, const ks_stepper *s) {
    ks_streams *t = &b->streams;
    bool needs_defect =
        s->problem.sweep_solver != KINSTAB_EXACT_SWEEP || ks_is_consistent(&s->problem);
    size_t laws = (size_t)s->law_count * t->lanes, per_lane = (needs_defect ? 2 : 1) * t->cells;
    for (int d = 0; d < t->dimensions; d++)
        per_lane += KS_GHOSTS * t->cells / t->n[d];
    double **single[] = {&b->norm,     &b->force,    &b->emitted, &b->face,
                         &t->speed[0], &t->speed[1], &t->speed[2]};
    size_t columns = (size_t)s->slot_count + (size_t)s->state_count + KS_COUNT(single);
    double *table = b->weights = aligned_zeros(columns * t->lanes + 4 * laws);
    double *value = b->values = aligned_zeros(per_lane * t->lanes);
    b->images[0] = calloc(3 * t->lanes, sizeof *b->images[0]);
    if (!table || !value || !b->images[0])
        return KINSTAB_NO_MEMORY;
    table += (size_t)s->slot_count * t->lanes;
    b->gains = take(&table, (size_t)s->state_count * t->lanes);
    b->equilibria = take(&table, laws);
    for (size_t i = 0; i < KS_COUNT(single); i++)
        *single[i] = take(&table, t->lanes);
    for (size_t d = 0; d < 3; d++) {
        b->fluxes[d] = take(&table, laws);
        b->images[d] = b->images[0] + d * t->lanes;
        for (size_t lane = 0; lane < t->lanes; lane++)
            b->images[d][lane] = lane;
    }
    for (ks_bundle *bundle = t->bundles; bundle < t->bundles + t->bundle_count; bundle++) {
        bundle->h = take(&value, t->cells * bundle->lanes);
        bundle->defect = needs_defect ? take(&value, t->cells * bundle->lanes) : NULL;
        for (int d = 0; d < t->dimensions; d++)
            bundle->ghosts[d] = take(&value, KS_GHOSTS * t->cells / t->n[d] * bundle->lanes);
    }
    return KINSTAB_OK;
}

static void fill_lane(ks_box_space *b, const ks_stepper *s, const ks_layers *l, size_t group,
                      size_t layer, size_t lane) {
    const ks_node *node = s->grid->nodes + group * l->group;
    double v[3], weight = 0;
    ks_streaming_velocity(s, node, v);
    for (size_t j = 0; j < l->group; j++)
        weight += node[j].weight;
    b->norm[lane] = sqrt(fabs(weight)) + KS_EPS;
    for (int d = 0; d < 3; d++)
        b->streams.speed[d][lane] = fabs(v[d]);
    for (int i = 0; i < s->slot_count; i++) {
        size_t at = (size_t)i * b->streams.lanes + lane;
        b->weights[at] = ks_in_layer(s, l, group, layer, s->weights + i, s->slot_count, false);
        if (i < s->state_count)
            b->gains[at] = ks_in_layer(s, l, group, layer, s->gains + i, s->state_count, true);
        if (i >= s->law_count)
            continue;
        b->equilibria[at] = ks_in_layer(s, l, group, layer, s->equilibria + i, s->law_count, true);
        for (int d = 0; d < 3; d++)
            b->fluxes[d][at] = ks_moment_in(s, s->slots[i])->capacity * b->weights[at] * v[d];
    }
}

/* `start` has the first lane of each group. A group without a mirror image stays its own. */
static void fill_lanes(ks_box_space *b, const ks_stepper *s, const ks_layers *l,
                       const size_t *start) {
    size_t parts = b->streams.is_complex ? 2 : 1;
    for (size_t group = 0; group < s->grid->count / l->group; group++) {
        for (size_t i = 0; i < parts * b->layers; i++)
            fill_lane(b, s, l, group, i / parts, start[group] + i);
        for (int d = 0; d < b->box.dimensions; d++) {
            ks_node mirrored = s->grid->nodes[group * l->group];
            mirrored.v[d] = -mirrored.v[d];
            const ks_node *image = ks_node_at(s->grid, &mirrored);
            for (size_t i = 0; image && i < parts * b->layers; i++)
                b->images[d][start[group] + i] =
                    start[(size_t)(image - s->grid->nodes) / l->group] + i;
        }
    }
}

static kinstab_status lay_out(ks_box_space *b, const ks_stepper *s, const ks_layers *l) {
    size_t groups = s->grid->count / l->group, lanes[OCTANTS] = {0}, next[OCTANTS];
    /* A block without moments has one layer that nothing feeds. */
    b->layers = l->count ? l->count : 1;
    b->members = l->members;
    size_t per_group = (b->streams.is_complex ? 2 : 1) * b->layers;
    for (size_t group = 0; group < groups; group++)
        lanes[octant_of(b, s, s->grid->nodes + group * l->group)] += per_group;
    KS_TRY(cut_bundles(b, lanes, next));
    KS_TRY(allocate(b, s));
    size_t *start = calloc(groups + 1, sizeof *start);
    if (!start)
        return KINSTAB_NO_MEMORY;
    for (size_t group = 0; group < groups; group++) {
        size_t octant = octant_of(b, s, s->grid->nodes + group * l->group);
        start[group] = next[octant];
        next[octant] += per_group;
    }
    fill_lanes(b, s, l, start);
    free(start);
    return KINSTAB_OK;
}

kinstab_status ks_lay_out_lanes(ks_box_space *b, const ks_stepper *s) {
    ks_layers layers;
    kinstab_status status = ks_find_layers(s, b->box.dimensions, &layers);
    if (status == KINSTAB_OK)
        status = lay_out(b, s, &layers);
    free(layers.share);
    return status;
}
