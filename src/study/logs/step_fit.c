/* The rate of one time step, and how it ends. */
#include "study/logs/history.h"

#include <gsl/gsl_statistics_double.h>

/* The entries in which an oscillation is looked for. */
enum { MOST_RECENT = 2000 };

typedef struct {
    double slope, scatter, uncertainty; /* of log r: its trend, its spread about it, the slope's */
} trend;

/* Least squares on log r with a window that fades at both ends, so that a part-period of an
 * oscillation does not tilt the line. */
static trend fit_trend(const ks_history *h, size_t from, size_t to) {
    double sum[6] = {0}, n = (double)(to - from);
    for (size_t i = from; i < to; i++) {
        double w = pow(sin(KS_PI * ((double)(i - from) + 0.5) / n), 2);
        double x = h->iteration[i] - h->iteration[from],
               y = log(h->residual[i] / h->residual[from]);
        const double terms[6] = {1, x, y, x * x, x * y, y * y};
        for (int k = 0; k < 6; k++)
            sum[k] += w * terms[k];
    }
    double xx = sum[3] - sum[1] * sum[1] / sum[0], xy = sum[4] - sum[1] * sum[2] / sum[0];
    double left = fmax(0, sum[5] - sum[2] * sum[2] / sum[0] - xy * xy / xx);
    return (trend){xy / xx, sqrt(left / sum[0]), sqrt(left / (xx * fmax(1, sum[0] - 1)))};
}

/* A complex pair e exp(+-i phi) gives s = r^2 / e^(2k) = A + B cos(2 phi k + psi), for which
 * s[k+3] - s[k] = c (s[k+2] - s[k+1]). Returns the relative misfit of that law for a slope. */
static double pair_misfit(const ks_history *h, size_t from, size_t to, double slope) {
    double outer = 0, inner = 0, cross = 0;
    for (size_t k = from; k + 3 < to; k++) {
        double s[4], total = 0;
        for (size_t j = 0; j < 4; j++) {
            s[j] = pow(h->residual[k + j] / h->residual[k], 2) *
                   exp(-2 * slope * (h->iteration[k + j] - h->iteration[k]));
            total += s[j];
        }
        double a = (s[3] - s[0]) / total, b = (s[2] - s[1]) / total;
        outer += a * a;
        inner += b * b;
        cross += a * b;
    }
    return inner > 0 ? sqrt(fmax(0, outer - cross * cross / inner) / (double)(to - from))
                     : INFINITY;
}

/* The slope of that law, if the residuals follow it to the three digits that logs print; or NaN. */
static double pair_slope(const ks_history *h, size_t from, size_t to, trend line) {
    double best = line.slope, least = pair_misfit(h, from, to, best), step = 2 * line.uncertainty;
    for (int round = 0; round < 30; round++, step /= 1.5)
        for (int way = -1; way <= 1; way += 2) {
            double misfit = pair_misfit(h, from, to, best + way * step);
            if (misfit < least) {
                least = misfit;
                best += way * step;
            }
        }
    return least < 3e-3 && fabs(best - line.slope) < 4 * line.uncertainty ? best : NAN;
}

/* The departures of an oscillation from the trend turn against themselves, and then come back.
 * Those of noise pass 3.3 / sqrt(n) at one lag in 2000. */
static bool is_periodic(const ks_history *h, size_t from, size_t to, double slope) {
    double departure[MOST_RECENT];
    size_t n = to - from;
    bool turned = false;
    for (size_t i = 0; i < n; i++)
        departure[i] =
            log(h->residual[from + i]) - slope * (h->iteration[from + i] - h->iteration[from]);
    for (size_t lag = 1; 2 * lag <= n; lag += 1 + lag / 50) {
        double likeness = gsl_stats_correlation(departure, 1, departure + lag, 1, n - lag);
        if (turned && likeness > fmax(0.6, 3.3 / sqrt((double)(n - lag))))
            return true;
        turned = turned || likeness < 0;
    }
    return false;
}

