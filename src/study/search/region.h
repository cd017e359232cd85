/* All the wavevectors of a run that is not periodic, between its modes too. They are cut into
 * regions that each map onto a unit box, in which ks_maximise can search: half axes, quadrants,
 * octants, and the lines of a velocity grid's ridges. docs/search.md, "Between the modes". */
#ifndef KS_REGION_H
#define KS_REGION_H

#include "numerics/search.h"
#include "study/search/case.h"

/* Wavevectors that are sums of up to three legs, each a unit vector times a length in a range. */
typedef struct {
    int legs;
    struct {
        double direction[3], from, to;
    } leg[3];
} ks_region;

/* Six half axes, twelve quadrants with their ridges, and eight octants with their diagonals. */
enum { KS_MOST_RIDGES = 13, KS_MOST_REGIONS = 6 + 12 * (1 + KS_MOST_RIDGES) + 8 * 2 };

/* The regions that make up the run; the first is a line. Returns how many. */
int ks_case_regions(const ks_case *c, ks_region regions[KS_MOST_REGIONS]);

/* The run's wavevectors along a unit vector. */
ks_region ks_case_line(const ks_case *c, const double direction[3]);

/* Sets the axes and samples of a box for the region. */
void ks_region_box(const ks_case *c, const ks_region *region, ks_search_box *box);

/* The problem at a point of that box. */
kinstab_problem ks_region_point(const ks_case *c, const ks_region *region, const double *x);

/* With a frequency, a grid has a ridge wherever the wave keeps pace with a node. On a mesh in one
 * direction, a box of one Knudsen number and cell size has samples on each. */
static inline bool ks_has_ridges_on_line(const ks_case *c) {
    return c->problem.velocity && c->problem.frequency != 0 && ks_case_directions(c) == 1;
}

#endif
