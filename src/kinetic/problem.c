#include "kinetic/problem.h"

#include "kinetic/stencil.h"
#include "numerics/abi.h"

static bool positive(double x) {
    return x > 0 && isfinite(x);
}

static void default_to(double *field, double value) {
    if (*field == 0)
        *field = value;
}

static void fill_defaults(kinstab_problem *p) {
    default_to(&p->pr, 2.0 / 3);
    default_to(&p->r, 0.5);
    default_to(&p->stream_weight, 0.5);
    default_to(&p->relax, 1);
    default_to(&p->dx[1], p->dx[0]);
    default_to(&p->dx[2], p->dx[0]);
    if (ks_length(p->direction) == 0)
        p->direction[0] = 1;
    double length = ks_length(p->direction);
    for (int d = 0; d < 3; d++)
        p->direction[d] /= length;
}

static const char *choice_fault(const kinstab_problem *p) {
    if ((unsigned)p->scheme >= KS_SCHEME_COUNT)
        return "the scheme is unknown";
    if ((unsigned)p->stress > KINSTAB_FULL)
        return "the stress form is unknown";
    if ((unsigned)p->engine > KINSTAB_FAST)
        return "the engine is unknown";
    if ((unsigned)p->kinetic_stencil > KINSTAB_CENTRAL4 ||
        (unsigned)p->synthetic_stencil > KINSTAB_CENTRAL4)
        return "a stencil is unknown";
    if (ks_is_upwind(p->synthetic_stencil))
        return "the synthetic equations take an exact or central stencil, not an upwind one";
    return NULL;
}

static const char *number_fault(const kinstab_problem *p) {
    if (!positive(p->pr))
        return "the Prandtl number must be positive and finite";
    if (!(p->r > 0 && p->r <= 1) || !(p->stream_weight > 0 && p->stream_weight <= 1))
        return "the time weights r and s must be above 0 and at most 1";
    if (!(p->relax > 0 && p->relax <= 2))
        return "the relaxation must be above 0 and at most 2";
    if (!(p->delta_eff >= 0))
        return "delta_eff must be positive";
    if (!positive(ks_length(p->direction)))
        return "the direction must be finite";
    if (ks_has_stencil(p) && !(positive(p->dx[0]) && positive(p->dx[1]) && positive(p->dx[2])))
        return "a stencil needs a positive, finite cell size dx";
    return NULL;
}

const char *ks_problem_complete(kinstab_problem *complete, const kinstab_problem *given) {
    if (!ks_abi_read(complete, sizeof *complete, given, KS_SIZE_THROUGH(kinstab_problem, user)))
        return "the problem is NULL, its size is not set, or it needs a newer library";
    fill_defaults(complete);
    const char *fault = choice_fault(complete);
    return fault ? fault : number_fault(complete);
}

const char *ks_point_fault(double kn, double dt, double theta) {
    if (!positive(kn))
        return "Kn must be positive and finite";
    if (!(dt > 0))
        return "the time step must be positive";
    if (!(theta >= 0 && isfinite(theta)))
        return "theta must be finite and not negative";
    return NULL;
}

const char *kinstab_problem_fault(const kinstab_problem *problem) {
    kinstab_problem p;
    const char *fault = ks_problem_complete(&p, problem);
    return fault ? fault : ks_point_fault(p.kn, p.dt, p.theta);
}
