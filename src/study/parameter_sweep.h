/* A sweep has a row for each combination of its parameters' values. The rates of the rows are
 * computed on threads, and delivered in order. */
#ifndef KS_PARAMETER_SWEEP_H
#define KS_PARAMETER_SWEEP_H

#include "fourier/fast/engine.h"
#include "kinetic/parameters.h"

/* The values that one parameter takes in a sweep. */
typedef struct {
    size_t count;
    double *values; /* a list, or the table of a short range; NULL for a long range */
    bool is_range, linear;
    double from, to;
    bool reciprocal; /* the values are delta, and the parameter is Kn */
    /* A tied axis has one value, the factor on another parameter or on its reciprocal. */
    bool tied, tied_inversely;
    ks_parameter source;
} ks_axis;

/* The i-th value as the user gave it. */
double ks_axis_value(const ks_axis *axis, size_t i);

/* Tabulates a range if that takes little memory. Nothing is lost if it does not. */
void ks_axis_tabulate(ks_axis *axis);

/* The place on each axis of row `index`, where the last axis runs fastest. */
void ks_axes_places(const ks_axis axes[KS_PARAMETERS], size_t index, size_t places[KS_PARAMETERS]);

/* Steps through the few rows that can differ in kind, for checking them before the sweep: every
 * value of a list, and the first, second and last of a range. The second is there for angles from 0
 * to 180 degrees, whose ends both lie along an axis. It starts from zeros, and returns false after
 * the last. */
bool ks_next_corner(const ks_axis axes[KS_PARAMETERS], size_t places[KS_PARAMETERS]);

/* The value of one parameter at those places, with ties and reciprocals worked out. */
double ks_axes_value(const ks_axis axes[KS_PARAMETERS], const size_t places[KS_PARAMETERS],
                     ks_parameter id);

/* The base holds what does not vary. The values of the velocity's axis are places in `grids`. */
typedef struct {
    kinstab_problem base;
    ks_axis axes[KS_PARAMETERS];
    kinstab_velocity **grids; /* NULL among them is exact integrals */
} ks_sweep;

size_t ks_sweep_rows(const ks_sweep *sweep);

/* The parameters that have several values, or are tied to one that has. */
ks_parameter_set ks_sweep_varied(const ks_sweep *sweep);

/* Gives one parameter the value that it has at those places. */
void ks_sweep_apply(const ks_sweep *sweep, const size_t places[KS_PARAMETERS], ks_parameter id,
                    kinstab_problem *problem);

/* The problem at a place on each axis, and that of row `index`. */
kinstab_problem ks_sweep_at(const ks_sweep *sweep, const size_t places[KS_PARAMETERS]);
kinstab_problem ks_sweep_problem(const ks_sweep *sweep, size_t index);

static inline size_t ks_scheme_count(const ks_sweep *sweep) {
    return sweep->axes[KS_P_SCHEME].count;
}

static inline kinstab_scheme ks_scheme_at(const ks_sweep *sweep, size_t place) {
    return (kinstab_scheme)sweep->axes[KS_P_SCHEME].values[place];
}

/* Frees the axes and the grids. */
void ks_sweep_free(ks_sweep *sweep);

/* Consecutive rows of one scheme and model, with their rates. */
typedef struct {
    kinstab_problem problem; /* of the first row */
    size_t first, count;
    size_t failures;   /* rows without a rate, other than singular ones */
    ks_batch *batches; /* row first + i is entry i % KS_BATCH of batch i / KS_BATCH */
    void *buffer;      /* the consumer's; it starts as zeros, and is kept for later chunks */
    size_t used;       /* for the consumer to say how much of it is filled */
} ks_chunk;

typedef struct {
    size_t chunk_size, buffer_size;
    void (*prepare)(const void *context, ks_chunk *chunk); /* optional; on any thread */
    bool (*deliver)(void *context, const ks_chunk *chunk); /* in order; false stops the sweep */
    void *context;
} ks_consumer;

/* Memory does not grow with the sweep, and results do not depend on the threads. Returns
 * KINSTAB_FAILED if the consumer stopped it. */
kinstab_status ks_sweep_run(const ks_sweep *sweep, int threads, const ks_consumer *consumer);

#endif
