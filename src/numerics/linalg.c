#include "numerics/linalg.h"

#include <stdlib.h>

#include "host/lapack.h"

_Static_assert(sizeof(lapack_int) == sizeof(int), "kinstab needs LAPACK with 32-bit integers");

static kinstab_status converged(lapack_int info) {
    if (info == LAPACK_WORK_MEMORY_ERROR)
        return KINSTAB_NO_MEMORY;
    return info == 0 ? KINSTAB_OK : KINSTAB_FAILED;
}

/* LAPACK prints a complaint, or loops, on NaN and infinity, so none may reach it. */
static kinstab_status all_finite(size_t count, const double *x) {
    for (size_t i = 0; i < count; i++)
        if (!isfinite(x[i]))
            return KINSTAB_FAILED;
    return KINSTAB_OK;
}

static kinstab_status finite_matrix(int rows, int columns, const cplx *a) {
    return all_finite(2 * (size_t)rows * (size_t)columns, (const double *)a);
}

kinstab_status ks_factor(int n, cplx *a, int *pivots) {
    KS_TRY(finite_matrix(n, n, a));
    return LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, n, n, a, n, pivots) ? KINSTAB_SINGULAR
                                                                     : KINSTAB_OK;
}

void ks_solve(int n, const cplx *factors, const int *pivots, bool adjoint, cplx *x) {
    LAPACKE_zgetrs_work(LAPACK_COL_MAJOR, adjoint ? 'C' : 'N', n, 1, factors, n, pivots, x, n);
}

/* Unlike zgesv, these two routines never wake OpenBLAS's threads for a small matrix. */
kinstab_status ks_invert(int n, cplx *a) {
    int pivots[KS_SMALL];
    cplx work[KS_SMALL];
    KS_TRY(ks_factor(n, a, pivots));
    return converged(LAPACKE_zgetri_work(LAPACK_COL_MAJOR, n, a, n, pivots, work, KS_SMALL));
}

kinstab_status ks_eigenpairs(int n, cplx *a, cplx *values, cplx *left, cplx *right) {
    cplx work[4 * KS_SMALL];
    double real_work[2 * KS_SMALL];
    KS_TRY(finite_matrix(n, n, a));
    return converged(LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'V', 'V', n, a, n, values, left, n, right,
                                        n, work, 4 * n, real_work));
}

kinstab_status ks_eigenvalues(int n, cplx *a, cplx *values) {
    KS_TRY(finite_matrix(n, n, a));
    return converged(LAPACKE_zgeev(LAPACK_COL_MAJOR, 'N', 'N', n, a, n, values, NULL, 1, NULL, 1));
}

kinstab_status ks_svd(int rows, int columns, cplx *a, double *sigma, cplx *u, cplx *vh) {
    int rank = rows < columns ? rows : columns;
    KS_TRY(finite_matrix(rows, columns, a));
    double *spare = malloc(sizeof *spare * (size_t)rank);
    if (!spare)
        return KINSTAB_NO_MEMORY;
    lapack_int info = LAPACKE_zgesvd(LAPACK_COL_MAJOR, 'S', 'S', rows, columns, a, rows, sigma, u,
                                     rows, vh, rank, spare);
    free(spare);
    return converged(info);
}

/* LAPACK's band storage keeps `half` more diagonals for the fill from pivoting. */
static int band_rows(const ks_band *band) {
    return 3 * band->half + 1;
}

kinstab_status ks_band_new(ks_band *band, int n, int half) {
    *band = (ks_band){.n = n, .half = half};
    band->entries = calloc((size_t)n * (size_t)band_rows(band), sizeof *band->entries);
    band->pivots = calloc((size_t)n, sizeof *band->pivots);
    return band->entries && band->pivots ? KINSTAB_OK : KINSTAB_NO_MEMORY;
}

cplx *ks_band_entry(ks_band *band, int row, int column) {
    return &band->entries[(ptrdiff_t)column * band_rows(band) + (2 * band->half + row - column)];
}

/* zgbtrf keeps 130 KiB of work space on the stack, which is more than a call may take. For a narrow
 * band it only calls this unblocked form, which LAPACKE does not offer. */
void zgbtf2_(const int *rows, const int *columns, const int *below, const int *above, cplx *entries,
             const int *stride, int *pivots, int *info);

kinstab_status ks_band_factor(ks_band *band) {
    int stride = band_rows(band), info;
    KS_TRY(finite_matrix(stride, band->n, band->entries));
    zgbtf2_(&band->n, &band->n, &band->half, &band->half, band->entries, &stride, band->pivots,
            &info);
    return info ? KINSTAB_SINGULAR : KINSTAB_OK;
}

void ks_band_solve(const ks_band *band, cplx *x) {
    LAPACKE_zgbtrs_work(LAPACK_COL_MAJOR, 'N', band->n, band->half, band->half, 1, band->entries,
                        band_rows(band), band->pivots, x, band->n);
}

void ks_band_free(ks_band *band) {
    free(band->entries);
    free(band->pivots);
    *band = (ks_band){0};
}
