/* The time stepper: order, conservation, the paper's flows, and the analysis of its dissipation. */
#include "support.h"

#include "fourier/dissipation.h"
#include "numerics/decay.h"
#include "solver/flows/flow.h"
#include "solver/periodic.h"
#include "study/limits.h"

typedef struct {
    double amplitude, distance, stress_ratio, probe;
    double profile[21]; /* couette: u2 on the points that every mesh of 20 k + 1 has */
    ks_outcome outcome;
} summary;

static summary attempt(ks_flow_kind kind, ks_flow_setup setup, double t_end) {
    bool walls = ks_has_plates(kind);
    kinstab_velocity *grid = named_grid(walls ? "cubic:32" : "hermite:6");
    double mesh[700];
    ks_flow flow;
    if (walls) {
        ks_tanh_mesh(setup.points, mesh);
        setup.mesh = mesh;
        setup.problem.kinetic_stencil = KINSTAB_UPWIND2;
        setup.problem.synthetic_stencil = KINSTAB_CENTRAL4;
    }
    setup.problem.velocity = grid;
    setup.steps = (size_t)fmax(1, round(t_end / setup.problem.dt));
    setup.max_iterations = 5000;
    setup.tolerance = 1e-10;
    setup.omega = walls ? 0.1 : 2 * KS_PI * sqrt(5.0 / 6);
    assert_ok(ks_run_flow(kind, &setup, &flow));
    summary s = {flow.amplitude,
                 flow.distance,
                 flow.stress_ratio,
                 flow.records[setup.steps - 1].probe[0],
                 {0},
                 flow.outcome};
    for (size_t i = 0; walls && i < KS_COUNT(s.profile); i++)
        s.profile[i] = creal(flow.moments[(KS_U + 1) * flow.cells + i * (flow.cells - 1) / 20]);
    ks_flow_free(&flow);
    kinstab_velocity_free(grid);
    return s;
}

static summary run(ks_flow_kind kind, ks_flow_setup setup, double t_end) {
    summary s = attempt(kind, setup, t_end);
    assert_int_equal(s.outcome, KS_CONVERGED);
    return s;
}

#define HOLO_OUTCOME(flow, n, t, ...)                                                              \
    attempt(flow,                                                                                  \
            (ks_flow_setup){.problem = PROBLEM(.scheme = KINSTAB_HOLO, .pr = 1, __VA_ARGS__),      \
                            .points = (n)},                                                        \
            t)                                                                                     \
        .outcome
#define CRBS(t, ...)                                                                               \
    run(KS_CRBS, (ks_flow_setup){.problem = PROBLEM(.theta = 2 * KS_PI, __VA_ARGS__)}, t)
#define TAYLOR(t, ...)                                                                             \
    run(KS_TAYLOR, (ks_flow_setup){.problem = PROBLEM(.pr = 1, __VA_ARGS__), .points = 16}, t)
#define COUETTE(n, t, ...)                                                                         \
    run(KS_COUETTE, (ks_flow_setup){.problem = PROBLEM(__VA_ARGS__), .points = (n)}, t)

TEST(second_order_in_time) {
    for (kinstab_scheme s = KINSTAB_CIS; s <= KINSTAB_HOLO; s++)
        assert_near(log2(CRBS(1, .scheme = s, .kn = 0.05, .dt = 0.01).distance /
                         CRBS(1, .scheme = s, .kn = 0.05, .dt = 0.005).distance),
                    2, 0.02);
    assert_near(log2(CRBS(1, .kn = 0.05, .dt = 0.002, .r = 1, .stream_weight = 1).distance /
                     CRBS(1, .kn = 0.05, .dt = 0.001, .r = 1, .stream_weight = 1).distance),
                1, 0.05);
}

/* Either half may have BDF2, and the other Crank-Nicolson. */
TEST(bdf2_is_second_order) {
    for (int n = 0; n < 12; n++) {
        kinstab_scheme s = (kinstab_scheme)(n % 4);
        kinstab_time kinetic = n < 8 ? KINSTAB_BDF2 : KINSTAB_CN,
                     synthetic = n < 4 ? KINSTAB_CN : KINSTAB_BDF2;
        double error[2];
        for (int i = 0; i < 2; i++)
            error[i] = CRBS(1, .scheme = s, .kn = 0.05, .dt = 0.005 / (1 + i), .time = kinetic,
                            .synthetic_time = synthetic)
                           .distance;
        assert_near(log2(error[0] / error[1]), 2, 0.05);
    }
}

