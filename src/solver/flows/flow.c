#include "solver/flows/flow.h"

#include <stdlib.h>

/* The change may oscillate, so `ratio` is the mean over the last four iterations. */
static ks_outcome converge(ks_stepper *s, const ks_flow_setup *setup, ks_step_record *record,
                           double *ratio) {
    enum { SPAN = 4 };
    double least = INFINITY, recent[SPAN] = {0}, change = 0;
    *ratio = NAN;
    for (size_t k = 0; k < setup->max_iterations; k++) {
        size_t span = k < SPAN ? k : SPAN;
        change = ks_iterate(s);
        double size = ks_moments_length(s, s->guess);
        if (k == 0)
            record->first_change = change / size;
        else if (isfinite(change))
            *ratio = pow(change / recent[(k - span) % SPAN], 1 / (double)span);
        recent[k % SPAN] = change;
        record->iterations = k + 1;
        record->size = size / sqrt((double)s->cells);
        record->last_change = change / sqrt((double)s->cells);
        if (!isfinite(change + size) || change > KS_RUNAWAY * least)
            return KS_DIVERGED;
        if (change <= setup->tolerance * size)
            return KS_CONVERGED;
        least = fmin(least, change);
    }
    return *ratio > 1 && change > 100 * least ? KS_DIVERGED : KS_TOO_SLOW;
}

static kinstab_status march(const ks_flow_case *hooks, const ks_flow_setup *setup, ks_stepper *s,
                            ks_flow *flow) {
    KS_TRY(hooks->start(setup, s));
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
    return hooks->summarise(setup, s, flow);
}

kinstab_status ks_run_flow(ks_flow_kind kind, const ks_flow_setup *setup, ks_flow *flow) {
    static const ks_flow_case *const CASES[] = {&ks_crbs, &ks_taylor, &ks_plates, &ks_plates};
    ks_stepper stepper;
    *flow = (ks_flow){0};
    flow->amplitude = flow->exact_amplitude = flow->stress_ratio = flow->heat_flux_ratio =
        flow->distance = flow->failing_theta = NAN;
    kinstab_status status = march(CASES[kind], setup, &stepper, flow);
    ks_stepper_free(&stepper);
    return status;
}

void ks_flow_free(ks_flow *flow) {
    free(flow->records);
    free(flow->moments);
    free(flow->reference);
    *flow = (ks_flow){0};
}
