/* The box as a ks_space. Its kinetic half is in sweep.c, which lanes.c lays out and sides.c closes.
 * Its synthetic half is in laws.c. docs/box.md has the formulas. */
#ifndef KS_BOX_SPACE_H
#define KS_BOX_SPACE_H

#include "numerics/sparse.h"
#include "solver/box/description.h"
#include "solver/box/kernel.h"

#define KS_EACH_BUNDLE(b, t)                                                                       \
    for (const ks_bundle *(b) = (t)->bundles; (b) < (t)->bundles + (t)->bundle_count; (b)++)

/* A cell along one direction. */
typedef struct {
    size_t before, after; /* its neighbours, or itself beyond a side that is not periodic */
    double width;
    double distance_before, distance; /* to their centres; 0 across such a side */
    double central[3][3]; /* [gradient, divergence, second derivative][before, itself, after] */
} ks_slice;

typedef struct {
    kinstab_side kind;
    double accommodation; /* 0 for any but a wall */
    bool drives;
    /* At a wall, the mass flux of the Maxwellian that it emits, and of the drive's shapes. */
    double inflow, driven_inflow;
    /* [law][slow moment], as the stepper's slots count them: the flux along x_d of a Maxwellian
     * that reaches the side. */
    double response[KS_MOST_MOMENTS][KS_MOST_MOMENTS];
} ks_side;

typedef struct {
    ks_space space;
    ks_box box; /* without its edges */
    size_t threads, stride[3];
    ks_slice *slices[3];
    double *widths, *volumes;
    ks_side sides[3][2];
    unsigned driven; /* the moments that the driving side emits, one bit each */

    /* The kinetic half. Each table has a number for every lane. */
    const ks_box_kernel *kernel;
    ks_streams streams;
    size_t layers, members; /* as in ks_layers */
    double *tables, *values;
    double *weights, *gains, *equilibria; /* a table for each column of the stepper's */
    double *fluxes[3];                    /* for each law, capacity times weight times v_d */
    double *norm;                         /* the root of a lane's weight; 0 for padding */
    double *force, *emitted; /* the force's source; the shapes that the driving side emits */
    double *face;            /* the values at one face */
    size_t *images[3];       /* the lane with v_d reversed */
    /* For each octant, the cells whose h the next pass reads. */
    size_t *remembered[8], remembered_count[8];

    /* The synthetic half. Its unknowns are the slow moments, cell after cell. */
    bool *keeps; /* the cells that keep their kinetic moments, or NULL if there are none */
    ks_sparse *matrix;
    cplx *unknowns, *gradient;
    cplx *neutral; /* for each free state, a set that holds 1 of it and that the laws do not see */
} ks_box_space;

static inline size_t ks_octant(const ks_bundle *b) {
    return (size_t)(b->backward[0] | b->backward[1] << 1 | b->backward[2] << 2);
}

static inline const double *ks_table(const ks_box_space *b, const double *tables, int i) {
    return tables + (size_t)i * b->streams.lanes;
}

/* The cell with the index i along d, in the row that ends at that face of the sides across d. */
static inline size_t ks_cell_behind(const ks_box_space *b, int d, size_t face, size_t i) {
    return face % b->stride[d] + (face / b->stride[d] * b->streams.n[d] + i) * b->stride[d];
}

/* lanes.c: sorts the velocities into bundles, and fills the tables. */
kinstab_status ks_lay_out_lanes(ks_box_space *b, const ks_stepper *s);

/* sides.c: fills `emitted` and `response`; and sets each bundle's `beyond` from h. */
void ks_plan_sides(ks_box_space *b, const ks_stepper *s);
void ks_renew_sides(const ks_stepper *s);

/* The kernel of a ks_instruction_set, or NULL if this processor or this build lacks it. */
const ks_box_kernel *ks_box_kernel_for(unsigned set);

/* sweep.c: the functions of a ks_kinetic_half. */
kinstab_status ks_plan_box_sweeps(ks_stepper *s);
void ks_box_sweep(ks_stepper *s, const cplx *set);
void ks_box_imbalance(const ks_stepper *s, cplx *set);
void ks_box_add_equilibrium(ks_stepper *s, const cplx *set);

/* Sets `kinetic` for every row that the stepper has a slot for. CIS leaves out some as it sweeps.
 */
void ks_box_take_moments(const ks_stepper *s);

/* laws.c: fills the slices' differences, and the space's functions of the synthetic half. */
void ks_box_laws(ks_box_space *b);

#endif
