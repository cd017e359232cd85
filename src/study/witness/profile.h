/* An error profile as the inner iteration wears it down. */
#ifndef KS_PROFILE_H
#define KS_PROFILE_H

#include "kinetic/problem.h"

enum { KS_PROFILE_CELLS = 64 };

/* The moment that the profile shows: u2, or else the first of tau, u3 and u1 that the gas has and
 * the flow carries. `symbol`, unless NULL, gets its name in print. */
int ks_profile_moment(const kinstab_problem *p, const char **symbol);

/* Starts from a bump in that moment on a periodic line along x1, one wavelength of the problem's
 * theta long, and fills frames x KS_PROFILE_CELLS values, one frame an iteration. */
kinstab_status ks_error_profile(const kinstab_problem *problem, size_t frames, double *values);

#endif
