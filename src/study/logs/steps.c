/* Where the time steps of a history begin, and which of their values are glitches. */
#include "study/logs/history.h"

size_t ks_step_end(const ks_history *h, size_t first) {
    size_t end = first + 1;
    while (end < h->count && !h->starts[end])
        end++;
    return end;
}

/* A new step undoes at least half of the fall so far in one move, and then falls again. The dip of
 * an oscillation is left about as fast as it was entered. */
static bool is_jump(const ks_history *h, size_t start, double peak, size_t i) {
    const double *r = h->residual;
    double rise = log(r[i] / r[i - 1]), fall = log(peak / r[i - 1]);
    if (!(r[i] > r[i - 1] && fall > 0) || (i + 1 < h->count && !(r[i + 1] < r[i])))
        return false;
    if (r[i - 1] == 0)
        return r[i] * 1e8 > peak;
    return rise > fall / 2 && (i - start < 3 || rise > 1.5 * log(r[i - 2] / r[i - 1]));
}

double ks_leap(const double *r, size_t i) {
    double crest = 0;
    for (size_t k = i > 8 ? i - 8 : 0; k < i; k++)
        crest = fmax(crest, r[k]);
    return r[i - 1] < crest ? r[i] / crest : 0;
}

/* The dips of an oscillation may pass for jumps, and hide the steps. A step then still shows by a
 * threefold leap, back to within a factor of three of where the last one began. */
static bool is_leap_back(const double *r, size_t start, size_t i) {
    return i >= start + 8 && ks_leap(r, i) > 3 && fabs(log(r[i] / r[start])) < log(3);
}

/* Early in an oscillating step a dip can still pass for a jump. It gives itself away: it ends a
 * short run of falling residuals, far less deep than the history goes, and is small or comes at
 * once. */
static size_t mark_steps(ks_history *h, bool by_leaps) {
    const double *r = h->residual;
    double deepest = 0, peak = r[0];
    for (size_t i = 1; i < h->count; i++) {
        peak = fmax(peak, r[i]);
        deepest = r[i] > 0 ? fmax(deepest, log(peak / r[i])) : deepest;
    }
    size_t marks = 0;
    peak = r[0];
    for (size_t i = 1, start = 0, falling = 0; i < h->count; i++) {
        bool dip = falling < 8 && log(peak / r[i - 1]) < deepest / 4 &&
                   (r[i] < 30 * r[i - 1] || i - start < 4);
        h->starts[i] = by_leaps ? is_leap_back(r, start, i) : is_jump(h, start, peak, i) && !dip;
        falling = r[i] <= r[i - 1] ? falling + 1 : 0;
        start = h->starts[i] ? i : start;
        peak = h->starts[i] ? r[i] : fmax(peak, r[i]);
        marks += h->starts[i];
    }
    return marks;
}

/* In decades. A residual of 0 counts as round-off. */
static double fall_of(const double *r, size_t first, size_t end) {
    return log10(r[first] / fmax(r[end - 1], 1e-16 * r[first]));
}

/* A long fall has eight values, or three that gain two decades. Without a count that runs on, one
 * decade will do, and so will any fall that the next jump undoes exactly. */
static bool is_long(const double *r, size_t first, size_t end, bool runs_on) {
    double fall = fall_of(r, first, end);
    bool undone = fabs(log10(r[end] / r[first])) < fall / 20;
    return end - first >= 8 || (end - first >= 3 && (runs_on ? fall >= 2 : fall >= 1 || undone));
}

/* Falls are alike if they are long, and as steep as their mean within a factor of three. The last
 * may be cut off, and a fifth of the others may be odd. Under a count that runs on, the run must
 * not drift by more than one fall either, unless the falls are four decades deep, as no spike is.
 */
static bool are_alike(const ks_history *h, bool runs_on) {
    const double *r = h->residual;
    size_t steps = 0, alike = 0, last = 0;
    double depth = 0, slope = 0; /* the means of the falls, in decades and in decades a value */
    for (size_t first = 0, end; (end = ks_step_end(h, first)) < h->count; last = first = end) {
        double fall = fall_of(r, first, end);
        depth += (fall - depth) / (double)++steps;
        slope += (fall / fmax(1, (double)(end - first - 1)) - slope) / (double)steps;
    }
    for (size_t first = 0, end; (end = ks_step_end(h, first)) < h->count; first = end) {
        double own = fall_of(r, first, end) / fmax(1, (double)(end - first - 1));
        alike += is_long(r, first, end, runs_on) && own > slope / 3 && own < 3 * slope;
    }
    /* After a single jump, a long rest that does not fall again is a crash, and no second step. */
    size_t rest = h->count - last;
    if (steps == 1 && rest >= 8 && fall_of(r, last, h->count) < slope / 3 * (double)(rest - 1))
        return false;
    return 5 * alike >= 4 * steps &&
           (depth >= 4 || !runs_on || fabs(log10(r[last] / r[0])) < depth);
}

size_t ks_find_steps(ks_history *h, ks_step_test test) {
    size_t jumps = mark_steps(h, false);
    bool runs_on = test == KS_ALIKE_UNDER_A_COUNT,
         found = test == KS_ANY_JUMP || (jumps && are_alike(h, runs_on)) ||
                 (mark_steps(h, true) && are_alike(h, runs_on));
    for (size_t i = 1; !found && i < h->count; i++)
        h->starts[i] = false;
    return jumps;
}

/* Solvers start from a residual such as 1e30, or divide their first change by a tiny number. No
 * iteration that goes on for four more gains eight decades in its first two. */
static bool is_placeholder(const ks_history *h, size_t first, size_t end, size_t i) {
    return i < first + 2 && end - first >= 6 && h->residual[i] >= 1e10 &&
           h->residual[i] > 1e8 * h->residual[first + 2];
}

size_t ks_drop_glitches(ks_history *h) {
    size_t kept = 0, count = h->count;
    for (size_t first = 0, end; first < count; first = end) {
        end = ks_step_end(h, first);
        bool recovers = isfinite(h->residual[end - 1]);
        for (size_t i = first, start = kept; i < end; i++)
            if (!is_placeholder(h, first, end, i) && (!recovers || isfinite(h->residual[i]))) {
                h->iteration[kept] = h->iteration[i];
                h->residual[kept] = h->residual[i];
                h->starts[kept] = kept == start;
                kept++;
            }
    }
    h->count = kept;
    return count - kept;
}
