/* Poles between walls, and the searches over intervals that must not step over them. An argument
 * multiplies the number of random cases. */
#include "wall_cases.h"

#include <stdlib.h>

#include "kinetic/stencil.h"
#include "numerics/linalg.h"

enum { MOST_POINTS = 301 };

static int repeats = 1;

static ks_bounded_case five_point_case(kinstab_problem p, const kinstab_velocity *grid, double *x,
                                       size_t points) {
    ks_bounded_case c = {.problem = walled(p, grid), .mesh = {x, points}, .kn_max = p.kn};
    c.problem.synthetic_stencil = KINSTAB_CENTRAL4;
    ks_tanh_mesh(points, x);
    return c;
}

static double rate_with(const ks_bounded_case *c, ks_bounded_block block, ks_parameter id,
                        double value) {
    kinstab_problem p = ks_wall_problem(&c->problem, block);
    ks_set(&p, id, value);
    ks_bounded_mode mode =
        ks_wall_rate(&p, c->mesh, (ks_goal){.tolerance = 1e-7, .level = 1}, NULL);
    assert_ok(mode.status);
    return mode.rate;
}

TEST(an_interval_of_kn_that_holds_a_pole_is_unstable) {
    kinstab_velocity *grid = named_grid("cubic:32");
    double x[11];
    ks_bounded_case c = five_point_case(
        KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS2, .pr = 1, .kn = 0.01, .dt = 0.09), grid, x, 11);
    c.kn_max = 1;
    ks_bounded_mode worst = ks_bounded_worst(&c, KS_SHEAR_BLOCK, true);
    assert_true(worst.pole && isinf(worst.rate));
    assert_true(rate_with(&c, KS_SHEAR_BLOCK, KS_P_KN, worst.kn) > 1e3);
    c.problem.synthetic_stencil = KINSTAB_CENTRAL2;
    assert_true(ks_bounded_worst(&c, KS_SHEAR_BLOCK, false).rate < 1);
    kinstab_velocity_free(grid);
}

TEST(a_walk_in_dt_stops_before_the_peak_of_a_complex_pole) {
    kinstab_velocity *grid = named_grid("cubic:32");
    double x[15];
    ks_bounded_case c = five_point_case(
        KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS1, .pr = 1, .kn = 0.06, .dt = 10), grid, x, 15);
    double limit = ks_bounded_stable_until(&c, KS_SHEAR_BLOCK, KS_P_DT, 1e-3, 1e4);
    assert_true(limit < 0.4 && rate_with(&c, KS_SHEAR_BLOCK, KS_P_DT, 0.4) > 1);
    assert_near(rate_with(&c, KS_SHEAR_BLOCK, KS_P_DT, limit), 1 - 1e-7, 1e-7);
    assert_false(isnan(ks_bounded_case_pole(&c, KS_SHEAR_BLOCK).dt));
    kinstab_velocity_free(grid);
}

/* Of the eigenvalues of the five-point second derivative: the largest real one, and the least angle
 * that any makes with the positive axis. */
static void five_point_spectrum(ks_mesh mesh, double *largest, double *angle) {
    int n = (int)mesh.count - 4;
    cplx *a = calloc((size_t)n * (size_t)(n + 1), sizeof *a), *values = a + (ptrdiff_t)n * n;
    assert_non_null(a);
    for (int i = 0; i < n; i++) {
        double weights[5];
        ks_difference_weights(2, 5, mesh.x + i, mesh.x[i + 2], weights);
        for (int j = i < 2 ? 0 : i - 2; j <= i + 2 && j < n; j++)
            a[i + j * n] = weights[j - i + 2];
    }
    assert_ok(ks_eigenvalues(n, a, values));
    *largest = 0;
    *angle = KS_PI;
    for (int i = 0; i < n; i++) {
        *largest = fabs(carg(values[i])) < 1e-7 ? fmax(*largest, creal(values[i])) : *largest;
        *angle = fmin(*angle, fabs(carg(values[i])));
    }
    free(a);
}

/* The shear equation of GSIS-II is 4 / dt - Kn d^2/dx^2. */
TEST(poles_in_shear_are_the_second_derivatives_wrong_eigenvalues) {
    kinstab_velocity *grid = named_grid("cubic:8");
    uint64_t seed = 5;
    int singular = 0, sound = 0;
    for (size_t trial = 0; trial < 40 * (size_t)repeats; trial++) {
        double x[40], kn = between(&seed, 1e-4, 10), largest, angle;
        ks_bounded_case c = five_point_case(
            KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS2, .kn = kn, .dt = 1), grid, x, 7 + trial % 20);
        for (size_t i = 1; trial >= 20 && i < c.mesh.count; i++)
            x[i] = x[i - 1] + between(&seed, 0.01, 0.1);
        five_point_spectrum(c.mesh, &largest, &angle);
        ks_wall_pole pole = ks_bounded_case_pole(&c, KS_SHEAR_BLOCK);
        assert_int_equal(pole.singular, largest > 0);
        if (pole.singular)
            assert_near(pole.dt * kn * largest / 4, 1, 1e-5);
        assert_true(isnan(pole.dt) ? angle > 0.2 : angle < 0.5);
        singular += pole.singular;
        sound += isnan(pole.dt);
    }
    assert_true(singular >= 5 && sound >= 5);
    kinstab_velocity_free(grid);
}

