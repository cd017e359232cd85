/* What the files of `simulate` share. */
#ifndef CLI_SIMULATION_H
#define CLI_SIMULATION_H

#include "cli/settings/requests/simulate_request.h"
#include "numerics/status.h"

/* Whether every step has met the tolerance, so that there is an answer. */
static inline bool has_answer(const ks_simulation *run) {
    return run->status == KINSTAB_OK && run->flow.outcome == KS_CONVERGED;
}

/* An answer that its mesh makes inaccurate is still the solution of the discrete equations. */
static inline bool has_converged(const ks_simulation *run) {
    return has_answer(run) && (!run->judged.flaw.kind || run->judged.flaw.kind >= KS_SLIGHT_ZIGZAG);
}

static inline const char *outcome_word(const ks_simulation *run) {
    static const char *const OUTCOMES[] = {"ok", "diverged", "too slow"};
    static const char *const FLAWS[] = {
        "ok", "unstable in time", "zigzag", "false convergence", "inaccurate", "inaccurate"};
    return has_answer(run)             ? FLAWS[run->judged.flaw.kind]
           : run->status == KINSTAB_OK ? OUTCOMES[run->flow.outcome]
                                       : ks_status_name(run->status);
}

/* Where the flow has a mesh, the cell's position. */
static inline double cell_position(ks_flow_kind kind, const ks_flow_setup *run, size_t cell,
                                   int axis) {
    size_t place = axis ? cell / run->points : cell % run->points;
    return ks_has_plates(kind) ? (axis ? 0 : run->mesh[cell]) : (double)place / (double)run->points;
}

/* scheme, pr, kn, dt, whatever else varies, and points. */
void add_run_fields(record *r, const simulations *all, const ks_flow_setup *run);

/* Writes --fields and --history. */
bool write_flow_files(const simulations *all);

void plot_flows(figure *f, const simulations *all);

#endif
