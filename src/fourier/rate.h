/* Decay rates of single points, by the problem's engine: quadrature.h, or fast/engine.h. rate.c
 * also has the public functions for rates and matrices. */
#ifndef KS_RATE_H
#define KS_RATE_H

#include "kinetic/problem.h"

/* The whole result. The fast engine gives no eigenvectors, so those and the lesser eigenvalues
 * always come from the quadrature engine. */
kinstab_status ks_rate(const kinstab_problem *problem, kinstab_result *result);

/* Only the rate, its error, its gap to 1 and the stability. */
kinstab_status ks_brief_rate(const kinstab_problem *problem, kinstab_result *result);

/* Iterations that shrink the error by exp(log_tolerance), where gap = 1 - rate. */
static inline double ks_iterations(double rate, double gap, double log_tolerance) {
    if (!(gap > 0))
        return isnan(gap) ? NAN : INFINITY;
    /* log(rate) keeps eleven digits down to this gap, and is quicker than log1p. */
    double count = ceil(log_tolerance / (gap < 1e-5 ? log1p(-gap) : log(rate)));
    return count > 1 ? count : 1;
}

#endif
