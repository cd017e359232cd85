#include "solver/stepper.h"

#include <stdlib.h>

#include "solver/conservation.h"

/* Whether a fast moment is in the state, or in a flux that a carried law has in this space. */
static bool is_needed(const ks_stepper *s, int row) {
    EACH_LAW (m, s)
        EACH_LINK (link, ks_moment_in(s, *m))
            if (link->moment == row && s->space->varies[link->axis])
                return true;
    return row < s->model.state;
}

static void choose_slots(ks_stepper *s) {
    ks_moment *rows = s->model.moments;
    for (int m = 0; m < s->model.count; m++) {
        rows[m].carried &= (rows[m].parity & s->space->block_axes) == s->space->block;
        if (rows[m].carried && rows[m].slow)
            s->slots[s->law_count++] = m;
    }
    s->state_count = s->row_count = s->law_count;
    for (int m = 0; m < s->model.count; m++)
        if (rows[m].carried && !rows[m].slow && is_needed(s, m)) {
            s->slots[s->row_count++] = m;
            s->state_count += m < s->model.state;
        }
    s->slot_count = s->row_count;
    for (int i = s->law_count; i < s->row_count && ks_evolves_fluxes(&s->problem); i++)
        for (int k = 0; k < 3; k++)
            if (s->space->varies[k])
                s->slots[s->slot_count++] = KS_FLUX_OF(s->slots[i], k);
}

/* Fills the rows of population n in `weights`, `gains` and `equilibria`. */
static void tabulate(ks_stepper *s, size_t n) {
    const ks_node *node = ks_node_of(s, n);
    int distribution = (int)(n / s->grid->count);
    double v[3];
    ks_streaming_velocity(s, node, v);
    for (int i = 0; i < s->slot_count; i++) {
        bool is_flux = i >= s->row_count;
        int flux = s->slots[i] - KS_FLUX_OF(0, 0), m = is_flux ? flux / 3 : s->slots[i];
        double shape = ks_moment_in(s, m)->shape.distribution == distribution
                           ? ks_shape_at(&s->model, m, node->v)
                           : 0;
        s->weights[n * (size_t)s->slot_count + (size_t)i] =
            node->weight * shape * (is_flux ? v[flux % 3] : 1);
        if (i < s->state_count)
            s->gains[n * (size_t)s->state_count + (size_t)i] =
                ks_gain_at(&s->model, m, distribution, node->v);
        if (i < s->law_count)
            s->equilibria[n * (size_t)s->law_count + (size_t)i] = ks_moment_in(s, m)->gain * shape;
    }
}

static kinstab_status allocate(ks_stepper *s) {
    cplx **sets[] = {&s->guess,           &s->lagged,         &s->moments,
                     &s->correction,      &s->flux,           &s->flux_past.known,
                     &s->flux_past.value, &s->law_past.known, &s->law_past.value};
    size_t columns = (size_t)s->slot_count + (size_t)s->state_count + (size_t)s->law_count;
    s->scratch = calloc((1 + KS_SLOTS) * s->cells + KS_COUNT(sets) * s->size, sizeof *s->scratch);
    s->relaxation = calloc(s->cells + s->populations * columns, sizeof *s->relaxation);
    if (!s->scratch || !s->relaxation)
        return KINSTAB_NO_MEMORY;
    s->kinetic = s->scratch + s->cells;
    for (size_t i = 0; i < KS_COUNT(sets); i++)
        *sets[i] = ks_field(s, s->kinetic, KS_SLOTS) + i * s->size;
    s->weights = s->relaxation + s->cells;
    s->gains = s->weights + s->populations * (size_t)s->slot_count;
    s->equilibria = s->gains + s->populations * (size_t)s->state_count;
    return KINSTAB_OK;
}

kinstab_status ks_stepper_new(ks_stepper *s, const kinstab_problem *p) {
    const ks_space *space = s->space;
    s->grid = s->own_grid ? s->own_grid : p->velocity;
    if (!ks_stepper_fits(s->grid->count, 1) || p->equations)
        return KINSTAB_INVALID;
    s->problem = *p;
    ks_model_of(p, &s->model);
    s->cells = space->cells;
    s->size = (size_t)s->model.state * s->cells;
    s->populations = (size_t)s->model.distributions * s->grid->count;
    s->synthetic_per_step = 1 / (ks_time_weight(p->synthetic_time) * p->dt) + I * p->frequency;
    s->kinetic_per_step = 1 / p->dt + I * (p->r * p->frequency);
    s->collision = p->r * s->model.nu / p->kn;
    choose_slots(s);
    KS_TRY(allocate(s));
    for (size_t n = 0; n < s->populations; n++)
        tabulate(s, n);
    for (size_t i = 0; i < s->cells; i++)
        s->relaxation[i] =
            space->widths ? ks_local_relaxation(p, space->widths[i]) : ks_relaxation(p);
    KS_TRY(space->kinetic->plan(s));
    return ks_is_synthetic(p) ? ks_plan_laws(s) : KINSTAB_OK;
}

