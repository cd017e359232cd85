/* The kinetic half of a box. Its equations are divided by r nu delta, so that the gain term has the
 * factor 1. */
#include <stdlib.h>

#include "host/threads.h"
#include "numerics/lanes.h"
#include "solver/box/space.h"

/* A thread takes as long to start as a pass over some 10^5 values. */
static const size_t VALUES_PER_THREAD = 1 << 18;

/* The cells whose moments one task sums; a multiple of every kernel's tile. */
enum { CELLS_PER_TASK = 240 };

/* ---- The stencil ---- */

/* A row of cells, counted downstream from 0. If it is periodic, any rank has a cell. */
typedef struct {
    const ks_slice *slices;
    ptrdiff_t n;
    bool backward, periodic;
    double ahead; /* the share of the slope ahead; negative for no slope at all */
} row;

static size_t index_at(const row *r, ptrdiff_t rank) {
    rank = (rank + 2 * r->n) % r->n;
    return (size_t)(r->backward ? r->n - 1 - rank : rank);
}

/* What comes in through a side counts as a cell of no width, with the rank -1. */
static double width_at(const row *r, ptrdiff_t rank) {
    return rank < 0 && !r->periodic ? 0 : r->slices[index_at(r, rank)].width;
}

/* Adds factor times the value at a cell's downstream face to the weights of the cell before it, of
 * itself and of the next one. */
static void add_face(const row *r, ptrdiff_t rank, double factor, double weights[3]) {
    weights[1] += factor;
    if (r->ahead < 0 || (!r->periodic && (r->n == 1 || rank < 0)))
        return;
    double width = width_at(r, rank), share = r->periodic || rank + 1 < r->n ? r->ahead : 0,
           back = factor * (1 - share) * width / (width + width_at(r, rank - 1)),
           ahead = factor * share * width / (width + width_at(r, rank + 1));
    weights[0] -= back;
    weights[1] += back - ahead;
    weights[2] += ahead;
}

static size_t subdomain_at(const ks_box_space *b, int d, const row *r, ptrdiff_t rank) {
    return index_at(r, rank) * b->box.subdomains[d] / (size_t)r->n;
}

static void fill_stations(const ks_box_space *b, const ks_stepper *s, int d, bool backward,
                          ks_station *next) {
    static const double AHEAD[] = {[KINSTAB_UPWIND1] = -1,
                                   [KINSTAB_UPWIND2] = 0,
                                   [KINSTAB_FROMM] = 0.5,
                                   [KINSTAB_UPWIND3] = 2.0 / 3};
    const row r = {b->mesh.slices[d], (ptrdiff_t)b->streams.n[d], backward, b->mesh.periodic[d],
                   AHEAD[s->problem.kinetic_stencil]};
    double pseudo_time = ks_pseudo_time_rate(s) / s->collision;
    for (ptrdiff_t end = r.n, first; end > 0; end = first) {
        for (first = end - 1; first > 0; first--)
            if (subdomain_at(b, d, &r, first - 1) != subdomain_at(b, d, &r, first))
                break;
        for (ptrdiff_t rank = first; rank < end; rank++) {
            double width = width_at(&r, rank), w[4] = {0},
                   scale = s->problem.stream_weight / (s->collision * width);
            add_face(&r, rank, scale, w + 1);
            add_face(&r, rank - 1, -scale, w);
            *next++ =
                (ks_station){index_at(&r, rank),  (size_t)rank, {w[1], w[0]}, w[2], w[3], scale,
                             pseudo_time / width, rank == first};
        }
    }
}

/* An exact pass reads the old h only in the last two cells before a side or another subdomain. */
static kinstab_status list_remembered(ks_box_space *b, const ks_stepper *s, size_t octant) {
    const ks_streams *t = &b->streams;
    size_t *list = b->remembered[octant] = calloc(t->cells, sizeof *list);
    for (size_t turn = 0; list && turn < t->cells; turn++) {
        bool read = ks_is_inexact(&s->problem);
        size_t cell = 0;
        for (int d = 0; d < t->dimensions; d++) {
            size_t i = turn / b->mesh.stride[d] % t->n[d];
            const ks_station *at = t->stations[d][octant >> d & 1] + i;
            cell += at->index * b->mesh.stride[d];
            read = read || i + 2 >= t->n[d] || at[1].cut || at[2].cut;
        }
        if (read)
            list[b->remembered_count[octant]++] = cell;
    }
    return list ? KINSTAB_OK : KINSTAB_NO_MEMORY;
}

const ks_box_kernel *ks_box_kernel_for(unsigned set) {
    if (set < ks_best_instruction_set())
        return NULL;
#ifdef KS_X86_KERNELS
    if (set != KS_PORTABLE)
        return set == KS_AVX512 ? &ks_kernel_avx512_box : &ks_kernel_avx2_box;
#endif
    return &ks_kernel_portable_box;
}

kinstab_status ks_plan_box_sweeps(ks_stepper *s) {
    ks_box_space *b = ks_box_space_of(s);
    ks_streams *t = &b->streams;
    b->kernel = b->kernel ? b->kernel : ks_box_kernel_for(ks_best_instruction_set());
    t->dimensions = b->mesh.dimensions;
    t->cells = s->cells;
    t->is_complex = s->problem.frequency != 0;
    for (int d = 0; d < 3; d++) {
        t->n[d] = b->mesh.n[d];
        t->stations[d][0] = calloc(2 * t->n[d], sizeof(ks_station));
        if (!t->stations[d][0])
            return KINSTAB_NO_MEMORY;
        t->stations[d][1] = t->stations[d][0] + t->n[d];
        for (int backward = 0; backward < 2 && d < t->dimensions; backward++)
            fill_stations(b, s, d, backward, t->stations[d][backward]);
    }
    for (size_t octant = 0; octant < (size_t)1 << t->dimensions; octant++)
        KS_TRY(list_remembered(b, s, octant));
    KS_TRY(ks_lay_out_lanes(b, s));
    ks_plan_sides(b, s);
    size_t worthwhile = t->lanes * t->cells / VALUES_PER_THREAD;
    b->threads = ks_workers(b->threads, worthwhile);
    return KINSTAB_OK;
}

