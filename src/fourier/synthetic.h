/* The synthetic equations L M_new = R M_old on one Fourier mode, equations (2) to (4),
 * (7) and (8). */
#ifndef KS_SYNTHETIC_H
#define KS_SYNTHETIC_H

#include "fourier/integrals.h"

/* Of a conserved moment in its own law. */
static inline double ks_capacity(int moment) {
    return moment == KS_RHO ? 1 : moment == KS_TAU ? 1.5 : 2;
}

/* The factors of equation (7), for the wavenumber theta along one axis. One at least is zero. */
typedef struct {
    double rusanov, rhie_chow;
} ks_face_damping;

ks_face_damping ks_face_damping_of(const kinstab_problem *problem, int axis, double theta);

/* T, the factor of a time difference in the synthetic equations. */
static inline double ks_per_step(const kinstab_problem *p) {
    return 1 / (ks_time_weight(p->synthetic_time) * p->dt);
}

/* mu of equations (3) and (4), or kappa if `pr` is the Prandtl number and not 1. */
static inline double ks_implicit_transport(const kinstab_problem *p, double pr) {
    return creal(ks_implicit_weight(p, pr, ks_per_step(p)));
}

typedef struct {
    const kinstab_problem *problem;
    const kinstab_integrals *integrals;
    ks_functional *on_any; /* without integrals, the rows of R for any error Y go here */
    double k[3];           /* d/dx_j is i k[j] */
    double second[3][3];   /* d^2/dx_j dx_l is -second[j][l] */
    double rhie_chow;      /* the factor of rho + tau in the rows of mass and energy */
    /* L without that term, and R or, with consistency terms, the residual R - L C */
    ks_row left[KS_MOMENTS], right[KS_MOMENTS];
} ks_synthetic;

/* Empty equations, with the symbols of the problem's synthetic stencil. */
void ks_synthetic_start(ks_synthetic *s, const kinstab_problem *problem,
                        const kinstab_integrals *integrals);

/* Mass, momentum and energy with their face flux, and with Newton's and Fourier's laws acting on
 * the difference between new and kinetic moments. A scheme then adds its own kinetic stress and
 * heat flux to the right side. */
void ks_add_conservation(ks_synthetic *s);

/* Adds factor * (the moment of the kinetic error for `test`) to a row of R. */
void ks_add_kinetic(ks_synthetic *s, int row, cplx factor, ks_polynomial test);

#define KS_DECLARE_MATRICES(id, name, ...) void ks_##name##_matrices(ks_synthetic *s);
KS_SCHEMES(KS_DECLARE_MATRICES)

/* Fills both sides for the problem's scheme or its own equations. */
kinstab_status ks_synthetic_fill(ks_synthetic *s);

/* Sets L and R themselves, where C is set. */
void ks_synthetic_sides(const ks_synthetic *s, kinstab_matrices *matrices);

/* solution = L^-1 right, in the moments that the problem's flow carries, and zero in the rest. */
kinstab_status ks_synthetic_solve(const ks_synthetic *s, const ks_row right[KS_MOMENTS],
                                  ks_row solution[KS_MOMENTS]);

/* The correction D = beta (synthetic solution - kinetic moments) for any error Y of a sweep. With
 * consistency terms it acts on (A - 1) Y. `rounding` is its error, for a Y of length 1. */
kinstab_status ks_correction_of(const kinstab_problem *problem,
                                ks_functional correction[KS_MOMENTS], double rounding[KS_MOMENTS]);

#endif
