/* A wave in each lane, as the grid kernel and the general kernel take them. */
#ifndef KS_FAST_WAVE_LANES_H
#define KS_FAST_WAVE_LANES_H

#include <string.h>

#include "fourier/fast/waves.h"
#include "numerics/lanes.h"

KS_INLINE lanes load(const double *from) {
    lanes x;
    memcpy(&x, from, sizeof x);
    return x;
}

/* What a comparison of lanes gives: all bits where it holds. */
typedef __typeof__((lanes){0} < (lanes){0}) lane_mask;

KS_INLINE lanes choose(lane_mask which, lanes yes, lanes no) {
    return (lanes)((which & (lane_mask)yes) | (~which & (lane_mask)no));
}

KS_INLINE bool any(lane_mask which) {
    __typeof__(which[0]) joined = 0;
    for (int i = 0; i < WIDTH; i++)
        joined |= which[i];
    return joined;
}

KS_INLINE lanes magnitude(lanes x) {
    return (lanes)((lane_mask)x & ~(lane_mask)all(-0.0));
}

/* ks_wave_rate and its ks_symbols, with the wave's own beta. */
typedef struct {
    lanes kn, dt, width, relax;
    lanes theta[3], dx[3], damping[3], slope[3], first[3], second[3], roughness[3];
} wave_lanes;

/* Lanes past the last wave repeat it. */
KS_INLINE void gather(const kinstab_problem *p, const ks_wave_rate *waves, size_t count,
                      wave_lanes *w) {
    KS_UNROLL
    for (size_t i = 0; i < WIDTH; i++) {
        const ks_wave_rate *wave = &waves[i < count ? i : count - 1];
        w->kn[i] = wave->kn;
        w->dt[i] = wave->dt;
        w->width[i] = wave->width;
        KS_UNROLL
        for (int d = 0; d < 3; d++) {
            const ks_symbols *s = wave->along[d];
            w->theta[d][i] = s->theta;
            w->dx[d][i] = s->dx;
            w->damping[d][i] = s->damping;
            w->slope[d][i] = s->slope;
            w->first[d][i] = s->first;
            w->second[d][i] = s->second;
            w->roughness[d][i] = s->roughness;
        }
    }
    w->relax = all(p->relax);
    if (p->relax_knudsen > 0) {
        lanes share = p->relax_knudsen * w->width / w->kn;
        w->relax *= choose(share < 1, share, all(1));
    }
}

/* Minus the symbol of d^2/dx_d dx_l in the synthetic equations. */
KS_INLINE lanes second_derivative(const wave_lanes *w, int d, int l) {
    return d == l ? w->second[d] : w->first[d] * w->first[l];
}

typedef struct {
    lanes re, im;
} clanes;

/* A - 1 = time_term + the sum over the axes of damping |v| + i slope v, as in integrals.h. */
typedef struct {
    clanes time_term;
    lanes scale, damping[3], slope[3]; /* the scale takes a stencil's symbol to the other two */
} transport;

KS_INLINE transport transport_of(const kinstab_problem *p, const wave_lanes *w) {
    lanes time = w->kn / ks_collision_rate(p);
    transport t = {.time_term = {time / (p->r * w->dt), time * p->frequency},
                   .scale = time * (p->stream_weight / p->r)};
    for (int d = 0; d < 3; d++) {
        t.damping[d] = t.scale * w->damping[d];
        t.slope[d] = t.scale * w->slope[d];
    }
    return t;
}

/* About |A - 1|^2 at the speed 1. */
KS_INLINE lanes transport_square(const transport *t) {
    return t->time_term.re * t->time_term.re + t->time_term.im * t->time_term.im +
           dot(t->damping, t->damping) + dot(t->slope, t->slope);
}

/* The error of an integral, over the size of the terms that are summed. The factor is for the
 * polynomials and the roundings. */
#define INTEGRAL_ROUNDING (32 * KS_EPS)

/* The error of a polynomial over A, summed on a grid, where `mean` is the real part of the sum of
 * 1 / A. The sum of 1 / |A| is at most the root of (that, over a). The last term is 1 well before
 * the square of A overflows, and nothing for any real gas. */
KS_INLINE lanes grid_sum_error(const transport *t, lanes mean) {
    return INTEGRAL_ROUNDING * root(mean / (1 + t->time_term.re)) + 1e-280 * transport_square(t);
}

#endif
