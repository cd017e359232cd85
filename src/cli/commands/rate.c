/* `rate`: a row for each point, whose numbers come from ks_rate. */
#include "cli/commands/command.h"

#include <stdlib.h>

#include "cli/commands/common/row_fields.h"
#include "cli/commands/sweep/sweep.h"
#include "fourier/rate.h"
#include "numerics/status.h"

static phrase verdict(const kinstab_problem *p, kinstab_status status, const kinstab_result *result,
                      double tolerance) {
    double iterations = kinstab_iterations(result, tolerance);
    phrase text = {""};
    append(&text, "%s ", ks_schemes[p->scheme].label);
    if (status != KINSTAB_OK)
        append(&text, "has no rate: %s.\n", kinstab_status_message(status));
    else if (result->stability == KINSTAB_UNDECIDED)
        append(&text, "is undecided: the rate is within its error of 1 (1 - e is about %.6g).\n",
               result->one_minus_rate);
    else if (result->stability == KINSTAB_UNSTABLE)
        append(&text, "is unstable: the error grows %.6g-fold in each iteration.\n", result->rate);
    else if (result->rate > 0.99)
        append(&text,
               "is stable but slow: 1 - e = %.6g, so %.7g iterations shrink the error by %g.\n",
               result->one_minus_rate, iterations, tolerance);
    else
        append(&text, "is stable: %.7g iteration%s the error by %g.\n", iterations,
               iterations == 1 ? " shrinks" : "s shrink", tolerance);
    return text;
}

static bool add_row(const request *asked, table *t, const kinstab_problem *p, kinstab_status status,
                    const kinstab_result *result) {
    record r = {0};
    phrase moments = moments_phrase(result->moments);
    size_t known = 1;
    while (known < KS_COUNT(result->eigenvalues) && !isnan(creal(result->eigenvalues[known])))
        known++;
    char *eigenvalues = complex_json(result->eigenvalues, 0, known);
    add_point_fields(&r, p, asked->varied);
    add_rate_fields(&r, status, result, asked->tolerance);
    add_word(&r, "moments", status == KINSTAB_OK ? moments.text : NULL, SHOWN);
    add_json(&r, "eigenvalues", eigenvalues);
    add_option_fields(&r, p);
    add_word(&r, "status", ks_status_name(status), SHOWN);
    bool ok = table_add(t, &r);
    free(eigenvalues);
    return ok;
}

static exit_code write_rates(const request *asked, table *t, void *own) {
    (void)own;
    /* With one point for each scheme, verdicts in words follow the table. */
    bool has_verdicts = t->format == FORMAT_TEXT && asked->rows == ks_scheme_count(&asked->sweep);
    phrase verdicts[KS_SCHEME_COUNT];
    exit_code code = EXIT_DONE;
    bool ok = true;
    for (size_t i = 0; ok && i < asked->rows; i++) {
        kinstab_problem p = ks_sweep_problem(&asked->sweep, i);
        kinstab_result result;
        kinstab_status status = ks_rate(&p, &result);
        code = worse(code, failure_of(status));
        ok = add_row(asked, t, &p, status, &result);
        if (has_verdicts)
            verdicts[i] = verdict(&p, status, &result, asked->tolerance);
    }
    table_flush(t);
    for (size_t i = 0; ok && has_verdicts && i < asked->rows; i++)
        fprintf(t->out.stream, "%s%s", i ? "" : "\n", verdicts[i].text);
    return finish_table(t, ok, code);
}

exit_code rate_command(job *j) {
    sweep_request asked;
    read_sweep_request(j, &asked);
    return asked.common.format == FORMAT_NPY ? serve_sweep(&asked)
                                             : with_table(&asked.common, write_rates, NULL);
}
