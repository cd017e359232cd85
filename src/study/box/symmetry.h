/* Coordinates of a box's state in which its iteration splits into parts.
 *
 * If the iteration commutes with the mirror across the middle of a direction, then what is even and
 * what is odd under that mirror never meet. Three mirrors give eight parts. A mode at a wall or in
 * a corner has a near twin at each of its images, and Arnoldi's method is slow to tell those apart
 * unless they lie in different parts. */
#ifndef KS_BOX_SYMMETRY_H
#define KS_BOX_SYMMETRY_H

#include <stdint.h>

#include "study/box/run.h"

typedef struct {
    size_t size, order; /* of the state, and of the group of mirrors */
    size_t orbit_count;
    /* [orbit][order]: 1 + the index of each image of one number of the state, with its sign */
    int32_t *orbits;
    uint8_t *parts_of;          /* [orbit] */
    size_t part[KS_MOST_PARTS]; /* by a bit for each mirror under which it is odd; some may be 0 */
    double *state;
} ks_box_symmetry;

/* Tries each mirror on the run's stepper, which must be at rest. Free the result also if it fails.
 */
kinstab_status ks_find_symmetry(ks_box_run *run, ks_box_symmetry *symmetry);
void ks_symmetry_free(ks_box_symmetry *symmetry);

/* As ks_box_load and ks_box_store, for the parts end to end. The change of basis is orthogonal. */
void ks_load_parts(const ks_box_symmetry *symmetry, const ks_stepper *s, const double *parts);
void ks_store_parts(const ks_box_symmetry *symmetry, const ks_stepper *s, double *parts);

#endif
