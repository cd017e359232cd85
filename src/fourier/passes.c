#include "fourier/passes.h"

ks_passes ks_passes_of(const kinstab_problem *p) {
    double kn = p->kn / ks_collision_rate(p);
    ks_passes passes = {.problem = p, .stencil = ks_denominator_of(p), .lag = p->lagged_loss};
    if (p->cfl > 0)
        passes.lag -= kn * p->velocity->fastest / (p->cfl * ks_smallest_width(p));
    if (p->sweep_solver == KINSTAB_EXACT_SWEEP)
        return passes;
    kinstab_problem upwind = *p;
    upwind.kinetic_stencil = KINSTAB_UPWIND1;
    passes.first_order = ks_denominator_of(&upwind);
    for (int d = 0; d < ks_dimensions(p); d++)
        passes.coupling[d] = p->stream_weight * kn / (p->r * p->dx[d]);
    return passes;
}

/* P - A + lag, where `streaming` is A - a. It is formed without a, so that it is exactly zero where
 * the solver inverts A. */
static cplx solver_defect(const ks_passes *passes, const double c[3], cplx streaming) {
    const kinstab_problem *p = passes->problem;
    double outflow = 0;
    cplx first_order = 0, inflow[2] = {0}; /* l and u */
    for (int d = 0; d < 3; d++) {
        double v = c[d] + passes->stencil.flow[d];
        cplx upwind = ks_streaming(&passes->first_order, d, c[d]);
        outflow += passes->coupling[d] * fabs(v);
        inflow[v < 0] += passes->coupling[d] * fabs(v) - upwind;
        first_order += upwind;
    }
    cplx diagonal = 1 + ks_time_term(&passes->stencil) - passes->lag + outflow;
    switch (p->sweep_solver) {
    case KINSTAB_UPWIND1_SWEEP:
        return first_order - streaming;
    case KINSTAB_LUSGS:
        return first_order - streaming + inflow[0] * inflow[1] / diagonal;
    case KINSTAB_JACOBI:
        return outflow - streaming;
    default:
        return 0;
    }
}

ks_node_sweep ks_sweep_node(const ks_passes *passes, const double c[3]) {
    cplx streaming = 0;
    for (int d = 0; d < 3; d++)
        streaming += ks_streaming(&passes->stencil, d, c[d]);
    ks_node_sweep sweep = {.kept = 1, .transport = ks_time_term(&passes->stencil) + streaming};
    cplx p_minus_a = solver_defect(passes, c, streaming) - passes->lag;
    cplx gained = 1 / (1 + p_minus_a + sweep.transport), kept = p_minus_a * gained;
    /* Those are of one pass. Each turn doubles the passes that they stand for. */
    for (int count = passes->problem->passes; count > 0; count /= 2) {
        if (count % 2) {
            sweep.gained = kept * sweep.gained + gained;
            sweep.kept *= kept;
        }
        gained += kept * gained;
        kept *= kept;
    }
    return sweep;
}
