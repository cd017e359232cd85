/* What the unit tests share. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "fourier/rate.h"
#include "numerics/random.h"

#define TEST(name) static void name(void **state __attribute__((unused)))

#define assert_near(value, expected, tolerance)                                                    \
    do {                                                                                           \
        double got_ = (value), wanted_ = (expected), allowed_ = (tolerance);                       \
        if (!(fabs(got_ - wanted_) <= allowed_))                                                   \
            fail_msg("%s is %.17g, not %.17g to within %g", #value, got_, wanted_, allowed_);      \
    } while (0)

#define assert_ok(call) assert_int_equal((call), KINSTAB_OK)

/* Unlike fmax and fmin these keep a NaN, so that it reaches an assertion. */
static inline double max_or_nan(double a, double b) {
    return a > b || isnan(a) ? a : b;
}

static inline double min_or_nan(double a, double b) {
    return a < b || isnan(a) ? a : b;
}

#define PROBLEM(...) completed(KINSTAB_PROBLEM(__VA_ARGS__))

static inline kinstab_problem completed(kinstab_problem given) {
    kinstab_problem p;
    assert_null(ks_problem_complete(&p, &given));
    return p;
}

static inline kinstab_result result_of(kinstab_problem p) {
    kinstab_result result = KINSTAB_RESULT();
    assert_ok(kinstab_rate(&p, &result));
    return result;
}

#define RATE(...) result_of(KINSTAB_PROBLEM(__VA_ARGS__)).rate

static inline double between(uint64_t *seed, double from, double to) {
    return ks_log_between(from, to, ks_uniform(seed));
}

static inline int pick(uint64_t *seed, int count) {
    return (int)(count * ks_uniform(seed));
}

static inline kinstab_velocity *named_grid(const char *name) {
    kinstab_velocity *grid;
    assert_ok(kinstab_velocity_named(name, &grid));
    return grid;
}

/* Any scheme with any options, in the range where the solver is held to the analysis. */
static inline kinstab_problem any_problem(uint64_t *seed) {
    kinstab_problem p = PROBLEM(.scheme = (kinstab_scheme)pick(seed, 4));
    p.stress = (kinstab_stress)pick(seed, 2);
    p.kn = between(seed, 1e-4, 1e2);
    p.dt = between(seed, 1e-3, 1e3);
    p.theta = between(seed, 0.1, 100);
    p.pr = pick(seed, 3) == 0 ? between(seed, 0.3, 2) : pick(seed, 2) ? 1 : 2.0 / 3;
    p.r = pick(seed, 2) ? 0.5 : between(seed, 0.5, 1);
    p.stream_weight = pick(seed, 2) ? 0.5 : 1;
    p.relax = pick(seed, 3) ? 1 : between(seed, 0.3, 1.2);
    p.delta_eff = pick(seed, 4) ? 0 : between(seed, 0.1, 10) / p.kn;
    return p;
}

static inline kinstab_problem turned(uint64_t *seed, kinstab_problem p) {
    for (int d = 0; d < 3; d++)
        p.direction[d] = 2 * ks_uniform(seed) - 1;
    return completed(p);
}

/* Any stencils, with cells that hold the problem's wave. */
static inline kinstab_problem on_a_mesh(uint64_t *seed, kinstab_problem p) {
    static const kinstab_stencil CENTRAL[] = {KINSTAB_EXACT, KINSTAB_CENTRAL2, KINSTAB_CENTRAL4};
    p.kinetic_stencil = (kinstab_stencil)pick(seed, 5);
    p.synthetic_stencil = CENTRAL[pick(seed, 3)];
    for (int d = 0; d < 3; d++)
        p.dx[d] = between(seed, 0.03, 3.1) / p.theta;
    return p;
}

#endif