/* Where a plateau at the end of the entries begins, or `end` if there is none. A plateau follows
 * a fall of two decades or more, and has no trend that stands out from its own noise. */
static size_t plateau_start(const ks_history *h, size_t first, size_t end) {
    const double *r = h->residual;
    double level = 0, peak = 0;
    size_t start = end;
    for (size_t i = first; i < end; i++) {
        peak = fmax(peak, r[i]);
        level = i + 3 >= end ? fmax(level, r[i]) : 0;
    }
    while (start > first && r[start - 1] <= 5 * level)
        start--;
    if (end - start < 4 || peak < 100 * level)
        return end;
    size_t middle = start + (end - start) / 3;
    trend flat = fit_trend(h, middle, end);
    double before = log(level / peak) / (h->iteration[start] - h->iteration[first]);
    bool trendless = fabs(flat.slope) <= 4 * flat.uncertainty || level < 1e-13 * peak;
    /* The last beat of an oscillation is flat too, but not as long as two decades took before. */
    bool lasts =
        before * (h->iteration[end - 1] - h->iteration[start]) < log(0.01) || level < 1e-13 * peak;
    return trendless && lasts && flat.slope > before / 3 ? start : end;
}

/* Round-off in double precision shows eleven decades below the first residual of the step or of the
 * run. A run that began near its solution meets it sooner, below 1e-13. As other units could put
 * any residual there, that counts only after a fall of six decades, or if the residual scatters. */
static bool is_round_off(const ks_history *h, size_t first, size_t at) {
    const double *r = h->residual;
    double top = fmax(r[first], r[0]);
    bool scatters = false;
    for (size_t i = at; i > first && i + 8 > at; i--)
        scatters = scatters || r[i] > 1.01 * r[i - 1];
    return r[at] < 1e-11 * top || (r[at] < 1e-13 && (scatters || r[at] < 1e-6 * top));
}

/* Whether the moves about a trend change their direction three times or more. */
static bool turns_often(const ks_history *h, size_t from, size_t to, double slope) {
    int turns = 0;
    double last = 0;
    for (size_t i = from + 1; i < to; i++) {
        double move = log(h->residual[i] / h->residual[i - 1]) -
                      slope * (h->iteration[i] - h->iteration[i - 1]);
        turns += move * last < 0;
        last = move;
    }
    return turns >= 3;
}

static bool moves_in_one_jump(const double *r, size_t from, size_t to) {
    double total = fabs(log(r[to - 1] / r[from])), path = 0, largest = 0;
    for (size_t i = from + 1; i < to; i++) {
        path += fabs(log(r[i] / r[i - 1]));
        largest = fmax(largest, fabs(log(r[i] / r[i - 1])));
    }
    return largest > 0.8 * total && largest > 5 * path / (double)(to - from);
}

/* The slope of the second half over that of the first: 1 for a steady rate, and NaN without a
 * trend. Noise that wanders moves by two or three times its scatter, so a trend needs six. */
static double pace_of(const ks_history *h, size_t from, size_t to) {
    if (to < from + 3 || moves_in_one_jump(h->residual, from, to))
        return NAN;
    size_t middle = (from + to - 1) / 2;
    trend all = fit_trend(h, from, to), early = fit_trend(h, from, middle + 1),
          late = fit_trend(h, middle, to);
    if (!(fabs(all.slope) * (h->iteration[to - 1] - h->iteration[from]) > 6 * all.scatter))
        return NAN;
    return turns_often(h, from, to, all.slope) &&
                   fabs(late.slope - early.slope) <= 2 * (late.uncertainty + early.uncertainty)
               ? 1
               : late.slope / early.slope;
}

static size_t longest_rise(const ks_history *h, size_t first, size_t end) {
    size_t longest = 0;
    for (size_t i = first + 1, run = 0; i < end; i++) {
        run = h->residual[i] > h->residual[i - 1] ? run + 1 : 0;
        longest = run > longest ? run : longest;
    }
    return longest;
}

