/* Which columns of a sheet hold a mesh. */
#include "io/read/meshes/mesh_file.h"

#include <stdlib.h>
#include <string.h>

#include "io/message.h"
#include "io/text.h"

bool ask_for_columns(const sheet *s) {
    char listing[LISTING_SIZE];
    return complain_at(s->path, s->lines[0],
                       "it is not clear which of the %zu columns hold the mesh. Put a header such "
                       "as `x y` above them, or choose one or more with --column, such as --column "
                       "1,2. The columns are: %s",
                       s->columns, list_columns(s, listing));
}

/* A title speaks for columns without names. Widths in a sentence are none if they start at 0. */
static mesh_name name_of(const sheet *s, size_t column) {
    mesh_name name = read_mesh_name(*s->names[column] ? s->names[column] : s->title);
    if (name.quantity == SAYS_NOTHING ||
        (name.quantity == SAYS_WIDTHS && (name.loose || name.axis < 0) &&
         sheet_at(s, 0, column) <= 0))
        name.quantity = SAYS_POINTS;
    return name;
}

/* It takes the axis that its name gives, or else the first that is free. */
static void add_column(const sheet *s, size_t column, mesh_columns *m) {
    mesh_name name = name_of(s, column);
    unsigned taken = 0;
    for (size_t d = 0; d < m->count; d++)
        taken |= 1U << m->name[d].axis;
    if (name.axis < 0 || taken >> name.axis & 1)
        name.axis = !(taken & 1) ? 0 : !(taken & 2) ? 1 : 2;
    size_t at = m->count++;
    for (; at > 0 && m->name[at - 1].axis > name.axis; at--) {
        m->name[at] = m->name[at - 1];
        m->column[at] = m->column[at - 1];
    }
    m->name[at] = name;
    m->column[at] = column;
}

static bool take_asked(const sheet *s, const char *asked, mesh_columns *m) {
    char *copy = new_text("%s", asked), *rest = copy;
    bool ok = true, whole = false;
    for (size_t c = 0; c < s->columns; c++)
        whole = whole || likeness(asked, s->names[c]) > 1;
    for (size_t column; ok && rest;) {
        ok = (m->count < 3 || complain_at(s->path, 0, "--column takes three columns at most")) &&
             find_column(s, trim(strsep(&rest, whole ? "" : ",")), &column);
        if (ok)
            add_column(s, column, m);
    }
    free(copy);
    return ok;
}

/* Beside widths, a column x holds centres if the widths say so. Even ones fit points too, unless
 * the first is half a width from 0. */
static bool are_centres(const sheet *s, size_t x, size_t dx) {
    bool sure = fabs(2 * sheet_at(s, 0, x) / sheet_at(s, 0, dx) - 1) < 1e-3;
    for (size_t row = 1; row < s->rows; row++) {
        double before = sheet_at(s, row - 1, dx), width = sheet_at(s, row, dx),
               step = sheet_at(s, row, x) - sheet_at(s, row - 1, x);
        /* Five printed digits of the centres may be fewer of their distance. */
        if (!(fabs(step - (before + width) / 2) <
              fmin(0.02 * step, 1e-3 * step + 1e-4 * fabs(sheet_at(s, row, x)))))
            return false;
        sure = sure || fabs(width - before) > 1e-2 * step;
    }
    return sure && s->rows > 1;
}

size_t other_face(const sheet *s, size_t column, bool right) {
    for (size_t c = 0; c < s->columns && s->rows > 2 && !s->blocks; c++) {
        bool meets = c != column && !counts_rows(s, c) && column_varies(s, c);
        for (size_t row = 1; meets && row < s->rows; row++)
            meets = sheet_at(s, row - right, c) == sheet_at(s, row - !right, column);
        if (meets)
            return c;
    }
    return s->columns;
}

/* A name without an axis stands for x, if no other has one. A name with other words, such as
 * y_plus, counts only for x, or beside another such name. */
