/* The waves of a run as a lattice of modes. Along a direction with N cells on the length L, mode m
 * has the component
 *
 *     theta = 2 pi m / L, |m| <= N / 2     if the mesh is periodic,
 *     theta =   pi m / L, |m| <= N         between ends.
 *
 * On a graded mesh, each mode also has a range of cell sizes. Negative modes are listed only where
 * no symmetry gives their rates. docs/search.md, "Every mode".
 *
 * For example, 4 x 6 periodic cells on the unit square have the modes 0 to 2 by 0 to 3, and (1, 3)
 * is the wavevector (2 pi, 6 pi). With a mean flow along both axes, the first axis needs both
 * signs. tests/unit/modes.c runs this. */
#ifndef KS_LATTICE_H
#define KS_LATTICE_H

#include "study/search/case.h"

/* A place on one axis. `cell` runs from 0 for the finest cell to 1 for the coarsest that holds the
 * mode. The steps are the distances to the next samples, with which a climb from here begins. */
typedef struct {
    double mode, cell, mode_step, cell_step;
} ks_axis_point;

typedef struct {
    double top;               /* the highest mode */
    double first, unit, last; /* theta is first + unit * mode, but `last` on the top mode */
    bool graded, both_signs;
    int swaps_with;         /* an earlier axis that can be swapped with this one, or -1 */
    size_t count;           /* of the samples, without those of negative sign */
    ks_axis_point *samples; /* NULL if they are the modes themselves */
} ks_mode_axis;

typedef struct {
    const ks_case *c;
    /* An interval of theta is a line: one axis of very many modes, for all three components. */
    bool is_line;
    bool has_uniform;   /* theta = 0 is one of the run's waves */
    bool between_modes; /* a net may have samples between the modes too */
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

/* The samples with no negative component, in which limits are stated. */
double ks_lattice_samples(const ks_wave_lattice *l);

/* About as many as a scan visits, with both signs where those are needed. */
static inline double ks_signed_samples(const ks_wave_lattice *l) {
    return ks_lattice_samples(l) * (1 + l->along[0].both_signs) * (1 + l->along[1].both_signs) *
           (1 + l->along[2].both_signs);
}

/* A point of the run, and the bound on its rate. `flow` is a share, as in ks_case_mach. The steps
 * are the distances to the next samples, in log Kn and in that share. */
typedef struct {
    ks_axis_point along[3];
    double kn, kn_step, flow, flow_step, bound;
} ks_run_point;

kinstab_problem ks_problem_at(const ks_wave_lattice *l, const ks_run_point *point);

#endif
