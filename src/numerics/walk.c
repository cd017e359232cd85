#include "numerics/walk.h"

#include <stdlib.h>
#include <string.h>

#include "numerics/search.h"

/* In units of the reach: the usual step, and the longest one where the rate is near the top. */
static const double STEP = 0.64, FINE_STEP = 0.17;
/* How far the rate may rise between two samples, relative, over the step in those units. It is of
 * first order, because a complex pair that parts on the real axis rises with a vertical slope. */
static const double HIDDEN_RISE = 1;
/* A pole this near, in log x, counts as met; a step this short, in units of the reach, is kept. */
static const double TOUCHING = 1e-6;

/* Enough for the fine step over thirty decades, and for many peaks. */
enum { MOST_SAMPLES = 1024 };

typedef struct {
    ks_curve_point at;
    double reach;
    bool settled; /* more work does not shrink its error */
} sample;

typedef struct {
    const ks_curve *curve;
    ks_goal goal;
    bool ends_at_one;             /* nothing after the first sample that reaches 1 matters */
    double shift;                 /* distances are measured in log(x + shift) */
    int count, work;              /* the samples that are kept, and the ratings so far */
    sample samples[MOST_SAMPLES]; /* in the order of the way */
} scan;

static double upper_bound(const sample *s) {
    return isnan(s->at.rate) ? INFINITY : s->at.rate + s->at.error;
}

static double log_distance(double shift, double from, double to) {
    return fabs(log((to + shift) / (from + shift)));
}

static double log_point(double shift, double from, double to, double share) {
    return share >= 1 ? to : ks_log_between(from + shift, to + shift, share) - shift;
}

static double step_in_reaches(const scan *s, const sample *a, const sample *b) {
    return log_distance(s->shift, a->at.x, b->at.x) / fmin(a->reach, b->reach);
}

static sample unrated(const ks_curve *curve, double x) {
    return (sample){.at = {.x = x}, .reach = curve->reach(curve->context, x)};
}

/* The reach is an estimate, so a step may just pass a pole. It then ends much nearer to that pole
 * than a step that stops short of it, and is taken again at half the length. */
static sample next_sample(const ks_curve *curve, double shift, const sample *last, double to) {
    double from = last->at.x,
           share = 1 / ceil(log_distance(shift, from, to) / (STEP * last->reach));
    sample next = unrated(curve, log_point(shift, from, to, share));
    while (next.reach >= TOUCHING && log_distance(shift, from, next.at.x) > 4 * STEP * next.reach)
        next = unrated(curve, log_point(shift, from, next.at.x, 0.5));
    return next;
}

static bool ends_scan(const scan *s, const sample *last) {
    return !(upper_bound(last) < (s->ends_at_one ? 1 : INFINITY));
}

static void evaluate(scan *s, int i, double level) {
    sample *taken = &s->samples[i];
    s->work++;
    taken->at = taken->reach < TOUCHING
                    ? (ks_curve_point){taken->at.x, INFINITY, 0}
                    : s->curve->rate(s->curve->context, taken->at.x, KS_SIDE_OF(level));
    if (ends_scan(s, taken))
        s->count = i + 1;
}

static void insert(scan *s, int i, sample added, double level) {
    memmove(&s->samples[i + 1], &s->samples[i], (size_t)(s->count++ - i) * sizeof *s->samples);
    s->samples[i] = added;
    evaluate(s, i, level);
}

static bool has_arrived(const scan *s, double to) {
    const sample *last = &s->samples[s->count - 1];
    return last->at.x == to || ends_scan(s, last);
}

static void take_step(scan *s, double to) {
    insert(s, s->count, next_sample(s->curve, s->shift, &s->samples[s->count - 1], to),
           s->goal.level);
}

/* The most that a concave curve through three samples reaches between the last two. */
static double concave_bound(const scan *s, int before, int near, int far) {
    if (before < 0 || before >= s->count)
        return INFINITY;
    const sample *a = &s->samples[before], *b = &s->samples[near], *c = &s->samples[far];
    return upper_bound(b) + fmax(0, b->at.rate - a->at.rate) *
                                log_distance(s->shift, b->at.x, c->at.x) /
                                log_distance(s->shift, a->at.x, b->at.x);
}