/* With one time scheme in both halves, the synthetic laws are moments of the kinetic equation. */
TEST(equal_time_schemes_reach_the_kinetic_solution) {
    for (kinstab_time t = KINSTAB_BE; t <= KINSTAB_BDF2; t++)
        for (kinstab_scheme s = KINSTAB_GSIS1; s <= KINSTAB_HOLO; s++)
            assert_near(
                CRBS(1, .scheme = s, .kn = 0.05, .dt = 0.02, .time = t, .synthetic_time = t).probe,
                CRBS(1, .kn = 0.05, .dt = 0.02, .time = t).probe, 1e-8);
}

/* Inexact sweeps change the way to the solution, not the solution. The noise excites every mode
 * of the mesh. */
TEST(inexact_sweeps_reach_the_same_solution) {
    ks_flow_setup setup = {.problem = PROBLEM(.kn = 0.1, .dt = 0.02, .dx = {0.2}, .dimensions = 2,
                                              .kinetic_stencil = KINSTAB_FROMM),
                           .points = 5,
                           .perturbation = 0.1};
    double exact = run(KS_TAYLOR, setup, 0.04).distance;
    for (int solver = KINSTAB_EXACT_SWEEP; solver <= KINSTAB_JACOBI; solver++) {
        setup.problem.sweep_solver = (kinstab_sweep_solver)solver;
        setup.problem.lagged_loss = 0.25;
        assert_near(run(KS_TAYLOR, setup, 0.04).distance, exact, 1e-9);
    }
}

static double apart(summary a, summary b) {
    double most = 0;
    for (size_t i = 0; i < KS_COUNT(a.profile); i++)
        most = max_or_nan(most, fabs(a.profile[i] - b.profile[i]));
    return most;
}

TEST(second_order_in_space) {
    for (kinstab_scheme s = KINSTAB_CIS; s <= KINSTAB_GSIS2; s++) {
        summary u[3];
        for (int i = 0; i < 3; i++)
            u[i] = COUETTE(1 + (160U << i), 8, .scheme = s, .pr = 1, .kn = 0.1, .dt = 2);
        assert_near(log2(apart(u[0], u[1]) / apart(u[1], u[2])), 2, 0.25);
    }
}

TEST(all_schemes_reach_one_solution) {
    double wave = CRBS(1, .kn = 0.05, .dt = 0.02).probe;
    summary coarse = COUETTE(121, 0.4, .kn = 0.5, .dt = 0.1),
            fine = COUETTE(481, 0.4, .kn = 0.5, .dt = 0.1);
    for (kinstab_scheme s = KINSTAB_GSIS1; s <= KINSTAB_HOLO; s++) {
        assert_near(CRBS(1, .scheme = s, .kn = 0.05, .dt = 0.02).probe, wave, 1e-8);
        assert_near(
            CRBS(1, .scheme = s, .kn = 0.05, .dt = 0.02, .stress = KINSTAB_FULL, .relax = 0.7)
                .probe,
            wave, 1e-8);
        /* With stencils the schemes differ by a discretisation error, which refinement removes. */
        assert_true(apart(COUETTE(481, 0.4, .scheme = s, .kn = 0.5, .dt = 0.1), fine) <
                    apart(COUETTE(121, 0.4, .scheme = s, .kn = 0.5, .dt = 0.1), coarse) / 8);
    }
}

static void take_step(ks_stepper *s) {
    int iterations = 0;
    ks_begin_step(s, 0, 0);
    while (!(ks_iterate(s) <= 1e-14 * ks_moments_length(s, s->guess)))
        assert_true(++iterations < 2000);
    ks_finish_step(s);
}

TEST(mass_momentum_and_energy_are_conserved) {
    kinstab_velocity *grid = named_grid("hermite:4");
    uint64_t seed = 1;
    for (int n = 0; n < 8; n++) {
        kinstab_problem p =
            PROBLEM(.scheme = (kinstab_scheme)(n % 4), .kn = 0.1, .dt = 0.05, .velocity = grid,
                    .dx = {0.2}, .kinetic_stencil = n < 4 ? KINSTAB_UPWIND2 : KINSTAB_EXACT,
                    .synthetic_stencil = n < 4 ? KINSTAB_CENTRAL2 : KINSTAB_EXACT);
        ks_stepper s;
        cplx totals[KS_Q] = {0};
        assert_ok(ks_periodic_stepper(&s, &p, (ks_lattice){.n = {6, 5, 1}, .dx = {0.2, 0.2, 0.2}}));
        for (size_t i = 0; i < KS_Q * s.cells; i++)
            totals[i / s.cells] += s.moments[i] = ks_uniform(&seed);
        double length = ks_moments_length(&s, s.moments);
        ks_stepper_start(&s, 0);
        for (int step = 0; step < 4; step++)
            take_step(&s);
        assert_true(fabs(ks_moments_length(&s, s.kinetic) - length) > 0.01);
        for (size_t i = 0; i < KS_Q * s.cells; i++)
            totals[i / s.cells] -= s.kinetic[i];
        for (int m = 0; m < KS_Q; m++)
            assert_near(cabs(totals[m]), 0, 1e-11);
        ks_stepper_free(&s);
    }
    kinstab_velocity_free(grid);
}

