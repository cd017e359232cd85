/* Fits of residual histories whose rate is known. */
#include "support.h"

#include <stdio.h>
#include <stdlib.h>

#include "study/logs/history.h"

enum { MOST = 4000 };

typedef struct {
    double rate, angle, floor;
    size_t length, steps;
} recipe;

/* A fast mode, the slow one and noise, printed with four digits. */
static ks_diagnosis diagnose(recipe r, uint64_t *seed) {
    static double iteration[MOST], residual[MOST];
    static bool starts[MOST];
    ks_history h = {r.length * r.steps, iteration, residual, starts, 0};
    ks_diagnosis d;
    double phase = r.angle > 0 ? 3 * ks_uniform(seed) : 0;
    for (size_t i = 0; i < h.count; i++) {
        char text[32];
        double k = (double)(i % r.length), slow = pow(r.rate, k) * cos(r.angle * k + phase);
        snprintf(text, sizeof text, "%.3e",
                 fabs(slow + 2 * pow(0.2 * r.rate, k)) + r.floor * (0.3 + ks_uniform(seed)));
        iteration[i] = (double)i;
        residual[i] = strtod(text, NULL);
    }
    ks_find_steps(&h, KS_ALIKE);
    assert_ok(ks_diagnose(&h, &d));
    return d;
}

TEST(steps_and_rates_above_a_floor) {
    uint64_t seed = 1;
    for (int n = 0; n < 300; n++) {
        recipe r = {between(&seed, 0.05, 0.95), 0, 1e-16, 0, (size_t)(1 + n % 4)};
        r.length = (size_t)(between(&seed, 0.4, 1.3) * log(1e-16) / log(r.rate)) + 4;
        ks_diagnosis d = diagnose(r, &seed);
        assert_int_equal(d.steps, r.steps);
        assert_near(d.rate, r.rate, 2e-3);
        assert_int_equal(d.stalled + d.diverging, 0);
    }
}

TEST(oscillating_residuals) {
    uint64_t seed = 2;
    for (int n = 0; n < 300; n++) {
        recipe r = {between(&seed, 0.5, 0.97), between(&seed, 0.3, 1.5), n % 2 ? 1e-16 : 0, 0,
                    n % 3 ? 1 : 3};
        r.length = (size_t)((n % 2 ? 1.3 : 0.7) * log(1e-16) / log(r.rate));
        r.steps = r.length * r.steps > MOST ? 1 : r.steps;
        ks_diagnosis d = diagnose(r, &seed);
        if (d.steps != r.steps || !(fabs(d.rate - r.rate) < 2e-3) || !d.oscillating || d.stalled)
            fail_msg("case %d: rate %g, angle %g, %zu steps gave %g, %zu steps, %zu stalled", n,
                     r.rate, r.angle, r.steps, d.rate, d.steps, d.stalled);
    }
}

TEST(stalls_slow_decay_and_growth) {
    uint64_t seed = 3;
    ks_diagnosis stalled = diagnose((recipe){0.5, 0, 1e-5, 80, 1}, &seed),
                 slow = diagnose((recipe){0.999, 0, 0, 500, 2}, &seed),
                 growing = diagnose((recipe){1.2, 0, 0, 40, 1}, &seed);
    assert_true(stalled.stalled && !stalled.floored && isnan(stalled.remaining_error));
    assert_near(stalled.rate, 0.5, 0.01);
    assert_near(slow.rate, 0.999, 1e-5);
    assert_near(slow.remaining_error / (pow(0.999, 499) * 999), 1, 0.01);
    assert_int_equal(slow.steps, 2);
    assert_near(growing.rate, 1.2, 1e-3);
    assert_true(growing.diverging && growing.steps == 1);
}

/* The first `count` residuals of a formula in k, as one step. */
#define DIAGNOSE(d, count, digits, formula)                                                        \
    do {                                                                                           \
        double iteration[count], residual[count];                                                  \
        bool starts[count] = {true};                                                               \
        for (int k = 0; k < (count); k++) {                                                        \
            iteration[k] = k;                                                                      \
            residual[k] = (formula);                                                               \
        }                                                                                          \
        ks_history h = {count, iteration, residual, starts, digits};                               \
        ks_drop_glitches(&h);                                                                      \
        assert_ok(ks_diagnose(&h, &(d)));                                                          \
    } while (0)

TEST(a_rise_since_the_minimum_diverges) {
    uint64_t seed = 4;
    ks_diagnosis d;
    for (int n = 0; n < 100; n++) {
        double growth = between(&seed, 1.02, 1.5), noise = n % 2 ? 0.03 : 0,
               hidden = 1e-6 * pow(growth, -20);
        DIAGNOSE(d, 100, 0,
                 (pow(0.5, k) + hidden * pow(growth, k)) * (1 + noise * ks_uniform(&seed)));
        assert_true(d.diverging && !d.stalled);
        assert_near(d.rate, growth, 3e-3);
    }
    /* Two modes that cancel make a dip, from which the residual rises for a while. */
    DIAGNOSE(d, 24, 0, fabs(pow(0.8, k) - 0.03 * pow(0.97, k)));
    assert_false(d.diverging);
}

