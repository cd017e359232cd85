#include "cli/settings/requests/check_request.h"

#include <string.h>

#include "cli/settings/request_frame.h"
#include "study/check/advice.h"

/* The words of --advice are the advised parameters, in their order, and then these. */
enum { RANKING = KS_ADVISED, ALL };

static void read_advice(job *j, check_request *r) {
    char words[256], *end = words;
    for (int i = 0; i < KS_ADVISED; i++)
        end = stpcpy(stpcpy(end, ks_parameters[ks_advised_parameters[i].id].name), "|");
    stpcpy(end, "ranking|all");
    unsigned asked = get_set(j, OPT_ADVICE, words, 1U << ALL);
    r->within_budget = !given(j, OPT_ADVICE);
    if (r->run.c.run.skip_advice) {
        exclusive(j, OPT_NO_ADVICE, OPT_ADVICE);
        return;
    }
    asked = asked >> ALL ? ~0U : asked;
    for (int i = 0; i < KS_ADVISED; i++)
        r->advice |= asked >> i & 1 ? KS_ONLY(ks_advised_parameters[i].id) : 0;
    r->ranking = asked >> RANKING & 1;
}

void read_check_request(job *j, check_request *r) {
    *r = (check_request){0};
    begin_request(j, TABLE_FORMATS, &r->common);
    read_case(j, &r->common, &r->run);
    read_advice(j, r);
    finish_request(j, &r->common);
}
