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

/* A line of cells. A depth counts them downstream from 0, and goes round a periodic line. */
typedef struct {
    const ks_slice *slices;
    ptrdiff_t n;
    bool backward, periodic;
    double ahead; /* the share of the slope ahead; negative for no slope at all */
} line;

static size_t index_at(const line *l, ptrdiff_t depth) {
    depth = (depth + 2 * l->n) % l->n;
    return (size_t)(l->backward ? l->n - 1 - depth : depth);
}

/* What comes in through a side counts as a cell of no width, with the depth -1. */
static double width_at(const line *l, ptrdiff_t depth) {
    return depth < 0 && !l->periodic ? 0 : l->slices[index_at(l, depth)].width;
}

/* Adds factor times the value at a cell's downstream face to the weights of the cell before it, of
 * itself and of the next one. */
static void add_face(const line *l, ptrdiff_t depth, double factor, double weights[3]) {
    weights[1] += factor;
    if (l->ahead < 0 || (!l->periodic && (l->n == 1 || depth < 0)))
        return;
    double width = width_at(l, depth), share = l->periodic || depth + 1 < l->n ? l->ahead : 0,
           back = factor * (1 - share) * width / (width + width_at(l, depth - 1)),
           ahead = factor * share * width / (width + width_at(l, depth + 1));
    weights[0] -= back;
    weights[1] += back - ahead;
    weights[2] += ahead;
}

static size_t subdomain_at(const ks_box_space *b, int d, const line *l, ptrdiff_t depth) {
    return index_at(l, depth) * b->box.subdomains[d] / (size_t)l->n;
}

/* Fills the rows in the order of a march, so the subdomain furthest downstream comes first. */
static void fill_rows(const ks_box_space *b, const ks_stepper *s, int d, bool backward,
                      ks_stencil_row *next) {
    static const double AHEAD[] = {[KINSTAB_UPWIND1] = -1,
                                   [KINSTAB_UPWIND2] = 0,
                                   [KINSTAB_FROMM] = 0.5,
                                   [KINSTAB_UPWIND3] = 2.0 / 3};
    const line l = {b->mesh.slices[d], (ptrdiff_t)b->streams.n[d], backward, b->mesh.periodic[d],
                    AHEAD[s->problem.kinetic_stencil]};
    double pseudo_time = ks_pseudo_time_rate(s) / s->collision;
    for (ptrdiff_t end = l.n, first; end > 0; end = first) {
        for (first = end - 1; first > 0; first--)
            if (subdomain_at(b, d, &l, first - 1) != subdomain_at(b, d, &l, first))
                break;
        for (ptrdiff_t depth = first; depth < end; depth++) {
            double width = width_at(&l, depth), weights[4] = {0},
                   scale = s->problem.stream_weight / (s->collision * width);
            add_face(&l, depth, scale, weights + 1);
            add_face(&l, depth - 1, -scale, weights);
            *next++ = (ks_stencil_row){.index = index_at(&l, depth),
                                       .depth = (size_t)depth,
                                       .upstream = {weights[1], weights[0]},
                                       .own = weights[2],
                                       .downstream = weights[3],
                                       .first_order = scale,
                                       .pseudo_time = pseudo_time / width,
                                       .is_first = depth == first};
        }
    }
}

/* An exact pass reads the old h only in the last two cells before a side or another subdomain.
 * Returns the length of the list. */
static size_t list_state_cells(const ks_stepper *s, const bool backward[3], size_t *list) {
    const ks_box_space *b = ks_box_space_of(s);
    size_t count = 0;
    for (size_t turn = 0; turn < s->cells; turn++) {
        bool read = ks_is_inexact(&s->problem);
        size_t cell = 0;
        for (int d = 0; d < b->mesh.dimensions; d++) {
            size_t i = ks_index_along(&b->mesh, d, turn);
            const ks_stencil_row *at = b->streams.rows[d][backward[d]] + i;
            cell += at->index * b->mesh.stride[d];
            read = read || i + 2 >= b->mesh.n[d] || at[1].is_first || at[2].is_first;
        }
        if (read)
            list[count++] = cell;
    }
    return count;
}

