/* The largest zero of a few rational functions f that tend to 1 at infinity and whose poles are
 * known. docs/kernels.md, "Inexact sweeps".
 *
 * By the argument principle, the zeros outside a circle number the poles outside it, less the turns
 * that f makes about 0 on it. A zero itself comes from the moments of 1/f on a small circle. The
 * search raises a lower end by the zeros that it finds, and lowers an upper end by the circles that
 * have none outside, until the two meet. */
#ifndef KS_FAST_LARGEST_ZERO_H
#define KS_FAST_LARGEST_ZERO_H

#include <string.h>

#include "fourier/fast/general/complex_lanes.h"
#include "fourier/fast/general/plan.h"

enum {
    BATCH = 8,           /* points that f is given at once */
    MOST_SAMPLES = 4096, /* on a circle */
    MOST_BATCHES = 1500, /* in a search, after which Arnoldi's method is as quick */
    MOST_KNOWN = 16
};

/* The relative width at which the two ends have met. */
static const double RADIUS_TOLERANCE = 1e-10;

/* In radians. A step is also at most this share of the distance to the nearest pole, so that no
 * pole with a zero beside it is stepped over. Steps grow slowly, so that no double zero is. */
static const double LONGEST_STEP = 0.45, POLE_SHARE = 0.6, GROWTH = 1.3;

typedef struct {
    double angle;
    cplx at, f[KS_MOST_BLOCKS];
} sample;

typedef struct {
    void (*evaluate)(void *context, int count, sample *samples); /* at most BATCH */
    void *context;
    int functions;
    bool is_real; /* f(conj z) = conj f(z) */
    size_t pole_count;
    const double *pole_re, *pole_im; /* with the last repeated to fill a vector */
    /* The poles of the product of the functions, counted as often as they may cancel; or NULL if
     * that is not known, and then no circle may have a pole outside. */
    const double *multiplicity;
    double copies; /* a factor of each multiplicity */
    cplx top_pole;
    sample *samples; /* room for MOST_SAMPLES */
    int count, batches, known_count;
    struct {
        int function;
        cplx at;
    } known[MOST_KNOWN]; /* zeros that are divided out */
    double largest_known;
} zero_search;

/* The factor z / (z - zero) makes no turn on a circle about both. */
static void divide_out(const zero_search *s, int from_known, int count, sample *samples) {
    for (int k = from_known; k < s->known_count; k++)
        for (sample *x = samples; x < samples + count; x++) {
            cplx away = x->at - s->known[k].at;
            x->f[s->known[k].function] *= x->at * conj(away) / ks_abs2(away);
        }
}

static void take_samples(zero_search *s, int count, sample *samples) {
    s->batches++;
    s->evaluate(s->context, count, samples);
    divide_out(s, 0, count, samples);
}

/* Poles nearer than `beyond` do not count. */
static double pole_distance(const zero_search *s, cplx z, double beyond) {
    lanes least = all(INFINITY);
    for (size_t i = 0; i < s->pole_count; i += WIDTH) {
        lanes square =
            c_square((clanes){load(s->pole_re + i) - creal(z), load(s->pole_im + i) - cimag(z)});
        least = choose((square < least) & (square >= beyond * beyond), square, least);
    }
    for (int i = 1; i < WIDTH; i++)
        least[0] = least[i] < least[0] ? least[i] : least[0];
    return sqrt(least[0]);
}

/* ---- One zero ---- */

/* Where 1/f has the poles x in a circle of radius 1, its moments are sums of c x^k. Returns the one
 * pole that fits them or, of two, the one further along `outward`. `misfit` is its error. */
static cplx fit_zero(const cplx m[5], cplx outward, double *misfit) {
    cplx x = m[1] / m[0], hankel = m[0] * m[2] - m[1] * m[1];
    *misfit = cabs(hankel / (m[0] * m[0])) / fmax(1, ks_abs2(x));
    if (*misfit < 1e-3)
        return x;
    cplx sum = (m[0] * m[3] - m[1] * m[2]) / hankel, product = (m[1] * m[3] - m[2] * m[2]) / hankel;
    cplx half = csqrt(sum * sum / 4 - product);
    double of_two =
        sqrt(ks_abs1(m[4] - sum * m[3] + product * m[2]) / (ks_abs1(m[0]) + ks_abs1(m[1])));
    if (!(of_two < *misfit) || ks_abs1(sum) + ks_abs1(half) > 4)
        return x;
    *misfit = of_two;
    return sum / 2 + (creal(half * conj(outward)) > 0 ? half : -half);
}

static void add_known(zero_search *s, int function, cplx zero) {
    bool is_pair = s->is_real && fabs(cimag(zero)) > RADIUS_TOLERANCE * cabs(zero);
    for (int i = 0; i <= is_pair; i++) {
        s->known[s->known_count].function = function;
        s->known[s->known_count++].at = i                        ? conj(zero)
                                        : s->is_real && !is_pair ? creal(zero)
                                                                 : zero;
    }
    s->largest_known = fmax(s->largest_known, cabs(zero));
}

