#include "cli/commands/entry_points.h"

#include <stdlib.h>

#include "cli/commands/common/outcome.h"
#include "cli/commands/common/row_fields.h"
#include "cli/commands/sweep/sweep.h"
#include "fourier/rate.h"
#include "numerics/status.h"

static void add_verdict(FILE *stream, const kinstab_problem *p, kinstab_status status,
                        const kinstab_result *result, double tolerance) {
    double iterations = kinstab_iterations(result, tolerance);
    fprintf(stream, "%s ", ks_schemes[p->scheme].label);
    if (status != KINSTAB_OK)
        fprintf(stream, "has no rate: %s.\n", kinstab_status_message(status));
    else if (result->stability == KINSTAB_UNDECIDED)
        fprintf(stream, "is undecided: the rate is within its error of 1 (1 - e is about %.6g).\n",
                result->one_minus_rate);
    else if (result->stability == KINSTAB_UNSTABLE)
        fprintf(stream, "is unstable: the error grows %.6g-fold in each iteration.\n",
                result->rate);
    else if (result->rate > 0.99)
        fprintf(stream,
                "is stable but slow: 1 - e = %.6g, so %.7g iterations shrink the error by %g.\n",
                result->one_minus_rate, iterations, tolerance);
    else
        fprintf(stream, "is stable: %.7g iteration%s the error by %g.\n", iterations,
                iterations == 1 ? " shrinks" : "s shrink", tolerance);
}

static bool add_row(const request *s, table *t, const kinstab_problem *p, kinstab_status status,
                    const kinstab_result *result) {
    record r = {0};
    phrase moments = moments_phrase(result->moments);
    size_t known = 1;
    while (known < KS_COUNT(result->eigenvalues) && !isnan(creal(result->eigenvalues[known])))
        known++;
    char *eigenvalues = complex_json(result->eigenvalues, 0, known);
    add_point_fields(&r, p, s->varied);
    add_rate_fields(&r, status, result, s->tolerance);
    add_word(&r, "moments", status == KINSTAB_OK ? moments.text : NULL, SHOWN);
    add_json(&r, "eigenvalues", eigenvalues);
    add_option_fields(&r, p);
    add_word(&r, "status", ks_status_name(status), SHOWN);
    bool ok = table_add(t, &r);
    free(eigenvalues);
    return ok;
}

/* Verdicts in words follow the table if there is one point for each scheme. */
static exit_code write_rates(const request *s, table *t, void *own) {
    (void)own;
    kinstab_result results[KS_SCHEME_COUNT];
    kinstab_status statuses[KS_SCHEME_COUNT];
    exit_code code = EXIT_DONE;
    bool ok = true;
    for (size_t i = 0; ok && i < s->rows; i++) {
        kinstab_problem p = ks_sweep_problem(&s->sweep, i);
        size_t slot = i % KS_SCHEME_COUNT;
        statuses[slot] = ks_rate(&p, &results[slot]);
        code = worse(code, failure_of(statuses[slot]));
        ok = add_row(s, t, &p, statuses[slot], &results[slot]);
    }
    table_flush(t);
    for (size_t i = 0;
         ok && t->format == FORMAT_TEXT && s->rows == ks_scheme_count(&s->sweep) && i < s->rows;
         i++) {
        kinstab_problem p = ks_sweep_problem(&s->sweep, i);
        fputs(i ? "" : "\n", t->out.stream);
        add_verdict(t->out.stream, &p, statuses[i], &results[i], s->tolerance);
    }
    return finish_table(t, ok, code);
}

exit_code rate_command(job *j) {
    sweep_request asked;
    read_sweep_request(j, &asked);
    return asked.common.format == FORMAT_NPY ? serve_sweep(&asked)
                                             : with_table(&asked.common, write_rates, NULL);
}
