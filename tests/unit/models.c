/* The tables of the gas models, a mean flow and a frequency: docs/gases.md. */
#include "support.h"

#include <stdio.h>
#include <string.h>

#include "fourier/blocks.h"
#include "fourier/dissipation.h"
#include "fourier/fast/general/plan.h"
#include "fourier/quadrature.h"
#include "fourier/spectrum.h"
#include "kinetic/gas.h"
#include "kinetic/stencil.h"
#include "numerics/linalg.h"

static int model_count(void) {
    int count = 0;
    while (ks_model_names[count])
        count++;
    return count;
}

static bool fits(int model, int needed, int limit, const char *name, const char *header) {
    if (needed > limit)
        print_error("%s needs %s, in src/%s, raised from %d to %d\n", ks_model_names[model], name,
                    header, limit, needed);
    return needed <= limit;
}

#define FITS(needed, limit, header) fits(model, needed, limit, #limit, header)

/* This runs first, as a model that passes a limit overruns an array in the other tests. */
TEST(each_model_fits_the_limits) {
    for (int model = 0; model < model_count(); model++) {
        kinstab_problem p = PROBLEM(.model = (kinstab_model)model);
        ks_model m[2]; /* the second takes what a table that is too large spills */
        int in_gain = 0, slow = 0;
        p.pr = 0.7; /* at 1, the heat flux or the stress has no gain */
        ks_model_of(&p, m);
        assert_true(FITS(m->count, KS_MOST_ROWS, "kinetic/model.h"));
        for (int i = 0; i < m->count; i++) {
            in_gain += i < m->state && m->moments[i].gain != 0;
            slow += m->moments[i].slow;
        }
        bool all = FITS(m->state, KS_MOST_MOMENTS, "kinetic/model.h");
        all &= FITS(m->state, KS_SMALL, "numerics/linalg.h");
        all &= FITS(in_gain + in_gain % 2, KS_MOST_IN_GAIN, "fourier/fast/general/plan.h");
        all &= FITS(slow, KS_MOST_SLOW, "fourier/fast/general/plan.h");
        all &= FITS(m->count + 3 * (m->count - slow), KS_MOST_TESTS, "fourier/fast/general/plan.h");
        assert_true(all);
    }
}

static kinstab_problem any_model(uint64_t *seed, kinstab_problem p) {
    p.internal_dof = between(seed, 1, 10);
    p.collision_number = between(seed, 1, 100);
    p.eucken_translation = between(seed, 1.8, 2.5);
    p.eucken_internal = between(seed, 1, 2);
    ks_set(&p, KS_P_MODEL, pick(seed, model_count()));
    bool needs_three = ks_models[p.model].parts & (KS_STRESS_IN_GAIN | KS_HAS_INTERNAL_ENERGY);
    p.components = needs_three ? 3 : 1 + pick(seed, 3);
    return p;
}

/* The integral of phi_i phi_j, times c along `axis` unless that is -1. The grid is exact for it. */
static double product(const ks_model *m, const kinstab_velocity *grid, int i, int j, int axis) {
    double sum = 0;
    for (const ks_node *node = grid->nodes; node < grid->nodes + grid->count; node++)
        sum += node->weight * ks_shape_at(m, i, node->v) * ks_shape_at(m, j, node->v) *
               (axis < 0 ? 1 : node->v[axis]);
    return m->moments[i].shape.distribution == m->moments[j].shape.distribution ? sum : 0;
}

static double link_factor(const ks_moment *row, int axis, int moment) {
    double sum = 0;
    for (const ks_link *link = row->links; link < row->links + row->link_count; link++)
        sum += link->axis == axis && link->moment == moment ? link->factor : 0;
    return sum;
}

/* A slow moment's flux is capacity * c * phi, and a fast one's drive the streaming of a Maxwellian.
 * Collisions keep the slow moments, but for the exchange, and relax a fast one at its rate. */
