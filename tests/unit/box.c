/* The iteration in a box: against dense eigenproblems, Fourier modes and known flows. */
#include "box_cases.h"

#include "numerics/lanes.h"
#include "numerics/linalg.h"
#include "study/box/run.h"

#define CAVITY                                                                                     \
    "scheme=gsis1 kn=1 cells=12,12 velocity=half:8 sides=wall synthetic-flux=rhie-chow "           \
    "stress=full "

static double rate_of(const char *flags) {
    box_case *c = new_case(flags);
    double rate = mode_of(c).rate;
    free_case(c);
    return rate;
}

static ks_box_flow flow_of(const box_case *c) {
    ks_box_flow flow;
    assert_ok(ks_box_drive(&c->problem, &c->box, 1e-10, (ks_box_effort){0}, &flow));
    assert_int_equal(flow.outcome, KS_CONVERGED);
    return flow;
}

TEST(lagged_walls_make_a_cavity_diverge) {
    box_case *c = new_case(CAVITY);
    ks_box_fields shape;
    ks_box_mode mode =
        ks_box_rate(&c->problem, &c->box, KS_EVERY_DIGIT, (ks_box_effort){0}, &shape);
    assert_near(cabs(mode.eigenvalue + 3.619), 0, 5e-4);
    assert_int_equal(mode.stability, KINSTAB_UNSTABLE);
    assert_int_equal(mode.moments, KINSTAB_DENSITY);
    assert_true(mode.side_direction >= 0);
    double largest = 0;
    for (size_t i = 0; i < shape.cells; i++)
        largest = max_or_nan(largest, cabs(shape.values[KS_RHO * shape.cells + i]));
    assert_near(largest, 1, 1e-12);
    assert_near(rate_of(CAVITY "passes=12"), 0.793, 5e-4);
    assert_near(rate_of(CAVITY "sweeps=3"), 0.432, 5e-4);
    assert_near(rate_of(CAVITY "relax-knudsen=1"), 0.453, 5e-4);
    free(shape.values);
    free_case(c);
}

static const char *one_of(uint64_t *seed, int count, const char *const *flags) {
    return flags[pick(seed, count)];
}

#define ANY(c, seed, ...)                                                                          \
    with_flags(                                                                                    \
        c, one_of(seed, KS_COUNT(((const char *[]){__VA_ARGS__})), (const char *[]){__VA_ARGS__}))

/* Any scheme and gas, in time steps or at a frequency. */
static box_case *any_case(uint64_t *seed, const char *flags) {
    box_case *c = new_case(flags);
    c->problem.kn = between(seed, 0.01, 2);
    ANY(c, seed, "scheme=cis", "scheme=gsis1", "scheme=gsis2", "scheme=holo",
        "scheme=holo consistency=on");
    ANY(c, seed, "model=shakhov", "model=bgk", "model=es-bgk", "model=isothermal", "model=rykov");
    ANY(c, seed, "dt=0.1", "dt=2 time=be synthetic-time=bdf2", "dt=0.5 r=0.8", "frequency=3");
    ANY(c, seed, "synthetic-flux=central", "synthetic-flux=rhie-chow", "synthetic-flux=rusanov");
    ANY(c, seed, "", "stress=full", "relax-knudsen=0.5", "correction=off", "conserve=on");
    ANY(c, seed, "", "", "passes=2", "sweeps=2", "cfl=20", "lagged-loss=0.25");
    return c;
}

/* Jacobi's passes look at no neighbour, so a periodic side lags no more than any other face. */
TEST(a_periodic_box_with_jacobi_has_the_worst_fourier_rate) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 60; trial++) {
        box_case *c =
            any_case(&seed, "sides=periodic sweep-solver=jacobi synthetic-stencil=central2");
        ANY(c, &seed, "cells=7", "cells=2", "cells=4,3", "cells=6,2", "cells=2,3,2");
        ANY(c, &seed, "kinetic-stencil=upwind1", "kinetic-stencil=upwind2", "kinetic-stencil=fromm",
            "kinetic-stencil=upwind3");
        ANY(c, &seed, "velocity=hermite:3", "velocity=half:4", "velocity=hermite:4 mach=0.7");
        kinstab_problem p = ks_box_problem(&c->problem, &c->box);
        kinstab_run run = KINSTAB_RUN(.periodic = 1, .trust_stress = 1, .skip_advice = 1,
                                      .said = KINSTAB_CONSISTENCY_TERMS);
        kinstab_report report = KINSTAB_REPORT();
        memcpy(run.length, c->box.length, sizeof run.length);
        if (kinstab_run_fault(&p, &run))
            fail_msg("%s", kinstab_run_fault(&p, &run));
        assert_ok(kinstab_check(&p, &run, &report));
        ks_box_mode mode = mode_of(c);
        assert_near(mode.rate, report.rate, mode.error + report.error);
        assert_near(mode.error, 0, 1e-7 * fmax(1, mode.rate));
        free_case(c);
    }
}

