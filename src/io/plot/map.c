#include "io/plot/map.h"

#include <stdlib.h>
#include <string.h>

#include "kinetic/schemes.h"

/* ---- The bands ---- */

/* The nodes are the cells' centres and the two ends of the axis, which the first and last cells
 * reach. A named cell has no centre, but a node at each of its edges. */
static map_axis axis_of(const drawn_axis *drawn, const scale *s, size_t cells,
                        const double *centres) {
    map_axis a = {.count = s->names ? 2 * cells : cells + 2};
    double first = distance_along(drawn, s->from), last = distance_along(drawn, s->to);
    a.cell = scratch_array(a.count, sizeof *a.cell);
    a.at = scratch_array(a.count, sizeof *a.at);
    for (size_t k = 1; k + 1 < a.count; k++) {
        size_t i = a.cell[k] = s->names ? k / 2 : k - 1;
        if (s->names)
            a.at[k] = drawn->length * (double)(i + k % 2) / (double)cells;
        else if (centres)
            a.at[k] = distance_along(drawn, centres[i]);
        else
            a.at[k] = first + (last - first) * (double)i / (double)(cells - 1);
    }
    a.cell[a.count - 1] = cells - 1;
    a.at[a.count - 1] = drawn->length;
    return a;
}

/* Five to ten bands of a round width. A field of both signs has as many below zero as above. */
static void choose_field_bands(map *m, bool mono) {
    const panel *p = m->place->panel;
    double least = 0, most = DBL_MIN;
    for (size_t i = 0; i < p->columns * p->rows; i++) {
        least = fmin(least, p->cells[i]);
        most = fmax(most, fabs(p->cells[i]));
    }
    bool is_signed = least < -most / 20;
    double step = round_number((int)ceil(3 * log10(most / (is_signed ? 5 : 10))));
    int above = (int)fmin(ceil(most / step), is_signed ? 7 : 14), below = is_signed ? above : 0;
    m->border_count = above + below - 1;
    m->unstable = MOST_BANDS;
    for (int band = 0; band < above + below; band++) {
        m->borders[band] = step * (band + 1 - below);
        m->fills[band] = field_colour((band + 0.5 - below) / above, mono);
    }
}

void start_map(map *m, const placed_panel *place, const rate_levels *levels, bool mono) {
    const panel *p = place->panel;
    *m = (map){.place = place,
               .x = axis_of(&place->x, &p->x, p->columns, p->centres[0]),
               .y = axis_of(&place->y, &p->y, p->rows, p->centres[1])};
    if (p->kind == MAP_RATES) {
        m->border_count = m->unstable = levels->count;
        for (int band = 0; band < levels->count; band++) {
            m->borders[band] = log10(levels->at[band]);
            m->fills[band] = band_colour(levels, band, mono);
        }
        m->fills[m->unstable] = unstable_colour(mono);
    } else if (p->kind == MAP_SCHEMES) {
        m->border_count = KS_SCHEME_COUNT;
        for (int scheme = 0; scheme < KS_SCHEME_COUNT; scheme++) {
            m->borders[scheme] = scheme - 0.5;
            m->fills[scheme + 1] = scheme_colour(scheme, mono);
        }
        m->fills[0] = unstable_colour(mono);
    } else {
        choose_field_bands(m, mono);
    }
}

static int band_of(const map *m, double value) {
    int band = isnan(value) ? NO_BAND : 0;
    for (int i = 0; i < m->border_count; i++)
        band += value > m->borders[i];
    return band;
}

/* ---- The contours ---- */

/* A ring of nodes without a value lies on the frame, around all the others, so that every contour
 * closes. */
typedef struct {
    long column, row; /* from -1 */
} node;

static double position(const map_axis *a, long k) {
    return a->at[(size_t)fmin(fmax((double)k, 0), (double)(a->count - 1))];
}

static double entry_at(const map *m, const double *table, node n) {
    if ((size_t)n.column >= m->x.count || (size_t)n.row >= m->y.count)
        return NAN;
    return table[m->y.cell[n.row] * m->place->panel->columns + m->x.cell[n.column]];
}

