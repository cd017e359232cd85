/* The solver's heat block between walls. */
#include "support.h"

#include "solver/flows/continuum.h"
#include "solver/flows/flow.h"
#include "solver/measure.h"
#include "study/walls/wall_rate.h"

enum { SHARED = 21, MOST_POINTS = 321 };

typedef struct {
    double tau[SHARED]; /* on the points that every mesh of 20 k + 1 has */
    double mass, size;  /* the integrals of rho and of its modulus */
    double heat_flux_ratio, stress_ratio, probe_error;
} summary;

/* The flow is heat unless the problem says otherwise. */
static summary run(kinstab_problem p, size_t points, size_t steps) {
    kinstab_velocity *grid = named_grid("cubic:32");
    double x[MOST_POINTS];
    ks_flow flow;
    ks_tanh_mesh(points, x);
    p.velocity = grid;
    p.dx[0] = 1;
    p.flow = p.flow ? p.flow : KINSTAB_HEAT_FLOW;
    p.kinetic_stencil = KINSTAB_UPWIND2;
    p.synthetic_stencil = KINSTAB_CENTRAL2;
    assert_ok(ks_run_flow(p.flow == KINSTAB_HEAT_FLOW ? KS_FOURIER : KS_COUETTE,
                          &(ks_flow_setup){.problem = completed(p),
                                           .steps = steps,
                                           .max_iterations = 5000,
                                           .tolerance = 1e-10,
                                           .omega = 1,
                                           .points = points,
                                           .mesh = x},
                          &flow));
    assert_int_equal(flow.outcome, KS_CONVERGED);
    summary s = {.heat_flux_ratio = flow.heat_flux_ratio, .stress_ratio = flow.stress_ratio};
    for (size_t i = 0; i < SHARED; i++)
        s.tau[i] = creal(flow.moments[KS_TAU * points + i * (points - 1) / (SHARED - 1)]);
    for (size_t i = 0; i + 1 < points; i++) {
        double mass = creal(flow.moments[i] + flow.moments[i + 1]) / 2 * (x[i + 1] - x[i]);
        s.mass += mass;
        s.size += fabs(mass);
    }
    s.probe_error = flow.records[steps - 1].probe[1] - flow.records[steps - 1].exact[1];
    ks_flow_free(&flow);
    kinstab_velocity_free(grid);
    return s;
}

static double apart(summary a, summary b) {
    double most = 0;
    for (size_t i = 0; i < SHARED; i++)
        most = max_or_nan(most, fabs(a.tau[i] - b.tau[i]));
    return most;
}

TEST(the_flux_closure_conserves_mass) {
    for (int n = 0; n < 18; n++) {
        summary s = run(KINSTAB_PROBLEM(.scheme = (kinstab_scheme)(1 + n % 3), .kn = 0.1,
                                        .dt = 0.05, .wall_closure = KINSTAB_FLUX_CLOSURE,
                                        .synthetic_time = (kinstab_time)(n / 3 % 3),
                                        .synthetic_flux = (kinstab_flux)(n / 9)),
                        21, 6);
        assert_true(s.size > 1e-3);
        assert_near(s.mass / s.size, 0, 1e-12);
    }
}

/* Upwind differences on a stretched mesh are not in conservation form, so with the kinetic closure
 * the mass too has an error of second order. */
TEST(second_order_in_space) {
    for (int n = 0; n < 5; n++) {
        kinstab_problem p =
            KINSTAB_PROBLEM(.scheme = (kinstab_scheme)((n + 1) / 2), .pr = 1, .kn = 0.1, .dt = 0.25,
                            .wall_closure = (kinstab_wall_closure)(n % 2));
        summary s[3];
        for (int i = 0; i < 3; i++)
            s[i] = run(p, 1 + (80U << i), 3);
        assert_near(log2(apart(s[0], s[1]) / apart(s[1], s[2])), 2, 0.25);
        if (p.wall_closure == KINSTAB_KINETIC_CLOSURE)
            assert_true(log2(fabs(s[1].mass / s[2].mass)) > 1.75);
    }
}

TEST(the_steady_heat_flux_tends_to_that_of_the_temperature_jump) {
    for (int n = 0; n < 4; n++) {
        kinstab_problem p =
            KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS1, .pr = n % 2 ? 1 : 2.0 / 3, .kn = 0.01,
                            .dt = INFINITY, .synthetic_flux = KINSTAB_RHIE_CHOW,
                            .wall_closure = (kinstab_wall_closure)(n / 2));
        double near[KS_MOMENTS], far[KS_MOMENTS];
        ks_continuum_heat(&p, 0, 0, INFINITY, near);
        ks_continuum_heat(&p, 0, 1, INFINITY, far);
        double fourier = KS_SQRT_PI * 1.25 * p.kn / p.pr * (near[KS_TAU] - far[KS_TAU]);
        summary s = run(p, 121, 1);
        assert_near(s.heat_flux_ratio / fourier, 1, 2e-5);
        assert_near(s.mass, 0, 1e-14);
    }
}

