/* The quadrature engine: velocity integrals, full 8x8 matrices, LAPACK. */
#ifndef KS_QUADRATURE_H
#define KS_QUADRATURE_H

#include "kinetic/problem.h"

/* On failure the rate is NaN. */
kinstab_status ks_quadrature_rate(const kinstab_problem *problem, kinstab_result *result);

kinstab_status ks_quadrature_matrices(const kinstab_problem *problem, kinstab_matrices *matrices);

/* A result for a point that has no rate. */
kinstab_result ks_no_result(void);

#endif