/* The border NO_BAND lies around the nodes that have a value. */
static bool is_above(const map *m, node n, int border) {
    double value = entry_at(m, m->place->panel->cells, n);
    return border == NO_BAND ? !isnan(value) : value > m->borders[border];
}

typedef struct {
    double x, y;
    double width; /* of the line that is drawn there, or 0 */
} vertex;

/* Where a border passes between two neighbours: for schemes, where their rates are equal. */
static vertex crossing(const map *m, node high, node low, int border) {
    const panel *p = m->place->panel;
    double from = entry_at(m, p->cells, high), to = entry_at(m, p->cells, low), share = NAN;
    if (p->log_rates && !isnan(to)) {
        const double *upper = p->log_rates + (size_t)(from + 1) * p->columns * p->rows,
                     *lower = p->log_rates + (size_t)(to + 1) * p->columns * p->rows;
        double lead = entry_at(m, lower, high) - entry_at(m, upper, high);
        share = lead / (lead + entry_at(m, upper, low) - entry_at(m, lower, low));
    } else if (border != NO_BAND) {
        share = (m->borders[border] - from) / (to - from);
    }
    share = isnan(share) ? 0.5 : share;
    double x = position(&m->x, high.column), y = position(&m->y, high.row);
    vertex v = {x + share * (position(&m->x, low.column) - x),
                y + share * (position(&m->y, low.row) - y), 0};
    if (!isnan(to) && has_contours(p) && !p->series_count)
        v.width = p->kind == MAP_RATES && border + 1 == m->unstable ? 1.2 : 0.4;
    return v;
}

typedef struct {
    vertex *vertices;
    size_t count;
    float area; /* so that loops which coincide are equal; negative if the inside is below */
    int border;
} loop;

/* A straight stretch without a line, as along the frame, keeps only its ends. */
static void add_vertex(loop *l, vertex v) {
    if (l->count >= 2) {
        const vertex *a = &l->vertices[l->count - 2], *b = a + 1;
        if (a->width + b->width + v.width == 0 &&
            ((a->x == v.x && b->x == v.x) || (a->y == v.y && b->y == v.y)))
            l->count--;
    }
    l->vertices = grow(l->vertices, l->count, sizeof *l->vertices);
    l->vertices[l->count++] = v;
}

/* Marching squares. The loop passes between a node above the border, `high`, on its left and one
 * below it, `low`, on its right. The two nodes ahead decide whether it turns. A loop starts between
 * a node and its left neighbour, and marks in `passed` all other such starts that it has. */
static loop trace_loop(const map *m, node start, int border, bool *passed) {
    loop l = {.border = border};
    node high = start, low = {start.column - 1, start.row};
    double area = 0;
    do {
        long across = high.row - low.row, up = low.column - high.column;
        node left = {high.column + across, high.row + up},
             right = {low.column + across, low.row + up};
        if (up < 0)
            passed[(size_t)high.row * m->x.count + (size_t)high.column] = true;
        add_vertex(&l, crossing(m, high, low, border));
        if (!is_above(m, left, border)) {
            low = left;
        } else if (!is_above(m, right, border)) {
            high = left;
            low = right;
        } else {
            high = right;
        }
    } while (high.column != start.column || high.row != start.row ||
             low.column + 1 != start.column);
    add_vertex(&l, l.vertices[0]);
    for (const vertex *v = l.vertices; v + 1 < l.vertices + l.count; v++)
        area += v[0].x * v[1].y - v[1].x * v[0].y;
    l.area = (float)area;
    return l;
}

static int band_inside(const loop *l) {
    return l->border + (l->area > 0);
}

/* Of loops that coincide, the one whose band is farthest from the outside's comes last. */
static int outer_first(const void *left, const void *right) {
    const loop *a = left, *b = right;
    if (fabsf(a->area) != fabsf(b->area))
        return fabsf(a->area) > fabsf(b->area) ? -1 : 1;
    return a->area > 0 || b->area > 0 ? a->border - b->border : b->border - a->border;
}

