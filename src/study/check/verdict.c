#include "study/check/verdict.h"

#include <stdlib.h>
#include <string.h>

#include "fourier/quadrature.h"
#include "fourier/rate.h"
#include "host/floats.h"
#include "host/memory.h"
#include "numerics/abi.h"

/* The work of the advice on a stable run. One that is not stable has more need of it, and gets
 * twice as much. */
static const double USUAL_BUDGET = 3;

/* A box has more to advise on. A large one gets the work of this many verdicts, if that is more. */
static const double BOX_BUDGET = 4, BOX_VERDICTS = 3;

/* The verdict alone still gets this much, for the cause of a small box. */
static const double WITHOUT_ADVICE = 0.25;

/* One piece of advice may take this share of what is left, unless it is the last. One piece that is
 * finished is worth more than several that are cut short. */
static const double PIECE_SHARE = 0.85;

void ks_verdict_walls(const ks_verdict *v, ks_wall_mode wall[KS_WALL_BLOCKS]) {
    const ks_findings *heated = &v->choosing[KS_UNSAID_HEAT];
    bool tried = ks_findings_status(heated) != KINSTAB_INVALID;
    wall[KS_SHEAR_BLOCK] = v->found.wall[KS_SHEAR_BLOCK];
    wall[KS_HEAT_BLOCK] = (tried ? heated : &v->found)->wall[KS_HEAT_BLOCK];
}

static void report_mode(const ks_worst *worst, kinstab_report *report) {
    report->mode = worst->result.mode;
    report->moments = worst->result.moments;
    report->stress = worst->at.stress;
    report->rate = worst->result.rate;
    report->error = worst->result.error;
    report->theta = worst->at.theta;
    report->kn = worst->at.kn;
    for (int d = 0; d < 3; d++) {
        report->mach[d] = isnan(worst->at.theta) ? NAN : worst->at.mach[d];
        report->direction[d] = worst->at.direction[d];
        report->cell[d] = ks_has_stencil(&worst->at) ? worst->at.dx[d] : NAN;
    }
    report->dx = report->cell[0];
    memcpy(report->stress_rate, worst->stress_rate, sizeof report->stress_rate);
    report->coverage = worst->coverage;
    report->modes = worst->modes;
}

static void report_walls(const ks_case *c, ks_verdict *v) {
    kinstab_report *report = &v->report;
    ks_wall_mode wall[KS_WALL_BLOCKS];
    ks_verdict_walls(v, wall);
    report->wall_stability = c->walls.count && v->status != KINSTAB_INVALID
                                 ? ks_wall_stability(&v->found)
                                 : KINSTAB_UNDECIDED;
    for (ks_wall_block block = 0; block < KS_WALL_BLOCKS; block++) {
        report->wall_rate[block] = wall[block].rate;
        report->wall_error[block] = wall[block].error;
        report->wall_kn[block] = wall[block].kn;
        report->wall_peak[block] = wall[block].peak;
        report->wall_from[block] = wall[block].from;
        report->wall_to[block] = wall[block].to;
        report->too_stretched |= !isnan(v->pole[block].dt);
    }
}

static void report_box(ks_verdict *v) {
    const ks_wall_mode *mode = &v->found.wall[KS_WHOLE_BOX];
    kinstab_report *report = &v->report;
    report->box_rate = mode->rate;
    report->box_error = mode->error;
    for (int d = 0; d < 3; d++)
        report->box_peak[d] = isnan(mode->rate)             ? NAN
                              : isnan(mode->in_box.peak[d]) ? 0
                                                            : mode->in_box.peak[d];
    report->box_cause = v->box.cause;
    report->box_growth = v->box.growth;
    report->drive_iterations = v->box.outcome == KS_BOX_CONVERGED ? v->box.drive_iterations : NAN;
}

static void report_cost(const ks_case *c, const ks_findings *found, kinstab_report *report) {
    const kinstab_result *periodic = &found->periodic.result;
    double rate = ks_findings_rate(found);
    double gap = found->in_box || rate > periodic->rate ? 1 - rate : periodic->one_minus_rate;
    report->iterations = ks_iterations(rate, gap, log(c->run.tolerance));
    report->false_convergence = gap > 0 ? rate / gap : NAN;
    report->kinetic_passes = report->iterations * ks_passes_in_iteration(c);
}

/* A run that fails anyway needs no caveat, nor do both choices if one alone spoils it. */
static bool could_spoil(const ks_case *c, const ks_verdict *v, ks_unsaid which) {
    bool stable = ks_converges(&v->found);
    for (ks_unsaid i = 0; which == KS_UNSAID_BOTH && i < which; i++)
        stable = stable && ks_converges(&v->choosing[i]);
    return stable && ks_is_unsaid(c, which);
}