static void hold_row(const ks_model *m, const kinstab_velocity *grid, int i, const double c[3]) {
    const ks_moment *row = &m->moments[i];
    for (int d = 0; d < m->components; d++) {
        double flux = 0;
        for (int j = 0; j < m->count; j++) {
            flux += link_factor(row, d, j) * ks_shape_at(m, j, c);
            if (!row->slow && m->moments[j].slow)
                assert_near(link_factor(row, d, j), m->moments[j].gain * product(m, grid, i, j, d),
                            1e-13);
        }
        if (row->slow)
            assert_near(flux, row->capacity * c[d] * ks_shape_at(m, i, c), 1e-13);
        double image[3] = {c[0], c[1], c[2]};
        image[d] = -c[d];
        assert_near(ks_shape_at(m, i, image),
                    ks_shape_at(m, i, c) * (row->parity >> d & 1 ? -1 : 1), 0);
    }
    for (int j = 0; j < m->count; j++) {
        double regained = 0;
        for (int k = 0; k < m->state; k++)
            regained +=
                m->moments[k].gain * product(m, grid, i, k, -1) * product(m, grid, k, j, -1);
        assert_near(regained, (1 - row->rate / m->nu) * product(m, grid, i, j, -1), 1e-12);
    }
}

TEST(each_table_is_that_of_its_shapes) {
    kinstab_velocity *grid = named_grid("hermite:4"), *fitted;
    uint64_t seed = 1;
    for (int n = 0; n < 30; n++) {
        kinstab_problem p = any_model(&seed, PROBLEM(.velocity = grid));
        double c[3] = {0};
        ks_model m;
        for (int d = 0; d < p.components; d++)
            c[d] = 2 * ks_uniform(&seed) - 1;
        assert_ok(ks_fit_grid(&p, &fitted));
        ks_model_of(&p, &m);
        for (int i = 0; i < m.count; i++)
            if (m.moments[i].present)
                hold_row(&m, p.velocity, i, c);
        kinstab_velocity_free(fitted);
    }
    kinstab_velocity_free(grid);
}

/* Those at the heads of polynomial.h, model.h, integrals.h, synthetic.h and quadrature.h. */
TEST(the_worked_examples) {
    kinstab_problem p = PROBLEM(.kn = 1, .dt = INFINITY, .theta = 1);
    kinstab_matrices matrices = KINSTAB_MATRICES();
    kinstab_integrals integrals;
    ks_model m;
    ks_model_of(&p, &m);
    const ks_moment *q1 = &m.moments[KS_Q];
    assert_int_equal(q1->shape.count, 3);
    assert_near(ks_shape_at(&m, KS_Q, (double[]){2, 1, 3}), 2 * (14 - 2.5), 0);
    assert_near(q1->gain, 4.0 / 15, 2 * KS_EPS);
    assert_near(q1->rate, 2.0 / 3, 0);
    assert_true(q1->link_count == 1 && link_factor(q1, 0, KS_TAU) == 1.25);
    assert_ok(ks_integrate(&p, &m, &integrals));
    assert_near(creal(integrals.table[0][0][0]), KS_SQRT_PI * exp(1) * erfc(1), 1e-14);
    assert_near(creal(integrals.table[0][0][0]), 0.757872, 5e-7);
    assert_ok(kinstab_amplification(
        &KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS2, .kn = 0.1, .dt = 1, .theta = 1), &matrices));
    assert_near(creal(matrices.L[KS_U + 1][KS_U + 1]), 4.1, 1e-14);
    assert_near(RATE(.model = KINSTAB_BGK, .kn = 1, .dt = INFINITY, .theta = 1), 0.7694, 5e-5);
}

