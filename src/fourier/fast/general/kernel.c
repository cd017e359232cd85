/* The kernel for any gas model, velocity grid and sweep solver. docs/kernels.md. */
#include <stdlib.h>

#include "fourier/fast/engine.h"
#include "fourier/fast/general/inexact_sweeps.h"

static inexact_work *new_inexact_work(const kinstab_problem *p, const ks_plan *plan) {
    size_t padded = (plan->group_count / KS_LANES + 1) * KS_LANES;
    inexact_work *work =
        aligned_alloc(sizeof(lanes), sizeof *work + 2 * padded * GROUP_VALUES * sizeof(double));
    if (!work)
        return NULL;
    work->p = p;
    work->plan = plan;
    for (size_t i = 0; i < GROUP_VALUES; i++) {
        work->re[i] = (double *)(work + 1) + 2 * i * padded;
        work->im[i] = work->re[i] + padded;
    }
    return work;
}

void KS_BUILT(general)(const kinstab_problem *p, const ks_plan *plan, double level, size_t count,
                       ks_wave_rate *waves) {
    bool is_inexact = ks_is_inexact(p);
    void *work =
        is_inexact ? new_inexact_work(p, plan) : aligned_alloc(sizeof(lanes), sizeof(exact_work));
    for (size_t i = 0; i < count; i++)
        waves[i].rate = waves[i].error = waves[i].longitudinal = NAN;
    for (size_t i = 0; work && i < count; i += is_inexact ? 1 : WIDTH)
        if (is_inexact)
            rate_inexact_sweeps(work, level, waves + i);
        else
            rate_exact_sweeps(p, plan, level, count - i, waves + i, work);
    free(work);
}
