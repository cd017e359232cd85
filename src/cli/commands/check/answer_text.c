#include "cli/commands/check/answer.h"

#include <string.h>

#include "io/number.h"
#include "io/write/document.h"

static const char *why_undecided(const answer *a) {
    if (isnan(worst_rate(a)))
        return "its rate could not be found";
    if (a->verdict.report.coverage == KINSTAB_UNRESOLVED && !ks_has_box(&a->c))
        return "the search could not cover the whole run";
    return "its rate is within its error of 1";
}

static void print_headline(FILE *stream, const answer *a) {
    const kinstab_report *r = &a->verdict.report;
    fprintf(stream, "\n%s ", ks_schemes[a->c.problem.scheme].label);
    if (a->verdict.status != KINSTAB_OK)
        fputs(a->verdict.status == KINSTAB_SINGULAR ? "CANNOT RUN\n" : "COULD NOT BE CHECKED\n",
              stream);
    else if (r->unless)
        fprintf(stream, "is STABLE only without %s\n", unless_phrase(a).text);
    else if (r->stability != KINSTAB_UNDECIDED)
        fprintf(stream, "is %s\n", r->stability == KINSTAB_STABLE ? "STABLE" : "UNSTABLE");
    else
        fprintf(stream, "is UNDECIDED: %s\n", why_undecided(a));
}

static void print_why_no_rate(FILE *stream, const answer *a) {
    const kinstab_problem *p = &a->c.problem;
    const ks_worst *worst = &a->verdict.found.fourier;
    const char *message = kinstab_status_message(a->verdict.status);
    bool singular = a->verdict.status == KINSTAB_SINGULAR;
    if (ks_has_box(&a->c)) {
        put_item(stream, "cause", "in the box, %s",
                 singular ? "the synthetic equations have no unique solution" : message);
        return;
    }
    if (worst->status == KINSTAB_OK || isnan(worst->at.theta)) {
        put_item(stream, "cause", "%s%s",
                 worst->status == KINSTAB_OK && singular ? "between the walls, " : "", message);
        return;
    }
    put_item(stream, "cause", "at theta = %.6g, %s", worst->at.theta,
             kinstab_status_message(worst->status));
    if (worst->status != KINSTAB_SINGULAR || worst->at.theta == 0)
        return;
    if (ks_is_always_singular(p))
        put_item(stream, "",
                 "These synthetic equations have no viscosity, so without a time step they leave "
                 "the velocity undetermined.");
    if (p->synthetic_stencil != KINSTAB_EXACT && ks_is_viscous(p))
        put_item(stream, "",
                 "Central differences do not see a checkerboard of the density. If your code damps "
                 "it at the faces, name its --synthetic-flux. If it carries no density, as for "
                 "Couette flow, say so with --flow. If it is staggered, check --theta up to just "
                 "below that wave.");
}

static phrase place_phrase(const answer *a) {
    const kinstab_report *r = &a->verdict.report;
    phrase where = {""};
    append(&where, "theta = %.6g", r->theta);
    if (fabs(r->direction[0]) < 1 && r->theta > 0 && !ks_is_isotropic(&a->c.problem))
        append(&where, " along %.3g,%.3g,%.3g", r->direction[0], r->direction[1], r->direction[2]);
    if (ks_has_kn_interval(&a->c))
        append(&where, ", Kn = %.4g", r->kn);
    if (ks_has_mach_interval(&a->c))
        append(&where, ", Mach %.4g", ks_length(r->mach));
    for (int d = 0; ks_graded_directions(&a->c) && d < ks_case_directions(&a->c); d++)
        append(&where, "%s%.4g", d ? "," : ", dx = ", r->cell[d]);
    return where;
}

static void print_coverage(FILE *stream, const kinstab_report *r, bool unstable) {
    if (r->coverage == KINSTAB_EVERY_MODE)
        put_item(stream, "coverage", "Every one of the %.0f Fourier modes was visited.", r->modes);
    else if (r->coverage == KINSTAB_SEARCHED)
        put_item(stream, "coverage", "The Fourier modes were searched at %.0f point%s.", r->modes,
                 r->modes == 1 ? "" : "s");
    else
        put_item(stream, "coverage", "%.0f points were too few to rule out a narrow peak. %s",
                 r->modes,
                 unstable ? "The worst rate may be higher still."
                          : "Check single values of Kn and of the cell size, or fewer cells.");
}

