/* The eigenvalues of a block of inexact sweeps crowd near the diagonal's own entries, and its
 * products are cheap. So Arnoldi's method runs on powers of it. */
#include "fourier/inexact.h"

#include <stdlib.h>
#include <string.h>

#include "fourier/inexact_map.h"
#include "fourier/spectrum.h"
#include "numerics/random.h"
#include "numerics/spectral_radius.h"

/* The powers 7, 49 and 343 are tried in turn; an odd power keeps z apart from -z. Each but the last
 * gets STAGE_STEPS of Arnoldi's steps. The last gets enough to span the whole map on hermite:8, but
 * no more than MOST_WORK, which is about ten seconds. */
enum { FACTOR = 7, MOST_SWEEPS = 343, STAGE_STEPS = 16, MOST_STEPS = 520 };
static const double MOST_WORK = 1e9; /* in sweeps times the size of the map */

enum { PARTS = 2 * KS_MOST_MOMENTS + 1 };

static double length_of(size_t n, const double *x) {
    double square = 0;
    for (size_t i = 0; i < n; i++)
        square += x[i] * x[i];
    return sqrt(square);
}

/* How much each part of a state, an entry of D or else all of Y, gives to each other part. */
static void measure_coupling(const ks_inexact_map *map, double *x, double coupling[PARTS][PARTS]) {
    size_t count = map->size - map->of_h;
    uint64_t seed = 1;
    for (size_t from = 0; from <= count; from++) {
        for (size_t i = 0; i < map->size; i++)
            x[i] =
                from == count && i < map->of_h ? 2 * ks_uniform(&seed) - 1 : i == map->of_h + from;
        ks_inexact_apply(map, 1, x);
        double length = length_of(map->of_h, x);
        coupling[from][count] = from < count ? length : 0;
        for (size_t to = 0; to < count; to++)
            coupling[from][to] =
                to == from ? 0
                           : fabs(x[map->of_h + to]) +
                                 map->inexact->correction.rounding[map->parts[to].moment] * length;
    }
}

/* Scales each entry of D so that it gives as much as it gets. They differ by up to theta dt and
 * theta Kn, and the eigenvalues would seem as ill-conditioned. None is scaled up, as it may be all
 * round-off. */
static void balance(ks_inexact_map *map, double *scratch) {
    double coupling[PARTS][PARTS];
    size_t count = map->size - map->of_h;
    measure_coupling(map, scratch, coupling);
    for (size_t turn = 0; turn < 4 * count; turn++) {
        size_t c = turn % count;
        double in = 0, out = 0;
        for (size_t other = 0; other <= count; other++) {
            double scale = other < count ? map->parts[other].scale : 1;
            in += coupling[other][c] / scale;
            out += coupling[c][other] * scale;
        }
        if (isnormal(out / in))
            map->parts[c].scale = fmin(1, sqrt(out / in));
    }
}

/* (T / scale)^power */
typedef struct {
    const ks_inexact_map *map;
    int power;
    double scale;
} map_power;

static void apply_power(void *context, const double *in, double *out) {
    const map_power *b = context;
    memcpy(out, in, b->map->size * sizeof *out);
    for (int k = 0; k < b->power; k++)
        ks_inexact_apply(b->map, 1 / b->scale, out);
}

/* From the modulus of an eigenvalue of the power to that of T. */
static double root(const map_power *b, double modulus) {
    return b->scale * pow(modulus, 1.0 / b->power);
}

/* The eigenvalue of T is the root whose phase is nearest to that of the Rayleigh quotient. */
static kinstab_status find_phase(const map_power *b, cplx of_power, const double *vector,
                                 cplx *unit) {
    size_t n = b->map->size;
    double *image = malloc(2 * n * sizeof *image);
    cplx quotient = 0;
    if (!image)
        return KINSTAB_NO_MEMORY;
    memcpy(image, vector, 2 * n * sizeof *image);
    ks_inexact_apply(b->map, 1, image);
    ks_inexact_apply(b->map, 1, image + n);
    for (size_t i = 0; i < n; i++)
        quotient += (vector[i] - I * vector[n + i]) * (image[i] + I * image[n + i]);
    free(image);
    double phase = carg(quotient);
    phase += remainder(carg(of_power) - b->power * phase, 2 * KS_PI) / b->power;
    *unit = cimag(quotient) == 0 ? copysign(1, creal(quotient)) : cexp(I * phase);
    return KINSTAB_OK;
}

