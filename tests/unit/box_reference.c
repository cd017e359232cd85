/* The box against an independent evaluation of its iteration: data/box/box.csv. */
#include "box_cases.h"

/* Cuts the next cell from a line of CSV. */
static char *next_cell(char **line) {
    bool quoted = **line == '"';
    char *cell = *line + quoted, *end = cell + strcspn(cell, quoted ? "\"" : ",\r\n");
    *line = end + quoted + (end[quoted] != 0);
    *end = 0;
    return cell;
}

static void check_row(int row, char *const *names, int columns, char *line) {
    box_case *c = new_case("");
    for (int i = 0; i < columns - 2; i++) {
        const char *value = next_cell(&line);
        if (*value)
            set_flag(c, names[i], value);
    }
    double rate = strtod(next_cell(&line), NULL), count = strtod(next_cell(&line), NULL);
    ks_box_mode mode = mode_of(c);
    /* The table is rounded to ten digits. */
    if (!(fabs(mode.rate - rate) <= mode.error + 5e-10 * rate && mode.error <= 1e-8 * rate))
        fail_msg("row %d: the rate is %.10g +- %g, not %.10g", row, mode.rate, mode.error, rate);
    if (count > 0) {
        ks_box_flow flow;
        assert_ok(ks_box_drive(&c->problem, &c->box, 1e-10, (ks_box_effort){0}, &flow));
        assert_int_equal(flow.outcome, KS_BOX_CONVERGED);
        assert_near((double)flow.iterations, count, 1);
        ks_box_flow_free(&flow);
    }
    free_case(c);
}

TEST(rates_and_counts) {
    char header[600], line[600], *names[40];
    int columns = 0, rows = 0;
    FILE *file = fopen("data/box/box.csv", "r");
    assert_non_null(file);
    assert_non_null(fgets(header, sizeof header, file));
    for (char *rest = header; *rest > ' ';)
        names[columns++] = next_cell(&rest);
    while (fgets(line, sizeof line, file))
        check_row(++rows, names, columns, line);
    fclose(file);
    assert_int_equal(rows, 160);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(rates_and_counts)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
