/* The Navier-Stokes-Fourier solutions between plates at 0 and 1, from rest. The first plate's speed
 * or temperature is sin(omega t), or 1 if t is infinite. */
#ifndef KS_CONTINUUM_H
#define KS_CONTINUUM_H

#include "kinetic/problem.h"

/* Sets u2, without slip. */
void ks_continuum_shear(const kinstab_problem *p, double omega, double x, double t,
                        double moments[KS_MOMENTS]);

/* Sets rho and tau, with the temperature jump. */
void ks_continuum_heat(const kinstab_problem *p, double omega, double x, double t,
                       double moments[KS_MOMENTS]);

/* The steady heat flux, or else the shear stress, over its value without collisions. It has the
 * temperature jump, or the velocity slip. */
double ks_continuum_ratio(const kinstab_problem *p, bool heat);

#endif