TEST(scattering_amplitudes) {
    assert_near(CRBS(30, .scheme = KINSTAB_GSIS1, .pr = 1, .kn = 1e-3, .dt = 0.01).amplitude,
                12.342, 5e-4);
    assert_near(CRBS(30, .scheme = KINSTAB_HOLO, .kn = 1e-3, .dt = 0.01).amplitude, 11.812, 5e-4);
    ks_flow_setup setup = {.problem =
                               PROBLEM(.scheme = KINSTAB_HOLO, .pr = 1, .kn = 1e-3, .dt = 0.01,
                                       .theta = 2 * KS_PI, .r = 1, .stream_weight = 1)};
    setup.problem.no_correction = 1;
    assert_near(run(KS_CRBS, setup, 30).amplitude, 12.34, 5e-3);
    setup.problem.consistency = 1;
    assert_near(run(KS_CRBS, setup, 30).amplitude, 2.961, 5e-4);
}

TEST(taylor_vortex_and_its_dissipation) {
    const double expected[] = {[KINSTAB_GSIS1] = 0.45287, [KINSTAB_GSIS2] = 0.50246};
    for (kinstab_scheme s = KINSTAB_GSIS1; s <= KINSTAB_GSIS2; s++) {
        kinstab_problem p = PROBLEM(.scheme = s, .pr = 1, .kn = 1e-4, .dt = 50,
                                    .theta = sqrt(8) * KS_PI, .r = 1, .stream_weight = 1);
        double solved =
            TAYLOR(200, .scheme = s, .kn = 1e-4, .dt = 50, .r = 1, .stream_weight = 1).amplitude;
        ks_dissipation d;
        assert_ok(ks_find_dissipation(&p, 4, &d));
        assert_near(solved, expected[s], 5e-6);
        assert_near(d.amplitude, solved, 1e-8);
    }
    assert_near(TAYLOR(200, .scheme = KINSTAB_GSIS2, .kn = 1e-4, .dt = 10).amplitude, 0.45399,
                5e-6);
    assert_int_equal(HOLO_OUTCOME(KS_TAYLOR, 16, 200, .kn = 1e-4, .dt = 50), KS_DIVERGED);
}

/* The ratios are public data from the repository olegrog/latex. */
TEST(steady_couette_stress) {
    for (kinstab_scheme s = KINSTAB_CIS; s <= KINSTAB_GSIS2; s++) {
        assert_near(COUETTE(121, 1, .scheme = s, .pr = 1, .kn = 1, .dt = INFINITY).stress_ratio /
                        0.6007,
                    1, 1e-4);
        assert_near(COUETTE(121, 1, .scheme = s, .pr = 1, .kn = 0.1, .dt = INFINITY).stress_ratio /
                        0.14731246,
                    1, 1e-4);
    }
}

TEST(oscillatory_couette) {
    assert_near(COUETTE(61, 60, .scheme = KINSTAB_GSIS1, .pr = 1, .kn = 1e-3, .dt = 1).distance,
                0.006, 5e-4);
    assert_near(COUETTE(21, 60, .scheme = KINSTAB_GSIS1, .pr = 1, .kn = 1e-3, .dt = 1).distance,
                0.013, 5e-4);
    assert_near(COUETTE(21, 60, .scheme = KINSTAB_GSIS2, .pr = 1, .kn = 1e-3, .dt = 1).distance,
                0.028, 5e-4);
    assert_int_equal(HOLO_OUTCOME(KS_COUETTE, 121, 0.03, .kn = 1e-3, .dt = 0.003), KS_CONVERGED);
    assert_int_equal(HOLO_OUTCOME(KS_COUETTE, 121, 0.04, .kn = 1e-3, .dt = 0.004), KS_DIVERGED);
}

/* Steps a shear and a compression wave on a mesh. After the kinetic modes have died, the moments of
 * the second evolve by the heat and sound modes, of which a fit finds the less damped. Returns
 * whether the fit settled. */