/* The minimum, if the residual has been rising ever since; else `end`. The rise must be three
 * iterations long, and twice as long as any before it, which a beat is not. It must keep its pace,
 * which the recovery from a dip does not; stand out from its noise; and be above round-off. */
static size_t rise_start(const ks_history *h, size_t first, size_t end) {
    const double *r = h->residual;
    size_t low = first;
    for (size_t i = first; i < end; i++)
        low = r[i] <= r[low] ? i : low;
    size_t moves = end - 1 - low;
    bool steady = longest_rise(h, low, end) == moves;
    if (moves < 3 || moves <= 2 * longest_rise(h, first, low + 1) ||
        (!(steady && moves >= 10) && is_round_off(h, first, end - 1)))
        return end;
    double least = !steady ? 3 : moves < 10 ? 1.3 : 1.05;
    size_t middle = low + moves / 2;
    return r[end - 1] > fmax(least * r[low], r[middle]) && pace_of(h, middle, end) > 0.85 ? low
                                                                                          : end;
}

/* With a fixed number of decimals, a residual of a few units in the last place cannot fall as it
 * should. Below 20 units, rounding moves it by more than 2.5%. */
static void leave_out_last_digits(const ks_history *h, size_t first, ks_step_fit *fit) {
    fit->out_of_digits = fit->to > first && h->residual[fit->to - 1] < 5.5 * h->last_place;
    while (fit->out_of_digits && fit->to > first &&
           h->residual[fit->to - 1] < (fit->to > first + 4 ? 20 : 1.5) * h->last_place)
        fit->to--;
}

static void leave_out_plateau(const ks_history *h, size_t first, ks_step_fit *fit) {
    const double *r = h->residual;
    size_t usable = fit->to;
    fit->to = usable - first >= 6 ? plateau_start(h, first, usable) : usable;
    if (fit->to < usable) {
        fit->floored = is_round_off(h, first, usable - 1);
        fit->stalled = !fit->floored;
        /* A residual a hundred times the plateau is still off by a percent. */
        for (double level = r[fit->to]; fit->to > first + 4 && r[fit->to - 1] < 100 * level;)
            fit->to--;
    }
    /* A floor too short to be a plateau: the last residuals are tiny, and break the steady fall. */
    while (fit->to > first + 2 && r[fit->to - 1] < fmax(1e-13 * r[first], 1e-14) &&
           is_round_off(h, first, fit->to - 1) &&
           log(r[fit->to - 1] / r[fit->to - 2]) >
               0.7 * log(r[fit->to - 2] / r[first]) / (double)(fit->to - 2 - first) &&
           fit->to + 4 > usable) {
        fit->to--;
        fit->floored = true;
    }
}

static void fit_rate(const ks_history *h, ks_step_fit *fit) {
    trend line = fit_trend(h, fit->from, fit->to);
    size_t n = fit->to - fit->from, recent = n > MOST_RECENT ? fit->to - MOST_RECENT : fit->from;
    /* Three printed digits scatter by 0.3% at most. */
    bool uneven = line.scatter > 0.01 && turns_often(h, fit->from, fit->to, line.slope);
    double pair = uneven && n >= 6 ? pair_slope(h, recent, fit->to, line) : NAN;
    fit->oscillates = uneven && (!isnan(pair) || is_periodic(h, recent, fit->to, line.slope));
    fit->noisy = uneven && !fit->oscillates;
    fit->rate = exp(n >= 8 && !isnan(pair) ? pair : line.slope);
    double move = fabs(log(fit->rate)) * (h->iteration[fit->to - 1] - h->iteration[fit->from]);
    fit->pace = (n >= 8 && !isnan(pair) && move > 0.03) || (fit->oscillates && move > 1)
                    ? 1
                    : pace_of(h, fit->from, fit->to);
}

