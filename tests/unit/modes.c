/* The search for the worst mode against a plain loop over the modes. For a longer run, give a
 * factor for the number of random cases, and then perhaps a pattern of test names. */
#include "support.h"

#include <stdlib.h>
#include <string.h>

#include "kinetic/velocity.h"
#include "study/check/checked_case.h"
#include "study/search/net.h"
#include "study/search/scan.h"
#include "study/search/worst.h"

enum { GRIDS = 7 };

static kinstab_velocity *grids[GRIDS], *half_range;
static int repeats = 1;

/* hermite:4 with one axis stretched and, unless it is mirrored, drifting along a diagonal. */
static kinstab_velocity *skewed_grid(bool mirrored) {
    kinstab_velocity *even = named_grid("hermite:4"), *skewed;
    double nodes[64][3], weights[64];
    for (int i = 0; i < 64; i++) {
        for (int d = 0; d < 3; d++)
            nodes[i][d] =
                even->nodes[i].v[d] * (d == 1 ? 1.05 : 1) + (mirrored ? 0 : 0.03 * (d - 0.7));
        weights[i] = even->nodes[i].weight;
    }
    assert_ok(kinstab_velocity_new(64, nodes[0], weights, &skewed));
    kinstab_velocity_free(even);
    return skewed;
}

static int make_grids(void **state __attribute__((unused))) {
    const char *names[] = {"hermite:4", "hermite:5", "hermite:6", "hermite:8", "uniform:8:4"};
    for (int i = 0; i < GRIDS; i++)
        grids[i] = i < 5 ? named_grid(names[i]) : skewed_grid(i == 5);
    half_range = named_grid("half:4");
    return 0;
}

static int free_grids(void **state __attribute__((unused))) {
    for (int i = 0; i < GRIDS; i++)
        kinstab_velocity_free(grids[i]);
    kinstab_velocity_free(half_range);
    return 0;
}

static ks_case case_of(kinstab_problem p, kinstab_run run) {
    ks_case c;
    assert_null(ks_case_complete(&c, &p, &run));
    return c;
}

static ks_worst worst_of(ks_case c) {
    ks_worst worst;
    assert_ok(ks_find_worst(&c, KS_THE_WORST, &worst));
    return worst;
}

static kinstab_problem at_wave(kinstab_problem p, const double theta[3]) {
    p.theta = ks_length(theta);
    memcpy(p.direction, theta, sizeof p.direction);
    return completed(p);
}

/* By quadrature, and infinite where the iteration is singular. A rater's kernel, and the fast
 * engine of a sweep, must agree within their errors. */
static double rate_of(kinstab_problem p, ks_rater *rater) {
    kinstab_result truth = KINSTAB_RESULT();
    kinstab_status status = kinstab_rate(&p, &truth);
    assert_true(status == KINSTAB_SINGULAR || (status == KINSTAB_OK && truth.rate >= 0));
    if (status != KINSTAB_OK)
        return INFINITY;
    ks_symbols along[3];
    ks_wave_rate wave = ks_wave_of(&p, along);
    double rate = NAN, error;
    if (rater)
        ks_kernel_bounds(rater, 0, 1, &wave, &rate);
    if (!isnan(rate))
        assert_near(rate, truth.rate, wave.error + truth.error);
    p.engine = KINSTAB_FAST;
    if (rater && (ks_closed_forms_cover(&p) || ks_grid_covers(&p))) {
        assert_ok(kinstab_sweep(&p, 1, NULL, NULL, NULL, &rate, &error));
        assert_near(rate, truth.rate, error + truth.error);
    }
    return truth.rate;
}

static double rate_at(kinstab_problem p, const double theta[3]) {
    return rate_of(at_wave(p, theta), NULL);
}

/* Every mode, of every sign; without a frequency, theta serves for -theta. */
static double brute_force(const ks_case *c, ks_rater *rater) {
    kinstab_problem p = c->problem;
    int top[3], m[3];
    double worst = 0, theta[3], waves = c->run.periodic ? 2 : 1;
    ks_case_set_cells(c, c->problem.dx, &p);
    for (int d = 0; d < 3; d++)
        top[d] = (int)(c->run.length[d] / p.dx[d] / waves + 1e-6);
    for (m[0] = -top[0]; m[0] <= top[0]; m[0]++)
        for (m[1] = -top[1]; m[1] <= top[1]; m[1]++)
            for (m[2] = p.frequency != 0 ? -top[2] : 0; m[2] <= top[2]; m[2]++) {
                for (int d = 0; d < 3; d++)
                    theta[d] = m[d] ? waves * KS_PI * m[d] / c->run.length[d] : 0;
                double rate = rate_of(at_wave(p, theta), rater);
                if (ks_length(theta) > 0 || (!ks_is_steady(&p) && (c->run.periodic || rate > 1)))
                    worst = fmax(worst, rate);
            }
    return worst;
}

/* Coarse grids at large Kn, where the rate has ridges, with the options of real solvers. */
static kinstab_problem any_iteration(uint64_t *seed) {
    kinstab_problem p = on_a_mesh(seed, any_problem(seed));
    p.velocity = grids[pick(seed, GRIDS)];
    p.kn = pick(seed, 4) ? between(seed, 0.3, 10) : between(seed, 1e-3, 0.3);
    p.dt = p.kn * between(seed, 1, 300);
    p.delta_eff = p.delta_eff > 0 ? between(seed, 0.1, 10) / p.kn : 0;
    p.kinetic_stencil = (kinstab_stencil)pick(seed, 7);
    p.synthetic_time = (kinstab_time)pick(seed, 3);
    p.synthetic_flux = (kinstab_flux)(p.synthetic_stencil == KINSTAB_EXACT ? 0 : pick(seed, 3));
    p.consistency = pick(seed, 2);
    p.sweeps = pick(seed, 8) ? 1 : 2;
    p.relax_knudsen = pick(seed, 6) ? 0 : between(seed, 1, 100);
    return p;
}

