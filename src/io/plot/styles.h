/* The colours, dashes and marks of a figure. Every choice also tells things apart in grey. */
#ifndef STYLES_H
#define STYLES_H

#include <stdio.h>

#include "io/plot/figure.h"

typedef struct {
    char text[8];
} colour; /* as #RRGGBB */

colour line_colour(int style, bool mono);

/* Lengths on and off, between commas; "" for a solid line. */
const char *line_dashes(int style);

/* Of the region where a scheme is best. */
colour scheme_colour(int scheme, bool mono);

/* Of a field, from -1 through white at 0 to 1; in grey, from white at -1. */
colour field_colour(double share, bool mono);

/* Of rates above 1: on a map, where it is also crossed out, and behind curves. */
colour unstable_colour(bool mono);
colour unstable_shade(bool mono);

void put_styles(FILE *stream, bool mono);

/* The options that draw a series: of its line, or of its marks. */
void put_pen(FILE *stream, const series *s, bool mono);

static inline bool is_line(const series *s) {
    return s->drawing == DRAW_LINE || s->drawing >= DRAW_BAND;
}

#define CROSS_PEN "pointtype 2 pointsize 1.1*dot linewidth 0.5 linecolor '#404040'"

enum { MOST_LEVELS = 7 };

/* Rising rates, of which the last is 1. Band n lies below level n; the one above them is unstable.
 */
typedef struct {
    int count;
    double at[MOST_LEVELS];
} rate_levels;

/* Round levels between two values of log10 e. */
rate_levels levels_between(double least, double most);

/* The same among the rates that the figure's maps have. None without such maps. */
rate_levels choose_levels(const figure *f);

/* Of a stable band. */
colour band_colour(const rate_levels *l, int band, bool mono);

#endif
