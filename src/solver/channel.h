/* The iteration between two diffuse walls. It splits into two blocks, each of which runs alone:
 * KINSTAB_SHEAR_FLOW (u2, q2) and KINSTAB_HEAT_FLOW (rho, u1, tau, q1). A function here is told
 * the block, and does not read the problem's `flow`. */
#ifndef KS_CHANNEL_H
#define KS_CHANNEL_H

#include "kinetic/rules.h"
#include "solver/stepper.h"

enum { KS_FEWEST_POINTS = 7 };

/* The paper's mesh, which crowds towards both walls. */
void ks_tanh_mesh(size_t count, double *x);

/* The rules that hold for a block. */
static inline unsigned ks_channel_uses(kinstab_flow block) {
    return KS_SOLVED | (block == KINSTAB_HEAT_FLOW ? KS_HEAT_AT_WALLS : KS_SHEAR_AT_WALLS);
}

/* Why this block of the problem cannot run between walls, as a sentence that names the option, or
 * NULL. A problem that has no velocity grid yet is judged on the rest. */
static inline const char *ks_channel_fault(const kinstab_problem *p, kinstab_flow block) {
    return ks_check_rules(p, ks_channel_uses(block)).message;
}

/* The state of the iteration is `size` real numbers: moment[0] at every point, then moment[1], and
 * so on. It leaves out the heat flux of BGK, which does not feed back. */
typedef struct {
    ks_stepper stepper;
    kinstab_velocity *grid; /* the reduced form of the problem's */
    size_t points, size;
    int moment_count, moment[4]; /* places in the vector of moments, such as KS_TAU */
} ks_channel;

/* The mesh rises, in the units of Kn. KINSTAB_INVALID if there is a fault, KINSTAB_SINGULAR for
 * steady HOLO. Call ks_channel_free also if this fails. Time and memory are linear in `points`. */
kinstab_status ks_channel_new(ks_channel *channel, const kinstab_problem *problem,
                              kinstab_flow block, const double *mesh, size_t points);
void ks_channel_free(ks_channel *channel);

/* One iteration on the error, a linear map. `in` and `out` may be the same. */
void ks_channel_apply(ks_channel *channel, const double *in, double *out);

/* The same for the matrix L of the synthetic equations, and for its inverse; not for CIS. L is the
 * identity on q and on what is held: a wall's points with the kinetic closure, and the first
 * density of a steady flow with the flux closure. */
void ks_channel_multiply(ks_channel *channel, const double *in, double *out);
void ks_channel_solve(ks_channel *channel, const double *in, double *out);

#endif
