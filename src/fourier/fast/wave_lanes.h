/* A wave in each lane, as both kernels for waves take them. */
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

#endif
