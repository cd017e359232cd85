#include "fourier/synthetic.h"

#include <stdlib.h>
#include <string.h>

#include "fourier/blocks.h"
#include "kinetic/rules.h"
#include "kinetic/stencil.h"

/* Empty equations, with the symbols of the problem's synthetic stencil. */
static void start(ks_synthetic *s, const kinstab_problem *p, const ks_model *model) {
    *s = (ks_synthetic){.problem = p, .model = model};
    for (int j = 0; j < 3; j++)
        s->k[j] =
            cimag(ks_first_symbol(p->synthetic_stencil, p->theta * p->direction[j], p->dx[j]));
    for (int j = 0; j < 3; j++)
        for (int l = 0; l < 3; l++)
            s->second[j][l] = j != l ? s->k[j] * s->k[l]
                                     : ks_second_symbol(p->synthetic_stencil,
                                                        p->theta * p->direction[j], p->dx[j]);
}

/* Adds factor * (the integral of test * Y) to the right side of a row. */
static void add_to_right(ks_synthetic *s, int row, cplx factor, const ks_polynomial *test) {
    if (s->integrals)
        ks_add_integral(&s->right[row], s->integrals, factor, test);
    else
        ks_add_polynomial(&s->right_of_any_y[row], factor, test);
}

/* The same for a starred term of the equations. Consistency terms replace all of those. */
static void add_starred(ks_synthetic *s, int row, cplx factor, const ks_polynomial *test) {
    if (factor != 0 && !ks_is_consistent(s->problem))
        add_to_right(s, row, factor, test);
}

/* Adds factor * (a new moment) to the left side of a row. */
static void add_implicit(ks_synthetic *s, int row, int moment, cplx factor) {
    s->left[row].value[moment] += factor;
    s->left[row].error[moment] += 4 * KS_EPS * ks_abs1(factor);
}

/* The term factor * (new moment - kinetic moment), which vanishes at convergence. */
static void add_difference(ks_synthetic *s, int row, int moment, cplx factor) {
    add_implicit(s, row, moment, factor);
    add_starred(s, row, factor, &s->model->moments[moment].shape);
}

/* W of a fast moment. */
static cplx implicit_weight(const ks_synthetic *s, int fast) {
    return ks_implicit_weight(s->problem, s->model->moments[fast].rate, ks_inertia(s->problem));
}

/* Adds factor * F_hat to a row of R. GSIS-I's F_hat holds derivatives, which a stencil may treat
 * together with one in the factor. So it takes `gradient[l]`, the symbol of factor * d/dx_l. */
static void add_f_hat(ks_synthetic *s, int row, int fast, cplx factor, const cplx gradient[3]) {
    const ks_polynomial *shape = &s->model->moments[fast].shape;
    if (!ks_evolves_fluxes(s->problem)) {
        add_starred(s, row, factor, shape);
        return;
    }
    for (int l = 0; l < 3; l++) {
        if (gradient[l] == 0)
            continue;
        ks_polynomial flux = ks_times_c(shape, l);
        add_starred(s, row, -implicit_weight(s, fast) * gradient[l], &flux);
        add_starred(s, row, -implicit_weight(s, fast) * gradient[l] * s->model->flow[l], shape);
    }
}

/* F + W drive(M - M*) = F_hat, for a fast moment of the state. */
static void add_fast_row(ks_synthetic *s, int row) {
    const ks_moment *fast = &s->model->moments[row];
    add_implicit(s, row, row, 1);
    for (const ks_link *drive = fast->links; drive < fast->links + fast->link_count; drive++)
        add_difference(s, row, drive->moment,
                       implicit_weight(s, row) * drive->factor * I * s->k[drive->axis]);
    add_f_hat(s, row, row, 1, (cplx[]){I * s->k[0], I * s->k[1], I * s->k[2]});
}

/* The divergence of a law's flux. A fast moment outside the state is replaced by its equation. One
 * of the state has a row of its own, through which the first derivative acts twice; the law then
 * makes up the difference from the true second derivative. */
