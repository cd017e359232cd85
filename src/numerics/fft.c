#include "numerics/fft.h"

kinstab_status ks_fft_new(ks_fft *fft, const size_t n[3]) {
    *fft = (ks_fft){.n = {n[0], n[1], n[2]}};
    for (int d = 0; d < 3; d++) {
        fft->table[d] = gsl_fft_complex_wavetable_alloc(n[d]);
        fft->work[d] = gsl_fft_complex_workspace_alloc(n[d]);
        if (!fft->table[d] || !fft->work[d])
            return KINSTAB_NO_MEMORY;
    }
    return KINSTAB_OK;
}

void ks_fft_run(const ks_fft *fft, bool forward, cplx *field) {
    size_t cells = fft->n[0] * fft->n[1] * fft->n[2], stride = 1;
    for (int d = 0; d < 3; stride *= fft->n[d++])
        for (size_t slab = 0; fft->n[d] > 1 && slab < cells; slab += stride * fft->n[d])
            for (size_t line = slab; line < slab + stride; line++)
                gsl_fft_complex_transform((double *)(field + line), stride, fft->n[d],
                                          fft->table[d], fft->work[d],
                                          forward ? gsl_fft_forward : gsl_fft_backward);
}

void ks_fft_free(ks_fft *fft) {
    for (int d = 0; d < 3; d++) {
        gsl_fft_complex_wavetable_free(fft->table[d]);
        gsl_fft_complex_workspace_free(fft->work[d]);
    }
}
