/* Plain runs of a box's iteration: a flow from rest, and the passing growth of an error. */
#include <stdlib.h>
#include <string.h>

#include "numerics/random.h"
#include "study/box/run.h"

/* The length of the guess's slow moments, less those of `other` unless that is NULL. */
static double slow_distance(const ks_stepper *s, const cplx *other) {
    double sum = 0;
    EACH_LAW (m, s)
        for (size_t cell = 0, at = (size_t)*m * s->cells; cell < s->cells; cell++, at++)
            sum += s->space->volumes[cell] * ks_abs2(s->guess[at] - (other ? other[at] : 0));
    return sqrt(sum);
}

/* Doubles the room for the residuals and the changes whenever their count is a power of two. */
static kinstab_status reserve(ks_box_flow *flow, double **changes) {
    size_t count = flow->iterations;
    if (count & (count - 1))
        return KINSTAB_OK;
    double **records[] = {&flow->residuals, changes};
    for (size_t i = 0; i < KS_COUNT(records); i++) {
        double *larger = realloc(*records[i], (2 * count + 1) * sizeof *larger);
        if (!larger)
            return KINSTAB_NO_MEMORY;
        *records[i] = larger;
    }
    return KINSTAB_OK;
}

/* The change may oscillate, so its rate is the mean over the last third of the iterations. */
static double late_rate(const double *changes, size_t count) {
    size_t span = count / 3;
    return span > 0 ? pow(changes[count - 1] / changes[count - 1 - span], 1 / (double)span) : NAN;
}

static kinstab_status converge(ks_box_run *run, double tolerance, cplx *last, double **changes,
                               ks_box_flow *flow) {
    ks_stepper *s = &run->stepper;
    double least = INFINITY;
    while (flow->outcome == KS_TOO_SLOW && run->iterations < run->effort.most_iterations) {
        KS_TRY(reserve(flow, changes));
        memcpy(last, s->guess, s->size * sizeof *last);
        ks_box_iterate(run);
        double change = slow_distance(s, last), size = slow_distance(s, NULL);
        (*changes)[flow->iterations] = change;
        /* A side through which no molecule comes in leaves the gas at rest. */
        flow->residuals[flow->iterations++] = change == 0 ? 0 : change / size;
        if (!isfinite(change + size) || change > KS_RUNAWAY * least)
            flow->outcome = KS_DIVERGED;
        else if (change < tolerance * size || change == 0)
            flow->outcome = KS_CONVERGED;
        least = fmin(least, change);
    }
    flow->rate = late_rate(*changes, flow->iterations);
    return KINSTAB_OK;
}

/* A moment at the middle of a line, between the two nearest centres. */
static cplx at_middle(const ks_box *box, const ks_box_fields *fields, int row) {
    const cplx *field = fields->values + (size_t)row * fields->cells;
    double middle = (ks_box_edge(box, 0, 0) + ks_box_edge(box, 0, fields->cells)) / 2;
    size_t i = 0;
    if (fields->cells == 1)
        return *field;
    while (i + 2 < fields->cells && ks_box_centre(box, 0, i + 1) < middle)
        i++;
    double from = ks_box_centre(box, 0, i), to = ks_box_centre(box, 0, i + 1);
    return field[i] + (middle - from) / (to - from) * (field[i + 1] - field[i]);
}

/* Sets the ratio or the flow rate that the drive gives on a line.
 *
 * Without collisions, a mass of 1 / (2 sqrt(pi)) crosses the gap each way in unit time. It carries
 * the momentum 2 for a unit speed. For a unit temperature its energy is the capacities' sum, and
 * 1/2 more, since fast molecules cross more often. */
static void measure_line(const ks_box_run *run, ks_box_flow *flow) {
    const ks_stepper *s = &run->stepper;
    cplx heat = 0, momentum = 0;
    double energy = 0.5, length = 0;
    if (run->box.drive == KINSTAB_LID_DRIVE)
        flow->stress_ratio = KS_SQRT_PI * cabs(at_middle(&run->box, &flow->fields,
                                                         ks_stress_row(s, s->force_axis, 0)));
    for (int m = 0; m < s->model.state; m++) {
        const ks_moment *row = ks_moment_in(s, m);
        energy += m != KS_RHO && row->rank == 0 ? row->capacity : 0;
        bool is_heat_flux = row->carried && !row->slow && row->rank == 1;
        if (is_heat_flux && row->axis[0] == 0)
            heat += at_middle(&run->box, &flow->fields, m);
    }
    if (run->box.drive == KINSTAB_HEAT_DRIVE)
        flow->heat_flux_ratio = 2 * KS_SQRT_PI * cabs(heat) / energy;
    for (size_t i = 0; i < s->cells; i++) {
        momentum += s->space->volumes[i] * ks_field(s, s->guess, KS_U + s->force_axis)[i];
        length += s->space->volumes[i];
    }
    if (run->box.drive == KINSTAB_FORCE_DRIVE)
        flow->flow_rate = cabs(momentum) / length;
}

