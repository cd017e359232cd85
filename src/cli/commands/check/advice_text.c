#include "cli/commands/check/answer.h"

#include <stdlib.h>

#include "io/number.h"

typedef struct {
    FILE *stream;
    const answers *all;
    const ks_case *c;
    const char *purpose; /* until it has been printed */
    bool is_stable;      /* the run as it is, with all that the advice must hold for */
    bool helps;          /* the advice that helps is printed first, and then what does not */
    bool cut;            /* the search for this piece stopped short, so nothing is "best" */
} page;

static void put_advice(page *p, const phrase *text) {
    if (p->purpose && p->helps)
        put_item(p->stream, "advice", "%s", p->purpose);
    else if (p->purpose)
        put_item(p->stream, "advice", "No single change was found that makes the run stable.");
    p->purpose = NULL;
    put_item(p->stream, "", "%s", text->text);
}

static void print_limit(page *p, const double *found) {
    const asked_run *run = p->all->run;
    const char *unit = run->gas.name ? "s" : "", *merit = "the largest stable step";
    double limit = found[KS_LIMIT], walls = found[KS_WALL_LIMIT];
    phrase text = {""};
    if (isnan(limit) == p->helps || (isnan(limit) && p->cut))
        return;
    if (p->cut)
        merit = "stable, as is any shorter step";
    else if (p->is_stable && limit < p->c->problem.dt) /* beyond a window of unstable steps */
        merit = "stable, as is any shorter step, but not every step from there to yours";
    if (isfinite(limit))
        append(&text, "--dt %s%s is %s", rounded_text(limit * run->unit_time, 7, -1).text, unit,
               merit);
    else
        append(&text, isnan(limit) ? "No stable time step could be confirmed."
                                   : "take any finite time step: all are stable");
    if (!p->cut && isfinite(walls) && walls > limit)
        append(&text, "; the walls alone would allow %s%s",
               rounded_text(walls * run->unit_time, 5, -1).text, unit);
    else if (!p->cut && isfinite(walls) && walls == limit)
        append(&text, "; the walls set this limit");
    put_advice(p, &text);
}

static bool reads_within(number_text text, double least, double most) {
    double x = strtod(text.text, NULL);
    return x >= least && x <= most;
}

/* A value with at least those digits, and as many more as keep it within a range. `way` is that of
 * rounded_text. */
static number_text within(double x, int digits, int way, double least, double most) {
    while (digits < 16 && !reads_within(rounded_text(x, digits, way), least, most))
        digits++;
    return digits < 16 ? rounded_text(x, digits, way) : exact_text(x);
}

/* A range that ends where the search does may go further, unless the parameter ends there too. */
static void print_range(page *p, const ks_advised *advised, const double *found) {
    const ks_parameter_info *parameter = &ks_parameters[advised->id];
    const char *flag = parameter->name;
    bool open = found[KS_MOST] >= ks_advice_span(p->c, advised->id).most &&
                found[KS_MOST] < parameter->range.most;
    phrase text = {""};
    if (isnan(found[KS_LEAST]) || !p->helps)
        return;
    /* The ends are rounded inward, but not past the best value as it is printed. */
    double least = found[KS_LEAST], most = found[KS_MOST];
    number_text best = within(found[KS_BEST], 3, 0, least, most);
    double shown = isnan(found[KS_BEST]) ? NAN : strtod(best.text, NULL);
    bool is_only_own = least == most && found[KS_BEST] == ks_get(&p->c->problem, advised->id);
    if (p->cut && (isnan(shown) || is_only_own))
        return;
    if (isnan(shown))
        append(&text, "no fixed value of --%s beats what you have", flag);
    else
        append(&text, "--%s %s is %s, with rate %.4g", flag, best.text, p->cut ? "stable" : "best",
               found[KS_BEST_RATE]);
    if (least < most || !p->cut)
        append(&text, "; stable %sfrom %s to %s%s", p->cut ? "at least " : "",
               within(least, 4, 1, least, fmin(shown, most)).text,
               open && !p->cut ? "at least " : "",
               within(most, 4, -1, fmax(shown, least), most).text);
    put_advice(p, &text);
}

