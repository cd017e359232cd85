/* Seeded properties of the matrices. */
#include "support.h"

#include <string.h>

#include "fourier/integrals.h"
#include "kinetic/grids.h"
#include "numerics/linalg.h"

static kinstab_matrices matrices_of(kinstab_problem p) {
    kinstab_matrices m = KINSTAB_MATRICES();
    assert_ok(kinstab_amplification(&p, &m));
    return m;
}

static double size_of(const void *matrix) {
    double most = 0;
    for (int i = 0; i < 64; i++)
        most = max_or_nan(most, cabs(((const cplx *)matrix)[i]));
    return most;
}

/* C, L and R are built on the oblique wavevector itself, while G is turned from the first axis. */
TEST(rotation_keeps_the_equations_and_the_rate) {
    uint64_t seed = 1;
    for (int n = 0; n < 500; n++) {
        kinstab_problem p = turned(&seed, any_problem(&seed));
        kinstab_matrices m = matrices_of(p);
        double beta = p.scheme == KINSTAB_CIS ? 0 : p.relax, scale = size_of(m.G) + size_of(m.C);
        for (int i = 0; i < 8; i++)
            for (int j = 0; j < 8; j++) {
                cplx left = 0;
                for (int k = 0; k < 8; k++)
                    left += (beta == 0 ? i == k : m.L[i][k]) * (m.G[k][j] - (1 - beta) * m.C[k][j]);
                assert_near(cabs(left - beta * m.R[i][j]), 0, 1e-12 * scale * (1 + size_of(m.L)));
            }
        cplx values[8];
        double radius = 0;
        assert_ok(ks_eigenvalues(8, (cplx *)m.G, values));
        for (int i = 0; i < 8; i++)
            radius = max_or_nan(radius, cabs(values[i]));
        memcpy(p.direction, (double[3]){1, 0, 0}, sizeof p.direction);
        assert_near(radius, result_of(p).rate, 1e-9 * fmax(1, radius));
    }
}

TEST(only_two_groups_of_parameters_matter) {
    uint64_t seed = 2;
    for (int n = 0; n < 2000; n++) {
        kinstab_problem p = any_problem(&seed), scaled = p;
        double factor = between(&seed, 1e-3, 1e3), rate = result_of(p).rate;
        scaled.kn *= factor;
        scaled.dt *= factor;
        scaled.theta /= factor;
        scaled.delta_eff /= factor;
        assert_near(result_of(scaled).rate, rate, 1e-12 * fmax(1, rate));
    }
}

TEST(eigenpairs_have_small_residuals) {
    uint64_t seed = 3;
    kinstab_velocity *grid = named_grid("hermite:5");
    for (int n = 0; n < 1000; n++) {
        kinstab_problem p = n % 2 ? any_problem(&seed) : turned(&seed, any_problem(&seed));
        p.velocity = n % 3 ? NULL : grid;
        kinstab_matrices m = matrices_of(n % 5 ? p : on_a_mesh(&seed, p));
        for (int pair = 0; pair < 8; pair++) {
            double length = 0;
            for (int i = 0; i < 8; i++) {
                cplx residual = -m.eigenvalues[pair] * m.eigenvectors[pair][i];
                for (int j = 0; j < 8; j++)
                    residual += m.G[i][j] * m.eigenvectors[pair][j];
                assert_near(cabs(residual), 0, 1e-10 * size_of(m.G));
                length += ks_abs2(m.eigenvectors[pair][i]);
            }
            assert_near(length, 1, 1e-14);
            assert_true(pair == 0 ||
                        cabs(m.eigenvalues[pair]) <= cabs(m.eigenvalues[pair - 1]) * (1 + 1e-14));
        }
    }
    kinstab_velocity_free(grid);
}

TEST(holo_is_gsis2_without_viscosity) {
    uint64_t seed = 4;
    for (int n = 0; n < 100; n++) {
        kinstab_problem holo = any_problem(&seed), gsis2 = holo;
        holo.scheme = KINSTAB_HOLO;
        gsis2.scheme = KINSTAB_GSIS2;
        gsis2.delta_eff = INFINITY;
        assert_near(result_of(gsis2).rate, result_of(holo).rate, 0);
    }
}

/* The two ways to integrate share nothing, so each also tests the other's error estimate. */
TEST(a_resolving_grid_matches_exact_integrals) {
    uint64_t seed = 5;
    for (int n = 0; n < 300; n++) {
        kinstab_problem p =
            n % 2 ? turned(&seed, any_problem(&seed)) : on_a_mesh(&seed, any_problem(&seed));
        kinstab_result exact = result_of(p);
        kinstab_velocity *grid;
        assert_ok(ks_velocity_resolving(&p, &grid));
        p.velocity = grid;
        kinstab_result summed = result_of(p);
        assert_near(summed.rate, exact.rate,
                    min_or_nan(1e-10 * fmax(1, exact.rate), 1e-13 + exact.error + summed.error));
        kinstab_velocity_free(grid);
    }
}

