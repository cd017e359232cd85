/* What the files of `simulate` share. */
#ifndef CLI_SIMULATION_H
#define CLI_SIMULATION_H

#include "cli/commands/common/outcome.h"
#include "cli/settings/simulate_request.h"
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

/* HOLO has no steady form, which is no failure of a run that did not ask for it by name. */
static inline exit_code exit_code_of(const request *s, kinstab_status status, bool converged) {
    bool excused = status == KINSTAB_SINGULAR && ks_scheme_count(&s->sweep) == KS_SCHEME_COUNT;
    return worse(failure_of(status), converged || excused ? EXIT_DONE : EXIT_NO);
}

/* The tolerance that it names leaves an error of about 1e-4. */
static inline void tell_false_convergence(const char *name, double rate, double tolerance,
                                          double error) {
    complain("%s: false convergence. At the rate %.6g a small change is no sign of a small error, "
             "which may be %.2g times the flow itself. Use --tolerance 1e%d%s",
             name, rate, error, (int)floor(log10(1e-4 * tolerance / error)),
             rate > 0.99 ? ", or a faster scheme" : "");
}

/* As JSON if the path ends so, and else as CSV. */
bool open_data_file(table *t, const char *path);

/* The work of `simulate box`, on a simulate_request. */
work run_boxes;

/* scheme, pr, kn, dt, whatever else varies, and points. */
void add_run_fields(record *r, const simulations *all, const ks_flow_setup *run);

/* Writes --fields and --history. */
bool write_flow_files(const simulations *all);

void plot_flows(figure *f, const simulations *all);

#endif
