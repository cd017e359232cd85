/* The steps of the derivation that differ for any gas but the paper's: docs/gases.md. */
#include "cli/commands/explain/derivation.h"

#include "cli/commands/common/phrases.h"
#include "fourier/synthetic.h"

static void table_of_moments(const document *d, const ks_model *model) {
    const char *symbols[KS_MOST_ROWS];
    cplx values[3 * KS_MOST_ROWS];
    size_t rows = 0;
    for (const ks_moment *m = model->moments; m < model->moments + model->count; m++) {
        if (!m->present)
            continue;
        values[3 * rows] = m->gain;
        values[3 * rows + 1] = m->capacity;
        values[3 * rows + 2] = m->rate;
        symbols[rows++] = m->symbol;
    }
    put_grid(d, &(number_grid){"The model's moments:", rows, 3, symbols,
                               (const char *[]){"gain", "capacity", "rate Λ"}, 0, 6, values});
}

void put_gas(const document *d, const kinstab_problem *p, const ks_model *model) {
    put_equation(
        d, "∂h/∂t + v·∇h = ν δ (g·M f_eq − h),   v = U + c",
        "\\partial_th+v\\cdot\\nabla h=\\nu\\delta\\,(g\\cdot M\\,f_{eq}-h),\\qquad v=U+c");
    put_paragraph(
        d,
        "The model is %s, with ν = %.6g and %d component%s of the velocity c. Each moment "
        "is the integral of a shape φ times h, and g is its gain times that shape. A slow "
        "moment has a balance law, with a capacity. A fast one relaxes at the rate Λδ.",
        gas_phrase(p).text, model->nu, model->components, model->components > 1 ? "s" : "");
    table_of_moments(d, model);
    if (model->distributions > 1)
        put_paragraph(d,
                      "The internal energy, of k = %g degrees of freedom, has a second "
                      "distribution, with the moments τᵣ and r. In the gain term, one collision in "
                      "Z = %g takes τ and τᵣ to their mean.",
                      p->internal_dof, p->collision_number);
    if (!ks_is_at_rest(p))
        put_paragraph(d, "Sound has the speed %.6g, so the gas moves with U = (%.6g, %.6g, %.6g).",
                      model->sound, model->flow[0], model->flow[1], model->flow[2]);
    if (p->frequency != 0)
        put_paragraph(d,
                      "The solver seeks the periodic state directly, so a time derivative is a "
                      "multiplication by iω, with ω = %g.",
                      p->frequency);
    if (p->conserve && p->velocity)
        put_paragraph(d, "The gain term is moved along the shapes of the slow moments, until "
                         "collisions conserve on the velocity grid.");
}

void put_balance_laws(const document *d, const kinstab_problem *p) {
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
