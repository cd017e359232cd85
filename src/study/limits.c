#include "study/limits.h"

#include "fourier/rate.h"
#include "numerics/search.h"

typedef struct {
    kinstab_problem problem;
    ks_wave wave;
    double tolerance;
    ks_parameter varied; /* dx or dt */
} question;

/* The error of the wave's damping in units of the tolerance, so below 1 where the value serves. */
static double scaled_error(double value, const void *context) {
    const question *q = context;
    kinstab_problem p = q->problem;
    ks_dissipation result;
    kinstab_result inner;
    ks_set(&p, q->varied, value);
    if (ks_find_dissipation(&p, 0, &result) != KINSTAB_OK)
        return INFINITY;
    if (q->varied == KS_P_DT &&
        (ks_brief_rate(&p, &inner) != KINSTAB_OK || inner.stability == KINSTAB_UNSTABLE))
        return INFINITY;
    return ks_dissipation_error(&result, q->wave) / q->tolerance;
}

static double largest_good(const question *q, double from, double to) {
    ks_sample good = {from, scaled_error(from, q)};
    if (!(good.value < 1))
        return NAN;
    while (good.x < to) {
        double x = fmin(to, 3 * good.x);
        ks_sample next = {x, scaled_error(x, q)};
        if (!(next.value < 1))
            return ks_last_below(scaled_error, q, 1, good, next, 1e-4);
        good = next;
    }
    return to;
}

ks_limits ks_find_limits(const kinstab_problem *problem, ks_wave wave, double tolerance) {
    question mesh = {*problem, wave, tolerance, KS_P_DX},
             step = {*problem, wave, tolerance, KS_P_DT};
    double theta = problem->theta, kn = problem->kn;
    /* A first-order error is about dx / Kn or dt / Kn, so this is safely within the tolerance. */
    double finest = 0.1 * tolerance * fmin(kn, 1 / theta);
    /* Crank-Nicolson's own error in the damping of sound, (theta dt)^2 / 5, is then a five
     * hundredth of the tolerance. */
    mesh.problem.dt = 0.1 * sqrt(tolerance) / theta;
    ks_set(&mesh.problem, KS_P_TIME, KINSTAB_CN);
    mesh.problem.synthetic_time = KINSTAB_CN;
    step.problem.synthetic_flux = KINSTAB_CENTRAL_FLUX;
    step.problem.kinetic_stencil = step.problem.synthetic_stencil = KINSTAB_EXACT;
    return (ks_limits){largest_good(&mesh, finest, KS_PI / theta),
                       largest_good(&step, finest, 100 / (kn * theta * theta))};
}