/* Those of blocks.h and spectrum.h. */
TEST(the_worked_examples_of_matrices) {
    kinstab_problem p = PROBLEM(.kn = 1, .dt = 1, .theta = 1);
    kinstab_integrals integrals;
    ks_model m;
    ks_row c[KS_MOST_MOMENTS] = {0};
    ks_block blocks[KS_MOST_MOMENTS];
    ks_model_of(&p, &m);
    assert_ok(ks_integrate(&p, &m, &integrals));
    for (int i = 0; i < KS_MOMENTS; i++)
        ks_add_integral(&c[i], &integrals, 1, &m.moments[i].shape);
    assert_int_equal(ks_find_blocks(KS_MOMENTS, c, blocks), 3);
    assert_memory_equal(blocks, (&(ks_block){4, {KS_RHO, KS_U, KS_TAU, KS_Q}}), sizeof *blocks);
    assert_memory_equal(blocks + 2, (&(ks_block){2, {KS_U + 2, KS_Q + 2}}), sizeof *blocks);
    ks_amplifier g = {.n = 2, .complement = 1, .rest = {{.value = {0.5, 1}}, {{0, 0.25}, {1e-9}}}};
    ks_eigenpair pairs[KS_MOST_MOMENTS];
    assert_ok(ks_spectrum(&g, pairs));
    for (int i = 0; i < 2; i++) {
        assert_near(pairs[i].modulus, 0.5 / (1 + i), 0);
        assert_near(pairs[i].error, 4e-9, 1e-14);
    }
}

/* Those of stencil.h, grids.h and dissipation.h. */
TEST(the_worked_examples_of_meshes_and_grids) {
    double weights[5];
    ks_stencil_weights(KINSTAB_UPWIND2, 1, 1, weights);
    for (int i = 0; i < 5; i++)
        assert_near(weights[i], ((double[]){0.5, -2, 1.5, 0, 0})[i], 4 * KS_EPS);
    assert_near(cabs(ks_first_symbol(KINSTAB_UPWIND2, KS_PI / 2, 1) - (1 + 2 * I)), 0, 8 * KS_EPS);
    kinstab_velocity *grid = named_grid("hermite:2"), *reduced;
    assert_int_equal(grid->count, 8);
    for (int i = 0; i < 8 * 3; i++) {
        assert_near(fabs(grid->nodes[i / 3].v[i % 3]), sqrt(0.5), 4 * KS_EPS);
        assert_near(grid->nodes[i / 3].weight, 0.125, 4 * KS_EPS);
    }
    assert_ok(ks_velocity_reduced(grid, KS_AXIAL, &reduced));
    assert_true(reduced->plane_count == 2 && reduced->count == 4);
    kinstab_velocity_free(reduced);
    kinstab_velocity_free(grid);
    kinstab_problem p = PROBLEM(.kn = 1e-4, .dt = 0.01, .theta = 1, .dx = {1e-3},
                                .kinetic_stencil = KINSTAB_UPWIND1);
    ks_dissipation found;
    assert_ok(ks_find_dissipation(&p, 0, &found));
    assert_near(found.ratio[KS_SHEAR_WAVE], 1 + 10 / KS_SQRT_PI, 1e-4);
}

/* To four decimals, from an independent evaluation. */
TEST(known_rates_of_each_model) {
    static const struct {
        kinstab_model model;
        int components;
        double cis, gsis[2][3], holo;
    } KNOWN[] = {
        {KINSTAB_BGK, 3, 0.7694, {{0, 0.3261, 0.5404}, {0, 0.3261, 0.5404}}, 1.5682},
        {KINSTAB_BGK, 2, 0.7730, {{0, 0.3262, 0.3771}, {0, 0.3262, 0.3771}}, 1.5682},
        {KINSTAB_BGK, 1, 0.7797, {{0, 0.3330, 0.3672}, {0, 0.3330, 0.3672}}, 1.0342},
        {KINSTAB_ISOTHERMAL, 3, 0.7579, {{0, 0.2736, 0.8663}, {0, 0.2736, 0.8663}}, 1.5682},
        {KINSTAB_ES_BGK, 3, 0.7048, {{0, 0.3148, 0.2438}, {0.5, 0.3627, 0.5510}}, 1.6958},
        {KINSTAB_RYKOV, 3, 0.7618, {{0, 0.3097, 0.5386}, {0.3036, 0.4318, 0.5327}}, 1.5754}};
    for (size_t i = 0; i < KS_COUNT(KNOWN); i++) {
        kinstab_problem p = PROBLEM(.model = KNOWN[i].model, .components = KNOWN[i].components,
                                    .stress = KINSTAB_FULL, .kn = 1, .dt = INFINITY, .theta = 1);
        assert_near(result_of(p).rate, KNOWN[i].cis, 5e-5);
        for (int n = 0; n < 6; n++) {
            p.scheme = n < 3 ? KINSTAB_GSIS1 : KINSTAB_GSIS2;
            p.kn = (double[]){1e-4, 1, 3}[n % 3];
            assert_near(result_of(p).rate, KNOWN[i].gsis[n / 3][n % 3], 5e-5);
        }
        p.scheme = KINSTAB_HOLO;
        p.kn = 1;
        p.dt = 15;
        assert_near(result_of(p).rate, KNOWN[i].holo, 5e-5);
    }
}

