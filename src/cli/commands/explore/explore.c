/* One page that holds its style, its script and all of its numbers.
 *
 * With exact integrals a result depends on Kn, dt and theta only through delta dt and theta/delta.
 * The sliders move in equal logarithmic steps, so each of their positions is a node of one grid of
 * those two. page/table.js reads that grid. */
#include "cli/commands/command.h"

#include <stdlib.h>
#include <string.h>

#include "cli/settings/command_requests.h"
#include "fourier/quadrature.h"
#include "host/threads.h"
#include "io/message.h"
#include "io/plot/styles.h"

/* The ends of the sliders, in steps from 1. They hold the lessons' cases, and six steps a decade
 * are the most that keep the page below 4 MB. */
enum { STEPS = 6 };
enum { KN_FROM = -4 * STEPS, KN_TO = 2 * STEPS };
enum { DT_FROM = -2 * STEPS, DT_TO = 4 * STEPS };
enum { THETA_FROM = -1 * STEPS, THETA_TO = 4 * STEPS };

/* Columns are of delta dt, with the steady iteration last; rows are of theta/delta. */
enum {
    COLUMNS = DT_TO - DT_FROM + KN_TO - KN_FROM + 2,
    ROWS = THETA_TO - THETA_FROM + KN_TO - KN_FROM + 1,
    MODELS = 2,
    STRESSES = 2
};

/* Little-endian: the rate, 1 - rate and the iterations as float32; a byte of status, stability and
 * mode; a byte of moments; and the eigenvalues over the rate, as pairs of int16. */
enum { RECORD = 3 * 4 + 2 + 4 * KS_MOMENTS };

/* A layer is the grid of one scheme, model and stress form. */
typedef struct {
    kinstab_problem layers[KS_SCHEME_COUNT * MODELS * STRESSES];
    size_t count;
    unsigned char *records;
} grid;

static unsigned char *pack(unsigned char *out, uint32_t bits, int bytes) {
    for (int i = 0; i < bytes; i++)
        *out++ = (unsigned char)(bits >> 8 * i);
    return out;
}

static unsigned char *pack_float(unsigned char *out, double value) {
    float single = (float)value;
    uint32_t bits;
    memcpy(&bits, &single, sizeof bits);
    return pack(out, bits, 4);
}

static unsigned char *pack_share(unsigned char *out, double share) {
    return pack(out, (uint32_t)lround(isfinite(share) ? INT16_MAX * share : 0), 2);
}

static void fill_record(void *context, size_t index, size_t worker) {
    const grid *g = context;
    kinstab_problem p = g->layers[index / COLUMNS / ROWS];
    kinstab_result r = KINSTAB_RESULT();
    int column = (int)(index % COLUMNS), row = (int)(index / COLUMNS % ROWS);
    (void)worker;
    p.dt = column == COLUMNS - 1 ? INFINITY : pow(10, (double)(DT_FROM - KN_TO + column) / STEPS);
    p.theta = pow(10, (double)(THETA_FROM + KN_FROM + row) / STEPS);
    kinstab_status status = ks_quadrature_rate(&p, &r);
    unsigned char *out = pack_float(g->records + index * RECORD, r.rate);
    out = pack_float(out, r.one_minus_rate);
    out = pack_float(out, kinstab_iterations(&r, KS_USUAL_TOLERANCE));
    *out++ = (unsigned char)(status << 4 | r.stability << 2 | r.mode);
    *out++ = (unsigned char)r.moments;
    for (int i = 0; i < KS_MOMENTS; i++)
        out = pack_share(pack_share(out, creal(r.eigenvalues[i]) / r.rate),
                         cimag(r.eigenvalues[i]) / r.rate);
}

/* Stress forms that a scheme does not tell apart share a layer. */
static size_t add_layer(grid *g, int scheme, int model, int stress) {
    kinstab_problem p;
    ks_problem_complete(&p, &KINSTAB_PROBLEM(.scheme = (kinstab_scheme)scheme,
                                             .pr = model ? 2.0 / 3 : 1,
                                             .stress = (kinstab_stress)stress, .kn = 1, .dt = 1));
    if (stress == 0 || !ks_why_idle(KS_P_STRESS, ks_facts(&p)))
        g->layers[g->count++] = p;
    return g->count - 1;
}

