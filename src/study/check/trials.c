#include "study/check/trials.h"

/* Trying leaves the work of this many whole checks for confirming what it has found. */
static const double RESERVE = 1.5;

static ks_budget for_trying(const ks_trials *t) {
    return (ks_budget){.left = t->budget.left - RESERVE * (t->modes_work + t->sides_work)};
}

static bool may_try(ks_trials *t) {
    bool may = for_trying(t).left > 0;
    t->budget.ran_out |= !may;
    return may;
}

/* ---- Suspects ---- */

static ks_case with_value(const ks_trials *t, int index, double value) {
    return ks_case_with(&t->cases[index], t->id, value);
}

/* The larger of the level and the bound at a suspect. As in the search, a steady mesh has no
 * uniform mode, and one that is not periodic counts it only if it grows. */
static double bound_at(ks_trials *t, const ks_case *c, const kinstab_problem *at, double level) {
    bool uniform = at->theta == 0 && ks_case_directions(c);
    if (uniform && isinf(c->problem.dt))
        return level;
    ks_spend(&t->budget, ks_point_work(c));
    double bound = ks_screen_point(c, at, level);
    return uniform && !c->run.periodic && bound < 1 ? level : bound;
}

/* Rates a mode with the run's own value, as it may be worse than the verdict's. */
static void note_for_verdict(ks_trials *t, const kinstab_problem *at) {
    double bound = bound_at(t, t->cases, at, t->worst_met_bound);
    if (bound > t->worst_met_bound) {
        t->worst_met_bound = bound;
        t->worst_met = *at;
    }
}

/* When there is no more room, the newest replaces the one before it. */
static void add_suspect(ks_trials *t, const kinstab_problem *at) {
    if (isnan(at->theta))
        return;
    t->suspect_count -= t->suspect_count == KS_MOST_SUSPECTS;
    t->suspects[t->suspect_count++] = *at;
    note_for_verdict(t, at);
}

static void add_suspect_kn(ks_trials *t, double kn) {
    for (int i = 0; i < t->suspect_kn_count; i++)
        if (t->suspect_kn[i] == kn)
            return;
    if (!isnan(kn) && t->suspect_kn_count < KS_MOST_SUSPECTS)
        t->suspect_kn[t->suspect_kn_count++] = kn;
}

static void learn_from(ks_trials *t, const ks_findings *found) {
    t->unresolved |= ks_is_unresolved(found);
    if (!found->in_box)
        add_suspect(t, &found->fourier.at);
    for (const ks_bounded_mode *w = found->wall; w < found->wall + KS_COUNT(found->wall); w++)
        add_suspect_kn(t, w->kn);
}

/* The worse of a rate and that of the findings. NaN if either is unknown, or if the worse is below
 * 1 and yet the findings do not converge. */
static double worse_rate(double rate, const ks_findings *found) {
    double worst = fmax(rate, ks_findings_rate(found));
    bool known = !isnan(rate) && ks_findings_status(found) == KINSTAB_OK;
    return known && (worst >= 1 || ks_converges(found)) ? worst : NAN;
}

static double own_value(const ks_case *c, ks_parameter id) {
    double value = ks_get(&c->problem, id);
    if (id == KS_P_DELTA_EFF && value == 0 && c->run.kn_max == c->problem.kn)
        return 1 / c->problem.kn;
    return isfinite(value) && (value > 0 || ks_parameters[id].kind == KS_WORD) ? value : NAN;
}

void ks_add_case(ks_trials *t, const ks_case *c, const ks_findings *found) {
    t->progress = c->progress; /* the trials tell of their own progress, and not of each search's */
    t->cases[t->case_count] = *c;
    t->cases[t->case_count++].progress = NULL;
    t->own = own_value(t->cases, t->id);
    t->own_worst = worse_rate(t->own_worst, found);
    t->own_rate = t->own_worst < 1 ? t->own_worst : NAN;
    t->modes_work += found->modes_work;
    t->sides_work += found->sides_work;
    learn_from(t, found);
    add_suspect_kn(t, c->problem.kn);
    add_suspect_kn(t, c->run.kn_max);
}

/* ---- Trying ---- */

static bool search(ks_trials *t, ks_aim aim, const ks_case *c, ks_worst *worst) {
    kinstab_status status = ks_find_worst(c, aim, worst);
    t->budget.out_of_memory |= status == KINSTAB_NO_MEMORY;
    if (status == KINSTAB_OK)
        ks_spend(&t->budget, worst->work);
    return status == KINSTAB_OK;
}

/* The record of a value, which is begun if it is new. When there is no more room, the newest
 * replaces the one before it. */
static ks_tried_value *recall(ks_trials *t, double value) {
    for (int i = 0; i < t->tried_count; i++)
        if (t->tried[i].value == value)
            return &t->tried[i];
    t->tried_count -= t->tried_count == KS_MOST_TRIED;
    t->tried[t->tried_count] = (ks_tried_value){value, NAN, NAN};
    if (t->progress) /* some sixty values are tried, but how many is not known beforehand */
        t->progress(t->cases->listener, t->tried_count / (t->tried_count + 20.0));
    return &t->tried[t->tried_count++];
}

double ks_try_suspects(ks_trials *t, double value, double enough) {
    double bound = may_try(t) ? 0 : INFINITY;
    for (int i = 0; i < t->case_count; i++) {
        ks_case c = with_value(t, i, value);
        for (int w = t->suspect_count; w-- > 0 && bound < enough;)
            bound = bound_at(t, &c, &t->suspects[w], bound);
    }
    return bound;
}

