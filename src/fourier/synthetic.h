/* The synthetic equations L M_new = R M_old on one Fourier mode, for any model and scheme. With a
 * star for a moment of the sweep's error Y, and W and F_hat as in kinetic/schemes.h:
 *
 *     slow:  capacity (T + U.grad) M + div(flux of M and F) + exchange + face flux = 0
 *     fast:  F = F_hat - W * drive(M - M*)
 *
 * The unstarred terms make L, and the others R. For Shakhov's model these are L8 and R8, equations
 * (2) to (4), (7) and (8) of docs/method.md. For example, GSIS-II at Kn = 0.1, dt = 1 and theta = 1
 * has 2 T + W theta^2 = 4.1 where the row of u2 meets its column; tests/unit/models.c runs that. */
#ifndef KS_SYNTHETIC_H
#define KS_SYNTHETIC_H

#include "fourier/integrals.h"

/* The factors of equation (7), for the wavenumber theta along one axis: the face fluxes of Rusanov
 * (1961) and of Rhie and Chow (1983). One at least is zero. */
typedef struct {
    double rusanov, rhie_chow;
} ks_face_damping;

ks_face_damping ks_face_damping_of(const kinstab_problem *problem, int axis, double theta);

/* T, the factor of a time difference in the synthetic equations, and the same with a frequency. */
static inline double ks_per_step(const kinstab_problem *p) {
    return 1 / (ks_time_weight(p->synthetic_time) * p->dt);
}

static inline cplx ks_inertia(const kinstab_problem *p) {
    return ks_per_step(p) + I * p->frequency;
}

/* The equations, with a row and a column for each moment of the model's state. */
typedef struct {
    const kinstab_problem *problem;
    const ks_model *model;
    const kinstab_integrals *integrals;
    ks_functional *right_of_any_y; /* in place of `right`, if there are no integrals */
    double k[3];                   /* d/dx_j is i k[j] */
    double second[3][3];           /* d^2/dx_j dx_l is -second[j][l] */
    double rhie_chow;              /* the factor of the pressure in the rows of mass and energy */
    /* L without that term, and R or, with consistency terms, the residual R - L C. Of two laws that
     * exchange energy, the first is replaced by their sum: the exchange may dwarf all else. */
    ks_row left[KS_MOST_MOMENTS], right[KS_MOST_MOMENTS];
} ks_synthetic;

/* Fills both sides for the problem's scheme or its own equations. CIS leaves them zero. */
kinstab_status ks_synthetic_fill(ks_synthetic *s, const kinstab_problem *problem,
                                 const kinstab_integrals *integrals);

/* L and R as the equations above have them, from the rows of C. */
void ks_synthetic_sides(const ks_synthetic *s, const ks_row sweep[KS_MOST_MOMENTS],
                        ks_row left[KS_MOST_MOMENTS], ks_row right[KS_MOST_MOMENTS]);

/* solution = L^-1 right in the moments that are carried, and zero in the rest. It uses up `s`. */
kinstab_status ks_synthetic_solve(ks_synthetic *s, ks_row solution[KS_MOST_MOMENTS]);

/* The correction D = beta (synthetic solution - kinetic moments), moment by moment, for any error Y
 * of a sweep. Inexact sweeps need that, as their Y is not (g.M) y0. */
typedef struct {
    ks_functional of_error[KS_MOST_MOMENTS];
    /* With consistency terms, D_i also has this times each moment j of (A - 1) Y. */
    cplx of_transport[KS_MOST_MOMENTS][KS_MOST_MOMENTS];
    double rounding[KS_MOST_MOMENTS]; /* the error of D, for a Y of length 1 */
} ks_correction;

kinstab_status ks_correction_of(const kinstab_problem *problem, const ks_model *model,
                                ks_correction *correction);

#endif