TEST(the_kinetic_closure_gives_the_heat_block_poles) {
    kinstab_velocity *grid = named_grid("cubic:32");
    double x[21];
    ks_bounded_case c =
        five_point_case(KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS1, .kn = 0.01, .dt = 1), grid, x, 21);
    ks_wall_pole pole = ks_bounded_case_pole(&c, KS_HEAT_BLOCK);
    assert_true(pole.singular && rate_with(&c, KS_HEAT_BLOCK, KS_P_DT, pole.dt) > 1e3);
    kinstab_velocity_free(grid);
}

/* Their differences conserve, so they can only lose energy. Rounding must not feign a pole. */
TEST(differences_that_conserve_have_no_poles) {
    kinstab_velocity *grid = named_grid("cubic:8");
    uint64_t seed = 8;
    for (int trial = 0; trial < 30 * repeats; trial++) {
        double x[MOST_POINTS];
        ks_mesh mesh = any_mesh(&seed, x, (size_t)between(&seed, 7, MOST_POINTS));
        kinstab_problem p = any_walled(&seed, grid);
        for (size_t i = 0; trial % 3 == 0 && i < mesh.count; i++)
            x[i] = (double)i / (double)mesh.count;
        if (trial % 3 > 0)
            p.synthetic_stencil = KINSTAB_CENTRAL2;
        if (trial % 3 > 0 && p.flow == KINSTAB_HEAT_FLOW)
            p.wall_closure = KINSTAB_FLUX_CLOSURE;
        assert_false(ks_may_have_poles(&p, mesh));
        assert_ok(ks_wall_rate(&p, mesh, KS_SIDE_OF(1), NULL).status);
        assert_true(isnan(ks_find_wall_pole(&p, mesh).dt));
    }
    kinstab_velocity_free(grid);
}

/* Coarse meshes, where there are poles. */
static ks_bounded_case any_case(uint64_t *seed, const kinstab_velocity *grid, double *x,
                                ks_bounded_block *block) {
    ks_bounded_case c = {.problem = any_walled(seed, grid)};
    c.mesh = any_mesh(seed, x, 7 + (size_t)pick(seed, 18));
    c.kn_max = c.problem.kn;
    *block = c.problem.flow == KINSTAB_HEAT_FLOW ? KS_HEAT_BLOCK : KS_SHEAR_BLOCK;
    return c;
}

enum { SAMPLES = 150 };

TEST(no_knudsen_number_is_worse_than_the_worst) {
    kinstab_velocity *grid = named_grid("cubic:12");
    uint64_t seed = 21;
    int poles = 0;
    for (int trial = 0; trial < 8 * repeats; trial++) {
        double x[25];
        ks_bounded_block block;
        ks_bounded_case c = any_case(&seed, grid, x, &block);
        c.problem.kn = between(&seed, 1e-4, 0.1);
        c.kn_max = c.problem.kn * between(&seed, 3, 1e3);
        ks_bounded_mode worst = ks_bounded_worst(&c, block, false);
        assert_ok(worst.status);
        ks_bounded_case at_worst = c;
        at_worst.problem.kn = worst.kn;
        if (!worst.pole)
            assert_near(ks_bounded_guess(&at_worst, block), worst.rate, 2e-3 * worst.rate);
        assert_true(rate_with(&c, block, KS_P_KN, worst.kn) >= fmin(10, worst.rate * (1 - 1e-6)));
        for (int i = 0; i <= SAMPLES && !worst.pole; i++) {
            double kn = ks_log_between(c.problem.kn, c.kn_max, (double)i / SAMPLES);
            assert_true(rate_with(&c, block, KS_P_KN, kn) <= worst.rate * (1 + 1e-9) + worst.error);
        }
        poles += worst.pole;
    }
    assert_true(poles <= 4 * repeats);
    kinstab_velocity_free(grid);
}

