#include "study/search/case.h"

#include <string.h>

#include "kinetic/gas.h"
#include "kinetic/velocity.h"
#include "numerics/abi.h"

double ks_nyquist_along(const kinstab_problem *p, const double direction[3]) {
    double most = 0;
    for (int d = 0; d < 3; d++)
        most = fmax(most, fabs(direction[d]) * p->dx[d]);
    return KS_PI / most;
}

/* The margin is for the rounding of a cell size that divides the length. */
double ks_case_cells(const ks_case *c, int d) {
    double cells = c->run.length[d] / c->problem.dx[d];
    return c->run.periodic ? round(cells) : ceil(cells * (1 - 1e-12));
}

void ks_case_mach(const ks_case *c, double share, double mach[3]) {
    const double *from = c->problem.mach, *to = ks_has_mach_interval(c) ? c->run.mach_max : from;
    for (int d = 0; d < 3; d++)
        mach[d] = share < 1 ? from[d] + share * (to[d] - from[d]) : to[d];
}

double ks_case_flow_speed(const ks_case *c, int d) {
    return ks_sound_speed(&c->problem) * fmax(fabs(c->problem.mach[d]), fabs(c->run.mach_max[d]));
}

void ks_case_stresses(const ks_case *c, kinstab_stress *first, kinstab_stress *last) {
    const kinstab_problem *p = &c->problem;
    bool both = (p->equations || ks_facts(p) & KS_VISCOUS) && !c->run.trust_stress;
    *first = both ? KINSTAB_LAPLACIAN : p->stress;
    *last = both ? KINSTAB_FULL : p->stress;
}

kinstab_problem ks_case_at(const ks_case *c, const kinstab_problem *at) {
    kinstab_problem p = c->problem;
    p.kn = at->kn;
    p.stress = at->stress;
    p.theta = at->theta;
    memcpy(p.direction, at->direction, sizeof p.direction);
    memcpy(p.dx, at->dx, sizeof p.dx);
    memcpy(p.mach, at->mach, sizeof p.mach);
    return p;
}

/* LU-SGS passes over the mesh along one diagonal, so no mirror leaves it alone. Without a frequency
 * the iteration is a real operator, whose waves theta and -theta are conjugate. With one, they have
 * the same rate only if the gas and the grid are mirrored in all three axes. */
ks_sign_symmetry ks_case_symmetry(const ks_case *c) {
    const kinstab_problem *p = &c->problem;
    unsigned mirrors = p->velocity ? p->velocity->mirrors : 7;
    for (int d = 0; d < 3; d++)
        if (ks_case_flow_speed(c, d) != 0 || (p->velocity && p->velocity->flow[d] != 0))
            mirrors &= ~(1U << d);
    return (ks_sign_symmetry){p->equations || p->sweep_solver == KINSTAB_LUSGS ? 0 : mirrors,
                              p->frequency == 0 || mirrors == 7};
}

void ks_case_set_cells(const ks_case *c, const double dx[3], kinstab_problem *p) {
    double narrowest = INFINITY;
    for (int d = 0; d < 3; d++)
        narrowest = c->run.length[d] != 0 ? fmin(narrowest, dx[d]) : narrowest;
    for (int d = 0; d < 3 && ks_case_directions(c); d++)
        p->dx[d] = c->run.length[d] != 0 ? dx[d] : fmax(dx[d], narrowest);
}

static const char *interval_fault(const kinstab_problem *p, const kinstab_run *run) {
    if (run->theta_max == 0)
        return "the run has no wavevectors: give an interval of theta, or lengths and cell sizes";
    if (run->periodic)
        return "a periodic run needs lengths and cell sizes, not an interval of theta";
    if (!(run->theta_min >= 0 && run->theta_min <= run->theta_max && isfinite(run->theta_max)))
        return "the interval of theta must be finite, and rise from zero or more";
    /* The margin lets pi / dx through when it is typed with six digits. */
    if (ks_has_stencil(p) && run->theta_max > ks_nyquist_along(p, p->direction) * (1 + 1e-5))
        return "theta goes past pi / dx, the shortest wave that the mesh holds";
    return NULL;
}

static const char *mesh_fault(const ks_case *c) {
    const kinstab_run *run = &c->run;
    double most_cells = 0;
    if (run->theta_min != 0 || run->theta_max != 0)
        return "give either an interval of theta or the lengths of a box, not both";
    for (int d = 0; d < 3; d++) {
        double dx = c->problem.dx[d];
        if (run->length[d] == 0)
            continue;
        if (!(dx > 0 && run->length[d] >= dx && isfinite(run->length[d] / dx)))
            return "each length needs a positive cell size dx that is no larger than it";
        if (d >= c->problem.components)
            return "the mesh has a direction for which the gas has no component of velocity";
        if (c->problem.sweep_solver != KINSTAB_EXACT_SWEEP && d >= c->problem.dimensions)
            return "the sweep solver has fewer dimensions than the mesh";
        most_cells = fmax(most_cells, ks_case_cells(c, d));
    }
    return run->periodic && most_cells < 2 ? "a periodic mesh of one cell holds no wave" : NULL;
}

static const char *grading_fault(const ks_case *c, int d) {
    double finest = c->problem.dx[d], coarsest = c->run.dx_coarsest[d];
    if (coarsest == finest)
        return NULL;
    if (!(coarsest > finest && coarsest <= c->run.length[d]))
        return "a graded direction needs a length, and cells from dx up to that length at most";
    return c->run.periodic ? "a periodic run needs even cells: a graded mesh has no exact modes"
                           : NULL;
}

static void fill_defaults(kinstab_problem *p, kinstab_run *run) {
    run->kn_max = run->kn_max == 0 ? p->kn : run->kn_max;
    run->tolerance = run->tolerance == 0 ? KS_USUAL_TOLERANCE : run->tolerance;
    run->threads = run->threads == 0 ? 1 : run->threads;
    for (int d = 0; d < 3; d++)
        if (run->dx_coarsest[d] == 0)
            run->dx_coarsest[d] = d == 0 && run->dx_max != 0 ? run->dx_max : p->dx[d];
    for (int d = 2; d >= 0 && p->dimensions == 0; d--)
        p->dimensions = run->length[d] != 0 ? d + 1 : 0;
}

const char *ks_case_complete(ks_case *c, const kinstab_problem *problem, const kinstab_run *given) {
    kinstab_problem *p = &c->problem;
    kinstab_run *run = &c->run;
    const char *fault = ks_problem_complete(p, problem);
    if (fault || (fault = ks_point_fault(p->kn, p->dt, 0)))
        return fault;
    if (!ks_abi_read(run, sizeof *run, given, KS_SIZE_THROUGH(kinstab_run, threads)))
        return "the run is NULL, its size is not set, or it needs a newer library";
    c->walls = (ks_mesh){0};
    c->progress = NULL;
    fill_defaults(p, run);
    if (!(run->kn_max >= p->kn && isfinite(run->kn_max)))
        return "the interval of Kn must be finite and rise";
    kinstab_problem fastest = *p;
    ks_case_mach(c, 1, fastest.mach);
    if ((fault = ks_parameter_fault(&fastest, KS_P_MACH)))
        return fault;
    if (!(run->tolerance > 0 && run->tolerance < 1) || run->threads > 4096)
        return "the tolerance must lie between 0 and 1, and the threads be at most 4096";
    fault = ks_case_directions(c) ? mesh_fault(c) : interval_fault(p, run);
    for (int d = 0; d < 3 && !fault; d++)
        fault = grading_fault(c, d);
    return fault;
}
