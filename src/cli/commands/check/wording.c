#include "cli/commands/check/answer.h"

#include <stdlib.h>

#include "io/write/document.h"
#include "study/witness/flaws.h"

void put_item(FILE *stream, const char *name, const char *format, ...) {
    char *text = FORMATTED(format);
    int margin = fprintf(stream, "  %-12s", name);
    put_wrapped(stream, text, -margin, margin);
    free(text);
}

phrase span_phrase(double from, double to) {
    phrase text = {""};
    append(&text, "%.6g", from);
    if (to > from)
        append(&text, " to %.6g", to);
    return text;
}

phrase given_options_phrase(const answers *all) {
    const ks_parameter_set told_apart =
        KS_ONLY(KS_P_KINETIC_STENCIL) | KS_ONLY(KS_P_SYNTHETIC_STENCIL) | KS_ONLY(KS_P_DX) |
        KS_ONLY(KS_P_VELOCITY) | KS_ONLY(KS_P_MODEL) | KS_ONLY(KS_P_MACH);
    return options_phrase(&asked_answer(all, 0)->c.problem, all->asked->common.given & ~told_apart,
                          0);
}

const char *const side_names[] = {"", "open", "mirror", "wall", "periodic"};
const char *const drive_names[] = {NULL, "lid", "force", "heat", "pressure"};

phrase sides_phrase(const ks_box *box) {
    phrase text = {""};
    for (int d = 0; d < box->dimensions; d++) {
        const double *alpha = box->accommodation[d];
        bool alike = box->side[d][0] == box->side[d][1] && alpha[0] == alpha[1];
        for (int end = 0; end < 2 - alike; end++) {
            append(&text, "%s%s", end ? "/" : d ? "," : "", side_names[box->side[d][end]]);
            if (box->side[d][end] == KINSTAB_WALL_SIDE && alpha[end] < 1)
                append(&text, ":%g", alpha[end]);
        }
    }
    return text;
}

static phrase choice_names(unsigned choices, const char *between) {
    phrase text = {""};
    for (const ks_choice *u = ks_choices; u < ks_choices + KS_CHOICES; u++)
        if (choices & u->bit)
            append(&text, "%s%s", *text.text ? between : "", u->name);
    return text;
}

phrase unless_phrase(const answer *a) {
    return choice_names(a->verdict.report.unless,
                        a->verdict.spoils[KS_ALL_CHOICES] ? " or without " : " and without ");
}

phrase unless_flags(const answer *a) {
    phrase text = {""};
    for (const ks_choice *u = ks_choices; u < ks_choices + KS_CHOICES; u++)
        if (a->verdict.report.unless & u->bit)
            append(&text, "%s%s %s", *text.text ? ", " : "", ks_parameters[u->id].name,
                   ks_parameters[u->id].words[u->value]);
    return text;
}

phrase unsaid_sentence(const answer *a, unsigned choices) {
    const ks_findings *found = &a->verdict.choosing[choices];
    const char *joint = ". Say what your code does";
    phrase text = {""};
    append(&text, choices == KS_ALL_CHOICES ? "With both %s, " : "With %s, which many codes have, ",
           choice_names(choices, " and ").text);
    if (ks_findings_status(found) != KINSTAB_OK)
        append(&text, "the iteration has no rate");
    else if (isinf(ks_findings_rate(found)))
        append(&text, "it diverges near a pole");
    else if (ks_findings_stability(found) == KINSTAB_UNSTABLE)
        append(&text, "it diverges at the rate %.6g", ks_findings_rate(found));
    else
        append(&text, "its stability cannot be decided");
    for (const ks_choice *u = ks_choices; u < ks_choices + KS_CHOICES; u++)
        if (choices & u->bit) {
            const char *flag = ks_parameters[u->id].name;
            append(&text, "%s with --%s %s or --%s %s", joint, flag, u->yes, flag, u->no);
            joint = ", and";
        }
    return text;
}

phrase advice_words(ks_parameter_set parameters, bool ranking) {
    phrase text = {""};
    for (const ks_advised *a = ks_advised_parameters; a < ks_advised_parameters + KS_ADVISED; a++)
        if (parameters & KS_ONLY(a->id))
            append(&text, "%s%s", *text.text ? "," : "", ks_parameters[a->id].name);
    if (ranking)
        append(&text, "%sranking", *text.text ? "," : "");
    return text;
}

/* Runs that are stable at each Kn have diverged where Kn jumps thirtyfold. This leaves a margin. */
bool may_jump(const ks_case *c) {
    return c->run.kn_max >= 20 * c->problem.kn;
}

bool may_zigzag(const answer *a) {
    kinstab_problem heat = ks_wall_problem(&a->c.problem, KS_HEAT_BLOCK);
    return is_stable(a) &&
           (ks_has_block(&a->c, KS_HEAT_BLOCK) || ks_is_unsaid(&a->c, KINSTAB_HEAT_AT_WALLS)) &&
           ks_march_may_zigzag(&heat, a->c.walls);
}

phrase assumed_phrase(const ks_case *c) {
    static const char *const FLOWS[] = {"shear flow",          "shear flow", "heat flow",
                                        "shear and heat flow", "plane flow", "duct flow"};
    ks_box box = ks_box_of(c);
    const kinstab_problem *p = &c->problem;
    phrase text = {"linearized equations, "};
    append(&text, "%s, ",
           ks_is_inexact(p) ? "inexact sweeps as given but exact synthetic solves"
                            : "exact inner solves");
    if (c->walls.count)
        append(&text, "diffuse walls in %s", FLOWS[p->flow]);
    else if (box.dimensions)
        append(&text, "finite volumes in a box with the sides %s, whose values lag by a pass",
               sides_phrase(&box).text);
    else
        append(&text, c->run.periodic
                          ? "a periodic domain"
                          : "no walls or other boundaries (not analysed without --sides)");
    if (!c->walls.count && ks_flow_of(p).flat)
        append(&text, ", %s only", FLOWS[p->flow]);
    if (!ks_is_at_rest(p) || ks_has_mach_interval(c))
        append(&text, ", a uniform mean flow");
    if (may_jump(c))
        append(&text, ", a Kn that varies smoothly and does not jump within a few cells");
    if (ks_is_unsaid(c, KINSTAB_CONSISTENCY_TERMS))
        append(&text, ", no consistency terms in HOLO's rate");
    if (c->run.strict)
        append(&text, "; the advice also holds with the choices left unsaid");
    return text;
}

const char *why_unjudged(const answer *a) {
    if (a->c.run.skip_advice)
        return "the verdict alone was asked for";
    return is_stable(a) ? a->verdict.accuracy.unjudged : "the iteration is not stable";
}
