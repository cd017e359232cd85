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

/* The files that a plot leaves beside its own; each gives NULL, or the plot itself, for none. */
static char *(*const COMPANIONS[])(const char *plot) = {script_path, graphics_path};

static void check_clashes(job *j, size_t which, const char *path) {
    bool clash = same_file(path, j->file);
    for (size_t i = 0; i < j->input_count; i++)
        clash = clash || same_file(path, j->inputs[i]);
    for (size_t i = 0; i < which; i++)
        clash = clash || same_file(path, get_path(j, WRITTEN[i]));
    if (clash)
        reject(j, WRITTEN[which],
               "%s would overwrite a file that this command also reads or writes", path);
}

void check_outputs(job *j) {
    const char *plot = get_path(j, OPT_PLOT);
    for (size_t i = 0; i < KS_COUNT(WRITTEN); i++)
        check_clashes(j, i, get_path(j, WRITTEN[i]));
    for (size_t i = 0; plot && i < KS_COUNT(COMPANIONS); i++) {
        char *companion = COMPANIONS[i](plot);
        check_clashes(j, KS_COUNT(WRITTEN) - 1, companion);
    }
}

/* A file that a section writes. A picture's companions count too: a.svg and a.png both leave a.gp.
 */
typedef struct {
    char *file;
    size_t section;
    option_id id;
    bool is_companion;
} written_file;

static int by_file(const void *left, const void *right) {
    const written_file *a = left, *b = right;
    int order = strcmp(a->file, b->file);
    return order ? order : (a->section > b->section) - (a->section < b->section);
}

/* Many sections may write to one terminal, pipe or device. Of those only a plot is listed, as the
 * sections that share it make one figure. */
static size_t list_written_files(job *j, size_t section, written_file *files) {
    size_t count = 0;
    for (size_t i = 0; i < KS_COUNT(WRITTEN); i++) {
        char *file = file_identity(get_path(j, WRITTEN[i]));
        if (file)
            files[count++] = (written_file){file, section, WRITTEN[i], false};
    }
    const char *plot = get_path(j, OPT_PLOT);
    if (!plot)
        return count;
    if (count == 0 || files[count - 1].id != OPT_PLOT) {
        files[count] = (written_file){scratch_text("%p %s", (const void *)j->file, plot), section,
                                      OPT_PLOT, false};
        return count + 1;
    }
    for (size_t i = 0; i < KS_COUNT(COMPANIONS); i++) {
        char *companion = COMPANIONS[i](plot),
             *file = companion && strcmp(companion, plot) != 0 ? file_identity(companion) : NULL;
        if (file)
            files[count++] = (written_file){file, section, OPT_PLOT, true};
    }
    return count;
}

static bool may_share_file(job *jobs, const written_file *first, const written_file *c,
                           const size_t *figure_of) {
    job *j = &jobs[c->section];
    const job *earlier = &jobs[first->section];
    if (c->section == first->section || (c->id == OPT_PLOT && first->id == OPT_PLOT &&
                                         figure_of[c->section] == figure_of[first->section]))
        return true;
    return reject(j, c->id,
                  c->is_companion
                      ? "its script or graphics would replace a file of the section at %s:%zu"
                      : "the section at %s:%zu writes that file too",
                  earlier->file, earlier->line);
}

bool check_sections(job *jobs, size_t count, size_t *figure_of) {
    written_file *files = scratch_array(count * (KS_COUNT(WRITTEN) + KS_COUNT(COMPANIONS)),
                                        sizeof *files),
                 *end = files;
    bool ok = true;
    for (size_t i = 0; i < count; i++) {
        figure_of[i] = i;
        end += list_written_files(&jobs[i], i, end);
    }
    qsort(files, (size_t)(end - files), sizeof *files, by_file);
    for (const written_file *first = files, *c = files; c < end; c++) {
        first = strcmp(first->file, c->file) ? c : first;
        if (c->id == OPT_PLOT && first->id == OPT_PLOT && !c->is_companion &&
            !first->is_companion && jobs[c->section].file == jobs[first->section].file)
            figure_of[c->section] = first->section;
    }
    for (const written_file *first = files, *c = files; ok && c < end; c++) {
        first = strcmp(first->file, c->file) ? c : first;
        ok = may_share_file(jobs, first, c, figure_of);
    }
    return ok;
}
