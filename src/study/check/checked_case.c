#include "study/check/checked_case.h"

#include "numerics/abi.h"
#include "solver/channel.h"

void ks_measure_axis(ks_mesh axis, int d, kinstab_problem *p, kinstab_run *run) {
    double finest = INFINITY, coarsest = 0;
    for (size_t i = 1; i < axis.count; i++) {
        finest = fmin(finest, axis.x[i] - axis.x[i - 1]);
        coarsest = fmax(coarsest, axis.x[i] - axis.x[i - 1]);
    }
    run->length[d] = axis.x[axis.count - 1] - axis.x[0];
    p->dx[d] = finest;
    /* A uniform mesh that was saved with six digits is still uniform. */
    run->dx_coarsest[d] = coarsest < 1.001 * finest ? finest : coarsest;
}

/* Each take_ function turns what a run says of its sides into lengths and cells, and returns what
 * is wrong, or NULL. */
static const char *take_walls(kinstab_problem *p, kinstab_run *run) {
    const double *x = run->wall_points;
    if (!x || run->wall_count < KS_FEWEST_POINTS || run->wall_count > KS_MOST_WALL_POINTS)
        return "walls need a mesh of " KS_WALL_POINTS_TEXT;
    for (int i = 1; i < run->wall_count; i++)
        if (!(x[i] > x[i - 1] && isfinite(x[i] - x[0])))
            return "the points between walls must be finite and rise";
    if (ks_length(run->length) != 0 || ks_length(run->dx_coarsest) != 0 || run->dx_max != 0 ||
        ks_length(p->dx) != 0)
        return "the points between walls give the length and the cells, so leave those zero";
    if (run->periodic)
        return "a mesh between walls is not periodic";
    ks_measure_axis((ks_mesh){x, (size_t)run->wall_count}, 0, p, run);
    if (p->kinetic_stencil == KINSTAB_EXACT)
        p->kinetic_stencil = KINSTAB_UPWIND2;
    if (p->synthetic_stencil == KINSTAB_EXACT) {
        /* The other schemes are ranked on the same stencil, so it must suit a synthetic one. */
        kinstab_problem any = *p;
        any.scheme = KINSTAB_GSIS1;
        any.synthetic_stencil = KINSTAB_CENTRAL4;
        ks_suit_walls(&any);
        p->synthetic_stencil = any.synthetic_stencil;
    }
    return NULL;
}

/* Even cells are as many as come nearest to the size that is given. */
static const char *take_direction(kinstab_problem *p, kinstab_run *run, int d) {
    if (run->edges[d] || run->edge_count[d]) {
        if (!run->edges[d] || run->edge_count[d] < 2 || run->length[d] != 0)
            return "the edges of a direction are two or more, and stand in place of its length";
        ks_measure_axis((ks_mesh){run->edges[d], (size_t)run->edge_count[d]}, d, p, run);
        return p->dx[d] > 0 && isfinite(run->length[d])
                   ? NULL
                   : "the edges of a box's cells must be finite and rise";
    }
    double dx = p->dx[d], cells = round(run->length[d] / dx);
    if (!(dx > 0 && cells >= 1 && cells < 1e15))
        return "each direction of a box needs its edges, or a length and a cell size up to that "
               "length";
    if (run->dx_coarsest[d] > dx || (d == 0 && run->dx_max > dx))
        return "a box needs the edges of graded cells, and not only their range";
    p->dx[d] = run->dx_coarsest[d] = run->length[d] / cells;
    return NULL;
}

/* The Fourier modes of a box are those of a mesh with its lengths and cells. */
static const char *take_box(kinstab_problem *p, kinstab_run *run) {
    bool periodic = true, has_wave = false;
    int directions = 0;
    if (run->wall_points || run->wall_count || run->periodic || run->theta_max != 0)
        return "the sides of a box stand in place of walls, of periodic, and of an interval of "
               "theta";
    if (ks_length(run->mach_max) != 0)
        return "a box takes one mean flow, and no interval of them";
    for (int d = 1; d < 3; d++)
        p->dx[d] = p->dx[d] != 0 ? p->dx[d] : p->dx[0];
    for (int d = 0; d < 3; d++) {
        bool has_mesh = run->length[d] != 0 || run->edges[d] || run->edge_count[d];
        const char *fault = has_mesh ? take_direction(p, run, d) : NULL;
        if (fault)
            return fault;
        if (has_mesh != (run->sides[d][0] || run->sides[d][1]) || (has_mesh && d != directions++))
            return "a box has its sides in the directions of its mesh, which are the first ones";
        if (run->subdomains[d] < 0 || (!has_mesh && run->subdomains[d] > 1))
            return "subdomains are counted along the directions of the mesh";
        periodic = periodic && (!has_mesh || (run->sides[d][0] == KINSTAB_PERIODIC_SIDE &&
                                              run->dx_coarsest[d] == p->dx[d]));
        has_wave = has_wave || run->length[d] > 1.5 * p->dx[d];
    }
    if (p->dimensions != 0 && p->dimensions != directions)
        return "a box has the dimensions of its mesh";
    run->periodic = periodic && has_wave;
    p->kinetic_stencil = ks_box_problem(p, &(ks_box){0}).kinetic_stencil;
    p->synthetic_stencil = ks_box_problem(p, &(ks_box){0}).synthetic_stencil;
    return NULL;
}

