#include "io/read/velocities/velocity_file.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

#include "io/message.h"

typedef struct {
    const sheet *s;
    size_t count, column[5]; /* the components; at first the weights too */
    size_t weight;
} velocity_columns;

static size_t take_out(velocity_columns *v, size_t place) {
    size_t column = v->column[place];
    memmove(v->column + place, v->column + place + 1, (--v->count - place) * sizeof column);
    return column;
}

static double least(const sheet *s, size_t column) {
    return gsl_stats_min(s->values + column, s->columns, s->rows);
}

/* In modulus. */
static double largest(const sheet *s, size_t column) {
    return fmax(-least(s, column), gsl_stats_max(s->values + column, s->columns, s->rows));
}

/* Handbooks print w and w exp(x^2) beside x, to four digits or more. */
static bool is_scaled(const velocity_columns *v, size_t weight, size_t scaled) {
    for (size_t row = 0; row < v->s->rows; row++) {
        double x = sheet_at(v->s, row, v->column[0]), w = sheet_at(v->s, row, v->column[weight]);
        if (!(fabs(w * exp(x * x) / sheet_at(v->s, row, v->column[scaled]) - 1) < 0.01))
            return false;
    }
    return true;
}

static bool take_handbook(velocity_columns *v, weight_kind kind, char *note) {
    size_t scaled = v->count != 3 ? 0 : is_scaled(v, 1, 2) ? 2 : is_scaled(v, 2, 1) ? 1 : 0;
    if (!scaled)
        return false;
    v->weight = v->column[kind == WEIGHTS_PLAIN ? scaled : 3 - scaled];
    v->count = 1;
    add_text(note, " of a table with both w and w exp(v^2)");
    return true;
}

/* As a component of a symmetric grid does, to six printed digits, and weights never do. */
static bool sums_to_zero(const sheet *s, size_t column) {
    double sum = 0, size = 0;
    for (size_t row = 0; row < s->rows; row++) {
        sum += sheet_at(s, row, column);
        size += fabs(sheet_at(s, row, column));
    }
    return fabs(sum) <= 1e-5 * size;
}

/* The weight is the column whose name starts with w, or else the last, or the first if the last is
 * a component. With the names u, v, w and a fourth, it is the last of those. */
static void take_weight(velocity_columns *v, char *note) {
    size_t place = v->count - 1;
    if (sums_to_zero(v->s, v->column[place]) && !sums_to_zero(v->s, v->column[0]))
        place = 0;
    for (size_t i = 0; i < v->count; i++) {
        const char *name = v->s->names[v->column[i]],
                   *before = i ? v->s->names[v->column[i - 1]] : "";
        if ((*name | 0x20) == 'w' ? name[1] || !is_called(before, "v")
                                  : has_word(name, "weight|weights"))
            place = i;
    }
    add_text(note, "%s", place == 0 ? " after their weights" : "");
    v->weight = take_out(v, place);
}

static bool is_index(const sheet *s, size_t column) {
    return is_called(s->names[column], "i|j|k") ||
           (column == 0 && s->rows > 2 && counts_rows(s, 0));
}

static bool find_columns(velocity_columns *v, const sheet *weights, weight_kind kind, char *note) {
    const sheet *s = v->s;
    size_t others = !weights, first = 0;
    while (s->columns - first > 1 + others && is_index(s, first))
        first++;
    if (s->columns - first < 1 + others || s->columns - first > 3 + others)
        return complain_at(s->path, s->lines[0],
                           "a velocity grid has one to three components%s in each row, not %zu "
                           "number%s",
                           weights ? "" : " and a weight", s->columns,
                           s->columns > 1 ? "s"
                                          : ". If the weights are in a file of their own, name it "
                                            "with --velocity-weights-file");
    for (size_t c = first; c < s->columns; c++)
        v->column[v->count++] = c;
    if (!weights && !take_handbook(v, kind, note))
        take_weight(v, note);
    /* Programs that store vectors fill the components that they lack with zeros. */
    while (v->count > 1 && largest(s, v->column[v->count - 1]) == 0)
        v->count--;
    return true;
}

typedef struct {
    size_t angles, angle[2], lengths, length[3]; /* columns; the radius is the first length */
    double to_radians[2];
} polar_form;

static double spread(const sheet *s, size_t column) {
    return largest(s, column) - least(s, column);
}

/* Of two angles, the one with the wider spread goes round the axis. If no name is an angle's, a
 * title that says polar puts the radius first. */
