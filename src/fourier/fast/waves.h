/* What the grid kernel and the general kernel are given, and give back. A wave is one Fourier mode
 * at one Kn and time step. */
#ifndef KS_FAST_WAVES_H
#define KS_FAST_WAVES_H

#include "fourier/fast/general/plan.h"
#include "fourier/fast/grid/folded_grid.h"
#include "kinetic/stencil.h"

/* One component of a wavevector, as the stencils see it. The modes of a mesh share these. */
typedef struct {
    double theta, dx;
    double damping, slope; /* the kinetic derivative is +-damping + i slope */
    double first, second;  /* the synthetic ones are i first and -second */
    double roughness;      /* (1 - cos(theta dx))^2, on which face fluxes act */
} ks_symbols;

static inline ks_symbols ks_symbols_of(const kinstab_problem *p, double theta, double dx) {
    cplx kinetic = ks_first_symbol(p->kinetic_stencil, theta, dx);
    double versine = ks_second_symbol(KINSTAB_CENTRAL2, theta * dx, 1) / 2;
    return (ks_symbols){theta,
                        dx,
                        creal(kinetic),
                        cimag(kinetic),
                        cimag(ks_first_symbol(p->synthetic_stencil, theta, dx)),
                        ks_second_symbol(p->synthetic_stencil, theta, dx),
                        versine * versine};
}

typedef struct {
    double kn, dt, width; /* the width is ks_smallest_width() */
    const ks_symbols *along[3];
    /* A wave that the kernel cannot serve gets a large error or NaN. If the rate and its error are
     * below the level, the true rate is so too, and they say no more. */
    double rate, error;
    double longitudinal; /* that share of the slowest eigenvector; given only at the level 0 */
    /* The rest is of inexact sweeps. */
    double own_error; /* of the eigenvalue that was found, as if no other lay just beyond it */
    int batches;      /* of determinants that were taken */
    bool is_in_h;     /* the slowest error has no moments */
} ks_wave_rate;

/* The problem's own wave, which points to the symbols that this puts in `along`. */
static inline ks_wave_rate ks_wave_of(const kinstab_problem *p, ks_symbols along[3]) {
    for (int d = 0; d < 3; d++)
        along[d] = ks_symbols_of(p, p->theta * p->direction[d], p->dx[d]);
    return (ks_wave_rate){p->kn, p->dt, ks_smallest_width(p),
                          .along = {along, along + 1, along + 2}};
}

/* The reverse. */
static inline kinstab_problem ks_problem_of_wave(const kinstab_problem *p,
                                                 const ks_wave_rate *wave) {
    kinstab_problem at = *p;
    const double theta[3] = {wave->along[0]->theta, wave->along[1]->theta, wave->along[2]->theta};
    at.kn = wave->kn;
    at.dt = wave->dt;
    at.theta = ks_length(theta);
    for (int d = 0; d < 3; d++) {
        at.direction[d] = at.theta > 0 ? theta[d] / at.theta : d == 0;
        at.dx[d] = wave->along[d]->dx;
    }
    return at;
}

/* Rates the waves, or shows that they are below `level`. */
typedef void ks_grid_kernel(const kinstab_problem *problem, const ks_folded_grid *grid,
                            double level, size_t count, ks_wave_rate *waves);

/* The same for any gas, grid and sweep solver, but without `longitudinal`. */
typedef void ks_general_kernel(const kinstab_problem *problem, const ks_plan *plan, double level,
                               size_t count, ks_wave_rate *waves);

#endif
