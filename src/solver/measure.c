#include "solver/measure.h"

#include <stdlib.h>
#include <string.h>

#include "kinetic/grids.h"
#include "numerics/decay.h"
#include "numerics/random.h"
#include "solver/channel.h"

/* Each fit gets so many more disturbed iterations than there are moments. */
enum { SPARE = 2 };

/* Between walls, CIS at small Kn has a thousand eigenvalues within a percent of 1, more than a
 * probe can hold. Running many iterations at a time spreads them. An odd number keeps z from -z. */
enum { LONG_STRIDE = 15 };

/* A state is a channel's. Or it is a wave's amplitude in each moment of the guess and, if the
 * sweeps are inexact, in h in each population. */
typedef struct {
    ks_stepper *stepper;
    ks_channel *channel;
    const cplx *wave;
    ks_sequence record;
    cplx *state;
    uint64_t seed;
    size_t stride; /* the iterations that are run at a time */
    ks_measurement *measurement;
} recorder;

/* Where the i-th number of a state lies: a channel's unknown, or the field of a wave. */
static cplx *place(const recorder *r, size_t i) {
    const ks_stepper *s = r->stepper;
    const ks_channel *c = r->channel;
    if (c)
        return ks_field(s, s->guess, c->moment[i / c->points]) + i % c->points;
    size_t moments = (size_t)s->state_count;
    return i < moments ? ks_field(s, s->guess, s->slots[i]) : s->h + (i - moments) * s->cells;
}

/* In the norm of the Maxwellian the collisions are symmetric, and the rate well conditioned. */
static double scale(const recorder *r, size_t i) {
    size_t moments = (size_t)r->stepper->state_count;
    return i < moments ? 1 : sqrt(fabs(ks_node_of(r->stepper, i - moments)->weight)) + KS_EPS;
}

/* Whatever round-off has put into other waves is dropped here. */
static cplx read_number(const recorder *r, size_t i) {
    const cplx *field = place(r, i);
    cplx sum = 0;
    if (r->channel)
        return *field;
    for (size_t cell = 0; cell < r->stepper->cells; cell++)
        sum += conj(r->wave[cell]) * field[cell];
    return sum * (scale(r, i) / (double)r->stepper->cells);
}

static void write_number(const recorder *r, size_t i, cplx value) {
    cplx *field = place(r, i);
    if (r->channel)
        *field = value;
    else
        for (size_t cell = 0; cell < r->stepper->cells; cell++)
            field[cell] = value / scale(r, i) * r->wave[cell];
}

static void apply(void *context, const cplx *before, cplx *after) {
    recorder *r = context;
    for (size_t i = 0; i < r->record.size; i++)
        write_number(r, i, before[i]);
    for (size_t i = 0; i < r->stride; i++)
        ks_iterate(r->stepper);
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
static kinstab_status follow_moments(recorder *r) {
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
static kinstab_status follow_crowd(recorder *r) {
    while (r->measurement->iterations < KS_HISTORY) {
        r->record.count = 0;
        iterate(r);
    }
    const double *last = r->measurement->log_error + KS_HISTORY;
    bool slow = r->channel && fabs(last[0] - last[-1]) < -log10(0.95);
    double rate;
    r->stride = slow ? LONG_STRIDE : 1;
    kinstab_status status = ks_probe_decay(r->record.size, apply, r, &r->seed,
                                           r->channel ? 1e-4 * (double)r->stride : 1e-6, &rate);
    r->measurement->rate = pow(rate, 1 / (double)r->stride);
    return status;
}

/* The record holds `room` iterations. */
static kinstab_status measure(recorder r, size_t size, size_t room,
                              kinstab_status (*follow)(recorder *)) {
    r.state = calloc((2 * room + 1) * size, sizeof *r.state);
    if (!r.state)
        return KINSTAB_NO_MEMORY;
    r.stride = 1;
    r.record = (ks_sequence){size, 0, r.state + size, r.state + (room + 1) * size};
    disturb(&r);
    kinstab_status status = follow(&r);
    free(r.state);
    return status;
}

kinstab_status ks_measure_channel(const kinstab_problem *problem, kinstab_flow block,
                                  const double *mesh, size_t points, uint64_t seed,
                                  ks_measurement *m) {
    ks_channel channel;
    recorder r = {.stepper = &channel.stepper, .channel = &channel, .seed = seed, .measurement = m};
    *m = (ks_measurement){.rate = NAN};
    kinstab_status status = ks_channel_new(&channel, problem, block, mesh, points);
    if (status == KINSTAB_OK)
        status = measure(r, channel.size, 1, follow_crowd);
    ks_channel_free(&channel);
    return status;
}

static kinstab_status measure_mode(const kinstab_problem *p, uint64_t seed, ks_measurement *m) {
    ks_lattice lattice = ks_mode_lattice(p);
    ks_space *space;
    ks_stepper stepper;
    KS_TRY(ks_periodic_space(&lattice, &space));
    recorder r = {
        .stepper = &stepper, .wave = ks_bloch_wave(space), .seed = seed, .measurement = m};
    kinstab_status status = ks_stepper_new(&stepper, p, p->velocity, space);
    size_t moments = (size_t)stepper.state_count;
    if (status == KINSTAB_OK)
        status = ks_is_inexact(p)
                     ? measure(r, moments + stepper.populations, 1, follow_crowd)
                     : measure(r, moments, KS_HISTORY + 2 * (moments + SPARE), follow_moments);
    ks_stepper_free(&stepper);
    return status;
}

kinstab_status ks_measure_mode(const kinstab_problem *problem, uint64_t seed, ks_measurement *m) {
    kinstab_problem p = *problem;
    kinstab_velocity *fitted;
    *m = (ks_measurement){.rate = NAN};
    KS_TRY(ks_fit_grid(&p, &fitted));
    kinstab_status status = measure_mode(&p, seed, m);
    kinstab_velocity_free(fitted);
    return status;
}
