/* Matrices and eigenpairs in a document, for `matrix` and `explain`. */
#ifndef MATRIX_TEXT_H
#define MATRIX_TEXT_H

#include "fourier/quadrature.h"
#include "io/write/document.h"

/* Such as "GSIS-I, BGK, Kn = 0.1, Δt = 1, θ = 1". */
void put_point_heading(const document *d, const kinstab_problem *p);

/* C, and L and R if the scheme has them. Each is named with its size, as the paper names C8. */
void put_factors(const document *d, const char *lead, const kinstab_problem *p,
                 const ks_matrices *m, kinstab_matrix_part from, kinstab_matrix_part to);

/* G, unless it is C itself, with a caption of `lead` and the formula that this problem has. */
void put_amplification(const document *d, const char *lead, const kinstab_problem *p,
                       const ks_matrices *m);

void put_eigenvalues(const document *d, const ks_matrices *m);

#endif
