/* GSIS-I. Each entry F of `flux` relaxes at a rate nu, which is delta or Pr delta, and is driven by
 * a divergence D of the kinetic solution. By Crank-Nicolson,
 *
 *     (2/dt + nu) F_new = memory - D_new,    memory = (2/dt - nu) F_old - D_old.
 */
#include "solver/conservation.h"

#include <string.h>

static double relaxation(const ks_stepper *s, size_t row) {
    return (row < KS_TAU ? 1 : s->problem.pr) / s->problem.kn;
}

static void prepare(ks_stepper *s) {
    s->viscosity = 1 / (2 / s->problem.dt + relaxation(s, KS_U));
    s->conductivity = 1 / (2 / s->problem.dt + relaxation(s, KS_Q));
}

static void subtract_drive(const ks_stepper *s, cplx *out) {
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 3 && (i == 1 || !s->space->shear); k++) {
            const cplx *heat_flux = ks_field(s, s->kinetic, KS_HEAT_FLUX(i, k));
            for (int j = 0; j < 3; j++)
                ks_add_derivative(s, j, k, -1, ks_field(s, s->kinetic, KS_STRESS_FLUX(i, j, k)),
                                  ks_field(s, out, KS_U + i));
            ks_add_derivative(s, i, k, -1, heat_flux, ks_field(s, out, KS_TAU));
            ks_add_derivative(s, k, -1, -1, heat_flux, ks_field(s, out, KS_Q + i));
        }
}

static void close_laws(ks_stepper *s) {
    memcpy(s->flux, s->memory, KS_MOMENTS * s->cells * sizeof *s->flux);
    subtract_drive(s, s->flux);
    for (size_t i = 0; i < KS_MOMENTS * s->cells; i++)
        s->flux[i] *= i < KS_TAU * s->cells ? s->viscosity : s->conductivity;
}

static void start(ks_stepper *s) {
    for (size_t i = 0; i < KS_MOMENTS * s->cells; i++)
        s->memory[i] = (2 / s->problem.dt - relaxation(s, i / s->cells)) * s->flux[i];
    subtract_drive(s, s->memory);
}

/* The step just solved gives D_new, so it need not be formed again. */
static void advance(ks_stepper *s) {
    for (size_t i = 0; i < KS_MOMENTS * s->cells; i++)
        s->memory[i] = 4 / s->problem.dt * s->flux[i] - s->memory[i];
}

const ks_closure ks_gsis1_closure = {prepare, close_laws, start, advance};
