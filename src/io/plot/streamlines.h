/* Streamlines on the map of a field. */
#ifndef STREAMLINES_H
#define STREAMLINES_H

#include "io/plot/figure.h"

/* The map must have `centres`. `vectors` has an x and a y for each cell. The lines are spaced about
 * evenly, so they show the direction and not the strength, and each has an arrowhead. */
void add_streamlines(panel *p, const double *vectors);

#endif
