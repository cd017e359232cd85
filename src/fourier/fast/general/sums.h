/* The tables of plan.h, summed over a velocity grid, and the integrals that follow from them. */
#ifndef KS_FAST_SUMS_H
#define KS_FAST_SUMS_H

#include "fourier/fast/general/complex_lanes.h"
#include "fourier/fast/general/plan.h"

/* The sums of each axis so far, [axis][place]. The first are the table. */
typedef struct {
    clanes along[3][KS_PLACES];
} table;

static void clear_table(const ks_plan *plan, table *t) {
    for (int axis = 0; axis < plan->axes; axis++)
        memset(t->along[axis], 0,
               (size_t)(axis + 1 < plan->axes ? plan->along[axis].count : plan->width) *
                   sizeof **t->along);
}

/* Adds the sums of the next axis to those of this one, and clears them. */
KS_INLINE void hand_outward(const ks_plan *plan, int axis, const double hermite[KS_ORDERS],
                            table *t) {
    const ks_axis_sums *sums = &plan->along[axis];
    clanes *restrict outer = t->along[axis], *restrict inner = t->along[axis + 1];
    for (int i = 0; i < sums->count; i++)
        outer[i] = c_add(outer[i], c_scale(all(hermite[sums->order[i]]), inner[sums->inner[i]]));
    for (int i = 0; i < sums[1].count; i++)
        inner[i] = c_all(0);
}

/* Adds a strip of groups, from `first` on, with a value of w for each. */
static void add_strip(const ks_plan *plan, const ks_strip *strip, size_t first, const clanes *w,
                      table *t) {
    clanes *sums = t->along[plan->axes - 1];
    for (int start = 0; start < plan->width; start += KS_FACTORS_AT_ONCE) {
        const double *factors = plan->factors + first * (size_t)plan->width + start;
        clanes sum[KS_FACTORS_AT_ONCE];
        KS_UNROLL
        for (int i = 0; i < KS_FACTORS_AT_ONCE; i++)
            sum[i] = sums[start + i];
        for (size_t b = 0; b < strip->end - first; b++, factors += plan->width) {
            KS_UNROLL
            for (int i = 0; i < KS_FACTORS_AT_ONCE; i++)
                sum[i] = c_add(sum[i], c_scale(all(factors[i]), w[b]));
        }
        KS_UNROLL
        for (int i = 0; i < KS_FACTORS_AT_ONCE; i++)
            sums[start + i] = sum[i];
    }
    if (plan->axes == 3)
        hand_outward(plan, 1, strip->hermite[1], t);
    if (plan->axes > 1 && strip->ends_plane)
        hand_outward(plan, 0, strip->hermite[0], t);
}

/* Fills [test][shape], in rows that are `width` apart. `tables` holds that of Y and, with
 * consistency terms, that of (A - 1) Y. */
static void fill_integrals(const ks_plan *plan, const ks_moment_block *block,
                           const ks_integral_list *list, const table tables[2], ptrdiff_t width,
                           clanes *rows) {
    const int *first = list->first;
    for (int test = 0; test < block->tests; test++, rows += width) {
        const clanes *sums = tables[test >= block->transported].along[0];
        for (int j = 0; j < list->shapes; j++, first++) {
            clanes sum = c_all(0);
            for (const ks_table_term *t = plan->terms + first[0]; t < plan->terms + first[1]; t++)
                sum = c_add(sum, c_scale(all(t->factor), sums[t->place]));
            rows[j] = sum;
        }
    }
}

#endif
