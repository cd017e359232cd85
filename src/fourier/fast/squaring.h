/* Spectral radii of real 8x8 matrices from the norms of their repeated squares: the N-th root of
 * the norm of G^N is never below the radius, and tends to it. Norms are Frobenius's. */
#ifndef KS_FAST_SQUARING_H
#define KS_FAST_SQUARING_H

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

/* Whether every matrix within `error` of g has a radius below the level, in each lane. The error
 * and the rounding are carried through the squares. 20 of them tell radii 1e-6 apart. */
static bool is_below(const matrix *g, lanes error, double level) {
    matrix power[2];
    lanes norm = root(rescale(g, all(1 / level), &power[0]));
    bool below[WIDTH] = {false};
    error = error / level + KS_EPS * norm;
    for (int step = 0;; step++) {
        bool all_below = true, hopeless = step == 20;
        for (int i = 0; i < WIDTH; i++) {
            below[i] |= norm[i] + error[i] < 1;
            all_below &= below[i];
            hopeless |= !below[i] && !(error[i] < 1);
        }
        if (all_below || hopeless)
            return all_below;
        error = (2 * norm + error) * error + PRODUCT_ROUNDING * norm * norm;
        norm = root(multiply(&power[step % 2], &power[step % 2], &power[1 - step % 2]));
    }
}

/* After 46 squares, a factor of 10 in the norm is 3e-14 in its root. */
enum { SQUARES = 46 };

/* The radius. `error` arrives as that of g, and leaves as an estimate for the radius. The powers
 * tend to a projector, whose norm is the condition number of the slowest eigenvalue and shows as
 * the loss of norm in a squaring. `power` gets the last of them. */
static lanes radius_by_squares(const matrix *g, lanes *error, matrix *power) {
    matrix square;
    lanes norm[SQUARES + 1], condition = all(1), radius = all(1);
    norm[0] = root(rescale(g, all(1), &square));
    for (int step = 0; step < SQUARES; step++) {
        rescale(&square, 1 / norm[step], power);
        norm[step + 1] = root(multiply(power, power, &square));
        for (int i = 0; i < WIDTH; i++)
            condition[i] =
                condition[i] * norm[step + 1][i] < 1 ? 1 / norm[step + 1][i] : condition[i];
    }
    for (int step = SQUARES; step >= 0; step--)
        radius = norm[step] * root(radius);
    *error = condition * (*error + PRODUCT_ROUNDING * (norm[0] + condition * radius)) +
             (2 + condition) * radius / (double)(1ULL << SQUARES);
    return radius;
}

#endif