/* The rate and its error. To first order, rounding the map moves an eigenvalue by its condition
 * number times as much. Arnoldi's method underestimates that number, and the factor 16 made up for
 * it in every comparison with a dense evaluation. The error is added to the eigenvalue of the power
 * before its root is taken, which keeps it finite for a defective eigenvalue. */
static void describe(const map_power *b, const ks_dominant *found, ks_eigenpair *pair) {
    double modulus = cabs(found->value), radius = root(b, modulus);
    double moved = 16 * found->condition * ks_inexact_rounding(b->map) * fmax(1, radius);
    double reach =
        modulus + fmax(found->error, radius > 0 ? b->power * modulus * moved / radius : 0);
    *pair = (ks_eigenpair){.modulus = radius,
                           .error = fmax(root(b, reach) - radius, ks_inexact_rounding(b->map))};
}

/* A bound on the rate that needs no condition number, which a nearly nilpotent map does not have.
 * From a random unit x_0, let x_j = T x_(j-1) + e_j, where e_j is the rounding. An eigenvalue z
 * with the unit left eigenvector w then has
 *
 *     |w.x_0| <= |x_k| / |z|^k + sum over j up to k of |e_j| / |z|^j,
 *
 * and the left side is below `least` only with a chance of about 1e-6. So one of the terms on the
 * right is above its share of that. */
static double growth_bound(const ks_inexact_map *map, double *x) {
    enum { STEPS = 200 };
    double least = 1e-6 / sqrt((double)map->size), share = log(least / (STEPS + 1));
    double log_length = 0, by_rounding = 0, bound = INFINITY;
    uint64_t seed = 2;
    for (size_t i = 0; i < map->size; i++)
        x[i] = 2 * ks_uniform(&seed) - 1;
    double length = length_of(map->size, x);
    for (int k = 1; k <= STEPS && length > 0 && bound > by_rounding; k++) {
        ks_inexact_apply(map, 1 / length, x);
        length = length_of(map->size, x);
        double log_rounding = log_length + log(ks_inexact_rounding(map) * fmax(1, length));
        log_length += log(length);
        by_rounding = fmax(by_rounding, exp((log_rounding - share) / k));
        bound = fmin(bound, fmax(by_rounding, exp((log_length - share) / k)));
    }
    return isnan(length) ? INFINITY : bound;
}

/* Eigenvalues below `floor` are not sought: if all are below it, the modulus is rough, and only its
 * sum with the error is sure to bound them. `vector` takes the real and then the imaginary part of
 * a unit eigenvector. The pair's own vector and gap are left at zero. */
static kinstab_status slowest_mode(ks_inexact_map *map, double floor, ks_eigenpair *pair,
                                   double *vector) {
    int sweeps = map->inexact->passes.problem->sweeps;
    map_power b = {map, sweeps < FACTOR / 2 ? FACTOR : 1, fmax(1, floor)};
    ks_linear_map power = {
        .apply = apply_power, .context = &b, .part = {map->size}, .skips_first = true};
    ks_dominant found;
    balance(map, vector);
    for (;; b.power *= FACTOR) {
        double work = (double)b.power * sweeps * (double)map->size;
        bool last = b.power * sweeps * FACTOR > MOST_SWEEPS || map->size <= STAGE_STEPS;
        ks_goal goal = KS_EVERY_DIGIT;
        goal.floor = pow(floor / b.scale, b.power);
        goal.most_steps =
            last ? (int)fmin(MOST_STEPS, fmax(STAGE_STEPS, MOST_WORK / work)) : STAGE_STEPS;
        KS_TRY(ks_spectral_radius(&power, goal, &found, vector));
        describe(&b, &found, pair);
        if (last || found.settled || pair->modulus == 0)
            break;
        b.scale = fmax(floor, pair->modulus);
    }
    KS_TRY(find_phase(&b, found.value, vector, &pair->value));
    pair->value *= pair->modulus;
    if (pair->error <= pair->modulus || pair->modulus + pair->error <= 1.001 * floor)
        return KINSTAB_OK;
    double *scratch = malloc(map->size * sizeof *scratch);
    if (!scratch)
        return KINSTAB_NO_MEMORY;
    pair->error =
        fmin(pair->error, fmax(pair->modulus, growth_bound(map, scratch) - pair->modulus));
    free(scratch);
    return KINSTAB_OK;
}

/* The slowest mode so far, whose vector is zero if it is in h alone. */
typedef struct {
    ks_eigenpair slowest;
    double floor, bound; /* below the floor nothing is sought; no eigenvalue is above the bound */
} slowest_so_far;

static void consider(slowest_so_far *f, ks_eigenpair pair) {
    f->bound = fmax(f->bound, pair.modulus + pair.error);
    if (!(pair.modulus <= f->slowest.modulus))
        f->slowest = pair;
}

