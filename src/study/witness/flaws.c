#include "study/witness/flaws.h"

#include "kinetic/rules.h"
#include "solver/flows/continuum.h"

/* A zigzag of this share of a flow hides the flow. */
static const double RUINOUS = 0.1;

/* The root mean square of the moments that the exact flow cannot exceed. Collisions never raise the
 * norm of h, so the vortex is bounded by its start, and sound by the force's impulse; the factor 2
 * covers the moments' unequal weights in that norm. Between plates no moment is much above the
 * wall's value of 1, even at resonance. */
static double largest_size(ks_flow_kind kind, const ks_flow_setup *setup, double t) {
    if (ks_has_plates(kind))
        return 5;
    return kind == KS_CRBS ? 2 * t : 2 * sqrt(0.5) + 4 * setup->perturbation;
}

/* Growth or a zigzag, from one time step to the next. */
static ks_flaw find_march_flaw(ks_flow_kind kind, const ks_flow_setup *setup, const ks_flow *flow) {
    ks_flaw zigzag = {0}, growth = {0};
    double largest = 0;
    for (size_t k = 0; k < flow->steps; k++) {
        const ks_step_record *at = &flow->records[k];
        double bound = largest_size(kind, setup, (double)(k + 1) * setup->problem.dt);
        if (at->size > bound && !growth.kind)
            growth = (ks_flaw){KS_GROWTH, k + 1, 0};
        if (at->zigzag > zigzag.size)
            zigzag = (ks_flaw){KS_ZIGZAG, k + 1, at->zigzag};
        largest = fmax(largest, at->size);
    }
    growth.size = largest;
    if (growth.kind || zigzag.size > RUINOUS * largest)
        return growth.kind ? growth : zigzag;
    /* The density at mid-gap is itself only a few percent of a heat flow. */
    zigzag.kind = KS_SLIGHT_ZIGZAG;
    return kind == KS_FOURIER && zigzag.size > 2 * KS_VISIBLE_ERROR * largest ? zigzag
                                                                              : (ks_flaw){0};
}

/* What stopping at the tolerance leaves, relative to the flow. The errors of the steps add up. */
static double iteration_error(const ks_flow *flow, double rate) {
    double changes = 0, largest = DBL_MIN;
    for (size_t k = 0; k < flow->steps; k++) {
        changes += flow->records[k].last_change;
        largest = fmax(largest, flow->records[k].size);
    }
    return ks_error_left(changes / largest, rate);
}

static double ratio_of(const ks_flow *flow) {
    return isnan(flow->stress_ratio) ? flow->heat_flux_ratio : flow->stress_ratio;
}

/* The steady stress or heat flux of this gas, to 1e-4; NaN if it cannot be found. From delta = 20
 * on, the two Knudsen layers do not meet, and the continuum formula has that accuracy. */
static double true_ratio(ks_flow_kind kind, const kinstab_problem *gas) {
    enum { POINTS = 121 };
    if (gas->kn <= 1.0 / 20)
        return ks_continuum_ratio(gas, kind == KS_FOURIER);
    double mesh[POINTS], ratio = NAN;
    kinstab_velocity *grid;
    if (kinstab_velocity_named("cubic:48", &grid) != KINSTAB_OK)
        return NAN;
    kinstab_problem best = {.size = sizeof best,
                            .scheme = KINSTAB_GSIS1,
                            .pr = gas->pr,
                            .kn = gas->kn,
                            .dt = INFINITY,
                            .velocity = grid,
                            .kinetic_stencil = KINSTAB_UPWIND2,
                            .synthetic_stencil = KINSTAB_CENTRAL2,
                            .synthetic_flux = KINSTAB_RHIE_CHOW,
                            .dx = {1, 1, 1},
                            .relax_knudsen = 1,
                            .wall_closure = KINSTAB_FLUX_CLOSURE,
                            .flow = gas->flow};
    ks_flow_setup setup = {
        .steps = 1, .max_iterations = 500, .tolerance = 1e-7, .points = POINTS, .mesh = mesh};
    ks_flow flow = {0};
    ks_tanh_mesh(POINTS, mesh);
    if (!ks_problem_complete(&setup.problem, &best) &&
        ks_run_flow(kind, &setup, &flow) == KINSTAB_OK)
        ratio = ratio_of(&flow);
    ks_flow_free(&flow);
    kinstab_velocity_free(grid);
    return ratio;
}

/* Of the steady ratio from the true one, or of an unsteady flow from its reference. */
static double relative_error(const ks_flow *flow, double truth) {
    if (!isnan(ratio_of(flow)))
        return fabs(ratio_of(flow) / truth - 1);
    double largest = 0;
    for (size_t k = 0; k < flow->steps; k++)
        largest = fmax(largest, fabs(flow->records[k].probe[0]));
    return flow->distance / largest;
}

/* A known error that is small overrules the bound on the iteration's. */
static ks_flaw find_flaw(ks_flow_kind kind, const ks_flow_setup *setup, const ks_flow *flow,
                         double rate, double truth) {
    double left = iteration_error(flow, rate), error = relative_error(flow, truth);
    bool steady = isinf(setup->problem.dt);
    ks_flaw march = steady ? (ks_flaw){0} : find_march_flaw(kind, setup, flow);
    if (march.kind != KS_GROWTH && left > KS_VISIBLE_ERROR && !(error <= KS_VISIBLE_ERROR))
        return (ks_flaw){KS_FALSE_CONVERGENCE, 0, left};
    return steady && error > KS_VISIBLE_ERROR ? (ks_flaw){KS_INACCURATE, 0, error} : march;
}

