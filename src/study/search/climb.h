/* From a sample of a lattice to the top of its peak. */
#ifndef KS_CLIMB_H
#define KS_CLIMB_H

#include "study/search/lattice.h"
#include "study/search/rater.h"

/* Over modes, cell sizes, Kn and the mean flow. */
ks_run_point ks_climb_modes(ks_rater *rater, const ks_wave_lattice *l, ks_run_point from);

/* The same, with the wavevectors between the modes. A component that is zero stays so. */
ks_run_point ks_climb_between(ks_rater *rater, const ks_wave_lattice *l, ks_run_point from);

#endif
