#include "cli/commands/check/answer.h"

#include <stdlib.h>
#include <string.h>

#include "cli/commands/common/row_fields.h"
#include "io/number.h"
#include "numerics/status.h"

/* The texts and vectors that a record points to, which must outlive it. */
typedef struct {
    kinstab_problem worst;
    phrase moments, unless, assumed, left_out, sides;
    double points[3], finest[3], coarsest[3];
    char *ranking;
} row_values;

static bool is_decided(const answer *a) {
    return a->verdict.status == KINSTAB_OK && a->verdict.report.stability != KINSTAB_UNDECIDED;
}

static void add_verdict(record *r, const answer *a, const row_values *values) {
    const kinstab_report *report = &a->verdict.report;
    bool has_mode = !isnan(report->rate);
    add_point_fields(r, &values->worst, 0);
    add_vector(r, "direction", report->direction);
    add_number(r, "dx", report->dx, SHOWN);
    add_flag(r, "stable",
             is_decided(a) || a->verdict.status == KINSTAB_SINGULAR ? (double)is_stable(a) : NAN,
             SHOWN);
    add_number(r, "rate", report->rate, SHOWN);
    add_number(r, "error", rounded_bound(report->error), SHOWN);
    add_word(r, "mode", has_mode ? ks_mode_names[report->mode] : NULL, SHOWN);
    add_word(r, "moments", has_mode ? values->moments.text : NULL, SHOWN);
    add_number(r, "iterations", report->iterations, SHOWN);
    add_number(r, "false_convergence", report->false_convergence, SHOWN);
    add_number(r, "stopping_tolerance", stopping_tolerance(a), SHOWN);
    add_number(r, "rate_laplacian", report->stress_rate[KINSTAB_LAPLACIAN], SHOWN);
    add_number(r, "rate_full", report->stress_rate[KINSTAB_FULL], SHOWN);
}

