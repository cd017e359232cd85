/* Where the synthetic equations between walls are singular. docs/walls.md, "Poles". */
#ifndef KS_WALL_POLES_H
#define KS_WALL_POLES_H

#include "study/walls/wall_rate.h"

/* Differences that conserve can only lose energy, and have no poles. All do on an even mesh, and on
 * any mesh those of the flux closure and of three-point shear. */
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