/* The same nodes, with weights a little too far from a product to be reduced. */
static kinstab_velocity *without_layers(const kinstab_velocity *grid) {
    double nodes[64][3], weights[64];
    kinstab_velocity *made;
    assert_true(grid->count <= 64);
    for (size_t n = 0; n < grid->count; n++) {
        const double *v = grid->nodes[n].v;
        memcpy(nodes[n], v, sizeof nodes[n]);
        weights[n] = grid->nodes[n].weight * (1 + 1e-12 * v[0] * v[0] * v[2] * v[2]);
    }
    assert_ok(kinstab_velocity_new(grid->count, (double *)nodes, weights, &made));
    made->moves_with_gas = grid->moves_with_gas;
    return made;
}

/* From the whole matrix, with no layers, blocks, mirrors or powers. */
static double dense_rate(const box_case *c) {
    kinstab_problem p = c->problem;
    kinstab_velocity *grid = without_layers(c->grid);
    ks_box_run run;
    p.velocity = grid;
    assert_ok(ks_box_run_new(&run, &p, &c->box, (ks_box_effort){0}));
    assert_int_equal(ks_block_axes(&run.problem, &c->box), 0);
    assert_ok(ks_box_enter(&run, 0));
    size_t size = ks_box_state_size(&run.stepper);
    double *x = calloc(size, sizeof *x), rate = 0;
    cplx *matrix = calloc((size + 1) * size, sizeof *matrix), *values = matrix + size * size;
    assert_true(x && matrix);
    for (size_t j = 0; x && matrix && j < size; j++) {
        for (size_t i = 0; i < size; i++)
            x[i] = i == j;
        ks_box_load(&run.stepper, x);
        ks_box_iterate(&run);
        ks_box_store(&run.stepper, x);
        for (size_t i = 0; i < size; i++)
            matrix[i + j * size] = x[i];
    }
    assert_ok(ks_eigenvalues((int)size, matrix, values));
    for (size_t i = 0; matrix && i < size; i++)
        rate = max_or_nan(rate, cabs(values[i]));
    free(x);
    free(matrix);
    ks_box_run_free(&run);
    kinstab_velocity_free(grid);
    return rate;
}

TEST(no_reduction_loses_an_eigenvalue) {
    uint64_t seed = 2;
    for (int trial = 0; trial < 24; trial++) {
        box_case *c = any_case(&seed, "velocity=hermite:3");
        ANY(c, &seed, "cells=2", "cells=3", "cells=2,2", "cells=3,1", "cells=1 velocity=half:4");
        ANY(c, &seed, "sides=wall", "sides=wall:0.3", "sides=mirror,open",
            "sides=open/wall,periodic", "sides=periodic,mirror mach=0.3");
        ANY(c, &seed, "", "sweep-solver=jacobi", "sweep-solver=lusgs", "sweep-solver=upwind1");
        ks_box_mode mode = mode_of(c);
        /* The dense problem has other weights, and its own rounding. */
        assert_near(mode.rate, dense_rate(c), mode.error + 1e-8 * fmax(1, mode.rate));
        assert_near(mode.error, 0, 1e-7 * fmax(1, mode.rate));
        free_case(c);
    }
}

/* The moments after a few iterations of a lid's flow. */
static cplx *iterate_on(const box_case *c, const ks_box_kernel *kernel, size_t threads) {
    kinstab_problem p = ks_box_problem(&c->problem, &c->box);
    ks_stepper s;
    assert_ok(ks_box_stepper(&s, &p, &c->box, 0, threads, kernel));
    ks_begin_step(&s, 0, 1);
    for (int i = 0; i < 3; i++)
        assert_true(ks_iterate(&s) > 0);
    cplx *moments = test_malloc(s.size * sizeof *moments);
    memcpy(moments, s.guess, s.size * sizeof *moments);
    ks_stepper_free(&s);
    return moments;
}