void ks_stepper_free(ks_stepper *s) {
    if (s->space)
        s->space->destroy(s->space);
    kinstab_velocity_free(s->own_grid);
    free(s->h);
    free(s->scratch);
    free(s->relaxation);
    *s = (ks_stepper){0};
}

void ks_stepper_start(ks_stepper *s, double force) {
    s->force = force;
    s->space->kinetic->add_equilibrium(s, s->moments);
    memcpy(s->guess, s->moments, s->size * sizeof *s->guess);
    if (ks_is_synthetic(&s->problem))
        ks_start_laws(s);
}

void ks_begin_step(ks_stepper *s, double force, double side_value) {
    s->old_force = s->force;
    s->force = force;
    s->side_value = side_value;
    if (s->space->kinetic->begin_step)
        s->space->kinetic->begin_step(s);
}

/* Sets a set to the kinetic moments plus a share of the correction in each cell, or all of it.
 * Then takes from it the mean of each free state, and adds that to `removed`. */
static void blend(const ks_stepper *s, const double *share, cplx *set,
                  cplx removed[KS_MOST_MOMENTS]) {
    for (const int *m = s->slots; m < s->slots + s->state_count; m++) {
        cplx *field = ks_field(s, set, *m);
        const cplx *correction = ks_field(s, s->correction, *m);
        memcpy(field, ks_field(s, s->kinetic, *m), s->cells * sizeof *field);
        if (ks_is_synthetic(&s->problem))
            for (size_t i = 0; i < s->cells; i++)
                field[i] += (share ? share[i] : 1) * correction[i];
    }
    for (int k = 0; k < s->space->free_count; k++) {
        unsigned state = s->space->free_states[k];
        cplx mean = ks_mean_state(s, state, set);
        EACH_LAW (m, s)
            if (state >> *m & 1) {
                cplx *field = ks_field(s, set, *m);
                removed[*m] += mean;
                for (size_t i = 0; i < s->cells; i++)
                    field[i] -= mean;
            }
    }
}

static bool corrects_h(const ks_stepper *s) {
    return ks_is_synthetic(&s->problem) && !s->problem.no_correction;
}

/* Moves the slow moments of h from the kinetic ones to those of a set. Without that correction, h
 * still loses the free states that the set has lost. */
static void move_h(ks_stepper *s, const cplx *set, const cplx removed[KS_MOST_MOMENTS]) {
    bool corrects = corrects_h(s);
    EACH_LAW (m, s)
        for (size_t i = (size_t)*m * s->cells, end = i + s->cells; i < end; i++)
            s->lagged[i] = corrects ? set[i] - s->kinetic[i] : -removed[*m];
    s->space->kinetic->add_equilibrium(s, s->lagged);
}

/* The square of |a - b|, in four sums that do not wait for each other. */
static double square_distance(size_t count, const cplx *a, const cplx *b) {
    const double *x = (const double *)a, *y = (const double *)b;
    double sum[4] = {count % 2 ? ks_abs2(a[count - 1] - b[count - 1]) : 0};
    for (size_t pair = 0; pair < count / 2; pair++, x += 4, y += 4)
        for (int i = 0; i < 4; i++)
            sum[i] += (x[i] - y[i]) * (x[i] - y[i]);
    return sum[0] + sum[1] + sum[2] + sum[3];
}

double ks_iterate(ks_stepper *s) {
    cplx *last = s->guess, removed[KS_MOST_MOMENTS] = {0};
    double change = 0;
    for (int sweep = 0; sweep < s->problem.sweeps; sweep++)
        s->space->kinetic->sweep(s, sweep == 0 ? last : s->kinetic);
    if (ks_is_synthetic(&s->problem))
        ks_solve_synthetic(s);
    if (s->space->kinetic->begin_step) /* only a later step reads `moments` */
        blend(s, NULL, s->moments, (cplx[KS_MOST_MOMENTS]){0});
    s->guess = s->lagged;
    s->lagged = last;
    blend(s, s->relaxation, s->guess, removed);
    for (const int *m = s->slots; m < s->slots + s->state_count; m++)
        change += square_distance(s->cells, ks_field(s, s->guess, *m), ks_field(s, last, *m));
    bool sweep_reads_h = s->space->sides_lag || ks_is_inexact(&s->problem);
    if (sweep_reads_h && (corrects_h(s) || s->space->free_count))
        move_h(s, s->guess, removed);
    return sqrt(change);
}

void ks_finish_step(ks_stepper *s) {
    cplx removed[KS_MOST_MOMENTS] = {0};
    s->steps++;
    if (ks_is_synthetic(&s->problem))
        ks_advance_laws(s);
    if (corrects_h(s))
        move_h(s, s->moments, removed);
}

double ks_moments_length(const ks_stepper *s, const cplx *set) {
    double sum = 0;
    for (size_t i = 0; i < s->size; i++)
        sum += ks_abs2(set[i]);
    return sqrt(sum);
}
