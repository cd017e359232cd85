/* The decay rate of inexact sweeps. */
#ifndef KS_INEXACT_H
#define KS_INEXACT_H

#include "kinetic/model.h"

/* As ks_quadrature_rate_above, on a fitted grid. Of the eigenvalues it sets only the first. */
kinstab_status ks_inexact_rate(const kinstab_problem *problem, const ks_model *model, double floor,
                               kinstab_result *result);

#endif
