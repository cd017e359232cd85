#include "solver/channel.h"

#include <stdlib.h>
#include <string.h>

#include "kinetic/grids.h"
#include "solver/walls.h"

void ks_tanh_mesh(size_t count, double *x) {
    for (size_t i = 0; i < count; i++)
        x[i] = 0.5 + tanh(8 * ((double)i / (double)(count - 1) - 0.5)) / (2 * tanh(4));
}

static void destroy(ks_space *space) {
    ks_walls *w = (ks_walls *)space;
    ks_band_free(&w->band);
    free(w->unknowns);
    free(w->echo);
    free(w->points);
    free(w->x);
    free(w);
}

static kinstab_status make_space(const ks_channel *c, const kinstab_problem *p, const double *x,
                                 ks_space **space) {
    ks_walls *w = calloc(1, sizeof *w);
    if (!w)
        return KINSTAB_NO_MEMORY;
    w->x = calloc(2 * c->points, sizeof *w->x);
    w->points = calloc(c->points, sizeof *w->points);
    if (!w->x || !w->points) {
        destroy(&w->space);
        return KINSTAB_NO_MEMORY;
    }
    memcpy(w->x, x, c->points * sizeof *x);
    w->widths = w->x + c->points;
    for (size_t i = 0; i < c->points; i++)
        w->widths[i] = (x[i + 1 < c->points ? i + 1 : i] - x[i > 0 ? i - 1 : i]) / 2;
    w->space = (ks_space){.cells = c->points,
                          .varies = {true},
                          .widths = w->widths,
                          .volumes = w->widths,
                          .destroy = destroy};
    ks_wall_sweeps(w, p);
    ks_wall_laws(w, p);
    *space = &w->space;
    return KINSTAB_OK;
}

kinstab_status ks_channel_new(ks_channel *c, const kinstab_problem *problem, kinstab_flow block,
                              const double *mesh, size_t points) {
    kinstab_problem p = *problem;
    bool bgk = p.pr == 1;
    ks_symmetry symmetry = block == KINSTAB_HEAT_FLOW ? KS_AXIAL : bgk ? KS_SHEAR_PLAIN : KS_SHEAR;
    ks_space *space;
    p.flow = block;
    *c = (ks_channel){.points = points};
    if (points < KS_FEWEST_POINTS || !p.velocity || !ks_is_one_block(&p) ||
        ks_channel_fault(&p, block))
        return KINSTAB_INVALID;
    for (int m = 0; m < (bgk ? KS_Q : KS_MOMENTS); m++)
        if (ks_carries(&p, m))
            c->moment[c->moment_count++] = m;
    c->size = (size_t)c->moment_count * points;
    KS_TRY(ks_velocity_reduced(p.velocity, symmetry, &c->grid));
    KS_TRY(make_space(c, &p, mesh, &space));
    return ks_stepper_new(&c->stepper, &p, c->grid, space);
}

void ks_channel_free(ks_channel *channel) {
    ks_stepper_free(&channel->stepper);
    kinstab_velocity_free(channel->grid);
}

static cplx *load(ks_channel *c, const double *in) {
    for (int m = 0; m < c->moment_count; m++)
        for (size_t i = 0; i < c->points; i++)
            ks_field(&c->stepper, c->stepper.guess, c->moment[m])[i] = *in++;
    return c->stepper.guess;
}

static void unload(const ks_channel *c, double *out) {
    for (int m = 0; m < c->moment_count; m++)
        for (size_t i = 0; i < c->points; i++)
            *out++ = creal(ks_field(&c->stepper, c->stepper.guess, c->moment[m])[i]);
}

void ks_channel_apply(ks_channel *c, const double *in, double *out) {
    load(c, in);
    ks_iterate(&c->stepper);
    unload(c, out);
}

void ks_channel_multiply(ks_channel *c, const double *in, double *out) {
    ks_wall_multiply(&c->stepper, false, load(c, in));
    unload(c, out);
}

void ks_channel_solve(ks_channel *c, const double *in, double *out) {
    ks_wall_multiply(&c->stepper, true, load(c, in));
    unload(c, out);
}
