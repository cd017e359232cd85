/* The run that `check` and `diagnose` are asked about. */
#ifndef ASKED_RUN_H
#define ASKED_RUN_H

#include "cli/settings/run/real_gas.h"
#include "study/check/checked_case.h"

typedef struct {
    ks_case c; /* for the first scheme and model */
    real_gas gas;
    double unit_length, unit_time; /* in metres and seconds, or 1 without a gas */
    double *mesh;     /* the points of all directions, end to end; the caller frees them */
    size_t points[3]; /* along each direction, if the mesh is given by its points */
    char axis_names[3];
    char mesh_note[240]; /* how a mesh file was understood, or empty */
    bool only_theta_one; /* no wavevectors were given */
} asked_run;

#endif
