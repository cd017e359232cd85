#include "study/check/box_account.h"

/* With this many times the passes, little is left of an error that lags by one pass. */
enum { MORE_PASSES = 16 };

/* Whether a rate is stable where the other is not, or else saves a third of its iterations. */
static bool is_far_better(double rate, double than) {
    return rate < 1 && (than >= 1 || log(rate) < 1.5 * log(than));
}

static int open_sides(const ks_box *box) {
    int count = 0;
    for (int d = 0; d < box->dimensions; d++)
        count += (box->side[d][0] == KINSTAB_OPEN_SIDE) + (box->side[d][1] == KINSTAB_OPEN_SIDE);
    return count;
}

/* No error comes in through an open side, so nothing lags there. */
static bool has_lag(const ks_box *box) {
    return open_sides(box) < 2 * box->dimensions || ks_is_split(box);
}

static bool cures(ks_bounded_case changed, double rate, ks_box_account *account) {
    double without = ks_bounded_guess(&changed, KS_WHOLE_BOX);
    bool cured = !changed.budget->ran_out && is_far_better(without, rate);
    account->rate_without = cured ? without : NAN;
    return cured;
}

/* Each possible cause is taken away in turn. More passes also mend an inexact sweep, which the
 * Fourier modes see too, so those come first unless the lag is all that the sweep has. */
static kinstab_cause find_cause(const ks_bounded_case *worst, const ks_findings *found,
                                ks_box_account *account) {
    const ks_bounded_mode *mode = &found->wall[KS_WHOLE_BOX];
    bool interior = !is_far_better(found->fourier.result.rate, mode->rate);
    ks_bounded_case direct = *worst, repeated = *worst;
    direct.problem.cfl = 0;
    account->passes = repeated.problem.passes =
        (int)fmin(MORE_PASSES * worst->problem.passes, ks_parameters[KS_P_PASSES].range.most);
    if (worst->problem.cfl > 0 && cures(direct, mode->rate, account))
        return KINSTAB_PSEUDO_TIME;
    if (has_lag(&worst->box) && !(interior && ks_is_inexact(&worst->problem)) &&
        cures(repeated, mode->rate, account))
        return KINSTAB_LAGGED_SIDE;
    if (worst->budget->ran_out)
        return KINSTAB_NO_CAUSE;
    return interior && (found->fourier.status == KINSTAB_OK || mode->in_box.side_end < 0)
               ? KINSTAB_INTERIOR
               : KINSTAB_SIDES;
}

ks_box_account ks_account_for_box(const ks_case *c, const ks_findings *found, ks_budget *budget) {
    const ks_bounded_mode *mode = &found->wall[KS_WHOLE_BOX];
    ks_box_account account = KS_NO_BOX_ACCOUNT;
    ks_bounded_case worst = ks_walls_of(c, budget);
    ks_box_effort effort = ks_box_effort_of(&worst);
    kinstab_status status = KINSTAB_OK;
    if (mode->status != KINSTAB_OK)
        return account;
    worst.problem.kn = mode->kn;
    worst.problem.stress = mode->stress;
    worst.both_stresses = false;
    if (!isnan(mode->rate))
        account.cause = find_cause(&worst, found, &account);
    if (ks_converges(found) && found->fourier.result.stability == KINSTAB_UNSTABLE &&
        open_sides(&worst.box) > 0) {
        status = ks_box_growth(&worst.problem, &worst.box, effort, &account.growth,
                               &account.growth_iteration);
        account.growth = status == KINSTAB_OK ? account.growth : NAN;
    }
    if (worst.box.drive != KINSTAB_NO_DRIVE && status != KINSTAB_NO_MEMORY) {
        ks_box_flow flow;
        status = ks_box_drive(&worst.problem, &worst.box, c->run.tolerance, effort, &flow);
        account.outcome = flow.outcome;
        account.drive_iterations = status == KINSTAB_OK ? (double)flow.iterations : NAN;
        ks_box_flow_free(&flow);
    }
    budget->out_of_memory |= status == KINSTAB_NO_MEMORY;
    return account;
}
