/* One iteration as a dense matrix on every node and every moment, in long double. It follows
 * docs/method.md and docs/gases.md line by line. With the engine it shares only the stencils'
 * symbols and the velocity grid, and not the table of moments. */
#ifndef DENSE_ITERATION_H
#define DENSE_ITERATION_H

#include "support.h"

#include <stdlib.h>
#include <string.h>

#include "kinetic/grids.h"
#include "kinetic/stencil.h"
#include "numerics/linalg.h"

typedef long double wide;
typedef long double complex wide_cplx;

/* Every moment that any model has. The slow ones come first, and the stress has nine components. */
enum { RHO, U, TAU = U + 3, TAU_R, SLOW, Q = SLOW, R = Q + 3, SIGMA = R + 3, ALL = SIGMA + 9 };

/* One velocity of one distribution. */
typedef struct {
    wide weight, v[3], phi[ALL], maxwellian[SLOW], g[ALL];
    wide_cplx a, p, correction[ALL]; /* A, P, and what this node adds to D */
} dense_node;

typedef struct {
    int n;
    bool thermal, internal;
    wide nu, dof, sound, flow[3], capacity[SLOW], exchange[SLOW][SLOW];
    wide k[3], second[3][3];
    wide_cplx w[ALL];                             /* W of each fast moment */
    wide_cplx left[SLOW][SLOW], flux[SLOW][SLOW]; /* L without the face flux, and that flux */
    wide_cplx viscous[SLOW][SLOW];                /* the terms of L that R has too */
} dense_equations;

/* Gaussian elimination on n rows of `width` entries, whose right sides follow the matrix. */
static inline void eliminate(size_t n, size_t width, wide_cplx *a) {
    for (size_t k = 0; k < n; k++) {
        size_t top = k;
        for (size_t i = k; i < n; i++)
            top = ks_abs1((cplx)a[i * width + k]) > ks_abs1((cplx)a[top * width + k]) ? i : top;
        for (size_t j = k; j < width; j++) {
            wide_cplx moved = a[top * width + j];
            a[top * width + j] = a[k * width + j];
            a[k * width + j] = moved;
        }
        if (a[k * width + k] == 0)
            a[k * width + k] = 1e-40L;
        for (size_t i = k + 1; i < n; i++) {
            wide_cplx factor = a[i * width + k] / a[k * width + k];
            for (size_t j = k; j < width; j++)
                a[i * width + j] -= factor * a[k * width + j];
        }
    }
    for (size_t side = n; side < width; side++)
        for (size_t i = n; i-- > 0;) {
            for (size_t j = i + 1; j < n; j++)
                a[i * width + side] -= a[i * width + j] * a[j * width + side];
            a[i * width + side] /= a[i * width + i];
        }
}

static inline void describe_gas(const kinstab_problem *p, dense_equations *e) {
    e->n = p->components;
    e->thermal = p->model != KINSTAB_ISOTHERMAL;
    e->internal = p->model == KINSTAB_RYKOV;
    e->nu = p->model == KINSTAB_ES_BGK ? p->pr : 1;
    e->dof = e->internal ? p->internal_dof : 0;
    e->sound = sqrtl((e->thermal ? 1 + 2 / (e->n + e->dof) : 1) / 2);
    e->capacity[RHO] = 1;
    e->capacity[TAU] = e->thermal * e->n / 2.0L;
    e->capacity[TAU_R] = e->dof / 2;
    for (int d = 0; d < e->n; d++) {
        e->capacity[U + d] = 2;
        e->flow[d] = (double)e->sound * p->mach[d];
    }
    /* Each temperature less the mean of the two, over Z. */
    for (int i = TAU; i <= TAU_R && e->internal; i++)
        for (int j = TAU; j <= TAU_R; j++)
            e->exchange[i][j] =
                ((i == j) - (j == TAU ? 3 : e->dof) / (3 + e->dof)) / p->collision_number;
}

