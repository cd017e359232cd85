/* The loops of a box's sweep over its cells, with the velocities side by side in vector registers.
 * They are built once for each instruction set. In the units of docs/box.md, a pass is
 *
 *     Y += P^-1 (g.Phi - A Y),    A = a + sum over d of |v_d| (a stencil along d)
 *
 * The sweep solvers choose P; LU-SGS is that of Yoon and Jameson (1988). study/box/box.h has an
 * example of the whole iteration.
 *
 * A lane is one real number of Y in a cell. With a frequency, lanes come in pairs, a real and an
 * imaginary part. A bundle is up to four registers of lanes that stream towards the same corner. */
#ifndef KS_BOX_KERNEL_H
#define KS_BOX_KERNEL_H

#include "solver/state.h"

/* One row of the stencil along a direction, for molecules that stream one way. */
typedef struct {
    size_t index, depth;                 /* of its cell in the mesh; the cells upstream of it */
    double upstream[2], own, downstream; /* the weights, nearest cell first */
    double first_order;                  /* `own` of first-order upwind */
    double pseudo_time;                  /* what P would gain, were this the cell's least width */
    bool is_first;                       /* a side or another subdomain lies just upstream */
} ks_stencil_row;

enum { KS_GHOSTS = 3, KS_BUNDLE_REGISTERS = 4 };

typedef struct {
    size_t first, lanes; /* among all lanes */
    bool backward[3];
    double *h, *defect; /* [cell][lane] */
    /* [KS_GHOSTS][face][lane]: the stencil's two values upstream of the mesh, and the one
     * downstream. At a side that is not periodic, the first is the value that comes in. */
    double *ghosts[3];
    /* The cells whose h the next pass reads, so that it is a part of the iteration's state. */
    const size_t *state_cells;
    size_t state_cell_count;
} ks_bundle;

/* The mesh and the velocities. A table has a number for every lane, and is aligned for any
 * register. */
typedef struct {
    int dimensions;
    size_t n[3], cells, lanes, bundle_count;
    bool is_complex;
    ks_bundle *bundles;
    /* [direction][backward][n], in the order of a march. That takes the subdomains against the
     * stream, so that what it reads from another one still has the last pass's value. */
    ks_stencil_row *rows[3][2];
    double *speed[3]; /* |v_d| */
} ks_streams;

/* g.Phi: the sum over m of field[m] in a cell times shape[m] in a lane. `uniform`, unless NULL, is
 * added to that in every cell. */
typedef struct {
    int count;
    const cplx *field[KS_MOST_MOMENTS];
    const double *shape[KS_MOST_MOMENTS], *uniform;
} ks_source;

typedef struct {
    ks_source source;
    cplx diagonal; /* a */
    double lagged_loss;
    kinstab_sweep_solver solver;
} ks_pass;

/* The sums over the lanes of weight[m] times h, or times the defect. */
typedef struct {
    int count;
    cplx *field[KS_SLOTS];
    const double *weight[KS_SLOTS];
    bool of_defect;
} ks_sums;

typedef void ks_bundle_loop(const ks_streams *streams, const ks_bundle *bundle,
                            const ks_pass *pass);

typedef struct {
    size_t width; /* the lanes of a register */
    ks_bundle_loop *pass;
    ks_bundle_loop *defect; /* sets `defect` to the source less A Y */
    ks_bundle_loop *add;    /* adds the source to h in the state's cells */
    void (*sum)(const ks_streams *streams, const ks_sums *sums, size_t first_cell, size_t end);
} ks_box_kernel;

extern const ks_box_kernel ks_kernel_avx512_box, ks_kernel_avx2_box, ks_kernel_portable_box;

#endif
