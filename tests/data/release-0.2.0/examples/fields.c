/* Sets every field of the structs that go in, and prints every field of those that come out. Each
 * struct is followed by bytes that a later library must neither read nor write. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <kinstab/kinstab.h>

enum { FENCE = 1024 };

static void *fenced(const void *value, size_t size) {
    return memcpy(memset(malloc(size + FENCE), 0x55, size + FENCE), value, size);
}

static void let_go(void *value) {
    for (size_t i = 0; i < FENCE; i++)
        if (((unsigned char *)value)[*(size_t *)value + i] != 0x55)
            exit(9);
    free(value);
}

#define SHOW(field) printf(#field " %.17g\n", (double)out->field)

static void rate(kinstab_problem given) {
    kinstab_problem *problem = fenced(&given, sizeof given);
    kinstab_result *out = fenced(&KINSTAB_RESULT(), sizeof *out);
    printf("status %d\n", kinstab_rate(problem, out));
    SHOW(rate), SHOW(one_minus_rate), SHOW(stability), SHOW(mode), SHOW(moments);
    printf("iterations %g\n", kinstab_iterations(out, 1e-6));
    let_go(problem), let_go(out);
}

static void check(kinstab_problem given, kinstab_run given_run) {
    kinstab_problem *problem = fenced(&given, sizeof given);
    kinstab_run *run = fenced(&given_run, sizeof given_run);
    kinstab_report *out = fenced(&KINSTAB_REPORT(), sizeof *out);
    printf("status %d\n", kinstab_check(problem, run, out));
    SHOW(stability), SHOW(mode), SHOW(moments), SHOW(stress), SHOW(rate), SHOW(error), SHOW(theta);
    SHOW(direction[0]), SHOW(kn), SHOW(dx), SHOW(iterations), SHOW(false_convergence);
    SHOW(stress_rate[0]), SHOW(stress_rate[1]), SHOW(max_dt);
    SHOW(relax_min), SHOW(relax_max), SHOW(relax_best), SHOW(relax_best_rate);
    SHOW(delta_eff_min), SHOW(delta_eff_max), SHOW(delta_eff_best), SHOW(delta_eff_best_rate);
    SHOW(relax_knudsen_min), SHOW(relax_knudsen_max), SHOW(relax_knudsen_best);
    SHOW(relax_knudsen_best_rate);
    SHOW(sweeps_min), SHOW(sweeps_min_rate), SHOW(sweeps_best), SHOW(sweeps_best_rate);
    SHOW(passes_min), SHOW(passes_min_rate), SHOW(passes_best), SHOW(passes_best_rate);
    SHOW(flux_rate[0]), SHOW(flux_rate[1]), SHOW(flux_rate[2]);
    SHOW(closure_rate[0]), SHOW(closure_rate[1]), SHOW(cell[0]), SHOW(kinetic_passes);
    SHOW(transport_error), SHOW(modes), SHOW(coverage), SHOW(unless), SHOW(consistency_rate);
    SHOW(wall_rate[0]), SHOW(wall_rate[1]), SHOW(wall_error[0]), SHOW(wall_kn[0]);
    SHOW(wall_peak[0]), SHOW(wall_from[0]), SHOW(wall_to[0]), SHOW(wall_max_dt);
    SHOW(wall_stability), SHOW(too_stretched);
    let_go(problem), let_go(run), let_go(out);
}

#define MESH .kinetic_stencil = KINSTAB_UPWIND2, .synthetic_stencil = KINSTAB_CENTRAL2

int main(void) {
    kinstab_velocity *grid;
    if (kinstab_velocity_named("hermite:4", &grid) != KINSTAB_OK)
        return 2;
    rate(KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS2, .stress = KINSTAB_FULL, .pr = 0.7, .kn = 0.1,
                         .dt = 2, .theta = 9, .direction = {1, 2, 0}, .delta_eff = 7, .relax = 0.9,
                         .velocity = grid, .kinetic_stencil = KINSTAB_FROMM,
                         .synthetic_stencil = KINSTAB_CENTRAL2, .dx = {0.1, 0.05},
                         .time = KINSTAB_BDF2, .synthetic_time = KINSTAB_BE,
                         .synthetic_flux = KINSTAB_RHIE_CHOW, .sweep_solver = KINSTAB_LUSGS,
                         .passes = 2, .sweeps = 3, .no_correction = 1, .dimensions = 3,
                         .lagged_loss = 0.1, .relax_knudsen = 0.8));
    rate(KINSTAB_PROBLEM(.scheme = KINSTAB_HOLO, .kn = 0.1, .dt = 0.1, .theta = 3, .r = 0.7,
                         .stream_weight = 0.6, .consistency = 1, .flow = KINSTAB_HEAT_FLOW,
                         .engine = KINSTAB_FAST));
    check(KINSTAB_PROBLEM(.scheme = KINSTAB_HOLO, .pr = 1, .kn = 7e-5, .dt = 0.03, MESH,
                          .velocity = grid, .dx = {0.05}),
          KINSTAB_RUN(.length = {1}, .periodic = 1, .strict = 1, .tolerance = 1e-6, .threads = 2));
    check(KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS2, .kn = 1, .dt = 1, MESH, .velocity = grid,
                          .dx = {0.25}, .sweep_solver = KINSTAB_JACOBI, .relax_knudsen = 1,
                          .synthetic_flux = KINSTAB_RUSANOV),
          KINSTAB_RUN(.length = {1}, .periodic = 1, .trust_stress = 1));
    check(KINSTAB_PROBLEM(.scheme = KINSTAB_HOLO, .kn = 0.01, .dt = 0.1, MESH, .dx = {0.05}),
          KINSTAB_RUN(.length = {1}, .dx_coarsest = {0.1}, .kn_max = 0.02, .skip_advice = 1,
                      .said = KINSTAB_CONSISTENCY_TERMS));
    check(KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS1, .kn = 0.05, .dt = 1, MESH, .velocity = grid,
                          .wall_closure = KINSTAB_FLUX_CLOSURE, .flow = KINSTAB_ALL_FLOWS),
          KINSTAB_RUN(.wall_points = (double[]){0, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 1},
                      .wall_count = 9, .skip_advice = 1));
    kinstab_velocity_free(grid);
    return 0;
}
