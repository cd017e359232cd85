/* Coordinates of a state in which a symmetric iteration splits into parts.
 *
 * If the iteration commutes with the mirror across the middle of a direction, then what is even and
 * what is odd under that mirror never meet. Three mirrors give eight parts. A mode at a wall or in
 * a corner has a near twin at each of its images, and Arnoldi's method is slow to tell those apart
 * unless they lie in different parts. The change of basis is orthogonal.
 *
 * For example, take the mirror that swaps the ends of (3, 5, 1). The even part of that state is
 * (4 / sqrt 2, 5), and its odd part is 2 / sqrt 2. tests/unit/solver_examples.c runs that. */
#ifndef KS_MIRROR_BASIS_H
#define KS_MIRROR_BASIS_H

#include <stdint.h>

#include "numerics/spectral_radius.h"

/* Where a mirror takes one number of the state: 1 + its index, negated if it changes its sign. */
typedef int32_t ks_image;

static inline size_t ks_image_index(ks_image image) {
    return (size_t)(image < 0 ? -image : image) - 1;
}

static inline int ks_image_sign(ks_image image) {
    return image < 0 ? -1 : 1;
}

/* An orbit is the images of one number under all products of the mirrors. A product, and a part,
 * are numbered by a bit for each mirror that it has, or under which it is odd. */
typedef struct {
    size_t size, order; /* the numbers in a state, and the count of products or of parts */
    size_t orbit_count;
    ks_image *orbits;           /* [orbit][product] */
    uint8_t *parts_of;          /* [orbit]: the parts in which it has a coordinate, one bit each */
    size_t part[KS_MOST_PARTS]; /* their sizes, of which some may be 0 */
    double *state;              /* room for one */
} ks_mirror_basis;

/* `images` is [mirror][size], for up to three mirrors. Free the basis also if this fails. */
kinstab_status ks_mirror_basis_new(ks_mirror_basis *basis, size_t size, size_t mirrors,
                                   const ks_image *images);
void ks_mirror_basis_free(ks_mirror_basis *basis);

/* Gives a map the sizes of the parts. */
void ks_split_map(const ks_mirror_basis *basis, ks_linear_map *map);

/* From the parts, end to end, to the basis's `state`, and back. */
void ks_join_parts(const ks_mirror_basis *basis, const double *parts);
void ks_split_state(const ks_mirror_basis *basis, double *parts);

#endif
