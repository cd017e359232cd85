/* What a box needs of its description and of the problem, and how large it may be. */
#include <stdio.h>

#include "kinetic/gas.h"
#include "kinetic/grids.h"
#include "kinetic/stencil.h"
#include "solver/box/iteration.h"
#include "solver/box/layers.h"
#include "study/box/box.h"

static const char *direction_fault(const ks_box *box, int d) {
    const kinstab_side *side = box->side[d];
    if (box->cells[d] < 1)
        return "a box needs at least one cell in each of its directions";
    for (size_t i = 0; i < (box->edges[d] ? box->cells[d] : 1); i++)
        if (!isnormal(ks_box_width(box, d, i)) || ks_box_width(box, d, i) < 0)
            return "the edges of a box's cells must be finite and rise, and its length be positive";
    for (int end = 0; end < 2; end++) {
        if (side[end] < KINSTAB_OPEN_SIDE || side[end] > KINSTAB_PERIODIC_SIDE)
            return "each side of a box must be open, mirror, wall or periodic";
        if (side[end] == KINSTAB_WALL_SIDE &&
            !(box->accommodation[d][end] >= 0 && box->accommodation[d][end] <= 1))
            return "the accommodation of a wall must be from 0 to 1";
    }
    if ((side[0] == KINSTAB_PERIODIC_SIDE) != (side[1] == KINSTAB_PERIODIC_SIDE))
        return "a periodic side needs the opposite side to be periodic too";
    return box->subdomains[d] > box->cells[d] ? "a direction has more subdomains than cells" : NULL;
}

static const char *description_fault(const ks_box *box) {
    if (box->dimensions < 1 || box->dimensions > 3)
        return "a box has one, two or three directions";
    for (int d = 0; d < box->dimensions; d++)
        if (direction_fault(box, d))
            return direction_fault(box, d);
    return (unsigned)box->drive > KINSTAB_PRESSURE_DRIVE ? "the drive is unknown" : NULL;
}

kinstab_problem ks_box_problem(const kinstab_problem *problem, const ks_box *box) {
    kinstab_problem p = *problem;
    if (p.kinetic_stencil == KINSTAB_EXACT)
        p.kinetic_stencil = KINSTAB_UPWIND2;
    if (p.synthetic_stencil == KINSTAB_EXACT)
        p.synthetic_stencil = KINSTAB_CENTRAL2;
    if (description_fault(box))
        return p;
    p.dimensions = box->dimensions;
    for (int d = 0; d < 3; d++) {
        p.direction[d] = d == 0;
        p.dx[d] = d < box->dimensions ? ks_box_width(box, d, 0) : p.dx[0];
        for (size_t i = 1; d < box->dimensions && box->edges[d] && i < box->cells[d]; i++)
            p.dx[d] = fmin(p.dx[d], ks_box_width(box, d, i));
    }
    return p;
}

static const char *method_fault(const kinstab_problem *p, const ks_box *box) {
    bool marches = p->kinetic_stencil == KINSTAB_UPWIND1 || p->kinetic_stencil == KINSTAB_UPWIND2;
    if (p->equations)
        return "equations of your own cannot run in a box";
    if (!ks_is_upwind(p->kinetic_stencil))
        return "in a box the kinetic stencil is upwind1, upwind2, fromm or upwind3";
    if (p->sweep_solver == KINSTAB_EXACT_SWEEP && !marches)
        return "an exact sweep marches through a box, so it needs upwind1 or upwind2; for a "
               "stencil that looks downstream, give the sweep solver";
    if (ks_is_synthetic(p) && p->synthetic_stencil != KINSTAB_CENTRAL2)
        return "in a box the synthetic stencil is central2";
    if (ks_flow_of(p).flat & ((1U << box->dimensions) - 1))
        return ks_is_line_flow(p) ? "a shear or heat flow needs a box of one direction"
                                  : "a plane or duct flow needs a box of at most two directions";
    return ks_combination_fault(p);
}

static bool moves_both_ways(const kinstab_velocity *grid, int d) {
    double flux[2] = {0};
    for (const ks_node *node = grid->nodes; node < grid->nodes + grid->count; node++)
        flux[node->v[d] > 0] += node->weight * fabs(node->v[d]);
    return flux[0] > 0 && flux[1] > 0;
}

static const char *side_fault(const kinstab_problem *p, const ks_box *box, int d, int end) {
    if (box->side[d][end] == KINSTAB_OPEN_SIDE || box->side[d][end] == KINSTAB_PERIODIC_SIDE)
        return NULL;
    if (p->mach[d] != 0)
        return "the mean flow runs into a wall or a mirror; the sides across it must be open or "
               "periodic";
    if (p->velocity && ks_absorbed_share(box, d, end) < 1 && !(p->velocity->mirrors >> d & 1))
        return "a mirror, or a wall with an accommodation below 1, needs a velocity grid that "
               "holds the mirror image of each node";
    if (p->velocity && !moves_both_ways(p->velocity, d))
        return "no node of the velocity grid moves towards one of the walls";
    return NULL;
}

