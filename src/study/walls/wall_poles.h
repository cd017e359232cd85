/* Where the synthetic equations between walls are singular. docs/walls.md, "Poles".
 *
 * With L their matrix and s the logarithm of a parameter, L + t dL/ds is singular where -1/t is an
 * eigenvalue of L^-1 dL/ds. So the inverse of its spectral radius is a Newton step to the nearest
 * pole. A determinant's sign would not do: each wall of a mirrored mesh has the same pole, and a
 * complex one raises a peak too.
 *
 * For example, GSIS-II has L = 4 / dt - Kn d^2/dx^2 in shear. If a stretched mesh gives that second
 * derivative an eigenvalue lambda > 0, there is a pole at dt = 4 / (Kn lambda).
 * tests/unit/wall_search.c runs that. */
#ifndef KS_WALL_POLES_H
#define KS_WALL_POLES_H

#include "study/walls/wall_rate.h"

/* Differences in conservation form can only lose energy, and have no poles. On an even mesh all
 * have that form. On any mesh, so do those of the flux closure and of three-point shear. */
bool ks_may_have_poles(const kinstab_problem *problem, ks_mesh mesh);

/* About how far the logarithm of a parameter is from the nearest pole of the problem's block, in
 * the complex plane. Zero at a pole. */
double ks_pole_distance(const kinstab_problem *problem, ks_mesh mesh, ks_parameter id);

typedef struct {
    double dt, kn; /* the first is NaN if the mesh suits the equations */
    bool singular; /* else they are only nearly so */
} ks_wall_pole;

/* The shortest time step at which the synthetic equations of the problem's block are singular, or
 * else that at which they come nearest to it. There is one only on a mesh that is too stretched. */
ks_wall_pole ks_find_wall_pole(const kinstab_problem *problem, ks_mesh mesh);

#endif