/* Heat does not reach mid-gap in this time: its temperature is that of sound, whose front is
 * too sharp for this mesh but has passed by t = 0.6. */
TEST(sound_from_a_heated_wall_follows_the_continuum) {
    kinstab_problem p = KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS1, .pr = 1, .kn = 2e-3, .dt = 0.02,
                                        .wall_closure = KINSTAB_FLUX_CLOSURE);
    double moments[KS_MOMENTS];
    ks_continuum_heat(&p, 1, 0.5, 0.3, moments);
    assert_near(moments[KS_TAU], 0, 1e-6);
    ks_continuum_heat(&p, 1, 0.5, 1, moments);
    assert_true(moments[KS_TAU] > 0.01);
    assert_near(moments[KS_TAU] / moments[KS_RHO], 2.0 / 3, 0.01);
    assert_near(run(p, 161, 50).probe_error, 0, 0.02 * moments[KS_TAU]);
}

TEST(consistency_terms_give_the_kinetic_solution) {
    summary kinetic = run(KINSTAB_PROBLEM(.kn = 0.1, .dt = 0.02), 21, 5);
    for (int closure = 0; closure < 2; closure++) {
        kinstab_problem p = KINSTAB_PROBLEM(.scheme = KINSTAB_HOLO, .kn = 0.1, .dt = 0.02,
                                            .wall_closure = (kinstab_wall_closure)closure);
        assert_true(apart(run(p, 21, 5), kinetic) > 1e-4);
        p.consistency = 1;
        assert_near(apart(run(p, 21, 5), kinetic), 0, 1e-8);
    }
}

TEST(local_relaxation_and_repeated_sweeps_keep_the_solution) {
    kinstab_problem p =
        KINSTAB_PROBLEM(.scheme = KINSTAB_HOLO, .kn = 0.1, .dt = 0.02, .consistency = 1);
    summary plain = run(p, 21, 5);
    p.relax_knudsen = 1;
    p.sweeps = 3;
    assert_near(apart(run(p, 21, 5), plain), 0, 1e-8);
}

TEST(the_flux_closure_gives_the_published_shear_stress) {
    for (kinstab_scheme s = KINSTAB_GSIS1; s <= KINSTAB_GSIS2; s++)
        assert_near(
            run(KINSTAB_PROBLEM(.scheme = s, .pr = 1, .kn = 0.1, .dt = INFINITY,
                                .flow = KINSTAB_SHEAR_FLOW, .wall_closure = KINSTAB_FLUX_CLOSURE),
                121, 1)
                    .stress_ratio /
                0.14731246,
            1, 1e-4);
}

/* CIS has a crowd of eigenvalues at its rate, which a free history does not resolve. */
TEST(crowded_rates_are_measured) {
    kinstab_velocity *grid = named_grid("cubic:32");
    double x[21];
    ks_tanh_mesh(KS_COUNT(x), x);
    for (int n = 0; n < 2; n++) {
        kinstab_problem p =
            PROBLEM(.kn = 7e-4, .dt = n ? INFINITY : 5e-3, .velocity = grid, .dx = {1},
                    .kinetic_stencil = KINSTAB_UPWIND2, .flow = KINSTAB_HEAT_FLOW);
        ks_measurement measured;
        assert_ok(ks_measure_channel(&p, x, KS_COUNT(x), 1, &measured));
        ks_bounded_mode predicted =
            ks_wall_rate(&p, (ks_mesh){x, KS_COUNT(x)}, KS_EVERY_DIGIT, NULL);
        assert_ok(predicted.status);
        assert_near(measured.rate, predicted.rate, 1e-4);
    }
    kinstab_velocity_free(grid);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_flux_closure_conserves_mass),
        cmocka_unit_test(second_order_in_space),
        cmocka_unit_test(the_steady_heat_flux_tends_to_that_of_the_temperature_jump),
        cmocka_unit_test(sound_from_a_heated_wall_follows_the_continuum),
        cmocka_unit_test(consistency_terms_give_the_kinetic_solution),
        cmocka_unit_test(local_relaxation_and_repeated_sweeps_keep_the_solution),
        cmocka_unit_test(the_flux_closure_gives_the_published_shear_stress),
        cmocka_unit_test(crowded_rates_are_measured),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
