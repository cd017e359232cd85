#include "study/search/lattice.h"

#include <stdlib.h>

#include "kinetic/velocity.h"

/* Whether swapping two components of every node gives the same grid. The weights of a product grid
 * are then products in another order, so they differ by round-off. */
static bool grid_swaps(const kinstab_velocity *grid, int a, int b) {
    for (const ks_node *node = grid->nodes; node < grid->nodes + grid->count; node++) {
        ks_node image = *node;
        image.v[a] = node->v[b];
        image.v[b] = node->v[a];
        const ks_node *swapped = ks_node_at(grid, &image);
        if (!swapped || fabs(swapped->weight - node->weight) > 4 * KS_EPS * fabs(node->weight))
            return false;
    }
    return true;
}

static bool swaps(const ks_case *c, int a, int b) {
    const kinstab_problem *p = &c->problem;
    return c->run.length[a] == c->run.length[b] && p->dx[a] == p->dx[b] &&
           c->run.dx_coarsest[a] == c->run.dx_coarsest[b] && !p->equations &&
           p->mach[a] == p->mach[b] && c->run.mach_max[a] == c->run.mach_max[b] &&
           (a < p->dimensions) == (b < p->dimensions) &&
           (!p->velocity || grid_swaps(p->velocity, a, b));
}

/* The count stops where doubles do. A mesh of so many modes is only ever sampled by a net. */
static ks_mode_axis modes_up_to(double top) {
    return (ks_mode_axis){.top = top, .swaps_with = -1, .count = (size_t)fmin(top + 1, 0x1p53)};
}

static ks_mode_axis mesh_modes(const ks_case *c, int d) {
    double cells = ks_case_cells(c, d), half_waves = c->run.periodic ? 2 : 1;
    ks_mode_axis modes = modes_up_to(floor(cells / half_waves));
    modes.unit = half_waves * KS_PI / c->run.length[d];
    modes.last =
        modes.top * half_waves == cells ? KS_PI / c->problem.dx[d] : modes.unit * modes.top;
    modes.graded = ks_case_is_graded(c, d);
    for (int earlier = d - 1; earlier >= 0 && modes.swaps_with < 0; earlier--)
        modes.swaps_with = swaps(c, earlier, d) ? earlier : -1;
    return modes;
}

/* An interval of theta counts as modes that are as close as doubles can be. */
static ks_mode_axis line_modes(const kinstab_run *run) {
    ks_mode_axis modes = modes_up_to(run->theta_max > run->theta_min ? 0x1p52 : 0);
    modes.first = run->theta_min;
    modes.last = run->theta_max;
    modes.unit = (run->theta_max - run->theta_min) / 0x1p52;
    return modes;
}

/* An axis without a mirror needs both signs. Where theta and -theta have one rate, the last such
 * axis does not. */
ks_wave_lattice ks_lattice_of(const ks_case *c) {
    ks_wave_lattice l = {.c = c, .is_line = !ks_case_directions(c)};
    ks_sign_symmetry symmetry = ks_case_symmetry(c);
    bool can_reverse = symmetry.reversal;
    l.has_uniform = l.is_line || (c->run.periodic && !ks_is_steady(&c->problem));
    for (int d = 2; d >= 0; d--) {
        l.along[d] = c->run.length[d] != 0 ? mesh_modes(c, d) : modes_up_to(0);
        if (c->run.length[d] != 0 && !(symmetry.mirrors >> d & 1)) {
            l.along[d].both_signs = !can_reverse;
            can_reverse = false;
        }
    }
    if (l.is_line) {
        l.along[0] = line_modes(&c->run);
        l.along[0].both_signs = !symmetry.reversal;
    }
    return l;
}

static double size_of_component(const ks_mode_axis *modes, double mode) {
    return fabs(mode) >= modes->top ? modes->last
                                    : fmin(modes->last, modes->first + modes->unit * fabs(mode));
}

double ks_theta_at(const ks_wave_lattice *l, int d, ks_axis_point place) {
    double length = size_of_component(&l->along[ks_axis_of(l, d)], place.mode);
    return (place.mode < 0 ? -length : length) * (l->is_line ? l->c->problem.direction[d] : 1);
}

double ks_cell_at(const ks_wave_lattice *l, int d, ks_axis_point place) {
    double finest = l->c->problem.dx[d];
    if (!l->along[d].graded)
        return finest;
    double coarsest =
        fmin(l->c->run.dx_coarsest[d], KS_PI / size_of_component(&l->along[d], place.mode));
    return ks_log_between(finest, fmax(finest, coarsest), place.cell);
}

ks_axis_point ks_axis_sample(const ks_mode_axis *modes, size_t index) {
    size_t height = ks_unsigned_index(modes, index);
    ks_axis_point place =
        modes->samples ? modes->samples[height] : (ks_axis_point){(double)height, 0, 1, 0};
    if (modes->both_signs && index % 2 == 0 && index > 0)
        place.mode = -place.mode;
    return place;
}

double ks_lattice_samples(const ks_wave_lattice *l) {
    return (double)l->along[0].count * (double)l->along[1].count * (double)l->along[2].count;
}

kinstab_problem ks_problem_at(const ks_wave_lattice *l, const ks_run_point *point) {
    kinstab_problem p = l->c->problem;
    double theta[3], dx[3];
    p.kn = point->kn;
    ks_case_mach(l->c, point->flow, p.mach);
    if (l->is_line) {
        p.theta = size_of_component(&l->along[0], point->along[0].mode);
        for (int d = 0; d < 3 && point->along[0].mode < 0; d++)
            p.direction[d] = 0 - p.direction[d];
        return p;
    }
    for (int d = 0; d < 3; d++) {
        theta[d] = ks_theta_at(l, d, point->along[d]);
        dx[d] = ks_cell_at(l, d, point->along[d]);
    }
    ks_case_set_cells(l->c, dx, &p);
    p.theta = ks_length(theta);
    for (int d = 0; d < 3; d++)
        p.direction[d] = p.theta > 0 ? theta[d] / p.theta : d == 0;
    return p;
}
