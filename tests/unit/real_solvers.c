/* The iterations of real solvers: against a dense evaluation, and by their identities. An argument
 * multiplies the number of dense trials, and adds larger grids; a second one picks tests. */
#include "dense_iteration.h"

#include "fourier/inexact_map.h"
#include "fourier/quadrature.h"
#include "kinetic/grids.h"

static int effort = 1;

/* Any stencils, time schemes, face flux and sweeps, on a wave that the mesh holds. */
static kinstab_problem any_solver(uint64_t *seed, const kinstab_velocity *grid) {
    kinstab_problem p = any_problem(seed);
    p.velocity = grid;
    p.dimensions = 1 + pick(seed, 3);
    p.kinetic_stencil = (kinstab_stencil)(1 + pick(seed, 6));
    p.synthetic_stencil = pick(seed, 2) ? KINSTAB_CENTRAL2 : KINSTAB_CENTRAL4;
    p.synthetic_time = (kinstab_time)pick(seed, 3);
    p.synthetic_flux = (kinstab_flux)pick(seed, 3);
    p.consistency = pick(seed, 2);
    p.sweep_solver = (kinstab_sweep_solver)pick(seed, 4);
    p.lagged_loss = p.sweep_solver && pick(seed, 3) ? 0 : between(seed, 0.05, 0.7);
    p.passes = pick(seed, 2) ? 1 : 2 + pick(seed, 4);
    p.sweeps = pick(seed, 2) ? 1 : 2 + pick(seed, 4);
    p.no_correction = pick(seed, 2);
    p.dt = p.scheme != KINSTAB_HOLO && pick(seed, 4) == 0 ? INFINITY : p.dt;
    for (int d = 0; d < 3; d++) {
        double phase = pick(seed, 2) ? between(seed, 0.01, 3.1) : 3.1 * ks_uniform(seed);
        bool varies = d == 0 || (d < p.dimensions && pick(seed, 5));
        p.dx[d] = between(seed, 0.003, 0.1);
        p.direction[d] = varies * (pick(seed, 2) ? phase : -phase) / p.dx[d];
    }
    p.theta = ks_length(p.direction);
    return completed(p);
}

/* The same with any model, mean flow, frequency, pseudo-time and correction to conserve. */
static kinstab_problem any_gas(uint64_t *seed, const kinstab_velocity *grid) {
    kinstab_problem p = any_solver(seed, grid);
    p.internal_dof = between(seed, 1, 10);
    p.collision_number = between(seed, 1, 100);
    p.eucken_translation = between(seed, 1.8, 2.5);
    p.eucken_internal = between(seed, 1, 2);
    ks_set(&p, KS_P_MODEL, pick(seed, 5));
    if (p.model != KINSTAB_ES_BGK && p.model != KINSTAB_RYKOV)
        p.components = p.dimensions + pick(seed, 4 - p.dimensions);
    for (int d = 0; d < p.components; d++)
        p.mach[d] = pick(seed, 2) * (pick(seed, 2) ? 1 : -1) * between(seed, 0.05, 1.2);
    p.frequency = isinf(p.dt) && pick(seed, 2) ? between(seed, 0.1, 100) : 0;
    p.cfl = pick(seed, 3) ? 0 : between(seed, 1, 1000);
    p.conserve = grid->plane_count > 2 && pick(seed, 2);
    return completed(p);
}

static kinstab_problem swept_exactly(kinstab_problem p) {
    p.sweep_solver = KINSTAB_EXACT_SWEEP;
    p.lagged_loss = p.cfl = 0;
    return p;
}

/* Without symmetry, and with a node of no weight. */
static kinstab_velocity *lopsided_grid(uint64_t *seed) {
    enum { COUNT = 27 };
    double nodes[COUNT][3], weights[COUNT];
    kinstab_velocity *even = named_grid("hermite:3"), *grid;
    for (int i = 0; i < COUNT; i++) {
        weights[i] = i ? even->nodes[i].weight : 0;
        for (int d = 0; d < 3; d++)
            nodes[i][d] = even->nodes[i].v[d] + 0.1 * ks_uniform(seed);
    }
    assert_ok(kinstab_velocity_new(COUNT, (double *)nodes, weights, &grid));
    kinstab_velocity_free(even);
    return grid;
}

