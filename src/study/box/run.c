#include "study/box/run.h"

#include <stdlib.h>

#include "kinetic/grids.h"

/* The limit on a study that is given none: in seconds, as ks_box_work counts them. */
static const double USUAL_WORK = 200;

/* Nanoseconds, as measured on one core: of an iteration as such, of a value in an exact pass and in
 * one of each other sweep solver, and of a cell's synthetic equations by the box's directions. */
static const double OVERHEAD = 2e4, PASS[] = {1, 2, 2.5, 2}, SYNTHETIC[] = {300, 1800, 6000};

double ks_box_work(const kinstab_problem *p, const ks_box *box) {
    double values = ks_box_values(p, box), cells = (double)ks_box_cells(box);
    if (isnan(values))
        return NAN;
    return 1e-9 * (OVERHEAD + values * p->sweeps * p->passes * PASS[p->sweep_solver] +
                   ks_is_synthetic(p) * SYNTHETIC[box->dimensions - 1] * cells);
}

kinstab_status ks_box_run_new(ks_box_run *run, const kinstab_problem *problem, const ks_box *box,
                              ks_box_effort effort) {
    *run = (ks_box_run){.box = *box, .effort = effort};
    if (!problem->velocity || ks_point_fault(problem->kn, problem->dt, 0) ||
        ks_box_fault(problem, box, NULL))
        return KINSTAB_INVALID;
    run->problem = ks_box_problem(problem, box);
    KS_TRY(ks_fit_grid(&run->problem, &run->fitted));
    run->work = 1e9 * ks_box_work(&run->problem, box);
    if (effort.most_iterations == 0)
        run->effort.most_iterations = (size_t)fmax(500, 1e9 * USUAL_WORK / run->work);
    return KINSTAB_OK;
}

void ks_box_run_free(ks_box_run *run) {
    ks_stepper_free(&run->stepper);
    kinstab_velocity_free(run->fitted);
}

bool ks_box_has_block(const ks_box_run *run, unsigned block) {
    unsigned axes = ks_block_axes(&run->problem, &run->box);
    ks_model model = ks_model_for_names(&run->problem);
    for (int m = 0; m < model.state; m++)
        if (model.moments[m].carried && (model.moments[m].parity & axes) == block)
            return true;
    return false;
}

kinstab_status ks_box_enter(ks_box_run *run, unsigned block) {
    ks_stepper_free(&run->stepper);
    return ks_box_stepper(&run->stepper, &run->problem, &run->box, block, run->effort.threads,
                          NULL);
}

void ks_box_iterate(ks_box_run *run) {
    ks_iterate(&run->stepper);
    run->iterations++;
    if (run->effort.progress)
        run->effort.progress(run->effort.context, run->iterations);
}

kinstab_status ks_box_add_fields(const ks_box_run *run, cplx factor, ks_box_fields *fields) {
    const ks_stepper *s = &run->stepper;
    if (!fields->values)
        *fields = (ks_box_fields){s->model.count, s->cells,
                                  calloc((size_t)s->model.count * s->cells, sizeof(cplx))};
    if (!fields->values)
        return KINSTAB_NO_MEMORY;
    ks_box_take_moments(s);
    for (int i = 0; i < s->row_count; i++) {
        const cplx *field = ks_field(s, i < s->state_count ? s->guess : s->kinetic, s->slots[i]);
        for (size_t cell = 0; cell < s->cells; cell++)
            ks_field(s, fields->values, s->slots[i])[cell] += factor * field[cell];
    }
    return KINSTAB_OK;
}