/* The bundles of one octant follow one another, and share a list. */
static kinstab_status find_state_cells(ks_box_space *b, const ks_stepper *s) {
    size_t *list = b->state_cells = calloc(s->cells << b->mesh.dimensions, sizeof *list), count = 0;
    for (size_t i = 0; list && i < b->streams.bundle_count; i++) {
        ks_bundle *bundle = b->streams.bundles + i;
        if (i == 0 || memcmp(bundle->backward, bundle[-1].backward, sizeof bundle->backward) != 0) {
            list += count;
            count = list_state_cells(s, bundle->backward, list);
        }
        bundle->state_cells = list;
        bundle->state_cell_count = count;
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

static kinstab_status plan(ks_stepper *s) {
    ks_box_space *b = ks_box_space_of(s);
    ks_streams *t = &b->streams;
    t->dimensions = b->mesh.dimensions;
    t->cells = s->cells;
    t->is_complex = s->problem.frequency != 0;
    for (int d = 0; d < 3; d++) {
        t->n[d] = b->mesh.n[d];
        t->rows[d][0] = calloc(2 * t->n[d], sizeof(ks_stencil_row));
        if (!t->rows[d][0])
            return KINSTAB_NO_MEMORY;
        t->rows[d][1] = t->rows[d][0] + t->n[d];
        for (int backward = 0; backward < 2 && d < t->dimensions; backward++)
            fill_rows(b, s, d, backward, t->rows[d][backward]);
    }
    KS_TRY(ks_lay_out_lanes(b, s));
    KS_TRY(find_state_cells(b, s));
    ks_plan_sides(b, s);
    size_t worthwhile = t->lanes * t->cells / VALUES_PER_THREAD;
    b->threads = ks_workers(b->threads, worthwhile);
    return KINSTAB_OK;
}

/* ---- Loops over the bundles and the cells ---- */

typedef struct {
    const ks_box_space *space;
    ks_bundle_loop *loop;
    const ks_pass *pass;
    ks_sums sums;
} job;

static void bundle_task(void *context, size_t index, size_t worker) {
    const job *j = context;
    (void)worker;
    j->loop(&j->space->streams, j->space->streams.bundles + index, j->pass);
}

static void run_bundles(const ks_box_space *b, size_t threads, ks_bundle_loop *loop,
                        const ks_pass *pass) {
    ks_parallel_for(threads, b->streams.bundle_count, bundle_task, &(job){b, loop, .pass = pass});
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

static void sweep(ks_stepper *s, const cplx *set) {
    const ks_box_space *b = ks_box_space_of(s);
    const kinstab_problem *p = &s->problem;
    ks_pass pass = {source_of(s, b->gains, s->state_count, set),
                    1 + s->kinetic_per_step / s->collision, p->lagged_loss, p->sweep_solver};
    pass.source.uniform = force_source(s);
    for (int i = 0; i < p->passes; i++) {
        ks_renew_sides(s);
        run_bundles(b, b->threads, b->kernel->pass, &pass);
    }
    sum_moments(s, ks_is_synthetic(p) ? s->slot_count : s->state_count, false, s->kinetic);
}

static void imbalance(const ks_stepper *s, cplx *set) {
    const ks_box_space *b = ks_box_space_of(s);
    ks_pass without_collisions = {.source.uniform = force_source(s),
                                  .diagonal = s->kinetic_per_step / s->collision};
    ks_renew_sides(s);
    run_bundles(b, b->threads, b->kernel->defect, &without_collisions);
    sum_moments(s, s->law_count, true, set);
    EACH_LAW (m, s)
        for (size_t i = 0; i < s->cells; i++)
            ks_field(s, set, *m)[i] *= s->collision;
}

/* Only where the next pass reads h. After an exact sweep that is too little for a second thread. */
static void add_equilibrium(ks_stepper *s, const cplx *set) {
    const ks_box_space *b = ks_box_space_of(s);
    run_bundles(b, ks_is_inexact(&s->problem) ? b->threads : 1, b->kernel->add,
                &(ks_pass){.source = source_of(s, b->equilibria, s->law_count, set)});
}

const ks_kinetic_half ks_box_sweeps = {plan, NULL, sweep, imbalance, add_equilibrium};