static bool take_axis(const sheet *s, int axis, mesh_columns *m) {
    size_t best = 0, widths = s->columns;
    int rank = 0;
    bool for_nameless = axis == 0;
    for (size_t c = 0; for_nameless && c < s->columns; c++)
        for_nameless = read_mesh_name(s->names[c]).axis < 0 || read_mesh_name(s->names[c]).loose;
    for (size_t c = 0; c < s->columns; c++) {
        mesh_name name = read_mesh_name(s->names[c]);
        bool counts = !name.loose || (name.axis == 0 && (*s->names[c] | 0x20) == 'x') ||
                      (name.axis > 0 && m->count && m->name[0].loose);
        if (name.quantity == SAYS_NOTHING || !counts ||
            (name.axis < 0 ? !for_nameless : name.axis != axis))
            continue;
        int own = (int)name.quantity + 4 * (name.axis >= 0) + 8 * !name.loose;
        own -= name.quantity == SAYS_WIDTHS && name.axis < 0 ? 8 : 0;
        widths = name.quantity == SAYS_WIDTHS ? c : widths;
        best = own > rank ? c : best;
        rank = own > rank ? own : rank;
    }
    if (rank)
        add_column(s, widths < s->columns && are_centres(s, best, widths) ? widths : best, m);
    return rank > 0;
}

static bool is_index(const sheet *s, size_t column) {
    bool whole = sheet_at(s, 0, column) == 0 || sheet_at(s, 0, column) == 1;
    for (size_t row = 0; whole && row < s->rows; row++)
        whole = sheet_at(s, row, column) == floor(sheet_at(s, row, column));
    return whole;
}

/* A table of cells shows by its numbers: it has centres and widths, or both faces. */
static bool take_cells(const sheet *s, mesh_columns *m) {
    enum { WIDEST = 8 }; /* an index, both faces, a centre, a width, and a few values */
    for (size_t c = 0; c < s->columns && s->columns <= WIDEST && !s->blocks && s->rows > 2; c++)
        for (size_t dx = 0; dx < s->columns && !counts_rows(s, c); dx++) {
            bool faces = other_face(s, c, true) == dx;
            if (!faces && !are_centres(s, c, dx))
                continue;
            add_column(s, faces ? c : dx, m);
            m->name[0].quantity = faces ? SAYS_POINTS : SAYS_WIDTHS;
            return true;
        }
    return false;
}

/* The columns that are neither constant nor a count of rows, after any indices i, j and k. */
static bool take_unnamed(const sheet *s, mesh_columns *m) {
    size_t found[6], count = 0, indices = 0;
    for (size_t c = 0; c < s->columns; c++) {
        if (has_word(s->names[c], "theta|phi|angle|θ|φ") && s->columns > 1)
            return complain_at(s->path, s->lines[0],
                               "a mesh with the angle '%s' is curvilinear. %s", s->names[c],
                               INSTEAD_OF_A_MESH);
        if (count < KS_COUNT(found) && column_varies(s, c) && (s->blocks || !counts_rows(s, c)))
            found[count++] = c;
    }
    while (indices < count / 2 && is_index(s, found[indices]))
        indices++;
    for (size_t i = indices > 1 ? indices : 0; i < count && m->count < 3; i++)
        add_column(s, found[i], m);
    m->guessed = count > 1;
    return count > 0 || ask_for_columns(s);
}

bool choose_mesh_columns(const sheet *s, const char *asked, mesh_columns *m) {
    *m = (mesh_columns){0};
    if (asked)
        return take_asked(s, asked, m);
    if (s->columns == 1 && counts_rows(s, 0) && *s->names[0] &&
        read_mesh_name(s->names[0]).quantity == SAYS_NOTHING)
        return complain_at(
            s->path, s->lines[0],
            "its only column, '%s', counts the rows. If that is the mesh, say --column 1",
            s->names[0]);
    bool named = false;
    for (int axis = 0; axis < 3; axis++)
        named |= take_axis(s, axis, m);
    /* An axisymmetric mesh has a radius beside its axis. */
    for (size_t c = 0; c < s->columns && m->count == 1; c++)
        if (is_called(s->names[c], "r|r (*|r [*|radius*"))
            add_column(s, c, m);
    /* Every list is an axis, unless their names say that some are the same one. */
    if (s->columns == 1 || (s->layout == AS_LISTS && s->columns <= 3 && m->count < s->columns)) {
        mesh_columns each = {0};
        unsigned axes = 0;
        bool twins = false;
        for (size_t c = 0; c < s->columns; c++) {
            int axis = read_mesh_name(s->names[c]).axis;
            twins |= axis >= 0 ? axes >> axis & 1 : *s->names[c] && c > 0;
            axes |= axis >= 0 ? 1U << axis : 0;
            add_column(s, c, &each);
        }
        *m = twins ? *m : each;
        return m->count > 0 || ask_for_columns(s);
    }
    return named || take_cells(s, m) || take_unnamed(s, m);
}
