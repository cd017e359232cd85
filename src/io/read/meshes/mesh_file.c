#include "io/read/meshes/mesh_file.h"

#include <gsl/gsl_statistics_double.h>
#include <gsl/gsl_vector_double.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/message.h"

static const char *const QUANTITIES[] = {
    [SAYS_CENTRES] = "cell centres", [SAYS_WIDTHS] = "cell widths", [SAYS_POINTS] = "points"};

/* Among several lists, one may end before the others. */
static bool copy_column(const sheet *s, size_t column, bool may_end, mesh_axis *axis) {
    axis->count = s->rows;
    while (may_end && axis->count > 1 && isnan(sheet_at(s, axis->count - 1, column)))
        axis->count--;
    axis->points = allocate(axis->count, sizeof(double));
    for (size_t i = 0; i < axis->count; i++)
        if (!isfinite(axis->points[i] = sheet_at(s, i, column)))
            return complain_at(s->path, s->lines[i], "a value of %c is not a finite number",
                               axis->name);
    return true;
}

/* Rows of cells give one face more than they are many. */
static void add_end_face(const sheet *s, size_t column, mesh_axis *a) {
    size_t right = other_face(s, column, true), left = other_face(s, column, false);
    if ((right == s->columns && left == s->columns) || a->count < s->rows)
        return;
    a->points = reallocate(a->points, ++a->count, sizeof(double));
    if (right < s->columns) {
        a->points[s->rows] = sheet_at(s, s->rows - 1, right);
    } else {
        memmove(a->points + 1, a->points, s->rows * sizeof(double));
        a->points[0] = sheet_at(s, 0, left);
    }
}

static double extent(const mesh_axis *a) {
    return gsl_stats_max(a->points, 1, a->count) - gsl_stats_min(a->points, 1, a->count);
}

/* A plane mesh in space is flat along one axis, to round-off. */
static void drop_flat_axes(product_mesh *m, mesh_columns *from) {
    double largest = 0;
    size_t kept = 0;
    for (size_t d = 0; d < m->directions; d++)
        largest = fmax(largest, extent(&m->axes[d]));
    for (size_t d = 0; d < m->directions; d++) {
        mesh_axis axis = m->axes[d];
        m->axes[d] = (mesh_axis){0};
        if (from->name[d].quantity != SAYS_WIDTHS && extent(&axis) < 1e-12 * largest) {
            free(axis.points);
            continue;
        }
        from->name[kept] = from->name[d];
        from->column[kept] = from->column[d];
        m->axes[kept++] = axis;
    }
    from->count = m->directions = kept;
}

/* One fault in the order is a slip in a list. In a list of nodes, each line of the mesh is one. */
static bool looks_like_nodes(const product_mesh *m, const mesh_columns *from) {
    bool nodes = false;
    for (size_t d = 0; d < m->directions; d++) {
        const mesh_axis *a = &m->axes[d];
        size_t rises = 0, falls = 0;
        if (from->name[d].quantity == SAYS_WIDTHS || a->count != m->axes[0].count)
            return false;
        for (size_t i = 1; i < a->count; i++) {
            rises += a->points[i] > a->points[i - 1];
            falls += a->points[i] < a->points[i - 1];
        }
        nodes = nodes || a->count - 1 - (rises > falls ? rises : falls) > 1;
    }
    return nodes;
}

/* Columns without names may go on with the values of a field. Chosen ones may be some of a mesh's
 * directions, so that their nodes repeat. */
static bool take_nodes(const sheet *s, const mesh_columns *from, bool asked, product_mesh *m) {
    bool product = factor_nodes(m->axes, m->directions, s->blocks > 1 || asked);
    if (!product && from->guessed && m->directions == 3 &&
        (product = factor_nodes(m->axes, 2, false))) {
        free(m->axes[2].points);
        m->axes[--m->directions] = (mesh_axis){0};
    }
    /* One column in order is a list, beside others that are no coordinates. */
    bool has_list = s->rows < 4;
    for (size_t d = 0; !product && d < m->directions; d++)
        has_list = has_list || order_ends(m->axes[d].points, 0, s->rows) == s->rows;
    if (!product && from->guessed && !s->blocks && has_list)
        return ask_for_columns(s);
    return product ||
           complain_at(s->path, 0,
                       "this mesh is %s: its %zu nodes are not the crossings of straight lines "
                       "along the axes. %s%s",
                       s->blocks > 1 ? "curvilinear, or its blocks do not fill a box"
                       : s->blocks   ? "curvilinear"
                                     : "curvilinear or unstructured",
                       s->rows, INSTEAD_OF_A_MESH,
                       s->blocks ? "" : ". If one column is the whole mesh, name it with --column");
}

