/* The decay rate of inexact sweeps: the spectral radius of the map T of inexact_map.h.
 * docs/method.md, "The rate of inexact sweeps".
 *
 * The eigenvalues of T crowd near the entries of its diagonal, and its products are cheap. So
 * Arnoldi's method runs on a power of T, which spreads them out.
 *
 * For example, steady CIS with the share 3/4 of its loss term explicit keeps -3 times the error at
 * each node of a uniform wave, and has the rate 3. tests/unit/real_solvers.c runs that. */
#ifndef KS_INEXACT_H
#define KS_INEXACT_H

#include "kinetic/model.h"

/* As ks_quadrature_rate_above, on a fitted grid. Of the eigenvalues it sets only the first. */
kinstab_status ks_inexact_rate(const kinstab_problem *problem, const ks_model *model, double floor,
                               kinstab_result *result);

#endif
