/* The worked examples of the headers in numerics/, and the statuses of linalg.h. */
#include "support.h"

#include "numerics/decay.h"
#include "numerics/fft.h"
#include "numerics/gauss_rules.h"
#include "numerics/linalg.h"
#include "numerics/search.h"
#include "numerics/sparse.h"
#include "numerics/spectral_radius.h"

/* The example's matrix, with another last entry. */
static kinstab_status factor_example(ks_band *band, cplx last) {
    assert_ok(ks_band_new(band, 3, 1));
    for (int i = 0; i < 2; i++)
        *ks_band_entry(band, i, i + 1) = *ks_band_entry(band, i + 1, i) = 1;
    *ks_band_entry(band, 2, 2) = last;
    return ks_band_factor(band);
}

TEST(a_band_matrix_is_solved_with_an_exchange_of_rows) {
    ks_band band;
    cplx x[] = {2, 4, 5};
    assert_ok(factor_example(&band, 1));
    ks_band_solve(&band, x);
    ks_band_free(&band);
    for (int i = 0; i < 3; i++)
        assert_near(cabs(x[i] - (i + 1)), 0, 8 * KS_EPS);
    assert_int_equal(factor_example(&band, 0), KINSTAB_SINGULAR);
    ks_band_free(&band);
    assert_int_equal(factor_example(&band, NAN), KINSTAB_FAILED);
    ks_band_free(&band);
}

TEST(the_same_matrix_is_solved_as_a_sparse_one) {
    ks_sparse *matrix = ks_sparse_new(3);
    cplx x[] = {2, 4, 5};
    for (size_t i = 0; i < 2; i++) {
        ks_sparse_add(matrix, i, i + 1, 1);
        ks_sparse_add(matrix, i + 1, i, 1);
        ks_sparse_add(matrix, 2, 2, 0.5);
    }
    assert_ok(ks_sparse_factor(matrix, (size_t[]){0, 1, 2}));
    ks_sparse_solve(matrix, x);
    ks_sparse_free(matrix);
    for (int i = 0; i < 3; i++)
        assert_near(cabs(x[i] - (i + 1)), 0, 8 * KS_EPS);
}

TEST(one_wave_has_one_fourier_coefficient) {
    ks_fft fft;
    cplx field[] = {1, I, -1, -I};
    assert_ok(ks_fft_new(&fft, (size_t[]){4, 1, 1}));
    ks_fft_run(&fft, true, field);
    ks_fft_free(&fft);
    for (int i = 0; i < 4; i++)
        assert_near(cabs(field[i] - (i == 1 ? 4 : 0)), 0, 8 * KS_EPS);
}

static void turn_and_shrink(void *context __attribute__((unused)), const double *in, double *out) {
    for (int i = 2; i < 100; i++)
        out[i] = in[i] / 2;
    out[0] = -0.9 * in[1];
    out[1] = 0.9 * in[0];
}

TEST(six_products_find_the_largest_of_three_eigenvalues) {
    ks_linear_map map = {.apply = turn_and_shrink, .part = {100}};
    ks_dominant found;
    assert_ok(ks_spectral_radius(&map, KS_EVERY_DIGIT, &found, NULL));
    assert_near(cabs(found.value - 0.9 * I), 0, 1e-14);
    assert_true(found.settled && found.error < 1e-10);
    assert_int_equal(found.products, 6);
}

static void roof(const double *x, const void *context __attribute__((unused)),
                 double branches[KS_BRANCHES]) {
    branches[0] = 1 - fabs(x[0] - 0.3) - fabs(x[1] - 0.6);
}

static double square(double x, const void *context __attribute__((unused))) {
    return x * x;
}

TEST(the_searches_find_a_kink_and_a_crossing) {
    ks_search_box box = {
        .f = roof, .axes = 2, .samples = {5, 5}, .resolution = 1e-9, .refine_to = INFINITY};
    ks_peak peak;
    assert_ok(ks_maximise(&box, &peak));
    assert_near(hypot(peak.x[0] - 0.3, peak.x[1] - 0.6), 0, 1e-8);
    assert_near(ks_last_below(square, NULL, 2, (ks_sample){1, 1}, (ks_sample){2, 4}, 1e-9), sqrt(2),
                2e-9);
}

TEST(four_iterations_give_the_rate_of_two_unknowns) {
    cplx before[4][2] = {{1, 1}}, after[4][2];
    double rate;
    for (int k = 0; k < 4; k++) {
        for (int i = 0; k > 0 && i < 2; i++)
            before[k][i] = after[k - 1][i];
        ks_normalise(2, before[k]);
        after[k][0] = 0.5 * before[k][0];
        after[k][1] = -0.8 * before[k][1];
    }
    assert_ok(ks_fit_decay(&(ks_sequence){2, 4, (cplx *)before, (cplx *)after}, 2, 1e-9, &rate));
    assert_near(rate, 0.8, 1e-14);
}

TEST(gauss_hermite_with_two_nodes) {
    static ks_rule rule;
    assert_ok(ks_rule_hermite(&rule, 2));
    assert_int_equal(rule.count, 2);
    for (int i = 0; i < 2; i++) {
        assert_near(rule.node[i], (2 * i - 1) * sqrt(0.5), 4 * KS_EPS);
        assert_near(rule.weight[i], 0.5, 4 * KS_EPS);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_band_matrix_is_solved_with_an_exchange_of_rows),
        cmocka_unit_test(the_same_matrix_is_solved_as_a_sparse_one),
        cmocka_unit_test(one_wave_has_one_fourier_coefficient),
        cmocka_unit_test(six_products_find_the_largest_of_three_eigenvalues),
        cmocka_unit_test(the_searches_find_a_kink_and_a_crossing),
        cmocka_unit_test(four_iterations_give_the_rate_of_two_unknowns),
        cmocka_unit_test(gauss_hermite_with_two_nodes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
