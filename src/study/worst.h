/* The worst decay rate of a run. */
#ifndef KS_WORST_H
#define KS_WORST_H

#include "study/region.h"

typedef struct {
    kinstab_problem at;
    kinstab_status status; /* of that point */
    kinstab_result result; /* by the quadrature engine */
    double bound;          /* the rate plus its error; infinite if there is no rate */
    double stress_rate[2];
} ks_worst;

/* The stress forms to try, from `first` to `last`. */
void ks_case_stresses(const ks_case *c, kinstab_stress *first, kinstab_stress *last);

/* Searches all the run's wavevectors, Knudsen numbers and stress forms, but not its walls. */
kinstab_status ks_find_worst(const ks_case *c, ks_worst *worst);

/* The largest rate plus error in some regions. It is refined only where that could change which
 * side of 1 it lies on. */
double ks_screen(const ks_case *c, const ks_region *regions, int count);

/* The worst mode between the walls, over the run's Knudsen numbers. */
kinstab_status ks_worst_wall(const ks_case *c, bool locate, ks_wall_mode *worst);

#endif
