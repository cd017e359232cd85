/* A run of a flow, with what the analysis predicts for it. */
#ifndef KS_SIMULATION_H
#define KS_SIMULATION_H

#include "study/walls/wall_poles.h"
#include "study/witness/flaws.h"

typedef struct {
    ks_flow_setup setup; /* for KS_FOURIER, the problem's flow is heat */
    kinstab_status status;
    ks_flow flow;
    double iterations_median, iterations_max, iterations_predicted;
    /* Predicted for the flow's own mode; between plates, that of the wall-bounded operator, or the
     * measured one on a mesh too large for it. */
    double rate;
    double rate_worst;    /* taylor: predicted for the worst mode of the grid */
    double rate_measured; /* by an iteration from a seeded start */
    ks_wall_pole pole;    /* of a mesh that is too stretched; sought only if the run fails */
    ks_judgement judged;  /* all zeros unless every step has converged */
} ks_simulation;

/* Runs `setup`. The caller frees `flow`. */
void ks_simulate(ks_flow_kind kind, ks_simulation *simulation);

#endif
