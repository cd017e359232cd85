#include "solver/kinetic_sweep.h"

#include <stdlib.h>

/* 2^25 values of h take 1 GiB, with their source. */
bool ks_stepper_fits(size_t velocities, size_t cells) {
    return velocities <= (size_t)1 << 18 && velocities * cells <= (size_t)1 << 25;
}

static kinstab_status plan(ks_stepper *s) {
    size_t values = s->populations * s->cells, levels = s->problem.time == KINSTAB_BDF2 ? 3 : 2;
    if (!ks_stepper_fits(s->grid->count, s->cells))
        return KINSTAB_INVALID;
    s->h = calloc(levels * values, sizeof *s->h);
    if (!s->h)
        return KINSTAB_NO_MEMORY;
    s->source = s->h + values;
    s->earlier = levels > 2 ? s->source + values : NULL;
    return s->space->transport->plan ? s->space->transport->plan(s) : KINSTAB_OK;
}

static inline void add_scaled(size_t cells, double factor, const cplx *restrict from,
                              cplx *restrict to) {
    for (size_t i = 0; factor != 0 && i < cells; i++)
        to[i] += factor * from[i];
}

/* out += factor * the first `count` moments of a set, each times its shape in population n. On one
 * Fourier mode a loop over the cells would cost more than the sum. */
static inline void add_shapes(const ks_stepper *s, const double *table, int count, size_t n,
                              double factor, const cplx *set, cplx *out) {
    const double *shape = table + n * (size_t)count;
    if (s->cells == 1) {
        cplx sum = 0;
        for (int i = 0; i < count; i++)
            sum += shape[i] * set[s->slots[i]];
        *out += factor * sum;
        return;
    }
    for (int i = 0; i < count; i++)
        add_scaled(s->cells, factor * shape[i], ks_field(s, set, s->slots[i]), out);
}

static void add_gain(const ks_stepper *s, size_t n, double factor, const cplx *set, cplx *out) {
    add_shapes(s, s->gains, s->state_count, n, factor, set, out);
}

/* Adds the part of a field of population n in the first `count` slots. */
static void add_moments(const ks_stepper *s, int count, size_t n, const cplx *field, cplx *set) {
    const double *weight = s->weights + n * (size_t)s->slot_count;
    for (int i = 0; i < count; i++)
        add_scaled(s->cells, weight[i], field, ks_field(s, set, s->slots[i]));
}

static void take_moments(ks_stepper *s) {
    size_t count = (size_t)s->slot_count;
    if (s->cells > 1) {
        ks_clear_slots(s, s->slot_count, s->kinetic);
        for (size_t n = 0; n < s->populations; n++)
            add_moments(s, s->slot_count, n, s->h + n * s->cells, s->kinetic);
        return;
    }
    /* On one Fourier mode the loop over the slots is the one to vectorise. */
    double re[KS_SLOTS] = {0}, im[KS_SLOTS] = {0};
    for (size_t n = 0; n < s->populations; n++)
        for (size_t i = 0; i < count; i++) {
            re[i] += s->weights[n * count + i] * creal(s->h[n]);
            im[i] += s->weights[n * count + i] * cimag(s->h[n]);
        }
    for (size_t i = 0; i < count; i++)
        s->kinetic[s->slots[i]] = re[i] + I * im[i];
}

/* out += factor * v.grad h, in population n. */
static void add_streaming(const ks_stepper *s, size_t n, double factor, cplx *out) {
    double v[3];
    ks_streaming_velocity(s, ks_node_of(s, n), v);
    s->space->transport->stream(s, v, factor, s->h + n * s->cells, out);
}

/* The source that a unit force gives to population n. Only h has one. */
static double force_shape(const ks_stepper *s, size_t n) {
    return n < s->grid->count ? 2 * s->grid->nodes[n].v[s->force_axis] : 0;
}

/* The force is weighted in time as the streaming term is. */
static void add_old_terms(const ks_stepper *s, size_t n, cplx *source) {
    const kinstab_problem *p = &s->problem;
    const double collision = (1 - p->r) * s->model.nu / p->kn;
    const cplx *h = s->h + n * s->cells;
    for (size_t i = 0; i < s->cells; i++)
        source[i] += force_shape(s, n) * (1 - p->stream_weight) * s->old_force - collision * h[i];
    add_gain(s, n, collision, s->kinetic, source);
    add_streaming(s, n, p->stream_weight - 1, source);
}

