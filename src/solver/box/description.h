/* A Cartesian mesh in one to three directions, with what lies beyond its sides. docs/box.md. */
#ifndef KS_BOX_DESCRIPTION_H
#define KS_BOX_DESCRIPTION_H

#include "numerics/basics.h"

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

/* The share of the molecules that a side takes in, and replaces by its own: all at an open side,
 * and none at a mirror or a periodic one. */
static inline double ks_absorbed_share(const ks_box *box, int d, int end) {
    kinstab_side side = box->side[d][end];
    return side == KINSTAB_WALL_SIDE ? box->accommodation[d][end] : side == KINSTAB_OPEN_SIDE;
}

/* Whether any side takes momentum and energy from the gas. */
static inline bool ks_box_absorbs(const ks_box *box) {
    for (int d = 0; d < box->dimensions; d++)
        if (ks_absorbed_share(box, d, 0) > 0 || ks_absorbed_share(box, d, 1) > 0)
            return true;
    return false;
}

/* Whether a side holds back a uniform flow along that axis. */
static inline bool ks_box_resists(const ks_box *box, int axis) {
    return ks_box_absorbs(box) ||
           (axis < box->dimensions && box->side[axis][0] != KINSTAB_PERIODIC_SIDE);
}

#endif
