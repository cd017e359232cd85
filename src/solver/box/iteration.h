/* The stepper in a box, for one block of its moments. It takes one step from rest. docs/box.md has
 * the formulas, and study/box/box.h an example.
 *
 * Where a velocity component does not stream and the grid has its mirror images, the moments that
 * are even in it and those that are odd never meet. Each such block runs alone. What is left of h
 * beyond the layers of all blocks (layers.h) is only streamed and absorbed: the passive block. */
#ifndef KS_BOX_ITERATION_H
#define KS_BOX_ITERATION_H

#include "solver/box/space.h"
#include "solver/stepper.h"

/* A block is the axes along which its moments are odd, one bit each, or else this. */
enum { KS_PASSIVE_BLOCK = 8 };

/* The axes that tell the blocks apart. The problem's grid must have been through ks_fit_grid. */
unsigned ks_block_axes(const kinstab_problem *problem, const ks_box *box);

/* The direction, from 0, in which the lid slides and the force pulls: x3 in a duct flow, x2 on a
 * line, and else x1. */
static inline int ks_driven_axis(const kinstab_problem *p, const ks_box *box) {
    return p->flow == KINSTAB_DUCT_FLOW ? 2 : box->dimensions == 1;
}

/* The problem and the box must have no fault, and the grid must outlive the stepper. `kernel` is
 * NULL for the processor's best. */
kinstab_status ks_box_stepper(ks_stepper *s, const kinstab_problem *problem, const ks_box *box,
                              unsigned block, size_t threads, const ks_box_kernel *kernel);

/* The state of the iteration is so many real numbers: the moments that have a share in the gain
 * term, and h where a pass reads it. Each is scaled, so that the length is that of the Maxwellian's
 * norm over the volume, in which the collisions are symmetric. */
size_t ks_box_state_size(const ks_stepper *s);
void ks_box_load(const ks_stepper *s, const double *state);
void ks_box_store(const ks_stepper *s, double *state);

/* Mirrors the guess and h across the middle of a direction. A velocity without an image keeps its
 * lane. */
void ks_box_reflect(const ks_stepper *s, int d);

/* The factors of the synthetic equations are rounded once, so all iterations share their error.
 * This is about its relative size. */
double ks_box_rounding(const ks_stepper *s);

/* Adds the square of h, in that norm, to a number for each cell. */
void ks_box_add_squares(const ks_stepper *s, double *squares);

#endif
