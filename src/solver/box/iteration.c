#include "solver/box/iteration.h"

#include <stdlib.h>

#include "numerics/lanes.h"
#include "solver/box/layers.h"

unsigned ks_block_axes(const kinstab_problem *p, const ks_box *box) {
    unsigned not_streaming = ((1U << p->components) - 1) & ~((1U << box->dimensions) - 1);
    bool is_product = ks_group_size(p->velocity, box->dimensions) > 1;
    return is_product ? not_streaming & p->velocity->mirrors : 0;
}

static void destroy(ks_space *space) {
    ks_box_space *b = (ks_box_space *)space;
    free(b->state_cells);
    for (int d = 0; d < 3; d++)
        free(b->streams.rows[d][0]);
    free(b->streams.bundles);
    free(b->weights);
    free(b->values);
    free(b->images[0]);
    ks_cartesian_free(&b->mesh);
    free(b);
}

/* A cell's point is its centre. */
static void fill_direction(ks_box_space *b, const ks_box *box, int d) {
    size_t n = box->cells[d];
    for (size_t i = 0; i < n; i++) {
        double width = ks_box_width(box, d, i),
               distance = (width + ks_box_width(box, d, (i + 1) % n)) / 2;
        b->mesh.slices[d][i] =
            (ks_slice){.width = width, .distance = distance, .share = width / (2 * distance)};
    }
    b->mesh.periodic[d] = box->side[d][0] == KINSTAB_PERIODIC_SIDE;
}

/* The kinetic closure leaves the cells at a side that absorbs without a correction. */
static void close_kinetically(ks_box_space *b) {
    ks_cartesian *mesh = &b->mesh;
    mesh->keeps_slow = ks_box_absorbs(&b->box);
    for (int d = 0; d < mesh->dimensions; d++)
        for (size_t cell = 0; cell < mesh->space.cells; cell++) {
            size_t i = ks_index_along(mesh, d, cell);
            if ((i == 0 && ks_absorbed_share(&b->box, d, 0) > 0) ||
                (i + 1 == mesh->n[d] && ks_absorbed_share(&b->box, d, 1) > 0))
                mesh->space.keeps_kinetic[cell] = true;
        }
}

kinstab_status ks_box_stepper(ks_stepper *s, const kinstab_problem *p, const ks_box *box,
                              unsigned block, size_t threads, const ks_box_kernel *kernel) {
    ks_box_space *b = calloc(1, sizeof *b);
    *s = (ks_stepper){.space = (ks_space *)b, .force_axis = ks_driven_axis(p, box)};
    if (!b)
        return KINSTAB_NO_MEMORY;
    b->mesh.space = (ks_space){.kinetic = &ks_box_sweeps,
                               .destroy = destroy,
                               .sides_lag = true,
                               .block_axes = ks_block_axes(p, box),
                               .block = block};
    b->mesh.dimensions = box->dimensions;
    memcpy(b->mesh.n, box->cells, sizeof box->cells);
    b->box = *box;
    b->threads = threads;
    b->kernel = kernel ? kernel : ks_box_kernel_for(ks_best_instruction_set());
    KS_TRY(ks_cartesian_new(&b->mesh));
    for (int d = 0; d < box->dimensions; d++)
        fill_direction(b, box, d);
    ks_fill_cartesian(&b->mesh);
    if (p->wall_closure == KINSTAB_KINETIC_CLOSURE)
        close_kinetically(b);
    return ks_stepper_new(s, p);
}

/* ---- The state as a vector ---- */

/* Copies the state's numbers from one vector or to another. With neither, it only counts them. */
typedef struct {
    const double *from;
    double *to;
    size_t count;
} transfer;

static inline void exchange(transfer *t, double *number, double scale) {
    if (t->from)
        *number = t->from[t->count] / scale;
    if (t->to)
        t->to[t->count] = *number * scale;
    t->count++;
}

static size_t walk_state(const ks_stepper *s, transfer t) {
    const ks_box_space *b = ks_box_space_of(s);
    for (const int *m = s->slots; m < s->slots + s->state_count; m++)
        for (size_t cell = 0; ks_moment_in(s, *m)->gain != 0 && cell < s->cells; cell++)
            for (int part = 0; part <= b->streams.is_complex; part++)
                exchange(&t, (double *)(ks_field(s, s->guess, *m) + cell) + part,
                         sqrt(s->space->volumes[cell]));
    KS_EACH_BUNDLE (bundle, &b->streams) {
        const size_t *cells = bundle->state_cells;
        const double *norm = b->norm + bundle->first;
        size_t used = bundle->lanes;
        while (norm[used - 1] == 0) /* padding */
            used--;
        for (size_t i = 0; i < bundle->state_cell_count; i++) {
            double *h = bundle->h + cells[i] * bundle->lanes,
                   root = sqrt(s->space->volumes[cells[i]]);
            for (size_t lane = 0; lane < used; lane++)
                exchange(&t, h + lane, root * norm[lane]);
        }
    }
    return t.count;
}

size_t ks_box_state_size(const ks_stepper *s) {
    return walk_state(s, (transfer){0});
}

void ks_box_load(const ks_stepper *s, const double *state) {
    walk_state(s, (transfer){.from = state});
}

void ks_box_store(const ks_stepper *s, double *state) {
    walk_state(s, (transfer){.to = state});
}

void ks_box_add_squares(const ks_stepper *s, double *squares) {
    const ks_box_space *b = ks_box_space_of(s);
    KS_EACH_BUNDLE (bundle, &b->streams)
        for (size_t i = 0; i < s->cells * bundle->lanes; i++)
            squares[i / bundle->lanes] +=
                pow(bundle->h[i] * b->norm[bundle->first + i % bundle->lanes], 2);
}

static size_t cell_image(const ks_box_space *b, int d, size_t cell) {
    size_t n = b->streams.n[d], i = ks_index_along(&b->mesh, d, cell);
    return cell - i * b->mesh.stride[d] + (n - 1 - i) * b->mesh.stride[d];
}

/* Swaps a lane with its image, cell for cell. */
static void reflect_lane(const ks_box_space *b, int d, const ks_bundle *own, size_t lane) {
    size_t image = b->images[d][lane];
    const ks_bundle *other = own;
    while (image >= other->first + other->lanes)
        other++;
    for (size_t cell = 0; image >= lane && cell < b->mesh.space.cells; cell++) {
        size_t twin = cell_image(b, d, cell);
        if (image == lane && twin < cell)
            continue;
        double *x = own->h + cell * own->lanes + (lane - own->first),
               *y = other->h + twin * other->lanes + (image - other->first), kept = *x;
        *x = *y;
        *y = kept;
    }
}

void ks_box_reflect(const ks_stepper *s, int d) {
    const ks_box_space *b = ks_box_space_of(s);
    for (const int *m = s->slots; m < s->slots + s->state_count; m++) {
        cplx *field = ks_field(s, s->guess, *m);
        for (size_t cell = 0; cell < s->cells; cell++)
            s->scratch[cell_image(b, d, cell)] = field[cell];
        for (size_t cell = 0; cell < s->cells; cell++)
            field[cell] = (ks_moment_in(s, *m)->parity >> d & 1 ? -1 : 1) * s->scratch[cell];
    }
    KS_EACH_BUNDLE (bundle, &b->streams)
        for (size_t lane = bundle->first; lane < bundle->first + bundle->lanes; lane++)
            reflect_lane(b, d, bundle, lane);
}

double ks_box_rounding(const ks_stepper *s) {
    const ks_sparse *matrix = ks_cartesian_of(s)->sparse;
    return matrix ? 4 * ks_sparse_error(matrix) : 0;
}
