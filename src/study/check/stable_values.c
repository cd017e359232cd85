#include "study/check/stable_values.h"

#include "fourier/rate.h"
#include "numerics/scan.h"
#include "numerics/search.h"

/* Each failed confirmation moves a limit nearly all the way, so few are needed. */
enum { MOST_ATTEMPTS = 8 };

/* A value counts as better only if it saves this share of the iterations. */
static const double WORTHWHILE = 0.02;

/* A quick search that finds less than this does not miss a mode that grows. */
static const double NEAR_ONE = 0.85;

typedef double rater(ks_trials *t, double value, double enough);

/* ---- The values among which the best is sought ---- */

/* Three a decade, as the rate changes over about a decade. A crowded span has twenty a decade near
 * its top, and one in two decades far below. */
static double value_above(ks_span span, double x) {
    return x * (span.crowded ? fmin(100, 1 + 0.08 * pow(span.most / x, 0.6)) : cbrt(10));
}

/* The first of them on the way from x to `to`, or `to` itself. */
static double next_value(ks_span span, double x, double to) {
    double below = 0, above = span.least;
    for (; above < x || (above == x && to > x); above = value_above(span, above))
        below = above;
    return to > x ? fmin(above, to) : fmax(below, to);
}

/* The lowest rate between two values, by golden sections. Ten of them narrow the bracket a
 * hundredfold. */
static ks_sample lowest_between(ks_trials *t, rater *rate, double from, double to) {
    const double share = (3 - sqrt(5)) / 2;
    ks_sample best = {ks_log_between(from, to, share), 0};
    best.value = rate(t, best.x, INFINITY);
    for (int i = 0; i < 10; i++) {
        ks_sample other = {ks_log_between(best.x, to, share), 0};
        other.value = rate(t, other.x, best.value);
        if (other.value < best.value) {
            from = best.x;
            best = other;
        } else {
            to = from;
            from = other.x;
        }
    }
    return best;
}

/* ---- Limits ---- */

static bool lies_between(double x, double a, double b) {
    return x >= fmin(a, b) && x <= fmax(a, b);
}

/* The last value that passes the whole check, to a thousandth of the way, or NaN if none does. */
static double bisect_by_check(ks_trials *t, double safe, double failed) {
    double passed = NAN;
    for (int i = 0; i < 10; i++) {
        double middle = ks_log_between(safe, failed, 0.5);
        if (ks_passes_check(t, middle))
            safe = passed = middle;
        else
            failed = middle;
    }
    return passed;
}

/* The first of a walk's end and its highest peak that fails the whole check, or NaN. */
static double first_failure(ks_trials *t, double from, double end, ks_scanned peak) {
    if (!ks_passes_check(t, end))
        return end;
    bool counts = peak.rate > NEAR_ONE && peak.x != end && lies_between(peak.x, from, end);
    return counts && !ks_passes_check(t, peak.x) ? peak.x : NAN;
}

/* The walk over the Fourier modes, confirmed by the whole check. A value that fails
 * without a suspect has failed at the walls, or could not be resolved, and the limit retreats from
 * it. Suspects make a limit creep if the worst cell moves with the value, as it does with a
 * threshold. Bisection then ends the search. */
static double confirmed_walk(ks_trials *t, double from, double to) {
    bool spans_present = lies_between(t->present, from, to);
    double safe = spans_present && !isnan(t->present_rate) ? t->present : from;
    to = spans_present && isnan(t->present_rate) ? t->present : to;
    /* Shares of the way back. The edge of the walls may only be within its rounding of 1. */
    static const double RETREATS[] = {1e-6, 1e-3, 0.5, 0.5, 1};
    size_t retreats = ks_has_sides(t->cases) ? 0 : 2;
    for (int attempt = 0;; attempt++) {
        if (attempt == MOST_ATTEMPTS)
            return bisect_by_check(t, lies_between(safe, from, to) ? safe : from, to);
        ks_scanned peak = {NAN, 0, 0};
        double limit = ks_modes_until(t, from, to, &peak);
        if (isnan(limit))
            break;
        if (isnan(to = first_failure(t, from, limit, peak)))
            return limit;
        if (t->budget.ran_out)
            break;
        if (ks_try_modes(t, to, 1) < 1) {
            if (retreats == KS_COUNT(RETREATS))
                break;
            safe = lies_between(safe, from, to) ? safe : from;
            to = ks_log_between(to, safe, RETREATS[retreats++]);
        }
    }
    return NAN;
}

/* The last value on the way up to which all are stable, or NaN. The walls are followed as far as
 * the Fourier modes allow, unless `walls` asks for their own limit. They come second, so that what
 * they reach before the budget is spent still counts. */
