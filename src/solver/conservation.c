#include "solver/conservation.h"

#include "kinetic/rules.h"

/* Row `to` of `out` += factor * slot `from` of `in`. */
static void add_field(const ks_stepper *s, cplx factor, const cplx *in, int from, cplx *out,
                      int to) {
    const cplx *f = ks_field(s, in, from);
    cplx *sum = ks_field(s, out, to);
    for (size_t i = 0; factor != 0 && i < s->cells; i++)
        sum[i] += factor * f[i];
}

/* The same for a derivative, with `l` as in `differentiate`. */
static void add_derivative(const ks_stepper *s, int j, int l, cplx factor, const cplx *in, int from,
                           cplx *out, int to) {
    const ks_space *space = s->space;
    if (factor != 0 && space->varies[j] && (l < 0 || space->varies[l]))
        space->synthetic->differentiate(s, j, l, factor, ks_field(s, in, from),
                                        ks_field(s, out, to));
}

/* ---- The terms of the laws. Each adds its term of the set `in` to the set `out`. ---- */

static void add_stored(const ks_stepper *s, cplx factor, const cplx *in, cplx *out) {
    EACH_LAW (m, s)
        add_field(s, factor * ks_moment_in(s, *m)->capacity, in, *m, out, *m);
}

static void add_exchange(const ks_stepper *s, double factor, const cplx *in, cplx *out) {
    EACH_LAW (m, s) {
        double rate = factor * ks_moment_in(s, *m)->exchange / s->problem.kn;
        add_field(s, rate, in, *m, out, *m);
        add_field(s, -rate, in, ks_moment_in(s, *m)->partner, out, *m);
    }
}

/* The inverse of the momentum law's diagonal. */
static double rhie_chow(const ks_stepper *s, int d, double distance) {
    double viscosity = cabs(s->implicit_weight[ks_stress_row(s, 0, 0)]);
    return 0.5 / (cabs(s->synthetic_per_step) +
                  (fabs(s->model.flow[d]) + viscosity / distance) / distance);
}

/* Half the fastest wave's speed, on the jump between the two sides' linear reconstructions. */
static double rusanov(const ks_stepper *s, int d, double distance) {
    return (fabs(s->model.flow[d]) + s->model.sound) / 2 * distance;
}

/* The divergence of what the face flux adds to the central one. Rusanov's damps each slow moment.
 * That of Rhie and Chow damps the pressure, in the laws of the moments that it consists of. */
static void add_damping(const ks_stepper *s, const cplx *in, cplx *out) {
    const ks_synthetic_half *half = s->space->synthetic;
    cplx *pressure = s->scratch;
    if (s->problem.synthetic_flux == KINSTAB_RUSANOV) {
        EACH_LAW (m, s)
            half->damp(s, rusanov, ks_moment_in(s, *m)->capacity, ks_field(s, in, *m),
                       ks_field(s, out, *m));
        return;
    }
    memset(pressure, 0, s->cells * sizeof *pressure);
    EACH_LAW (m, s)
        add_field(s, ks_is_damped(s, *m), in, *m, pressure, 0);
    EACH_LAW (m, s)
        if (ks_is_damped(s, *m))
            half->damp(s, rhie_chow, 1, pressure, ks_field(s, out, *m));
}

/* The divergence of the slow moments in the fluxes, or of the fast ones. */
static void add_fluxes(const ks_stepper *s, bool slow, const cplx *in, cplx *out) {
    EACH_LAW (m, s)
        EACH_LINK (flux, ks_moment_in(s, *m))
            if (ks_moment_in(s, flux->moment)->slow == slow)
                add_derivative(s, flux->axis, KS_DIVERGENCE, flux->factor, in, flux->moment, out,
                               *m);
}

/* All terms but the time derivative and the fast moments. */
static void add_euler(const ks_stepper *s, const cplx *in, cplx *out) {
    add_fluxes(s, true, in, out);
    EACH_LAW (m, s)
        for (int d = 0; d < 3; d++)
            add_derivative(s, d, KS_DIVERGENCE, ks_moment_in(s, *m)->capacity * s->model.flow[d],
                           in, *m, out, *m);
    add_damping(s, in, out);
    add_exchange(s, 1, in, out);
}

/* Newton's and Fourier's laws. */
static void add_diffusion(const ks_stepper *s, const cplx *in, cplx *out) {
    ks_diffusion terms[KS_MOST_DIFFUSION];
    EACH_LAW (m, s) {
        int count = ks_diffusion_of(&s->model, s->problem.stress, *m, terms);
        for (const ks_diffusion *t = terms; t < terms + count; t++)
            add_derivative(s, t->axis, t->along, -s->implicit_weight[t->fast] * t->factor, in,
                           t->moment, out, *m);
    }
}

