#include "io/plot/page.h"

#include <string.h>

#include "io/plot/figure.h"

/* ---- What the panels' titles have in common ---- */

/* The heading, if every panel has the same; else NULL. */
static const char *common_heading(const figure *f) {
    const char *heading = f->panels[0]->heading;
    for (size_t i = 1; heading && i < f->panel_count; i++)
        if (!f->panels[i]->heading || strcmp(heading, f->panels[i]->heading) != 0)
            return NULL;
    return heading;
}

/* The parts of a title lie between commas, as in "BGK, Kn = 1". */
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

/* ---- The grid of panels ---- */

/* Three usual panels are about as wide as a journal's text. The smallest has room for two ticks. */
enum { USUAL_WIDTH = 150, LONE_WIDTH = 230, NARROW_CELL = 110, SMALLEST_SIDE = 30, GAP = 6 };
enum { COLOUR_BAR_ROOM = 44 };
static const double USUAL_ASPECT = 0.76;

static size_t rows_for(const figure *f, size_t columns) {
    return (f->panel_count + columns - 1) / columns;
}

/* How wide a panel of the usual shape could be, with its margins. */
static double cell_width(const figure *f, size_t columns) {
    return fmin(f->width / (double)columns, f->height / (double)rows_for(f, columns));
}

/* A given height takes the grid with the largest cells, and a width alone one whose cells are not
 * narrow. */
static size_t choose_columns(const figure *f) {
    size_t n = f->panel_count, columns = n % 3 == 0 || n == 5 ? 3 : 4;
    if (f->columns)
        return f->columns < n ? f->columns : n;
    if (n <= 4)
        columns = n == 4 ? 2 : n;
    for (size_t other = 1; f->height > 0 && other <= n; other++)
        columns = cell_width(f, other) > cell_width(f, columns) ? other : columns;
    while (f->width > 0 && f->height == 0 && columns > 1 &&
           f->width < NARROW_CELL * (double)columns)
        columns--;
    return columns;
}

/* (a) to (z), then (aa), (ab), ... */
static const char *panel_letter(size_t index) {
    char last = (char)('a' + index % 26), first = (char)('a' + (index / 26 + 25) % 26);
    return index < 26 ? scratch_text("(%c)", last) : scratch_text("(%c%c)", first, last);
}

/* An axis is labelled unless the one below it, or to its left, is the same. */
static void start_places(page_layout *page) {
    const figure *f = page->figure;
    page->places = scratch_array(f->panel_count, sizeof *page->places);
    for (size_t i = 0; i < f->panel_count; i++) {
        placed_panel *place = &page->places[i];
        place->panel = f->panels[i];
        start_axis(&place->x, f, place->panel, false);
        start_axis(&place->y, f, place->panel, true);
        place->letter = f->panel_count > 1 ? panel_letter(i) : "";
        place->y.labelled = i % page->columns == 0 || !same_range(&place->y, &place[-1].y);
        if (i >= page->columns) {
            drawn_axis *above = &page->places[i - page->columns].x;
            above->labelled = !same_range(&place->x, above);
        }
    }
}

/* A circle or a field keeps its shape, and leaves the rest of its cell empty. */
static void fit_panel(const page_layout *page, placed_panel *place, double width, double height) {
    const panel *p = place->panel;
    double aspect = aspect_ratio(place->x.range, place->y.range), room = width - letter_room(place);
    if (p->kind == PANEL_CIRCLE || p->kind == MAP_FIELD) {
        width = fmin(fmax(width / 2, width - (p->kind == MAP_FIELD ? COLOUR_BAR_ROOM : 0)),
                     height / aspect);
        height = aspect * width;
    }
    choose_ticks(&place->x, width);
    choose_ticks(&place->y, height);
    place->heading = wrapped_text(*page->title ? NULL : p->heading, room);
    place->title = wrapped_text(p->title, room);
    place->x_label = wrapped_text(place->x.labelled ? p->x.label : NULL, width + 2 * GAP);
    place->y_label = wrapped_text(place->y.labelled ? p->y.label : NULL, height + 4 * GAP);
    place->overlaps = reveal_overlaps(page->figure, p, &place->x, &place->y);
}

typedef enum { LEFT, RIGHT, BELOW, ABOVE } side;

static double room_beside(const placed_panel *place, side s) {
    if (s == LEFT)
        return fmax(labels_overhang(&place->x, false),
                    place->y.labelled ? labels_depth(&place->y) + lines_height(place->y_label) + 1
                                      : 0);
    if (s == RIGHT)
        return labels_overhang(&place->x, true);
    if (s == BELOW)
        return place->x.labelled ? labels_depth(&place->x) + lines_height(place->x_label) : 0;
    return 4 + fmax(lines_height(place->letter),
                    lines_height(place->heading) + lines_height(place->title));
}

