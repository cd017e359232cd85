/* How the converged scheme damps shear, heat and sound on one Fourier mode. */
#ifndef KS_DISSIPATION_H
#define KS_DISSIPATION_H

#include "fourier/step.h"

typedef enum { KS_SHEAR_WAVE, KS_HEAT_WAVE, KS_SOUND_WAVE, KS_WAVES } ks_wave;

/* The transport coefficient of each wave, then "all", then NULL. */
extern const char *const ks_wave_names[];

/* As the paper has them: h is corrected, and HOLO alone has consistency terms. */
static inline ks_stepping ks_usual_stepping(const kinstab_problem *problem) {
    return (ks_stepping){*problem, true, problem->scheme == KINSTAB_HOLO};
}

/* The work grows as the cube of the nodes along the wavevector. */
enum { KS_MOST_DISSIPATION_PLANES = 128 };

typedef struct {
    /* NaN where the step has no such hydrodynamic mode. */
    double amplification[KS_WAVES]; /* the modulus of the factor of one step */
    double ratio[KS_WAVES];         /* the damping over that of Navier-Stokes-Fourier */
    double amplitude; /* of a shear wave that starts in equilibrium, after the given steps */
} ks_dissipation;

/* The wavevector lies along x1, and is positive; the time step is finite. */
kinstab_status ks_dissipate(const ks_stepping *stepping, size_t steps, ks_dissipation *result);

/* The largest |ratio - 1| of one wave or, for KS_WAVES, of all. Infinite if one is missing. */
double ks_dissipation_error(const ks_dissipation *result, ks_wave wave);

#endif