/* Up to `most` cells along each of the first axes; a third of the meshes are squares or cubes. */
static ks_case any_mesh(uint64_t *seed, kinstab_problem p, int axes, int most, bool periodic) {
    kinstab_run run = KINSTAB_RUN(.periodic = periodic, .trust_stress = 1);
    bool even = pick(seed, 3) == 0;
    for (int d = 0; d < 3; d++) {
        bool anew = d == 0 || (d < axes && !even);
        run.length[d] = d >= axes ? 0 : anew ? between(seed, 0.3, 3) : run.length[0];
        p.dx[d] = anew ? run.length[d] / (2 + pick(seed, most - 1)) : p.dx[0];
    }
    return case_of(p, run);
}

static void assert_holds(int n, const ks_case *c, double truth) {
    ks_worst worst = worst_of(*c), first;
    double found = worst.status == KINSTAB_OK ? worst.result.rate : INFINITY;
    double slack = fmax(1, truth) * (1e-9 + fmin(worst.result.error, 1e-7));
    assert_true(worst.status == KINSTAB_OK || worst.status == KINSTAB_SINGULAR);
    if (found != truth && (!(found >= truth - slack) || (c->run.periodic && found > truth + slack)))
        fail_msg("case %d: the search found %.12g, and the loop %.12g", n, found, truth);
    assert_ok(ks_find_worst(c, KS_ANY_UNSTABLE, &first));
    assert_int_equal(first.bound < 1, worst.bound < 1);
}

TEST(the_example_of_worst_h) {
    ks_worst worst = worst_of(
        case_of(KINSTAB_PROBLEM(.scheme = KINSTAB_CIS, .kn = 1e-3, .dt = INFINITY, .dx = {0.1}),
                KINSTAB_RUN(.length = {1}, .periodic = 1)));
    assert_true(worst.coverage == KINSTAB_EVERY_MODE && worst.modes == 9);
    assert_near(worst.at.theta, 2 * KS_PI, 1e-14);
    assert_near(1 - worst.result.rate, pow(2e-3 * KS_PI, 2) / 2, 1e-8);
}

TEST(the_example_of_lattice_h) {
    ks_case c = case_of(KINSTAB_PROBLEM(.kn = 1, .dt = 1, .dx = {1.0 / 4, 1.0 / 6}),
                        KINSTAB_RUN(.length = {1, 1}, .periodic = 1));
    ks_wave_lattice l = ks_lattice_of(&c);
    kinstab_problem at = ks_problem_at(&l, &(ks_run_point){.along = {{1}, {3}}, .kn = 1});
    assert_true(ks_axis_size(&l.along[0]) == 3 && ks_axis_size(&l.along[1]) == 4);
    assert_near(at.theta * at.direction[0], 2 * KS_PI, 1e-13);
    assert_near(at.theta * at.direction[1], 6 * KS_PI, 1e-13);
    c.problem.mach[0] = c.problem.mach[1] = 0.5;
    l = ks_lattice_of(&c);
    assert_true(ks_axis_size(&l.along[0]) == 5 && ks_axis_size(&l.along[1]) == 4);
}

TEST(small_meshes_match_a_loop_over_their_modes) {
    static const int MOST_CELLS[] = {60, 10, 4};
    uint64_t seed = 1;
    int stable = 0, cases = 120 * repeats;
    for (int n = 0; n < cases; n++) {
        kinstab_problem p = any_iteration(&seed);
        bool periodic = n % (n % 3 ? 14 : 2) != 0; /* the search between modes is the dear part */
        p.dt = pick(&seed, 8) ? p.dt : INFINITY;
        p.velocity = n % 3 == 2 || pick(&seed, 10) ? p.velocity : NULL;
        ks_case c = any_mesh(&seed, p, 1 + n % 3, MOST_CELLS[n % 3] * (1 + periodic), periodic);
        double truth = brute_force(&c, NULL);
        assert_holds(n, &c, truth);
        stable += truth < 1;
    }
    assert_in_range(stable, cases / 5, cases * 4 / 5);
}

TEST(inexact_sweeps_keep_the_symmetries_that_are_used) {
    uint64_t seed = 2;
    for (int n = 0; n < 16 * repeats; n++) {
        kinstab_problem p = any_iteration(&seed);
        p.velocity = grids[0];
        p.kinetic_stencil = KINSTAB_UPWIND2;
        p.sweep_solver = (kinstab_sweep_solver)(n % 4);
        p.lagged_loss = n % 4 ? 0 : 0.3;
        ks_case c = any_mesh(&seed, p, n % 3 ? 2 : 3, n % 3 ? 9 : 5, true);
        assert_holds(n, &c, brute_force(&c, NULL));
    }
}

/* A number of which only the range is known. One that has a sign is often zero, or tiny. */
static double any_number(uint64_t *seed, const ks_parameter_info *info) {
    if (info->kind == KS_WHOLE)
        return 1 + pick(seed, (int)fmin(4, info->range.most));
    if (info->range.above < -1)
        return (pick(seed, 5) - 2) * (pick(seed, 4) ? 0.5 : between(seed, 1e-6, 0.5));
    if (info->range.most <= 2)
        return between(seed, 0.3, 1) * info->range.most;
    return isinf(info->range.most) && pick(seed, 3) == 0 ? INFINITY : between(seed, 0.1, 30);
}

static void draw_parameter(uint64_t *seed, ks_parameter id, kinstab_problem *p) {
    const ks_parameter_info *info = &ks_parameters[id];
    if (info->kind == KS_GRID) {
        p->velocity =
            (kinstab_velocity *[]){grids[0], grids[5], grids[6], half_range}[pick(seed, 4)];
    } else if (info->kind == KS_WORD) {
        int words = 0;
        while (info->words[words])
            words++;
        ks_set(p, id, pick(seed, words));
    } else if (info->size == sizeof(double[3])) {
        for (size_t d = 0, count = 1 + pick(seed, 3); d < count; d++)
            memcpy((char *)p + info->offset + d * sizeof(double),
                   (double[]){any_number(seed, info)}, sizeof(double));
    } else {
        ks_set(p, id, any_number(seed, info));
    }
}

