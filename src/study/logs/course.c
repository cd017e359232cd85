/* Whether some numbers move as a residual does. */
#include "study/logs/history.h"

/* The logarithm of a double is within 330 of 0, and that of a residual that changes leaves 0.3 of
 * it. A signed difference that decays spends most of its time near 0, and one that oscillates
 * changes sign often. What comes before a positive peak may be a logarithm about to blow up. */
ks_habits ks_habits_of(const double *values, size_t count) {
    ks_habits h = {.whole = true};
    size_t crossings = 0, tiny = 0;
    for (const double *v = values; v < values + count; v++) {
        h.whole = h.whole && *v == floor(*v);
        h.changes = h.changes || *v != values[0];
        h.negatives = h.negatives || (*v < 0 && isfinite(*v));
        h.most = isfinite(*v) ? fmax(h.most, fabs(*v)) : h.most;
        crossings += v > values && *v * v[-1] < 0;
    }
    for (const double *v = values; v < values + count; v++)
        tiny = *v == h.most ? 0 : tiny + (fabs(*v) < h.most / 20);
    h.may_be_logarithm =
        h.most >= 0.3 && h.most < 330 && 3 * tiny < count && 3 * crossings < count + 3;
    return h;
}

/* Scatter travels much further than it falls. A clock rises at nearly one rate too, but by equal
 * amounts, so that it does not bend; the fall of a cosine gathers pace. A logarithm falls by equal
 * amounts, and by 1 or more if it gains a decade. */
ks_course ks_course_of(const ks_history *h) {
    const double *r = h->residual;
    size_t first = 0, end = 0, n = 0;
    for (size_t i = 0, next; i < h->count; i = next)
        if ((next = ks_step_end(h, i)) - i > end - first) {
            first = i;
            end = next;
        }
    double top = 0, least = INFINITY, path = 0, last = 0;
    for (size_t i = first; i < end; i++)
        if (r[i] > 0 && isfinite(r[i])) {
            top = 4 * n++ < end - first ? fmax(top, r[i]) : top;
            least = r[i] < top ? fmin(least, r[i]) : least;
            path += last > 0 ? fabs(log10(r[i] / last)) : 0;
            last = r[i];
        }
    ks_course c = {.blows_up = n > 1 && !isfinite(r[h->count - 1])};
    if (least < top && path < log10(top / least) * fmax(3, (double)n / 4))
        c.fall = log10(top / least);
    c.turns = path > 1.5 * fabs(log10(last / r[first]));
    c.early = c.fall >= 1 && r[(first + end) / 2] < 1.5 * sqrt(top * least);
    ks_step_fit fit = ks_fit_step(h, first, end);
    if (isnan(fit.pace))
        return c;
    size_t last_fitted = fit.to - 1, half = (last_fitted - fit.from) / 2;
    const double *z = r + last_fitted, *middle = z - half;
    double bend = (*z - *middle) / (*middle - *(middle - half)) - 1;
    c.even = fabs(bend) < 0.02 && end - first >= 8 && r[first] - *z >= 1 && r[first] < 30;
    if (fit.pace > 0.85 && (fit.rate > 1 ? fit.oscillates || bend > 0.04 : fit.pace < 1.4))
        c.steady = fabs(log10(fit.rate)) * (h->iteration[last_fitted] - h->iteration[fit.from]);
    return c;
}
