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

/* ---- From the findings to the report ---- */

const ks_bounded_mode *ks_verdict_wall(const ks_verdict *v, ks_bounded_block block) {
    const ks_findings *heated = &v->choosing[KINSTAB_HEAT_AT_WALLS];
    bool is_unsaid = block == KS_HEAT_BLOCK && ks_findings_status(heated) != KINSTAB_INVALID;
    return is_unsaid ? &heated->wall[block] : &v->found.wall[block];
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
    report->wall_stability = c->walls.count && v->status != KINSTAB_INVALID
                                 ? ks_sides_stability(&v->found)
                                 : KINSTAB_UNDECIDED;
    for (ks_bounded_block block = 0; block < KS_WALL_BLOCKS; block++) {
        const ks_bounded_mode *mode = ks_verdict_wall(v, block);
        report->wall_rate[block] = mode->rate;
        report->wall_error[block] = mode->error;
        report->wall_kn[block] = mode->kn;
        report->wall_peak[block] = mode->peak;
        report->wall_from[block] = mode->from;
        report->wall_to[block] = mode->to;
        report->too_stretched |= !isnan(v->pole[block].dt);
    }
}

static void report_box(ks_verdict *v) {
    const ks_bounded_mode *mode = &v->found.wall[KS_WHOLE_BOX];
    kinstab_report *report = &v->report;
    report->box_rate = mode->rate;
    report->box_error = mode->error;
    for (int d = 0; d < 3; d++) {
        double peak = isnan(mode->in_box.peak[d]) ? 0 : mode->in_box.peak[d];
        report->box_peak[d] = isnan(mode->rate) ? NAN : peak;
    }
    report->box_cause = v->box.cause;
    report->box_growth = v->box.growth;
    report->drive_iterations = v->box.outcome == KS_CONVERGED ? v->box.drive_iterations : NAN;
}

static void report_cost(const ks_case *c, const ks_findings *found, kinstab_report *report) {
    const kinstab_result *fourier = &found->fourier.result;
    double rate = ks_findings_rate(found);
    double gap = found->in_box || rate > fourier->rate ? 1 - rate : fourier->one_minus_rate;
    report->iterations = ks_iterations(rate, gap, log(c->run.tolerance));
    report->false_convergence = gap > 0 ? rate / gap : NAN;
    report->kinetic_passes = report->iterations * ks_passes_in_iteration(c);
}

/* A run that fails anyway needs no caveat, nor do both choices if one alone spoils it. */
static bool could_spoil(const ks_case *c, const ks_verdict *v, unsigned choices) {
    for (int i = 0; choices == KS_ALL_CHOICES && i < KS_CHOICES; i++)
        if (!ks_converges(&v->choosing[ks_choices[i].bit]))
            return false;
    return ks_converges(&v->found) && ks_is_unsaid(c, choices);
}

static void report_unsaid(const ks_case *c, ks_verdict *v) {
    v->report.unless = 0;
    for (unsigned choices = 1; choices <= KS_ALL_CHOICES; choices++) {
        if (ks_findings_status(&v->choosing[choices]) == KINSTAB_NO_MEMORY)
            v->status = KINSTAB_NO_MEMORY;
        v->spoils[choices] = could_spoil(c, v, choices) && !ks_converges(&v->choosing[choices]);
        v->report.unless |= v->spoils[choices] ? choices : 0;
    }
    v->report.consistency_rate = ks_findings_rate(&v->choosing[KINSTAB_CONSISTENCY_TERMS]);
}

/* Everything in the report but the advice follows from the findings. */
static void report_findings(const ks_case *c, ks_verdict *v) {
    kinstab_report *report = &v->report;
    v->status = ks_findings_status(&v->found);
    report->stability = ks_findings_stability(&v->found);
    report_unsaid(c, v);
    report_mode(&v->found.fourier, report);
    report_walls(c, v);
    report_box(v);
    report_cost(c, &v->found, report);
    v->accuracy = ks_converges(&v->found) && !c->run.skip_advice ? ks_judge_accuracy(c)
                                                                 : (ks_accuracy){.error = NAN};
    report->transport_error = v->accuracy.error;
}

/* ---- The verdict ---- */

static void clear_advice(kinstab_report *report) {
    for (int i = 0; i < KS_ADVISED; i++)
        ks_write_advice(report, &ks_advised_parameters[i], (double[]){NAN, NAN, NAN, NAN});
}

static void begin_verdict(ks_verdict *v, kinstab_status status) {
    *v = (ks_verdict){
        .report.size = sizeof v->report, .found = ks_no_findings(status), .box = KS_NO_BOX_ACCOUNT};
    for (unsigned choices = 1; choices <= KS_ALL_CHOICES; choices++)
        v->choosing[choices] = ks_no_findings(KINSTAB_INVALID);
    v->pole[KS_SHEAR_BLOCK].dt = v->pole[KS_HEAT_BLOCK].dt = NAN;
    clear_advice(&v->report);
}

