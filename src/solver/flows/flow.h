/* The paper's four flows, which `simulate` runs, and the loop over time steps that they share.
 * docs/solver.md. Scattering (crbs.c) and the vortex (taylor.c) are periodic. Couette flow and heat
 * transfer run between plates (plates.c), where the problem's flow must be shear or heat to match.
 */
#ifndef KS_FLOW_H
#define KS_FLOW_H

#include <stdint.h>

#include "solver/channel.h"
#include "solver/stepper.h"

typedef enum { KS_CRBS, KS_TAYLOR, KS_COUETTE, KS_FOURIER } ks_flow_kind;

static inline bool ks_has_plates(ks_flow_kind kind) {
    return kind == KS_COUETTE || kind == KS_FOURIER;
}

typedef struct {
    kinstab_problem problem; /* with a velocity grid */
    size_t steps, max_iterations;
    double tolerance;    /* on the relative change of the moments in one iteration */
    double omega;        /* the angular frequency of the force or of the wall */
    size_t points;       /* along each direction */
    const double *mesh;  /* plates: the points, from 0 to 1 */
    bool drop_nyquist;   /* taylor */
    double perturbation; /* taylor: the size of seeded noise in the initial velocity */
    uint64_t seed;
} ks_flow_setup;

enum { KS_PROBES = 2 };

typedef struct {
    size_t iterations;
    double first_change; /* relative, in the step's first iteration */
    /* Root mean squares over the cells: of the moments, and of their last change. */
    double size, last_change;
    double zigzag; /* plates: half the largest swing that repeats from point to point */
    double probe[KS_PROBES], exact[KS_PROBES]; /* each flow's file says what these are */
} ks_step_record;

typedef struct {
    ks_outcome outcome;
    size_t steps;         /* that converged; a failed one is recorded after them */
    double last_ratio;    /* of successive changes in the failed step; NaN after only one */
    double failing_theta; /* taylor: the wavevector that holds most of that step's last change */
    ks_step_record *records;
    size_t cells;
    cplx *moments;                   /* a set, at the last step taken */
    double (*reference)[KS_MOMENTS]; /* [cell][moment]; NaN for a moment that has none */
    /* NaN where a flow has none. */
    double amplitude, exact_amplitude, stress_ratio, heat_flux_ratio, distance;
} ks_flow;

/* Steps from the flow's start to the end, or to the first step that fails. Call ks_flow_free also
 * if this fails. */
kinstab_status ks_run_flow(ks_flow_kind kind, const ks_flow_setup *setup, ks_flow *flow);
void ks_flow_free(ks_flow *flow);

/* The time that the converged steps have reached. */
static inline double ks_end_time(const ks_flow_setup *setup, const ks_flow *flow) {
    return flow->steps ? (double)flow->steps * setup->problem.dt : 0;
}

/* What a flow adds to the loop over steps. */
typedef struct {
    /* Makes the stepper. The gas starts in equilibrium, with the `moments` that this leaves. */
    kinstab_status (*start)(const ks_flow_setup *setup, ks_stepper *s);
    double (*force)(const ks_flow_setup *setup, double t); /* optional */
    double (*wall)(const ks_flow_setup *setup, double t);  /* optional */
    /* After each step that has converged, and after the last step. */
    void (*observe)(const ks_flow_setup *setup, const ks_stepper *s, double t,
                    ks_step_record *record);
    kinstab_status (*summarise)(const ks_flow_setup *setup, ks_stepper *s, ks_flow *flow);
} ks_flow_case;

extern const ks_flow_case ks_crbs, ks_taylor, ks_plates;

#endif
