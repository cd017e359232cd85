/* Every build of the grid kernel against the quadrature engine. */
#include "support.h"

#include "fourier/fast/engine.h"
#include "kinetic/velocity.h"

enum { GRIDS = 6, WAVES = 11 };

static kinstab_velocity *grids[GRIDS];

/* Mirrored, but no product of rules, and with nodes on the coordinate planes. */
static kinstab_velocity *ball_grid(void) {
    kinstab_velocity *cube = named_grid("hermite:7"), *ball;
    double nodes[343][3], weights[343];
    size_t count = 0;
    for (const ks_node *node = cube->nodes; node < cube->nodes + cube->count; node++)
        if (ks_length(node->v) + 0.3 * fabs(node->v[1]) < 3.5) {
            for (int d = 0; d < 3; d++)
                nodes[count][d] = node->v[d];
            weights[count++] = node->weight;
        }
    assert_ok(kinstab_velocity_new(count, nodes[0], weights, &ball));
    kinstab_velocity_free(cube);
    return ball;
}

static int make_grids(void **state __attribute__((unused))) {
    const char *names[] = {"hermite:4", "hermite:5", "hermite:8", "uniform:26:4", "cubic:16"};
    for (int i = 0; i < GRIDS; i++)
        grids[i] = i < GRIDS - 1 ? named_grid(names[i]) : ball_grid();
    return 0;
}

static int free_grids(void **state __attribute__((unused))) {
    for (int i = 0; i < GRIDS; i++)
        kinstab_velocity_free(grids[i]);
    return 0;
}

/* Any problem that the kernel covers, with a wavevector in the first `axes` directions. */
static kinstab_problem any_covered(uint64_t *seed, int axes) {
    kinstab_problem p = on_a_mesh(seed, turned(seed, any_problem(seed)));
    for (int d = axes; d < 3; d++)
        p.direction[d] = 0;
    p.velocity = grids[pick(seed, GRIDS)];
    p.kinetic_stencil = (kinstab_stencil)pick(seed, 7);
    p.synthetic_time = (kinstab_time)pick(seed, 3);
    p.synthetic_flux = (kinstab_flux)(p.synthetic_stencil == KINSTAB_EXACT ? 0 : pick(seed, 3));
    p.consistency = pick(seed, 2);
    p.sweeps = pick(seed, 4) ? 1 : 2 + pick(seed, 6);
    p.relax_knudsen = pick(seed, 4) ? 0 : between(seed, 0.1, 10);
    p.dimensions = pick(seed, 2) * axes;
    do
        p.flow = (kinstab_flow)pick(seed, KINSTAB_DUCT_FLOW + 1);
    while (ks_flow_of(&p).flat & ((1U << axes) - 1));
    p = completed(p);
    assert_true(ks_grid_covers(&p));
    return p;
}

/* Every fifth is steady, and now and then one is the mesh's shortest wave. */
static void any_points(uint64_t *seed, const kinstab_problem *p, ks_batch *batch) {
    batch->count = WAVES;
    for (size_t i = 0; i < WAVES; i++) {
        batch->kn[i] = between(seed, 1e-6, 1e3);
        batch->dt[i] = i % 5 ? between(seed, 1e-5, 1e6) : INFINITY;
        batch->theta[i] = pick(seed, 20) ? p->theta * between(seed, 1e-2, 1)
                                         : KS_PI / fabs(p->dx[0] * p->direction[0]);
    }
}

static void run_kernel(const ks_kernel_build *build, kinstab_problem p, int axes,
                       const ks_batch *batch, double level, ks_wave_rate waves[WAVES]) {
    ks_symbols along[WAVES][3];
    ks_folded_grid grid;
    for (size_t i = 0; i < WAVES; i++) {
        p.kn = batch->kn[i];
        waves[i] = (ks_wave_rate){.kn = p.kn, .dt = batch->dt[i], .width = ks_smallest_width(&p)};
        for (int d = 0; d < 3; d++) {
            along[i][d] = ks_symbols_of(&p, batch->theta[i] * p.direction[d], p.dx[d]);
            waves[i].along[d] = &along[i][d];
        }
    }
    assert_ok(ks_fold_grid(&p, axes, &grid));
    build->grid(&p, &grid, level, WAVES, waves);
    ks_folded_free(&grid);
}

TEST(the_error_estimate_covers_the_error) {
    uint64_t seed = 1;
    int compared[3] = {0};
    for (int n = 0; n < 1500; n++) {
        kinstab_problem p = any_covered(&seed, 1 + n % 3);
        ks_batch slow;
        ks_wave_rate waves[WAVES];
        any_points(&seed, &p, &slow);
        ks_batch_rates(&p, &slow);
        for (const ks_kernel_build *build = ks_kernels(); build->name; build++) {
            run_kernel(build, p, n % 2 ? 3 : 1 + n % 3, &slow, 0, waves);
            for (size_t i = 0; i < WAVES; i++)
                if (slow.status[i] != KINSTAB_OK)
                    assert_false(ks_fast_trusted(waves[i].rate, waves[i].error) ||
                                 waves[i].rate + waves[i].error < 1);
                else if (waves[i].error < 1) {
                    assert_near(waves[i].rate, slow.rate[i], waves[i].error + slow.error[i]);
                    compared[build - ks_kernels()]++;
                }
        }
    }
    for (int build = 0; ks_kernels()[build].name; build++)
        assert_in_range(compared[build], 0.85 * 1500 * WAVES, 1500 * WAVES);
}

