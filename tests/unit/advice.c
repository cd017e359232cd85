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
    found.fourier.result.stability = KINSTAB_STABLE;
    found.fourier.coverage = KINSTAB_UNRESOLVED;
    assert_int_equal(ks_findings_stability(&found), KINSTAB_UNDECIDED);
    found.wall[KS_HEAT_BLOCK] = (ks_bounded_mode){.rate = 2};
    assert_int_equal(ks_findings_stability(&found), KINSTAB_UNSTABLE);
}

static kinstab_report verdict_with(kinstab_problem p, kinstab_run run, ks_parameter id,
                                   double value) {
    run.skip_advice = 1;
    ks_set(&p, id, value);
    return report_of(p, run);
}

/* Least, most, best, and the best rate. Returns whether there is such a range. */
static bool holds_range(kinstab_problem p, kinstab_run run, const kinstab_report *r,
                        ks_parameter id, const double range[4]) {
    if (isnan(range[0])) {
        assert_true(isnan(range[1]) && isnan(range[2]) && isnan(range[3]));
        return false;
    }
    assert_true(range[0] < range[1]);
    for (int i = 0; i <= 6; i++)
        assert_int_equal(
            verdict_with(p, run, id, ks_log_between(range[0], range[1], i / 6.0)).stability,
            KINSTAB_STABLE);
    /* Only a stable run without a value of its own can have no best. */
    if (isnan(range[2])) {
        assert_true(r->stability == KINSTAB_STABLE && ks_get(&p, id) == 0);
        return true;
    }
    assert_near(verdict_with(p, run, id, range[2]).rate, range[3], 1e-9);
    assert_true(range[3] < 1 && (r->stability != KINSTAB_STABLE || range[3] <= r->rate));
    return true;
}

/* Coarse grids at large Kn have narrow ridges, which the quick search misses. */
TEST(advice_on_ridges_passes_whatever_the_threads) {
    kinstab_velocity *grids[] = {named_grid("hermite:6"), named_grid("hermite:8")};
    uint64_t seed = 5;
    int limited = 0, thresholds = 0;
    for (int n = 0; n < 12; n++) {
        kinstab_problem p =
            KINSTAB_PROBLEM(.scheme = (kinstab_scheme)(1 + n % 2), .velocity = grids[n / 2 % 2],
                            .kinetic_stencil = KINSTAB_UPWIND2,
                            .synthetic_stencil = KINSTAB_CENTRAL2, .dx = {1.0 / 96, 1.0 / 70},
                            .relax_knudsen = n % 4 ? 0 : 200);
        p.kn = between(&seed, 0.6, 10);
        p.dt = between(&seed, 3, 300);
        kinstab_run run = KINSTAB_RUN(.length = {1, n % 6 ? 1 : 0}, .periodic = 1, .all_advice = 1);
        kinstab_report r = report_of(p, run);
        assert_true(r.stability == KINSTAB_STABLE || r.max_dt < p.dt);
        for (int i = 0; i < 6; i++)
            assert_int_equal(
                verdict_with(p, run, KS_P_DT, fmin(r.max_dt, 1e4) * pow(0.4, i)).stability,
                KINSTAB_STABLE);
        assert_true(isinf(r.max_dt) ||
                    verdict_with(p, run, KS_P_DT, 1.0001 * r.max_dt).stability == KINSTAB_UNSTABLE);
        limited += isfinite(r.max_dt);
        assert_true(
            holds_range(p, run, &r, KS_P_RELAX,
                        (double[]){r.relax_min, r.relax_max, r.relax_best, r.relax_best_rate}));
        assert_int_equal(holds_range(p, run, &r, KS_P_DELTA_EFF,
                                     (double[]){r.delta_eff_min, r.delta_eff_max, r.delta_eff_best,
                                                r.delta_eff_best_rate}),
                         p.scheme == KINSTAB_GSIS2);
        thresholds += holds_range(p, run, &r, KS_P_RELAX_KNUDSEN,
                                  (double[]){r.relax_knudsen_min, r.relax_knudsen_max,
                                             r.relax_knudsen_best, r.relax_knudsen_best_rate});
        run.threads = 3;
        kinstab_report shared = report_of(p, run);
        assert_memory_equal(&shared.max_dt, &r.max_dt,
                            offsetof(kinstab_report, cell) - offsetof(kinstab_report, max_dt));
    }
    assert_true(limited >= 6 && thresholds == 3);
    kinstab_velocity_free(grids[0]);
    kinstab_velocity_free(grids[1]);
}

