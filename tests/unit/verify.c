/* Measured decay rates against predicted ones. */
#include "flag_table.h"

#include "host/threads.h"
#include "numerics/decay.h"
#include "study/witness/verify.h"

typedef struct {
    const kinstab_problem *problems;
    ks_comparison *found;
} batch;

static void verify_one(void *context, size_t i, size_t worker) {
    const batch *b = context;
    (void)worker;
    b->found[i] = ks_verify(&b->problems[i], b->problems[i].scheme, i);
}

static void verify_all(const kinstab_problem *problems, ks_comparison *found, size_t count) {
    ks_parallel_for(count, count, verify_one, &(batch){problems, found});
}

TEST(two_thousand_points_agree) {
    enum { COUNT = 2000 };
    static kinstab_problem problems[COUNT];
    static ks_comparison found[COUNT];
    uint64_t seed = 1;
    int agreeing = 0, tiny = 0, near_one = 0, unstable = 0, oscillating = 0;
    for (int i = 0; i < COUNT; i++)
        problems[i] = i % 3 ? any_problem(&seed) : turned(&seed, any_problem(&seed));
    verify_all(problems, found, COUNT);
    for (int i = 0; i < COUNT; i++) {
        double rate = found[i].predicted;
        assert_ok(found[i].status);
        assert_near(rate, found[i].exact, 1e-6 * fmax(1, rate));
        assert_int_not_equal(found[i].agreement, KS_DISAGREES);
        agreeing += found[i].agreement == KS_AGREES &&
                    fabs(found[i].measurement.rate - rate) <= 1e-6 * fmax(1, rate);
        tiny += rate < 1e-6;
        near_one += fabs(rate - 1) < 1e-4;
        unstable += rate > 1;
        oscillating += fabs(cimag(result_of(problems[i]).eigenvalues[0])) > 0.01 * rate;
    }
    assert_int_equal(agreeing, COUNT);
    assert_true(tiny > 20 && near_one > 20 && unstable > 20 && oscillating > 20);
}

TEST(stencils_agree_with_a_periodic_mesh) {
    enum { COUNT = 240 };
    static kinstab_problem problems[COUNT];
    static ks_comparison found[COUNT];
    kinstab_velocity *grid = named_grid("hermite:4");
    uint64_t seed = 2;
    for (int i = 0; i < COUNT; i++) {
        problems[i] =
            on_a_mesh(&seed, i % 4 ? any_problem(&seed) : turned(&seed, any_problem(&seed)));
        problems[i].velocity = i % 4 ? NULL : grid;
        problems[i].dt =
            i % 10 == 1 && problems[i].scheme != KINSTAB_HOLO ? INFINITY : problems[i].dt;
    }
    verify_all(problems, found, COUNT);
    for (int i = 0; i < COUNT; i++)
        assert_near(found[i].measurement.rate, found[i].predicted,
                    1e-6 * fmax(1, found[i].predicted));
    kinstab_velocity_free(grid);
}

/* Every choice of a real solver, on a wave along one to three axes. */
static kinstab_problem any_real_solver(uint64_t *seed, const kinstab_velocity *grid, bool inexact) {
    kinstab_problem p = on_a_mesh(seed, turned(seed, any_problem(seed)));
    int axes = pick(seed, 8) ? 1 + pick(seed, 2) : 3;
    for (int d = axes; d < 3; d++)
        p.direction[d] = 0;
    p.velocity = grid;
    ks_set(&p, KS_P_TIME, pick(seed, 3));
    p.synthetic_time = (kinstab_time)pick(seed, 3);
    p.kinetic_stencil = (kinstab_stencil)(1 + pick(seed, 6));
    p.synthetic_flux = (kinstab_flux)(p.synthetic_stencil ? pick(seed, 3) : 0);
    if (pick(seed, 5) == 0 && (p.scheme != KINSTAB_HOLO || p.synthetic_flux == KINSTAB_RUSANOV))
        p.dt = INFINITY;
    p.consistency = pick(seed, 2);
    p.relax_knudsen = pick(seed, 3) ? 0 : between(seed, 0.1, 10);
    p.sweeps = pick(seed, 3) ? 1 : 2 + pick(seed, 2);
    p.no_correction = pick(seed, 2);
    if (inexact) {
        p.sweep_solver = (kinstab_sweep_solver)pick(seed, 4);
        p.lagged_loss = p.sweep_solver && pick(seed, 3) ? 0 : between(seed, 0.1, 0.6);
        p.passes = pick(seed, 3) ? 1 : 2 + pick(seed, 2);
        p.dimensions = axes + (axes < 3 && pick(seed, 4) == 0);
    }
    if (axes == 1 && p.dimensions < 2)
        p.flow = (kinstab_flow)pick(seed, 4);
    return completed(p);
}

