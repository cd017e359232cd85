/* The decaying Taylor vortex on the periodic unit square. The probe is its amplitude, and the
 * reference is the Navier-Stokes solution. */
#include "solver/flows/flow.h"

#include <stdlib.h>

#include "numerics/fft.h"
#include "numerics/random.h"
#include "solver/periodic.h"

/* Component d of the initial velocity. */
static double vortex(size_t points, size_t cell, int d) {
    size_t column = cell % points, row = cell / points;
    double x = 2 * KS_PI * (double)column / (double)points,
           y = 2 * KS_PI * (double)row / (double)points;
    return d == 0 ? -cos(x) * sin(y) : sin(x) * cos(y);
}

static double exact_amplitude(const ks_flow_setup *setup, double t) {
    return exp(-4 * KS_PI * KS_PI * setup->problem.kn * t);
}

static void observe(const ks_flow_setup *setup, const ks_stepper *s, double t,
                    ks_step_record *record) {
    double overlap = 0, norm = 0;
    for (int d = 0; d < 2; d++)
        for (size_t cell = 0; cell < s->cells; cell++) {
            double shape = vortex(setup->points, cell, d);
            overlap += shape * creal(ks_field(s, s->moments, KS_U + d)[cell]);
            norm += shape * shape;
        }
    record->probe[0] = overlap / norm;
    record->exact[0] = exact_amplitude(setup, t);
    record->probe[1] = record->exact[1] = NAN;
}

static kinstab_status start(const ks_flow_setup *setup, ks_stepper *s) {
    double dx = 1 / (double)setup->points;
    ks_lattice square = {
        {setup->points, setup->points, 1}, {dx, dx, dx}, .drop_nyquist = setup->drop_nyquist};
    uint64_t seed = setup->seed;
    KS_TRY(ks_periodic_stepper(s, &setup->problem, square));
    for (int d = 0; d < 2; d++)
        for (size_t cell = 0; cell < s->cells; cell++)
            ks_field(s, s->moments, KS_U + d)[cell] =
                vortex(setup->points, cell, d) + setup->perturbation * (2 * ks_uniform(&seed) - 1);
    return KINSTAB_OK;
}

/* Runs one more iteration, and finds the mode whose velocity changes most in it. */
static kinstab_status find_failing_mode(const ks_flow_setup *setup, ks_stepper *s, ks_flow *flow) {
    size_t n = setup->points;
    ks_fft fft;
    cplx *change = malloc(s->cells * sizeof *change);
    if (!change)
        return KINSTAB_NO_MEMORY;
    memcpy(change, ks_field(s, s->guess, KS_U), s->cells * sizeof *change);
    ks_iterate(s);
    for (size_t i = 0; i < s->cells; i++)
        change[i] -= ks_field(s, s->guess, KS_U)[i];
    kinstab_status status = ks_fft_new(&fft, (size_t[]){n, n, 1});
    if (status == KINSTAB_OK) {
        size_t top = 0;
        ks_fft_run(&fft, true, change);
        for (size_t i = 1; i < s->cells; i++)
            top = ks_abs2(change[i]) > ks_abs2(change[top]) ? i : top;
        size_t kx = top % n, ky = top / n;
        flow->failing_theta =
            2 * KS_PI *
            hypot((double)(2 * kx > n ? n - kx : kx), (double)(2 * ky > n ? n - ky : ky));
    }
    ks_fft_free(&fft);
    free(change);
    return status;
}

static kinstab_status summarise(const ks_flow_setup *setup, ks_stepper *s, ks_flow *flow) {
    double exact = exact_amplitude(setup, ks_end_time(setup, flow));
    for (size_t cell = 0; cell < flow->cells; cell++)
        flow->reference[cell][KS_U + 1] = exact * vortex(setup->points, cell, 1);
    if (flow->outcome != KS_CONVERGED)
        return flow->outcome == KS_DIVERGED ? find_failing_mode(setup, s, flow) : KINSTAB_OK;
    flow->amplitude = flow->records[flow->steps - 1].probe[0];
    flow->exact_amplitude = exact;
    for (int d = 0; d < 2; d++)
        for (size_t cell = 0; cell < s->cells; cell++)
            flow->distance = fmax(flow->distance, cabs(ks_field(s, s->moments, KS_U + d)[cell] -
                                                       exact * vortex(setup->points, cell, d)));
    return KINSTAB_OK;
}

const ks_flow_case ks_taylor = {start, NULL, NULL, observe, summarise};
