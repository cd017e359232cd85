/* The contracts of the public header. */
#include "support.h"

#include <gsl/gsl_errno.h>
#include <string.h>

#include "host/threads.h"

TEST(the_example_of_the_header) {
    assert_near(RATE(.scheme = KINSTAB_GSIS2, .kn = 0.01, .dt = 1, .theta = 1), 0.326829, 5e-7);
}

TEST(bad_problems_are_named) {
    const struct {
        kinstab_problem problem;
        const char *word;
    } cases[] = {
        {KINSTAB_PROBLEM(.dt = 1), "Kn"},
        {KINSTAB_PROBLEM(.kn = NAN, .dt = 1), "Kn"},
        {KINSTAB_PROBLEM(.kn = 1, .dt = -1), "time step"},
        {KINSTAB_PROBLEM(.kn = 1, .dt = 1, .theta = INFINITY), "theta"},
        {KINSTAB_PROBLEM(.kn = 1, .dt = 1, .pr = -1), "Prandtl"},
        {KINSTAB_PROBLEM(.kn = 1, .dt = 1, .r = 2), "weights"},
        {KINSTAB_PROBLEM(.kn = 1, .dt = 1, .direction = {NAN}), "direction"},
        {KINSTAB_PROBLEM(.kn = 1, .dt = 1, .scheme = (kinstab_scheme)9), "scheme"},
        {KINSTAB_PROBLEM(.kn = 1, .dt = 1, .kinetic_stencil = KINSTAB_UPWIND1), "dx"},
        {KINSTAB_PROBLEM(.kn = 1, .dt = 1, .synthetic_stencil = KINSTAB_UPWIND1, .dx = {1}),
         "upwind"},
        {{.kn = 1, .dt = 1}, "size"},
    };
    for (size_t i = 0; i < KS_COUNT(cases); i++) {
        kinstab_result result = KINSTAB_RESULT();
        result.stability = KINSTAB_STABLE;
        assert_non_null(strstr(kinstab_problem_fault(&cases[i].problem), cases[i].word));
        assert_int_equal(kinstab_rate(&cases[i].problem, &result), KINSTAB_INVALID);
        assert_true(isnan(result.rate) && result.stability == KINSTAB_UNDECIDED);
    }
    assert_int_equal(kinstab_rate(NULL, NULL), KINSTAB_INVALID);
    assert_int_equal(kinstab_check(NULL, NULL, &KINSTAB_REPORT()), KINSTAB_INVALID);
}

/* Programs are built against these. They may grow at their ends, and nothing in them may move. */
TEST(released_layouts_stay) {
    if (sizeof(void *) != 8)
        skip();
    assert_int_equal(offsetof(kinstab_problem, velocity), 104);
    assert_int_equal(offsetof(kinstab_problem, user), 160);
    assert_int_equal(offsetof(kinstab_result, eigenvalues), 48);
    assert_int_equal(offsetof(kinstab_matrices, eigenvectors), 4232);
    assert_int_equal(offsetof(kinstab_run, threads), 80);
    assert_int_equal(offsetof(kinstab_report, delta_eff_best_rate), 184);
}

TEST(longer_structs_of_a_newer_header_work) {
    struct {
        kinstab_problem problem;
        double added;
    } newer = {KINSTAB_PROBLEM(.kn = 1, .dt = 1, .theta = 1), 0};
    struct {
        kinstab_result result;
        double added;
    } answer = {.result.size = sizeof answer, .added = 7};
    newer.problem.size = sizeof newer;
    assert_ok(kinstab_rate(&newer.problem, &answer.result));
    assert_near(answer.result.rate, 0.31739419791741968, min_or_nan(answer.result.error, 1e-13));
    assert_true(answer.added == 7 && answer.result.size == sizeof answer);
    newer.added = 1;
    assert_int_equal(kinstab_rate(&newer.problem, &answer.result), KINSTAB_INVALID);
}

TEST(a_sweep_goes_on_past_bad_points) {
    const double kn[] = {1, -1, 1, 1}, dt[] = {1, 1, INFINITY, 1};
    for (kinstab_engine engine = KINSTAB_AUTO; engine <= KINSTAB_FAST; engine++) {
        double rates[4], errors[4];
        assert_int_equal(
            kinstab_sweep(&KINSTAB_PROBLEM(.scheme = KINSTAB_HOLO, .theta = 1, .engine = engine), 4,
                          kn, dt, NULL, rates, errors),
            KINSTAB_INVALID);
        assert_true(isnan(rates[1]) && isnan(rates[2]));
        assert_near(rates[3], RATE(.scheme = KINSTAB_HOLO, .kn = 1, .dt = 1, .theta = 1),
                    errors[3]);
    }
}

typedef struct {
    kinstab_problem problem;
    double rate;
} rated;

static void rate_one(void *points, size_t index, size_t worker) {
    rated *point = (rated *)points + index;
    (void)worker;
    kinstab_sweep(&point->problem, 1, NULL, NULL, NULL, &point->rate, NULL);
}

