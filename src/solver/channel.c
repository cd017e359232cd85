#include "solver/channel.h"

#include <stdlib.h>

#include "kinetic/grids.h"
#include "kinetic/stencil.h"
#include "solver/cartesian.h"
#include "solver/conservation.h"

typedef struct {
    ks_cartesian mesh;
    double (*upwind)[2][3]; /* [point][v1 < 0][points upstream]: the kinetic stencil */
    /* What a unit density at a wall gives. They are there only in the heat block. */
    double *unit_h;         /* [node][point]: from the wall that the node leaves */
    double unit_flux[2][2]; /* [wall][emitting wall]: the mass flux of those */
} channel;

static channel *channel_of(const ks_stepper *s) {
    return (channel *)s->space;
}

void ks_tanh_mesh(size_t count, double *x) {
    for (size_t i = 0; i < count; i++)
        x[i] = 0.5 + tanh(8 * ((double)i / (double)(count - 1) - 0.5)) / (2 * tanh(4));
}

/* ---- The sweep ---- */

/* The point `steps` downstream of the wall that molecules with this v1 leave. */
static ptrdiff_t downstream(const ks_stepper *s, double v1, size_t steps) {
    return (ptrdiff_t)(v1 < 0 ? s->cells - 1 - steps : steps);
}

static void stream(const ks_stepper *s, const double v[3], double factor, const cplx *h,
                   cplx *out) {
    ptrdiff_t back = v[0] < 0 ? 1 : -1;
    for (size_t step = 1; step < s->cells; step++) {
        ptrdiff_t i = downstream(s, v[0], step);
        const double *c = channel_of(s)->upwind[i][v[0] < 0];
        out[i] += factor * v[0] *
                  (c[0] * h[i] + c[1] * h[i + back] + (step > 1 ? c[2] * h[i + 2 * back] : 0));
    }
}

static double diagonal_of(const ks_stepper *s) {
    return creal(s->kinetic_per_step) + s->collision;
}

/* Solves point by point, from the value at the wall that the molecules leave. */
static void march(const ks_stepper *s, double v1, cplx at_wall, cplx *h) {
    double speed = s->problem.stream_weight * v1, diagonal = diagonal_of(s);
    cplx last = at_wall, before = 0;
    h[downstream(s, v1, 0)] = at_wall;
    for (size_t step = 1; step < s->cells; step++) {
        ptrdiff_t i = downstream(s, v1, step);
        const double *c = channel_of(s)->upwind[i][v1 < 0];
        double per = 1 / (diagonal + speed * c[0]);
        h[i] = (per * h[i] - (per * speed * c[2]) * before) - (per * speed * c[1]) * last;
        before = last;
        last = h[i];
    }
}

/* The speed or the temperature of the first wall is the block's last slow moment. The walls'
 * densities are left to `reflect`. Molecules that fly along a wall are not emitted by it. */
static void sweep(const ks_stepper *s, size_t node, cplx *h) {
    double v1 = s->grid->nodes[node].v[0];
    double shape = s->equilibria[(node + 1) * (size_t)s->law_count - 1];
    cplx emitted = v1 > 0 ? s->side_value * shape : 0;
    march(s, v1, v1 == 0 ? h[0] / diagonal_of(s) : emitted, h);
}

/* Adds to h the density from each wall that makes the mass flux through both walls zero. */
static void reflect(const ks_stepper *s) {
    const channel *c = channel_of(s);
    const ks_node *nodes = s->grid->nodes;
    const double(*a)[2] = c->unit_flux;
    size_t cells = s->cells;
    cplx flux[2] = {0};
    for (size_t n = 0; n < s->grid->count; n++)
        for (size_t wall = 0; wall < 2; wall++)
            flux[wall] += nodes[n].weight * nodes[n].v[0] * s->h[n * cells + wall * (cells - 1)];
    double determinant = a[0][0] * a[1][1] - a[0][1] * a[1][0];
    cplx density[2] = {(a[0][1] * flux[1] - a[1][1] * flux[0]) / determinant,
                       (a[1][0] * flux[0] - a[0][0] * flux[1]) / determinant};
    for (size_t n = 0; n < s->grid->count; n++) {
        cplx emitted = density[nodes[n].v[0] < 0];
        for (size_t i = n * cells; i < (n + 1) * cells; i++)
            s->h[i] += emitted * c->unit_h[i];
    }
}

