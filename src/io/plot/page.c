#include "io/plot/page.h"

#include <string.h>

#include "io/plot/figure.h"

/* The heading, if every panel has the same; else NULL. */
static const char *common_heading(const figure *f) {
    const char *heading = f->panels[0]->heading;
    for (size_t i = 1; heading && i < f->panel_count; i++)
        if (!f->panels[i]->heading || strcmp(heading, f->panels[i]->heading) != 0)
            return NULL;
    return heading;
}

static size_t part_length(const char *text) {
    const char *end = strstr(text, ", ");
    return end ? (size_t)(end - text) : strlen(text);
}

static const char *next_part(const char *text) {
    text += part_length(text);
    return *text ? text + 2 : text;
}

static bool is_in_all(const figure *f, const char *part) {
    size_t length = part_length(part);
    for (size_t i = 0; i < f->panel_count; i++) {
        const char *other = f->panels[i]->title;
        while (*other && (part_length(other) != length || strncmp(other, part, length) != 0))
            other = next_part(other);
        if (!*other)
            return false;
    }
    return true;
}

/* The parts of a title that every panel has, or else the rest. */
static char *title_parts(const figure *f, const char *title, bool common) {
    char *parts = scratch_array(strlen(title) + 1, 1), *end = parts;
    for (; *title; title = next_part(title))
        if (is_in_all(f, title) == common)
            end = stpncpy(end > parts ? stpcpy(end, ", ") : end, title, part_length(title));
    return parts;
}

/* Three usual panels are about as wide as a journal's text. The smallest has room for two ticks. */
enum { USUAL_WIDTH = 150, LONE_WIDTH = 230, NARROW_CELL = 110, SMALLEST_SIDE = 30, GAP = 6 };
enum { FIELD_BAR_ROOM = 44 };
static const double USUAL_SHAPE = 0.76;

static size_t rows_for(const figure *f, size_t columns) {
    return (f->panel_count + columns - 1) / columns;
}

/* How wide a panel of the usual shape could be, with its margins. */
static double cell_width(const figure *f, size_t columns) {
    return fmin(f->width / (double)columns, f->height / (double)rows_for(f, columns));
}

static size_t choose_columns(const figure *f) {
    size_t n = f->panel_count, columns = n == 4 ? 2 : n < 4 ? n : n % 3 == 0 || n == 5 ? 3 : 4;
    if (f->columns)
        return f->columns < n ? f->columns : n;
    for (size_t other = 1; f->height > 0 && other <= n; other++)
        columns = cell_width(f, other) > cell_width(f, columns) ? other : columns;
    while (f->width > 0 && f->height == 0 && columns > 1 &&
           f->width < NARROW_CELL * (double)columns)
        columns--;
    return columns;
}

/* (a) to (z), then (aa), (ab), ... */
static void give_letter(frame *m, size_t index) {
    snprintf(m->letter, sizeof m->letter, "(%.*s%c)", index >= 26,
             &"zabcdefghijklmnopqrstuvwxy"[index / 26 % 26], (char)('a' + index % 26));
}

/* An axis is labelled unless the one below it, or to its left, is the same. */
static void start_frames(page *g) {
    const figure *f = g->figure;
    g->frames = scratch_array(f->panel_count, sizeof *g->frames);
    for (size_t i = 0; i < f->panel_count; i++) {
        frame *m = &g->frames[i];
        m->panel = f->panels[i];
        start_ruler(&m->x, f, m->panel, false);
        start_ruler(&m->y, f, m->panel, true);
        if (f->panel_count > 1)
            give_letter(m, i);
        m->y.labelled = i % g->columns == 0 || !same_range(&m->y, &m[-1].y);
        if (i >= g->columns)
            g->frames[i - g->columns].x.labelled = !same_range(&m->x, &g->frames[i - g->columns].x);
    }
}

/* A circle or a field keeps its shape, and leaves the rest of its cell empty. */
static void fit_frame(const page *g, frame *m, double width, double height) {
    const panel *p = m->panel;
    double shape = shape_of(m->x.range, m->y.range), room = width - letter_room(m);
    if (p->kind == PANEL_CIRCLE || p->kind == MAP_FIELD) {
        width = fmin(fmax(width / 2, width - (p->kind == MAP_FIELD ? FIELD_BAR_ROOM : 0)),
                     height / shape);
        height = shape * width;
    }
    choose_ticks(&m->x, width);
    choose_ticks(&m->y, height);
    m->heading = wrapped_text(*g->title ? NULL : p->heading, room);
    m->title = wrapped_text(p->title, room);
    m->x_label = wrapped_text(m->x.labelled ? p->x.label : NULL, width + 2 * GAP);
    m->y_label = wrapped_text(m->y.labelled ? p->y.label : NULL, height + 4 * GAP);
    m->overlaps = reveal_overlaps(g->figure, p, &m->x, &m->y);
}

static double lines_height(const char *text) {
    return LINE_HEIGHT * (double)count_lines(text);
}

typedef enum { LEFT, RIGHT, BELOW, ABOVE } side;

