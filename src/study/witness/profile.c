#include "study/witness/profile.h"

#include "solver/periodic.h"

enum { HARMONICS = 4 };

int ks_profile_moment(const kinstab_problem *p, const char **symbol) {
    static const int CHOICES[] = {KS_U + 1, KS_TAU, KS_U + 2, KS_U};
    ks_model model = ks_model_for_names(p);
    size_t i = 0;
    while (i + 1 < KS_COUNT(CHOICES) && !model.moments[CHOICES[i]].carried)
        i++;
    if (symbol)
        *symbol = model.moments[CHOICES[i]].symbol;
    return CHOICES[i];
}

/* The iteration is linear, so each harmonic of the bump is run by itself and added in. */
static void add_frames(ks_stepper *s, int k, size_t frames, double *values) {
    cplx *error = ks_field(s, s->guess, ks_profile_moment(&s->problem, NULL));
    for (size_t i = 0; i < s->cells; i++)
        error[i] = (HARMONICS + 1 - k) / 10.0 * ks_bloch_wave(s)[i];
    for (size_t frame = 0; frame < frames; frame++) {
        for (size_t i = 0; i < KS_PROFILE_CELLS; i++)
            values[frame * KS_PROFILE_CELLS + i] += creal(
                *error * cexp(2 * KS_PI * I * k * ((double)i / (KS_PROFILE_CELLS - 1) - 0.5)));
        ks_iterate(s);
    }
}

kinstab_status ks_error_profile(const kinstab_problem *problem, size_t frames, double *values) {
    kinstab_problem p = *problem;
    kinstab_status status = KINSTAB_OK;
    p.dimensions = ks_dimensions(&p);
    memcpy(p.direction, (double[3]){1, 0, 0}, sizeof p.direction);
    memset(values, 0, frames * KS_PROFILE_CELLS * sizeof *values);
    for (int k = 1; k <= HARMONICS && status == KINSTAB_OK; k++) {
        ks_stepper stepper;
        p.theta = k * problem->theta;
        status = ks_periodic_stepper(&stepper, &p, ks_mode_lattice(&p));
        if (status == KINSTAB_OK)
            add_frames(&stepper, k, frames, values);
        ks_stepper_free(&stepper);
    }
    return status;
}