/* A small periodic mesh, with changes to one line of the table of parameters or, for KS_PARAMETERS,
 * to any. Those that `check` would refuse are left out. The mesh keeps its cells, but an axis that
 * it lacks gets others. */
static ks_case any_case_of_the_table(uint64_t *seed, int axes, ks_parameter line) {
    bool is_any = line == KS_PARAMETERS;
    kinstab_problem p = any_iteration(seed);
    if (pick(seed, is_any ? 4 : 2) == 0) /* which the closed forms serve */
        p = KINSTAB_PROBLEM(.scheme = p.scheme, .kn = p.kn, .dt = p.dt);
    if (p.velocity)
        draw_parameter(seed, KS_P_VELOCITY, &p);
    ks_case c = any_mesh(seed, p, axes, (int[]){12, 5, 3}[axes - 1], true), changed;
    p = c.problem;
    for (int d = axes; d < 3; d++)
        p.dx[d] *= between(seed, 0.1, 2);
    for (int changes = (int)between(seed, 5, 4 * KS_PARAMETERS); changes > 0; changes--) {
        char room[KS_BOX_SENTENCE];
        kinstab_problem tried = p;
        kinstab_run run = KINSTAB_RUN(.periodic = 1, .trust_stress = 1);
        memcpy(run.length, c.run.length, sizeof run.length);
        draw_parameter(seed, is_any ? (ks_parameter)pick(seed, KS_PARAMETERS) : line, &tried);
        memcpy(tried.dx, p.dx, sizeof p.dx);
        if (!ks_case_complete(&changed, &tried, &run) && !ks_case_fault(&changed, room)) {
            p = tried;
            c = changed;
        }
    }
    return c;
}

static void assert_same_rate(kinstab_problem p, const double theta[3], const double image[3]) {
    kinstab_result a = result_of(at_wave(p, theta)), b = result_of(at_wave(p, image));
    assert_near(a.rate, b.rate, a.error + b.error + 1e-12 * a.rate);
}

/* The worst mode is often its own image, so this takes a wave that is not. */
static void assert_symmetries_hold(uint64_t *seed, const ks_case *c) {
    ks_sign_symmetry symmetry = ks_case_symmetry(c);
    ks_wave_lattice lattice = ks_lattice_of(c);
    double theta[3];
    for (int d = 0; d < 3; d++)
        theta[d] = c->run.length[d] != 0 ? between(seed, 0.3, 3) / c->problem.dx[d] : 0;
    if (symmetry.reversal)
        assert_same_rate(c->problem, theta, (double[3]){-theta[0], -theta[1], -theta[2]});
    for (int d = 0; d < ks_case_directions(c); d++) {
        double image[3] = {theta[0], theta[1], theta[2]};
        int other = lattice.along[d].swaps_with;
        image[d] = -theta[d];
        if (symmetry.mirrors >> d & 1)
            assert_same_rate(c->problem, theta, image);
        if (other < 0)
            continue;
        image[d] = theta[other];
        image[other] = theta[d];
        assert_same_rate(c->problem, theta, image);
    }
}

/* Each kernel and each symmetry must honour a parameter or decline it, also one that is added to
 * the table later. So every parameter must have had two values among the cases. */
TEST(kernels_and_symmetries_keep_to_every_parameter) {
    uint64_t seed = 2;
    kinstab_problem last = {0};
    ks_parameter_set varied = KS_ONLY(KS_P_DIRECTION);
    for (int n = 0; n < 600 * repeats; n++) {
        ks_case c =
            n % 5 ? any_case_of_the_table(&seed, 1, (ks_parameter)(n / 5 % KS_PARAMETERS))
                  : any_case_of_the_table(&seed, (int[]){1, 2, 1, 2, 1, 3}[n % 6], KS_PARAMETERS);
        ks_rater rater;
        assert_ok(ks_rater_new(&c, &rater));
        double truth = brute_force(&c, &rater);
        assert_holds(n, &c, truth);
        if (isfinite(truth))
            assert_symmetries_hold(&seed, &c);
        ks_rater_free(&rater);
        for (ks_parameter id = 0; id < KS_PARAMETERS && n > 0; id++)
            if (fabs(ks_get(&c.problem, id) - ks_get(&last, id)) > 0)
                varied |= KS_ONLY(id);
        last = c.problem;
    }
    assert_int_equal(varied, KS_EVERY_PARAMETER);
}

/* Any gas on a small mesh, which moves along some of its axes or has a frequency, or both. */
static ks_case any_moving_gas(uint64_t *seed, int axes, bool periodic, bool inexact) {
    static const int MOST_CELLS[] = {30, 7, 4};
    kinstab_problem p = any_iteration(seed);
    int kind = pick(seed, 4);
    p.model = (kinstab_model)pick(seed, 5);
    p.pr = 0;
    p.components =
        p.model == KINSTAB_ES_BGK || p.model == KINSTAB_RYKOV ? 3 : axes + pick(seed, 4 - axes);
    p.velocity = inexact                      ? grids[0]
                 : axes == 3 || pick(seed, 4) ? grids[pick(seed, 3) * 2 + pick(seed, 2)]
                                              : NULL;
    for (int d = 0; d < p.components && kind > 0; d++)
        p.mach[d] = pick(seed, 4) ? (pick(seed, 5) - 2) * 0.7 : p.mach[0];
    p.frequency = kind < 2 ? between(seed, 0.3, 30) : 0;
    p.dt = kind < 2 ? INFINITY : p.dt;
    p.kinetic_stencil = inexact ? KINSTAB_UPWIND2 : p.kinetic_stencil;
    p.sweep_solver = (kinstab_sweep_solver)(inexact ? pick(seed, 4) : 0);
    p.cfl = inexact && (!p.sweep_solver || pick(seed, 2)) ? between(seed, 1, 100) : 0;
    return any_mesh(seed, p, axes, MOST_CELLS[axes - 1], periodic);
}

