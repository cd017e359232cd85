#include "fourier/inexact.h"

#include <stdlib.h>
#include <string.h>

#include "fourier/inexact_map.h"
#include "fourier/spectrum.h"
#include "numerics/linalg.h"
#include "numerics/random.h"
#include "numerics/spectral_radius.h"

/* The powers 7, 49 and 343 of T are tried in turn; an odd power keeps z apart from -z. Each but the
 * last gets FEW_STEPS of Arnoldi's steps. The last gets enough to span the whole map on hermite:8,
 * but no more than MOST_WORK, which is about ten seconds. */
enum { POWER_FACTOR = 7, MOST_SWEEPS = 343, FEW_STEPS = 16, MOST_STEPS = 520 };
static const double MOST_WORK = 1e9; /* in sweeps times the size of the map */

/* ---- Balancing ---- */

/* A piece of the state is one entry of D or, after those, the whole of Y. */
enum { MOST_PIECES = 2 * KS_MOST_MOMENTS + 1 };

/* coupling[from][to] is the size of what T takes from one piece to another. `x` is scratch. */
static void measure_coupling(const ks_inexact_map *map, double *x,
                             double coupling[MOST_PIECES][MOST_PIECES]) {
    const size_t all_of_y = map->size - map->y_size;
    uint64_t seed = 1;
    for (size_t from = 0; from <= all_of_y; from++) {
        memset(x, 0, map->size * sizeof *x);
        if (from == all_of_y)
            ks_random_vector(&seed, map->y_size, x);
        else
            x[map->y_size + from] = 1;
        ks_inexact_apply(map, 1, x);
        double length = ks_norm(map->y_size, x);
        coupling[from][all_of_y] = length;
        for (size_t to = 0; to < all_of_y; to++)
            coupling[from][to] = fabs(x[map->y_size + to]) +
                                 map->correction.rounding[map->moments[to].moment] * length;
        coupling[from][from] = 0;
    }
}

/* Scales each entry of D so that T takes as much from it as to it (Osborne, 1960). Unscaled, the
 * two differ by up to theta dt and theta Kn, and the eigenvalues would seem as ill-conditioned. No
 * entry is scaled up, as it may be all round-off. */
static void balance(ks_inexact_map *map, double *scratch) {
    enum { ROUNDS = 4 };
    double coupling[MOST_PIECES][MOST_PIECES];
    size_t d_size = map->size - map->y_size;
    measure_coupling(map, scratch, coupling);
    for (size_t turn = 0; turn < ROUNDS * d_size; turn++) {
        size_t piece = turn % d_size;
        double in = 0, out = 0;
        for (size_t other = 0; other <= d_size; other++) {
            double scale = other < d_size ? map->moments[other].scale : 1;
            in += coupling[other][piece] / scale;
            out += coupling[piece][other] * scale;
        }
        if (isnormal(out / in))
            map->moments[piece].scale = fmin(1, sqrt(out / in));
    }
}

/* ---- The dominant eigenvalue of one block ----
 *
 * An eigenvector is 2 * size numbers: its real part, and then its imaginary part. */

/* (T / scale)^exponent. The scale is near the rate, so that nothing overflows. */
typedef struct {
    const ks_inexact_map *map;
    int exponent;
    double scale;
} map_power;

static void apply_power(void *context, const double *in, double *out) {
    const map_power *power = context;
    memcpy(out, in, power->map->size * sizeof *out);
    for (int k = 0; k < power->exponent; k++)
        ks_inexact_apply(power->map, 1 / power->scale, out);
}

/* From the modulus of an eigenvalue of the power to that of T. */
static double root_of(const map_power *power, double modulus) {
    return power->scale * pow(modulus, 1.0 / power->exponent);
}

/* The eigenvalue of T over its modulus. Of the roots of the power's eigenvalue, it is the one whose
 * phase is nearest to that of the Rayleigh quotient. `image` is scratch for an eigenvector. */
static cplx phase_factor(const map_power *power, cplx of_power, const double *vector,
                         double *image) {
    size_t n = power->map->size;
    cplx quotient = 0;
    memcpy(image, vector, 2 * n * sizeof *image);
    ks_inexact_apply(power->map, 1, image);
    ks_inexact_apply(power->map, 1, image + n);
    for (size_t i = 0; i < n; i++)
        quotient += (vector[i] - I * vector[n + i]) * (image[i] + I * image[n + i]);
    double phase = carg(quotient);
    phase += remainder(carg(of_power) - power->exponent * phase, 2 * KS_PI) / power->exponent;
    return cimag(quotient) == 0 ? copysign(1, creal(quotient)) : cexp(I * phase);
}