/* The most that any panel of a column, or of a row, needs on that side. */
static double margin(const page_layout *page, size_t line, side s) {
    double most = 0;
    for (size_t i = 0; i < page->figure->panel_count; i++)
        if ((s <= RIGHT ? i % page->columns : i / page->columns) == line)
            most = fmax(most, room_beside(&page->places[i], s));
    return most;
}

/* Each of these places the frames along one direction, and returns where the last margin ends. */

static double place_columns(page_layout *page, double width) {
    double x = PAGE_EDGE - GAP;
    for (size_t column = 0; column < page->columns; column++) {
        /* A y label between two columns must stand nearer to its own. */
        x += GAP * (column && page->places[column].y.labelled ? 2 : 1) + margin(page, column, LEFT);
        for (size_t i = column; i < page->figure->panel_count; i += page->columns)
            page->places[i].left = x;
        x += width + margin(page, column, RIGHT);
    }
    return x + PAGE_EDGE;
}

static double place_rows(page_layout *page, double height) {
    double y = PAGE_EDGE + lines_height(page->note) + page->legend.height - GAP;
    for (size_t row = page->rows; row-- > 0;) {
        y += GAP + margin(page, row, BELOW);
        for (size_t i = row * page->columns;
             i < page->figure->panel_count && i / page->columns == row; i++)
            page->places[i].bottom = y;
        y += height + margin(page, row, ABOVE);
    }
    double titles = lines_height(page->title) + lines_height(page->subtitle) +
                    LINE_HEIGHT * (count_frames(page->figure) > 1);
    return y + titles + (titles > 0 ? GAP / 2.0 : 0) + PAGE_EDGE;
}

/* Once a title takes more than two lines, what all of them say is said once, above the panels. */
static void shorten_titles(page_layout *page, double width) {
    const figure *f = page->figure;
    bool needed = false;
    for (size_t i = 0; f->panel_count > 1 && i < f->panel_count; i++)
        needed = needed || count_lines(page->places[i].title) > 2;
    char *common = title_parts(f, needed ? f->panels[0]->title : "", true);
    page->subtitle = wrapped_text(common, page->width - 2 * PAGE_EDGE);
    for (placed_panel *place = page->places; needed && place < page->places + f->panel_count;
         place++) {
        char *own = title_parts(f, place->panel->title, false);
        place->title = wrapped_text(own, width - letter_room(place));
    }
}

static void fit_all(page_layout *page, double width, double height) {
    const figure *f = page->figure;
    page->title = wrapped_text(common_heading(f), page->width - 2 * PAGE_EDGE);
    page->note = wrapped_text(f->note, page->width - 2 * PAGE_EDGE);
    for (size_t i = 0; i < f->panel_count; i++)
        fit_panel(page, &page->places[i], width, height);
    shorten_titles(page, width);
    start_legend(&page->legend, f);
    for (const placed_panel *place = page->places; place < page->places + f->panel_count; place++) {
        add_to_legend(&page->legend, place->panel, place->letter);
        add_to_legend(&page->legend, &place->overlaps, place->letter);
    }
    arrange_legend(&page->legend, page->width - 2 * PAGE_EDGE);
}

/* The margins depend on the panels' size, and the size on the margins, so both are found by
 * iteration. After a few rounds the panels may only shrink, so that it ends with room for all. */
void lay_out_page(page_layout *page, const figure *f) {
    enum { FREE_ROUNDS = 3 };
    *page = (page_layout){.figure = f, .columns = choose_columns(f)};
    page->rows = rows_for(f, page->columns);
    start_places(page);
    /* These are of one panel's frame. */
    double width = f->panel_count == 1 ? LONE_WIDTH : USUAL_WIDTH, height = USUAL_ASPECT * width;
    page->width = f->width > 0 ? f->width : width * (double)page->columns;
    for (int round = 0; !page->cramped; round++) {
        bool shrinks = round >= FREE_ROUNDS;
        fit_all(page, width, height);
        double across = place_columns(page, width), up = place_rows(page, height);
        if (f->width == 0)
            page->width = ceil(shrinks ? fmax(across, page->width) : across);
        page->height = f->height > 0 ? f->height : ceil(up);
        if (shrinks && across <= page->width && up <= page->height)
            break;
        double most_growth = shrinks ? -0.5 : INFINITY;
        if (f->width > 0)
            width += fmin(most_growth, (page->width - across) / (double)page->columns);
        if (f->height > 0)
            height += fmin(most_growth, (page->height - up) / (double)page->rows);
        else
            height = fmax(USUAL_ASPECT * width, 2 * SMALLEST_SIDE);
        page->cramped = shrinks && fmin(width, height) < SMALLEST_SIDE;
        width = fmax(width, SMALLEST_SIDE);
        height = fmax(height, SMALLEST_SIDE);
    }
}
