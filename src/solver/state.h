/* What a time stepper holds, and what it asks of a geometry.
 *
 * A field is one number for each cell. A set is a field for each moment of the model's state, one
 * after another: [moment][cell]. A population is one node of the velocity grid in one of the
 * model's distributions, and h stands for h / f_eq.
 *
 * A geometry, or space, gives the stepper a kinetic half and a synthetic half:
 *
 *     geometry                kinetic half        synthetic half
 *     periodic.h              kinetic_sweep.h     its own, by FFT
 *     channel.h               kinetic_sweep.h     cartesian.h
 *     box/iteration.h         its own             cartesian.h
 */
#ifndef KS_STATE_H
#define KS_STATE_H

#include <string.h>

#include "kinetic/model.h"
#include "kinetic/velocity.h"

typedef struct ks_stepper ks_stepper;

/* The half of a step that holds h. */
typedef struct {
    kinstab_status (*plan)(ks_stepper *s);
    /* Forms the old time's part of a step. NULL if there is only a first step, from rest, which is
     * never finished. */
    void (*begin_step)(ks_stepper *s);
    /* Solves for h with the gain term of a set, and sets `kinetic`, which may be that set. */
    void (*sweep)(ks_stepper *s, const cplx *set);
    /* Sets the slow moments of a set to those of the kinetic equation without its collisions, as
     * the right side less the left. */
    void (*imbalance)(const ks_stepper *s, cplx *set);
    /* Adds the Maxwellian shapes to h, times the slow moments of a set. */
    void (*add_equilibrium)(ks_stepper *s, const cplx *set);
} ks_kinetic_half;

/* In place of a second direction: a first derivative at the point itself, or that of a flux. */
enum { KS_GRADIENT = -2, KS_DIVERGENCE = -1 };

/* The factor of a face's flux, from its direction and the distance between its two points. */
typedef double ks_face_factor(const ks_stepper *s, int d, double distance);

/* The differences from which conservation.h builds the synthetic equations, and their solver. */
typedef struct {
    /* out += factor * d^2 f / dx_j dx_l, or a first derivative along x_j, by the synthetic stencil.
     * A flux crosses the faces across x_j. What crosses a side is left to `outflow`. */
    void (*differentiate)(const ks_stepper *s, int j, int l, cplx factor, const cplx *f, cplx *out);
    /* out -= factor * the divergence of a flux that only a rough field has: at each face, `face`
     * times the slope of f less the mean of the slopes at its two points. */
    void (*damp)(const ks_stepper *s, ks_face_factor *face, double factor, const cplx *f,
                 cplx *out);
    /* Adds to a set what a correction loses through the sides, or, if that is NULL, what the
     * kinetic solution does. A space without sides has no such function. */
    void (*outflow)(const ks_stepper *s, const cplx *correction, cplx *out);
    /* Factors ks_implicit_part, and then solves with it in place. */
    kinstab_status (*factor)(const ks_stepper *s);
    void (*solve)(const ks_stepper *s, cplx *set);
} ks_synthetic_half;

/* The density, the temperature, and the three components of the velocity. */
enum { KS_MOST_FREE = 5 };

/* Each geometry has a larger struct that begins with this one. */
typedef struct ks_space {
    const ks_kinetic_half *kinetic;
    const ks_synthetic_half *synthetic;
    const struct ks_transport
        *transport; /* what kinetic_sweep.h needs, if that is the first half */
    void (*destroy)(struct ks_space *space);

    size_t cells;
    bool varies[3];           /* the directions in which fields may vary */
    double *widths, *volumes; /* each cell's least width, and its volume; NULL if all are alike */
    bool *keeps_kinetic;      /* the cells whose fast moments get no correction, or NULL */
    bool sides_lag;           /* even an exact sweep reads the last one's h, at the sides */
    /* The stepper carries only the moments that, of `block_axes`, are odd along those in `block`.
     * Each has a bit for each axis. */
    unsigned block_axes, block;
    /* The uniform states that steady equations leave free: a bit for each moment that is 1. */
    int free_count;
    unsigned free_states[KS_MOST_FREE];
} ks_space;

/* A slot is a moment of h: a row of the model's table, or the flux of a row along x_k, which is the
 * integral of phi v_k h. */
#define KS_FLUX_OF(row, k) (KS_MOST_ROWS + 3 * (row) + (k))
enum { KS_SLOTS = 4 * KS_MOST_ROWS };