static inline void add_dense_flux(const kinstab_problem *p, wide_cplx t, dense_equations *e) {
    for (int d = 0; d < 3 && p->synthetic_flux != KINSTAB_CENTRAL_FLUX; d++) {
        wide dx = p->dx[d], c = 1 - cosl(p->theta * p->direction[d] * p->dx[d]),
             speed = fabsl(e->flow[d]);
        for (int i = 0; i < SLOW; i++)
            if (p->synthetic_flux == KINSTAB_RUSANOV)
                e->flux[i][i] += e->capacity[i] * (speed + e->sound) * c * c / (2 * dx);
            else
                for (int j = 0; j <= TAU * e->thermal && i % TAU == 0 && e->capacity[i] > 0;
                     j += TAU)
                    e->flux[i][j] +=
                        c * c / (2 * cabsl(t) * dx * dx + 2 * speed * dx + 2 * cabsl(e->w[SIGMA]));
    }
}

static inline dense_equations dense_equations_of(const kinstab_problem *p) {
    wide_cplx t = (wide[]){2, 1, 1.5}[p->synthetic_time] / p->dt + I * p->frequency, carried = 0;
    wide laplacian = 0;
    dense_equations e = {0};
    describe_gas(p, &e);
    for (int i = SLOW; i < ALL; i++) {
        wide rate = i < R ? p->pr : i < SIGMA ? 1 / (wide)p->eucken_internal : 1;
        e.w[i] = p->scheme == KINSTAB_GSIS1
                     ? 1 / (rate / p->kn + t)
                     : (p->scheme == KINSTAB_GSIS2) * ks_effective_kn(p) / rate;
    }
    for (int d = 0; d < 3; d++) {
        double theta = p->theta * p->direction[d];
        e.k[d] = cimag(ks_first_symbol(p->synthetic_stencil, theta, p->dx[d]));
        laplacian += e.second[d][d] = ks_second_symbol(p->synthetic_stencil, theta, p->dx[d]);
        carried += I * e.k[d] * e.flow[d];
    }
    wide dilatation = (p->stress == KINSTAB_FULL) * (1 - e.thermal * 2.0L / e.n);
    for (int d = 0; d < e.n; d++) {
        for (int l = 0; l < e.n; l++) {
            e.second[d][l] = d == l ? e.second[d][d] : e.k[d] * e.k[l];
            e.viscous[U + d][U + l] =
                e.w[SIGMA] * ((d == l) * laplacian + dilatation * e.second[d][l]);
        }
        e.left[RHO][U + d] = e.left[U + d][RHO] = I * e.k[d];
        e.left[TAU][U + d] = e.left[U + d][TAU] = I * e.k[d] * e.thermal;
    }
    e.viscous[TAU][TAU] = e.thermal * (e.n + 2) / 4.0L * e.w[Q] * laplacian;
    e.viscous[TAU_R][TAU_R] = e.dof / 4 * e.w[R] * laplacian;
    for (int i = 0; i < SLOW; i++) {
        e.left[i][i] = e.capacity[i] > 0 ? e.capacity[i] * (t + carried) : 1;
        for (int j = 0; j < SLOW; j++)
            e.left[i][j] += e.capacity[i] * e.exchange[i][j] / p->kn;
    }
    add_dense_flux(p, t, &e);
    return e;
}

/* The derivative along x_d of a fast moment's F_hat. */
static inline wide_cplx closing_slope(const kinstab_problem *p, const dense_equations *e,
                                      const dense_node *node, int fast, int d) {
    wide sum = 0;
    for (int l = 0; l < 3; l++)
        sum += e->second[d][l] * node->v[l];
    return node->phi[fast] * (p->scheme == KINSTAB_GSIS1 ? e->w[fast] * sum : I * e->k[d]);
}

