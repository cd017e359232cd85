/* The waves of a run as a lattice: a row of modes along each axis, and on a graded mesh a range
 * of cell sizes for each mode. docs/search.md, "Every mode". */
#ifndef KS_LATTICE_H
#define KS_LATTICE_H

#include "study/search/case.h"

/* A place on one axis. `cell` runs from 0 for the finest cell to 1 for the coarsest that holds the
 * mode. A sample stands for what lies within its steps. */
typedef struct {
    double mode, cell, mode_step, cell_step;
} ks_axis_point;

typedef struct {
    double first, unit, last; /* theta is first + unit * mode, but `last` on the top mode */
    double top;
    bool graded, both_signs;
    int swaps_with;         /* an earlier axis that can be swapped with this one, or -1 */
    size_t count;           /* of the samples, without those of negative sign */
    ks_axis_point *samples; /* the samples; NULL if they are the modes themselves */
} ks_mode_axis;

/* An interval of theta has one axis, of very many modes, which serves all three components. */
typedef struct {
    const ks_case *c;
    bool is_line, has_uniform;
    ks_mode_axis along[3];
} ks_wave_lattice;

/* With every mode as its samples. The case must outlive it. */
ks_wave_lattice ks_lattice_of(const ks_case *c);

/* The axis of the lattice behind a component of the wavevector. */
static inline int ks_axis_of(const ks_wave_lattice *l, int d) {
    return l->is_line ? 0 : d;
}

/* The component of the wavevector and the cell size along d. */
double ks_theta_at(const ks_wave_lattice *l, int d, ks_axis_point place);
double ks_cell_at(const ks_wave_lattice *l, int d, ks_axis_point place);

/* Samples are counted 0, 1, 2, ... or, with both signs, 0, 1, -1, 2, -2, ... */
static inline size_t ks_axis_size(const ks_mode_axis *modes) {
    return modes->both_signs ? 2 * modes->count - 1 : modes->count;
}

static inline size_t ks_unsigned_index(const ks_mode_axis *modes, size_t index) {
    return modes->both_signs ? (index + 1) / 2 : index;
}

ks_axis_point ks_axis_sample(const ks_mode_axis *modes, size_t index);

/* The product of the axes' counts, which budgets are stated in. */
double ks_lattice_samples(const ks_wave_lattice *l);

/* The same with both signs, where those are needed. */
static inline double ks_lattice_size(const ks_wave_lattice *l) {
    return ks_lattice_samples(l) * (1 + l->along[0].both_signs) * (1 + l->along[1].both_signs) *
           (1 + l->along[2].both_signs);
}

/* A wave in a gas, and the bound on its rate. `flow` is the share of ks_case_mach. A sample stands
 * for what lies within the steps, of which that of Kn is in its logarithm. */
typedef struct {
    ks_axis_point along[3];
    double kn, kn_step, flow, flow_step, bound;
} ks_run_point;

kinstab_problem ks_problem_at(const ks_wave_lattice *l, const ks_run_point *point);

#endif
