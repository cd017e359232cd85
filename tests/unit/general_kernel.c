/* Every build of the general kernel against the quadrature engine. For a longer run, give a factor
 * for the number of random cases. */
#include "dense_iteration.h"

#include <stdlib.h>

#include "fourier/fast/engine.h"
#include "fourier/quadrature.h"
#include "study/search/worst.h"

enum { GRIDS = 7 };

static kinstab_velocity *grids[GRIDS];
static int repeats = 1;

/* hermite:4, drifting along a diagonal. */
static kinstab_velocity *lopsided_grid(void) {
    kinstab_velocity *even = named_grid("hermite:4"), *lopsided;
    double nodes[64][3], weights[64];
    for (int i = 0; i < 64; i++) {
        for (int d = 0; d < 3; d++)
            nodes[i][d] = even->nodes[i].v[d] + 0.03 * (d - 0.7);
        weights[i] = even->nodes[i].weight;
    }
    assert_ok(kinstab_velocity_new(64, nodes[0], weights, &lopsided));
    kinstab_velocity_free(even);
    return lopsided;
}

static int make_grids(void **state __attribute__((unused))) {
    const char *names[] = {"hermite:4", "hermite:5",   "half:4",
                           "hermite:6", "uniform:8:4", "cubic:18"};
    for (int i = 0; i < GRIDS; i++)
        grids[i] = i == 0 ? lopsided_grid() : named_grid(names[i - 1]);
    return 0;
}

static int free_grids(void **state __attribute__((unused))) {
    for (int i = 0; i < GRIDS; i++)
        kinstab_velocity_free(grids[i]);
    return 0;
}

static void choose_gas(uint64_t *seed, kinstab_problem *p) {
    p->model = (kinstab_model)pick(seed, 5);
    p->pr = p->model == KINSTAB_SHAKHOV ? p->pr : 0;
    p->components = pick(seed, 4) ? 3 : 1 + pick(seed, 2);
    p->collision_number = between(seed, 1, 20);
    p->conserve = pick(seed, 4) == 0;
    for (int d = 0, moves = pick(seed, 2); d < p->components; d++)
        p->mach[d] = moves && pick(seed, 3) ? 3 * ks_uniform(seed) - 1.5 : 0;
    if (pick(seed, 5) == 0) {
        p->frequency = 1 / p->dt;
        p->dt = INFINITY;
    }
}

static void choose_sweeps(uint64_t *seed, kinstab_problem *p) {
    p->sweep_solver = (kinstab_sweep_solver)pick(seed, 4);
    p->lagged_loss = pick(seed, 5) == 0 ? between(seed, 0.1, 0.9) : 0;
    p->cfl = pick(seed, 5) == 0 ? between(seed, 1, 100) : 0;
    p->passes = pick(seed, 2) ? 1 : 2 + pick(seed, 4);
    p->no_correction = pick(seed, 4) == 0;
}

/* Any problem that may be asked, with a wavevector in the first `axes` directions. */
static kinstab_problem any_covered(uint64_t *seed, int axes, bool inexact) {
    for (;;) {
        kinstab_problem p = on_a_mesh(seed, turned(seed, any_problem(seed))), complete;
        for (int d = axes; d < 3; d++)
            p.direction[d] = 0;
        p.velocity =
            inexact || pick(seed, 4) ? grids[pick(seed, GRIDS - inexact * axes / 3 * 2)] : NULL;
        p.dt = pick(seed, 6) ? p.dt : INFINITY;
        p.kinetic_stencil = (kinstab_stencil)pick(seed, 7);
        p.synthetic_time = (kinstab_time)pick(seed, 3);
        p.synthetic_flux = (kinstab_flux)pick(seed, 3);
        p.consistency = pick(seed, 2);
        p.sweeps = pick(seed, 4) ? 1 : 2 + pick(seed, 4);
        p.relax_knudsen = pick(seed, 4) ? 0 : between(seed, 0.1, 10);
        p.flow = (kinstab_flow)(pick(seed, 3) ? 0 : pick(seed, 6));

        choose_gas(seed, &p);
        if (inexact)
            choose_sweeps(seed, &p);
        if (!ks_problem_complete(&complete, &p) && ks_is_inexact(&complete) == inexact &&
            !ks_grid_covers(&complete))
            return complete;
    }
}

static ks_wave_rate wave_rate(const ks_kernel_build *build, const kinstab_problem *p,
                              double level) {
    ks_wave_kernel kernel;
    ks_symbols along[3];
    ks_wave_rate wave = ks_wave_of(p, along);
    assert_true(ks_general_covers(p));
    assert_ok(ks_wave_kernel_new(p, ks_wave_axes(p), &kernel));
    kernel.build = build;
    ks_rate_waves(&kernel, level, 1, &wave);
    ks_wave_kernel_free(&kernel);
    return wave;
}

