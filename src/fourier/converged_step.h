/* A time step whose inner iteration has converged, on one Fourier mode along x1. docs/method.md,
 * "Dissipation". It takes the state y to y_new by
 *
 *     P y + Q (y_new - y) / dt = 0
 *
 * so a mode that grows by the factor 1 + lambda dt in a step has (P + lambda Q) y = 0: lambda is an
 * eigenvalue of that matrix pencil. dissipation.h has the worked example.
 *
 * The state holds, in this order:
 *   - h, in an orthonormal basis that begins with the shapes of the moments;
 *   - for a synthetic scheme, the correction D of each moment, and then a flux term F for each;
 *   - with BDF2, the last step's rate of change in each equation so far. */
#ifndef KS_CONVERGED_STEP_H
#define KS_CONVERGED_STEP_H

#include "kinetic/grids.h"
#include "kinetic/problem.h"

/* Whether the synthetic equations shape the converged step. Consistency terms undo them. */
static inline bool ks_feels_synthetic(const kinstab_problem *p) {
    return ks_is_synthetic(p) && !ks_is_consistent(p);
}

typedef struct {
    size_t size, h_size, first_memory; /* of the state; of h; where BDF2's rates of change begin */
    size_t moments;                    /* rho, u1, tau and q1; or u2 and q2 */
    cplx *p, *q;                       /* size x size, by columns */
    /* [moment][size]: the state that is its part of the gain term, and the row that reads it. */
    double *gain, *reading;
} ks_pencil;

/* The grid must be reduced for the symmetry. Call ks_pencil_free also if this fails. */
kinstab_status ks_pencil_new(ks_pencil *pencil, const kinstab_problem *problem,
                             const kinstab_velocity *grid, ks_symmetry symmetry);
void ks_pencil_free(ks_pencil *pencil);

#endif
