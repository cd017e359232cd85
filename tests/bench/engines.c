/* Prints the seconds a point of the quadrature engine, of a bare zgeev on the same matrices, and of
 * each kernel of the fast engine. Each is the best of five turns. With an argument, it prints the
 * seconds a mode of a search instead, for each gas. */

#include <stdio.h>
#include <string.h>
#include <time.h>

#include "fourier/fast/engine.h"
#include "host/lapack.h"
#include "study/search/scan.h"

enum { POINTS = 4 * KS_BATCH, TURNS = 5 };

static kinstab_problem problems[POINTS];
static kinstab_matrices matrices[POINTS];
static ks_batch batches[4];
static ks_closed_form_kernel *kernel;

static void quadrature(void) {
    for (int i = 0; i < POINTS; i++)
        kinstab_rate(&problems[i], &KINSTAB_RESULT());
}

static void zgeev(void) {
    for (int i = 0; i < POINTS; i++) {
        cplx g[64], values[8];
        memcpy(g, matrices[i].G, sizeof g);
        LAPACKE_zgeev(LAPACK_COL_MAJOR, 'N', 'N', 8, g, 8, values, NULL, 1, NULL, 1);
    }
}

static void closed_forms(void) {
    for (size_t scheme = 0; scheme < 4; scheme++)
        kernel(&problems[scheme * KS_BATCH], &batches[scheme]);
}

static void report(const char *name, void (*work)(void), int repeats) {
    double best = INFINITY;
    for (int turn = 0; turn < TURNS; turn++) {
        clock_t start = clock();
        for (int i = 0; i < repeats; i++)
            work();
        best = fmin(best, (double)(clock() - start) / CLOCKS_PER_SEC);
    }
    printf("%s %g\n", name, best / repeats / POINTS);
}

/* Every mode of a periodic mesh, with the worst of them known, as it nearly is after a first guess.
 */
static double seconds_a_mode(kinstab_problem p, kinstab_run run) {
    ks_case c;
    ks_rater rater;
    ks_worst_so_far so_far = {.margin = 1, .enough = INFINITY};
    double best = INFINITY;
    if (ks_case_complete(&c, &p, &run))
        return NAN;
    ks_wave_lattice lattice = ks_lattice_of(&c);
    kinstab_status status = ks_rater_new(&c, &rater);
    for (int turn = 0; turn <= TURNS && status == KINSTAB_OK; turn++) {
        clock_t start = clock();
        status = ks_scan(&rater, &lattice, &(ks_run_point){.kn = p.kn}, &so_far);
        best = fmin(best, (double)(clock() - start) / CLOCKS_PER_SEC);
    }
    ks_rater_free(&rater);
    return best / (double)(ks_axis_size(&lattice.along[0]) * ks_axis_size(&lattice.along[1]) *
                           ks_axis_size(&lattice.along[2]));
}

static void report_gases(const char *integrals, kinstab_problem p, double third_length) {
    static const struct {
        const char *name;
        kinstab_model model;
        double mach, frequency;
    } GASES[] = {{"shakhov", KINSTAB_SHAKHOV, 0, 0},
                 {"bgk", KINSTAB_BGK, 0, 0},
                 {"isothermal", KINSTAB_ISOTHERMAL, 0, 0},
                 {"es-bgk", KINSTAB_ES_BGK, 0, 0},
                 {"rykov", KINSTAB_RYKOV, 0, 0},
                 {"shakhov at Mach 2", KINSTAB_SHAKHOV, 2, 0},
                 {"shakhov with a frequency", KINSTAB_SHAKHOV, 0, 3},
                 {"rykov at Mach 2", KINSTAB_RYKOV, 2, 0}};
    p.scheme = KINSTAB_GSIS2;
    p.kn = 0.3;
    p.dx[0] = third_length > 0 ? 1.0 / 48 : 1.0 / 96;
    for (size_t i = 0; i < KS_COUNT(GASES); i++) {
        p.model = GASES[i].model;
        p.mach[0] = GASES[i].mach;
        p.frequency = GASES[i].frequency;
        p.dt = p.frequency > 0 ? INFINITY : 10;
        printf("%s;%s;%g\n", integrals, GASES[i].name,
               seconds_a_mode(p, KINSTAB_RUN(.length = {1, 0.75, third_length}, .periodic = 1)));
    }
}

static int compare_gases(void) {
    kinstab_velocity *grid;
    kinstab_problem p =
        KINSTAB_PROBLEM(.kinetic_stencil = KINSTAB_UPWIND2, .synthetic_stencil = KINSTAB_CENTRAL2);
    if (kinstab_velocity_named("hermite:8", &grid) != KINSTAB_OK)
        return 1;
    p.velocity = grid;
    report_gases("hermite:8, three directions", p, 0.5);
    report_gases("hermite:8, two directions", p, 0);
    p.velocity = NULL;
    report_gases("exact integrals, upwind2", p, 0);
    report_gases("exact integrals, no stencil", KINSTAB_PROBLEM(.stress = KINSTAB_LAPLACIAN), 0);
    kinstab_velocity_free(grid);
    return 0;
}

int main(int count, char **arguments) {
    (void)arguments;
    if (count > 1)
        return compare_gases();
    for (int i = 0; i < POINTS; i++) {
        ks_batch *batch = &batches[i / KS_BATCH];
        size_t at = batch->count++;
        kinstab_problem p = KINSTAB_PROBLEM(.scheme = (kinstab_scheme)(i / KS_BATCH));
        batch->kn[at] = p.kn = ks_log_between(1e-3, 1e2, i % 16 / 15.0);
        batch->dt[at] = p.dt = ks_log_between(1e-2, 1e2, (i >> 4 & 7) / 7.0);
        batch->theta[at] = p.theta = 1;
        matrices[i] = KINSTAB_MATRICES();
        if (ks_problem_complete(&problems[i], &p) ||
            kinstab_amplification(&p, &matrices[i]) != KINSTAB_OK)
            return 1;
    }
    report("quadrature", quadrature, 10);
    report("zgeev", zgeev, 10);
    for (const ks_kernel_build *build = ks_kernels(); build->name; build++) {
        kernel = build->closed_forms;
        report(build->name, closed_forms, 2000);
    }
    return 0;
}
