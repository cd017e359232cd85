/* The worked examples in the headers of solver/ and study/box/, and in kinetic/schemes.h. */
#include "support.h"

#include "numerics/mirror_basis.h"
#include "solver/box/iteration.h"
#include "solver/channel.h"
#include "solver/conservation.h"
#include "solver/flows/continuum.h"
#include "solver/measure.h"
#include "solver/periodic.h"
#include "study/box/box.h"

/* The density after one iteration on a Fourier mode, from the guess rho = 1. */
static double density_after(kinstab_problem p) {
    ks_stepper s;
    assert_ok(ks_periodic_stepper(&s, &p, ks_mode_lattice(&p)));
    s.guess[KS_RHO] = 1;
    ks_iterate(&s);
    double density = cabs(s.guess[KS_RHO]);
    ks_stepper_free(&s);
    return density;
}

TEST(cis_halves_a_uniform_error_and_gsis_removes_it) {
    kinstab_problem p = PROBLEM(.kn = 1, .dt = 1, .time = KINSTAB_BE);
    ks_measurement measured;
    assert_near(density_after(p), 0.5, 1e-14);
    assert_ok(ks_measure_mode(&p, 1, &measured));
    assert_near(measured.rate, 0.5, 1e-12);
    assert_near(measured.log_error[KS_HISTORY - 1] - measured.log_error[KS_HISTORY], 0.301, 1e-4);
    for (p.scheme = KINSTAB_GSIS1; p.scheme <= KINSTAB_GSIS2; p.scheme++)
        assert_near(density_after(p), 0, 1e-14);
}

TEST(a_steady_sweep_on_two_velocities) {
    kinstab_velocity *grid = named_grid("hermite:2");
    assert_near(density_after(PROBLEM(.kn = 1, .dt = INFINITY, .theta = 2, .velocity = grid)),
                1.0 / 3, 1e-14);
    kinstab_velocity_free(grid);
}

TEST(the_implicit_weight_of_each_scheme) {
    const double weights[] = {
        [KINSTAB_GSIS1] = 1.0 / 12, [KINSTAB_GSIS2] = 0.1, [KINSTAB_HOLO] = 0};
    for (kinstab_scheme scheme = KINSTAB_GSIS1; scheme <= KINSTAB_HOLO; scheme++) {
        kinstab_problem p = PROBLEM(.scheme = scheme, .kn = 0.1, .dt = 1, .theta = 1);
        assert_near(cabs(ks_implicit_weight(&p, 1, 2) - weights[scheme]), 0, KS_EPS);
    }
}

TEST(the_implicit_viscosity_of_gsis2) {
    kinstab_problem p = PROBLEM(.scheme = KINSTAB_GSIS2, .kn = 0.1, .dt = INFINITY, .theta = 2);
    cplx correction[KS_MOMENTS] = {[KS_U + 1] = 1}, left[KS_MOMENTS] = {0};
    ks_stepper s;
    assert_ok(ks_periodic_stepper(&s, &p, ks_mode_lattice(&p)));
    ks_implicit_part(&s, correction, left);
    assert_near(cabs(left[KS_U + 1] - 0.4), 0, 1e-14);
    ks_stepper_free(&s);
}

TEST(without_collisions_the_gas_has_half_the_speed_of_the_wall) {
    kinstab_velocity *grid = named_grid("cubic:32");
    kinstab_problem p = PROBLEM(.kn = 1e14, .dt = INFINITY, .velocity = grid, .dx = {1},
                                .kinetic_stencil = KINSTAB_UPWIND2);
    double x[7];
    ks_stepper s;
    ks_tanh_mesh(KS_COUNT(x), x);
    assert_ok(ks_channel_stepper(&s, &p, x, KS_COUNT(x)));
    ks_begin_step(&s, 0, 1);
    ks_iterate(&s);
    for (size_t i = 0; i < KS_COUNT(x); i++)
        assert_near(creal(ks_field(&s, s.guess, KS_U + 1)[i]), 0.5, 1e-6);
    ks_stepper_free(&s);
    kinstab_velocity_free(grid);
}

TEST(differences_on_uneven_cells_and_the_layers_of_a_plane) {
    kinstab_velocity *grid = named_grid("hermite:4");
    const ks_box box = {
        2,
        {3, 1},
        .edges = {(double[]){0, 1, 3, 7}},
        .length = {7, 1},
        .side = {{KINSTAB_OPEN_SIDE, KINSTAB_OPEN_SIDE}, {KINSTAB_OPEN_SIDE, KINSTAB_OPEN_SIDE}}};
    kinstab_problem given = PROBLEM(.kn = 1, .dt = 1, .velocity = grid),
                    p = ks_box_problem(&given, &box);
    const cplx f[] = {0.5, 2, 5}, expected[] = {1, 0, -0.25};
    cplx gradient[3] = {0}, second[3] = {0};
    ks_stepper s;
    assert_ok(ks_box_stepper(&s, &p, &box, 0, 1, NULL));
    s.space->synthetic->differentiate(&s, 0, KS_GRADIENT, 1, f, gradient);
    s.space->synthetic->differentiate(&s, 0, 0, 1, f, second);
    for (size_t i = 0; i < KS_COUNT(f); i++) {
        assert_near(cabs(gradient[i] - 1), 0, 1e-14);
        assert_near(cabs(second[i] - expected[i]), 0, 1e-14);
    }
    assert_int_equal(ks_box_space_of(&s)->members, 4);
    assert_int_equal(ks_box_space_of(&s)->layers, 2);
    ks_stepper_free(&s);
    kinstab_velocity_free(grid);
}

/* The kinetic value is the one in docs/validation.md. */
TEST(the_slip_formula_has_the_kinetic_stress) {
    kinstab_problem p = PROBLEM(.pr = 1, .kn = 0.1);
    assert_near(ks_continuum_ratio(&p, false), 0.14731246, 1e-5);
}

TEST(a_mirror_splits_three_numbers) {
    const double numbers[] = {3, 5, 1}, expected[] = {4 / sqrt(2), 5, 2 / sqrt(2)};
    double parts[3];
    ks_mirror_basis basis;
    assert_ok(ks_mirror_basis_new(&basis, 3, 1, (ks_image[]){3, 2, 1}));
    assert_true(basis.part[0] == 2 && basis.part[1] == 1);
    memcpy(basis.state, numbers, sizeof numbers);
    ks_split_state(&basis, parts);
    memset(basis.state, 0, sizeof numbers);
    ks_join_parts(&basis, parts);
    for (size_t i = 0; i < KS_COUNT(parts); i++) {
        assert_near(parts[i], expected[i], 1e-14);
        assert_near(basis.state[i], numbers[i], 1e-14);
    }
    ks_mirror_basis_free(&basis);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cis_halves_a_uniform_error_and_gsis_removes_it),
        cmocka_unit_test(a_steady_sweep_on_two_velocities),
        cmocka_unit_test(the_implicit_weight_of_each_scheme),
        cmocka_unit_test(the_implicit_viscosity_of_gsis2),
        cmocka_unit_test(without_collisions_the_gas_has_half_the_speed_of_the_wall),
        cmocka_unit_test(differences_on_uneven_cells_and_the_layers_of_a_plane),
        cmocka_unit_test(the_slip_formula_has_the_kinetic_stress),
        cmocka_unit_test(a_mirror_splits_three_numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
