#include "study/check/trials.h"

static ks_case with_value(const ks_trials *t, int index, double value) {
    return ks_case_with(&t->cases[index], t->id, value);
}

/* The larger of the floor and the bound at a witness. As in the search, a steady mesh has no
 * uniform mode, and one that is not periodic counts it only if it grows. */
static double bound_at(const ks_case *c, const kinstab_problem *at, double floor) {
    bool uniform = at->theta == 0 && ks_case_directions(c);
    if (uniform && isinf(c->problem.dt))
        return floor;
    double bound = ks_screen_point(c, at, floor);
    return uniform && !c->run.periodic && bound < 1 ? floor : bound;
}

static void meet(ks_trials *t, const kinstab_problem *at) {
    double bound = bound_at(t->cases, at, t->worst_met_bound);
    if (bound > t->worst_met_bound) {
        t->worst_met_bound = bound;
        t->worst_met = *at;
    }
}

/* When there is no more room, the newest replaces the one before it. */
static void add_witness(ks_trials *t, const kinstab_problem *at) {
    if (isnan(at->theta))
        return;
    t->witness_count -= t->witness_count == KS_MOST_WITNESSES;
    t->witnesses[t->witness_count++] = *at;
    meet(t, at);
}

static double present_value(const ks_case *c, ks_parameter id) {
    double value = ks_get(&c->problem, id);
    if (id == KS_P_DELTA_EFF && value == 0 && c->run.kn_max == c->problem.kn)
        return 1 / c->problem.kn;
    return isfinite(value) && (value > 0 || ks_parameters[id].kind == KS_WORD) ? value : NAN;
}

void ks_add_case(ks_trials *t, const ks_case *c, const ks_findings *found) {
    t->cases[t->case_count] = *c;
    t->cases[t->case_count++].progress = NULL;
    t->present = present_value(t->cases, t->id);
    t->present_rate = ks_converges(found) && !isnan(t->present_rate)
                          ? fmax(t->present_rate, ks_findings_rate(found))
                          : NAN;
    t->unresolved |= ks_is_unresolved(found);
    add_witness(t, &found->periodic.at);
}

static bool went_well(ks_trials *t, kinstab_status status) {
    t->out_of_memory |= status == KINSTAB_NO_MEMORY;
    return status == KINSTAB_OK;
}

/* When there is no more room, the newest replaces the one before it. */
static ks_tried_value *recall(ks_trials *t, double value) {
    for (int i = 0; i < t->tried_count; i++)
        if (t->tried[i].value == value)
            return &t->tried[i];
    t->tried_count -= t->tried_count == KS_MOST_TRIED;
    t->tried[t->tried_count] = (ks_tried_value){value, NAN, NAN};
    if (t->tick)
        t->tick(t->listener, t->tried_count);
    return &t->tried[t->tried_count++];
}

double ks_try_witnesses(ks_trials *t, double value, double enough) {
    double bound = 0;
    for (int i = 0; i < t->case_count; i++) {
        ks_case c = with_value(t, i, value);
        for (int w = t->witness_count; w-- > 0 && bound < enough;)
            bound = bound_at(&c, &t->witnesses[w], bound);
    }
    return bound;
}

double ks_seek_witness(ks_trials *t, double value, double above) {
    double bound = 0;
    for (int i = 0; i < t->case_count; i++) {
        ks_case c = with_value(t, i, value);
        ks_worst worst;
        if (!went_well(t, ks_find_worst_quickly(&c, &worst)))
            return INFINITY;
        (worst.bound > above ? add_witness : meet)(t, &worst.at);
        bound = fmax(bound, worst.bound);
    }
    return bound;
}

/* A search costs more with each further sweep, and one mode may rule out many counts. */
double ks_try_modes(ks_trials *t, double value, double enough) {
    double bound = ks_try_witnesses(t, value, enough);
    if (bound >= enough)
        return bound;
    ks_tried_value *tried = recall(t, value);
    if (isnan(tried->quick))
        tried->quick =
            ks_seek_witness(t, value, ks_parameters[t->id].kind == KS_WHOLE ? 1 : INFINITY);
    return fmax(bound, tried->quick);
}