TEST(a_mean_flow_or_a_frequency_gets_every_sign) {
    uint64_t seed = 7;
    for (int n = 0; n < 90 * repeats; n++) {
        bool inexact = n % 5 == 0;
        ks_case c = any_moving_gas(&seed, 1 + n % 3, n % (n % 3 == 2 ? 16 : 4) != 0, inexact);
        assert_holds(n, &c, brute_force(&c, NULL));
    }
}

/* With a frequency, a wave that runs with the flow differs from one that runs against it. */
TEST(an_interval_of_theta_holds_both_ways) {
    for (int way = -1; way <= 1; way += 2) {
        kinstab_problem p = PROBLEM(.scheme = KINSTAB_GSIS2, .kn = 0.3, .dt = INFINITY,
                                    .frequency = 3, .mach = {0.5 * way});
        double with = rate_at(p, (double[3]){2}), against = rate_at(p, (double[3]){-2});
        ks_case c = case_of(p, KINSTAB_RUN(.theta_min = 2, .theta_max = 2, .trust_stress = 1));
        assert_true(fabs(with - against) > 0.01);
        assert_near(worst_of(c).result.rate, fmax(with, against), 1e-12);
    }
}

/* A lagged loss grows only where the wave keeps pace with a node, here between two modes. */
TEST(a_ridge_between_low_modes_is_found) {
    kinstab_problem p =
        KINSTAB_PROBLEM(.scheme = KINSTAB_CIS, .kn = 8.3, .dt = INFINITY, .frequency = 5.1,
                        .lagged_loss = 0.55, .velocity = grids[0], .dx = {0.1});
    ks_case c = case_of(p, KINSTAB_RUN(.length = {1}));
    assert_true(brute_force(&c, NULL) < 0.7);
    assert_holds(0, &c, 0.55 / 0.45 - 1e-7);
    c.problem.kn = 7;
    assert_holds(1, &c, 0.55 / 0.45 - 1e-7);
}

/* In two directions, such a ridge can pass between all the modes. So can the pole of steady HOLO,
 * here just short of the checkerboard along x2. */
TEST(narrow_peaks_between_the_modes_of_a_plane_are_found) {
    kinstab_problem ridge =
        KINSTAB_PROBLEM(.scheme = KINSTAB_CIS, .kn = 20, .dt = INFINITY, .frequency = 7,
                        .lagged_loss = 0.63, .velocity = grids[0], .dx = {0.1, 0.25});
    kinstab_problem pole =
        KINSTAB_PROBLEM(.scheme = KINSTAB_HOLO, .kn = 3.1, .dt = INFINITY, .frequency = 0.85,
                        .pr = 0.4, .r = 0.52, .stream_weight = 0.45, .velocity = grids[6],
                        .dx = {0.038, 0.0855}, .kinetic_stencil = KINSTAB_UPWIND3,
                        .synthetic_stencil = KINSTAB_CENTRAL4);
    ks_case cases[] = {case_of(ridge, KINSTAB_RUN(.length = {0.4, 0.5})),
                       case_of(pole, KINSTAB_RUN(.length = {0.304, 1.2825}))};
    for (int n = 0; n < 2; n++) {
        assert_true(brute_force(&cases[n], NULL) < 0.9);
        assert_holds(n, &cases[n], 1.5);
    }
}

/* The flow carries a wave just short of the checkerboard at the pace of the frequency. */
TEST(a_resonance_of_the_density_is_found) {
    kinstab_problem p =
        KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS1, .pr = 1.354, .kn = 0.05, .dt = INFINITY,
                        .frequency = 0.4092, .r = 0.5133, .stream_weight = 0.9978, .components = 2,
                        .conserve = 1, .mach = {0.9436}, .velocity = grids[0],
                        .kinetic_stencil = KINSTAB_CENTRAL2, .synthetic_stencil = KINSTAB_CENTRAL4,
                        .dx = {0.3403});
    ks_case c =
        case_of(p, KINSTAB_RUN(.length = {3 * 0.3403}, .kn_max = 0.4119, .trust_stress = 1));
    assert_holds(0, &c, 0.77);
}

/* Advice asks only whether any wave grows. The samples beside this peak are all below 0.85. */
TEST(a_search_for_growth_climbs_from_low_samples_with_a_frequency) {
    kinstab_problem p =
        KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS1, .pr = 1, .kn = 1.432, .dt = INFINITY,
                        .frequency = 5.116, .r = 0.3521, .stream_weight = 0.8155, .relax = 0.6813,
                        .velocity = grids[0], .kinetic_stencil = KINSTAB_UPWIND1,
                        .synthetic_stencil = KINSTAB_CENTRAL4, .dx = {0.3753, 0.0802});
    ks_case c = case_of(p, KINSTAB_RUN(.length = {6 * 0.3753, 16 * 0.0802}, .dx_coarsest = {1.104},
                                       .trust_stress = 1));
    assert_holds(0, &c, 1.04);
}

/* A scan of the whole lattice is the enumeration that the small meshes hold to the plain loop. */
static double enumerate(const ks_case *c) {
    ks_wave_lattice lattice = ks_lattice_of(c);
    ks_worst_so_far so_far = {.margin = 1, .enough = INFINITY};
    ks_rater rater;
    assert_ok(ks_rater_new(c, &rater));
    assert_ok(ks_scan(&rater, &lattice, &(ks_run_point){.kn = c->problem.kn}, &so_far));
    ks_rater_free(&rater);
    return ks_highest_bound(&so_far);
}

/* Near the continuum, sound that the frequency drives, or that stands in a supersonic flow, raises
 * a peak that is a few thousandths of theta wide. */
