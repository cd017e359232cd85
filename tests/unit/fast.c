/* The fast engine against libcerf and against the quadrature engine. */
#include "support.h"

#include <cerf.h>

#include "fourier/fast/closed_forms/synthetic.h"
#include "fourier/fast/engine.h"
#include "fourier/integrals.h"

TEST(closed_forms_match_erfcx_and_quadrature) {
    for (int i = -2000; i <= 2000; i++) {
        double b = pow(10, i / 120.0), closed[KS_ORDERS], by_quadrature[KS_ORDERS];
        closed_integrals(1, b, closed);
        assert_near(closed[0] / (KS_SQRT_PI * erfcx(1 / b) / b), 1, 16 * KS_EPS);
        assert_true(ks_laplace_integrals(1, b, by_quadrature) < 1e-13);
        for (int n = 0; n < KS_ORDERS; n++)
            assert_near(closed[n] / by_quadrature[n], 1, KS_FAST_ERROR / 2);
    }
}

/* Those of the headers in closed_forms/. */
TEST(the_worked_examples) {
    double j[KS_ORDERS];
    closed_integrals(1, 1, j);
    assert_near(j[0], 0.757872, 5e-7);
    assert_near(j[1], 0.242128, 5e-7);
    for (int i = 0; i < 2; i++) {
        kinstab_problem p = PROBLEM(.scheme = i ? KINSTAB_GSIS2 : KINSTAB_CIS, .model = KINSTAB_BGK,
                                    .stress = KINSTAB_FULL);
        ks_batch batch = {.kn = {1}, .dt = {INFINITY}, .theta = {1}, .count = 1};
        ks_kernels()->closed_forms(&p, &batch);
        assert_near(batch.rate[0], i ? 0.3261 : 0.7694, 5e-5);
    }
}

/* The factor of J_n in each entry of each row of closed_forms/synthetic.h, by its definition.
 * hermite:8 is exact for the products, which have a degree of up to 14. */
static void derive_rows(int n, double derived[6][4]) {
    kinstab_velocity *grid = named_grid("hermite:8");
    double norm = tgamma(n + 1) / (1 << n), p[KS_ORDERS];
    for (const ks_node *node = grid->nodes; node < grid->nodes + grid->count; node++) {
        double x = node->v[0], square = ks_dot(node->v, node->v), heat = x * (square - 2.5);
        double stress = 1.5 * (x * x - square / 3);
        const double moments[] = {x, square - 1.5, heat, stress, x * stress, x * heat};
        const double shapes[] = {1, x, square - 1.5, heat};
        ks_hermite_values(x, KS_ORDERS, p);
        for (int i = 0; i < 6; i++)
            for (int j = 0; j < 4; j++)
                derived[i][j] += node->weight * moments[i] * shapes[j] * p[n] / norm *
                                 creal(cpow(-I, n + j % 2 - (i % 2 == 0)));
    }
    kinstab_velocity_free(grid);
}

TEST(the_rows_of_the_synthetic_schemes_follow_from_their_polynomials) {
    for (int n = 0; n < KS_ORDERS; n++) {
        double j[KS_ORDERS] = {0};
        j[n] = 1;
        const moment_row rows[] = {velocity_row(j), energy_row(j),      heat_row(j),
                                   stress_row(j),   stress_flux_row(j), heat_flux_row(j)};
        double derived[6][4] = {{0}};
        derive_rows(n, derived);
        for (int i = 0; i < 6; i++) {
            const bounded entries[] = {rows[i].rho, rows[i].u, rows[i].tau, rows[i].q};
            for (int k = 0; k < 4; k++)
                assert_near(entries[k].value, derived[i][k], 1e-11);
        }
    }
}

/* Returns the most points that a build of the kernel left to LAPACK. */
static int compare(kinstab_problem p, ks_batch *batch) {
    const ks_kernel_build *builds = ks_kernels();
    ks_batch slow = *batch;
    int most_declined = 0;
    assert_true(ks_closed_forms_cover(&p));
    p.engine = KINSTAB_QUADRATURE;
    ks_batch_rates(&p, &slow);
    for (int k = 0; k == 0 || builds[k - 1].name; k++) {
        int declined = 0;
        p.engine = KINSTAB_FAST;
        if (k)
            builds[k - 1].closed_forms(&p, batch);
        else
            ks_batch_rates(&p, batch);
        for (size_t i = 0; i < batch->count; i++) {
            bool trusted = ks_fast_trusted(batch->rate[i], batch->error[i]);
            declined += k > 0 && !trusted;
            if (k == 0)
                assert_int_equal(batch->status[i], slow.status[i]);
            if ((k && !trusted) || slow.status[i] != KINSTAB_OK)
                continue;
            assert_near(batch->rate[i], slow.rate[i],
                        min_or_nan(1e-10 * fmax(1, slow.rate[i]), batch->error[i] + slow.error[i]));
            if (p.scheme == KINSTAB_CIS && p.pr <= 1)
                assert_near(batch->gap[i] / slow.gap[i], 1, 1e-9);
        }
        most_declined = declined > most_declined ? declined : most_declined;
    }
    return most_declined;
}

