#include "solver/flows/flow.h"

#include <stdlib.h>
#include <string.h>

/* A convergent iteration may raise the change for a while, but not a millionfold. */
static const double RUNAWAY = 1e6;

/* `ratio` is the mean over the last four iterations, since the change may oscillate. */
static ks_outcome converge(ks_stepper *s, const ks_flow_setup *setup, ks_step_record *record,
                           double *ratio) {
    double least = INFINITY, recent[4] = {0}, change = 0;
    *ratio = NAN;
    while (record->iterations < setup->max_iterations) {
        change = ks_iterate(s);
        double size = ks_moments_length(s, s->guess), span = fmin((double)record->iterations, 4);
        if (span > 0 && isfinite(change))
            *ratio =
                pow(change / recent[record->iterations < 4 ? 0 : record->iterations % 4], 1 / span);
        recent[record->iterations % 4] = change;
        if (record->iterations++ == 0)
            record->first_change = change / size;
        record->size = size / sqrt((double)s->cells);
        record->last_change = change / sqrt((double)s->cells);
        if (!isfinite(change + size) || change > RUNAWAY * least)
            return KS_DIVERGED;
        if (change <= setup->tolerance * size)
            return KS_CONVERGED;
        least = fmin(least, change);
    }
    return *ratio > 1 && change > 100 * least ? KS_DIVERGED : KS_TOO_SLOW;
}

kinstab_status ks_march(ks_stepper *s, const ks_flow_setup *setup, const ks_flow_hooks *hooks,
                        ks_flow *flow) {
    flow->amplitude = flow->exact_amplitude = flow->stress_ratio = flow->heat_flux_ratio =
        flow->distance = flow->failing_theta = NAN;
    flow->cells = s->cells;
    flow->records = calloc(setup->steps, sizeof *flow->records);
    flow->moments = calloc(KS_MOMENTS * s->cells, sizeof *flow->moments);
    flow->reference = calloc(s->cells, sizeof *flow->reference);
    if (!flow->records || !flow->moments || !flow->reference)
        return KINSTAB_NO_MEMORY;
    for (size_t i = 0; i < KS_MOMENTS * s->cells; i++)
        flow->reference[i / KS_MOMENTS][i % KS_MOMENTS] = NAN;
    ks_stepper_start(s, hooks->force ? hooks->force(setup, 0) : 0);
    for (; flow->steps < setup->steps; flow->steps++) {
        double t = (double)(flow->steps + 1) * setup->problem.dt;
        ks_step_record *record = &flow->records[flow->steps];
        ks_begin_step(s, hooks->force ? hooks->force(setup, t) : 0,
                      hooks->wall ? hooks->wall(setup, t) : 0);
        flow->outcome = converge(s, setup, record, &flow->last_ratio);
        if (flow->outcome != KS_CONVERGED)
            break;
        ks_finish_step(s);
        hooks->observe(setup, s, t, record);
        memcpy(flow->moments, s->moments, KS_MOMENTS * s->cells * sizeof *flow->moments);
    }
    return KINSTAB_OK;
}

void ks_flow_free(ks_flow *flow) {
    free(flow->records);
    free(flow->moments);
    free(flow->reference);
    *flow = (ks_flow){0};
}
