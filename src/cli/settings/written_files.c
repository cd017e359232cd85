#include "cli/settings/written_files.h"

#include <stdlib.h>
#include <string.h>

#include "io/plot/render.h"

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
