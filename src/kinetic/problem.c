#include "kinetic/problem.h"

#include "host/floats.h"
#include "kinetic/velocity.h"
#include "numerics/abi.h"

static void default_to(double *field, double value) {
    if (*field == 0)
        *field = value;
}

static void fill_defaults(kinstab_problem *p) {
    default_to(&p->r, ks_time_weight(p->time));
    default_to(&p->stream_weight, ks_time_weight(p->time));
    default_to(&p->dx[1], p->dx[0]);
    default_to(&p->dx[2], p->dx[0]);
    double pr = p->pr; /* its default is the model's, and not the table's */
    for (ks_parameter id = 0; id < KS_PARAMETERS; id++)
        if (ks_parameters[id].fallback != 0 && ks_get(p, id) == 0)
            ks_set(p, id, ks_parameters[id].fallback);
    p->pr = pr != 0 ? pr : ks_model_prandtl(p);
    if (ks_length(p->direction) == 0)
        p->direction[0] = 1;
    double length = ks_length(p->direction);
    for (int d = 0; d < 3; d++)
        p->direction[d] /= length;
}

/* The cell size is not looked at where nothing uses it. */
static const char *field_fault(const kinstab_problem *p) {
    ks_parameter_set unchecked = KS_ONLY(KS_P_KN) | KS_ONLY(KS_P_DT) | KS_ONLY(KS_P_THETA) |
                                 (ks_has_stencil(p) ? 0 : KS_ONLY(KS_P_DX));
    for (ks_parameter id = 0; id < KS_PARAMETERS; id++)
        if (!(unchecked & KS_ONLY(id)) && ks_parameter_fault(p, id))
            return ks_parameter_fault(p, id);
    if (ks_length(p->direction) == 0)
        return ks_parameters[KS_P_DIRECTION].fault;
    return (unsigned)p->engine > KINSTAB_FAST ? "the engine is unknown" : NULL;
}

double ks_smallest_width(const kinstab_problem *p) {
    if (!ks_has_stencil(p))
        return 1;
    double width = p->dx[0];
    for (int d = 1; d < (p->dimensions ? p->dimensions : p->components); d++)
        width = fmin(width, p->dx[d]);
    return width;
}

const char *ks_problem_complete(kinstab_problem *complete, const kinstab_problem *given) {
    if (!ks_abi_read(complete, sizeof *complete, given, KS_SIZE_THROUGH(kinstab_problem, user)))
        return "the problem is NULL, its size is not set, or it needs a newer library";
    if (ks_parameter_fault(complete, KS_P_MODEL)) /* the defaults look it up */
        return ks_parameter_fault(complete, KS_P_MODEL);
    fill_defaults(complete);
    const char *fault = field_fault(complete);
    if (!fault && ks_has_stencil(complete) && complete->dx[0] == 0)
        return "a stencil needs a positive, finite cell size dx";
    fault = fault ? fault : ks_combination_fault(complete);
    if (complete->model == KINSTAB_BGK) /* which has had its Prandtl number by now */
        complete->model = KINSTAB_SHAKHOV;
    return fault;
}

const char *ks_point_fault(double kn, double dt, double theta) {
    const double values[] = {kn, dt, theta};
    for (ks_parameter id = KS_P_KN; id <= KS_P_THETA; id++)
        if (!ks_in_range(values[id - KS_P_KN], ks_parameters[id].range))
            return ks_parameters[id].fault;
    return NULL;
}

unsigned ks_facts(const kinstab_problem *p) {
    bool synthetic = ks_is_synthetic(p), viscous = synthetic && !ks_lags_fluxes(p),
         on_mesh = p->kinetic_stencil != KINSTAB_EXACT ||
                   (synthetic && p->synthetic_stencil != KINSTAB_EXACT);
    bool by_smallest_cell = ((synthetic && p->relax_knudsen > 0) || p->cfl > 0) && on_mesh &&
                            fmin(p->dx[1], p->dx[2]) < p->dx[0];
    return KS_SYNTHETIC * synthetic | KS_VISCOUS * viscous | KS_IS_GSIS2 * ks_has_delta_eff(p) |
           KS_UNSTEADY * (p->dt < INFINITY) | KS_ON_MESH * on_mesh |
           KS_DIRECTED * (on_mesh || p->velocity || !ks_is_at_rest(p)) |
           KS_POLYATOMIC * ((ks_models[p->model].parts & KS_HAS_INTERNAL_ENERGY) != 0) |
           KS_ON_GRID * (p->velocity != NULL) | KS_IS_HOLO * ks_lags_fluxes(p) |
           (KS_INEXACT | KS_KEEPS_H) * ks_is_inexact(p) |
           KS_BY_CELLS * (p->sweep_solver != KINSTAB_EXACT_SWEEP || by_smallest_cell);
}

const char *ks_why_idle(ks_parameter id, unsigned facts) {
    static const struct {
        ks_fact fact;
        const char *otherwise;
    } REASONS[] = {
        {KS_SYNTHETIC, "CIS has no synthetic equations"},
        {KS_VISCOUS, "only GSIS-I and GSIS-II have an implicit stress"},
        {KS_IS_GSIS2, "it belongs to GSIS-II"},
        {KS_UNSTEADY, "the iteration is steady"},
        {KS_ON_MESH, "the derivatives are exact; give --kinetic-stencil or --synthetic-stencil"},
        {KS_DIRECTED,
         "without a velocity grid, a stencil or a mean flow, all directions have the same rate"},
        {KS_IS_HOLO, "it belongs to HOLO"},
        {KS_INEXACT, "one pass is already exact; see --sweep-solver and --lagged-loss"},
        {KS_BY_CELLS, "it goes with a --sweep-solver other than exact"},
        {KS_KEEPS_H, "an exact sweep forgets h; see --sweep-solver and --lagged-loss"},
        {KS_WALLED, "there are no walls"},
        {KS_POLYATOMIC, "it belongs to the model rykov"},
        {KS_ON_GRID, "exact integrals conserve already; see --velocity"},
    };
    for (size_t i = 0; i < KS_COUNT(REASONS); i++)
        if (ks_parameters[id].needs & ~facts & REASONS[i].fact)
            return REASONS[i].otherwise;
    return NULL;
}

const char *kinstab_problem_fault(const kinstab_problem *problem) {
    KS_GUARD_FLOATS();
    kinstab_problem p;
    const char *fault = ks_problem_complete(&p, problem);
    return fault ? fault : ks_point_fault(p.kn, p.dt, p.theta);
}
