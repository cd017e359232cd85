/* `simulate`: runs the paper's flows, and says what became of each. */
#include "cli/commands/command.h"

#include "cli/commands/common/stretched_mesh.h"
#include "cli/commands/simulate/flows.h"
#include "host/threads.h"

static phrase trend_of(const ks_flow *flow) {
    phrase text = {""};
    if (flow->last_ratio > 1)
        append(&text, ": the change grows %.4g-fold in each iteration", flow->last_ratio);
    else if (flow->last_ratio >= 0)
        append(&text, ": the change falls to %.6g of itself in each iteration", flow->last_ratio);
    if (!isnan(flow->failing_theta))
        append(&text, ", on the mode theta = %.4g", flow->failing_theta);
    return text;
}

static void tell_failure(const ks_simulation *run) {
    const ks_flow_setup *setup = &run->setup;
    const char *label = ks_schemes[setup->problem.scheme].label;
    if (run->status != KINSTAB_OK) {
        complain("%s cannot run: %s", label, kinstab_status_message(run->status));
        return;
    }
    phrase trend = trend_of(&run->flow);
    if (run->flow.outcome == KS_DIVERGED && run->rate_worst > 0)
        append(&trend, "; the grid's worst predicted rate is %.4g", run->rate_worst);
    if (run->flow.outcome == KS_DIVERGED)
        complain("%s diverged in step %zu%s", label, run->flow.steps + 1, trend.text);
    else if (run->flow.outcome == KS_TOO_SLOW)
        complain("%s did not converge in step %zu within %zu iteration%s%s. See --max-iterations",
                 label, run->flow.steps + 1, setup->max_iterations,
                 setup->max_iterations == 1 ? "" : "s", trend.text);
    if (!isnan(run->pole.dt))
        complain("%s", stretched_mesh_phrase(&setup->problem, (ks_mesh){setup->mesh, setup->points},
                                             run->pole)
                           .text);
}

/* Such as "GSIS-I at delta = 10, dt = 1, 41 points". */
static phrase run_phrase(ks_flow_kind kind, const ks_flow_setup *setup) {
    phrase text = {""};
    append(&text, "%s at delta = %g", ks_schemes[setup->problem.scheme].label,
           1 / setup->problem.kn);
    if (isfinite(setup->problem.dt))
        append(&text, ", dt = %g", setup->problem.dt);
    if (ks_has_plates(kind))
        append(&text, ", %zu points", setup->points);
    return text;
}

static phrase remedy_phrase(const ks_judgement *judged, const char *otherwise) {
    phrase text = {""};
    append(&text, "%s", judged->changed ? "It was run again and is sound with" : otherwise);
    for (ks_parameter id = 0; id < KS_PARAMETERS; id++)
        if (judged->changed & KS_ONLY(id))
            append(&text, " --%s %s", ks_parameters[id].name, ks_get_word(&judged->remedy, id));
    return text;
}

static void tell_wrong_march(ks_flow_kind kind, const ks_simulation *run, const char *name) {
    const ks_flow_setup *setup = &run->setup;
    const ks_flaw *flaw = &run->judged.flaw;
    bool has_known_cause =
        ks_has_plates(kind) &&
        ks_march_may_zigzag(&setup->problem, (ks_mesh){setup->mesh, setup->points});
    phrase symptom = {""};
    if (flaw->kind == KS_GROWTH)
        append(&symptom,
               "from step %zu the flow is larger than its drive can make it, and reaches %.2g",
               flaw->step, flaw->size);
    else
        append(&symptom, "the flow zigzags from point to point, by %.2g in step %zu", flaw->size,
               flaw->step);
    complain("%s: each step converges, but the march in time is %s: %s. %s%s", name,
             has_converged(run) ? "inaccurate" : "wrong", symptom.text,
             has_known_cause
                 ? "On a stretched mesh, the three-point derivative of the kinetic closure "
                   "magnifies a zigzag and feeds sound. "
                 : "",
             remedy_phrase(&run->judged, "Try more --points, or another --dt").text);
}

