/* The sums of weight * v1^l v2^m v3^n / (A + i B) over a mirrored grid, one axis at a time. Those
 * of even degree are real. Those of odd degree are -i times a real number, which is what is kept.
 */
#ifndef KS_FAST_GRID_SUMS_H
#define KS_FAST_GRID_SUMS_H

#include "fourier/fast/grid/folded_grid.h"
#include "numerics/lanes.h"

/* A = a + sum of damping_d |v_d|, and B = sum of slope_d v_d. */
typedef struct {
    lanes a, damping[3], slope[3];
} denominator;

/* The place of a monomial, by rising degree. There are 120 up to degree 7, 56 up to 5, 20 to 3. */
KS_INLINE int at(int l, int m, int n) {
    int degree = l + m + n, rest = m + n;
    return degree * (degree + 1) * (degree + 2) / 6 + rest * (rest + 1) / 2 + n;
}

/* From the values at the signs ++, +-, -+, -- of v2 and v3, the parts by parity in each. */
KS_INLINE void by_parity(const lanes x[4], lanes parts[2][2]) {
    lanes even = x[0] + x[1], odd = x[0] - x[1], far_even = x[2] + x[3], far_odd = x[2] - x[3];
    parts[0][0] = even + far_even;
    parts[1][0] = even - far_even;
    parts[0][1] = odd + far_odd;
    parts[1][1] = odd - far_odd;
}

/* 1 / (A + i B) at a line's nodes: [0] is the real part and [1] minus the imaginary one, each at
 * the four signs. `sides` holds B without its last term, for each sign of v2. In a loop of their
 * own, the divisions of several nodes overlap. */
KS_INLINE void invert(const denominator *y, lanes line_a, const lanes sides[2],
                      const ks_fold *nodes, size_t count, lanes values[][2][4]) {
    for (size_t k = 0; k < count; k++) {
        lanes a = line_a + y->damping[2] * nodes[k].v, last = y->slope[2] * nodes[k].v,
              square = a * a;
        KS_UNROLL
        for (int i = 0; i < 4; i++) {
            lanes b = i % 2 ? sides[i / 2] - last : sides[i / 2] + last,
                  per_norm = 1 / (b * b + square);
            values[k][0][i] = a * per_norm;
            values[k][1][i] = b * per_norm;
        }
    }
}

/* Adds a line to its plane's sums of even or of odd degree, as either half fits the registers. The
 * first index of a sum is only the parity of the power of v1 so far. */
KS_INLINE void add_line(int degree, int odd, const ks_fold *line, const ks_fold *nodes,
                        size_t count, lanes values[][2][4], lanes sum[2][KS_ORDERS][KS_ORDERS]) {
    lanes inner[2][KS_ORDERS] = {{{0}}}; /* by the parity of the power of v2, and the power of v3 */
    for (size_t k = 0; k < count; k++) {
        lanes parts[2][2];
        by_parity(values[k][odd], parts);
        KS_UNROLL
        for (int n = 0; n <= degree; n++) {
            inner[0][n] += nodes[k].power[n] * parts[0][n % 2];
            inner[1][n] += nodes[k].power[n] * parts[1][n % 2];
        }
    }
    KS_UNROLL
    for (int m = 0; m <= degree; m++) {
        KS_UNROLL
        for (int n = 0; n <= degree; n++) {
            int l = (odd + m + n) % 2;
            if (l + m + n <= degree)
                sum[l][m][n] += line->power[m] * inner[m % 2][n];
        }
    }
}

/* Also clears the plane's sums for the next. */
KS_INLINE void add_plane(int degree, const ks_fold *plane, lanes inner[2][KS_ORDERS][KS_ORDERS],
                         lanes *table) {
    KS_UNROLL
    for (int m = 0; m <= degree; m++) {
        KS_UNROLL
        for (int n = 0; n <= degree; n++) {
            KS_UNROLL
            for (int l = 0; l <= degree; l++)
                if (l + m + n <= degree)
                    table[at(l, m, n)] += plane->power[l] * inner[l % 2][m][n];
            if (m + n <= degree)
                inner[0][m][n] = inner[1][m][n] = all(0);
        }
    }
}

KS_INLINE void sum_grid(int degree, const ks_folded_grid *grid, const denominator *y,
                        lanes *restrict table) {
    lanes plane_sum[2][KS_ORDERS][KS_ORDERS] = {{{{0}}}}, values[KS_LONGEST_LINE][2][4];
    const ks_fold *line = grid->lines, *node = grid->nodes;
    for (int i = 0; i < at(degree + 1, 0, 0); i++)
        table[i] = all(0);
    for (const ks_fold *plane = grid->planes; plane < grid->planes + grid->plane_count; plane++) {
        lanes a = y->a + y->damping[0] * plane->v, b = y->slope[0] * plane->v;
        for (; line < grid->lines + plane->end; node = grid->nodes + line++->end) {
            const lanes sides[2] = {b + y->slope[1] * line->v, b - y->slope[1] * line->v};
            size_t count = (size_t)(grid->nodes + line->end - node);
            invert(y, a + y->damping[1] * line->v, sides, node, count, values);
            add_line(degree, 0, line, node, count, values, plane_sum);
            add_line(degree, 1, line, node, count, values, plane_sum);
        }
        add_plane(degree, plane, plane_sum, table);
    }
}

#endif