TEST(engines_agree_over_the_whole_range) {
    uint64_t seed = 1;
    int declined = 0, rounds = 400;
    for (int round = 0; round < rounds; round++) {
        kinstab_problem p = any_problem(&seed);
        ks_batch batch = {.count = KS_BATCH};
        p.relax = 1;
        p.delta_eff = p.delta_eff > 0 ? between(&seed, 1e-3, 1e6) : 0;
        p.pr = p.scheme == KINSTAB_CIS ? fmin(1.5, fmax(0.55, p.pr)) : p.pr;
        for (size_t i = 0; i < KS_BATCH; i++) {
            batch.kn[i] = between(&seed, 1e-8, 1e6);
            batch.dt[i] =
                p.scheme != KINSTAB_HOLO && i % 16 == 0 ? INFINITY : between(&seed, 1e-6, 1e8);
            batch.theta[i] = between(&seed, 1e-3, 1e6);
        }
        declined += compare(p, &batch);
    }
    assert_true(declined < rounds * KS_BATCH / 100);
}

/* Returns the Kn at which a property of the result changes, to the last bit. */
static double find_switch(kinstab_problem p, double low, double high,
                          bool (*side)(const kinstab_result *)) {
    p.kn = low;
    kinstab_result at = result_of(p);
    bool first = side(&at);
    p.kn = high;
    at = result_of(p);
    assert_true(side(&at) != first);
    while (high > low * (1 + 4 * KS_EPS)) {
        p.kn = sqrt(low * high);
        at = result_of(p);
        *(side(&at) == first ? &low : &high) = p.kn;
    }
    return low;
}

static int compare_around(kinstab_problem p, double kn) {
    ks_batch batch = {.count = 64};
    for (size_t i = 0; i < batch.count; i++) {
        batch.kn[i] = kn * (1 + (i % 2 ? 1 : -1) * pow(10, -2 - (double)i / 6));
        batch.dt[i] = p.dt;
        batch.theta[i] = p.theta;
    }
    return compare(p, &batch);
}

static bool is_complex(const kinstab_result *r) {
    return fabs(cimag(r->eigenvalues[0])) > 1e-7 * r->rate;
}

static bool is_near_one(const kinstab_result *r) {
    return r->one_minus_rate < 0.25;
}

static bool is_transverse(const kinstab_result *r) {
    return r->mode == KINSTAB_TRANSVERSE;
}

TEST(engines_agree_on_both_sides_of_each_switch) {
    kinstab_problem cis = PROBLEM(.pr = 1.2, .dt = 50, .theta = 1);
    compare_around(cis, find_switch(cis, 1e-3, 1e3, is_near_one));
    cis.pr = 1;
    compare_around(cis, find_switch(cis, 1e-1, 1e3, is_near_one));
    kinstab_problem gsis = PROBLEM(.scheme = KINSTAB_GSIS1, .dt = 1, .theta = 1);
    compare_around(gsis, find_switch(gsis, 1e-3, 1e3, is_transverse));
}

/* There the rate is ill-conditioned, and the closed form must hand over to LAPACK. */
TEST(engines_agree_where_two_eigenvalues_meet) {
    uint64_t seed = 2;
    int meetings = 0, declined = 0;
    for (int n = 0; n < 4000; n++) {
        kinstab_problem p = any_problem(&seed), wider = p;
        p.relax = wider.relax = 1;
        wider.kn *= 3;
        kinstab_result here = result_of(p), there = result_of(wider);
        if (p.scheme == KINSTAB_CIS || is_complex(&here) == is_complex(&there))
            continue;
        declined += compare_around(p, find_switch(p, p.kn, wider.kn, is_complex));
        meetings++;
    }
    assert_true(meetings > 10 && declined > 0);
}

TEST(other_options_go_to_quadrature) {
    kinstab_problem relaxed = PROBLEM(.scheme = KINSTAB_GSIS1, .relax = 0.5, .kn = 1, .dt = 1,
                                      .theta = 1),
                    odd_gas = PROBLEM(.pr = 0.3, .kn = 1, .dt = 9, .theta = 1);
    for (int i = 0; i < 2; i++) {
        kinstab_problem p = i ? relaxed : odd_gas;
        double rate, expected = result_of(p).rate;
        p.engine = KINSTAB_FAST;
        assert_false(ks_closed_forms_cover(&p));
        assert_ok(kinstab_sweep(&p, 1, NULL, NULL, NULL, &rate, NULL));
        assert_near(rate, expected, 0);
    }
}

TEST(the_closed_forms_decline_the_options_of_real_solvers) {
    const kinstab_problem declined[] = {
        PROBLEM(.scheme = KINSTAB_GSIS1, .synthetic_time = KINSTAB_BE),
        PROBLEM(.scheme = KINSTAB_GSIS2, .relax_knudsen = 1),
        PROBLEM(.scheme = KINSTAB_HOLO, .consistency = 1), PROBLEM(.sweeps = 2),
        PROBLEM(.flow = KINSTAB_SHEAR_FLOW)};
    for (size_t i = 0; i < KS_COUNT(declined); i++)
        assert_false(ks_closed_forms_cover(&declined[i]));
    kinstab_problem idle = PROBLEM(.relax = 0.5, .time = KINSTAB_BDF2, .dx = {1});
    assert_true(ks_closed_forms_cover(&idle));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(closed_forms_match_erfcx_and_quadrature),
        cmocka_unit_test(the_worked_examples),
        cmocka_unit_test(the_rows_of_the_synthetic_schemes_follow_from_their_polynomials),
        cmocka_unit_test(engines_agree_over_the_whole_range),
        cmocka_unit_test(engines_agree_on_both_sides_of_each_switch),
        cmocka_unit_test(engines_agree_where_two_eigenvalues_meet),
        cmocka_unit_test(other_options_go_to_quadrature),
        cmocka_unit_test(the_closed_forms_decline_the_options_of_real_solvers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
