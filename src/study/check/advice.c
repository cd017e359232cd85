#include "study/check/advice.h"

#include <stdlib.h>
#include <string.h>

/* From a step so short that collisions hardly act in it, to one after which nothing changes any
 * more: far past the times of collision, of transit and of diffusion on the longest wave. */
static ks_span steps(const ks_case *c) {
    const kinstab_run *run = &c->run;
    double length = fmax(fmax(run->length[0], run->length[1]), run->length[2]), dt = c->problem.dt;
    if (length == 0)
        length = 1 / fmax(run->theta_min, run->theta_min > 0 ? 0 : 1e-6 * run->theta_max);
    double settled = 1e4 * fmax(fmax(run->kn_max, length), length * length / c->problem.kn);
    return (ks_span){fmin(1e-2 * c->problem.kn, dt / 2),
                     fmax(fmin(settled, 1e100), isfinite(dt) ? 2 * fmin(dt, DBL_MAX / 2) : 0),
                     false};
}

/* Nobody relaxes more than a hundredfold, and in a box it would take half the work to follow. */
static ks_span relaxations(const ks_case *c) {
    return (ks_span){ks_has_box(c) ? 1e-2 : 1e-6, ks_parameters[KS_P_RELAX].range.most, true};
}

static ks_span deltas(const ks_case *c) {
    return (ks_span){1e-3 / c->run.kn_max, 1e3 / c->problem.kn, false};
}

/* From a threshold that leaves a thousandth of the relaxation everywhere, or a hundredth in a box,
 * to one that no cell reaches. A wall's point owns half a cell. */
static ks_span thresholds(const ks_case *c) {
    const kinstab_problem *p = &c->problem;
    double finest = 1, coarsest = 1;
    if (ks_has_stencil(p)) {
        finest = fmin(fmin(p->dx[0], p->dx[1]), p->dx[2]) / (c->walls.count ? 2 : 1);
        coarsest = fmax(p->dx[0], c->run.dx_max);
    }
    return (ks_span){(ks_has_box(c) ? 1e-2 : 1e-3) * p->kn / coarsest, c->run.kn_max / finest,
                     false};
}

/* A hundred sweeps cost as much as the source iteration that they are meant to replace. */
static ks_span sweeps(const ks_case *c) {
    (void)c;
    return (ks_span){1, 100, false};
}

static ks_span passes(const ks_case *c) {
    (void)c;
    return (ks_span){1, ks_parameters[KS_P_PASSES].range.most, false};
}

/* From a step that hardly moves h, to one that hardly differs from having none. */
static ks_span cfl_numbers(const ks_case *c) {
    (void)c;
    return (ks_span){0.5, 1e4, false};
}

static ks_span fluxes(const ks_case *c) {
    (void)c;
    return (ks_span){KINSTAB_CENTRAL_FLUX, KINSTAB_RUSANOV, false};
}

static ks_span closures(const ks_case *c) {
    (void)c;
    return (ks_span){KINSTAB_KINETIC_CLOSURE, KINSTAB_FLUX_CLOSURE, false};
}

/* A steady run would have to become another kind of run to take a step. */
static ks_usefulness use_of_step(const ks_case *c, bool stable) {
    (void)stable;
    return c->problem.frequency != 0 ? KS_USELESS
           : isinf(c->problem.dt)    ? KS_OF_SOME_USE
                                     : KS_MOST_USEFUL;
}

static ks_usefulness always_useful(const ks_case *c, bool stable) {
    (void)c;
    (void)stable;
    return KS_USEFUL;
}

static ks_usefulness use_of_delta(const ks_case *c, bool stable) {
    (void)stable;
    return c->problem.equations ? KS_USELESS : KS_OF_SOME_USE;
}

/* Where all cells have the same Knudsen number, a threshold does no more than --relax. */
static ks_usefulness use_of_threshold(const ks_case *c, bool stable) {
    bool varies = c->run.kn_max > c->problem.kn || ks_graded_directions(c);
    return c->problem.relax_knudsen > 0 || (!stable && (varies || ks_keeps_h(c))) ? KS_USEFUL
                                                                                  : KS_USELESS;
}

/* More sweeps are the usual cure for what inexact ones spoil. */
static ks_usefulness use_of_sweeps(const ks_case *c, bool stable) {
    return ks_keeps_h(c)                      ? KS_MOST_USEFUL
           : !stable || c->problem.sweeps > 1 ? KS_USEFUL
                                              : KS_USELESS;
}

/* Pseudo-time slows a run that does not need it, and damps what a lagged side spoils. */
static ks_usefulness use_of_cfl(const ks_case *c, bool stable) {
    return c->problem.cfl > 0         ? KS_MOST_USEFUL
           : !stable && ks_has_box(c) ? KS_OF_SOME_USE
                                      : KS_USELESS;
}

