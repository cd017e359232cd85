#include "kinetic/rules.h"

#include "kinetic/velocity.h"

enum {
    WALLS = KS_SHEAR_AT_WALLS | KS_HEAT_AT_WALLS,
    PAPER_GAS = WALLS | KS_PAPER_FLOW | KS_CONVERGED_STEP
};

static bool reaches_both_walls(const kinstab_velocity *grid) {
    return grid->planes[0].v1 < 0 && grid->planes[grid->plane_count - 1].v1 > 0;
}

#define ONLY_PAPER_GAS "--walls, dissipation and the paper's flows have "

/* A line holds the uses that the rule is for, or 0 for all; the parameter to change; when the rule
 * is broken; and the message. */
/* clang-format off */
#define RULES(X) \
    X(0, TIME, p->time != KINSTAB_CN && ks_get(p, KS_P_TIME) != (double)p->time, "give the time scheme, or the time weights r and s, but not both") \
    \
    X(0, PR, p->model == KINSTAB_BGK && p->pr != 1, "BGK has the Prandtl number 1; for another, the model is shakhov or es-bgk") \
    X(0, PR, !(parts & KS_HAS_HEAT) && p->pr != 1, "an isothermal gas conducts no heat, so it has no Prandtl number") \
    X(0, PR, parts & KS_HAS_INTERNAL_ENERGY && p->pr != ks_model_prandtl(p), "the Prandtl number of rykov is 5 / (3 f_t), so give the Eucken factor of translation in its place") \
    X(0, COMPONENTS, parts & KS_HAS_INTERNAL_ENERGY && p->components < 3, "rykov shares energy between three components of velocity and the internal degrees of freedom, so it needs all three components") \
    X(0, COMPONENTS, parts & KS_STRESS_IN_GAIN && p->components < 3, "es-bgk is defined for three components of velocity") \
    X(0, COMPONENTS, ks_axes_of(p->direction) & lacking, "the wavevector has a component along an axis for which the gas has no component of velocity") \
    X(0, COMPONENTS, p->dimensions > p->components, "the mesh has more dimensions than the gas has components of velocity") \
    X(0, MACH, ks_axes_of(p->mach) & lacking, "the mean flow has a component along an axis for which the gas has no component of velocity") \
    X(0, FREQUENCY, p->frequency != 0 && p->dt > 0 && p->dt < INFINITY, "a solver in the frequency domain has no time step, so a frequency goes with dt = inf") \
    X(0, CONSERVE, p->conserve && p->velocity && p->velocity->plane_count < 3, "to conserve energy, the velocity grid needs at least three nodes a component") \
    \
    X(0, SYNTHETIC_TIME, p->equations && p->synthetic_time != KINSTAB_CN, "equations of your own hold their own time scheme, so leave synthetic_time at zero") \
    X(0, SYNTHETIC_FLUX, p->equations && has_face_flux, "equations of your own hold their own face flux, so leave synthetic_flux at zero") \
    X(0, CONSISTENCY, p->equations && p->consistency, "consistency terms belong to HOLO, and cannot be added to equations of your own") \
    X(0, SWEEP_SOLVER, p->equations && ks_is_inexact(p), "equations of your own need exact sweeps, without sweep_solver, lagged_loss or cfl") \
    X(0, MODEL, p->equations && !ks_is_paper_gas(p), "equations of your own have the eight moments of BGK or Shakhov, with three components, at rest and without a frequency") \
    \
    X(0, SYNTHETIC_FLUX, synthetic && has_face_flux && p->synthetic_stencil == KINSTAB_EXACT, "a face flux needs a synthetic stencil, central2 or central4") \
    X(0, SWEEP_SOLVER, by_cells && p->kinetic_stencil == KINSTAB_EXACT, "a sweep solver other than the exact one needs a kinetic stencil") \
    X(0, CFL, p->cfl > 0 && p->kinetic_stencil == KINSTAB_EXACT, "the step in pseudo-time follows from the cell size, so cfl needs a kinetic stencil") \
    X(0, VELOCITY, ks_is_inexact(p) && !p->velocity, "inexact sweeps need a velocity grid, such as " KS_USUAL_GRID) \
    X(0, DIMENSIONS, by_cells && ks_dimensions(p) < ks_wave_axes(p), "the wavevector has a component along an axis beyond the mesh's dimensions") \
    \
    X(0, FLOW, ks_flow_of(p).odd & lacking, "the gas lacks the component of velocity that this flow consists of") \
    X(0, FLOW, on_line && ks_axes_of(p->direction) & flat, "a shear or heat flow varies along x1 alone, so the wavevector must lie along x1") \
    X(0, FLOW, ks_axes_of(p->direction) & flat, "a plane or duct flow does not vary along x3, so the wavevector must lie across x3") \
    X(0, FLOW, ks_axes_of(p->mach) & flat, "this flow is symmetric along the axes on which it does not vary, so the mean flow can have no component along those") \
    X(0, FLOW, on_line && p->velocity && !p->velocity->mirrored && ks_is_at_rest(p), "a shear or heat flow needs a velocity grid that is symmetric in each component") \
    X(0, FLOW, p->velocity && flat & ~p->velocity->mirrors, "this flow needs a velocity grid that is symmetric along the axes on which it does not vary") \
    X(0, FLOW, on_line && by_cells && p->dimensions > 1, "a shear or heat flow varies along x1 alone, so its sweeps have one dimension") \
    X(0, FLOW, flat && by_cells && p->dimensions > 2, "a plane or duct flow does not vary along x3, so its sweeps have two dimensions at most") \
    \
    X(PAPER_GAS, MODEL, p->model > KINSTAB_BGK, ONLY_PAPER_GAS "the models bgk and shakhov alone; a box (--sides) takes every model") \
    X(PAPER_GAS, COMPONENTS, p->components < 3, ONLY_PAPER_GAS "three components of velocity; a box (--sides) takes fewer") \
    X(PAPER_GAS, MACH, !ks_is_at_rest(p), ONLY_PAPER_GAS "a gas at rest; a box (--sides) takes a mean flow (mach)") \
    X(PAPER_GAS, FREQUENCY, p->frequency != 0, ONLY_PAPER_GAS "no frequency; a box (--sides) takes one") \
    X(PAPER_GAS, CFL, p->cfl > 0, ONLY_PAPER_GAS "no pseudo-time (cfl); a box (--sides) takes it") \
    X(PAPER_GAS, CONSERVE, p->conserve, ONLY_PAPER_GAS "no correction to conserve; a box (--sides) takes it") \
    X(WALLS | KS_PAPER_FLOW, FLOW, flat && !on_line, "a plane or duct flow belongs to a box (--sides) or to Fourier modes") \
    \
    X(WALLS, SCHEME, p->equations, "equations of your own cannot run between walls") \
    X(WALLS, KINETIC_STENCIL, p->kinetic_stencil != KINSTAB_UPWIND1 && p->kinetic_stencil != KINSTAB_UPWIND2, "between walls the kinetic stencil is upwind1 or upwind2; any other looks downstream, so that no sweep from a wall solves it") \
    X(WALLS, SWEEP_SOLVER, by_cells, "between walls the sweep solver is exact") \
    X(WALLS, LAGGED_LOSS, p->lagged_loss > 0, "between walls a sweep has no lagged loss") \
    X(WALLS, VELOCITY, p->velocity && !reaches_both_walls(p->velocity), "no node of the velocity grid moves towards one of the walls") \
    X(WALLS, SYNTHETIC_STENCIL, synthetic && p->synthetic_stencil == KINSTAB_EXACT, "between walls the synthetic stencil is central2 or central4") \
    X(KS_HEAT_AT_WALLS, SYNTHETIC_STENCIL, too_wide, "the heat block between walls has three-point differences, so its synthetic stencil is central2, not central4") \
    X(WALLS, SYNTHETIC_STENCIL, too_wide, "the flux closure has three-point differences, so its synthetic stencil is central2, not central4") \
    X(WALLS, SYNTHETIC_FLUX, synthetic && p->synthetic_flux == KINSTAB_RUSANOV, "between walls the synthetic flux is central or rhie-chow, not rusanov") \
    X(KS_SOLVED, SYNTHETIC_FLUX, uses & KS_HEAT_AT_WALLS && synthetic && ks_is_steady(p) && !has_face_flux, "the steady heat block between walls needs the synthetic flux rhie-chow, since central differences do not see a checkerboard in the pressure") \
    \
    X(KS_CONVERGED_STEP, SCHEME, p->equations, "the fluxes of these synthetic equations are not known") \
    X(KS_CONVERGED_STEP, DT, isinf(p->dt), "the iteration is steady") \
    X(KS_CONVERGED_STEP, THETA, !(p->theta > 0), "a uniform state is not damped") \
    /* The work grows as the cube of the nodes along the wavevector. */ \
    X(KS_CONVERGED_STEP, VELOCITY, p->velocity && p->velocity->plane_count > 128, "the velocity grid has over 128 nodes along the wave") \
    /* Without consistency terms the correction does not vanish at convergence, and how the sweeps pass it on shapes the solution. */ \
    X(KS_CONVERGED_STEP, SWEEPS, keeps_correction && p->sweeps > 1, "repeated sweeps change the solution that a synthetic scheme converges to, in a way that is not analysed") \
    X(KS_CONVERGED_STEP, SWEEP_SOLVER, keeps_correction && by_cells && !p->no_correction, MOVES_SOLUTION) \
    X(KS_CONVERGED_STEP, LAGGED_LOSS, keeps_correction && p->lagged_loss > 0 && !p->no_correction, MOVES_SOLUTION)
