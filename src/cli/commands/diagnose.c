#include "cli/commands/command.h"

#include <stdlib.h>
#include <string.h>

#include "cli/settings/command_requests.h"
#include "io/text.h"
#include "io/write/document.h"
#include "study/check/findings.h"

typedef struct {
    diagnose_request asked;
    ks_diagnosis *all; /* one for each residual of the log */
    /* The worst of them, which decides. */
    const logged_residual *residual;
    const ks_diagnosis *found;
    double predicted;
} examination;

static bool oscillates(const ks_diagnosis *d) {
    return 2 * d->oscillating > d->fitted;
}

static const char *status_of(const ks_diagnosis *d) {
    return d->diverging     ? "diverging"
           : isnan(d->rate) ? "too short"
           : d->stalled     ? "stalled"
                            : "ok";
}

static bool may_diverge(const ks_diagnosis *d) {
    return d->stuck_above_one || !isnan(d->growth);
}

static int alarm_of(const ks_diagnosis *d) {
    return d->diverging ? 4 : may_diverge(d) ? 3 : d->stalled ? 2 : !isnan(d->rate);
}

/* Neither the order of the columns nor their units may decide a tie. So the shorter name wins, and
 * then the earlier in the alphabet. Columns without names have only their sizes to go by. */
static bool wins_tie(const ks_diagnosis *all, const residual_log *from, size_t i, size_t other) {
    const char *a = from->residuals[i].name, *b = from->residuals[other].name;
    if (!strncmp(a, "column ", 7) && !strncmp(b, "column ", 7))
        return all[i].residual > all[other].residual;
    return strlen(a) != strlen(b) ? strlen(a) < strlen(b) : strcmp(a, b) < 0;
}

/* The gravest alarm decides, then the rate, whatever the order of the columns. Rates that need the
 * same iterations within 0.1% tie, so that round-off does not choose. */
static size_t worst_of(const ks_diagnosis *all, const residual_log *from) {
    int alarm = 0;
    double rate = NAN;
    for (const ks_diagnosis *d = all; d < all + from->count; d++)
        alarm = alarm_of(d) > alarm ? alarm_of(d) : alarm;
    for (const ks_diagnosis *d = all; d < all + from->count; d++)
        rate = alarm_of(d) == alarm ? fmax(rate, d->rate) : rate;
    size_t worst = from->count;
    for (size_t i = 0; i < from->count; i++) {
        bool ties = isnan(rate) || all[i].rate >= rate * exp(-1e-3 * fabs(log(rate))) ||
                    all[i].rate == rate;
        if (alarm_of(&all[i]) == alarm && ties &&
            (worst == from->count || wins_tie(all, from, i, worst)))
            worst = i;
    }
    return worst;
}

/* Rates agree if they need the same number of iterations, within a tenth. */
static double agreement(const examination *w) {
    double ratio = log(w->found->rate) / log(w->predicted);
    return isnan(ratio) ? NAN : (double)(fabs(ratio - 1) < 0.1);
}

static const char *rate_of(const examination *w, size_t i) {
    const ks_diagnosis *d = &w->all[i];
    const char *name = w->asked.log.residuals[i].name, *alarm = d->diverging ? " (diverging)"
                                                                : d->stalled ? " (stalled)"
                                                                             : "";
    return isnan(d->rate) ? scratch_text("%s: no rate%s", name, alarm)
                          : scratch_text("%s: %.6g%s", name, d->rate, alarm);
}

static void add_row(table *t, const examination *w) {
    const ks_diagnosis *d = w->found;
    const excerpt *sample = &w->residual->sample;
    const char *rates = rate_of(w, 0),
               *reading = scratch_text("%s%s", w->residual->account, w->asked.log.remark);
    for (size_t i = 1; i < w->asked.log.count; i++)
        rates = scratch_text("%s; %s", rates, rate_of(w, i));
    record r = {0};
    add_number(&r, "rate", d->rate, SHOWN);
    add_number(&r, "rate_max", d->rate_max, SHOWN);
    add_number(&r, "steps", (double)d->steps, SHOWN);
    add_number(&r, "iterations_median", d->iterations_median, SHOWN);
    add_number(&r, "residual", d->residual, SHOWN);
    add_number(&r, "remaining_error", d->remaining_error, SHOWN);
    add_flag(&r, "oscillating", oscillates(d), SHOWN);
    add_flag(&r, "floor", d->floored + d->out_of_digits > 0, SHOWN);
    add_flag(&r, "stalled", d->stalled > 0, SHOWN);
    add_flag(&r, "diverging", d->diverging > 0, SHOWN);
    add_flag(&r, "false_convergence", d->false_convergence, SHOWN);
    add_number(&r, "predicted", w->predicted, SHOWN);
    add_flag(&r, "agrees", agreement(w), SHOWN);
    add_flag(&r, "may_diverge", may_diverge(d), SHOWN);
    add_word(&r, "column", w->residual->name, SHOWN);
    add_word(&r, "iteration_column", w->residual->iteration, SHOWN);
    add_word(&r, "step_column", w->residual->step, SHOWN);
    add_flag(&r, "log10", w->residual->logarithm, SHOWN);
    add_word(&r, "rates", rates, SHOWN);
    add_word(&r, "reading", reading + 1, SHOWN);
    add_number(&r, "error_factor", d->error_factor, SHOWN);
    add_number(&r, "sample_line", (double)sample->line, SHOWN);
    add_word(&r, "sample", sample->text, SHOWN);
    add_word(&r, "sample_value", scratch_text("%.*s", sample->length, sample->text + sample->at),
             SHOWN);
    add_word(&r, "status", status_of(d), SHOWN);
    table_add(t, &r);
}

