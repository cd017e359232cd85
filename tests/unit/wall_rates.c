/* The rates between walls, against an independent evaluation and against the dense eigenproblem.
 * An argument multiplies the number of random cases. */
#include "flag_table.h"
#include "wall_cases.h"

#include "host/lapack.h"
#include "solver/measure.h"

enum { MOST_POINTS = 160 };

static int repeats = 1;

static ks_bounded_mode on_tanh_mesh(const kinstab_problem *p, size_t points) {
    double x[MOST_POINTS];
    ks_wall_shape shape;
    ks_tanh_mesh(points, x);
    ks_bounded_mode mode = ks_wall_rate(p, (ks_mesh){x, points}, KS_EVERY_DIGIT, &shape);
    assert_ok(mode.status);
    free(shape.values);
    return mode;
}

/* The table has twelve digits, and its evaluation was rounded too. On long steps of HOLO that shows
 * in the eighth, so it is measured here, as the scatter over steps that differ in their last bits.
 */
static double error_of_table(kinstab_problem p, size_t points, const ks_bounded_mode *mode) {
    double least = mode->rate, most = mode->rate;
    for (int i = 0; i < 16 && mode->error > 1e-9 * mode->rate; i++) {
        p.dt *= 1 + 1e-14;
        double rate = on_tanh_mesh(&p, points).rate;
        least = min_or_nan(least, rate);
        most = max_or_nan(most, rate);
    }
    return most - least + 1e-10 * mode->rate;
}

TEST(the_reference_table_holds) {
    kinstab_velocity *grid = named_grid("cubic:32");
    flag_table t;
    for (open_table(&t, "data/walls.csv", 1); next_row(&t, 60);) {
        kinstab_problem p = KINSTAB_PROBLEM(.velocity = grid, .dx = {1});
        size_t points = 0;
        for (int i = 0; i < t.flags; i++)
            if (!strcmp(t.names[i], "points"))
                points = strtoul(t.cells[i], NULL, 10);
            else if (*t.cells[i])
                set_parameter(&p, t.names[i], t.cells[i], &grid);
        p = completed(p);
        ks_bounded_mode mode = on_tanh_mesh(&p, points);
        assert_near(mode.rate, answer_of(&t, 0), mode.error + error_of_table(p, points, &mode));
        assert_true(mode.error < 1e-6 * mode.rate);
    }
    kinstab_velocity_free(grid);
}

TEST(known_rates_are_predicted_and_measured) {
    const struct {
        kinstab_scheme scheme;
        bool even;
        double kn, dt;
        size_t points;
        double rates[3]; /* shear; heat with each closure */
    } cases[] = {{KINSTAB_GSIS1, false, 0.1, 10, 21, {0.562, 1.648, 0.915}},
                 {KINSTAB_GSIS2, false, 1e-3, 30, 41, {0.801, 1.788, 0.848}},
                 {KINSTAB_GSIS1, true, 1e-4, 1, 41, {0.498, 0.989, 0.167}}};
    kinstab_velocity *grid = named_grid("cubic:32");
    for (size_t i = 0; i < 3 * KS_COUNT(cases); i++) {
        size_t points = cases[i / 3].points;
        kinstab_problem p =
            walled(KINSTAB_PROBLEM(.scheme = cases[i / 3].scheme, .kn = cases[i / 3].kn,
                                   .dt = cases[i / 3].dt, .wall_closure = i % 3 == 2,
                                   .flow = i % 3 ? KINSTAB_HEAT_FLOW : KINSTAB_SHEAR_FLOW),
                   grid);
        double x[41];
        ks_measurement measured;
        ks_tanh_mesh(points, x);
        for (size_t j = 0; cases[i / 3].even && j < points; j++)
            x[j] = (double)j / (double)(points - 1);
        ks_bounded_mode mode = ks_wall_rate(&p, (ks_mesh){x, points}, KS_EVERY_DIGIT, NULL);
        assert_ok(mode.status);
        assert_near(mode.rate, cases[i / 3].rates[i % 3], 5e-4);
        assert_ok(ks_measure_channel(&p, x, points, 1, &measured));
        assert_near(measured.rate, mode.rate, 1e-3);
    }
    kinstab_velocity_free(grid);
}

TEST(five_point_shear_is_predicted_and_measured) {
    const struct {
        kinstab_scheme scheme;
        double pr, dt, expected;
    } cases[] = {{KINSTAB_GSIS1, 1, 1, 0.62},      {KINSTAB_GSIS2, 1, 1, 0.73},
                 {KINSTAB_HOLO, 1, 0.003, 0.85},   {KINSTAB_HOLO, 1, 0.004, 1.17},
                 {KINSTAB_GSIS1, 2.0 / 3, 5, NAN}, {KINSTAB_GSIS2, 2.0 / 3, 0.1, NAN},
                 {KINSTAB_CIS, 1, 0.01, NAN}};
    kinstab_velocity *grid = named_grid("cubic:32");
    double x[121];
    ks_tanh_mesh(121, x);
    for (size_t i = 0; i < KS_COUNT(cases); i++) {
        kinstab_problem p = walled(KINSTAB_PROBLEM(.scheme = cases[i].scheme, .pr = cases[i].pr,
                                                   .kn = 1e-3, .dt = cases[i].dt),
                                   grid);
        p.synthetic_stencil = KINSTAB_CENTRAL4;
        ks_bounded_mode mode = on_tanh_mesh(&p, 121);
        ks_measurement measured;
        assert_ok(ks_measure_channel(&p, x, 121, 1, &measured));
        assert_near(measured.rate, mode.rate, 1e-3);
        if (!isnan(cases[i].expected))
            assert_near(mode.rate, cases[i].expected, 0.005);
        if (p.scheme == KINSTAB_HOLO)
            assert_true(mode.from <= mode.peak && mode.peak <= mode.to && mode.peak < 2 * p.kn);
    }
    kinstab_velocity_free(grid);
}