static void assert_same_moments(const box_case *c, cplx *a, cplx *b, double tolerance) {
    for (size_t i = 0; i < KS_MOMENTS * ks_box_cells(&c->box); i++)
        assert_near(cabs(a[i] - b[i]), 0, tolerance);
    test_free(a);
    test_free(b);
}

TEST(each_kernel_and_any_threads_give_one_result) {
    uint64_t seed = 3;
    for (int trial = 0; trial < 24; trial++) {
        box_case *c = any_case(&seed, "sides=wall:0.7 drive=lid");
        ANY(c, &seed, "cells=7,5", "cells=5,3,2");
        ANY(c, &seed, "velocity=half:4", "velocity=hermite:5", "velocity=half:8");
        ANY(c, &seed, "", "sweep-solver=lusgs kinetic-stencil=fromm");
        for (ks_instruction_set set = KS_AVX512; set < KS_PORTABLE; set++)
            if (ks_box_kernel_for(set))
                assert_same_moments(c, iterate_on(c, ks_box_kernel_for(set), 1),
                                    iterate_on(c, ks_box_kernel_for(KS_PORTABLE), 1), 1e-9);
        free_case(c);
    }
    box_case *c = new_case("kn=0.1 cells=70,70 velocity=half:8 sides=wall drive=lid cfl=9");
    assert_same_moments(c, iterate_on(c, NULL, 1), iterate_on(c, NULL, 2), 0);
    free_case(c);
}

static box_case *between_plates(const char *flags) {
    box_case *c = new_case("model=bgk scheme=gsis1 kn=1 cells=80 sides=wall velocity=cubic:48 "
                           "synthetic-flux=rhie-chow");
    c->box.edges[0] = c->edges[0];
    for (int i = 0; i <= 80; i++)
        c->edges[0][i] = 0.5 + tanh((i - 40) / 16.0) / (2 * tanh(2.5));
    return with_flags(c, flags);
}

/* BGK at delta = 1, by analytical discrete ordinates (docs/validation.md). */
TEST(plane_flows_with_accommodation) {
    static const char *const SIDES[] = {"sides=wall", "sides=wall:0.8", "sides=wall:0.5"},
                             *const DRIVES[] = {"drive=lid", "drive=heat", "drive=force"};
    static const double KNOWN[3][3] = {{0.6007292, 0.4586045, 0.2700403},
                                       {0.6408525, 0.4815181, 0.2777869},
                                       {1.5386785, 2.0018669, 3.3682182}};
    for (int drive = 0; drive < 3; drive++)
        for (int side = 0; side < 3; side++) {
            box_case *c = with_flags(between_plates(SIDES[side]), DRIVES[drive]);
            ks_box_flow flow = flow_of(c);
            double found[] = {flow.stress_ratio, flow.heat_flux_ratio, flow.flow_rate};
            assert_near(found[drive] / KNOWN[drive][side], 1, drive < 2 ? 2e-5 : 1e-4);
            assert_true(isnan(found[(drive + 1) % 3]));
            ks_box_flow_free(&flow);
            free_case(c);
        }
}

TEST(without_collisions_each_gas_has_the_ratios_1) {
    static const char *const GASES[] = {"model=shakhov", "model=es-bgk", "model=rykov",
                                        "components=2"};
    for (size_t i = 0; i < 2 * KS_COUNT(GASES); i++) {
        box_case *c =
            with_flags(new_case("kn=1e7 cfl=9 cells=3 sides=wall velocity=half:8"), GASES[i / 2]);
        ks_box_flow flow = flow_of(with_flags(c, i % 2 ? "drive=heat" : "drive=lid"));
        assert_near(i % 2 ? flow.heat_flux_ratio : flow.stress_ratio, 1, 1e-6);
        ks_box_flow_free(&flow);
        free_case(c);
    }
}

/* Near the continuum, i omega u = (Kn / 2) u''. The slip is about Kn times the wavenumber. */
TEST(an_oscillating_lid_makes_the_layer_of_stokes) {
    box_case *c = between_plates("kn=1e-3 frequency=0.01 drive=lid velocity=half:8");
    ks_box_flow flow = flow_of(c);
    cplx k = csqrt(I * 0.01 / 5e-4);
    for (size_t i = 0; i < 80; i++)
        assert_near(cabs(flow.fields.values[(KS_U + 1) * flow.fields.cells + i] -
                         csinh(k * ks_box_centre(&c->box, 0, i)) / csinh(k)),
                    0, 2e-3 * cabs(k));
    ks_box_flow_free(&flow);
    free_case(c);
}

