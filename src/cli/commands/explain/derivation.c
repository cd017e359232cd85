/* The derivation that `explain` writes. Every number in it comes from the library. */
#include "cli/commands/explain/derivation.h"

#include "cli/commands/common/matrix_text.h"
#include "cli/commands/common/phrases.h"
#include "fourier/blocks.h"
#include "kinetic/grids.h"
#include "study/witness/verify.h"

static void time_step(const document *d, const kinstab_problem *p) {
    if (p->time == KINSTAB_BDF2) {
        put_equation(d, "(3h − 4hₙ + hₙ₋₁)/(2Δt) + v·∇h = δ (g·M f_eq − h)",
                     "\\frac{3h-4h_n+h_{n-1}}{2\\Delta t}+v\\cdot\\nabla h=\\delta\\,(g\\cdot "
                     "M\\,f_{eq}-h)");
        put_paragraph(d, "That is BDF2. Multiplied by 2/3, it gives the new time the weight r = "
                         "2/3 in the collisions and s = 2/3 in the streaming.");
        return;
    }
    put_equation(
        d, "(h − hₙ)/Δt + v·∇(s h + (1 − s) hₙ) = r δ (g·M f_eq − h) + (1 − r) (collisions of hₙ)",
        "\\frac{h-h_n}{\\Delta t}+v\\cdot\\nabla\\big(s\\,h+(1-s)\\,h_n\\big)=r\\delta\\,(g\\cdot "
        "M\\,f_{eq}-h)+(1-r)\\,\\mathcal{L}(h_n)");
}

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
                               (const char *[]){"gain", "capacity", "rate Λ"}, 6, values});
}