static polar_form find_polar_form(const velocity_columns *v) {
    static const char ANGLES[] = "*theta|*phi|*psi|ang*|azim*|θ|φ";
    polar_form p = {0};
    bool named = false;
    for (size_t i = 0; i < v->count; i++)
        named = named || has_word(v->s->names[v->column[i]], ANGLES);
    for (size_t i = 0; i < v->count; i++) {
        const char *name = v->s->names[v->column[i]];
        bool angle = named ? has_word(name, ANGLES)
                           : i > 0 && has_word(v->s->title, i == 1 ? "polar|cylindrical|spherical"
                                                                   : "spherical");
        if (angle && p.angles < 2) {
            bool degrees = has_word(name, "deg*|°") || largest(v->s, v->column[i]) > 2.01 * KS_PI;
            p.to_radians[p.angles] = degrees ? KS_PI / 180 : 1;
            p.angle[p.angles++] = v->column[i];
        } else {
            p.length[p.lengths++] = v->column[i];
        }
    }
    bool swap_angles = p.angles == 2 && spread(v->s, p.angle[1]) * p.to_radians[1] >
                                            spread(v->s, p.angle[0]) * p.to_radians[0];
    bool swap_lengths = p.lengths == 2 && spread(v->s, p.length[0]) > largest(v->s, p.length[0]);
    return (polar_form){p.angles,
                        {p.angle[swap_angles], p.angle[!swap_angles]},
                        p.lengths,
                        {p.length[swap_lengths], p.length[!swap_lengths], p.length[2]},
                        {p.to_radians[swap_angles], p.to_radians[!swap_angles]}};
}

/* The axis of a cylinder is the component that the file has beside the radius: x1 if that comes
 * first, and else x3, as for a sphere. Returns the Jacobian. */
static double to_cartesian(const sheet *s, size_t row, const polar_form *p, double v[3]) {
    double r = sheet_at(s, row, p->length[0]),
           around = sheet_at(s, row, p->angle[0]) * p->to_radians[0],
           tilt = p->angles == 2 ? sheet_at(s, row, p->angle[1]) * p->to_radians[1] : KS_PI / 2;
    size_t first = p->lengths == 2 && p->length[1] < p->length[0];
    v[first] = r * sin(tilt) * cos(around);
    v[first + 1] = r * sin(tilt) * sin(around);
    v[first ? 0 : 2] = p->lengths == 2  ? sheet_at(s, row, p->length[1])
                       : p->angles == 2 ? r * cos(tilt)
                                        : 0;
    return p->angles == 2 ? r * r * sin(tilt) : r;
}

/* Sines and cosines leave round-off where a node lies on an axis, or mirrors another. Rounding to
 * 2^-40 restores both, but for the rare value that lies at a rounding's edge. */
static double tidy(double v) {
    return ldexp(round(ldexp(v, 40)), -40);
}

static unsigned one_sided(const user_grid *g) {
    unsigned positive = 0, negative = 0;
    for (size_t i = 0; i < g->count; i++)
        for (size_t d = 0; d < g->dimensions; d++) {
            positive |= (unsigned)(g->nodes[i].v[d] > 0) << d;
            negative |= (unsigned)(g->nodes[i].v[d] < 0) << d;
        }
    return positive ^ negative;
}

bool take_velocities(const sheet *s, const sheet *weights, weight_kind kind, user_grid *g,
                     char *note) {
    velocity_columns v = {.s = s};
    add_text(note, "%zu nodes", s->rows);
    if (!find_columns(&v, weights, kind, note))
        return false;
    polar_form p = find_polar_form(&v);
    bool polar = p.angles && p.lengths;
    g->count = s->rows;
    g->dimensions = v.count;
    g->nodes = allocate(s->rows, sizeof *g->nodes);
    g->jacobians = polar ? allocate(s->rows, sizeof *g->jacobians) : NULL;
    for (size_t row = 0; row < s->rows; row++) {
        ks_node *node = &g->nodes[row];
        node->weight = weights ? weights->values[row] : sheet_at(s, row, v.weight);
        if (polar)
            g->jacobians[row] = to_cartesian(s, row, &p, node->v);
        for (size_t d = 0; d < v.count; d++)
            node->v[d] =
                polar ? tidy(g->scale * node->v[d]) : g->scale * sheet_at(s, row, v.column[d]);
    }
    if (polar)
        add_text(note, " in %s coordinates, with angles in %s",
                 p.angles == 2    ? "spherical"
                 : p.lengths == 2 ? "cylindrical"
                                  : "polar",
                 p.to_radians[0] == 1 ? "radians" : "degrees");
    g->halved = one_sided(g);
    return true;
}
