/* The Navier-Stokes-Fourier solutions between plates at 0 and 1, from rest. The first plate's speed
 * or temperature is sin(omega t), or 1 if t is infinite. The steady shear stress and heat flux,
 * over their values without collisions, are
 *
 *     sqrt(pi) Kn / (1 + 2 * 1.016191 Kn)    and    (5/4) sqrt(pi) Kn / (Pr + 2 * 1.302716 Kn),
 *
 * with the temperature jump of Garcia and Siewert (2010). For example, the first is 0.14731 at
 * Kn = 0.1, as is that of the kinetic equation. tests/unit/solver_examples.c runs that. */
#ifndef KS_CONTINUUM_H
#define KS_CONTINUUM_H

#include "kinetic/problem.h"

/* Sets u2, without slip. */
void ks_continuum_shear(const kinstab_problem *p, double omega, double x, double t,
                        double moments[KS_MOMENTS]);

/* Sets rho and tau, with the temperature jump. */
void ks_continuum_heat(const kinstab_problem *p, double omega, double x, double t,
                       double moments[KS_MOMENTS]);

/* One of those two ratios. */
double ks_continuum_ratio(const kinstab_problem *p, bool heat);

#endif