static double room_beside(const frame *m, side s) {
    if (s == LEFT)
        return fmax(labels_overhang(&m->x, false),
                    m->y.labelled ? labels_depth(&m->y) + lines_height(m->y_label) + 1 : 0);
    if (s == RIGHT)
        return labels_overhang(&m->x, true);
    if (s == BELOW)
        return m->x.labelled ? labels_depth(&m->x) + lines_height(m->x_label) : 0;
    return 4 + fmax(lines_height(m->letter), lines_height(m->heading) + lines_height(m->title));
}

/* The most that any panel of a column, or of a row, needs on that side. */
static double margin(const page *g, size_t line, side s) {
    double most = 0;
    for (size_t i = 0; i < g->figure->panel_count; i++)
        if ((s <= RIGHT ? i % g->columns : i / g->columns) == line)
            most = fmax(most, room_beside(&g->frames[i], s));
    return most;
}

/* Each of these places the frames along one direction, and returns where the last margin ends. */

static double place_columns(page *g, double width) {
    double x = PAGE_EDGE - GAP;
    for (size_t column = 0; column < g->columns; column++) {
        /* A y label between two columns must stand nearer to its own. */
        x += GAP * (column && g->frames[column].y.labelled ? 2 : 1) + margin(g, column, LEFT);
        for (size_t i = column; i < g->figure->panel_count; i += g->columns)
            g->frames[i].left = x;
        x += width + margin(g, column, RIGHT);
    }
    return x + PAGE_EDGE;
}

static double place_rows(page *g, double height) {
    double y = PAGE_EDGE + lines_height(g->note) + g->legend.height - GAP;
    for (size_t row = g->rows; row-- > 0;) {
        y += GAP + margin(g, row, BELOW);
        for (size_t i = row * g->columns; i < g->figure->panel_count && i / g->columns == row; i++)
            g->frames[i].bottom = y;
        y += height + margin(g, row, ABOVE);
    }
    double titles = lines_height(g->title) + lines_height(g->subtitle) +
                    LINE_HEIGHT * (count_frames(g->figure) > 1);
    return y + titles + (titles > 0 ? GAP / 2.0 : 0) + PAGE_EDGE;
}

/* Once a title takes more than two lines, what all of them say is said once, above the panels. */
static void shorten_titles(page *g, double width) {
    const figure *f = g->figure;
    bool needed = false;
    for (size_t i = 0; f->panel_count > 1 && i < f->panel_count; i++)
        needed = needed || count_lines(g->frames[i].title) > 2;
    char *common = title_parts(f, needed ? f->panels[0]->title : "", true);
    g->subtitle = wrapped_text(common, g->width - 2 * PAGE_EDGE);
    for (frame *m = g->frames; needed && m < g->frames + f->panel_count; m++) {
        char *own = title_parts(f, m->panel->title, false);
        m->title = wrapped_text(own, width - letter_room(m));
    }
}

static void fit_all(page *g, double width, double height) {
    const figure *f = g->figure;
    g->title = wrapped_text(common_heading(f), g->width - 2 * PAGE_EDGE);
    g->note = wrapped_text(f->note, g->width - 2 * PAGE_EDGE);
    for (size_t i = 0; i < f->panel_count; i++)
        fit_frame(g, &g->frames[i], width, height);
    shorten_titles(g, width);
    start_legend(&g->legend, f);
    for (const frame *m = g->frames; m < g->frames + f->panel_count; m++) {
        add_to_legend(&g->legend, m->panel, m->letter);
        add_to_legend(&g->legend, &m->overlaps, m->letter);
    }
    arrange_legend(&g->legend, g->width - 2 * PAGE_EDGE);
}

/* Margins depend on the panels' size, and the size on the margins. After a few free rounds the
 * panels may only shrink, which ends the search with room for everything. */
void lay_out(page *g, const figure *f) {
    enum { FREE_ROUNDS = 3 };
    *g = (page){.figure = f, .columns = choose_columns(f)};
    g->rows = rows_for(f, g->columns);
    start_frames(g);
    double width = f->panel_count == 1 ? LONE_WIDTH : USUAL_WIDTH, height = USUAL_SHAPE * width;
    g->width = f->width > 0 ? f->width : width * (double)g->columns;
    for (int round = 0; !g->cramped; round++) {
        fit_all(g, width, height);
        double across = place_columns(g, width), up = place_rows(g, height);
        g->width =
            f->width > 0 ? f->width : ceil(round < FREE_ROUNDS ? across : fmax(across, g->width));
        g->height = f->height > 0 ? f->height : ceil(up);
        if (round >= FREE_ROUNDS && across <= g->width && up <= g->height)
            break;
        double most = round < FREE_ROUNDS ? INFINITY : -0.5;
        width += f->width > 0 ? fmin(most, (g->width - across) / (double)g->columns) : 0;
        height = f->height > 0 ? height + fmin(most, (g->height - up) / (double)g->rows)
                               : fmax(USUAL_SHAPE * width, 2 * SMALLEST_SIDE);
        g->cramped = round >= FREE_ROUNDS && fmin(width, height) < SMALLEST_SIDE;
        width = fmax(width, SMALLEST_SIDE);
        height = fmax(height, SMALLEST_SIDE);
    }
}
