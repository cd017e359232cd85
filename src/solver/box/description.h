/* A Cartesian mesh in one to three directions, with what lies beyond its sides. docs/box.md. */
#ifndef KS_BOX_DESCRIPTION_H
#define KS_BOX_DESCRIPTION_H

#include "numerics/basics.h"

/* What comes in through a side of a box (docs/box.md). */
typedef enum kinstab_side {
    KINSTAB_NO_SIDE = 0,
    KINSTAB_OPEN_SIDE = 1,    /* a given inflow, which has no error */
    KINSTAB_MIRROR_SIDE = 2,  /* what left with the mirrored velocity */
    KINSTAB_WALL_SIDE = 3,    /* a Maxwellian with the mass that left, for the accommodated share */
    KINSTAB_PERIODIC_SIDE = 4 /* what left at the other end */
} kinstab_side;

/* What sets the gas in a box moving. */
typedef enum kinstab_drive {
    KINSTAB_NO_DRIVE = 0,
    KINSTAB_LID_DRIVE = 1,     /* the last side slides: along x2 on a line, else along x1 */
    KINSTAB_FORCE_DRIVE = 2,   /* an acceleration in that same direction */
    KINSTAB_HEAT_DRIVE = 3,    /* the low side of x1 is hot */
    KINSTAB_PRESSURE_DRIVE = 4 /* the low side of x1 is open, and its gas is dense */
} kinstab_drive;

/* A field has one number a cell, with x1 running fastest. */
typedef struct {
    int dimensions;         /* the mesh extends along the first so many directions */
    size_t cells[3];        /* along each of those */
    const double *edges[3]; /* cells + 1 rising points, or NULL for even cells from 0 to `length` */
    double length[3];
    kinstab_side side[3][2];    /* [direction][low, high] */
    double accommodation[3][2]; /* of a wall, from 0 to 1 */
    size_t subdomains[3];       /* 0 counts as 1 */
    kinstab_drive drive;
} ks_box;

/* Along any direction; one that the mesh lacks has a single cell. */
static inline size_t ks_box_count(const ks_box *box, int d) {
    return d < box->dimensions ? box->cells[d] : 1;
}

static inline size_t ks_box_cells(const ks_box *box) {
    return ks_box_count(box, 0) * ks_box_count(box, 1) * ks_box_count(box, 2);
}

static inline double ks_box_edge(const ks_box *box, int d, size_t i) {
    return box->edges[d] ? box->edges[d][i] : box->length[d] * (double)i / (double)box->cells[d];
}

static inline double ks_box_width(const ks_box *box, int d, size_t i) {
    return box->edges[d] ? box->edges[d][i + 1] - box->edges[d][i]
                         : box->length[d] / (double)box->cells[d];
}

static inline double ks_box_centre(const ks_box *box, int d, size_t i) {
    return ks_box_edge(box, d, i) + ks_box_width(box, d, i) / 2;
}

/* The direction, from 0, in which the lid slides and the force pulls. */
static inline int ks_drive_direction(const ks_box *box) {
    return box->dimensions == 1;
}

#endif
