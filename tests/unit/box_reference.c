/* The box against an independent evaluation of its iteration: data/box/box.csv. */
#include "box_cases.h"

static void check_row(const flag_table *t) {
    box_case *c = new_case("");
    for (int i = 0; i < t->flags; i++)
        if (*t->cells[i])
            set_flag(c, t->names[i], t->cells[i]);
    double rate = answer_of(t, 0), count = answer_of(t, 1);
    ks_box_mode mode = mode_of(c);
    /* The table is rounded to ten digits. */
    if (!(fabs(mode.rate - rate) <= mode.error + 5e-10 * rate && mode.error <= 1e-8 * rate))
        fail_msg("row %d: the rate is %.10g +- %g, not %.10g", t->rows, mode.rate, mode.error,
                 rate);
    if (count > 0) {
        ks_box_flow flow;
        assert_ok(ks_box_drive(&c->problem, &c->box, 1e-10, (ks_box_effort){0}, &flow));
        assert_int_equal(flow.outcome, KS_CONVERGED);
        assert_near((double)flow.iterations, count, 1);
        ks_box_flow_free(&flow);
    }
    free_case(c);
}

TEST(rates_and_counts) {
    flag_table t;
    for (open_table(&t, "data/box/box.csv", 2); next_row(&t, 160);)
        check_row(&t);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(rates_and_counts)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
