#include "numerics/search.h"

#include <stdlib.h>

/* At the spacings in use a peak tops its nearest sample by a few percent, so a local maximum that
 * is 15% below the best cannot overtake it. Plateaus have many; the highest few are enough. */
static const double CONTENDER = 0.85;
enum { MOST_CLIMBS = 4, MOST_ROUNDS = 200 };

static ks_peak sample_point(const ks_box *box, size_t index) {
    ks_peak point = {0};
    for (int d = 0; d < box->axes; index /= box->samples[d++])
        if (box->samples[d] > 1)
            point.x[d] = (double)(index % box->samples[d]) / (double)(box->samples[d] - 1);
    return point;
}

static bool is_local_maximum(const ks_box *box, const double *values, size_t index) {
    size_t stride = 1;
    for (int d = 0; d < box->axes; stride *= box->samples[d++]) {
        size_t at = index / stride % box->samples[d];
        if ((at > 0 && values[index - stride] >= values[index]) ||
            (at + 1 < box->samples[d] && values[index + stride] > values[index]))
            return false;
    }
    return true;
}

static int find_contenders(const ks_box *box, const double *values, size_t count, ks_peak *peaks) {
    int found = 0;
    for (size_t i = 0; i < count; i++) {
        if (!is_local_maximum(box, values, i))
            continue;
        int at = found++;
        for (; at > 0 && peaks[at - 1].value < values[i]; at--)
            peaks[at] = peaks[at - 1];
        peaks[at] = sample_point(box, i);
        peaks[at].value = values[i];
        found -= found > MOST_CLIMBS;
    }
    while (found > 1 && peaks[found - 1].value < CONTENDER * peaks[0].value)
        found--;
    return found;
}

static bool try_move(const ks_box *box, ks_peak *peak, int d, double step) {
    ks_peak trial = *peak;
    trial.x[d] = fmin(1, fmax(0, peak->x[d] + step / (double)(box->samples[d] - 1)));
    if (trial.x[d] == peak->x[d])
        return false;
    trial.value = box->f(trial.x, box->context);
    /* A gain that is only round-off would keep the search wandering on a plateau. */
    if (!(trial.value > peak->value + 4 * KS_EPS * fabs(peak->value)))
        return false;
    *peak = trial;
    return true;
}

/* A compass search, which unlike a gradient method copes with the kinks where modes cross. Along
 * one axis the peak is bracketed, so the step can shrink after every round. */
static void climb(const ks_box *box, ks_peak *peak) {
    double step = 0.5;
    for (int round = 0; round < MOST_ROUNDS && step > box->resolution; round++) {
        bool moved = false;
        int free_axes = 0;
        for (int d = 0; d < box->axes; d++)
            if (box->samples[d] > 1) {
                free_axes++;
                moved |= try_move(box, peak, d, step) || try_move(box, peak, d, -step);
            }
        if (!moved || free_axes == 1)
            step /= 2;
    }
}

kinstab_status ks_maximise(const ks_box *box, ks_peak *best) {
    size_t count = 1;
    ks_peak peaks[MOST_CLIMBS + 1] = {0};
    for (int d = 0; d < box->axes; d++)
        count *= box->samples[d];
    double *values = malloc(count * sizeof *values);
    if (!values)
        return KINSTAB_NO_MEMORY;
#pragma omp parallel for num_threads(box->threads) if (box->threads > 1)
    for (size_t i = 0; i < count; i++)
        values[i] = box->f(sample_point(box, i).x, box->context);
    int found = find_contenders(box, values, count, peaks);
    free(values);
    if (peaks[0].value >= box->refine_from && peaks[0].value < box->refine_to) {
#pragma omp parallel for num_threads(box->threads) if (box->threads > 1 && found > 1)
        for (int i = 0; i < found; i++)
            climb(box, &peaks[i]);
    }
    *best = peaks[0];
    for (int i = 1; i < found; i++)
        if (peaks[i].value > best->value)
            *best = peaks[i];
    return KINSTAB_OK;
}

/* False position on a log scale. An end that stays put has its weight halved (the Illinois rule),
 * and every fourth step bisects, so that a jump in f cannot stall the search. */
double ks_last_below(double (*f)(double x, const void *context), const void *context, double level,
                     ks_sample below, ks_sample above, double width) {
    double short_by = level - below.value, over_by = above.value - level;
    int last_side = 0;
    for (int step = 1; fabs(log(above.x / below.x)) > width; step++) {
        double least = 0.4 * width / fabs(log(above.x / below.x));
        double share = step % 4 && isfinite(over_by) ? short_by / (short_by + over_by) : 0.5;
        double x = ks_log_between(below.x, above.x, fmin(1 - least, fmax(least, share)));
        double value = f(x, context);
        if (value < level) {
            below.x = x;
            short_by = level - value;
            over_by /= last_side < 0 ? 2 : 1;
        } else {
            above.x = x;
            over_by = value - level;
            short_by /= last_side > 0 ? 2 : 1;
        }
        last_side = value < level ? -1 : 1;
    }
    return below.x;
}
