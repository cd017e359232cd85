/* `sweep`: threads compute chunks of rows and format them, and the chunks are written in order. */
#include "cli/commands/sweep/sweep.h"

#include <string.h>

#include "cli/commands/command.h"
#include "cli/commands/common/chart.h"
#include "cli/commands/common/row_fields.h"
#include "fourier/spectrum.h"
#include "study/witness/verify.h"

typedef struct {
    const request *asked;
    table *t;
    chart chart;
    row_writer *writer; /* NULL where the rows go through the table one by one, or nowhere */
    bool verify, silent;
    uint64_t seed;
    size_t failures, mismatches;
} sweep_output;

/* About a dozen places along each long axis, staggered so that the schemes' marks do not meet. */
static bool is_measured(const ks_sweep *sweep, size_t row) {
    size_t places[KS_PARAMETERS];
    bool chosen = true;
    ks_axes_places(sweep->axes, row, places);
    for (ks_parameter a = KS_P_PR; a < KS_PARAMETERS; a++) {
        size_t stride = (sweep->axes[a].count + 12) / 13;
        chosen =
            chosen && places[a] % stride == places[KS_P_SCHEME] * stride / ks_scheme_count(sweep);
    }
    return chosen;
}

static void measure(const sweep_output *w, const ks_chunk *chunk, ks_comparison *comparisons) {
    for (size_t i = 0; i < chunk->count; i++) {
        kinstab_problem p = ks_sweep_problem(&w->asked->sweep, chunk->first + i);
        comparisons[i] = is_measured(&w->asked->sweep, chunk->first + i)
                             ? ks_verify(&p, p.scheme, w->seed)
                             : (ks_comparison){.measurement.rate = NAN};
    }
}

/* On the thread that computed the chunk: makes its comparisons, its text or its npy bytes. */
static void prepare_chunk(const void *context, ks_chunk *chunk) {
    const sweep_output *w = context;
    char *start = chunk->buffer, *end = start;
    if (w->verify)
        measure(w, chunk, chunk->buffer);
    else if (w->writer)
        end = format_rows(w->writer, chunk, start);
    else if (w->t->format == FORMAT_NPY)
        for (const ks_batch *b = chunk->batches;
             b <= &chunk->batches[(chunk->count - 1) / KS_BATCH]; b++)
            end = mempcpy(end, b->rate, b->count * sizeof(double));
    chunk->used = (size_t)(end - start);
}

static void add_row(sweep_output *w, const ks_chunk *chunk, size_t row,
                    const ks_comparison *comparison) {
    const ks_batch *b = &chunk->batches[row / KS_BATCH];
    size_t i = row % KS_BATCH;
    kinstab_problem p = ks_sweep_problem(&w->asked->sweep, chunk->first + row);
    kinstab_result result = {.size = sizeof result,
                             .rate = b->rate[i],
                             .error = b->error[i],
                             .one_minus_rate = b->gap[i],
                             .stability = ks_stability(b->rate[i], b->error[i]),
                             .mode = (kinstab_mode)b->mode[i]};
    record r;
    r.count = 0;
    begin_sweep_row(&r, w->asked, &p, (kinstab_status)b->status[i], &result);
    if (comparison) {
        add_number(&r, "measured", comparison->measurement.rate, 9);
        add_flag(&r, "agrees", ks_agreement_flag(comparison), SHOWN);
    }
    end_sweep_row(&r, w->asked, &p, (kinstab_status)b->status[i]);
    table_add(w->t, &r);
}

/* In the order of the rows. */
static bool write_chunk(void *context, const ks_chunk *chunk) {
    sweep_output *w = context;
    bool by_row = !chunk->used && !w->silent; /* the rows are not formatted yet */
    output_write(&w->t->out, chunk->buffer, chunk->used);
    for (size_t row = 0; row < chunk->count && (by_row || w->chart.bins || w->verify); row++) {
        const ks_comparison *comparison =
            w->verify ? (const ks_comparison *)chunk->buffer + row : NULL;
        if (by_row)
            add_row(w, chunk, row, comparison);
        w->mismatches += comparison && comparison->agreement == KS_DISAGREES;
        chart_add(&w->chart, chunk->first + row,
                  chunk->batches[row / KS_BATCH].rate[row % KS_BATCH],
                  comparison ? comparison->measurement.rate : NAN);
    }
    w->failures += chunk->failures;
    show_progress(chunk->first + chunk->count, w->asked->rows);
    return output_ok(&w->t->out);
}

/* A short text table fits its columns to its rows, so it cannot be formatted chunk by chunk. */
static bool write_header(sweep_output *w) {
    file_format kind = w->t->format;
    size_t shape[KS_PARAMETERS];
    for (ks_parameter a = 0; a < KS_PARAMETERS; a++)
        shape[a] = w->asked->sweep.axes[a].count;
    if (kind != FORMAT_NPY && !w->verify && !w->silent &&
        (kind != FORMAT_TEXT || w->asked->rows > MOST_HELD_ROWS))
        w->writer = row_writer_new(w->asked, w->t);
    return kind != FORMAT_NPY || npy_begin(&w->t->out, shape, KS_PARAMETERS);
}

/* A chunk takes a few hundred microseconds at least, so that threads seldom wait on each other, and
 * fits the second-level cache. */
static size_t chunk_size(const sweep_output *w) {
    if (w->verify)
        return 16;
    if (w->asked->sweep.base.engine != KINSTAB_FAST)
        return KS_BATCH;
    if (w->t->format == FORMAT_NPY)
        return 8192;
    return w->t->format == FORMAT_JSON ? 1024 : 2048;
}

static exit_code run_sweep(const request *asked, table *t, void *own) {
    sweep_output *w = own;
    w->asked = asked;
    w->t = t;
    bool begun = write_header(w);
    size_t row_bytes = w->verify ? sizeof(ks_comparison) : sizeof(double);
    if (w->writer)
        row_bytes = longest_row(w->writer);
    ks_consumer consumer = {chunk_size(w), chunk_size(w) * row_bytes, prepare_chunk, write_chunk,
                            w};
    chart_open(&w->chart);
    kinstab_status status =
        begun ? ks_sweep_run(&asked->sweep, asked->threads, &consumer) : KINSTAB_FAILED;
    chart_close(&w->chart, status == KINSTAB_OK ? asked->figure : NULL, PANEL_RATES,
                "decay rate e");
    if (asked->figure && w->verify)
        asked->figure->note = MEASURED_NOTE;
    if (status == KINSTAB_NO_MEMORY)
        failure_of(status);
    if (w->failures)
        warn("%zu points are marked failed: %s", w->failures,
             kinstab_status_message(KINSTAB_FAILED));
    if (w->mismatches)
        complain("%zu measured rates disagree with the prediction", w->mismatches);
    return finish_table(t, status == KINSTAB_OK, w->mismatches ? EXIT_NO : EXIT_DONE);
}

exit_code serve_sweep(sweep_request *asked) {
    sweep_output w = {.chart.plan = asked->chart,
                      .verify = asked->verify,
                      .silent = asked->silent,
                      .seed = asked->seed};
    return with_table(&asked->common, run_sweep, &w);
}

exit_code sweep_command(job *j) {
    sweep_request asked;
    read_sweep_request(j, &asked);
    return serve_sweep(&asked);
}
