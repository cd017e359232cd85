/* The blocks of a matrix: the sets of moments that it does not couple to each other. Solving each
 * by itself keeps the round-off of a large block out of a small one.
 *
 * For example, for a wave along x1 the paper's C8 has the blocks (rho, u1, tau, q1), (u2, q2) and
 * (u3, q3). tests/unit/models.c runs that. */
#ifndef KS_BLOCKS_H
#define KS_BLOCKS_H

#include "fourier/integrals.h"

typedef struct {
    int size, member[KS_MOST_MOMENTS];
} ks_block;

/* Fills `blocks` for an n x n matrix, and returns how many there are. */
int ks_find_blocks(int n, const ks_row matrix[KS_MOST_MOMENTS], ks_block blocks[KS_MOST_MOMENTS]);

/* Copies a block into a dense matrix, stored by columns. */
void ks_gather_block(const ks_row matrix[KS_MOST_MOMENTS], const ks_block *block, cplx *dense);

/* Clears the rows and columns of the moments that the problem's flow does not carry, and puts
 * `diagonal` where they cross. */
void ks_keep_flow(const ks_model *model, cplx diagonal, ks_row matrix[KS_MOST_MOMENTS]);

/* solution = left^-1 right, all n x n, with its errors: iterative refinement (Wilkinson, 1963). */
kinstab_status ks_solve_rows(int n, const ks_row left[KS_MOST_MOMENTS],
                             const ks_row right[KS_MOST_MOMENTS], ks_row solution[KS_MOST_MOMENTS]);

#endif