static double stable_until(ks_trials *t, double from, double to, double *walls) {
    if (!ks_has_sides(t->cases))
        return confirmed_walk(t, from, to);
    ks_scanned peak = {NAN, 0, 0};
    double modes = ks_modes_until(t, from, to, &peak);
    double end = walls || !isnan(modes) ? ks_walls_until(t, from, walls ? to : modes) : NAN;
    if (!t->budget.ran_out && walls)
        *walls = end;
    if (isnan(modes) || isnan(end) || end == from)
        return NAN;
    if (!t->budget.ran_out)
        return confirmed_walk(t, from, end);
    end = lies_between(end, from, modes) ? end : modes;
    return isnan(first_failure(t, from, end, peak)) ? end : NAN;
}

/* A start that is not stable is lowered, by up to eight decades. */
void ks_find_limit(ks_trials *t, ks_span span, double found[KS_ADVICE_NUMBERS]) {
    for (int i = 0; i < 4 && !(ks_try(t, span.least, 1) < 1); i++)
        span.least /= 100;
    double walls = NAN, limit = stable_until(t, span.least, span.most, &walls);
    /* Where the search stopped short of a step that is stable, it has found no limit. */
    if (t->budget.ran_out && !isnan(t->present_rate) && !(limit >= t->present))
        return;
    found[KS_LIMIT] = limit == span.most ? INFINITY : limit;
    if (t->cases->walls.count)
        found[KS_WALL_LIMIT] = walls == span.most ? INFINITY : walls;
}

/* ---- The best value ---- */

static bool beats(double rate, double other) {
    return rate < 1 && !(log(rate) >= (1 + WORTHWHILE) * log(other));
}

/* People type three digits, so those are what should be confirmed. */
static ks_sample rounded(ks_trials *t, ks_span span, ks_sample exact) {
    double scale = pow(10, 2 - floor(log10(exact.x)));
    double x = fmin(span.most, fmax(span.least, round(exact.x * scale) / scale));
    ks_sample near = {x, ks_try(t, x, 1)};
    near.value = t->budget.ran_out ? exact.value : near.value;
    return beats(exact.value, near.value) ? exact : near;
}

static ks_sample lowest(ks_trials *t, ks_span span, rater *rate) {
    bool stable = !isnan(t->present + t->present_rate);
    ks_sample best = {stable ? t->present : span.least, stable ? t->present_rate : INFINITY};
    /* Downward. With sides, a small beta or CFL number is as dear to rate as CIS, and is not tried
     * far below a better one. */
    for (double x = INFINITY; x > span.least;) {
        x = fmin(span.most, isinf(x) ? x : next_value(span, x, span.least));
        if (t->id != KS_P_DELTA_EFF && best.value < 1 &&
            x < best.x / (t->id == KS_P_CFL      ? 1
                          : best.x == t->present ? 30
                                                 : 5) &&
            ks_has_sides(t->cases))
            break;
        /* A threshold that no longer binds gives a plateau, and a dip can only be at its low end.
         */
        double there = rate(t, x, nextafter(best.value, INFINITY));
        if (there < best.value ||
            (there == best.value && best.x != t->present && t->id == KS_P_RELAX_KNUDSEN))
            best = (ks_sample){x, there};
    }
    /* A CFL number is seldom chosen more finely than this, and each of its rates is dear. */
    if (isinf(best.value) || t->id == KS_P_CFL)
        return best;
    ks_sample fine = lowest_between(t, rate, next_value(span, best.x, span.least),
                                    next_value(span, best.x, span.most));
    return fine.value < best.value ? fine : best;
}

/* The lowest rate of the suspects, until a quick search finds nothing there that costs a
 * thousandth more iterations. Walls are too dear to be searched over and
 * over. */
static ks_sample propose_best(ks_trials *t, ks_span span) {
    bool walls = ks_has_sides(t->cases);
    ks_sample best = lowest(t, span, walls ? ks_try : ks_try_suspects);
    for (int i = 0; i < 2 * MOST_ATTEMPTS && !walls && best.value < 1; i++) {
        double allowed = pow(best.value, 0.999);
        if (best.x == t->present || ks_seek_suspect(t, best.x, allowed) <= allowed)
            break;
        best = lowest(t, span, ks_try_suspects);
    }
    return best.value < 1 && best.x != t->present ? rounded(t, span, best) : best;
}

/* The best value that the whole check confirms. Its rate is NaN if there is none. */
static ks_sample confirmed_best(ks_trials *t, ks_span span) {
    ks_sample best = {t->present, isnan(t->present) ? NAN : t->present_rate};
    for (int attempt = 0; attempt < MOST_ATTEMPTS && !t->unresolved; attempt++) {
        ks_sample hope = propose_best(t, span);
        if (!beats(hope.value, best.value))
            break;
        double rate = ks_confirm(t, hope.x);
        best = beats(rate, best.value) ? (ks_sample){hope.x, rate} : best;
        if (!beats(hope.value, ks_try(t, hope.x, INFINITY)))
            break; /* no suspect has turned up that would change the proposal */
    }
    return best;
}

