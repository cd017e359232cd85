/* The one legend under a figure's panels: its entries, and the scale of its maps of rates. */
#ifndef LEGEND_H
#define LEGEND_H

#include "io/plot/lettering.h"
#include "io/plot/styles.h"

typedef struct {
    const char *label;
    char *lines;               /* the label, wrapped */
    const series *line, *mark; /* either may be NULL */
    char panels[48];           /* the letters of the first few that have it */
    colour area;               /* or empty */
    bool crossed;
    double x, y; /* from the legend's upper left corner */
} legend_entry;

typedef struct {
    size_t count;
    legend_entry *entries;
    rate_levels levels;
    double width, height;
} legend;

/* With the entries for the figure's maps. */
void start_legend(legend *l, const figure *f);

/* A label that names both a line and marks gets one entry that shows both. Labels with the same
 * look get the letters of their panels. The legend points into the panel. */
void add_to_legend(legend *l, const panel *p, const char *letter);

/* Puts the entries in as few rows as the width allows, and sets the height. The legend is then
 * complete, and scratch memory. */
void arrange_legend(legend *l, double width);

void print_legend(const printer *out, const legend *l, double left, double bottom);

#endif
