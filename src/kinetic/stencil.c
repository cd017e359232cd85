#include "kinetic/stencil.h"

#include <string.h>

/* The sine of theta dx, exactly zero on the mesh's shortest wave, where central differences are
 * blind. The margin allows for the rounding of theta = pi / dx. */
static double mesh_sine(double phase) {
    double sine = sin(phase);
    return fabs(sine) < 2 * KS_EPS * fabs(phase) ? 0 : sine;
}

/* 1 - cos(phase), without cancellation. */
static double versine(double phase) {
    return 2 * sin(phase / 2) * sin(phase / 2);
}

/* A blend of upwind2, with this share, and central2. */
static cplx upwind_blend(double share, double sine, double c, double dx) {
    return share * c * c / dx + I * sine * (1 + share * c);
}

cplx ks_first_symbol(kinstab_stencil stencil, double theta, double dx) {
    if (stencil == KINSTAB_EXACT)
        return I * theta;
    double sine = mesh_sine(theta * dx) / dx, c = versine(theta * dx);
    switch (stencil) {
    case KINSTAB_UPWIND1:
        return c / dx + I * sine;
    case KINSTAB_UPWIND2:
        return upwind_blend(1, sine, c, dx);
    case KINSTAB_FROMM:
        return upwind_blend(0.5, sine, c, dx);
    case KINSTAB_UPWIND3:
        return upwind_blend(1.0 / 3, sine, c, dx);
    case KINSTAB_CENTRAL4:
        return I * sine * (1 + c / 3);
    default:
        return I * sine;
    }
}

double ks_second_symbol(kinstab_stencil stencil, double theta, double dx) {
    if (stencil == KINSTAB_EXACT)
        return theta * theta;
    double c = versine(theta * dx);
    return 2 * c / (dx * dx) * (stencil == KINSTAB_CENTRAL4 ? 1 + c / 6 : 1);
}

/* Differentiates each Lagrange polynomial, built up factor by factor as a Taylor series at `at`. */
void ks_difference_weights(int order, int count, const double *x, double at, double *weights) {
    for (int i = 0; i < count; i++) {
        double value = 1, slope = 0, curvature = 0;
        for (int j = 0; j < count; j++) {
            if (j == i)
                continue;
            double scale = 1 / (x[i] - x[j]), factor = (at - x[j]) * scale;
            curvature = curvature * factor + 2 * slope * scale;
            slope = slope * factor + value * scale;
            value *= factor;
        }
        weights[i] = order == 1 ? slope : curvature;
    }
}

/* Adds a share of the derivative of the polynomial through the points from -behind to ahead. */
static void add_polynomial(int order, int behind, int ahead, double step, double share,
                           double weights[5]) {
    double x[5] = {0}, own[5];
    for (int s = 0; s <= behind + ahead; s++)
        x[s] = (s - behind) * step;
    ks_difference_weights(order, behind + ahead + 1, x, 0, own);
    for (int s = 0; s <= behind + ahead; s++)
        weights[2 + (step > 0 ? s - behind : behind - s)] += share * own[s];
}

void ks_stencil_weights(kinstab_stencil stencil, int order, double step, double weights[5]) {
    static const int REACH[][2] = {[KINSTAB_UPWIND1] = {1, 0},
                                   [KINSTAB_UPWIND2] = {2, 0},
                                   [KINSTAB_UPWIND3] = {2, 1},
                                   [KINSTAB_CENTRAL2] = {1, 1},
                                   [KINSTAB_CENTRAL4] = {2, 2}};
    memset(weights, 0, 5 * sizeof *weights);
    if (stencil == KINSTAB_FROMM) { /* the mean of upwind2 and central2 */
        add_polynomial(order, 2, 0, step, 0.5, weights);
        add_polynomial(order, 1, 1, step, 0.5, weights);
    } else {
        add_polynomial(order, REACH[stencil][0], REACH[stencil][1], step, 1, weights);
    }
}
