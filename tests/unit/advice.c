/* The library's check: its walls, its unsaid choices, and how advice and verdict agree. */
#include "support.h"

#include <string.h>

#include "solver/channel.h"
#include "study/check/verdict.h"

static kinstab_report report_of(kinstab_problem p, kinstab_run run) {
    kinstab_report report = KINSTAB_REPORT();
    assert_ok(kinstab_check(&p, &run, &report));
    return report;
}

TEST(walls_have_the_commands_defaults) {
    double x[21];
    ks_tanh_mesh(21, x);
    kinstab_problem p = KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS1, .kn = 0.1, .dt = 10,
                                        .synthetic_stencil = KINSTAB_CENTRAL2);
    kinstab_run run =
        KINSTAB_RUN(.wall_points = x, .wall_count = 21, .trust_stress = 1, .skip_advice = 1);
    kinstab_report r = report_of(p, run);
    assert_true(r.stability == KINSTAB_STABLE && r.wall_stability == KINSTAB_STABLE);
    assert_int_equal(r.unless, KINSTAB_HEAT_AT_WALLS);
    assert_near(r.wall_rate[0], 0.562, 5e-4);
    assert_near(r.wall_rate[1], 1.648, 5e-4);
    assert_true(r.too_stretched && r.wall_from[1] <= r.wall_peak[1] &&
                r.wall_peak[1] <= r.wall_to[1]);
    run.said = KINSTAB_HEAT_AT_WALLS;
    assert_int_equal(report_of(p, run).unless, 0);
    p.synthetic_stencil = KINSTAB_EXACT;
    p.flow = KINSTAB_HEAT_FLOW;
    run.skip_advice = 0;
    r = report_of(p, run);
    assert_true(r.stability == KINSTAB_UNSTABLE && isnan(r.wall_rate[0]));
    assert_near(r.closure_rate[KINSTAB_FLUX_CLOSURE], 0.915, 5e-4);
    assert_true(r.max_dt <= r.wall_max_dt && r.wall_max_dt < p.dt);
}

TEST(bad_walls_are_named) {
    const double x[] = {0, 1, 2, 3, 4, 5, 6, 6};
    const struct {
        kinstab_run run;
        kinstab_stencil stencil;
        const char *word;
    } cases[] = {{KINSTAB_RUN(.wall_count = 7), 0, "points"},
                 {KINSTAB_RUN(.wall_points = x, .wall_count = -1), 0, "points"},
                 {KINSTAB_RUN(.wall_points = x, .wall_count = 8), 0, "rise"},
                 {KINSTAB_RUN(.wall_points = x, .wall_count = 7, .length = {6}), 0, "zero"},
                 {KINSTAB_RUN(.wall_points = x, .wall_count = 7, .periodic = 1), 0, "periodic"},
                 {KINSTAB_RUN(.wall_points = x, .wall_count = 7), KINSTAB_CENTRAL4, "central4"}};
    for (size_t i = 0; i < KS_COUNT(cases); i++) {
        kinstab_problem p =
            KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS1, .kn = 1, .dt = 1, .flow = KINSTAB_ALL_FLOWS,
                            .synthetic_stencil = cases[i].stencil);
        kinstab_report report = KINSTAB_REPORT();
        assert_non_null(strstr(kinstab_run_fault(&p, &cases[i].run), cases[i].word));
        assert_int_equal(kinstab_check(&p, &cases[i].run, &report), KINSTAB_INVALID);
        assert_true(isnan(report.rate) && isnan(report.wall_rate[0]) && isnan(report.sweeps_min));
    }
}

/* The verdict is made to miss the unstable waves, as a search might. */
TEST(a_mode_that_the_advice_meets_overturns_the_verdict) {
    kinstab_problem p = KINSTAB_PROBLEM(.scheme = KINSTAB_HOLO, .pr = 1, .kn = 1e-3, .dt = 1);
    ks_case long_waves, all_waves;
    ks_verdict v;
    assert_null(ks_checked_case(&long_waves, &p, &KINSTAB_RUN(.theta_min = 1, .theta_max = 2)));
    assert_null(ks_checked_case(&all_waves, &p, &KINSTAB_RUN(.theta_min = 1, .theta_max = 1e3)));
    ks_judge(&long_waves, &KS_NO_LIMIT, &v);
    assert_int_equal(v.report.stability, KINSTAB_STABLE);
    ks_add_advice(&all_waves, KS_EVERY_PARAMETER, INFINITY, &v);
    assert_int_equal(v.report.stability, KINSTAB_UNSTABLE);
    assert_true(v.report.rate > 1 && isinf(v.report.iterations));
    assert_true(v.report.max_dt < p.dt && v.report.relax_max < 1);
}

