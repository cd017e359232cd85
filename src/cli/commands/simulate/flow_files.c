/* The fields and the history of the paper's flows, as tables. */
#include "cli/commands/simulate/flows.h"

#include <strings.h>

void add_run_fields(record *r, const simulate_request *all, const ks_flow_setup *setup) {
    add_run_name(r, &all->common, &setup->problem);
    add_number(r, "points", all->kind == KS_CRBS ? NAN : (double)setup->points,
               ks_has_plates(all->kind) ? SHOWN : HIDDEN);
}

/* A cell's moments are written times exp(i phase). */
static void add_place(table *t, const simulate_request *all, const ks_simulation *run, size_t cell,
                      double x, double y, double phase) {
    static const char *const NAMES[KS_MOMENTS] = {"rho", "u1", "u2", "u3", "tau", "q1", "q2", "q3"};
    const ks_flow *flow = &run->flow;
    record r = {0};
    add_run_fields(&r, all, &run->setup);
    add_number(&r, "t", ks_end_time(&run->setup, flow), SHOWN);
    add_number(&r, "x", x, SHOWN);
    add_number(&r, "y", y, SHOWN);
    for (size_t m = 0; m < KS_MOMENTS; m++)
        add_number(&r, NAMES[m], creal(flow->moments[m * flow->cells + cell] * cexp(I * phase)),
                   SHOWN);
    if (all->kind == KS_FOURIER) {
        add_number(&r, "rho_reference", flow->reference[cell][KS_RHO], SHOWN);
        add_number(&r, "tau_reference", flow->reference[cell][KS_TAU], SHOWN);
    } else {
        add_number(&r, "u2_reference", flow->reference[cell][KS_U + 1], SHOWN);
    }
    table_add(t, &r);
}

/* The single mode of crbs is written out over one wavelength. */
static void add_fields(table *t, const void *asked) {
    enum { WAVE_POINTS = 32 };
    const simulate_request *all = asked;
    for (const ks_simulation *run = all->runs; run < all->runs + all->count; run++) {
        size_t n = run->setup.points, places = all->kind == KS_CRBS ? WAVE_POINTS : run->flow.cells;
        for (size_t i = 0; run->status == KINSTAB_OK && i < places; i++) {
            double phase = 2 * KS_PI * (double)i / WAVE_POINTS;
            size_t row = i / n;
            if (all->kind == KS_CRBS)
                add_place(t, all, run, 0, phase / run->setup.problem.theta, 0, phase);
            else
                add_place(t, all, run, i, point_position(&run->setup, i % n),
                          (double)row / (double)n, 0);
        }
    }
}

static void add_steps(table *t, const void *asked) {
    static const char *const NAMES[][2 * KS_PROBES] = {
        [KS_CRBS] = {"rho_imag", "rho_imag_reference", "rho_modulus", "rho_modulus_reference"},
        [KS_TAYLOR] = {"amplitude", "amplitude_reference"},
        [KS_COUETTE] = {"u2_at_015", "u2_at_015_reference", "u2_at_05", "u2_at_05_reference"},
        [KS_FOURIER] = {"tau_at_015", "tau_at_015_reference", "tau_at_05", "tau_at_05_reference"}};
    const simulate_request *all = asked;
    for (const ks_simulation *run = all->runs; run < all->runs + all->count; run++)
        for (size_t step = 0; run->status == KINSTAB_OK && step < run->flow.steps; step++) {
            const ks_step_record *at = &run->flow.records[step];
            record r = {0};
            add_run_fields(&r, all, &run->setup);
            add_number(&r, "t", (double)(step + 1) * run->setup.problem.dt, SHOWN);
            add_number(&r, "iterations", (double)at->iterations, SHOWN);
            for (size_t i = 0; i < KS_COUNT(NAMES[0]) && NAMES[all->kind][i]; i++)
                add_number(&r, NAMES[all->kind][i], (i % 2 ? at->exact : at->probe)[i / 2], SHOWN);
            table_add(t, &r);
        }
}

bool write_data_file(const char *path, void (*add_rows)(table *t, const void *runs),
                     const void *runs) {
    table t;
    if (!path)
        return true;
    if (!table_open(&t, path, strcasecmp(extension_of(path), "json") ? FORMAT_CSV : FORMAT_JSON))
        return false;
    add_rows(&t, runs);
    return table_close(&t, true);
}

bool write_flow_files(const simulate_request *all) {
    return write_data_file(all->fields_path, add_fields, all) &&
           write_data_file(all->history_path, add_steps, all);
}
