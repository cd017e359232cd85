/* What every study of a box shares: its problem, its stepper, and the count of its iterations. */
#ifndef KS_BOX_RUN_H
#define KS_BOX_RUN_H

#include "numerics/mirror_basis.h"
#include "solver/box/iteration.h"
#include "study/box/box.h"

typedef struct {
    kinstab_problem problem; /* with the box's defaults, and its grid fitted to the gas */
    kinstab_velocity *fitted;
    ks_box box;
    ks_box_effort effort; /* with its limit filled in */
    double work;          /* of one iteration, in nanoseconds: about a pass over so many numbers */
    size_t iterations;
    ks_stepper stepper; /* of the present block */
} ks_box_run;

/* KINSTAB_INVALID for a fault, or without a velocity grid. Call ks_box_run_free either way. */
kinstab_status ks_box_run_new(ks_box_run *run, const kinstab_problem *problem, const ks_box *box,
                              ks_box_effort effort);
void ks_box_run_free(ks_box_run *run);

/* Whether the block holds any moment of the problem's flow. */
bool ks_box_has_block(const ks_box_run *run, unsigned block);

/* Replaces the stepper by that of a block, at rest. */
kinstab_status ks_box_enter(ks_box_run *run, unsigned block);

void ks_box_iterate(ks_box_run *run);

/* Adds factor times the present moments to `fields`, which may arrive as zeros. Those of the state
 * are the guess, and the others those of h. */
kinstab_status ks_box_add_fields(const ks_box_run *run, cplx factor, ks_box_fields *fields);

/* symmetry.c: tries each mirror on the stepper, which must be at rest. Free the basis also if this
 * fails. */
kinstab_status ks_find_mirrors(ks_box_run *run, ks_mirror_basis *basis);

/* shape.c: scales a mode's fields, and finds its main moments and where it lives. `squares` arrives
 * as the square of h in each cell, which stands in if the moments are only rounding. */
void ks_describe_shape(const ks_box_run *run, double *squares, ks_box_fields *shape,
                       ks_box_mode *mode);

#endif