static void add_divergence(ks_synthetic *s, int row) {
    const ks_model *model = s->model;
    const ks_moment *law = &model->moments[row];
    for (const ks_link *flux = law->links; flux < law->links + law->link_count; flux++) {
        bool has_row = flux->moment < model->state;
        cplx derivative = flux->factor * I * s->k[flux->axis], gradient[3];
        if (has_row)
            add_implicit(s, row, flux->moment, derivative);
        for (int l = 0; l < 3; l++)
            gradient[l] =
                flux->factor * (s->second[flux->axis][l] - has_row * s->k[flux->axis] * s->k[l]);
        if (!model->moments[flux->moment].slow)
            add_f_hat(s, row, flux->moment, has_row ? 0 : -derivative, gradient);
    }
}

/* Newton's or Fourier's law on the correction. A fast moment that has a row of its own already
 * brings a part of it into the law, and only the rest is added here. */
static void add_diffusion(ks_synthetic *s, int row) {
    ks_diffusion terms[KS_MOST_DIFFUSION];
    cplx whole[KS_MOST_MOMENTS] = {0}, through_rows[KS_MOST_MOMENTS] = {0};
    for (int n = ks_diffusion_of(s->model, s->problem->stress, row, terms); n-- > 0;) {
        const ks_diffusion *t = &terms[n];
        whole[t->moment] +=
            implicit_weight(s, t->fast) * (t->factor * s->second[t->axis][t->along]);
    }
    for (int n = ks_diffusion_of(s->model, KINSTAB_FULL, row, terms); n-- > 0;) {
        const ks_diffusion *t = &terms[n];
        if (t->fast < s->model->state)
            through_rows[t->moment] +=
                implicit_weight(s, t->fast) * (t->factor * (s->k[t->axis] * s->k[t->along]));
    }
    for (int j = 0; j < s->model->state; j++)
        add_difference(s, row, j, whole[j] - through_rows[j]);
}

/* (1 - cos(theta dx))^2, on which a face flux acts. */
static double roughness(const kinstab_problem *p, int axis, double theta) {
    double sine = p->synthetic_stencil != KINSTAB_EXACT ? sin(theta * p->dx[axis] / 2) : 0;
    return 4 * (sine * sine) * (sine * sine);
}

/* Rhie and Chow's flux is the velocity that a pressure drives against inertia and viscosity. With
 * neither it has no meaning, and L is singular anyway. */
ks_face_damping ks_face_damping_of(const kinstab_problem *p, int axis, double theta) {
    if (p->synthetic_flux == KINSTAB_CENTRAL_FLUX)
        return (ks_face_damping){0};
    double dx = p->dx[axis], sound = ks_sound_speed(p), speed = sound * fabs(p->mach[axis]);
    if (p->synthetic_flux == KINSTAB_RUSANOV)
        return (ks_face_damping){.rusanov = (speed + sound) * roughness(p, axis, theta) / (2 * dx)};
    double resistance = 2 * cabs(ks_inertia(p)) * dx * dx + 2 * speed * dx +
                        2 * cabs(ks_implicit_weight(p, 1, ks_inertia(p)));
    return (ks_face_damping){.rhie_chow =
                                 resistance > 0 ? roughness(p, axis, theta) / resistance : 0};
}

/* Equation (8): a law's residual is -(r/w) capacity nu delta times its moment of (A - 1) Y. */
static double residual_factor(const ks_synthetic *s, double capacity) {
    const kinstab_problem *p = s->problem;
    return -capacity * s->model->nu * p->r / (ks_time_weight(p->synthetic_time) * p->kn);
}

static void fill_laws(ks_synthetic *s) {
    const kinstab_problem *p = s->problem;
    cplx per_capacity = ks_inertia(p) + I * ks_dot(s->model->flow, s->k);
    for (int axis = 0; axis < 3; axis++) {
        ks_face_damping face = ks_face_damping_of(p, axis, p->theta * p->direction[axis]);
        per_capacity += face.rusanov;
        s->rhie_chow += face.rhie_chow;
    }
    for (int row = 0; row < s->model->state; row++) {
        const ks_moment *m = &s->model->moments[row];
        if (m->slow) {
            add_implicit(s, row, row, m->capacity * per_capacity);
            add_divergence(s, row);
            add_diffusion(s, row);
        } else if (m->present) {
            add_fast_row(s, row);
        }
    }
}

/* Whether the law is the second of two that exchange energy. */
static bool is_second_partner(const ks_model *model, int row) {
    return model->moments[row].exchange != 0 && model->moments[row].partner < row;
}