static kinstab_status drive(ks_box_run *run, double tolerance, ks_box_flow *flow) {
    bool by_force = run->box.drive == KINSTAB_FORCE_DRIVE;
    unsigned parity = by_force || run->box.drive == KINSTAB_LID_DRIVE
                          ? 1U << ks_driven_axis(&run->problem, &run->box)
                          : 0;
    if (run->box.drive == KINSTAB_NO_DRIVE || !(tolerance > 0 && tolerance < 1))
        return KINSTAB_INVALID;
    KS_TRY(ks_box_enter(run, parity & ks_block_axes(&run->problem, &run->box)));
    ks_begin_step(&run->stepper, by_force, !by_force);
    cplx *last = malloc(run->stepper.size * sizeof *last);
    double *changes = NULL;
    kinstab_status status =
        last ? converge(run, tolerance, last, &changes, flow) : KINSTAB_NO_MEMORY;
    free(last);
    free(changes);
    KS_TRY(status);
    KS_TRY(ks_box_add_fields(run, 1, &flow->fields));
    if (run->box.dimensions == 1 && flow->outcome == KS_CONVERGED)
        measure_line(run, flow);
    return KINSTAB_OK;
}

kinstab_status ks_box_drive(const kinstab_problem *problem, const ks_box *box, double tolerance,
                            ks_box_effort effort, ks_box_flow *flow) {
    ks_box_run run;
    *flow = (ks_box_flow){KS_TOO_SLOW, .rate = NAN, .stress_ratio = NAN, .heat_flux_ratio = NAN,
                          .flow_rate = NAN};
    kinstab_status status = ks_box_run_new(&run, problem, box, effort);
    if (status == KINSTAB_OK)
        status = drive(&run, tolerance, flow);
    ks_box_run_free(&run);
    return status;
}

void ks_box_flow_free(ks_box_flow *flow) {
    free(flow->residuals);
    free(flow->fields.values);
    *flow = (ks_box_flow){0};
}

/* An error that grows on its way has left after some crossings of the mesh, at a cell or more an
 * iteration. It is followed for that long, or until it is far below both its start and its peak. */
static kinstab_status follow_growth(ks_box_run *run, unsigned block, double *factor,
                                    size_t *iteration) {
    ks_stepper *s = &run->stepper;
    uint64_t seed = 1;
    size_t most = 200;
    KS_TRY(ks_box_enter(run, block));
    for (int d = 0; d < run->box.dimensions; d++)
        most += 20 * run->box.cells[d];
    EACH_LAW (m, s)
        for (size_t cell = 0; cell < s->cells; cell++)
            ks_field(s, s->guess, *m)[cell] = 2 * ks_uniform(&seed) - 1;
    s->space->kinetic->add_equilibrium(s, s->guess);
    double start = slow_distance(s, NULL), growth = 1;
    for (size_t k = 1; k <= most && run->iterations < run->effort.most_iterations; k++) {
        ks_box_iterate(run);
        growth = slow_distance(s, NULL) / start;
        *iteration = growth > *factor ? k : *iteration;
        *factor = fmax(*factor, growth);
        if (!(growth > 1e-3 && growth < 1e100))
            break;
    }
    return isnan(growth) && start > 0 ? KINSTAB_FAILED : KINSTAB_OK;
}

kinstab_status ks_box_growth(const kinstab_problem *problem, const ks_box *box,
                             ks_box_effort effort, double *factor, size_t *iteration) {
    ks_box_run run;
    ks_box undriven = *box;
    undriven.drive = KINSTAB_NO_DRIVE;
    *factor = 1;
    *iteration = 0;
    kinstab_status status = ks_box_run_new(&run, problem, &undriven, effort);
    for (unsigned block = 0; status == KINSTAB_OK && block < KS_PASSIVE_BLOCK; block++)
        if (ks_box_has_block(&run, block))
            status = follow_growth(&run, block, factor, iteration);
    ks_box_run_free(&run);
    return status;
}