void ks_implicit_part(const ks_stepper *s, const cplx *correction, cplx *out) {
    add_stored(s, s->synthetic_per_step, correction, out);
    add_euler(s, correction, out);
    add_diffusion(s, correction, out);
    if (s->space->synthetic->outflow)
        s->space->synthetic->outflow(s, correction, out);
}

kinstab_status ks_plan_laws(ks_stepper *s) {
    const kinstab_problem *p = &s->problem;
    for (int m = 0; m < s->model.count; m++)
        if (ks_moment_in(s, m)->present && !ks_moment_in(s, m)->slow)
            s->implicit_weight[m] =
                ks_implicit_weight(p, ks_moment_in(s, m)->rate, s->synthetic_per_step);
    if (ks_is_always_singular(p))
        return KINSTAB_SINGULAR;
    /* Rhie and Chow divide by the momentum law's diagonal, which is zero across a steady inviscid
     * flow. */
    for (int d = 0; d < 3 && p->synthetic_flux == KINSTAB_RHIE_CHOW; d++)
        if (s->space->varies[d] && isinf(rhie_chow(s, d, 1)))
            return KINSTAB_SINGULAR;
    return s->law_count ? s->space->synthetic->factor(s) : KINSTAB_OK;
}

/* ---- F_hat ---- */

/* Sets `flux` from the kinetic solution's own fast moments. */
static void take_kinetic_flux(ks_stepper *s) {
    ks_clear_slots(s, s->state_count, s->flux);
    EACH_FAST_STATE (m, s)
        add_field(s, 1, s->kinetic, *m, s->flux, *m);
    add_fluxes(s, false, s->kinetic, s->flux);
}

/* A scheme that evolves a fast moment F takes it from the kinetic equation's own moment,
 *
 *     dF/dt = -rate delta F - the divergence of the kinetic solution's flux of F.
 *
 * This subtracts that divergence from a fast row, and its divergence from a slow one. With
 * `weighted`, each is times W. */
static void subtract_streaming(const ks_stepper *s, bool weighted, cplx *out) {
    for (int k = 0; k < 3; k++) {
        EACH_FAST_STATE (m, s)
            add_derivative(s, k, KS_GRADIENT, weighted ? -s->implicit_weight[*m] : -1, s->kinetic,
                           KS_FLUX_OF(*m, k), out, *m);
        EACH_LAW (m, s)
            EACH_LINK (flux, ks_moment_in(s, *m))
                if (!ks_moment_in(s, flux->moment)->slow)
                    add_derivative(s, flux->axis, k,
                                   -flux->factor *
                                       (weighted ? s->implicit_weight[flux->moment] : 1),
                                   s->kinetic, KS_FLUX_OF(flux->moment, k), out, *m);
    }
}

/* The fast moment of a row of `flux`. Only the divergence of a law's fast moments is carried from
 * one time step to the next, so there they must share their rate. The mass has none. */
static int fast_moment_of(const ks_stepper *s, int row) {
    if (ks_moment_in(s, row)->slow)
        EACH_LINK (flux, ks_moment_in(s, row))
            if (!ks_moment_in(s, flux->moment)->slow)
                return flux->moment;
    return row;
}

/* Sets `flux` as the scheme has it. */
static void close_laws(ks_stepper *s) {
    if (!ks_evolves_fluxes(&s->problem)) {
        take_kinetic_flux(s);
        return;
    }
    ks_clear_slots(s, s->state_count, s->flux);
    for (const int *m = s->slots; m < s->slots + s->state_count; m++)
        add_field(s, s->implicit_weight[fast_moment_of(s, *m)], s->flux_past.known, *m, s->flux,
                  *m);
    subtract_streaming(s, true, s->flux);
}

/* ---- The correction ---- */

/* Sets `out` to what a set's Euler fluxes, the scheme's `flux` and the force bring to each cell. */
static void supply(const ks_stepper *s, const cplx *set, cplx *out) {
    ks_clear_slots(s, s->state_count, out);
    add_euler(s, set, out);
    if (s->space->synthetic->outflow)
        s->space->synthetic->outflow(s, NULL, out);
    EACH_LAW (m, s) {
        double force = *m == KS_U + s->force_axis ? ks_moment_in(s, *m)->capacity * s->force : 0;
        for (size_t i = (size_t)*m * s->cells, end = i + s->cells; i < end; i++)
            out[i] = force - out[i] - s->flux[i];
    }
}

/* How far the kinetic moments are from satisfying the synthetic laws. */
static void synthetic_residual(const ks_stepper *s, cplx *residual) {
    supply(s, s->kinetic, residual);
    EACH_LAW (m, s)
        add_field(s, 1, s->law_past.known, *m, residual, *m);
    add_stored(s, -s->synthetic_per_step, s->kinetic, residual);
}