TEST(a_duct_between_mirrors_is_a_channel) {
#define CHANNEL "scheme=gsis2 kn=0.1 correction=off synthetic-flux=rhie-chow drive=force "
    box_case *line = new_case(CHANNEL "cells=9 sides=wall"),
             *duct = new_case(CHANNEL "cells=9,2 sides=wall,mirror flow=duct");
    ks_box_flow along_x2 = flow_of(line), along_x3 = flow_of(duct);
    assert_true(along_x2.flow_rate > 1);
    for (size_t i = 0; i < 18; i++)
        assert_near(creal(along_x3.fields.values[(KS_U + 2) * along_x3.fields.cells + i]),
                    creal(along_x2.fields.values[(KS_U + 1) * along_x2.fields.cells + i % 9]),
                    1e-8);
    ks_box_flow_free(&along_x2);
    ks_box_flow_free(&along_x3);
    free_case(line);
    free_case(duct);
}

TEST(plane_and_duct_flows_share_out_the_modes) {
#define SLOW "kn=0.05 cells=6,5 sides=wall "
    assert_near(rate_of(SLOW "flow=duct"), rate_of(SLOW), 1e-9);
    assert_true(rate_of(SLOW "flow=plane") < rate_of(SLOW) - 1e-3);
    assert_near(rate_of(CAVITY "flow=plane"), rate_of(CAVITY), 1e-9);
}

static void count_call(void *context, size_t iterations) {
    assert_int_equal(++*(size_t *)context, iterations);
}

TEST(a_rate_that_is_cut_short_keeps_an_honest_error) {
    box_case *c = new_case("kn=0.003 cells=60 sides=wall velocity=half:8");
    ks_box_mode whole = mode_of(c);
    assert_true(whole.settled && whole.stability == KINSTAB_STABLE);
    for (size_t most = 1; most < whole.iterations / 2; most *= 3) {
        size_t calls = 0;
        ks_box_mode cut = ks_box_rate(&c->problem, &c->box, KS_EVERY_DIGIT,
                                      (ks_box_effort){1, most, count_call, &calls}, NULL);
        assert_near(cut.rate, whole.rate, cut.error + whole.error);
        assert_true(cut.iterations == calls && calls < most + 150);
        assert_true(most > 100 || (!cut.settled && cut.stability == KINSTAB_UNDECIDED));
    }
    free_case(c);
}

TEST(an_error_may_grow_on_its_way_out) {
    box_case *c =
        new_case("kn=1 dt=1 cells=40 sides=open mach=3 velocity=hermite:4 sweep-solver=jacobi");
    double factor;
    size_t iteration;
    assert_int_equal(mode_of(c).stability, KINSTAB_STABLE);
    assert_ok(ks_box_growth(&c->problem, &c->box, (ks_box_effort){0}, &factor, &iteration));
    assert_true(factor > 100 && iteration > 10);
    with_flags(c, "kinetic-stencil=upwind1");
    assert_ok(ks_box_growth(&c->problem, &c->box, (ks_box_effort){0}, &factor, &iteration));
    assert_true(factor < 1.5);
    free_case(c);
}

/* All molecules move one way, so Jacobi's matrix is triangular by cells, with the blocks of a box
 * of one cell. Each eigenvalue is then fortyfold, and Arnoldi's method alone finds 0.37 +- 0.01. */
TEST(a_supersonic_channel_has_the_rate_of_one_cell) {
#define SUPERSONIC                                                                                 \
    "kn=1 dt=1 sides=open mach=3 velocity=hermite:4 sweep-solver=jacobi kinetic-stencil=upwind1 "  \
    "flow=heat "
    box_case *c = new_case(SUPERSONIC "cells=40");
    ks_box_mode mode = mode_of(c);
    assert_near(mode.rate, rate_of(SUPERSONIC "length=0.025 dx=0.025"), mode.error);
    assert_near(mode.error, 0, 0.003);
    free_case(c);
}

