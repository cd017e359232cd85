/* Real vectors, and dense and banded complex matrices on LAPACK. Matrices are stored by columns:
 * entry (i, j) of one with n rows is a[i + j n]. A NaN or an infinity in a matrix gives
 * KINSTAB_FAILED, and a zero pivot KINSTAB_SINGULAR. */
#ifndef KS_LINALG_H
#define KS_LINALG_H

#include "numerics/basics.h"

enum { KS_SMALL = 16 };

static inline double ks_inner_product(size_t n, const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

static inline double ks_norm(size_t n, const double *x) {
    return sqrt(ks_inner_product(n, x, x));
}

/* y += factor x */
static inline void ks_add_multiple(size_t n, double factor, const double *restrict x,
                                   double *restrict y) {
    for (size_t i = 0; i < n; i++)
        y[i] += factor * x[i];
}

/* Replaces the n x n matrix by its inverse, n <= KS_SMALL. */
kinstab_status ks_invert(int n, cplx *a);

/* Eigenvalues with left and right eigenvectors, n <= KS_SMALL. Destroys a. */
kinstab_status ks_eigenpairs(int n, cplx *a, cplx *values, cplx *left, cplx *right);

/* Eigenvalues of a complex matrix of any size. Destroys a. */
kinstab_status ks_eigenvalues(int n, cplx *a, cplx *values);

/* The thin singular value decomposition a = u diag(sigma) vh. Destroys a. */
kinstab_status ks_svd(int rows, int columns, cplx *a, double *sigma, cplx *u, cplx *vh);

/* LU factors in place, and solves with the matrix or with its adjoint. */
kinstab_status ks_factor(int n, cplx *a, int *pivots);
void ks_solve(int n, const cplx *factors, const int *pivots, bool adjoint, cplx *x);

/* A matrix with `half` diagonals on each side of the main one. It starts as zeros: set its entries,
 * factor it once, and solve in place for each right side. With n = 3 and half = 1,
 *
 *     | 0 1 0 |     | 2 |           | 1 |
 *     | 1 0 1 | x = | 4 |  has  x = | 2 |
 *     | 0 1 1 |     | 5 |           | 3 |
 *
 * which needs an exchange of rows. tests/unit/numerics.c runs that. */
typedef struct {
    int n, half;
    cplx *entries;
    int *pivots;
} ks_band;

kinstab_status ks_band_new(ks_band *band, int n, int half);
cplx *ks_band_entry(ks_band *band, int row, int column);
kinstab_status ks_band_factor(ks_band *band);
void ks_band_solve(const ks_band *band, cplx *x);
void ks_band_free(ks_band *band);

#endif
