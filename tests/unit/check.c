/* The search for the worst case and the advice. */
#include "support.h"

#include "study/search/worst.h"

static kinstab_report report_of(kinstab_problem p, kinstab_run run) {
    kinstab_report report = KINSTAB_REPORT();
    run.all_advice = 1;
    assert_ok(kinstab_check(&p, &run, &report));
    return report;
}

/* Log-spaced from both ends. */
static double dense_scan(kinstab_problem p, double from, double to) {
    enum { COUNT = 600 };
    double theta[COUNT], rates[COUNT], worst = 0;
    for (int i = 0; i < COUNT; i++)
        theta[i] = i % 2 ? ks_log_between(from, to, i / (COUNT - 1.0))
                         : to - ks_log_between(1e-6 * to, to - from, i / (COUNT - 1.0));
    p.engine = KINSTAB_FAST;
    for (int stress = 0; stress <= ks_is_viscous(&p); stress++) {
        p.stress = (kinstab_stress)stress;
        assert_ok(kinstab_sweep(&p, COUNT, NULL, NULL, theta, rates, NULL));
        for (int i = 0; i < COUNT; i++)
            worst = max_or_nan(worst, rates[i]);
    }
    assert_false(isnan(worst));
    return worst;
}

static kinstab_problem any_run(uint64_t *seed, kinstab_velocity *const grids[3]) {
    kinstab_problem p = any_problem(seed);
    p.theta = between(seed, 30, 3e4);
    p.kn = between(seed, 1e-4, 1);
    /* Limits of stability lie at a few collision times. */
    p.dt = pick(seed, 3) ? p.kn * between(seed, 1, 300) : between(seed, 1e-3, 1e6);
    p.delta_eff = p.delta_eff > 0 ? between(seed, 1e-3, 10) / p.kn : 0;
    p.velocity = grids[pick(seed, 3)];
    kinstab_problem meshed = on_a_mesh(seed, p);
    meshed.dx[0] = meshed.dx[1] = meshed.dx[2] = p.dx[0] = p.dx[1] = p.dx[2] = KS_PI / p.theta;
    return pick(seed, 3) ? meshed : p;
}

static double guess_at(double dt, const void *problem) {
    kinstab_problem p = *(const kinstab_problem *)problem;
    ks_case c;
    ks_worst found;
    p.dt = dt;
    assert_null(ks_case_complete(&c, &p, &KINSTAB_RUN(.length = {1})));
    assert_ok(ks_find_worst(&c, KS_A_GUESS, &found));
    return found.bound;
}

/* Shortens the step of an unstable run until it is just stable: if the verdict is ever wrong, it is
 * wrong there. */
static kinstab_problem barely_stable(kinstab_problem p) {
    ks_sample unstable = {p.dt, guess_at(p.dt, &p)};
    if (unstable.value < 1)
        return p;
    ks_sample stable = {0.1 * p.kn, guess_at(0.1 * p.kn, &p)};
    p.dt = stable.value < 1 ? ks_last_below(guess_at, &p, 1, stable, unstable, 1e-3) : stable.x;
    return p;
}

TEST(five_hundred_searches_top_a_dense_scan) {
    kinstab_velocity *grids[] = {NULL, named_grid("hermite:6"), named_grid("hermite:5")};
    uint64_t seed = 1;
    int stable = 0, close = 0;
    for (int n = 0; n < 500; n++) {
        kinstab_problem p = n % 2 ? barely_stable(any_run(&seed, grids)) : any_run(&seed, grids);
        kinstab_report report = report_of(p, KINSTAB_RUN(.length = {1}, .skip_advice = 1));
        double scanned = dense_scan(p, KS_PI, p.theta);
        if (!(report.rate >= scanned * (1 - 1e-7)))
            fail_msg("case %d: the search found %.9g, and the scan %.9g", n, report.rate, scanned);
        assert_true(report.stability != KINSTAB_STABLE || scanned < 1);
        p.theta = report.theta;
        p.stress = report.stress;
        assert_near(result_of(p).rate, report.rate, 0);
        stable += report.stability == KINSTAB_STABLE;
        close += p.scheme != KINSTAB_CIS && fabs(scanned - 1) < 0.01;
    }
    assert_in_range(stable, 100, 470);
    assert_in_range(close, 30, 500);
    kinstab_velocity_free(grids[1]);
    kinstab_velocity_free(grids[2]);
}

TEST(boxes_and_intervals_top_random_points) {
    kinstab_velocity *grids[] = {NULL, named_grid("hermite:4"), named_grid("hermite:6")};
    uint64_t seed = 2;
    for (int n = 0; n < 24; n++) {
        kinstab_problem p = any_run(&seed, grids);
        /* More cells than these only take longer, in two directions and in three. */
        for (int d = 0; d < 3 && n % 3; d++)
            p.dx[d] = fmax(p.dx[d], n % 12 == 1 ? 1.0 / 40 : 1.0 / 400);
        kinstab_problem at = p;
        kinstab_run run =
            KINSTAB_RUN(.length = {1, n % 3 ? 0.5 : 0, n % 12 == 1},
                        .kn_max = n % 3 ? 0 : 100 * p.kn, .dx_max = n % 6 ? 0 : 8 * p.dx[0],
                        .skip_advice = 1, .trust_stress = 1);
        p.dx[1] = at.dx[1] = p.dx[0] * between(&seed, 0.3, 3);
        double found = report_of(p, run).rate;
        for (int i = 0; i < 400; i++) {
            at.kn = between(&seed, p.kn, fmax(p.kn, run.kn_max));
            at.dx[0] = between(&seed, p.dx[0], fmax(p.dx[0], run.dx_max));
            for (int d = 0; d < 3; d++)
                at.direction[d] = run.length[d] > 0
                                      ? (pick(&seed, 2) ? 1 : -1) *
                                            between(&seed, KS_PI / run.length[d], KS_PI / at.dx[d])
                                      : 0;
            at.theta = ks_length(at.direction);
            if (!(result_of(at).rate <= found * (1 + 1e-6)))
                fail_msg("case %d: the search found %.9g, and a point has %.9g", n, found,
                         result_of(at).rate);
        }
    }
    kinstab_velocity_free(grids[1]);
    kinstab_velocity_free(grids[2]);
}

