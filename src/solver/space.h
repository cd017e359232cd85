/* What the time stepper asks of a geometry. A field is one number a cell. A set of moments is a
 * field for each row of the model's state, one after another. Distributions are h / f_eq. */
#ifndef KS_SPACE_H
#define KS_SPACE_H

#include "kinetic/problem.h"

typedef struct ks_space ks_space;
typedef struct ks_stepper ks_stepper;

/* Adds a linear map of one set of moments to another. */
typedef void ks_operator(const ks_stepper *stepper, const cplx *in, cplx *out);

/* The kinetic half of a step, which holds h. A space either has its own, or takes
 * ks_velocity_by_velocity (kinetic_sweep.h) and gives that the functions of one velocity. */
typedef struct {
    kinstab_status (*plan)(ks_stepper *s);
    /* Forms the old time's part of a step. NULL if there is only a first step, from rest, which is
     * never finished. */
    void (*begin_step)(ks_stepper *s);
    /* Solves for h with the gain term of a set, and sets `kinetic`, which may be that set. */
    void (*sweep)(ks_stepper *s, const cplx *set);
    /* Sets the slow moments of a set to those of the kinetic equation without its collisions, as
     * the right side less the left. */
    void (*imbalance)(const ks_stepper *s, cplx *set);
    /* Adds the Maxwellian shapes to h, times the slow moments of a set. */
    void (*add_equilibrium)(ks_stepper *s, const cplx *set);
} ks_kinetic_half;

/* What a sweep inverts: diagonal + weight v.grad for each velocity v = flow + c of the grid, or the
 * simpler operator that a sweep solver makes of it along the first `dimensions` axes. */
typedef struct {
    const kinstab_velocity *grid;
    double flow[3];
    cplx diagonal;
    double weight;
    kinstab_sweep_solver solver;
    int dimensions;
} ks_transport;

/* In place of a second direction: a first derivative at the point itself, or that of a flux. */
enum { KS_GRADIENT = -2, KS_DIVERGENCE = -1 };

/* The factor of a face's flux, from its direction and the distance between its two points. */
typedef double ks_face_factor(const ks_stepper *stepper, int d, double distance);

/* The density, the temperature, and the three components of the velocity. */
enum { KS_MOST_FREE = 5 };

struct ks_space {
    size_t cells;
    bool varies[3];                 /* the directions in which fields may vary */
    const double *widths, *volumes; /* of the cells, or NULL if they are all alike */
    bool lags;                      /* even an exact sweep reads the last one's h, at the sides */
    /* The stepper carries only the moments that, of the axes in `across`, are odd along those in
     * `parity`. Each is a bit for each axis. */
    unsigned across, parity;
    /* The uniform states that steady equations leave free: a bit for each moment that is 1. */
    int free_count;
    unsigned free[KS_MOST_FREE];

    const ks_kinetic_half *kinetic;
    /* out += factor * d^2 f / dx_j dx_l, or a first derivative along x_j, by the synthetic stencil.
     * A flux crosses the faces across x_j. What crosses a side is left out. */
    void (*differentiate)(const ks_space *space, int j, int l, cplx factor, const cplx *f,
                          cplx *out);
    /* out -= factor * the divergence of a flux that only a rough field has: at each face, `face`
     * times the slope of f less the mean of the slopes at its two points. */
    void (*damp)(const ks_stepper *stepper, ks_face_factor *face, double factor, const cplx *f,
                 cplx *out);
    /* Factors an operator on the slow moments, and then solves with it in place. Where a point
     * keeps a kinetic moment, that entry of the set becomes zero. */
    kinstab_status (*factor)(ks_space *space, ks_operator *apply, const ks_stepper *stepper);
    void (*solve)(const ks_stepper *stepper, cplx *moments);
    void (*destroy)(ks_space *space);

    /* The rest is NULL where it does not apply. */
    /* What the kinetic solution and what a correction lose through the sides. */
    ks_operator *kinetic_outflow, *correction_outflow;
    /* Zeroes the correction of a fast moment where a point keeps the kinetic one. */
    void (*keep_kinetic)(const ks_space *space, cplx *field);

    /* For ks_velocity_by_velocity. out += factor * v.grad h, by the kinetic stencil. */
    void (*stream)(const ks_space *space, const double v[3], double factor, const cplx *h,
                   cplx *out);
    /* After `plan`, `sweep` replaces the right side of velocity n by its solution. `wall` is the
     * speed or the temperature of the first wall, if there is one. */
    kinstab_status (*plan)(ks_space *space, const ks_transport *transport);
    void (*sweep)(const ks_space *space, size_t n, double wall, cplx *h);
    /* Completes the sweeps of all velocities with what the walls send back. */
    void (*reflect)(const ks_space *space, cplx *h);
};

typedef struct {
    size_t n[3];
    double dx[3];
    double bloch[3]; /* fields are exp(i bloch.x) times a periodic function */
    kinstab_stencil kinetic, synthetic;
    bool drop_nyquist; /* spectral first derivatives of the shortest wave are zero */
} ks_lattice;

/* A periodic mesh; exact stencils are spectral. One cell with bloch = theta is a Fourier mode. */
kinstab_status ks_periodic_space(const ks_lattice *lattice, ks_space **space);

/* A small mesh that carries the problem's Fourier mode. */
ks_lattice ks_mode_lattice(const kinstab_problem *problem);

/* exp(i bloch.x) in each cell of a periodic space. */
const cplx *ks_bloch_wave(const ks_space *space);

#endif
