/* What `simulate` is asked. */
#ifndef SIMULATE_REQUEST_H
#define SIMULATE_REQUEST_H

#include "cli/settings/request.h"
#include "study/box/box.h"
#include "study/witness/simulation.h"

typedef struct {
    ks_flow_kind kind;
    size_t count;
    ks_simulation *runs;
    unsigned show;
    ks_parameter_set given, varied; /* as in the request */
    ks_parameter_set chosen;        /* in place of a default that cannot run */
    const char *name, *fields_path, *history_path;
} simulations;

enum { SHOW_HISTORY = 1, SHOW_PROFILE = 2, SHOW_CONTOUR = 4, SHOW_ITERATIONS = 8 };

enum { MOST_MESHES = 16 };

typedef struct {
    request common;
    simulations all;
    size_t mesh_count;
    double points[MOST_MESHES], *meshes[MOST_MESHES];
    /* For a box, `all` has only the paths and what to show. */
    kinstab_problem *problems; /* one for each row; NULL for the paper's flows */
    ks_box box;
    double *edges;         /* of the box, if it has any */
    size_t max_iterations; /* or 0 */
} simulate_request;

void read_simulate_request(job *j, simulate_request *r);

/* Frees all but the common part, with what the runs have computed. */
void simulate_request_free(simulate_request *r);

#endif