/* The line, with marks under the number that was taken. */
static void show_sample(const document *out, const excerpt *s) {
    const char *before = scratch_text("  line %zu: %.*s", s->line, s->at, s->text);
    fprintf(out->stream, "%s%s\n%*s", before, s->text + s->at, (int)utf8_width(before), "");
    for (int i = 0; i < s->length; i++)
        fputc('^', out->stream);
    fputs("\n\n", out->stream);
}

static void tell_reading(const document *out, const examination *w) {
    const ks_diagnosis *d = w->found;
    size_t count = w->asked.log.count, values = w->residual->history.count;
    if (count > 1)
        put_paragraph(out,
                      "The log has %zu residuals, with these rates. The worst decides; "
                      "--column chooses another.",
                      count);
    for (size_t i = 0; count > 1 && i < count; i++) {
        put_wrapped(out->stream, rate_of(w, i), 2, 4);
        fputs(i + 1 < count ? "" : "\n", out->stream);
    }
    put_paragraph(out, "The residual is \"%s\", with %zu value%s.%s %s %g iteration%s%s.%s",
                  w->residual->name, values, values == 1 ? "" : "s", w->residual->account,
                  d->steps == 1 ? "The history has" : "A step has", d->iterations_median,
                  d->iterations_median == 1 ? "" : "s", d->steps == 1 ? "" : " at the median",
                  w->asked.log.remark);
    show_sample(out, &w->residual->sample);
}

static void tell_rate(const document *out, const ks_diagnosis *d) {
    const char *range =
        d->steps > 1
            ? scratch_text(", the median of %zu steps; the largest is %.6g", d->steps, d->rate_max)
            : "";
    if (isnan(d->rate))
        put_paragraph(out, "No step has two usable residuals, so there is no rate.");
    else
        put_paragraph(
            out, "The decay rate is %.6g%s.%s%s", d->rate, range,
            oscillates(d) ? " The residual oscillates, as a complex pair of eigenvalues "
                            "makes it; the rate is that of its envelope."
            : 2 * d->noisy > d->fitted && isnan(d->last_rate)
                ? " The residual scatters without a period; the rate is that of its trend."
                : "",
            d->floored ? " The round-off floor is left out of the fit." : "");
    if (d->out_of_digits)
        put_paragraph(out,
                      "The log runs out of printed digits, and its end is left out of the fit. "
                      "A slower mode may hide there: print the residual with an exponent.");
}

static void tell_alarms(const document *out, const ks_diagnosis *d) {
    if (d->diverging)
        put_paragraph(
            out, "DIVERGING in %zu step%s%s. `kinstab check` finds the cause and what to change.",
            d->diverging, d->diverging == 1 ? "" : "s",
            d->rising ? ": the residual has been rising since its minimum" : "");
    if (d->stalled)
        put_paragraph(
            out, "STALLED in %zu step%s: %s", d->stalled, d->stalled == 1 ? "" : "s",
            d->stuck_above_one
                ? "the residual is stuck above 1. If it is a relative change, the run is "
                  "probably diverging: the solution grows as fast as its changes do. Print "
                  "the change itself to see its rate."
                : "the residual stops falling, above double-precision round-off. Look for a "
                  "very slow mode, a limiter, single precision or an inexact inner solve.");
    if (!isnan(d->growth))
        put_paragraph(out,
                      "The first residual grows %.3g-fold from one step to the next. Unless the "
                      "flow is driven so, the run as a whole is diverging.",
                      d->growth);
}

