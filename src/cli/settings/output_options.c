#include "cli/settings/output_options.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/number.h"
#include "io/plot/render.h"

file_format get_format(job *j, unsigned allowed) {
    static const char *const ENDINGS[] = {"txt", "csv", "json", "npy", "tex", "md"};
    const char *name = j->settings[OPT_FORMAT].text, *path = get_path(j, OPT_OUTPUT);
    file_format kind = FORMAT_TEXT;
    for (size_t i = 0; path && i < KS_COUNT(ENDINGS); i++)
        kind = strcasecmp(extension_of(path), ENDINGS[i]) ? kind : (file_format)i;
    if (name)
        kind = (file_format)match_word(j, OPT_FORMAT, name, strlen(name),
                                       "text|csv|json|npy|latex|markdown");
    if (!name && kind == FORMAT_TEXT && path && strcmp(path, "-") != 0 && is_plot_path(path))
        remark(j, "warning: %s gets the result as text. A picture is asked for with --plot", path);
    if (!(allowed & 1U << kind))
        reject(j, name ? OPT_FORMAT : OPT_OUTPUT, "this command does not write that format");
    if (kind == FORMAT_NPY && (!path || !strcmp(path, "-")))
        reject(j, OPT_FORMAT, "npy is binary, and needs -o FILE");
    return kind;
}

/* ---- The figure as a whole ---- */

/* In points. A smaller side holds no labelled axis; a PNG with larger ones takes a gigabyte. */
enum { SHORTEST_SIDE = 56, LONGEST_SIDE = 1418 };

/* Reads a number and its unit, if it has one, and returns what follows; or NULL. */
static const char *scan_length(const char *text, double *number, double *unit) {
    static const struct {
        const char *name;
        double points;
    } UNITS[] = {{"cm", 72 / 2.54}, {"mm", 72 / 25.4}, {"in", 72}, {"pt", 1}};
    text = scan_decimal(text + strspn(text, " "), '.', number);
    if (!text)
        return NULL;
    text += strspn(text, " ");
    for (size_t i = 0; i < KS_COUNT(UNITS); i++)
        if (!strncasecmp(text, UNITS[i].name, 2)) {
            *unit = UNITS[i].points;
            return text + 2 + strspn(text + 2, " ");
        }
    return text;
}

/* In 17x6cm, the one unit serves both. A PDF has whole points, and none may overfill a column. */
static void read_size(job *j, double size[2]) {
    double units[2] = {0};
    const char *end = scan_length(j->settings[OPT_SIZE].text, &size[0], &units[0]);
    int sides = end && (*end == 'x' || *end == 'X') ? 2 : 1;
    if (sides == 2)
        end = scan_length(end + 1, &size[1], &units[1]);
    if (!end || *end || units[sides - 1] == 0)
        reject(j, OPT_SIZE,
               "it must be a width such as 8.5cm, or a width and a height such as "
               "17cmx6cm, in cm, mm, in or pt");
    for (int i = 0; i < sides; i++) {
        size[i] = floor(size[i] * (units[i] > 0 ? units[i] : units[1]) + 1e-9);
        if (!(size[i] >= SHORTEST_SIDE && size[i] <= LONGEST_SIDE))
            reject(j, OPT_SIZE, "each side must be from 2cm to 50cm");
    }
}

static bool is_mono(job *j) {
    /* Both spellings of colour are taken. */
    return strcasecmp(j->settings[OPT_STYLE].text, "color") != 0 &&
           get_choice(j, OPT_STYLE, 0) == 1;
}

/* Sections that share a figure share its look. */
static void read_look(job *j, figure *f) {
    double size[2] = {0};
    if (given(j, OPT_SIZE)) {
        read_size(j, size);
        if (f->width > 0 && (f->width != size[0] || f->height != size[1]))
            warn("%s:%zu: this size replaces that of an earlier section of the same figure",
                 j->file, j->settings[OPT_SIZE].line);
        f->width = size[0];
        f->height = size[1];
    }
    f->mono = given(j, OPT_STYLE) ? is_mono(j) : f->mono;
    f->heading = j->settings[OPT_TITLE].text;
    f->columns = get_count(j, OPT_COLUMNS, 1, MOST_PANELS, f->columns);
}