static size_t trace_loops(const map *m, loop **loops) {
    size_t count = 0, nodes = m->x.count * m->y.count;
    for (int border = NO_BAND; border < m->border_count; border++) {
        bool *passed = allocate(nodes, sizeof *passed);
        for (size_t i = 0; i < nodes; i++) {
            node n = {(long)(i % m->x.count), (long)(i / m->x.count)};
            if (passed[i] || !is_above(m, n, border) ||
                is_above(m, (node){n.column - 1, n.row}, border))
                continue;
            *loops = grow(*loops, count, sizeof **loops);
            (*loops)[count++] = trace_loop(m, n, border, passed);
        }
        free(passed);
    }
    if (count)
        qsort(*loops, count, sizeof **loops, outer_first);
    return count;
}

/* The second axes are in points, and reach a little further so that rounding puts no shape outside.
 */
void put_contours(FILE *stream, const map *m, size_t number) {
    fprintf(stream, "set x2range [-0.01:%.2f]; set y2range [-0.01:%.2f]\n$contour%zu << EOD\n",
            m->place->x.length + 0.02, m->place->y.length + 0.02, number);
    loop *loops = NULL;
    size_t count = trace_loops(m, &loops);
    char *fills = scratch_array(count + 1, sizeof(colour)), *end = fills;
    for (const loop *l = loops; count && l < loops + count; l++) {
        int band = band_inside(l);
        bool starts_run = l == loops || band != band_inside(l - 1);
        if (l > loops)
            fputs(starts_run ? "\n\n" : "\n", stream);
        if (starts_run)
            end = stpcpy(stpcpy(end, band == NO_BAND ? "#FFFFFF" : m->fills[band].text), " ");
        for (const vertex *v = l->vertices; v < l->vertices + l->count; v++)
            fprintf(stream, "%.2f %.2f %g\n", v->x, v->y, v->width);
        free(l->vertices);
    }
    /* gnuplot needs something to draw, also on a map that has no value at all. */
    if (count == 0) {
        fputs("0 0 0\n", stream);
        stpcpy(fills, "#FFFFFF");
    }
    free(loops);
    fprintf(stream, "EOD\nfills = '%s'\n", fills);
}

/* ---- Crosses and names ---- */

/* By bilinear interpolation. Beyond the frame there is a band that no map has. */
static int band_at(const map *m, double x, double y) {
    const panel *p = m->place->panel;
    if (x < 0 || y < 0 || x > m->place->x.length || y > m->place->y.length)
        return NO_BAND - 1;
    double u = place_among(m->x.at, m->x.count, x), v = place_among(m->y.at, m->y.count, y),
           value = 0;
    if (p->kind == MAP_SCHEMES)
        return band_of(m, entry_at(m, p->cells, (node){lround(u), lround(v)}));
    for (int corner = 0; corner < 4; corner++) {
        node n = {(long)u + corner % 2, (long)v + corner / 2};
        double weight = (1 - fabs(u - (double)n.column)) * (1 - fabs(v - (double)n.row));
        value += weight > 0 ? weight * entry_at(m, p->cells, n) : 0;
    }
    return band_of(m, value);
}

/* The first point lies outside the frame, since gnuplot warns of a block without points. */
void put_lattice(FILE *stream, const map *m, size_t number, int band, double spacing) {
    long columns = lround(m->place->x.length / spacing),
         rows = lround(m->place->y.length / spacing);
    fprintf(stream, "$lattice%zu_%d << EOD\n-9 -9\n", number, band);
    for (long row = 0; row < rows; row++)
        for (long column = 0; column < columns; column++) {
            double x = m->place->x.length * ((double)column + 0.5) / (double)columns,
                   y = m->place->y.length * ((double)row + 0.5) / (double)rows;
            if (band_at(m, x, y) == band)
                fprintf(stream, "%.1f %.1f\n", x, y);
        }
    fputs("EOD\n", stream);
}

/* Places that are tried for a name along each side of the map. */
enum { TRIALS = 72 };

typedef struct {
    double x, y, half_width;
} name_box;

/* Whether a name there lies across the border of two bands, or within one if they are the same,
 * and clear of the other bands, the ticks and the names before it. */
