/* The geometry between two diffuse walls, on a mesh of any spacing. Time and memory are linear in
 * its size. wall_sweep.c has its kinetic half, and wall_laws.c its synthetic half. */
#ifndef KS_SOLVER_WALLS_H
#define KS_SOLVER_WALLS_H

#include "numerics/linalg.h"
#include "solver/kinetic_sweep.h"

typedef struct {
    double upwind[2][3];  /* [v1 < 0][points upstream] */
    double central[3][5]; /* [gradient, divergence, second derivative][offset + 2] */
} ks_wall_point;

typedef struct {
    ks_space space;
    double *x, *widths; /* a point owns the interval between its two midpoints */
    ks_wall_point *points;
    ks_moment driven; /* the moment that the first wall imposes: u2 or tau */

    ks_transport transport;
    double *echo;         /* for each velocity, the h that a unit density at its wall gives */
    double leakage[2][2]; /* [wall][emitting wall]: the mass flux of those */

    size_t reach;  /* of the synthetic stencil; as many points at each wall keep the kinetic q */
    size_t margin; /* points at each wall that keep all the kinetic moments */
    size_t law_count;
    int laws[KS_Q]; /* the conserved moments that are carried */
    ks_band band;   /* of those, point after point */
    cplx *unknowns; /* room for two sets */
} ks_walls;

/* Each fills in its half of the space, once the mesh is set. The problem's flow is one block. */
void ks_wall_sweeps(ks_walls *w, const kinstab_problem *problem);
void ks_wall_laws(ks_walls *w, const kinstab_problem *problem);

/* Multiplies a set by the band's matrix, or by its inverse, in place. */
void ks_wall_multiply(const ks_stepper *s, bool inverse, cplx *set);

#endif
