#include "study/walls/wall_search.h"

#include "numerics/scan.h"

/* A peak in Kn is flat, so this finds its place to about a thousandth. */
#define PEAK_GOAL ((ks_goal){.tolerance = 1e-6, .level = 1})
/* The largest Ritz value of a cluster has three digits long before its error can show that. */
#define GUESS_GOAL ((ks_goal){.tolerance = 1e-3, .level = INFINITY, .most_steps = 80})

/* The work of one distance to a pole, for each point of the mesh. */
static const double POLE_WORK = 8e-6;

/* One block, with one stress form. */
typedef struct {
    const ks_wall_case *c;
    kinstab_problem problem;
    ks_parameter moved; /* by a walk */
} variant;

enum { MOST_VARIANTS = 2 };

/* The stress forms differ only in the viscous normal stress. */
static int variants_of(const ks_wall_case *c, ks_wall_block block, variant all[MOST_VARIANTS]) {
    bool both = c->both_stresses && block != KS_SHEAR_BLOCK && ks_facts(&c->problem) & KS_VISCOUS;
    all[0] = all[1] = (variant){c, ks_wall_problem(&c->problem, block), KS_P_KN};
    for (int i = 0; both && i < MOST_VARIANTS; i++)
        all[i].problem.stress = (kinstab_stress)i;
    return both ? 2 : 1;
}

static variant moved_to(const variant *s, ks_parameter id, double value) {
    variant moved = *s;
    ks_set(&moved.problem, id, value);
    return moved;
}

static double highest_kn(const variant *s) {
    return fmax(s->c->kn_max, s->problem.kn);
}

static ks_wall_mode estimate(const variant *s, ks_goal goal, bool locate) {
    ks_budget *budget = s->c->budget ? s->c->budget : &KS_NO_LIMIT;
    ks_wall_mode mode = ks_no_wall_mode();
    mode.error = INFINITY;
    if (!ks_affords(budget, 0))
        return mode;
    int steps = ks_wall_steps_beyond(budget->left);
    if (steps < (goal.most_steps ? goal.most_steps : KS_MOST_WALL_POINTS / 2))
        goal.most_steps = steps;
    mode = ks_wall_estimate(&s->problem, s->c->mesh, goal, locate);
    ks_spend(budget, mode.work);
    budget->ran_out |= budget->left < 0 && !(mode.error <= ks_allowed_error(goal, mode.rate));
    budget->out_of_memory |= mode.status == KINSTAB_NO_MEMORY;
    return mode;
}

static double reach(const variant *s, ks_parameter id) {
    if (s->c->budget && ks_may_have_poles(&s->problem, s->c->mesh))
        ks_spend(s->c->budget, POLE_WORK * (double)s->c->mesh.count);
    return ks_pole_distance(&s->problem, s->c->mesh, id);
}

static ks_scanned rate_at_kn(const void *context, double kn, ks_goal goal) {
    variant s = moved_to(context, KS_P_KN, kn);
    ks_wall_mode mode = estimate(&s, goal, false);
    return (ks_scanned){kn, mode.rate, mode.error};
}

static double reach_at_kn(const void *context, double kn) {
    variant s = moved_to(context, KS_P_KN, kn);
    return reach(&s, KS_P_KN);
}

static ks_scanned highest_over_kn(const variant *s, ks_goal goal) {
    return ks_scan_highest(&(ks_curve){rate_at_kn, reach_at_kn, s, 0}, s->problem.kn, highest_kn(s),
                           goal);
}

/* Widens the error to what other points may reach, unless this one is surely unstable and that
 * would put it in doubt. */
static void allow_for(ks_wall_mode *mode, double most) {
    double error = fmax(mode->error, most - mode->rate);
    if (mode->rate - mode->error <= 1 || mode->rate - error > 1)
        mode->error = error;
}

static ks_wall_mode worst_of(const variant *s, bool locate) {
    ks_scanned top = {s->problem.kn, 0, 0};
    if (highest_kn(s) > s->problem.kn)
        top = highest_over_kn(s, PEAK_GOAL);
    variant at = moved_to(s, KS_P_KN, top.x);
    ks_wall_mode mode = ks_no_wall_mode();
    if (isinf(top.rate)) {
        mode.rate = INFINITY;
        mode.error = 0;
        mode.pole = true;
    } else {
        mode = estimate(&at, KS_EVERY_DIGIT, locate);
    }
    if (isfinite(mode.rate))
        allow_for(&mode, isnan(top.rate) ? INFINITY : top.rate + top.error);
    mode.kn = top.x;
    mode.stress = at.problem.stress;
    return mode;
}

ks_wall_mode ks_wall_worst(const ks_wall_case *c, ks_wall_block block, bool locate) {
    variant variants[MOST_VARIANTS];
    int count = variants_of(c, block, variants);
    ks_wall_mode worst = worst_of(variants, locate);
    if (count == 1 || !isfinite(worst.rate))
        return worst;
    ks_wall_mode other = worst_of(variants + 1, locate);
    double most = fmax(worst.rate + worst.error, other.rate + other.error);
    worst = other.rate <= worst.rate ? worst : other;
    if (isfinite(worst.rate))
        allow_for(&worst, most);
    return worst;
}

double ks_wall_guess(const ks_wall_case *c, ks_wall_block block) {
    variant variants[MOST_VARIANTS];
    double worst = 0;
    for (int i = variants_of(c, block, variants); i-- > 0;) {
        double rate = estimate(&variants[i], GUESS_GOAL, false).rate;
        worst = isnan(rate) ? INFINITY : fmax(worst, rate);
    }
    return worst;
}

static ks_scanned rate_on_walk(const void *context, double value, ks_goal goal) {
    const variant *s = context;
    variant at = moved_to(s, s->moved, value);
    ks_scanned top = highest_over_kn(&at, goal);
    top.x = value;
    return top;
}

/* A curve of poles comes into the interval of Kn through one of its ends, or else first raises a
 * peak inside it, which the scan over Kn meets. */
static double reach_on_walk(const void *context, double value) {
    const variant *s = context;
    variant low = moved_to(s, s->moved, value), high = moved_to(&low, KS_P_KN, highest_kn(s));
    double least = reach(&low, s->moved);
    return high.problem.kn > low.problem.kn ? fmin(least, reach(&high, s->moved)) : least;
}

double ks_wall_stable_until(const ks_wall_case *c, ks_wall_block block, ks_parameter id,
                            double from, double to) {
    variant variants[MOST_VARIANTS];
    double widest = 0;
    for (size_t i = 1; i < c->mesh.count; i++)
        widest = fmax(widest, c->mesh.x[i] - c->mesh.x[i - 1]);
    for (int i = variants_of(c, block, variants); i-- > 0 && !isnan(to);) {
        variants[i].moved = id;
        ks_curve curve = {rate_on_walk, reach_on_walk, &variants[i],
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