TEST(the_last_beat_is_no_divergence) {
    uint64_t seed = 5;
    ks_diagnosis d;
    for (int n = 0; n < 300; n++) {
        double angle = between(&seed, 0.15, 1.5), phase = 3 * ks_uniform(&seed),
               depth = between(&seed, 0.5, 1);
        DIAGNOSE(d, 80, 0, pow(0.96, k) * sqrt(1 + depth * cos(2 * angle * k + phase)));
        assert_true(d.oscillating && !d.diverging && isnan(d.last_rate));
    }
}

TEST(endings_that_are_no_fault) {
    ks_diagnosis d;
    DIAGNOSE(d, 90, 1e-6, 1e-6 * round(1e6 * pow(0.7, k) + 1));
    assert_true(d.out_of_digits && !d.stalled);
    assert_near(d.rate, 0.7, 3e-3);
    DIAGNOSE(d, 60, 0, pow(0.97, k) * (k < 56 ? 1 : pow(0.1, pow(2, k - 56))));
    assert_true(d.last_rate < 1e-3 && d.remaining_error < d.residual && !d.oscillating);
    DIAGNOSE(d, 30, 0, k == 1 ? INFINITY : pow(0.9, k));
    assert_false(d.diverging);
    assert_near(d.rate, 0.9, 1e-12);
}

TEST(a_steady_rate_is_no_stall) {
    ks_diagnosis d;
    DIAGNOSE(d, 30, 0, pow(0.998, k));
    assert_true(!d.stalled && d.false_convergence);
    assert_near(d.remaining_error / d.residual, 499, 1e-6);
    assert_near(d.error_factor, 499, 1e-6);
    DIAGNOSE(d, 4, 0, pow(1.05, k));
    assert_true(d.diverging && !d.stalled);
    DIAGNOSE(d, 30, 0, pow(1.001, k));
    assert_true(d.diverging && !d.stalled);
    DIAGNOSE(d, 20, 0, pow(1.05, k) * (k % 2 ? 0.3 : 1));
    assert_true(d.diverging && d.oscillating);
    DIAGNOSE(d, 40, 0, 1 + 0.3 * pow(0.9, k));
    assert_true(d.stalled && !d.false_convergence && isnan(d.remaining_error));
    DIAGNOSE(d, 40, 0, 1 - 0.3 * pow(0.9, k));
    assert_true(d.stalled && !d.diverging);
}

TEST(one_jump_of_a_flat_residual_is_a_stall) {
    uint64_t seed = 7;
    ks_diagnosis d;
    for (int at = 1; at < 50; at++)
        for (int noisy = 0; noisy <= 1; noisy++) {
            DIAGNOSE(d, 50, 0, (k < at ? 1 : 1.07) * (1e-3 + noisy * 1e-6 * ks_uniform(&seed)));
            assert_true(d.stalled && !d.diverging);
        }
}

TEST(units_change_no_verdict) {
    ks_diagnosis d;
    for (int power = -24; power <= 24; power += 4) {
        double unit = pow(10, power);
        DIAGNOSE(d, 80, 0, unit * (pow(0.5, k) + 1e-5));
        assert_true(d.stalled && !d.floored && !d.stuck_above_one);
        DIAGNOSE(d, 200, 0, unit * pow(0.99, k));
        assert_true(d.false_convergence && !d.stalled && !d.floored);
        DIAGNOSE(d, 40, 0, unit * (pow(0.5, k) + 1e-4 * pow(1.05, k)));
        assert_true(d.diverging && !d.floored);
        DIAGNOSE(d, 900, 0, unit * (pow(0.95, k) + 1e-16 * (1 + k % 3)));
        assert_true(d.floored && !d.stalled && !d.false_convergence);
    }
}

TEST(round_off_raises_no_alarm) {
    uint64_t seed = 6;
    ks_diagnosis d;
    for (int n = 0; n < 100; n++) {
        DIAGNOSE(d, 60, 0, 1e-16 * (0.3 + ks_uniform(&seed)));
        assert_true(d.floored && !d.stalled && !d.diverging && !d.false_convergence);
    }
    DIAGNOSE(d, 660, 0, pow(0.95, k));
    assert_false(d.false_convergence);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steps_and_rates_above_a_floor),
        cmocka_unit_test(oscillating_residuals),
        cmocka_unit_test(stalls_slow_decay_and_growth),
        cmocka_unit_test(a_rise_since_the_minimum_diverges),
        cmocka_unit_test(the_last_beat_is_no_divergence),
        cmocka_unit_test(endings_that_are_no_fault),
        cmocka_unit_test(a_steady_rate_is_no_stall),
        cmocka_unit_test(one_jump_of_a_flat_residual_is_a_stall),
        cmocka_unit_test(units_change_no_verdict),
        cmocka_unit_test(round_off_raises_no_alarm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