/* The kinetic equation of any gas but the paper's: docs/gases.md. */
static void other_gas(const document *d, const kinstab_problem *p, const ks_model *model) {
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

static void iteration(const document *d, const kinstab_problem *p, const ks_model *model) {
    put_heading(d, "1. The iteration");
    bool paper = ks_is_paper_gas(p);
    phrase prandtl = {""};
    append(&prandtl, " and Pr = %.6g", p->pr);
    put_paragraph(
        d,
        "A time step is implicit in the gain term, which depends on the new moments M%s. "
        "So it is iterated: each sweep takes the gain from the last guess of M, and solves "
        "for h. Here δ = 1/Kn = %g, Δt = %g, r = %g%s s = %g%s.",
        paper ? " = [ρ, u, τ, q]" : "", 1 / p->kn, p->dt, p->r, paper ? "," : " and",
        p->stream_weight, paper ? prandtl.text : "");
    if (paper) {
        time_step(d, p);
        put_equation(d, "g = [1, 2v, v² − 3/2, (4/5)(1 − Pr) v (v² − 5/2)]",
                     "g=\\big[1,\\ 2v,\\ v^2-\\tfrac32,\\ "
                     "\\tfrac45(1-\\mathrm{Pr})\\,v\\,(v^2-\\tfrac52)\\big]");
    } else {
        other_gas(d, p, model);
    }
    put_paragraph(
        d, "%s uses %s. %s", ks_schemes[p->scheme].label, ks_schemes[p->scheme].summary,
        !ks_is_synthetic(p) ? "The moments of h are the next guess."
        : ks_relaxation(p) == 1
            ? "After the sweep it solves those equations, and their solution is the next guess."
            : "After the sweep it solves those equations, and moves the guess towards their "
              "solution.");
    if (p->sweeps > 1)
        put_paragraph(
            d, "An iteration has %d sweeps here, each with the gain from the one before.%s",
            p->sweeps, ks_is_synthetic(p) ? " The synthetic equations follow the last." : "");
}

static void error_equation(const document *d, const kinstab_problem *p) {
    put_heading(d, "2. The error equation");
    put_paragraph(d, "Subtract the same equation for the converged h. Everything from the old time "
                     "cancels. What is left ties the error Y of h to the error Φ of the guess:");
    put_equation(d, "(1 + 1/(r δ Δt) + s/(r δ) v·∇) Y = g·Φ f_eq",
                 "\\Big(1+\\frac{1}{r\\delta\\Delta "
                 "t}+\\frac{s}{r\\delta}\\,v\\cdot\\nabla\\Big)Y=g\\cdot\\Phi\\,f_{eq}");
    if (ks_collision_rate(p) != 1)
        put_paragraph(d, "Here and in the sweep below, δ stands for νδ.");
    if (p->frequency != 0)
        put_paragraph(d, "The frequency puts iω in place of 1/(r Δt).");
}

static void ansatz(const document *d, const kinstab_problem *p) {
    ks_denominator y0 = ks_denominator_of(p);
    put_heading(d, "3. The Fourier ansatz");
    put_paragraph(d,
                  "The equation is linear and the same everywhere, so waves do not mix, and any "
                  "error is a sum of waves. Take one, with an amplitude α for each moment. On it "
                  "the gradient "
                  "is a multiplication by iθ. Here θ = %g, along (%.4g, %.4g, %.4g).",
                  p->theta, p->direction[0], p->direction[1], p->direction[2]);
    put_equation(d, "Φ = α exp(i θ·x)", "\\Phi=\\alpha\\,e^{i\\theta\\cdot x}");
    put_heading(d, "4. The response y₀");
    put_paragraph(d, "%s sweep is now a division. With w the velocity along the wave:",
                  ks_is_inexact(p) ? "An exact" : "The");
    put_equation(
        d,
        "Y = (g·α) y₀ exp(i θ·x),   y₀ = f_eq / (a + i b w),   a = 1 + 1/(r δ Δt),   b = s θ/(r δ)",
        "Y=(g\\cdot\\alpha)\\,y_0\\,e^{i\\theta\\cdot x},\\quad y_0=\\frac{f_{eq}}{a+ibw},\\quad "
        "a=1+\\frac{1}{r\\delta\\Delta t},\\quad b=\\frac{s\\theta}{r\\delta}");
    put_paragraph(d,
                  "Here a = %.10g and b = %.6g. The excess of a over 1 is what the time step takes "
                  "from the error, and b is how far a molecule flies between collisions, in "
                  "radians of the wave. If both are small, a sweep hardly touches the error.",
                  1 + y0.excess, ks_length(y0.b));
    if (y0.frequency != 0 || !ks_is_at_rest(p))
        put_paragraph(d,
                      "Written in the velocity c, the denominator also has the imaginary constant "
                      "%.6g i: the frequency that the moving gas sees, over δ.",
                      y0.frequency + ks_dot(y0.b, y0.flow));
    if (p->kinetic_stencil != KINSTAB_EXACT)
        put_paragraph(d,
                      "That b holds the symbol of the %s stencil in place of θ. Upwinding adds to "
                      "a the sum over the axes of |v| times (%.4g, %.4g, %.4g).",
                      ks_stencil_names[p->kinetic_stencil], y0.damping[0], y0.damping[1],
                      y0.damping[2]);
}

static kinstab_status integrals(const document *d, const kinstab_problem *p, ks_model model) {
    static const char *const NAMES[] = {"1", "v₁", "v₁²", "v₂²"}, *const MOVING[] = {"1", "c₁",
                                                                                     "c₁²", "c₂²"};
    static const int POWERS[][2] = {{0, 0}, {1, 0}, {2, 0}, {0, 2}};
    cplx values[KS_COUNT(NAMES)];
    kinstab_integrals in;
    model.mixed = false; /* so that the gain of the density is 1 */
    KS_TRY(ks_integrate(p, &model, &in));
    for (size_t i = 0; i < KS_COUNT(NAMES); i++) {
        cplx row[KS_MOMENTS] = {0};
        KS_TRY(kinstab_add_moment(&in, POWERS[i][0], POWERS[i][1], 0, 1, row));
        values[i] = row[KS_RHO];
    }
    put_heading(d, "5. The integrals");
    put_paragraph(
        d,
        "Every moment of Y is an integral of a polynomial times y₀, %s. Without "
        "streaming or a time step, the first would be 1, an odd one 0, and that of a square 1/2.",
        p->velocity ? "here a sum over your velocity grid" : "here computed exactly");
    put_grid(d, &(number_grid){"Integrals against y₀:", 1, KS_COUNT(NAMES) - (p->components == 1),
                               (const char *[]){"value"}, ks_is_at_rest(p) ? NAMES : MOVING, 8,
                               values});
    return KINSTAB_OK;
}

static void matrices(const document *d, const kinstab_problem *p, const ks_matrices *m,
                     bool solved) {
    put_heading(d, "6. The matrices");
    put_paragraph(d,
                  "The moments of Y are C%d α. Entry (i, j) says how much of moment i is left "
                  "from a unit error in moment j:",
                  m->n);
    if (ks_is_paper_gas(p))
        put_equation(d, "C8[i][j] = ∫ φᵢ gⱼ y₀ dv,   φ = [1, v, (2/3) v² − 1, v (v² − 5/2)]",
                     "C_{ij}=\\int\\phi_i\\,g_j\\,y_0\\,dv,\\qquad\\phi=\\big[1,\\ v,\\ "
                     "\\tfrac23v^2-1,\\ v\\,(v^2-\\tfrac52)\\big]");
    else
        put_equation(d, "C[i][j] = ∫ φᵢ gⱼ y₀ dc", "C_{ij}=\\int\\phi_i\\,g_j\\,y_0\\,dc");
    put_factors(d, "For CIS the amplification matrix is ", p, m, KINSTAB_C_MATRIX,
                KINSTAB_C_MATRIX);
    if (ks_is_synthetic(p)) {
        put_synthetic_equations(d, p);
        put_paragraph(d,
                      "The new amplitudes form L%d and the starred terms form R%d, so that L%d "
                      "(new α) = R%d (old α).",
                      m->n, m->n, m->n, m->n);
        put_factors(d, "", p, m, KINSTAB_L_MATRIX, KINSTAB_R_MATRIX);
    }
    if (solved)
        put_amplification(d, "One iteration multiplies α by ", p, m);
}

static void blocks(const document *d, const ks_model *model, const ks_matrices *m) {
    ks_row rows[KS_MOST_MOMENTS] = {0};
    ks_block found[KS_MOST_MOMENTS];
    phrase list = {""};
    for (int i = 0; i < m->n * m->n; i++)
        rows[i / m->n].value[i % m->n] = m->part[KINSTAB_G_MATRIX][i];
    int count = 0, all = ks_find_blocks(m->n, rows, found);
    for (int i = 0; i < all; i++)
        if (model->moments[m->place[found[i].member[0]]].carried)
            found[count++] = found[i];
    for (const ks_block *b = found; b < found + count; b++) {
        for (int i = 0; i < b->size; i++)
            append(&list, "%s%s", i ? ", " : "(", m->symbols[b->member[i]]);
        append(&list, b + 1 < found + count ? "), " : ")");
    }
    put_heading(d, "7. The blocks");
    put_paragraph(
        d,
        "The zeros of G split the moments into %d %s: %s. Along an axis, "
        "symmetry keeps the longitudinal moments (density, temperature, and the components along "
        "the wave) apart from the transverse ones, such as a shear velocity and its heat flux.",
        count, count == 1 ? "set" : "sets that never mix", list.text);
}

static const char *meaning_of(const kinstab_result *r) {
    if (r->moments == KINSTAB_HEAT_FLUX)
        return "an error of the heat flux, which the conservation laws do not hold";
    if (!(r->moments & (KINSTAB_DENSITY | KINSTAB_VELOCITY | KINSTAB_TEMPERATURE)))
        return r->moments & KINSTAB_INTERNAL_TEMPERATURE
                   ? "an error of the internal energy"
                   : "an error of the fast moments, which the balance laws do not hold";
    if (r->mode == KINSTAB_TRANSVERSE)
        return "a shear wave, in which the gas slides across the wavevector";
    if (r->mode == KINSTAB_MIXED)
        return "a mixture of shear and compression, coupled by the grid";
    return r->moments & KINSTAB_VELOCITY ? "a compression wave, like sound"
                                         : "a standing pattern of density and temperature";
}

/* Inexact sweeps have no matrices. */
static void slowest_mode(const document *d, const ks_matrices *m, const kinstab_result *r) {
    const char *course = fabs(cimag(r->eigenvalues[0])) > 1e-9 * r->rate
                             ? " Its eigenvalue is complex, so the residual oscillates on its way."
                         : creal(r->eigenvalues[0]) < 0
                             ? " Its eigenvalue is negative, so each iteration overshoots."
                             : "";
    put_heading(d, "8. The eigenvalues");
    put_paragraph(d,
                  "After k iterations each eigenvector of G has been multiplied k times by its "
                  "eigenvalue. The largest modulus is the decay rate: e = %.10g, to within %.1g.",
                  r->rate, r->error);
    if (m)
        put_eigenvalues(d, m);
    else
        put_grid(d, &(number_grid){"Arnoldi's method finds that eigenvalue, and bounds the others:",
                                   1, 1, NULL, (const char *[]){"λ"}, 9, r->eigenvalues});
    put_heading(d, "9. The slowest mode");
    if (m)
        put_grid(d, &(number_grid){"Its eigenvector:", 1, (size_t)m->n, (const char *[]){"α"},
                                   m->symbols, 4, m->part[KINSTAB_EIGENVECTORS]});
    if (r->moments)
        put_paragraph(d, "It is %s: %s.%s", ks_mode_names[r->mode], meaning_of(r), course);
    else
        put_paragraph(d,
                      "It is an error in h itself that has next to no moments, so a residual of "
                      "the moments hardly shows it.%s",
                      course);
}

static void verdict(const document *d, const kinstab_result *r, double tolerance) {
    if (r->stability == KINSTAB_STABLE)
        put_paragraph(d,
                      "The iteration is stable: %.7g iterations shrink the error by %g. The error "
                      "that remains is e/(1 − e) = %.3g times the last change.",
                      kinstab_iterations(r, tolerance), tolerance, r->rate / r->one_minus_rate);
    else
        put_paragraph(d, r->stability == KINSTAB_UNSTABLE
                             ? "The iteration is unstable: this mode grows from round-off until it "
                               "swamps the solution."
                             : "The rate is within its error of 1, so stability is undecided.");
}

static kinstab_status real_iterations(const document *d, const kinstab_problem *p, uint64_t seed) {
    enum { SHOWN_ITERATIONS = 10 };
    cplx values[2 * SHOWN_ITERATIONS];
    ks_comparison c = ks_verify(p, p->scheme, seed);
    KS_TRY(c.status);
    for (size_t k = 0; k < SHOWN_ITERATIONS; k++) {
        values[2 * k] = pow(10, c.measurement.log_error[k + 1]);
        values[2 * k + 1] = pow(10, c.measurement.log_error[k + 1] - c.measurement.log_error[k]);
    }
    put_heading(d, "10. A real iteration");
    put_paragraph(d,
                  "A solver with %zu discrete velocities, which knows nothing of these matrices, "
                  "starts from a random error of length 1 on this wave.",
                  c.velocities);
    put_grid(d, &(number_grid){"After each iteration:", SHOWN_ITERATIONS, 2, NULL,
                               (const char *[]){"error", "ratio"}, 6, values});
    phrase fit = {"is inconclusive."};
    if (!isnan(c.measurement.rate)) {
        fit = (phrase){""};
        append(&fit, "gives %.10g, %s", c.measurement.rate,
               c.agreement == KS_AGREES ? "as predicted."
                                        : "which does not confirm the prediction.");
    }
    put_paragraph(d,
                  "The ratio tends to e as the faster modes die out, which takes long if "
                  "eigenvalues lie close. A fit to the errors of %zu iterations %s",
                  c.measurement.iterations, fit.text);
    return KINSTAB_OK;
}

static kinstab_status exact_sweeps(const document *d, const kinstab_problem *p,
                                   const ks_model *model, ks_matrices *m) {
    kinstab_status status = ks_quadrature_matrices(p, m);
    if (status > KINSTAB_SINGULAR)
        return status;
    KS_TRY(integrals(d, p, *model));
    matrices(d, p, m, status == KINSTAB_OK);
    if (status == KINSTAB_OK)
        blocks(d, model, m);
    return KINSTAB_OK;
}

static kinstab_status derive_fitted(const document *d, const kinstab_problem *p, double tolerance,
                                    uint64_t seed) {
    ks_model model;
    ks_matrices m;
    kinstab_result result;
    kinstab_status status = ks_quadrature_rate(p, &result);
    if (status != KINSTAB_OK && status != KINSTAB_SINGULAR)
        return status;
    ks_model_of(p, &model);
    iteration(d, p, &model);
    error_equation(d, p);
    ansatz(d, p);
    if (ks_is_inexact(p))
        put_inexact_sweeps(d, p);
    else
        KS_TRY(exact_sweeps(d, p, &model, &m));
    if (ks_is_inexact(p) && ks_flow_of(p).flat)
        put_paragraph(d, "Only the part of Y with the symmetry of a %s flow counts.",
                      ks_flow_names[p->flow]);
    if (status == KINSTAB_SINGULAR) {
        put_paragraph(d, "The derivation ends here: %s.", kinstab_status_message(status));
        return status;
    }
    slowest_mode(d, ks_is_inexact(p) ? NULL : &m, &result);
    verdict(d, &result, tolerance);
    return real_iterations(d, p, seed);
}

kinstab_status derive(const document *d, const kinstab_problem *given, double tolerance,
                      uint64_t seed) {
    kinstab_problem p = *given;
    kinstab_velocity *fitted;
    put_point_heading(d, given);
    KS_TRY(ks_fit_grid(&p, &fitted));
    kinstab_status status = derive_fitted(d, &p, tolerance, seed);
    kinstab_velocity_free(fitted);
    return status;
}