/* The reference has a few roundings of its own, in its inputs and in its result. Returns
 * whether the estimate is sharp too. */
static bool hold_to_dense(const kinstab_problem *p) {
    kinstab_result r = result_of(*p);
    double nearest, dense = dense_rate(*p, r.eigenvalues[0], &nearest), scale = fmax(1, dense);
    assert_near(r.rate, dense, r.error + 8 * KS_EPS * scale);
    assert_near(r.rate, dense, 1e-9 * scale);
    assert_near(nearest, 0, 1e-7 * scale);
    return r.error < 1e-9 * scale;
}

TEST(inexact_sweeps_miss_no_eigenvalue) {
    static const struct {
        const char *name;
        int trials;
    } GRIDS[] = {{"hermite:2", 150},  {"hermite:3", 150}, {NULL, 80},       {"hermite:4", 60},
                 {"uniform:4:4", 40}, {"hermite:5", 6},   {"hermite:6", 0}, {"cubic:6", 0}};
    uint64_t seed = 1;
    int trials = 0, sharp = 0;
    for (size_t g = 0; g < KS_COUNT(GRIDS); g++) {
        kinstab_velocity *grid = GRIDS[g].name ? named_grid(GRIDS[g].name) : lopsided_grid(&seed);
        for (int n = 1; n < (GRIDS[g].trials + 1) * effort; n++) {
            kinstab_problem p = any_solver(&seed, grid);
            sharp += hold_to_dense(&p);
            trials++;
        }
        kinstab_velocity_free(grid);
    }
    /* The rest are mostly HOLO at a large step, whose correction is of the size of theta dt. */
    print_message("%d of %d estimates are below 1e-9\n", sharp, trials);
    assert_true(sharp > 0.9 * trials);
}

/* A lagged loss at small Kn puts every diagonal entry within 1e-5 of -F / (1 - F). Point-implicit
 * passes at large Kn put them all around the unit circle. */
TEST(nor_in_a_cluster) {
    kinstab_velocity *grid = named_grid("hermite:4");
    uint64_t seed = 2;
    for (int n = 0; n < 40 * effort; n++) {
        kinstab_problem p = any_solver(&seed, grid);
        p.scheme = (kinstab_scheme)pick(&seed, 3);
        p.sweep_solver = n % 2 ? KINSTAB_JACOBI : KINSTAB_EXACT_SWEEP;
        p.kinetic_stencil = KINSTAB_UPWIND1;
        p.lagged_loss = n % 2 ? 0 : between(&seed, 0.45, 0.6);
        p.kn = n % 2 ? between(&seed, 1, 100) : between(&seed, 1e-5, 1e-2) / p.theta;
        p.dt = between(&seed, 1, 100);
        p.delta_eff = 0;
        kinstab_result r = result_of(p);
        double nearest;
        assert_near(r.rate, dense_rate(p, r.eigenvalues[0], &nearest),
                    min_or_nan(1e-9 * fmax(1, r.rate), r.error));
    }
    kinstab_velocity_free(grid);
}

TEST(exact_sweeps_match_the_dense_iteration) {
    kinstab_velocity *grids[] = {named_grid("hermite:3"), named_grid("uniform:3:2")};
    uint64_t seed = 3;
    for (int n = 0; n < 150 * effort; n++) {
        kinstab_problem p = any_solver(&seed, grids[n % 2]);
        p.sweep_solver = KINSTAB_EXACT_SWEEP;
        p.lagged_loss = 0;
        hold_to_dense(&p);
    }
    kinstab_velocity_free(grids[0]);
    kinstab_velocity_free(grids[1]);
}

TEST(every_gas_matches_the_dense_iteration) {
    kinstab_velocity *grids[] = {named_grid("hermite:3"), named_grid("uniform:3:1.5"),
                                 named_grid("half:4")};
    uint64_t seed = 13;
    int trials = 240 * effort, sharp = 0;
    for (int n = 0; n < trials; n++) {
        kinstab_problem p = any_gas(&seed, grids[n % 15 == 0 ? 2 : n % 2]);
        sharp += hold_to_dense(n % 4 < 2 ? &p : (kinstab_problem[]){swept_exactly(p)});
    }
    assert_true(sharp > 0.9 * trials);
    for (size_t g = 0; g < KS_COUNT(grids); g++)
        kinstab_velocity_free(grids[g]);
}

