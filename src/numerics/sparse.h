/* LU factors of a sparse square matrix, by UMFPACK (Davis, 2004). A matrix without imaginary parts
 * is factored in real arithmetic. tests/unit/numerics.c runs the example of linalg.h on it. */
#ifndef KS_SPARSE_H
#define KS_SPARSE_H

#include "numerics/basics.h"

typedef struct ks_sparse ks_sparse;

/* A matrix of zeros, or NULL. */
ks_sparse *ks_sparse_new(size_t size);
void ks_sparse_free(ks_sparse *matrix);

/* Adds to an entry. If there is no room for it, ks_sparse_factor says so. */
void ks_sparse_add(ks_sparse *matrix, size_t row, size_t column, cplx value);

/* `order` lists the unknowns in a good order of elimination. It is followed if the diagonal has no
 * zero. KINSTAB_SINGULAR if a pivot is down to rounding. */
kinstab_status ks_sparse_factor(ks_sparse *matrix, const size_t *order);

/* The relative error of a solution, as one trial has shown it. */
double ks_sparse_error(const ks_sparse *matrix);

/* Replaces a right side by the solution. One matrix serves one thread at a time. */
void ks_sparse_solve(const ks_sparse *matrix, cplx *x);

#endif
