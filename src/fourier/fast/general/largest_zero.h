/* The largest zero of a few rational functions f that tend to 1 at infinity and whose poles are
 * known. docs/kernels.md, "Inexact sweeps".
 *
 * By the argument principle, the zeros outside a circle number the poles outside it, less the turns
 * that f makes about 0 on it. A zero itself comes from the moments of 1/f on a small circle, much
 * as in Delves and Lyness (1967). The search raises a lower bound by the zeros that it finds, and
 * lowers an upper bound by the circles that have none outside, until the two meet.
 *
 * For example, (z - 0.9) / (z - 0.5) turns once backwards on the circle of radius 0.7, so one zero
 * is outside it, and the search finds 0.9. tests/unit/kernel_parts.c runs that. */
#ifndef KS_FAST_LARGEST_ZERO_H
#define KS_FAST_LARGEST_ZERO_H

#include "fourier/fast/general/complex_lanes.h"
#include "fourier/fast/general/plan.h"

enum {
    BATCH = 8,           /* points that f is given at once */
    MOST_SAMPLES = 4096, /* on a circle */
    MOST_BATCHES = 1500, /* in a search, after which Arnoldi's method is as quick */
    MOST_KNOWN = 16
};

/* The relative width at which the two bounds have met. */
static const double RADIUS_TOLERANCE = 1e-10;

/* The relative distance from a pole within which a zero may be round-off. */
static const double BESIDE_POLE = 1e-6;

/* In radians. A step is also at most this share of the distance to the nearest pole, so that no
 * pole with a zero beside it is stepped over. Steps grow slowly, so that no double zero is. */
static const double LONGEST_STEP = 0.45, POLE_SHARE = 0.6, GROWTH = 1.3;

typedef struct {
    double angle;
    cplx at, f[KS_MOST_BLOCKS];
} sample;

typedef struct {
    int function;
    cplx at;
} known_zero;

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
    double copies;   /* a factor of each multiplicity */
    cplx top_pole;   /* the largest */
    sample *samples; /* of the last circle, with room for MOST_SAMPLES */
    /* The search sets the rest. */
    int count, batches, known_count; /* of those samples, of calls of `evaluate`, and of zeros */
    known_zero known[MOST_KNOWN];    /* they are divided out of f */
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

/* A zero of a real function is real, or comes with its conjugate. */
static void add_known(zero_search *s, int function, cplx zero) {
    bool is_pair = s->is_real && fabs(cimag(zero)) > RADIUS_TOLERANCE * cabs(zero);
    s->known[s->known_count++] =
        (known_zero){function, s->is_real && !is_pair ? creal(zero) : zero};
    if (is_pair)
        s->known[s->known_count++] = (known_zero){function, conj(zero)};
    s->largest_known = fmax(s->largest_known, cabs(zero));
}

/* The moments of 1/f on a circle, in units of its radius, by the trapezoidal rule. */
static void take_moments(zero_search *s, int function, cplx centre, double radius,
                         cplx moments[5]) {
    static const double H = 0.70710678118654752;
    const cplx turn[BATCH] = {1, H + H * I, I, -H + H * I, -1, -H - H * I, -I, H - H * I};
    sample circle[BATCH];
    for (int i = 0; i < BATCH; i++)
        circle[i].at = centre + radius * turn[i];
    take_samples(s, BATCH, circle);
    for (int i = 0; i < BATCH; i++) {
        cplx inverse = conj(circle[i].f[function]) / ks_abs2(circle[i].f[function]);
        for (int k = 0; k < 5; k++)
            moments[k] += turn[i * (k + 1) % BATCH] * inverse;
    }
}

/* Seeks a zero from a circle about a guess, and adds it to the known ones if it is found. Each
 * round moves the circle to the fitted zero, by four radii at most, and shrinks it as far as the
 * fit can be trusted. A zero beside a pole may be so faint that only a far smaller circle shows it,
 * and is not sought further off. */
