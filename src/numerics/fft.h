/* Complex transforms of a box of up to three dimensions, on GSL. The first index runs fastest. */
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
