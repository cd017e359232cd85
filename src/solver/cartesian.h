/* The synthetic half of a step on a Cartesian mesh of any spacing, which the channel and the box
 * share. Each cell balances the fluxes through its faces. With f_i at the point of cell i, and h
 * the distance to the next point, the face between them has
 *
 *     the value  (1 - share) f_i + share f_(i+1),    the slope  (f_(i+1) - f_i) / h.
 *
 * A divergence is the change of the value across a cell, over its width. A second derivative is the
 * same of the slope, and a gradient is the mean of the cell's slopes. A face on a side has neither.
 *
 * For example, the cells with the edges 0, 1, 3, 7 have the centres 0.5, 2, 5. There f = x has the
 * gradients 1, 1, 1 and the second derivatives 1, 0, -1/4. tests/unit/solver_examples.c runs that.
 */
#ifndef KS_CARTESIAN_H
#define KS_CARTESIAN_H

#include "numerics/linalg.h"
#include "numerics/sparse.h"
#include "solver/state.h"

enum { KS_GRADIENT_WEIGHTS, KS_DIVERGENCE_WEIGHTS, KS_SECOND_WEIGHTS };

/* The cells that have one index along a direction. */
typedef struct {
    double width;
    double distance, share; /* of the face towards the next cell */
    /* The indices from two before this one to two after it. They stop at a side, or go round. */
    size_t stencil[5];
    double weights[3][5]; /* of those cells in each derivative */
} ks_slice;

/* What a correction loses through a side. Its value there is that of the last cell, plus
 * `extrapolation` times the excess over the cell before. */
typedef struct {
    double extrapolation;
    /* [law][slow moment], by their rows: the flux along x_d for a unit value. */
    double response[KS_MOST_MOMENTS][KS_MOST_MOMENTS];
} ks_outlet;

/* A field has x1 running fastest. `end` is 0 for a direction's low side, and 1 for its high one. */
typedef struct {
    ks_space space;
    int dimensions;
    size_t n[3], stride[3];
    bool periodic[3];
    ks_slice *slices[3];
    bool is_wide;    /* the outer two of the five weights count */
    bool keeps_slow; /* the cells in `keeps_kinetic` get no correction at all */

    ks_outlet outlets[3][2];
    /* Sets each law's flux along x_d, by its row, of the kinetic solution at one face of a side. */
    void (*kinetic_flux)(const ks_stepper *s, int d, int end, size_t face, cplx *flux);

    /* The matrix has the unknowns [cell][law]. It is `band` if the geometry asks, and else
     * `sparse`. */
    bool is_banded;
    ks_band band;
    ks_sparse *sparse;
    cplx *unknowns, *gradient;
    cplx
        *null_sets; /* for each free state, a set that holds 1 of it and that the laws do not see */
} ks_cartesian;

static inline ks_cartesian *ks_cartesian_of(const ks_stepper *s) {
    return (ks_cartesian *)s->space;
}

static inline size_t ks_index_along(const ks_cartesian *mesh, int d, size_t cell) {
    return cell / mesh->stride[d] % mesh->n[d];
}

/* The cell with the index i along d, in the row that ends at that face of the sides across d. */
static inline size_t ks_cell_behind(const ks_cartesian *mesh, int d, size_t face, size_t i) {
    return face % mesh->stride[d] + (face / mesh->stride[d] * mesh->n[d] + i) * mesh->stride[d];
}

/* The last cell at a face of a side, and the one before it if there is one. */
static inline void ks_cells_at_side(const ks_cartesian *mesh, int d, int end, size_t face,
                                    size_t cell[2]) {
    size_t step = mesh->n[d] > 1 ? mesh->stride[d] : 0;
    cell[0] = ks_cell_behind(mesh, d, face, end ? mesh->n[d] - 1 : 0);
    cell[1] = end ? cell[0] - step : cell[0] + step;
}

static inline bool ks_is_uncorrected(const ks_cartesian *mesh, size_t cell) {
    return mesh->keeps_slow && mesh->space.keeps_kinetic[cell];
}

/* A geometry sets `dimensions`, `n` and `periodic`, and calls the first of these. It then gives
 * each slice its width, distance and share, and calls the second for the weights and volumes. */
kinstab_status ks_cartesian_new(ks_cartesian *mesh);
void ks_fill_cartesian(ks_cartesian *mesh);
void ks_cartesian_free(ks_cartesian *mesh);

/* The `factor` and `solve` of the synthetic half, in cartesian_matrix.c. */
kinstab_status ks_factor_cartesian(const ks_stepper *s);
void ks_solve_cartesian(const ks_stepper *s, cplx *set);

#endif
