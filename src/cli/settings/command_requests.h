/* What each command is asked, beyond the common request. `simulate` has a file of its own. */
#ifndef COMMAND_REQUESTS_H
#define COMMAND_REQUESTS_H

#include "cli/settings/chart_plan.h"
#include "cli/settings/request.h"
#include "cli/settings/run/checked_run.h"
#include "fourier/dissipation.h"
#include "io/read/logs/log_file.h"

typedef struct {
    request common;
    chart_plan chart;
    bool verify, silent; /* silent: no row is to be written */
    uint64_t seed;
} sweep_request;

void read_matrix_request(job *j, request *r);

/* Also for `rate`, whose npy is that of a sweep. */
void read_sweep_request(job *j, sweep_request *r);

typedef struct {
    request common;
    int solver_scheme; /* -1: each row's own */
    uint64_t seed;
} verify_request;

void read_verify_request(job *j, verify_request *r);

typedef struct {
    request common;
    chart_plan chart;
    bool limits;
    ks_wave wave;
    double max_error, t_end;
} dissipation_request;

void read_dissipation_request(job *j, dissipation_request *r);

typedef struct {
    request common;
    asked_run run;
    /* What is wanted after the verdict. */
    ks_parameter_set advice;
    bool ranking, within_budget;
} check_request;

void read_check_request(job *j, check_request *r);

typedef struct {
    request common;
    residual_log log;
    bool predicts;
    asked_run run;
} diagnose_request;

/* The caller frees the run's mesh. */
void read_diagnose_request(job *j, diagnose_request *r);

enum { EIGENVALUES = 1, PATHS = 2, ANIMATION = 4 };

typedef struct {
    request common;
    unsigned show;
    uint64_t seed;
} explain_request;

void read_explain_request(job *j, explain_request *r);

void read_explore_request(job *j, request *r);

#endif
