#include "fourier/synthetic.h"

#include <string.h>

#include "fourier/blocks.h"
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
    if (s->integrals)
        ks_add_integral(&s->right[row], s->integrals, factor, &test);
    else
        ks_add_polynomial(&s->on_any[row], factor, &test);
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

/* (1 - cos(theta dx))^2, on which a face flux acts. */
static double roughness(const kinstab_problem *p, int axis, double theta) {
    double sine = p->synthetic_stencil != KINSTAB_EXACT ? sin(theta * p->dx[axis] / 2) : 0;
    return 4 * (sine * sine) * (sine * sine);
}

/* With neither inertia nor viscosity, Rhie and Chow's flux has no meaning. L is then singular. */
ks_face_damping ks_face_damping_of(const kinstab_problem *p, int axis, double theta) {
    double dx = p->dx[axis];
    double resistance = 2 * ks_per_step(p) * dx * dx + 2 * ks_implicit_transport(p, 1);
    if (p->synthetic_flux == KINSTAB_RUSANOV)
        return (ks_face_damping){.rusanov = sqrt(5.0 / 6) * roughness(p, axis, theta) / (2 * dx)};
    bool acts = p->synthetic_flux == KINSTAB_RHIE_CHOW && resistance > 0;
    return (ks_face_damping){.rhie_chow = acts ? roughness(p, axis, theta) / resistance : 0};
}

static void add_face_flux(ks_synthetic *s, int axis) {
    const kinstab_problem *p = s->problem;
    ks_face_damping face = ks_face_damping_of(p, axis, p->theta * p->direction[axis]);
    for (int i = 0; i < KS_Q; i++)
        add_implicit(s, i, i, ks_capacity(i) * face.rusanov);
    s->rhie_chow += face.rhie_chow;
}