static inline void find_slow_correction(const kinstab_problem *p, const dense_equations *e,
                                        dense_node *node) {
    wide_cplx system[SLOW][SLOW + 1] = {0};
    wide weights = p->r / (wide[]){0.5, 1, 2.0L / 3}[p->synthetic_time];
    bool consistent = p->consistency && p->scheme == KINSTAB_HOLO;
    for (int i = 0; i < SLOW; i++) {
        int fast = i == TAU ? Q : i == TAU_R ? R : SIGMA + 3 * (i - U);
        wide_cplx own = e->nu * node->phi[i] * (node->a - 1), residual = 0;
        for (int d = 0; d < 3 && i != RHO; d++)
            residual -= closing_slope(p, e, node, fast + d, d);
        for (int j = 0; j < SLOW; j++) {
            residual -= e->left[i][j] * node->phi[j];
            own += e->exchange[i][j] * node->phi[j];
            system[i][j] = e->left[i][j] + e->viscous[i][j];
        }
        system[i][SLOW] = consistent ? -e->capacity[i] * weights / p->kn * own : residual;
    }
    /* Energy less mass has no Rhie-Chow flux, which can be 1e10 times the rest of its rows. */
    for (int j = 0; j <= SLOW && e->thermal; j++)
        system[TAU][j] -= system[RHO][j];
    for (int i = 0; i < SLOW; i++)
        for (int j = 0; j < SLOW; j++) {
            wide_cplx flux = e->flux[i][j] - (i == TAU && e->thermal ? e->flux[RHO][j] : 0);
            system[i][j] += flux;
            system[i][SLOW] -= consistent ? 0 : flux * node->phi[j];
        }
    eliminate(SLOW, SLOW + 1, (wide_cplx *)system);
    for (int i = 0; i < SLOW; i++)
        node->correction[i] = system[i][SLOW];
}

static inline void find_dense_correction(const kinstab_problem *p, const dense_equations *e,
                                         dense_node *node) {
    wide_cplx *d = node->correction, drive[ALL] = {0}, streaming = 0, divergence = 0;
    find_slow_correction(p, e, node);
    for (int i = 0; i < e->n; i++) {
        streaming += I * e->k[i] * node->v[i];
        divergence += I * e->k[i] * d[U + i];
    }
    for (int i = 0; i < e->n; i++) {
        drive[Q + i] = (e->n + 2) / 4.0L * I * e->k[i] * d[TAU];
        drive[R + i] = e->dof / 4 * I * e->k[i] * d[TAU_R];
        for (int j = 0; j < e->n; j++)
            drive[SIGMA + 3 * i + j] = I * (e->k[j] * d[U + i] + e->k[i] * d[U + j]) -
                                       (i == j && e->thermal) * 2.0L / e->n * divergence;
    }
    for (int i = SLOW; i < ALL; i++)
        d[i] = -e->w[i] * drive[i] -
               (p->scheme == KINSTAB_GSIS1) * node->phi[i] * (1 + e->w[i] * streaming);
    for (int i = 0; i < ALL; i++)
        d[i] *= ks_relaxation(p) * node->weight;
}

static inline void find_dense_shapes(const kinstab_problem *p, const dense_equations *e,
                                     const double c[3], bool second, dense_node *node) {
    wide square = (wide)c[0] * c[0] + (wide)c[1] * c[1] + (wide)c[2] * c[2], n = e->n;
    node->phi[RHO] = node->maxwellian[RHO] = !second;
    node->phi[TAU] = (!second && e->thermal) * (2 * square / n - 1);
    node->maxwellian[TAU] = n / 2 * node->phi[TAU];
    node->phi[TAU_R] = second ? 2 / e->dof : 0;
    node->maxwellian[TAU_R] = second * e->dof / 2;
    for (int i = 0; i < e->n; i++) {
        node->phi[U + i] = !second * c[i];
        node->maxwellian[U + i] = 2 * node->phi[U + i];
        node->phi[Q + i] = (!second && e->thermal) * c[i] * (square - (n + 2) / 2);
        node->g[Q + i] = 4 / (n + 2) * (1 - p->pr / e->nu) * node->phi[Q + i];
        node->phi[R + i] = second * c[i];
        node->g[R + i] = 2 * (1 - 1 / (wide)p->eucken_internal) * node->phi[R + i];
        for (int j = 0; j < e->n; j++) {
            int at = SIGMA + 3 * i + j;
            node->phi[at] =
                !second * (2 * (wide)c[i] * c[j] - (i == j) * (e->thermal ? 2 * square / n : 1));
            node->g[at] = (1 - 1 / e->nu) * node->phi[at] / 2;
        }
    }
    for (int i = 0; i < SLOW; i++)
        for (int j = 0; j < SLOW; j++)
            node->g[j] += node->maxwellian[i] * ((i == j) - e->exchange[i][j]);
}