/* The integrals of one axis by brute force, on panels about the spike and the kink of y0. */
static void sum_finely(const ks_denominator *y0, cplx sums[KS_ORDERS]) {
    static ks_rule rule;
    double p[KS_ORDERS], a = 1 + y0->excess, slope = hypot(y0->b[0], y0->damping[0]);
    double spike = y0->damping[0] == 0 ? -y0->frequency / y0->b[0] : 0;
    ks_rule_about(&rule, spike - y0->flow[0], a / slope / 4, 20);
    memset(sums, 0, KS_ORDERS * sizeof *sums);
    for (size_t i = 0; i < rule.count; i++) {
        ks_hermite_values(rule.node[i], KS_ORDERS, p);
        for (int n = 0; n < KS_ORDERS; n++)
            sums[n] +=
                rule.weight[i] * p[n] / (1 + ks_time_term(y0) + ks_streaming(y0, 0, rule.node[i]));
    }
}

/* With upwinding, a frequency puts a pole beside the real axis, as far from it as the damping is
 * large. The panels resolve that on short waves only. Their own rounding is that of 1e3 terms. */
TEST(exact_integrals_hold_their_errors_with_a_flow_and_a_frequency) {
    uint64_t seed = 2;
    for (int n = 0; n < 600; n++) {
        kinstab_problem p = PROBLEM(.kn = between(&seed, 1e-3, 1e2), .dt = INFINITY,
                                    .theta = between(&seed, 0.1, 100));
        kinstab_integrals in;
        ks_model m;
        cplx sums[KS_ORDERS];
        p.mach[0] = (pick(&seed, 3) - 1) * between(&seed, 0.01, 12);
        p.frequency = n % 4 < 2 ? between(&seed, 0.01, 1e3) : 0;
        p.kinetic_stencil = n % 2 ? KINSTAB_UPWIND1 : KINSTAB_EXACT;
        ks_set(&p, KS_P_DX, between(&seed, p.frequency > 0 ? 2 : 0.01, 3.1) / p.theta);
        ks_model_of(&p, &m);
        assert_ok(ks_integrate(&p, &m, &in));
        ks_denominator y0 = ks_denominator_of(&p);
        sum_finely(&y0, sums);
        for (int order = 0; order < KS_ORDERS; order++) {
            cplx entry = in.table[order][0][0];
            double error = in.relative_error * cabs(entry) + in.absolute_error;
            double moved = 8 * KS_EPS * (y0.frequency + y0.b[0] * fabs(y0.flow[0])) * cabs(sums[0]);
            assert_near(cabs(entry - sums[order]), 0, error + 300 * KS_EPS * cabs(sums[0]) + moved);
            assert_true(error < 1e-9);
        }
    }
}

static void assert_same_rate(kinstab_problem a, kinstab_problem b) {
    kinstab_result first = result_of(a), second = result_of(b);
    assert_near(second.rate, first.rate, first.error + second.error + 1e-13 * first.rate);
    assert_true(first.error < 1e-6 * fmax(1, first.rate));
}

