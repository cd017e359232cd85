/* Reads the run that `check` and `diagnose` are asked about. */
#ifndef CHECKED_RUN_H
#define CHECKED_RUN_H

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

/* Reads the method into the request as well. */
void read_case(job *j, request *s, asked_run *run);

/* The case for row `index` of the schemes and models. */
ks_case case_of(const request *s, const asked_run *run, size_t index);

/* ---- run_geometry.c, for read_case ---- */

/* Fills the lengths and cells, in units of the flow length, and the run's mesh. The gas must have
 * been read. */
void read_geometry(job *j, asked_run *run, kinstab_problem *p, kinstab_run *r);

/* Then reads a box's sides, subdomains and drive. The last two need the first. */
void read_sides(job *j, kinstab_run *r);

#endif
