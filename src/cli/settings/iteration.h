/* The parameters of the iteration, read into a sweep. */
#ifndef ITERATION_H
#define ITERATION_H

#include "cli/settings/every_request.h"
#include "cli/settings/ranges.h"

/* How a command takes the parameters. */
typedef struct {
    /* Where these are not 0, they replace the table's defaults. Kn and dt have no others. */
    double usual[KS_PARAMETERS];
    const char *velocity;    /* the usual grid, or NULL for exact integrals */
    ks_parameter_set single; /* those that may not have several values */
    ks_parameter_set own;    /* those that the command reads or sets by itself */
    bool one_direction;      /* so that several cell sizes are a list, and not X,Y,Z */
} defaults;

#define USUAL_DEFAULTS ((defaults){.usual[KS_P_THETA] = 1})

/* The paper's choices between walls. */
#define WALL_DEFAULTS                                                                              \
    .velocity = "cubic:32", .usual[KS_P_KINETIC_STENCIL] = KINSTAB_UPWIND2,                        \
    .usual[KS_P_SYNTHETIC_STENCIL] = KINSTAB_CENTRAL4

/* Fills the request's sweep. End with finish_request, also after a fault. */
void read_iteration(job *j, defaults d, request *r);

/* Whether any parameter of the iteration is given. */
bool describes_iteration(const job *j);

/* Between walls the kinetic stencil is upwind, and the synthetic one central. */
void check_wall_stencils(job *j, const kinstab_problem *p);

#endif