/* With exact derivatives, all but GSIS-I see the flow only through T + i theta.U. */
TEST(a_mean_flow_is_a_frequency) {
    uint64_t seed = 3;
    for (int n = 0; n < 200; n++) {
        kinstab_problem moving = any_model(&seed, any_problem(&seed));
        moving.scheme = moving.scheme == KINSTAB_GSIS1 ? KINSTAB_GSIS2 : moving.scheme;
        moving.stream_weight = moving.r;
        moving.dt = INFINITY;
        kinstab_problem driven = moving;
        moving.mach[0] = between(&seed, 0.01, 5);
        driven.frequency = moving.theta * moving.mach[0] * ks_sound_speed(&moving);
        assert_same_rate(moving, driven);
        driven = moving;
        driven.direction[0] = -1;
        assert_same_rate(moving, driven);
    }
}

/* Upwinding along several axes takes another route through the integrals than along one, where a
 * half-range grid is nearly exact if the gas moves slowly. */
TEST(oblique_upwind_integrals_are_the_limit_of_grids) {
    kinstab_velocity *grid = named_grid("half:32");
    uint64_t seed = 4;
    for (int n = 0; n < 12; n++) {
        kinstab_problem p =
            any_model(&seed, PROBLEM(.scheme = (kinstab_scheme)(n % 3), .kn = 0.03, .dt = INFINITY,
                                     .theta = 20, .kinetic_stencil = KINSTAB_UPWIND2, .dx = {0.1},
                                     .frequency = n % 2 * 7));
        for (int d = 0; d < p.components; d++) {
            p.direction[d] = 2 * ks_uniform(&seed) - 1;
            p.mach[d] = ks_uniform(&seed) - 0.5;
        }
        double exact = result_of(p).rate;
        p.velocity = grid;
        assert_near(result_of(p).rate, exact, 1e-9);
    }
    kinstab_velocity_free(grid);
}

/* G is found along x1 and turned, while L and R are put together for the wave as it is. */
TEST(the_matrices_make_up_g_in_any_direction) {
    uint64_t seed = 5;
    for (int trial = 0; trial < 100; trial++) {
        kinstab_problem p = any_model(&seed, any_problem(&seed));
        cplx m[KS_MATRIX_PARTS][KS_MOST_MOMENTS * KS_MOST_MOMENTS];
        size_t n = 0;
        p.scheme = (kinstab_scheme)(1 + trial % 3);
        p.relax = 1;
        p.consistency = trial % 2;
        for (int d = 0; d < p.components; d++) {
            p.direction[d] = 2 * ks_uniform(&seed) - 1;
            p.mach[d] = trial % 4 < 2 ? ks_uniform(&seed) : 0;
        }
        while (kinstab_moment_name(&p, n))
            n++;
        for (int part = 0; part < KS_MATRIX_PARTS; part++)
            assert_ok(kinstab_matrix(&p, (kinstab_matrix_part)part, n, m[part]));
        assert_int_equal(kinstab_matrix(&p, KINSTAB_G_MATRIX, n + 1, m[0]), KINSTAB_INVALID);
        assert_near(cabs(m[KINSTAB_EIGENVALUES][0]), result_of(p).rate,
                    1e-12 * cabs(m[KINSTAB_EIGENVALUES][0]));
        double largest = 1;
        for (size_t i = 0; i < n * n; i++)
            largest = max_or_nan(largest, cabs(m[KINSTAB_G_MATRIX][i]));
        for (size_t i = 0; i < n * n; i++) {
            cplx left = 0, image = 0;
            double size = 0;
            for (size_t k = 0; k < n; k++) {
                left += m[KINSTAB_L_MATRIX][i / n * n + k] * m[KINSTAB_G_MATRIX][k * n + i % n];
                size += cabs(m[KINSTAB_L_MATRIX][i / n * n + k]) * largest;
                image += m[KINSTAB_G_MATRIX][i % n * n + k] * m[KINSTAB_EIGENVECTORS][k];
            }
            assert_near(cabs(left - m[KINSTAB_R_MATRIX][i]), 0, 1e-11 * size);
            assert_near(cabs(image - m[KINSTAB_EIGENVALUES][0] * m[KINSTAB_EIGENVECTORS][i % n]), 0,
                        1e-11 * largest);
        }
    }
}

