/* The loops of a box's sweep over its cells, with the velocities side by side in vector registers.
 * They are built once for each instruction set. In the units of docs/box.md, a pass is
 *
 *     Y += P^-1 (g.Phi - A Y),    A = a + sum over d of |v_d| (a stencil along d)
 *
 * A lane is one real number of Y in a cell. With a frequency, lanes come in pairs, a real and an
 * imaginary part. A bundle is up to four registers of lanes that stream towards the same corner. */
#ifndef KS_BOX_KERNEL_H
#define KS_BOX_KERNEL_H

#include "solver/state.h"

/* A cell along one direction, as molecules that stream one way see it. */
typedef struct {
    size_t index, rank;                  /* in the mesh; the number of cells upstream of it */
    double upstream[2], own, downstream; /* its row of the stencil, nearest cell first */
    double first_order;                  /* `own` of first-order upwind */
    double pseudo_time;                  /* what P would gain, were this its smallest width */
    bool cut;                            /* a side or another subdomain lies just upstream */
} ks_station;

enum { KS_BEYOND = 3 };

typedef struct {
    size_t first, lanes; /* among all lanes */
    bool backward[3];
    double *h, *defect; /* [cell][lane] */
    /* [KS_BEYOND][face][lane]: the stencil's two values upstream of the mesh, and the one
     * downstream. At a side that is not periodic, the first is the value that comes in. */
    double *beyond[3];
} ks_bundle;

/* Each table has a number for every lane, and is aligned for any register. */
typedef struct {
    int dimensions;
    size_t n[3], cells, lanes, bundle_count;
    bool is_complex;
    ks_bundle *bundles;
    /* [direction][backward][n], in the order of a march. That takes the subdomains against the
     * stream, so that what it reads from another one still has the last pass's value. */
    ks_station *stations[3][2];
    double *speed[3]; /* |v_d| */
} ks_streams;

/* The sum over m of field[m] in a cell times shape[m] in a lane, and a shape of its own. */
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

typedef struct {
    size_t width; /* the lanes of a register */
    void (*pass)(const ks_streams *streams, const ks_bundle *bundle, const ks_pass *pass);
    /* Sets `defect` to the source less A Y. */
    void (*defect)(const ks_streams *streams, const ks_bundle *bundle, const ks_pass *pass);
    /* Adds the source to h in the listed cells. */
    void (*add)(const ks_streams *streams, const ks_bundle *bundle, const ks_source *source,
                const size_t *cells, size_t count);
    void (*sum)(const ks_streams *streams, const ks_sums *sums, size_t first_cell, size_t end);
} ks_box_kernel;

extern const ks_box_kernel ks_kernel_avx512_box, ks_kernel_avx2_box, ks_kernel_portable_box;

#endif
