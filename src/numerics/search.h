/* Searches for a maximum in a box, and for the point where a function passes a level. */
#ifndef KS_SEARCH_H
#define KS_SEARCH_H

#include "numerics/basics.h"

enum { KS_MAX_AXES = 4 };

typedef struct {
    /* Of a point in the unit box. It is called from several threads, and must not give NaN. */
    double (*f)(const double *x, const void *context);
    const void *context;
    int axes, threads;
    size_t samples[KS_MAX_AXES];   /* evenly spaced, ends included; 1 fixes the coordinate at 0 */
    double resolution;             /* of the refinement, in units of the samples' spacing */
    double refine_from, refine_to; /* the best sample is refined only if it lies between these */
} ks_box;

typedef struct {
    double x[KS_MAX_AXES], value;
} ks_peak;

/* Samples the box, then climbs from its highest local maxima. The result does not depend on the
 * number of threads. */
kinstab_status ks_maximise(const ks_box *box, ks_peak *best);

typedef struct {
    double x, value;
} ks_sample;

/* Narrows a bracket of positive x, with f < level at `below` and not at `above`, to the given
 * relative width. Returns its end where f < level. */
double ks_last_below(double (*f)(double x, const void *context), const void *context, double level,
                     ks_sample below, ks_sample above, double width);

#endif
