/* What one inexact sweep does at one velocity, equation (9). An exact sweep divides the gain term
 * by A, the denominator of y0. An inexact one has a simpler operator P, and each of its passes is
 *
 *     Y <- Y + (g.Phi - A Y) / P = (1 - A/P) Y + g.Phi / P
 *
 * Let p_d = (s Kn / r) |v_d| / dx_d tie a cell to its upwind neighbour along the axis d. Then
 * d = a - F + sum of p_d is a cell's own coefficient, and l and u are those of the neighbours
 * before and after it. P is A - F for exact sweeps, d - l - u for deferred correction, (d - l)(d -
 * u)/d for LU-SGS (Yoon and Jameson, 1988), and d for Jacobi's method.
 *
 * For example, take steady first-order upwinding with Kn = dx = v1 = 1, on the checkerboard. A is 3
 * and Jacobi's P is 2, so kept = -1/2 and gained = 1/2. tests/unit/real_solvers.c runs that. */
#ifndef KS_PASSES_H
#define KS_PASSES_H

#include "fourier/integrals.h"

typedef struct {
    const kinstab_problem *problem;
    ks_denominator stencil, first_order; /* A, and A with first-order upwinding */
    double lag;                          /* what P lacks of a: F, less the term of pseudo-time */
    double coupling[3];                  /* p_d / |v_d|; zero where the mesh does not extend */
} ks_passes;

/* All the passes of a sweep together take Y to kept Y + gained g.Phi. */
typedef struct {
    cplx kept, gained;
    cplx transport; /* A - 1 */
} ks_node_sweep;

/* The problem's grid must have been through ks_fit_grid. */
ks_passes ks_passes_of(const kinstab_problem *problem);

ks_node_sweep ks_sweep_node(const ks_passes *passes, const double c[3]);

#endif