/* The most that the rate can be between sample i and the next. */
static double gap_bound(const scan *s, int i) {
    const sample *a = &s->samples[i], *b = a + 1;
    double step = step_in_reaches(s, a, b), ends = fmax(a->at.rate, b->at.rate);
    if (step < TOUCHING)
        return 0;
    if (step > FINE_STEP)
        return ends * (1 + HIDDEN_RISE * step);
    if (ends_scan(s, b))
        return 0; /* the search for the edge goes on from here */
    return fmin(concave_bound(s, i - 1, i, i + 1), concave_bound(s, i + 2, i + 1, i));
}

/* The most that the rate can be at a place, or 0 if more work there would not help. Even places are
 * samples, and odd ones the gaps between them. */
static double bound_at(const scan *s, int place) {
    const sample *at = &s->samples[place / 2];
    if (place % 2)
        return gap_bound(s, place / 2);
    return at->settled || ends_scan(s, at) ? 0 : upper_bound(at);
}

static int place_of_highest_bound(const scan *s) {
    int top = 0;
    for (int place = 1; place < 2 * s->count - 1; place++)
        top = bound_at(s, place) > bound_at(s, top) ? place : top;
    return top;
}

static const sample *highest(const scan *s) {
    const sample *top = s->samples;
    for (const sample *other = top + 1; other < s->samples + s->count; other++)
        top = other->at.rate <= top->at.rate ? top : other; /* a NaN wins, and ends the samples */
    return top;
}

/* The search is done when no place can be above this. */
static double allowed_bound(const scan *s) {
    double rate = highest(s)->at.rate;
    return rate + ks_allowed_error(s->goal, rate);
}

/* In the middle, unless the rate rises to an end of the interval: a sample close to that end shows
 * soonest that there is no peak just inside it. */
static double where_to_split(const scan *s, int i) {
    const sample *a = &s->samples[i], *b = a + 1;
    bool rises = b->at.rate > a->at.rate, at_end = rises ? i + 2 == s->count : i == 0;
    double share = at_end && step_in_reaches(s, a, b) <= FINE_STEP ? 1.0 / 32 : 0.5;
    return log_point(s->shift, a->at.x, b->at.x, rises ? 1 - share : share);
}

/* Splits a gap, or rates a sample again to tell it from the level. A gap is so short that its
 * middle has about the reach of its ends. */
static void tighten_bound(scan *s, int place, double level) {
    sample *a = &s->samples[place / 2], *b = a + 1;
    if (place % 2) {
        sample added = {.at = {.x = where_to_split(s, place / 2)},
                        .reach = fmin(a->reach, b->reach)};
        insert(s, place / 2 + 1, added, level);
        return;
    }
    evaluate(s, place / 2, level);
    a->settled = upper_bound(a) > level && a->at.rate <= level;
}

static ks_curve_point highest_of(scan *s, double from, double to) {
    insert(s, 0, unrated(s->curve, from), s->goal.level);
    while (s->work < MOST_SAMPLES && !has_arrived(s, to))
        take_step(s, to);
    bool whole = has_arrived(s, to);
    while (s->work < MOST_SAMPLES && isfinite(allowed_bound(s)) &&
           bound_at(s, place_of_highest_bound(s)) > allowed_bound(s))
        tighten_bound(s, place_of_highest_bound(s), allowed_bound(s));
    ks_curve_point top = highest(s)->at;
    for (int i = 0; isfinite(top.rate) && i < s->count; i++) {
        double most = fmax(upper_bound(&s->samples[i]), i + 1 < s->count ? gap_bound(s, i) : 0);
        top.error = whole ? fmax(top.error, most - top.rate) : INFINITY;
    }
    return top;
}

/* The samples are too many for the stack. */
static scan *new_scan(const ks_curve *curve, ks_goal goal, bool ends_at_one) {
    scan *s = calloc(1, sizeof *s);
    if (s) {
        s->curve = curve;
        s->goal = goal;
        s->ends_at_one = ends_at_one;
    }
    return s;
}

