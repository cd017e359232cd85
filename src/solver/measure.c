#include "solver/measure.h"

#include <stdlib.h>

#include "numerics/decay.h"
#include "numerics/random.h"
#include "solver/channel.h"
#include "solver/periodic.h"

/* Each fit gets a disturbed iteration for each moment, and this many more. */
enum { SPARE = 2 };

/* Between walls, CIS at small Kn has a thousand eigenvalues within a percent of 1, more than a
 * probe can hold. A power of the iteration spreads them, and an odd one keeps z and -z apart. */
enum { LONG_STRIDE = 15 };

/* Between walls, a state is that of channel.h. On a wave, it is the wave's amplitude in each moment
 * of the guess and, if the sweeps are inexact, in each population of h. */
typedef struct {
    ks_stepper stepper;
    const cplx *wave; /* NULL between walls */
    ks_sequence record;
    cplx *state;
    uint64_t seed;
    size_t stride; /* the iterations that are run at a time */
    ks_measurement *measurement;
} recorder;

/* Where number i of a state lies: one value between walls, and a field on a wave. */
static cplx *place(const recorder *r, size_t i) {
    const ks_stepper *s = &r->stepper;
    size_t moments = (size_t)s->state_count;
    if (!r->wave)
        return ks_field(s, s->guess, s->slots[i / s->cells]) + i % s->cells;
    return i < moments ? ks_field(s, s->guess, s->slots[i]) : s->h + (i - moments) * s->cells;
}

/* In the norm of the Maxwellian the collisions are symmetric, and the rate well conditioned. */
static double scale(const recorder *r, size_t i) {
    size_t moments = (size_t)r->stepper.state_count;
    return i < moments ? 1 : sqrt(fabs(ks_node_of(&r->stepper, i - moments)->weight)) + KS_EPS;
}

/* Whatever round-off has put into other waves is dropped here. */
static cplx read_number(const recorder *r, size_t i) {
    const cplx *field = place(r, i);
    cplx sum = 0;
    if (!r->wave)
        return *field;
    for (size_t cell = 0; cell < r->stepper.cells; cell++)
        sum += conj(r->wave[cell]) * field[cell];
    return sum * (scale(r, i) / (double)r->stepper.cells);
}

static void write_number(const recorder *r, size_t i, cplx value) {
    cplx *field = place(r, i);
    if (!r->wave)
        *field = value;
    else
        for (size_t cell = 0; cell < r->stepper.cells; cell++)
            field[cell] = value / scale(r, i) * r->wave[cell];
}

static void apply(void *context, const cplx *before, cplx *after) {
    recorder *r = context;
    for (size_t i = 0; i < r->record.size; i++)
        write_number(r, i, before[i]);
    for (size_t i = 0; i < r->stride; i++)
        ks_iterate(&r->stepper);
    for (size_t i = 0; i < r->record.size; i++)
        after[i] = read_number(r, i);
    r->measurement->iterations += r->stride;
}

static void disturb(recorder *r) {
    for (size_t i = 0; i < r->record.size; i++)
        r->state[i] += ks_random_amplitude(&r->seed);
    ks_normalise(r->record.size, r->state);
}

/* The state is scaled back to length 1, which a linear iteration does not notice. */
static void iterate(recorder *r) {
    ks_measurement *m = r->measurement;
    size_t at = r->record.count++ * r->record.size, bytes = r->record.size * sizeof *r->state;
    memcpy(r->record.before + at, r->state, bytes);
    apply(r, r->state, r->state);
    memcpy(r->record.after + at, r->state, bytes);
    double growth = ks_normalise(r->record.size, r->state);
    if (m->iterations <= KS_HISTORY)
        m->log_error[m->iterations] = m->log_error[m->iterations - 1] + log10(growth);
}

/* An undisturbed history cannot tell apart eigenvalues that differ by 1e-6 in a cluster of four,
 * as those of CIS do. So the iteration goes on with a seeded disturbance of each guess, which
 * excites every mode. A few more of those than there are moments span them well. The fits
 * must agree to a tenth of the 1e-6 to which the measurement is held. */
static kinstab_status fit_small_state(recorder *r) {
    size_t disturbed = r->record.size + SPARE;
    while (r->record.count < KS_HISTORY + 2 * disturbed) {
        if (r->record.count >= KS_HISTORY)
            disturb(r);
        iterate(r);
    }
    return ks_fit_decay(&r->record, KS_HISTORY + disturbed, 1e-7, &r->measurement->rate);
}

/* With h or a whole mesh in the state, hundreds of eigenvalues may lie too close for any history.
 * The result is held to 1e-4 on a wave and to 1e-3 between walls, and the probe well below. */
static kinstab_status probe_large_state(recorder *r) {
    while (r->measurement->iterations < KS_HISTORY) {
        r->record.count = 0;
        iterate(r);
    }
    const double *last = r->measurement->log_error + KS_HISTORY;
    bool slow = !r->wave && fabs(last[0] - last[-1]) < -log10(0.95);
    double rate;
    r->stride = slow ? LONG_STRIDE : 1;
    kinstab_status status = ks_probe_decay(r->record.size, apply, r, &r->seed,
                                           r->wave ? 1e-6 : 1e-4 * (double)r->stride, &rate);
    r->measurement->rate = pow(rate, 1 / (double)r->stride);
    return status;
}

/* A state has `size` numbers. A probe needs no record but that of the last iteration. */
static kinstab_status measure(recorder *r, size_t size, bool is_large) {
    size_t room = is_large ? 1 : KS_HISTORY + 2 * (size + SPARE);
    r->state = calloc((2 * room + 1) * size, sizeof *r->state);
    if (!r->state)
        return KINSTAB_NO_MEMORY;
    r->stride = 1;
    r->record = (ks_sequence){size, 0, r->state + size, r->state + (room + 1) * size};
    disturb(r);
    kinstab_status status = is_large ? probe_large_state(r) : fit_small_state(r);
    free(r->state);
    return status;
}

kinstab_status ks_measure_channel(const kinstab_problem *problem, const double *mesh, size_t points,
                                  uint64_t seed, ks_measurement *m) {
    recorder r = {.seed = seed, .measurement = m};
    *m = (ks_measurement){.rate = NAN};
    kinstab_status status = ks_channel_stepper(&r.stepper, problem, mesh, points);
    if (status == KINSTAB_OK)
        status = measure(&r, ks_channel_size(&r.stepper), true);
    ks_stepper_free(&r.stepper);
    return status;
}

kinstab_status ks_measure_mode(const kinstab_problem *problem, uint64_t seed, ks_measurement *m) {
    recorder r = {.seed = seed, .measurement = m};
    ks_stepper *s = &r.stepper;
    bool keeps_h = ks_is_inexact(problem);
    *m = (ks_measurement){.rate = NAN};
    kinstab_status status = ks_periodic_stepper(s, problem, ks_mode_lattice(problem));
    if (status == KINSTAB_OK) {
        r.wave = ks_bloch_wave(s);
        status = measure(&r, (size_t)s->state_count + (keeps_h ? s->populations : 0), keeps_h);
    }
    ks_stepper_free(s);
    return status;
}