TEST(a_resonance_is_found) {
    kinstab_problem p =
        PROBLEM(.scheme = KINSTAB_GSIS2, .kn = 1e-4, .dt = INFINITY, .frequency = 37, .pr = 1);
    double resonant = 37 / sqrt(5.0 / 6), peak = rate_at(p, (double[3]){resonant});
    assert_true(peak > 3 * rate_at(p, (double[3]){1.1 * resonant}));
    ks_case line = case_of(p, KINSTAB_RUN(.theta_min = 1, .theta_max = 60, .trust_stress = 1));
    assert_true(worst_of(line).result.rate >= peak * (1 - 1e-9));
    p = PROBLEM(.scheme = KINSTAB_GSIS1, .kn = 1e-4, .dt = INFINITY, .mach = {1.7}, .pr = 1,
                .dx = {0.002}, .synthetic_stencil = KINSTAB_CENTRAL4,
                .synthetic_flux = KINSTAB_RHIE_CHOW);
    ks_case mesh = case_of(p, KINSTAB_RUN(.length = {1, 0.2}, .trust_stress = 1));
    assert_holds(0, &mesh, enumerate(&mesh));
}

/* Upwinding along several axes is left to one case in eight, as it costs ten times as much. */
TEST(searches_with_exact_integrals_match_the_enumeration) {
    uint64_t seed = 5;
    for (int n = 0; n < 6 * repeats; n++) {
        kinstab_problem p = any_iteration(&seed);
        int axes = 2 + n % 2;
        kinstab_run run =
            KINSTAB_RUN(.length = {1, 1, axes == 3}, .periodic = n % 3 > 0, .trust_stress = 1);
        p.velocity = NULL;
        p.kn = between(&seed, 1e-3, 1);
        p.dt = p.kn * between(&seed, 1, 300);
        p.kinetic_stencil = n % 8 == 7 ? KINSTAB_UPWIND2 : n % 4 ? KINSTAB_CENTRAL4 : KINSTAB_EXACT;
        for (int d = 0; d < 3; d++)
            p.dx[d] = d && n % 5 < 4
                          ? p.dx[0]
                          : 1.0 / ((axes == 3 ? 20 + pick(&seed, 6) : 91 + pick(&seed, 20)) *
                                   (1 + run.periodic));
        ks_case c = case_of(p, run);
        assert_holds(n, &c, enumerate(&c));
    }
}

/* The periodic meshes above are so small that every mode is visited. On this one the climbs stall
 * on a crest, 0.16% below its top, unless the modes along it are visited too. */
TEST(a_crest_is_followed_to_its_top) {
    ks_case c = case_of(KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS2, .kn = 0.07, .dt = 20.3,
                                        .dx = {1.0 / 110}, .kinetic_stencil = KINSTAB_CENTRAL4,
                                        .synthetic_stencil = KINSTAB_CENTRAL2),
                        KINSTAB_RUN(.length = {1, 1, 1}, .periodic = 1, .trust_stress = 1));
    ks_worst worst = worst_of(c);
    assert_int_equal(worst.coverage, KINSTAB_SEARCHED);
    assert_near(worst.bound, enumerate(&c), 1e-9);
}

TEST(nets_past_the_budget_match_the_enumeration) {
    uint64_t seed = 6;
    for (int n = 0; n < repeats; n++) {
        kinstab_problem p = any_iteration(&seed);
        p.velocity = grids[n % 3];
        p.kinetic_stencil = KINSTAB_UPWIND2;
        p.dx[0] = p.dx[1] = p.dx[2] = 1.0 / (324 + pick(&seed, 20));
        ks_case c = case_of(p, KINSTAB_RUN(.length = {1, 1, 1}, .periodic = 1, .trust_stress = 1));
        double truth = enumerate(&c);
        ks_worst worst = worst_of(c);
        assert_int_equal(worst.coverage, KINSTAB_SEARCHED);
        assert_near(worst.bound, truth, 1e-9 * truth);
    }
}

/* One axis of a square crosses the resonances, and so has more samples than the other. A scan
 * that took them for twins would leave out the waves that are short along both. */
TEST(a_net_swaps_no_axes_with_unlike_samples) {
    ks_case c = case_of(KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS1, .kn = 1e-3, .dt = INFINITY,
                                        .frequency = 1, .dx = {0.002},
                                        .kinetic_stencil = KINSTAB_CENTRAL2, .velocity = grids[0]),
                        KINSTAB_RUN(.length = {1, 1}, .periodic = 1));
    ks_wave_lattice net = ks_lattice_of(&c);
    assert_int_equal(net.along[1].swaps_with, 0);
    assert_ok(ks_lay_net(&net, 1e-3, (ks_net_budget){1e6, 1e6, 1e6}, &(ks_net_steps){1, 0.4}));
    assert_true(net.along[0].count > net.along[1].count);
    assert_int_equal(net.along[1].swaps_with, -1);
    ks_net_free(&net);
}

/* A drift along x1 - x2, which no mirror and no swap of axes leaves alone. */
static kinstab_status drifting(const kinstab_problem *p, const double theta[3],
                               const kinstab_integrals *integrals, kinstab_complex L[8][8],
                               kinstab_complex R[8][8]) {
    (void)p, (void)integrals;
    for (int i = 0; i < 8; i++)
        L[i][i] = 1;
    R[0][0] = 1.5 * exp(-fabs(fabs(theta[0] - 2 * theta[1]) - 14 * KS_PI) -
                        fabs(3 * theta[1] + 2 * theta[0]));
    return KINSTAB_OK;
}

TEST(own_equations_get_every_sign) {
    ks_worst worst =
        worst_of(case_of(KINSTAB_PROBLEM(.kn = 1, .dt = 1, .dx = {0.1}, .equations = drifting),
                         KINSTAB_RUN(.length = {1, 1}, .periodic = 1)));
    assert_near(worst.result.rate, 1.5, 1e-12);
    assert_near(worst.at.theta, 2 * KS_PI * hypot(3, 2), 1e-12);
}