/* Seeks a zero from a circle about a guess, and adds it to the known ones if it is found. One that
 * is beside a pole may be so faint that only a far smaller circle shows it, and is not sought
 * further off. */
static bool find_zero(zero_search *s, int function, cplx guess, double radius, bool by_pole) {
    static const double H = 0.70710678118654752;
    const cplx turn[BATCH] = {1, H + H * I, I, -H + H * I, -1, -H - H * I, -I, H - H * I};
    for (int round = 0; round < 10 && s->known_count + 2 <= MOST_KNOWN; round++) {
        sample ring[BATCH];
        cplx moments[5] = {0};
        for (int i = 0; i < BATCH; i++)
            ring[i].at = guess + radius * turn[i];
        take_samples(s, BATCH, ring);
        for (int i = 0; i < BATCH; i++) {
            cplx inverse = conj(ring[i].f[function]) / ks_abs2(ring[i].f[function]);
            for (int k = 0; k < 5; k++)
                moments[k] += turn[i * (k + 1) % BATCH] * inverse;
        }
        double misfit;
        cplx move = fit_zero(moments, guess, &misfit);
        double far = cabs(move), size = cabs(guess);
        if (!(far + misfit < INFINITY) || (by_pole && far > 0.9 && round > 0))
            return false;
        if (by_pole && far > 0.9) {
            radius *= 1e-3;
            continue;
        }
        guess += radius * move * fmin(1, 4 / far);
        if (far < 0.9 && misfit < 0.03 && misfit * radius < 0.02 * RADIUS_TOLERANCE * size) {
            add_known(s, function, guess);
            return true;
        }
        radius *= far > 0.9 ? fmin(far, 4) * fmin(0.5, fmax(0.05, 4 * misfit))
                            : fmin(0.4, fmax(1e-3, 4 * misfit));
        radius = fmax(radius, 0.1 * RADIUS_TOLERANCE * size);
    }
    return false;
}

/* The zero of the Moebius function through three samples. */
static cplx guess_zero(const sample *x, int function) {
    cplx a = x[0].at - x[1].at, c = x[2].at - x[1].at, middle = x[1].f[function];
    cplx left = (x[0].f[function] - middle) * x[2].f[function] * c,
         right = (x[2].f[function] - middle) * x[0].f[function] * a;
    return x[1].at + middle * a * c * (x[2].f[function] - x[0].f[function]) / (right - left);
}

/* Follows the outermost guess on which two neighbouring triples of the last circle agree. */
static void find_zero_from_circle(zero_search *s, double above) {
    cplx best = 0;
    double radius = 0;
    int function = -1;
    for (int b = 0; b < s->functions; b++) {
        cplx before = NAN;
        for (const sample *x = s->samples; x + 2 < s->samples + s->count; x++) {
            cplx guess = guess_zero(x, b);
            double doubt = ks_abs1(guess - before), reach = ks_abs1(guess - x[1].at);
            double sure = cabs(guess) - 2 * doubt;
            if (doubt < 0.25 * reach && reach < 4 * ks_abs1(x[2].at - x[0].at) && sure > above) {
                above = sure;
                best = guess;
                radius = fmax(2 * doubt, 0.05 * reach);
                function = b;
            }
            before = guess;
        }
    }
    if (function >= 0)
        find_zero(s, function, best, radius, false);
}

/* ---- One circle ---- */

/* The first function that changes too much between two samples for its turn to be sure, or -1. What
 * passes has turned by at most 47 degrees, and grown or shrunk by a factor of at most 2.2. */
static int rough_function(const zero_search *s, const sample *a, const sample *b) {
    for (int i = 0; i < s->functions; i++)
        if (!(ks_abs2(b->f[i] - a->f[i]) < 0.64 * sqrt(ks_abs2(a->f[i]) * ks_abs2(b->f[i]))))
            return i;
    return -1;
}

/* Lays and evaluates the next batch, and returns where it ends. `step` arrives as the first. */
static int extend_circle(zero_search *s, double radius, double growth, double *step) {
    double whole = s->is_real ? KS_PI : 2 * KS_PI;
    int end = s->count;
    if (end == 0)
        s->samples[end++] = (sample){.at = radius};
    for (; end < s->count + BATCH && s->samples[end - 1].angle < whole; end++) {
        sample *x = &s->samples[end];
        *step = fmin(*step, POLE_SHARE * pole_distance(s, x[-1].at, 0) / radius);
        x->angle = fmin(whole, x[-1].angle + *step);
        x->at = radius * (cos(x->angle) + I * sin(x->angle));
        *step = fmin(LONGEST_STEP, growth * *step);
    }
    take_samples(s, end - s->count, s->samples + s->count);
    return end;
}

/* Each time that the real part changes sign is half a turn. */
static int count_turns(const zero_search *s) {
    int halves = 0;
    for (const sample *x = s->samples + 1; x < s->samples + s->count; x++)
        for (int i = 0; i < s->functions; i++)
            if ((creal(x[-1].f[i]) > 0) != (creal(x->f[i]) > 0))
                halves += cimag(conj(x[-1].f[i]) * x->f[i]) > 0 ? 1 : -1;
    return s->is_real ? halves : halves / 2;
}

