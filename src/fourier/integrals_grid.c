/* The table of integrals.h on a velocity grid. It is summed one component at a time: the nodes of a
 * line, the lines of a plane, and then the planes. Where y0 / f_eq is the same all along a line or
 * a plane, the sums that the grid keeps for it serve. */
#include "fourier/integrals.h"

#include <string.h>

typedef struct {
    const ks_denominator *y0;
    const kinstab_velocity *grid;
    bool times_transport, varies_in_plane, varies_in_line;
    double magnitude; /* the sum of |weight / denominator| */
} summation;

/* 1 / A or (A - 1) / A, where `transport` is A - 1. */
static cplx reciprocal(summation *s, cplx transport, double weight) {
    cplx value = (s->times_transport ? transport : 1) / (1 + transport);
    s->magnitude += fabs(weight) * ks_abs1(value);
    return value;
}

static void sum_line(summation *s, const ks_line *line, cplx transport, cplx sum[KS_ORDERS]) {
    cplx shared = s->varies_in_line ? 0 : reciprocal(s, transport, line->sum[0]);
    for (int n = 0; n < KS_ORDERS; n++)
        sum[n] = shared * line->sum[n];
    for (size_t i = line->first; s->varies_in_line && i < line->end; i++) {
        const ks_node *node = &s->grid->nodes[i];
        double p[KS_ORDERS];
        cplx value = node->weight *
                     reciprocal(s, transport + ks_streaming(s->y0, 2, node->v[2]), node->weight);
        ks_hermite_values(node->v[2], KS_ORDERS, p);
        for (int n = 0; n < KS_ORDERS; n++)
            sum[n] += value * p[n];
    }
}

static void sum_plane(summation *s, const ks_plane *plane, cplx sum[KS_ORDERS][KS_ORDERS]) {
    cplx transport = ks_time_term(s->y0) + ks_streaming(s->y0, 0, plane->v1);
    cplx shared = s->varies_in_plane ? 0 : reciprocal(s, transport, plane->sum[0][0]);
    for (int m = 0; m < KS_ORDERS; m++)
        for (int n = 0; m + n < KS_ORDERS; n++)
            sum[m][n] = shared * plane->sum[m][n];
    for (size_t i = plane->first; s->varies_in_plane && i < plane->end; i++) {
        const ks_line *line = &s->grid->lines[i];
        double v2 = s->grid->nodes[line->first].v[1], p[KS_ORDERS];
        cplx inner[KS_ORDERS];
        sum_line(s, line, transport + ks_streaming(s->y0, 1, v2), inner);
        ks_hermite_values(v2, KS_ORDERS, p);
        for (int m = 0; m < KS_ORDERS; m++)
            for (int n = 0; m + n < KS_ORDERS; n++)
                sum[m][n] += p[m] * inner[n];
    }
}

void ks_integrate_grid(const ks_denominator *y0, const kinstab_velocity *grid, bool times_transport,
                       kinstab_integrals *in) {
    summation s = {y0, grid, times_transport,
                   .varies_in_plane = in->last_order[1] || in->last_order[2],
                   .varies_in_line = in->last_order[2] != 0};
    memset(in->table, 0, sizeof in->table);
    for (size_t i = 0; i < grid->plane_count; i++) {
        cplx inner[KS_ORDERS][KS_ORDERS];
        double p[KS_ORDERS];
        sum_plane(&s, &grid->planes[i], inner);
        ks_hermite_values(grid->planes[i].v1, KS_ORDERS, p);
        for (int m = 0; m < KS_ORDERS; m++)
            for (int n = 0; m + n < KS_ORDERS; n++) {
                if (inner[m][n] == 0)
                    continue;
                in->last_order[1] = m > in->last_order[1] ? m : in->last_order[1];
                in->last_order[2] = n > in->last_order[2] ? n : in->last_order[2];
                for (int l = 0; l + m + n < KS_ORDERS; l++)
                    in->table[l][m][n] += p[l] * inner[m][n];
            }
    }
    in->last_order[0] = KS_ORDERS - 1;
    /* The polynomials have norms of up to 6.3, and rounding errors add like a random walk. */
    in->relative_error = 4 * KS_EPS;
    in->absolute_error = KS_EPS * s.magnitude * (16 + sqrt((double)grid->plane_count));
}