/* The run at one of its Knudsen numbers, on an even mesh of one of its cell sizes. */
static ks_case any_part(uint64_t *seed, const ks_case *c) {
    ks_case part = *c;
    double dx[3];
    part.problem.kn = part.run.kn_max = between(seed, c->problem.kn, c->run.kn_max);
    for (int d = 0; d < 3; d++)
        dx[d] = between(seed, c->problem.dx[d], c->run.dx_coarsest[d]);
    ks_case_set_cells(c, dx, &part.problem);
    for (int d = 0; d < 3; d++)
        part.run.dx_coarsest[d] = part.problem.dx[d];
    return part;
}

static void assert_tops_parts(int n, uint64_t *seed, const ks_case *c, int parts) {
    ks_worst worst = worst_of(*c);
    assert_int_equal(worst.coverage, KINSTAB_SEARCHED);
    for (int i = 0; i < parts; i++) {
        ks_case part = any_part(seed, c);
        double rate = enumerate(&part);
        if (!(rate <= worst.bound * (1 + 1e-9)))
            fail_msg("case %d: the search found %.9g, and a mode has %.9g", n, worst.bound, rate);
    }
}

TEST(intervals_and_graded_cells_top_their_parts) {
    static const int MOST_CELLS[] = {300, 60, 12};
    uint64_t seed = 3;
    for (int n = 0; n < 18 * repeats; n++) {
        kinstab_problem p = any_iteration(&seed);
        p.velocity = grids[pick(&seed, GRIDS - 1)];
        p.kinetic_stencil = n % 2 ? KINSTAB_UPWIND2 : p.kinetic_stencil;
        ks_case c = any_mesh(&seed, p, 1 + n % 3, MOST_CELLS[n % 3], n % 2 == 0);
        c.run.kn_max = n % 4 == 1 ? p.kn : p.kn * between(&seed, 2, 30);
        for (int d = 0; d < 2 && n % 2; d++)
            c.run.dx_coarsest[d] =
                fmax(c.problem.dx[d], fmin(c.run.length[d], 4 * c.problem.dx[d]));
        assert_tops_parts(n, &seed, &c, 30);
    }
}

/* Inexact sweeps are dear, so that these nets are thinned. Their parts are visited whole. */
TEST(thinned_nets_top_their_parts) {
    uint64_t seed = 9;
    for (int n = 0; n < 2 * repeats; n++) {
        kinstab_problem p = any_iteration(&seed);
        p.velocity = grids[n % 2 ? 2 : 0];
        p.kinetic_stencil = n % 3 ? KINSTAB_UPWIND2 : KINSTAB_FROMM;
        p.sweep_solver = (kinstab_sweep_solver)(1 + n % 3);
        p.passes = 1 + pick(&seed, 4);
        p.dx[0] = p.dx[1] = p.dx[2] = 1.0 / (40 + pick(&seed, 40));
        ks_case c = case_of(p, KINSTAB_RUN(.length = {1, 0.8}, .dx_coarsest = {0.1, 0.08},
                                           .kn_max = 5 * p.kn, .trust_stress = 1));
        assert_tops_parts(n, &seed, &c, 6);
    }
}

TEST(an_interval_of_mach_numbers_tops_its_parts) {
    uint64_t seed = 8;
    for (int n = 0; n < 18 * repeats; n++) {
        ks_case c = any_moving_gas(&seed, 1 + n % 2, n % 3 > 0, n % 9 == 0), part = c;
        c.run.mach_max[0] = c.problem.mach[0] + between(&seed, 0.2, 2.5);
        c.run.mach_max[1] = n % 4 == 1 ? 0.3 : 0;
        ks_worst worst = worst_of(c);
        assert_int_equal(worst.coverage, KINSTAB_SEARCHED);
        assert_true(worst.at.mach[0] >= c.problem.mach[0] && worst.at.mach[0] <= c.run.mach_max[0]);
        for (int i = 0; i <= 60; i++) {
            ks_case_mach(&c, i / 60.0, part.problem.mach);
            double rate = enumerate(&part);
            if (!(rate <= worst.bound * (1 + 1e-7)))
                fail_msg("case %d: the search found %.9g, and a mode has %.9g", n, worst.bound,
                         rate);
        }
    }
}

/* At rest, theta and -theta tie. The rate of one falls with the flow, and that of the other rises
 * to a peak at Mach 0.005, long before the next sample. */
TEST(a_peak_beside_the_gas_at_rest_is_found) {
    for (int way = -1; way <= 1; way += 2) {
        kinstab_problem p =
            PROBLEM(.scheme = KINSTAB_GSIS1, .pr = 1, .components = 1, .kn = 0.13, .dt = INFINITY,
                    .frequency = 0.02, .dx = {0.75}, .kinetic_stencil = KINSTAB_UPWIND3,
                    .stress = KINSTAB_FULL, .velocity = grids[3]);
        ks_case c = case_of(p, KINSTAB_RUN(.length = {3}, .periodic = 1, .trust_stress = 1));
        double at_rest = enumerate(&c);
        c.problem.mach[0] = 0.005 * way;
        double peak = enumerate(&c);
        assert_true(peak > at_rest * (1 + 1e-4));
        c.problem.mach[0] = 0;
        c.run.mach_max[0] = 0.5 * way;
        assert_true(worst_of(c).bound >= peak * (1 - 1e-9));
    }
}

/* At rest the checkerboard is a saddle, from which no step in the flow or the wave alone leads up.
 */
