/* The table of schemes, and the names of the other choices in a problem. */
#ifndef KS_SCHEMES_H
#define KS_SCHEMES_H

#include "numerics/basics.h"

/* One line a scheme: its kinstab_scheme, its name in flags, its name in print, its traits, and a
 * summary. The analysis and the solver build a scheme from its traits alone.
 *
 * A synthetic scheme solves the balance laws for a correction D of the slow moments. In them each
 * fast moment F, which relaxes at the rate Lambda delta, is F_hat - W * (its drive, taken of D):
 *
 *     traits                      W                         F_hat
 *     KS_IMPLICIT | KS_EVOLVES    1 / (Lambda delta + T)    -W * integral of phi (v.grad Y) dv
 *     KS_IMPLICIT                 1 / (Lambda delta_eff)    the sweep's own F
 *     neither                     0                         the sweep's own F
 *
 * For example, at Kn = 0.1 and T = 2 the stress, whose Lambda is 1, has W = 1/12 in GSIS-I, 1/10 in
 * GSIS-II and 0 in HOLO. tests/unit/solver_examples.c runs that. */
enum { KS_BALANCES = 1, KS_IMPLICIT = 2, KS_EVOLVES = 4 };

/* clang-format off */
#define KS_SCHEMES(X) \
    X(KINSTAB_CIS, cis, "CIS", 0, "kinetic sweeps alone") \
    X(KINSTAB_GSIS1, gsis1, "GSIS-I", KS_BALANCES | KS_IMPLICIT | KS_EVOLVES, "synthetic equations that also evolve stress and heat flux") \
    X(KINSTAB_GSIS2, gsis2, "GSIS-II", KS_BALANCES | KS_IMPLICIT, "conservation laws with Newton's and Fourier's laws implicit") \
    X(KINSTAB_HOLO, holo, "HOLO", KS_BALANCES, "conservation laws with stress and heat flux lagged")
/* clang-format on */

#define KS_SCHEME_SLOT(id, name, ...) KS_SLOT_##name,
enum { KS_SCHEMES(KS_SCHEME_SLOT) KS_SCHEME_COUNT };

typedef struct {
    const char *name, *label;
    unsigned traits;
    int degree; /* the highest of the velocity moments that it uses */
    const char *summary;
} ks_scheme_info;

extern const ks_scheme_info ks_schemes[KS_SCHEME_COUNT];

/* Indexed by the public enums, and ended by NULL. */
extern const char *const ks_scheme_names[];
extern const char *const ks_model_names[];
extern const char *const ks_stress_names[];
extern const char *const ks_stencil_names[];
extern const char *const ks_central_names[];
extern const char *const ks_time_names[], *const ks_time_labels[];
extern const char *const ks_flux_names[];
extern const char *const ks_solver_names[];
extern const char *const ks_closure_names[];
extern const char *const ks_flow_names[];
extern const char *const ks_off_on_names[];
extern const char *const ks_on_off_names[];
extern const char *const ks_engine_names[];
extern const char *const ks_stability_names[];
extern const char *const ks_mode_names[];

#endif
