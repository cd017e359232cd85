/* The slowest mode of one block of the iteration between walls: the largest eigenvalue of the map
 * ks_channel_apply, by the method of Arnoldi (1951). docs/walls.md.
 *
 * For example, GSIS-I at Kn = 0.1 and dt = 10, on 21 points of the tanh mesh with cubic:32 and
 * central2, has the rate 0.562 in shear and 1.648 in heat flow. tests/unit/wall_rates.c runs that.
 */
#ifndef KS_WALL_RATE_H
#define KS_WALL_RATE_H

#include "study/box/box.h"
#include "study/walls/wall_block.h"

typedef struct {
    double rate, error;
    /* Where it lives: its peak, and the points around that at half its height or more. */
    double peak, from, to;
    double kn;
    double work; /* that it took, as in study/budget.h */
    kinstab_stress stress;
    kinstab_status status;
    bool pole; /* the synthetic equations are singular at this Kn, and the rate is infinite */
    ks_box_mode in_box; /* for a box, in place of the peak and its extent */
} ks_bounded_mode;

/* Of a block that was not analysed. */
static inline ks_bounded_mode ks_no_bounded_mode(void) {
    return (ks_bounded_mode){
        .rate = NAN, .error = NAN, .peak = NAN, .from = NAN, .to = NAN, .kn = NAN};
}

typedef struct {
    int count, moment[4]; /* rows of the model's table, such as KS_TAU */
    cplx eigenvalue;
    cplx *values; /* [count][point], with 1 as the largest entry. The caller frees them. */
} ks_wall_shape;

/* The rate as well as the goal asks. With `shape`, the mode is also located. Its `values` are NULL
 * unless the status is KINSTAB_OK. */
ks_bounded_mode ks_wall_rate(const kinstab_problem *problem, ks_mesh mesh, ks_goal goal,
                             ks_wall_shape *shape);

/* The steps of Arnoldi's method whose eigenproblems alone take more than that work. */
int ks_wall_steps_beyond(double work);

/* The stepper of the problem's block. KINSTAB_SINGULAR if that has a verdict but no solution. */
struct ks_stepper;
kinstab_status ks_wall_stepper(struct ks_stepper *s, const kinstab_problem *problem, ks_mesh mesh);

#endif