/* At theta = 0 the synthetic equations remove the whole error, so the map is nilpotent but for its
 * rounding, and no eigenvalue has a condition number of any use. */
TEST(a_nilpotent_map_is_stable) {
    kinstab_velocity *grid = named_grid("hermite:8");
    uint64_t seed = 14;
    for (int n = 0; n < 200; n++) {
        kinstab_problem p = any_solver(&seed, grid);
        p.theta = 0;
        p.dt = between(&seed, 1e-3, 10);
        p.sweeps = 2 + pick(&seed, 4);
        p.lagged_loss = n % 2 ? p.lagged_loss : 0;
        kinstab_result r = result_of(p);
        assert_true(r.error < 0.01);
    }
    kinstab_velocity_free(grid);
}

/* Those of inexact_map.h, inexact.h and passes.h. */
TEST(the_worked_examples) {
    kinstab_velocity *grid = named_grid("hermite:8");
    kinstab_problem p = PROBLEM(.scheme = KINSTAB_GSIS1, .kn = 1, .dt = 1, .theta = 1,
                                .direction = {1, 1}, .velocity = grid, .lagged_loss = 0.1);
    ks_model model;
    ks_inexact_map *map;
    ks_model_of(&p, &model);
    assert_ok(ks_inexact_map_new(&p, &model, &map));
    assert_ok(ks_inexact_choose_block(map, 0));
    assert_true(map->y_size == 128 && map->size == 128 + 6);
    ks_inexact_map_free(map);
    assert_near(RATE(.kn = 1, .dt = INFINITY, .lagged_loss = 0.75, .velocity = grid), 3, 1e-14);
    p = PROBLEM(.kn = 1, .dt = INFINITY, .theta = KS_PI, .dx = {1}, .velocity = grid,
                .kinetic_stencil = KINSTAB_UPWIND1, .sweep_solver = KINSTAB_JACOBI);
    ks_passes passes = ks_passes_of(&p);
    ks_node_sweep sweep = ks_sweep_node(&passes, (double[3]){1});
    assert_near(cabs(sweep.kept + 0.5) + cabs(sweep.gained - 0.5), 0, 4 * KS_EPS);
    kinstab_velocity_free(grid);
}

TEST(a_floor_changes_no_rate_above_it) {
    kinstab_velocity *grid = named_grid("hermite:6");
    uint64_t seed = 4;
    int sharp = 0;
    for (int n = 0; n < 150; n++) {
        kinstab_problem p = any_solver(&seed, grid);
        kinstab_result whole = result_of(p), part;
        double floor = whole.rate * (1 + (n % 2 ? 0.5 : -0.5) * between(&seed, 1e-7, 1));
        assert_ok(ks_quadrature_rate_above(&p, floor, &part));
        assert_true(part.rate + part.error >= whole.rate - whole.error);
        if (floor < whole.rate)
            assert_near(part.rate, whole.rate, part.error + whole.error);
        else if (whole.error < 1e-10 && ++sharp)
            assert_true(part.rate + part.error < floor + 1e-8 * fmax(1, floor));
    }
    assert_true(sharp > 50);
    kinstab_velocity_free(grid);
}

static void assert_same_rate(kinstab_problem a, kinstab_problem b) {
    double rate = result_of(a).rate;
    assert_near(result_of(b).rate, rate, 1e-9 * fmax(1, rate));
}

/* With cells of a mean free path or more, each of these passes shrinks its own error. */
TEST(many_passes_tend_to_the_exact_sweep) {
    kinstab_velocity *grid = named_grid("hermite:4");
    uint64_t seed = 5;
    for (int n = 0; n < 200; n++) {
        kinstab_problem p = any_solver(&seed, grid);
        p.kinetic_stencil =
            p.sweep_solver > KINSTAB_UPWIND1_SWEEP ? KINSTAB_UPWIND1 : KINSTAB_FROMM;
        p.kn = between(&seed, 1e-4, 3e-3);
        p.delta_eff = 0;
        p.lagged_loss /= 2;
        p.passes = 1000;
        assert_same_rate(swept_exactly(p), p);
    }
    kinstab_velocity_free(grid);
}

