/* The worked examples of the headers that the grid kernel and the general kernel are made of. */
#include "support.h"

#include "fourier/fast/general/correction.h"
#include "fourier/fast/general/largest_zero.h"
#include "fourier/fast/grid/real_matrix.h"
#include "fourier/fast/grid/sums.h"
#include "fourier/fast/squaring.h"

TEST(squares_bound_the_radius_and_tend_to_it) {
    matrix g = {.at = {{all(0.5), all(1)}, {all(0), all(0.25)}}}, power;
    lanes error = all(0);
    assert_near(sqrt(rescale(&g, all(1), &power)[0]), 1.15, 5e-3);
    assert_near(sqrt(multiply(&g, &g, &power)[0]), 0.79, 5e-3);
    assert_true(is_below(&g, error, 1) && !is_below(&g, error, 0.5));
    double radius = radius_by_squares(&g, &error, &power)[0];
    assert_near(radius, 0.5, min_or_nan(error[0], 1e-12));
}

TEST(a_folded_grid_gives_real_sums) {
    kinstab_velocity *grid = named_grid("hermite:2");
    kinstab_problem p = PROBLEM(.velocity = grid);
    for (int axes = 1; axes <= 3; axes++) {
        ks_folded_grid folded;
        lanes sums[4];
        assert_ok(ks_fold_grid(&p, axes, &folded));
        sum_monomials(1, &folded, &(transport){.slope = {all(1)}}, sums);
        assert_near(sums[0][0], 2.0 / 3, 8 * KS_EPS);
        assert_near(sums[ks_place_of(1, 0, 0)][0], 1.0 / 3, 8 * KS_EPS);
        ks_folded_free(&folded);
    }
    kinstab_velocity_free(grid);
}

TEST(a_plan_writes_an_integral_in_hermite_products) {
    kinstab_problem p = PROBLEM(.flow = KINSTAB_HEAT_FLOW);
    ks_plan *plan = ks_plan_new(&p, 1);
    const ks_integral_list *list = &plan->blocks->gain;
    int u1 = plan->blocks->test_of[KS_U];
    const int *first = &list->first[u1 * list->shapes + u1];
    assert_int_equal(first[1] - first[0], 2);
    for (int i = 0; i < 2; i++) {
        ks_table_term term = plan->terms[*first + i];
        assert_memory_equal(plan->along->orders[term.place], ((unsigned char[3]){i ? 0 : 2}), 3);
        assert_near(term.factor, i ? 1 : 2, 0);
    }
    ks_plan_free(plan);
}

TEST(the_steps_give_the_correction_of_a_shear_flow) {
    kinstab_problem p = PROBLEM(.scheme = KINSTAB_GSIS2, .model = KINSTAB_BGK, .kn = 0.1, .dt = 1,
                                .theta = 1, .flow = KINSTAB_SHEAR_FLOW);
    ks_plan *plan = ks_plan_new(&p, 1);
    ks_symbols along[3];
    ks_wave_rate wave = ks_wave_of(&p, along);
    wave_lanes w;
    correction steps;
    clanes rows[MOST_ROWS] = {c_all(2), c_all(3)}; /* u2* and sigma12* */
    assert_int_equal(plan->blocks->tests, 2);
    gather(&p, &wave, 1, &w);
    find_correction(&p, plan, plan->blocks, &w, &steps);
    apply_correction(&steps, 1, rows);
    cplx d = rows[steps.first_result].re[0] + I * rows[steps.first_result].im[0];
    assert_near(cabs(d - ((0.1 * 2 - 3 * I) / 4.1 - 2)), 0, 16 * KS_EPS);
    assert_near(correction_error(&steps, plan->blocks, all(1), all(0))[0], 1.1 / 4.1 + 1,
                8 * KS_EPS);
    ks_plan_free(plan);
}

/* ((z - 0.9) / (z - 0.5))^order */
static void one_zero_and_one_pole(void *order, int count, sample *x) {
    for (int i = 0; i < count; i++)
        x[i].f[0] = cpow((x[i].at - 0.9) / (x[i].at - 0.5), *(int *)order);
}

static zero_search search_of(int *order) {
    static sample samples[MOST_SAMPLES];
    static const double RE[8] = {0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5}, IM[8] = {0};
    return (zero_search){one_zero_and_one_pole, order,           .functions = 1,
                         .is_real = true,       .pole_count = 1, .pole_re = RE,
                         .pole_im = IM,         .top_pole = 0.5, .samples = samples};
}

TEST(circles_count_the_zeros_and_find_the_largest) {
    zero_search s = search_of(&(int){1});
    assert_near(zeros_outside(&s, 0.7, true), 1, 0);
    assert_near(largest_zero(&s, 0.6, 0), 0.9, RADIUS_TOLERANCE);
}

/* So near the pole, f is 1e10 to the power of its order. Its square overflows from the order 16. */
TEST(a_circle_beside_a_multiple_pole_counts_rightly_or_not_at_all) {
    for (int order = 1; order <= 20; order++) {
        zero_search s = search_of(&order);
        double count = zeros_outside(&s, 0.5 * (1 + RADIUS_TOLERANCE), true);
        assert_true(count == order || (order >= 16 && isnan(count)));
    }
}

/* i (z - 0.9) / (z - 0.5), with the rounding that gives its real part either sign at z = 0.7. */
static void imaginary_at_the_start(void *sign, int count, sample *x) {
    for (int i = 0; i < count; i++)
        x[i].f[0] =
            I * (x[i].at - 0.9) / (x[i].at - 0.5) + *(int *)sign * (x[i].angle - KS_PI) * 1e-9;
}

TEST(a_turn_that_ends_on_the_imaginary_axis_is_counted) {
    for (int sign = -1; sign <= 1; sign += 2) {
        zero_search s = search_of(&sign);
        s.evaluate = imaginary_at_the_start;
        s.is_real = false;
        assert_near(zeros_outside(&s, 0.7, false), 1, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(squares_bound_the_radius_and_tend_to_it),
        cmocka_unit_test(a_folded_grid_gives_real_sums),
        cmocka_unit_test(a_plan_writes_an_integral_in_hermite_products),
        cmocka_unit_test(the_steps_give_the_correction_of_a_shear_flow),
        cmocka_unit_test(circles_count_the_zeros_and_find_the_largest),
        cmocka_unit_test(a_circle_beside_a_multiple_pole_counts_rightly_or_not_at_all),
        cmocka_unit_test(a_turn_that_ends_on_the_imaginary_axis_is_counted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
