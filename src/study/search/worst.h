/* The worst decay rate of a run. */
#ifndef KS_WORST_H
#define KS_WORST_H

#include "study/search/region.h"

typedef struct {
    kinstab_problem at;
    kinstab_status status; /* of that point */
    kinstab_result result; /* with the kind of its mode only from ks_find_worst */
    double bound;          /* below 1 only if the point is stable; infinite if it has no rate */
    double stress_rate[2];
    kinstab_coverage coverage; /* a run that is unresolved is not stable, whatever its bound */
    double modes; /* those of the mesh if every one was visited, or else the points sampled */
    double work;  /* about the seconds of one core, by a count that depends on the case alone */
} ks_worst;

/* The stress forms to try, from `first` to `last`. */
void ks_case_stresses(const ks_case *c, kinstab_stress *first, kinstab_stress *last);

/* Searches all the run's wavevectors, Knudsen numbers and stress forms, but not its walls. */
kinstab_status ks_find_worst(const ks_case *c, ks_worst *worst);

/* The worst of a few of the run's points, climbed to the top of its peak, in milliseconds on any
 * mesh. It may miss the worst, and its coverage means nothing. */
kinstab_status ks_find_worst_quickly(const ks_case *c, ks_worst *worst);

/* The verdict of ks_find_worst, sooner. A bound that is not below 1 belongs to the first mode that
 * was found not to decay, which need not be the worst. Of a bound below 1, only that and the
 * coverage mean anything. */
kinstab_status ks_find_unstable(const ks_case *c, ks_worst *found);

/* The case's problem at the wavevector, Knudsen number, mean flow, cells and stress form of an
 * earlier finding. */
kinstab_problem ks_case_at(const ks_case *c, const kinstab_problem *at);

/* The bound there, or `floor` if that is greater, which can be much quicker. */
double ks_screen_point(const ks_case *c, const kinstab_problem *at, double floor);

/* Its work, as ks_worst counts that. */
double ks_point_work(const ks_case *c);

#endif