static ks_scanned modes_rate(const void *trials, double value, ks_goal goal) {
    (void)goal;
    return (ks_scanned){value, ks_try_modes(*(ks_trials *const *)trials, value, INFINITY), 0};
}

/* A mode has no poles, and its peaks are about a decade wide. This reach gives six samples a decade
 * where the rate is near 1, and a quarter of that where it is below 0.6. */
static double modes_reach(const void *trials, double value) {
    (void)trials;
    (void)value;
    return 2.3;
}

double ks_modes_until(ks_trials *t, double from, double to, ks_scanned *peak) {
    const ks_case *c = t->cases;
    double widest = ks_has_stencil(&c->problem) ? c->run.dx_max : 1;
    ks_curve curve = {modes_rate, modes_reach, (const void *)&t,
                      ks_linear_unit(&c->problem, t->id, widest)};
    return ks_scan_below_one(&curve, from, to, peak);
}

static ks_wall_case walls_of(ks_trials *t, const ks_case *c) {
    ks_wall_case walls = ks_walls_of(c);
    walls.out_of_memory = &t->out_of_memory;
    return walls;
}

static double wall_guess(ks_trials *t, double value) {
    double bound = 0;
    for (int i = 0; i < t->case_count; i++) {
        ks_case c = with_value(t, i, value);
        ks_wall_case walls = walls_of(t, &c);
        for (ks_wall_block block = 0; block < KS_WALL_BLOCKS; block++)
            bound = ks_has_block(&c, block) ? fmax(bound, ks_wall_guess(&walls, block)) : bound;
    }
    return bound;
}

double ks_try(ks_trials *t, double value, double enough) {
    double bound = ks_try_modes(t, value, enough);
    if (bound >= enough)
        return bound;
    ks_tried_value *tried = recall(t, value);
    if (isnan(tried->walls))
        tried->walls = wall_guess(t, value);
    return fmax(bound, tried->walls);
}

double ks_walls_until(ks_trials *t, double from, double to) {
    for (const ks_case *c = t->cases; c < t->cases + t->case_count; c++) {
        ks_wall_case walls = walls_of(t, c);
        for (ks_wall_block block = 0; block < KS_WALL_BLOCKS && !isnan(to); block++)
            if (ks_has_block(c, block))
                to = ks_wall_stable_until(&walls, block, t->id, from, to);
    }
    return to;
}

static bool modes_pass(ks_trials *t, const ks_case *c) {
    ks_worst worst;
    if (!went_well(t, ks_find_unstable(c, &worst)))
        return false;
    if (worst.bound < 1)
        return worst.coverage != KINSTAB_UNRESOLVED;
    /* The worst mode, not just any that grows, moves the next limit far enough. */
    if (went_well(t, ks_find_worst(c, &worst)))
        add_witness(t, &worst.at);
    return false;
}

static bool walls_pass(ks_trials *t, const ks_case *c) {
    ks_findings found = ks_no_findings(KINSTAB_OK);
    ks_examine_walls(c, false, &found);
    return went_well(t, ks_findings_status(&found)) && ks_wall_stability(&found) == KINSTAB_STABLE;
}

bool ks_passes_check(ks_trials *t, double value) {
    if (value == t->present)
        return !isnan(t->present_rate);
    for (int i = 0; i < t->case_count; i++) {
        ks_case c = with_value(t, i, value);
        if (!modes_pass(t, &c) || !walls_pass(t, &c))
            return false;
    }
    return true;
}

double ks_confirm(ks_trials *t, double value) {
    double rate = 0;
    bool passes = true;
    if (value == t->present && !isnan(t->present_rate))
        return t->present_rate;
    if (t->unresolved)
        return NAN;
    for (int i = 0; i < t->case_count; i++) {
        ks_case c = with_value(t, i, value);
        ks_findings found = ks_examine(&c, false);
        add_witness(t, &found.periodic.at);
        if (!went_well(t, ks_findings_status(&found)))
            return NAN;
        t->unresolved |= ks_is_unresolved(&found);
        rate = fmax(rate, ks_findings_rate(&found));
        passes = passes && ks_converges(&found);
    }
    return passes || rate >= 1 ? rate : NAN;
}
