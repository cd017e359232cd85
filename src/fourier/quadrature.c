#include "fourier/quadrature.h"

#include <string.h>

#include "fourier/blocks.h"
#include "fourier/spectrum.h"
#include "fourier/synthetic.h"

/* The steady equations lose the density where no first derivative acts, and lose the transverse
 * velocity where there is no viscosity. Round-off may hide either from LAPACK. */
static bool known_singular(const ks_synthetic *s) {
    const kinstab_problem *p = s->problem;
    bool inviscid =
        p->scheme == KINSTAB_HOLO || (p->scheme == KINSTAB_GSIS2 && isinf(p->delta_eff));
    return !p->equations && isinf(p->dt) && (inviscid || ks_length(s->k) == 0);
}

/* Equation (1): G = beta L^-1 R + (1 - beta) C, where CIS has beta = 0. */
static kinstab_status amplify(const kinstab_problem *p, kinstab_integrals *in, ks_synthetic *s,
                              ks_amplifier *g) {
    double beta = ks_is_synthetic(p) ? p->relax : 0, kinetic = 1 - beta;
    KS_TRY(ks_integrate(p, in));
    ks_synthetic_start(s, p, in);
    KS_TRY(ks_synthetic_fill(s));
    cplx first = in->table[0][0][0];
    *g = (ks_amplifier){.shift = kinetic * first,
                        .complement = beta + kinetic * in->complement,
                        .shift_error = fabs(kinetic) *
                                       (in->relative_error * ks_abs1(first) + in->absolute_error)};
    if (beta != 0)
        KS_TRY(known_singular(s) ? KINSTAB_SINGULAR : ks_solve_rows(s->left, s->right, g->rest));
    for (int i = 0; i < KS_MOMENTS && kinetic != 0; i++) {
        ks_row row = ks_shifted_row(in, i);
        for (int j = 0; j < KS_MOMENTS; j++) {
            g->rest[i].value[j] = beta * g->rest[i].value[j] + kinetic * row.value[j];
            g->rest[i].error[j] = beta * g->rest[i].error[j] + fabs(kinetic) * row.error[j];
        }
    }
    return KINSTAB_OK;
}

/* Along an axis the blocks are exact. Off it, round-off would mix blocks whose sizes differ by up
 * to theta dt, so an isotropic problem is solved along the first axis. */
static kinstab_problem aligned(const kinstab_problem *problem) {
    kinstab_problem p = *problem;
    if (ks_is_isotropic(&p) && !p.equations)
        memcpy(p.direction, (double[3]){1, 0, 0}, sizeof p.direction);
    return p;
}

static kinstab_status eigenpairs(const kinstab_problem *p, ks_amplifier *g, ks_eigenpair *pairs) {
    kinstab_integrals integrals;
    ks_synthetic equations;
    KS_TRY(amplify(p, &integrals, &equations, g));
    return ks_spectrum(g, pairs);
}

kinstab_result ks_no_result(void) {
    kinstab_result result = {
        .size = sizeof result, .rate = NAN, .error = NAN, .one_minus_rate = NAN};
    for (int i = 0; i < KS_MOMENTS; i++)
        result.eigenvalues[i] = NAN;
    return result;
}

kinstab_status ks_quadrature_rate(const kinstab_problem *problem, kinstab_result *result) {
    kinstab_problem p = aligned(problem);
    ks_amplifier g;
    ks_eigenpair pairs[KS_MOMENTS];
    kinstab_status status = eigenpairs(&p, &g, pairs);
    *result = status == KINSTAB_OK ? ks_summarise(pairs, p.direction) : ks_no_result();
    return status;
}

/* Takes u and q from the frame's components to the axes'. Entries are `stride` apart. */
static void turn(const double frame[9], cplx *moments, ptrdiff_t stride) {
    for (int first = KS_U; first <= KS_Q; first += KS_Q - KS_U) {
        cplx *x = moments + first * stride, old[3] = {x[0], x[stride], x[2 * stride]};
        for (int d = 0; d < 3; d++)
            x[d * stride] = old[0] * frame[d] + old[1] * frame[3 + d] + old[2] * frame[6 + d];
    }
}

static void turn_results(const double direction[3], kinstab_matrices *out) {
    double frame[9];
    cplx g[KS_MOMENTS * KS_MOMENTS];
    ks_frame(direction, frame);
    memcpy(g, out->G, sizeof g);
    for (ptrdiff_t i = 0; i < KS_MOMENTS; i++) {
        turn(frame, out->eigenvectors[i], 1);
        turn(frame, g + i * KS_MOMENTS, 1);
    }
    for (int j = 0; j < KS_MOMENTS; j++)
        turn(frame, g + j, KS_MOMENTS);
    memcpy(out->G, g, sizeof g);
}

static kinstab_status fill_factors(const kinstab_problem *p, kinstab_matrices *out) {
    kinstab_integrals integrals;
    ks_synthetic s;
    KS_TRY(ks_integrate(p, &integrals));
    ks_synthetic_start(&s, p, &integrals);
    KS_TRY(ks_synthetic_fill(&s));
    for (int i = 0; i < KS_MOMENTS; i++) {
        ks_row row = {0};
        ks_polynomial test = ks_moment_polynomial(i);
        ks_add_integral(&row, &integrals, 1, &test);
        memcpy(out->C[i], row.value, sizeof row.value);
        memcpy(out->L[i], s.left[i].value, sizeof row.value);
        memcpy(out->R[i], s.right[i].value, sizeof row.value);
    }
    return KINSTAB_OK;
}

kinstab_status ks_quadrature_matrices(const kinstab_problem *problem, kinstab_matrices *out) {
    kinstab_problem p = aligned(problem);
    ks_amplifier g;
    ks_eigenpair pairs[KS_MOMENTS];
    *out = KINSTAB_MATRICES();
    for (int i = 0; i < KS_MOMENTS; i++) {
        out->eigenvalues[i] = NAN;
        for (int j = 0; j < KS_MOMENTS; j++)
            out->G[i][j] = out->eigenvectors[i][j] = NAN;
    }
    KS_TRY(fill_factors(problem, out));
    KS_TRY(eigenpairs(&p, &g, pairs));
    for (int i = 0; i < KS_MOMENTS; i++) {
        out->eigenvalues[i] = pairs[i].value;
        memcpy(out->eigenvectors[i], pairs[i].vector, sizeof pairs[i].vector);
        memcpy(out->G[i], g.rest[i].value, sizeof out->G[i]);
        out->G[i][i] += g.shift;
    }
    if (ks_is_isotropic(problem) && !problem->equations)
        turn_results(problem->direction, out);
    return KINSTAB_OK;
}
