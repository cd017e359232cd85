#include "fourier/synthetic.h"

#include "kinetic/stencil.h"

void ks_synthetic_start(ks_synthetic *s, const kinstab_problem *p,
                        const kinstab_integrals *integrals) {
    *s = (ks_synthetic){.problem = p, .integrals = integrals};
    for (int j = 0; j < 3; j++)
        s->k[j] =
            cimag(ks_first_symbol(p->synthetic_stencil, p->theta * p->direction[j], p->dx[j]));
    for (int j = 0; j < 3; j++)
        for (int l = 0; l < 3; l++)
            s->second[j][l] = j != l ? s->k[j] * s->k[l]
                                     : ks_second_symbol(p->synthetic_stencil,
                                                        p->theta * p->direction[j], p->dx[j]);
}

void ks_add_kinetic(ks_synthetic *s, int row, cplx factor, ks_polynomial test) {
    ks_add_integral(&s->right[row], s->integrals, factor, &test);
}

static void add_implicit(ks_synthetic *s, int row, int moment, cplx factor) {
    s->left[row].value[moment] += factor;
    s->left[row].error[moment] += 4 * KS_EPS * ks_abs1(factor);
}

/* The term factor * (new moment - kinetic moment), which vanishes at convergence. */
static void add_difference(ks_synthetic *s, int row, int moment, cplx factor) {
    if (factor == 0)
        return;
    add_implicit(s, row, moment, factor);
    ks_add_kinetic(s, row, factor, ks_moment_polynomial(moment));
}

void ks_add_conservation(ks_synthetic *s, double viscosity, double conductivity) {
    double per_dt = 1 / s->problem->dt,
           dilatation = s->problem->stress == KINSTAB_FULL ? 1.0 / 3 : 0;
    double laplacian = s->second[0][0] + s->second[1][1] + s->second[2][2];
    add_implicit(s, KS_RHO, KS_RHO, 2 * per_dt);
    add_implicit(s, KS_TAU, KS_TAU, 3 * per_dt);
    for (int j = 0; j < 3; j++) {
        cplx derivative = I * s->k[j];
        add_implicit(s, KS_RHO, KS_U + j, derivative);

        add_implicit(s, KS_U + j, KS_U + j, 4 * per_dt);
        add_implicit(s, KS_U + j, KS_RHO, derivative);
        add_implicit(s, KS_U + j, KS_TAU, derivative);
        for (int l = 0; l < 3; l++)
            add_difference(s, KS_U + j, KS_U + l,
                           viscosity * ((j == l) * laplacian + dilatation * s->second[j][l]));

        add_implicit(s, KS_TAU, KS_U + j, derivative);
        add_implicit(s, KS_TAU, KS_Q + j, derivative);
        /* Heat conduction takes the true second derivative, not the first one twice. */
        add_difference(s, KS_TAU, KS_TAU,
                       1.25 * conductivity * (s->second[j][j] - s->k[j] * s->k[j]));

        add_implicit(s, KS_Q + j, KS_Q + j, 1);
        add_difference(s, KS_Q + j, KS_TAU, 1.25 * conductivity * derivative);
    }
}

/* CIS has no synthetic equations. */
void ks_cis_matrices(ks_synthetic *s) {
    (void)s;
}

static kinstab_status fill_from_caller(ks_synthetic *s) {
    const kinstab_problem *p = s->problem;
    cplx left[KS_MOMENTS][KS_MOMENTS] = {{0}}, right[KS_MOMENTS][KS_MOMENTS] = {{0}};
    double theta[3] = {p->theta * p->direction[0], p->theta * p->direction[1],
                       p->theta * p->direction[2]};
    KS_TRY(p->equations(p, theta, s->integrals, left, right));
    for (int i = 0; i < KS_MOMENTS; i++) {
        /* The caller's sums are unseen: take each entry to be as uncertain as its row's largest. */
        double largest = 0;
        for (int j = 0; j < KS_MOMENTS; j++)
            largest = fmax(largest, ks_abs1(right[i][j]));
        for (int j = 0; j < KS_MOMENTS; j++) {
            add_implicit(s, i, j, left[i][j]);
            s->right[i].value[j] = right[i][j];
            s->right[i].error[j] = right[i][j] != 0 ? 256 * KS_EPS * largest : 0;
        }
    }
    return KINSTAB_OK;
}

kinstab_status ks_synthetic_fill(ks_synthetic *s) {
#define MATRICES(id, name, ...) [id] = ks_##name##_matrices,
    static void (*const FILL[])(ks_synthetic *) = {KS_SCHEMES(MATRICES)};
    if (s->problem->equations)
        return fill_from_caller(s);
    FILL[s->problem->scheme](s);
    return KINSTAB_OK;
}