/* Adds the exchange of energy to the second law of a pair. The first law is replaced by the sum of
 * the two, in which the exchange cancels. */
static void add_exchange(ks_synthetic *s, int row) {
    const ks_moment *m = &s->model->moments[row];
    double rate = m->exchange / s->problem->kn,
           residual = residual_factor(s, m->exchange / s->model->nu);
    ks_add_row(&s->left[m->partner], 1, &s->left[row]);
    ks_add_row(&s->right[m->partner], 1, &s->right[row]);
    for (int n = 0; s->right_of_any_y && n < KS_DISTRIBUTIONS; n++)
        for (int t = 0; t < KS_FUNCTIONAL_TERMS; t++)
            s->right_of_any_y[m->partner].factor[n][t] += s->right_of_any_y[row].factor[n][t];
    add_implicit(s, row, row, rate);
    add_implicit(s, row, m->partner, -rate);
    if (ks_is_consistent(s->problem)) {
        add_to_right(s, row, residual, &m->shape);
        add_to_right(s, row, -residual, &s->model->moments[m->partner].shape);
    }
}

static kinstab_status fill_from_scheme(ks_synthetic *s) {
    const ks_model *model = s->model;
    double factor[KS_MOST_MOMENTS];
    fill_laws(s);
    for (int row = 0; row < model->state; row++)
        factor[row] = residual_factor(s, model->moments[row].capacity);
    if (s->integrals && ks_is_consistent(s->problem))
        KS_TRY(ks_add_transport(s->problem, s->integrals, factor, s->right));
    for (int row = 0; row < model->state; row++)
        if (is_second_partner(model, row))
            add_exchange(s, row);
    return KINSTAB_OK;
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

kinstab_status ks_synthetic_fill(ks_synthetic *s, const kinstab_problem *p,
                                 const kinstab_integrals *integrals) {
    start(s, p, integrals->model);
    s->integrals = integrals;
    if (p->equations)
        return fill_from_caller(s);
    return ks_is_synthetic(p) ? fill_from_scheme(s) : KINSTAB_OK;
}

static void add_rhie_chow(const ks_synthetic *s, ks_row *row) {
    ks_row pressure = {0};
    for (int j = 0; j < s->model->state; j++)
        pressure.value[j] = s->model->moments[j].in_pressure;
    ks_add_row(row, s->rhie_chow, &pressure);
}

void ks_synthetic_sides(const ks_synthetic *s, const ks_row sweep[KS_MOST_MOMENTS],
                        ks_row left[KS_MOST_MOMENTS], ks_row right[KS_MOST_MOMENTS]) {
    const ks_model *model = s->model;
    memcpy(left, s->left, sizeof s->left);
    memcpy(right, s->right, sizeof s->right);
    for (int i = 0; i < model->state; i++) {
        if (model->moments[i].in_pressure)
            add_rhie_chow(s, &left[i]);
        if (is_second_partner(model, i)) {
            ks_add_row(&left[model->moments[i].partner], -1, &left[i]);
            ks_add_row(&right[model->moments[i].partner], -1, &right[i]);
        }
    }
    for (int i = 0; i < model->state && ks_is_consistent(s->problem); i++)
        for (int j = 0; j < model->state; j++)
            ks_add_row(&right[i], left[i].value[j], &sweep[j]);
}

/* The waves on which the steady equations are singular. Round-off may hide that from LAPACK. */
static bool is_known_singular(const ks_synthetic *s) {
    const kinstab_problem *p = s->problem;
    if (p->equations || !ks_is_steady(p))
        return false;
    double k = ks_length(s->k), mach_along = fabs(ks_dot(p->mach, s->k)) / k;
    double rounding = 8 * KS_EPS * ks_length(p->mach);
    bool has_sound = s->model->moments[KS_RHO].carried, same_in_every_cell = k == 0;
    bool no_face_flux = p->synthetic_flux == KINSTAB_CENTRAL_FLUX;
    for (int d = 0; d < 3; d++)
        same_in_every_cell &= roughness(p, d, p->theta * p->direction[d]) < KS_EPS;
    /* Where no first derivative acts, only a face flux holds the density. */
    if (same_in_every_cell || (k == 0 && has_sound && no_face_flux))
        return true;
    /* A wave across the mean flow is as in a gas at rest. */
    kinstab_problem at_rest = *p;
    memset(at_rest.mach, 0, sizeof at_rest.mach);
    if (!(mach_along > rounding) && ks_is_always_singular(&at_rest))
        return true;
    /* Sound against a flow at Mach 1 stands still, so something must damp it. */
    bool undamped =
        ks_implicit_weight(p, 1, 0) == 0 && no_face_flux && s->model->distributions == 1;
    return undamped && has_sound && fabs(mach_along - 1) <= rounding;
}

kinstab_status ks_synthetic_solve(ks_synthetic *s, ks_row solution[KS_MOST_MOMENTS]) {
    if (is_known_singular(s))
        return KINSTAB_SINGULAR;
    /* Rhie and Chow's flux may dwarf the rest of its rows, so it is taken out of all but one. */
    for (int i = KS_RHO + 1; i < s->model->state && s->rhie_chow > 0; i++)
        if (s->model->moments[i].in_pressure) {
            ks_add_row(&s->left[i], -1, &s->left[KS_RHO]);
            ks_add_row(&s->right[i], -1, &s->right[KS_RHO]);
        }
    add_rhie_chow(s, &s->left[KS_RHO]);
    ks_keep_flow(s->model, 1, s->left);
    ks_keep_flow(s->model, 0, s->right);
    return ks_solve_rows(s->model->state, s->left, s->right, solution);
}

/* ---- The correction for any Y ---- */

/* The rows of R, and beta L^-1. */
typedef struct {
    ks_synthetic equations;
    ks_functional right[KS_MOST_MOMENTS];
    ks_row inverse[KS_MOST_MOMENTS];
} correction_work;

/* D_i is row i of beta L^-1 times the right sides, less beta M*_i unless those are residuals.
 * `transport` is the size of A - 1. */
static void find_correction(const correction_work *w, int i, double transport, ks_correction *c) {
    const ks_synthetic *s = &w->equations;
    const ks_row *inverse = &w->inverse[i];
    bool consistent = ks_is_consistent(s->problem);
    if (!consistent)
        ks_add_polynomial(&c->of_error[i], -ks_relaxation(s->problem), &s->model->moments[i].shape);
    for (int j = 0; j < s->model->state; j++) {
        const ks_moment *law = &s->model->moments[j];
        /* The residual of a second partner is in the row of the first too. */
        bool twice = is_second_partner(s->model, j);
        cplx entry = inverse->value[j] + (twice ? inverse->value[law->partner] : 0);
        double error = inverse->error[j] + (twice ? inverse->error[law->partner] : 0);
        double factor = consistent ? residual_factor(s, law->capacity) : 0;
        c->of_transport[i][j] = factor * entry;
        c->rounding[i] += transport * fabs(factor) * law->shape.scale * law->shape.count * error;
        for (int n = 0; n < s->model->distributions && inverse->value[j] != 0; n++)
            for (int t = 0; t < KS_FUNCTIONAL_TERMS; t++) {
                c->of_error[i].factor[n][t] += inverse->value[j] * w->right[j].factor[n][t];
                c->rounding[i] += inverse->error[j] * ks_abs1(w->right[j].factor[n][t]);
            }
    }
}

kinstab_status ks_correction_of(const kinstab_problem *p, const ks_model *model, ks_correction *c) {
    correction_work *w = calloc(1, sizeof *w);
    if (!w)
        return KINSTAB_NO_MEMORY;
    start(&w->equations, p, model);
    w->equations.right_of_any_y = w->right;
    fill_from_scheme(&w->equations);
    for (int i = 0; i < model->state; i++)
        w->equations.right[i].value[i] = ks_relaxation(p); /* so that the solution is beta L^-1 */
    kinstab_status status = ks_synthetic_solve(&w->equations, w->inverse);
    ks_denominator y0 = ks_denominator_of(p);
    double transport = ks_abs1(ks_time_term(&y0)) +
                       (ks_length(y0.b) + ks_length(y0.damping)) * (1 + ks_length(y0.flow));
    memset(c, 0, sizeof *c);
    for (int i = 0; i < model->state && status == KINSTAB_OK; i++)
        find_correction(w, i, transport, c);
    free(w);
    return status;
}
