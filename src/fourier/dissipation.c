#include "fourier/dissipation.h"

#include <stdlib.h>

#include "numerics/linalg.h"

const char *const ks_wave_names[] = {"viscosity", "conductivity", "sound", "all", NULL};

/* Each wave of Euler's equations, in rho, u1 and tau or else in u2: its right and left eigenvector,
 * whose product is 1, and its speed. That of sound is sqrt(5/6). */
static const struct {
    double right[3], left[3], speed;
} WAVES[KS_WAVES] = {
    [KS_SHEAR_WAVE] = {{1}, {1}, 0},
    [KS_HEAT_WAVE] = {{1, 0, -1}, {0.4, 0, -0.6}, 0},
    [KS_SOUND_WAVE] = {{1, 0.9128709291752769, 2.0 / 3},
                       {0.3, 0.5477225575051661, 0.3},
                       0.9128709291752769},
};

typedef struct {
    const ks_pencil *pencil;
    cplx *matrix;              /* the LU factors of a combination of P and Q */
    cplx *right, *left, *work; /* states: the two eigenvectors so far, and scratch */
    int *pivots;
} workspace;

static kinstab_status workspace_new(workspace *w, const ks_pencil *pencil) {
    size_t n = pencil->size;
    *w = (workspace){.pencil = pencil, .matrix = calloc(n * (n + 4), sizeof(cplx))};
    if (!w->matrix)
        return KINSTAB_NO_MEMORY;
    w->right = w->matrix + n * n;
    w->left = w->right + n;
    w->work = w->left + n;
    w->pivots = (int *)(w->work + n);
    return KINSTAB_OK;
}

/* work = matrix * x, or its adjoint's. */
static void multiply(const workspace *w, const cplx *matrix, bool adjoint, const cplx *x) {
    size_t n = w->pencil->size;
    for (size_t i = 0; i < n; i++) {
        w->work[i] = 0;
        for (size_t j = 0; j < n; j++)
            w->work[i] += (adjoint ? conj(matrix[j + i * n]) : matrix[i + j * n]) * x[j];
    }
}

static cplx left_matrix_right(const workspace *w, const cplx *matrix) {
    cplx sum = 0;
    multiply(w, matrix, false, w->right);
    for (size_t i = 0; i < w->pencil->size; i++)
        sum += conj(w->left[i]) * w->work[i];
    return sum;
}

static kinstab_status factor(const workspace *w, double of_p, cplx of_q) {
    const ks_pencil *pencil = w->pencil;
    for (size_t i = 0; i < pencil->size * pencil->size; i++)
        w->matrix[i] = of_p * pencil->p[i] + of_q * pencil->q[i];
    return ks_factor((int)pencil->size, w->matrix, w->pivots);
}

/* x <- (P + lambda Q)^-1 Q x, or the same with the adjoints, and rescaled. */
static void inverse_step(const workspace *w, bool adjoint, cplx *x) {
    size_t n = w->pencil->size;
    double length = 0;
    multiply(w, w->pencil->q, adjoint, x);
    ks_solve((int)n, w->matrix, w->pivots, adjoint, w->work);
    for (size_t i = 0; i < n; i++)
        length = fmax(length, ks_abs1(w->work[i]));
    for (size_t i = 0; i < n; i++)
        x[i] = w->work[i] / length;
}

static void start_from(const workspace *w, ks_wave wave) {
    const ks_pencil *pencil = w->pencil;
    for (size_t i = 0; i < pencil->size; i++) {
        w->right[i] = w->left[i] = 0;
        for (size_t m = 0; m + 1 < pencil->moments; m++) {
            w->right[i] += WAVES[wave].right[m] * pencil->gain[m * pencil->size + i];
            w->left[i] += WAVES[wave].left[m] * pencil->reading[m * pencil->size + i];
        }
    }
}