static ks_usefulness use_of_flux(const ks_case *c, bool stable) {
    const kinstab_problem *p = &c->problem;
    if (p->synthetic_stencil == KINSTAB_EXACT || ks_flow_of(p).odd)
        return KS_USELESS;
    if (p->synthetic_flux == KINSTAB_CENTRAL_FLUX)
        return stable ? KS_USELESS : isinf(p->dt) ? KS_MOST_USEFUL : KS_USEFUL;
    return stable ? KS_OF_SOME_USE : KS_USEFUL;
}

#define AT(field) offsetof(kinstab_report, field)
#define RANGE_AT(name)                                                                             \
    { AT(name##_min), AT(name##_max), AT(name##_best), AT(name##_best_rate) }
#define COUNT_AT(name)                                                                             \
    { AT(name##_min), AT(name##_min_rate), AT(name##_best), AT(name##_best_rate) }

/* Of two that are as useful, the first comes first. */
const ks_advised ks_advised_parameters[KS_ADVISED] = {
    {KS_P_DT, ks_find_limit, use_of_step, steps, {AT(max_dt), AT(wall_max_dt)}},
    {KS_P_RELAX, ks_find_range, always_useful, relaxations, RANGE_AT(relax)},
    {KS_P_WALL_CLOSURE,
     ks_rate_words,
     always_useful,
     closures,
     {AT(closure_rate[0]), AT(closure_rate[1])}},
    {KS_P_SYNTHETIC_FLUX,
     ks_rate_words,
     use_of_flux,
     fluxes,
     {AT(flux_rate[0]), AT(flux_rate[1]), AT(flux_rate[2])}},
    {KS_P_SWEEPS, ks_find_count, use_of_sweeps, sweeps, COUNT_AT(sweeps)},
    {KS_P_PASSES, ks_find_count, always_useful, passes, COUNT_AT(passes)},
    {KS_P_RELAX_KNUDSEN, ks_find_range, use_of_threshold, thresholds, RANGE_AT(relax_knudsen)},
    {KS_P_CFL, ks_find_range, use_of_cfl, cfl_numbers, RANGE_AT(cfl)},
    {KS_P_DELTA_EFF, ks_find_range, use_of_delta, deltas, RANGE_AT(delta_eff)},
};

void ks_read_advice(const kinstab_report *report, const ks_advised *a,
                    double found[KS_ADVICE_NUMBERS]) {
    for (int i = 0; i < KS_ADVICE_NUMBERS; i++) {
        found[i] = NAN;
        if (a->fields[i])
            memcpy(&found[i], (const char *)report + a->fields[i], sizeof *found);
    }
}

static void write_advice(kinstab_report *report, const ks_advised *a, const double *found) {
    for (int i = 0; i < KS_ADVICE_NUMBERS && a->fields[i]; i++)
        memcpy((char *)report + a->fields[i], &found[i], sizeof *found);
}

void ks_clear_advice(kinstab_report *report) {
    for (int i = 0; i < KS_ADVISED; i++)
        write_advice(report, &ks_advised_parameters[i], (double[]){NAN, NAN, NAN, NAN});
}

static ks_usefulness usefulness(const ks_advised_run *run, const ks_advised *a) {
    const ks_case *c = run->cases;
    bool stable = true;
    for (int i = 0; i < run->count; i++)
        stable = stable && ks_converges(run->found[i]);
    return ks_why_idle(a->id, ks_facts(&c->problem) | ks_facts_of_sides(c))
               ? KS_USELESS
               : a->usefulness(c, stable);
}

ks_parameter_set ks_worth_advising(const ks_advised_run *run, ks_parameter_set among) {
    ks_parameter_set worth = 0;
    for (const ks_advised *a = ks_advised_parameters; a < ks_advised_parameters + KS_ADVISED; a++)
        worth |= usefulness(run, a) != KS_USELESS ? KS_ONLY(a->id) : 0;
    return among & worth;
}

const ks_advised *ks_most_useful(const ks_advised_run *run, ks_parameter_set among) {
    const ks_advised *most = NULL;
    for (const ks_advised *a = ks_advised_parameters; a < ks_advised_parameters + KS_ADVISED; a++)
        if (among & KS_ONLY(a->id) && (!most || usefulness(run, a) > usefulness(run, most)))
            most = a;
    return most;
}

void ks_advise(const ks_advised_run *run, const ks_advised *a, ks_budget *budget,
               kinstab_report *report, kinstab_problem *met) {
    double found[KS_ADVICE_NUMBERS] = {NAN, NAN, NAN, NAN};
    ks_trials *t = calloc(1, sizeof *t);
    met->theta = NAN;
    budget->out_of_memory |= !t;
    if (!t)
        return;
    t->id = a->id;
    t->budget.left = budget->left;
    t->progress = run->cases->progress;
    t->listener = run->cases->listener;
    for (int i = 0; i < run->count; i++)
        ks_add_case(t, &run->cases[i], run->found[i]);
    /* Work is not begun that could not even be confirmed. */
    if (ks_affords(&t->budget, 2 * (t->modes_work + t->walls_work)))
        a->find(t, a->span(run->cases), found);
    write_advice(report, a, found);
    if (t->worst_met_bound > 0)
        *met = t->worst_met;
    ks_settle(budget, &t->budget);
    free(t);
}
