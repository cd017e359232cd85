#include "study/search/region.h"

#include <string.h>

#include "kinetic/gas.h"
#include "kinetic/velocity.h"

/* The coordinates of a box are the legs, the size of a graded mesh's cells, and Kn. */
enum { CELL_AXIS = 3, KN_AXIS, AXES };

/* ---- The regions of a run ---- */

ks_region ks_case_line(const ks_case *c, const double direction[3]) {
    const kinstab_problem *p = &c->problem;
    ks_region line = {.legs = 1, .leg = {{{0}, c->run.theta_min, c->run.theta_max}}};
    memcpy(line.leg[0].direction, direction, sizeof line.leg[0].direction);

    if (!ks_case_directions(c))
        return line;
    for (int d = 0; d < 3; d++)
        if (direction[d] != 0)
            line.leg[0].from =
                fmax(line.leg[0].from, KS_PI / (c->run.length[d] * fabs(direction[d])));
    line.leg[0].to = ks_nyquist_along(p, direction);
    line.leg[0].from = fmin(line.leg[0].from, line.leg[0].to);
    return line;
}

/* Only the length of the wavevector matters: one line, out to the box's far corner. */
static ks_region isotropic_line(const ks_case *c) {
    ks_region line = {.legs = 1, .leg = {{{0}, INFINITY, 0}}};
    double *corner = line.leg[0].direction;
    for (int d = 0; d < 3; d++)
        if (c->run.length[d] != 0) {
            corner[d] = KS_PI / c->problem.dx[d];
            line.leg[0].from = fmin(line.leg[0].from, KS_PI / c->run.length[d]);
        }
    line.leg[0].to = ks_length(corner);
    for (int d = 0; d < 3; d++)
        corner[d] /= line.leg[0].to;
    return line;
}

static bool is_among(double slope, const double *slopes, int count) {
    for (int i = 0; i < count; i++)
        if (fabs(slopes[i] / slope - 1) <= 1e-9)
            return true;
    return false;
}

/* On a velocity grid, a wave shorter than the mean free path singles out the nodes at right angles
 * to it, and the rate has a narrow ridge in each such direction. This adds the lines at right
 * angles to the heaviest nodes, in one quadrant of the axes a and b. Returns how many. */
static int add_ridges(const ks_case *c, const double sign[3], int a, int b, ks_region *lines) {
    const kinstab_velocity *grid = c->problem.velocity;
    double slopes[KS_MOST_RIDGES], flow[3];
    for (int d = 0; d < 3; d++)
        flow[d] =
            grid->moves_with_gas ? ks_sound_speed(&c->problem) * c->problem.mach[d] : grid->flow[d];
    for (int count = 0; count < KS_MOST_RIDGES; count++) {
        const ks_node *heaviest = NULL;
        for (const ks_node *node = grid->nodes; node < grid->nodes + grid->count; node++) {
            if (heaviest && node->weight <= heaviest->weight)
                continue;
            double slope = -sign[a] * (node->v[a] + flow[a]) / (sign[b] * (node->v[b] + flow[b]));
            if (slope > 0 && isfinite(slope) && !is_among(slope, slopes, count)) {
                heaviest = node;
                slopes[count] = slope;
            }
        }
        if (!heaviest)
            return count;
        double direction[3] = {0};
        direction[a] = sign[a] / hypot(1, slopes[count]);
        direction[b] = sign[b] * slopes[count] / hypot(1, slopes[count]);
        lines[count] = ks_case_line(c, direction);
    }
    return KS_MOST_RIDGES;
}

/* Adds the wavevectors whose components have these signs, and returns how many regions they take.
 * Off the coordinate planes, the strongest ridges of a velocity grid meet on the diagonal. */
static int add_orthant(const ks_case *c, const double sign[3], ks_region *regions) {
    ks_region *box = regions;
    double length = ks_length(sign);
    int axes[3] = {0};
    *box = (ks_region){0};
    for (int d = 0; d < 3; d++) {
        double axis[3] = {0};
        axis[d] = sign[d];
        axes[box->legs] = d;
        if (sign[d] != 0)
            box->leg[box->legs++] = ks_case_line(c, axis).leg[0];
    }
    if (box->legs == 1 || !c->problem.velocity)
        return 1;
    if (box->legs == 2)
        return 1 + add_ridges(c, sign, axes[0], axes[1], regions + 1);
    regions[1] = ks_case_line(c, (double[]){sign[0] / length, sign[1] / length, sign[2] / length});
    return 2;
}

/* Whether the mesh has waves with these signs, and no symmetry gives their rates. Of two that
 * differ by a reversal, the one whose last unmirrored sign is positive is searched. */
static bool needs_orthant(const ks_case *c, const double sign[3]) {
    ks_sign_symmetry symmetry = ks_case_symmetry(c);
    double last = 1;
    for (int d = 0; d < 3; d++) {
        bool mirrored = symmetry.mirrors >> d & 1;
        if ((sign[d] != 0 && c->run.length[d] == 0) || (sign[d] < 0 && mirrored))
            return false;
        last = sign[d] != 0 && !mirrored ? sign[d] : last;
    }
    return last > 0 || !symmetry.reversal;
}