static bool put_in_order(const sheet *s, mesh_axis *a) {
    double *x = a->points;
    if (a->count < 2)
        return complain_at(s->path, 0, "a mesh needs two points or more");
    bool falls = x[1] < x[0];
    for (size_t i = 1; i < a->count; i++)
        if (!isnormal(x[i] - x[i - 1]) || (x[i] < x[i - 1]) != falls)
            return complain_at(
                s->path, i < s->rows ? s->lines[i] : 0,
                "the point %c = %.15g %s. If these are cell widths, put a line `d%c` above them; "
                "if another axis starts here, a line with its name",
                a->name, x[i],
                x[i] == x[i - 1] ? "is repeated; perhaps it was saved with too few digits"
                                 : "is out of order",
                a->name);
    if (falls)
        gsl_vector_reverse(&(gsl_vector){a->count, 1, .data = x});
    return true;
}

static bool finish_axis(const sheet *s, mesh_quantity quantity, mesh_axis *a) {
    if (a->count + (quantity != SAYS_POINTS) > MOST_MESH_POINTS)
        return complain_at(s->path, 0, "a mesh may have %d points at most along an axis",
                           MOST_MESH_POINTS);
    for (size_t i = 0; quantity == SAYS_WIDTHS && i < a->count; i++)
        if (!(a->points[i] > 0))
            return complain_at(s->path, s->lines[i],
                               "the header says that these are cell widths, but %g is not positive",
                               a->points[i]);
    if (quantity != SAYS_WIDTHS && !put_in_order(s, a))
        return false;
    if (quantity == SAYS_POINTS)
        return true;
    (quantity == SAYS_WIDTHS ? faces_from_widths : faces_from_centres)(a);
    return put_in_order(s, a);
}

/* With two digits, to five. */
static bool is_round(double x) {
    double digits = x / pow(10, floor(log10(x)) - 1);
    return fabs(digits - round(digits)) < 1e-4 * digits;
}

typedef enum { SURELY_POINTS, MAY_BE_WIDTHS, LIKE_WIDTHS } widths_doubt;

/* Widths without a header pass for points if they grow. As points they would be uneven, and begin
 * more than a cell away from 0. They are like widths if they sum to 1, or if their ends are not
 * both round, while their sum is or they grow by one ratio. Fewer than five may be so by chance. */
static widths_doubt doubt_of(const sheet *s, const mesh_columns *from, const mesh_axis *a) {
    const double *x = a->points;
    const char *name = *s->names[*from->column] ? s->names[*from->column] : s->title;
    if (from->count > 1 || from->name[0].quantity != SAYS_POINTS || a->count != s->rows ||
        a->count < 5 || x[0] <= 0 || read_mesh_name(name).quantity != SAYS_NOTHING)
        return SURELY_POINTS;
    double sum = 0, last = x[a->count - 1], gap = x[1] - x[0];
    bool even = true, one_ratio = true;
    for (size_t i = 0; i < a->count; i++) {
        sum += x[i];
        even = even && (i == 0 || fabs(x[i] - x[i - 1] - gap) < 0.02 * gap);
        one_ratio = one_ratio && (i == 0 || fabs(x[i] / x[i - 1] * x[0] / x[1] - 1) < 2e-3);
    }
    bool doubted = !even && x[0] > 0.99 * gap;
    if (fabs(sum - 1) < 1e-4 ||
        (doubted && (one_ratio || is_round(sum)) && !(is_round(x[0]) && is_round(last))))
        return LIKE_WIDTHS;
    return doubted ? MAY_BE_WIDTHS : SURELY_POINTS;
}

static void tell_lists(const mesh_columns *from, const product_mesh *m, char *note) {
    bool alike = true;
    for (size_t d = 1; d < m->directions; d++)
        alike = alike && from->name[d].quantity == from->name[0].quantity;
    for (size_t d = 0; d < m->directions; d++) {
        add_text(note, "%s", d == 0 ? "" : d + 1 < m->directions ? ", " : " and ");
        if (d == 0 || !alike)
            add_text(note, "a list of %s%s", QUANTITIES[from->name[d].quantity],
                     m->directions > 1 ? " " : "");
        if (m->directions > 1)
            add_text(note, "for %c", m->axes[d].name);
    }
}

