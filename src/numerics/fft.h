/* Discrete Fourier transforms of an n[0] x n[1] x n[2] complex field, on GSL. The first index runs
 * fastest, and the forward transform has the factor exp(-2 pi i j k / n).
 *
 * For example, it takes (1, i, -1, -i) to (0, 4, 0, 0). tests/unit/numerics.c runs that. */
#ifndef KS_FFT_H
#define KS_FFT_H

#include <gsl/gsl_fft_complex.h>

#include "numerics/basics.h"

typedef struct {
    size_t n[3];
    gsl_fft_complex_wavetable *table[3];
    gsl_fft_complex_workspace *work[3];
} ks_fft;

kinstab_status ks_fft_new(ks_fft *fft, const size_t n[3]);

/* Neither direction divides by the number of cells. */
void ks_fft_run(const ks_fft *fft, bool forward, cplx *field);

void ks_fft_free(ks_fft *fft);

#endif