static void verify_real_solvers(int count, bool inexact, double tolerance) {
    kinstab_velocity *grid = named_grid("hermite:4");
    uint64_t seed = 4;
    int agreeing = 0, unstable = 0;
    for (int i = 0; i < count; i++) {
        kinstab_problem p = any_real_solver(&seed, grid, inexact);
        ks_comparison c = ks_verify(&p, p.scheme, (uint64_t)i);
        assert_ok(c.status);
        assert_int_not_equal(c.agreement, KS_DISAGREES);
        assert_true(!isnan(c.exact) != inexact);
        agreeing += fabs(c.measurement.rate - c.predicted) <= tolerance * fmax(1, c.predicted);
        unstable += c.predicted > 1;
    }
    assert_int_equal(agreeing, count);
    assert_true(unstable > count / 50 && unstable < count / 2);
    kinstab_velocity_free(grid);
}

TEST(real_solvers_with_exact_sweeps_agree) {
    verify_real_solvers(200, false, 1e-6);
}

TEST(real_solvers_with_inexact_sweeps_agree) {
    verify_real_solvers(200, true, 1e-4);
}

/* The solver against the table itself, and not only against the analysis. */
TEST(other_gases_have_the_rates_of_the_reference) {
    flag_table t;
    for (open_table(&t, "data/gases.csv", 1); next_row(&t, 240);) {
        kinstab_velocity *grid;
        kinstab_problem p = completed(problem_of_row(&t, &grid));
        ks_comparison c = ks_verify(&p, p.scheme, 1);
        assert_int_equal(c.agreement, KS_AGREES);
        assert_near(c.measurement.rate, answer_of(&t, 0), 1e-6 * fmax(1, answer_of(&t, 0)));
        kinstab_velocity_free(grid);
    }
}

typedef struct {
    size_t size;
    double outlier;
} spectrum;

/* A lone eigenvalue, and opposite it a crowd whose edge is at -0.9. */
static void diagonal_map(void *context, const cplx *before, cplx *after) {
    const spectrum *s = context;
    for (size_t i = 0; i < s->size; i++)
        after[i] =
            before[i] * (i == 0 ? s->outlier : -0.9 + 0.9 * (double)(i - 1) / (double)s->size);
}

TEST(a_probe_waits_for_the_edge_of_a_crowd) {
    uint64_t seed = 5;
    for (int side = -1; side <= 1; side += 2) {
        spectrum s = {150, 0.9 + side * 1e-5};
        double rate;
        assert_ok(ks_probe_decay(s.size, diagonal_map, &s, &seed, 1e-7, &rate));
        assert_near(rate, fmax(0.9, s.outlier), 1e-7);
    }
}

TEST(another_scheme_in_the_solver_disagrees) {
    kinstab_problem p = PROBLEM(.scheme = KINSTAB_GSIS2, .kn = 0.1, .dt = 1, .theta = 1);
    assert_int_equal(ks_verify(&p, KINSTAB_HOLO, 1).agreement, KS_DISAGREES);
}

TEST(a_record_without_a_law_is_inconclusive) {
    enum { VALUES = 2 * 20 };
    cplx before[VALUES], after[VALUES];
    uint64_t seed = 3;
    double rate = 0;
    for (int i = 0; i < VALUES; i++) {
        before[i] = ks_random_amplitude(&seed);
        after[i] = ks_random_amplitude(&seed);
    }
    assert_ok(ks_fit_decay(&(ks_sequence){2, 20, before, after}, 10, 1e-7, &rate));
    assert_true(isnan(rate));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_thousand_points_agree),
        cmocka_unit_test(stencils_agree_with_a_periodic_mesh),
        cmocka_unit_test(real_solvers_with_exact_sweeps_agree),
        cmocka_unit_test(real_solvers_with_inexact_sweeps_agree),
        cmocka_unit_test(other_gases_have_the_rates_of_the_reference),
        cmocka_unit_test(a_probe_waits_for_the_edge_of_a_crowd),
        cmocka_unit_test(another_scheme_in_the_solver_disagrees),
        cmocka_unit_test(a_record_without_a_law_is_inconclusive),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
