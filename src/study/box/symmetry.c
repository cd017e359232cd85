/* Finds by trial the mirrors with which a box's iteration commutes. */
#include <stdlib.h>

#include "numerics/random.h"
#include "study/box/run.h"

/* What passes between the parts is in the error of the rate, so it must be near rounding. */
static const double MOST_LEAK = 1e-10;

/* Mirrors a state x whose numbers are their own places. Returns whether the state holds the image
 * of each: it need not, where an exact sweep forgets h. */
static bool find_images(const ks_stepper *s, int d, size_t size, double *x, ks_image *images) {
    for (size_t i = 0; i < size; i++)
        x[i] = (double)i + 1;
    ks_box_load(s, x);
    ks_box_reflect(s, d);
    ks_box_store(s, x);
    ks_box_reflect(s, d);
    for (size_t i = 0; i < size; i++) {
        if (!(fabs(x[i]) > 0.5 && fabs(x[i]) < (double)size + 0.5))
            return false;
        images[i] = (ks_image)lround(x[i]);
    }
    for (size_t i = 0; i < size; i++)
        if (images[ks_image_index(images[i])] != ks_image_sign(images[i]) * ((ks_image)i + 1))
            return false;
    return true;
}

/* Whether an iteration keeps a random state x even, or with the sign -1 odd. */
static bool commutes(ks_box_run *run, size_t size, double *x, const ks_image *images, int sign) {
    double leak = 0, square = 0;
    uint64_t seed = 3;
    for (size_t i = 0; i < size; i++) {
        size_t image = ks_image_index(images[i]);
        int factor = sign * ks_image_sign(images[i]);
        x[i] = 2 * ks_uniform(&seed) - 1;
        if (image < i)
            x[i] = factor * x[image];
        else if (image == i && factor < 0)
            x[i] = 0;
    }
    ks_box_load(&run->stepper, x);
    ks_box_iterate(run);
    ks_box_store(&run->stepper, x);
    for (size_t i = 0; i < size; i++) {
        leak += pow(x[i] - sign * ks_image_sign(images[i]) * x[ks_image_index(images[i])], 2);
        square += x[i] * x[i];
    }
    return sqrt(leak) <= (MOST_LEAK + ks_box_rounding(&run->stepper)) * sqrt(square);
}

kinstab_status ks_find_mirrors(ks_box_run *run, ks_mirror_basis *basis) {
    size_t size = ks_box_state_size(&run->stepper), found = 0;
    ks_image *images = calloc(3 * size, sizeof *images);
    double *x = calloc(size, sizeof *x);
    bool allocated = images && x, closed[3] = {false};
    /* All images are found first, while the rest of h is still zero. */
    for (int d = 0; allocated && d < run->box.dimensions; d++)
        closed[d] = find_images(&run->stepper, d, size, x, images + (size_t)d * size);
    for (size_t d = 0; d < 3; d++)
        if (closed[d] && commutes(run, size, x, images + d * size, 1) &&
            commutes(run, size, x, images + d * size, -1))
            memmove(images + found++ * size, images + d * size, size * sizeof *images);
    free(x);
    *basis = (ks_mirror_basis){0};
    kinstab_status status =
        allocated ? ks_mirror_basis_new(basis, size, found, images) : KINSTAB_NO_MEMORY;
    free(images);
    return status;
}
