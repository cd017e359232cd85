/* The eigenpairs of G, each with an estimate of its error. docs/method.md, "Error estimates".
 *
 * LAPACK solves each block of G. If the entries have the errors E, an eigenvalue with the left and
 * right eigenvectors y and x moves by |y|^T E |x| / |y^H x|, to first order (Wilkinson, 1965). That
 * is capped by the bound of Elsner (1985), which holds for defective eigenvalues too.
 *
 * For example, [0.5 1; 0 0.25] has the eigenvalues 0.5 and 0.25, and an error of 1e-9 in its zero
 * moves each by 4e-9. tests/unit/models.c runs that. */
#ifndef KS_SPECTRUM_H
#define KS_SPECTRUM_H

#include "fourier/integrals.h"

/* The amplification matrix, n x n, as G = shift * identity + rest. Near the continuum, eigenvalues
 * crowd around the shift, and only `rest` tells them apart. */
typedef struct {
    int n;
    cplx shift, complement; /* complement = 1 - shift */
    double shift_error;
    ks_row rest[KS_MOST_MOMENTS];
} ks_amplifier;

typedef struct {
    cplx value, vector[KS_MOST_MOMENTS];
    double modulus, gap, error; /* gap = 1 - modulus */
} ks_eigenpair;

/* The eigenpairs by falling modulus. */
kinstab_status ks_spectrum(const ks_amplifier *g, ks_eigenpair pairs[KS_MOST_MOMENTS]);

/* The rate, its error and its mode, for a wavevector along `direction`, from the `count` slowest
 * eigenpairs. It keeps eight eigenvalues, and any that are lacking are NaN. A vector of zeros is a
 * mixed mode without moments. */
kinstab_result ks_summarise(const ks_model *model, const ks_eigenpair *pairs, int count,
                            const double direction[3]);

/* A mode is of one kind if that holds 99% of its squared length. */
static inline kinstab_mode ks_mode_of(double longitudinal_share) {
    if (longitudinal_share > 0.99)
        return KINSTAB_LONGITUDINAL;
    return longitudinal_share < 0.01 ? KINSTAB_TRANSVERSE : KINSTAB_MIXED;
}

static inline kinstab_stability ks_stability(double rate, double error) {
    if (rate + error < 1)
        return KINSTAB_STABLE;
    return rate - error > 1 ? KINSTAB_UNSTABLE : KINSTAB_UNDECIDED;
}

#endif