static void consider_diagonal(slowest_so_far *f, const ks_inexact_map *map) {
    ks_eigenpair pair = {.value = 1};
    for (int k = 0; k < map->inexact->passes.problem->sweeps; k++)
        pair.value *= map->without_moments;
    pair.modulus = cabs(pair.value);
    pair.error = 4 * ks_inexact_rounding(map) * fmax(1, pair.modulus);
    consider(f, pair);
}

/* Whether an eigenvector of a map that is not reversible belongs to the mode -theta. Each pair of
 * its entries is then (1, i) times a number, and otherwise (1, -i). */
static bool is_of_opposite_mode(const ks_inexact_map *map, const double *vector) {
    const double *re = vector, *im = vector + map->size;
    double turning = 0;
    for (size_t i = 0; i < 2 * map->pairs; i += 2)
        turning += re[i] * im[i + 1] - im[i] * re[i + 1];
    return turning > 0;
}

/* A real map has the eigenvalues of the modes theta and -theta, and that of theta is wanted. In a
 * reversible one they are one pair, and the upper eigenvalue is taken unless it lacks the moments.
 */
static void find_moments(const ks_inexact_map *map, const double *vector, ks_eigenpair *pair) {
    cplx re[KS_MOST_MOMENTS], im[KS_MOST_MOMENTS];
    double square[2] = {0};
    ks_inexact_guess(map, vector, re);
    ks_inexact_guess(map, vector + map->size, im);
    for (int i = 0; i < KS_MOST_MOMENTS; i++) {
        square[0] += ks_abs2(re[i] + I * im[i]);
        square[1] += ks_abs2(re[i] - I * im[i]);
    }
    bool other = !map->inexact->reversible
                     ? is_of_opposite_mode(map, vector)
                     : square[1] > (cimag(pair->value) < 0 ? 0.5 : 2) * square[0];
    pair->value = other ? conj(pair->value) : pair->value;
    /* Moments below a hundredth of the error in h say nothing of where that error is. */
    for (int i = 0; i < KS_MOST_MOMENTS && square[other] > 1e-4; i++)
        pair->vector[i] = (re[i] + (other ? -I : I) * im[i]) / sqrt(square[other]);
}

static kinstab_status consider_block(slowest_so_far *f, ks_inexact_map *map) {
    ks_eigenpair pair;
    double *vector = malloc(2 * map->size * sizeof *vector);
    if (!vector)
        return KINSTAB_NO_MEMORY;
    kinstab_status status = slowest_mode(map, fmax(f->floor, f->slowest.modulus), &pair, vector);
    if (status == KINSTAB_OK) {
        find_moments(map, vector, &pair);
        consider(f, pair);
    }
    free(vector);
    return status;
}

static kinstab_status search_block(slowest_so_far *f, const ks_inexact *inexact, unsigned odd) {
    ks_inexact_map map;
    kinstab_status status = ks_inexact_map_new(&map, inexact, odd);
    if (status == KINSTAB_OK)
        consider_diagonal(f, &map);
    if (status == KINSTAB_OK && map.of_h > 0)
        status = isfinite(f->slowest.modulus) ? consider_block(f, &map) : KINSTAB_FAILED;
    ks_inexact_map_free(&map);
    return status;
}

static kinstab_status search_blocks(slowest_so_far *f, ks_inexact *inexact,
                                    const kinstab_problem *p, const ks_model *model) {
    KS_TRY(ks_inexact_start(inexact, p, model));
    for (unsigned odd = 0; odd < 1U << p->components; odd++)
        if (!(odd & ~inexact->split) && ks_flow_has(p, odd))
            KS_TRY(search_block(f, inexact, odd));
    return KINSTAB_OK;
}

kinstab_status ks_inexact_rate(const kinstab_problem *p, const ks_model *model, double floor,
                               kinstab_result *result) {
    ks_inexact *inexact = malloc(sizeof *inexact);
    slowest_so_far f = {.floor = floor};
    kinstab_status status = inexact ? search_blocks(&f, inexact, p, model) : KINSTAB_NO_MEMORY;
    free(inexact);
    KS_TRY(status);
    f.slowest.gap = 1 - f.slowest.modulus;
    f.slowest.error = fmax(f.slowest.error, f.bound - f.slowest.modulus);
    if (!isfinite(f.slowest.modulus + f.slowest.error))
        return KINSTAB_FAILED;
    *result = ks_summarise(model, &f.slowest, 1, p->direction);
    return KINSTAB_OK;
}