/* In one dimension, each velocity has its neighbour on one side, so LU-SGS is exact too. */
TEST(a_solver_that_inverts_the_stencil_is_exact) {
    kinstab_velocity *grid = named_grid("hermite:5");
    uint64_t seed = 6;
    for (int n = 0; n < 200; n++) {
        kinstab_problem p = any_solver(&seed, grid);
        p.kinetic_stencil = KINSTAB_UPWIND1;
        p.sweep_solver = p.dimensions == 1 ? KINSTAB_LUSGS : KINSTAB_UPWIND1_SWEEP;
        p.lagged_loss = 0;
        assert_same_rate(swept_exactly(p), p);
    }
    kinstab_velocity_free(grid);
}

TEST(equal_time_schemes_are_crank_nicolson_at_another_step) {
    kinstab_velocity *grid = named_grid("hermite:4");
    uint64_t seed = 7;
    for (int n = 0; n < 300; n++) {
        kinstab_problem p = any_solver(&seed, grid);
        p = n % 2 ? p : swept_exactly(p);
        p.velocity = n % 4 ? grid : NULL;
        kinstab_problem other = p;
        ks_set(&p, KS_P_TIME, p.synthetic_time);
        ks_set(&other, KS_P_TIME, other.synthetic_time = KINSTAB_CN);
        other.dt *= 2 * ks_time_weight(p.time);
        assert_same_rate(p, other);
    }
    kinstab_velocity_free(grid);
}

TEST(consistency_terms_vanish_with_equal_schemes_and_stencils) {
    static const kinstab_stencil SHARED[] = {KINSTAB_EXACT, KINSTAB_CENTRAL2, KINSTAB_CENTRAL4};
    kinstab_velocity *grid = named_grid("hermite:4");
    uint64_t seed = 8;
    for (int n = 0; n < 300; n++) {
        kinstab_problem p = any_solver(&seed, grid);
        p = n % 2 && n % 3 ? p : swept_exactly(p);
        p.velocity = n % 2 ? grid : NULL;
        p.scheme = KINSTAB_HOLO;
        p.dt = between(&seed, 1e-3, 1);
        p.kinetic_stencil = p.synthetic_stencil = SHARED[n % 3];
        p.synthetic_flux = KINSTAB_CENTRAL_FLUX;
        ks_set(&p, KS_P_TIME, p.synthetic_time);
        kinstab_problem other = p;
        other.consistency = !p.consistency;
        assert_same_rate(p, other);
    }
    kinstab_velocity_free(grid);
}

/* Exact upwind integrals, which the reference table does not reach. */
TEST(exact_integrals_are_the_limit_of_fine_grids) {
    uint64_t seed = 9;
    for (int n = 0; n < 40; n++) {
        kinstab_velocity *grid = named_grid("hermite:2");
        kinstab_problem p = swept_exactly(any_solver(&seed, grid));
        kinstab_velocity_free(grid);
        p.velocity = NULL;
        p.kinetic_stencil = n % 2 ? KINSTAB_FROMM : KINSTAB_UPWIND3;
        p.theta *= fabs(p.direction[0]);
        p.direction[1] = p.direction[2] = 0;
        kinstab_problem on_grid = p = completed(p);
        assert_ok(ks_velocity_resolving(&p, &grid));
        on_grid.velocity = grid;
        assert_same_rate(p, on_grid);
        kinstab_velocity_free(grid);
        /* A second component, however small, takes the integrals by another route. */
        on_grid = p;
        on_grid.direction[1] = 1e-13;
        assert_near(result_of(on_grid).rate, result_of(p).rate,
                    result_of(on_grid).error + 1e-9 * fmax(1, result_of(p).rate));
    }
}

