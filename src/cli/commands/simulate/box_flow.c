/* `simulate box`: a drive from rest, beside the predicted rate of the box. */
#include <stdlib.h>

#include "cli/commands/common/box_plot.h"
#include "cli/commands/simulate/flows.h"
#include "fourier/rate.h"

typedef struct {
    kinstab_problem problem;
    kinstab_status status;
    ks_box_flow flow;
    ks_box_mode slowest;
    double iteration_error;
} box_run;

typedef struct {
    const simulate_request *asked;
    box_run *first, *end;
} box_runs;

static bool has_fields(const box_run *run) {
    return run->status == KINSTAB_OK && run->flow.outcome == KS_CONVERGED;
}

static bool is_sound(const box_run *run) {
    return has_fields(run) && !(run->iteration_error > KS_VISIBLE_ERROR);
}

/* The total is not known, so a hundred iterations are always taken to be left. */
static void show_iterations(void *stage, size_t iterations) {
    show_stage(stage, (double)iterations / (double)(iterations + 100));
}

static void run_box(const request *s, const simulate_request *asked, box_run *run) {
    /* The prediction gets as much work as the run, and enough for a rate that stands apart. */
    enum { LEAST_WORK = 600 };
    const ks_box *box = &asked->box;
    ks_box_effort effort = {(size_t)s->threads, asked->max_iterations, show_iterations,
                            (char[]){"driving the flow"}};
    run->slowest = (ks_box_mode){.rate = NAN, .error = NAN};
    run->status = ks_box_drive(&run->problem, box, s->tolerance, effort, &run->flow);
    effort.most_iterations = LEAST_WORK + run->flow.iterations;
    effort.context = (char[]){"finding the slowest mode"};
    if (run->status == KINSTAB_OK)
        run->slowest =
            ks_box_rate(&run->problem, box, (ks_goal){.tolerance = 1e-5, .level = 1}, effort, NULL);
    show_stage("", 1);
    double rate = run->slowest.rate < 1 ? run->slowest.rate : run->flow.rate;
    run->iteration_error =
        has_fields(run) ? ks_error_left(run->flow.residuals[run->flow.iterations - 1], rate) : NAN;
}

static void tell_outcome(const request *s, const box_run *run) {
    const char *label = ks_schemes[run->problem.scheme].label;
    double measured = run->flow.rate, predicted = run->slowest.rate;
    phrase trend = {""};
    if (!isnan(measured))
        append(&trend, ": each change is %.6g times the last", measured);
    if (run->status != KINSTAB_OK)
        complain("%s cannot run: %s", label, kinstab_status_message(run->status));
    else if (run->flow.outcome == KS_DIVERGED)
        complain("%s diverged%s. `kinstab check` with the same flags says what to change", label,
                 trend.text);
    else if (run->flow.outcome == KS_TOO_SLOW)
        complain("%s did not converge within %zu iteration%s%s. See --max-iterations", label,
                 run->flow.iterations, run->flow.iterations == 1 ? "" : "s", trend.text);
    else if (!is_sound(run))
        tell_false_convergence(label, predicted < 1 ? predicted : measured, s->tolerance,
                               run->iteration_error);
    else if (run->slowest.stability == KINSTAB_UNSTABLE)
        warn("%s has converged only because this drive hardly excites the mode that grows "
             "%.4g-fold in each iteration",
             label, predicted);
    else if (run->slowest.error > KS_VISIBLE_ERROR)
        warn("the predicted rate of %s is known only to %.2g; `kinstab check` works longer on it",
             label, run->slowest.error);
    else if (log(measured) < 1.1 * log(predicted))
        complain("%s converges faster than predicted: the slowest mode is too faint in this flow "
                 "to set the pace",
                 label);
}

