#include "study/check/advice.h"

#include <string.h>

#define AT(field) offsetof(kinstab_report, field)
#define RANGE_AT(name)                                                                             \
    { AT(name##_min), AT(name##_max), AT(name##_best), AT(name##_best_rate) }
#define COUNT_AT(name)                                                                             \
    { AT(name##_min), AT(name##_min_rate), AT(name##_best), AT(name##_best_rate) }

/* Of two that are as useful, the first comes first. */
const ks_advised ks_advised_parameters[KS_ADVISED] = {
    {KS_P_DT, ks_find_limit, {AT(max_dt), AT(wall_max_dt)}},
    {KS_P_RELAX, ks_find_range, RANGE_AT(relax)},
    {KS_P_WALL_CLOSURE, ks_rate_words, {AT(closure_rate[0]), AT(closure_rate[1])}},
    {KS_P_SYNTHETIC_FLUX, ks_rate_words, {AT(flux_rate[0]), AT(flux_rate[1]), AT(flux_rate[2])}},
    {KS_P_SWEEPS, ks_find_count, COUNT_AT(sweeps)},
    {KS_P_PASSES, ks_find_count, COUNT_AT(passes)},
    {KS_P_RELAX_KNUDSEN, ks_find_range, RANGE_AT(relax_knudsen)},
    {KS_P_CFL, ks_find_range, RANGE_AT(cfl)},
    {KS_P_DELTA_EFF, ks_find_range, RANGE_AT(delta_eff)},
};

void ks_read_advice(const kinstab_report *report, const ks_advised *a,
                    double found[KS_ADVICE_NUMBERS]) {
    for (int i = 0; i < KS_ADVICE_NUMBERS; i++) {
        found[i] = NAN;
        if (a->fields[i])
            memcpy(&found[i], (const char *)report + a->fields[i], sizeof *found);
    }
}

void ks_write_advice(kinstab_report *report, const ks_advised *a,
                     const double found[KS_ADVICE_NUMBERS]) {
    for (int i = 0; i < KS_ADVICE_NUMBERS && a->fields[i]; i++)
        memcpy((char *)report + a->fields[i], &found[i], sizeof *found);
}

/* From a step so short that collisions hardly act in it, to one after which nothing changes any
 * more: far past the times of collision, of transit and of diffusion on the longest wave. The run's
 * own step lies within. */
static ks_span time_steps(const ks_case *c) {
    const kinstab_run *run = &c->run;
    double length = fmax(fmax(run->length[0], run->length[1]), run->length[2]), dt = c->problem.dt;
    if (length == 0)
        length = 1 / (run->theta_min > 0 ? run->theta_min : 1e-6 * run->theta_max);
    double settled = 1e4 * fmax(fmax(run->kn_max, length), length * length / c->problem.kn);
    return (ks_span){fmin(1e-2 * c->problem.kn, dt / 2),
                     fmax(fmin(settled, 1e100), isfinite(dt) ? 2 * fmin(dt, DBL_MAX / 2) : 0)};
}

/* From a threshold of local relaxation that leaves a thousandth of beta everywhere, or a hundredth
 * in a box, to one that no cell reaches. A wall's point owns half a cell. */
static ks_span thresholds(const ks_case *c) {
    const kinstab_problem *p = &c->problem;
    double finest = 1, coarsest = 1;
    if (ks_has_stencil(p)) {
        finest = fmin(fmin(p->dx[0], p->dx[1]), p->dx[2]) / (c->walls.count ? 2 : 1);
        coarsest = fmax(p->dx[0], c->run.dx_coarsest[0]);
    }
    return (ks_span){(ks_has_box(c) ? 1e-2 : 1e-3) * p->kn / coarsest, c->run.kn_max / finest};
}

ks_span ks_advice_span(const ks_case *c, ks_parameter id) {
    switch (id) {
    case KS_P_DT:
        return time_steps(c);
    case KS_P_RELAX: /* nobody goes below 0.01, and in a box that would take half the work */
        return (ks_span){ks_has_box(c) ? 1e-2 : 1e-6, ks_parameters[id].range.most};
    case KS_P_RELAX_KNUDSEN:
        return thresholds(c);
    case KS_P_DELTA_EFF:
        return (ks_span){1e-3 / c->run.kn_max, 1e3 / c->problem.kn};
    case KS_P_CFL: /* from a step that hardly moves h, to one that hardly differs from none */
        return (ks_span){0.5, 1e4};
    case KS_P_SWEEPS: /* a hundred cost as much as the source iteration that they should replace */
        return (ks_span){1, 100};
    case KS_P_PASSES:
        return (ks_span){1, ks_parameters[id].range.most};
    case KS_P_SYNTHETIC_FLUX:
        return (ks_span){KINSTAB_CENTRAL_FLUX, KINSTAB_RUSANOV};
    default:
        return (ks_span){KINSTAB_KINETIC_CLOSURE, KINSTAB_FLUX_CLOSURE};
    }
}

/* A face flux damps the checkerboard, on which a steady run without one is singular. */
static ks_usefulness use_of_flux(const kinstab_problem *p, bool stable) {
    bool has_flux = p->synthetic_flux != KINSTAB_CENTRAL_FLUX;
    if (p->synthetic_stencil == KINSTAB_EXACT || ks_flow_of(p).odd)
        return KS_USELESS;
    if (stable)
        return has_flux ? KS_OF_SOME_USE : KS_USELESS;
    return !has_flux && isinf(p->dt) ? KS_MOST_USEFUL : KS_USEFUL;
}

ks_usefulness ks_advice_usefulness(const ks_case *c, ks_parameter id, bool stable) {
    const kinstab_problem *p = &c->problem;
    bool cells_differ = ks_has_kn_interval(c) || ks_graded_directions(c);
    if (ks_why_idle(id, ks_facts(p) | ks_facts_of_sides(c)))
        return KS_USELESS;
    switch (id) {
    case KS_P_DT: /* a steady run would have to become another kind of run to take a step */
        if (p->frequency != 0)
            return KS_USELESS;
        return isinf(p->dt) ? KS_OF_SOME_USE : KS_MOST_USEFUL;
    case KS_P_RELAX_KNUDSEN: /* where all cells have one Kn, it does no more than --relax */
        return p->relax_knudsen > 0 || (!stable && (cells_differ || ks_keeps_h(c))) ? KS_USEFUL
                                                                                    : KS_USELESS;
    case KS_P_DELTA_EFF:
        return p->equations ? KS_USELESS : KS_OF_SOME_USE;
    case KS_P_CFL: /* it slows a run that does not need it, and damps what a lagged side spoils */
        if (p->cfl > 0)
            return KS_MOST_USEFUL;
        return !stable && ks_has_box(c) ? KS_OF_SOME_USE : KS_USELESS;
    case KS_P_SWEEPS: /* more of them are the usual cure for what inexact ones spoil */
        if (ks_keeps_h(c))
            return KS_MOST_USEFUL;
        return !stable || p->sweeps > 1 ? KS_USEFUL : KS_USELESS;
    case KS_P_SYNTHETIC_FLUX:
        return use_of_flux(p, stable);
    default:
        return KS_USEFUL;
    }
}
