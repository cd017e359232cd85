/* Problems and meshes for the tests between walls. */
#ifndef WALL_CASES_H
#define WALL_CASES_H

#include "support.h"

#include "solver/channel.h"
#include "study/walls/wall_search.h"

static inline kinstab_problem walled(kinstab_problem p, const kinstab_velocity *grid) {
    p.velocity = grid;
    p.kinetic_stencil = KINSTAB_UPWIND2;
    p.synthetic_stencil = KINSTAB_CENTRAL2;
    p.dx[0] = 1;
    return completed(p);
}

/* Tanh, even, geometric from one wall, or rough. */
static inline ks_mesh any_mesh(uint64_t *seed, double *x, size_t count) {
    int kind = pick(seed, 4);
    double span = between(seed, 2, 1e3);
    ks_tanh_mesh(count, x);
    for (size_t i = 1; kind > 0 && i < count; i++)
        x[i] = x[i - 1] + (kind == 1   ? 1
                           : kind == 2 ? pow(span, (double)i / (double)count - 1)
                                       : between(seed, 0.7, 1.4)) /
                              (double)count;
    return (ks_mesh){x, count};
}

static inline kinstab_problem any_walled(uint64_t *seed, const kinstab_velocity *grid) {
    kinstab_problem p = walled(any_problem(seed), grid);
    p.flow = pick(seed, 3) ? KINSTAB_HEAT_FLOW : KINSTAB_SHEAR_FLOW;
    p.wall_closure = (kinstab_wall_closure)pick(seed, 2);
    p.kinetic_stencil = pick(seed, 3) ? KINSTAB_UPWIND2 : KINSTAB_UPWIND1;
    p.dt = p.scheme == KINSTAB_HOLO || pick(seed, 5) ? p.dt : INFINITY;
    p.synthetic_flux = isinf(p.dt) || pick(seed, 2) ? KINSTAB_RHIE_CHOW : KINSTAB_CENTRAL_FLUX;
    if (!ks_walls_need_central2(&p, ks_wall_uses(p.flow)) && pick(seed, 2))
        p.synthetic_stencil = KINSTAB_CENTRAL4;
    return p;
}

#endif
