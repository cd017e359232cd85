/* The synthetic equations (2) to (4) in real form, solved by elimination. With k and S the symbols
 * of the first and second derivatives, K the trace of S, p = rho + tau, and b = 1/3 or 0:
 *
 *     inertia rho + k.u + rhie_chow p                                     = source[rho]
 *     2 inertia u - k p + mu (K + b S) (u - u*)                           = source[u]
 *     (3/2) inertia tau + k.u + rhie_chow p + (5/4) kappa K (tau - tau*)  = source[tau]
 *     q - (5/4) kappa k (tau - tau*)                                      = source[q]
 *
 * Each source is a row, with an entry for each moment of the guess. tests/unit/grid_kernel.c holds
 * the result to that of fourier/synthetic.h, which has the worked example. */
#ifndef KS_FAST_GRID_SYNTHETIC_H
#define KS_FAST_GRID_SYNTHETIC_H

#include "fourier/fast/grid/sums.h"

typedef struct {
    lanes k[3], second[3];
    lanes inertia, rhie_chow;      /* the inertia is T, and Rusanov's flux */
    lanes viscosity, conductivity; /* mu and kappa */
    double dilatation;             /* b */
    lanes source[KS_MOMENTS][KS_MOMENTS];
    lanes mass_error, momentum_error, energy_error,
        heat_flux_error; /* of the sources, over that of a sum */
} equations;

KS_INLINE lanes laplacian_of(const equations *e) {
    return e->second[0] + e->second[1] + e->second[2];
}

/* Equation (3). v^2 is (3/2) (rho + tau). */
KS_INLINE void gsis2_sources(const grid_sums *s, lanes c[KS_MOMENTS][KS_MOMENTS], equations *e) {
    KS_UNROLL
    for (int j = 0; j < KS_MOMENTS; j++)
        e->source[KS_RHO][j] = e->source[KS_TAU][j] = all(0);
    KS_UNROLL
    for (int i = 0; i < 3; i++) {
        lanes row[KS_MOMENTS];
        KS_UNROLL
        for (int j = 0; j < KS_MOMENTS; j++) {
            e->source[KS_U + i][j] = -e->k[i] * (c[KS_RHO][j] + c[KS_TAU][j]);
            e->source[KS_Q + i][j] = c[KS_Q + i][j];
        }
        KS_UNROLL
        for (int j = 0; j < 3; j++) {
            moment(s, false, i, j, NONE, row);
            add_row(e->source[KS_U + i], 2 * e->k[j], row);
        }
        add_row(e->source[KS_TAU], -e->k[i], c[KS_Q + i]);
    }
    e->mass_error = all(0);
    e->momentum_error = e->energy_error = root(dot(e->k, e->k));
    e->heat_flux_error = all(1);
}

/* Equation (4). v^2 v is q + (5/2) u. */
KS_INLINE void gsis1_sources(const wave_lanes *w, const grid_sums *s,
                             lanes c[KS_MOMENTS][KS_MOMENTS], equations *e) {
    memset(e->source, 0, sizeof e->source);
    KS_UNROLL
    for (int i = 0; i < 3; i++) {
        KS_UNROLL
        for (int j = 0; j < 3; j++) {
            lanes row[KS_MOMENTS], trace = 2.0 / 3 * e->viscosity * second_derivative(w, i, j);
            KS_UNROLL
            for (int l = j; l < 3; l++) {
                moment(s, false, i, j, l, row);
                add_row(e->source[KS_U + i],
                        (j == l ? -2 : -4) * e->viscosity * second_derivative(w, j, l), row);
            }
            add_row(e->source[KS_U + i], trace, c[KS_Q + j]);
            add_row(e->source[KS_U + i], 2.5 * trace, c[KS_U + j]);
            moment(s, true, i, j, NONE, row);
            add_row(e->source[KS_Q + i], e->conductivity * e->k[j], row);
            add_row(e->source[KS_TAU], -e->conductivity * second_derivative(w, i, j), row);
        }
    }
    e->mass_error = all(0);
    e->momentum_error = 4 * e->viscosity * laplacian_of(e);
    e->energy_error = 4 * e->conductivity * laplacian_of(e);
    e->heat_flux_error = 4 * e->conductivity * root(dot(e->k, e->k));
}

/* HOLO's consistency terms, as sources for M - M*. `weight` is delta times the ratio of the time
 * weights. The grid's own moments have the error `rounding` times that of a sum. */
