/* A case is what a check is asked about: a problem, which is the iteration, and a run, which is the
 * mesh or interval of theta that it is used on, with the intervals of Kn and of the mean flow. The
 * problem holds the lowest Kn, the first mean flow and the finest cells. */
#ifndef KS_CASE_H
#define KS_CASE_H

#include "kinetic/problem.h"
#include "study/walls/wall_block.h"

typedef struct {
    kinstab_problem problem;
    kinstab_run run; /* with its defaults filled in; dx_coarsest stands for dx_max too */
    ks_mesh walls;   /* no points if walls are not asked for */
    /* If set, it is told now and then what share of a search is done, on the searching thread. */
    void (*progress)(void *listener, double share);
    void *listener;
} ks_case;

/* Fills a case from a caller's structs. Returns what is wrong, or NULL. */
const char *ks_case_complete(ks_case *c, const kinstab_problem *problem, const kinstab_run *run);

/* How many directions have a length: none for an interval of theta. */
static inline int ks_case_directions(const ks_case *c) {
    return (c->run.length[0] != 0) + (c->run.length[1] != 0) + (c->run.length[2] != 0);
}

/* Whether it is a mesh that is not periodic, so that the waves between its modes count too. */
static inline bool ks_has_ends(const ks_case *c) {
    return ks_case_directions(c) && !c->run.periodic;
}

/* The cells along a direction, at their finest. Where length / dx is not whole, a periodic mesh has
 * the nearest whole number, and any other the next above. */
double ks_case_cells(const ks_case *c, int d);

/* Only a stencil feels the size of a cell. */
static inline bool ks_case_is_graded(const ks_case *c, int d) {
    return ks_has_stencil(&c->problem) && c->run.dx_coarsest[d] > c->problem.dx[d];
}

static inline int ks_graded_directions(const ks_case *c) {
    return ks_case_is_graded(c, 0) + ks_case_is_graded(c, 1) + ks_case_is_graded(c, 2);
}

static inline bool ks_has_kn_interval(const ks_case *c) {
    return c->run.kn_max > c->problem.kn;
}

static inline bool ks_has_mach_interval(const ks_case *c) {
    return ks_length(c->run.mach_max) != 0;
}

/* The mean flow at a share of the way through the run's interval of them. */
void ks_case_mach(const ks_case *c, double share, double mach[3]);

/* The largest speed of the run's mean flow along an axis. */
double ks_case_flow_speed(const ks_case *c, int d);

/* The stress forms to try, from `first` to `last`. */
void ks_case_stresses(const ks_case *c, kinstab_stress *first, kinstab_stress *last);

/* The case's problem at the wavevector, Knudsen number, mean flow, cells and stress form of a point
 * that was found earlier, perhaps for other values of the remaining parameters. */
kinstab_problem ks_case_at(const ks_case *c, const kinstab_problem *at);

/* The changes of sign in the wavevector that leave the rate alone. */
typedef struct {
    unsigned mirrors; /* of one component, a bit for each */
    bool reversal;    /* of all at once */
} ks_sign_symmetry;

ks_sign_symmetry ks_case_symmetry(const ks_case *c);

/* Gives a problem the sizes of one cell of the mesh. An axis that the mesh lacks is never the
 * narrowest, as local relaxation goes by that. */
void ks_case_set_cells(const ks_case *c, const double dx[3], kinstab_problem *p);

/* The length of the shortest wavevector along a unit vector that has a component of pi / dx. */
double ks_nyquist_along(const kinstab_problem *p, const double direction[3]);

#endif