static double slope_into(const ks_history *h, size_t i) {
    return log(h->residual[i] / h->residual[i - 1]) / (h->iteration[i] - h->iteration[i - 1]);
}

/* Newton's method ends so: the last two iterations gain two decades, and the last of them is three
 * times as fast as the rate. A dip of an oscillation may too, so those are not asked. */
static double last_rate_of(const ks_history *h, const ks_step_fit *fit) {
    size_t last = fit->to - 1;
    return !fit->oscillates && !fit->stalled && last >= fit->from + 2 && fit->rate < 1 &&
                   h->residual[last] < h->residual[last - 2] / 100 &&
                   slope_into(h, last) < 3 * log(fit->rate)
               ? exp(slope_into(h, last))
               : NAN;
}

/* The fitted entries grow if they double, or rise steadily by 1%; less may be the drift of a
 * plateau. A rise raises an alarm, so it must keep more of its pace than a fall. They are flat if
 * ten iterations bring no growth, and neither a steady fall nor one by a tenth. Noise that stays
 * below 1e-13 is round-off. */
static void judge_trend(const ks_history *h, size_t first, ks_step_fit *fit) {
    const double *r = h->residual;
    double span = h->iteration[fit->to - 1] - h->iteration[fit->from], move = log(fit->rate) * span;
    bool steady = fit->pace > (move > 0 ? 0.85 : 0.7),
         round_off = is_round_off(h, first, fit->to - 1),
         rises = steady && move > 0.01 && fit->to >= first + 4,
         doubles = r[fit->to - 1] > 2 * r[fit->from] || (fit->oscillates && move > log(2)),
         falls = move <= -0.1 || (steady && move < 0);
    if (span >= 10 && !falls && !fit->rising && !rises && !(doubles && move > 0.1)) {
        fit->floored |= round_off;
        fit->stalled = true;
    }
    bool grows = rises || (move > 0 && doubles && !(fit->noisy && round_off));
    fit->diverges |= fit->rising || (grows && !fit->stalled);
    fit->floored |= fit->noisy && r[first] < 1e-13 && !steady && !fit->diverges;
    fit->stalled &= !fit->floored;
}

ks_step_fit ks_fit_step(const ks_history *h, size_t first, size_t end) {
    ks_step_fit fit = {.rate = NAN, .last_rate = NAN, .pace = NAN};
    const double *r = h->residual;
    while (first + 1 < end && r[first] == 0)
        first++;
    for (fit.to = first; fit.to < end && r[fit.to] > 0 && isfinite(r[fit.to]);)
        fit.to++;
    fit.diverges = fit.to < end && r[fit.to] != 0;
    fit.floored = fit.to < end && r[fit.to] == 0;
    /* A last value a thousand times all the others is a blow-up, though no fit would show it. */
    if (fit.to == end && end > first + 3 &&
        r[end - 1] > 1e3 * gsl_stats_max(r + first, 1, end - 1 - first))
        fit.diverges = true;
    size_t low = fit.to > first ? rise_start(h, first, fit.to) : fit.to;
    leave_out_last_digits(h, first, &fit);
    fit.rising = !fit.out_of_digits && low < fit.to;
    fit.floored = fit.floored && !fit.out_of_digits;
    if (!fit.rising && !fit.out_of_digits)
        leave_out_plateau(h, first, &fit);
    if (fit.to < first + 2)
        return fit;
    /* The first part still holds the faster modes, and so does a rise that began late. One that
     * beats needs all its periods, so it is cut only if the fit would else begin before it. */
    size_t fifths = longest_rise(h, low, fit.to) + 1 == fit.to - low ? 1 : 2;
    first = fit.rising && 5 * (low - first) > fifths * (fit.to - first) ? low : first;
    fit.from = first + (fit.to - first) * 2 / 5;
    fit_rate(h, &fit);
    judge_trend(h, first, &fit);
    fit.last_rate = last_rate_of(h, &fit);
    return fit;
}
