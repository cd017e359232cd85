/* Spectral radii of small matrices from the norms of their repeated squares. The N-th root of the
 * norm of G^N is never below the radius, and tends to it (Gelfand, 1941). Norms are Frobenius's.
 *
 * For example, [0.5 1; 0 0.25] has the norm 1.15 and its square 0.79, so one square shows that its
 * radius is below 1. More squares give 0.5. tests/unit/kernel_parts.c runs that.
 *
 * This serves real and complex matrices. Include it after one of them has defined the type
 * `matrix`, its `multiply` and `rescale`, and PRODUCT_ROUNDING. */
#ifndef KS_FAST_SQUARING_H
#define KS_FAST_SQUARING_H

#include "numerics/lanes.h"

/* Whether every matrix within `error` of g has a radius below the level, in each lane. The error
 * and the rounding are carried through the squares. 20 of them tell radii 1e-6 apart. */
static bool is_below(const matrix *g, lanes error, double level) {
    matrix power[2];
    lanes norm = root(rescale(g, all(1 / level), &power[0]));
    bool below[WIDTH] = {false};
    error = error / level + KS_EPS * norm;
    for (int step = 0;; step++) {
        bool all_below = true, hopeless = step == 20;
        for (int i = 0; i < WIDTH; i++) {
            below[i] |= norm[i] + error[i] < 1;
            all_below &= below[i];
            hopeless |= !below[i] && !(error[i] < 1);
        }
        if (all_below || hopeless)
            return all_below;
        error = (2 * norm + error) * error + PRODUCT_ROUNDING * norm * norm;
        norm = root(multiply(&power[step % 2], &power[step % 2], &power[1 - step % 2]));
    }
}

/* After 46 squares, a factor of 10 in the norm is 3e-14 in its root. */
enum { SQUARES = 46 };

/* The radius. `error` arrives as that of g, and leaves as an estimate for the radius. The powers
 * tend to a projector, whose norm is the condition number of the slowest eigenvalue and shows as
 * the loss of norm in a squaring. `power` gets the last of them. */
static lanes radius_by_squares(const matrix *g, lanes *error, matrix *power) {
    matrix square;
    lanes norm[SQUARES + 1], condition = all(1), radius = all(1);
    norm[0] = root(rescale(g, all(1), &square));
    for (int step = 0; step < SQUARES; step++) {
        rescale(&square, 1 / norm[step], power);
        norm[step + 1] = root(multiply(power, power, &square));
        for (int i = 0; i < WIDTH; i++)
            condition[i] =
                condition[i] * norm[step + 1][i] < 1 ? 1 / norm[step + 1][i] : condition[i];
    }
    for (int step = SQUARES; step >= 0; step--)
        radius = norm[step] * root(radius);
    *error = condition * (*error + PRODUCT_ROUNDING * (norm[0] + condition * radius)) +
             (2 + condition) * radius / (double)(1ULL << SQUARES);
    return radius;
}

#endif
