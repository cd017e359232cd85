#include "study/box/symmetry.h"

#include <stdlib.h>
#include <string.h>

#include "numerics/random.h"

/* What passes between the parts is in the error of the rate, so it must be near rounding. */
static const double MOST_LEAK = 1e-10;

static size_t index_of(int32_t image) {
    return (size_t)abs(image) - 1;
}

static double sign_of(int32_t image) {
    return image < 0 ? -1 : 1;
}

/* Mirrors a state whose numbers are their own places. Returns whether the state holds the image of
 * each: it need not, where an exact sweep forgets h. */
static bool find_images(const ks_box_symmetry *y, const ks_stepper *s, int d, int32_t *images) {
    bool whole = true;
    for (size_t i = 0; i < y->size; i++)
        y->state[i] = (double)i + 1;
    ks_box_load(s, y->state);
    ks_box_reflect(s, d);
    ks_box_store(s, y->state);
    ks_box_reflect(s, d);
    for (size_t i = 0; i < y->size; i++) {
        whole = whole && fabs(y->state[i]) > 0.5 && fabs(y->state[i]) < (double)y->size + 0.5;
        images[i] = whole ? (int32_t)lround(y->state[i]) : 1;
    }
    for (size_t i = 0; whole && i < y->size; i++)
        whole = images[index_of(images[i])] == (images[i] < 0 ? -1 : 1) * ((int32_t)i + 1);
    return whole;
}

/* Whether an iteration keeps a random state even, or with the sign -1 odd. */
static bool commutes(ks_box_run *run, const ks_box_symmetry *y, const int32_t *images,
                     double sign) {
    double *x = y->state, leak = 0, square = 0;
    uint64_t seed = 3;
    for (size_t i = 0; i < y->size; i++) {
        size_t image = index_of(images[i]);
        double factor = sign * sign_of(images[i]), value = 2 * ks_uniform(&seed) - 1;
        x[i] = image < i ? factor * x[image] : image == i && factor < 0 ? 0 : value;
    }
    ks_box_load(&run->stepper, x);
    ks_box_iterate(run);
    ks_box_store(&run->stepper, x);
    for (size_t i = 0; i < y->size; i++) {
        leak += pow(x[i] - sign * sign_of(images[i]) * x[index_of(images[i])], 2);
        square += x[i] * x[i];
    }
    return sqrt(leak) <= (MOST_LEAK + ks_box_rounding(&run->stepper)) * sqrt(square);
}

/* The parts in which an orbit has a coordinate, one bit each. A number that is its own image under
 * some mirrors is either even or odd under them. */
static uint8_t parts_of(const ks_box_symmetry *y, const int32_t *orbit) {
    unsigned parts = (1U << y->order) - 1;
    for (size_t part = 0; part < y->order; part++)
        for (size_t g = 0; g < y->order; g++)
            if (orbit[g] == (__builtin_parityl(g & part) ? orbit[0] : -orbit[0]))
                parts &= ~(1U << part);
    return (uint8_t)parts;
}

/* An orbit begins with the first of its numbers. `images` has those of each mirror in turn. */
static kinstab_status list_orbits(ks_box_symmetry *y, const int32_t *images) {
    /* Along a direction of one cell a moment is its own image, so orbits may be many. */
    y->orbits = calloc(y->size * y->order, sizeof *y->orbits);
    y->parts_of = calloc(y->size, sizeof *y->parts_of);
    if (!y->orbits || !y->parts_of)
        return KINSTAB_NO_MEMORY;
    for (size_t i = 0; i < y->size; i++) {
        int32_t *orbit = y->orbits + y->orbit_count * y->order;
        bool first = true;
        orbit[0] = (int32_t)i + 1;
        for (size_t mirror = 0, known = 1; known < y->order; mirror++, known *= 2)
            for (size_t g = 0; g < known; g++) {
                orbit[known + g] =
                    (orbit[g] < 0 ? -1 : 1) * images[mirror * y->size + index_of(orbit[g])];
                first = first && index_of(orbit[known + g]) >= i;
            }
        if (!first)
            continue;
        uint8_t parts = y->parts_of[y->orbit_count++] = parts_of(y, orbit);
        for (size_t part = 0; part < y->order; part++)
            y->part[part] += parts >> part & 1;
    }
    return KINSTAB_OK;
}

kinstab_status ks_find_symmetry(ks_box_run *run, ks_box_symmetry *y) {
    size_t size = ks_box_state_size(&run->stepper), found = 0;
    int32_t *images = calloc(3 * size, sizeof *images);
    bool whole[3] = {false};
    *y = (ks_box_symmetry){.size = size, .order = 1, .state = calloc(size, sizeof *y->state)};
    kinstab_status status = images && y->state ? KINSTAB_OK : KINSTAB_NO_MEMORY;
    for (int d = 0; status == KINSTAB_OK && d < run->box.dimensions; d++)
        whole[d] = find_images(y, &run->stepper, d, images + (size_t)d * size);
    for (size_t d = 0; d < 3; d++)
        if (whole[d] && commutes(run, y, images + d * size, 1) &&
            commutes(run, y, images + d * size, -1)) {
            memmove(images + found++ * size, images + d * size, size * sizeof *images);
            y->order *= 2;
        }
    if (status == KINSTAB_OK)
        status = list_orbits(y, images);
    free(images);
    return status;
}

void ks_symmetry_free(ks_box_symmetry *y) {
    free(y->orbits);
    free(y->parts_of);
    free(y->state);
}

/* Walsh and Hadamard's transform: the sum and the difference across each mirror in turn. */
static void butterflies(size_t order, double x[KS_MOST_PARTS]) {
    for (size_t bit = 1; bit < order; bit *= 2)
        for (size_t first = 0; first < order; first += 2 * bit)
            for (size_t g = first; g < first + bit; g++) {
                double sum = x[g] + x[g + bit];
                x[g + bit] = x[g] - x[g + bit];
                x[g] = sum;
            }
}

/* From the parts to `state`, or else back. An orbit has as many coordinates as different numbers.
 */
static void change_basis(const ks_box_symmetry *y, const double *from, double *to) {
    size_t next[KS_MOST_PARTS] = {0}, order = y->order;
    for (size_t part = 1; part < order; part++)
        next[part] = next[part - 1] + y->part[part - 1];
    for (size_t i = 0; i < y->orbit_count; i++) {
        const int32_t *orbit = y->orbits + i * order;
        unsigned parts = y->parts_of[i];
        double x[KS_MOST_PARTS] = {0}, root = sqrt(__builtin_popcount(parts)),
               scale = from ? 1 / root : root / (double)order;
        for (size_t g = 0; g < order; g++)
            if (!from)
                x[g] = scale * sign_of(orbit[g]) * y->state[index_of(orbit[g])];
            else if (parts >> g & 1)
                x[g] = scale * from[next[g]++];
        butterflies(order, x);
        for (size_t g = 0; g < order; g++)
            if (from)
                y->state[index_of(orbit[g])] = sign_of(orbit[g]) * x[g];
            else if (parts >> g & 1)
                to[next[g]++] = x[g];
    }
}

void ks_load_parts(const ks_box_symmetry *y, const ks_stepper *s, const double *parts) {
    if (y->order > 1)
        change_basis(y, parts, NULL);
    ks_box_load(s, y->order > 1 ? y->state : parts);
}

void ks_store_parts(const ks_box_symmetry *y, const ks_stepper *s, double *parts) {
    ks_box_store(s, y->order > 1 ? y->state : parts);
    if (y->order > 1)
        change_basis(y, NULL, parts);
}