static void report_unsaid(const ks_case *c, ks_verdict *v) {
    for (ks_unsaid i = 0; i < KS_UNSAID_CASES; i++) {
        if (ks_findings_status(&v->choosing[i]) == KINSTAB_NO_MEMORY)
            v->status = KINSTAB_NO_MEMORY;
        v->spoils[i] = could_spoil(c, v, i) && !ks_converges(&v->choosing[i]);
    }
    v->report.unless = 0;
    for (ks_unsaid i = 0; i < KS_UNSAID_BOTH; i++)
        if (v->spoils[i] || v->spoils[KS_UNSAID_BOTH])
            v->report.unless |= ks_unsaid_choices[i].bit;
    v->report.consistency_rate = ks_findings_rate(&v->choosing[KS_UNSAID_CONSISTENCY]);
}

/* Everything in the report but the advice follows from the findings. */
static void report_findings(const ks_case *c, ks_verdict *v) {
    kinstab_report *report = &v->report;
    v->status = ks_findings_status(&v->found);
    report->stability = ks_findings_stability(&v->found);
    report_unsaid(c, v);
    report_mode(&v->found.periodic, report);
    report_walls(c, v);
    report_box(v);
    report_cost(c, &v->found, report);
    v->accuracy = ks_converges(&v->found) && !c->run.skip_advice ? ks_judge_accuracy(c)
                                                                 : (ks_accuracy){.error = NAN};
    report->transport_error = v->accuracy.error;
}

static void begin_verdict(ks_verdict *v, kinstab_status status) {
    *v = (ks_verdict){
        .report.size = sizeof v->report, .found = ks_no_findings(status), .box = KS_NO_BOX_ACCOUNT};
    for (ks_unsaid i = 0; i < KS_UNSAID_CASES; i++)
        v->choosing[i] = ks_no_findings(KINSTAB_INVALID);
    v->pole[KS_SHEAR_BLOCK].dt = v->pole[KS_HEAT_BLOCK].dt = NAN;
    ks_clear_advice(&v->report);
}

static void find_poles(const ks_case *c, ks_verdict *v) {
    ks_wall_case walls = ks_walls_of(c, NULL);
    ks_wall_mode wall[KS_WALL_BLOCKS];
    ks_verdict_walls(v, wall);
    for (ks_wall_block block = 0; block < KS_WALL_BLOCKS; block++)
        if (!isnan(wall[block].rate))
            v->pole[block] = ks_wall_case_pole(&walls, block);
}

void ks_judge(const ks_case *c, ks_budget *budget, ks_verdict *v) {
    double before = budget->spent;
    begin_verdict(v, KINSTAB_INVALID);
    v->found = ks_examine(c, true, budget);
    for (ks_unsaid i = 0; i < KS_UNSAID_CASES; i++) {
        /* The heat block is reported in any case. */
        if (!(i == KS_UNSAID_HEAT ? ks_is_unsaid(c, i) : could_spoil(c, v, i)))
            continue;
        ks_case choosing = ks_case_choosing(c, i);
        v->choosing[i] = ks_examine(&choosing, i == KS_UNSAID_HEAT, budget);
    }
    find_poles(c, v);
    v->work = budget->spent - before;
    report_findings(c, v);
    if (budget->out_of_memory)
        v->status = KINSTAB_NO_MEMORY;
}

/* Takes the mode as the worst if it is worse by more than the search's resolution. */
static bool revise(const ks_case *c, const kinstab_problem *met, ks_worst *worst) {
    ks_worst other = *worst;
    other.bound = isnan(met->theta) ? 0 : ks_screen_point(c, met, 0);
    if (!(other.bound > worst->bound * (1 + 1e-9) || (other.bound >= 1 && worst->bound < 1)))
        return false;
    other.at = ks_case_at(c, met);
    other.status = ks_quadrature_rate(&other.at, &other.result);
    other.stress_rate[met->stress] = other.result.rate;
    /* A doubt does not replace a certainty. */
    if (worst->result.stability == KINSTAB_UNSTABLE && other.result.stability != KINSTAB_UNSTABLE)
        return false;
    *worst = other;
    return true;
}

static ks_advised_run advised_run(const ks_case *c, const ks_verdict *v) {
    ks_advised_run run = {1, {*c}, {&v->found}};
    for (ks_unsaid i = 0; i < KS_UNSAID_CASES; i++)
        if (c->run.strict && ks_is_unsaid(c, i)) {
            run.cases[run.count] = ks_case_choosing(c, i);
            run.found[run.count++] = &v->choosing[i];
        }
    return run;
}

double ks_usual_budget(const ks_case *c, const ks_verdict *v) {
    double work = ks_has_box(c) ? fmax(BOX_BUDGET, BOX_VERDICTS * v->work) : USUAL_BUDGET;
    return c->run.skip_advice                             ? WITHOUT_ADVICE
           : ks_converges(&v->found) && !v->report.unless ? work
                                                          : 2 * work;
}

