#include "study/walls/wall_search.h"

#include "numerics/scan.h"

/* A peak in Kn is flat, so this finds its place to about a thousandth. */
#define PEAK_GOAL ((ks_goal){.tolerance = 1e-6, .level = 1})
/* The largest Ritz value of a cluster has three digits long before its error can show that. */
#define GUESS_GOAL ((ks_goal){.tolerance = 1e-3, .level = INFINITY, .most_steps = 80})

/* One block, with one stress form. */
typedef struct {
    kinstab_problem problem;
    ks_mesh mesh;
    double kn_max;
    bool *out_of_memory;
    ks_parameter moved; /* by a walk */
} strand;

enum { MOST_STRANDS = 2 };

/* The stress forms differ only in the viscous normal stress. */
static int strands_of(const ks_wall_case *c, ks_wall_block block, strand strands[MOST_STRANDS]) {
    bool both = c->both_stresses && block == KS_HEAT_BLOCK && ks_facts(&c->problem) & KS_VISCOUS;
    strands[0] = strands[1] = (strand){ks_wall_problem(&c->problem, block), c->mesh,
                                       fmax(c->kn_max, c->problem.kn), c->out_of_memory, KS_P_KN};
    for (int i = 0; both && i < MOST_STRANDS; i++)
        strands[i].problem.stress = (kinstab_stress)i;
    return both ? 2 : 1;
}

static strand moved_to(const strand *s, ks_parameter id, double value) {
    strand moved = *s;
    ks_set(&moved.problem, id, value);
    return moved;
}

static ks_scanned rate_at_kn(const void *context, double kn, ks_goal goal) {
    strand s = moved_to(context, KS_P_KN, kn);
    ks_wall_mode mode = ks_wall_estimate(&s.problem, s.mesh, goal);
    if (s.out_of_memory && mode.status == KINSTAB_NO_MEMORY)
        *s.out_of_memory = true;
    return (ks_scanned){kn, mode.rate, mode.error};
}

static double reach_at_kn(const void *context, double kn) {
    strand s = moved_to(context, KS_P_KN, kn);
    return ks_pole_distance(&s.problem, s.mesh, KS_P_KN);
}

static ks_scanned highest_over_kn(const strand *s, ks_goal goal) {
    return ks_scan_highest(&(ks_curve){rate_at_kn, reach_at_kn, s, 0}, s->problem.kn, s->kn_max,
                           goal);
}

/* Widens the error to what other points may reach, unless this one is surely unstable and that
 * would put it in doubt. */
static void allow_for(ks_wall_mode *mode, double most) {
    double error = fmax(mode->error, most - mode->rate);
    if (mode->rate - mode->error <= 1 || mode->rate - error > 1)
        mode->error = error;
}

static ks_wall_mode worst_of(const strand *s, bool locate) {
    ks_wall_mode mode = ks_no_wall_mode();
    ks_scanned top = {s->problem.kn, 0, 0};
    if (s->kn_max > s->problem.kn)
        top = highest_over_kn(s, PEAK_GOAL);
    strand at = moved_to(s, KS_P_KN, top.x);
    if (isinf(top.rate)) {
        mode.rate = INFINITY;
        mode.error = 0;
        mode.kn = top.x;
        mode.stress = at.problem.stress;
        mode.pole = true;
    } else if (ks_wall_rate(&at.problem, at.mesh, locate, &mode) == KINSTAB_OK) {
        allow_for(&mode, top.rate + top.error);
        if (isnan(top.rate)) { /* only a lack of memory does not repeat itself */
            mode = ks_no_wall_mode();
            mode.status = KINSTAB_NO_MEMORY;
        }
    }
    return mode;
}

ks_wall_mode ks_wall_worst(const ks_wall_case *c, ks_wall_block block, bool locate) {
    strand strands[MOST_STRANDS];
    int count = strands_of(c, block, strands);
    ks_wall_mode worst = worst_of(strands, locate);
    if (count == 1 || !isfinite(worst.rate))
        return worst;
    ks_wall_mode other = worst_of(strands + 1, locate);
    double most = fmax(worst.rate + worst.error, other.rate + other.error);
    worst = other.rate <= worst.rate ? worst : other;
    if (isfinite(worst.rate))
        allow_for(&worst, most);
    return worst;
}

static ks_scanned guess_at_kn(const void *context, double kn, ks_goal goal) {
    (void)goal;
    return (ks_scanned){kn, rate_at_kn(context, kn, GUESS_GOAL).rate, 0};
}

double ks_wall_guess(const ks_wall_case *c, ks_wall_block block) {
    strand strands[MOST_STRANDS];
    double worst = 0;
    for (int i = strands_of(c, block, strands); i-- > 0;) {
        ks_curve curve = {guess_at_kn, reach_at_kn, &strands[i], 0};
        double rate = ks_scan_highest(&curve, c->problem.kn, strands[i].kn_max, GUESS_GOAL).rate;
        worst = isnan(rate) ? INFINITY : fmax(worst, rate);
    }
    return worst;
}

static ks_scanned rate_on_walk(const void *context, double value, ks_goal goal) {
    const strand *s = context;
    strand at = moved_to(s, s->moved, value);
    ks_scanned top = highest_over_kn(&at, goal);
    top.x = value;
    return top;
}

/* A curve of poles comes into the interval of Kn through one of its ends, or else first raises a
 * peak inside it, which the scan over Kn meets. */
static double reach_on_walk(const void *context, double value) {
    const strand *s = context;
    strand low = moved_to(s, s->moved, value), high = moved_to(&low, KS_P_KN, s->kn_max);
    double reach = ks_pole_distance(&low.problem, s->mesh, s->moved);
    return s->kn_max > s->problem.kn
               ? fmin(reach, ks_pole_distance(&high.problem, s->mesh, s->moved))
               : reach;
}

double ks_wall_stable_until(const ks_wall_case *c, ks_wall_block block, ks_parameter id,
                            double from, double to) {
    strand strands[MOST_STRANDS];
    double widest = 0;
    for (size_t i = 1; i < c->mesh.count; i++)
        widest = fmax(widest, c->mesh.x[i] - c->mesh.x[i - 1]);
    for (int i = strands_of(c, block, strands); i-- > 0 && !isnan(to);) {
        strands[i].moved = id;
        ks_curve curve = {rate_on_walk, reach_on_walk, &strands[i],
                          ks_linear_unit(&c->problem, id, widest)};
        to = ks_scan_below_one(&curve, from, to, NULL);
    }
    return to;
}

ks_wall_pole ks_wall_case_pole(const ks_wall_case *c, ks_wall_block block) {
    kinstab_problem p = ks_wall_problem(&c->problem, block);
    if (!ks_may_have_poles(&p, c->mesh))
        return (ks_wall_pole){NAN, p.kn, false};
    ks_wall_pole pole = ks_find_wall_pole(&p, c->mesh);
    p.kn = c->kn_max;
    return isnan(pole.dt) && c->kn_max > c->problem.kn ? ks_find_wall_pole(&p, c->mesh) : pole;
}
