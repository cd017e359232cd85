#include "fourier/quadrature.h"

#include <stdlib.h>
#include <string.h>

#include "fourier/blocks.h"
#include "fourier/inexact.h"
#include "fourier/spectrum.h"
#include "fourier/synthetic.h"
#include "kinetic/grids.h"
#include "numerics/decay.h"

/* share * C, where C takes the error of the moments through one sweep. */
static ks_amplifier sweep_matrix(double share, const kinstab_integrals *in) {
    ks_amplifier c = {.n = in->model->state,
                      .shift = share * in->table[0][0][0],
                      .complement = (1 - share) + share * in->complement,
                      .shift_error = fabs(share) * ks_mean_error(in)};
    for (int i = 0; i < c.n && share != 0; i++) {
        ks_row row = ks_shifted_row(in, i);
        for (int j = 0; j < c.n; j++) {
            c.rest[i].value[j] = share * row.value[j];
            c.rest[i].error[j] = fabs(share) * row.error[j];
        }
    }
    return c;
}

/* a b, with its errors. It keeps its shift apart, and so the digits of 1 - e. */
static ks_amplifier product(const ks_amplifier *a, const ks_amplifier *b) {
    ks_amplifier ab = {.n = a->n,
                       .shift = a->shift * b->shift,
                       .complement = a->complement + a->shift * b->complement,
                       .shift_error =
                           ks_abs1(a->shift) * b->shift_error + ks_abs1(b->shift) * a->shift_error};
    for (int i = 0; i < ab.n; i++) {
        const ks_row *row = &a->rest[i];
        ks_add_row(&ab.rest[i], a->shift, &b->rest[i]);
        ks_add_row(&ab.rest[i], b->shift, row);
        for (int k = 0; k < ab.n; k++) {
            ks_add_row(&ab.rest[i], row->value[k], &b->rest[k]);
            ab.rest[i].error[k] += a->shift_error * ks_abs1(b->rest[i].value[k]) +
                                   b->shift_error * ks_abs1(row->value[k]);
            for (int j = 0; j < ab.n; j++)
                ab.rest[i].error[j] += row->error[k] * ks_abs1(b->rest[k].value[j]);
        }
    }
    return ab;
}

/* Multiplies g by C^count, by repeated squaring. */
static void multiply_by_sweeps(const kinstab_integrals *in, int count, ks_amplifier *g) {
    for (ks_amplifier power = sweep_matrix(1, in);; power = product(&power, &power)) {
        if (count % 2)
            *g = product(g, &power);
        if ((count /= 2) == 0)
            return;
    }
}

/* The work space of one point, which is too large for a caller's stack. */
typedef struct {
    kinstab_problem problem;
    kinstab_velocity *fitted;
    ks_model model;
    kinstab_integrals integrals;
    ks_synthetic equations;
    ks_amplifier g;
    ks_row rows[3][KS_MOST_MOMENTS];
    ks_eigenpair pairs[KS_MOST_MOMENTS];
} analysis;

/* The rules are checked again, as a range of parameters may reach a combination that its first
 * point did not have. Call end_analysis also if this fails. */
static kinstab_status begin_analysis(const kinstab_problem *problem, analysis **made) {
    analysis *a = *made = malloc(sizeof *a);
    if (!a)
        return KINSTAB_NO_MEMORY;
    a->problem = *problem;
    a->fitted = NULL;
    if (ks_combination_fault(problem))
        return KINSTAB_INVALID;
    KS_TRY(ks_fit_grid(&a->problem, &a->fitted));
    ks_model_of(&a->problem, &a->model);
    return KINSTAB_OK;
}

static void end_analysis(analysis *a) {
    if (a)
        kinstab_velocity_free(a->fitted);
    free(a);
}

/* Along an axis the blocks are exact. Off it, round-off would mix blocks whose sizes differ by up
 * to theta dt. So without a grid or a stencil, the wave is turned onto the first axis, with the
 * part of the mean flow that lies along it. Returns whether it was. */
