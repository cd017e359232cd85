/* The worked examples of the headers in numerics/, and the statuses of linalg.h. */
#include "support.h"

#include "numerics/decay.h"
#include "numerics/gauss_rules.h"
#include "numerics/linalg.h"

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
        cmocka_unit_test(four_iterations_give_the_rate_of_two_unknowns),
        cmocka_unit_test(gauss_hermite_with_two_nodes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
