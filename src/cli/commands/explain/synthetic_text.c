/* The synthetic equations, as `explain` writes them. */
#include "cli/commands/explain/derivation.h"

#include "fourier/synthetic.h"

static void conservation_laws(const document *d, const kinstab_problem *p) {
    put_paragraph(d,
                  "The synthetic equations are the conservation laws by %s, whose time difference "
                  "has the factor T = %g/Δt = %g. For the error, with a star on what is taken from "
                  "Y, they are:",
                  ks_time_labels[p->synthetic_time], 1 / ks_time_weight(p->synthetic_time),
                  ks_per_step(p));
    put_equation(d, "T ρ + iθ·u = 0,      (3/2) T τ + iθ·(u + q) = 0",
                 "T\\rho+i\\theta\\cdot u=0,\\qquad\\tfrac32T\\tau+i\\theta\\cdot(u+q)=0");
    if (p->stress == KINSTAB_FULL)
        put_equation(d, "2T u + iθ (ρ + τ) + μ (θ² + θθ/3)·(u − u*) = −iθ·σ*",
                     "2Tu+i\\theta(\\rho+\\tau)+\\mu\\,(\\theta^2+\\tfrac13\\theta\\theta)"
                     "\\cdot(u-u^*)=-i\\theta\\cdot\\sigma^*");
    else
        put_equation(d, "2T u + iθ (ρ + τ) + μ θ² (u − u*) = −iθ·σ*",
                     "2Tu+i\\theta(\\rho+\\tau)+\\mu\\theta^2(u-u^*)=-i\\theta\\cdot\\sigma^*");
    put_equation(d, "q + (5/4) κ iθ (τ − τ*) = q*",
                 "q+\\tfrac54\\kappa\\,i\\theta\\,(\\tau-\\tau^*)=q^*");
}

static void closure(const document *d, const kinstab_problem *p) {
    if (ks_evolves_fluxes(p))
        put_paragraph(d, "In GSIS-I, μ = 1/(δ + T) and κ = 1/(Pr δ + T). The starred stress and "
                         "heat flux come from their own moment equations: they are −μ and −κ "
                         "times the divergence of their fluxes in Y.");
    else
        put_paragraph(d,
                      "Here μ = %g and κ = μ/Pr: %s. The starred stress and heat flux are plain "
                      "moments of Y.",
                      creal(ks_implicit_weight(p, 1, 0)),
                      ks_lags_fluxes(p)
                          ? "HOLO keeps no viscosity or conduction on the implicit side"
                          : "GSIS-II takes μ = 1/δ, or the value of its free parameter");
}

/* In place of those two, for any gas but the paper's. */
static void balance_laws(const document *d, const kinstab_problem *p) {
    cplx inertia = ks_inertia(p), viscosity = ks_implicit_weight(p, 1, inertia);
    put_paragraph(
        d,
        "The synthetic equations are the balance laws of the slow moments M, in which a "
        "time derivative has the factor T = %g + %g i. Their fluxes hold the fast moments "
        "F. Each of those has a drive, which is the gradient in Newton's or Fourier's "
        "law. For the error, with a star on what is taken from Y:",
        creal(inertia), cimag(inertia));
    put_equation(d, "capacity (T + iθ·U) M + iθ·flux(M, F) + exchange = 0",
                 "\\mathrm{capacity}\\,(T+i\\theta\\cdot U)\\,M+i\\theta\\cdot\\mathrm{flux}(M,F)+"
                 "\\mathrm{exchange}=0");
    put_equation(d, "F + W drive(M − M*) = F*", "F+W\\,\\mathrm{drive}(M-M^*)=F^*");
    put_paragraph(d, "%s For the stress, W is the implicit viscosity μ, here %.6g + %.6g i.%s",
                  ks_evolves_fluxes(p)
                      ? "Here W = 1/(Λδ + T), and F* is −W times the divergence of "
                        "the flux of F in Y."
                  : ks_is_viscous(p) ? "Here W = 1/(Λδ), with the free parameter for δ, and F* is "
                                       "the plain moment of Y."
                                     : "Here W = 0, and F* is the plain moment of Y.",
                  creal(viscosity), cimag(viscosity),
                  ks_is_viscous(p) && p->stress == KINSTAB_LAPLACIAN
                      ? " Of its drive, the momentum law keeps only the Laplacian of u."
                      : "");
}

