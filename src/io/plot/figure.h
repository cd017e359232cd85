/* A figure as data: panels of curves or maps. A command fills one, and needs no other header here:
 *
 *     panel *p = add_panel(f, PANEL_CURVES, (scale){.label = "x"}, (scale){.label = "y"}, "title");
 *     series *s = add_series(p, STYLE_OTHER, DRAW_LINE, "its name in the legend");
 *     add_point(s, 0, 1);
 *
 * Then page.c finds a place for everything, script.c writes that in gnuplot's language, and
 * render.c runs gnuplot. */
#ifndef FIGURE_H
#define FIGURE_H

#include "io/message.h"

/* A style is a colour, dashes and a mark. Those below STYLE_OTHER are the schemes'. A synthetic
 * scheme's style plus STYLE_TWINS has the same colour with other dashes. */
enum { STYLE_OTHER = 4, STYLE_TWINS = 6, STYLE_COUNT = 10, STYLE_REFERENCE = STYLE_COUNT };

typedef enum {
    DRAW_LINE,
    DRAW_POINTS,
    DRAW_DOTS,
    DRAW_FILLED,      /* the user's own points */
    DRAW_ALTERNATING, /* marks that coinciding lines carry in turn */
    DRAW_BAND,        /* a wide, pale line under another */
    DRAW_THIN         /* a streamline */
} drawing;

typedef struct {
    char *label; /* empty: not in the legend */
    int style;
    drawing drawing;
    size_t count, frames; /* an animation has several frames */
    double *points;       /* [count][1 + frames]: x, then y in each frame. NaN leaves a gap */
} series;

typedef struct {
    const char *label; /* panels whose axes have the same label share a range */
    bool log;
    double from, to;   /* both zero: fit the data */
    const char *names; /* of the places 0, 1, ..., each on a line, or NULL to label by number */
} scale;

typedef enum {
    PANEL_CURVES,
    PANEL_RATES,  /* curves, with the unstable side shaded */
    PANEL_CIRCLE, /* curves in the complex plane, with the unit circle */
    MAP_RATES,    /* cells hold log10 e */
    MAP_SCHEMES,  /* cells hold a scheme, or -1 for none */
    MAP_FIELD
} panel_kind;

typedef struct {
    panel_kind kind;
    char *title;   /* the program's */
    char *heading; /* the user's, or NULL */
    scale x, y;    /* of a map: the centres of its first and last cells */
    size_t series_count;
    series *series;
    size_t columns, rows;
    double *cells; /* row by row */
    /* These are optional, and are freed with the panel. */
    double *centres[2]; /* of uneven columns and rows; the scales then give the outer edges */
    double *log_rates;  /* MAP_SCHEMES: [1 + scheme][cell] holds log e, and [0] zeros for none */
} panel;

enum { MOST_PANELS = 36 };

typedef struct {
    size_t panel_count, columns; /* no columns: choose them */
    panel **panels;
    const char *heading;  /* for the panels added next */
    const char *note;     /* the program's, under the legend */
    double width, height; /* in print, in points; zero: choose it */
    bool mono;
} figure;

/* The panel keeps copies of the scales' texts. */
panel *add_panel(figure *f, panel_kind kind, scale x, scale y, const char *format, ...)
    PRINTF_LIKE(5);

/* The series stays where it is until the panel gets another. */
series *add_series(panel *p, int style, drawing how, const char *format, ...) PRINTF_LIKE(4);

void add_point(series *s, double x, double y);

/* Gives a map its cells, all NaN. */
void add_cells(panel *p, size_t columns, size_t rows);

/* On a map that has `centres`. `vectors` has an x and a y for each cell. The lines are spaced about
 * evenly, so they show the direction and not the strength, and each has an arrowhead. */
void add_streamlines(panel *p, const double *vectors);

static inline bool is_map(const panel *p) {
    return p->kind >= MAP_RATES;
}

/* Nothing lies between two named places, so a map that has them has no contours. */
static inline bool has_contours(const panel *p) {
    return is_map(p) && !p->x.names && !p->y.names;
}

/* Height over width, of a panel that keeps its true shape unless that is a mere strip. */
static inline double aspect_ratio(scale x, scale y) {
    return fmin(fmax((y.to - y.from) / (x.to - x.from), 1.0 / 3), 3);
}

static inline double x_of(const series *s, size_t i) {
    return s->points[i * (s->frames + 1)];
}

static inline double y_of(const series *s, size_t i) {
    return s->points[i * (s->frames + 1) + 1];
}

/* Where a value lies among rising places, as an index with a fraction, from 0 to count - 1. */
double place_among(const double *places, size_t count, double value);

/* Whether the series has a point to draw. */
bool is_drawable(const series *s);

/* Of an animation; 1 for a still figure. */
size_t count_frames(const figure *f);

void figure_free(figure *f);

#endif