static kinstab_status plan_reflection(const ks_stepper *s) {
    channel *c = channel_of(s);
    size_t cells = s->cells;
    c->unit_h = calloc(s->grid->count * cells, sizeof *c->unit_h);
    for (size_t n = 0; c->unit_h && n < s->grid->count; n++) {
        const ks_node *node = &s->grid->nodes[n];
        double *unit_h = c->unit_h + n * cells;
        memset(s->scratch, 0, cells * sizeof *s->scratch);
        march(s, node->v[0], node->v[0] != 0, s->scratch);
        /* What has died away must not linger as subnormal numbers, which are slow. */
        for (size_t i = 0; i < cells; i++)
            unit_h[i] = ks_abs1(s->scratch[i]) < 1e-100 ? 0 : creal(s->scratch[i]);
        for (size_t wall = 0; wall < 2; wall++)
            c->unit_flux[wall][node->v[0] < 0] +=
                node->weight * node->v[0] * unit_h[wall * (cells - 1)];
    }
    return c->unit_h ? KINSTAB_OK : KINSTAB_NO_MEMORY;
}

/* The first point off a wall has one neighbour upstream, so it is first order. */
static void fill_upwind(channel *c, const kinstab_problem *p, const double *x) {
    size_t points = c->mesh.n[0], order = p->kinetic_stencil == KINSTAB_UPWIND2 ? 2 : 1;
    for (size_t i = 0; i < points; i++)
        for (int backward = 0; backward < 2; backward++) {
            size_t room = backward ? points - 1 - i : i, used = room < order ? room : order;
            double upstream[3];
            for (size_t k = 0; k <= used; k++)
                upstream[k] = x[backward ? i + k : i - k];
            ks_difference_weights(1, (int)used + 1, upstream, x[i], c->upwind[i][backward]);
        }
}

/* ---- The synthetic equations ---- */

/* A wall has a point of its own, so its flux is that of the moments there. */
static void kinetic_flux(const ks_stepper *s, int d, int end, size_t face, cplx *flux) {
    (void)face;
    EACH_LAW (m, s)
        EACH_LINK (link, ks_moment_in(s, *m))
            if (link->axis == d)
                flux[*m] +=
                    link->factor * ks_field(s, s->kinetic, link->moment)[end ? s->cells - 1 : 0];
}

/* The fluxes of a Maxwellian that reaches a wall and is reflected diffusely. `outward` is -1 at the
 * first wall and 1 at the second. */
static void fill_outlet(ks_outlet *wall, double outward) {
    wall->response[KS_U][KS_RHO] = 1;
    wall->response[KS_U][KS_U] = outward * (2 / KS_SQRT_PI + KS_SQRT_PI / 2);
    wall->response[KS_U][KS_TAU] = 0.75;
    wall->response[KS_U + 1][KS_U + 1] = outward / KS_SQRT_PI;
    wall->response[KS_TAU][KS_U] = 0.25;
    wall->response[KS_TAU][KS_TAU] = outward / KS_SQRT_PI;
}

/* A point's cell reaches to the midpoints on its two sides, and the flux closure balances those
 * cells. The kinetic closure has the derivatives of the polynomial through three or five points,
 * and leaves out the points at a wall where that does not fit. Both take gradients from it. */
static void fill_differences(ks_cartesian *mesh, const kinstab_problem *p, const double *x) {
    size_t points = mesh->n[0], reach = p->synthetic_stencil == KINSTAB_CENTRAL4 ? 2 : 1;
    int count = 2 * (int)reach + 1;
    mesh->is_wide = reach > 1;
    mesh->keeps_slow = p->wall_closure == KINSTAB_KINETIC_CLOSURE;
    for (size_t i = 0; i < points; i++) {
        double before = x[i > 0 ? i - 1 : i], after = x[i + 1 < points ? i + 1 : i];
        mesh->slices[0][i] =
            (ks_slice){.width = (after - before) / 2, .distance = after - x[i], .share = 0.5};
        mesh->space.keeps_kinetic[i] = i < reach || i + reach >= points;
    }
    ks_fill_cartesian(mesh);
    for (size_t i = reach; i + reach < points; i++) {
        double(*weights)[5] = mesh->slices[0][i].weights;
        ks_difference_weights(1, count, x + i - reach, x[i],
                              weights[KS_GRADIENT_WEIGHTS] + 2 - reach);
        if (!mesh->keeps_slow)
            continue;
        ks_difference_weights(2, count, x + i - reach, x[i],
                              weights[KS_SECOND_WEIGHTS] + 2 - reach);
        memcpy(weights[KS_DIVERGENCE_WEIGHTS], weights[KS_GRADIENT_WEIGHTS], sizeof *weights);
    }
    fill_outlet(&mesh->outlets[0][0], -1);
    fill_outlet(&mesh->outlets[0][1], 1);
}

