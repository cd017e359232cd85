#include "study/sweep.h"

#include <stdlib.h>
#include <string.h>

size_t ks_sweep_points(const ks_sweep *sweep) {
    size_t count = 1;
    for (int a = 0; a < KS_AXES; a++)
        count *= sweep->axes[a].count;
    return count;
}

kinstab_problem ks_sweep_problem(const ks_sweep *sweep, size_t index) {
    kinstab_problem p = sweep->base;
    double at[KS_AXES];
    size_t points = ks_sweep_points(sweep);
    ks_axes_point(sweep->axes, index % points, at);
    p.scheme = sweep->schemes[index / points];
    p.pr = at[KS_PR];
    p.kn = at[KS_KN];
    p.dt = at[KS_DT];
    p.theta = at[KS_THETA];
    if (sweep->axes[KS_DX].count > 1 || sweep->axes[KS_DX].tied)
        p.dx[0] = p.dx[1] = p.dx[2] = at[KS_DX];
    return p;
}

void ks_sweep_free(ks_sweep *sweep) {
    for (int a = 0; a < KS_AXES; a++) {
        free(sweep->axes[a].values);
        sweep->axes[a].values = NULL;
    }
}

/* The axis that changes from row to row, if a run of rows can be copied from its table. */
static int copyable_axis(const ks_axis *axes) {
    int fastest = KS_THETA;
    while (fastest > KS_KN && axes[fastest].count == 1)
        fastest--;
    for (int a = KS_KN; a <= KS_THETA; a++)
        if (axes[a].tied && (int)axes[a].source == fastest)
            return -1;
    return axes[fastest].values && !axes[fastest].reciprocal && !axes[fastest].tied ? fastest : -1;
}

static void fill_batch(const ks_axis *axes, size_t first, ks_batch *batch) {
    double *columns[KS_AXES] = {
        [KS_KN] = batch->kn, [KS_DT] = batch->dt, [KS_THETA] = batch->theta};
    int fastest = copyable_axis(axes);
    for (size_t i = 0, run = 1; i < batch->count; i += run) {
        double at[KS_AXES];
        size_t place = fastest < 0 ? 0 : (first + i) % axes[fastest].count;
        ks_axes_point(axes, first + i, at);
        run = fastest < 0 ? 1 : axes[fastest].count - place;
        run = run < batch->count - i ? run : batch->count - i;
        for (int a = KS_KN; a <= KS_THETA; a++) {
            if (a == fastest)
                memcpy(columns[a] + i, axes[a].values + place, run * sizeof(double));
            for (size_t k = 0; a != fastest && k < run; k++)
                columns[a][i + k] = at[a];
        }
    }
}

typedef struct {
    const ks_sweep *sweep;
    const ks_consumer *consumer;
    size_t slab, per_slab; /* the rows of one scheme and model, and their chunks */
    kinstab_status status;
} plan;

static void compute(const plan *work, size_t number, ks_chunk *chunk) {
    size_t size = work->consumer->chunk_size, offset = number % work->per_slab * size;
    unsigned failures = 0;
    chunk->first = number / work->per_slab * work->slab + offset;
    chunk->count = work->slab - offset < size ? work->slab - offset : size;
    chunk->problem = ks_sweep_problem(work->sweep, chunk->first);
    for (size_t done = 0; done < chunk->count; done += KS_BATCH) {
        ks_batch *batch = &chunk->batches[done / KS_BATCH];
        batch->count = chunk->count - done < KS_BATCH ? chunk->count - done : KS_BATCH;
        fill_batch(work->sweep->axes, chunk->first + done, batch);
        ks_batch_rates(&chunk->problem, batch);
        for (size_t i = 0; i < batch->count; i++)
            failures += batch->status[i] > KINSTAB_SINGULAR;
    }
    chunk->failures = failures;
    if (work->consumer->prepare)
        work->consumer->prepare(work->consumer->context, chunk);
}

/* Every thread of the team runs this. Rounds bound the idle turns after a failure. */
static void take_turns(plan *work, size_t chunks, ks_chunk *chunk) {
    enum { ROUND = 1024 };
    bool ready = chunk->batches && chunk->scratch, stopped = false;
    for (size_t first = 0; first < chunks && !stopped; first += ROUND) {
        size_t end = chunks - first < ROUND ? chunks : first + ROUND;
#pragma omp for ordered schedule(dynamic)
        for (size_t number = first; number < end; number++) {
            if (ready && !stopped)
                compute(work, number, chunk);
#pragma omp ordered
            {
                if (work->status == KINSTAB_OK && !ready)
                    work->status = KINSTAB_NO_MEMORY;
                if (work->status == KINSTAB_OK &&
                    !work->consumer->deliver(work->consumer->context, chunk))
                    work->status = KINSTAB_FAILED;
                stopped = work->status != KINSTAB_OK;
            }
        }
        stopped = work->status != KINSTAB_OK;
#pragma omp barrier
    }
}

kinstab_status ks_sweep_run(const ks_sweep *sweep, int threads, const ks_consumer *consumer) {
    size_t slab = ks_sweep_points(sweep) / sweep->axes[KS_PR].count, size = consumer->chunk_size;
    plan work = {sweep, consumer, slab, (slab + size - 1) / size, KINSTAB_OK};
    size_t chunks = work.per_slab * sweep->scheme_count * sweep->axes[KS_PR].count;
    int team = (size_t)threads < chunks ? threads : (int)chunks;
#pragma omp parallel num_threads(team)
    {
        ks_chunk chunk = {.batches =
                              aligned_alloc(_Alignof(ks_batch),
                                            (size + KS_BATCH - 1) / KS_BATCH * sizeof(ks_batch)),
                          .scratch = calloc(1, consumer->scratch_size + 1)};
        take_turns(&work, chunks, &chunk);
        free(chunk.batches);
        free(chunk.scratch);
    }
    return work.status;
}