double ks_seek_suspect(ks_trials *t, double value, double above) {
    double bound = 0;
    for (int i = 0; i < t->case_count; i++) {
        ks_case c = with_value(t, i, value);
        ks_worst worst;
        if (!may_try(t) || !search(t, KS_A_GUESS, &c, &worst))
            return INFINITY;
        if (worst.bound > above)
            add_suspect(t, &worst.at);
        else
            note_for_verdict(t, &worst.at);
        bound = fmax(bound, worst.bound);
    }
    return bound;
}

/* For a count, a mode that grows becomes a suspect at once. It may rule out many further counts,
 * whose searches would cost ever more. */
double ks_try_modes(ks_trials *t, double value, double enough) {
    double bound = ks_try_suspects(t, value, enough);
    if (bound >= enough || ks_has_box(t->cases))
        return bound;
    ks_tried_value *tried = recall(t, value);
    if (isnan(tried->modes))
        tried->modes =
            ks_seek_suspect(t, value, ks_parameters[t->id].kind == KS_WHOLE ? 1 : INFINITY);
    return fmax(bound, tried->modes);
}

static ks_curve_point modes_rate(const void *trials, double value, ks_goal goal) {
    ks_trials *t = *(ks_trials *const *)trials;
    (void)goal;
    return (ks_curve_point){value, may_try(t) ? ks_try_modes(t, value, INFINITY) : NAN, 0};
}

/* A mode has no poles, and its peaks are about a decade wide. This reach gives six samples a decade
 * where the rate is near 1, and a quarter of that where it is below 0.6. */
static double modes_reach(const void *trials, double value) {
    (void)trials;
    (void)value;
    return 2.3;
}

double ks_modes_until(ks_trials *t, double from, double to, ks_curve_point *peak) {
    const ks_case *c = t->cases;
    double widest = ks_has_stencil(&c->problem) ? c->run.dx_coarsest[0] : 1;
    ks_curve curve = {modes_rate, modes_reach, (const void *)&t,
                      ks_linear_unit(&c->problem, t->id, widest), 0};
    return ks_has_box(c) ? to : ks_walk_below_one(&curve, from, to, peak);
}

static double try_sides(ks_trials *t, double value, double enough) {
    ks_budget part = for_trying(t);
    double bound = 0;
    for (int i = 0; i < t->case_count; i++) {
        ks_case c = with_value(t, i, value);
        ks_bounded_case walls = ks_walls_of(&c, &part);
        for (int k = 0; k < t->suspect_kn_count; k++)
            for (ks_bounded_block block = 0; block < KS_BLOCKS && bound < enough; block++) {
                walls.problem.kn = t->suspect_kn[k];
                if (ks_has_block(&c, block))
                    bound = fmax(bound, ks_bounded_guess(&walls, block));
            }
    }
    ks_settle(&t->budget, &part);
    return bound;
}

double ks_try(ks_trials *t, double value, double enough) {
    double bound = ks_try_modes(t, value, enough);
    if (bound >= enough)
        return bound;
    ks_tried_value *tried = recall(t, value);
    double sides = isnan(tried->sides) ? try_sides(t, value, enough) : tried->sides;
    if (sides < enough) /* else some suspects may have been left out */
        tried->sides = sides;
    return fmax(bound, sides);
}

double ks_sides_until(ks_trials *t, double from, double to) {
    ks_budget part = for_trying(t);
    for (const ks_case *c = t->cases; c < t->cases + t->case_count; c++) {
        ks_bounded_case walls = ks_walls_of(c, &part);
        for (ks_bounded_block block = 0; block < KS_BLOCKS && !isnan(to); block++)
            if (ks_has_block(c, block))
                to = ks_bounded_stable_until(&walls, block, t->id, from, to);
    }
    ks_settle(&t->budget, &part);
    return to;
}

/* ---- Confirming ---- */

/* A search of the Fourier modes cannot be stopped, so its work is foretold from the verdict's. */
static bool may_check(ks_trials *t, double value) {
    ks_case c = with_value(t, 0, value);
    double cost_ratio = ks_point_work(&c) / ks_point_work(t->cases);
    return ks_affords(&t->budget, t->modes_work * cost_ratio + t->sides_work / 2);
}

static bool modes_pass(ks_trials *t, const ks_case *c) {
    ks_worst worst;
    if (!search(t, KS_ANY_UNSTABLE, c, &worst))
        return false;
    if (worst.bound < 1)
        return worst.coverage != KINSTAB_UNRESOLVED;
    /* The worst mode, not just any that grows, moves the next limit far enough. */
    if (search(t, KS_THE_WORST, c, &worst))
        add_suspect(t, &worst.at);
    return false;
}

static bool sides_pass(ks_trials *t, const ks_case *c) {
    ks_findings found = ks_no_findings(KINSTAB_OK);
    ks_examine_sides(c, false, &t->budget, &found);
    return ks_sides_stability(&found) == KINSTAB_STABLE;
}

bool ks_passes_check(ks_trials *t, double value) {
    if (value == t->own)
        return !isnan(t->own_rate);
    bool passes = may_check(t, value);
    for (int i = 0; passes && i < t->case_count; i++) {
        ks_case c = with_value(t, i, value);
        passes = (ks_has_box(&c) || modes_pass(t, &c)) && sides_pass(t, &c);
    }
    return passes;
}

double ks_confirm(ks_trials *t, double value) {
    if (value == t->own && !isnan(t->own_worst))
        return t->own_worst;
    double rate = !t->unresolved && may_check(t, value) ? 0 : NAN;
    for (int i = 0; i < t->case_count && !isnan(rate); i++) {
        ks_case c = with_value(t, i, value);
        ks_findings found = ks_examine(&c, false, &t->budget);
        learn_from(t, &found);
        rate = worse_rate(rate, &found);
    }
    return rate;
}