/* How much of the wave the state `right` holds. */
static cplx amplitude_of(const workspace *w, ks_wave wave) {
    const ks_pencil *pencil = w->pencil;
    cplx sum = 0;
    for (size_t m = 0; m + 1 < pencil->moments; m++)
        for (size_t i = 0; i < pencil->size; i++)
            sum += WAVES[wave].left[m] * pencil->reading[m * pencil->size + i] * w->right[i];
    return sum;
}

/* Whether the Euler wave makes up most of that state's h. This uses the state up. */
static bool is_hydrodynamic(const workspace *w, ks_wave wave) {
    double state = 0, wave_norm = 0;
    cplx held = amplitude_of(w, wave);
    for (size_t i = 0; i < w->pencil->h_size; i++)
        state += ks_abs2(w->right[i]);
    start_from(w, wave);
    for (size_t i = 0; i < w->pencil->h_size; i++)
        wave_norm += ks_abs2(w->right[i]);
    return ks_abs2(held) * wave_norm > 0.6 * state;
}

/* Inverse iteration from Euler's wave and a guess of lambda, which two-sided Rayleigh quotients
 * then improve (Ostrowski, 1959). The quotient keeps a small damping accurate beside a large
 * frequency. The shift is a little off it, to keep the matrix regular. NaN without such a mode. */
static cplx find_eigenvalue(const workspace *w, ks_wave wave, cplx lambda) {
    bool settled = false;
    start_from(w, wave);
    for (int round = 0; round < 20 && !settled; round++) {
        if (factor(w, 1, lambda * (1 + 1e-11)) != KINSTAB_OK)
            return NAN;
        for (int repeat = 0; repeat < (round ? 1 : 3); repeat++) {
            inverse_step(w, false, w->right);
            inverse_step(w, true, w->left);
        }
        cplx next = -left_matrix_right(w, w->pencil->p) / left_matrix_right(w, w->pencil->q);
        settled = round > 0 && cabs(next - lambda) <= 1e-9 * cabs(next);
        lambda = next;
    }
    return settled && is_hydrodynamic(w, wave) ? lambda : NAN;
}

/* (z - 1) / dt, where the time scheme turns the growth rate `exact` into the factor z. */
static cplx stepped_growth(const kinstab_problem *p, cplx exact) {
    bool synthetic = ks_feels_synthetic(p);
    cplx x = exact * p->dt;
    if ((synthetic ? p->synthetic_time : p->time) == KINSTAB_BDF2)
        return 2 * exact * (1 + 1 / (1 + csqrt(1 + 2 * x))) / (3 - 2 * x);
    return exact / (1 - (synthetic ? ks_time_weight(p->synthetic_time) : p->stream_weight) * x);
}

/* The damping by Navier-Stokes-Fourier, over Kn theta^2. */
static double diffusivity(ks_wave wave, double pr) {
    return (double[]){0.5, 0.5 / pr, 1.0 / 3 + 1 / (6 * pr)}[wave];
}

static void measure_wave(const workspace *w, const kinstab_problem *p, ks_wave wave,
                         ks_dissipation *result) {
    double damping = diffusivity(wave, p->pr) * p->kn * p->theta * p->theta;
    cplx exact = -damping - I * (WAVES[wave].speed * p->theta);
    cplx change = p->dt * find_eigenvalue(w, wave, stepped_growth(p, exact));
    result->amplification[wave] = cabs(1 + change);
    result->ratio[wave] = -log1p(2 * creal(change) + ks_abs2(change)) / (2 * p->dt * damping);
}

