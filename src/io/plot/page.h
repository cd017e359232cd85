/* Where everything of a figure goes, in points from the lower left corner. Type has one size, so
 * the margins follow from the texts, and the panels get what is left. */
#ifndef PAGE_H
#define PAGE_H

#include "io/plot/axis.h"
#include "io/plot/legend.h"

/* A panel in its place. */
typedef struct {
    const panel *panel;
    double left, bottom; /* of its frame, whose sides are the axes' lengths */
    drawn_axis x, y;
    const char *letter;                        /* such as "(a)"; empty for a lone panel */
    char *heading, *title, *x_label, *y_label; /* in lines */
    panel overlaps;                            /* the series of reveal_overlaps */
} placed_panel;

typedef struct {
    const figure *figure;
    double width, height;
    size_t rows, columns;
    placed_panel *places;
    char *title, *subtitle, *note; /* in lines; the first two are what the panels have in common */
    legend legend;
    bool cramped; /* the size that was asked for leaves the panels no room */
} page_layout;

enum { PAGE_EDGE = 2 };

/* How far a title stands from its frame's left side. */
static inline double letter_room(const placed_panel *place) {
    return *place->letter ? text_width(place->letter) + 3 : 0;
}

/* Series along the stretches that lines of the panel share. The lines take turns to carry a mark;
 * but in a figure whose marks are measurements, the lower line gets a pale band. */
panel reveal_overlaps(const figure *f, const panel *p, const drawn_axis *x, const drawn_axis *y);

/* The page is scratch memory. */
void lay_out_page(page_layout *page, const figure *f);

#endif
