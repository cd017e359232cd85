/* What the time stepper asks of a geometry. A field is one number a cell; a set of moments is
 * KS_MOMENTS fields, one after another. Distributions are stored as h / f_eq. */
#ifndef KS_SPACE_H
#define KS_SPACE_H

#include "kinetic/problem.h"

typedef struct ks_space ks_space;
typedef struct ks_stepper ks_stepper;

/* A linear map from one set of moments to another. */
typedef void ks_operator(const ks_stepper *stepper, const cplx *in, cplx *out);

struct ks_space {
    size_t cells;
    bool varies[3]; /* the directions in which fields may vary */
    bool shear;     /* only u2 and q2 exist, and the velocity grid is a reduced one */

    /* out += factor * v.grad h, by the kinetic stencil */
    void (*stream)(const ks_space *space, const double v[3], double factor, const cplx *h,
                   cplx *out);
    /* Replaces a right side by the h with (diagonal + weight v.grad) h equal to it. `wall` is the
     * speed of the moving wall, if there is one. */
    void (*sweep)(const ks_space *space, const double v[3], double diagonal, double weight,
                  double wall, cplx *h);
    /* out += factor * df/dx_j, or d^2 f / dx_j dx_l if l is not -1, by the synthetic stencil */
    void (*differentiate)(const ks_space *space, int j, int l, double factor, const cplx *f,
                          cplx *out);
    /* Factors an operator made of such derivatives, and then solves with it in place. Points next
     * to a wall are left at zero. */
    kinstab_status (*factor)(ks_space *space, ks_operator *apply, const ks_stepper *stepper);
    void (*solve)(const ks_space *space, cplx *moments);
    void (*destroy)(ks_space *space);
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

/* exp(i bloch.x) in each cell of a periodic space. */
const cplx *ks_bloch_wave(const ks_space *space);

enum { KS_FEWEST_POINTS = 7 };

/* Shear flow between diffuse walls at x[0], which moves, and x[count - 1]. The kinetic stencil is
 * upwind and the synthetic one central. */
kinstab_status ks_wall_space(const double *x, size_t count, kinstab_stencil kinetic,
                             kinstab_stencil synthetic, ks_space **space);

#endif
