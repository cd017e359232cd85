#include "numerics/arnoldi.h"

#include <stdlib.h>
#include <string.h>

#include "host/lapack.h"
#include "numerics/random.h"

static double *column(const ks_arnoldi *k, int j) {
    return k->factors + (size_t)j * (size_t)k->size;
}

static bool is_complete(const ks_arnoldi *k) {
    return k->steps == k->size;
}

/* The entry of H below the diagonal in column j. The last is beta. */
static double subdiagonal(const ks_arnoldi *k, int j) {
    return j + 1 < k->size ? column(k, j + 1)[j + 1] : 0;
}

/* Multiplies by the first `count` reflections ('N'), or by their transpose ('T'). */
static void reflect(const ks_arnoldi *k, char how, int count, double *x) {
    double work;
    LAPACKE_dormqr_work(LAPACK_COL_MAJOR, 'L', how, k->size, 1, count, k->factors, k->size,
                        k->scales, x, k->size, &work, 1);
}

static void add_reflection(ks_arnoldi *k, int j) {
    if (j < k->size)
        LAPACKE_dlarfg_work(k->size - j, column(k, j) + j, column(k, j) + j + 1, 1, &k->scales[j]);
}

kinstab_status ks_arnoldi_new(ks_arnoldi *k, size_t size, uint64_t *seed) {
    *k = (ks_arnoldi){.size = (int)size, .scales = calloc(3 * size, sizeof *k->scales)};
    if (!k->scales)
        return KINSTAB_NO_MEMORY;
    k->re = k->scales + size;
    k->im = k->re + size;
    KS_TRY(ks_arnoldi_reserve(k, 0));
    ks_random_vector(seed, size, k->factors);
    add_reflection(k, 0);
    return KINSTAB_OK;
}

void ks_arnoldi_free(ks_arnoldi *k) {
    free(k->factors);
    free(k->scales);
    *k = (ks_arnoldi){0};
}

kinstab_status ks_arnoldi_reserve(ks_arnoldi *k, int steps) {
    double *larger = realloc(k->factors, ((size_t)steps + 1) * (size_t)k->size * sizeof *larger);
    if (!larger)
        return KINSTAB_NO_MEMORY;
    k->factors = larger;
    return KINSTAB_OK;
}

void ks_arnoldi_next(const ks_arnoldi *k, double *vector) {
    memset(vector, 0, (size_t)k->size * sizeof *vector);
    if (is_complete(k))
        return;
    vector[k->steps] = 1;
    reflect(k, 'N', k->steps + 1, vector);
}

kinstab_status ks_arnoldi_extend(ks_arnoldi *k, const double *image) {
    if (is_complete(k))
        return KINSTAB_OK;
    /* LAPACK prints a complaint, or loops, on NaN and infinity, so none may arise. */
    for (int i = 0; i < k->size; i++)
        if (!(fabs(image[i]) < 1e150))
            return KINSTAB_FAILED;
    double *added = column(k, ++k->steps);
    memcpy(added, image, (size_t)k->size * sizeof *added);
    reflect(k, 'T', k->steps, added);
    add_reflection(k, k->steps);
    return KINSTAB_OK;
}

double ks_arnoldi_restart(ks_arnoldi *k, const double *image) {
    memcpy(k->factors, image, (size_t)k->size * sizeof *image);
    add_reflection(k, 0);
    return fabs(k->factors[0]);
}

double ks_arnoldi_log_volume(const ks_arnoldi *k) {
    double sum = 0;
    for (int j = 0; j < k->steps; j++)
        sum += subdiagonal(k, j) == 0 ? -INFINITY : log(fabs(subdiagonal(k, j)));
    return sum;
}

static void copy_hessenberg(const ks_arnoldi *k, double *h) {
    size_t m = (size_t)k->steps;
    for (size_t j = 0; j < m; j++)
        for (size_t i = 0; i < m; i++)
            h[i + j * m] = i <= j + 1 ? column(k, (int)j + 1)[i] : 0;
}

/* The first of a conjugate pair wins. */
static int largest_value(const ks_arnoldi *k) {
    int top = 0;
    for (int i = 1; i < k->steps; i++)
        if (hypot(k->re[i], k->im[i]) > hypot(k->re[top], k->im[top]))
            top = i;
    return top;
}

/* Each eigenvector of H is a column of real parts and one of imaginary parts. */
static void describe_pair(const ks_arnoldi *k, const double *left, const double *right,
                          ks_ritz *top, double *vector) {
    int m = k->steps;
    double left_square = 0, right_square = 0;
    cplx product = 0;
    for (int i = 0; i < m; i++) {
        cplx y = left[i] + I * left[m + i], x = right[i] + I * right[m + i];
        left_square += ks_abs2(y);
        right_square += ks_abs2(x);
        product += conj(y) * x;
    }
    double length = sqrt(right_square);
    top->condition = sqrt(left_square) * length / cabs(product);
    top->residual = fabs(subdiagonal(k, m - 1)) * hypot(right[m - 1], right[2 * m - 1]) / length;
    for (int part = 0; part < 2; part++, vector += k->size, right += m) {
        for (int i = 0; i < k->size; i++)
            vector[i] = i < m ? right[i] / length : 0;
        reflect(k, 'N', m, vector);
    }
}

/* `h` has room for H, for the two eigenvectors and for LAPACK's work, and arrives as zeros. So does
 * `chosen`. If inverse iteration does not converge, the residual of its vector shows that. */
static kinstab_status solve(ks_arnoldi *k, double *h, lapack_logical *chosen, ks_ritz *top,
                            double *vector) {
    lapack_int m = k->steps, used, failed[4];
    size_t rows = (size_t)m;
    double *left = h + rows * rows, *right = left + 2 * rows, *work = right + 2 * rows;
    copy_hessenberg(k, h);
    if (LAPACKE_dhseqr_work(LAPACK_COL_MAJOR, 'E', 'N', m, 1, m, h, m, k->re, k->im, NULL, 1, work,
                            m * (m + 2)))
        return KINSTAB_FAILED;
    int place = largest_value(k);
    top->value = k->re[place] + I * k->im[place];
    chosen[place] = 1;
    copy_hessenberg(k, h);
    LAPACKE_dhsein_work(LAPACK_COL_MAJOR, 'B', 'Q', 'N', chosen, m, h, m, k->re, k->im, left, m,
                        right, m, 2, &used, work, failed, failed + 2);
    describe_pair(k, left, right, top, vector);
    return KINSTAB_OK;
}

kinstab_status ks_arnoldi_solve(ks_arnoldi *k, ks_ritz *top, double *vector) {
    size_t m = (size_t)k->steps;
    double *h = calloc(m * (2 * m + 6), sizeof *h);
    lapack_logical *chosen = calloc(m, sizeof *chosen);
    kinstab_status status = h && chosen ? solve(k, h, chosen, top, vector) : KINSTAB_NO_MEMORY;
    free(h);
    free(chosen);
    return status;
}
