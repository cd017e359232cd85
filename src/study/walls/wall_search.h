/* For a run between walls or in a box: the worst rate over its Knudsen numbers and stress forms,
 * and how far another parameter may move. No search steps over a peak or a pole. docs/walls.md,
 * "Intervals". */
#ifndef KS_WALL_SEARCH_H
#define KS_WALL_SEARCH_H

#include "study/budget.h"
#include "study/walls/wall_poles.h"
#include "study/walls/wall_rate.h"

/* The problem's flow is not read: each function is told the block. */
typedef struct {
    kinstab_problem problem;
    ks_mesh mesh;
    double kn_max;
    bool both_stresses;
    ks_budget *budget; /* or NULL. Once it has run out, no rate is found, and none is stable. */
    ks_box box;
    /* Only a box uses these. `progress` is optional. */
    size_t threads;
    void (*progress)(void *listener, double share);
    void *listener;
} ks_bounded_case;

/* How well the verdict wants the rate of a box: a digit more than it prints. */
#define KS_BOX_GOAL ((ks_goal){.tolerance = 1e-7, .level = 1})

/* The case's threads and progress, without a limit. It refers to the case. */
ks_box_effort ks_box_effort_of(const ks_bounded_case *c);

/* The worst mode. Its error covers the whole interval of Kn, unless it is surely unstable. */
ks_bounded_mode ks_bounded_worst(const ks_bounded_case *c, ks_bounded_block block, bool locate);

/* The rate at the lowest Kn to about three digits, for plots and for comparing values that are
 * confirmed afterwards. It is quick, and no bound. Infinite if there is none. */
double ks_bounded_guess(const ks_bounded_case *c, ks_bounded_block block);

/* The `linear_unit` of numerics/walk.h. The iteration is linear in `relax`, and in `relax_knudsen`
 * once that lowers beta in every cell. This is the value that gives the widest cell beta = 1, or 0
 * for other parameters. */
static inline double ks_linear_unit(const kinstab_problem *p, ks_parameter id, double widest) {
    return id == KS_P_RELAX ? 1 : id == KS_P_RELAX_KNUDSEN ? p->kn / (widest * p->relax) : 0;
}

/* Moves a real parameter up or down between two positive, finite values. Returns the last up to
 * which every value is stable: `to` if all are, NaN if `from` is not. */
double ks_bounded_stable_until(const ks_bounded_case *c, ks_bounded_block block, ks_parameter id,
                               double from, double to);

/* The first pole that ks_find_wall_pole finds at the case's lowest or highest Kn. There is
 * one only if the mesh is too stretched for the block's synthetic equations. */
ks_wall_pole ks_bounded_case_pole(const ks_bounded_case *c, ks_bounded_block block);

#endif
