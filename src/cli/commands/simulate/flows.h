/* What the files of `simulate` share. */
#ifndef CLI_SIMULATION_H
#define CLI_SIMULATION_H

#include "cli/commands/command.h"
#include "cli/commands/common/row_fields.h"
#include "cli/settings/simulate_request.h"
#include "numerics/status.h"

/* ---- Any flow ---- */

/* scheme, pr, kn, dt, and whatever else varies from run to run. */
static inline void add_run_name(record *r, const request *s, const kinstab_problem *p) {
    add_parameters(r, p, (KS_POINT_PARAMETERS & ~KS_ONLY(KS_P_THETA)) | s->varied, SHOWN);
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

/* Writes --fields or --history, as JSON if the path ends so, and else as CSV. Without a path it
 * does nothing. */
bool write_data_file(const char *path, void (*add_rows)(table *t, const void *runs),
                     const void *runs);

/* The work of `simulate box`, on a simulate_request. */
work run_boxes;

/* ---- The paper's flows ---- */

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
    if (run->status != KINSTAB_OK)
        return ks_status_name(run->status);
    return has_answer(run) ? FLAWS[run->judged.flaw.kind] : OUTCOMES[run->flow.outcome];
}

/* Along x1, of a flow that has a mesh. */
static inline double point_position(const ks_flow_setup *setup, size_t i) {
    return setup->mesh ? setup->mesh[i] : (double)i / (double)setup->points;
}

/* The run's name, and its points. */
void add_run_fields(record *r, const simulate_request *all, const ks_flow_setup *setup);

bool write_flow_files(const simulate_request *all);
void plot_flows(figure *f, const simulate_request *all);

#endif