static bool turn_onto_x1(analysis *a) {
    kinstab_problem *p = &a->problem;
    if (p->velocity || ks_has_stencil(p) || p->equations ||
        (p->direction[0] == 1 && ks_wave_axes(p) == 1))
        return false;
    double along = ks_dot(p->mach, p->direction);
    ks_set(p, KS_P_MACH, fabs(along) > 8 * KS_EPS * ks_length(p->mach) ? along : 0);
    memcpy(p->direction, (double[3]){1, 0, 0}, sizeof p->direction);
    ks_model_of(p, &a->model);
    return true;
}

static kinstab_status fill_equations(analysis *a) {
    KS_TRY(ks_integrate(&a->problem, &a->model, &a->integrals));
    return ks_synthetic_fill(&a->equations, &a->problem, &a->integrals);
}

/* G of equation (1) and its eigenpairs, after fill_equations. With consistency terms, the equations
 * give L^-1 R - C in place of L^-1 R. */
static kinstab_status amplify(analysis *a) {
    const kinstab_problem *p = &a->problem;
    double beta = ks_relaxation(p);
    ks_row *solved = a->rows[0];
    if (beta != 0)
        KS_TRY(ks_synthetic_solve(&a->equations, solved));
    a->g = sweep_matrix(ks_is_consistent(p) ? 1 : 1 - beta, &a->integrals);
    for (int i = 0; i < a->g.n && beta != 0; i++)
        ks_add_row(&a->g.rest[i], beta, &solved[i]);
    if (p->sweeps > 1)
        multiply_by_sweeps(&a->integrals, p->sweeps - 1, &a->g);
    ks_keep_flow(&a->model, -a->g.shift, a->g.rest);
    return ks_spectrum(&a->g, a->pairs);
}

kinstab_result ks_no_result(void) {
    kinstab_result result = {
        .size = sizeof result, .rate = NAN, .error = NAN, .one_minus_rate = NAN};
    for (size_t i = 0; i < KS_COUNT(result.eigenvalues); i++)
        result.eigenvalues[i] = NAN;
    return result;
}

static kinstab_status find_rate(analysis *a, double floor, kinstab_result *result) {
    if (ks_is_inexact(&a->problem))
        return ks_inexact_rate(&a->problem, &a->model, floor, result);
    turn_onto_x1(a);
    KS_TRY(fill_equations(a));
    KS_TRY(amplify(a));
    *result = ks_summarise(&a->model, a->pairs, a->g.n, a->problem.direction);
    return KINSTAB_OK;
}

kinstab_status ks_quadrature_rate_above(const kinstab_problem *problem, double floor,
                                        kinstab_result *result) {
    analysis *a;
    *result = ks_no_result();
    kinstab_status status = begin_analysis(problem, &a);
    if (status == KINSTAB_OK)
        status = find_rate(a, floor, result);
    end_analysis(a);
    return status;
}

kinstab_status ks_quadrature_rate(const kinstab_problem *problem, kinstab_result *result) {
    return ks_quadrature_rate_above(problem, 0, result);
}

/* ---- The matrices themselves ---- */

/* An entry of the matrix that takes moments from the frame of the wave to the axes or, if `back` is
 * set, from the axes to that frame. It is a product of direction cosines, one for each index. A
 * tensor's row off the diagonal stands for two components, the second with its indices swapped. */
static double rotation_entry(const ks_moment *to, const ks_moment *from, const double frame[9],
                             bool back) {
    double share[2] = {1, from->rank == 2 && from->axis[0] != from->axis[1]};
    for (int swapped = 0; swapped < 2; swapped++)
        for (int r = 0; r < to->rank; r++) {
            int own = to->axis[r], other = from->axis[r ^ swapped];
            share[swapped] *= back ? frame[3 * own + other] : frame[3 * other + own];
        }
    return to->kind == from->kind ? share[0] + share[1] : 0;
}

/* Rotates n numbers that are `stride` apart: a vector, or a row of a matrix. */
static void rotate(const ks_model *model, const ks_matrices *m, const double frame[9], bool is_row,
                   cplx *x, ptrdiff_t stride) {
    cplx turned[KS_MOST_MOMENTS] = {0};
    for (int i = 0; i < m->n; i++)
        for (int j = 0; j < m->n; j++) {
            const ks_moment *a = &model->moments[m->place[i]], *b = &model->moments[m->place[j]];
            turned[i] +=
                (is_row ? rotation_entry(b, a, frame, true) : rotation_entry(a, b, frame, false)) *
                x[j * stride];
        }
    for (int i = 0; i < m->n; i++)
        x[i * stride] = turned[i];
}

