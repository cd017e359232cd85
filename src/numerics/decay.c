#include "numerics/decay.h"

#include <stdlib.h>
#include <string.h>

#include "numerics/linalg.h"

/* Directions whose singular value is below a cutoff are left out of a fit. Too high a cutoff
 * merges close eigenvalues and too low a one fits round-off, so several are tried. */
static const double CUTOFFS[] = {1e-12, 1e-10, 1e-8};
enum { FITS = KS_COUNT(CUTOFFS) };

typedef struct {
    size_t rows, columns, rank;
    cplx *u, *vh, *projected, *map, *values;
    double *sigma;
} decomposition;

/* projected = U^H Y, where Y holds each state's successor. */
static void project(const ks_sequence *s, size_t first, decomposition *d) {
    for (size_t k = 0; k < d->columns; k++)
        for (size_t i = 0; i < d->rank; i++) {
            cplx sum = 0;
            for (size_t n = 0; n < d->rows; n++)
                sum += conj(d->u[n + i * d->rows]) * s->after[n + (first + k) * d->rows];
            d->projected[i + k * d->rank] = sum;
        }
}

/* The spectral radius of U^H Y V / sigma over the directions above the cutoff. */
static double radius(decomposition *d, double cutoff) {
    size_t kept = 1;
    while (kept < d->rank && d->sigma[kept] > cutoff * d->sigma[0])
        kept++;
    for (size_t j = 0; j < kept; j++)
        for (size_t i = 0; i < kept; i++) {
            cplx sum = 0;
            for (size_t k = 0; k < d->columns; k++)
                sum += d->projected[i + k * d->rank] * conj(d->vh[j + k * d->rank]);
            d->map[i + j * kept] = sum / d->sigma[j];
        }
    if (ks_eigenvalues((int)kept, d->map, d->values) != KINSTAB_OK)
        return NAN;
    double largest = 0;
    for (size_t i = 0; i < kept; i++)
        largest = fmax(largest, cabs(d->values[i]));
    return largest;
}

static kinstab_status fit_window(const ks_sequence *s, size_t first, size_t end,
                                 double rates[FITS]) {
    decomposition d = {.rows = s->size, .columns = end - first};
    size_t area = d.rows * d.columns;
    d.rank = d.rows < d.columns ? d.rows : d.columns;
    cplx *x = malloc(sizeof *x * (5 * area + 2 * d.rank));
    if (!x)
        return KINSTAB_NO_MEMORY;
    d.u = x + area;
    d.vh = d.u + area;
    d.projected = d.vh + area;
    d.map = d.projected + area;
    d.values = d.map + area;
    d.sigma = (double *)(d.values + d.rank);
    memcpy(x, s->before + first * d.rows, sizeof *x * area);
    kinstab_status status = ks_svd((int)d.rows, (int)d.columns, x, d.sigma, d.u, d.vh);
    if (status == KINSTAB_OK)
        project(s, first, &d);
    for (int i = 0; i < FITS; i++)
        rates[i] = status == KINSTAB_OK ? radius(&d, CUTOFFS[i]) : NAN;
    free(x);
    return status;
}

kinstab_status ks_fit_decay(const ks_sequence *s, size_t split, double tolerance, double *rate) {
    double early[FITS], late[FITS];
    *rate = NAN;
    KS_TRY(fit_window(s, 0, split, early));
    KS_TRY(fit_window(s, split, s->count, late));
    for (int i = 0; i < FITS && isnan(*rate); i++)
        if (fabs(early[i] - late[i]) <= tolerance * fmax(1, late[i]))
            *rate = late[i];
    return KINSTAB_OK;
}
