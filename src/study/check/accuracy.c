#include "study/check/accuracy.h"

#include "fourier/dissipation.h"
#include "study/check/unsaid.h"

/* The problem on its longest wave, turned to x1, with the coarsest cells along that wave. */
static kinstab_problem on_longest_wave(const ks_case *c) {
    const double *length = c->run.length, *cell = c->run.dx_coarsest;
    kinstab_problem p = c->problem;
    int axis = 0;
    for (int d = 1; d < 3; d++)
        if (length[d] > length[axis] ||
            (length[d] > 0 && length[d] == length[axis] && cell[d] > cell[axis]))
            axis = d;
    p.theta =
        length[axis] > 0 ? (c->run.periodic ? 2 : 1) * KS_PI / length[axis] : c->run.theta_min;
    p.dx[0] = cell[axis];
    p.mach[0] = fmax(ks_length(p.mach), ks_length(c->run.mach_max));
    return p;
}

static const char *why_unjudged(const kinstab_problem *p) {
    if (p->theta == 0)
        return "the interval of theta has no longest wave";
    if (!ks_is_paper_gas(p) || p->cfl > 0)
        return p->frequency != 0
                   ? "a frequency has no time step to judge"
                   : "the transport coefficients are analysed only for BGK and Shakhov with three "
                     "components, at rest, and without --cfl or --conserve";
    const char *obstacle = ks_check_rules(p, KS_CONVERGED_STEP).message;
    /* Past this the gas is no fluid on that wave. */
    if (!obstacle && p->theta * p->kn > 0.3)
        return "the gas is too rarefied to have a viscosity, even on the longest wave";
    return obstacle;
}

static void find_worst_wave(const ks_dissipation *got, const ks_dissipation *wanted,
                            ks_accuracy *a) {
    for (ks_wave wave = KS_SHEAR_WAVE; wave < (a->with_sound ? KS_WAVES : KS_SOUND_WAVE); wave++) {
        double error =
            isnan(got->ratio[wave]) ? INFINITY : fabs(got->ratio[wave] / wanted->ratio[wave] - 1);
        /* Shear comes first and keeps its place once it is badly off: it matters in every flow. */
        if (got->carried[wave] && (isnan(a->error) || (error > a->error && a->error < 0.1))) {
            a->error = error;
            a->quantity = ks_wave_names[wave];
        }
    }
}

ks_accuracy ks_judge_accuracy(const ks_case *c) {
    kinstab_problem p = on_longest_wave(c);
    /* Sound takes about a dozen steps a period. */
    ks_accuracy a = {NAN, NULL, p.theta * p.dt < 0.6, why_unjudged(&p)};
    if (a.unjudged)
        return a;
    /* The paper's HOLO has the terms, and with them an upwind stencil's error. */
    p.consistency |= ks_is_unsaid(c, KINSTAB_CONSISTENCY_TERMS);
    /* The kinetic equation itself, so that true rarefaction is not counted as error. */
    kinstab_problem ideal;
    ks_problem_complete(
        &ideal, &KINSTAB_PROBLEM(.pr = p.pr, .kn = p.kn, .theta = p.theta, .dt = 1e-3 / p.theta));
    ks_dissipation got, wanted;
    kinstab_status status = ks_find_dissipation(&p, 0, &got);
    if (status == KINSTAB_OK && (status = ks_find_dissipation(&ideal, 0, &wanted)) == KINSTAB_OK)
        find_worst_wave(&got, &wanted, &a);
    if (isnan(a.error))
        a.unjudged = kinstab_status_message(status == KINSTAB_OK ? KINSTAB_FAILED : status);
    return a;
}