static void tell_error(const document *out, const ks_diagnosis *d) {
    if (!isnan(d->remaining_error))
        put_paragraph(out,
                      "The last residual is %.3g.%s If that is the change in one iteration, the "
                      "error that remains is about %.3g.",
                      d->residual,
                      isnan(d->last_rate)
                          ? ""
                          : " The last iterations are far faster than the rate, as Newton's are.",
                      d->remaining_error);
    if (d->false_convergence)
        put_paragraph(out,
                      "FALSE CONVERGENCE: the error is %.3g times the residual. Divide your "
                      "stopping tolerance by that, or use a synthetic scheme.",
                      d->error_factor);
}

static void describe(const document *out, const examination *w) {
    tell_reading(out, w);
    tell_rate(out, w->found);
    tell_alarms(out, w->found);
    tell_error(out, w->found);
    if (w->asked.predicts && isnan(w->predicted))
        put_paragraph(out,
                      "There is no predicted rate for these parameters. `kinstab check` says why.");
    if (!isnan(agreement(w)))
        put_paragraph(out, "The predicted rate is %.6g: %s", w->predicted,
                      agreement(w) != 0 ? "the two agree."
                      : w->found->rate < w->predicted
                          ? "your solver is faster, so the slowest mode is not excited, or not yet "
                            "in the lead."
                          : "your solver is slower. Check the range of theta, the stencils, the "
                            "velocity grid and --sides.");
}

/* A step's residuals, and the fitted and predicted slopes through the middle of the fit. */
static void plot_step(figure *f, const examination *w) {
    const ks_history *h = &w->residual->history;
    size_t first = w->found->sample_first, end = w->found->sample_end;
    panel *p = add_panel(f, PANEL_CURVES, (scale){.label = "iteration"},
                         (scale){.label = "residual", .log = true}, "a typical step");
    series *dots = add_series(p, 0, end - first > 100 ? DRAW_DOTS : DRAW_POINTS, "your log");
    for (size_t i = first; i < end; i += (end - first) / 3000 + 1)
        add_point(dots, h->iteration[i], h->residual[i]);
    ks_step_fit fit = end > first ? ks_fit_step(h, first, end) : (ks_step_fit){.rate = NAN};
    for (int line = 0; !isnan(fit.rate) && line < 1 + !isnan(w->predicted); line++) {
        size_t middle = (fit.from + fit.to) / 2, ends[2] = {first, fit.to - 1};
        series *s = add_series(p, line ? 3 : 1, DRAW_LINE, "%s, e = %.4g",
                               line ? "predicted" : "fitted", line ? w->predicted : fit.rate);
        for (int i = 0; i < 2; i++)
            add_point(s, h->iteration[ends[i]],
                      h->residual[middle] * pow(line ? w->predicted : fit.rate,
                                                h->iteration[ends[i]] - h->iteration[middle]));
    }
}

static kinstab_status examine(examination *w) {
    const residual_log *log = &w->asked.log;
    w->all = scratch_array(log->count, sizeof *w->all);
    for (size_t i = 0; i < log->count; i++)
        KS_TRY(ks_diagnose(&log->residuals[i].history, &w->all[i]));
    size_t decides = worst_of(w->all, log);
    w->residual = &log->residuals[decides];
    w->found = &w->all[decides];
    w->predicted = NAN;
    if (w->asked.predicts) {
        ks_case c = case_of(&w->asked.common, &w->asked.run, 0);
        c.run.trust_stress = true;
        ks_budget budget = KS_NO_LIMIT;
        ks_findings found = ks_examine(&c, false, &budget);
        if (budget.out_of_memory)
            return KINSTAB_NO_MEMORY;
        w->predicted = ks_findings_status(&found) == KINSTAB_OK ? ks_findings_rate(&found) : NAN;
    }
    return KINSTAB_OK;
}

static exit_code diagnose(const request *s, table *t, void *own) {
    examination *w = own;
    kinstab_status status = examine(w);
    if (status != KINSTAB_OK)
        return finish_table(t, false, failure_of(status));
    if (t->format == FORMAT_TEXT)
        describe(&(document){t->out.stream, FORMAT_TEXT}, w);
    else
        add_row(t, w);
    if (s->figure)
        plot_step(s->figure, w);
    return finish_table(t, true, EXIT_DONE);
}

exit_code diagnose_command(job *j) {
    examination w = {0};
    read_diagnose_request(j, &w.asked);
    exit_code code = with_table(&w.asked.common, diagnose, &w);
    free(w.asked.run.mesh);
    return code;
}