/* On so long a step, rounding in the synthetic equations moves the rate by 1e-8. */
TEST(the_error_covers_the_rounding_of_the_operator) {
    kinstab_velocity *grid = named_grid("cubic:20");
    kinstab_problem p = walled(
        KINSTAB_PROBLEM(.scheme = KINSTAB_HOLO, .kn = 50, .dt = 100, .flow = KINSTAB_HEAT_FLOW,
                        .wall_closure = KINSTAB_FLUX_CLOSURE, .synthetic_flux = KINSTAB_RHIE_CHOW),
        grid);
    ks_bounded_mode first = on_tanh_mesh(&p, 17);
    for (int i = 0; i < 10; i++) {
        p.dt *= 1 + 1e-14;
        ks_bounded_mode next = on_tanh_mesh(&p, 17);
        assert_near(next.rate, first.rate, next.error + first.error);
    }
    assert_true(first.error < 1e-6);
    kinstab_velocity_free(grid);
}

/* On an even number of points, on an odd one, and on a mesh that is not mirrored. */
TEST(the_shape_is_an_eigenvector) {
    kinstab_velocity *grid = named_grid("cubic:16");
    uint64_t seed = 4;
    for (int trial = 0; trial < 16; trial++) {
        double x[30], re[120] = {0}, im[120] = {0};
        ks_mesh mesh = any_mesh(&seed, x, 29 + (size_t)trial % 2);
        kinstab_problem p = any_walled(&seed, grid);
        ks_wall_shape shape;
        ks_stepper c;
        ks_bounded_mode mode = ks_wall_rate(&p, mesh, KS_EVERY_DIGIT, &shape);
        assert_ok(mode.status);
        assert_ok(ks_channel_stepper(&c, &p, x, mesh.count));
        for (size_t i = 0; i < ks_channel_size(&c); i++) {
            re[i] = creal(shape.values[i]);
            im[i] = cimag(shape.values[i]);
        }
        ks_channel_apply(&c, re, re);
        ks_channel_apply(&c, im, im);
        double largest = 0;
        for (size_t i = 0; i < ks_channel_size(&c); i++) {
            assert_near(cabs(re[i] + I * im[i] - shape.eigenvalue * shape.values[i]), 0,
                        1e-7 * mode.rate);
            largest = fmax(largest, cabs(shape.values[i]));
        }
        assert_near(largest, 1, 1e-14);
        free(shape.values);
        ks_stepper_free(&c);
    }
    kinstab_velocity_free(grid);
}

/* Column j is one iteration on the j-th unit vector. */
static double dense_rate(const kinstab_problem *p, ks_mesh mesh) {
    ks_stepper c;
    assert_ok(ks_channel_stepper(&c, p, mesh.x, mesh.count));
    size_t size = ks_channel_size(&c);
    int n = (int)size;
    double *a = calloc(size * (size + 2), sizeof *a), rate = 0;
    assert_non_null(a);
    double *re = a + size * size, *im = re + size;
    for (size_t j = 0; j < size; j++) {
        a[j * size + j] = 1;
        ks_channel_apply(&c, a + j * size, a + j * size);
    }
    assert_int_equal(LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', n, a, n, re, im, NULL, 1, NULL, 1),
                     0);
    for (int i = 0; i < n; i++)
        rate = fmax(rate, hypot(re[i], im[i]));
    free(a);
    ks_stepper_free(&c);
    return rate;
}

TEST(the_error_covers_the_dense_rate_at_any_goal) {
    const ks_goal goals[] = {KS_SIDE_OF(1), {.tolerance = 1e-3, .level = 1}, KS_EVERY_DIGIT};
    kinstab_velocity *grids[] = {named_grid("cubic:16"), named_grid("hermite:7")};
    uint64_t seed = 12;
    int cases = 60 * repeats, sharp = 0;
    for (int trial = 0; trial < cases; trial++) {
        double x[MOST_POINTS];
        ks_mesh mesh =
            any_mesh(&seed, x, (size_t)between(&seed, 7, repeats > 1 ? MOST_POINTS : 70));
        kinstab_problem p = any_walled(&seed, grids[pick(&seed, 2)]);
        double dense = dense_rate(&p, mesh);
        for (size_t i = 0; i < KS_COUNT(goals); i++) {
            ks_bounded_mode mode = ks_wall_rate(&p, mesh, goals[i], NULL);
            assert_ok(mode.status);
            /* LAPACK rounds the dense rate too, by up to 6e-14 in a thousand cases. */
            assert_near(mode.rate, dense, mode.error + 1e-12 * dense);
            sharp += goals[i].tolerance == 0 && mode.error < 1e-7 * dense;
        }
    }
    print_message("%d cases; in %d the error is below 1e-7 of the rate\n", cases, sharp);
    assert_true(sharp > 0.9 * cases);
    kinstab_velocity_free(grids[0]);
    kinstab_velocity_free(grids[1]);
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_reference_table_holds),
        cmocka_unit_test(known_rates_are_predicted_and_measured),
        cmocka_unit_test(five_point_shear_is_predicted_and_measured),
        cmocka_unit_test(the_error_covers_the_rounding_of_the_operator),
        cmocka_unit_test(the_shape_is_an_eigenvector),
        cmocka_unit_test(the_error_covers_the_dense_rate_at_any_goal),
    };
    repeats = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 1;
    return cmocka_run_group_tests(tests, NULL, NULL);
}