static bool compare_dissipation(const kinstab_problem *p) {
    enum { STEPS = 60, KEPT = 12 };
    cplx states[3 * (STEPS + 1)];
    ks_stepper s;
    ks_dissipation d;
    double factor;
    assert_ok(ks_periodic_stepper(
        &s, p, (ks_lattice){.n = {5, 1, 1}, .dx = {p->dx[0]}, .bloch = {p->theta}}));
    for (size_t i = 0; i < s.cells; i++)
        ks_field(&s, s.moments, KS_U + 1)[i] = ks_field(&s, s.moments, KS_RHO)[i] =
            ks_bloch_wave(&s)[i];
    ks_stepper_start(&s, 0);
    for (size_t step = 0; step < STEPS; step++) {
        take_step(&s);
        for (size_t m = 0; m < 3; m++)
            states[3 * step + m] = *ks_field(&s, s.moments, m == 2 ? KS_TAU : (int)m);
    }
    cplx *last = states + (size_t)3 * (STEPS - KEPT - 1);
    assert_ok(ks_fit_decay(&(ks_sequence){3, KEPT, last, last + 3}, KEPT / 2, 1e-7, &factor));
    assert_ok(ks_find_dissipation(p, STEPS, &d));
    assert_near(d.amplitude, creal(*ks_field(&s, s.moments, KS_U + 1)), 1e-10);
    if (!isnan(factor))
        assert_near(fmax(d.amplification[KS_HEAT_WAVE], d.amplification[KS_SOUND_WAVE]), factor,
                    1e-7);
    ks_stepper_free(&s);
    return !isnan(factor);
}

TEST(dissipation_matches_stepping_on_a_mesh) {
    kinstab_velocity *grid = named_grid("hermite:4");
    uint64_t seed = 2;
    int unsettled = 0;
    for (int n = 0; n < 72; n++) {
        kinstab_problem p = on_a_mesh(&seed, any_problem(&seed));
        p.scheme = (kinstab_scheme)(n % 4);
        p.pr = n % 3 ? 2.0 / 3 : 1;
        p.kn = p.dt = 0.1;
        p.theta = 1;
        p.dx[0] = 0.5;
        p.delta_eff = 0;
        p.velocity = grid;
        p.no_correction = n % 5 == 0;
        p.consistency = n % 8 == 3;
        if (n >= 24) {
            ks_set(&p, KS_P_TIME, pick(&seed, 3));
            p.synthetic_time = (kinstab_time)pick(&seed, 3);
            p.synthetic_flux = p.synthetic_stencil ? (kinstab_flux)pick(&seed, 3) : 0;
            p.relax_knudsen = pick(&seed, 2) ? 0 : 0.15;
            p.lagged_loss = p.no_correction || !ks_feels_synthetic(&p) ? 0.2 : 0;
            p.sweeps = ks_feels_synthetic(&p) ? 1 : 2;
        }
        unsettled += !compare_dissipation(&p);
        /* Two time schemes that differ add slow modes of their own, which may upset the fit. */
        assert_true(unsettled <= (n < 24 ? 0 : 2));
    }
    kinstab_velocity_free(grid);
}

TEST(transport_coefficients_in_the_continuum_limit) {
    for (kinstab_scheme s = KINSTAB_CIS; s <= KINSTAB_HOLO; s++) {
        kinstab_problem p = PROBLEM(.scheme = s, .kn = 1e-8, .dt = 1e-3, .theta = 1);
        ks_dissipation d;
        assert_ok(ks_find_dissipation(&p, 0, &d));
        assert_near(ks_dissipation_error(&d, KS_WAVES), 0, 1e-6);
    }
    /* First-order upwinding adds the viscosity <|v1|> dx / 2 to Kn / 2. */
    kinstab_problem p = PROBLEM(.kn = 1e-6, .dt = 1e-3, .theta = 1,
                                .kinetic_stencil = KINSTAB_UPWIND1, .dx = {1e-4});
    ks_dissipation d;
    assert_ok(ks_find_dissipation(&p, 0, &d));
    assert_near(d.ratio[KS_SHEAR_WAVE], 1 + 100 / KS_SQRT_PI, 1e-3);
    assert_near(ks_find_limits(&p, KS_SHEAR_WAVE, 0.01).max_dx / (0.01 * p.kn * KS_SQRT_PI), 1,
                1e-3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(second_order_in_time),
        cmocka_unit_test(bdf2_is_second_order),
        cmocka_unit_test(equal_time_schemes_reach_the_kinetic_solution),
        cmocka_unit_test(inexact_sweeps_reach_the_same_solution),
        cmocka_unit_test(second_order_in_space),
        cmocka_unit_test(all_schemes_reach_one_solution),
        cmocka_unit_test(mass_momentum_and_energy_are_conserved),
        cmocka_unit_test(scattering_amplitudes),
        cmocka_unit_test(taylor_vortex_and_its_dissipation),
        cmocka_unit_test(steady_couette_stress),
        cmocka_unit_test(oscillatory_couette),
        cmocka_unit_test(dissipation_matches_stepping_on_a_mesh),
        cmocka_unit_test(transport_coefficients_in_the_continuum_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
