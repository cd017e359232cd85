/* Bounds on the rates of a case's points, by the quickest engine that serves them. A bound is below
 * 1 only if its point is stable. One that is below the `level` asked for may be given as 0. */
#ifndef KS_RATER_H
#define KS_RATER_H

#include <stdatomic.h>

#include "fourier/fast/engine.h"
#include "study/search/case.h"

typedef struct {
    bool has_kernel;
    bool is_cheap; /* a kernel rates a vector of waves at once, in a few microseconds */
    ks_wave_kernel kernel;
    int axes;
    /* Nanoseconds of one core, by a model of the engines and not by the clock: for a wave that is
     * passed over, more for one that is rated (with inexact sweeps, for each batch), for one by
     * quadrature, and to turn to another flow.
     */
    double screening_cost, rating_cost, quadrature_cost, turning_cost;
    atomic_ullong spent;
} ks_rater;

/* With nothing but the costs, and so without a kernel. */
ks_rater ks_rater_costs(const ks_case *c);

/* Free it also if this fails. */
kinstab_status ks_rater_new(const ks_case *c, ks_rater *rater);
void ks_rater_free(ks_rater *rater);

/* Turns to the stress form and the mean flow of a point. Unlike the rest, this is for one thread.
 */
void ks_rater_follow(ks_rater *rater, const kinstab_problem *at);

/* The rate, with its error added where that puts stability in doubt; infinite if there is none. */
double ks_bound_of(kinstab_status status, const kinstab_result *result);

/* By the quadrature engine. */
kinstab_status ks_full_rate(ks_rater *rater, const kinstab_problem *at, kinstab_result *result);

/* Inexact sweeps by the kernel, where Arnoldi's method may take seconds. `bound` is the rate as far
 * as it is known. Returns false if the kernel does not settle it. The kind of mode is left unknown,
 * unless the error is in h alone. For one thread. */
enum { KS_MOMENTS_UNKNOWN = 1 << 30 };
bool ks_rate_by_determinants(ks_rater *rater, const kinstab_problem *at, double bound,
                             kinstab_result *result);

double ks_point_bound(ks_rater *rater, const kinstab_problem *at, double level);

/* The same in two steps, for many waves. The first gives NaN where the kernel does not settle a
 * bound, and the second does without the kernel. */
void ks_kernel_bounds(ks_rater *rater, double level, size_t count, ks_wave_rate *waves,
                      double *bounds);
double ks_plain_bound(ks_rater *rater, const kinstab_problem *at, double level);

#endif
