/* A complex matrix in each lane, with what squaring.h needs of it. */
#ifndef KS_FAST_COMPLEX_MATRIX_H
#define KS_FAST_COMPLEX_MATRIX_H

#include "fourier/fast/general/complex_lanes.h"
#include "fourier/fast/general/plan.h"

/* [size][size]. The size is even, with a row and a column of zeros if need be. */
typedef struct {
    int size;
    clanes at[KS_MOST_IN_GAIN * KS_MOST_IN_GAIN];
} matrix;

/* The rounding of a product, over the product of the norms. An entry sums two real terms for each
 * moment, each of which rounds by half of KS_EPS, and is then scaled. */
#define PRODUCT_ROUNDING ((KS_MOST_IN_GAIN + 2) * KS_EPS)

_Static_assert(KS_MOST_IN_GAIN % 2 == 0, "round KS_MOST_IN_GAIN up: products go by 2 x 2 blocks");

/* Returns the squared norm of the product. Blocks of 2 x 2 keep eight sums under way. */
static lanes multiply(const matrix *a, const matrix *b, matrix *restrict product) {
    int n = product->size = a->size;
    lanes norm = all(0);
    for (int i = 0; i < n; i += 2)
        for (int j = 0; j < n; j += 2) {
            clanes sum[4] = {c_all(0), c_all(0), c_all(0), c_all(0)};
            for (int k = 0; k < n; k++) {
                KS_UNROLL
                for (int m = 0; m < 4; m++)
                    sum[m] =
                        c_add_product(sum[m], a->at[(i + m / 2) * n + k], b->at[k * n + j + m % 2]);
            }
            KS_UNROLL
            for (int m = 0; m < 4; m++)
                product->at[(i + m / 2) * n + j + m % 2] = sum[m];
            norm += (c_square(sum[0]) + c_square(sum[1])) + (c_square(sum[2]) + c_square(sum[3]));
        }
    return norm;
}

/* Returns the squared norm of the result. */
static lanes rescale(const matrix *from, lanes factor, matrix *to) {
    lanes norm = all(0);
    to->size = from->size;
    for (int i = 0; i < from->size * from->size; i++) {
        to->at[i] = c_scale(factor, from->at[i]);
        norm += c_square(to->at[i]);
    }
    return norm;
}

#endif
