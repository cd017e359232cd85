/* The moments of the error that a sweep leaves, from the sums over the grid. Each is a row with an
 * entry for each moment of the guess. Odd moments are counted in units of -i, which makes all real.
 */
#ifndef KS_FAST_GRID_MOMENTS_H
#define KS_FAST_GRID_MOMENTS_H

#include "fourier/fast/grid/sums.h"

/* The sums of monomials times h^0, h^1 and h^2, where h = v^2 - 5/2. */
typedef struct {
    lanes plain[120], once[56], twice[20];
    double shakhov;
} grid_sums;

KS_INLINE void times_h(int degree, const lanes *from, lanes *to) {
    KS_UNROLL
    for (int l = 0; l <= degree; l++) {
        KS_UNROLL
        for (int m = 0; m <= degree; m++) {
            KS_UNROLL
            for (int n = 0; n <= degree; n++)
                if (l + m + n <= degree)
                    to[at(l, m, n)] = from[at(l + 2, m, n)] + from[at(l, m + 2, n)] +
                                      from[at(l, m, n + 2)] - 2.5 * from[at(l, m, n)];
        }
    }
}

/* `degree` is that of the highest moment wanted, plus the gain term's 3. */
KS_INLINE void fill_sums(int degree, const ks_folded_grid *grid, const denominator *y,
                         grid_sums *s) {
    sum_grid(degree, grid, y, s->plain);
    times_h(degree - 2, s->plain, s->once);
    times_h(degree - 4, s->once, s->twice);
}

enum { NONE = 3 }; /* in place of an axis */

/* The moment of v_i v_j v_k, or of that times h. The gain term is 1, 2 v, h + 1, shakhov * v h. */
KS_INLINE void moment(const grid_sums *s, bool with_h, int i, int j, int k, lanes row[KS_MOMENTS]) {
    const lanes *low = with_h ? s->once : s->plain, *high = with_h ? s->twice : s->once;
    int l = (i == 0) + (j == 0) + (k == 0), m = (i == 1) + (j == 1) + (k == 1),
        n = (i == 2) + (j == 2) + (k == 2);
    double sign = (l + m + n) % 2 ? 1 : -1; /* (-i)^2, of an odd sum times an odd guess */
    row[KS_RHO] = low[at(l, m, n)];
    row[KS_TAU] = high[at(l, m, n)] + low[at(l, m, n)];
    KS_UNROLL
    for (int d = 0; d < 3; d++) {
        int raised = at(l + (d == 0), m + (d == 1), n + (d == 2));
        row[KS_U + d] = 2 * sign * low[raised];
        row[KS_Q + d] = s->shakhov * sign * high[raised];
    }
}

KS_INLINE void add_row(lanes sum[KS_MOMENTS], lanes factor, const lanes row[KS_MOMENTS]) {
    KS_UNROLL
    for (int j = 0; j < KS_MOMENTS; j++)
        sum[j] += factor * row[j];
}

/* C of equation (1). tau is (2/3) (h + 1). */
KS_INLINE void sweep_matrix(const grid_sums *s, lanes c[KS_MOMENTS][KS_MOMENTS]) {
    moment(s, false, NONE, NONE, NONE, c[KS_RHO]);
    moment(s, true, NONE, NONE, NONE, c[KS_TAU]);
    KS_UNROLL
    for (int j = 0; j < KS_MOMENTS; j++)
        c[KS_TAU][j] = 2.0 / 3 * (c[KS_TAU][j] + c[KS_RHO][j]);
    KS_UNROLL
    for (int d = 0; d < 3; d++) {
        moment(s, false, d, NONE, NONE, c[KS_U + d]);
        moment(s, true, d, NONE, NONE, c[KS_Q + d]);
    }
}

#endif
