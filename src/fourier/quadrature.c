#include "fourier/quadrature.h"

#include <string.h>

#include "fourier/blocks.h"
#include "fourier/inexact.h"
#include "fourier/spectrum.h"
#include "fourier/synthetic.h"

/* share * C. */
static ks_amplifier sweep_times(double share, const kinstab_integrals *in) {
    cplx first = in->table[0][0][0];
    ks_amplifier c = {.shift = share * first,
                      .shift_error =
                          fabs(share) * (in->relative_error * ks_abs1(first) + in->absolute_error)};
    for (int i = 0; i < KS_MOMENTS && share != 0; i++) {
        ks_row row = ks_shifted_row(in, i);
        for (int j = 0; j < KS_MOMENTS; j++) {
            c.rest[i].value[j] = share * row.value[j];
            c.rest[i].error[j] = fabs(share) * row.error[j];
        }
    }
    c.complement = (1 - share) + share * in->complement;
    return c;
}

/* The product keeps its shift apart, and so the digits of 1 - e. */
static ks_amplifier product(const ks_amplifier *a, const ks_amplifier *b) {
    ks_amplifier ab = {.shift = a->shift * b->shift,
                       .complement = a->complement + a->shift * b->complement,
                       .shift_error =
                           ks_abs1(a->shift) * b->shift_error + ks_abs1(b->shift) * a->shift_error};
    for (int i = 0; i < KS_MOMENTS; i++) {
        const ks_row *row = &a->rest[i];
        ks_add_row(&ab.rest[i], a->shift, &b->rest[i]);
        ks_add_row(&ab.rest[i], b->shift, row);
        for (int k = 0; k < KS_MOMENTS; k++) {
            ks_add_row(&ab.rest[i], row->value[k], &b->rest[k]);
            ab.rest[i].error[k] += a->shift_error * ks_abs1(b->rest[i].value[k]) +
                                   b->shift_error * ks_abs1(row->value[k]);
            for (int j = 0; j < KS_MOMENTS; j++)
                ab.rest[i].error[j] += row->error[k] * ks_abs1(b->rest[k].value[j]);
        }
    }
    return ab;
}

/* Multiplies g by C^count, by repeated squaring. */
static void sweep_before(const kinstab_integrals *in, int count, ks_amplifier *g) {
    for (ks_amplifier power = sweep_times(1, in);; power = product(&power, &power)) {
        if (count % 2)
            *g = product(g, &power);
        if ((count /= 2) == 0)
            return;
    }
}

/* Equation (1): G = (beta L^-1 R + (1 - beta) C) C^(sweeps - 1), where CIS has beta = 0. */
static kinstab_status amplify(const kinstab_problem *p, kinstab_integrals *in, ks_synthetic *s,
                              ks_amplifier *g) {
    double beta = ks_relaxation(p);
    ks_row solved[KS_MOMENTS];
    KS_TRY(ks_integrate(p, in));
    ks_synthetic_start(s, p, in);
    KS_TRY(ks_synthetic_fill(s));
    if (beta != 0)
        KS_TRY(ks_synthetic_solve(s, s->right, solved));
    *g = sweep_times(ks_is_consistent(p) ? 1 : 1 - beta, in);
    for (int i = 0; i < KS_MOMENTS && beta != 0; i++)
        ks_add_row(&g->rest[i], beta, &solved[i]);
    if (p->sweeps > 1)
        sweep_before(in, p->sweeps - 1, g);
    ks_keep_flow(p, -g->shift, g->rest);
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

static kinstab_status exact_rate(const kinstab_problem *problem, kinstab_result *result) {
    kinstab_problem p = aligned(problem);
    ks_amplifier g;
    ks_eigenpair pairs[KS_MOMENTS];
    KS_TRY(eigenpairs(&p, &g, pairs));
    *result = ks_summarise(pairs, KS_MOMENTS, p.direction);
    return KINSTAB_OK;
}

/* A sweep or a search may reach a combination that its first point did not have. */
kinstab_status ks_quadrature_rate_above(const kinstab_problem *problem, double floor,
                                        kinstab_result *result) {
    *result = ks_no_result();
    if (ks_combination_fault(problem) || !ks_is_paper_gas(problem) || problem->cfl > 0)
        return KINSTAB_INVALID;
    return ks_is_inexact(problem) ? ks_inexact_rate(problem, floor, result)
                                  : exact_rate(problem, result);
}

kinstab_status ks_quadrature_rate(const kinstab_problem *problem, kinstab_result *result) {
    return ks_quadrature_rate_above(problem, 0, result);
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
    }
    ks_synthetic_sides(&s, out);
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
    if (ks_combination_fault(problem) || !ks_is_paper_gas(problem) || ks_is_inexact(problem))
        return KINSTAB_INVALID;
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