/* ---- Loops over the bundles and the cells ---- */

typedef struct {
    const ks_box_space *space;
    ks_pass pass;
    ks_sums sums;
} job;

static void pass_task(void *context, size_t index, size_t worker) {
    const job *j = context;
    (void)worker;
    j->space->kernel->pass(&j->space->streams, j->space->streams.bundles + index, &j->pass);
}

static void defect_task(void *context, size_t index, size_t worker) {
    const job *j = context;
    (void)worker;
    j->space->kernel->defect(&j->space->streams, j->space->streams.bundles + index, &j->pass);
}

static void add_task(void *context, size_t index, size_t worker) {
    const ks_box_space *b = ((const job *)context)->space;
    const ks_bundle *bundle = b->streams.bundles + index;
    (void)worker;
    b->kernel->add(&b->streams, bundle, &((const job *)context)->pass.source,
                   b->remembered[ks_octant(bundle)], b->remembered_count[ks_octant(bundle)]);
}

static void sum_task(void *context, size_t index, size_t worker) {
    const job *j = context;
    size_t first = index * CELLS_PER_TASK, left = j->space->streams.cells - first;
    (void)worker;
    j->space->kernel->sum(&j->space->streams, &j->sums, first,
                          first + (left < CELLS_PER_TASK ? left : CELLS_PER_TASK));
}

/* Sets the first `count` slots of a set to the moments of h, or of the defect. */
static void sum_moments(const ks_stepper *s, int count, bool of_defect, cplx *set) {
    const ks_box_space *b = ks_box_space_of(s);
    job j = {b, .sums = {.count = count, .of_defect = of_defect}};
    for (int i = 0; i < count; i++) {
        j.sums.field[i] = ks_field(s, set, s->slots[i]);
        j.sums.weight[i] = ks_table(b, b->weights, i);
    }
    ks_parallel_for(b->threads, (s->cells - 1) / CELLS_PER_TASK + 1, sum_task, &j);
}

void ks_box_take_moments(const ks_stepper *s) {
    sum_moments(s, s->slot_count, false, s->kinetic);
}

/* The first `count` moments of a set, less those that have no shape. */
static ks_source source_of(const ks_stepper *s, const double *tables, int count, const cplx *set) {
    ks_source source = {0};
    for (int i = 0; i < count; i++)
        if (ks_moment_in(s, s->slots[i])->gain != 0) {
            source.field[source.count] = ks_field(s, set, s->slots[i]);
            source.shape[source.count++] = ks_table(ks_box_space_of(s), tables, i);
        }
    return source;
}

/* The force's source is real, and has the Maxwellian shape of its velocity. */
static const double *force_source(const ks_stepper *s) {
    const ks_box_space *b = ks_box_space_of(s);
    double size = s->force * s->problem.stream_weight / s->collision;
    for (int i = 0; size != 0 && i < s->law_count; i++)
        for (size_t lane = 0; s->slots[i] == KS_U + s->force_axis && lane < b->streams.lanes;
             lane += b->streams.is_complex ? 2 : 1)
            b->force[lane] = size * ks_table(b, b->equilibria, i)[lane];
    return size != 0 ? b->force : NULL;
}

void ks_box_sweep(ks_stepper *s, const cplx *set) {
    const ks_box_space *b = ks_box_space_of(s);
    const kinstab_problem *p = &s->problem;
    job j = {b, .pass = {source_of(s, b->gains, s->state_count, set),
                         1 + s->kinetic_per_step / s->collision, p->lagged_loss, p->sweep_solver}};
    j.pass.source.uniform = force_source(s);
    for (int pass = 0; pass < p->passes; pass++) {
        ks_renew_sides(s);
        ks_parallel_for(b->threads, b->streams.bundle_count, pass_task, &j);
    }
    sum_moments(s, ks_is_synthetic(p) ? s->slot_count : s->state_count, false, s->kinetic);
}

void ks_box_imbalance(const ks_stepper *s, cplx *set) {
    const ks_box_space *b = ks_box_space_of(s);
    job j = {b, .pass = {.source.uniform = force_source(s),
                         .diagonal = s->kinetic_per_step / s->collision}};
    ks_renew_sides(s);
    ks_parallel_for(b->threads, b->streams.bundle_count, defect_task, &j);
    sum_moments(s, s->law_count, true, set);
    for (int m = 0; m < s->law_count; m++)
        for (size_t i = 0; i < s->cells; i++)
            ks_field(s, set, s->slots[m])[i] *= s->collision;
}

/* Only where the next pass reads h. */
void ks_box_add_equilibrium(ks_stepper *s, const cplx *set) {
    const ks_box_space *b = ks_box_space_of(s);
    job j = {b, .pass.source = source_of(s, b->equilibria, s->law_count, set)};
    ks_parallel_for(ks_is_inexact(&s->problem) ? b->threads : 1, b->streams.bundle_count, add_task,
                    &j);
}
