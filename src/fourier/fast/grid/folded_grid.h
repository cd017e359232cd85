/* A mirrored velocity grid, folded into its first octant for the grid kernel. */
#ifndef KS_FOLDED_GRID_H
#define KS_FOLDED_GRID_H

#include "kinetic/problem.h"
#include "kinetic/velocity.h"

enum { KS_LONGEST_LINE = 12 }; /* longer lines are cut into several */

/* One component v >= 0 of the velocity, which also stands for -v. */
typedef struct {
    double v, power[KS_ORDERS]; /* weight * v^n */
    size_t end;                 /* of a plane's lines, or of a line's nodes */
} ks_fold;

/* Planes share v1 and their lines v2. A node's weight is the product of the three. */
typedef struct {
    size_t plane_count;
    ks_fold *planes, *lines, *nodes;
    /* With consistency terms: the sums of weight * phi_i g_j, for the slow moments i. */
    double gain_moments[KS_Q][KS_MOMENTS];
} ks_folded_grid;

/* For wavevectors with no component past the first `axes`: the sums over the other axes are then
 * done here, once. */
kinstab_status ks_fold_grid(const kinstab_problem *problem, int axes, ks_folded_grid *folded);
void ks_folded_free(ks_folded_grid *folded);

#endif
