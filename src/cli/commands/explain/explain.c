#include "cli/commands/entry_points.h"

#include "cli/commands/common/outcome.h"
#include "cli/commands/explain/derivation.h"
#include "cli/settings/command_requests.h"

static exit_code explain(const request *s, table *t, void *own) {
    const explain_request *asked = own;
    document d = {t->out.stream, t->format};
    exit_code code = EXIT_DONE;
    begin_document(&d, "How the decay rate is derived");
    for (size_t i = 0; i < s->rows; i++) {
        kinstab_problem p = ks_sweep_problem(&s->sweep, i);
        code = worse(code, failure_of(derive(&d, &p, s->tolerance, asked->seed)));
    }
    end_document(&d);
    if (s->figure && asked->show & EIGENVALUES)
        plot_eigenvalues(s->figure, s, false);
    if (s->figure && asked->show & PATHS)
        plot_eigenvalues(s->figure, s, true);
    if (s->figure && asked->show & ANIMATION)
        code = worse(code, failure_of(animate_decay(s->figure, s)));
    return finish_table(t, true, code);
}

exit_code explain_command(job *j) {
    explain_request asked;
    read_explain_request(j, &asked);
    return with_table(&asked.common, explain, &asked);
}