TEST(threads_get_what_one_thread_gets) {
    enum { COUNT = 2000 };
    static rated points[COUNT];
    uint64_t seed = 1;
    for (int i = 0; i < COUNT; i++)
        points[i].problem =
            i % 8 ? any_problem(&seed) : on_a_mesh(&seed, turned(&seed, any_problem(&seed)));
    ks_parallel_for(8, COUNT, rate_one, points);
    for (int i = 0; i < COUNT; i++)
        assert_near(points[i].rate, result_of(points[i].problem).rate, 0);
}

static void must_not_be_called(const char *reason, const char *file, int line, int code) {
    fail_msg("GSL raised %d at %s:%d: %s", code, file, line, reason);
}

TEST(extreme_numbers_give_a_status_and_leave_gsl_alone) {
    uint64_t seed = 2;
    gsl_set_error_handler(must_not_be_called);
    for (int n = 0; n < 4000; n++) {
        kinstab_problem p = any_problem(&seed);
        kinstab_result result = KINSTAB_RESULT();
        p.kn = between(&seed, 1e-300, 1e300);
        p.dt = between(&seed, 1e-300, 1e300);
        p.theta = between(&seed, 1e-300, 1e300);
        p.engine = (kinstab_engine)(1 + n % 2);
        p = n % 7 ? p : on_a_mesh(&seed, n % 3 ? p : turned(&seed, p));
        kinstab_status status = kinstab_rate(&p, &result);
        assert_true(status == KINSTAB_OK ? isfinite(result.rate + result.error)
                                         : isnan(result.rate));
    }
    assert_ptr_equal(gsl_set_error_handler(NULL), must_not_be_called);
}

TEST(grids_from_names_and_arrays) {
    const char *const bad[] = {"hermite",     "hermite:1",   "hermite:6x",
                               "hermite:6.5", "hermite:999", "uniform:8",
                               "uniform:8:0", "cubic:",      ""};
    kinstab_velocity *grid, *named = named_grid("HERMITE:2");
    double nodes[24], weights[8];
    for (size_t i = 0; i < KS_COUNT(bad); i++)
        assert_int_equal(kinstab_velocity_named(bad[i], &grid), KINSTAB_INVALID);
    for (int i = 0; i < 24; i++) {
        nodes[i] = (i / 3 >> i % 3 & 1 ? 1 : -1) * sqrt(0.5);
        weights[i / 3] = 0.125;
    }
    assert_ok(kinstab_velocity_new(8, nodes, weights, &grid));
    assert_near(RATE(.kn = 1, .dt = 1, .theta = 3, .velocity = grid),
                RATE(.kn = 1, .dt = 1, .theta = 3, .velocity = named), 1e-14);
    kinstab_velocity_free(grid);
    kinstab_velocity_free(named);
    weights[3] = NAN;
    assert_int_equal(kinstab_velocity_new(8, nodes, weights, &grid), KINSTAB_INVALID);
}

/* Keeps the kinetic density and nothing else, so the rate is C8[0][0]. */
static kinstab_status density_only(const kinstab_problem *p, const double theta[3],
                                   const kinstab_integrals *in, kinstab_complex L[8][8],
                                   kinstab_complex R[8][8]) {
    for (int i = 0; i < 8; i++)
        L[i][i] = 1;
    return theta[0] == p->theta ? kinstab_add_moment(in, *(const int *)p->user, 0, 0, 1, R[0])
                                : KINSTAB_FAILED;
}

TEST(equations_of_the_caller) {
    int power = 0;
    kinstab_problem p =
        KINSTAB_PROBLEM(.kn = 1, .dt = INFINITY, .theta = 1, .equations = density_only,
                        .user = &power, .engine = KINSTAB_FAST);
    assert_near(result_of(p).rate, KS_SQRT_PI * exp(1) * erfc(1), 1e-14);
    power = 5;
    assert_int_equal(kinstab_rate(&p, &KINSTAB_RESULT()), KINSTAB_INVALID);
}

TEST(iteration_counts) {
    kinstab_result r = {.size = sizeof r, .rate = 0.5, .one_minus_rate = 0.5};
    assert_near(kinstab_iterations(&r, 1e-3), 10, 0);
    assert_true(isnan(kinstab_iterations(&r, 2)));
    r.rate = 1;
    r.one_minus_rate = 1e-20;
    assert_near(kinstab_iterations(&r, exp(-1)), 1e20, 1e6);
    r.one_minus_rate = 0;
    assert_true(isinf(kinstab_iterations(&r, 0.1)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_example_of_the_header),
        cmocka_unit_test(bad_problems_are_named),
        cmocka_unit_test(released_layouts_stay),
        cmocka_unit_test(longer_structs_of_a_newer_header_work),
        cmocka_unit_test(a_sweep_goes_on_past_bad_points),
        cmocka_unit_test(threads_get_what_one_thread_gets),
        cmocka_unit_test(extreme_numbers_give_a_status_and_leave_gsl_alone),
        cmocka_unit_test(grids_from_names_and_arrays),
        cmocka_unit_test(equations_of_the_caller),
        cmocka_unit_test(iteration_counts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