TEST(repeated_sweeps_of_cis_raise_its_rate_to_a_power) {
    uint64_t seed = 10;
    for (int n = 0; n < 200; n++) {
        kinstab_problem p = PROBLEM(.kn = between(&seed, 1e-8, 1), .dt = INFINITY, .theta = 1);
        double gap = result_of(p).one_minus_rate;
        p.sweeps = (int)between(&seed, 2, 1000);
        assert_near(result_of(p).one_minus_rate / -expm1(p.sweeps * log1p(-gap)), 1, 1e-9);
    }
}

TEST(the_threshold_scales_the_relaxation) {
    kinstab_problem p =
        PROBLEM(.scheme = KINSTAB_GSIS2, .kn = 2, .dt = 9, .theta = 3, .relax = 0.8);
    kinstab_problem local = p;
    local.relax_knudsen = 2.5;
    assert_same_rate(p, local);
    local.relax_knudsen = 0.5;
    p.relax = 0.2;
    assert_same_rate(p, local);
    p.kinetic_stencil = local.kinetic_stencil = KINSTAB_UPWIND2;
    memcpy(p.dx, (double[3]){0.5, 0.1, 0.2}, sizeof p.dx);
    memcpy(local.dx, p.dx, sizeof p.dx);
    p.relax = 0.02;
    assert_same_rate(p, local);
}

/* The part of h that is odd in both v2 and v3 has no moments, and no larger eigenvalue than these.
 */
TEST(shear_and_heat_make_up_the_whole) {
    kinstab_velocity *grid = named_grid("hermite:6");
    uint64_t seed = 11;
    for (int n = 0; n < 200; n++) {
        kinstab_problem p = any_solver(&seed, grid);
        p = n % 2 ? p : swept_exactly(p);
        p.dimensions = 1;
        p.theta *= fabs(p.direction[0]);
        p.direction[1] = p.direction[2] = 0;
        double whole = result_of(p).rate;
        p.flow = KINSTAB_SHEAR_FLOW;
        kinstab_result shear = result_of(p);
        p.flow = KINSTAB_HEAT_FLOW;
        kinstab_result heat = result_of(p);
        assert_near(fmax(shear.rate, heat.rate), whole, 1e-9 * fmax(1, whole));
        assert_int_equal(shear.mode, shear.moments ? KINSTAB_TRANSVERSE : KINSTAB_MIXED);
        assert_int_equal(heat.mode, heat.moments ? KINSTAB_LONGITUDINAL : KINSTAB_MIXED);
    }
    kinstab_velocity_free(grid);
}

static kinstab_status status_of(kinstab_problem p) {
    return kinstab_rate(&p, &KINSTAB_RESULT());
}

TEST(which_steady_points_are_singular) {
    kinstab_velocity *grid = named_grid("hermite:4");
    for (int n = 0; n < 2 * 3 * 3 * 3; n++) {
        kinstab_problem p =
            KINSTAB_PROBLEM(.scheme = (kinstab_scheme)(1 + n % 3),
                            .synthetic_flux = (kinstab_flux)(n / 3 % 3),
                            .flow = (kinstab_flow)(n / 9 % 3), .lagged_loss = n < 27 ? 0 : 0.1,
                            .kn = 0.1, .dt = INFINITY, .synthetic_stencil = KINSTAB_CENTRAL2,
                            .dx = {0.1}, .velocity = grid);
        bool held = p.scheme != KINSTAB_HOLO || p.synthetic_flux == KINSTAB_RUSANOV;
        bool sees_checkerboard = p.synthetic_flux || p.flow == KINSTAB_SHEAR_FLOW;
        assert_int_equal(status_of(p), KINSTAB_SINGULAR);
        p.theta = 7;
        assert_int_equal(status_of(p), held ? KINSTAB_OK : KINSTAB_SINGULAR);
        p.theta = KS_PI / 0.1;
        assert_int_equal(status_of(p), held && sees_checkerboard ? KINSTAB_OK : KINSTAB_SINGULAR);
        p.theta *= 2;
        assert_int_equal(status_of(p), KINSTAB_SINGULAR);
    }
    kinstab_velocity_free(grid);
}

