/* Flaws in the answer of a flow whose every step has converged. docs/solver.md, "When the answer is
 * wrong". */
#ifndef KS_FLAWS_H
#define KS_FLAWS_H

#include "solver/flows/flow.h"
#include "study/walls/wall_block.h"

/* A relative error of this size shows in a plot. */
#define KS_VISIBLE_ERROR 0.01

/* How far an iteration with the rate e may be from its limit: e / |1 - e| times its last change. It
 * is a bound: the slowest mode may alternate, or hardly be excited. */
static inline double ks_error_left(double last_change, double rate) {
    return last_change * rate / fmax(fabs(1 - rate), DBL_EPSILON);
}

typedef struct {
    enum {
        KS_SOUND,
        KS_GROWTH,            /* past what the drive can give; `size` is that of the moments */
        KS_ZIGZAG,            /* from point to point; `size` is its amplitude */
        KS_FALSE_CONVERGENCE, /* `size` is a bound on the relative error */
        KS_SLIGHT_ZIGZAG,     /* this and the next leave the answer of some use */
        KS_INACCURATE         /* a steady flow; `size` is the relative error of its ratio */
    } kind;
    size_t step; /* from 1: where growth passes its bound, or the zigzag is largest */
    double size;
} ks_flaw;

typedef struct {
    double iteration_error; /* a bound on what stopping at the tolerance leaves, relative */
    double true_ratio;      /* steady: the stress or heat flux without errors of mesh or grid */
    ks_flaw flaw;
    /* A change with which the flow was run again and was sound. For a flow without a flaw, it is
     * one that saves most of the iterations. */
    ks_parameter_set changed; /* 0 if none was needed, or found */
    kinstab_problem remedy;
    size_t remedy_iterations; /* of its first step */
} ks_judgement;

/* Of a flow that has converged, with that rate of its inner iteration. */
ks_judgement ks_judge_flow(ks_flow_kind kind, const ks_flow_setup *setup, const ks_flow *flow,
                           double rate);

/* Whether the march in time of the problem's block between walls is open to a zigzag from point to
 * point, or to growing sound, although each step converges. It takes no iteration. Either
 * `--wall-closure flux` or `--synthetic-flux rhie-chow` removes the cause. */
bool ks_march_may_zigzag(const kinstab_problem *problem, ks_mesh mesh);

#endif
