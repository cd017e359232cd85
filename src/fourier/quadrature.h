/* The quadrature engine: velocity integrals, full matrices, LAPACK. For every model it builds
 *
 *     C[i][j] = integral of phi_i g_j y0 dc                  the paper's C8: integrals.h
 *     L and R, from the balance laws                         its L8 and R8: synthetic.h
 *     G = (beta L^-1 R + (1 - beta) C) C^(sweeps - 1)        equation (1); CIS has beta = 0
 *
 * and the rate is the spectral radius of G (spectrum.h). Inexact sweeps have a larger map, and go
 * to inexact.h. For example, steady CIS for BGK at Kn = theta = 1 has the rate 0.7694;
 * tests/unit/models.c runs that. */
#ifndef KS_QUADRATURE_H
#define KS_QUADRATURE_H

#include "kinetic/model.h"

/* On failure the rate is NaN. */
kinstab_status ks_quadrature_rate(const kinstab_problem *problem, kinstab_result *result);

/* The same where the rate is above `floor`. Below it, inexact sweeps stop as soon as that is sure:
 * their rate is then rough, and rate + error is the floor, to within its rounding. */
kinstab_status ks_quadrature_rate_above(const kinstab_problem *problem, double floor,
                                        kinstab_result *result);

/* A result for a point that has no rate. */
kinstab_result ks_no_result(void);

enum { KS_MATRIX_PARTS = KINSTAB_EIGENVALUES + 1 };

/* The matrices on the n moments that the model's state has. */
typedef struct {
    int n, place[KS_MOST_MOMENTS]; /* in the model's table */
    const char *names[KS_MOST_MOMENTS], *symbols[KS_MOST_MOMENTS];
    /* By kinstab_matrix_part: n x n by rows, or n eigenvalues. What does not exist is NaN. */
    cplx part[KS_MATRIX_PARTS][KS_MOST_MOMENTS * KS_MOST_MOMENTS];
} ks_matrices;

/* KINSTAB_INVALID for inexact sweeps, whose map has a row for each velocity. After
 * KINSTAB_SINGULAR, C, L and R are still valid. */
kinstab_status ks_quadrature_matrices(const kinstab_problem *problem, ks_matrices *matrices);

#endif
