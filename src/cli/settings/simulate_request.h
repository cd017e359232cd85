/* What `simulate` is asked. */
#ifndef SIMULATE_REQUEST_H
#define SIMULATE_REQUEST_H

#include "cli/settings/request.h"
#include "study/box/box.h"
#include "study/witness/simulation.h"

enum { SHOW_HISTORY = 1, SHOW_PROFILE = 2, SHOW_CONTOUR = 4, SHOW_ITERATIONS = 8 };

enum { MOST_MESHES = 16 };

typedef struct {
    request common;
    const char *name, *fields_path, *history_path;
    unsigned show;

    /* One of the paper's flows has a run for each row and mesh. */
    ks_flow_kind kind;
    size_t count, mesh_count;
    ks_simulation *runs;
    double points[MOST_MESHES], *meshes[MOST_MESHES];
    ks_parameter_set chosen; /* in place of a default that cannot run */

    /* A box has a run for each row. */
    kinstab_problem *problems; /* NULL for the paper's flows */
    ks_box box;
    double *edges;         /* of the box, if it has any */
    size_t max_iterations; /* or 0 */
} simulate_request;

void read_simulate_request(job *j, simulate_request *r);

/* Frees all but the common part, with what the runs have computed. */
void simulate_request_free(simulate_request *r);

#endif
