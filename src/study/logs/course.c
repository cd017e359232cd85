/* Whether some numbers move as a residual does. */
#include "study/logs/history.h"

/* The logarithm of a double is within 330 of 0, and that of a residual that changes leaves 0.3 of
 * it. A signed difference that decays spends most of its time near 0, and one that oscillates
 * changes sign often. What comes before a positive peak may be a logarithm about to blow up. */
bool ks_may_be_logarithms(const double *values, size_t count, double largest) {
    size_t crossings = 0, tiny = 0;
    for (const double *v = values; v < values + count; v++) {
        crossings += v > values && *v * v[-1] < 0;
        tiny = *v == largest ? 0 : tiny + (fabs(*v) < largest / 20);
    }
    return largest >= 0.3 && largest < 330 && 3 * tiny < count && 3 * crossings < count + 3;
}

/* In a study of grids the sizes k grow by factors, or the error keeps one order p in r ~ 1 / k^p.
 */
static bool refines(const double *k, const double *r, size_t n) {
    if (n < 3)
        return false;
    double first = log(r[0] / r[1]) / log(k[1] / k[0]),
           last = log(r[n - 2] / r[n - 1]) / log(k[n - 1] / k[n - 2]);
    return (k[n - 1] > 1.3 * k[n - 2] && k[n - 1] - k[n - 2] > 1.3 * (k[n - 2] - k[n - 3])) ||
           (k[0] > 1 && k[n - 1] > 2.5 * k[0] && fabs(last / first - 1) < 0.25);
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
    ks_course c = {.blows_up = n > 1 && !isfinite(r[h->count - 1]),
                   .refines = refines(h->iteration, r, h->count)};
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