TEST(a_peak_of_a_moving_gas_between_the_modes_is_found) {
    kinstab_problem p =
        KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS2, .pr = 1, .kn = 1.514, .dt = 27.66,
                        .stress = KINSTAB_FULL, .stream_weight = 1, .synthetic_time = KINSTAB_BDF2,
                        .relax_knudsen = 0.2978, .kinetic_stencil = KINSTAB_CENTRAL4,
                        .velocity = grids[3], .dx = {0.0698, 0.0694, 0.0698});
    ks_case c = case_of(p, KINSTAB_RUN(.length = {17 * 0.0698, 12 * 0.0694}, .mach_max = {0.124},
                                       .trust_stress = 1));
    p.mach[0] = 0.02;
    double peak = rate_at(p, (double[3]){KS_PI / 0.0698 - 0.027, KS_PI / 0.0694 - 0.027});
    assert_true(peak > 1.05 * enumerate(&c));
    assert_holds(0, &c, peak);
}

TEST(an_oblique_interval_of_theta_tops_a_dense_scan) {
    enum { COUNT = 4000 };
    static double theta[COUNT], rates[COUNT];
    uint64_t seed = 4;
    for (int n = 0; n < 12 * repeats; n++) {
        kinstab_problem p = turned(&seed, any_iteration(&seed));
        p.velocity = grids[pick(&seed, GRIDS - 1)];
        p.kinetic_stencil = n % 2 ? KINSTAB_CENTRAL2 : KINSTAB_UPWIND3;
        p.dx[0] = p.dx[1] = p.dx[2] = between(&seed, 0.003, 0.1);
        ks_worst worst = worst_of(
            case_of(p, KINSTAB_RUN(.theta_min = 1, .theta_max = 3 / p.dx[0], .trust_stress = 1)));
        for (int i = 0; i < COUNT; i++)
            theta[i] = 1 + (3 / p.dx[0] - 1) * i / COUNT;
        p.engine = KINSTAB_FAST;
        assert_ok(kinstab_sweep(&p, COUNT, NULL, NULL, theta, rates, NULL));
        for (int i = 0; i < COUNT; i++)
            if (!(rates[i] <= worst.bound * (1 + 1e-7)))
                fail_msg("case %d: the search found %.9g, and the scan %.9g", n, worst.bound,
                         rates[i]);
    }
}

#define UPWIND(...)                                                                                \
    KINSTAB_PROBLEM(.kinetic_stencil = KINSTAB_UPWIND2, .synthetic_stencil = KINSTAB_CENTRAL2,     \
                    __VA_ARGS__)

/* Each of these passed a search by samples and climbs alone. */
TEST(narrow_ridges_and_the_uniform_mode_are_found) {
    kinstab_velocity *twelve = named_grid("hermite:12");
    const struct {
        kinstab_problem p;
        kinstab_run run;
        double least;
    } cases[] = {
        {UPWIND(.scheme = KINSTAB_GSIS1, .kn = 1.7, .dt = 20.8, .dx = {0.002},
                .velocity = grids[2]),
         KINSTAB_RUN(.length = {1, 1}), 1.0149},
        {UPWIND(.scheme = KINSTAB_GSIS2, .kn = 3, .dt = 300, .dx = {0.01}, .velocity = grids[2]),
         KINSTAB_RUN(.length = {1, 1, 1}, .trust_stress = 1, .periodic = 1), 1.00261},
        {UPWIND(.scheme = KINSTAB_GSIS1, .kn = 8, .dt = 300, .dx = {0.002}, .velocity = grids[3]),
         KINSTAB_RUN(.length = {1, 1, 1}, .trust_stress = 1), 1.0415},
        {KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS1, .kn = 0.64, .dt = 10, .dx = {0.1, 0.002},
                         .velocity = twelve, .synthetic_stencil = KINSTAB_CENTRAL4,
                         .time = KINSTAB_BE, .relax = 0.7),
         KINSTAB_RUN(.length = {1, 1}, .trust_stress = 1), 1.0445},
        {UPWIND(.kn = 0.1, .dt = 50, .dx = {0.02}, .velocity = grids[4]),
         KINSTAB_RUN(.length = {1}), 1.0098}};
    for (size_t i = 0; i < KS_COUNT(cases); i++) {
        ks_worst worst = worst_of(case_of(cases[i].p, cases[i].run));
        assert_int_equal(worst.result.stability, KINSTAB_UNSTABLE);
        assert_true(worst.result.rate > cases[i].least);
    }
    kinstab_velocity_free(twelve);
}

/* A pass takes the uniform error in h to (P - A) / P times itself. Pseudo-time holds that down in
 * fine cells, and streaming does so on every other wave. */
TEST(the_uniform_mode_may_grow_in_the_coarsest_cells_alone) {
    kinstab_problem p = UPWIND(.kn = 10, .dt = 100, .lagged_loss = 0.9, .cfl = 1000, .dx = {0.001},
                               .velocity = grids[0], .scheme = KINSTAB_CIS);
    double p_minus_a = 10 * grids[0]->fastest / (1000 * 0.2) - 0.9;
    assert_true(worst_of(case_of(p, KINSTAB_RUN(.length = {1}))).bound < 1);
    ks_worst worst = worst_of(case_of(p, KINSTAB_RUN(.length = {1}, .dx_coarsest = {0.2})));
    assert_near(worst.result.rate, -p_minus_a / (1.2 + p_minus_a), 1e-9);
}

/* Jacobi's P holds the cells of an axis that the mesh lacks, which are never the narrowest. */
TEST(a_scan_has_the_cells_of_the_point_that_it_reports) {
    kinstab_problem p = KINSTAB_PROBLEM(.scheme = KINSTAB_CIS, .kn = 0.876, .dt = INFINITY,
                                        .kinetic_stencil = KINSTAB_FROMM, .velocity = grids[0],
                                        .sweep_solver = KINSTAB_JACOBI, .lagged_loss = 0.57,
                                        .dimensions = 2, .dx = {0.2, 0.01});
    ks_case c = case_of(p, KINSTAB_RUN(.length = {0.8}, .periodic = 1));
    double truth = brute_force(&c, NULL);
    assert_true(truth > 1.2);
    assert_holds(0, &c, truth);
}