/* L and R are put together apart from G. */
TEST(the_matrices_make_up_g) {
    kinstab_velocity *grid = named_grid("hermite:4");
    uint64_t seed = 12;
    for (int n = 0; n < 200; n++) {
        kinstab_problem p = any_solver(&seed, grid);
        kinstab_matrices m = KINSTAB_MATRICES();
        assert_int_equal(kinstab_amplification(&p, &m), KINSTAB_INVALID);
        p = swept_exactly(p);
        p.relax = p.sweeps = 1;
        assert_ok(kinstab_amplification(&p, &m));
        for (int i = 0; i < 64 && ks_is_synthetic(&p); i++) {
            cplx left = 0;
            double size = 0;
            for (int k = 0; k < 8; k++) {
                left += m.L[i / 8][k] * m.G[k][i % 8];
                size += cabs(m.L[i / 8][k]) * (1 + cabs(m.G[k][i % 8]));
            }
            assert_near(cabs(left - m.R[i / 8][i % 8]), 0, 1e-11 * size);
        }
    }
    kinstab_velocity_free(grid);
}

/* L = 1 and R = C / 2. */
static kinstab_status halve(const kinstab_problem *p, const double theta[3],
                            const kinstab_integrals *integrals, cplx left[8][8], cplx right[8][8]) {
    kinstab_matrices m = KINSTAB_MATRICES();
    kinstab_problem plain = KINSTAB_PROBLEM(.kn = p->kn, .dt = p->dt, .theta = theta[0]);
    (void)integrals;
    KS_TRY(kinstab_amplification(&plain, &m));
    for (int i = 0; i < 64; i++) {
        left[i / 8][i % 8] = i / 8 == i % 8;
        right[i / 8][i % 8] = m.C[i / 8][i % 8] / 2;
    }
    return KINSTAB_OK;
}

TEST(own_equations_honour_or_refuse_each_option) {
    static const ks_parameter REFUSED[] = {KS_P_SYNTHETIC_TIME, KS_P_SYNTHETIC_FLUX,
                                           KS_P_CONSISTENCY, KS_P_SWEEP_SOLVER};
    kinstab_problem p = PROBLEM(.kn = 1, .dt = 5, .theta = 1, .flow = KINSTAB_HEAT_FLOW);
    double plain = result_of(p).rate;
    p.equations = halve;
    p.sweeps = 3;
    p.relax_knudsen = 0.5;
    assert_near(result_of(p).rate, 0.75 * pow(plain, 3), 1e-13);
    for (size_t i = 0; i < KS_COUNT(REFUSED); i++) {
        kinstab_problem changed = p;
        ks_set(&changed, REFUSED[i], 1);
        assert_non_null(strstr(kinstab_problem_fault(&changed), "of your own"));
    }
}

int main(int count, char **arguments) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(inexact_sweeps_miss_no_eigenvalue),
        cmocka_unit_test(nor_in_a_cluster),
        cmocka_unit_test(exact_sweeps_match_the_dense_iteration),
        cmocka_unit_test(every_gas_matches_the_dense_iteration),
        cmocka_unit_test(a_nilpotent_map_is_stable),
        cmocka_unit_test(the_worked_examples),
        cmocka_unit_test(a_floor_changes_no_rate_above_it),
        cmocka_unit_test(many_passes_tend_to_the_exact_sweep),
        cmocka_unit_test(a_solver_that_inverts_the_stencil_is_exact),
        cmocka_unit_test(equal_time_schemes_are_crank_nicolson_at_another_step),
        cmocka_unit_test(consistency_terms_vanish_with_equal_schemes_and_stencils),
        cmocka_unit_test(exact_integrals_are_the_limit_of_fine_grids),
        cmocka_unit_test(repeated_sweeps_of_cis_raise_its_rate_to_a_power),
        cmocka_unit_test(the_threshold_scales_the_relaxation),
        cmocka_unit_test(shear_and_heat_make_up_the_whole),
        cmocka_unit_test(which_steady_points_are_singular),
        cmocka_unit_test(the_matrices_make_up_g),
        cmocka_unit_test(own_equations_honour_or_refuse_each_option),
    };
    if (count > 2)
        cmocka_set_test_filter(arguments[2]);
    effort = count > 1 ? (int)strtol(arguments[1], NULL, 10) : 1;
    return cmocka_run_group_tests(tests, NULL, NULL);
}
