#include "cli/settings/command_requests.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "cli/settings/data_files.h"
#include "cli/settings/every_request.h"
#include "cli/settings/iteration.h"
#include "fourier/converged_step.h"
#include "solver/stepper.h"
#include "study/check/advice.h"

static void refuse_inexact(job *j, const request *r) {
    size_t places[KS_PARAMETERS] = {0};
    for (bool more = true; more && !j->failed; more = ks_next_corner(r->sweep.axes, places)) {
        kinstab_problem p = ks_sweep_at(&r->sweep, places);
        option_id lag = p.cfl > 0 ? OPT_CFL : OPT_LAGGED_LOSS;
        if (ks_is_inexact(&p))
            reject(j, p.sweep_solver ? OPT_SWEEP_SOLVER : lag,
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

void read_verify_request(job *j, verify_request *r) {
    const char *other = j->settings[OPT_SOLVER_SCHEME].text;
    request *common = &r->common;
    begin_request(j, TABLE_FORMATS, common);
    read_iteration(j, USUAL_DEFAULTS, common);
    r->solver_scheme =
        other ? match_choice(j, OPT_SOLVER_SCHEME, KS_P_SCHEME, other, strlen(other)) : -1;
    common->facts = KS_DIRECTED;
    r->seed = get_seed(j);
    if (j->figure && common->rows > MOST_PANELS * ks_scheme_count(&common->sweep))
        reject(j, OPT_PLOT,
               "each point is a panel, and %d is the limit. `sweep --verify` plots many points",
               MOST_PANELS);
    if (!ks_stepper_fits(largest_grid(common).nodes, 125))
        reject(j, OPT_VELOCITY, "the solver takes 64^3 velocities at most");
    finish_request(j, common);
}

static void require_finite_step_and_wave(job *j, const request *common) {
    const ks_axis *dt = &common->sweep.axes[KS_P_DT], *theta = &common->sweep.axes[KS_P_THETA];
    for (size_t i = 0; !j->failed && i < (dt->is_range ? 1 : dt->count); i++)
        obeys(j, OPT_DT, ks_axis_value(dt, i), KS_RANGE(POSITIVE));
    for (size_t i = 0; !j->failed && i < (theta->is_range ? 1 : theta->count); i++)
        obeys(j, OPT_THETA, ks_axis_value(theta, i), KS_RANGE(POSITIVE));
}

static void refuse_rows_without_dissipation(job *j, const dissipation_request *r) {
    size_t places[KS_PARAMETERS] = {0};
    do {
        kinstab_problem p = ks_sweep_at(&r->common.sweep, places);
        ks_broken_rule rule = ks_check_rules(&p, KS_CONVERGED_STEP);
        if (rule.message)
            reject(j, (option_id)rule.cause, "dissipation has no answer: %s", rule.message);
        else if (r->limits && p.sweep_solver != KINSTAB_EXACT_SWEEP)
            reject(j, OPT_SWEEP_SOLVER,
                   "--limits finds the longest step with exact derivatives, which need the exact "
                   "sweep solver");
    } while (!j->failed && ks_next_corner(r->common.sweep.axes, places));
}

/* The converged solution of CIS, and of HOLO with its consistency terms, is the kinetic one. With
 * inexact sweeps, the choices still move the rate. */
static void find_idle_choices(job *j, const dissipation_request *r) {
    size_t places[KS_PARAMETERS] = {0};
    bool feels_synthetic = false, synthetic = false, inexact = false;
    do {
        kinstab_problem p = ks_sweep_at(&r->common.sweep, places);
        feels_synthetic = feels_synthetic || ks_feels_synthetic(&p);
        synthetic = synthetic || ks_is_synthetic(&p);
        inexact = inexact || ks_is_inexact(&p);
    } while (ks_next_corner(r->common.sweep.axes, places));
    const char *why = "with its consistency terms, HOLO converges to the kinetic solution";
    idle_unless(j, OPT_CORRECTION, feels_synthetic || inexact || !synthetic, why);
    idle_unless(j, OPT_SYNTHETIC_STENCIL, feels_synthetic || !synthetic || !r->limits, why);
    idle_unless(j, OPT_SWEEPS, synthetic || inexact || !r->limits,
                "CIS converges to the same solution with any number");
}

void read_dissipation_request(job *j, dissipation_request *r) {
    *r = (dissipation_request){.limits = get_switch(j, OPT_LIMITS),
                               .wave = (ks_wave)get_choice(j, OPT_QUANTITY, KS_WAVES),
                               .max_error = get_number(j, OPT_MAX_ERROR, KS_RANGE(FRACTION), 0.01),
                               .t_end = get_number(j, OPT_T_END, KS_RANGE(POSITIVE), 0)};
    defaults d = USUAL_DEFAULTS;
    d.one_direction = true;
    d.usual[KS_P_CONSISTENCY] = 1;
    if (r->limits) {
        exclusive(j, OPT_LIMITS, OPT_DT);
        exclusive(j, OPT_LIMITS, OPT_DX);
        d.usual[KS_P_DT] = d.usual[KS_P_DX] = 1;
        d.usual[KS_P_KINETIC_STENCIL] = KINSTAB_UPWIND2;
        d.own = KS_ONLY(KS_P_DX);
    }
    begin_request(j, TABLE_FORMATS, &r->common);
    read_iteration(j, d, &r->common);
    require_finite_step_and_wave(j, &r->common);
    if (!j->failed)
        refuse_rows_without_dissipation(j, r);
    if (!j->failed)
        find_idle_choices(j, r);
    r->common.facts = KS_KEEPS_H;
    r->chart = plan_chart(j, &r->common, false);
    r->chart.hides_step = r->limits;
    idle_unless(j, OPT_MAX_ERROR, r->limits, "it goes with --limits");
    idle_unless(j, OPT_T_END, !r->limits, "--limits marches no wave");
    idle_unless(j, OPT_QUANTITY, r->limits || j->figure, "it goes with --plot or --limits");
    finish_request(j, &r->common);
}

/* The words of --advice are the advised parameters, in their order, and then these. */
enum { RANKING = KS_ADVISED, ALL };

static void read_advice(job *j, check_request *r) {
    char words[256], *end = words;
    for (int i = 0; i < KS_ADVISED; i++)
        end = stpcpy(stpcpy(end, ks_parameters[ks_advised_parameters[i].id].name), "|");
    stpcpy(end, "ranking|all");
    unsigned asked = get_set(j, OPT_ADVICE, words, 1U << ALL);
    r->within_budget = !given(j, OPT_ADVICE);
    if (r->run.c.run.skip_advice) {
        exclusive(j, OPT_NO_ADVICE, OPT_ADVICE);
        return;
    }
    asked = asked >> ALL ? ~0U : asked;
    for (int i = 0; i < KS_ADVISED; i++)
        r->advice |= asked >> i & 1 ? KS_ONLY(ks_advised_parameters[i].id) : 0;
    r->ranking = asked >> RANKING & 1;
}

void read_check_request(job *j, check_request *r) {
    *r = (check_request){0};
    begin_request(j, TABLE_FORMATS, &r->common);
    read_case(j, &r->common, &r->run);
    read_advice(j, r);
    finish_request(j, &r->common);
}

void read_diagnose_request(job *j, diagnose_request *r) {
    *r = (diagnose_request){0};
    r->predicts = describes_iteration(j);
    for (option_id id = 0; id < OPTION_COUNT; id++)
        r->predicts = r->predicts || (given(j, id) && options[id].group == GROUP_MESH);
    begin_request(j, TABLE_FORMATS, &r->common);
    if (r->predicts)
        read_case(j, &r->common, &r->run);
    if (r->common.rows > 1)
        reject_job(j, "to compare with a prediction, name one scheme and one model");
    if (given(j, OPT_MATCH) && given(j, OPT_COLUMN))
        reject(j, OPT_MATCH, "it chooses the residual, as --column does. Give one of them");
    if (!given(j, OPT_LOG))
        reject_job(j, "diagnose needs a log file. See `kinstab diagnose --help`");
    else
        get_log(j, &r->log);
    idle_unless(j, OPT_TOLERANCE, false, "diagnose counts no iterations");
    if (!r->predicts)
        runs_on_one_thread(j);
    finish_request(j, &r->common);
}

void read_explain_request(job *j, explain_request *r) {
    const char *ending = j->figure ? extension_of(get_path(j, OPT_PLOT)) : "";
    bool gif = !strcasecmp(ending, "gif");
    request *common = &r->common;
    begin_request(j, 1 << FORMAT_TEXT | 1 << FORMAT_LATEX | 1 << FORMAT_MARKDOWN, common);
    unsigned show = r->show =
        get_set(j, OPT_SHOW, "eigenvalues|paths|animation", gif ? ANIMATION : EIGENVALUES | PATHS);
    read_iteration(j, USUAL_DEFAULTS, common);
    common->facts = KS_DIRECTED;
    runs_on_one_thread(j);
    r->seed = get_seed(j);
    if (common->rows > ks_scheme_count(&common->sweep))
        reject_job(
            j,
            "explain takes several schemes, but one model and one value of each other parameter");
    bool animates = show == ANIMATION && (gif || !strcasecmp(ending, "gp"));
    if (j->figure && (gif || show & ANIMATION) && !animates)
        reject(j, OPT_PLOT,
               "the animation, and nothing else, goes into a .gif; it can also go into a .gp");
    if (j->figure && show & ANIMATION && !j->failed &&
        ks_sweep_problem(&common->sweep, 0).theta == 0)
        reject(j, OPT_THETA, "the animation needs a wave of finite length");
    finish_request(j, common);
}

void read_explore_request(job *j, request *r) {
    begin_request(j, 0, r);
    if (!r->output && isatty(STDOUT_FILENO))
        reject_job(
            j, "the page is for a browser, so it needs a file: kinstab explore -o explorer.html");
    finish_request(j, r);
}