static void put_count(page *p, ks_parameter id, double count, double rate, const char *merit) {
    ks_case changed = ks_case_with(p->c, id, count);
    phrase text = {""};
    append(&text, "--%s %g is %s: rate %.4g, %.7g kinetic passes", ks_parameters[id].name, count,
           merit, rate, kinetic_passes(&changed, rate));
    put_advice(p, &text);
}

static void print_count(page *p, ks_parameter id, const double *found) {
    bool same = found[KS_FEWEST] == found[KS_BEST];
    const char *merit = same ? "the fewest stable, and cheapest" : "the fewest that is stable";
    if (isnan(found[KS_FEWEST]) || !p->helps)
        return;
    put_count(p, id, found[KS_FEWEST], found[KS_FEWEST_RATE], p->cut ? "stable" : merit);
    if (!same)
        put_count(p, id, found[KS_BEST], found[KS_BEST_RATE],
                  p->cut ? "stable and cheaper" : "the cheapest");
}

/* Between walls the usual stencil depends on the closure, so it is named with it. */
static void print_word(page *p, ks_parameter id, int word, double rate) {
    ks_case changed = ks_case_with(p->c, id, word);
    kinstab_stencil stencil = changed.problem.synthetic_stencil;
    bool settled = p->all->asked->common.given & KS_ONLY(KS_P_SYNTHETIC_STENCIL) &&
                   stencil == p->c->problem.synthetic_stencil;
    phrase text = {""};
    if (!p->helps) {
        append(&text,
               isinf(rate) ? "The %s would not help: it has a pole."
                           : "The %s would not help: its rate is %.4g.",
               parameter_phrase(&changed.problem, id).text, rate);
    } else {
        append(&text, "--%s %s", ks_parameters[id].name, ks_parameters[id].words[word]);
        if (id == KS_P_WALL_CLOSURE && !settled)
            append(&text, " --synthetic-stencil %s", ks_stencil_names[stencil]);
        append(&text, " is stable, with rate %.4g", rate);
    }
    put_advice(p, &text);
}

static void print_words(page *p, ks_parameter id, const double *rates) {
    for (int word = 0; word < KS_ADVICE_NUMBERS; word++)
        if (word != ks_get(&p->c->problem, id) && (p->helps ? rates[word] < 1 : rates[word] >= 1))
            print_word(p, id, word, rates[word]);
}

static void print_piece(page *p, const ks_advised *advised, const ks_verdict *v) {
    double found[KS_ADVICE_NUMBERS];
    p->cut = v->cut & KS_ONLY(advised->id);
    ks_read_advice(&v->report, advised, found);
    if (advised->find == ks_find_limit)
        print_limit(p, found);
    else if (advised->find == ks_find_range)
        print_range(p, advised, found);
    else if (advised->find == ks_find_count)
        print_count(p, advised->id, found);
    else
        print_words(p, advised->id, found);
}

bool print_advice(FILE *stream, const answers *all, const ks_case *c, ks_verdict *v,
                  const char *purpose) {
    bool converged = ks_converges(&v->found);
    page p = {stream, all, c, purpose, .is_stable = converged && !v->report.unless, .helps = true};
    for (const ks_advised *a; (a = ks_next_advice(c, v));) {
        show_stage("", 1);
        if (converged && !ks_converges(&v->found))
            return false;
        print_piece(&p, a, v);
        fflush(stream);
    }
    p.helps = false;
    for (const ks_advised *a = ks_advised_parameters; a < ks_advised_parameters + KS_ADVISED; a++)
        if (v->sought & KS_ONLY(a->id))
            print_piece(&p, a, v);
    if (v->cut)
        put_item(stream, "left out",
                 "Some advice took more than the usual work. Ask for it with --advice %s.",
                 advice_words(v->cut, false).text);
    return true;
}