static void put_layers(FILE *stream, grid *g) {
    fputs("\"layers\": [", stream);
    for (int i = 0; i < KS_SCHEME_COUNT * MODELS * STRESSES; i++)
        fprintf(stream, "%s%zu", i ? "," : "",
                add_layer(g, i / STRESSES / MODELS, i / STRESSES % MODELS, i % STRESSES));
    fputs("],\n", stream);
}

static void put_base64(FILE *stream, const unsigned char *bytes, size_t size) {
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    unsigned bits = 0;
    int held = 0;
    for (size_t i = 0; i < size; i++)
        for (bits = bits << 8 | bytes[i], held += 8; held >= 6; held -= 6)
            putc(DIGITS[bits >> (held - 6) & 63], stream);
    if (held)
        putc(DIGITS[bits << (6 - held) & 63], stream);
}

/* Members of a JSON object: the sliders, the choices, and the results in base 64. */
static void put_rate_grid(FILE *stream, int threads) {
    grid g = {0};
    fprintf(stream,
            "\"steps\": %d, \"sliders\": {\"kn\": [%d,%d], \"dt\": [%d,%d], \"theta\": [%d,%d]},\n"
            "\"columns\": %d, \"rows\": %d, \"recordSize\": %d, \"tolerance\": %g,\n"
            "\"models\": [\"bgk\",\"shakhov\"], \"stresses\": [\"%s\",\"%s\"],\n",
            STEPS, KN_FROM, KN_TO, DT_FROM, DT_TO, THETA_FROM, THETA_TO, COLUMNS, ROWS, RECORD,
            KS_USUAL_TOLERANCE, ks_stress_names[0], ks_stress_names[1]);
    put_layers(stream, &g);
    size_t count = g.count * ROWS * COLUMNS;
    g.records = allocate(count, RECORD);
    ks_parallel_for((size_t)threads, count, fill_record, &g);
    fputs("\"records\": \"", stream);
    put_base64(stream, g.records, count * RECORD);
    fputc('"', stream);
    free(g.records);
}

/* The files of page/, which the build turns into strings. */
extern const char explorer_markup[], explorer_style[], explorer_script[];

static void put_looks(FILE *stream) {
    rate_levels levels = levels_between(-INFINITY, INFINITY);
    fputs("\"schemes\": [", stream);
    for (int i = 0; i < KS_SCHEME_COUNT; i++)
        fprintf(stream,
                "%s\n {\"name\": \"%s\", \"label\": \"%s\", \"summary\": \"%s\", \"colour\": "
                "\"%s\", \"dashes\": [%s]}",
                i ? "," : "", ks_schemes[i].name, ks_schemes[i].label, ks_schemes[i].summary,
                line_colour(i, false).text, line_dashes(i));
    fputs("],\n\"bands\": [", stream);
    for (int i = 0; i < levels.count; i++)
        fprintf(stream, "%s{\"upTo\": %g, \"colour\": \"%s\"}", i ? ", " : "", levels.at[i],
                band_colour(&levels, i, false).text);
    fprintf(stream, "],\n\"unstable\": \"%s\", \"shade\": \"%s\",\n", unstable_colour(false).text,
            unstable_shade(false).text);
}

/* Writes the markup up to its next slot, and returns what follows that. */
static const char *up_to_slot(FILE *stream, const char *markup) {
    static const char SLOT[] = "/* kinstab */";
    const char *slot = strstr(markup, SLOT);
    fwrite(markup, 1, (size_t)(slot - markup), stream);
    return slot + strlen(SLOT);
}

static exit_code write_page(const request *r, table *t, void *own) {
    FILE *stream = t->out.stream;
    (void)own;
    const char *rest = up_to_slot(stream, explorer_markup);
    fputs(explorer_style, stream);
    rest = up_to_slot(stream, rest);
    fprintf(stream, "{\"version\": \"%s\",\n", kinstab_version());
    put_looks(stream);
    put_rate_grid(stream, r->threads);
    fputc('}', stream);
    rest = up_to_slot(stream, rest);
    fputs(explorer_script, stream);
    fputs(rest, stream);
    return finish_table(t, true, EXIT_DONE);
}

exit_code explore_command(job *j) {
    request r;
    read_explore_request(j, &r);
    return with_table(&r, write_page, NULL);
}