/* A field that has the name of the report's. */
#define ADD(name) add_number(r, #name, report->name, SHOWN)
#define ADD_RANGE(name) ADD(name##_min), ADD(name##_max), ADD(name##_best), ADD(name##_best_rate)
#define ADD_COUNT(name)                                                                            \
    ADD(name##_min), ADD(name##_min_rate), ADD(name##_best), ADD(name##_best_rate)

static void add_advice(record *r, const kinstab_report *report, const asked_run *run) {
    ADD(max_dt);
    add_number(r, "max_dt_seconds", run->gas.name ? report->max_dt * run->unit_time : NAN, SHOWN);
    ADD_RANGE(relax);
    ADD_RANGE(delta_eff);
    ADD_RANGE(relax_knudsen);
    ADD_COUNT(sweeps);
    ADD_COUNT(passes);
    add_number(r, "rate_central_flux", report->flux_rate[KINSTAB_CENTRAL_FLUX], SHOWN);
    add_number(r, "rate_rhie_chow", report->flux_rate[KINSTAB_RHIE_CHOW], SHOWN);
    add_number(r, "rate_rusanov", report->flux_rate[KINSTAB_RUSANOV], SHOWN);
    add_number(r, "rate_kinetic_closure", report->closure_rate[KINSTAB_KINETIC_CLOSURE], SHOWN);
    add_number(r, "rate_flux_closure", report->closure_rate[KINSTAB_FLUX_CLOSURE], SHOWN);
}

/* The fields of a block's slowest mode, whose names begin with the prefix. */
#define ADD_WALL_MODE(prefix, mode)                                                                \
    add_wall_mode(r,                                                                               \
                  (const char *[]){prefix "rate", prefix "error", prefix "kn", prefix "peak",      \
                                   prefix "from", prefix "to"},                                    \
                  mode)

static void add_wall_mode(record *r, const char *const *names, const ks_bounded_mode *mode) {
    const double values[] = {mode->rate,
                             rounded_bound(mode->error),
                             isnan(mode->rate) ? NAN : mode->kn,
                             mode->peak,
                             mode->from,
                             mode->to};
    for (size_t i = 0; i < KS_COUNT(values); i++)
        add_number(r, names[i], values[i], SHOWN);
}

/* wall_rate and its kin are those of the block that the flow selects. Of both blocks, one without a
 * rate is the worse. */
static void add_wall_fields(record *r, const answer *a) {
    const ks_bounded_mode *shear = slowest_mode(a, KS_SHEAR_BLOCK),
                          *heat = slowest_mode(a, KS_HEAT_BLOCK);
    kinstab_flow flow = a->c.problem.flow;
    bool heat_is_worse =
        flow == KINSTAB_ALL_FLOWS && (heat->rate > shear->rate || isnan(heat->rate));
    ks_bounded_block selected =
        flow == KINSTAB_HEAT_FLOW || heat_is_worse ? KS_HEAT_BLOCK : KS_SHEAR_BLOCK;
    ADD_WALL_MODE("wall_", slowest_mode(a, selected));
    add_word(r, "wall_block", a->c.walls.count ? ks_wall_block_name(selected) : NULL, SHOWN);
    ADD_WALL_MODE("wall_shear_", shear);
    ADD_WALL_MODE("wall_heat_", heat);
    add_number(r, "wall_pole_dt",
               fmin(a->verdict.pole[KS_SHEAR_BLOCK].dt, a->verdict.pole[KS_HEAT_BLOCK].dt), SHOWN);
    add_number(r, "wall_max_dt", a->verdict.report.wall_max_dt, SHOWN);
}

static void add_box_fields(record *r, const answer *a, const char *sides) {
    static const char *const CAUSES[] = {NULL, "interior", "lagged side", "pseudo-time", "sides"};
    const kinstab_report *report = &a->verdict.report;
    const ks_bounded_mode *mode = slowest_mode(a, KS_WHOLE_BOX);
    add_word(r, "sides", sides, SHOWN);
    add_number(r, "box_rate", report->box_rate, SHOWN);
    add_number(r, "box_error", rounded_bound(report->box_error), SHOWN);
    add_number(r, "box_kn", mode->kn, SHOWN);
    add_word(r, "box_stress", isnan(mode->rate) ? NULL : ks_stress_names[mode->stress], SHOWN);
    add_vector(r, "box_peak", report->box_peak);
    add_word(r, "box_cause", CAUSES[report->box_cause], SHOWN);
    add_number(r, "box_growth", report->box_growth, SHOWN);
    add_word(r, "drive", drive_names[a->c.run.drive], SHOWN);
    add_number(r, "drive_iterations", report->drive_iterations, SHOWN);
}

static void add_caveats(record *r, const answer *a, const row_values *values) {
    static const char *const COVERAGES[] = {"unresolved", "searched", "every mode"};
    const kinstab_report *report = &a->verdict.report;
    ADD(kinetic_passes);
    add_word(r, "coverage", COVERAGES[report->coverage], SHOWN);
    ADD(modes);
    add_word(r, "unless", report->unless ? values->unless.text : NULL, SHOWN);
    ADD(consistency_rate);
    ADD(transport_error);
    add_word(r, "accuracy_unjudged", why_unjudged(a), SHOWN);
}

/* A direction that the mesh lacks has zeros. */
static void add_mesh(record *r, const asked_run *run, row_values *values) {
    const ks_case *c = &run->c;
    for (int d = 0; d < 3; d++) {
        double absent = ks_case_directions(c) ? 0 : NAN;
        values->points[d] = run->points[0] ? (double)run->points[d] : NAN;
        values->finest[d] = c->run.length[d] > 0 ? c->problem.dx[d] : absent;
        values->coarsest[d] = c->run.length[d] > 0 ? c->run.dx_coarsest[d] : absent;
    }
    add_word(r, "mesh_read", *run->mesh_note ? run->mesh_note : NULL, SHOWN);
    add_vector(r, "mesh_points", values->points);
    add_vector(r, "dx_finest", values->finest);
    add_vector(r, "dx_coarsest", values->coarsest);
}

static kinstab_problem worst_problem(const answer *a) {
    const kinstab_report *report = &a->verdict.report;
    kinstab_problem worst = a->c.problem;
    if (ks_has_box(&a->c) && isnan(report->theta))
        return worst;
    if (!isnan(report->theta))
        memcpy(worst.mach, report->mach, sizeof worst.mach);
    worst.kn = report->kn;
    worst.theta = report->theta;
    worst.stress = report->stress;
    memcpy(worst.dx, report->cell, sizeof worst.dx);
    return worst;
}

/* Scripts may count these columns, so they keep their places. */
static const char FIRST_COLUMNS[] =
    "scheme pr kn dt theta direction dx stable rate error mode moments iterations "
    "false_convergence stopping_tolerance rate_laplacian rate_full max_dt max_dt_seconds relax_min "
    "relax_max relax_best relax_best_rate delta_eff_min delta_eff_max delta_eff_best "
    "delta_eff_best_rate ranking wall_rate wall_peak wall_from wall_to wall_max_dt transport_error "
    "velocity_defect stress r stream_weight relax delta_eff kinetic_stencil synthetic_stencil "
    "assumed";

void add_answer_row(table *t, const answers *all, const answer *a) {
    const kinstab_report *report = &a->verdict.report;
    kinstab_status status = a->verdict.status;
    ks_box box = ks_box_of(&a->c);
    row_values values = {.worst = worst_problem(a),
                         .moments = moments_phrase(report->moments),
                         .unless = unless_flags(a),
                         .assumed = assumed_phrase(&a->c),
                         .left_out = advice_words(a->verdict.cut, all->ranking_cut),
                         .sides = sides_phrase(&box),
                         .ranking = all->asked->ranking ? ranking_json(all) : NULL};
    record row = {0}, *r = &row;
    add_verdict(r, a, &values);
    add_advice(r, report, all->run);
    add_json(r, "ranking", values.ranking);
    add_wall_fields(r, a);
    add_caveats(r, a, &values);
    add_number(r, "velocity_defect", grid_defect(&all->asked->common, values.worst.velocity),
               SHOWN);
    add_mesh(r, all->run, &values);
    /* The parameters up to the flow keep their places too. */
    add_parameters(r, &values.worst,
                   KS_ONLY(KS_P_FLOW + 1) - 1 - KS_ONLY(KS_P_MODEL) - KS_ONLY(KS_P_ANGLE), HIDDEN);
    add_option_fields(r, &values.worst);
    ADD_RANGE(cfl);
    add_box_fields(r, a, box.dimensions ? values.sides.text : NULL);
    add_word(r, "assumed", values.assumed.text, SHOWN);
    add_word(r, "advice_left_out", *values.left_out.text ? values.left_out.text : NULL, SHOWN);
    add_flag(r, "may_zigzag", a->c.walls.count ? (double)may_zigzag(a) : NAN, SHOWN);
    add_word(r, "status",
             status == KINSTAB_OK && !is_decided(a) ? "undecided" : ks_status_name(status), SHOWN);
    lead_with(r, FIRST_COLUMNS);
    table_add(t, r);
    free(values.ranking);
}
