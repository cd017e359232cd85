#include "study/check/stable_values.h"

#include "fourier/rate.h"
#include "numerics/search.h"

/* Each failed confirmation moves a limit nearly all the way, so few are needed. */
enum { MOST_ATTEMPTS = 8 };

/* A value counts as better only if it saves this share of the iterations. */
static const double WORTHWHILE = 0.02;

/* A quick search that finds less than this does not miss a mode that grows. */
static const double NEAR_ONE = 0.85;

/* ks_try or ks_try_suspects. */
typedef double trial(ks_trials *t, double value, double enough);

/* ---- The values among which the best is sought ---- */

/* Three a decade, as the rate changes over about a decade. With beta it changes fastest near the
 * top of the span, which has twenty a decade, while far below there is one in two decades. */
static double value_above(const ks_trials *t, ks_span span, double x) {
    return x * (t->id == KS_P_RELAX ? fmin(100, 1 + 0.08 * pow(span.most / x, 0.6)) : cbrt(10));
}

/* The first of them on the way from x to `to`, or `to` itself. */
static double next_value(const ks_trials *t, ks_span span, double x, double to) {
    double below = 0, above = span.least;
    for (; above < x || (above == x && to > x); above = value_above(t, span, above))
        below = above;
    return to > x ? fmin(above, to) : fmax(below, to);
}

/* The lowest rate between two values, by golden sections. Ten of them narrow the bracket a
 * hundredfold. */
static ks_sample lowest_between(ks_trials *t, trial *rate, double from, double to) {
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
static double first_failure(ks_trials *t, double from, double end, ks_curve_point peak) {
    if (!ks_passes_check(t, end))
        return end;
    bool counts = peak.rate > NEAR_ONE && peak.x != end && lies_between(peak.x, from, end);
    return counts && !ks_passes_check(t, peak.x) ? peak.x : NAN;
}

/* The last value of a walk over the Fourier modes that the whole check confirms, or NaN. A value
 * that fails mostly yields a suspect, and the walk is made again. If it yields none, it has failed
 * at the sides or could not be resolved, and the end of the walk retreats from it.
 *
 * The end only creeps if the worst cell moves with the value, as it does with a threshold of local
 * relaxation. Bisection then finishes the search. */
static double confirmed_walk(ks_trials *t, double from, double to) {
    /* Shares of the way back to a safe value. The first two are for sides, whose limit may fail
     * only because its rate is within rounding of 1. */
    static const double RETREATS[] = {1e-6, 1e-3, 0.5, 0.5, 1};
    size_t retreats = ks_has_sides(t->cases) ? 0 : 2;
    bool spans_own = lies_between(t->own, from, to);
    double safe = spans_own && !isnan(t->own_rate) ? t->own : from;
    to = spans_own && isnan(t->own_rate) ? t->own : to;
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        ks_curve_point peak = {NAN, 0, 0};
        double limit = ks_modes_until(t, from, to, &peak);
        if (isnan(limit) || isnan(to = first_failure(t, from, limit, peak)))
            return limit;
        if (t->budget.ran_out)
            return NAN;
        if (ks_try_modes(t, to, 1) < 1) {
            if (retreats == KS_COUNT(RETREATS))
                return NAN;
            safe = lies_between(safe, from, to) ? safe : from;
            to = ks_log_between(to, safe, RETREATS[retreats++]);
        }
    }
    return bisect_by_check(t, lies_between(safe, from, to) ? safe : from, to);
}

/* The last value on the way up to which all are stable, or NaN. The sides are followed as far as
 * the Fourier modes allow, unless `walls` asks for their own limit. They come second, so that what
 * they reach before the budget is spent still counts. */
static double stable_until(ks_trials *t, double from, double to, double *walls) {
    if (!ks_has_sides(t->cases))
        return confirmed_walk(t, from, to);
    ks_curve_point peak = {NAN, 0, 0};
    double modes = ks_modes_until(t, from, to, &peak);
    double end = walls || !isnan(modes) ? ks_sides_until(t, from, walls ? to : modes) : NAN;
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
    if (t->budget.ran_out && !isnan(t->own_rate) && !(limit >= t->own))
        return;
    found[KS_LIMIT] = limit == span.most ? INFINITY : limit;
    if (t->cases->walls.count)
        found[KS_WALL_LIMIT] = walls == span.most ? INFINITY : walls;
}

/* ---- The best value ---- */

/* Whether a rate is stable and saves enough iterations on another, which may be NaN. */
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

/* With sides, a small beta or CFL number is as slow to rate as CIS. So values are tried only down
 * to this one, once a stable one is known. */
static double least_worth_trying(const ks_trials *t, ks_sample best) {
    if (!ks_has_sides(t->cases) || t->id == KS_P_DELTA_EFF || !(best.value < 1))
        return 0;
    if (t->id == KS_P_CFL)
        return best.x;
    return best.x / (best.x == t->own ? 30 : 5);
}

/* The value with the lowest rate, sought from the top of the span down. */
static ks_sample lowest(ks_trials *t, ks_span span, trial *rate) {
    ks_sample best = {t->own, t->own_rate};
    if (isnan(t->own) || isnan(t->own_rate))
        best = (ks_sample){span.least, INFINITY};
    for (double x = INFINITY; x > span.least;) {
        x = isinf(x) ? span.most : next_value(t, span, x, span.least);
        if (x < least_worth_trying(t, best))
            break;
        double there = rate(t, x, nextafter(best.value, INFINITY));
        /* Thresholds that no cell reaches give a plateau, and a dip can only be at its low end. */
        bool takes_ties = t->id == KS_P_RELAX_KNUDSEN && best.x != t->own;
        if (there < best.value || (there == best.value && takes_ties))
            best = (ks_sample){x, there};
    }
    /* A CFL number is seldom chosen more finely than this, and each of its rates is slow. */
    if (isinf(best.value) || t->id == KS_P_CFL)
        return best;
    ks_sample fine = lowest_between(t, rate, next_value(t, span, best.x, span.least),
                                    next_value(t, span, best.x, span.most));
    return fine.value < best.value ? fine : best;
}

