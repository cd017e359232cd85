#include "cli/commands/common/matrix_text.h"

#include "cli/commands/common/phrases.h"

void put_point_heading(const document *d, const kinstab_problem *p) {
    put_heading(d, "%s, %s, Kn = %g, Δt = %g, θ = %g%s", ks_schemes[p->scheme].label,
                gas_phrase(p).text, p->kn, p->dt, p->theta,
                options_phrase(p, KS_EVERY_PARAMETER, 0).text);
}

static void put_matrix(const document *d, const char *caption, const ks_matrices *m,
                       kinstab_matrix_part part) {
    size_t n = (size_t)m->n;
    put_grid(d, &(number_grid){caption, n, n, m->symbols, m->symbols, 5, m->part[part]});
}

/* Whether G is C itself. */
static bool is_one_sweep(const kinstab_problem *p) {
    return !ks_is_synthetic(p) && p->sweeps == 1 && !ks_flow_of(p).flat;
}

void put_factors(const document *d, const char *lead, const kinstab_problem *p,
                 const ks_matrices *m, kinstab_matrix_part from, kinstab_matrix_part to) {
    for (kinstab_matrix_part part = from; part <= to; part++) {
        phrase caption = {""};
        if (is_one_sweep(p))
            append(&caption, "%sG = ", lead);
        append(&caption, "%c%d:", ("CLR")[part], m->n);
        if (part == KINSTAB_C_MATRIX || ks_is_synthetic(p))
            put_matrix(d, caption.text, m, part);
    }
}

void put_amplification(const document *d, const char *lead, const kinstab_problem *p,
                       const ks_matrices *m) {
    double beta = ks_relaxation(p);
    phrase caption = {""};
    if (is_one_sweep(p))
        return;
    append(&caption, "%sG = ", lead);
    if (ks_is_synthetic(p))
        append(&caption, "%sL%d⁻¹ R%d%s", beta == 1 ? "" : "β ", m->n, m->n,
               beta == 1 ? "" : " + (1 − β) ");
    if (beta != 1)
        append(&caption, "C%d", m->n);
    if (p->sweeps > 1)
        append(&caption, ", times C%d on the right for %s earlier sweep", m->n,
               p->sweeps > 2 ? "each" : "the");
    if (ks_is_synthetic(p) && beta != p->relax)
        append(&caption, ", where β = %.6g at this Knudsen number", beta);
    if (ks_flow_of(p).flat)
        append(&caption, ", with zeros for the moments that a %s flow does not carry",
               ks_flow_names[p->flow]);
    append(&caption, ":");
    put_matrix(d, caption.text, m, KINSTAB_G_MATRIX);
}

void put_eigenvalues(const document *d, const ks_matrices *m) {
    const cplx *eigenvalues = m->part[KINSTAB_EIGENVALUES];
    cplx values[2 * KS_MOST_MOMENTS];
    for (size_t i = 0; i < (size_t)m->n; i++) {
        bool round_off = cabs(eigenvalues[i]) < 1e-15 * cabs(eigenvalues[0]);
        values[2 * i] = round_off ? 0 : eigenvalues[i];
        values[2 * i + 1] = cabs(values[2 * i]);
    }
    put_grid(d, &(number_grid){"Eigenvalues of G, slowest first:", (size_t)m->n, 2, NULL,
                               (const char *[]){"λ", "modulus"}, 9, values});
}
