/* GSIS-II and HOLO: stress and heat flux are those of the kinetic solution, plus Newton's and
 * Fourier's laws at 1 / delta_eff on the correction. */
#include "solver/conservation.h"

static void prepare(ks_stepper *s) {
    s->viscosity = ks_effective_kn(&s->problem);
    s->conductivity = s->viscosity / s->problem.pr;
}

static void prepare_inviscid(ks_stepper *s) {
    s->viscosity = s->conductivity = 0;
}

const ks_closure ks_gsis2_closure = {.prepare = prepare, .close = ks_kinetic_flux};
const ks_closure ks_holo_closure = {.prepare = prepare_inviscid, .close = ks_kinetic_flux};
