/* The box as a ks_space, for the files of this folder. Its synthetic half is that of cartesian.h.
 * Its kinetic half is in sweep.c, on the lanes of lanes.c and with the sides of sides.c. */
#ifndef KS_BOX_SPACE_H
#define KS_BOX_SPACE_H

#include "solver/box/description.h"
#include "solver/box/kernel.h"
#include "solver/cartesian.h"

#define KS_EACH_BUNDLE(b, t)                                                                       \
    for (const ks_bundle *(b) = (t)->bundles; (b) < (t)->bundles + (t)->bundle_count; (b)++)

typedef struct {
    bool drives;
    /* At a wall, the mass flux of the Maxwellian that it emits, and of the drive's shapes. */
    double inflow, driven_inflow;
} ks_side;

typedef struct {
    ks_cartesian mesh;
    ks_box box; /* its edges are not read once the mesh is made */
    ks_side sides[3][2];
    size_t threads;
    const ks_box_kernel *kernel;
    ks_streams streams;
    size_t layers, members; /* as in ks_layers */

    /* Tables, with a number for every lane. */
    double *weights, *gains, *equilibria; /* a table for each column of the stepper's */
    double *fluxes[3];                    /* for each law, capacity times weight times v_d */
    double *norm;                         /* the root of a lane's weight; 0 for padding */
    double *force, *emitted; /* the force's source; the shapes that the driving side emits */
    double *face;            /* the values at one face */
    size_t *images[3];       /* the lane with v_d reversed */

    /* What the bundles point into. */
    double *values;
    size_t *state_cells;
} ks_box_space;

static inline ks_box_space *ks_box_space_of(const ks_stepper *s) {
    return (ks_box_space *)s->space;
}

static inline const double *ks_table(const ks_box_space *b, const double *tables, int i) {
    return tables + (size_t)i * b->streams.lanes;
}

/* lanes.c: sorts the velocities into bundles, and fills the tables. */
kinstab_status ks_lay_out_lanes(ks_box_space *b, const ks_stepper *s);

/* sides.c: what the sides emit, what they take from a correction, and the states that they leave
 * free. */
void ks_plan_sides(ks_box_space *b, const ks_stepper *s);

/* sides.c: sets each bundle's ghosts from h. */
void ks_renew_sides(const ks_stepper *s);

/* sweep.c */
extern const ks_kinetic_half ks_box_sweeps;

/* The kernel of a ks_instruction_set, or NULL if this processor or this build lacks it. */
const ks_box_kernel *ks_box_kernel_for(unsigned set);

/* Sets `kinetic` in every slot. CIS leaves out some as it sweeps. */
void ks_box_take_moments(const ks_stepper *s);

#endif
