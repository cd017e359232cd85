/* What `check` is asked. */
#ifndef CHECK_REQUEST_H
#define CHECK_REQUEST_H

#include "cli/settings/run/checked_run.h"

typedef struct {
    request common;
    asked_run run;
    /* What is wanted after the verdict. */
    ks_parameter_set advice;
    bool ranking, within_budget;
} check_request;

void read_check_request(job *j, check_request *r);

#endif