TEST(an_unresolved_search_is_never_stable) {
    ks_findings found = ks_no_findings(KINSTAB_OK);
    found.periodic.result.stability = KINSTAB_STABLE;
    found.periodic.coverage = KINSTAB_UNRESOLVED;
    assert_int_equal(ks_findings_stability(&found), KINSTAB_UNDECIDED);
    found.wall[KS_HEAT_BLOCK] = (ks_wall_mode){.rate = 2};
    assert_int_equal(ks_findings_stability(&found), KINSTAB_UNSTABLE);
}

static double rate_with(kinstab_problem p, kinstab_run run, ks_parameter id, double value) {
    run.skip_advice = 1;
    ks_set(&p, id, value);
    kinstab_report r = report_of(p, run);
    return r.stability == KINSTAB_STABLE ? r.rate : INFINITY;
}

static void holds_range(kinstab_problem p, kinstab_run run, const kinstab_report *r,
                        ks_parameter id, const double *range) {
    for (int i = 0; i <= 6 && !isnan(range[0]); i++)
        assert_true(rate_with(p, run, id, ks_log_between(range[0], range[1], i / 6.0)) < 1);
    if (isnan(range[2]))
        return;
    assert_near(rate_with(p, run, id, range[2]), range[3], 1e-9);
    assert_true(r->stability != KINSTAB_STABLE || range[3] <= r->rate);
}

/* Coarse grids at large Kn have narrow ridges, which the quick search misses. */
TEST(advice_on_ridges_passes_whatever_the_threads) {
    kinstab_velocity *grids[] = {named_grid("hermite:6"), named_grid("hermite:8")};
    uint64_t seed = 5;
    int limited = 0;
    for (int n = 0; n < 12; n++) {
        kinstab_problem p =
            KINSTAB_PROBLEM(.scheme = (kinstab_scheme)(1 + n % 2), .velocity = grids[n / 2 % 2],
                            .kinetic_stencil = KINSTAB_UPWIND2,
                            .synthetic_stencil = KINSTAB_CENTRAL2, .dx = {1.0 / 96, 1.0 / 70},
                            .relax_knudsen = n % 4 ? 0 : 200);
        p.kn = between(&seed, 0.6, 10);
        p.dt = between(&seed, 3, 300);
        kinstab_run run = KINSTAB_RUN(.length = {1, n % 6 ? 1 : 0}, .periodic = 1);
        kinstab_report r = report_of(p, run);
        assert_true(r.stability == KINSTAB_STABLE || r.max_dt < p.dt);
        for (int i = 0; i < 6; i++)
            assert_true(rate_with(p, run, KS_P_DT, fmin(r.max_dt, 1e4) * pow(0.4, i)) < 1);
        assert_true(isinf(r.max_dt) || rate_with(p, run, KS_P_DT, 1.0001 * r.max_dt) > 1);
        limited += isfinite(r.max_dt);
        holds_range(p, run, &r, KS_P_RELAX,
                    (double[]){r.relax_min, r.relax_max, r.relax_best, r.relax_best_rate});
        holds_range(
            p, run, &r, KS_P_DELTA_EFF,
            (double[]){r.delta_eff_min, r.delta_eff_max, r.delta_eff_best, r.delta_eff_best_rate});
        holds_range(p, run, &r, KS_P_RELAX_KNUDSEN,
                    (double[]){r.relax_knudsen_min, r.relax_knudsen_max, r.relax_knudsen_best,
                               r.relax_knudsen_best_rate});
        run.threads = 3;
        kinstab_report shared = n % 5 ? r : report_of(p, run);
        assert_true(shared.max_dt == r.max_dt && shared.relax_max == r.relax_max);
    }
    assert_true(limited >= 6);
    kinstab_velocity_free(grids[0]);
    kinstab_velocity_free(grids[1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(walls_have_the_commands_defaults),
        cmocka_unit_test(bad_walls_are_named),
        cmocka_unit_test(a_mode_that_the_advice_meets_overturns_the_verdict),
        cmocka_unit_test(an_unresolved_search_is_never_stable),
        cmocka_unit_test(advice_on_ridges_passes_whatever_the_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