ks_curve_point ks_walk_highest(const ks_curve *curve, double from, double to, ks_goal goal) {
    if (from == to)
        return curve->rate(curve->context, from, goal);
    scan *s = new_scan(curve, goal, false);
    ks_curve_point top = s ? highest_of(s, from, to) : (ks_curve_point){from, NAN, NAN};
    free(s);
    return top;
}

/* The rate, or at least 1 where it is not surely below 1. */
static double cautious_rate(ks_curve_point at) {
    if (at.rate + at.error < 1)
        return at.rate;
    return isnan(at.rate) ? INFINITY : fmax(1, at.rate);
}

static double cautious_rate_at(double x, const void *context) {
    const ks_curve *curve = context;
    return cautious_rate(curve->rate(curve->context, x, KS_SIDE_OF(1)));
}

/* Where the map is A + (x / unit) B, an eigenvalue of A needs an x of about the unit times its
 * distance from 1 to get there. Below that x nothing happens, and even steps will do. */
static double shift_towards_zero(const ks_curve *curve, double from, double to) {
    if (!(curve->linear_unit > 0 && to < from))
        return 0;
    double gap = fabs(1 - curve->rate(curve->context, to, KS_SIDE_OF(1)).rate);
    return isnan(gap) ? 0 : fmin(from / 5, curve->linear_unit * fmin(gap, 0.2));
}

/* Each gap is cleared before the walk goes on, so that a curve which stops giving rates still
 * leaves the way so far. A gap's bound needs the samples on both sides of it. */
static double below_one(scan *s, double from, double to) {
    insert(s, 0, unrated(s->curve, from), 1);
    for (int place = 0; place < 2 * s->count - 1;) {
        if (s->work >= MOST_SAMPLES)
            return s->samples[(place > 0 ? place - 1 : 0) / 2].at.x;
        if (place >= 2 * s->count - 3 && !has_arrived(s, to)) {
            take_step(s, to);
        } else if (bound_at(s, place) > 1) {
            tighten_bound(s, place, 1);
            place = place > 2 ? place - 2 : 0;
        } else {
            place++;
        }
    }
    ks_curve_point last = s->samples[s->count - 1].at;
    if (cautious_rate(last) < 1 || s->count == 1)
        return cautious_rate(last) < 1 ? last.x : NAN;
    ks_curve_point before = s->samples[s->count - 2].at;
    /* The edge is moved inward by its own uncertainty. */
    double margin = fmax(1e-9, s->curve->edge_width);
    double x =
        ks_last_below(cautious_rate_at, s->curve, 1, (ks_sample){before.x, cautious_rate(before)},
                      (ks_sample){last.x, cautious_rate(last)}, margin);
    return from < to ? fmax(before.x, x * (1 - margin)) : fmin(before.x, x * (1 + margin));
}

/* The highest sample that tops both its neighbours. A drop of less than 1e-9 is rounding. */
static ks_curve_point highest_peak(const scan *s) {
    ks_curve_point top = {NAN, 0, 0};
    for (const sample *b = s->samples + 1; b + 1 < s->samples + s->count; b++)
        if (b->at.rate > top.rate && b->at.rate > b[-1].at.rate && b->at.rate > b[1].at.rate + 1e-9)
            top = b->at;
    return top;
}

double ks_walk_below_one(const ks_curve *curve, double from, double to, ks_curve_point *peak) {
    scan *s = new_scan(curve, KS_SIDE_OF(1), true);
    if (!s)
        return NAN;
    s->shift = shift_towards_zero(curve, from, to);
    double edge = below_one(s, from, to);
    if (peak)
        *peak = highest_peak(s);
    free(s);
    return edge;
}

double ks_walk_nearest_pole(const ks_curve *curve, double from, double to, double *reach) {
    sample last = unrated(curve, from), nearest = last;
    for (int i = 1; i < MOST_SAMPLES && last.at.x != to && last.reach >= TOUCHING; i++) {
        last = next_sample(curve, 0, &last, to);
        nearest = last.reach < nearest.reach ? last : nearest;
    }
    *reach = nearest.reach < TOUCHING ? 0 : nearest.reach;
    return nearest.at.x;
}