typedef struct {
    ks_parameter id;
    double value;
} change;

/* Returns the parameter as a set, which is empty if the change would have no effect. */
static ks_parameter_set make_change(ks_flow_kind kind, change c, kinstab_problem *p) {
    if (ks_get(p, c.id) == c.value ||
        ks_why_idle(c.id, ks_facts(p) | (ks_has_plates(kind) ? KS_WALLED : 0)))
        return 0;
    ks_set(p, c.id, c.value);
    return KS_ONLY(c.id);
}

/* Keeps the changes as the remedy, if the flow is sound with them and there is none yet. */
static void try_remedy(ks_flow_kind kind, ks_flow_setup setup, const change *changes, size_t count,
                       ks_judgement *j) {
    kinstab_problem *p = &setup.problem;
    ks_parameter_set changed = 0;
    ks_flow flow;
    for (size_t i = 0; i < count; i++)
        changed |= make_change(kind, changes[i], p);
    if (j->changed || !changed)
        return;
    if (ks_has_plates(kind) && ks_walls_need_central2(p, kind == KS_FOURIER ? KS_HEAT_AT_WALLS : 0))
        changed |= make_change(kind, (change){KS_P_SYNTHETIC_STENCIL, KINSTAB_CENTRAL2}, p);
    if (kind == KS_FOURIER && isinf(p->dt))
        changed |= make_change(kind, (change){KS_P_SYNTHETIC_FLUX, KINSTAB_RHIE_CHOW}, p);
    if (ks_run_flow(kind, &setup, &flow) == KINSTAB_OK && flow.outcome == KS_CONVERGED &&
        !find_flaw(kind, &setup, &flow, 0, j->true_ratio).kind) {
        j->changed = changed;
        j->remedy = *p;
        j->remedy_iterations = flow.records[0].iterations;
    }
    ks_flow_free(&flow);
}

/* The mildest first. A remedy that needs thousands of iterations a step is none. */
static void seek_remedy(ks_flow_kind kind, ks_flow_setup setup, ks_judgement *j) {
    static const change CLOSURE[] = {{KS_P_WALL_CLOSURE, KINSTAB_FLUX_CLOSURE},
                                     {KS_P_SYNTHETIC_FLUX, KINSTAB_RHIE_CHOW}},
                        TIME[] = {{KS_P_TIME, KINSTAB_BE}, {KS_P_SYNTHETIC_TIME, KINSTAB_BE}},
                        SCHEME[] = {{KS_P_SCHEME, KINSTAB_GSIS1},
                                    {KS_P_WALL_CLOSURE, KINSTAB_FLUX_CLOSURE},
                                    {KS_P_KINETIC_STENCIL, KINSTAB_UPWIND2}};
    setup.max_iterations = 2000;
    try_remedy(kind, setup, CLOSURE, 1, j);
    if (kind == KS_FOURIER)
        try_remedy(kind, setup, CLOSURE, 2, j);
    try_remedy(kind, setup, TIME, 2, j);
    if (ks_has_plates(kind))
        try_remedy(kind, setup, SCHEME, 3, j);
}

ks_judgement ks_judge_flow(ks_flow_kind kind, const ks_flow_setup *setup, const ks_flow *flow,
                           double rate) {
    /* A synthetic scheme at its best takes some tens of iterations. */
    enum { MANY_ITERATIONS = 200, WORTHWHILE_GAIN = 3 };
    ks_judgement j = {.iteration_error = iteration_error(flow, rate),
                      .true_ratio =
                          isinf(setup->problem.dt) ? true_ratio(kind, &setup->problem) : NAN};
    ks_flow_setup quicker = *setup;
    quicker.max_iterations = flow->records[0].iterations / WORTHWHILE_GAIN;
    j.flaw = find_flaw(kind, setup, flow, rate, j.true_ratio);
    if (j.flaw.kind && j.flaw.kind != KS_FALSE_CONVERGENCE)
        seek_remedy(kind, *setup, &j);
    if (!j.flaw.kind && ks_has_plates(kind) && flow->records[0].iterations > MANY_ITERATIONS)
        try_remedy(kind, quicker, &(change){KS_P_RELAX_KNUDSEN, 1}, 1, &j);
    return j;
}

/* The zigzag grows with the mesh's stretching times its widest cell in mean free paths. On tanh
 * meshes it is a few percent of the flow where that product is 300. Without implicit viscosity,
 * short cells do not damp it either. */
bool ks_march_may_zigzag(const kinstab_problem *p, ks_mesh mesh) {
    double finest = INFINITY, widest = 0;
    for (size_t i = 1; i < mesh.count; i++) {
        finest = fmin(finest, mesh.x[i] - mesh.x[i - 1]);
        widest = fmax(widest, mesh.x[i] - mesh.x[i - 1]);
    }
    double paths = fmax(widest / p->kn, ks_is_viscous(p) ? 0 : 10);
    return p->flow == KINSTAB_HEAT_FLOW && isfinite(p->dt) && ks_is_synthetic(p) &&
           !ks_is_consistent(p) && p->wall_closure == KINSTAB_KINETIC_CLOSURE &&
           p->synthetic_flux == KINSTAB_CENTRAL_FLUX && widest / finest * paths > 300;
}
