/* A real 8x8 matrix in each lane, with what squaring.h needs of it. */
#ifndef KS_FAST_REAL_MATRIX_H
#define KS_FAST_REAL_MATRIX_H

#include "kinetic/problem.h"
#include "numerics/lanes.h"

typedef struct {
    lanes at[KS_MOMENTS][KS_MOMENTS];
} matrix;

/* The rounding of a product, over the product of the norms: sums of eight, and a scaling. */
#define PRODUCT_ROUNDING (5 * KS_EPS)

/* Returns the squared norm of the product. */
static lanes multiply(const matrix *a, const matrix *b, matrix *restrict product) {
    lanes norm[2] = {{0}};
    /* Blocks of 2 x 4 keep eight sums under way, with few loads. */
    for (int i = 0; i < KS_MOMENTS; i += 2)
        for (int j = 0; j < KS_MOMENTS; j += 4) {
            lanes sum[8];
            KS_UNROLL
            for (int k = 0; k < KS_MOMENTS; k++) {
                KS_UNROLL
                for (int n = 0; n < 8; n++) {
                    lanes term = a->at[i + n / 4][k] * b->at[k][j + n % 4];
                    sum[n] = k ? sum[n] + term : term;
                }
            }
            KS_UNROLL
            for (int n = 0; n < 8; n++) {
                product->at[i + n / 4][j + n % 4] = sum[n];
                norm[n % 2] += sum[n] * sum[n];
            }
        }
    return norm[0] + norm[1];
}

/* Returns the squared norm of the result. */
KS_INLINE lanes rescale(const matrix *from, lanes factor, matrix *to) {
    lanes norm[4] = {{0}};
    for (int i = 0; i < KS_MOMENTS; i++) {
        KS_UNROLL
        for (int j = 0; j < KS_MOMENTS; j++) {
            to->at[i][j] = factor * from->at[i][j];
            norm[j % 4] += to->at[i][j] * to->at[i][j];
        }
    }
    return (norm[0] + norm[1]) + (norm[2] + norm[3]);
}

#endif