KS_INLINE void consistent_sources(const ks_folded_grid *grid, lanes c[KS_MOMENTS][KS_MOMENTS],
                                  lanes weight, lanes rounding, equations *e) {
    static const double CAPACITY[KS_Q] = {1, 2, 2, 2, 1.5};
    for (int i = 0; i < KS_MOMENTS; i++)
        for (int j = 0; j < KS_MOMENTS; j++)
            e->source[i][j] =
                i < KS_Q ? CAPACITY[i] * weight * (c[i][j] - grid->gain_moments[i][j]) : all(0);
    e->mass_error = e->momentum_error = e->energy_error = weight * (1 + rounding);
    e->heat_flux_error = all(1);
}

/* What the elimination needs of the left side. The velocity is u_d = yield_d (force_d + k_d P),
 * where P = p - bulk k.u, so that k.u = share (sum of k_d yield_d force_d) + mobility p. */
typedef struct {
    lanes shear[3], bulk; /* mu (K + b S) is diag(shear) + bulk k k */
    lanes yield[3], share, mobility;
    lanes fourier, conduction; /* (5/4) kappa, and that times K */
    /* What is left is a 2x2 system in rho and tau: `energy` is the factor of tau in its own row,
     * and `coupling` that of p in both. */
    lanes energy, coupling, per_determinant;
} factors;

KS_INLINE factors factor(const equations *e) {
    factors f = {.bulk = e->dilatation * e->viscosity, .fourier = 1.25 * e->conductivity};
    lanes laplacian = laplacian_of(e), reach = all(0);
    KS_UNROLL
    for (int d = 0; d < 3; d++) {
        lanes square = e->k[d] * e->k[d];
        f.shear[d] = e->viscosity * laplacian + f.bulk * (e->second[d] - square);
        f.yield[d] = 1 / (2 * e->inertia + f.shear[d]);
        reach += square * f.yield[d];
    }
    f.share = 1 / (1 + f.bulk * reach);
    f.mobility = f.share * reach;
    f.conduction = f.fourier * laplacian;
    f.energy = 1.5 * e->inertia + f.conduction;
    f.coupling = f.mobility + e->rhie_chow;
    f.per_determinant = 1 / (e->inertia * f.energy + f.coupling * (e->inertia + f.energy));
    return f;
}

/* Column j of g = L^-1 R, where c holds the starred moments. */
KS_INLINE void solve_column(const equations *e, const factors *f, lanes c[KS_MOMENTS][KS_MOMENTS],
                            int j, lanes g[KS_MOMENTS][KS_MOMENTS]) {
    const lanes old_u[3] = {c[KS_U][j], c[KS_U + 1][j], c[KS_U + 2][j]};
    lanes free_u[3], old_bulk = f->bulk * dot(e->k, old_u);
    KS_UNROLL
    for (int d = 0; d < 3; d++)
        free_u[d] =
            f->yield[d] * (e->source[KS_U + d][j] + f->shear[d] * old_u[d] + e->k[d] * old_bulk);
    lanes outflow = f->share * dot(e->k, free_u), mass = e->source[KS_RHO][j],
          heat = e->source[KS_TAU][j] + f->conduction * c[KS_TAU][j];
    lanes exchange = f->coupling * (mass - heat), dense = f->energy * (mass - outflow),
          hot = e->inertia * (heat - outflow);
    lanes p = (dense + hot) * f->per_determinant, tau = (hot - exchange) * f->per_determinant;
    lanes push = p - f->bulk * (outflow + f->mobility * p),
          gradient = f->fourier * (tau - c[KS_TAU][j]);
    g[KS_RHO][j] = (dense + exchange) * f->per_determinant;
    g[KS_TAU][j] = tau;
    KS_UNROLL
    for (int d = 0; d < 3; d++) {
        g[KS_U + d][j] = free_u[d] + f->yield[d] * e->k[d] * push;
        g[KS_Q + d][j] = e->source[KS_Q + d][j] + e->k[d] * gradient;
    }
}

/* The same elimination on the moduli: by how much it magnifies the error of a sum. */
KS_INLINE lanes magnification(const equations *e, const factors *f) {
    lanes k = root(dot(e->k, e->k)), yield = root(dot(f->yield, f->yield));
    lanes free_u = 1 + yield * e->momentum_error, outflow = k * free_u,
          heat = e->energy_error + f->conduction;
    lanes p = (f->energy * (e->mass_error + outflow) + e->inertia * (heat + outflow)) *
              f->per_determinant;
    lanes tau =
        (e->inertia * (heat + outflow) + f->coupling * (e->mass_error + heat)) * f->per_determinant;
    return p + tau + free_u + yield * k * p + e->heat_flux_error + f->fourier * k * (1 + tau);
}

#endif
