#include "study/parameter_sweep.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "host/threads.h"

enum { LONGEST_TABLE = 1 << 17 }; /* 1 MiB */

double ks_axis_value(const ks_axis *axis, size_t i) {
    if (axis->values)
        return axis->values[i];
    if (i == 0 || i + 1 == axis->count)
        return i ? axis->to : axis->from;
    double last = (double)(axis->count - 1), at = (double)i;
    if (axis->linear)
        return axis->from * ((last - at) / last) + axis->to * (at / last);
    /* In base 10, a range between powers of ten hits the powers between them exactly. */
    return pow(10, (log10(axis->from) * (last - at) + log10(axis->to) * at) / last);
}

void ks_axis_tabulate(ks_axis *axis) {
    double *table = axis->count <= LONGEST_TABLE ? malloc(axis->count * sizeof *table) : NULL;
    for (size_t i = 0; table && i < axis->count; i++)
        table[i] = ks_axis_value(axis, i);
    axis->values = table;
}

void ks_axes_places(const ks_axis axes[KS_PARAMETERS], size_t index, size_t places[KS_PARAMETERS]) {
    for (int a = KS_PARAMETERS - 1; a >= 0; a--) {
        places[a] = 0;
        if (axes[a].count > 1) {
            places[a] = index % axes[a].count;
            index /= axes[a].count;
        }
    }
}

double ks_axes_value(const ks_axis axes[KS_PARAMETERS], const size_t places[KS_PARAMETERS],
                     ks_parameter id) {
    const ks_axis *axis = &axes[id], *source = &axes[axis->source];
    double value = ks_axis_value(axis, places[id]);
    if (axis->tied) {
        double of = ks_axis_value(source, places[axis->source]);
        value = axis->tied_inversely != source->reciprocal ? value / of : value * of;
    }
    return axis->reciprocal ? 1 / value : value;
}

bool ks_next_corner(const ks_axis axes[KS_PARAMETERS], size_t places[KS_PARAMETERS]) {
    for (ks_parameter a = 0; a < KS_PARAMETERS; a++) {
        if (places[a] + 1 < axes[a].count && a != KS_P_PR && a != KS_P_KN && a != KS_P_THETA) {
            places[a] = axes[a].is_range && places[a] ? axes[a].count - 1 : places[a] + 1;
            return true;
        }
        places[a] = 0;
    }
    return false;
}

/* The rows that the axes from `first` on make together. */
static size_t rows_from(const ks_axis *axes, ks_parameter first) {
    size_t count = 1;
    for (ks_parameter a = first; a < KS_PARAMETERS; a++)
        count *= axes[a].count;
    return count;
}

size_t ks_sweep_rows(const ks_sweep *sweep) {
    return rows_from(sweep->axes, 0);
}

ks_parameter_set ks_sweep_varied(const ks_sweep *sweep) {
    ks_parameter_set varied = 0;
    for (ks_parameter a = 0; a < KS_PARAMETERS; a++)
        if (sweep->axes[sweep->axes[a].tied ? sweep->axes[a].source : a].count > 1)
            varied |= KS_ONLY(a);
    return varied;
}

void ks_sweep_apply(const ks_sweep *sweep, const size_t places[KS_PARAMETERS], ks_parameter id,
                    kinstab_problem *problem) {
    if (ks_parameters[id].kind == KS_GRID)
        problem->velocity = sweep->grids[places[id]];
    else
        ks_set(problem, id, ks_axes_value(sweep->axes, places, id));
}

kinstab_problem ks_sweep_at(const ks_sweep *sweep, const size_t places[KS_PARAMETERS]) {
    kinstab_problem p = sweep->base;
    for (ks_parameter a = 0; a < KS_PARAMETERS; a++)
        if (sweep->axes[a].count > 1 || sweep->axes[a].tied)
            ks_sweep_apply(sweep, places, a, &p);
    return p;
}

kinstab_problem ks_sweep_problem(const ks_sweep *sweep, size_t index) {
    size_t places[KS_PARAMETERS];
    ks_axes_places(sweep->axes, index, places);
    return ks_sweep_at(sweep, places);
}

void ks_sweep_free(ks_sweep *sweep) {
    for (size_t i = 0; sweep->grids && i < sweep->axes[KS_P_VELOCITY].count; i++)
        kinstab_velocity_free(sweep->grids[i]);
    free(sweep->grids);
    for (ks_parameter a = 0; a < KS_PARAMETERS; a++)
        free(sweep->axes[a].values);
    *sweep = (ks_sweep){0};
}

/* ---- Batches ---- */

/* The one of Kn, dt and theta that changes from row to row, if its values can be copied from its
 * table many at a time; else KS_PARAMETERS. */