/* Marches a shear wave from equilibrium. A step is Q (y_new - y) = -dt P y. */
static double shear_amplitude_after(const workspace *w, double dt, size_t steps) {
    size_t n = w->pencil->size;
    if (factor(w, 0, 1) != KINSTAB_OK)
        return NAN;
    start_from(w, KS_SHEAR_WAVE);
    /* BDF2 has no last step at first, and takes the rate of change from the equations. */
    multiply(w, w->pencil->p, false, w->right);
    for (size_t i = w->pencil->first_memory; i < n; i++)
        w->right[i] = -w->work[i - w->pencil->first_memory] / ks_time_weight(KINSTAB_BDF2);
    for (size_t step = 0; step < steps; step++) {
        multiply(w, w->pencil->p, false, w->right);
        ks_solve((int)n, w->matrix, w->pivots, false, w->work);
        for (size_t i = 0; i < n; i++)
            w->right[i] -= dt * w->work[i];
    }
    return creal(amplitude_of(w, KS_SHEAR_WAVE));
}

static kinstab_status analyse(const kinstab_problem *p, const kinstab_velocity *full,
                              ks_symmetry symmetry, size_t steps, ks_dissipation *result) {
    kinstab_velocity *grid;
    ks_pencil pencil;
    workspace w = {0};
    KS_TRY(ks_velocity_reduced(full, symmetry, &grid));
    kinstab_status status = ks_pencil_new(&pencil, p, grid, symmetry);
    if (status == KINSTAB_OK)
        status = workspace_new(&w, &pencil);
    if (status == KINSTAB_OK && symmetry == KS_AXIAL) {
        measure_wave(&w, p, KS_HEAT_WAVE, result);
        measure_wave(&w, p, KS_SOUND_WAVE, result);
    } else if (status == KINSTAB_OK) {
        measure_wave(&w, p, KS_SHEAR_WAVE, result);
        result->amplitude = steps ? shear_amplitude_after(&w, p->dt, steps) : NAN;
    }
    free(w.matrix);
    ks_pencil_free(&pencil);
    kinstab_velocity_free(grid);
    return status;
}

/* Six nodes on each half line are exact for |v1| times a polynomial of degree 10, which covers the
 * Chapman-Enskog expansion well past Navier-Stokes, with or without upwinding. */
static kinstab_status default_grid(kinstab_velocity **grid) {
    static const ks_rule ONE_NODE = {.count = 1, .weight = {1}};
    ks_rule *along = malloc(sizeof *along); /* too large for a caller's stack */
    kinstab_status status = along ? ks_rule_half_range(along, 6) : KINSTAB_NO_MEMORY;
    if (status == KINSTAB_OK)
        status = ks_velocity_product((const ks_rule *[]){along, &ONE_NODE, &ONE_NODE}, NULL, grid);
    free(along);
    return status;
}

kinstab_status ks_find_dissipation(const kinstab_problem *p, size_t steps, ks_dissipation *result) {
    kinstab_velocity *own = NULL;
    *result = (ks_dissipation){{NAN, NAN, NAN}, {NAN, NAN, NAN}, NAN, {0}};
    for (ks_wave wave = KS_SHEAR_WAVE; wave < KS_WAVES; wave++)
        result->carried[wave] = ks_carries_wave(p, wave);
    if (ks_check_rules(p, KS_CONVERGED_STEP).message)
        return KINSTAB_INVALID;
    if (!p->velocity)
        KS_TRY(default_grid(&own));
    kinstab_status status = KINSTAB_OK;
    if (result->carried[KS_SHEAR_WAVE])
        status = analyse(p, own ? own : p->velocity, KS_SHEAR, steps, result);
    if (status == KINSTAB_OK && result->carried[KS_HEAT_WAVE])
        status = analyse(p, own ? own : p->velocity, KS_AXIAL, 0, result);
    kinstab_velocity_free(own);
    return status;
}

double ks_dissipation_error(const ks_dissipation *result, ks_wave wave) {
    double worst = 0;
    for (ks_wave w = KS_SHEAR_WAVE; w < KS_WAVES; w++)
        if (wave == KS_WAVES ? result->carried[w] : wave == w)
            worst = isnan(result->ratio[w]) ? INFINITY : fmax(worst, fabs(result->ratio[w] - 1));
    return worst;
}