static bool add_row(table *t, const request *s, const ks_box *box, const box_run *run) {
    static const char *const FAILURES[] = {"false convergence", "diverged", "too slow"};
    const ks_box_flow *flow = &run->flow;
    bool ran = run->status == KINSTAB_OK;
    double rate = run->slowest.rate, iterations = ran ? (double)flow->iterations : NAN;
    record r = {0};
    add_word(&r, "case", "box", HIDDEN);
    add_run_name(&r, s, &run->problem);
    add_number(&r, "cells", (double)ks_box_cells(box), SHOWN);
    add_flag(&r, "converged", is_sound(run), HIDDEN);
    add_number(&r, "iterations_median", iterations, HIDDEN);
    add_number(&r, "iterations_max", iterations, HIDDEN);
    add_number(&r, "drive_iterations", iterations, 7);
    add_number(&r, "iterations_predicted", 1 + ks_iterations(rate, 1 - rate, log(s->tolerance)), 7);
    add_number(&r, "rate", rate, 4);
    add_number(&r, "rate_error", run->slowest.error, HIDDEN);
    add_number(&r, "rate_measured", flow->rate, 4);
    kinstab_drive on_line = box->dimensions == 1 ? box->drive : KINSTAB_NO_DRIVE;
    add_number(&r, "stress_ratio", flow->stress_ratio, on_line == KINSTAB_LID_DRIVE ? 8 : HIDDEN);
    add_number(&r, "heat_flux_ratio", flow->heat_flux_ratio,
               on_line == KINSTAB_HEAT_DRIVE ? 8 : HIDDEN);
    add_number(&r, "flow_rate", flow->flow_rate, on_line == KINSTAB_FORCE_DRIVE ? 8 : HIDDEN);
    add_number(&r, "iteration_error", run->iteration_error, HIDDEN);
    add_parameters(&r, &run->problem, s->given, HIDDEN);
    const char *outcome = is_sound(run) ? "ok" : FAILURES[flow->outcome];
    add_word(&r, "status", ran ? outcome : ks_status_name(run->status), SHOWN);
    return table_add(t, &r);
}

/* The moments that any run's model has, so that all rows have the same columns. */
typedef struct {
    int count;
    char names[2 * KS_MOST_ROWS][2][24]; /* of the real part, and of the imaginary one */
    int rows[2 * KS_MOST_ROWS];          /* in the table of the last model, or -1 */
} columns;

/* Adds the columns that a run's model needs, and sets `rows` for it. */
static void use_model(columns *c, const box_run *run) {
    ks_model model = ks_model_for_names(&run->problem);
    memset(c->rows, -1, sizeof c->rows);
    for (int m = 0; m < model.count; m++) {
        const char *name = model.moments[m].name;
        int i = 0;
        if (!model.moments[m].present)
            continue;
        while (i < c->count && strcmp(c->names[i][0], name) != 0)
            i++;
        snprintf(c->names[i][0], sizeof c->names[i][0], "%s", name);
        snprintf(c->names[i][1], sizeof c->names[i][1], "%s_imag", name);
        c->rows[i] = m;
        c->count += i == c->count;
    }
}

static void add_cell(table *t, const simulate_request *asked, const box_run *run, const columns *c,
                     size_t cell) {
    const ks_box *box = &asked->box;
    const ks_box_fields *fields = &run->flow.fields;
    size_t rest = cell;
    record r = {0};
    add_run_name(&r, &asked->common, &run->problem);
    for (int d = 0; d < 3; rest /= ks_box_count(box, d++))
        add_number(&r, (const char *[]){"x", "y", "z"}[d],
                   d < box->dimensions ? ks_box_centre(box, d, rest % box->cells[d]) : 0, SHOWN);
    for (int i = 0; i < c->count; i++) {
        cplx value = c->rows[i] < 0 ? NAN + I * NAN
                                    : fields->values[(size_t)c->rows[i] * fields->cells + cell];
        add_number(&r, c->names[i][0], creal(value), SHOWN);
        if (run->problem.frequency != 0)
            add_number(&r, c->names[i][1], cimag(value), SHOWN);
    }
    table_add(t, &r);
}

static void add_fields(table *t, const void *context) {
    const box_runs *all = context;
    columns c = {0};
    for (const box_run *run = all->first; run < all->end; run++)
        use_model(&c, run);
    for (const box_run *run = all->first; run < all->end; run++) {
        use_model(&c, run);
        for (size_t cell = 0; has_fields(run) && cell < run->flow.fields.cells; cell++)
            add_cell(t, all->asked, run, &c, cell);
    }
}

static void add_residuals(table *t, const void *context) {
    const box_runs *all = context;
    for (const box_run *run = all->first; run < all->end; run++)
        for (size_t k = 0; k < run->flow.iterations; k++) {
            record r = {0};
            add_run_name(&r, &all->asked->common, &run->problem);
            add_number(&r, "iteration", (double)k + 1, SHOWN);
            add_number(&r, "residual", run->flow.residuals[k], SHOWN);
            table_add(t, &r);
        }
}

