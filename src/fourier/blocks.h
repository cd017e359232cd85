/* The sets of moments that a matrix does not couple. Solving each by itself keeps the round-off
 * of a large block out of a small one. */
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

/* Clears the rows and columns of the moments that are not carried, and puts
 * `diagonal` where they cross. */
void ks_keep_flow(const ks_model *model, cplx diagonal, ks_row matrix[KS_MOST_MOMENTS]);

/* solution = left^-1 right, with a bound on the error of each entry. */
kinstab_status ks_solve_rows(int n, const ks_row left[KS_MOST_MOMENTS],
                             const ks_row right[KS_MOST_MOMENTS], ks_row solution[KS_MOST_MOMENTS]);

#endif
