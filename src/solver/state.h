/* The state of a time stepper, on which its kinetic and synthetic halves work. */
#ifndef KS_STATE_H
#define KS_STATE_H

#include "kinetic/model.h"
#include "kinetic/velocity.h"
#include "solver/space.h"

/* The moments of the kinetic solution: the rows of the model's table, and then the flux of each row
 * along x_k, which is the integral of phi v_k h. */
#define KS_FLUX_OF(row, k) (KS_MOST_ROWS + 3 * (row) + (k))
enum { KS_SLOTS = 4 * KS_MOST_ROWS };

/* The old time's part of a step of a set X with dX/dt = supply: T X_new - known = supply_new. */
typedef struct {
    cplx *known, *value; /* `value` is the last X */
} ks_past;

struct ks_stepper {
    kinstab_problem problem;
    ks_model model; /* moments that it does not carry stay zero, and cost nothing */
    ks_space *space;
    const kinstab_velocity *grid;
    size_t cells, size; /* the numbers in a field, and in a set */
    /* The factor of a new value in a time derivative: T of the synthetic equations, and r T of the
     * kinetic one. `collision` is r nu delta. */
    cplx inertia, storage;
    double collision;
    cplx implicit[KS_MOST_ROWS]; /* W of each fast moment */
    size_t steps;                /* that are finished */
    int force_axis;
    double force, old_force, wall; /* an acceleration; a side's speed, temperature or density */

    cplx *kinetic; /* KS_SLOTS fields: the moments of h */
    cplx *scratch; /* a field */
    /* Sets of moments. */
    cplx *guess;           /* what the next iteration starts from */
    cplx *lagged;          /* the last sweep's gain term; scratch after the solve */
    cplx *moments;         /* the solution: synthetic, or kinetic for CIS */
    cplx *correction;      /* synthetic - kinetic */
    cplx *flux;            /* F_hat in the fast rows, and its divergence in the slow ones */
    ks_past carry, memory; /* of the balance laws, and of the equations of F_hat */
    double *relaxation;    /* beta in each cell */

    /* The kinetic moments that this scheme and geometry need. The first `law_count` are the slow
     * ones, the first `state_count` are rows of the state, and the first `row_count` of the table.
     */
    int law_count, state_count, row_count, slot_count, slots[KS_SLOTS];
    /* A population is a node of the grid in one distribution; the nodes run fastest. Its weight in
     * each slot, and its shape in the gain term and in the Maxwellian for the first slots. */
    size_t populations;
    double *weights, *gains, *equilibria;

    /* Of ks_velocity_by_velocity: a field for each population. */
    cplx *h, *source; /* `source` is the old time's part of the step */
    cplx *earlier;    /* for BDF2, h a step before the old time; else NULL */
};

static inline cplx *ks_field(const ks_stepper *s, const cplx *set, int slot) {
    return (cplx *)set + (size_t)slot * s->cells;
}

static inline const ks_moment *ks_moment_in(const ks_stepper *s, int row) {
    return &s->model.moments[row];
}

static inline const ks_node *ks_node_of(const ks_stepper *s, size_t population) {
    return &s->grid->nodes[population % s->grid->count];
}

/* v = U + c. */
static inline void ks_streaming_velocity(const ks_node *node, const double flow[3], double v[3]) {
    for (int d = 0; d < 3; d++)
        v[d] = node->v[d] + flow[d];
}

/* The row of sigma_ij, which is the fast part of the flux of u_i along x_j. */
static inline int ks_stress_row(const ks_stepper *s, int i, int j) {
    const ks_link *link = ks_moment_in(s, KS_U + i)->links;
    while (link->axis != j || ks_moment_in(s, link->moment)->slow)
        link++;
    return link->moment;
}

#endif