TEST(every_value_of_a_walk_is_stable_and_the_next_is_not) {
    const struct {
        ks_parameter id;
        double from, to;
    } walks[] = {{KS_P_DT, 1e-6, 1e3},     {KS_P_RELAX, 1e-4, 2}, {KS_P_DT, 1e3, 1e-3},
                 {KS_P_DELTA_EFF, 1, 1e4}, {KS_P_RELAX, 1, 1e-6}, {KS_P_RELAX_KNUDSEN, 10, 1e-6}};
    kinstab_velocity *grid = named_grid("cubic:20");
    uint64_t seed = 22;
    int edges = 0;
    for (int trial = 0; trial < 18 * repeats; trial++) {
        double x[25], from = walks[trial % 6].from, to = walks[trial % 6].to;
        ks_parameter id = walks[trial % 6].id;
        ks_bounded_block block;
        ks_bounded_case c = any_case(&seed, grid, x, &block);
        c.problem.scheme = id == KS_P_DELTA_EFF ? KINSTAB_GSIS2 : c.problem.scheme;
        double edge = ks_bounded_stable_until(&c, block, id, from, to);
        for (int i = 0; i <= SAMPLES && !isnan(edge); i++)
            assert_true(rate_with(&c, block, id, ks_log_between(from, edge, (double)i / SAMPLES)) <
                        1);
        if (edge != to)
            assert_true(rate_with(&c, block, id,
                                  isnan(edge) ? from : edge * (from < to ? 1 + 1e-5 : 1 - 1e-5)) >
                        1 - 1e-7);
        edges += edge != to && !isnan(edge);
    }
    assert_true(edges >= 3);
    kinstab_velocity_free(grid);
}

static void assert_stable_at_every_kn(ks_bounded_case c, ks_bounded_block block, ks_parameter id,
                                      double value) {
    ks_set(&c.problem, id, value);
    for (int i = 0; i <= SAMPLES; i++)
        assert_true(rate_with(&c, block, KS_P_KN,
                              ks_log_between(c.problem.kn, c.kn_max, (double)i / SAMPLES)) <
                    1 + 1e-9);
}

/* Kn does not move this pole, but near it a complex pair parts over a short stretch of Kn. */
TEST(a_pole_in_another_parameter_sharpens_the_peaks_in_kn) {
    kinstab_velocity *grid = named_grid("uniform:8:4");
    double x[12];
    ks_bounded_case c = five_point_case(
        KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS2, .pr = 1, .kn = 0.0388, .dt = 0.0972,
                        .time = KINSTAB_BDF2, .relax = 0.7, .relax_knudsen = 2),
        grid, x, 12);
    c.kn_max = 0.3104;
    double edge = ks_bounded_stable_until(&c, KS_HEAT_BLOCK, KS_P_DELTA_EFF, 21.3, 100);
    assert_true(edge > 24.5 && edge < 24.67);
    assert_stable_at_every_kn(c, KS_HEAT_BLOCK, KS_P_DELTA_EFF, edge);
    kinstab_velocity_free(grid);
}

/* At an edge the highest peak in Kn touches 1, so any that was missed shows. */
TEST(the_edge_of_a_walk_is_stable_at_every_knudsen_number) {
    kinstab_velocity *grids[] = {named_grid("cubic:12"), named_grid("uniform:8:4")};
    uint64_t seed = 23;
    int edges = 0;
    for (int trial = 0; trial < 6 * repeats; trial++) {
        double x[25];
        ks_bounded_block block;
        ks_bounded_case c = any_case(&seed, grids[trial % 2], x, &block);
        ks_tanh_mesh(c.mesh.count, x);
        c.problem.scheme = pick(&seed, 2) ? KINSTAB_GSIS1 : KINSTAB_GSIS2;
        c.problem.wall_closure = KINSTAB_KINETIC_CLOSURE;
        c.problem.kn = between(&seed, 1e-3, 0.3);
        c.kn_max = c.problem.kn * between(&seed, 3, 30);
        c.problem.delta_eff = pick(&seed, 2) * between(&seed, 0.3, 3) / c.kn_max;
        c.problem.relax_knudsen = pick(&seed, 2) * between(&seed, 0.3, 30);
        double edge = ks_bounded_stable_until(&c, block, KS_P_DT, 1e-4, 30);
        if (!isnan(edge))
            assert_stable_at_every_kn(c, block, KS_P_DT, edge);
        edges += edge < 30;
    }
    assert_true(edges >= 2 * repeats);
    kinstab_velocity_free(grids[0]);
    kinstab_velocity_free(grids[1]);
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_interval_of_kn_that_holds_a_pole_is_unstable),
        cmocka_unit_test(a_walk_in_dt_stops_before_the_peak_of_a_complex_pole),
        cmocka_unit_test(poles_in_shear_are_the_second_derivatives_wrong_eigenvalues),
        cmocka_unit_test(the_kinetic_closure_gives_the_heat_block_poles),
        cmocka_unit_test(differences_that_conserve_have_no_poles),
        cmocka_unit_test(no_knudsen_number_is_worse_than_the_worst),
        cmocka_unit_test(every_value_of_a_walk_is_stable_and_the_next_is_not),
        cmocka_unit_test(a_pole_in_another_parameter_sharpens_the_peaks_in_kn),
        cmocka_unit_test(the_edge_of_a_walk_is_stable_at_every_knudsen_number),
    };
    repeats = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 1;
    return cmocka_run_group_tests(tests, NULL, NULL);
}