void ks_judge(const ks_case *c, ks_budget *budget, ks_verdict *v) {
    ks_bounded_case walls = ks_walls_of(c, NULL);
    double before = budget->spent;
    begin_verdict(v, KINSTAB_INVALID);
    v->found = ks_examine(c, true, budget);
    for (unsigned choices = 1; choices <= KS_ALL_CHOICES; choices++) {
        /* The heat block is reported in any case, with the place of its slowest mode. */
        bool is_heat = choices == KINSTAB_HEAT_AT_WALLS;
        if (is_heat ? ks_is_unsaid(c, choices) : could_spoil(c, v, choices)) {
            ks_case choosing = ks_case_choosing(c, choices);
            v->choosing[choices] = ks_examine(&choosing, is_heat, budget);
        }
    }
    for (ks_bounded_block block = 0; block < KS_WALL_BLOCKS; block++)
        if (!isnan(ks_verdict_wall(v, block)->rate))
            v->pole[block] = ks_bounded_case_pole(&walls, block);
    v->work = budget->spent - before;
    report_findings(c, v);
    if (budget->out_of_memory)
        v->status = KINSTAB_NO_MEMORY;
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

/* ---- The advice ---- */

/* Takes the mode as the worst if it is worse by more than the search's resolution. */
static bool revise(const ks_case *c, const kinstab_problem *met, ks_worst *worst) {
    ks_worst other = *worst;
    other.bound = ks_screen_point(c, met, 0);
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

double ks_usual_budget(const ks_case *c, const ks_verdict *v) {
    double work = ks_has_box(c) ? fmax(BOX_BUDGET, BOX_VERDICTS * v->work) : USUAL_BUDGET;
    if (c->run.skip_advice)
        return WITHOUT_ADVICE;
    return ks_converges(&v->found) && !v->report.unless ? work : 2 * work;
}

/* To a strict run, a choice that would spoil it is as bad as one that does. */
static ks_usefulness usefulness(const ks_case *c, const ks_verdict *v, const ks_advised *a) {
    bool stable = ks_converges(&v->found) && !(c->run.strict && v->report.unless);
    return ks_advice_usefulness(c, a->id, stable);
}

void ks_plan_advice(const ks_case *c, ks_parameter_set wanted, double work, ks_verdict *v) {
    bool judged = v->status == KINSTAB_OK || v->status == KINSTAB_SINGULAR;
    v->pending = 0;
    v->work_left = work;
    for (const ks_advised *a = ks_advised_parameters; a < ks_advised_parameters + KS_ADVISED; a++)
        if (judged && usefulness(c, v, a) != KS_USELESS)
            v->pending |= wanted & KS_ONLY(a->id);
}

static const ks_advised *most_useful_pending(const ks_case *c, const ks_verdict *v) {
    const ks_advised *most = NULL;
    for (const ks_advised *a = ks_advised_parameters; a < ks_advised_parameters + KS_ADVISED; a++)
        if (v->pending & KS_ONLY(a->id) && (!most || usefulness(c, v, a) > usefulness(c, v, most)))
            most = a;
    return most;
}

/* Fills the report's advice on one parameter, and revises the verdict by the modes that are met.
 * Returns false if memory ran out. The trials are too large for the stack. */
static bool advise_on(const ks_case *c, const ks_advised *a, ks_verdict *v) {
    ks_parameter_set piece = KS_ONLY(a->id);
    double found[KS_ADVICE_NUMBERS] = {NAN, NAN, NAN, NAN};
    ks_trials *t = calloc(1, sizeof *t);
    if (!t)
        return false;
    t->id = a->id;
    t->budget.left = v->work_left * (v->pending == piece ? 1 : PIECE_SHARE);
    ks_add_case(t, c, &v->found);
    for (unsigned choices = 1; c->run.strict && choices <= KS_ALL_CHOICES; choices++)
        if (ks_is_unsaid(c, choices)) {
            ks_case choosing = ks_case_choosing(c, choices);
            ks_add_case(t, &choosing, &v->choosing[choices]);
        }
    /* Work is not begun that could not even be confirmed. */
    if (ks_affords(&t->budget, 2 * (t->modes_work + t->sides_work)))
        a->find(t, ks_advice_span(c, a->id), found);
    ks_write_advice(&v->report, a, found);
    v->work_left -= t->budget.spent;
    v->sought |= piece;
    v->cut = t->budget.ran_out ? v->cut | piece : v->cut & ~piece;
    v->report.advice_cut = v->cut != 0;
    if (t->worst_met_bound > 0 && revise(c, &t->worst_met, &v->found.fourier))
        report_findings(c, v);
    bool had_memory = !t->budget.out_of_memory;
    free(t);
    return had_memory;
}

/* Advice is measured against the verdict, so it is sought again if the verdict moves. No advice
 * hangs on the fourth digit of a rate, or on how fast a run diverges. */
const ks_advised *ks_next_advice(const ks_case *c, ks_verdict *v) {
    for (const ks_advised *a; (a = most_useful_pending(c, v));) {
        bool converged = ks_converges(&v->found);
        double rate = ks_findings_rate(&v->found);
        if (!advise_on(c, a, v)) {
            v->status = KINSTAB_NO_MEMORY;
            v->pending = 0;
            return a;
        }
        if (converged && !ks_converges(&v->found)) {
            clear_advice(&v->report);
            ks_plan_advice(c, v->pending | v->sought, v->work_left, v);
        } else if (!converged || ks_findings_rate(&v->found) < 1.0001 * rate) {
            v->pending &= ~KS_ONLY(a->id);
            return a;
        }
    }
    return NULL;
}

void ks_add_advice(const ks_case *c, ks_parameter_set wanted, double work, ks_verdict *v) {
    ks_plan_advice(c, wanted, work, v);
    while (ks_next_advice(c, v))
        continue;
}

/* ---- The library's calls ---- */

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
