/* Where everything of a figure goes, in points from the lower left corner. Type has one size, so
 * the margins follow from the texts, and the panels get what is left. */
#ifndef PAGE_H
#define PAGE_H

#include "io/plot/axis.h"
#include "io/plot/legend.h"

/* A panel in its place. */
typedef struct {
    const panel *panel;
    double left, bottom; /* of its frame, whose sides are the rulers' lengths */
    ruler x, y;
    char letter[8];                            /* such as "(a)"; empty for a lone panel */
    char *heading, *title, *x_label, *y_label; /* in lines */
    panel overlaps;                            /* the series of reveal_overlaps */
} frame;

typedef struct {
    const figure *figure;
    double width, height;
    size_t rows, columns;
    frame *frames;
    char *title, *subtitle, *note; /* in lines; the first two are what the panels have in common */
    legend legend;
    bool cramped; /* the size that was asked for leaves the panels no room */
} page;

enum { PAGE_EDGE = 2 };

/* How far a title stands from its frame's left side. */
static inline double letter_room(const frame *m) {
    return *m->letter ? text_width(m->letter) + 3 : 0;
}

/* Series along the stretches that lines of the panel share. The lines take turns to carry a mark;
 * but in a figure whose marks are measurements, the lower line gets a pale band. */
panel reveal_overlaps(const figure *f, const panel *p, const ruler *x, const ruler *y);

/* The page is scratch memory. */
void lay_out(page *g, const figure *f);

#endif
