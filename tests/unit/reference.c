/* Both engines against rates that were computed with many more digits. */
#include "flag_table.h"

static double next_number(void) {
    return strtod(strtok(NULL, ","), NULL);
}

static double parse_row(char *line, kinstab_problem *p) {
    const char *scheme = strtok(line, ","), *model = strtok(NULL, ",");
    while (strcmp(ks_schemes[p->scheme].name, scheme) != 0)
        assert_true(++p->scheme <= KINSTAB_HOLO);
    p->pr = !strcmp(model, "bgk") ? 1 : !strcmp(model, "shakhov") ? 2.0 / 3 : strtod(model, NULL);
    p->kn = next_number();
    p->dt = next_number();
    p->theta = next_number();
    p->r = next_number();
    p->stream_weight = next_number();
    p->stress = strcmp(strtok(NULL, ","), "full") ? KINSTAB_LAPLACIAN : KINSTAB_FULL;
    p->relax = next_number();
    return next_number();
}

static void check_table(const char *path, kinstab_engine engine, int rows) {
    char line[400];
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    assert_non_null(fgets(line, sizeof line, file));
    while (fgets(line, sizeof line, file)) {
        kinstab_problem p = KINSTAB_PROBLEM(.engine = engine);
        double expected = parse_row(line, &p);
        kinstab_result result = result_of(p);
        assert_near(result.rate, expected, result.error);
        assert_true(result.error <= 1e-10 * fmax(1, expected));
        rows--;
    }
    fclose(file);
    assert_int_equal(rows, 0);
}

TEST(quadrature_is_within_its_error_estimate) {
    check_table("data/rates.csv", KINSTAB_QUADRATURE, 396);
    check_table("data/rates-wide.csv", KINSTAB_QUADRATURE, 400);
}

TEST(fast_is_within_its_error_estimate) {
    check_table("data/rates.csv", KINSTAB_FAST, 396);
    check_table("data/rates-wide.csv", KINSTAB_FAST, 400);
}

/* The table is rounded to twelve digits. */
static void check_flag_table(const char *path, double rounding) {
    flag_table t;
    for (open_table(&t, path, 1); next_row(&t, 240);) {
        kinstab_velocity *grid;
        kinstab_problem p = problem_of_row(&t, &grid);
        double expected = answer_of(&t, 0), scale = fmax(1, expected);
        kinstab_result result = result_of(p);
        assert_near(result.rate, expected, 1e-9 * scale);
        assert_near(result.rate, expected, result.error + 5e-12 * expected + rounding);
        assert_true(result.error <= 1e-6 * scale);
        kinstab_velocity_free(grid);
    }
}

TEST(real_solvers_are_within_their_error_estimates) {
    check_flag_table("data/real-solvers.csv", 0);
}

/* The table's own dense evaluation works in double precision, on entries of up to 1e3. */
TEST(other_gases_are_within_their_error_estimates) {
    check_flag_table("data/gases.csv", 1e3 * KS_EPS);
}

TEST(continuum_limits) {
    const double limits[] = {1, 0, 1.0 / 3, 1.0 / 3};
    for (kinstab_scheme s = KINSTAB_CIS; s <= KINSTAB_HOLO; s++)
        assert_near(RATE(.scheme = s, .kn = 1e-8, .dt = 1, .theta = 1), limits[s], 1e-7);
}

TEST(steady_cis_keeps_its_distance_from_one) {
    for (kinstab_engine engine = KINSTAB_QUADRATURE; engine <= KINSTAB_FAST; engine++)
        for (int power = 4; power <= 8; power++) {
            double kn = pow(10, -power);
            kinstab_result r =
                result_of(KINSTAB_PROBLEM(.kn = kn, .dt = INFINITY, .theta = 1, .engine = engine));
            assert_near(r.one_minus_rate / (kn * kn / 2), 1, 1e-7);
            assert_int_equal(r.stability, power < 7 ? KINSTAB_STABLE : KINSTAB_UNDECIDED);
        }
}

