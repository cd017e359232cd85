/* Tecplot's ASCII format: the names of the variables, then zones that each have a header and
 * values, node by node or variable by variable. The rows of all zones make one sheet. */
#include "io/read/layouts/layouts.h"

#include <stdlib.h>
#include <string.h>

#include "io/message.h"

typedef struct {
    size_t line;
    double size[3];    /* I, J and K; 0 if not given */
    bool point, block; /* the packing, if it is given */
    bool elements;     /* it is unstructured */
    bool cell_values;  /* some variables have a value a cell, so only the coordinates are read */
    size_t count, first_width;
    double *values;
} zone;

static bool is_tecplot(line_scanner in) {
    bool found = false;
    while (!found && next_tokens(&in) && !(in.count && in.tokens[0].kind == NUMBER))
        found = in.count && is_word(in.tokens, "variables|zone") && strchr(in.text, '=');
    scanner_free(&in);
    return found;
}

/* What stands in quotes is a title. */
static void read_keys(const line_scanner *in, zone *z) {
    bool quoted = false;
    const char *c = in->text;
    for (const token *t = in->tokens; t + 1 < in->tokens + in->count; t++) {
        for (; c < t->text; c++)
            quoted ^= *c == '"';
        if (quoted)
            continue;
        if (is_word(t, "i|j|k") && t[1].kind == NUMBER)
            z->size[(*t->text | 0x20) - 'i'] = t[1].value;
        if (is_word(t, "f|datapacking|zonetype")) {
            z->point |= is_word(t + 1, "point");
            z->block |= is_word(t + 1, "block");
            z->elements |= is_word(t + 1, "fe*");
        }
        z->cell_values |= is_word(t + 1, "cellcentered");
    }
}

static bool read_values(const line_scanner *in, zone *z, const char *path) {
    z->first_width = z->count ? z->first_width : in->count;
    z->line = z->line ? z->line : in->line;
    for (const token *t = in->tokens; t < in->tokens + in->count; t++) {
        if (t->kind != NUMBER)
            return complain_at(path, in->line, "'%.*s' is not a number",
                               t->length < 60 ? t->length : 60, t->text);
        z->values = grow(z->values, z->count, sizeof *z->values);
        z->values[z->count++] = t->value;
    }
    return true;
}

/* Where the packing is not given, a first line with one value of each variable tells it. So do two
 * first nodes of a mesh that differ in x alone, though their values wrap over several lines. */
static bool is_packed_by_node(const zone *z, size_t variables) {
    const double *v = z->values;
    if (z->point || z->block)
        return z->point;
    return z->first_width == variables || z->size[0] == 0 ||
           (z->size[1] > 1 && variables > 1 && z->count > variables + 1 && v[0] != v[variables] &&
            v[1] == v[variables + 1]);
}

static void append_rows(const zone *z, size_t rows, size_t variables, sheet *s) {
    bool by_node = is_packed_by_node(z, variables);
    s->values = reallocate(s->values, s->rows + rows, s->columns * sizeof *s->values);
    s->lines = reallocate(s->lines, s->rows + rows, sizeof *s->lines);
    for (size_t row = 0; row < rows; row++, s->lines[s->rows++] = 0)
        for (size_t c = 0; c < s->columns; c++)
            s->values[s->rows * s->columns + c] =
                z->values[by_node && !z->cell_values ? row * variables + c : c * rows + row];
    s->blocks += z->size[1] > 1 || z->size[2] > 1;
}

static bool add_zone(const zone *z, const name_list *names, sheet_hints hints, sheet *s) {
    if (z->elements)
        return complain_at(s->path, z->line, "this Tecplot zone is unstructured. %s",
                           hints.is_mesh ? INSTEAD_OF_A_MESH : "Save it as an ordered zone");
    if (z->count == 0)
        return true;
    double nodes = fmax(1, z->size[0]) * fmax(1, z->size[1]) * fmax(1, z->size[2]);
    size_t variables = names->count ? names->count
                       : nodes > 1  ? (size_t)fmax(1, (double)z->count / nodes)
                                    : z->first_width;
    nodes = nodes > 1 ? floor(nodes) : ceil((double)z->count / (double)variables);
    size_t columns = z->cell_values ? 1U + (z->size[1] > 1) + (z->size[2] > 1) : variables;
    double needed = nodes * (double)columns;
    if (columns > MOST_COLUMNS || (s->columns && columns != s->columns))
        return complain_at(s->path, z->line, "all zones must have the same variables, %d at most",
                           MOST_COLUMNS);
    if (z->cell_values ? needed > (double)z->count : needed != (double)z->count)
        return complain_at(s->path, z->line,
                           "this Tecplot zone has %zu numbers, where %zu variables at %.0f nodes "
                           "need %.0f",
                           z->count, columns, nodes, needed);
    if (!s->columns)
        shape_sheet(s, 0, columns, names);
    append_rows(z, (size_t)nodes, variables, s);
    return true;
}

layout_result read_tecplot(const text_file *file, dialect d, sheet_hints hints, sheet *s) {
    line_scanner in = scan_lines(file, d);
    if (!is_tecplot(in))
        return OTHER_LAYOUT;
    name_list names = {0};
    zone z = {0};
    bool ok = true;
    while (ok && next_tokens(&in)) {
        if (in.count && is_word(in.tokens, "zone")) {
            ok = add_zone(&z, &names, hints, s);
            z = (zone){.line = in.line, .values = z.values};
        }
        if (!in.count || !ok)
            continue;
        if (is_word(in.tokens, "variables") && !names.count)
            names = tecplot_variables(in.start);
        else if (*in.text != '"' &&
                 (in.tokens[0].kind != WORD || (z.count && !strchr(in.text, '='))))
            ok = read_values(&in, &z, s->path);
        else if (z.line && !z.count)
            read_keys(&in, &z);
    }
    ok = ok && add_zone(&z, &names, hints, s);
    s->layout = AS_TECPLOT;
    free(z.values);
    name_list_free(&names);
    scanner_free(&in);
    return ok ? LAID_OUT : FAULTY;
}