static void stencil(const document *d, const kinstab_problem *p) {
    if (p->synthetic_stencil != KINSTAB_EXACT)
        put_paragraph(d, "The symbols of the %s stencil stand in for θ and θ².%s",
                      ks_stencil_names[p->synthetic_stencil],
                      ks_lags_fluxes(p)
                          ? ""
                          : " Heat conduction in the energy row takes the stencil's second "
                            "derivative, not its first one twice.");
}

static void face_flux(const document *d, const kinstab_problem *p) {
    bool rusanov = p->synthetic_flux == KINSTAB_RUSANOV;
    double sum = 0;
    for (int axis = 0; axis < 3; axis++) {
        ks_face_damping face = ks_face_damping_of(p, axis, p->theta * p->direction[axis]);
        sum += face.rusanov + face.rhie_chow;
    }
    put_paragraph(
        d,
        "A central difference is blind to a checkerboard, so the flux at a face has a "
        "term that damps it. %s, in the new moments alone. Here K = %.6g:",
        rusanov ? "Rusanov's adds K times each slow moment and its capacity to its own row"
                : "That of Rhie and Chow adds K times the pressure to the rows of mass and energy",
        sum);
    if (rusanov)
        put_equation(d, "K = Σ over the axes of (|U| + speed of sound) (1 − cos θΔx)² / (2Δx)",
                     "K=\\sum_d(|U_d|+c_s)\\frac{(1-\\cos\\theta_d\\Delta x_d)^2}{2\\Delta x_d}");
    else
        put_equation(d, "K = Σ over the axes of (1 − cos θΔx)² / (2|T| Δx² + 2|U| Δx + 2|μ|)",
                     "K=\\sum_d\\frac{(1-\\cos\\theta_d\\Delta x_d)^2}{2|T|\\Delta "
                     "x_d^2+2|U_d|\\Delta x_d+2|\\mu|}");
}

static void consistency_terms(const document *d, const kinstab_problem *p) {
    put_paragraph(d,
                  "The consistency terms replace the right sides of the conserved rows. Their "
                  "left sides then act on the correction, and their residual is the kinetic "
                  "equation's own. Below, A is all that multiplies Y in the error equation, and "
                  "the weights of the new time are r = %.4g and w = %.4g. Whatever the kinetic "
                  "equation has and the left sides lack, such as the damping of upwinding, lags by "
                  "an iteration, and that limits the time step.",
                  p->r, ks_time_weight(p->synthetic_time));
    put_equation(d, "L (M − M*) = −(r/w) (capacity δ ∫ φ (A − 1) Y dv + exchange of M*)",
                 "L\\,(M-M^*)=-\\frac{r}{w}\\Big(\\mathrm{capacity}\\,\\delta\\int\\phi\\,(A-1)\\,"
                 "Y\\,dv+\\mathrm{exchange}(M^*)\\Big)");
}

static void relaxation(const document *d, const kinstab_problem *p) {
    if (p->relax_knudsen > 0)
        put_paragraph(d,
                      "The next guess takes the share β of the correction. That is %g, reduced in "
                      "proportion where %s is above %g. Here β = %.6g.",
                      p->relax, ks_has_stencil(p) ? "Kn over the smallest cell size" : "Kn",
                      p->relax_knudsen, ks_relaxation(p));
    else if (p->relax != 1)
        put_paragraph(d, "The next guess takes the share β = %g of the correction.", p->relax);
}

void put_synthetic_equations(const document *d, const kinstab_problem *p) {
    if (ks_is_paper_gas(p)) {
        conservation_laws(d, p);
        closure(d, p);
    } else {
        balance_laws(d, p);
    }
    stencil(d, p);
    if (p->synthetic_flux != KINSTAB_CENTRAL_FLUX)
        face_flux(d, p);
    if (ks_is_consistent(p))
        consistency_terms(d, p);
    relaxation(d, p);
}
