/* The one table of an iteration's parameters. Flags, analysis files, defaults, validation, sweep
 * axes and ties, output fields, plot labels, help and the manual all follow from it.
 *
 * A line holds:
 *   - the identifier, the flag, the field of kinstab_problem, and the symbol in plots. A choice's
 *     symbol has %s where its word goes;
 *   - the kind, with a noun for messages. A number has a range, a default (0: none, or one that
 *     follows from other parameters) and a name for its value. A choice has its words, and the
 *     first is the default;
 *   - the topic, which says where help lists it and which commands take it;
 *   - what must hold for it to have an effect, from ks_fact;
 *   - the help.
 *
 * The order is that of the axes of a sweep, which scripts rely on: add lines at the end. */
#ifndef KS_PARAMETER_TABLE_H
#define KS_PARAMETER_TABLE_H

/* clang-format off */
#define KS_PARAMETER_TABLE(X) \
    X(SCHEME, "scheme", scheme, "%s", KS_CHOICE("the scheme", ks_scheme_names), POINT, KS_ALWAYS, "a comma list of schemes, or all (default all)") \
    X(MODEL, "model", model, "%s", KS_CHOICE("the model", ks_model_names), POINT, KS_ALWAYS, "the collision model, or a list; both is bgk,shakhov (default shakhov; in simulate's flows of the paper, bgk)") \
    X(PR, "pr", pr, "Pr", KS_NUMBER("the Prandtl number", POSITIVE, 2.0 / 3, "VALUES"), POINT, KS_ALWAYS, "the Prandtl number of shakhov or es-bgk (default that of the model)") \
    X(KN, "kn", kn, "Kn", KS_NUMBER("Kn", POSITIVE, 0, "VALUES"), POINT, KS_ALWAYS, "the Knudsen number; in check, one value or MIN:MAX") \
    X(DT, "dt", dt, "Δt", KS_NUMBER("the time step", POSITIVE_OR_INFINITE, 0, "VALUES"), POINT, KS_ALWAYS, "the time step; inf is the steady iteration") \
    X(THETA, "theta", theta, "θ", KS_NUMBER("theta", NOT_NEGATIVE, 0, "VALUES"), POINT, KS_ALWAYS, "the length of the wavevector (default 1; in simulate crbs, 2pi); in check, one value or MIN:MAX") \
    X(STRESS, "stress", stress, "%s stress", KS_CHOICE("the stress form", ks_stress_names), SCHEME, KS_VISCOUS, "how much of the viscous stress is implicit (default laplacian; check tries both)") \
    X(R, "r", r, "r", KS_NUMBER("the time weights r and s", UP_TO_ONE, 0.5, "WEIGHT"), SCHEME, KS_ALWAYS, "r, the weight of the new time in the collision term") \
    X(STREAM_WEIGHT, "stream-weight", stream_weight, "s", KS_NUMBER("the time weights r and s", UP_TO_ONE, 0.5, "WEIGHT"), SCHEME, KS_ALWAYS, "s, the weight of the new time in the streaming term") \
    X(RELAX, "relax", relax, "β", KS_NUMBER("the relaxation", UP_TO_TWO, 1, "BETA"), SCHEME, KS_SYNTHETIC, "the share of the synthetic moments in the next guess, up to 2") \
    X(DELTA_EFF, "delta-eff", delta_eff, "δ_eff", KS_NUMBER("delta_eff", POSITIVE_OR_INFINITE, 0, "VALUES"), SCHEME, KS_IS_GSIS2, "the free parameter of GSIS-II (default delta)") \
    X(KINETIC_STENCIL, "kinetic-stencil", kinetic_stencil, "kinetic %s", KS_CHOICE("the kinetic stencil", ks_stencil_names), MESH, KS_ALWAYS, "the kinetic equation's derivative (default exact; with walls or --limits, upwind2)") \
    X(SYNTHETIC_STENCIL, "synthetic-stencil", synthetic_stencil, "synthetic %s", KS_CHOICE("the synthetic stencil (no upwind one)", ks_central_names), MESH, KS_SYNTHETIC, "the synthetic equations' derivatives (default exact; with walls, central4)") \
    X(DX, "dx", dx, "Δx", KS_NUMBER("the cell size dx", POSITIVE, 0, "SIZE"), CELLS, KS_ON_MESH, "the cell size, or X,Y,Z for each direction. In check each may be MIN:MAX, for graded cells; a sweep takes a range, and dissipation a list too") \
    X(VELOCITY, "velocity", velocity, "velocities %s", KS_OTHER(KS_GRID, "the velocity grid", "GRID"), MESH, KS_ALWAYS, "exact, hermite:N, half:N, cubic:N, uniform:N:VMAX, or a file of nodes and weights (default exact; solvers choose a grid)") \
    X(DIRECTION, "direction", direction, "along %s", KS_OTHER(KS_VECTOR, "the direction", "X,Y,Z"), WAVE, KS_DIRECTED, "the direction of the wavevector (default 1,0,0)") \
    X(ANGLE, "angle", direction, "angle (°)", KS_OTHER(KS_DEGREES, "the angle", "DEGREES"), WAVE, KS_DIRECTED, "of the wavevector, from x1 towards x2, in place of --direction; a range is linear") \
    X(TIME, "time", time, "%s", KS_CHOICE("the kinetic time scheme", ks_time_names), SCHEME, KS_UNSTEADY, "Crank-Nicolson, backward Euler or BDF2 for the kinetic equation; sets r and s") \
    X(CONSISTENCY, "consistency", consistency, "consistency %s", KS_CHOICE("consistency", ks_off_on_names), SCHEME, KS_SYNTHETIC | KS_IS_HOLO, "HOLO's consistency terms (default off; on in simulate crbs and dissipation)") \
    X(CORRECTION, "correction", no_correction, "correction %s", KS_CHOICE("no_correction", ks_on_off_names), SCHEME, KS_SYNTHETIC | KS_KEEPS_H, "move h to the synthetic moments after each step, and after each iteration of inexact sweeps") \
    X(SYNTHETIC_TIME, "synthetic-time", synthetic_time, "synthetic %s", KS_CHOICE("the synthetic time scheme", ks_time_names), SCHEME, KS_SYNTHETIC | KS_UNSTEADY, "the time scheme of the synthetic equations") \
    X(SYNTHETIC_FLUX, "synthetic-flux", synthetic_flux, "%s flux", KS_CHOICE("the synthetic flux", ks_flux_names), MESH, KS_SYNTHETIC, "the face flux of the synthetic equations; the last two damp a checkerboard, and need a synthetic stencil") \
    X(RELAX_KNUDSEN, "relax-knudsen", relax_knudsen, "Kn threshold", KS_NUMBER("relax_knudsen", POSITIVE, 0, "VALUES"), SCHEME, KS_SYNTHETIC, "reduce the relaxation in proportion where the Knudsen number of a cell is above this (default never)") \
    X(SWEEP_SOLVER, "sweep-solver", sweep_solver, "%s sweeps", KS_CHOICE("the sweep solver", ks_solver_names), SWEEP, KS_ALWAYS, "how a pass updates h: exactly, by deferred correction on first-order upwind, by LU-SGS, or point by point") \
    X(PASSES, "passes", passes, "passes", KS_COUNTER("the number of passes", REPEATS, 1), SWEEP, KS_INEXACT, "updates of h in each sweep, with the gain term held") \
    X(SWEEPS, "sweeps", sweeps, "sweeps", KS_COUNTER("the number of sweeps", REPEATS, 1), SWEEP, KS_ALWAYS, "kinetic sweeps in each iteration, with the gain term renewed after each") \
    X(LAGGED_LOSS, "lagged-loss", lagged_loss, "F", KS_NUMBER("the lagged loss", BELOW_ONE, 0, "SHARE"), SWEEP, KS_ALWAYS, "F, the share of the loss term that a pass leaves explicit (default 0)") \
    X(DIMENSIONS, "dimensions", dimensions, "dimensions", KS_COUNTER("the number of dimensions", AXES, 0), SWEEP, KS_BY_CELLS, "of the mesh that the sweep solver works on (default: those of the mesh, or else up to the last axis that the wavevector has)") \
    X(WALL_CLOSURE, "wall-closure", wall_closure, "%s closure", KS_CHOICE("the wall closure", ks_closure_names), WALLS, KS_SYNTHETIC | KS_WALLED, "at a wall, the synthetic equations keep the kinetic moments, or balance the fluxes of its half cell") \
    X(FLOW, "flow", flow, "%s flow", KS_CHOICE("the flow", ks_flow_names), FLOW, KS_ALWAYS, "the moments that your code carries: u2 and q2; rho, u1, tau and q1; all; all but u3 and q3; or those two (default: all, but shear with --walls)") \
    X(COMPONENTS, "components", components, "components", KS_COUNTER("the number of velocity components", AXES, 3), GAS, KS_ALWAYS, "of the molecular velocity") \
    X(INTERNAL_DOF, "internal-dof", internal_dof, "k", KS_NUMBER("the internal degrees of freedom", POSITIVE, 2, "VALUES"), GAS, KS_POLYATOMIC, "k, the internal degrees of freedom of rykov") \
    X(COLLISION_NUMBER, "collision-number", collision_number, "Z", KS_NUMBER("the collision number", FROM_ONE, 2.667, "VALUES"), GAS, KS_POLYATOMIC, "Z of rykov: one collision in Z exchanges internal energy") \
    X(EUCKEN_TRANSLATION, "eucken-translation", eucken_translation, "f_t", KS_NUMBER("the Eucken factor of translation", POSITIVE, 2.365, "VALUES"), GAS, KS_POLYATOMIC, "f_t of rykov, whose Prandtl number is 5/(3 f_t)") \
    X(EUCKEN_INTERNAL, "eucken-internal", eucken_internal, "f_r", KS_NUMBER("the internal Eucken factor", POSITIVE, 1.436, "VALUES"), GAS, KS_POLYATOMIC, "f_r of rykov, for the conduction of internal energy") \
    X(MACH, "mach", mach, "Ma", KS_NUMBER("the Mach number", MACH, 0, "MACH"), GAS, KS_ALWAYS, "the mean flow over the speed of sound: one number along x1, or X,Y,Z. A sweep takes a range, which is linear; check takes MIN:MAX, or a speed such as 300m/s with a gas (default 0)") \
    X(FREQUENCY, "frequency", frequency, "ω", KS_NUMBER("the frequency", NOT_NEGATIVE, 0, "VALUES"), SCHEME, KS_ALWAYS, "the angular frequency of a solver that seeks the periodic state directly, with --dt inf (default none). In the paper's flows of simulate, the cycles in a unit of time: of the force (crbs: that of sound) or of the wall (0.1/2pi)") \
    X(CFL, "cfl", cfl, "CFL", KS_NUMBER("the CFL number", POSITIVE, 0, "VALUES"), SWEEP, KS_ALWAYS, "each pass is a step in pseudo-time of this many smallest cell widths at the grid's largest speed (default none)") \
    X(CONSERVE, "conserve", conserve, "conservation %s", KS_CHOICE("conserve", ks_off_on_names), MESH, KS_ON_GRID, "correct the gain term so that collisions conserve on the velocity grid")
/* clang-format on */

#endif