/* Near the shortest wave one mode passes 1, between samples at which it lies under another that is
 * within 5e-5 of 1 everywhere. */
TEST(a_peak_under_a_plateau_is_found) {
    kinstab_problem p =
        KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS2, .kn = 0.000217800425, .dt = 31300,
                        .r = 0.975506987, .relax = 0.305705975, .delta_eff = 3.57154006,
                        .synthetic_stencil = KINSTAB_CENTRAL2, .dx = {KS_PI / 86.8731483});
    assert_int_equal(report_of(p, KINSTAB_RUN(.length = {1}, .skip_advice = 1)).stability,
                     KINSTAB_UNSTABLE);
}

TEST(largest_steps_of_holo) {
    kinstab_problem p = KINSTAB_PROBLEM(.scheme = KINSTAB_HOLO, .pr = 1, .kn = 1e-3, .dt = 1);
    assert_near(report_of(p, KINSTAB_RUN(.theta_min = 1e3, .theta_max = 1e3)).max_dt, 0.01021762,
                5e-9);
    assert_near(report_of(p, KINSTAB_RUN(.theta_max = 2e3 * KS_PI)).max_dt, 0.00309433, 5e-9);
    assert_near(report_of(p, KINSTAB_RUN(.theta_min = 1, .theta_max = 1e9)).max_dt, 0.002, 1e-8);
    assert_near(report_of(p, KINSTAB_RUN(.theta_min = 1, .theta_max = 1, .kn_max = 100)).max_dt,
                10.2045, 0.0005); /* by tools/reference_rates.py */
}

#define PASSES(p, field, value) passes(p, offsetof(kinstab_problem, field), value)

static bool passes(kinstab_problem p, size_t field, double value) {
    *(double *)((char *)&p + field) = value;
    return report_of(p, KINSTAB_RUN(.length = {1}, .skip_advice = 1)).stability == KINSTAB_STABLE;
}

TEST(all_advice_passes_and_is_tight) {
    kinstab_velocity *grids[] = {NULL, NULL, named_grid("hermite:6")};
    uint64_t seed = 3;
    int limited = 0, relaxed = 0, deltas = 0;
    for (int n = 0; n < 30; n++) {
        kinstab_problem p = any_run(&seed, grids);
        p.scheme = (kinstab_scheme)(1 + n % 3);
        kinstab_report r = report_of(p, KINSTAB_RUN(.length = {1}));
        assert_true(r.max_dt > 0);
        assert_true(p.dt > r.max_dt || r.stability == KINSTAB_STABLE);
        for (int i = 0; i < 8; i++)
            assert_true(PASSES(p, dt, fmin(r.max_dt, 1e7) * pow(0.3, i)));
        assert_true(isinf(r.max_dt) || !PASSES(p, dt, r.max_dt * 1.0001));
        limited += isfinite(r.max_dt);
        relaxed += !isnan(r.relax_best);
        for (int i = 0; i <= 5 && !isnan(r.relax_best); i++)
            assert_true(
                PASSES(p, relax,
                       i < 5 ? r.relax_min + (r.relax_max - r.relax_min) * i / 4 : r.relax_best));
        assert_true(!(r.relax_max < 2) || !PASSES(p, relax, r.relax_max * 1.0001));
        deltas += !isnan(r.delta_eff_best);
        for (int i = 0; i <= 5 && !isnan(r.delta_eff_best); i++)
            assert_true(PASSES(p, delta_eff,
                               i < 5 ? ks_log_between(r.delta_eff_min, r.delta_eff_max, i / 4.0)
                                     : r.delta_eff_best));
        assert_true(r.stability != KINSTAB_STABLE || r.relax_best_rate < r.rate + 0.01);
    }
    assert_true(limited >= 10 && relaxed >= 25 && deltas >= 6);
    kinstab_velocity_free(grids[2]);
}

TEST(bad_runs_are_refused) {
    const kinstab_run runs[] = {KINSTAB_RUN(.tolerance = 0.1),
                                KINSTAB_RUN(.theta_min = 2, .theta_max = 1),
                                KINSTAB_RUN(.theta_max = 40),
                                KINSTAB_RUN(.length = {0.01}),
                                KINSTAB_RUN(.length = {1}, .theta_max = 1),
                                KINSTAB_RUN(.length = {1}, .kn_max = 0.5)};
    for (size_t i = 0; i < KS_COUNT(runs); i++) {
        kinstab_report report = KINSTAB_REPORT();
        report.stability = KINSTAB_STABLE;
        assert_int_equal(
            kinstab_check(
                &KINSTAB_PROBLEM(.kn = 1, .dt = 1, .kinetic_stencil = KINSTAB_UPWIND1, .dx = {0.1}),
                &runs[i], &report),
            KINSTAB_INVALID);
        assert_int_equal(report.stability, KINSTAB_UNDECIDED);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(five_hundred_searches_top_a_dense_scan),
        cmocka_unit_test(boxes_and_intervals_top_random_points),
        cmocka_unit_test(a_peak_under_a_plateau_is_found),
        cmocka_unit_test(largest_steps_of_holo),
        cmocka_unit_test(all_advice_passes_and_is_tight),
        cmocka_unit_test(bad_runs_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