/* All the lanes hold one wave, so that none keeps another from being passed over. */
TEST(only_waves_below_the_level_are_passed_over) {
    uint64_t seed = 2;
    int passed = 0, tried = 0;
    for (int n = 0; n < 1500; n++) {
        kinstab_problem p = any_covered(&seed, 1 + n % 3);
        kinstab_result result = result_of(p);
        ks_batch batch;
        ks_wave_rate waves[WAVES];
        for (size_t i = 0; i < WAVES; i++)
            batch.kn[i] = p.kn, batch.dt[i] = p.dt, batch.theta[i] = p.theta;
        for (const ks_kernel_build *build = ks_kernels(); build->name; build++, tried++) {
            run_kernel(build, p, 3, &batch, fmax(result.rate - result.error, DBL_MIN), waves);
            assert_true(waves[0].rate + waves[0].error >= result.rate - result.error);
            run_kernel(build, p, 3, &batch, 1.01 * result.rate, waves);
            passed += waves[0].rate == 0;
        }
    }
    assert_true(passed > 0.8 * tried);
}

/* Whether another eigenvalue than the conjugate is as large, so that the slowest mode is arbitrary.
 */
static bool has_tie(kinstab_problem p, const ks_batch *batch, size_t i) {
    p.kn = batch->kn[i], p.dt = batch->dt[i], p.theta = batch->theta[i];
    kinstab_result r = result_of(p);
    int next = fabs(cimag(r.eigenvalues[0])) > 1e-9 * r.rate ? 2 : 1;
    return cabs(r.eigenvalues[next]) > r.rate * (1 - 1e-9);
}

TEST(sweeps_keep_the_promised_accuracy_and_the_kind_of_mode) {
    uint64_t seed = 3;
    int by_kernel = 0, other_kind = 0, points = 0;
    for (int n = 0; n < 1500; n++) {
        kinstab_problem p = any_covered(&seed, 1 + n % 3);
        ks_batch slow, fast;
        any_points(&seed, &p, &slow);
        fast = slow;
        ks_batch_rates(&p, &slow);
        p.engine = KINSTAB_FAST;
        ks_batch_rates(&p, &fast);
        for (size_t i = 0; i < WAVES; i++, points++) {
            assert_int_equal(fast.status[i], slow.status[i]);
            if (slow.status[i] != KINSTAB_OK)
                continue;
            assert_near(fast.rate[i], slow.rate[i], 1e-11 * fmax(1, slow.rate[i]) + slow.error[i]);
            by_kernel += fast.error[i] != slow.error[i];
            other_kind += fast.mode[i] != slow.mode[i] && !has_tie(p, &slow, i);
            assert_true(n % 3 || fast.mode[i] != KINSTAB_MIXED || slow.mode[i] == KINSTAB_MIXED);
        }
    }
    assert_in_range(other_kind, 0, points / 1000);
    assert_true(by_kernel > points / 2);
}

TEST(other_grids_gases_and_sweeps_are_declined) {
    kinstab_velocity *lopsided;
    assert_ok(
        kinstab_velocity_new(2, (double[]){1, 0, 0, -2, 0, 0}, (double[]){0.7, 0.3}, &lopsided));
    const kinstab_problem declined[] = {
        PROBLEM(.velocity = lopsided),
        PROBLEM(.velocity = grids[0], .lagged_loss = 0.5),
        PROBLEM(.velocity = grids[0], .model = KINSTAB_ES_BGK),
        PROBLEM(.velocity = grids[0], .model = KINSTAB_ISOTHERMAL),
        PROBLEM(.velocity = grids[0], .model = KINSTAB_RYKOV),
        PROBLEM(.velocity = grids[0], .components = 2),
        PROBLEM(.velocity = grids[0], .mach = {0, 0.1}),
        PROBLEM(.velocity = grids[0], .frequency = 1),
        PROBLEM(.velocity = grids[0], .conserve = 1),
        PROBLEM(.velocity = grids[0], .cfl = 1, .kinetic_stencil = KINSTAB_UPWIND1, .dx = {1}),
        PROBLEM(.velocity = grids[0], .sweep_solver = KINSTAB_LUSGS,
                .kinetic_stencil = KINSTAB_UPWIND1, .dx = {1})};
    for (size_t i = 0; i < KS_COUNT(declined); i++) {
        kinstab_problem exact = declined[i];
        exact.velocity = NULL;
        assert_false(ks_grid_covers(&declined[i]));
        assert_true(ks_general_covers(&declined[i]));
        assert_true(ks_is_paper_gas(&exact) || !ks_closed_forms_cover(&exact));
    }
    kinstab_velocity_free(lopsided);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_error_estimate_covers_the_error),
        cmocka_unit_test(only_waves_below_the_level_are_passed_over),
        cmocka_unit_test(sweeps_keep_the_promised_accuracy_and_the_kind_of_mode),
        cmocka_unit_test(other_grids_gases_and_sweeps_are_declined),
    };
    return cmocka_run_group_tests(tests, make_grids, free_grids);
}
