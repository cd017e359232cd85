/* Arnoldi's method and its error, on maps whose spectra are known. */
#include "support.h"

#include <stdlib.h>

#include "numerics/spectral_radius.h"

enum { SIZE = 400 };

/* Upper triangular in 2 x 2 blocks, each of which turns and scales. */
typedef struct {
    cplx values[SIZE / 2];
    double coupling;
    bool skips_first;
} block_map;

static void apply(void *context, const double *in, double *out) {
    const block_map *map = context;
    for (size_t i = 0; i < SIZE; i += 2) {
        cplx z = map->values[i / 2] * (in[i] + I * in[i + 1]);
        bool coupled = i + 2 < SIZE && i + 2 != SIZE / 2;
        out[i] = creal(z) + (coupled ? map->coupling * in[i + 2] : 0);
        out[i + 1] = cimag(z);
    }
}

static ks_dominant dominant_of(block_map *map, size_t second, ks_goal goal, double *vector) {
    ks_dominant found;
    assert_ok(
        ks_spectral_radius(&(ks_linear_map){apply, map, {SIZE - second, second}, map->skips_first},
                           goal, &found, vector));
    return found;
}

/* A lone eigenvalue converges at once, while the larger end of a cluster is still far off. */
TEST(a_lone_eigenvalue_does_not_hide_a_larger_cluster) {
    block_map map = {0};
    for (int i = 0; i < SIZE / 2; i++)
        map.values[i] = 1.0001 * cos(KS_PI * i / SIZE);
    map.values[SIZE / 4] = -0.9999;
    ks_dominant found = dominant_of(&map, 0, KS_SIDE_OF(1), NULL);
    assert_true(cabs(found.value) - found.error > 1);
    assert_near(cabs(found.value), 1.0001, found.error);
}

TEST(the_error_covers_the_radius_at_any_goal) {
    uint64_t seed = 7;
    for (int trial = 0; trial < 20; trial++) {
        block_map map = {.coupling = pick(&seed, 2) ? 0 : between(&seed, 1e-4, 0.02)};
        map.skips_first = trial % 4 > 1;
        double radius = 0, arc = pick(&seed, 2) * between(&seed, 0.01, KS_PI);
        for (int i = 0; i < SIZE / 2; i++) {
            map.values[i] = sqrt(ks_uniform(&seed)) * cexp(I * arc * ks_uniform(&seed));
            radius = fmax(radius, cabs(map.values[i]));
        }
        ks_goal goal = {.tolerance = between(&seed, 1e-8, 0.5), .level = INFINITY};
        ks_dominant found = dominant_of(&map, trial % 2 ? SIZE / 2 : 0, goal, NULL);
        assert_near(cabs(found.value), radius, found.error);
        assert_true(found.error <= ks_allowed_error(goal, cabs(found.value)));
    }
}

TEST(a_wide_gap_takes_few_products_and_gives_the_vector) {
    block_map map = {0};
    double vector[2 * SIZE];
    for (int i = 0; i < SIZE / 2; i++)
        map.values[i] = (double)i / SIZE;
    map.values[150] = 0.6 + 0.7 * I;
    ks_dominant found = dominant_of(&map, SIZE / 2, KS_EVERY_DIGIT, vector);
    assert_near(cabs(found.value - map.values[150]), 0, 1e-13);
    assert_true(found.products < 30);
    for (int i = 0; i < SIZE; i++)
        assert_near(hypot(vector[i], vector[SIZE + i]), i / 2 == 150 ? sqrt(0.5) : 0, 1e-10);
}

TEST(a_zero_map_has_no_radius_and_an_overflow_fails) {
    block_map map = {0};
    ks_dominant found = dominant_of(&map, 0, KS_EVERY_DIGIT, NULL);
    assert_near(cabs(found.value) + found.error, 0, 1e-100);
    map.values[3] = INFINITY;
    assert_int_equal(ks_spectral_radius(&(ks_linear_map){apply, &map, {SIZE}, false},
                                        KS_EVERY_DIGIT, &found, NULL),
                     KINSTAB_FAILED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lone_eigenvalue_does_not_hide_a_larger_cluster),
        cmocka_unit_test(the_error_covers_the_radius_at_any_goal),
        cmocka_unit_test(a_wide_gap_takes_few_products_and_gives_the_vector),
        cmocka_unit_test(a_zero_map_has_no_radius_and_an_overflow_fails),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