TEST(the_call_for_eight_moments_serves_the_models_that_fit) {
    kinstab_problem p = KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS1, .model = KINSTAB_ISOTHERMAL,
                                        .components = 2, .kn = 1, .dt = 1, .theta = 1);
    kinstab_matrices eight = KINSTAB_MATRICES();
    cplx g[3][3];
    assert_ok(kinstab_amplification(&p, &eight));
    assert_ok(kinstab_matrix(&p, KINSTAB_G_MATRIX, 3, (cplx *)g));
    for (int i = 0; i < 8; i++)
        for (int j = 0; j < 8; j++)
            assert_true(eight.G[i][j] == (i < 3 && j < 3 ? g[i][j] : 0));
    assert_true(eight.eigenvalues[7] == 0 && eight.eigenvectors[7][7] == 1);
    p.components = 0;
    p.model = KINSTAB_RYKOV;
    assert_int_equal(kinstab_amplification(&p, &eight), KINSTAB_INVALID);
    assert_string_equal(kinstab_moment_name(&p, 8), "tau_r");
    assert_null(kinstab_moment_name(&p, 12));
}

TEST(an_unknown_model_is_refused_before_it_is_looked_up) {
    kinstab_problem p = KINSTAB_PROBLEM(.model = (kinstab_model)(1 << 30), .kn = 1, .dt = 1);
    assert_string_equal(kinstab_problem_fault(&p), "the model is not one of its choices");
    assert_int_equal(kinstab_rate(&p, &KINSTAB_RESULT()), KINSTAB_INVALID);
}

/* A wave that stands still has nothing to hold it: across the flow, or sound against Mach 1. */
TEST(steady_holo_is_singular_where_a_wave_stands_still) {
    static const double MACH[][2] = {{0, 0}, {0, 2}, {1, 0}, {-1, 3}, {0.5, 0}, {2, 1}};
    for (size_t i = 0; i < KS_COUNT(MACH); i++) {
        kinstab_problem p = KINSTAB_PROBLEM(.scheme = KINSTAB_HOLO, .kn = 0.1, .dt = INFINITY,
                                            .theta = 1, .mach = {MACH[i][0], MACH[i][1]});
        assert_int_equal(kinstab_rate(&p, &KINSTAB_RESULT()),
                         i < 4 ? KINSTAB_SINGULAR : KINSTAB_OK);
    }
}

TEST(half_range_grids_integrate_both_halves) {
    for (int count = 2; count <= 64; count *= 2) {
        char name[16];
        snprintf(name, sizeof name, "half:%d", count);
        kinstab_velocity *grid = named_grid(name);
        for (int power = 0; power < count; power++) {
            double sum = 0;
            for (const ks_plane *plane = grid->planes; plane < grid->planes + count; plane++)
                sum += plane->sum[0][0] * pow(fabs(plane->v1), power);
            assert_near(sum * KS_SQRT_PI / tgamma((power + 1) / 2.0), 1, 1e-11);
        }
        kinstab_velocity_free(grid);
    }
    assert_int_equal(kinstab_velocity_named("half:5", &(kinstab_velocity *){0}), KINSTAB_INVALID);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_model_fits_the_limits),
        cmocka_unit_test(each_table_is_that_of_its_shapes),
        cmocka_unit_test(the_worked_examples),
        cmocka_unit_test(the_worked_examples_of_matrices),
        cmocka_unit_test(the_worked_examples_of_meshes_and_grids),
        cmocka_unit_test(known_rates_of_each_model),
        cmocka_unit_test(exact_integrals_hold_their_errors_with_a_flow_and_a_frequency),
        cmocka_unit_test(a_mean_flow_is_a_frequency),
        cmocka_unit_test(oblique_upwind_integrals_are_the_limit_of_grids),
        cmocka_unit_test(the_matrices_make_up_g_in_any_direction),
        cmocka_unit_test(the_call_for_eight_moments_serves_the_models_that_fit),
        cmocka_unit_test(an_unknown_model_is_refused_before_it_is_looked_up),
        cmocka_unit_test(steady_holo_is_singular_where_a_wave_stands_still),
        cmocka_unit_test(half_range_grids_integrate_both_halves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
