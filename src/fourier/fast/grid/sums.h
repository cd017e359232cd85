/* The moments of the error that a sweep leaves, on a mirrored velocity grid. All follow from
 *
 *     sum over the nodes of weight * v1^l v2^m v3^n / A,    A = 1 + transport
 *
 * which is taken one axis at a time. A(-v) is the conjugate of A(v), so the sums of even degree are
 * real, and those of odd degree are -i times a real number. That number is kept. Odd moments are
 * counted in units of -i too, which makes every matrix real.
 *
 * For example, on hermite:2 with A = 1 + i v1, the sums of 1 and of v1 are 2/3 and -i/3.
 * tests/unit/kernel_parts.c runs that. */
#ifndef KS_FAST_GRID_SUMS_H
#define KS_FAST_GRID_SUMS_H

#include "fourier/fast/grid/folded_grid.h"
#include "fourier/fast/wave_lanes.h"
#include "kinetic/polynomial.h"

/* From the values at the signs ++, +-, -+, -- of v2 and v3, the parts by parity in each. */
KS_INLINE void by_parity(const lanes x[4], lanes parts[2][2]) {
    lanes even = x[0] + x[1], odd = x[0] - x[1], far_even = x[2] + x[3], far_odd = x[2] - x[3];
    parts[0][0] = even + far_even;
    parts[1][0] = even - far_even;
    parts[0][1] = odd + far_odd;
    parts[1][1] = odd - far_odd;
}

/* 1 / A at a line's nodes: [0] is the real part and [1] minus the imaginary one, each at the four
 * signs of v2 and v3. Without the terms in v3, A is line_a + i sides[the sign of v2]. In a loop of
 * their own, the divisions of several nodes overlap. */
KS_INLINE void invert(const transport *t, lanes line_a, const lanes sides[2], const ks_fold *nodes,
                      size_t count, lanes values[][2][4]) {
    for (size_t k = 0; k < count; k++) {
        lanes a = line_a + t->damping[2] * nodes[k].v, last = t->slope[2] * nodes[k].v,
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
                    table[ks_place_of(l, m, n)] += plane->power[l] * inner[l % 2][m][n];
            if (m + n <= degree)
                inner[0][m][n] = inner[1][m][n] = all(0);
        }
    }
}

/* Fills the table, by ks_place_of, up to that degree. */
KS_INLINE void sum_monomials(int degree, const ks_folded_grid *grid, const transport *t,
                             lanes *restrict table) {
    lanes plane_sum[2][KS_ORDERS][KS_ORDERS] = {{{{0}}}}, values[KS_LONGEST_LINE][2][4];
    const ks_fold *line = grid->lines, *node = grid->nodes;
    for (int i = 0; i < ks_place_of(degree + 1, 0, 0); i++)
        table[i] = all(0);
    for (const ks_fold *plane = grid->planes; plane < grid->planes + grid->plane_count; plane++) {
        lanes a = 1 + t->time_term.re + t->damping[0] * plane->v, b = t->slope[0] * plane->v;
        for (; line < grid->lines + plane->end; node = grid->nodes + line++->end) {
            const lanes sides[2] = {b + t->slope[1] * line->v, b - t->slope[1] * line->v};
            size_t count = (size_t)(grid->nodes + line->end - node);
            invert(t, a + t->damping[1] * line->v, sides, node, count, values);
            add_line(degree, 0, line, node, count, values, plane_sum);
            add_line(degree, 1, line, node, count, values, plane_sum);
        }
        add_plane(degree, plane, plane_sum, table);
    }
}

/* ---- The moments ---- */

/* The sums of monomials times 1, H and H^2, where H = v^2 - 5/2, up to the degree 7 in all. */
typedef struct {
    lanes plain[120], once[56], twice[20];
    double shakhov; /* the factor of the heat flux in the gain term */
} grid_sums;

KS_INLINE void times_h(int degree, const lanes *from, lanes *to) {
    KS_UNROLL
    for (int l = 0; l <= degree; l++) {
        KS_UNROLL
        for (int m = 0; m <= degree; m++) {
            KS_UNROLL
            for (int n = 0; n <= degree; n++)
                if (l + m + n <= degree)
                    to[ks_place_of(l, m, n)] =
                        from[ks_place_of(l + 2, m, n)] + from[ks_place_of(l, m + 2, n)] +
                        from[ks_place_of(l, m, n + 2)] - 2.5 * from[ks_place_of(l, m, n)];
        }
    }
}

/* `degree` is that of the highest moment wanted, plus the gain term's 3. */
KS_INLINE void fill_sums(int degree, const ks_folded_grid *grid, const transport *t, grid_sums *s) {
    sum_monomials(degree, grid, t, s->plain);
    times_h(degree - 2, s->plain, s->once);
    times_h(degree - 4, s->once, s->twice);
}

enum { NONE = 3 }; /* in place of an axis */

/* The moment of v_i v_j v_k, or of that times H, as a row with an entry for each moment of the
 * guess. Their shapes in the gain term are 1, 2 v, H + 1 and shakhov * v H. */
KS_INLINE void moment(const grid_sums *s, bool with_h, int i, int j, int k, lanes row[KS_MOMENTS]) {
    const lanes *low = with_h ? s->once : s->plain, *high = with_h ? s->twice : s->once;
    int l = (i == 0) + (j == 0) + (k == 0), m = (i == 1) + (j == 1) + (k == 1),
        n = (i == 2) + (j == 2) + (k == 2);
    double sign = (l + m + n) % 2 ? 1 : -1; /* (-i)^2, of an odd sum times an odd guess */
    row[KS_RHO] = low[ks_place_of(l, m, n)];
    row[KS_TAU] = high[ks_place_of(l, m, n)] + low[ks_place_of(l, m, n)];
    KS_UNROLL
    for (int d = 0; d < 3; d++) {
        int raised = ks_place_of(l + (d == 0), m + (d == 1), n + (d == 2));
        row[KS_U + d] = 2 * sign * low[raised];
        row[KS_Q + d] = s->shakhov * sign * high[raised];
    }
}

KS_INLINE void add_row(lanes sum[KS_MOMENTS], lanes factor, const lanes row[KS_MOMENTS]) {
    KS_UNROLL
    for (int j = 0; j < KS_MOMENTS; j++)
        sum[j] += factor * row[j];
}

/* C of equation (1). tau is (2/3) (H + 1). */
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
