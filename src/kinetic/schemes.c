#include "kinetic/schemes.h"

#define DESCRIBE(id, name, label, traits, summary)                                                 \
    [id] = {#name, label, traits, ((traits)&KS_EVOLVES) ? 4 : 3, summary},
const ks_scheme_info ks_schemes[KS_SCHEME_COUNT] = {KS_SCHEMES(DESCRIBE)};

#define NAME(id, name, ...) [id] = #name,
const char *const ks_scheme_names[] = {KS_SCHEMES(NAME) NULL};
const char *const ks_model_names[] = {"shakhov", "bgk", "es-bgk", "isothermal", "rykov", NULL};
const char *const ks_stress_names[] = {"laplacian", "full", NULL};
const char *const ks_stencil_names[] = {"exact",    "upwind1", "upwind2", "central2",
                                        "central4", "fromm",   "upwind3", NULL};
const char *const ks_central_names[] = {"exact", "", "", "central2", "central4", NULL};
const char *const ks_time_names[] = {"cn", "be", "bdf2", NULL};
const char *const ks_time_labels[] = {"Crank–Nicolson", "backward Euler", "BDF2", NULL};
const char *const ks_flux_names[] = {"central", "rhie-chow", "rusanov", NULL};
const char *const ks_solver_names[] = {"exact", "upwind1", "lusgs", "jacobi", NULL};
const char *const ks_closure_names[] = {"kinetic", "flux", NULL};
const char *const ks_flow_names[] = {"", "shear", "heat", "all", "plane", "duct", NULL};
const char *const ks_off_on_names[] = {"off", "on", NULL};
const char *const ks_on_off_names[] = {"on", "off", NULL};
const char *const ks_engine_names[] = {"auto", "quadrature", "fast", NULL};
const char *const ks_stability_names[] = {"undecided", "stable", "unstable", NULL};
const char *const ks_mode_names[] = {"mixed", "longitudinal", "transverse", NULL};