static double poles_outside(const zero_search *s, double radius) {
    double count = 0;
    for (size_t i = 0; i < s->pole_count && radius < cabs(s->top_pole); i++)
        if (ks_abs2(s->pole_re[i] + I * s->pole_im[i]) > radius * radius)
            count += s->multiplicity ? s->copies * s->multiplicity[i] : NAN;
    return count;
}

/* Positive if there are zeros outside a circle about the known ones, 0 if there are none, and NaN
 * or negative if that stays unclear. A zero near the circle is found and divided out, which is
 * quicker than to creep past it. */
static double zeros_outside(zero_search *s, double radius) {
    double step = LONGEST_STEP, growth = GROWTH, seek_below = 0.03;
    double whole = s->is_real ? KS_PI : 2 * KS_PI, poles = poles_outside(s, radius);
    for (s->count = 0; s->count == 0 || s->samples[s->count - 1].angle < whole;) {
        if (s->count + BATCH > MOST_SAMPLES || s->batches > MOST_BATCHES || isnan(poles) ||
            !(step > 8 * KS_EPS))
            return NAN;
        int end = extend_circle(s, radius, growth, &step), rough = -1, known = s->known_count;
        sample *x = s->samples + (s->count ? s->count : 1);
        while (x < s->samples + end && (rough = rough_function(s, x - 1, x)) < 0)
            x++;
        s->count = (int)(x - s->samples);
        growth = GROWTH;
        if (rough < 0)
            continue;
        double failed = x->angle - x[-1].angle;
        s->count -= s->count == 2; /* only the next step could show a double zero in the first */
        step = failed / 3;
        growth = 1.1;
        if (failed > seek_below || pole_distance(s, x->at, 0) < 4 * failed * radius)
            continue;
        if (!find_zero(s, rough, x->at, 2 * failed * radius, false)) {
            seek_below = failed / 30;
            continue;
        }
        if (s->largest_known >= radius)
            return 1;
        divide_out(s, known, s->count, s->samples);
        step = failed;
        growth = GROWTH;
    }
    return poles - count_turns(s);
}

/* ---- The search ---- */

/* Where no zero shows the way, the circles close in on the top pole from both sides, and else halve
 * the logarithm of the distance from it. */
static double next_radius(double pole, double low, double high) {
    double outside = pole * (1 + RADIUS_TOLERANCE), inside = pole * (1 - RADIUS_TOLERANCE);
    if (isinf(high))
        return fmax(0.5, fmax(1.05 * fmax(low, pole), pole + 4 * (low - pole)));
    if (low < outside && outside < high)
        return high > 1.01 * pole ? pole + (high - pole) / 4 : outside;
    if (low < inside && inside < high)
        return inside;
    double near = fmin(fabs(low - pole), fabs(high - pole)),
           far = fmax(fabs(low - pole), fabs(high - pole));
    return pole + copysign(sqrt(far * fmax(near, far / 64)), low + high - 2 * pole);
}

/* The largest modulus of a zero, or `sure` if that is larger. It is 0 if both are below `floor`,
 * and NaN if the search fails. A pole that the product of the functions lacks counts as a zero. */
static double largest_zero(zero_search *s, double floor, double sure) {
    double pole = cabs(s->top_pole), low = fmax(floor, sure), high = INFINITY;
    bool reached = sure >= floor, is_zero = true;
    s->batches = s->known_count = 0;
    s->largest_known = 0;
    /* A light node has an eigenvalue just beside its pole. */
    for (int i = 0; i < s->functions && pole >= low * (1 - RADIUS_TOLERANCE) && pole > 0.01; i++)
        find_zero(s, i, s->top_pole,
                  fmin(0.02 * pole, 0.2 * pole_distance(s, s->top_pole, 1e-12 * pole)), true);
    /* Far inside the zeros, a circle says little of where they are. */
    for (bool on_low = low > 0.01;; on_low = false) {
        if (s->largest_known > high) /* round-off beside a multiple pole can pass for a zero */
            return NAN;
        if (s->largest_known > low) {
            low = s->largest_known;
            reached = is_zero = on_low = true;
        }
        if (high <= low * (1 + 2.5 * RADIUS_TOLERANCE))
            return !reached ? 0 : is_zero ? low : (low + high) / 2;
        double radius = on_low ? low * (1 + RADIUS_TOLERANCE) : next_radius(pole, low, high);
        double count = zeros_outside(s, radius);
        if (!(count >= 0) || high < 1e-6)
            return NAN;
        *(count > 0 ? &low : &high) = radius;
        reached |= count > 0;
        is_zero &= count == 0;
        if (s->largest_known <= low && high > low * (1 + 2.5 * RADIUS_TOLERANCE))
            find_zero_from_circle(s, count > 0 ? 0.99 * low : 0);
    }
}

#endif
