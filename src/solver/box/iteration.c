#include "solver/box/iteration.h"

#include <stdlib.h>

#include "solver/box/layers.h"

unsigned ks_block_axes(const kinstab_problem *p, const ks_box *box) {
    unsigned resting = (1U << p->components) - 1;
    resting &= ~((1U << box->dimensions) - 1);
    return ks_group_size(p->velocity, box->dimensions) > 1 ? resting & p->velocity->mirrors : 0;
}

static void destroy(ks_space *space) {
    ks_box_space *b = (ks_box_space *)space;
    for (size_t octant = 0; octant < KS_COUNT(b->remembered); octant++)
        free(b->remembered[octant]);
    for (int d = 0; d < 3; d++)
        free(b->streams.stations[d][0]);
    void *blocks[] = {b->slices[0], b->widths,    b->keeps,           b->tables,
                      b->values,    b->images[0], b->streams.bundles, b->unknowns};
    for (size_t i = 0; i < KS_COUNT(blocks); i++)
        free(blocks[i]);
    ks_sparse_free(b->matrix);
    free(b);
}

static void fill_direction(ks_box_space *b, const ks_box *box, int d) {
    size_t n = box->cells[d];
    bool periodic = box->side[d][0] == KINSTAB_PERIODIC_SIDE;
    for (size_t i = 0; i < n; i++) {
        ks_slice *slice = b->slices[d] + i;
        bool first = i == 0 && !periodic, last = i + 1 == n && !periodic;
        slice->before = first ? i : (i + n - 1) % n;
        slice->after = last ? i : (i + 1) % n;
        slice->width = ks_box_width(box, d, i);
        slice->distance_before =
            first ? 0 : (slice->width + ks_box_width(box, d, slice->before)) / 2;
        slice->distance = last ? 0 : (slice->width + ks_box_width(box, d, slice->after)) / 2;
    }
    for (int end = 0; end < 2; end++) {
        kinstab_side kind = b->sides[d][end].kind = box->side[d][end];
        b->sides[d][end].accommodation = kind == KINSTAB_WALL_SIDE ? box->accommodation[d][end] : 0;
    }
    b->space.varies[d] = true;
    b->box.edges[d] = NULL;
}

/* Whether the side takes momentum and energy from the gas. */
static bool absorbs(const ks_side *side) {
    return side->kind == KINSTAB_OPEN_SIDE || side->accommodation > 0;
}

static void fill_cells(ks_box_space *b, bool kinetic_closure) {
    bool any = false;
    for (size_t cell = 0; cell < b->space.cells; cell++) {
        b->widths[cell] = INFINITY;
        b->volumes[cell] = 1;
        for (int d = 0; d < b->box.dimensions; d++) {
            size_t n = b->streams.n[d], i = cell / b->stride[d] % n;
            b->widths[cell] = fmin(b->widths[cell], b->slices[d][i].width);
            b->volumes[cell] *= b->slices[d][i].width;
            b->keeps[cell] = b->keeps[cell] || (i == 0 && absorbs(&b->sides[d][0])) ||
                             (i + 1 == n && absorbs(&b->sides[d][1]));
        }
        any = any || b->keeps[cell];
    }
    if (!any || !kinetic_closure) {
        free(b->keeps);
        b->keeps = NULL;
    }
}

static unsigned temperatures(const ks_model *model) {
    const ks_moment *tau = &model->moments[KS_TAU];
    return (unsigned)tau->present << KS_TAU | (unsigned)(tau->exchange != 0) << tau->partner;
}

static void find_free_states(ks_box_space *b, const ks_model *model) {
    bool open = false, absorbing = false;
    for (int d = 0; d < b->box.dimensions; d++)
        for (int end = 0; end < 2; end++) {
            open = open || b->sides[d][end].kind == KINSTAB_OPEN_SIDE;
            absorbing = absorbing || absorbs(&b->sides[d][end]);
        }
    for (int m = KS_RHO; m <= KS_TAU; m++) {
        const ks_moment *row = &model->moments[m];
        int d = m - KS_U;
        bool blocked =
            row->rank == 1 && d < b->box.dimensions && b->sides[d][0].kind != KINSTAB_PERIODIC_SIDE;
        if (row->carried && (row->parity & b->space.across) == b->space.parity && !blocked &&
            !(m == KS_RHO ? open : absorbing))
            b->space.free[b->space.free_count++] = m == KS_TAU ? temperatures(model) : 1U << m;
    }
}

/* What depends on the model's table, which the stepper makes before it plans. */
static kinstab_status plan(ks_stepper *s) {
    ks_box_space *b = (ks_box_space *)s->space;
    kinstab_drive drive = b->box.drive;
    if (ks_is_steady(&s->problem))
        find_free_states(b, &s->model);
    s->force_axis = ks_driven_axis(&s->problem, &b->box);
    b->sides[b->box.dimensions - 1][1].drives = drive == KINSTAB_LID_DRIVE;
    b->sides[0][0].drives = drive == KINSTAB_HEAT_DRIVE || drive == KINSTAB_PRESSURE_DRIVE;
    b->driven = drive == KINSTAB_LID_DRIVE    ? 1U << (KS_U + s->force_axis)
                : drive == KINSTAB_HEAT_DRIVE ? temperatures(&s->model)
                                              : 1U << KS_RHO;
    return ks_plan_box_sweeps(s);
}