/* An index and a constant are no loss. */
static void tell_left_out(const sheet *s, const mesh_columns *from, size_t directions, char *note) {
    size_t count = 0;
    for (size_t c = 0; c < s->columns; c++) {
        bool used = false;
        for (size_t d = 0; d < directions; d++)
            used = used || from->column[d] == c;
        used = used || (directions == 1 && (other_face(s, *from->column, true) == c ||
                                            other_face(s, *from->column, false) == c));
        if (used || counts_rows(s, c) || !column_varies(s, c))
            continue;
        add_text(note, "%s", count++ ? ", " : " (left out: ");
        add_text(note, *s->names[c] ? "%.20s" : "%scolumn %zu", s->names[c], c + 1);
    }
    add_text(note, "%s", count ? ")" : "");
}

static void describe(const sheet *s, const mesh_columns *from, bool nodes, product_mesh *m) {
    static const char *const FILES[] = {[AS_TABLE] = "",
                                        [AS_LISTS] = "",
                                        [AS_TECPLOT] = " in a Tecplot file",
                                        [AS_PLOT3D] = " in a Plot3D file",
                                        [AS_NPY] = " in a NumPy array"};
    char note[LISTING_SIZE] = "";
    mesh_quantity first = from->name[0].quantity;
    if (nodes)
        add_text(note, "all %zu %s of a product mesh", s->rows,
                 first == SAYS_POINTS ? "nodes" : QUANTITIES[first]);
    else
        tell_lists(from, m, note);
    add_text(note, "%s", FILES[s->layout]);
    tell_left_out(s, from, m->directions, note);
    if (doubt_of(s, from, m->axes))
        add_text(note,
                 " (they begin far from 0: if they are cell widths, put a line `dx` above them)");
    snprintf(m->note, sizeof m->note, "%.*s", (int)sizeof m->note - 1, note);
}

static bool mesh_from(const sheet *s, const char *asked, product_mesh *m) {
    mesh_columns from;
    if (!choose_mesh_columns(s, asked, &from))
        return false;
    for (; m->directions < from.count; m->directions++) {
        const mesh_name *name = &from.name[m->directions];
        m->axes[m->directions].name = (char)('x' + name->axis);
        if (*m->unit && *name->unit && strcmp(m->unit, name->unit) != 0)
            return complain_at(s->path, 0, "its axes are in different units, %s and %s", m->unit,
                               name->unit);
        if (*name->unit)
            memcpy(m->unit, name->unit, sizeof m->unit);
        if (!copy_column(s, from.column[m->directions],
                         from.count > 1 || (s->layout == AS_LISTS && s->columns > 1),
                         &m->axes[m->directions]))
            return false;
    }
    drop_flat_axes(m, &from);
    bool nodes = s->layout != AS_LISTS &&
                 (m->directions > 1 || s->blocks || (asked && s->columns > 1)) &&
                 looks_like_nodes(m, &from);
    if (nodes ? !take_nodes(s, &from, asked, m)
              : from.guessed && m->directions > 1 && s->layout != AS_NPY && !ask_for_columns(s))
        return false;
    for (size_t d = 0; d < m->directions; d++) {
        if (!nodes && from.name[d].quantity == SAYS_POINTS)
            add_end_face(s, from.column[d], &m->axes[d]);
        if (!finish_axis(s, from.name[d].quantity, &m->axes[d]))
            return false;
    }
    if (!asked && doubt_of(s, &from, m->axes) == LIKE_WIDTHS)
        return complain_at(s->path, s->lines[0],
                           "these numbers may be cell widths as well as points, by their sum or "
                           "their growth. Put a line `dx` "
                           "above them if they are widths, or a line `x` if they are points");
    describe(s, &from, nodes, m);
    return true;
}

bool parse_mesh(const raw_file *raw, char mark, const char *columns, product_mesh *mesh) {
    sheet s;
    sheet_hints hints = {.mark = mark,
                         .limit = {1 << 22,
                                   "a mesh may have 1000000 points at most along an axis, "
                                   "and its file 4194304 rows",
                                   .most_narrow = {MOST_MESH_POINTS + 1}},
                         .announces = announces_mesh_list,
                         .unnamed = ORDERED_LIST,
                         .is_mesh = true,
                         .has_column = columns};
    *mesh = (product_mesh){0};
    bool ok = parse_sheet(raw, hints, &s);
    if (ok && s.rows == 1)
        flatten_sheet(&s);
    ok = ok && mesh_from(&s, columns, mesh);
    sheet_free(&s);
    if (!ok)
        product_mesh_free(mesh);
    return ok;
}

void product_mesh_free(product_mesh *mesh) {
    for (size_t d = 0; d < 3; d++)
        free(mesh->axes[d].points);
    *mesh = (product_mesh){0};
}
