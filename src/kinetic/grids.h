/* The velocity grids that kinstab makes itself (docs/method.md, "Velocity grids").
 *
 * For example, hermite:2 has the eight nodes (+-1, +-1, +-1) / sqrt(2), each of weight 1/8. Reduced
 * for a flow along x1, it has two radii for each of two v1. tests/unit/models.c runs that. */
#ifndef KS_GRIDS_H
#define KS_GRIDS_H

#include "kinetic/velocity.h"

/* Gives the problem the form of its grid that is for its gas: with its components, and with nodes
 * that hold c, so that they stream by v = c + U. `made` is for the caller to free; it is NULL if
 * the grid fits already, which costs nothing to find. */
kinstab_status ks_fit_grid(kinstab_problem *problem, kinstab_velocity **made);

/* A grid on which sums match the exact integrals of this problem, if y0 varies along one direction
 * only. With upwind stencils on an oblique wavevector it is a good general grid, but no match. */
kinstab_status ks_velocity_resolving(const kinstab_problem *problem, kinstab_velocity **grid);

/* What a flow that varies along x1 alone needs of the velocities across x1. */
typedef enum {
    KS_AXIAL,      /* rho, u1, tau and q1: two radii */
    KS_SHEAR,      /* u2 and q2: two radii */
    KS_SHEAR_PLAIN /* the same for BGK, where h has no heat-flux part: one radius */
} ks_symmetry;

/* Keeps the grid's nodes in v1, and replaces those across it by one or two radii, which integrate
 * the moments of that symmetry exactly. Other moments mean nothing on the result. */
kinstab_status ks_velocity_reduced(const kinstab_velocity *full, ks_symmetry symmetry,
                                   kinstab_velocity **grid);

#endif
