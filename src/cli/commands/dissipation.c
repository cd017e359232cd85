/* `dissipation`: how a converged time step damps shear, heat and sound, or its limits on dx and dt.
 */
#include "cli/commands/command.h"

#include "cli/commands/common/chart.h"
#include "cli/commands/common/row_fields.h"
#include "cli/settings/command_requests.h"
#include "fourier/spectrum.h"
#include "numerics/status.h"
#include "study/limits.h"

typedef struct {
    const request *s;
    table *t;
    const dissipation_request *asked;
    chart charts[KS_WAVES]; /* by wave; with --limits, dx and dt */
    exit_code code;
} analyser;

typedef struct {
    kinstab_status status;
    ks_dissipation damping;
    ks_limits limits;
    double steps;
} finding;

/* Beyond so many steps, no amplitude is found. */
enum { MOST_STEPS = 1000000 };

static void prepare(const void *context, ks_chunk *chunk) {
    const analyser *a = context;
    finding *found = chunk->buffer;
    *found = (finding){.steps = round(a->asked->t_end / chunk->problem.dt)};
    found->steps = found->steps <= MOST_STEPS ? found->steps : 0;
    if (a->asked->limits)
        found->limits = ks_find_limits(&chunk->problem, a->asked->wave, a->asked->max_error);
    else
        found->status = ks_find_dissipation(&chunk->problem, (size_t)found->steps, &found->damping);
}

static void add_limits(analyser *a, const ks_chunk *chunk, const ks_limits *limits, record *r) {
    const kinstab_problem *p = &chunk->problem;
    const ks_parameter_set found = KS_ONLY(KS_P_DT) | KS_ONLY(KS_P_DX);
    add_parameters(r, p, (KS_POINT_PARAMETERS | a->s->varied) & ~found, SHOWN);
    add_number(r, "max_dx", limits->max_dx, 3);
    add_number(r, "max_dt", limits->max_dt, 3);
    add_parameters(r, p, a->s->given & ~found, HIDDEN);
    add_word(r, "status", isnan(limits->max_dx + limits->max_dt) ? "too rarefied" : "ok", SHOWN);
    chart_add(&a->charts[0], chunk->first, limits->max_dx, NAN);
    chart_add(&a->charts[1], chunk->first, limits->max_dt, NAN);
}

static const char *status_word(const ks_chunk *chunk, const finding *found) {
    if (found->status != KINSTAB_OK)
        return ks_status_name(found->status);
    if (ks_stability(chunk->batches->rate[0], chunk->batches->error[0]) == KINSTAB_UNSTABLE)
        return "iteration unstable";
    return isfinite(ks_dissipation_error(&found->damping, KS_WAVES)) ? "ok"
                                                                     : "no hydrodynamic mode";
}

static void add_damping(analyser *a, const ks_chunk *chunk, const finding *found, record *r) {
    static const char *const FACTORS[] = {"shear_amplification", "heat_amplification",
                                          "sound_amplification"};
    static const char *const RATIOS[] = {"viscosity_ratio", "conductivity_ratio",
                                         "sound_damping_ratio"};
    const kinstab_problem *p = &chunk->problem;
    add_point_fields(r, p, a->s->varied & ~KS_ONLY(KS_P_DX));
    add_number(r, "dx", ks_has_stencil(p) ? p->dx[0] : NAN, ks_has_stencil(p) ? SHOWN : HIDDEN);
    for (ks_wave wave = KS_SHEAR_WAVE; wave < KS_WAVES; wave++)
        add_number(r, FACTORS[wave], found->damping.amplification[wave],
                   wave == KS_SHEAR_WAVE ? 9 : HIDDEN);
    for (ks_wave wave = KS_SHEAR_WAVE; wave < KS_WAVES; wave++) {
        add_number(r, RATIOS[wave], found->damping.ratio[wave], SHOWN);
        chart_add(&a->charts[wave], chunk->first, found->damping.ratio[wave], NAN);
    }
    add_number(r, "t_end", found->steps > 0 ? found->steps * p->dt : NAN, HIDDEN);
    add_number(r, "amplitude", found->damping.amplitude, a->asked->t_end > 0 ? SHOWN : HIDDEN);
    add_number(r, "rate", chunk->batches->rate[0], HIDDEN);
    add_parameters(r, p, a->s->given & ~KS_ONLY(KS_P_DX), HIDDEN);
    add_word(r, "status", status_word(chunk, found), SHOWN);
}

static bool deliver(void *context, const ks_chunk *chunk) {
    analyser *a = context;
    const finding *found = chunk->buffer;
    record r = {0};
    if (a->asked->limits)
        add_limits(a, chunk, &found->limits, &r);
    else
        add_damping(a, chunk, found, &r);
    a->code = worse(a->code, failure_of(found->status));
    show_progress(chunk->first + 1, a->s->rows);
    return table_add(a->t, &r);
}

/* The paper's two scalings of the largest dx and dt: as Kn, and as its root. */
static void add_guides(panel *p) {
    const series *first = &p->series[0];
    double ends[2] = {first->points[0], first->points[2 * (first->count - 1)]};
    for (int root = 0; root < 2; root++) {
        series *guide =
            add_series(p, root ? STYLE_OTHER : STYLE_REFERENCE, DRAW_LINE, root ? "√Kn" : "Kn");
        for (int i = 0; i < 2; i++)
            add_point(guide, ends[i], root ? sqrt(ends[i]) : ends[i]);
    }
}

static exit_code analyse(const request *s, table *t, void *own) {
    static const char *const LABELS[2][KS_WAVES] = {
        {"viscosity / NSF", "heat conductivity / NSF", "sound damping / NSF"},
        {"largest Δx", "largest Δt"}};
    analyser *a = own;
    size_t first_panel = s->figure ? s->figure->panel_count : 0;
    a->s = s;
    a->t = t;
    for (ks_wave i = KS_SHEAR_WAVE; i < KS_WAVES; i++)
        if (a->asked->limits ? i < 2 : a->asked->wave == KS_WAVES || a->asked->wave == i)
            chart_open(&a->charts[i]);
    kinstab_status status = ks_sweep_run(&s->sweep, s->threads,
                                         &(ks_consumer){1, sizeof(finding), prepare, deliver, a});
    for (ks_wave i = KS_SHEAR_WAVE; i < KS_WAVES; i++)
        chart_close(&a->charts[i], status == KINSTAB_OK ? s->figure : NULL, PANEL_CURVES,
                    LABELS[a->asked->limits][i]);
    if (s->figure && s->sweep.base.consistency && ks_scheme_count(&s->sweep) == KS_SCHEME_COUNT)
        s->figure->note = "With its consistency terms, HOLO converges to the solution of CIS.";
    bool against_kn = a->charts[0].plan.x == KS_P_KN && !s->sweep.axes[KS_P_KN].reciprocal;
    for (size_t i = first_panel;
         s->figure && a->asked->limits && against_kn && i < s->figure->panel_count; i++)
        add_guides(s->figure->panels[i]);
    return finish_table(t, status == KINSTAB_OK, a->code);
}

exit_code dissipation_command(job *j) {
    dissipation_request asked;
    read_dissipation_request(j, &asked);
    analyser a = {.asked = &asked,
                  .charts = {{asked.chart, NULL}, {asked.chart, NULL}, {asked.chart, NULL}}};
    return with_table(&asked.common, analyse, &a);
}
