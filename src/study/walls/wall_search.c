#include "study/walls/wall_search.h"

#include <stdlib.h>

#include "numerics/walk.h"

/* A peak in Kn is flat, so this finds its place to about a thousandth. */
#define PEAK_GOAL ((ks_goal){.tolerance = 1e-6, .level = 1})
/* The largest Ritz value of a cluster has three digits long before its error can show that. */
#define GUESS_GOAL ((ks_goal){.tolerance = 1e-3, .level = INFINITY, .most_steps = 80})

/* In a box each digit is dear, and two are enough to compare values. The steps are iterations. */
#define BOX_GUESS_GOAL ((ks_goal){.tolerance = 1e-2, .level = INFINITY, .most_steps = 300})

/* The fluxes of a box conserve, so it has no poles, and is sampled as Fourier modes are. Its edges
 * of stability are found to as many digits as are printed. */
static const double BOX_REACH = 2.3, BOX_EDGE = 1e-4;

/* Where all of h is in the state, Arnoldi's method adds this many times the work of iterating. */
static const double BASIS_SHARE = 1.5;

/* The work of one distance to a pole, for each point of the mesh. */
static const double POLE_WORK = 8e-6;

/* One block, with one stress form. */
typedef struct {
    const ks_bounded_case *c;
    ks_bounded_block block;
    kinstab_problem problem;
    ks_parameter moved; /* the one that ks_bounded_stable_until moves */
} variant;

enum { MOST_VARIANTS = 2 };

/* The stress forms differ only in the viscous normal stress. */
static int variants_of(const ks_bounded_case *c, ks_bounded_block block,
                       variant all[MOST_VARIANTS]) {
    bool both = c->both_stresses && block != KS_SHEAR_BLOCK && ks_facts(&c->problem) & KS_VISCOUS;
    all[0] = all[1] = (variant){c, block, ks_wall_problem(&c->problem, block), KS_P_KN};
    for (int i = 0; both && i < MOST_VARIANTS; i++)
        all[i].problem.stress = (kinstab_stress)i;
    return both ? 2 : 1;
}

static variant moved_to(const variant *v, ks_parameter id, double value) {
    variant moved = *v;
    ks_set(&moved.problem, id, value);
    return moved;
}

static double highest_kn(const variant *v) {
    return fmax(v->c->kn_max, v->problem.kn);
}

/* A rate takes about a hundred iterations, but how many is not known beforehand. */
static void tell_progress(void *context, size_t iterations) {
    const ks_bounded_case *c = context;
    c->progress(c->listener, (double)iterations / ((double)iterations + 100));
}

ks_box_effort ks_box_effort_of(const ks_bounded_case *c) {
    return (ks_box_effort){c->threads, 0, c->progress ? tell_progress : NULL, (void *)c};
}

/* A rate that could not be found is no failure of the check. It leaves the verdict undecided. */
static ks_bounded_mode estimate_box(const variant *v, ks_goal goal, bool locate, double allowed) {
    const kinstab_problem *p = &v->problem;
    double work = ks_box_work(p, &v->c->box) * (1 + BASIS_SHARE * ks_is_inexact(p));
    /* In iterations. Factoring the synthetic equations takes one for each row of a plane. */
    double set_up = 10 + (ks_is_synthetic(p) && v->c->box.dimensions > 1
                              ? sqrt((double)ks_box_cells(&v->c->box))
                              : 0);
    ks_box_effort effort = ks_box_effort_of(v->c);
    ks_box_fields shape = {0};
    ks_bounded_mode mode = ks_no_bounded_mode();
    effort.most_iterations = isinf(allowed) ? 0 : 1 + (size_t)(allowed / work);
    if (goal.most_steps && !(allowed / work < goal.most_steps))
        effort.most_iterations = (size_t)goal.most_steps;
    mode.in_box = ks_box_rate(p, &v->c->box, goal, effort, locate ? &shape : NULL);
    free(shape.values);
    mode.status = mode.in_box.status == KINSTAB_FAILED ? KINSTAB_OK : mode.in_box.status;
    mode.rate = mode.in_box.rate;
    mode.error =
        isnan(mode.in_box.error) && mode.status == KINSTAB_OK ? INFINITY : mode.in_box.error;
    mode.work = work * ((double)mode.in_box.iterations + set_up);
    return mode;
}

static ks_bounded_mode estimate_walls(const variant *v, ks_goal goal, bool locate, double allowed) {
    int steps = ks_wall_steps_beyond(allowed);
    if (steps < (goal.most_steps ? goal.most_steps : KS_MOST_WALL_POINTS / 2))
        goal.most_steps = steps;
    ks_wall_shape shape = {0};
    ks_bounded_mode mode = ks_wall_rate(&v->problem, v->c->mesh, goal, locate ? &shape : NULL);
    free(shape.values);
    return mode;
}

static ks_bounded_mode estimate(const variant *v, ks_goal goal, bool locate) {
    ks_budget *budget = v->c->budget ? v->c->budget : &KS_NO_LIMIT;
    ks_bounded_mode mode = ks_no_bounded_mode();
    mode.error = INFINITY;
    if (!ks_affords(budget, 0))
        return mode;
    mode =
        (v->block == KS_WHOLE_BOX ? estimate_box : estimate_walls)(v, goal, locate, budget->left);
    ks_spend(budget, mode.work);
    /* A box keeps a part of its iterations back for its later blocks. */
    if (mode.status == KINSTAB_OK && budget->left < mode.work)
        budget->ran_out |= !(mode.error <= ks_allowed_error(goal, mode.rate));
    budget->out_of_memory |= mode.status == KINSTAB_NO_MEMORY;
    return mode;
}