static bool find_zero(zero_search *s, int function, cplx guess, double radius, bool beside_pole) {
    for (int round = 0; round < 10 && s->known_count + 2 <= MOST_KNOWN; round++) {
        cplx moments[5] = {0};
        double misfit;
        take_moments(s, function, guess, radius, moments);
        cplx move = fit_zero(moments, guess, &misfit);
        double distance = cabs(move), size = cabs(guess);
        bool inside = distance < 0.9;
        if (!(distance + misfit < INFINITY) || (beside_pole && !inside && round > 0))
            return false;
        if (beside_pole && !inside) {
            radius *= 1e-3;
            continue;
        }
        guess += radius * move * fmin(1, 4 / distance);
        if (inside && misfit < 0.03 && misfit * radius < 0.02 * RADIUS_TOLERANCE * size) {
            add_known(s, function, guess);
            return true;
        }
        radius *= inside ? fmin(0.4, fmax(1e-3, 4 * misfit))
                         : fmin(distance, 4) * fmin(0.5, fmax(0.05, 4 * misfit));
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

/* Seeks a zero from the outermost guess on which two neighbouring triples of the last circle agree,
 * if that is surely beyond the modulus `above`. */
static void find_zero_from_circle(zero_search *s, double above) {
    cplx best = 0;
    double radius = 0;
    int function = -1;
    for (int b = 0; b < s->functions; b++) {
        cplx before = NAN;
        for (const sample *x = s->samples; x + 2 < s->samples + s->count; x++) {
            cplx guess = guess_zero(x, b);
            double disagreement = ks_abs1(guess - before), distance = ks_abs1(guess - x[1].at);
            double least_modulus = cabs(guess) - 2 * disagreement;
            bool is_near = distance < 4 * ks_abs1(x[2].at - x[0].at);
            if (is_near && disagreement < 0.25 * distance && least_modulus > above) {
                above = least_modulus;
                best = guess;
                radius = fmax(2 * disagreement, 0.05 * distance);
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
    for (int i = 0; i < s->functions; i++) {
        /* Beside a multiple pole f can be so large that this overflows, and then nothing is sure.
         */
        double size = sqrt(ks_abs2(a->f[i])) * sqrt(ks_abs2(b->f[i]));
        if (!(ks_abs2(b->f[i] - a->f[i]) < 0.64 * size && size < INFINITY))
            return i;
    }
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

/* Each time that the real part changes sign is half a turn. A whole circle is closed by a step from
 * its last sample to its first, as rounding may give their real parts different signs. */
static int count_turns(const zero_search *s) {
    int halves = 0;
    const sample *before = s->is_real ? s->samples : s->samples + s->count - 1;
    for (const sample *x = s->samples; x < s->samples + s->count; before = x++)
        for (int i = 0; i < s->functions; i++)
            if ((creal(before->f[i]) > 0) != (creal(x->f[i]) > 0))
                halves += cimag(conj(before->f[i]) * x->f[i]) > 0 ? 1 : -1;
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
 * or negative if that stays unclear. If it `seeks`, a zero near the circle is found and divided
 * out, which is quicker than to creep past it. */
static double zeros_outside(zero_search *s, double radius, bool seeks) {
    double step = LONGEST_STEP, growth = GROWTH, seek_below = seeks ? 0.03 : 0;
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
        /* The samples from x on are dropped, and the circle goes on in shorter steps. */
        double failed_step = x->angle - x[-1].angle;
        s->count -= s->count == 2; /* only the next step could show a double zero in the first */
        step = failed_step / 3;
        growth = 1.1;
        /* A short step that fails far from any pole has a zero beside it. */
        if (failed_step > seek_below || pole_distance(s, x->at, 0) < 4 * failed_step * radius)
            continue;
        if (!find_zero(s, rough, x->at, 2 * failed_step * radius, false)) {
            seek_below = failed_step / 30;
            continue;
        }
        if (s->largest_known >= radius)
            return 1;
        divide_out(s, known, s->count, s->samples);
        step = failed_step;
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

/* Round-off raises the order of a pole, and puts as many false zeros close around it. A circle that
 * has the pole outside can only count too few for that. So a modulus beside that of a pole stands
 * only if a circle just inside both has a zero outside, or is below the known rate `at_least`. */
static bool is_true_zero(zero_search *s, double modulus, double at_least) {
    double inner = INFINITY;
    for (size_t i = 0; i < s->pole_count; i++) {
        double pole = sqrt(ks_abs2(s->pole_re[i] + I * s->pole_im[i]));
        if (fabs(pole - modulus) < BESIDE_POLE * modulus && pole < inner)
            inner = pole;
    }
    double radius = fmin(inner, modulus) * (1 - RADIUS_TOLERANCE);
    s->known_count = 0;
    return isinf(inner) || radius <= at_least || zeros_outside(s, radius, false) > 0;
}

/* The largest modulus of a zero, or `at_least` if that is larger. It is 0 if both are below
 * `floor`, and NaN if the search fails. A pole that the functions lack counts as a zero. */
static double largest_zero(zero_search *s, double floor, double at_least) {
    double pole = cabs(s->top_pole), low = fmax(floor, at_least), high = INFINITY;
    bool above_floor = at_least >= floor, low_is_zero = true;
    s->batches = s->known_count = 0;
    s->largest_known = 0;
    /* A light node has an eigenvalue just beside its pole. */
    for (int i = 0; i < s->functions && pole >= low * (1 - RADIUS_TOLERANCE) && pole > 0.01; i++)
        find_zero(s, i, s->top_pole,
                  fmin(0.02 * pole, 0.2 * pole_distance(s, s->top_pole, 1e-12 * pole)), true);
    /* A circle just outside the lower bound may end the search at once. One far inside the zeros
     * would say little of where they are. */
    for (bool try_low = low > 0.01;; try_low = false) {
        if (s->largest_known > high) /* round-off beside a multiple pole can pass for a zero */
            return NAN;
        if (s->largest_known > low) {
            low = s->largest_known;
            above_floor = low_is_zero = try_low = true;
        }
        if (high <= low * (1 + 2.5 * RADIUS_TOLERANCE))
            break;
        double radius = try_low ? low * (1 + RADIUS_TOLERANCE) : next_radius(pole, low, high);
        double count = zeros_outside(s, radius, true);
        if (!(count >= 0) || high < 1e-6)
            return NAN;
        if (count > 0) {
            low = radius;
            above_floor = true;
            low_is_zero = false;
        } else {
            high = radius;
        }
        if (s->largest_known <= low && high > low * (1 + 2.5 * RADIUS_TOLERANCE))
            find_zero_from_circle(s, count > 0 ? 0.99 * low : 0);
    }
    if (!above_floor)
        return 0;
    double modulus = low_is_zero ? low : (low + high) / 2;
    return is_true_zero(s, modulus, at_least) ? modulus : NAN;
}

#endif
