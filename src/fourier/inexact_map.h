/* One iteration of inexact sweeps on one Fourier mode, equation (9), as a real linear map T.
 *
 * An inexact sweep does not forget the old h. So the state is the error Y that the last sweep left
 * at each velocity, and the correction D of the moments that the synthetic equations then gave.
 * With Phi the moments of Y, E the Maxwellian shapes, and `kept` and `gained` from passes.h, T is
 *
 *     Y <- kept (Y + E.D) + gained g.(Phi + D)       the first sweep
 *     Y <- kept Y + gained g.Phi                     each further sweep
 *     D <- the correction that follows from Y        synthetic.h
 *
 * Three things make the state smaller than the velocity grid.
 *
 *  1. A sweep treats the nodes of a group alike (kinetic/velocity.h). So on each group, Y needs
 *     only the few shapes that the gain term can put there. The rest of h has no moments, and its
 *     eigenvalues are powers of `kept`.
 *  2. Along a flat axis on which the grid is mirrored, the even and odd parts are separate blocks.
 *  3. In a reversible problem Y(-c) is the conjugate of Y(c), so half of the groups serve.
 *
 * For example, on hermite:8 in two dimensions the block that is even in v3 has 32 groups of two
 * complex shapes, or 128 entries of Y. GSIS adds 6 of D. tests/unit/real_solvers.c runs that. */
#ifndef KS_INEXACT_MAP_H
#define KS_INEXACT_MAP_H

#include "fourier/passes.h"
#include "fourier/synthetic.h"

/* The real or the imaginary part of a moment. Its four vectors are laid out as Y. */
typedef struct {
    int moment;                      /* its row in the model */
    cplx unit;                       /* 1 or i */
    double *reads_phi, *reads_d;     /* their inner products with Y give Phi and D */
    double *gain_of_phi, *gain_of_d; /* what a unit of Phi, and of D, adds to Y in a sweep */
    double scale;                    /* a state holds D times this */
} ks_real_moment;

typedef struct {
    const kinstab_problem *problem;
    const ks_model *model;
    ks_passes passes;
    ks_correction correction;
    int axes;            /* a sweep depends on this many components of c; the other axes are flat */
    unsigned split_axes; /* the flat axes along which the grid is mirrored, one bit each */
    bool reversible;     /* the modes theta and -theta then have the same eigenvalues */

    /* The rest is of the chosen block. A state is `complex_count` pairs (real part, imaginary part)
     * of Y, then real entries of Y up to `y_size`, and then D up to `size`. D could be found from
     * Y, but can be far larger: apart and scaled, it leaves the eigenvalues well conditioned. */
    unsigned odd_axes;
    size_t complex_count, y_size, size;
    double *kept; /* laid out as Y */
    double largest_kept;
    cplx kept_without_moments; /* the largest `kept` of the part of h that the state leaves out */
    int moment_count, gain_count; /* the first `gain_count` enter the gain term, and have a D */
    ks_real_moment moments[2 * KS_MOST_MOMENTS];
} ks_inexact_map;

/* The problem's grid must have been through ks_fit_grid. Free the map also if this fails. */
kinstab_status ks_inexact_map_new(const kinstab_problem *problem, const ks_model *model,
                                  ks_inexact_map **map);
void ks_inexact_map_free(ks_inexact_map *map);

/* Makes T the block that is odd along these of the split axes, and even along the others. */
kinstab_status ks_inexact_choose_block(ks_inexact_map *map, unsigned odd_axes);

/* Replaces the state x by factor T x. */
void ks_inexact_apply(const ks_inexact_map *map, double factor, double *x);

/* The rounding error of that product, over the larger of the lengths of x and T x. */
double ks_inexact_rounding(const ks_inexact_map *map);

/* Phi + D of a state: the error of the moments that the next sweep starts from. */
void ks_inexact_guess(const ks_inexact_map *map, const double *x, cplx guess[KS_MOST_MOMENTS]);

#endif
