#include "cli/settings/requests/rates_request.h"

#include "cli/settings/iteration.h"
#include "cli/settings/overlay.h"

static void refuse_inexact(job *j, const request *r) {
    size_t places[KS_PARAMETERS] = {0};
    for (bool more = !j->failed; more; more = !j->failed && ks_next_corner(r->sweep.axes, places)) {
        kinstab_problem p = ks_sweep_at(&r->sweep, places);
        if (ks_is_inexact(&p))
            reject(j,
                   p.sweep_solver ? OPT_SWEEP_SOLVER
                   : p.cfl > 0    ? OPT_CFL
                                  : OPT_LAGGED_LOSS,
                   "inexact sweeps keep a part of h, so G is not 8 x 8 but has a row for each "
                   "velocity; `rate` gives its rate, and `explain` derives it");
    }
}

void read_matrix_request(job *j, request *r) {
    begin_request(j, TABLE_FORMATS | 1 << FORMAT_LATEX | 1 << FORMAT_MARKDOWN, r);
    read_iteration(j, USUAL_DEFAULTS, r);
    refuse_inexact(j, r);
    r->facts = KS_DIRECTED;
    idle_unless(j, OPT_ENGINE, false, "matrices always come from quadrature");
    runs_on_one_thread(j);
    finish_request(j, r);
}

void read_sweep_request(job *j, sweep_request *r) {
    begin_request(j, TABLE_FORMATS | 1 << FORMAT_NPY, &r->common);
    read_iteration(j, USUAL_DEFAULTS, &r->common);
    r->chart = plan_chart(j, &r->common, true);
    read_overlay(j, &r->chart);
    r->verify = get_switch(j, OPT_VERIFY);
    r->silent = get_switch(j, OPT_QUIET) && !given(j, OPT_OUTPUT);
    r->seed = get_seed(j);
    idle_unless(j, OPT_SEED, r->verify, "nothing is random without --verify");
    idle_unless(j, OPT_TOLERANCE, r->common.format != FORMAT_NPY && !r->silent,
                "no count of iterations is written");
    if (j->command->bit == RATE && r->common.format != FORMAT_NPY)
        runs_on_one_thread(j);
    if (r->verify && r->common.format == FORMAT_NPY)
        reject(j, OPT_VERIFY, "npy holds the rates alone; use CSV or JSON");
    finish_request(j, &r->common);
}
