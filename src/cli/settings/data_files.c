#include "cli/settings/data_files.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "cli/settings/output_options.h"
#include "cli/settings/run/real_gas.h"
#include "io/read/velocities/velocity_file.h"
#include "io/text.h"

static char get_mark(job *j) {
    static const char MARKS[] = {0, '.', ','};
    return MARKS[get_choice(j, OPT_DECIMAL, -1) + 1];
}

/* The caller frees the bytes either way. */
static bool get_raw(job *j, option_id id, const char *path, raw_file *raw) {
    *raw = (raw_file){0};
    j->input_count++;
    protect_input(j, path);
    if (j->file && !strcmp(path, "-"))
        reject(j, id, "an analysis file cannot read standard input");
    j->failed = j->failed || !read_raw(path, DATA_LIMIT, raw);
    return !j->failed;
}

bool get_sheet(job *j, option_id id, const char *path, sheet *result) {
    raw_file raw;
    sheet_hints hints = {.mark = get_mark(j), .keeps_words = true};
    *result = (sheet){0};
    j->failed = !get_raw(j, id, path, &raw) || !parse_sheet(&raw, hints, result);
    free(raw.bytes);
    return !j->failed;
}

bool get_log(job *j, residual_log *log) {
    raw_file raw;
    log_hints hints = {get_mark(j),
                       j->settings[OPT_COLUMN].text,
                       j->settings[OPT_STEP_COLUMN].text,
                       j->settings[OPT_MATCH].text,
                       get_switch(j, OPT_SQUARED),
                       !given(j, OPT_LOG10)       ? SCALE_DETECTED
                       : get_switch(j, OPT_LOG10) ? SCALE_LOG10
                                                  : SCALE_NORM};
    *log = (residual_log){0};
    j->failed = !get_raw(j, OPT_LOG, get_path(j, OPT_LOG), &raw) || !parse_log(&raw, hints, log);
    free(raw.bytes);
    return !j->failed;
}

bool get_product_mesh(job *j, product_mesh *mesh) {
    /* Beside a log, --column chooses the residual. */
    const char *columns = given(j, OPT_LOG) ? NULL : j->settings[OPT_COLUMN].text;
    raw_file raw;
    char mark = get_mark(j);
    *mesh = (product_mesh){0};
    j->failed = !get_raw(j, OPT_MESH, get_path(j, OPT_MESH), &raw) ||
                !parse_mesh(&raw, mark, columns, mesh);
    free(raw.bytes);
    return !j->failed;
}

size_t get_mesh(job *j, double **x) {
    product_mesh mesh;
    if (get_product_mesh(j, &mesh) && mesh.directions > 1)
        reject(j, OPT_MESH, "it is %s, but this flow has one direction. Choose it with --column",
               mesh.note);
    size_t count = j->failed ? 0 : mesh.axes[0].count;
    if (count)
        remark(j, "mesh file: %s; it has %zu points", mesh.note, count);
    *x = mesh.axes[0].points;
    mesh.axes[0].points = NULL;
    product_mesh_free(&mesh);
    return count;
}

static bool is_file(const job *j, const char *name) {
    return access(path_from(j, OPT_VELOCITY, name), F_OK) == 0;
}

static kinstab_velocity *read_grid_file(job *j, const char *name) {
    velocity_hints hints = {get_mark(j),
                            (weight_kind)get_choice(j, OPT_VELOCITY_WEIGHTS, WEIGHTS_AUTO),
                            (speed_unit)get_choice(j, OPT_VELOCITY_UNIT, UNIT_2RT), 1};
    const char *weights_path = get_path(j, OPT_VELOCITY_WEIGHTS_FILE);
    char *path = path_from(j, OPT_VELOCITY, name), note[LISTING_SIZE];
    kinstab_velocity *grid = NULL;
    raw_file nodes, weights = {0};
    if ((!strpbrk(name, "./") || strchr(name, ':')) && !is_file(j, name))
        reject(j, OPT_VELOCITY,
               "this is no file, nor exact, hermite:N or uniform:N:VMAX with N from 2 to 128, nor "
               "half:N with an even N up to 64, nor cubic:N with N up to 1024");
    if (hints.unit == UNIT_METRES)
        hints.thermal_speed = read_thermal_speed(j);
    if (get_raw(j, OPT_VELOCITY, path, &nodes) &&
        (!weights_path || get_raw(j, OPT_VELOCITY_WEIGHTS_FILE, weights_path, &weights)) &&
        parse_velocity(&nodes, weights_path ? &weights : NULL, hints, &grid, note))
        remark(j, "velocity file: %s", note);
    else
        j->failed = true;
    free(nodes.bytes);
    free(weights.bytes);
    return grid;
}

static kinstab_velocity *read_grid(job *j, const char *name) {
    kinstab_velocity *grid = NULL;
    kinstab_status status =
        strcasecmp(name, "exact") ? kinstab_velocity_named(name, &grid) : KINSTAB_OK;
    if (status == KINSTAB_NO_MEMORY)
        present(NULL);
    if (status != KINSTAB_OK)
        grid = read_grid_file(j, name);
    if (grid)
        grid->name = new_text("%s", name);
    return grid;
}

/* A file's name may hold a comma, so the whole text is tried as one first. */
ks_axis read_grids(job *j, const char *usual, kinstab_velocity ***grids) {
    enum { MOST_GRIDS = 64 };
    const char *text = given(j, OPT_VELOCITY) ? j->settings[OPT_VELOCITY].text
                       : usual                ? usual
                                              : "exact";
    bool whole = !next_item(text) || is_file(j, text);
    ks_axis axis = {.values = allocate(MOST_GRIDS, sizeof(double))};
    *grids = allocate(MOST_GRIDS, sizeof(kinstab_velocity *));
    get_choice(j, OPT_VELOCITY_WEIGHTS, 0);
    get_choice(j, OPT_VELOCITY_UNIT, 0);
    get_choice(j, OPT_DECIMAL, 0);
    for (; text && axis.count < MOST_GRIDS; text = whole ? NULL : next_item(text), axis.count++) {
        char *name = scratch_text("%.*s", (int)strcspn(text, whole ? "" : ","), text);
        (*grids)[axis.count] = read_grid(j, whole ? name : trim(name));
        axis.values[axis.count] = (double)axis.count;
    }
    if (text)
        reject(j, OPT_VELOCITY, "a list may have %d grids at most", MOST_GRIDS);
    return axis;
}

void check_file_options(job *j) {
    static const option_id FOR_GRIDS[] = {OPT_VELOCITY_WEIGHTS, OPT_VELOCITY_WEIGHTS_FILE,
                                          OPT_VELOCITY_UNIT};
    size_t columned = (size_t)given(j, OPT_MESH) + given(j, OPT_LOG);
    bool grid_file = given(j, OPT_VELOCITY) && j->input_count > columned + given(j, OPT_OVERLAY);
    idle_unless(j, OPT_DECIMAL, j->input_count > 0, "no data file is read");
    idle_unless(j, OPT_COLUMN, columned > 0, "no mesh file is read");
    for (size_t i = 0; i < KS_COUNT(FOR_GRIDS); i++)
        idle_unless(j, FOR_GRIDS[i], grid_file, "the velocity grid is not read from a file");
    check_gas_options(j);
}