static void tell_judgement(ks_flow_kind kind, const ks_simulation *run) {
    const ks_judgement *judged = &run->judged;
    phrase name = run_phrase(kind, &run->setup);
    if (judged->flaw.step)
        tell_wrong_march(kind, run, name.text);
    else if (judged->flaw.kind == KS_FALSE_CONVERGENCE)
        tell_false_convergence(name.text, isnan(run->rate) ? run->flow.last_ratio : run->rate,
                               run->setup.tolerance, judged->flaw.size);
    else if (judged->flaw.kind == KS_INACCURATE)
        warn("%s: %s is %.3g%% from this gas's %.5g, so the fields may be wrong too. The mesh or "
             "the velocity grid is too coarse for this scheme. %s",
             name.text, kind == KS_FOURIER ? "heat_flux_ratio" : "stress_ratio",
             100 * judged->flaw.size, judged->true_ratio,
             remedy_phrase(judged, "Try more --points, or a finer --velocity").text);
    else if (judged->changed)
        warn("%s takes %zu iterations because its finest cells are far below the mean free path. "
             "On waves so short the synthetic correction overshoots, and the error changes sign "
             "instead of shrinking. --relax-knudsen 1 damps the correction in such cells, "
             "and takes %zu",
             name.text, run->flow.records[0].iterations, judged->remedy_iterations);
}

static bool add_row(table *t, const simulate_request *all, const ks_simulation *run) {
    ks_flow_kind kind = all->kind;
    bool steady = false;
    for (size_t i = 0; i < all->count; i++)
        steady = steady || isinf(all->runs[i].setup.problem.dt);
    const ks_flow *flow = &run->flow;
    bool ran = run->status == KINSTAB_OK, answered = has_answer(run);
    int of_waves = ks_has_plates(kind) ? HIDDEN : SHOWN;
    record r = {0};
    add_word(&r, "case", all->name, HIDDEN);
    add_run_fields(&r, all, &run->setup);
    add_flag(&r, "converged", has_converged(run), HIDDEN);
    add_number(&r, "steps", (double)flow->steps, HIDDEN);
    add_number(&r, "t_end", ks_end_time(&run->setup, flow), HIDDEN);
    add_number(&r, "failed_step", ran && !answered ? (double)flow->steps + 1 : NAN, HIDDEN);
    add_number(&r, "failing_theta", ran ? flow->failing_theta : NAN, HIDDEN);
    add_number(&r, "iterations_median", run->iterations_median, 7);
    add_number(&r, "iterations_max", run->iterations_max, HIDDEN);
    add_number(&r, "iterations_predicted", run->iterations_predicted, 7);
    add_number(&r, "rate", run->rate, 4);
    add_number(&r, "rate_measured", run->rate_measured, ks_has_plates(kind) ? 4 : HIDDEN);
    add_number(&r, "rate_worst", run->rate_worst, kind == KS_TAYLOR ? 4 : HIDDEN);
    add_number(&r, "amplitude", answered ? flow->amplitude : NAN, of_waves);
    add_number(&r, "amplitude_exact", answered ? flow->exact_amplitude : NAN, of_waves);
    add_number(&r, "distance", answered ? flow->distance : NAN,
               ks_has_plates(kind) && !steady ? 3 : HIDDEN);
    add_number(&r, "stress_ratio", answered ? flow->stress_ratio : NAN,
               steady && kind != KS_FOURIER ? 8 : HIDDEN);
    add_number(&r, "heat_flux_ratio", answered ? flow->heat_flux_ratio : NAN,
               steady && kind == KS_FOURIER ? 8 : HIDDEN);
    add_parameters(&r, &run->setup.problem, all->common.given | all->chosen, HIDDEN);
    add_number(&r, "iteration_error", answered ? run->judged.iteration_error : NAN, HIDDEN);
    add_number(&r, "true_ratio", answered ? run->judged.true_ratio : NAN, HIDDEN);
    add_word(&r, "status", outcome_word(run), SHOWN);
    return table_add(t, &r);
}

static void run_one(void *context, size_t index, size_t worker) {
    simulate_request *all = context;
    (void)worker;
    ks_simulate(all->kind, &all->runs[index]);
}

static exit_code run_all(const request *s, table *t, void *own) {
    simulate_request *all = own;
    exit_code code = EXIT_DONE;
    bool ok = true;
    ks_parallel_for((size_t)s->threads, all->count, run_one, all);
    for (const ks_simulation *run = all->runs; ok && run < all->runs + all->count; run++) {
        tell_failure(run);
        tell_judgement(all->kind, run);
        code = worse(code, exit_code_of(s, run->status, has_converged(run)));
        ok = add_row(t, all, run);
    }
    if (s->figure)
        plot_flows(s->figure, all);
    code = finish_table(t, ok, code);
    return write_flow_files(all) ? code : EXIT_FAILED;
}

exit_code simulate_command(job *j) {
    simulate_request asked;
    read_simulate_request(j, &asked);
    exit_code code = with_table(&asked.common, asked.problems ? run_boxes : run_all, &asked);
    simulate_request_free(&asked);
    return code;
}
