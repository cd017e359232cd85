/* The iteration in a box: whether it can run, its slowest mode, and a flow from rest. docs/box.md.
 *
 * The problem must be complete. Its Kn, dt, stress form and wall closure are taken as they stand.
 * Its theta, direction, dx and dimensions are not read.
 *
 * For example, steady GSIS-I at Kn = 1, with the full stress, rhie-chow, the flux closure and
 * half:8, has the eigenvalue -3.619 in a unit square of 12 x 12 cells between diffuse walls.
 * tests/unit/box.c runs that case. */
#ifndef KS_STUDY_BOX_H
#define KS_STUDY_BOX_H

#include "numerics/spectral_radius.h"
#include "solver/box/description.h"
#include "solver/stepper.h"

/* Where the problem has no velocity grid. */
#define KS_BOX_GRID "half:8"

/* The problem with the box's defaults: upwind2 and central2 for exact derivatives, and the mesh's
 * dimensions and smallest cells. Every function below does this for itself. */
kinstab_problem ks_box_problem(const kinstab_problem *problem, const ks_box *box);

enum { KS_BOX_SENTENCE = 320 };

/* Why the iteration cannot run in this box, or NULL. It is quick for a box of any size. With
 * `room`, the sentence may be written there, and then gives the sizes. Without, it is a constant.
 * A problem that has no velocity grid yet is judged on the rest. */
const char *ks_box_fault(const kinstab_problem *problem, const ks_box *box,
                         char room[KS_BOX_SENTENCE]);

/* The values of the distribution that one pass updates. Time is about proportional to it. */
double ks_box_values(const kinstab_problem *problem, const ks_box *box);

/* About the seconds of one iteration on one core, from the sizes alone. To set up the synthetic
 * equations takes as long as some 10, 70 and 200 iterations in one, two and three directions. */
double ks_box_work(const kinstab_problem *problem, const ks_box *box);

/* How much work a study may take, and whom it tells of its progress. All zeros will do. */
typedef struct {
    size_t threads;         /* no result depends on it */
    size_t most_iterations; /* or 0, for some minutes' worth */
    /* Called after each iteration, on the caller's thread, with the count so far in this call. */
    void (*progress)(void *context, size_t iterations);
    void *context;
} ks_box_effort;

/* The moments in each cell, [count][cells], in the places of the model's table (KS_RHO, KS_U...).
 * Those that the flow does not carry are zero. The caller frees `values`. */
typedef struct {
    int count;
    size_t cells;
    cplx *values;
} ks_box_fields;

typedef struct {
    /* KINSTAB_INVALID for a fault, KINSTAB_SINGULAR if the synthetic equations have no solution.
     * Unless it is KINSTAB_OK, the rate is NaN. */
    kinstab_status status;
    /* The error also covers eigenvalues that were not found, and may be infinite. */
    double rate, error;
    bool settled;                /* more iterations would not help; else they ran out first */
    kinstab_stability stability; /* from the rate and its error */
    size_t iterations;           /* that were spent */
    /* The rest is found only if the mode's shape is asked for. */
    cplx eigenvalue;
    unsigned moments; /* its main ones, KINSTAB_DENSITY | ...; 0 if the error is in h alone */
    /* Where it lives: the centre of its highest cell, and the edges between which, along each
     * direction through that cell, it has half that height or more. NaN beyond the mesh. */
    double peak[3], from[3], to[3];
    int side_direction, side_end; /* a side whose two layers of cells hold the peak; else -1 */
} ks_box_mode;

/* The spectral radius, as well as the goal asks: KS_EVERY_DIGIT, KS_SIDE_OF(1), or for advice
 * (ks_goal){.tolerance = 0.01, .level = 1}, which is several times cheaper. `shape`, unless NULL,
 * gets the slowest mode, with 1 as its largest entry. The drive is ignored. */
ks_box_mode ks_box_rate(const kinstab_problem *problem, const ks_box *box, ks_goal goal,
                        ks_box_effort effort, ks_box_fields *shape);

/* The first and last of the points around a peak that have half its height or more, from the
 * squares of their heights. A mode may alternate from point to point, so one low point does not end
 * them. */
void ks_half_height(const double *squares, size_t stride, size_t count, size_t peak, size_t *from,
                    size_t *to);

/* The largest factor by which a seeded, rough error in the moments grows before it decays, and the
 * iteration at which it is reached. */
kinstab_status ks_box_growth(const kinstab_problem *problem, const ks_box *box,
                             ks_box_effort effort, double *factor, size_t *iteration);

typedef struct {
    ks_outcome outcome;
    size_t iterations;
    double *residuals; /* after each: the change of the slow moments over their size */
    double rate;       /* of the last changes; NaN if there are too few */
    ks_box_fields fields;
    /* On a line, for the drives lid, heat and force; else NaN. The first two are the sizes of the
     * shear stress and of the heat flux, over those between diffuse walls without collisions. The
     * last is the mean velocity. With a frequency, each is an amplitude. */
    double stress_ratio, heat_flux_ratio, flow_rate;
} ks_box_flow;

/* Iterates the box's drive from rest, until the residual is below the tolerance. With a finite dt
 * that is the first time step. Call ks_box_flow_free also if this fails. */
kinstab_status ks_box_drive(const kinstab_problem *problem, const ks_box *box, double tolerance,
                            ks_box_effort effort, ks_box_flow *flow);
void ks_box_flow_free(ks_box_flow *flow);

#endif