void ks_find_range(ks_trials *t, ks_span span, double found[KS_ADVICE_NUMBERS]) {
    span.least = fmin(span.least, t->present);
    span.most = fmax(span.most, t->present);
    ks_sample best = confirmed_best(t, span);
    if (isnan(best.value))
        return;
    found[KS_MOST] = fmax(best.x, stable_until(t, best.x, span.most, NULL));
    /* A CFL number below the best one is only slower, and very dear to rate. */
    double least = t->id != KS_P_CFL ? span.least : t->present_rate < 1 ? t->present : NAN;
    found[KS_LEAST] = least < best.x ? fmin(best.x, stable_until(t, best.x, least, NULL)) : best.x;
    if (best.x == t->present || beats(best.value, t->present_rate)) {
        found[KS_BEST] = best.x;
        found[KS_BEST_RATE] = best.value;
    }
}

/* ---- Counts and choices ---- */

/* Every count up to 8, and then steps of an eighth. */
static int count_above(int count) {
    return count + 1 + count / 8;
}

/* NaN unless the whole check confirms it. `tried` gets a rate that the count has at least. */
static double stable_rate(ks_trials *t, int count, double *tried) {
    *tried = t->unresolved ? INFINITY : ks_try(t, count, 1);
    return *tried < 1 ? ks_confirm(t, count) : NAN;
}

/* After the first few counts, the logarithm of a rate falls no faster than it last did. No count
 * gives a rate to equations that are singular. */
static bool is_hopeless(ks_sample before, ks_sample now, int most) {
    double fall = fabs(log(before.value / now.value)) / (now.x - before.x);
    if (isinf(before.value) && isinf(now.value))
        return true;
    return now.x >= 8 && now.value >= 1 && fall * (most - now.x) < log(now.value);
}

static ks_sample find_fewest(ks_trials *t, int most) {
    int failed = 0, count = 1;
    double rate, tried, before = NAN;
    while (!((rate = stable_rate(t, count, &tried)) < 1) && count < most &&
           !(count >= t->present &&
             is_hopeless((ks_sample){failed, before}, (ks_sample){count, tried}, most))) {
        failed = count;
        before = tried;
        count = (int)fmin(count_above(count), count < t->present ? t->present : most);
    }
    while (rate < 1 && count - failed > 1) {
        int middle = (failed + count) / 2;
        double there = stable_rate(t, middle, &tried);
        *(there < 1 ? &count : &failed) = middle;
        rate = there < 1 ? there : rate;
    }
    return (ks_sample){count, rate};
}

static double work(const ks_trials *t, ks_sample s) {
    return s.x * ks_iterations(s.value, 1 - s.value, log(t->cases->run.tolerance));
}

static ks_sample cheaper(const ks_trials *t, ks_sample kept, ks_sample other) {
    return (1 + WORTHWHILE) * work(t, other) < work(t, kept) ? other : kept;
}

/* The work falls and then rises with the count, so the search ends well past the best so far. */
void ks_find_count(ks_trials *t, ks_span span, double found[KS_ADVICE_NUMBERS]) {
    ks_sample fewest = find_fewest(t, (int)fmax(span.most, t->present));
    if (!(fewest.value < 1))
        return;
    ks_sample present = {t->present, t->present_rate};
    ks_sample known = isnan(present.value) ? fewest : cheaper(t, present, fewest), hope = fewest;
    for (int n = count_above((int)fewest.x); n <= fmin(2 * hope.x + 2, span.most);
         n = count_above(n))
        hope = cheaper(t, hope, (ks_sample){n, ks_try(t, n, 1)});
    if (cheaper(t, known, hope).x != known.x)
        known = cheaper(t, known, (ks_sample){hope.x, ks_confirm(t, hope.x)});
    found[KS_FEWEST] = fewest.x;
    found[KS_FEWEST_RATE] = fewest.value;
    found[KS_BEST] = known.x;
    found[KS_BEST_RATE] = known.value;
}

/* A word under which a Fourier mode grows is no help. It is worth the whole check only if the run
 * has no rate at all without it. */
void ks_rate_words(ks_trials *t, ks_span span, double found[KS_ADVICE_NUMBERS]) {
    bool singular = isinf(ks_try_modes(t, t->present, 1)) && !t->budget.ran_out;
    for (int word = (int)span.least; word <= (int)span.most; word++)
        if (singular ? word != t->present : ks_try_modes(t, word, 1) < 1)
            found[word] = ks_confirm(t, word);
}
