#include "cli/commands/command.h"

#include <stdlib.h>

#include "cli/commands/common/matrix_text.h"
#include "cli/commands/common/row_fields.h"
#include "cli/settings/command_requests.h"
#include "numerics/status.h"

static bool has_factors(kinstab_status status) {
    return status == KINSTAB_OK || status == KINSTAB_SINGULAR;
}

static void add_section(const document *d, const kinstab_problem *p, kinstab_status status,
                        const ks_matrices *m, const kinstab_result *result) {
    put_point_heading(d, p);
    if (has_factors(status))
        put_factors(d, "", p, m, KINSTAB_C_MATRIX, KINSTAB_R_MATRIX);
    if (status != KINSTAB_OK) {
        put_paragraph(d, "There is no G: %s.", kinstab_status_message(status));
        return;
    }
    put_amplification(d, "", p, m);
    put_eigenvalues(d, m);
    put_grid(d, &(number_grid){"Their eigenvectors, one a row:", (size_t)m->n, (size_t)m->n, NULL,
                               m->symbols, 4, m->part[KINSTAB_EIGENVECTORS]});
    put_paragraph(d, "The decay rate is e = %.12g: %s.", result->rate,
                  ks_stability_names[result->stability]);
}

static void add_row(const request *asked, table *t, const kinstab_problem *p, kinstab_status status,
                    const ks_matrices *m, const kinstab_result *result) {
    static const char *const NAMES[] = {"C", "L", "R", "G", "eigenvectors", "eigenvalues"};
    phrase moments = {""};
    size_t n = (size_t)m->n;
    char *json[KS_COUNT(NAMES)];
    record r = {0};
    add_point_fields(&r, p, asked->varied);
    add_rate_fields(&r, status, result, KS_USUAL_TOLERANCE);
    for (size_t i = 0; i < KS_COUNT(NAMES); i++) {
        bool is_synthetic_part = i == KINSTAB_L_MATRIX || i == KINSTAB_R_MATRIX;
        bool exists = has_factors(status) && (ks_is_synthetic(p) || !is_synthetic_part);
        json[i] = exists ? complex_json(m->part[i], i == KINSTAB_EIGENVALUES ? 0 : n, n) : NULL;
        add_json(&r, NAMES[i], json[i]);
    }
    add_option_fields(&r, p);
    for (size_t i = 0; i < n; i++)
        append(&moments, "%s%s", i ? " " : "", m->names[i]);
    add_word(&r, "state", moments.text, HIDDEN);
    add_word(&r, "status", ks_status_name(status), SHOWN);
    table_add(t, &r);
    for (size_t i = 0; i < KS_COUNT(NAMES); i++)
        free(json[i]);
}

static exit_code write_matrices(const request *asked, table *t, void *own) {
    (void)own;
    document d = {t->out.stream, t->format};
    bool as_rows = t->format == FORMAT_CSV || t->format == FORMAT_JSON;
    exit_code code = EXIT_DONE;
    if (!as_rows)
        begin_document(&d, "Amplification matrices");
    for (size_t i = 0; i < asked->rows && !ferror(d.stream); i++) {
        kinstab_problem p = ks_sweep_problem(&asked->sweep, i);
        ks_matrices m;
        kinstab_result result;
        kinstab_status status = ks_quadrature_matrices(&p, &m);
        ks_quadrature_rate(&p, &result);
        code = worse(code, failure_of(status));
        if (as_rows)
            add_row(asked, t, &p, status, &m, &result);
        else
            add_section(&d, &p, status, &m, &result);
    }
    end_document(&d);
    return finish_table(t, true, code);
}

exit_code matrix_command(job *j) {
    request asked;
    read_matrix_request(j, &asked);
    return with_table(&asked, write_matrices, NULL);
}
