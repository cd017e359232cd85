/* The text of `check` when its advice meets a mode that the verdict had missed. No input is known
 * to overturn a verdict, so here the verdict is made on fewer waves than the run has. */
#include "support.h"

#include <stdlib.h>
#include <string.h>

#include "cli/commands/check/answer.h"

/* The caller frees the text. The verdict sees the waves up to theta = 2, and the advice up to 1000.
 */
static char *answer_after_a_miss(double dt, answer *a) {
    kinstab_problem p = KINSTAB_PROBLEM(.scheme = KINSTAB_HOLO, .pr = 1, .kn = 1e-3, .dt = dt);
    kinstab_run run = KINSTAB_RUN(.theta_min = 1, .theta_max = 2, .said = KS_ALL_CHOICES);
    check_request asked = {.run.unit_time = 1};
    answers all = {.asked = &asked, .run = &asked.run};
    char *text;
    size_t size;
    assert_null(ks_checked_case(&a->c, &p, &run));
    ks_judge(&a->c, &KS_NO_LIMIT, &a->verdict);
    assert_true(is_stable(a));
    a->c.run.theta_max = 1e3;
    ks_plan_advice(&a->c, KS_ONLY(KS_P_DT) | KS_ONLY(KS_P_RELAX), INFINITY, &a->verdict);
    FILE *stream = open_memstream(&text, &size);
    assert_non_null(stream);
    print_answer(stream, &all, a);
    assert_int_equal(fclose(stream), 0);
    return text;
}

static void assert_in_order(const char *text, const char *const *parts) {
    for (const char *rest = text; *parts; parts++)
        if (!rest || !(rest = strstr(rest, *parts)))
            fail_msg("\"%s\" is missing or out of order in:\n%s", *parts, text);
}

TEST(a_mode_that_grows_gets_a_new_verdict_with_all_its_advice) {
    answer a;
    char *text = answer_after_a_miss(1, &a);
    assert_in_order(text,
                    (const char *[]){"HOLO is STABLE", "CORRECTION", "HOLO is UNSTABLE",
                                     "To make the run stable", "--dt 0.010217", "--relax", NULL});
    assert_null(strstr(text, "Stability needs no change"));
    assert_false(is_stable(&a));
    free(text);
}

TEST(a_slower_mode_is_named_after_the_advice) {
    answer a;
    phrase rate = {""};
    char *text = answer_after_a_miss(0.005, &a);
    append(&rate, "rate %.8g at", worst_rate(&a));
    assert_in_order(text, (const char *[]){"HOLO is STABLE", "Stability needs no change",
                                           "correction", rate.text, NULL});
    assert_null(strstr(text, "UNSTABLE"));
    assert_true(is_stable(&a) && a.verdict.report.theta > 2);
    free(text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mode_that_grows_gets_a_new_verdict_with_all_its_advice),
        cmocka_unit_test(a_slower_mode_is_named_after_the_advice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