static ks_parameter copyable_axis(const ks_axis *axes) {
    ks_parameter fastest = KS_P_THETA;
    while (fastest > KS_P_KN && axes[fastest].count == 1)
        fastest--;
    for (ks_parameter a = KS_P_KN; a <= KS_P_THETA; a++)
        if (axes[a].tied && axes[a].source == fastest)
            return KS_PARAMETERS;
    const ks_axis *axis = &axes[fastest];
    return axis->values && !axis->reciprocal && !axis->tied ? fastest : KS_PARAMETERS;
}

/* Sets Kn, dt and theta of every `stride`-th row, where the stride spans the later axes. */
static void fill_batch(const ks_axis *axes, size_t first, size_t stride, ks_batch *batch) {
    double *columns[] = {[KS_P_KN] = batch->kn, [KS_P_DT] = batch->dt, [KS_P_THETA] = batch->theta};
    ks_parameter fastest = copyable_axis(axes);
    for (size_t i = 0, run; i < batch->count; i += run) {
        size_t places[KS_PARAMETERS];
        ks_axes_places(axes, first + i * stride, places);
        run = fastest == KS_PARAMETERS ? 1 : axes[fastest].count - places[fastest];
        run = run < batch->count - i ? run : batch->count - i;
        for (ks_parameter a = KS_P_KN; a <= KS_P_THETA; a++) {
            double value = ks_axes_value(axes, places, a);
            if (a == fastest)
                memcpy(columns[a] + i, axes[a].values + places[a], run * sizeof(double));
            for (size_t k = 0; a != fastest && k < run; k++)
                columns[a][i + k] = value;
        }
    }
}

/* A batch's rows may differ in Kn, dt and theta alone. Such rows lie this far apart. If a later
 * parameter is tied to one of the three, each of the rows is a batch of its own. */
static size_t batch_stride(const ks_axis *axes, size_t rows) {
    for (ks_parameter a = KS_P_THETA + 1; a < KS_PARAMETERS; a++)
        if (axes[a].tied && axes[a].source <= KS_P_THETA && axes[axes[a].source].count > 1)
            return rows;
    return rows_from(axes, KS_P_THETA + 1);
}

static void scatter(const ks_batch *from, size_t first, size_t stride, ks_batch *batches) {
    for (size_t i = 0, row = first; i < from->count; i++, row += stride) {
        ks_batch *to = &batches[row / KS_BATCH];
        size_t at = row % KS_BATCH;
        to->kn[at] = from->kn[i];
        to->dt[at] = from->dt[i];
        to->theta[at] = from->theta[i];
        to->rate[at] = from->rate[i];
        to->error[at] = from->error[i];
        to->gap[at] = from->gap[i];
        to->mode[at] = from->mode[i];
        to->status[at] = from->status[i];
    }
}

static void find_rates(const ks_sweep *sweep, ks_chunk *chunk) {
    size_t stride = batch_stride(sweep->axes, chunk->count);
    ks_batch strided;
    for (size_t start = 0; start < stride && start < chunk->count; start++) {
        kinstab_problem p = ks_sweep_problem(sweep, chunk->first + start);
        for (size_t row = start; row < chunk->count; row += KS_BATCH * stride) {
            ks_batch *batch = stride == 1 ? &chunk->batches[row / KS_BATCH] : &strided;
            size_t left = (chunk->count - row + stride - 1) / stride;
            batch->count = left < KS_BATCH ? left : KS_BATCH;
            fill_batch(sweep->axes, chunk->first + row, stride, batch);
            ks_batch_rates(&p, batch);
            if (stride > 1)
                scatter(batch, row, stride, chunk->batches);
        }
    }
}

/* ---- Threads ---- */

/* Threads run ahead of the delivery by up to `window` chunks, so that a thread which is held up, or
 * is writing, does not stop the others. Whoever finishes the chunk that is due delivers it. */
typedef struct {
    const ks_sweep *sweep;
    const ks_consumer *consumer;
    size_t rows_per_model, chunks_per_model; /* no chunk spans two schemes or models */
    size_t chunks, window;
    pthread_mutex_t lock; /* over all that follows */
    pthread_cond_t delivered_one;
    size_t taken, delivered, idle_count;
    ks_chunk **ready; /* computed, by their number modulo the window */
    ks_chunk **idle;  /* free for use: a stack, whose top is still in cache */
    bool delivering;
    kinstab_status status;
} pipeline;

