/* Scans of an interval, on curves whose peaks and poles are known. */
#include "support.h"

#include "numerics/walk.h"

/* The larger of a plateau and of height * width / (the distance to a pole), in log x. */
typedef struct {
    double plateau, height, at, width;
} resonance;

static double distance(const resonance *r, double x) {
    return hypot(log(x / r->at), r->width);
}

/* As rough as the goal allows, and too low. */
static ks_curve_point rate(const void *context, double x, ks_goal goal) {
    const resonance *r = context;
    double exact = fmax(r->plateau, r->height * fmax(r->width, 1e-9) / distance(r, x));
    double error = ks_allowed_error(goal, exact) / 2;
    return (ks_curve_point){x, exact - error / 10, error};
}

static double reach(const void *context, double x) {
    return fmin(1, distance(context, x));
}

TEST(no_peak_is_stepped_over) {
    uint64_t seed = 3;
    for (int trial = 0; trial < 300; trial++) {
        resonance r = {between(&seed, 0.1, 0.999), between(&seed, 1.0001, 1.5),
                       between(&seed, 1e-3, 1e3), between(&seed, 1e-4, 3)};
        ks_curve curve = {rate, reach, &r, 0, 0};
        ks_curve_point top =
            ks_walk_highest(&curve, 1e-3, 1e3, (ks_goal){.tolerance = 1e-6, .level = 1});
        assert_near(top.rate, r.height, top.error);
        assert_true(top.error < 2e-6);
        double side = exp(r.width * sqrt(r.height * r.height - 1));
        assert_near(ks_walk_below_one(&curve, 1e-6, 1e6, NULL) / (r.at / side), 1 - 1e-7, 1e-7);
        assert_near(ks_walk_below_one(&curve, 1e6, 1e-6, NULL) / (r.at * side), 1 + 1e-7, 1e-7);
    }
}

TEST(the_example_of_the_header) {
    ks_curve curve = {rate, reach, &(resonance){0, 1.25, 7, 1e-3}, 0, 0};
    assert_near(ks_walk_below_one(&curve, 1, 100, NULL), 7 * exp(-0.75e-3), 1e-7);
}

/* An eigenvalue that starts 1e-4 below 1 passes it at x = 1e-3, and comes back at 3e-3. */
static ks_curve_point ripple(const void *context, double x, ks_goal goal) {
    (void)context;
    (void)goal;
    double gap = 1e-4 * (1 - x / 1e-3) * (1 - x / 3e-3) / (1 + x / 3e-3);
    return (ks_curve_point){x, 1 - gap, 0};
}

TEST(a_ripple_near_zero_is_not_stepped_over) {
    ks_curve curve = {ripple, reach, &(resonance){.at = 1, .width = 1}, 1, 0};
    assert_near(ks_walk_below_one(&curve, 1, 1e-6, NULL), 3e-3, 1e-10);
}

TEST(a_pole_is_met_however_weak) {
    resonance r = {0.5, 1e-3, 7, 0};
    ks_curve curve = {rate, reach, &r, 0, 0};
    ks_curve_point top = ks_walk_highest(&curve, 1, 100, KS_SIDE_OF(1));
    double least;
    assert_true(isinf(top.rate));
    assert_near(top.x, 7, 1e-5);
    assert_near(ks_walk_below_one(&curve, 1, 100, NULL), 7 - 1e-5, 1e-5);
    assert_near(ks_walk_nearest_pole(&curve, 100, 1, &least), 7, 1e-5);
    assert_near(least, 0, 0);
}

/* Newton's step to the zero of x^2 - at^2, which is too long from below. */
static double newton_reach(const void *context, double x) {
    return fmin(1, fabs(1 - pow(((const resonance *)context)->at / x, 2)) / 2);
}

TEST(a_pole_is_met_although_its_distance_is_overrated) {
    for (int i = 0; i < 100; i++) {
        resonance r = {.at = ks_log_between(10, 30, i / 100.0)};
        double least;
        assert_near(
            ks_walk_nearest_pole(&(ks_curve){rate, newton_reach, &r, 0, 0}, 1, 1e3, &least) / r.at,
            1, 1e-5);
        assert_near(least, 0, 0);
    }
}

TEST(a_walk_tells_all_from_none) {
    resonance r = {0.5, 0.999, 7, 0.1};
    ks_curve curve = {rate, reach, &r, 0, 0};
    assert_near(ks_walk_below_one(&curve, 1e-3, 1e3, NULL), 1e3, 0);
    assert_near(ks_walk_below_one(&curve, 2, 2, NULL), 2, 0);
    r.plateau = 1;
    assert_true(isnan(ks_walk_below_one(&curve, 1e-3, 1e3, NULL)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_peak_is_stepped_over),
        cmocka_unit_test(the_example_of_the_header),
        cmocka_unit_test(a_ripple_near_zero_is_not_stepped_over),
        cmocka_unit_test(a_pole_is_met_however_weak),
        cmocka_unit_test(a_pole_is_met_although_its_distance_is_overrated),
        cmocka_unit_test(a_walk_tells_all_from_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
