#include "cli/settings/requests/diagnose_request.h"

#include <stdlib.h>

#include "cli/settings/data_files.h"
#include "cli/settings/iteration.h"

void read_diagnose_request(job *j, diagnose_request *r) {
    *r = (diagnose_request){0};
    r->predicts = describes_iteration(j);
    for (option_id id = 0; id < OPTION_COUNT; id++)
        r->predicts = r->predicts || (given(j, id) && options[id].group == GROUP_MESH);
    begin_request(j, TABLE_FORMATS, &r->common);
    if (r->predicts)
        read_case(j, &r->common, &r->run);
    if (r->common.rows > 1)
        reject_job(j, "to compare with a prediction, name one scheme and one model");
    if (given(j, OPT_MATCH) && given(j, OPT_COLUMN))
        reject(j, OPT_MATCH, "it chooses the residual, as --column does. Give one of them");
    if (!given(j, OPT_LOG))
        reject_job(j, "diagnose needs a log file. See `kinstab diagnose --help`");
    else
        get_log(j, &r->log);
    idle_unless(j, OPT_TOLERANCE, false, "diagnose counts no iterations");
    if (!r->predicts)
        runs_on_one_thread(j);
    finish_request(j, &r->common);
}

void diagnose_request_free(diagnose_request *r) {
    residual_log_free(&r->log);
    free(r->run.mesh);
}