/* BDF2 has the last step's change in place of the old time's terms. Its first step has no such
 * change and keeps the terms, which leaves the operator and the second order as they are. */
static void begin_step(ks_stepper *s) {
    double dt = s->problem.dt, force = s->problem.stream_weight * s->force;
    for (size_t n = 0; n < s->populations; n++) {
        size_t first = n * s->cells, end = first + s->cells;
        for (size_t i = first; i < end; i++)
            s->source[i] = s->h[i] / dt + force_shape(s, n) * force;
        if (!s->earlier || s->steps == 0)
            add_old_terms(s, n, s->source + first);
        else
            for (size_t i = first; i < end; i++)
                s->source[i] += (s->h[i] - s->earlier[i]) / (3 * dt);
    }
    if (s->earlier)
        memcpy(s->earlier, s->h, s->populations * s->cells * sizeof *s->h);
}

/* Sets `out` to the right side of the equation of population n. */
static void right_side(const ks_stepper *s, size_t n, cplx *out) {
    memcpy(out, s->source + n * s->cells, s->cells * sizeof *out);
    add_gain(s, n, s->collision, s->lagged, out);
}

/* out -= (diagonal + s v.grad) h, in population n. */
static void subtract_transport(const ks_stepper *s, size_t n, cplx diagonal, cplx *out) {
    const cplx *h = s->h + n * s->cells;
    for (size_t i = 0; i < s->cells; i++)
        out[i] -= diagonal * h[i];
    add_streaming(s, n, -s->problem.stream_weight, out);
}

/* An exact sweep replaces h. A pass of an inexact one updates it from the equation's defect. */
static void sweep(ks_stepper *s, const cplx *set) {
    const ks_transport *transport = s->space->transport;
    const bool inexact = ks_is_inexact(&s->problem);
    memcpy(s->lagged, set, s->size * sizeof *set);
    for (size_t n = 0, node = 0; n < s->populations;
         n++, node = node + 1 < s->grid->count ? node + 1 : 0) {
        cplx *h = s->h + n * s->cells;
        if (!inexact) {
            right_side(s, n, h);
            transport->solve(s, node, h);
        }
        for (int pass = 0; inexact && pass < s->problem.passes; pass++) {
            right_side(s, n, s->scratch);
            subtract_transport(s, n, s->kinetic_per_step + s->collision, s->scratch);
            transport->solve(s, node, s->scratch);
            add_scaled(s->cells, 1, s->scratch, h);
        }
    }
    if (transport->reflect)
        transport->reflect(s);
    take_moments(s);
}

/* After an exact sweep the imbalance equals the loss less the lagged gain. That form also serves
 * at a wall, where what is emitted obeys no kinetic equation. */
static void imbalance(const ks_stepper *s, cplx *set) {
    cplx *terms = s->scratch;
    ks_clear_slots(s, s->law_count, set);
    for (size_t n = 0; n < s->populations; n++) {
        if (ks_is_inexact(&s->problem)) {
            memcpy(terms, s->source + n * s->cells, s->cells * sizeof *terms);
            subtract_transport(s, n, s->kinetic_per_step, terms);
        } else {
            for (size_t i = 0; i < s->cells; i++)
                terms[i] = s->collision * s->h[n * s->cells + i];
            add_gain(s, n, -s->collision, s->lagged, terms);
        }
        add_moments(s, s->law_count, n, terms, set);
    }
}

/* It also renews `kinetic`, from which the next step takes its old terms. */
static void add_equilibrium(ks_stepper *s, const cplx *set) {
    for (size_t n = 0; n < s->populations; n++)
        add_shapes(s, s->equilibria, s->law_count, n, 1, set, s->h + n * s->cells);
    take_moments(s);
}

const ks_kinetic_half ks_velocity_by_velocity = {plan, begin_step, sweep, imbalance,
                                                 add_equilibrium};
