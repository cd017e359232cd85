#include "fourier/rate.h"

#include <string.h>

#include "fourier/fast/engine.h"
#include "fourier/quadrature.h"
#include "fourier/spectrum.h"
#include "host/floats.h"
#include "host/memory.h"
#include "numerics/abi.h"

static bool runs_fast(const kinstab_problem *p) {
    return p->engine == KINSTAB_FAST && ks_closed_forms_cover(p);
}

static kinstab_status fast_point(const kinstab_problem *p, kinstab_result *result) {
    ks_batch batch;
    batch.count = 1;
    batch.kn[0] = p->kn;
    batch.dt[0] = p->dt;
    batch.theta[0] = p->theta;
    ks_batch_rates(p, &batch);
    result->rate = batch.rate[0];
    result->error = batch.error[0];
    result->one_minus_rate = batch.gap[0];
    result->stability = ks_stability(result->rate, result->error);
    return (kinstab_status)batch.status[0];
}

kinstab_status ks_rate(const kinstab_problem *problem, kinstab_result *result) {
    KS_TRY(ks_quadrature_rate(problem, result));
    return runs_fast(problem) ? fast_point(problem, result) : KINSTAB_OK;
}

kinstab_status ks_brief_rate(const kinstab_problem *problem, kinstab_result *result) {
    return runs_fast(problem) ? fast_point(problem, result) : ks_quadrature_rate(problem, result);
}

/* ---- The public functions ---- */

/* A sweep has no point of its own. */
static kinstab_status take_problem(kinstab_problem *p, const kinstab_problem *given,
                                   bool has_point) {
    if (ks_problem_complete(p, given) || (has_point && ks_point_fault(p->kn, p->dt, p->theta)))
        return KINSTAB_INVALID;
    return ks_room_for_lapack() ? KINSTAB_OK : KINSTAB_NO_MEMORY;
}

static bool fits(const kinstab_result *result) {
    return ks_abi_fits(result, KS_SIZE_THROUGH(kinstab_result, eigenvalues));
}

kinstab_status kinstab_rate(const kinstab_problem *problem, kinstab_result *result) {
    KS_GUARD_FLOATS();
    kinstab_problem p;
    kinstab_result ours = ks_no_result();
    if (!fits(result))
        return KINSTAB_INVALID;
    kinstab_status status = take_problem(&p, problem, true);
    if (status == KINSTAB_OK)
        status = ks_rate(&p, &ours);
    ks_abi_write(result, &ours, sizeof ours);
    return status;
}

/* The moments that the model lacks have zeros, and an eigenvector each. */
static void place_among_eight(const ks_matrices *m, kinstab_matrices *out) {
    cplx(*const parts[])[KS_MOMENTS] = {out->C, out->L, out->R, out->G, out->eigenvectors};
    unsigned lacking = (1U << KS_MOMENTS) - 1;
    for (int i = 0; i < m->n; i++) {
        out->eigenvalues[i] = m->part[KINSTAB_EIGENVALUES][i];
        lacking &= ~(1U << m->place[i]);
        for (int part = 0; part <= KINSTAB_EIGENVECTORS; part++)
            for (int j = 0; j < m->n; j++)
                parts[part][part == KINSTAB_EIGENVECTORS ? i : m->place[i]][m->place[j]] =
                    m->part[part][i * m->n + j];
    }
    for (int place = 0, i = m->n; place < KS_MOMENTS; place++)
        if (lacking & 1U << place)
            out->eigenvectors[i++][place] = 1;
}

kinstab_status kinstab_amplification(const kinstab_problem *problem, kinstab_matrices *matrices) {
    KS_GUARD_FLOATS();
    kinstab_problem p;
    kinstab_matrices ours = KINSTAB_MATRICES();
    ks_matrices m;
    if (!ks_abi_fits(matrices, KS_SIZE_THROUGH(kinstab_matrices, eigenvectors)))
        return KINSTAB_INVALID;
    KS_TRY(take_problem(&p, problem, true));
    kinstab_status status = ks_quadrature_matrices(&p, &m);
    if (m.n > 0 && m.place[m.n - 1] >= KS_MOMENTS)
        return KINSTAB_INVALID;
    place_among_eight(&m, &ours);
    ks_abi_write(matrices, &ours, sizeof ours);
    return status;
}

const char *kinstab_moment_name(const kinstab_problem *problem, size_t index) {
    KS_GUARD_FLOATS();
    kinstab_problem p;
    ks_model model;
    if (ks_problem_complete(&p, problem))
        return NULL;
    p.conserve = 0;
    ks_model_of(&p, &model);
    for (int i = 0; i < model.state; i++)
        if (model.moments[i].present && index-- == 0)
            return model.moments[i].name;
    return NULL;
}

kinstab_status kinstab_matrix(const kinstab_problem *problem, kinstab_matrix_part part, size_t n,
                              kinstab_complex *entries) {
    KS_GUARD_FLOATS();
    kinstab_problem p;
    ks_matrices m;
    if (!entries || (unsigned)part >= KS_MATRIX_PARTS)
        return KINSTAB_INVALID;
    KS_TRY(take_problem(&p, problem, true));
    kinstab_status status = ks_quadrature_matrices(&p, &m);
    if (n != (size_t)m.n)
        return status == KINSTAB_NO_MEMORY ? status : KINSTAB_INVALID;
    memcpy(entries, m.part[part], (part == KINSTAB_EIGENVALUES ? n : n * n) * sizeof *entries);
    return status == KINSTAB_SINGULAR && part < KINSTAB_G_MATRIX ? KINSTAB_OK : status;
}

double kinstab_iterations(const kinstab_result *result, double tolerance) {
    KS_GUARD_FLOATS();
    if (!fits(result) || !(tolerance > 0 && tolerance < 1))
        return NAN;
    /* Volatile, or the compiler may put the arithmetic after the guard's end. */
    volatile double count = ks_iterations(result->rate, result->one_minus_rate, log(tolerance));
    return count;
}

kinstab_status kinstab_sweep(const kinstab_problem *problem, size_t count, const double *kn,
                             const double *dt, const double *theta, double *rates, double *errors) {
    KS_GUARD_FLOATS();
    kinstab_problem p = {0};
    if (!rates)
        return KINSTAB_INVALID;
    kinstab_status first = take_problem(&p, problem, false);
    bool valid = first == KINSTAB_OK;
    p.engine = ks_choose_engine(p.engine, (double)count);
    for (size_t done = 0; done < count; done += KS_BATCH) {
        ks_batch batch = {.count = count - done < KS_BATCH ? count - done : KS_BATCH};
        bool bad[KS_BATCH] = {false};
        for (size_t i = 0; i < batch.count; i++) {
            batch.kn[i] = kn ? kn[done + i] : p.kn;
            batch.dt[i] = dt ? dt[done + i] : p.dt;
            batch.theta[i] = theta ? theta[done + i] : p.theta;
            bad[i] = !valid || ks_point_fault(batch.kn[i], batch.dt[i], batch.theta[i]);
            if (bad[i]) /* any valid point holds its place */
                batch.kn[i] = batch.dt[i] = batch.theta[i] = 1;
        }
        if (valid)
            ks_batch_rates(&p, &batch);
        for (size_t i = 0; i < batch.count; i++) {
            rates[done + i] = bad[i] ? NAN : batch.rate[i];
            if (errors)
                errors[done + i] = bad[i] ? NAN : batch.error[i];
            if (first == KINSTAB_OK)
                first = bad[i] ? KINSTAB_INVALID : (kinstab_status)batch.status[i];
        }
    }
    return first;
}