void ks_explain_box(const ks_case *c, double work, ks_verdict *v) {
    ks_budget budget = {.left = work};
    if (!v->found.in_box)
        return;
    ks_examine_modes(c, &budget, &v->found);
    v->box = ks_account_for_box(c, &v->found, &budget);
    report_findings(c, v);
    v->status = budget.out_of_memory ? KINSTAB_NO_MEMORY : v->status;
}

void ks_plan_advice(const ks_case *c, ks_parameter_set wanted, double work, ks_verdict *v) {
    ks_advised_run run = advised_run(c, v);
    bool judged = v->status == KINSTAB_OK || v->status == KINSTAB_SINGULAR;
    v->pending = judged ? ks_worth_advising(&run, wanted) : 0;
    v->work_left = work;
}

/* Advice is measured against the verdict, so it is found again if the verdict moves. No advice
 * hangs on the fourth digit of a rate, or on how fast a run diverges. */
static bool advise_on(const ks_case *c, const ks_advised *a, ks_verdict *v) {
    ks_advised_run run = advised_run(c, v);
    ks_parameter_set own = KS_ONLY(a->id);
    ks_budget part = {.left = v->work_left * (v->pending == own ? 1 : PIECE_SHARE)};
    bool converged = ks_converges(&v->found);
    double before = ks_findings_rate(&v->found);
    kinstab_problem met;
    ks_advise(&run, a, &part, &v->report, &met);
    v->work_left -= part.spent;
    v->cut = part.ran_out ? v->cut | own : v->cut & ~own;
    v->report.advice_cut = v->cut != 0;
    v->sought |= own;
    if (revise(c, &met, &v->found.periodic))
        report_findings(c, v);
    if (part.out_of_memory) {
        v->status = KINSTAB_NO_MEMORY;
        v->pending = 0;
    } else if (converged && !ks_converges(&v->found)) {
        ks_clear_advice(&v->report);
        ks_plan_advice(c, v->pending | v->sought, v->work_left, v);
        return false;
    }
    return part.out_of_memory || !converged || ks_findings_rate(&v->found) < 1.0001 * before;
}

const ks_advised *ks_next_advice(const ks_case *c, ks_verdict *v) {
    const ks_advised *a;
    do {
        ks_advised_run run = advised_run(c, v);
        a = ks_most_useful(&run, v->pending);
    } while (a && !advise_on(c, a, v));
    v->pending &= a ? ~KS_ONLY(a->id) : 0;
    return a;
}

void ks_add_advice(const ks_case *c, ks_parameter_set wanted, double work, ks_verdict *v) {
    ks_plan_advice(c, wanted, work, v);
    while (ks_next_advice(c, v))
        continue;
}

const char *kinstab_run_fault(const kinstab_problem *problem, const kinstab_run *run) {
    KS_GUARD_FLOATS();
    ks_case c;
    const char *fault = ks_checked_case(&c, problem, run);
    return fault ? fault : ks_case_fault(&c, NULL);
}

static kinstab_status prepare(ks_case *c, const kinstab_problem *problem, const kinstab_run *run,
                              kinstab_velocity **grid) {
    if (ks_checked_case(c, problem, run))
        return KINSTAB_INVALID;
    if (ks_has_sides(c) && !c->problem.velocity) {
        KS_TRY(kinstab_velocity_named(ks_has_box(c) ? KS_BOX_GRID : KS_WALL_GRID, grid));
        c->problem.velocity = *grid;
    }
    if (ks_case_fault(c, NULL))
        return KINSTAB_INVALID;
    return ks_room_for_lapack() ? KINSTAB_OK : KINSTAB_NO_MEMORY;
}

static void check(const ks_case *c, ks_verdict *v) {
    ks_judge(c, &KS_NO_LIMIT, v);
    double work = c->run.all_advice ? INFINITY : ks_usual_budget(c, v);
    ks_explain_box(c, work, v);
    if (!c->run.skip_advice)
        ks_add_advice(c, KS_EVERY_PARAMETER, work, v);
}

/* The verdict is too large for the stack that a call is promised to keep to. */
kinstab_status kinstab_check(const kinstab_problem *problem, const kinstab_run *run,
                             kinstab_report *report) {
    KS_GUARD_FLOATS();
    kinstab_velocity *grid = NULL;
    ks_case c;
    if (!ks_abi_fits(report, KS_SIZE_THROUGH(kinstab_report, delta_eff_best_rate)))
        return KINSTAB_INVALID;
    ks_verdict *v = malloc(sizeof *v);
    report->stability = KINSTAB_UNDECIDED;
    if (!v)
        return KINSTAB_NO_MEMORY;
    kinstab_status status = prepare(&c, problem, run, &grid);
    if (status == KINSTAB_OK) {
        check(&c, v);
    } else {
        begin_verdict(v, status);
        report_findings(&(ks_case){0}, v);
    }
    kinstab_velocity_free(grid);
    ks_abi_write(report, &v->report, sizeof v->report);
    status = v->status;
    free(v);
    return status;
}
