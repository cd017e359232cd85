/* Arnoldi's factorisation A V = V H + beta v e_m^T of a real map (Arnoldi, 1951). After m steps, V
 * is size x m with orthonormal columns, and H is m x m and zero below its subdiagonal. The
 * eigenvalues of H are the Ritz values, which tend to the outermost ones of A.
 *
 * V is kept as Householder reflections (Walker, 1988). So it stays orthogonal whatever the map
 * does, and with as many steps as unknowns H has all the eigenvalues of A. spectral_radius.h has
 * the worked example. */
#ifndef KS_ARNOLDI_H
#define KS_ARNOLDI_H

#include <stdint.h>

#include "numerics/basics.h"

typedef struct {
    int size, steps;
    double *factors, *scales; /* LAPACK's QR factors of [start, A v_1, A v_2, ...] */
    double *re, *im;          /* the Ritz values: the eigenvalues of H */
} ks_arnoldi;

typedef struct {
    cplx value;
    double residual;  /* |A x - value x|, for its vector x of length 1 */
    double condition; /* of the value, as an eigenvalue of H */
} ks_ritz;

/* Starts from a random vector. Call ks_arnoldi_free also if this fails. */
kinstab_status ks_arnoldi_new(ks_arnoldi *k, size_t size, uint64_t *seed);
void ks_arnoldi_free(ks_arnoldi *k);

/* Makes room for this many steps in all. */
kinstab_status ks_arnoldi_reserve(ks_arnoldi *k, int steps);

/* A step takes the next vector of the basis, and gives back its image. Neither does anything to a
 * basis that is complete, whose next vector is zero. */
void ks_arnoldi_next(const ks_arnoldi *k, double *vector);
kinstab_status ks_arnoldi_extend(ks_arnoldi *k, const double *image);

/* In place of the first step: starts again from the image of the start. Returns its length. */
double ks_arnoldi_restart(ks_arnoldi *k, const double *image);

/* Finds the Ritz values, and the pair of largest modulus. `vector` gets the real and then the
 * imaginary part of its x, `size` numbers each. */
kinstab_status ks_arnoldi_solve(ks_arnoldi *k, ks_ritz *top, double *vector);

/* The logarithm of the product of the subdiagonal of H and beta. Minus infinity if the basis spans
 * an invariant subspace. */
double ks_arnoldi_log_volume(const ks_arnoldi *k);

#endif
