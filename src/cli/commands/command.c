#include "cli/commands/command.h"

exit_code finish_table(table *t, bool complete, exit_code outcome) {
    return table_close(t, complete) ? outcome : EXIT_FAILED;
}

exit_code failure_of(kinstab_status status) {
    static kinstab_status told = KINSTAB_OK; /* a sweep may fail at a million points */
    if (status == KINSTAB_OK || status == KINSTAB_SINGULAR)
        return EXIT_DONE;
    if (status != told)
        complain("the computation failed: %s", kinstab_status_message(status));
    told = status;
    return EXIT_FAILED;
}

exit_code with_table(request *r, work *run, void *own) {
    table t;
    exit_code code = r->code;
    if (!r->stops)
        code = table_open(&t, r->output, r->format) ? run(r, &t, own) : EXIT_FAILED;
    ks_sweep_free(&r->sweep);
    return code;
}
