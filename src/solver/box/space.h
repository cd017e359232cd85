/* The box as a ks_space. Its kinetic half is in sweep.c, which lanes.c lays out and sides.c closes.
 * Its synthetic half is that of cartesian.h. docs/box.md has the formulas. */
#ifndef KS_BOX_SPACE_H
#define KS_BOX_SPACE_H

#include "solver/box/description.h"
#include "solver/box/kernel.h"
#include "solver/cartesian.h"

#define KS_EACH_BUNDLE(b, t)                                                                       \
    for (const ks_bundle *(b) = (t)->bundles; (b) < (t)->bundles + (t)->bundle_count; (b)++)

typedef struct {
    kinstab_side kind;
    double accommodation; /* 0 for any but a wall */
    bool drives;
    /* At a wall, the mass flux of the Maxwellian that it emits, and of the drive's shapes. */
    double inflow, driven_inflow;
} ks_side;

typedef struct {
    ks_cartesian mesh;
    ks_box box; /* without its edges */
    size_t threads;
    ks_side sides[3][2];
    unsigned driven; /* the moments that the driving side emits, one bit each */

    /* Each table has a number for every lane. */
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
} ks_box_space;

static inline ks_box_space *ks_box_space_of(const ks_stepper *s) {
    return (ks_box_space *)s->space;
}

static inline size_t ks_octant(const ks_bundle *b) {
    return (size_t)(b->backward[0] | b->backward[1] << 1 | b->backward[2] << 2);
}

static inline const double *ks_table(const ks_box_space *b, const double *tables, int i) {
    return tables + (size_t)i * b->streams.lanes;
}

/* lanes.c: sorts the velocities into bundles, and fills the tables. */
kinstab_status ks_lay_out_lanes(ks_box_space *b, const ks_stepper *s);

/* sides.c: fills `emitted` and the mesh's outlets; and sets each bundle's `beyond` from h. */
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

#endif