static inline void find_dense_sweep(const kinstab_problem *p, const dense_equations *e,
                                    dense_node *node) {
    wide kn = p->kn / e->nu, reach = p->stream_weight * kn / p->r, width = p->dx[0];
    wide_cplx l = 0, u = 0, d = node->a = 1 + kn / p->r / p->dt + I * kn * p->frequency;
    for (int k = 0; k < 3; k++) {
        cplx symbol = ks_first_symbol(p->kinetic_stencil, p->theta * p->direction[k], p->dx[k]);
        wide phase = p->theta * p->direction[k] * p->dx[k], v = node->v[k];
        wide outflow = k < p->dimensions && p->sweep_solver ? reach * fabsl(v) / p->dx[k] : 0;
        node->a += reach * creal(symbol) * fabsl(v) + I * reach * cimag(symbol) * v;
        width = k < p->dimensions ? fminl(width, p->dx[k]) : width;
        d += outflow;
        l += v > 0 ? outflow * cexpl(-I * phase) : 0;
        u += v < 0 ? outflow * cexpl(I * phase) : 0;
    }
    wide added = (p->cfl > 0 ? kn * p->velocity->fastest / (p->cfl * width) : 0) - p->lagged_loss;
    d += added;
    node->p = (wide_cplx[]){node->a + added, d - l - u, (d - l) * (d - u) / d, d}[p->sweep_solver];
}

/* Moves each gain shape along the Maxwellian ones, to the slow moments that it should have. */
static inline void conserve_densely(const dense_equations *e, size_t count, dense_node *nodes) {
    wide_cplx system[SLOW][SLOW + ALL] = {0};
    for (int i = 0; i < SLOW; i++) {
        system[i][i] = e->capacity[i] == 0;
        for (int j = 0; j < SLOW; j++)
            system[i][SLOW + j] = (i == j && e->capacity[i] > 0) - e->exchange[i][j];
        for (const dense_node *node = nodes; node < nodes + count; node++) {
            for (int j = 0; j < SLOW; j++)
                system[i][j] += node->weight * node->phi[i] * node->maxwellian[j];
            for (int j = 0; j < ALL; j++)
                system[i][SLOW + j] -= node->weight * node->phi[i] * node->g[j];
        }
    }
    eliminate(SLOW, SLOW + ALL, (wide_cplx *)system);
    for (dense_node *node = nodes; node < nodes + count; node++)
        for (int i = 0; i < SLOW * ALL; i++)
            node->g[i % ALL] += node->maxwellian[i / ALL] * creall(system[i / ALL][SLOW + i % ALL]);
}

static inline wide_cplx sum_of(int count, const wide *shapes, const wide_cplx *moments) {
    wide_cplx sum = 0;
    for (int j = 0; j < count; j++)
        sum += shapes[j] * moments[j];
    return sum;
}

/* The state is Y at each of the n nodes, then Phi. */
static inline void iterate(const kinstab_problem *p, size_t n, const dense_node *nodes,
                           wide_cplx *y) {
    wide_cplx *guess = y + n, correction[ALL] = {0};
    for (int sweep = 0; sweep < p->sweeps; sweep++) {
        for (size_t i = 0; i < n; i++) {
            wide_cplx gain = sum_of(ALL, nodes[i].g, guess);
            for (int pass = 0; pass < p->passes; pass++)
                y[i] += (gain - nodes[i].a * y[i]) / nodes[i].p;
        }
        memset(guess, 0, ALL * sizeof *guess);
        for (size_t i = 0; i < n; i++)
            for (int j = 0; j < ALL && y[i] != 0; j++)
                guess[j] += nodes[i].weight * nodes[i].phi[j] * y[i];
    }
    for (size_t i = 0; i < n; i++)
        for (int j = 0; j < ALL && y[i] != 0; j++)
            correction[j] += nodes[i].correction[j] * y[i];
    for (int j = 0; j < ALL; j++)
        guess[j] += correction[j];
    for (size_t i = 0; i < n && !p->no_correction; i++)
        y[i] += sum_of(SLOW, nodes[i].maxwellian, correction);
}