void ks_add_conservation(ks_synthetic *s) {
    double viscosity = ks_implicit_transport(s->problem, 1);
    double conductivity = ks_implicit_transport(s->problem, s->problem->pr);
    double dilatation = s->problem->stress == KINSTAB_FULL ? 1.0 / 3 : 0;
    double laplacian = s->second[0][0] + s->second[1][1] + s->second[2][2];
    for (int i = 0; i < KS_Q; i++)
        add_implicit(s, i, i, ks_capacity(i) * ks_per_step(s->problem));
    for (int j = 0; j < 3; j++) {
        cplx derivative = I * s->k[j];
        add_implicit(s, KS_RHO, KS_U + j, derivative);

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
        add_face_flux(s, j);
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

/* Equation (8): a conserved row's residual is this times the integral of phi (A - 1) Y. */
static double consistent_factor(const kinstab_problem *p, int row) {
    return -ks_capacity(row) * p->r / (ks_time_weight(p->synthetic_time) * p->kn);
}

static kinstab_status find_residuals(ks_synthetic *s) {
    ks_row transport[KS_Q];
    KS_TRY(ks_transport_rows(s->problem, s->integrals, transport));
    memset(s->right, 0, sizeof s->right);
    for (int i = 0; i < KS_Q; i++)
        ks_add_row(&s->right[i], consistent_factor(s->problem, i), &transport[i]);
    return KINSTAB_OK;
}

static void fill_from_scheme(ks_synthetic *s) {
#define MATRICES(id, name, ...) [id] = ks_##name##_matrices,
    static void (*const FILL[])(ks_synthetic *) = {KS_SCHEMES(MATRICES)};
    FILL[s->problem->scheme](s);
}

kinstab_status ks_synthetic_fill(ks_synthetic *s) {
    if (s->problem->equations)
        return fill_from_caller(s);
    fill_from_scheme(s);
    return ks_is_consistent(s->problem) ? find_residuals(s) : KINSTAB_OK;
}

static void add_rhie_chow(const ks_synthetic *s, ks_row *row) {
    ks_add_row(row, s->rhie_chow, &(ks_row){.value = {[KS_RHO] = 1, [KS_TAU] = 1}});
}

void ks_synthetic_sides(const ks_synthetic *s, kinstab_matrices *m) {
    for (int i = 0; i < KS_MOMENTS; i++) {
        ks_row left = s->left[i], right = s->right[i];
        if (i == KS_RHO || i == KS_TAU)
            add_rhie_chow(s, &left);
        for (int j = 0; j < KS_MOMENTS * KS_MOMENTS && ks_is_consistent(s->problem); j++)
            right.value[j % KS_MOMENTS] +=
                left.value[j / KS_MOMENTS] * m->C[j / KS_MOMENTS][j % KS_MOMENTS];
        memcpy(m->L[i], left.value, sizeof left.value);
        memcpy(m->R[i], right.value, sizeof right.value);
    }
}

/* The steady equations are singular on a wave that is the same in every cell. Without viscosity
 * they are so on every wave, unless Rusanov's flux stands in for it. And without a face flux they
 * lose the density where no first derivative acts. Round-off may hide each from LAPACK. */
static bool known_singular(const ks_synthetic *s) {
    const kinstab_problem *p = s->problem;
    bool blind = ks_length(s->k) == 0, uniform = blind;
    for (int d = 0; d < 3; d++)
        uniform = uniform && roughness(p, d, p->theta * p->direction[d]) < KS_EPS;
    bool inviscid = ks_implicit_transport(p, 1) == 0 && p->synthetic_flux != KINSTAB_RUSANOV;
    bool loose = blind && p->synthetic_flux == KINSTAB_CENTRAL_FLUX && ks_carries(p, KS_RHO);
    return !p->equations && isinf(p->dt) && (uniform || inviscid || loose);
}

kinstab_status ks_synthetic_solve(const ks_synthetic *s, const ks_row right[KS_MOMENTS],
                                  ks_row solution[KS_MOMENTS]) {
    ks_row left[KS_MOMENTS], kept[KS_MOMENTS];
    if (known_singular(s))
        return KINSTAB_SINGULAR;
    memcpy(left, s->left, sizeof left);
    memcpy(kept, right, sizeof kept);
    /* Rhie and Chow's flux may dwarf the rest of its two rows, so it is taken out of one. */
    if (s->rhie_chow > 0) {
        ks_add_row(&left[KS_TAU], -1, &left[KS_RHO]);
        ks_add_row(&kept[KS_TAU], -1, &kept[KS_RHO]);
        add_rhie_chow(s, &left[KS_RHO]);
    }
    ks_keep_flow(s->problem, 1, left);
    ks_keep_flow(s->problem, 0, kept);
    return ks_solve_rows(left, kept, solution);
}

static void add_moment(ks_functional *sum, double factor, int moment) {
    ks_polynomial shape = ks_moment_polynomial(moment);
    ks_add_polynomial(sum, factor, &shape);
}

kinstab_status ks_correction_of(const kinstab_problem *p, ks_functional correction[KS_MOMENTS],
                                double rounding[KS_MOMENTS]) {
    ks_synthetic s;
    ks_functional right[KS_MOMENTS] = {0};
    ks_row inverse[KS_MOMENTS];
    ks_synthetic_start(&s, p, NULL);
    s.on_any = right;
    fill_from_scheme(&s);
    if (ks_is_consistent(p))
        memset(right, 0, sizeof right);
    for (int i = 0; i < KS_Q && ks_is_consistent(p); i++)
        add_moment(&right[i], consistent_factor(p, i), i);
    for (int i = 0; i < KS_MOMENTS; i++)
        s.right[i].value[i] = ks_relaxation(p);
    KS_TRY(ks_synthetic_solve(&s, s.right, inverse));
    ks_denominator y0 = ks_denominator_of(p);
    double size = ks_is_consistent(p) ? y0.excess + ks_length(y0.b) + ks_length(y0.damping) : 1;
    for (int i = 0; i < KS_MOMENTS; i++) {
        correction[i] = (ks_functional){0};
        rounding[i] = 0;
        add_moment(&correction[i], ks_is_consistent(p) ? 0 : -ks_relaxation(p), i);
        for (int j = 0; j < KS_MOMENTS; j++)
            for (int t = 0; t < KS_FUNCTIONAL_TERMS && inverse[i].value[j] != 0; t++) {
                correction[i].factor[0][t] += inverse[i].value[j] * right[j].factor[0][t];
                rounding[i] += size * inverse[i].error[j] * ks_abs1(right[j].factor[0][t]);
            }
    }
    return KINSTAB_OK;
}