/* The rate must come out at any level below it, however near, and be passed over above it. A kernel
 * may decline a wave by a large error or NaN, but seldom. */
static void compare(uint64_t seed, int cases, bool inexact) {
    static const double LEVELS[] = {0, 0.3, 0.98, 1 - 1e-6, 1.001};
    int tried[3] = {0}, served[3] = {0};
    for (int n = 0; n < cases; n++) {
        kinstab_problem p = any_covered(&seed, 1 + n % 3, inexact);
        kinstab_result truth;
        kinstab_status status = ks_quadrature_rate(&p, &truth);
        assert_true(status == KINSTAB_OK || status == KINSTAB_SINGULAR);
        for (int b = 0; ks_kernels()[b].name; b++)
            for (int i = b ? n % 5 : 0; i < (b ? n % 5 + 1 : 5); i++) {
                double level = status == KINSTAB_OK ? LEVELS[i] * truth.rate : 1;
                ks_wave_rate wave = wave_rate(ks_kernels() + b, &p, level);
                bool passed_over = wave.rate + wave.error < level;
                bool is_served = wave.error < 1e-7 * fmax(1, wave.rate);
                if (status != KINSTAB_OK) {
                    assert_false(is_served);
                    continue;
                }
                tried[b]++;
                served[b] += is_served;
                if (passed_over
                        ? truth.rate - truth.error > level
                        : is_served && !(fabs(wave.rate - truth.rate) <= wave.error + truth.error))
                    fail_msg(
                        "case %d, level %g: the kernel has %.15g +- %g, and quadrature %.15g +- %g",
                        n, level, wave.rate, wave.error, truth.rate, truth.error);
            }
    }
    for (int b = 0; ks_kernels()[b].name; b++)
        assert_in_range(served[b], 0.95 * tried[b], tried[b]);
}

TEST(exact_sweeps_of_any_gas_match_quadrature) {
    compare(1, 600 * repeats, false);
}

TEST(inexact_sweeps_of_any_gas_match_arnoldi) {
    compare(2, 150 * repeats, true);
}

TEST(the_example_of_a_lagged_loss) {
    kinstab_problem p = PROBLEM(.kn = 1, .dt = INFINITY, .lagged_loss = 0.75, .velocity = grids[4]);
    ks_wave_rate wave = wave_rate(ks_kernels(), &p, 0.5);
    assert_near(wave.rate, 3, 1e-14);
    assert_true(wave.is_in_h);
    p.lagged_loss = 0.25;
    assert_near(wave_rate(ks_kernels(), &p, 0.5).rate, 1, 1e-10);
}

/* On the checkerboard, a slow flow puts the poles of the nodes v and -v very near each other, at
 * 0.99770. Round-off then gives f zeros beside them, at a few Mach numbers that vary by build. */
TEST(round_off_beside_a_pole_is_no_eigenvalue) {
    kinstab_problem p =
        PROBLEM(.scheme = KINSTAB_GSIS1, .components = 1, .kn = 5.6, .dt = 27.7, .r = 0.65,
                .relax = 0.64, .velocity = grids[1], .kinetic_stencil = KINSTAB_UPWIND2,
                .sweep_solver = KINSTAB_UPWIND1_SWEEP, .synthetic_stencil = KINSTAB_CENTRAL4,
                .synthetic_flux = KINSTAB_RUSANOV, .synthetic_time = KINSTAB_BE,
                .stress = KINSTAB_FULL, .dx = {0.025}, .theta = KS_PI / 0.025, .dimensions = 1);
    ks_case c;
    ks_worst worst;
    assert_null(ks_case_complete(
        &c, &p,
        &KINSTAB_RUN(.length = {0.45}, .periodic = 1, .trust_stress = 1, .mach_max = {0.3})));
    assert_ok(ks_find_worst(&c, KS_THE_WORST, &worst));
    assert_near(worst.result.rate, 0.9948226323, 1e-9);
    for (int i = 0; i < 200; i++) {
        double nearest;
        p.mach[0] = i * 0.3 / 0x1p15;
        double truth = dense_rate(p, 0, &nearest);
        for (const ks_kernel_build *build = ks_kernels(); build->name; build++) {
            ks_wave_rate wave = wave_rate(build, &p, 0.98);
            if (!isnan(wave.rate))
                assert_near(wave.rate, truth, wave.error);
        }
    }
}

int main(int count, char **arguments) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_example_of_a_lagged_loss),
        cmocka_unit_test(round_off_beside_a_pole_is_no_eigenvalue),
        cmocka_unit_test(exact_sweeps_of_any_gas_match_quadrature),
        cmocka_unit_test(inexact_sweeps_of_any_gas_match_arnoldi),
    };
    if (count > 1)
        repeats = (int)strtol(arguments[1], NULL, 10);
    return cmocka_run_group_tests(tests, make_grids, free_grids);
}