/* With consistency terms, the residual is that of the kinetic equation's own moments. */
static void consistent_residual(const ks_stepper *s, cplx *residual) {
    double weight = ks_time_weight(s->problem.synthetic_time);
    s->space->kinetic->imbalance(s, residual);
    EACH_LAW (m, s)
        for (size_t i = 0; i < s->cells; i++)
            ks_field(s, residual, *m)[i] *= ks_moment_in(s, *m)->capacity / weight;
    add_exchange(s, -s->problem.r / weight, s->kinetic, residual);
}

void ks_solve_synthetic(ks_stepper *s) {
    close_laws(s);
    (ks_is_consistent(&s->problem) ? consistent_residual : synthetic_residual)(s, s->correction);
    if (s->law_count > 0)
        s->space->synthetic->solve(s, s->correction);
    EACH_FAST_STATE (m, s) {
        cplx *field = ks_field(s, s->correction, *m);
        for (size_t i = 0; i < s->cells; i++)
            field[i] = ks_field(s, s->flux, *m)[i] - ks_field(s, s->kinetic, *m)[i];
        EACH_LINK (drive, ks_moment_in(s, *m))
            add_derivative(s, drive->axis, KS_GRADIENT, -s->implicit_weight[*m] * drive->factor,
                           s->correction, drive->moment, s->correction, *m);
        for (size_t i = 0; s->space->keeps_kinetic && i < s->cells; i++)
            field[i] = s->space->keeps_kinetic[i] ? 0 : field[i];
    }
}

cplx ks_mean_state(const ks_stepper *s, unsigned state, const cplx *set) {
    const double *volume = s->space->volumes;
    cplx sum = 0;
    double total = 0;
    EACH_LAW (m, s) {
        const cplx *field = ks_field(s, set, *m);
        double capacity = ks_moment_in(s, *m)->capacity;
        for (size_t i = 0; state >> *m & 1 && i < s->cells; i++) {
            sum += capacity * volume[i] * field[i];
            total += capacity * volume[i];
        }
    }
    return sum / total;
}

/* ---- From one time step to the next ---- */

/* Makes a past from the initial value, and from the initial supply in `known`. */
static void first_past(const ks_stepper *s, const cplx *value, const ks_past *past) {
    double old_over_new = 1 / ks_time_weight(s->problem.synthetic_time) - 1;
    for (size_t i = 0; i < s->size; i++) {
        past->known[i] = s->synthetic_per_step * value[i] + old_over_new * past->known[i];
        past->value[i] = value[i];
    }
}

/* The step just solved gives the old supply, so it need not be formed again. BDF2 has the step's
 * change in its place. */
static void next_past(const ks_stepper *s, const cplx *value, const ks_past *past) {
    for (size_t i = 0; i < s->size; i++)
        past->known[i] = s->problem.synthetic_time == KINSTAB_BDF2
                             ? (value[i] - past->value[i]) / s->problem.dt
                             : s->synthetic_per_step * value[i] - past->known[i];
    first_past(s, value, past);
}

/* The conserved quantities: the slow moments times their capacities. */
static const cplx *conserved(ks_stepper *s) {
    ks_clear_slots(s, s->state_count, s->lagged);
    add_stored(s, 1, s->moments, s->lagged);
    return s->lagged;
}

void ks_start_laws(ks_stepper *s) {
    take_kinetic_flux(s);
    /* On a poor velocity grid, the first h has not quite the moments that were asked for. */
    supply(s, s->moments, s->law_past.known);
    first_past(s, conserved(s), &s->law_past);
    if (!ks_evolves_fluxes(&s->problem))
        return;
    ks_clear_slots(s, s->state_count, s->flux_past.known);
    for (const int *m = s->slots; m < s->slots + s->state_count; m++)
        add_field(s, -ks_moment_in(s, fast_moment_of(s, *m))->rate / s->problem.kn, s->flux, *m,
                  s->flux_past.known, *m);
    subtract_streaming(s, false, s->flux_past.known);
    first_past(s, s->flux, &s->flux_past);
}

void ks_advance_laws(ks_stepper *s) {
    next_past(s, conserved(s), &s->law_past);
    if (!ks_evolves_fluxes(&s->problem))
        return;
    /* The step's own F has the correction's share in it. */
    add_diffusion(s, s->correction, s->flux);
    EACH_FAST_STATE (m, s)
        memcpy(ks_field(s, s->flux, *m), ks_field(s, s->moments, *m), s->cells * sizeof *s->flux);
    next_past(s, s->flux, &s->flux_past);
}