static bool speaks_of_box(const kinstab_run *run) {
    bool speaks = run->drive != KINSTAB_NO_DRIVE;
    for (int d = 0; d < 3; d++)
        speaks = speaks || run->sides[d][0] || run->sides[d][1] || run->edges[d] ||
                 run->edge_count[d] || run->subdomains[d];
    return speaks;
}

ks_box ks_box_of(const ks_case *c) {
    const kinstab_run *run = &c->run;
    ks_box box = {.drive = run->drive};
    for (int d = 0; d < 3 && run->sides[d][0] != KINSTAB_NO_SIDE; d++, box.dimensions++) {
        box.edges[d] = run->edges[d];
        box.length[d] = run->length[d];
        box.cells[d] = run->edges[d] ? (size_t)run->edge_count[d] - 1
                                     : (size_t)round(run->length[d] / c->problem.dx[d]);
        box.subdomains[d] = (size_t)run->subdomains[d];
        for (int end = 0; end < 2; end++) {
            box.side[d][end] = run->sides[d][end];
            box.accommodation[d][end] =
                run->accommodation[d][end] != 0 ? run->accommodation[d][end] : 1;
        }
    }
    return box;
}

const char *ks_checked_case(ks_case *c, const kinstab_problem *problem, const kinstab_run *given) {
    kinstab_problem p;
    kinstab_run run;
    if (!ks_abi_read(&p, sizeof p, problem, KS_SIZE_THROUGH(kinstab_problem, user)) ||
        !ks_abi_read(&run, sizeof run, given, KS_SIZE_THROUGH(kinstab_run, threads)))
        return "the problem or the run is NULL, its size is not set, or it needs a newer library";
    const char *fault = NULL;
    if (speaks_of_box(&run))
        fault = take_box(&p, &run);
    else if (run.wall_points || run.wall_count)
        fault = take_walls(&p, &run);
    if (fault || (fault = ks_case_complete(c, &p, &run)))
        return fault;
    c->walls = (ks_mesh){run.wall_points, (size_t)run.wall_count};
    return NULL;
}

const char *ks_case_fault(const ks_case *c, char room[KS_BOX_SENTENCE]) {
    const kinstab_problem *p = &c->problem;
    ks_box box = ks_box_of(c);
    kinstab_problem moving = *p;
    if (box.dimensions != ks_case_directions(c) && (box.dimensions || c->run.sides[0][1]))
        return "each direction of a box needs both its sides";
    if (box.dimensions)
        return ks_box_fault(p, &box, room);
    ks_case_mach(c, 1, moving.mach);
    unsigned uses = c->walls.count ? ks_wall_uses(p->flow) : KS_ANY_USE;
    const char *fault = ks_check_rules(p, uses).message;
    fault = fault ? fault : ks_check_rules(&moving, uses).message;
    for (int d = 1; d < 3 && !fault; d++)
        if (ks_flow_of(p).flat >> d & 1 && c->run.length[d] != 0)
            return ks_is_line_flow(p) ? "a shear or heat flow varies along x1 alone, but the mesh "
                                        "has another direction"
                                      : "a plane or duct flow does not vary along x3, but the mesh "
                                        "has that direction";
    return fault;
}

ks_case ks_case_with(const ks_case *c, ks_parameter id, double value) {
    ks_case changed = *c;
    ks_set(&changed.problem, id, value);
    if (c->walls.count)
        ks_suit_walls(&changed.problem);
    return changed;
}

bool ks_has_block(const ks_case *c, ks_bounded_block block) {
    if (block == KS_WHOLE_BOX)
        return ks_has_box(c);
    return c->walls.count && ks_wall_uses(c->problem.flow) &
                                 (block == KS_HEAT_BLOCK ? KS_HEAT_AT_WALLS : KS_SHEAR_AT_WALLS);
}