static void print_modes(FILE *stream, const answer *a, bool brief) {
    const kinstab_report *r = &a->verdict.report;
    const double *forms = r->stress_rate;
    put_item(stream, ks_has_sides(&a->c) ? "interior" : "worst rate",
             "%s%.8g at %s: a %s mode in %s", ks_has_sides(&a->c) ? "rate " : "", r->rate,
             place_phrase(a).text, r->theta > 0 ? ks_mode_names[r->mode] : "uniform",
             r->moments ? moments_phrase(r->moments).text : "h itself, which the sweep leaves");
    if (ks_has_box(&a->c))
        return;
    if (!brief && r->rate > 1)
        put_item(stream, "", "Each iteration multiplies that error by the rate, so it grows.");
    if (!brief || r->coverage == KINSTAB_UNRESOLVED)
        print_coverage(stream, r, r->stability == KINSTAB_UNSTABLE);
    bool form_decides = (forms[0] < 1) != (forms[1] < 1);
    if (fabs(forms[0] - forms[1]) > 1e-3 * forms[0] && (!brief || form_decides))
        put_item(stream, "stress",
                 "the forms differ: the rate is %.6g if the implicit stress is laplacian, and %.6g "
                 "if it is full. The worse counts until you name yours with --stress.",
                 forms[0], forms[1]);
}

static void print_worst_with_walls(FILE *stream, const answer *a) {
    phrase rate = {""};
    append(&rate, isinf(worst_rate(a)) ? "without bound" : "%.8g", worst_rate(a));
    put_item(stream, "worst rate", "%s, set by the %s%s", rate.text,
             worst_rate(a) > a->verdict.report.rate ? "walls" : "Fourier modes of the interior",
             ks_is_unsaid(&a->c, KINSTAB_HEAT_AT_WALLS)
                 ? ". Heat flow at the walls counts only with --flow heat or all."
                 : "");
}

static void print_cost(FILE *stream, const answer *a) {
    const kinstab_report *r = &a->verdict.report;
    phrase passes = {""};
    if (r->kinetic_passes > r->iterations)
        append(&passes, ", with %.7g kinetic passes,", r->kinetic_passes);
    put_item(stream, "iterations",
             "It takes %.7g%s%s to shrink the error by %g. The error left is %.3g times the last "
             "change, so stop when that change is below %s.",
             r->iterations, isinf(a->c.problem.dt) ? "" : " a step", passes.text,
             a->c.run.tolerance, r->false_convergence,
             rounded_text(stopping_tolerance(a), 2, -1).text);
}

static void print_inaccuracy(FILE *stream, const answer *a) {
    const ks_accuracy *accuracy = &a->verdict.accuracy;
    phrase how = {""};
    if (isinf(accuracy->error))
        append(&how, "lost altogether");
    else
        append(&how, "off by %.0f%%", 100 * accuracy->error);
    put_item(stream, "WARNING",
             "It converges, but its %s%s is %s on the longest wave%s. See `kinstab dissipation`.",
             accuracy->quantity, strcmp(accuracy->quantity, "sound") ? "" : " damping", how.text,
             ks_is_unsaid(&a->c, KINSTAB_CONSISTENCY_TERMS) ? ", if it has consistency terms" : "");
}

/* The box's rate is the verdict, so it does not wait for the rest. */
static void print_in_box(FILE *stream, const answers *all, answer *a) {
    print_box_rate(stream, all, a);
    fflush(stream);
    ks_explain_box(&a->c, budget_of(all, a), &a->verdict);
    show_stage("", 1);
    if (a->verdict.found.fourier.status == KINSTAB_OK)
        print_modes(stream, a, true);
    else
        put_item(stream, "interior", "On some Fourier mode, %s.",
                 kinstab_status_message(a->verdict.found.fourier.status));
    print_box_account(stream, a);
}

