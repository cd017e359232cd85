/* Arnoldi's method, never restarted. After m steps from the unit vector v, the next vector of the
 * basis is p(A) v, where
 *
 *     p(z) = product of (z - Ritz values) / product of the subdiagonal of H.
 *
 * That vector has length 1, so an eigenvalue z with the unit left eigenvector w has
 * |p(z)| <= 1 / |w.v|. For a random v of n entries, |w.v| < CHANCE / sqrt(n) only with a
 * probability of about CHANCE. So no eigenvalue lies where |p| is above sqrt(n) / CHANCE. */
#include "numerics/spectral_radius.h"

#include <stdlib.h>
#include <string.h>

#include "numerics/arnoldi.h"

/* Each further factor of ten costs some 5% more steps. */
static const double CHANCE = 1e-6;

/* The most steps take minutes, and 16 kB for each unknown. */
enum { FIRST_STEPS = 6, MOST_STEPS = 2048 };

typedef struct {
    const ks_linear_map *map;
    int parts, best; /* how many there are, and which has the largest Ritz value */
    size_t size;
    ks_arnoldi space[KS_MOST_PARTS];
    ks_ritz top[KS_MOST_PARTS];
    double *in, *out, *vectors; /* the last holds each part's Ritz vector, real part first */
    double first_growth[KS_MOST_PARTS]; /* of the product that was skipped */
    int products;
    bool settled, below_floor; /* the second is one way to be settled */
} search;

/* Where a part starts in a vector. For KS_MOST_PARTS, that is the size of the vector. */
static size_t start_of(const ks_linear_map *map, int part) {
    return part ? start_of(map, part - 1) + map->part[part - 1] : 0;
}

/* Whether the product of the distances to the Ritz values stays above exp(least) on an arc of a
 * circle around them all. The arc spans the angles middle +- half, and is bisected until a bound
 * holds on each piece. A product within a factor of two of the limit may count as below it. */
static bool arc_is_clear(const ks_arnoldi *k, double least, double radius, double middle,
                         double half) {
    double x = radius * cos(middle), y = radius * sin(middle), at_middle = 0, anywhere = 0;
    for (int i = 0; i < k->steps; i++) {
        double distance = sqrt(ks_abs2(x - k->re[i] + I * (y - k->im[i])));
        double inside = radius - sqrt(ks_abs2(k->re[i] + I * k->im[i]));
        at_middle += log(distance);
        anywhere += log(fmax(inside, distance - radius * half));
    }
    if (anywhere >= least || !(at_middle >= least + log(2)) || half < KS_EPS)
        return anywhere >= least;
    return arc_is_clear(k, least, radius, middle - half / 2, half / 2) &&
           arc_is_clear(k, least, radius, middle + half / 2, half / 2);
}

/* Whether no eigenvalue lies outside a circle around all the Ritz values. Out there, |p| is least
 * on the circle itself, whose two halves are conjugates. */
static bool none_beyond(const search *s, double radius) {
    for (const ks_arnoldi *k = s->space; k < s->space + s->parts; k++) {
        double least = ks_arnoldi_log_volume(k) + log(sqrt(k->size) / CHANCE);
        /* The skipped product multiplied w.v by z, over the length of the image. */
        if (s->map->skips_first)
            least += log(s->first_growth[k - s->space] / radius);
        if (least > -INFINITY && !arc_is_clear(k, least, radius, KS_PI / 2, KS_PI / 2))
            return false;
    }
    return true;
}

/* How far an eigenvalue may lie beyond the largest Ritz value, to a factor of 1.5. */
static double room_beyond(const search *s, double rate) {
    double low = KS_EPS * rate + DBL_MIN, high = rate + DBL_MIN;
    while (isfinite(high) && !none_beyond(s, rate + high))
        high *= 16;
    while (isfinite(high) && high > 1.5 * low) {
        double middle = sqrt(low) * sqrt(high);
        if (none_beyond(s, rate + middle))
            high = middle;
        else
            low = middle;
    }
    return high;
}

/* One product serves all parts. */
static void multiply(search *s) {
    for (int p = 0; p < s->parts; p++)
        ks_arnoldi_next(&s->space[p], s->in + start_of(s->map, p));
    s->map->apply(s->map->context, s->in, s->out);
}

static kinstab_status advance(search *s, int steps) {
    for (int p = 0; p < s->parts; p++)
        KS_TRY(ks_arnoldi_reserve(&s->space[p], steps));
    for (; s->products < steps; s->products++) {
        multiply(s);
        for (int p = 0; p < s->parts; p++)
            KS_TRY(ks_arnoldi_extend(&s->space[p], s->out + start_of(s->map, p)));
    }
    for (int p = 0; p < s->parts; p++)
        KS_TRY(ks_arnoldi_solve(&s->space[p], &s->top[p], s->vectors + 2 * start_of(s->map, p)));
    /* Of parts whose radii are equal but for rounding, the first wins on any processor. */
    s->best = 0;
    for (int p = 1; p < s->parts; p++)
        s->best = cabs(s->top[p].value) > (1 + 1e-12) * cabs(s->top[s->best].value) ? p : s->best;
    return KINSTAB_OK;
}

