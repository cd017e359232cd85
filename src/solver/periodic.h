/* The stepper on an even, periodic mesh.
 *
 * A field is exp(i bloch.x) times a periodic function, with x1 running fastest. So one cell with
 * bloch = theta is a Fourier mode, and a few cells let a stencil act on any wave. Exact stencils
 * are spectral. The examples of stepper.h and kinetic_sweep.h run here. */
#ifndef KS_PERIODIC_H
#define KS_PERIODIC_H

#include "solver/stepper.h"

typedef struct {
    size_t n[3];
    double dx[3], bloch[3];
    bool drop_nyquist; /* spectral first derivatives of the shortest wave are zero */
} ks_lattice;

/* A small mesh that carries the problem's Fourier mode. */
ks_lattice ks_mode_lattice(const kinstab_problem *problem);

/* A problem without a velocity grid gets one that resolves its Fourier mode. */
kinstab_status ks_periodic_stepper(ks_stepper *s, const kinstab_problem *problem,
                                   ks_lattice lattice);

/* exp(i bloch.x) in each cell. */
const cplx *ks_bloch_wave(const ks_stepper *s);

#endif