/* The modulus of T's eigenvalue, and its error. To first order, rounding the map moves an
 * eigenvalue by its condition number times as much. Arnoldi's method underestimates that number,
 * and the factor 16 made up for it in every comparison with a dense evaluation. The error is added
 * before the root is taken, which keeps it finite for a defective eigenvalue. */
static ks_eigenpair modulus_and_error(const map_power *power, const ks_dominant *found) {
    double of_power = cabs(found->value), rate = root_of(power, of_power);
    double rounding = ks_inexact_rounding(power->map);
    double rate_moves = 16 * found->condition * rounding * fmax(1, rate);
    double power_moves = rate > 0 ? power->exponent * of_power * rate_moves / rate : 0;
    double highest = root_of(power, of_power + fmax(found->error, power_moves));
    return (ks_eigenpair){.modulus = rate, .error = fmax(highest - rate, rounding)};
}

/* A bound on the rate that needs no condition number, which a nearly nilpotent map does not have.
 * From a random unit x_0, let x_j = T x_(j-1) + e_j, where e_j is the rounding. An eigenvalue z
 * with the unit left eigenvector w then has
 *
 *     |w.x_0| <= |x_k| / |z|^k + sum over j up to k of |e_j| / |z|^j,
 *
 * and the left side is below `least` only with a chance of about 1e-6. So one of the terms on the
 * right is above its share of that, which bounds |z|. `x` is scratch. */
static double growth_bound(const ks_inexact_map *map, double *x) {
    enum { STEPS = 200 };
    double least = 1e-6 / sqrt((double)map->size), log_share = log(least / (STEPS + 1));
    double log_length = 0, by_rounding = 0, bound = INFINITY;
    uint64_t seed = 2;
    ks_random_vector(&seed, map->size, x);
    double length = ks_norm(map->size, x);
    for (int k = 1; k <= STEPS && length > 0 && bound > by_rounding; k++) {
        ks_inexact_apply(map, 1 / length, x);
        length = ks_norm(map->size, x);
        double log_rounding = log_length + log(ks_inexact_rounding(map) * fmax(1, length));
        log_length += log(length);
        by_rounding = fmax(by_rounding, exp((log_rounding - log_share) / k));
        bound = fmin(bound, fmax(by_rounding, exp((log_length - log_share) / k)));
    }
    return isnan(length) ? INFINITY : bound;
}

/* Sets the pair's value, modulus and error. Eigenvalues below `floor` are not sought: if all are
 * below it, the modulus is rough, and only its sum with the error is sure to bound them. `vector`
 * gets a unit eigenvector, and has room for a second as scratch. */
static kinstab_status find_dominant(ks_inexact_map *map, double floor, ks_eigenpair *pair,
                                    double *vector) {
    int sweeps = map->problem->sweeps;
    double *scratch = vector + 2 * map->size;
    /* With three sweeps or more, T holds a power already. */
    map_power power = {map, sweeps < 3 ? POWER_FACTOR : 1, fmax(1, floor)};
    ks_linear_map linear = {
        .apply = apply_power, .context = &power, .part = {map->size}, .skips_first = true};
    ks_dominant found;
    balance(map, scratch);
    for (;; power.exponent *= POWER_FACTOR) {
        double work_a_step = (double)power.exponent * sweeps * (double)map->size;
        bool last = power.exponent * sweeps * POWER_FACTOR > MOST_SWEEPS || map->size <= FEW_STEPS;
        ks_goal goal = KS_EVERY_DIGIT;
        goal.floor = pow(floor / power.scale, power.exponent);
        goal.most_steps =
            last ? (int)fmin(MOST_STEPS, fmax(FEW_STEPS, MOST_WORK / work_a_step)) : FEW_STEPS;
        KS_TRY(ks_spectral_radius(&linear, goal, &found, vector));
        *pair = modulus_and_error(&power, &found);
        if (last || found.settled || pair->modulus == 0)
            break;
        power.scale = fmax(floor, pair->modulus);
    }
    pair->value = phase_factor(&power, found.value, vector, scratch) * pair->modulus;
    bool is_below_floor = pair->modulus + pair->error <= 1.001 * floor;
    if (!(pair->error <= pair->modulus) && !is_below_floor)
        pair->error =
            fmin(pair->error, fmax(pair->modulus, growth_bound(map, scratch) - pair->modulus));
    return KINSTAB_OK;
}

/* Whether an eigenvector of a map that is not reversible belongs to the mode -theta. Each complex
 * entry of its Y is then stored as (1, i) times a number, and otherwise as (1, -i) times one. */