/* Undoes turn_onto_x1, for G and its eigenvectors. */
static void rotate_back(const ks_model *model, const double direction[3], ks_matrices *m) {
    double frame[9];
    ks_frame(direction, frame);
    for (ptrdiff_t i = 0; i < m->n; i++) {
        cplx *vector = m->part[KINSTAB_EIGENVECTORS] + i * m->n;
        rotate(model, m, frame, false, vector, 1);
        ks_normalise((size_t)m->n, vector);
        rotate(model, m, frame, true, m->part[KINSTAB_G_MATRIX] + i * m->n, 1);
    }
    for (int j = 0; j < m->n; j++)
        rotate(model, m, frame, false, m->part[KINSTAB_G_MATRIX] + j, m->n);
}

static void store_matrix(const ks_row *rows, cplx shift, kinstab_matrix_part part, ks_matrices *m) {
    for (int i = 0; i < m->n; i++)
        for (int j = 0; j < m->n; j++)
            m->part[part][i * m->n + j] =
                rows[m->place[i]].value[m->place[j]] + (i == j ? shift : 0);
}

/* A moment that the model lacks has an eigenvector of its own, which is left out. */
static void store_eigenpairs(const analysis *a, ks_matrices *m) {
    int n = 0;
    for (const ks_eigenpair *pair = a->pairs; pair < a->pairs + a->g.n && n < m->n; pair++) {
        bool present = false;
        for (int j = 0; j < m->n; j++) {
            m->part[KINSTAB_EIGENVECTORS][n * m->n + j] = pair->vector[m->place[j]];
            present = present || pair->vector[m->place[j]] != 0;
        }
        m->part[KINSTAB_EIGENVALUES][n] = pair->value;
        n += present;
    }
}

/* C, L and R are built for the wave as it is. G comes as it does for the rate. */
static kinstab_status find_matrices(analysis *a, const double direction[3], ks_matrices *m) {
    ks_row *sweep = a->rows[0], *left = a->rows[1], *right = a->rows[2];
    for (int i = 0; i < a->model.state; i++)
        if (a->model.moments[i].present) {
            m->names[m->n] = a->model.moments[i].name;
            m->symbols[m->n] = a->model.moments[i].symbol;
            m->place[m->n++] = i;
        }
    if (ks_is_inexact(&a->problem))
        return KINSTAB_INVALID;
    KS_TRY(fill_equations(a));
    for (int i = 0; i < a->model.state; i++) {
        sweep[i] = (ks_row){0};
        ks_add_integral(&sweep[i], &a->integrals, 1, &a->model.moments[i].shape);
    }
    ks_synthetic_sides(&a->equations, sweep, left, right);
    store_matrix(sweep, 0, KINSTAB_C_MATRIX, m);
    store_matrix(left, 0, KINSTAB_L_MATRIX, m);
    store_matrix(right, 0, KINSTAB_R_MATRIX, m);
    bool turned = turn_onto_x1(a);
    if (turned)
        KS_TRY(fill_equations(a));
    KS_TRY(amplify(a));
    store_matrix(a->g.rest, a->g.shift, KINSTAB_G_MATRIX, m);
    store_eigenpairs(a, m);
    if (turned)
        rotate_back(&a->model, direction, m);
    return KINSTAB_OK;
}

kinstab_status ks_quadrature_matrices(const kinstab_problem *problem, ks_matrices *m) {
    analysis *a;
    m->n = 0;
    for (int part = 0; part < KS_MATRIX_PARTS; part++)
        for (size_t i = 0; i < KS_COUNT(m->part[part]); i++)
            m->part[part][i] = NAN;
    kinstab_status status = begin_analysis(problem, &a);
    if (status == KINSTAB_OK)
        status = find_matrices(a, problem->direction, m);
    end_analysis(a);
    return status;
}