TEST(stress_forms_and_relaxation) {
    kinstab_problem p =
        KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS1, .pr = 1, .kn = 20, .dt = 1000, .theta = 1);
    assert_near(result_of(p).rate, 0.77305772, 5e-9);
    p.stress = KINSTAB_FULL;
    assert_near(result_of(p).rate, 1.04166704, 5e-9);
    p.scheme = KINSTAB_GSIS2;
    assert_near(result_of(p).rate, 1.08399310, 5e-9);
    p.relax = 0.5;
    assert_near(result_of(p).rate, 0.49730139, 5e-9);
    p = KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS2, .pr = 1, .kn = 10.31405, .dt = INFINITY,
                        .theta = 1, .stress = KINSTAB_FULL);
    assert_int_equal(result_of(p).stability, KINSTAB_STABLE);
    p.kn = 10.31415;
    assert_int_equal(result_of(p).stability, KINSTAB_UNSTABLE);
    p.kn = 1e6;
    assert_near(result_of(p).rate, 4.0 / 3, 1e-5);
}

TEST(a_coarse_velocity_grid) {
    kinstab_problem p =
        KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS2, .pr = 1, .kn = 1e-3, .dt = 1, .theta = 1e4);
    assert_near(result_of(p).rate, 0.71014481, 5e-9);
    kinstab_velocity *grid = named_grid("hermite:6");
    p.velocity = grid;
    assert_near(result_of(p).rate, 0.94090908, 5e-9);
    p.stress = KINSTAB_FULL;
    assert_near(result_of(p).rate, 1.25874784, 5e-9);
    kinstab_velocity_free(grid);
}

/* Without streaming each moment is scaled by its share of the gain, over a. */
TEST(zero_wavevector) {
    double a = 1 + 2 * 0.1 / 3;
    for (kinstab_engine engine = KINSTAB_QUADRATURE; engine <= KINSTAB_FAST; engine++)
        for (kinstab_scheme s = KINSTAB_CIS; s <= KINSTAB_HOLO; s++) {
            kinstab_result result = KINSTAB_RESULT();
            assert_near(RATE(.scheme = s, .kn = 0.1, .dt = 3, .engine = engine),
                        s == KINSTAB_CIS     ? 1 / a
                        : s == KINSTAB_GSIS1 ? 0
                                             : 1 / (3 * a),
                        1e-14);
            assert_int_equal(kinstab_rate(&KINSTAB_PROBLEM(.scheme = s, .kn = 0.1, .dt = INFINITY,
                                                           .engine = engine),
                                          &result),
                             s == KINSTAB_CIS ? KINSTAB_OK : KINSTAB_SINGULAR);
            assert_int_equal(result.stability, KINSTAB_UNDECIDED);
        }
}

TEST(slowest_modes) {
    kinstab_result shear =
        result_of(KINSTAB_PROBLEM(.kn = 0.01, .dt = 1, .theta = 1, .direction = {1, 2, 3}));
    kinstab_result heat =
        result_of(KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS2, .kn = 0.01, .dt = 1, .theta = 1));
    assert_int_equal(shear.mode, KINSTAB_TRANSVERSE);
    assert_int_equal(shear.moments, KINSTAB_VELOCITY);
    assert_int_equal(heat.mode, KINSTAB_LONGITUDINAL);
    assert_int_equal(heat.moments, KINSTAB_HEAT_FLUX);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quadrature_is_within_its_error_estimate),
        cmocka_unit_test(fast_is_within_its_error_estimate),
        cmocka_unit_test(real_solvers_are_within_their_error_estimates),
        cmocka_unit_test(other_gases_are_within_their_error_estimates),
        cmocka_unit_test(continuum_limits),
        cmocka_unit_test(steady_cis_keeps_its_distance_from_one),
        cmocka_unit_test(stress_forms_and_relaxation),
        cmocka_unit_test(a_coarse_velocity_grid),
        cmocka_unit_test(zero_wavevector),
        cmocka_unit_test(slowest_modes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