TEST(synthetic_equations_without_a_solution_are_singular) {
    static const char *const CASES[] = {
        "scheme=holo sides=wall", "scheme=gsis1 sides=periodic",
        "scheme=holo sides=open,wall mach=2 synthetic-flux=rhie-chow"};
    for (size_t i = 0; i < KS_COUNT(CASES); i++) {
        box_case *c = with_flags(new_case("kn=0.1 cells=6,4"), CASES[i]);
        ks_box_mode mode =
            ks_box_rate(&c->problem, &c->box, KS_EVERY_DIGIT, (ks_box_effort){0}, NULL);
        assert_int_equal(mode.status, KINSTAB_SINGULAR);
        assert_true(isnan(mode.rate) && mode.stability == KINSTAB_UNDECIDED);
        free_case(c);
    }
}

static void assert_fault(const box_case *c, const char *words) {
    char room[KS_BOX_SENTENCE];
    const char *fault = ks_box_fault(&c->problem, &c->box, room);
    if (!fault || !strstr(fault, words))
        fail_msg("the fault is \"%s\", without \"%s\"", fault ? fault : "", words);
    assert_non_null(ks_box_fault(&c->problem, &c->box, NULL));
}

TEST(faults_name_their_cause) {
    static const char *const CASES[][2] = {
        {"sides=periodic/wall", "opposite side"},
        {"sides=wall:1.5", "accommodation"},
        {"cells=0,4", "at least one cell"},
        {"length=1,-1", "length be positive"},
        {"subdomains=5,1", "more subdomains than cells"},
        {"mach=0.5", "runs into a wall"},
        {"kinetic-stencil=fromm", "give the sweep solver"},
        {"kinetic-stencil=central2", "upwind1, upwind2, fromm or upwind3"},
        {"scheme=gsis1 synthetic-stencil=central4", "is central2"},
        {"components=1", "components"},
        {"flow=shear", "one direction"},
        {"cells=4,4,4 flow=duct", "two directions"},
        {"drive=lid sides=mirror", "high end"},
        {"drive=heat model=isothermal", "no temperature"},
        {"drive=heat flow=duct", "leaves out"},
        {"drive=pressure", "open side"},
        {"drive=force sides=periodic,mirror", "no steady flow"},
        {"cells=4 components=1 drive=lid", "no component"},
        {"cells=1e9,1e9,1e9", "use fewer cells"},
        {"cells=40,40,40 velocity=half:16", "262144000 values"},
        {"cells=40,40,40 scheme=gsis1", "synthetic equations"}};
    for (size_t i = 0; i < KS_COUNT(CASES); i++) {
        box_case *c = with_flags(new_case("kn=1 cells=4,4 sides=wall"), CASES[i][0]);
        assert_fault(c, CASES[i][1]);
        ks_box_flow flow;
        assert_int_equal(ks_box_drive(&c->problem, &c->box, 1e-6, (ks_box_effort){0}, &flow),
                         KINSTAB_INVALID);
        ks_box_flow_free(&flow);
        free_case(c);
    }
    box_case *c = new_case("kn=1 cells=4 sides=mirror");
    kinstab_velocity_free(c->grid);
    assert_ok(
        kinstab_velocity_new(2, (double[]){-1, 0, 0, 0.5, 0, 0}, (double[]){0.4, 0.6}, &c->grid));
    c->problem.velocity = c->grid;
    assert_fault(c, "mirror image");
    free_case(c);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lagged_walls_make_a_cavity_diverge),
        cmocka_unit_test(a_periodic_box_with_jacobi_has_the_worst_fourier_rate),
        cmocka_unit_test(no_reduction_loses_an_eigenvalue),
        cmocka_unit_test(each_kernel_and_any_threads_give_one_result),
        cmocka_unit_test(plane_flows_with_accommodation),
        cmocka_unit_test(without_collisions_each_gas_has_the_ratios_1),
        cmocka_unit_test(an_oscillating_lid_makes_the_layer_of_stokes),
        cmocka_unit_test(a_duct_between_mirrors_is_a_channel),
        cmocka_unit_test(plane_and_duct_flows_share_out_the_modes),
        cmocka_unit_test(a_rate_that_is_cut_short_keeps_an_honest_error),
        cmocka_unit_test(an_error_may_grow_on_its_way_out),
        cmocka_unit_test(a_supersonic_channel_has_the_rate_of_one_cell),
        cmocka_unit_test(synthetic_equations_without_a_solution_are_singular),
        cmocka_unit_test(faults_name_their_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