/* The best value for the suspects. It is sought again with each mode that a quick search finds
 * there, until none costs a thousandth more iterations. Sides are too slow for that, and have one
 * round. */
static ks_sample propose_best(ks_trials *t, ks_span span) {
    bool has_sides = ks_has_sides(t->cases);
    ks_sample best = lowest(t, span, has_sides ? ks_try : ks_try_suspects);
    for (int i = 0; i < 2 * MOST_ATTEMPTS && !has_sides && best.value < 1; i++) {
        double allowed = pow(best.value, 0.999);
        if (best.x == t->own || ks_seek_suspect(t, best.x, allowed) <= allowed)
            break;
        best = lowest(t, span, ks_try_suspects);
    }
    return best.value < 1 && best.x != t->own ? rounded(t, span, best) : best;
}

/* The best value that the whole check confirms. Its rate is NaN if there is none. */
static ks_sample confirmed_best(ks_trials *t, ks_span span) {
    ks_sample best = {t->own, isnan(t->own) ? NAN : t->own_rate};
    for (int attempt = 0; attempt < MOST_ATTEMPTS && !t->unresolved; attempt++) {
        ks_sample proposal = propose_best(t, span);
        if (!beats(proposal.value, best.value))
            break;
        double rate = ks_confirm(t, proposal.x);
        best = beats(rate, best.value) ? (ks_sample){proposal.x, rate} : best;
        if (!beats(proposal.value, ks_try(t, proposal.x, INFINITY)))
            break; /* no suspect has turned up that would change the proposal */
    }
    return best;
}

void ks_find_range(ks_trials *t, ks_span span, double found[KS_ADVICE_NUMBERS]) {
    span.least = fmin(span.least, t->own);
    span.most = fmax(span.most, t->own);
    ks_sample best = confirmed_best(t, span);
    if (isnan(best.value))
        return;
    found[KS_MOST] = fmax(best.x, stable_until(t, best.x, span.most, NULL));
    /* A CFL number below the best one only takes more iterations, and is very slow to rate. */
    double least = span.least;
    if (t->id == KS_P_CFL)
        least = t->own_rate < 1 ? t->own : best.x;
    found[KS_LEAST] = least < best.x ? fmin(best.x, stable_until(t, best.x, least, NULL)) : best.x;
    if (best.x == t->own || beats(best.value, t->own_rate)) {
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
static double stable_rate(ks_trials *t, double count, double *tried) {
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

/* Steps up to the first stable count, by way of the run's own, and then bisects the last step. */
static ks_sample find_fewest(ks_trials *t, int most) {
    ks_sample failed = {0, NAN}, now = {1, NAN}; /* with the rates that they were tried at */
    double rate;
    while (!((rate = stable_rate(t, now.x, &now.value)) < 1)) {
        if (now.x >= most || (now.x >= t->own && is_hopeless(failed, now, most)))
            break;
        failed = now;
        now.x = fmin(count_above((int)now.x), now.x < t->own ? t->own : most);
    }
    while (rate < 1 && now.x - failed.x > 1) {
        double middle = floor((failed.x + now.x) / 2), there = stable_rate(t, middle, &now.value);
        if (there < 1) {
            now.x = middle;
            rate = there;
        } else {
            failed.x = middle;
        }
    }
    return (ks_sample){now.x, rate};
}

static double work(const ks_trials *t, ks_sample s) {
    return s.x * ks_iterations(s.value, 1 - s.value, log(t->cases->run.tolerance));
}

static ks_sample cheaper(const ks_trials *t, ks_sample kept, ks_sample other) {
    return (1 + WORTHWHILE) * work(t, other) < work(t, kept) ? other : kept;
}

/* The work falls and then rises with the count, so the search ends well past the best so far. */
void ks_find_count(ks_trials *t, ks_span span, double found[KS_ADVICE_NUMBERS]) {
    ks_sample fewest = find_fewest(t, (int)fmax(span.most, t->own));
    if (!(fewest.value < 1))
        return;
    ks_sample own = {t->own, t->own_rate};
    ks_sample known = isnan(own.value) ? fewest : cheaper(t, own, fewest), proposal = fewest;
    for (int n = count_above((int)fewest.x); n <= fmin(2 * proposal.x + 2, span.most);
         n = count_above(n))
        proposal = cheaper(t, proposal, (ks_sample){n, ks_try(t, n, 1)});
    if (cheaper(t, known, proposal).x != known.x)
        known = cheaper(t, known, (ks_sample){proposal.x, ks_confirm(t, proposal.x)});
    found[KS_FEWEST] = fewest.x;
    found[KS_FEWEST_RATE] = fewest.value;
    found[KS_BEST] = known.x;
    found[KS_BEST_RATE] = known.value;
}

/* The words of a choice are its values, such as the face fluxes. One under which a Fourier mode
 * grows is no help. It is worth the whole check only if the run has no rate at all without it. */
void ks_rate_words(ks_trials *t, ks_span span, double found[KS_ADVICE_NUMBERS]) {
    bool singular = isinf(ks_try_modes(t, t->own, 1)) && !t->budget.ran_out;
    for (int word = (int)span.least; word <= (int)span.most; word++)
        if (singular ? word != t->own : ks_try_modes(t, word, 1) < 1)
            found[word] = ks_confirm(t, word);
}
