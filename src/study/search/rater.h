/* Rates the points of a case by the quickest engine that serves them, and counts the work.
 *
 * A search compares bounds, and not rates. The bound of a point is its rate, with the error added
 * unless the point is surely stable, and infinite if it has no rate. So it is below 1 only if the
 * point is stable. A bound that is below the `level` asked for may be given as 0, which is much
 * quicker: the point is then only screened. */
#ifndef KS_RATER_H
#define KS_RATER_H

#include <stdatomic.h>

#include "fourier/fast/engine.h"
#include "study/search/case.h"

/* Work is in nanoseconds of one core, by a model of the engines and not by the clock. */
typedef struct {
    bool has_kernel;
    bool is_cheap; /* the kernel rates a vector of waves at once, in a few microseconds */
    ks_wave_kernel kernel;
    int axes;               /* no wave has a component past these */
    double screening_cost;  /* of a wave in the kernel */
    double rating_cost;     /* more if it reaches the level; with inexact sweeps, for each batch */
    double quadrature_cost; /* of a wave without the kernel */
    double set_up_cost;     /* of the kernel, for each mean flow */
    atomic_ullong spent;
} ks_rater;

/* Free it also if this fails. */
kinstab_status ks_rater_new(const ks_case *c, ks_rater *rater);
void ks_rater_free(ks_rater *rater);

/* Sets the kernel up for the stress form and the mean flow of a point. This and
 * ks_rate_by_determinants are for one thread; the rest may be called from several at once. */
void ks_rater_prepare(ks_rater *rater, const kinstab_problem *at);

double ks_bound_of(kinstab_status status, const kinstab_result *result);

/* The rate with its error, eigenvalues and mode, by the quadrature engine. */
kinstab_status ks_full_rate(ks_rater *rater, const kinstab_problem *at, kinstab_result *result);

/* The rate and error of inexact sweeps by the kernel, where Arnoldi's method may take seconds.
 * `bound` is the rate as far as it is known. Returns false if the kernel does not settle it. The
 * moments of the mode are KS_MOMENTS_UNKNOWN, unless the error is in h alone. */
enum { KS_MOMENTS_UNKNOWN = 1 << 30 };
bool ks_rate_by_determinants(ks_rater *rater, const kinstab_problem *at, double bound,
                             kinstab_result *result);

double ks_point_bound(ks_rater *rater, const kinstab_problem *at, double level);

/* The same in two steps, for many waves. The first gives NaN where the kernel does not settle a
 * bound, and the second is for those. */
void ks_kernel_bounds(ks_rater *rater, double level, size_t count, ks_wave_rate *waves,
                      double *bounds);
double ks_bound_without_kernel(ks_rater *rater, const kinstab_problem *at, double level);

/* For one point, ks_case_at(c, at), without a rater: the greater of its bound and the level. */
double ks_screen_point(const ks_case *c, const kinstab_problem *at, double level);

/* The work of that, as in study/budget.h. */
double ks_point_work(const ks_case *c);

#endif