/* The old time's part of a step of a set X with dX/dt = supply: T X_new - known = supply_new. */
typedef struct {
    cplx *known, *value; /* `value` is the last X */
} ks_past;

struct ks_stepper {
    ks_space *space;
    const kinstab_velocity *grid;
    kinstab_velocity *own_grid; /* the same, if it was made for this stepper */
    kinstab_problem problem;
    ks_model model;     /* moments that it does not carry stay zero, and cost nothing */
    size_t cells, size; /* the numbers in a field, and in a set */

    /* The factor of the new value in a time derivative: T in the synthetic equations, and r T in
     * the kinetic one. */
    cplx synthetic_per_step, kinetic_per_step;
    double collision;                   /* r nu delta */
    cplx implicit_weight[KS_MOST_ROWS]; /* W of each fast moment */
    double *relaxation;                 /* beta in each cell */

    size_t steps; /* that are finished */
    int force_axis;
    double force, old_force; /* an acceleration, at the end of the step and at its start */
    double side_value;       /* the speed, temperature or density of the side that drives a flow */

    cplx *kinetic; /* [KS_SLOTS][cell]: the moments of h */
    cplx *scratch; /* a field */
    /* Sets. */
    cplx *guess;      /* what the next iteration starts from */
    cplx *lagged;     /* the moments in the last sweep's gain term; scratch after the solve */
    cplx *moments;    /* the solution: synthetic, or kinetic for CIS */
    cplx *correction; /* D, the synthetic moments less the kinetic ones */
    cplx *flux;       /* F_hat in the fast rows, and its divergence in the slow ones */
    ks_past law_past, flux_past; /* of the balance laws, and of the equations of F_hat */

    /* The slots that this scheme and geometry need. The first `law_count` are the slow moments, the
     * first `state_count` are rows of the state, and the first `row_count` are rows of the table.
     */
    int law_count, state_count, row_count, slot_count, slots[KS_SLOTS];
    size_t populations; /* the nodes run fastest */
    double *weights;    /* [population][slot_count]: its weight in each slot */
    double *gains;      /* [population][state_count]: g of each moment */
    double *equilibria; /* [population][law_count]: the Maxwellian shape of each slow moment */

    /* Only for kinetic_sweep.h. Each is [population][cell]. */
    cplx *h, *source; /* `source` is the old time's part of the step */
    cplx *earlier;    /* for BDF2, h a step before the old time; else NULL */
};

/* Loops with `m` pointing at the row of each slow moment, or of each fast moment of the state. */
#define EACH_LAW(m, s) for (const int *(m) = (s)->slots; (m) < (s)->slots + (s)->law_count; (m)++)
#define EACH_FAST_STATE(m, s)                                                                      \
    for (const int *(m) = (s)->slots + (s)->law_count; (m) < (s)->slots + (s)->state_count; (m)++)
#define EACH_LINK(l, row)                                                                          \
    for (const ks_link *(l) = (row)->links; (l) < (row)->links + (row)->link_count; (l)++)

static inline cplx *ks_field(const ks_stepper *s, const cplx *set, int slot) {
    return (cplx *)set + (size_t)slot * s->cells;
}

/* Zeroes the fields of the first `count` slots. */
static inline void ks_clear_slots(const ks_stepper *s, int count, cplx *set) {
    for (int i = 0; i < count; i++)
        memset(ks_field(s, set, s->slots[i]), 0, s->cells * sizeof *set);
}

static inline const ks_moment *ks_moment_in(const ks_stepper *s, int row) {
    return &s->model.moments[row];
}

static inline const ks_node *ks_node_of(const ks_stepper *s, size_t population) {
    return &s->grid->nodes[population % s->grid->count];
}

/* v = U + c. */
static inline void ks_streaming_velocity(const ks_stepper *s, const ks_node *node, double v[3]) {
    for (int d = 0; d < 3; d++)
        v[d] = node->v[d] + s->model.flow[d];
}

/* What pseudo-time adds to the sweep solver's diagonal in a cell whose smallest width is 1. */
static inline double ks_pseudo_time_rate(const ks_stepper *s) {
    return s->problem.cfl > 0 ? s->problem.r * s->grid->fastest / s->problem.cfl : 0;
}

/* The row of sigma_ij, which is the fast part of the flux of u_i along x_j. */
static inline int ks_stress_row(const ks_stepper *s, int i, int j) {
    const ks_link *link = ks_moment_in(s, KS_U + i)->links;
    while (link->axis != j || ks_moment_in(s, link->moment)->slow)
        link++;
    return link->moment;
}

#endif