TEST(oblique_upwind_integrals_match_a_fine_grid) {
    uint64_t seed = 6;
    ks_rule fine, few;
    kinstab_velocity *grid;
    ks_rule_about(&fine, 0, 0.1, 20);
    assert_ok(ks_rule_hermite(&few, 4));
    assert_ok(ks_velocity_product((const ks_rule *[]){&fine, &fine, &few}, NULL, &grid));
    for (int n = 0; n < 40; n++) {
        kinstab_problem p = turned(&seed, any_problem(&seed));
        p.direction[2] = 0;
        p.kn = between(&seed, 1e-3, 1) / p.theta;
        p.kinetic_stencil = n % 2 ? KINSTAB_UPWIND1 : KINSTAB_UPWIND2;
        p.dx[0] = between(&seed, 0.03, 3) / p.theta;
        kinstab_matrices exact = matrices_of(p);
        p.velocity = grid;
        kinstab_matrices summed = matrices_of(p);
        for (int i = 0; i < 64; i++)
            assert_near(cabs(exact.C[i / 8][i % 8] - summed.C[i / 8][i % 8]), 0, 1e-10);
    }
    kinstab_velocity_free(grid);
}

/* A wave that is almost along an axis takes the Laplace form, at any theta Kn. */
TEST(oblique_upwind_integrals_join_those_along_an_axis) {
    uint64_t seed = 7;
    for (int n = 0; n < 200; n++) {
        kinstab_problem p = on_a_mesh(&seed, any_problem(&seed));
        p.kinetic_stencil = n % 2 ? KINSTAB_UPWIND1 : KINSTAB_UPWIND2;
        kinstab_result along = result_of(p);
        p.direction[1] = p.direction[2] = 1e-15;
        kinstab_result beside = result_of(p);
        assert_near(beside.rate, along.rate,
                    min_or_nan(1e-9 * fmax(1, along.rate), beside.error + along.error));
    }
}

TEST(stencils_approach_the_continuous_rate_at_their_order) {
    const struct {
        kinstab_stencil kinetic, synthetic;
        double order;
    } cases[] = {{KINSTAB_UPWIND1, KINSTAB_EXACT, 1},
                 {KINSTAB_UPWIND2, KINSTAB_CENTRAL4, 2},
                 {KINSTAB_CENTRAL2, KINSTAB_EXACT, 2},
                 {KINSTAB_EXACT, KINSTAB_CENTRAL2, 2},
                 {KINSTAB_CENTRAL4, KINSTAB_CENTRAL4, 4}};
    for (size_t i = 0; i < KS_COUNT(cases); i++)
        for (kinstab_scheme s = KINSTAB_GSIS1; s <= KINSTAB_HOLO; s++) {
            kinstab_problem p = KINSTAB_PROBLEM(.scheme = s, .kn = 0.5, .dt = 4, .theta = 2);
            double continuous = result_of(p).rate, errors[2];
            p.kinetic_stencil = cases[i].kinetic;
            p.synthetic_stencil = cases[i].synthetic;
            for (int halved = 0; halved < 2; halved++) {
                p.dx[0] = (cases[i].order > 2 ? 0.02 : 0.001) / (1 + halved);
                errors[halved] = fabs(result_of(p).rate - continuous);
            }
            assert_near(log2(errors[0] / errors[1]), cases[i].order, 0.05);
        }
}

TEST(grids_know_what_they_integrate) {
    kinstab_velocity *three = named_grid("hermite:3"), *uniform = named_grid("uniform:32:6"),
                     *narrow = named_grid("uniform:9:1.5");
    assert_near(ks_velocity_defect(three, 5), 0, 1e-14);
    assert_true(ks_velocity_defect(three, 6) > 0.1);
    assert_near(ks_velocity_defect(uniform, 7), 0, 1e-10);
    assert_true(ks_velocity_defect(narrow, 2) > 0.1);
    kinstab_velocity_free(three);
    kinstab_velocity_free(uniform);
    kinstab_velocity_free(narrow);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rotation_keeps_the_equations_and_the_rate),
        cmocka_unit_test(only_two_groups_of_parameters_matter),
        cmocka_unit_test(eigenpairs_have_small_residuals),
        cmocka_unit_test(holo_is_gsis2_without_viscosity),
        cmocka_unit_test(a_resolving_grid_matches_exact_integrals),
        cmocka_unit_test(oblique_upwind_integrals_match_a_fine_grid),
        cmocka_unit_test(oblique_upwind_integrals_join_those_along_an_axis),
        cmocka_unit_test(stencils_approach_the_continuous_rate_at_their_order),
        cmocka_unit_test(grids_know_what_they_integrate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
