/* A problem's defaults and limits, and the numbers that follow from it directly. */
#ifndef KS_PROBLEM_H
#define KS_PROBLEM_H

#include "kinetic/parameters.h"

/* The places of the paper's eight moments, with which the table of every model begins. */
enum { KS_RHO = 0, KS_U = 1, KS_TAU = 4, KS_Q = 5, KS_MOMENTS = 8 };

/* The reduction of the error that iterations are counted for, unless another is asked. */
#define KS_USUAL_TOLERANCE 1e-10

/* For inexact sweeps, where none is given: it integrates the moments of every scheme. */
#define KS_USUAL_GRID "hermite:8"

/* Copies a caller's problem and fills in the defaults, with a direction of length 1. Returns what
 * is wrong, or NULL. Kn, dt and theta are left to ks_point_fault(). Every internal function that
 * takes a problem expects one that has been through here. */
const char *ks_problem_complete(kinstab_problem *complete, const kinstab_problem *given);

const char *ks_point_fault(double kn, double dt, double theta);

/* What is wrong with parameters that are each in range, taken together, or NULL: rules.c. */
const char *ks_combination_fault(const kinstab_problem *p);

/* The ks_facts that hold for a problem. */
unsigned ks_facts(const kinstab_problem *p);

/* Why a parameter has no effect where only these facts hold, or NULL if it has one. */
const char *ks_why_idle(ks_parameter id, unsigned facts);

static inline bool ks_has_stencil(const kinstab_problem *p) {
    return p->kinetic_stencil != KINSTAB_EXACT || p->synthetic_stencil != KINSTAB_EXACT;
}

static inline bool ks_is_at_rest(const kinstab_problem *p) {
    return p->mach[0] == 0 && p->mach[1] == 0 && p->mach[2] == 0;
}

/* Whether the equations have no term for a time derivative, neither of a step nor a frequency. */
static inline bool ks_is_steady(const kinstab_problem *p) {
    return isinf(p->dt) && p->frequency == 0;
}

/* Whether it is BGK or Shakhov as the paper has them, with none of docs/gases.md's additions. */
static inline bool ks_is_paper_gas(const kinstab_problem *p) {
    return p->model <= KINSTAB_BGK && p->components == 3 && ks_is_at_rest(p) && p->frequency == 0 &&
           !(p->conserve && p->velocity);
}

/* Without a grid, a stencil or a mean flow, no direction differs from another. */
static inline bool ks_is_isotropic(const kinstab_problem *p) {
    return !p->velocity && !ks_has_stencil(p) && ks_is_at_rest(p);
}

static inline bool ks_is_synthetic(const kinstab_problem *p) {
    return p->equations || ks_schemes[p->scheme].traits & KS_BALANCES;
}

/* Whether Newton's and Fourier's laws act on the correction. */
static inline bool ks_is_viscous(const kinstab_problem *p) {
    return ks_schemes[p->scheme].traits & KS_IMPLICIT;
}

/* Whether stress and heat flux follow moment equations of their own. */
static inline bool ks_evolves_fluxes(const kinstab_problem *p) {
    return ks_schemes[p->scheme].traits & KS_EVOLVES;
}

static inline bool ks_has_delta_eff(const kinstab_problem *p) {
    return ks_is_viscous(p) && !ks_evolves_fluxes(p);
}

/* Whether the scheme lags stress and heat flux whole, and so may have consistency terms. */
static inline bool ks_lags_fluxes(const kinstab_problem *p) {
    return ks_schemes[p->scheme].traits == KS_BALANCES;
}

/* Whether a sweep leaves a part of the old h, which is then part of the iteration's state. */
static inline bool ks_is_inexact(const kinstab_problem *p) {
    return p->sweep_solver != KINSTAB_EXACT_SWEEP || p->lagged_loss > 0 || p->cfl > 0;
}

/* Whether the synthetic equations have HOLO's consistency terms. */
static inline bool ks_is_consistent(const kinstab_problem *p) {
    return p->consistency && ks_lags_fluxes(p);
}

/* Whether the problem's flow is shear or heat, and so varies along x1 alone. */
static inline bool ks_is_line_flow(const kinstab_problem *p) {
    return p->flow == KINSTAB_SHEAR_FLOW || p->flow == KINSTAB_HEAT_FLOW;
}

/* A flow does not vary along its `flat` axes, and of those it is odd along `odd`: one bit each. */
typedef struct {
    unsigned flat, odd;
} ks_flow_symmetry;

static inline ks_flow_symmetry ks_flow_of(const kinstab_problem *p) {
    enum { X2 = 1 << 1, X3 = 1 << 2 };
    static const ks_flow_symmetry FLOWS[] = {[KINSTAB_SHEAR_FLOW] = {X2 | X3, X2},
                                             [KINSTAB_HEAT_FLOW] = {X2 | X3, 0},
                                             [KINSTAB_PLANE_FLOW] = {X3, 0},
                                             [KINSTAB_DUCT_FLOW] = {X3, X3}};
    return FLOWS[p->flow];
}

/* Whether the problem's flow has the moments that are odd along those axes. */
static inline bool ks_flow_has(const kinstab_problem *p, unsigned parity) {
    return (parity & ks_flow_of(p).flat) == ks_flow_of(p).odd;
}

/* The same for one of the paper's eight. */
static inline bool ks_carries(const kinstab_problem *p, int moment) {
    bool scalar = moment == KS_RHO || moment == KS_TAU;
    return ks_flow_has(p, scalar ? 0 : 1U << (moment - (moment < KS_TAU ? KS_U : KS_Q)));
}

/* beta in a cell of that width. */
static inline double ks_local_relaxation(const kinstab_problem *p, double width) {
    return p->relax * (p->relax_knudsen > 0 ? fmin(1, p->relax_knudsen * width / p->kn) : 1);
}

/* The smallest cell size, of the problem's `dimensions` if those are set; 1 without a stencil. */
double ks_smallest_width(const kinstab_problem *p);

/* beta on a Fourier mode. CIS has 0. */
static inline double ks_relaxation(const kinstab_problem *p) {
    return ks_is_synthetic(p) ? ks_local_relaxation(p, ks_smallest_width(p)) : 0;
}

/* The last axis, from 1, along which the wavevector has a component. */
static inline int ks_wave_axes(const kinstab_problem *p) {
    return p->direction[2] != 0 ? 3 : p->direction[1] != 0 ? 2 : 1;
}

/* The number of axes along which the sweep solver's mesh extends. */
static inline int ks_dimensions(const kinstab_problem *p) {
    return p->dimensions ? p->dimensions : ks_wave_axes(p);
}

/* The factor of q.v (v^2 - 5/2) in the gain term. */
static inline double ks_shakhov_factor(double pr) {
    return 0.8 * (1 - pr);
}

/* 1 / delta_eff of GSIS-II. */
static inline double ks_effective_kn(const kinstab_problem *p) {
    return p->delta_eff > 0 ? 1 / p->delta_eff : p->kn;
}

/* W of schemes.h for a fast moment that relaxes at `rate` times delta, where a time derivative is
 * the factor T. It is the implicit viscosity at the rate 1, and the conductivity at the rate Pr. */
static inline cplx ks_implicit_weight(const kinstab_problem *p, double rate, cplx per_step) {
    if (ks_evolves_fluxes(p))
        return 1 / (rate / p->kn + per_step);
    return ks_is_viscous(p) ? ks_effective_kn(p) / rate : 0;
}

#endif