static const char *drive_fault(const kinstab_problem *p, const ks_box *box) {
    bool moves = box->drive == KINSTAB_LID_DRIVE || box->drive == KINSTAB_FORCE_DRIVE;
    int axis = ks_driven_axis(p, box);
    if (moves && axis >= p->components)
        return "this drive acts along x2, for which the gas has no component of velocity";
    if (!ks_flow_has(p, moves ? 1U << axis : 0))
        return "the flow leaves out the moments that this drive sets moving";
    if (box->drive == KINSTAB_LID_DRIVE && ks_absorbed_share(box, box->dimensions - 1, 1) == 0)
        return "the drive lid needs a wall or an open side at the high end of the last direction";
    if (box->drive == KINSTAB_FORCE_DRIVE && ks_is_steady(p) && !ks_box_resists(box, axis))
        return "no side holds the gas against the drive force, so there is no steady flow";
    if (box->drive == KINSTAB_HEAT_DRIVE && !(ks_models[p->model].parts & KS_HAS_HEAT))
        return "an isothermal gas has no temperature for the drive heat";
    if (box->drive == KINSTAB_HEAT_DRIVE && ks_absorbed_share(box, 0, 0) == 0)
        return "the drive heat needs a wall or an open side at the low end of x1";
    if (box->drive == KINSTAB_PRESSURE_DRIVE && box->side[0][0] != KINSTAB_OPEN_SIDE)
        return "the drive pressure needs an open side at the low end of x1";
    return NULL;
}

/* ---- Size ---- */

/* As a double, which no box overflows. */
static double cells_of(const ks_box *box) {
    return (double)ks_box_count(box, 0) * (double)ks_box_count(box, 1) *
           (double)ks_box_count(box, 2);
}

/* A block has at most two layers in each distribution, unless it has them all. */
static double values_on_fitted_grid(const kinstab_problem *p, const ks_box *box) {
    if (!p->velocity)
        return 0;
    size_t group = ks_group_size(p->velocity, box->dimensions), groups = p->velocity->count / group;
    double layers =
        fmin((double)group, 2) + (ks_models[p->model].parts & KS_HAS_INTERNAL_ENERGY ? 1 : 0);
    return cells_of(box) * (double)groups * layers * (p->frequency != 0 ? 2 : 1);
}

double ks_box_values(const kinstab_problem *problem, const ks_box *box) {
    kinstab_problem p = *problem;
    kinstab_velocity *made;
    if (description_fault(box) || ks_fit_grid(&p, &made) != KINSTAB_OK)
        return NAN;
    double values = values_on_fitted_grid(&p, box);
    kinstab_velocity_free(made);
    return values;
}

/* The share of the cells whose h is in the state, as ks_box_state_size counts them. */
static double share_in_state(const kinstab_problem *p, const ks_box *box) {
    double forgotten = !ks_is_inexact(p);
    for (int d = 0; d < box->dimensions; d++)
        forgotten *= fmax(0, 1 - 2 * fmax(1, (double)box->subdomains[d]) / (double)box->cells[d]);
    return 1 - forgotten;
}

/* The factors of the synthetic equations grow as the cells times this. */
static double thickness_of(const ks_box *box) {
    return fmin(fmin((double)ks_box_count(box, 0), (double)ks_box_count(box, 1)),
                (double)ks_box_count(box, 2));
}

#define LIMIT(size, most, what, remedy)                                                            \
    { size, most, what, remedy, "the box has over " #most " " what "; " remedy }

/* At each limit a box takes 2 to 3 GB. */
static const char *size_fault(const kinstab_problem *p, const ks_box *box, char *room) {
    double values = values_on_fitted_grid(p, box),
           synthetic = ks_is_synthetic(p) ? cells_of(box) : 0;
    const struct {
        double size, most;
        const char *what, *remedy, *sentence;
    } limits[] = {
        LIMIT(cells_of(box), 524288, "cells", "use fewer cells"),
        LIMIT(p->velocity ? (double)p->velocity->count : 0, 262144, "velocities",
              "use a smaller velocity grid"),
        LIMIT(values, 33554432, "values of the distribution",
              "use fewer cells, or a smaller velocity grid"),
        LIMIT(values * share_in_state(p, box), 8388608,
              "values of the distribution that one iteration hands to the next",
              "use fewer cells, or a smaller velocity grid"),
        LIMIT(synthetic, 131072, "cells with synthetic equations", "use fewer cells"),
        LIMIT(synthetic * thickness_of(box), 393216,
              "cells with synthetic equations, times those of its shortest direction",
              "use fewer cells"),
    };
    for (size_t i = 0; i < KS_COUNT(limits); i++)
        if (limits[i].size > limits[i].most) {
            if (room)
                snprintf(room, KS_BOX_SENTENCE, "the box has %.0f %s, and the limit is %.0f; %s",
                         limits[i].size, limits[i].what, limits[i].most, limits[i].remedy);
            return room ? room : limits[i].sentence;
        }
    return NULL;
}

static const char *fitted_fault(const kinstab_problem *p, const ks_box *box, char *room) {
    const char *fault = NULL;
    for (int d = 0; d < box->dimensions; d++)
        for (int end = 0; end < 2 && !fault; end++)
            fault = side_fault(p, box, d, end);
    if (!fault && box->drive != KINSTAB_NO_DRIVE)
        fault = drive_fault(p, box);
    return fault ? fault : size_fault(p, box, room);
}

const char *ks_box_fault(const kinstab_problem *problem, const ks_box *box,
                         char room[KS_BOX_SENTENCE]) {
    if (description_fault(box))
        return description_fault(box);
    kinstab_problem p = ks_box_problem(problem, box), judged = p;
    kinstab_velocity *made;
    /* A grid is yet to come, so the rule that inexact sweeps need one does not count. */
    if (!p.velocity)
        judged.velocity = &(kinstab_velocity){.plane_count = 3, .mirrors = 7, .mirrored = true};
    const char *fault = method_fault(&judged, box);
    if (fault)
        return fault;
    if (ks_fit_grid(&p, &made) != KINSTAB_OK)
        return "there is no memory for the velocity grid";
    fault = fitted_fault(&p, box, room);
    kinstab_velocity_free(made);
    return fault;
}
