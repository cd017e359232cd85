#include "study/logs/history.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

/* The relative change of a growing solution settles at 1 or above. A residual that has fallen two
 * decades to such a level, and stayed there, merely has large units. */
static bool is_stuck_above_one(const double *r, size_t first, size_t end) {
    double least = INFINITY;
    for (size_t i = first; i < end; i++)
        least = fmin(least, r[i]);
    return r[end - 1] >= 1 && (r[end - 1] > r[first] / 100 || r[end - 1] > 10 * least);
}

static void count_step(const ks_history *h, const ks_step_fit *fit, size_t first, size_t end,
                       ks_diagnosis *d) {
    d->oscillating += fit->oscillates;
    d->floored += fit->floored;
    d->stalled += fit->stalled;
    d->noisy += fit->noisy;
    d->out_of_digits += fit->out_of_digits;
    d->rising += fit->rising;
    d->stuck_above_one += fit->stalled && is_stuck_above_one(h->residual, first, end);
    d->diverging += fit->diverges;
    d->rate_max = fmax(d->rate_max, fit->rate);
}

/* The changes still to come form a geometric series, unless they have stopped shrinking. A step
 * that was cut off before half the usual length has not shown its rate yet, and gets the median.
 * Convergence is false if the error is over ten times the last change, and not itself round-off. */
static void estimate_error(const ks_history *h, size_t first, ks_diagnosis *d) {
    size_t end = ks_step_end(h, first);
    ks_step_fit fit = ks_fit_step(h, first, end);
    bool cut_off = 2 * (h->iteration[end - 1] - h->iteration[first]) < d->iterations_median;
    double rate = fmin(cut_off ? fmax(fit.rate, d->rate) : fit.rate, fit.last_rate);
    d->residual = h->residual[end - 1];
    d->last_rate = fit.last_rate;
    d->error_factor = rate < 1 && !fit.diverges && !fit.stalled ? rate / (1 - rate) : NAN;
    d->remaining_error = fit.out_of_digits && d->residual > 0 ? NAN : d->residual * d->error_factor;
    d->false_convergence = d->error_factor > 10 && !fit.floored &&
                           (fit.out_of_digits ||
                            d->remaining_error > 1e-12 * fmax(h->residual[0], h->residual[first]));
}

/* Each step may converge while the run blows up: then the first residual grows in each of the last
 * five steps or more, and tenfold in all. */
static double growth_of_steps(const ks_history *h) {
    size_t steps = 0;
    double low = INFINITY, last = INFINITY;
    for (size_t i = 0; i < h->count; i = ks_step_end(h, i)) {
        steps = h->residual[i] > last && last > 0 ? steps + 1 : 0;
        last = h->residual[i];
        low = steps ? low : last;
    }
    return steps >= 5 && last > 10 * low ? pow(last / low, 1 / (double)steps) : NAN;
}

kinstab_status ks_diagnose(const ks_history *h, ks_diagnosis *d) {
    size_t steps = 1, last = 0;
    *d = (ks_diagnosis){.rate = NAN,
                        .rate_max = NAN,
                        .residual = NAN,
                        .remaining_error = NAN,
                        .error_factor = NAN,
                        .last_rate = NAN,
                        .growth = growth_of_steps(h)};
    for (size_t i = 1; i < h->count; i++)
        steps += h->starts[i];
    double *rates = malloc(3 * steps * sizeof *rates);
    if (!rates)
        return KINSTAB_NO_MEMORY;
    double *fitted = rates + steps, *lengths = fitted + steps, nearest = INFINITY;
    for (size_t first = 0, end; first < h->count; first = end, d->steps++) {
        end = ks_step_end(h, first);
        ks_step_fit fit = ks_fit_step(h, first, end);
        count_step(h, &fit, first, end, d);
        rates[d->steps] = fit.rate;
        /* A log may hold every tenth iteration only. */
        double stride = end - first > 1 ? h->iteration[first + 1] - h->iteration[first] : 1;
        lengths[d->steps] = h->iteration[end - 1] - h->iteration[first] + stride;
        if (!isnan(fit.rate)) {
            fitted[d->fitted++] = fit.rate;
            last = first;
        }
    }
    d->iterations_median = gsl_stats_median(lengths, 1, d->steps);
    if (d->fitted) {
        d->rate = gsl_stats_median(fitted, 1, d->fitted);
        estimate_error(h, last, d);
    }
    for (size_t first = 0, step = 0; step < d->steps; first = ks_step_end(h, first), step++)
        if (fabs(rates[step] - d->rate) < nearest) {
            nearest = fabs(rates[step] - d->rate);
            d->sample_first = first;
            d->sample_end = ks_step_end(h, first);
        }
    free(rates);
    return KINSTAB_OK;
}