static const ks_kinetic_half SWEEPS = {plan, NULL, ks_box_sweep, ks_box_imbalance,
                                       ks_box_add_equilibrium};

static kinstab_status fill_mesh(ks_box_space *b, const kinstab_problem *p, const ks_box *box) {
    size_t cells = b->space.cells, *n = b->streams.n, stride = 1;
    for (int d = 0; d < 3; stride *= n[d++]) {
        n[d] = ks_box_count(box, d);
        b->stride[d] = stride;
    }
    b->slices[0] = calloc(n[0] + n[1] + n[2], sizeof *b->slices[0]);
    b->widths = calloc(2 * cells, sizeof *b->widths);
    b->keeps = calloc(cells, sizeof *b->keeps);
    if (!b->slices[0] || !b->widths || !b->keeps)
        return KINSTAB_NO_MEMORY;
    b->slices[1] = b->slices[0] + n[0];
    b->slices[2] = b->slices[1] + n[1];
    b->space.widths = b->widths;
    b->space.volumes = b->volumes = b->widths + cells;
    for (int d = 0; d < box->dimensions; d++)
        fill_direction(b, box, d);
    fill_cells(b, p->wall_closure == KINSTAB_KINETIC_CLOSURE);
    ks_box_laws(b);
    return KINSTAB_OK;
}

kinstab_status ks_box_stepper(ks_stepper *s, const kinstab_problem *p, const ks_box *box,
                              unsigned block, size_t threads, const ks_box_kernel *kernel) {
    size_t cells = ks_box_cells(box);
    ks_box_space *b = malloc(sizeof *b);
    *s = (ks_stepper){.space = b ? &b->space : NULL};
    if (!b)
        return KINSTAB_NO_MEMORY;
    *b = (ks_box_space){.space = {.cells = cells,
                                  .lags = true,
                                  .across = ks_block_axes(p, box),
                                  .parity = block,
                                  .kinetic = &SWEEPS,
                                  .destroy = destroy},
                        .box = *box,
                        .threads = threads,
                        .kernel = kernel,
                        .streams = {.dimensions = box->dimensions, .cells = cells}};
    KS_TRY(fill_mesh(b, p, box));
    return ks_stepper_new(s, p, p->velocity, &b->space);
}

/* ---- The state as a vector ---- */

typedef struct {
    const double *from; /* one of these, or neither to count */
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
    const ks_box_space *b = (const ks_box_space *)s->space;
    for (const int *m = s->slots; m < s->slots + s->state_count; m++)
        for (size_t cell = 0; ks_moment_in(s, *m)->gain != 0 && cell < s->cells; cell++)
            for (int part = 0; part <= b->streams.is_complex; part++)
                exchange(&t, (double *)(ks_field(s, s->guess, *m) + cell) + part,
                         sqrt(b->volumes[cell]));
    KS_EACH_BUNDLE (bundle, &b->streams) {
        const size_t *cells = b->remembered[ks_octant(bundle)];
        const double *norm = b->norm + bundle->first;
        size_t used = bundle->lanes;
        while (norm[used - 1] == 0)
            used--;
        for (size_t i = 0; i < b->remembered_count[ks_octant(bundle)]; i++) {
            double *h = bundle->h + cells[i] * bundle->lanes, root = sqrt(b->volumes[cells[i]]);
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
    const ks_box_space *b = (const ks_box_space *)s->space;
    KS_EACH_BUNDLE (bundle, &b->streams)
        for (size_t i = 0; i < s->cells * bundle->lanes; i++)
            squares[i / bundle->lanes] +=
                pow(bundle->h[i] * b->norm[bundle->first + i % bundle->lanes], 2);
}

static size_t cell_image(const ks_box_space *b, int d, size_t cell) {
    size_t n = b->streams.n[d], i = cell / b->stride[d] % n;
    return cell - i * b->stride[d] + (n - 1 - i) * b->stride[d];
}

/* Swaps a lane with its image, cell for cell. */
static void reflect_lane(const ks_box_space *b, int d, const ks_bundle *own, size_t lane) {
    size_t image = b->images[d][lane];
    const ks_bundle *other = own;
    while (image >= other->first + other->lanes)
        other++;
    for (size_t cell = 0; image >= lane && cell < b->space.cells; cell++) {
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
    const ks_box_space *b = (const ks_box_space *)s->space;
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
    const ks_sparse *matrix = ((const ks_box_space *)s->space)->matrix;
    return matrix ? 4 * ks_sparse_error(matrix) : 0;
}
