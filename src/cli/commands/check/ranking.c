#include "cli/commands/check/answer.h"

#include <stdlib.h>

#include "fourier/rate.h"
#include "io/number.h"

typedef struct {
    int count;
    const answer *at[KS_SCHEME_COUNT];
} ranking;

double kinetic_passes(const ks_case *c, double rate) {
    return ks_iterations(rate, 1 - rate, log(c->run.tolerance)) * ks_passes_in_iteration(c);
}

/* With the scheme's cheapest number of sweeps. NaN if no number is stable. */
static double fewest_passes(const answer *a) {
    const kinstab_report *r = &a->verdict.report;
    if (isnan(r->sweeps_best))
        return NAN;
    ks_case cheapest = ks_case_with(&a->c, KS_P_SWEEPS, r->sweeps_best);
    return kinetic_passes(&cheapest, r->sweeps_best_rate);
}

static bool is_below(double a, double b) {
    return a < b || isnan(b);
}

static bool is_faster(const answer *a, const answer *b) {
    return is_stable(a) != is_stable(b) ? is_stable(a) : is_below(worst_rate(a), worst_rate(b));
}

static bool is_cheaper(const answer *a, const answer *b) {
    return !isnan(fewest_passes(a)) && is_below(fewest_passes(a), fewest_passes(b));
}

static ranking rank(const answers *all, bool (*outranks)(const answer *, const answer *)) {
    ranking r = {0};
    for (int scheme = 0; scheme < KS_SCHEME_COUNT; scheme++) {
        if (!all->of[scheme].judged)
            continue;
        int place = r.count++;
        for (; place > 0 && outranks(&all->of[scheme], r.at[place - 1]); place--)
            r.at[place] = r.at[place - 1];
        r.at[place] = &all->of[scheme];
    }
    return r;
}

static const char *scheme_name(const answer *a) {
    return ks_schemes[a->c.problem.scheme].name;
}

static phrase speed_phrase(const answer *a) {
    const kinstab_report *r = &a->verdict.report;
    phrase text = {""};
    if (a->verdict.status != KINSTAB_OK)
        return (phrase){"cannot run"};
    if (isinf(worst_rate(a)))
        return (phrase){"unstable near a pole"};
    append(&text, "rate %.6g, ", worst_rate(a));
    if (!is_stable(a)) {
        append(&text, "%s", ks_stability_names[r->stability]);
        return text;
    }
    append(&text, "%.7g iterations", r->iterations);
    if (r->kinetic_passes > r->iterations)
        append(&text, " with %.7g kinetic passes", r->kinetic_passes);
    if (is_inaccurate(a))
        append(&text, ", but inaccurate");
    if (r->unless)
        append(&text, ", stable only without %s", unless_phrase(a).text);
    return text;
}

static void print_by_work(FILE *stream, const answers *all) {
    ranking r = rank(all, is_cheaper);
    fputs("\nSchemes by their work, each with its cheapest number of sweeps\n", stream);
    for (int place = 0; place < r.count; place++) {
        const answer *a = r.at[place];
        if (isnan(fewest_passes(a)))
            put_item(stream, scheme_name(a), "no stable number of sweeps was found");
        else
            put_item(stream, scheme_name(a), "%.7g kinetic passes a step, with --sweeps %g%s%s",
                     fewest_passes(a), a->verdict.report.sweeps_best,
                     a->verdict.report.unless ? ", without " : "", unless_phrase(a).text);
    }
}

void print_rankings(FILE *stream, const answers *all) {
    ranking r = rank(all, is_faster);
    fputs("\nSchemes, best first\n", stream);
    for (int place = 0; place < r.count; place++)
        put_item(stream, scheme_name(r.at[place]), "%s", speed_phrase(r.at[place]).text);
    if (ranks_by_passes(&all->run->c) && !all->ranking_cut)
        print_by_work(stream, all);
    if (all->ranking_cut)
        put_item(stream, "left out",
                 "%s more than the usual work. Ask for it with --advice ranking.",
                 r.count < KS_SCHEME_COUNT ? "The whole ranking takes"
                                           : "The ranking by kinetic passes takes");
}

static number_text json_number(double x) {
    return isfinite(x) ? exact_text(x) : (number_text){"null"};
}

char *ranking_json(const answers *all) {
    ranking r = rank(all, is_faster);
    char *text = new_text("[");
    for (int place = 0; place < r.count; place++) {
        const answer *a = r.at[place];
        const kinstab_report *report = &a->verdict.report;
        phrase unless = {""};
        append(&unless, report->unless ? "\"%s\"" : "null%s", unless_flags(a).text);
        char *longer = new_text(
            "%s{\"scheme\": \"%s\", \"stable\": %s, \"rate\": %s, \"iterations\": %s, "
            "\"kinetic_passes\": %s, \"sweeps_best\": %s, \"kinetic_passes_best\": %s, "
            "\"unless\": %s}%s",
            text, scheme_name(a), is_stable(a) ? "true" : "false", json_number(worst_rate(a)).text,
            json_number(report->iterations).text, json_number(report->kinetic_passes).text,
            json_number(report->sweeps_best).text, json_number(fewest_passes(a)).text, unless.text,
            place + 1 < r.count ? ", " : "]");
        free(text);
        text = longer;
    }
    return text;
}