/* False if memory ran out, which is no property of a point, and so ends the sweep. */
static bool compute(const pipeline *work, size_t number, ks_chunk *chunk) {
    size_t size = work->consumer->chunk_size, offset = number % work->chunks_per_model * size;
    unsigned failures = 0, out_of_memory = 0;
    chunk->first = number / work->chunks_per_model * work->rows_per_model + offset;
    chunk->count = work->rows_per_model - offset < size ? work->rows_per_model - offset : size;
    chunk->problem = ks_sweep_problem(work->sweep, chunk->first);
    find_rates(work->sweep, chunk);
    for (size_t done = 0; done < chunk->count; done += KS_BATCH) {
        ks_batch *batch = &chunk->batches[done / KS_BATCH];
        batch->count = chunk->count - done < KS_BATCH ? chunk->count - done : KS_BATCH;
        for (size_t i = 0; i < batch->count; i++) {
            failures += batch->status[i] > KINSTAB_SINGULAR;
            out_of_memory |= batch->status[i] == KINSTAB_NO_MEMORY;
        }
    }
    chunk->failures = failures;
    if (work->consumer->prepare)
        work->consumer->prepare(work->consumer->context, chunk);
    return !out_of_memory;
}

static bool allocate_chunk(ks_chunk *chunk, const ks_consumer *consumer) {
    size_t batches = (consumer->chunk_size + KS_BATCH - 1) / KS_BATCH;
    if (!chunk->batches) {
        chunk->batches = aligned_alloc(_Alignof(ks_batch), batches * sizeof(ks_batch));
        chunk->buffer = calloc(1, consumer->buffer_size + 1);
    }
    return chunk->batches && chunk->buffer;
}

/* Called with the lock, which it lets go during each delivery. */
static void deliver_due(pipeline *work) {
    work->delivering = true;
    for (ks_chunk *chunk;
         work->status == KINSTAB_OK && (chunk = work->ready[work->delivered % work->window]);) {
        pthread_mutex_unlock(&work->lock);
        bool go_on = work->consumer->deliver(work->consumer->context, chunk);
        pthread_mutex_lock(&work->lock);
        work->status = go_on ? work->status : KINSTAB_FAILED;
        work->ready[work->delivered++ % work->window] = NULL;
        work->idle[work->idle_count++] = chunk;
        pthread_cond_broadcast(&work->delivered_one);
    }
    work->delivering = false;
}

/* What each thread does until no chunk is left. */
static void compute_and_deliver(void *context, size_t index, size_t worker) {
    pipeline *work = context;
    (void)index, (void)worker;
    pthread_mutex_lock(&work->lock);
    while (work->status == KINSTAB_OK && work->taken < work->chunks) {
        if (work->idle_count == 0) {
            pthread_cond_wait(&work->delivered_one, &work->lock);
            continue;
        }
        size_t number = work->taken++;
        ks_chunk *chunk = work->idle[--work->idle_count];
        pthread_mutex_unlock(&work->lock);
        bool done = allocate_chunk(chunk, work->consumer) && compute(work, number, chunk);
        pthread_mutex_lock(&work->lock);
        work->status = done ? work->status : KINSTAB_NO_MEMORY;
        work->ready[number % work->window] = chunk;
        if (!work->delivering)
            deliver_due(work);
    }
    pthread_cond_broadcast(&work->delivered_one);
    pthread_mutex_unlock(&work->lock);
}

kinstab_status ks_sweep_run(const ks_sweep *sweep, int threads, const ks_consumer *consumer) {
    pipeline work = {.sweep = sweep,
                     .consumer = consumer,
                     .rows_per_model = rows_from(sweep->axes, KS_P_KN),
                     .lock = PTHREAD_MUTEX_INITIALIZER,
                     .delivered_one = PTHREAD_COND_INITIALIZER};
    work.chunks_per_model = (work.rows_per_model + consumer->chunk_size - 1) / consumer->chunk_size;
    work.chunks = work.chunks_per_model * (ks_sweep_rows(sweep) / work.rows_per_model);
    size_t workers = ks_workers((size_t)threads, work.chunks);
    work.window = 2 * workers + 28;
    ks_chunk *pool = calloc(work.window, sizeof *pool);
    work.ready = calloc(work.window, sizeof(ks_chunk *));
    work.idle = calloc(work.window, sizeof(ks_chunk *));
    work.status = pool && work.ready && work.idle ? KINSTAB_OK : KINSTAB_NO_MEMORY;
    for (; work.status == KINSTAB_OK && work.idle_count < work.window; work.idle_count++)
        work.idle[work.idle_count] = &pool[work.idle_count];
    ks_parallel_for(workers, workers, compute_and_deliver, &work);
    for (size_t i = 0; pool && i < work.window; i++) {
        free(pool[i].batches);
        free(pool[i].buffer);
    }
    free(pool);
    free(work.ready);
    free(work.idle);
    return work.status;
}