/* The distance to the nearest pole, which sets the steps of numerics/walk.h. */
static double reach(const variant *v, ks_parameter id) {
    if (v->block == KS_WHOLE_BOX && ks_is_synthetic(&v->problem))
        return BOX_REACH;
    if (v->c->budget && ks_may_have_poles(&v->problem, v->c->mesh))
        ks_spend(v->c->budget, POLE_WORK * (double)v->c->mesh.count);
    return ks_pole_distance(&v->problem, v->c->mesh, id);
}

static ks_curve_point rate_at_kn(const void *context, double kn, ks_goal goal) {
    variant v = moved_to(context, KS_P_KN, kn);
    ks_bounded_mode mode = estimate(&v, goal, false);
    return (ks_curve_point){kn, mode.rate, mode.error};
}

static double reach_at_kn(const void *context, double kn) {
    variant v = moved_to(context, KS_P_KN, kn);
    return reach(&v, KS_P_KN);
}

static ks_curve_point highest_over_kn(const variant *v, ks_goal goal) {
    return ks_walk_highest(&(ks_curve){rate_at_kn, reach_at_kn, v, 0, 0}, v->problem.kn,
                           highest_kn(v), goal);
}

/* Widens the error to what other points may reach, unless this one is surely unstable and that
 * would put it in doubt. */
static void allow_for(ks_bounded_mode *mode, double most) {
    double error = fmax(mode->error, most - mode->rate);
    if (mode->rate - mode->error <= 1 || mode->rate - error > 1)
        mode->error = error;
}

static ks_bounded_mode worst_of(const variant *v, bool locate) {
    ks_curve_point top = {v->problem.kn, 0, 0};
    if (highest_kn(v) > v->problem.kn)
        top = highest_over_kn(v, PEAK_GOAL);
    variant at = moved_to(v, KS_P_KN, top.x);
    ks_bounded_mode mode = ks_no_bounded_mode();
    if (isinf(top.rate)) {
        mode.rate = INFINITY;
        mode.error = 0;
        mode.pole = true;
    } else {
        mode = estimate(&at, v->block == KS_WHOLE_BOX ? KS_BOX_GOAL : KS_EVERY_DIGIT, locate);
    }
    if (isfinite(mode.rate))
        allow_for(&mode, isnan(top.rate) ? INFINITY : top.rate + top.error);
    mode.kn = top.x;
    mode.stress = at.problem.stress;
    return mode;
}

ks_bounded_mode ks_bounded_worst(const ks_bounded_case *c, ks_bounded_block block, bool locate) {
    variant variants[MOST_VARIANTS];
    int count = variants_of(c, block, variants);
    ks_bounded_mode worst = worst_of(variants, locate);
    if (count == 1 || !isfinite(worst.rate))
        return worst;
    ks_bounded_mode other = worst_of(variants + 1, locate);
    double most = fmax(worst.rate + worst.error, other.rate + other.error);
    worst = other.rate <= worst.rate ? worst : other;
    if (isfinite(worst.rate))
        allow_for(&worst, most);
    return worst;
}

double ks_bounded_guess(const ks_bounded_case *c, ks_bounded_block block) {
    variant variants[MOST_VARIANTS];
    double worst = 0;
    for (int i = variants_of(c, block, variants); i-- > 0;) {
        double rate =
            estimate(&variants[i], block == KS_WHOLE_BOX ? BOX_GUESS_GOAL : GUESS_GOAL, false).rate;
        worst = isnan(rate) ? INFINITY : fmax(worst, rate);
    }
    return worst;
}

static ks_curve_point rate_on_walk(const void *context, double value, ks_goal goal) {
    const variant *v = context;
    variant at = moved_to(v, v->moved, value);
    ks_curve_point top = highest_over_kn(&at, goal);
    top.x = value;
    return top;
}

/* A curve of poles comes into the interval of Kn through one of its ends, or else first raises a
 * peak inside it, which the scan over Kn meets. */
static double reach_on_walk(const void *context, double value) {
    const variant *v = context;
    variant low = moved_to(v, v->moved, value), high = moved_to(&low, KS_P_KN, highest_kn(v));
    double least = reach(&low, v->moved);
    return high.problem.kn > low.problem.kn ? fmin(least, reach(&high, v->moved)) : least;
}

double ks_bounded_stable_until(const ks_bounded_case *c, ks_bounded_block block, ks_parameter id,
                               double from, double to) {
    variant variants[MOST_VARIANTS];
    double widest = 0;
    for (size_t i = 1; i < c->mesh.count; i++)
        widest = fmax(widest, c->mesh.x[i] - c->mesh.x[i - 1]);
    for (size_t i = 0; i < (c->box.dimensions ? c->box.cells[0] : 0); i++)
        widest = fmax(widest, ks_box_width(&c->box, 0, i));
    for (int i = variants_of(c, block, variants); i-- > 0 && !isnan(to);) {
        variants[i].moved = id;
        ks_curve curve = {rate_on_walk, reach_on_walk, &variants[i],
                          ks_linear_unit(&c->problem, id, widest),
                          block == KS_WHOLE_BOX ? BOX_EDGE : 0};
        to = ks_walk_below_one(&curve, from, to, NULL);
    }
    return to;
}

ks_wall_pole ks_bounded_case_pole(const ks_bounded_case *c, ks_bounded_block block) {
    kinstab_problem p = ks_wall_problem(&c->problem, block);
    if (!ks_may_have_poles(&p, c->mesh))
        return (ks_wall_pole){NAN, p.kn, false};
    ks_wall_pole pole = ks_find_wall_pole(&p, c->mesh);
    p.kn = c->kn_max;
    return isnan(pole.dt) && c->kn_max > c->problem.kn ? ks_find_wall_pole(&p, c->mesh) : pole;
}