static bool is_of_opposite_mode(const ks_inexact_map *map, const double *vector) {
    const double *re = vector, *im = vector + map->size;
    double orientation = 0;
    for (size_t i = 0; i < 2 * map->complex_count; i += 2)
        orientation += re[i] * im[i + 1] - im[i] * re[i + 1];
    return orientation > 0;
}

/* Gives the pair the moments of its eigenvector. A real map has conjugate pairs of eigenvalues, so
 * the eigenvector or its conjugate must be chosen. One is of the mode theta, which is wanted, and
 * one of -theta. In a reversible map both are of theta: the eigenvalue above the real axis is
 * taken, unless the other has twice its squared moments. */
static void find_moments(const ks_inexact_map *map, const double *vector, ks_eigenpair *pair) {
    cplx re[KS_MOST_MOMENTS], im[KS_MOST_MOMENTS];
    double square[2] = {0}; /* of the moments of the eigenvector, and of its conjugate */
    ks_inexact_guess(map, vector, re);
    ks_inexact_guess(map, vector + map->size, im);
    for (int i = 0; i < KS_MOST_MOMENTS; i++) {
        square[0] += ks_abs2(re[i] + I * im[i]);
        square[1] += ks_abs2(re[i] - I * im[i]);
    }
    double handicap = cimag(pair->value) < 0 ? 0.5 : 2;
    bool conjugate =
        map->reversible ? square[1] > handicap * square[0] : is_of_opposite_mode(map, vector);
    pair->value = conjugate ? conj(pair->value) : pair->value;
    /* Moments below a hundredth of the error in h say nothing of where that error is. */
    for (int i = 0; i < KS_MOST_MOMENTS && square[conjugate] > 1e-4; i++)
        pair->vector[i] = (re[i] + (conjugate ? -I : I) * im[i]) / sqrt(square[conjugate]);
}

/* ---- All blocks ---- */

typedef struct {
    ks_eigenpair slowest; /* its vector is zero if the error is in h alone */
    double bound;         /* no eigenvalue so far is above this */
} slowest_so_far;

static void consider(slowest_so_far *so_far, ks_eigenpair pair) {
    so_far->bound = fmax(so_far->bound, pair.modulus + pair.error);
    if (!(pair.modulus <= so_far->slowest.modulus))
        so_far->slowest = pair;
}

/* The largest eigenvalue of the part of h that has no moments. */
static ks_eigenpair mode_without_moments(const ks_inexact_map *map) {
    ks_eigenpair pair = {.value = 1};
    for (int k = 0; k < map->problem->sweeps; k++)
        pair.value *= map->kept_without_moments;
    pair.modulus = cabs(pair.value);
    pair.error = 4 * ks_inexact_rounding(map) * fmax(1, pair.modulus);
    return pair;
}

static kinstab_status search_block(ks_inexact_map *map, unsigned odd_axes, double floor,
                                   slowest_so_far *so_far) {
    KS_TRY(ks_inexact_choose_block(map, odd_axes));
    consider(so_far, mode_without_moments(map));
    if (map->y_size == 0)
        return KINSTAB_OK;
    if (!isfinite(so_far->slowest.modulus))
        return KINSTAB_FAILED;
    ks_eigenpair pair;
    double *vector = malloc(4 * map->size * sizeof *vector);
    if (!vector)
        return KINSTAB_NO_MEMORY;
    kinstab_status status = find_dominant(map, fmax(floor, so_far->slowest.modulus), &pair, vector);
    if (status == KINSTAB_OK) {
        find_moments(map, vector, &pair);
        consider(so_far, pair);
    }
    free(vector);
    return status;
}

kinstab_status ks_inexact_rate(const kinstab_problem *p, const ks_model *model, double floor,
                               kinstab_result *result) {
    ks_inexact_map *map;
    slowest_so_far so_far = {0};
    kinstab_status status = ks_inexact_map_new(p, model, &map);
    for (unsigned odd = 0; status == KINSTAB_OK && odd < 1U << p->components; odd++)
        if (!(odd & ~map->split_axes) && ks_flow_has(p, odd))
            status = search_block(map, odd, floor, &so_far);
    ks_inexact_map_free(map);
    KS_TRY(status);
    ks_eigenpair *slowest = &so_far.slowest;
    slowest->gap = 1 - slowest->modulus;
    slowest->error = fmax(slowest->error, so_far.bound - slowest->modulus);
    if (!isfinite(slowest->modulus + slowest->error))
        return KINSTAB_FAILED;
    *result = ks_summarise(model, slowest, 1, p->direction);
    return KINSTAB_OK;
}
