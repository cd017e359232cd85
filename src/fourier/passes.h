/* What the passes of one inexact sweep do at one velocity, equation (9). */
#ifndef KS_PASSES_H
#define KS_PASSES_H

#include "fourier/integrals.h"

typedef struct {
    const kinstab_problem *problem;
    ks_denominator stencil, first_order; /* A, and A with first-order upwinding */
    double lag;                          /* F, less the term of pseudo-time: what P lacks of a */
    double coupling[3];                  /* p_d / |v_d|; zero where the mesh does not extend */
} ks_passes;

/* A sweep takes Y to kept Y + gained g.Phi. */
typedef struct {
    cplx kept, gained;
    cplx transport; /* A - 1 */
} ks_node_sweep;

/* The problem's grid must have been through ks_fit_grid. */
ks_passes ks_passes_of(const kinstab_problem *problem);

ks_node_sweep ks_sweep_node(const ks_passes *passes, const double c[3]);

#endif