/* clang-format on */

#define MOVES_SOLUTION                                                                             \
    "inexact sweeps with the correction of h change the solution that a synthetic scheme "         \
    "converges to, in a way that is not analysed"

ks_broken_rule ks_check_rules(const kinstab_problem *p, unsigned uses) {
    const unsigned parts = ks_models[p->model].parts, flat = ks_flow_of(p).flat;
    const unsigned lacking = 7U << p->components; /* the axes without a component of velocity */
    const bool synthetic = ks_is_synthetic(p), on_line = ks_is_line_flow(p),
               keeps_correction = synthetic && !ks_is_consistent(p),
               has_face_flux = p->synthetic_flux != KINSTAB_CENTRAL_FLUX,
               by_cells = p->sweep_solver != KINSTAB_EXACT_SWEEP,
               too_wide =
                   p->synthetic_stencil == KINSTAB_CENTRAL4 && ks_walls_need_central2(p, uses);
#define TRY_RULE(scope, cause, broken, message)                                                    \
    if (((scope) == 0 || uses & (scope)) && (broken))                                              \
        return (ks_broken_rule){message, KS_P_##cause};
    RULES(TRY_RULE)
    return (ks_broken_rule){0};
}

const char *ks_combination_fault(const kinstab_problem *p) {
    return ks_check_rules(p, KS_ANY_USE).message;
}

/* Nothing but viscosity, or Rusanov's flux in its place, holds a steady shear or entropy wave in a
 * gas at rest. An isothermal gas has neither wave if it carries one component of velocity. */
bool ks_is_always_singular(const kinstab_problem *p) {
    bool sound_alone = !(ks_models[p->model].parts & KS_HAS_HEAT) &&
                       (p->components == 1 || p->flow == KINSTAB_HEAT_FLOW);
    return ks_is_synthetic(p) && !p->equations && ks_is_steady(p) && ks_is_at_rest(p) &&
           ks_implicit_weight(p, 1, 0) == 0 && p->synthetic_flux != KINSTAB_RUSANOV && !sound_alone;
}
