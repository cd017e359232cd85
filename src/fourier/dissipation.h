/* How the converged scheme damps shear, heat and sound on one Fourier mode. docs/method.md,
 * "Dissipation". Each wave is an eigenvector of the pencil of converged_step.h, with a factor z a
 * step, and
 *
 *     ratio = -ln|z| / (dt * the damping that Navier-Stokes-Fourier gives the wave)
 *
 * For example, first-order upwinding gives CIS the viscosity ratio 1 + dx / (sqrt(pi) Kn), which is
 * 6.64 at dx = 10 Kn. tests/unit/models.c runs that. */
#ifndef KS_DISSIPATION_H
#define KS_DISSIPATION_H

#include "fourier/converged_step.h"
#include "kinetic/rules.h"

typedef enum { KS_SHEAR_WAVE, KS_HEAT_WAVE, KS_SOUND_WAVE, KS_WAVES } ks_wave;

/* The transport coefficient of each wave, then "all", then NULL. */
extern const char *const ks_wave_names[];

static inline bool ks_carries_wave(const kinstab_problem *p, ks_wave wave) {
    return ks_carries(p, wave == KS_SHEAR_WAVE ? KS_U + 1 : KS_TAU);
}

typedef struct {
    /* NaN where the step has no such hydrodynamic mode, or the flow does not carry the wave. */
    double amplification[KS_WAVES]; /* the modulus of the factor of one step */
    double ratio[KS_WAVES];         /* the damping over that of Navier-Stokes-Fourier */
    double amplitude; /* of a shear wave that starts in equilibrium, after the given steps */
    bool carried[KS_WAVES];
} ks_dissipation;

/* The wave lies along x1. KINSTAB_INVALID if a rule for KS_CONVERGED_STEP is broken. */
kinstab_status ks_find_dissipation(const kinstab_problem *problem, size_t steps,
                                   ks_dissipation *result);

/* The largest |ratio - 1| of one wave or, for KS_WAVES, of all that the flow carries. Infinite if
 * one is missing. */
double ks_dissipation_error(const ks_dissipation *result, ks_wave wave);

#endif