static bool has_room_for_name(const map *m, const name_box *boxes, int count, name_box b, int low,
                              int high) {
    enum { CLEAR = 2 };
    double step = fmax(m->place->x.length, m->place->y.length) / TRIALS / 2;
    /* On the border, the bands a step to either side are `low` and `high`, in some order. */
    bool ok = band_at(m, b.x - step, b.y) + band_at(m, b.x + step, b.y) == low + high ||
              band_at(m, b.x, b.y - step) + band_at(m, b.x, b.y + step) == low + high;
    for (int i = 0; ok && i < 9; i++)
        for (int j = 0; ok && j < 5; j++) {
            int band = band_at(m, b.x + (b.half_width + CLEAR) * (i - 4) / 4,
                               b.y + (TYPE_SIZE / 2.0 + CLEAR) * (j - 2) / 2);
            ok = band == low || band == high;
        }
    for (const name_box *t = boxes; ok && t < boxes + count; t++)
        ok = isnan(t->x) || fabs(b.x - t->x) > b.half_width + t->half_width + CLEAR ||
             fabs(b.y - t->y) > LINE_HEIGHT;
    return ok;
}

/* The suitable place that is nearest to the mean of them all; NaN if there is none. */
static name_box place_name(const map *m, const name_box *boxes, int count, const char *name,
                           int low, int high) {
    name_box sum = {0}, best = {NAN, NAN, 0};
    double found = 0, nearest = INFINITY;
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i < TRIALS * TRIALS; i++) {
            int row = i / TRIALS;
            name_box b = {m->place->x.length * (i % TRIALS) / TRIALS,
                          m->place->y.length * row / TRIALS, text_width(name) / 2 + 0.5};
            if (!has_room_for_name(m, boxes, count, b, low, high))
                continue;
            if (pass == 0) {
                sum = (name_box){sum.x + b.x, sum.y + b.y, 0};
                found++;
            } else if (hypot(b.x - sum.x / found, b.y - sum.y / found) < nearest) {
                nearest = hypot(b.x - sum.x / found, b.y - sum.y / found);
                best = b;
            }
        }
    return best;
}

/* Borders are labelled as often as there is room, with zero among them. */
static void print_colour_bar(const printer *out, const map *m) {
    const placed_panel *place = m->place;
    int bands = m->border_count + 1, zero = m->borders[0] > 0 ? 0 : bands / 2;
    double x = place->left + place->x.length + 4, height = place->y.length / bands;
    for (int band = 0; band <= bands; band++) {
        char value[16];
        snprintf(value, sizeof value, "%g", (band - zero) * m->borders[zero]);
        if (band < bands)
            print_box(out, x, place->bottom + band * height, 6, height, m->fills[band].text, true);
        if ((band - zero) % (int)ceil((LINE_HEIGHT + 4) / height) == 0)
            print_lines(out, x + 8, place->bottom + band * height, FLUSH_LEFT, value);
    }
}

void print_map_names(const printer *out, const placed_panel *place, const rate_levels *levels) {
    map m;
    start_map(&m, place, levels, out->mono);
    bool rates = place->panel->kind == MAP_RATES;
    name_box boxes[MOST_BANDS];
    if (place->panel->kind == MAP_FIELD) {
        print_colour_bar(out, &m);
        return;
    }
    for (int i = 0; i < m.border_count && (!rates || has_contours(place->panel)); i++) {
        /* Levels are placed from 1 down, as 1 matters most. Scheme i has band i + 1. */
        int low = rates ? m.border_count - 1 - i : i + 1;
        char *name = rates ? scratch_text("%g", pow(10, m.borders[low]))
                           : scratch_text("%s", ks_schemes[i].label);
        name_box b = boxes[i] = place_name(&m, boxes, i, name, low, low + rates);
        if (rates && !isnan(b.x))
            print_box(out, place->left + b.x - b.half_width, place->bottom + b.y - TYPE_SIZE / 2.0,
                      2 * b.half_width, TYPE_SIZE, "white", false);
        if (!isnan(b.x))
            print_lines(out, place->left + b.x, place->bottom + b.y, CENTRED, name);
    }
}
