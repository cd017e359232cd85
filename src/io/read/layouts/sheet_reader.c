#include "io/read/sheet.h"

#include <string.h>

#include "io/message.h"
#include "io/read/layouts/layouts.h"

static bool is_readable(const char *path, const char *bytes, size_t size, sheet_hints hints) {
    const char *name = hints.is_mesh ? foreign_mesh(bytes, size) : NULL;
    return !name || complain_at(path, 0, "this is %s, which kinstab does not read. %s", name,
                                INSTEAD_OF_A_MESH);
}

/* OpenFOAM puts a banner and a dictionary above a list. The lines keep their numbers. */
static void blank_foam_header(char *text) {
    char *start = memmem(text, strnlen(text, 8192), "FoamFile", 8),
         *end = start ? strchr(start, '}') : NULL;
    for (; end && text <= end; text++)
        *text = *text == '\n' ? '\n' : ' ';
}

/* Elements are rows of node numbers, in a block of their own beside rows with fractions. Three of
 * their columns change from row to row. So may a product mesh's, if its points are whole numbers,
 * but those rows are as wide as the others, and mostly rise. Gives its first line, or 0. */
static size_t first_element(const text_file *file, dialect d) {
    enum { COMPARED = 8, TELLING_ROWS = 3 };
    line_scanner in = scan_lines(file, d);
    double last[COMPARED] = {0};
    size_t run = 0, falls = 0, start = 0, found = 0, width = 0, node_width = 0;
    while (next_tokens(&in)) {
        size_t whole = 0, changed = 0, fallen = 0;
        for (size_t i = 0; i < in.count; i++)
            whole += written_whole(&in.tokens[i]);
        for (size_t i = 0; i < in.count && i < COMPARED; last[i] = in.tokens[i].value, i++) {
            changed += in.tokens[i].value != last[i];
            fallen += in.tokens[i].value < last[i];
        }
        bool element = whole == in.count && whole >= 3;
        node_width =
            in.count > 1 && in.numbers == in.count && whole < in.count ? in.count : node_width;
        run = element ? run + (changed >= 3) : 0;
        falls = element && start ? falls + (fallen > 0) : 0;
        start = !element ? 0 : start ? start : in.line;
        if (run >= TELLING_ROWS && 3 * run > in.line - start && (!found || found == start)) {
            found = start;
            width = 2 * falls >= run ? 0 : in.count;
        }
    }
    scanner_free(&in);
    return node_width && node_width != width ? found : 0;
}

static layout_result read_text(text_file *file, sheet_hints hints, sheet *s) {
    dialect d;
    if (!is_readable(file->path, file->bytes, strlen(file->bytes), hints))
        return FAULTY;
    blank_foam_header(file->bytes);
    layout_result result = hints.keeps_words ? read_cells(file, hints.mark, s) : OTHER_LAYOUT;
    if (result != OTHER_LAYOUT)
        return result;
    if (!detect_dialect(file, hints.mark, &d))
        return FAULTY;
    result = read_tecplot(file, d, hints, s);
    if (result == OTHER_LAYOUT && hints.announces)
        result = read_lists(file, d, hints, s);
    size_t line =
        result == OTHER_LAYOUT && hints.is_mesh && !hints.has_column ? first_element(file, d) : 0;
    if (line &&
        !complain_at(file->path, line,
                     "this mesh is unstructured: these rows list the nodes of its elements. %s",
                     INSTEAD_OF_A_MESH))
        return FAULTY;
    return result == OTHER_LAYOUT ? read_table(file, d, s) : result;
}

bool parse_sheet(const raw_file *raw, sheet_hints hints, sheet *s) {
    text_file file = {0};
    *s = (sheet){.path = raw->path};
    layout_result result = read_npy(raw, hints, s);
    if (result == OTHER_LAYOUT && is_readable(raw->path, raw->bytes, raw->size, hints) &&
        open_data(raw, hints.limit, &file))
        result = read_text(&file, hints, s);
    text_close(&file);
    return result == LAID_OUT && (s->rows > 0 || complain_at(raw->path, 0, "it holds no numbers"));
}
