#include "fourier/inexact.h"

#include <stdlib.h>

#include "fourier/powers.h"

/* The slowest mode so far, whose vector is zero if it is in h alone. */
typedef struct {
    ks_eigenpair slowest;
    double floor, bound; /* below the floor nothing is sought; no eigenvalue is above the bound */
} findings;

static void offer(findings *f, ks_eigenpair pair) {
    f->bound = fmax(f->bound, pair.modulus + pair.error);
    if (!(pair.modulus <= f->slowest.modulus))
        f->slowest = pair;
}

static void offer_diagonal(findings *f, const ks_inexact_map *map) {
    ks_eigenpair pair = {.value = 1};
    for (int k = 0; k < map->inexact->passes.problem->sweeps; k++)
        pair.value *= map->without_moments;
    pair.modulus = cabs(pair.value);
    pair.error = 4 * ks_inexact_rounding(map) * fmax(1, pair.modulus);
    offer(f, pair);
}

/* A real map has the eigenvalues of the modes theta and -theta. Where it is not reversible, the
 * eigenvector has moments on only one of the two. Where it is, they are one pair, and the upper
 * eigenvalue is taken. */
static void find_moments(const ks_inexact_map *map, const double *vector, ks_eigenpair *pair) {
    cplx re[KS_MOST_MOMENTS], im[KS_MOST_MOMENTS];
    double square[2] = {0};
    ks_inexact_guess(map, vector, re);
    ks_inexact_guess(map, vector + map->size, im);
    for (int i = 0; i < KS_MOST_MOMENTS; i++) {
        square[0] += ks_abs2(re[i] + I * im[i]);
        square[1] += ks_abs2(re[i] - I * im[i]);
    }
    bool other = square[1] > (cimag(pair->value) < 0 ? 0.5 : 2) * square[0];
    pair->value = other ? conj(pair->value) : pair->value;
    /* Moments below a hundredth of the error in h say nothing of where that error is. */
    for (int i = 0; i < KS_MOST_MOMENTS && square[other] > 1e-4; i++)
        pair->vector[i] = (re[i] + (other ? -I : I) * im[i]) / sqrt(square[other]);
}

static kinstab_status offer_radius(findings *f, ks_inexact_map *map) {
    ks_eigenpair pair;
    double *vector = malloc(2 * map->size * sizeof *vector);
    if (!vector)
        return KINSTAB_NO_MEMORY;
    kinstab_status status = ks_slowest_mode(map, fmax(f->floor, f->slowest.modulus), &pair, vector);
    if (status == KINSTAB_OK) {
        find_moments(map, vector, &pair);
        offer(f, pair);
    }
    free(vector);
    return status;
}

static kinstab_status search_block(findings *f, const ks_inexact *inexact, unsigned odd) {
    ks_inexact_map map;
    kinstab_status status = ks_inexact_map_new(&map, inexact, odd);
    if (status == KINSTAB_OK)
        offer_diagonal(f, &map);
    if (status == KINSTAB_OK && map.of_h > 0)
        status = isfinite(f->slowest.modulus) ? offer_radius(f, &map) : KINSTAB_FAILED;
    ks_inexact_map_free(&map);
    return status;
}

static kinstab_status search_blocks(findings *f, ks_inexact *inexact, const kinstab_problem *p,
                                    const ks_model *model) {
    KS_TRY(ks_inexact_start(inexact, p, model));
    for (unsigned odd = 0; odd < 1U << p->components; odd++)
        if (!(odd & ~inexact->split) && ks_flow_has(p, odd))
            KS_TRY(search_block(f, inexact, odd));
    return KINSTAB_OK;
}

kinstab_status ks_inexact_rate(const kinstab_problem *p, const ks_model *model, double floor,
                               kinstab_result *result) {
    ks_inexact *inexact = malloc(sizeof *inexact);
    findings f = {.floor = floor};
    kinstab_status status = inexact ? search_blocks(&f, inexact, p, model) : KINSTAB_NO_MEMORY;
    free(inexact);
    KS_TRY(status);
    f.slowest.gap = 1 - f.slowest.modulus;
    f.slowest.error = fmax(f.slowest.error, f.bound - f.slowest.modulus);
    if (!isfinite(f.slowest.modulus + f.slowest.error))
        return KINSTAB_FAILED;
    *result = ks_summarise(model, &f.slowest, 1, p->direction);
    return KINSTAB_OK;
}
