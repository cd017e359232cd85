/* A map as shapes: bands of colour between contours, crosses, and names. Values are interpolated
 * between the cells' centres, so a coarse map has smooth edges too. Lengths are in points, from the
 * frame's lower left corner. */
#ifndef MAP_H
#define MAP_H

#include "io/plot/page.h"

enum { MOST_BANDS = 16, NO_BAND = -1 };

/* The places along one side at which the map has values. */
typedef struct {
    size_t count, *cell;
    double *at;
} map_axis;

typedef struct {
    const placed_panel *place;
    map_axis x, y;
    /* Band n holds the values above n borders. */
    int border_count;
    double borders[MOST_BANDS];
    colour fills[MOST_BANDS];
    int unstable; /* the band that is crossed out, or one that no cell has */
} map;

void start_map(map *m, const placed_panel *place, const rate_levels *levels, bool mono);

/* Defines the block $contourN: closed loops, each after all that enclose it. A row is x, y and the
 * width of the line there, or 0. Two blank lines end a run of loops that are filled alike, and the
 * words of `fills` are the runs' colours. */
void put_contours(FILE *stream, const map *m, size_t number);

/* Defines the block $latticeN_BAND: the points of a lattice that lie in the band. */
void put_lattice(FILE *stream, const map *m, size_t number, int band, double spacing);

/* Puts each level on its contour, or each scheme in its region, if that hides no other. A field
 * gets a bar of its colours. */
void print_map_names(const printer *out, const placed_panel *place, const rate_levels *levels);

#endif
