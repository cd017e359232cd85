#include "cli/commands/common/matrix_text.h"

#include "cli/commands/common/row_fields.h"

const char *const MOMENT_NAMES[KS_MOMENTS] = {"ρ", "u₁", "u₂", "u₃", "τ", "q₁", "q₂", "q₃"};

char *point_title(const kinstab_problem *p) {
    return new_text("%s, %s, Kn = %g, Δt = %g, θ = %g%s", ks_schemes[p->scheme].label,
                    gas_phrase(p).text, p->kn, p->dt, p->theta,
                    options_phrase(p, KS_EVERY_PARAMETER, 0).text);
}

void put_matrix(const document *d, const char *caption, const cplx *matrix) {
    put_grid(d, &(number_grid){caption, KS_MOMENTS, KS_MOMENTS, MOMENT_NAMES, MOMENT_NAMES, 0, 5,
                               matrix});
}

bool is_one_sweep(const kinstab_problem *p) {
    return !ks_is_synthetic(p) && p->sweeps == 1 && !ks_is_one_block(p);
}

void put_amplifier(const document *d, const char *lead, const kinstab_problem *p,
                   const kinstab_matrices *m) {
    double beta = ks_relaxation(p);
    phrase caption = {""};
    append(&caption, "%sG = %s", lead,
           !ks_is_synthetic(p) ? "C8"
           : beta == 1         ? "L8⁻¹ R8"
                               : "β L8⁻¹ R8 + (1 − β) C8");
    if (p->sweeps > 1)
        append(&caption, ", times C8 on the right for %s earlier sweep",
               p->sweeps > 2 ? "each" : "the");
    if (ks_is_synthetic(p) && beta != p->relax)
        append(&caption, ", where β = %.6g at this Knudsen number", beta);
    if (ks_is_one_block(p))
        append(&caption, ", with zeros for the moments that a %s flow does not carry",
               ks_flow_names[p->flow]);
    append(&caption, ":");
    put_matrix(d, caption.text, (const cplx *)m->G);
}

void put_eigenvalues(const document *d, const kinstab_matrices *m) {
    cplx values[2 * KS_MOMENTS];
    for (size_t i = 0; i < KS_MOMENTS; i++) {
        bool round_off = cabs(m->eigenvalues[i]) < 1e-15 * cabs(m->eigenvalues[0]);
        values[2 * i] = round_off ? 0 : m->eigenvalues[i];
        values[2 * i + 1] = cabs(values[2 * i]);
    }
    put_grid(d, &(number_grid){"Eigenvalues of G, slowest first:", KS_MOMENTS, 2, NULL,
                               (const char *[]){"λ", "modulus"}, 1, 9, values});
}