/* ---- The space ---- */

static void destroy(ks_space *space) {
    channel *c = (channel *)space;
    ks_cartesian_free(&c->mesh);
    free(c->upwind);
    free(c->unit_h);
    free(c);
}

kinstab_status ks_channel_stepper(ks_stepper *s, const kinstab_problem *problem, const double *x,
                                  size_t points) {
    static const ks_transport HEAT = {plan_reflection, stream, sweep, reflect},
                              SHEAR = {NULL, stream, sweep, NULL};
    kinstab_problem p = *problem;
    bool heat = p.flow == KINSTAB_HEAT_FLOW;
    ks_symmetry shear = p.pr == 1 ? KS_SHEAR_PLAIN : KS_SHEAR;
    p.flow = heat ? KINSTAB_HEAT_FLOW : KINSTAB_SHEAR_FLOW;
    *s = (ks_stepper){0};
    if (points < KS_FEWEST_POINTS || !p.velocity || ks_channel_fault(&p, p.flow))
        return KINSTAB_INVALID;
    KS_TRY(ks_velocity_reduced(p.velocity, heat ? KS_AXIAL : shear, &s->own_grid));
    channel *c = calloc(1, sizeof *c);
    if (!c)
        return KINSTAB_NO_MEMORY;
    s->space = &c->mesh.space;
    c->mesh = (ks_cartesian){.space = {.kinetic = &ks_velocity_by_velocity,
                                       .transport = heat ? &HEAT : &SHEAR,
                                       .destroy = destroy,
                                       .free_count = heat && isinf(p.dt),
                                       .free_states = {1 << KS_RHO}},
                             .dimensions = 1,
                             .n = {points},
                             .kinetic_flux = kinetic_flux,
                             .is_banded = true};
    c->upwind = calloc(points, sizeof *c->upwind);
    KS_TRY(c->upwind ? ks_cartesian_new(&c->mesh) : KINSTAB_NO_MEMORY);
    fill_upwind(c, &p, x);
    fill_differences(&c->mesh, &p, x);
    return ks_stepper_new(s, &p);
}

/* ---- Linear maps of the state ---- */

static void load(const ks_stepper *s, const double *state, cplx *set) {
    for (int m = 0; m < ks_channel_moments(s); m++)
        for (size_t i = 0; i < s->cells; i++)
            ks_field(s, set, s->slots[m])[i] = *state++;
}

static void store(const ks_stepper *s, const cplx *set, double *state) {
    for (int m = 0; m < ks_channel_moments(s); m++)
        for (size_t i = 0; i < s->cells; i++)
            *state++ = creal(ks_field(s, set, s->slots[m])[i]);
}

void ks_channel_apply(ks_stepper *s, const double *in, double *out) {
    load(s, in, s->guess);
    ks_iterate(s);
    store(s, s->guess, out);
}

void ks_channel_compare(const ks_stepper *s, const ks_stepper *other, const double *in,
                        double *out) {
    cplx *x = s->guess, *image = s->lagged;
    load(s, in, x);
    EACH_LAW (m, s)
        for (size_t i = 0; i < s->cells; i++)
            if (ks_is_uncorrected(ks_cartesian_of(s), i))
                ks_field(s, x, *m)[i] = 0;
    ks_clear_slots(s, s->state_count, image);
    ks_implicit_part(other, x, image);
    ks_solve_cartesian(s, image);
    EACH_LAW (m, s)
        for (size_t i = 0; i < s->cells; i++)
            ks_field(s, image, *m)[i] -= ks_field(s, x, *m)[i];
    store(s, image, out);
}
