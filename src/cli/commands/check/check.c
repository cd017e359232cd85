#include "cli/commands/command.h"

#include <stdlib.h>

#include "cli/commands/check/answer.h"

/* The work that ranking the other schemes may usually take, as in study/budget.h. A large box
 * gets that of three verdicts. */
static const double RANKING_BUDGET = 1.5;

/* A stage may hold several searches, so only its end clears the line. */
static void show_share(void *stage, double share) {
    show_stage(((const phrase *)stage)->text, fmin(share, 0.99));
}

static void name_stage(answer *a, const char *doing) {
    phrase *stage = a->c.listener;
    *stage = (phrase){""};
    append(stage, "%s: %s", ks_schemes[a->c.problem.scheme].label, doing);
}

static void judge(answer *a, ks_budget *budget) {
    name_stage(a, ks_has_box(&a->c) ? "iterating in the box" : "searching the modes");
    show_share(a->c.listener, 0);
    ks_judge(&a->c, budget, &a->verdict);
    a->judged = !budget->ran_out;
    show_stage("", 1);
}

/* With a stream, the verdict and each piece of advice are printed as they become known. */
static void find_answer(FILE *stream, const answers *all, answer *a) {
    ks_verdict *v = &a->verdict;
    if (!a->judged)
        judge(a, &KS_NO_LIMIT);
    name_stage(a, is_stable(a) ? "stable; looking for advice" : "not stable; looking for advice");
    ks_plan_advice(&a->c, all->asked->advice, budget_of(all, a), v);
    if (stream) {
        print_answer(stream, all, a);
    } else {
        ks_explain_box(&a->c, budget_of(all, a), v);
        while (ks_next_advice(&a->c, v))
            continue;
    }
    show_stage("", 1);
}

/* Another scheme's verdict is taken to cost as much as that of the first one asked for. CIS comes
 * last, as between walls it can cost far more. */
static void rank_schemes(answers *all) {
    const answer *first = asked_answer(all, 0);
    double left = all->asked->within_budget
                      ? fmax(RANKING_BUDGET, ks_has_box(&first->c) ? 3 * first->verdict.work : 0)
                      : INFINITY;
    for (int i = 1; i <= KS_SCHEME_COUNT; i++) {
        answer *a = &all->of[i % KS_SCHEME_COUNT];
        ks_budget budget = {.left = left};
        if (!a->judged && ks_affords(&budget, first->verdict.work))
            judge(a, &budget);
        all->ranking_cut |= !a->judged;
        left = budget.left;
    }
    for (answer *a = all->of; a < all->of + KS_SCHEME_COUNT && ranks_by_passes(&a->c); a++) {
        if (!all->ranking_cut && !(a->verdict.sought & KS_ONLY(KS_P_SWEEPS))) {
            name_stage(a, "counting sweeps");
            ks_add_advice(&a->c, KS_ONLY(KS_P_SWEEPS), left, &a->verdict);
            left = a->verdict.work_left;
        }
        all->ranking_cut |= (a->verdict.cut & KS_ONLY(KS_P_SWEEPS)) != 0;
    }
    show_stage("", 1);
}

static void find_answers(FILE *stream, answers *all, size_t first_row, phrase *stage) {
    all->ranking_cut = false;
    for (kinstab_scheme scheme = 0; scheme < (kinstab_scheme)KS_SCHEME_COUNT; scheme++) {
        answer *a = &all->of[scheme];
        *a = (answer){.c = case_of(&all->asked->common, all->run, first_row)};
        a->c.problem.scheme = scheme;
        a->c.progress = show_share;
        a->c.listener = stage;
    }
    if (stream) {
        print_run(stream, all);
        fflush(stream);
    }
    for (size_t i = 0; i < asked_count(all); i++)
        find_answer(stream, all, &all->of[ks_scheme_at(&all->asked->common.sweep, i)]);
    if (all->asked->ranking)
        rank_schemes(all);
    if (stream && all->asked->ranking)
        print_rankings(stream, all);
    if (stream)
        print_assumptions(stream, all);
}

/* A scheme that is only ranked may fail, unless the machine is at fault. */
static exit_code outcome_of(const answers *all) {
    exit_code code = EXIT_DONE;
    for (const answer *a = all->of; a < all->of + KS_SCHEME_COUNT; a++)
        if (a->verdict.status == KINSTAB_NO_MEMORY)
            code = failure_of(a->verdict.status);
    for (size_t i = 0; i < asked_count(all); i++) {
        const answer *a = asked_answer(all, i);
        code = worse(code, failure_of(a->verdict.status));
        if (!is_stable(a) || (a->c.run.strict && a->verdict.report.unless))
            code = worse(code, EXIT_NO);
    }
    return code;
}

/* The text has all of these in itself, so beside it only the most important is repeated. */
static void warn_of_caveats(const answers *all, const answer *a, bool as_text) {
    const char *label = ks_schemes[a->c.problem.scheme].label;
    if (!as_text && (a->verdict.cut || all->ranking_cut))
        warn("%s: some advice took more than the usual work. Ask for it with --advice %s", label,
             advice_words(a->verdict.cut, all->ranking_cut).text);
    if (!as_text && is_inaccurate(a))
        warn("%s converges, but to an inaccurate answer: see transport_error", label);
    if (!as_text && may_zigzag(a))
        warn("%s: " ZIGZAG_SENTENCE, label);
    if (a->verdict.report.unless)
        warn("%s is STABLE only without %s", label, unless_phrase(a).text);
    for (unsigned i = 1; i <= KS_ALL_CHOICES && !as_text; i++)
        if (a->verdict.spoils[i])
            warn("%s: %s", label, unsaid_sentence(a, i).text);
}

static exit_code run_check(const request *s, table *t, void *own) {
    const check_request *asked = own;
    answers all = {.asked = asked, .run = &asked->run};
    phrase stage;
    size_t schemes = ks_scheme_count(&s->sweep);
    bool as_text = t->format == FORMAT_TEXT;
    exit_code code = EXIT_DONE;
    if (all.run->only_theta_one)
        warn("only theta = 1 is checked, and a mesh holds far shorter waves. Give --length and "
             "--dx, or --mesh, or --theta MIN:MAX");
    if (all.run->gas.name)
        print_conversion(as_text ? t->out.stream : stderr, all.run);
    for (size_t row = 0; row < s->rows; row += schemes) {
        find_answers(as_text ? t->out.stream : NULL, &all, row, &stage);
        code = worse(code, outcome_of(&all));
        for (size_t i = 0; i < schemes; i++)
            warn_of_caveats(&all, asked_answer(&all, i), as_text);
        for (size_t i = 0; i < schemes && !as_text; i++)
            add_answer_row(t, &all, asked_answer(&all, i));
        if (s->figure)
            plot_answers(s->figure, &all);
    }
    return finish_table(t, true, code);
}

exit_code check_command(job *j) {
    check_request asked;
    read_check_request(j, &asked);
    exit_code code = with_table(&asked.common, run_check, &asked);
    free(asked.run.mesh);
    return code;
}
