/* The worst decay rate of a run: the maximum of the spectral radius e over its wavevectors, cell
 * sizes, Knudsen numbers, mean flows and stress forms. Walls and boxes are not searched here.
 * docs/search.md gives the method, whose steps are these files:
 *
 *   lattice.h   lists the modes of the mesh
 *   net.h       samples them, if they are too many to visit
 *   scan.h      rates the modes or samples with rater.h, and keeps the highest
 *   climb.h     climbs from those to the tops of their peaks
 *   modes.h     chooses among those steps, within a budget
 *   region.h    adds the wavevectors between the modes, unless the mesh is periodic
 *
 * For example, take steady CIS at Kn = 0.001 on ten periodic cells of length 1 in all. Each of the
 * nine modes is visited, and the longest is the worst: theta = 2 pi, where 1 - e is about
 * (theta Kn)^2 / 2 = 2e-5. tests/unit/modes.c runs this. */
#ifndef KS_WORST_H
#define KS_WORST_H

#include "study/search/modes.h"
#include "study/search/region.h"

typedef struct {
    kinstab_problem at;        /* the worst point */
    kinstab_status status;     /* of that point */
    kinstab_result result;     /* with the kind of its mode only for KS_THE_WORST */
    double bound;              /* as in rater.h */
    double stress_rate[2];     /* the worst rate of each stress form; NaN if it was not searched */
    kinstab_coverage coverage; /* a run that is unresolved is not stable, whatever its bound */
    double modes; /* those of the mesh if every one was visited, or else the points sampled */
    double work;  /* as in study/budget.h */
} ks_worst;

kinstab_status ks_find_worst(const ks_case *c, ks_aim aim, ks_worst *worst);

#endif
