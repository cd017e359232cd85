#include "study/witness/simulation.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

#include "fourier/rate.h"
#include "solver/measure.h"

static double predict(const kinstab_problem *p) {
    kinstab_result result;
    ks_brief_rate(p, &result);
    return result.rate;
}

/* The wave of the unit square that has kx periods along x1, and ky along x2. */
static kinstab_problem on_grid_mode(kinstab_problem p, double kx, double ky) {
    p.theta = 2 * KS_PI * hypot(kx, ky);
    p.direction[0] = kx / hypot(kx, ky);
    p.direction[1] = ky / hypot(kx, ky);
    p.direction[2] = 0;
    return p;
}

static double worst_grid_mode(const ks_flow_setup *setup) {
    size_t top = (setup->points - setup->drop_nyquist) / 2;
    double worst = 0;
    for (size_t kx = 0; kx <= top; kx++)
        for (size_t ky = kx == 0; ky <= top; ky++) {
            kinstab_problem p = on_grid_mode(setup->problem, (double)kx, (double)ky);
            worst = fmax(worst, predict(&p));
        }
    return worst;
}

static void find_mode_rates(ks_flow_kind kind, ks_simulation *s) {
    const ks_flow_setup *setup = &s->setup;
    kinstab_problem p = kind == KS_TAYLOR ? on_grid_mode(setup->problem, 1, 1) : setup->problem;
    ks_measurement measured;
    ks_measure_mode(&p, setup->seed, &measured);
    s->rate = predict(&p);
    s->rate_measured = measured.rate;
    s->rate_worst = kind == KS_TAYLOR ? worst_grid_mode(setup) : NAN;
}

static void find_wall_rates(ks_flow_kind kind, ks_simulation *s) {
    kinstab_problem p =
        ks_wall_problem(&s->setup.problem, kind == KS_FOURIER ? KS_HEAT_BLOCK : KS_SHEAR_BLOCK);
    ks_mesh mesh = {s->setup.mesh, s->setup.points};
    ks_measurement measured;
    ks_measure_channel(&p, mesh.x, mesh.count, s->setup.seed, &measured);
    s->rate = s->rate_measured = measured.rate;
    if (mesh.count > KS_MOST_WALL_POINTS)
        return;
    ks_bounded_mode mode = ks_wall_rate(&p, mesh, KS_EVERY_DIGIT, NULL);
    if (mode.status == KINSTAB_OK)
        s->rate = mode.rate;
    if (s->flow.outcome != KS_CONVERGED)
        s->pole = ks_find_wall_pole(&p, mesh);
}

/* The predicted count is one iteration, plus those that take the median first change down to the
 * tolerance. */
static kinstab_status count_iterations(ks_simulation *s) {
    size_t count = s->flow.steps + (s->flow.outcome != KS_CONVERGED);
    double *values = malloc(2 * count * sizeof *values);
    if (!values)
        return KINSTAB_NO_MEMORY;
    for (size_t i = 0; i < count; i++) {
        values[i] = (double)s->flow.records[i].iterations;
        values[count + i] =
            isfinite(s->flow.records[i].first_change) ? s->flow.records[i].first_change : 1;
    }
    s->iterations_max = gsl_stats_max(values, 1, count);
    s->iterations_median = gsl_stats_median(values, 1, count);
    double first_change = gsl_stats_median(values + count, 1, count);
    s->iterations_predicted =
        first_change <= s->setup.tolerance
            ? 1
            : 1 + ks_iterations(s->rate, 1 - s->rate, log(s->setup.tolerance / first_change));
    free(values);
    return KINSTAB_OK;
}

void ks_simulate(ks_flow_kind kind, ks_simulation *s) {
    s->iterations_median = s->iterations_max = s->iterations_predicted = NAN;
    s->rate = s->rate_worst = s->rate_measured = s->pole.dt = NAN;
    s->status = ks_run_flow(kind, &s->setup, &s->flow);
    if (s->status != KINSTAB_OK)
        return;
    (ks_has_plates(kind) ? find_wall_rates : find_mode_rates)(kind, s);
    s->status = count_iterations(s);
    if (s->flow.outcome == KS_CONVERGED)
        s->judged =
            ks_judge_flow(kind, &s->setup, &s->flow, isnan(s->rate) ? s->flow.last_ratio : s->rate);
}
