/* Feeds one input to every reader of users' files, and stops if a reader accepts it but returns
 * something that breaks its contract. */
#include "readers.h"

#include <stdlib.h>
#include <string.h>

#include "io/message.h"
#include "io/number.h"
#include "io/read/analysis.h"
#include "io/read/logs/log_file.h"
#include "io/read/meshes/mesh_file.h"
#include "io/read/velocities/velocity_file.h"

static void require(bool holds) {
    if (!holds)
        abort();
}

static void read_as_mesh(const raw_file *raw, const char *columns) {
    product_mesh mesh;
    bool ok = parse_mesh(raw, 0, columns, &mesh);
    require(ok == (mesh.directions > 0));
    for (const mesh_axis *a = mesh.axes; a < mesh.axes + mesh.directions; a++) {
        require(a->count >= 2 && isfinite(a->points[0]) && isfinite(a->points[a->count - 1]));
        for (size_t i = 1; i < a->count; i++)
            require(a->points[i] > a->points[i - 1]);
    }
    product_mesh_free(&mesh);
}

static void read_as_grid(const raw_file *nodes, const raw_file *weights, weight_kind kind) {
    char note[LISTING_SIZE];
    kinstab_velocity *grid;
    if (!parse_velocity(nodes, weights, (velocity_hints){.weights = kind}, &grid, note))
        return;
    for (size_t i = 0; i < grid->count; i++)
        require(!isnan(grid->nodes[i].weight));
    kinstab_velocity_free(grid);
}

static void read_as_table(const raw_file *raw) {
    sheet s;
    size_t column = 0;
    if (parse_sheet(raw, (sheet_hints){.keeps_words = true}, &s) && find_column(&s, "1", &column))
        require(!*sheet_word(&s, s.rows - 1, column) || isnan(sheet_at(&s, s.rows - 1, column)));
    sheet_free(&s);
}

/* A residual or a rate may be NaN, but never negative. */
static void read_as_log(const raw_file *raw, log_hints hints) {
    residual_log log;
    ks_diagnosis found;
    bool ok = parse_log(raw, hints, &log);
    require(!ok || log.count > 0);
    for (size_t i = 0; ok && i < log.count; i++) {
        const ks_history *h = &log.residuals[i].history;
        const excerpt *shown = &log.residuals[i].sample;
        require(h->count > 0 && h->starts[0] && shown->length > 0 && shown->at >= 0 &&
                shown->at + shown->length <= (int)strlen(shown->text));
        for (size_t k = 1; k < h->count; k++)
            require(!(h->residual[k] < 0) &&
                    (h->starts[k] || h->iteration[k] > h->iteration[k - 1]));
        require(ks_diagnose(h, &found) == KINSTAB_OK && found.steps > 0 && !(found.rate < 0));
    }
    free_scratch();
}

static void read_as_analysis(const raw_file *raw) {
    text_file file = {0};
    analysis a = {0};
    double value;
    if (text_decode(&file, raw) && read_analysis(&file, &a))
        for (size_t i = 0; i < a.count; i++)
            require(!scan_number(a.entries[i].value, &value) || !isnan(value));
    free(a.entries);
    text_close(&file);
}

/* The size of the input chooses the options. */
int LLVMFuzzerTestOneInput(const unsigned char *bytes, size_t size) {
    static const char *const COLUMNS[] = {NULL, NULL, "2", "2@3", "x", "1,2", "res"};
    static const char *const STEPS[] = {NULL, NULL, "jumps", "1", "none"};
    static const char *const MATCHES[] = {"([0-9]+) +([^ ]+)", "res|="};
    raw_file raw = {"input", (char *)bytes, size}, head = {"head", raw.bytes, size / 2},
             tail = {"tail", raw.bytes + size / 2, size - size / 2};
    const char *column = COLUMNS[size % KS_COUNT(COLUMNS)];
    read_as_mesh(&raw, column);
    read_as_table(&raw);
    read_as_log(&raw, (log_hints){.column = column, .step_column = STEPS[size % KS_COUNT(STEPS)]});
    if (size % 3 == 0)
        read_as_log(&raw, (log_hints){.match = MATCHES[size % 2]});
    read_as_analysis(&raw);
    /* A longer rule, used for each component, only costs time. */
    if (size < 700 && !memchr(bytes, '*', size))
        read_as_grid(size % 4 ? &raw : &head, size % 4 ? NULL : &tail, (weight_kind)(size % 3));
    return 0;
}