static void check_name(job *j, const char *plot) {
    if (!is_plot_path(plot) ||
        (!strcasecmp(extension_of(plot), "gif") && j->command->bit != EXPLAIN))
        reject(
            j, OPT_PLOT,
            "the name must end in .gp, .svg, .png, .pdf, .eps or .tex, or be - for the terminal");
    if (!strcasecmp(extension_of(plot), "tex") && strpbrk(name_of(plot), "\\{}%#^~\"\n"))
        reject(j, OPT_PLOT, "LaTeX cannot read a file whose name holds any of \\ { } %% # ^ ~ \"");
}

void read_figure(job *j, figure *f) {
    static const option_id OF_PICTURES[] = {OPT_SIZE, OPT_STYLE, OPT_COLUMNS};
    const char *plot = get_path(j, OPT_PLOT);
    j->figure = plot ? f : NULL;
    read_look(j, f);
    for (option_id id = 0; id < OPTION_COUNT; id++)
        idle_unless(j, id, plot || options[id].group != GROUP_PLOT, "there is no --plot");
    if (!plot)
        return;
    check_name(j, plot);
    for (size_t i = 0; i < KS_COUNT(OF_PICTURES); i++)
        idle_unless(j, OF_PICTURES[i], strcmp(plot, "-") != 0, "the plot is drawn in characters");
}

/* ---- No output may land on an input or on another output ---- */

typedef struct {
    const char *path;
    job *writer;
    option_id id;
    bool is_companion; /* a file that a plot leaves beside its own: a.svg and a.png both leave a.gp
                        */
} written_file;

enum { MOST_WRITTEN = KS_COUNT(WRITTEN) + 2 };

static size_t list_outputs(job *j, written_file files[MOST_WRITTEN]) {
    const char *plot = get_path(j, OPT_PLOT);
    size_t count = 0;
    for (size_t i = 0; i < KS_COUNT(WRITTEN); i++)
        if (given(j, WRITTEN[i]))
            files[count++] = (written_file){get_path(j, WRITTEN[i]), j, WRITTEN[i], false};
    if (plot && script_path(plot))
        files[count++] = (written_file){script_path(plot), j, OPT_PLOT, true};
    if (plot && graphics_path(plot))
        files[count++] = (written_file){graphics_path(plot), j, OPT_PLOT, true};
    return count;
}

static void protect(const char *path, const written_file *files, size_t count) {
    for (const written_file *f = files; f < files + count; f++)
        if (same_file(f->path, path))
            reject(f->writer, f->id,
                   "%s would overwrite a file that this command also reads or writes", f->path);
}

void protect_input(job *j, const char *path) {
    written_file files[MOST_WRITTEN];
    protect(path, files, list_outputs(j, files));
}

void check_outputs(job *j) {
    written_file files[MOST_WRITTEN];
    size_t count = list_outputs(j, files);
    protect(j->file, files, count);
    for (size_t i = 0; i + 1 < count; i++)
        protect(files[i].path, files + i + 1, count - i - 1);
}

/* NULL for a terminal, pipe or device, to which many sections may write. A plot there still has an
 * identity, as the sections that share it make one figure. */
static const char *identity_of(const written_file *f) {
    const char *identity = file_identity(f->path);
    if (!identity && f->id == OPT_PLOT && !f->is_companion)
        return scratch_text("%p %s", (const void *)f->writer->file, f->path);
    return identity;
}

/* A plot is listed before its companions, so its figure's owner is known when they come. */
static bool may_share(const written_file *first, const written_file *later) {
    job *earlier = first->writer, *j = later->writer;
    bool of_plots = first->id == OPT_PLOT && later->id == OPT_PLOT;
    if (of_plots && !first->is_companion && !later->is_companion && j->file == earlier->file)
        j->figure_owner = earlier->figure_owner;
    return j == earlier || (of_plots && j->figure_owner == earlier->figure_owner) ||
           reject(j, later->id,
                  later->is_companion
                      ? "its script or graphics would replace a file of the section at %s:%zu"
                      : "the section at %s:%zu writes that file too",
                  earlier->file, earlier->line);
}

bool check_sections(job *jobs, size_t count) {
    written_file *files = scratch_array(count * MOST_WRITTEN, sizeof *files), *end = files;
    for (size_t i = 0; i < count; i++) {
        jobs[i].figure_owner = i;
        end += list_outputs(&jobs[i], end);
    }
    for (written_file *f = files; f < end; f++) {
        const written_file *first = files;
        if (!(f->path = identity_of(f)))
            continue;
        while (!first->path || strcmp(first->path, f->path) != 0)
            first++;
        if (!may_share(first, f))
            return false;
    }
    return true;
}
