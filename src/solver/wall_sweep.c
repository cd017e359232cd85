/* The kinetic sweep between diffuse walls. */
#include <stdlib.h>

#include "kinetic/model.h"
#include "kinetic/stencil.h"
#include "solver/walls.h"

/* The point `steps` downstream of the wall that molecules with this v1 leave. */
static ptrdiff_t downstream(const ks_space *space, double v1, size_t steps) {
    return (ptrdiff_t)(v1 < 0 ? space->cells - 1 - steps : steps);
}

static void stream(const ks_space *space, const double v[3], double factor, const cplx *h,
                   cplx *out) {
    const ks_walls *w = (const ks_walls *)space;
    ptrdiff_t back = v[0] < 0 ? 1 : -1;
    for (size_t step = 1; step < space->cells; step++) {
        ptrdiff_t i = downstream(space, v[0], step);
        const double *c = w->points[i].upwind[v[0] < 0];
        out[i] += factor * v[0] *
                  (c[0] * h[i] + c[1] * h[i + back] + (step > 1 ? c[2] * h[i + 2 * back] : 0));
    }
}

/* Solves point by point from the wall that emits `last`. */
static void march(const ks_walls *w, double v1, cplx last, cplx *h) {
    double speed = w->transport.weight * v1, diagonal = creal(w->transport.diagonal);
    cplx before = 0;
    h[downstream(&w->space, v1, 0)] = last;
    for (size_t step = 1; step < w->space.cells; step++) {
        ptrdiff_t i = downstream(&w->space, v1, step);
        const double *c = w->points[i].upwind[v1 < 0];
        double per = 1 / (diagonal + speed * c[0]);
        h[i] = (per * h[i] - (per * speed * c[2]) * before) - (per * speed * c[1]) * last;
        before = last;
        last = h[i];
    }
}

static void sweep(const ks_space *space, size_t n, double wall, cplx *h) {
    const ks_walls *w = (const ks_walls *)space;
    const double *v = w->transport.grid->nodes[n].v;
    double emitted = wall != 0 ? wall * w->driven.gain * ks_polynomial_at(&w->driven.shape, v) : 0;
    march(w, v[0], v[0] == 0 ? h[0] / creal(w->transport.diagonal) : v[0] > 0 ? emitted : 0, h);
}

/* Adds to h the density from each wall that makes the mass flux through both walls zero. */
static void reflect(const ks_space *space, cplx *h) {
    const ks_walls *w = (const ks_walls *)space;
    const kinstab_velocity *grid = w->transport.grid;
    const double(*a)[2] = w->leakage;
    size_t cells = space->cells;
    cplx flux[2] = {0};
    for (size_t n = 0; n < grid->count; n++)
        for (size_t wall = 0; wall < 2; wall++)
            flux[wall] +=
                grid->nodes[n].weight * grid->nodes[n].v[0] * h[n * cells + wall * (cells - 1)];
    double determinant = a[0][0] * a[1][1] - a[0][1] * a[1][0];
    cplx density[2] = {(a[0][1] * flux[1] - a[1][1] * flux[0]) / determinant,
                       (a[1][0] * flux[0] - a[0][0] * flux[1]) / determinant};
    for (size_t n = 0; n < grid->count; n++) {
        cplx emitted = density[grid->nodes[n].v[0] < 0];
        for (size_t i = n * cells; i < (n + 1) * cells; i++)
            h[i] += emitted * w->echo[i];
    }
}

static void add_echo(ks_walls *w, size_t n, cplx *h) {
    const ks_node *node = &w->transport.grid->nodes[n];
    size_t cells = w->space.cells;
    double *echo = w->echo + n * cells;
    march(w, node->v[0], node->v[0] != 0, h);
    for (size_t i = 0; i < cells; i++) {
        /* What has died away must not linger as subnormal numbers, which are slow. */
        echo[i] = ks_abs1(h[i]) < 1e-100 ? 0 : creal(h[i]);
        h[i] = 0;
    }
    for (size_t wall = 0; wall < 2; wall++)
        w->leakage[wall][node->v[0] < 0] += node->weight * node->v[0] * echo[wall * (cells - 1)];
}

static kinstab_status plan(ks_space *space, const ks_transport *transport) {
    ks_walls *w = (ks_walls *)space;
    w->transport = *transport;
    if (!space->reflect)
        return KINSTAB_OK;
    cplx *h = calloc(space->cells, sizeof *h);
    w->echo = calloc(transport->grid->count * space->cells, sizeof *w->echo);
    kinstab_status status = h && w->echo ? KINSTAB_OK : KINSTAB_NO_MEMORY;
    for (size_t n = 0; status == KINSTAB_OK && n < transport->grid->count; n++)
        add_echo(w, n, h);
    free(h);
    return status;
}

/* The first point off the wall has one neighbour upstream, so it is first order. */
static void fill_upwind(const double *x, size_t count, size_t i, size_t reach, ks_wall_point *p) {
    for (int backward = 0; backward < 2; backward++) {
        size_t room = backward ? count - 1 - i : i, used = room < reach ? room : reach;
        double upstream[3];
        for (size_t s = 0; s <= used; s++)
            upstream[s] = x[backward ? i + s : i - s];
        ks_difference_weights(1, (int)used + 1, upstream, x[i], p->upwind[backward]);
    }
}

void ks_wall_sweeps(ks_walls *w, const kinstab_problem *p) {
    w->space.kinetic = &ks_velocity_by_velocity;
    w->space.stream = stream;
    w->space.plan = plan;
    w->space.sweep = sweep;
    w->space.reflect = ks_carries(p, KS_RHO) ? reflect : NULL;
    ks_model model;
    ks_model_of(p, &model);
    w->driven = model.moments[model.moments[KS_TAU].carried ? KS_TAU : KS_U + 1];
    for (size_t i = 0; i < w->space.cells; i++)
        fill_upwind(w->x, w->space.cells, i, p->kinetic_stencil == KINSTAB_UPWIND2 ? 2 : 1,
                    &w->points[i]);
}