/* What is found before the work runs out must hold as well. */
TEST(advice_that_is_cut_short_still_holds) {
    double x[15];
    ks_tanh_mesh(15, x);
    kinstab_velocity *grid = named_grid("hermite:6");
    kinstab_problem p =
        KINSTAB_PROBLEM(.scheme = KINSTAB_HOLO, .kn = 0.01, .dt = 1, .velocity = grid,
                        .flow = KINSTAB_SHEAR_FLOW, .synthetic_stencil = KINSTAB_CENTRAL2);
    kinstab_run run = KINSTAB_RUN(.wall_points = x, .wall_count = 15);
    ks_case c;
    ks_verdict judged;
    int partial = 0, whole = 0;
    assert_null(ks_checked_case(&c, &p, &run));
    ks_judge(&c, &KS_NO_LIMIT, &judged);
    for (int doublings = 0; doublings < 12; doublings++) {
        ks_verdict v = judged;
        ks_add_advice(&c, KS_ONLY(KS_P_DT) | KS_ONLY(KS_P_RELAX), ldexp(judged.work, doublings),
                      &v);
        const double advised[] = {v.report.max_dt, v.report.relax_min, v.report.relax_max,
                                  v.report.relax_best};
        for (int i = 0; i < 4; i++) {
            if (!isnan(advised[i]))
                assert_int_equal(
                    verdict_with(p, run, i ? KS_P_RELAX : KS_P_DT, advised[i]).stability,
                    KINSTAB_STABLE);
            assert_true(v.report.advice_cut || !isnan(advised[i]));
            partial += v.report.advice_cut && !isnan(advised[i]);
        }
        whole += !v.report.advice_cut;
    }
    assert_true(partial > 0 && whole > 0);
    kinstab_velocity_free(grid);
}

TEST(a_box_decides_and_one_without_a_rate_is_undecided) {
    ks_findings found = ks_no_findings(KINSTAB_SINGULAR);
    found.in_box = true;
    found.wall[KS_WHOLE_BOX] = (ks_bounded_mode){.rate = 0.5};
    assert_true(ks_converges(&found) && ks_findings_status(&found) == KINSTAB_OK);
    found.fourier.result.stability = KINSTAB_STABLE;
    found.wall[KS_WHOLE_BOX] = (ks_bounded_mode){.rate = NAN, .error = INFINITY};
    assert_int_equal(ks_findings_stability(&found), KINSTAB_UNDECIDED);
}

TEST(bad_boxes_are_named) {
    const kinstab_side W = KINSTAB_WALL_SIDE;
    const double x[] = {0, 1, 1};
    const struct {
        kinstab_run run;
        const char *word;
    } cases[] = {
        {KINSTAB_RUN(.length = {1}, .sides = {{W}}), "each side"},
        {KINSTAB_RUN(.length = {1}, .sides = {{0, W}}), "both its sides"},
        {KINSTAB_RUN(.length = {1, 1}, .sides = {{W, W}}), "directions"},
        {KINSTAB_RUN(.length = {1}, .drive = KINSTAB_LID_DRIVE), "sides"},
        {KINSTAB_RUN(.length = {1}, .sides = {{W, W}}, .accommodation = {{2}}), "accommodation"},
        {KINSTAB_RUN(.length = {1}, .sides = {{W, W}}, .dx_max = 0.5), "edges"},
        {KINSTAB_RUN(.edges = {x}, .edge_count = {3}, .sides = {{W, W}}), "rise"},
        {KINSTAB_RUN(.edge_count = {3}, .sides = {{W, W}}), "two or more"}};
    for (size_t i = 0; i < KS_COUNT(cases); i++) {
        kinstab_problem p = KINSTAB_PROBLEM(.kn = 1, .dt = 1, .dx = {0.25});
        kinstab_report report = KINSTAB_REPORT();
        assert_non_null(strstr(kinstab_run_fault(&p, &cases[i].run), cases[i].word));
        assert_int_equal(kinstab_check(&p, &cases[i].run, &report), KINSTAB_INVALID);
        assert_true(isnan(report.box_rate) && isnan(report.drive_iterations));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(walls_have_the_commands_defaults),
        cmocka_unit_test(bad_walls_are_named),
        cmocka_unit_test(a_mode_that_the_advice_meets_overturns_the_verdict),
        cmocka_unit_test(an_unresolved_search_is_never_stable),
        cmocka_unit_test(advice_on_ridges_passes_whatever_the_threads),
        cmocka_unit_test(advice_that_is_cut_short_still_holds),
        cmocka_unit_test(a_box_decides_and_one_without_a_rate_is_undecided),
        cmocka_unit_test(bad_boxes_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