int ks_case_regions(const ks_case *c, ks_region regions[KS_MOST_REGIONS]) {
    if (!ks_case_directions(c) || (ks_is_isotropic(&c->problem) && !c->problem.equations)) {
        regions[0] = regions[1] =
            ks_case_directions(c) ? isotropic_line(c) : ks_case_line(c, c->problem.direction);
        for (int d = 0; d < 3; d++)
            regions[1].leg[0].direction[d] = 0 - regions[0].leg[0].direction[d];
        return ks_case_symmetry(c).reversal ? 1 : 2;
    }
    /* The digits of a number in base 3 run through all signs but (0, 0, 0), from (1, 0, 0) on. */
    static const double SIGNS[] = {-1, 0, 1};
    int count = 0;
    for (int code = 14; code < 40; code++) {
        double sign[3] = {SIGNS[code % 3], SIGNS[code / 3 % 3], SIGNS[code / 9 % 3]};
        if (needs_orthant(c, sign))
            count += add_orthant(c, sign, regions + count);
    }
    return count;
}

/* ---- A region as a unit box ---- */

/* A leg's range in a coordinate in which the rate has no narrow features. That is log theta, and
 * with a stencil the log of theta / (nyquist - theta): central differences see a wave near the
 * shortest one as a long wave. The coordinate turns linear within `flat` of zero and of the Nyquist
 * wave, where a wave is ten times longer than any length of the problem. */
typedef struct {
    double from, to, nyquist, flat, offset;
} stretch;

static double stretched(const stretch *s, double theta) {
    return log((theta + s->offset) / (1 + (s->flat - theta) / s->nyquist));
}

static double unstretched(const stretch *s, double w) {
    return (exp(w) * (1 + s->flat / s->nyquist) - s->offset) / (1 + exp(w) / s->nyquist);
}

static stretch stretch_leg(const ks_case *c, const ks_region *region, int leg,
                           const kinstab_problem *cells) {
    const kinstab_problem *p = &c->problem;
    stretch s = {.nyquist = ks_has_stencil(p) ? ks_nyquist_along(cells, region->leg[leg].direction)
                                              : INFINITY};
    s.to = fmin(region->leg[leg].to, s.nyquist);
    s.from = fmin(region->leg[leg].from, s.to);
    double longest = fmax(fmax(c->run.kn_max, p->dt), fmax(ks_effective_kn(p), 1 / s.to));
    s.flat = fmax(0.1 / longest, 1e-12 * s.to);
    s.offset = s.from > 0 ? 0 : s.flat;
    return s;
}

static size_t samples(double span, double per_decade) {
    return span > 0 ? 4 + (size_t)(span / log(10) * per_decade) : 1;
}

/* The log of the widest range of cell sizes. The graded directions coarsen together here. */
static double grading(const ks_case *c) {
    double span = 0;
    for (int d = 0; d < 3; d++)
        if (ks_case_is_graded(c, d))
            span = fmax(span, log(c->run.dx_coarsest[d] / c->problem.dx[d]));
    return span;
}

/* The samples to a decade that put two in the width of a ridge, up to a limit. They would be too
 * many for each of several Knudsen numbers or cell sizes. */
static double density_for_ridges(const ks_case *c) {
    const kinstab_problem *p = &c->problem;
    if (!ks_has_ridges_on_line(c) || ks_has_kn_interval(c) || ks_graded_directions(c))
        return 0;
    double implicit_loss = ks_collision_rate(p) * (1 - p->lagged_loss);
    return fmin(200, 2 * log(10) * c->run.kn_max * p->frequency / implicit_loss);
}

void ks_region_box(const ks_case *c, const ks_region *region, ks_search_box *box) {
    /* Peaks of the rate are about a decade wide. More axes get fewer samples each, to keep their
     * product affordable; the climb from the best samples makes up for it. */
    static const double PER_DECADE[] = {6, 4, 2, 1.5};
    double density = PER_DECADE[region->legs - 1 + (ks_has_kn_interval(c) || grading(c) > 0)];

    box->axes = AXES;
    for (int d = 0; d < 3; d++) {
        stretch s = d < region->legs ? stretch_leg(c, region, d, &c->problem) : (stretch){0};
        box->samples[d] =
            samples(s.to > s.from ? fmax(stretched(&s, s.to) - stretched(&s, s.from), KS_EPS) : 0,
                    fmax(density, density_for_ridges(c)));
    }
    box->samples[CELL_AXIS] = samples(grading(c), density / 2);
    box->samples[KN_AXIS] = samples(log(c->run.kn_max / c->problem.kn), density);
}

kinstab_problem ks_region_point(const ks_case *c, const ks_region *region, const double *x) {
    kinstab_problem p = c->problem;
    double theta[3] = {0}, dx[3], length = 0;
    p.kn = ks_log_between(p.kn, c->run.kn_max, x[KN_AXIS]);
    for (int d = 0; d < 3; d++)
        dx[d] =
            ks_log_between(p.dx[d], c->run.dx_coarsest[d], ks_case_is_graded(c, d) * x[CELL_AXIS]);
    ks_case_set_cells(c, dx, &p);
    for (int leg = 0; leg < region->legs; leg++) {
        stretch s = stretch_leg(c, region, leg, &p);
        double inside =
            unstretched(&s, (1 - x[leg]) * stretched(&s, s.from) + x[leg] * stretched(&s, s.to));
        length = x[leg] >= 1 ? s.to : fmin(s.to, fmax(s.from, inside));
        length = x[leg] <= 0 ? s.from : length; /* the ends are exact */
        for (int d = 0; d < 3; d++)
            theta[d] += length * region->leg[leg].direction[d];
    }
    p.theta = region->legs == 1 ? length : ks_length(theta);
    for (int d = 0; d < 3; d++)
        p.direction[d] = region->legs == 1 ? region->leg[0].direction[d] : theta[d] / p.theta;
    return p;
}
