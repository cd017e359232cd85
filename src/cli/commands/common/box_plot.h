/* The fields of a box as panels. Directions with a single cell are left out. Of a complex field,
 * curves and streamlines show the real part. */
#ifndef BOX_PLOT_H
#define BOX_PLOT_H

#include "io/plot/figure.h"
#include "study/box/box.h"

/* An error mode: its size over the plane, or over three slices through its peak, and its moments
 * along the direction in which it is narrowest. Nothing if it has no moments. */
void plot_box_mode(figure *f, const kinstab_problem *p, const ks_box *box,
                   const ks_box_fields *shape, const char *title);

/* A flow's speed with streamlines, and its temperature with the lines of heat flux; in three
 * directions, three slices through the middle. Nothing on a line. */
void plot_box_maps(figure *f, const kinstab_problem *p, const ks_box *box,
                   const ks_box_fields *flow, const char *title);

/* A flow's slow moments along each direction, through the middle. */
void plot_box_profiles(figure *f, const kinstab_problem *p, const ks_box *box,
                       const ks_box_fields *flow, const char *title);

#endif
