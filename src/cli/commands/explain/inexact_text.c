/* The steps of the derivation that differ for inexact sweeps. */
#include "cli/commands/explain/derivation.h"

#include "fourier/passes.h"

static void solver(const document *d, const kinstab_problem *p) {
    static const char *const SOLVERS[][3] = {
        [KINSTAB_UPWIND1_SWEEP] = {"Deferred correction inverts first-order upwinding",
                                   "P = d − l − u", "P=d-l-u"},
        [KINSTAB_LUSGS] = {"LU-SGS runs once forward and once backward through the cells",
                           "P = (d − l) (d − u) / d", "P=(d-l)(d-u)/d"},
        [KINSTAB_JACOBI] = {"A point-implicit pass leaves all neighbours explicit", "P = d", "P=d"},
    };
    if (p->sweep_solver == KINSTAB_EXACT_SWEEP) {
        put_paragraph(d, "Here P lacks only the share F = %g of the loss term:", p->lagged_loss);
        put_equation(d, "P = A − F", "P=A-F");
        return;
    }
    put_paragraph(
        d,
        "Along each of the mesh's axes, here %d, first-order upwinding ties a cell to its "
        "upwind neighbour with a weight p. The sums run over those axes. The share F = "
        "%g of the loss term is left explicit.",
        ks_dimensions(p), p->lagged_loss);
    put_equation(d, "p = s |v| / (r δ Δx),   d = a − F + Σ p",
                 "p_k=\\frac{s\\,|v_k|}{r\\delta\\Delta x_k},\\qquad d=a-F+\\sum_kp_k");
    put_equation(d, "l = Σ of p exp(−iθΔx) where v > 0,   u = Σ of p exp(iθΔx) where v < 0",
                 "l=\\sum_{v_k>0}p_k\\,e^{-i\\theta_k\\Delta x_k},\\qquad "
                 "u=\\sum_{v_k<0}p_k\\,e^{i\\theta_k\\Delta x_k}");
    put_paragraph(d, "%s:", SOLVERS[p->sweep_solver][0]);
    put_equation(d, SOLVERS[p->sweep_solver][1], SOLVERS[p->sweep_solver][2]);
}

static void passes(const document *d, const kinstab_problem *p) {
    put_heading(d, "5. The passes");
    put_paragraph(d, "This solver does not divide by A, the denominator of y₀. It updates Y from "
                     "the equation's defect with a simpler operator P. From here on, Y is the "
                     "error of h/f_eq, and one pass is:");
    put_equation(d, "Y ← Y + (g·Φ − A Y) / P", "Y\\leftarrow Y+(g\\cdot\\Phi-A\\,Y)/P");
    solver(d, p);
    if (p->cfl > 0)
        put_paragraph(d,
                      "A pass is also a step in pseudo-time, of %g times the smallest cell size "
                      "over the grid's largest speed. That adds %.6g to a in P.",
                      p->cfl, p->lagged_loss - ks_passes_of(p).lag);
    put_paragraph(
        d,
        "A sweep is %d pass%s with Φ held, after which Φ becomes the moments of Y, summed "
        "over the velocity grid. An iteration has %d sweep%s.",
        p->passes, p->passes == 1 ? "" : "es", p->sweeps, p->sweeps == 1 ? "" : "s");
}

static void next_guess(const document *d, const kinstab_problem *p) {
    put_heading(d, "6. The next guess");
    if (!ks_is_synthetic(p)) {
        put_paragraph(d, "CIS adds nothing: the moments of the last sweep are the next guess.");
        return;
    }
    put_synthetic_equations(d, p);
    put_paragraph(d,
                  "The guess moves by D, which is β times the solution of these equations less "
                  "the moments of Y. %s",
                  p->no_correction ? "Y is left as it is:" : "Y moves with it, by a Maxwellian:");
    if (p->no_correction)
        put_equation(d, "Φ ← Φ + D", "\\Phi\\leftarrow\\Phi+D");
    else if (!ks_is_paper_gas(p))
        put_equation(d, "Φ ← Φ + D,   Y ← Y + Σ over the slow moments of D times gain times φ",
                     "\\Phi\\leftarrow\\Phi+D,\\qquad Y\\leftarrow "
                     "Y+\\sum_\\mathrm{slow}D_i\\,\\mathrm{gain}_i\\,\\phi_i");
    else
        put_equation(d, "Φ ← Φ + D,   Y ← Y + D_ρ + 2 D_u·v + D_τ (v² − 3/2)",
                     "\\Phi\\leftarrow\\Phi+D,\\qquad Y\\leftarrow Y+D_\\rho+2D_u\\cdot "
                     "v+D_\\tau\\,(v^2-\\tfrac32)");
}

static void whole_map(const document *d, const kinstab_problem *p) {
    ks_passes solver = ks_passes_of(p);
    const ks_node *worst = p->velocity->nodes;
    double most = 0;
    for (const ks_node *node = worst; node < p->velocity->nodes + p->velocity->count; node++) {
        double kept = cabs(ks_sweep_node(&solver, node->v).kept);
        worst = kept > most ? node : worst;
        most = fmax(most, kept);
    }
    put_heading(d, "7. The map");
    put_paragraph(
        d,
        "An exact sweep forgets the old Y, but a pass keeps the share 1 − A/P of it. So Y "
        "is part of the state, and G has a row for each of the %zu "
        "velocities as well as for the moments. It is that share on the diagonal, once for each "
        "pass, plus what "
        "goes through the moments. The diagonal of a whole iteration is at most %.6g in "
        "modulus, at v = (%.4g, %.4g, %.4g). A velocity of little weight has an "
        "eigenvalue near its own entry, which no synthetic equation can mend.",
        p->velocity->count, pow(most, p->sweeps), worst->v[0] + solver.stencil.flow[0],
        worst->v[1] + solver.stencil.flow[1], worst->v[2] + solver.stencil.flow[2]);
}

void put_inexact_sweeps(const document *d, const kinstab_problem *p) {
    passes(d, p);
    next_guess(d, p);
    whole_map(d, p);
}
