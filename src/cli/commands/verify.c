/* `verify`: each row's predicted rate, beside the one that the solver measures. */
#include "cli/commands/command.h"

#include "cli/commands/common/row_fields.h"
#include "cli/settings/command_requests.h"
#include "numerics/status.h"
#include "study/witness/verify.h"

typedef struct {
    const request *s;
    table *t;
    int solver_scheme; /* -1: each row's own */
    uint64_t seed;
    size_t counts[3], first_panel; /* by ks_agreement */
    exit_code code;
} verifier;

static void prepare(const void *context, ks_chunk *chunk) {
    const verifier *v = context;
    const kinstab_problem *p = &chunk->problem;
    *(ks_comparison *)chunk->buffer =
        ks_verify(p, v->solver_scheme < 0 ? p->scheme : (kinstab_scheme)v->solver_scheme,
                  v->seed + chunk->first);
}

/* Each point has a panel, which the first scheme's rows add. The predicted slope runs through the
 * last error that lies within it. */
static void add_history(const verifier *v, const ks_chunk *chunk, const ks_comparison *c) {
    const kinstab_problem *p = &chunk->problem;
    size_t points = v->s->rows / ks_scheme_count(&v->s->sweep), last = 0;
    const double *log_error = c->measurement.log_error;
    if (chunk->first < points)
        add_panel(v->s->figure, PANEL_CURVES, (scale){"iteration", false, 0, KS_HISTORY, NULL},
                  (scale){"error", true, 1e-16, 1e4, NULL}, "%s, Kn = %.4g, Δt = %.4g, θ = %.4g%s",
                  gas_phrase(p).text, p->kn, p->dt, p->theta,
                  options_phrase(p, v->s->given, v->s->varied).text);
    panel *into = v->s->figure->panels[v->first_panel + chunk->first % points];
    if (c->status != KINSTAB_OK)
        return;
    while (last < KS_HISTORY &&
           (last < 2 || (log_error[last + 1] > -16 && log_error[last + 1] < 4)))
        last++;
    series *line = add_series(into, (int)p->scheme, DRAW_LINE, "%s", ks_schemes[p->scheme].label);
    for (size_t k = 0; k <= last + 1; k++)
        add_point(line, (double)k,
                  pow(10, log_error[last]) * pow(c->predicted, (double)k - (double)last));
    series *dots = add_series(into, (int)p->scheme, DRAW_POINTS, "%s", ks_schemes[p->scheme].label);
    for (size_t k = 0; k <= last; k++)
        add_point(dots, (double)k, pow(10, log_error[k]));
}

static bool deliver(void *context, const ks_chunk *chunk) {
    static const char *const OUTCOMES[] = {"inconclusive", "ok", "mismatch"};
    verifier *v = context;
    const ks_comparison *c = chunk->buffer;
    record r = {0};
    add_point_fields(&r, &chunk->problem, v->s->varied);
    add_number(&r, "exact", c->exact, 9);
    add_number(&r, "predicted", c->predicted, 9);
    add_number(&r, "measured", c->measurement.rate, 9);
    add_flag(&r, "agrees", ks_agreement_flag(c), SHOWN);
    add_number(&r, "velocities", c->velocities ? (double)c->velocities : NAN, HIDDEN);
    add_option_fields(&r, &chunk->problem);
    add_word(&r, "status",
             c->status == KINSTAB_OK ? OUTCOMES[c->agreement] : ks_status_name(c->status), SHOWN);
    v->counts[c->agreement]++;
    v->code = worse(v->code, c->agreement == KS_DISAGREES ? EXIT_NO : failure_of(c->status));
    if (v->s->figure)
        add_history(v, chunk, c);
    show_progress(chunk->first + 1, v->s->rows);
    return table_add(v->t, &r);
}

static exit_code run_verify(const request *s, table *t, void *own) {
    verifier *v = own;
    v->s = s;
    v->t = t;
    v->first_panel = s->figure ? s->figure->panel_count : 0;
    kinstab_status status = ks_sweep_run(
        &s->sweep, s->threads, &(ks_consumer){1, sizeof(ks_comparison), prepare, deliver, v});
    if (s->figure)
        s->figure->note = MEASURED_NOTE;
    table_flush(t);
    if (t->format == FORMAT_TEXT)
        fprintf(t->out.stream, "\n%zu agree, %zu disagree, %zu inconclusive or without a rate.\n",
                v->counts[KS_AGREES], v->counts[KS_DISAGREES], v->counts[KS_INCONCLUSIVE]);
    return finish_table(t, status == KINSTAB_OK, v->code);
}

exit_code verify_command(job *j) {
    verify_request asked;
    read_verify_request(j, &asked);
    verifier v = {.solver_scheme = asked.solver_scheme, .seed = asked.seed};
    return with_table(&asked.common, run_verify, &v);
}