TEST(only_an_even_count_of_cells_holds_a_checkerboard) {
    const double dx[] = {1.0 / 24, 1.0 / 25, 0.0417, 0.0401}, modes[] = {0, 24, 0, 24};
    for (size_t i = 0; i < KS_COUNT(dx); i++) {
        ks_worst worst = worst_of(
            case_of(UPWIND(.scheme = KINSTAB_GSIS1, .kn = 0.1, .dt = INFINITY, .dx = {dx[i]}),
                    KINSTAB_RUN(.length = {1}, .periodic = 1)));
        assert_int_equal(worst.status, modes[i] ? KINSTAB_OK : KINSTAB_SINGULAR);
        assert_true(!modes[i] || (worst.coverage == KINSTAB_EVERY_MODE && worst.modes == modes[i]));
    }
}

/* On two cells, a steady synthetic step with a face flux leaves no error at all. */
TEST(a_run_whose_rates_are_all_zero_has_a_worst_mode) {
    kinstab_problem p =
        UPWIND(.scheme = KINSTAB_HOLO, .pr = 1, .kn = 1, .dt = INFINITY, .dx = {0.5},
               .synthetic_flux = KINSTAB_RUSANOV, .velocity = grids[0]);
    assert_near(worst_of(case_of(p, KINSTAB_RUN(.length = {1}, .periodic = 1))).result.rate, 0,
                1e-15);
}

static void note_progress(void *listener, double share) {
    double *last = listener;
    assert_true(share >= *last && share <= 1 + 1e-12);
    *last = share;
}

TEST(threads_change_nothing_and_progress_rises_to_one) {
    double progress = 0;
    ks_case c = case_of(UPWIND(.scheme = KINSTAB_GSIS2, .kn = 2, .dt = 100,
                               .dx = {0.01, 0.0125, 0.02}, .velocity = grids[0]),
                        KINSTAB_RUN(.length = {1, 1, 1}, .periodic = 1));
    ks_worst alone = worst_of(c);
    c.run.threads = 3;
    c.progress = note_progress;
    c.listener = &progress;
    ks_worst shared = worst_of(c);
    assert_memory_equal(alone.at.direction, shared.at.direction, sizeof alone.at.direction);
    assert_near(alone.bound, shared.bound, 0);
    assert_near(shared.modes, 100 * 80 * 50, 0);
    assert_near(progress, 1, 1e-12);
}

/* Without upwinding, ridges are as narrow as the modes all the way to the shortest wave. */
TEST(a_mesh_past_the_budget_is_searched_or_left_unresolved) {
    kinstab_problem p = UPWIND(.kn = 1, .dt = 1e3, .dx = {1e-4}, .velocity = grids[0]);
    assert_int_equal(worst_of(case_of(p, KINSTAB_RUN(.length = {1, 1}, .periodic = 1))).coverage,
                     KINSTAB_SEARCHED);
    p.kinetic_stencil = KINSTAB_CENTRAL2;
    p.dx[0] = 1e-7;
    assert_int_equal(
        worst_of(case_of(p, KINSTAB_RUN(.length = {1, 1e-7}, .periodic = 1, .kn_max = 1.1)))
            .coverage,
        KINSTAB_UNRESOLVED);
}

int main(int count, char **arguments) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_example_of_worst_h),
        cmocka_unit_test(the_example_of_lattice_h),
        cmocka_unit_test(small_meshes_match_a_loop_over_their_modes),
        cmocka_unit_test(inexact_sweeps_keep_the_symmetries_that_are_used),
        cmocka_unit_test(kernels_and_symmetries_keep_to_every_parameter),
        cmocka_unit_test(a_mean_flow_or_a_frequency_gets_every_sign),
        cmocka_unit_test(an_interval_of_theta_holds_both_ways),
        cmocka_unit_test(a_ridge_between_low_modes_is_found),
        cmocka_unit_test(narrow_peaks_between_the_modes_of_a_plane_are_found),
        cmocka_unit_test(a_search_for_growth_climbs_from_low_samples_with_a_frequency),
        cmocka_unit_test(a_resonance_of_the_density_is_found),
        cmocka_unit_test(a_resonance_is_found),
        cmocka_unit_test(searches_with_exact_integrals_match_the_enumeration),
        cmocka_unit_test(a_crest_is_followed_to_its_top),
        cmocka_unit_test(nets_past_the_budget_match_the_enumeration),
        cmocka_unit_test(a_net_swaps_no_axes_with_unlike_samples),
        cmocka_unit_test(own_equations_get_every_sign),
        cmocka_unit_test(intervals_and_graded_cells_top_their_parts),
        cmocka_unit_test(thinned_nets_top_their_parts),
        cmocka_unit_test(an_interval_of_mach_numbers_tops_its_parts),
        cmocka_unit_test(a_peak_beside_the_gas_at_rest_is_found),
        cmocka_unit_test(a_peak_of_a_moving_gas_between_the_modes_is_found),
        cmocka_unit_test(an_oblique_interval_of_theta_tops_a_dense_scan),
        cmocka_unit_test(narrow_ridges_and_the_uniform_mode_are_found),
        cmocka_unit_test(the_uniform_mode_may_grow_in_the_coarsest_cells_alone),
        cmocka_unit_test(a_scan_has_the_cells_of_the_point_that_it_reports),
        cmocka_unit_test(only_an_even_count_of_cells_holds_a_checkerboard),
        cmocka_unit_test(a_run_whose_rates_are_all_zero_has_a_worst_mode),
        cmocka_unit_test(threads_change_nothing_and_progress_rises_to_one),
        cmocka_unit_test(a_mesh_past_the_budget_is_searched_or_left_unresolved),
    };
    if (count > 1)
        repeats = (int)strtol(arguments[1], NULL, 10);
    if (count > 2)
        cmocka_set_test_filter(arguments[2]);
    return cmocka_run_group_tests(tests, make_grids, free_grids);
}
