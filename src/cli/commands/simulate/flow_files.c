/* The fields and the history of simulations, as tables. */
#include "cli/commands/simulate/flows.h"

#include <strings.h>

#include "cli/commands/common/row_fields.h"

void add_run_fields(record *r, const simulations *all, const ks_flow_setup *run) {
    ks_flow_kind kind = all->kind;
    add_parameters(
        r, &run->problem,
        (KS_POINT_PARAMETERS & ~KS_ONLY(KS_P_THETA)) | (all->varied & ~KS_POINT_PARAMETERS), SHOWN);
    add_number(r, "points", kind == KS_CRBS ? NAN : (double)run->points,
               ks_has_plates(kind) ? SHOWN : HIDDEN);
}

/* The single mode of crbs is written out over one wavelength. */
static void add_fields(table *t, const simulations *all, const ks_simulation *run) {
    ks_flow_kind kind = all->kind;
    static const char *const NAMES[KS_MOMENTS] = {"rho", "u1", "u2", "u3", "tau", "q1", "q2", "q3"};
    enum { WAVE_POINTS = 32 };
    const ks_flow *flow = &run->flow;
    bool mode = kind == KS_CRBS;
    for (size_t cell = 0; cell < (mode ? WAVE_POINTS : flow->cells); cell++) {
        double phase = mode ? 2 * KS_PI * (double)cell / WAVE_POINTS : 0;
        record r = {0};
        add_run_fields(&r, all, &run->setup);
        add_number(&r, "t", flow->steps ? (double)flow->steps * run->setup.problem.dt : 0, SHOWN);
        add_number(&r, "x",
                   mode ? phase / run->setup.problem.theta
                        : cell_position(kind, &run->setup, cell, 0),
                   SHOWN);
        add_number(&r, "y", mode ? 0 : cell_position(kind, &run->setup, cell, 1), SHOWN);
        for (size_t m = 0; m < KS_MOMENTS; m++)
            add_number(&r, NAMES[m],
                       creal(flow->moments[m * flow->cells + (mode ? 0 : cell)] * cexp(I * phase)),
                       SHOWN);
        const double *reference = flow->reference[mode ? 0 : cell];
        if (kind == KS_FOURIER) {
            add_number(&r, "rho_reference", reference[KS_RHO], SHOWN);
            add_number(&r, "tau_reference", reference[KS_TAU], SHOWN);
        } else {
            add_number(&r, "u2_reference", reference[KS_U + 1], SHOWN);
        }
        table_add(t, &r);
    }
}

static void add_steps(table *t, const simulations *all, const ks_simulation *run) {
    ks_flow_kind kind = all->kind;
    static const char *const NAMES[][2 * KS_PROBES] = {
        [KS_CRBS] = {"rho_imag", "rho_imag_reference", "rho_modulus", "rho_modulus_reference"},
        [KS_TAYLOR] = {"amplitude", "amplitude_reference"},
        [KS_COUETTE] = {"u2_at_015", "u2_at_015_reference", "u2_at_05", "u2_at_05_reference"},
        [KS_FOURIER] = {"tau_at_015", "tau_at_015_reference", "tau_at_05", "tau_at_05_reference"}};
    for (size_t step = 0; step < run->flow.steps; step++) {
        const ks_step_record *at = &run->flow.records[step];
        record r = {0};
        add_run_fields(&r, all, &run->setup);
        add_number(&r, "t", (double)(step + 1) * run->setup.problem.dt, SHOWN);
        add_number(&r, "iterations", (double)at->iterations, SHOWN);
        for (size_t i = 0; i < KS_COUNT(NAMES[0]) && NAMES[kind][i]; i++)
            add_number(&r, NAMES[kind][i], (i % 2 ? at->exact : at->probe)[i / 2], SHOWN);
        table_add(t, &r);
    }
}

bool open_data_file(table *t, const char *path) {
    return table_open(t, path, strcasecmp(extension_of(path), "json") ? FORMAT_CSV : FORMAT_JSON);
}

static bool write_file(const char *path, const simulations *all,
                       void (*add)(table *, const simulations *, const ks_simulation *)) {
    table t;
    if (!path)
        return true;
    if (!open_data_file(&t, path))
        return false;
    for (size_t i = 0; i < all->count; i++)
        if (all->runs[i].status == KINSTAB_OK)
            add(&t, all, &all->runs[i]);
    return table_close(&t, true);
}

bool write_flow_files(const simulations *all) {
    return write_file(all->fields_path, all, add_fields) &&
           write_file(all->history_path, all, add_steps);
}
