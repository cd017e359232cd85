#include "numerics/mirror_basis.h"

#include <stdlib.h>
#include <string.h>

/* A number that is its own image under some mirrors is either even or odd under them. */
static uint8_t parts_of(size_t order, const ks_image *orbit) {
    unsigned parts = (1U << order) - 1;
    for (size_t part = 0; part < order; part++)
        for (size_t g = 0; g < order; g++)
            if (orbit[g] == (__builtin_parityl(g & part) ? orbit[0] : -orbit[0]))
                parts &= ~(1U << part);
    return (uint8_t)parts;
}

/* Fills the orbit of number i. Returns whether that is the first of its numbers. */
static bool fill_orbit(const ks_mirror_basis *basis, const ks_image *images, size_t i,
                       ks_image *orbit) {
    orbit[0] = (ks_image)i + 1;
    for (size_t known = 1; known < basis->order; known *= 2, images += basis->size)
        for (size_t g = 0; g < known; g++) {
            orbit[known + g] = ks_image_sign(orbit[g]) * images[ks_image_index(orbit[g])];
            if (ks_image_index(orbit[known + g]) < i)
                return false;
        }
    return true;
}

kinstab_status ks_mirror_basis_new(ks_mirror_basis *basis, size_t size, size_t mirrors,
                                   const ks_image *images) {
    size_t order = (size_t)1 << mirrors;
    /* Along a direction of one cell a moment is its own image, so orbits may be many. */
    *basis = (ks_mirror_basis){size, order, .orbits = calloc(size * order, sizeof(ks_image)),
                               .parts_of = calloc(size, 1), .state = calloc(size, sizeof(double))};
    if (!basis->orbits || !basis->parts_of || !basis->state)
        return KINSTAB_NO_MEMORY;
    for (size_t i = 0; i < size; i++) {
        ks_image *orbit = basis->orbits + basis->orbit_count * order;
        if (!fill_orbit(basis, images, i, orbit))
            continue;
        uint8_t parts = basis->parts_of[basis->orbit_count++] = parts_of(order, orbit);
        for (size_t part = 0; part < order; part++)
            basis->part[part] += parts >> part & 1;
    }
    return KINSTAB_OK;
}

void ks_mirror_basis_free(ks_mirror_basis *basis) {
    free(basis->orbits);
    free(basis->parts_of);
    free(basis->state);
}

void ks_split_map(const ks_mirror_basis *basis, ks_linear_map *map) {
    for (size_t part = 0, count = 0; part < basis->order; part++)
        if (basis->part[part] > 0)
            map->part[count++] = basis->part[part];
}

/* The Walsh-Hadamard transform: the sum and the difference across each mirror in turn. */
static void butterflies(size_t order, double x[KS_MOST_PARTS]) {
    for (size_t bit = 1; bit < order; bit *= 2)
        for (size_t first = 0; first < order; first += 2 * bit)
            for (size_t g = first; g < first + bit; g++) {
                double sum = x[g] + x[g + bit];
                x[g + bit] = x[g] - x[g + bit];
                x[g] = sum;
            }
}

/* From the parts in `from` to the state, or else from the state to the parts in `to`. An orbit has
 * as many coordinates as different numbers. */
static void change_basis(const ks_mirror_basis *basis, const double *from, double *to) {
    size_t next[KS_MOST_PARTS] = {0}, order = basis->order;
    for (size_t part = 1; part < order; part++)
        next[part] = next[part - 1] + basis->part[part - 1];
    for (size_t i = 0; i < basis->orbit_count; i++) {
        const ks_image *orbit = basis->orbits + i * order;
        unsigned parts = basis->parts_of[i];
        double x[KS_MOST_PARTS] = {0}, root = sqrt(__builtin_popcount(parts)),
               scale = from ? 1 / root : root / (double)order;
        for (size_t g = 0; g < order; g++)
            if (!from)
                x[g] = scale * ks_image_sign(orbit[g]) * basis->state[ks_image_index(orbit[g])];
            else if (parts >> g & 1)
                x[g] = scale * from[next[g]++];
        butterflies(order, x);
        for (size_t g = 0; g < order; g++)
            if (from)
                basis->state[ks_image_index(orbit[g])] = ks_image_sign(orbit[g]) * x[g];
            else if (parts >> g & 1)
                to[next[g]++] = x[g];
    }
}

void ks_join_parts(const ks_mirror_basis *basis, const double *parts) {
    if (basis->order > 1)
        change_basis(basis, parts, NULL);
    else
        memcpy(basis->state, parts, basis->size * sizeof *parts);
}

void ks_split_state(const ks_mirror_basis *basis, double *parts) {
    if (basis->order > 1)
        change_basis(basis, NULL, parts);
    else
        memcpy(parts, basis->state, basis->size * sizeof *parts);
}
