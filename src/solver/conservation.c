#include "solver/conservation.h"

#include <string.h>

/* What multiplies each conserved moment's time derivative, in equations that are doubled. */
static const double CAPACITY[KS_Q] = {2, 4, 4, 4, 3};

static void clear(const ks_stepper *s, cplx *set) {
    memset(set, 0, KS_MOMENTS * s->cells * sizeof *set);
}

/* out += factor * the derivative of one moment of a set, in one row. */
static void add_term(const ks_stepper *s, int j, int l, double factor, const cplx *in, int moment,
                     cplx *out, int row) {
    bool exists = !s->space->shear || row == KS_U + 1 || row == KS_Q + 1;
    if (exists)
        ks_add_derivative(s, j, l, factor, in + (size_t)moment * s->cells, ks_field(s, out, row));
}

/* out += time * capacity * in / dt + space * (the divergence of the Euler fluxes). */
static void add_euler(const ks_stepper *s, double time, double space, const cplx *in, cplx *out) {
    for (size_t m = 0; m < KS_Q; m++) {
        double factor = time * CAPACITY[m] / s->problem.dt;
        for (size_t i = m * s->cells; i < (m + 1) * s->cells; i++)
            out[i] += factor * in[i];
    }
    for (int j = 0; j < 3; j++) {
        add_term(s, j, -1, space, in, KS_U + j, out, KS_RHO);
        add_term(s, j, -1, space, in, KS_RHO, out, KS_U + j);
        add_term(s, j, -1, space, in, KS_TAU, out, KS_U + j);
        add_term(s, j, -1, space, in, KS_U + j, out, KS_TAU);
    }
}

/* The divergences of Newton's stress and Fourier's heat flux, in the conserved rows. */
static void add_diffusion(const ks_stepper *s, const cplx *in, cplx *out) {
    double dilatation = s->problem.stress == KINSTAB_FULL ? s->viscosity / 3 : 0;
    for (int j = 0; j < 3; j++) {
        for (int i = 0; i < 3; i++) {
            add_term(s, j, j, -s->viscosity, in, KS_U + i, out, KS_U + i);
            add_term(s, i, j, -dilatation, in, KS_U + j, out, KS_U + i);
        }
        add_term(s, j, j, -1.25 * s->conductivity, in, KS_TAU, out, KS_TAU);
    }
}

void ks_implicit_part(const ks_stepper *s, const cplx *in, cplx *out) {
    clear(s, out);
    memcpy(ks_field(s, out, KS_Q), in + KS_Q * s->cells, 3 * s->cells * sizeof *out);
    add_euler(s, 1, 1, in, out);
    add_diffusion(s, in, out);
    for (int j = 0; j < 3; j++)
        add_term(s, j, -1, 1.25 * s->conductivity, in, KS_TAU, out, KS_Q + j);
}

void ks_kinetic_flux(ks_stepper *s) {
    clear(s, s->flux);
    memcpy(ks_field(s, s->flux, KS_Q), ks_field(s, s->kinetic, KS_Q),
           3 * s->cells * sizeof *s->flux);
    for (int j = 0; j < 3; j++) {
        for (int i = 0; i < 3; i++)
            add_term(s, j, -1, 1, s->kinetic, KS_STRESS(i, j), s->flux, KS_U + i);
        add_term(s, j, -1, 1, s->kinetic, KS_Q + j, s->flux, KS_TAU);
    }
}

/* How far the kinetic moments are from satisfying the synthetic conservation laws. */
static void synthetic_residual(ks_stepper *s, cplx *residual) {
    for (size_t i = 0; i < KS_Q * s->cells; i++)
        residual[i] = s->carry[i] - s->flux[i];
    for (size_t i = 0; i < s->cells; i++)
        ks_field(s, residual, KS_U)[i] += 2 * (s->force + s->old_force);
    add_euler(s, -1, -1, s->kinetic, residual);
}

/* With consistency terms the laws are the kinetic equation's own moments, whose residual is the
 * collision term that the lagged gain left unbalanced. */
static void consistent_residual(ks_stepper *s, cplx *residual) {
    for (size_t i = 0; i < KS_Q * s->cells; i++)
        residual[i] =
            CAPACITY[i / s->cells] * s->problem.r / s->problem.kn * (s->kinetic[i] - s->guess[i]);
}

void ks_solve_synthetic(ks_stepper *s) {
    s->closure->close(s);
    (s->consistent ? consistent_residual : synthetic_residual)(s, s->correction);
    for (size_t i = KS_Q * s->cells; i < KS_MOMENTS * s->cells; i++)
        s->correction[i] = s->flux[i] - s->kinetic[i];
    s->space->solve(s->space, s->correction);
}

void ks_carry_over(ks_stepper *s) {
    add_diffusion(s, s->correction, s->flux);
    memcpy(ks_field(s, s->flux, KS_Q), ks_field(s, s->moments, KS_Q),
           3 * s->cells * sizeof *s->flux);
    for (size_t i = 0; i < KS_Q * s->cells; i++)
        s->carry[i] = -s->flux[i];
    add_euler(s, 1, -1, s->moments, s->carry);
}