/* Condition times residual is the error to first order. A Ritz value that is still far from any
 * eigenvalue can be off by somewhat more. */
static double ritz_error(const ks_ritz *top) {
    return 4 * top->condition * top->residual;
}

/* More steps do not shrink a residual that is down to rounding. */
static bool meets_goal(const search *s, ks_goal goal) {
    const ks_ritz *top = &s->top[s->best];
    double rate = cabs(top->value), allowed = ks_allowed_error(goal, rate);
    return (ritz_error(top) <= allowed || top->residual <= KS_EPS * rate) &&
           none_beyond(s, rate + allowed / 1.5);
}

/* Finding the Ritz values costs the cube of the steps, so it waits until they grow by a third. */
static kinstab_status converge(search *s, ks_goal goal) {
    size_t largest = 0;
    for (int p = 0; p < s->parts; p++)
        largest = s->map->part[p] > largest ? s->map->part[p] : largest;
    int most = (int)fmin((double)largest, goal.most_steps ? goal.most_steps : MOST_STEPS);
    for (int steps = FIRST_STEPS; s->products < most && !s->settled; steps += steps / 3 + 1) {
        KS_TRY(advance(s, steps + steps / 6 < most ? steps : most));
        s->below_floor = cabs(s->top[s->best].value) < goal.floor && none_beyond(s, goal.floor);
        s->settled = s->below_floor || meets_goal(s, goal) || (size_t)s->products == largest;
    }
    return KINSTAB_OK;
}

static void copy_vector(const search *s, double *vector) {
    size_t start = start_of(s->map, s->best), count = s->map->part[s->best];
    memset(vector, 0, 2 * s->size * sizeof *vector);
    for (size_t half = 0; half < 2; half++)
        memcpy(vector + half * s->size + start, s->vectors + 2 * start + half * count,
               count * sizeof *vector);
}

double ks_residual(const ks_linear_map *map, cplx value, const double *vector, double *image) {
    size_t size = start_of(map, KS_MOST_PARTS);
    double square = 0;
    map->apply(map->context, vector, image);
    map->apply(map->context, vector + size, image + size);
    for (size_t i = 0; i < size; i++)
        square +=
            ks_abs2(image[i] + I * image[size + i] - value * (vector[i] + I * vector[size + i]));
    return sqrt(square);
}

static kinstab_status run(search *s, ks_goal goal, ks_dominant *found) {
    uint64_t seed = 1;
    s->in = calloc(6 * s->size, sizeof *s->in);
    if (!s->in)
        return KINSTAB_NO_MEMORY;
    s->out = s->in + 2 * s->size;
    s->vectors = s->out + 2 * s->size;
    for (int p = 0; p < s->parts; p++)
        KS_TRY(ks_arnoldi_new(&s->space[p], s->map->part[p], &seed));
    if (s->map->skips_first)
        multiply(s);
    for (int p = 0; p < s->parts && s->map->skips_first; p++)
        s->first_growth[p] = ks_arnoldi_restart(&s->space[p], s->out + start_of(s->map, p));
    KS_TRY(converge(s, goal));
    const ks_ritz *top = &s->top[s->best];
    double rate = cabs(top->value);
    *found = (ks_dominant){top->value, goal.floor - rate, s->products, top->condition, s->settled};
    if (s->below_floor)
        return KINSTAB_OK;
    /* New products hold their rounding, and whatever does pass between the parts. */
    copy_vector(s, s->in);
    double of_pair =
        top->condition * (ks_residual(s->map, top->value, s->in, s->out) + KS_EPS * rate);
    found->error = fmax(fmax(of_pair, ritz_error(top)), room_beyond(s, rate));
    return isnan(of_pair) ? KINSTAB_FAILED : KINSTAB_OK;
}

kinstab_status ks_spectral_radius(const ks_linear_map *map, ks_goal goal, ks_dominant *found,
                                  double *vector) {
    search s = {.map = map, .parts = 1, .size = start_of(map, KS_MOST_PARTS)};
    while (s.parts < KS_MOST_PARTS && map->part[s.parts] > 0)
        s.parts++;
    kinstab_status status = run(&s, goal, found);
    if (status == KINSTAB_OK && vector)
        copy_vector(&s, vector);
    for (int p = 0; p < s.parts; p++)
        ks_arnoldi_free(&s.space[p]);
    free(s.in);
    return status;
}