static void print_verdict(FILE *stream, const answers *all, answer *a, bool brief) {
    kinstab_status status = a->verdict.status;
    print_headline(stream, a);
    if (status != KINSTAB_OK)
        print_why_no_rate(stream, a);
    if (status != KINSTAB_OK && status != KINSTAB_SINGULAR)
        return;
    if (ks_has_box(&a->c) && status == KINSTAB_OK)
        print_in_box(stream, all, a);
    else if (a->verdict.found.fourier.status == KINSTAB_OK)
        print_modes(stream, a, brief);
    print_walls(stream, a);
    if (a->c.walls.count && status == KINSTAB_OK)
        print_worst_with_walls(stream, a);
    if (is_stable(a))
        print_cost(stream, a);
    if (is_inaccurate(a))
        print_inaccuracy(stream, a);
    for (unsigned i = 1; i <= KS_ALL_CHOICES; i++)
        if (a->verdict.spoils[i])
            put_item(stream, "WARNING", "%s.", unsaid_sentence(a, i).text);
    if (may_zigzag(a))
        put_item(stream, "WARNING", ZIGZAG_SENTENCE ".");
    if (is_stable(a) && may_jump(&a->c))
        put_item(
            stream, "caution",
            "Each Kn was judged as if it filled the mesh. That holds where Kn varies smoothly. "
            "Where it jumps thirtyfold or more within a few cells, the run may still diverge.");
}

/* The text offers the step and the other choices that would make an unsaid choice harmless. That is
 * the advice of a strict check. */
static bool print_cautious_advice(FILE *stream, const answers *all, answer *a) {
    const ks_parameter_set few =
        KS_ONLY(KS_P_DT) | KS_ONLY(KS_P_SYNTHETIC_FLUX) | KS_ONLY(KS_P_WALL_CLOSURE);
    ks_case strict = a->c;
    strict.run.strict = true;
    if (!a->c.run.strict)
        ks_plan_advice(&strict,
                       all->asked->advice & (all->asked->within_budget ? few : KS_EVERY_PARAMETER),
                       a->verdict.work_left, &a->verdict);
    return print_advice(stream, all, &strict, &a->verdict,
                        "To be stable either way, make any one of these changes:");
}

/* Where several schemes are asked for, those that are simply stable get no advice. */
static bool print_what_to_change(FILE *stream, const answers *all, answer *a, bool brief) {
    if (a->verdict.report.unless)
        return print_cautious_advice(stream, all, a);
    if (is_stable(a) && brief && all->asked->within_budget)
        return true;
    return print_advice(stream, all, &a->c, &a->verdict,
                        is_stable(a)
                            ? "Stability needs no change. These are your options, each taken alone:"
                            : "To make the run stable, make any one of these changes:");
}

void print_answer(FILE *stream, const answers *all, answer *a) {
    bool brief = asked_count(all) > 1;
    double rate = worst_rate(a);
    print_verdict(stream, all, a, brief);
    fflush(stream);
    if (!print_what_to_change(stream, all, a, brief)) {
        put_item(stream, "CORRECTION",
                 "The search for advice met a mode that the verdict had missed.");
        a->verdict.pending |= a->verdict.sought;
        print_answer(stream, all, a);
    } else if (worst_rate(a) > 1.0001 * rate) { /* less does not change the iterations */
        put_item(stream, "correction",
                 "The search for advice met a slower mode, with the rate %.8g at %s.",
                 worst_rate(a), place_phrase(a).text);
    }
    fflush(stream);
}

/* What limits the judgement of accuracy is the run's, so one scheme speaks for all. */
void print_assumptions(FILE *stream, const answers *all) {
    const answer *judged = NULL, *assuming = asked_answer(all, 0);
    document out = {stream, FORMAT_TEXT};
    phrase accuracy = {""};
    for (size_t i = 0; i < asked_count(all); i++) {
        const answer *a = asked_answer(all, i);
        judged = is_stable(a) && (!judged || why_unjudged(a)) ? a : judged;
        assuming = ks_is_unsaid(&a->c, KINSTAB_CONSISTENCY_TERMS) ? a : assuming;
    }
    if (judged && why_unjudged(judged))
        append(&accuracy, " Accuracy is not judged, because %s.", why_unjudged(judged));
    else if (judged && !judged->verdict.accuracy.with_sound &&
             judged->c.problem.flow != KINSTAB_SHEAR_FLOW)
        append(&accuracy, " The step is too long to follow sound, so its accuracy is not judged.");
    fputc('\n', stream);
    put_paragraph(&out, "Assumed: %s.%s", assumed_phrase(&assuming->c).text, accuracy.text);
    if (!ks_has_sides(&assuming->c) && !assuming->c.run.periodic)
        put_paragraph(&out, "Boundaries were not analysed, and they can slow a run or make it "
                            "diverge. Name yours with --sides.");
}
