/* A gas model as a table of moments, with which BGK (Bhatnagar, Gross and Krook, 1954), Shakhov's
 * model (1968), ES-BGK (Holway, 1966) and Rykov's model (1975) are all linearized. docs/gases.md.
 *
 * With c = v - U the velocity relative to the gas, every model is
 *
 *     dh/dt + v.grad h = nu delta (g.M f_eq - h),    M_i = integral of phi_i h dc
 *     g.M = sum over i and j of gain_i phi_i(c) mix[i][j] M_j
 *
 * A slow moment has a balance law, and gain_i phi_i is its Maxwellian shape:
 *
 *     capacity (d/dt + U.grad) M_i + sum over links of factor d/dx_axis M_moment
 *         + exchange delta (M_i - M_partner) = 0
 *
 * A fast moment is what is left of a slow one's flux. Near the continuum it obeys
 *
 *     (d/dt + rate delta) M_i + sum over links of factor d/dx_axis M_moment = 0
 *
 * and that sum is its drive. For example, in Shakhov's model q1 has the shape c1 (c^2 - 5/2), the
 * gain 4/15, the rate 2/3 and the one link (5/4) d/dx1 tau. tests/unit/models.c holds each table to
 * the integrals of its shapes. */
#ifndef KS_MODEL_H
#define KS_MODEL_H

#include "kinetic/polynomial.h"
#include "kinetic/problem.h"

/* Of the rows of a table, of those in an iteration's state, and of one row's links. */
enum { KS_MOST_ROWS = 18, KS_MOST_MOMENTS = 14, KS_MOST_LINKS = 6 };

/* The term factor * d/dx_axis of the moment in that row. */
typedef struct {
    int axis, moment;
    double factor;
} ks_link;

typedef struct {
    const char *name, *symbol; /* in tables, such as "q1", and in print */
    bool present;              /* a model may lack some of the paper's eight; all else is then 0 */
    bool carried;              /* present, and in the problem's flow */
    bool slow;
    bool in_pressure;  /* it is a part of the pressure, and its flux holds u: rho and tau */
    unsigned kind;     /* KINSTAB_DENSITY and its kin */
    int rank, axis[2]; /* a scalar, a vector's component or a symmetric tensor's: 0, 1 or 2 axes */
    unsigned parity;   /* the axes along which its shape is odd, one bit each */
    ks_polynomial shape; /* phi */
    double gain, capacity, rate;
    int partner; /* with which it exchanges energy, if `exchange` is not zero */
    double exchange;
    int link_count;
    ks_link links[KS_MOST_LINKS]; /* the flux of a slow moment, or the drive of a fast one */
} ks_moment;

/* The first rows are the paper's KS_MOMENTS, in their places. Up to `state`, the rows are what an
 * iteration hands on to the next. The others, up to `count`, only close the balance laws. */
typedef struct {
    int state, count, components, distributions;
    double nu;             /* the collision frequency over delta */
    double sound, flow[3]; /* the speed of sound, and U */
    ks_moment moments[KS_MOST_ROWS];
    bool mixed; /* whether `mix` differs from the identity, by an exchange or to conserve */
    double mix[KS_MOST_MOMENTS][KS_MOST_MOMENTS];
} ks_model;

/* The problem's table. To conserve, its velocity grid must have been through ks_fit_grid. */
void ks_model_of(const kinstab_problem *problem, ks_model *model);

/* A problem's table for its names and rows alone, which need no fitted velocity grid. */
static inline ks_model ks_model_for_names(const kinstab_problem *p) {
    kinstab_problem gas = *p;
    ks_model model;
    gas.conserve = false;
    ks_model_of(&gas, &model);
    return model;
}

/* phi_i at a velocity. */
static inline double ks_shape_at(const ks_model *model, int i, const double c[3]) {
    return ks_polynomial_at(&model->moments[i].shape, c);
}

/* g_j at a velocity: what M_j gives to the gain term of one distribution. */
double ks_gain_at(const ks_model *model, int j, int distribution, const double c[3]);

/* The flux of a balance law along `axis` gains -W * factor * d/dx_along of the correction of
 * `moment`, where W is that of the row `fast` (schemes.h). */
typedef struct {
    int axis, along, fast, moment;
    double factor;
} ks_diffusion;

enum { KS_MOST_DIFFUSION = 3 * 3 };

/* Newton's or Fourier's law in the balance law of a slow moment. Returns the number of terms. */
int ks_diffusion_of(const ks_model *model, kinstab_stress form, int law,
                    ks_diffusion terms[KS_MOST_DIFFUSION]);

#endif
