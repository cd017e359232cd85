/* GSIS-I, equation (4): stress and heat flux follow their own moment equations, which take their
 * fluxes from the kinetic solution. */
#include "fourier/synthetic.h"

void ks_gsis1_matrices(ks_synthetic *s) {
    const kinstab_problem *p = s->problem;
    double viscosity = ks_implicit_transport(p, 1), conductivity = ks_implicit_transport(p, p->pr);
    ks_add_conservation(s);
    for (int i = 0; i < 3; i++) {
        ks_polynomial heat = ks_moment_polynomial(KS_Q + i);
        for (int j = 0; j < 3; j++) {
            ks_polynomial stress = ks_stress_polynomial(i, j), heat_flux = ks_times_c(&heat, j);
            for (int l = 0; l < 3; l++)
                if (s->second[j][l] != 0)
                    ks_add_kinetic(s, KS_U + i, -viscosity * s->second[j][l],
                                   ks_times_c(&stress, l));
            ks_add_kinetic(s, KS_Q + i, -conductivity * I * s->k[j], heat_flux);
            ks_add_kinetic(s, KS_TAU, -conductivity * (s->second[i][j] - s->k[i] * s->k[j]),
                           heat_flux);
        }
    }
}
