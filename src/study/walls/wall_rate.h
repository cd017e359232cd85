/* The slowest mode of one block of the iteration between walls. docs/walls.md. */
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
} ks_wall_mode;

/* Of a block that was not analysed. */
static inline ks_wall_mode ks_no_wall_mode(void) {
    return (ks_wall_mode){
        .rate = NAN, .error = NAN, .peak = NAN, .from = NAN, .to = NAN, .kn = NAN};
}

/* The rate to ten digits, or as many as rounding leaves. Returns the mode's status. */
kinstab_status ks_wall_rate(const kinstab_problem *problem, ks_mesh mesh, bool locate,
                            ks_wall_mode *mode);

/* The rate as well as the goal asks. `locate` asks where its mode lives. */
ks_wall_mode ks_wall_estimate(const kinstab_problem *problem, ks_mesh mesh, ks_goal goal,
                              bool locate);

/* The steps of Arnoldi's method whose eigenproblems alone take more than that work. */
int ks_wall_steps_beyond(double work);

enum { KS_MOST_WALL_MOMENTS = 4 };

typedef struct {
    int count, moment[KS_MOST_WALL_MOMENTS]; /* places in the vector of moments */
    cplx eigenvalue;
    cplx *values; /* a field for each moment; the largest entry is 1. The caller frees them. */
} ks_wall_shape;

/* `values` is NULL unless the status of the mode is KINSTAB_OK. */
ks_wall_mode ks_wall_eigenmode(const kinstab_problem *problem, ks_mesh mesh, ks_wall_shape *shape);

#endif