static phrase title_of(const request *s, const box_run *run, bool with_gas) {
    const kinstab_problem *p = &run->problem;
    phrase text = {""};
    if (with_gas || s->rows == ks_scheme_count(&s->sweep))
        append(&text, "%s, ", gas_phrase(p).text);
    append(&text, "%s", parameter_phrase(p, KS_P_KN).text);
    if (isfinite(p->dt))
        append(&text, ", one step of %s", parameter_phrase(p, KS_P_DT).text);
    if (p->frequency != 0)
        append(&text, ", %s", parameter_phrase(p, KS_P_FREQUENCY).text);
    return text;
}

/* The predicted slope ends where the run does. A run that diverges has none: its residual is
 * relative, and so levels off. */
static void plot_residuals(const request *s, const box_run *runs) {
    enum { MOST_POINTS = 1000 };
    bool one_gas = s->rows == ks_scheme_count(&s->sweep);
    panel *p = add_panel(s->figure, PANEL_CURVES, (scale){.label = "iteration"},
                         (scale){.label = "relative change", .log = true}, "%s",
                         title_of(s, runs, false).text);
    for (const box_run *run = runs; run < runs + s->rows; run++) {
        if (!run->flow.iterations || !(run->slowest.rate < 1))
            continue;
        double last = (double)run->flow.iterations,
               end = run->flow.residuals[run->flow.iterations - 1],
               span = fmin(last - 1, fmax(0, log(end) / log(run->slowest.rate)));
        series *slope = add_series(p, STYLE_REFERENCE, DRAW_LINE, "predicted slope");
        add_point(slope, last - span, end * pow(run->slowest.rate, -span));
        add_point(slope, last, end);
    }
    for (const box_run *run = runs; run < runs + s->rows; run++) {
        series *line =
            add_series(p, one_gas ? (int)run->problem.scheme : (int)(run - runs) % STYLE_COUNT,
                       DRAW_LINE, "%s%s%s", ks_schemes[run->problem.scheme].label,
                       one_gas ? "" : ", ", one_gas ? "" : gas_phrase(&run->problem).text);
        for (size_t k = 0; k < run->flow.iterations; k += run->flow.iterations / MOST_POINTS + 1)
            add_point(line, (double)k + 1, run->flow.residuals[k]);
    }
}

/* The fields are those of the first run that has converged. */
static void plot_runs(const request *s, const simulate_request *asked, const box_run *runs) {
    const box_run *run = runs;
    while (run < runs + s->rows && !is_sound(run))
        run++;
    if (run < runs + s->rows) {
        phrase title = title_of(s, run, true);
        if (s->rows > 1)
            append(&title, ", %s", ks_schemes[run->problem.scheme].label);
        if (asked->show & SHOW_CONTOUR)
            plot_box_maps(s->figure, &run->problem, &asked->box, &run->flow.fields, title.text);
        if (asked->show & SHOW_PROFILE)
            plot_box_profiles(s->figure, &run->problem, &asked->box, &run->flow.fields, title.text);
    }
    if (asked->show & SHOW_ITERATIONS)
        plot_residuals(s, runs);
}

exit_code run_boxes(const request *s, table *t, void *own) {
    const simulate_request *asked = own;
    box_run *runs = allocate(s->rows, sizeof *runs);
    exit_code code = EXIT_DONE;
    bool ok = true;
    for (size_t i = 0; ok && i < s->rows; i++) {
        runs[i].problem = asked->problems[i];
        run_box(s, asked, &runs[i]);
        tell_outcome(s, &runs[i]);
        code = worse(code, exit_code_of(s, runs[i].status, is_sound(&runs[i])));
        ok = add_row(t, s, &asked->box, &runs[i]);
    }
    if (ok && s->figure)
        plot_runs(s, asked, runs);
    code = finish_table(t, ok, code);
    const box_runs all = {asked, runs, runs + s->rows};
    if (ok && !(write_data_file(asked->fields_path, add_fields, &all) &&
                write_data_file(asked->history_path, add_residuals, &all)))
        code = EXIT_FAILED;
    for (size_t i = 0; i < s->rows; i++)
        ks_box_flow_free(&runs[i].flow);
    free(runs);
    return code;
}