/* For a problem whose grid is fitted. The caller frees them. */
static inline dense_node *dense_nodes(const kinstab_problem *p, size_t *count) {
    dense_equations e = dense_equations_of(p);
    size_t each = p->velocity->count;
    dense_node *nodes = calloc(*count = each * (1 + e.internal), sizeof *nodes);
    assert_non_null(nodes);
    for (size_t i = 0; i < *count; i++) {
        const ks_node *at = &p->velocity->nodes[i % each];
        nodes[i].weight = at->weight;
        for (int d = 0; d < 3; d++)
            nodes[i].v[d] = at->v[d] + e.flow[d];
        find_dense_shapes(p, &e, at->v, i >= each, &nodes[i]);
        find_dense_sweep(p, &e, &nodes[i]);
        if (p->scheme != KINSTAB_CIS)
            find_dense_correction(p, &e, &nodes[i]);
    }
    if (p->conserve)
        conserve_densely(&e, *count, nodes);
    return nodes;
}

/* Inverse iteration in long double, from LAPACK's eigenvalue in double. The matrix is stored by
 * columns and eliminated by rows, which is its transpose and has the same eigenvalues. */
static inline wide_cplx refined(size_t n, const wide_cplx *map, wide_cplx value) {
    wide_cplx *system = calloc(n * (n + 2), sizeof *system), *x = system + n * (n + 1);
    uint64_t seed = 1;
    assert_non_null(system);
    for (size_t i = 0; i < n; i++)
        x[i] = ks_random_amplitude(&seed);
    for (int pass = 0; pass < 3; pass++) {
        size_t top = 0;
        for (size_t i = 0; i < n; i++) {
            memcpy(system + i * (n + 1), map + i * n, n * sizeof *map);
            system[i * (n + 1) + i] -= value;
            system[i * (n + 1) + n] = x[i];
        }
        eliminate(n, n + 1, system);
        for (size_t i = 0; i < n; i++)
            top = cabsl(system[i * (n + 1) + n]) > cabsl(system[top * (n + 1) + n]) ? i : top;
        value += pass > 0 ? x[top] / system[top * (n + 1) + n] : 0;
        for (size_t i = 0; i < n; i++)
            x[i] = system[i * (n + 1) + n] / system[top * (n + 1) + n];
    }
    free(system);
    return value;
}

/* The spectral radius, and in `nearest` the distance from `value` to the nearest eigenvalue. */
static inline double dense_rate(kinstab_problem problem, cplx value, double *nearest) {
    kinstab_velocity *fitted;
    size_t count, top = 0;
    assert_ok(ks_fit_grid(&problem, &fitted));
    dense_node *nodes = dense_nodes(&problem, &count);
    size_t n = count + ALL;
    wide_cplx *map = calloc(n * n, sizeof *map);
    cplx *rounded = calloc(n * (n + 1), sizeof *rounded), *values = rounded + n * n;
    assert_true(map && rounded);
    for (size_t j = 0; j < n; j++) {
        map[j * n + j] = 1;
        iterate(&problem, count, nodes, map + j * n);
    }
    for (size_t i = 0; i < n * n; i++)
        rounded[i] = (cplx)map[i];
    assert_ok(ks_eigenvalues((int)n, rounded, values));
    *nearest = INFINITY;
    for (size_t i = 0; i < n; i++) {
        top = cabs(values[i]) > cabs(values[top]) ? i : top;
        *nearest = min_or_nan(*nearest, cabs(values[i] - value));
    }
    double rate = (double)cabsl(refined(n, map, values[top]));
    kinstab_velocity_free(fitted);
    free(nodes);
    free(map);
    free(rounded);
    return rate;
}

#endif
