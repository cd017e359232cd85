/* Discrete velocity grids: the sum over the nodes of weight * F(v) stands for the integral of
 * F f_eq. The p_n are the Hermite polynomials of polynomial.h, and grids.h has a worked example. */
#ifndef KS_VELOCITY_H
#define KS_VELOCITY_H

#include "numerics/gauss_rules.h"

enum {
    KS_ORDERS = 8,         /* no integrand has a degree above 7 */
    KS_MAX_NODES = 1 << 21 /* 128^3 */
};

typedef struct {
    double v[3], weight; /* the weight includes the Maxwellian */
} ks_node;

/* The nodes that share v1 and v2, with the sums of weight * p_n(v3). */
typedef struct {
    size_t first, end;
    double sum[KS_ORDERS];
} ks_line;

/* The lines that share v1, with the sums of weight * p_m(v2) p_n(v3). */
typedef struct {
    size_t first, end;
    double v1, sum[KS_ORDERS][KS_ORDERS];
} ks_plane;

/* Nodes are sorted and grouped, so that an integrand that depends on v1 alone costs one term a
 * plane, whatever the size of the grid. */
struct kinstab_velocity {
    size_t count, line_count, plane_count;
    ks_node *nodes;
    ks_line *lines;
    ks_plane *planes;
    char *name;       /* as the user gave it, or NULL; freed with the grid */
    unsigned mirrors; /* the components whose sign can change without changing it, one bit each */
    bool mirrored;    /* all three */
    bool moves_with_gas; /* its nodes follow a mean flow; else they stay, and get other weights */
    double axis_mass; /* of a named grid, the sum of the weights along x2, and along x3; else 1 */
    /* The gas that the nodes are for. Those of a gas that moves hold c = v - flow. */
    int components;
    double flow[3];
    double fastest; /* the largest |v| */
};

/* A wave varies along the first `axes` axes, and the others are flat. A group is the nodes that
 * differ only along flat axes, so that a sweep treats them alike: a plane, a line or one node. */
typedef struct {
    const ks_node *nodes;
    size_t count;
} ks_node_group;

size_t ks_group_count(const kinstab_velocity *grid, int axes);
ks_node_group ks_group_at(const kinstab_velocity *grid, int axes, size_t index);

/* The order of the nodes, as -1, 0 or 1, by the first `axes` components. */
int ks_compare_velocities(int axes, const double a[3], const double b[3]);

/* Makes a grid of malloc'ed nodes, which it owns from then on, also if it fails. */
kinstab_status ks_velocity_adopt(size_t count, ks_node *nodes, kinstab_velocity **grid);

/* The product of three rules, along the rows of `frame` or, if that is NULL, along the axes. */
kinstab_status ks_velocity_product(const ks_rule *const rules[3], const double *frame,
                                   kinstab_velocity **grid);

/* The grid for a gas with so many components of velocity, which moves with `flow`. */
kinstab_status ks_velocity_for_gas(const kinstab_velocity *given, int components,
                                   const double flow[3], kinstab_velocity **grid);

/* The grid's node with the same velocity, or NULL. */
const ks_node *ks_node_at(const kinstab_velocity *grid, const ks_node *place);

/* The largest relative error of the grid's Maxwellian moments up to the given degree. */
double ks_velocity_defect(const kinstab_velocity *grid, int degree);

/* An orthonormal frame, by rows, whose first row is the given unit vector. */
void ks_frame(const double direction[3], double frame[9]);

#endif
