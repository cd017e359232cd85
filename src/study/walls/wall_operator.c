#include "study/walls/wall_operator.h"

#include <stdlib.h>
#include <string.h>

/* What is left of an asymmetry is in the error of the rate, so it must be near rounding. That of
 * the finest tanh mesh is 3e-10. */
static bool is_mirrored(ks_mesh mesh) {
    const double *x = mesh.x, *last = x + mesh.count - 1;
    bool same = true;
    for (size_t i = 0; i + 1 < mesh.count; i++) {
        double width = x[i + 1] - x[i], image = *(last - i) - *(last - i - 1);
        same = same && fabs(width - image) <= 1e-9 * width;
    }
    return same;
}

/* The sign that a mirror gives a field. */
static double parity(const ks_channel *c, int field) {
    return c->moment[field] == KS_U || c->moment[field] == KS_Q ? -1 : 1;
}

/* A field has a coordinate for each pair of points, and one for the middle if it is even there. */
static size_t coordinates_of(const ks_channel *c, double sign) {
    return (c->points + (sign > 0)) / 2;
}

/* An orthogonal change of basis: from coordinates to `state`, which must be zero, or else back. */
static void change_basis(const ks_channel *c, double *state, const double *from, double *to) {
    for (int part = 1; part >= -1; part -= 2)
        for (int field = 0; field < c->moment_count; field++) {
            double sign = part * parity(c, field), *f = state + (size_t)field * c->points;
            for (size_t i = 0, image = c->points - 1; i < coordinates_of(c, sign); i++, image--) {
                double weight = i == image ? 0.5 : sqrt(0.5);
                if (to)
                    *to++ = weight * (f[i] + sign * f[image]);
                if (from) {
                    f[i] += weight * *from;
                    f[image] += sign * weight * *from++;
                }
            }
        }
}

const double *ks_wall_state(ks_wall_operator *w, const double *coordinates) {
    if (!w->mirrored)
        return coordinates;
    memset(w->state, 0, w->channel.size * sizeof *w->state);
    change_basis(&w->channel, w->state, coordinates, NULL);
    return w->state;
}

static void apply(void *context, const double *in, double *out) {
    ks_wall_operator *w = context;
    ks_channel_apply(&w->channel, ks_wall_state(w, in), w->mirrored ? w->state : out);
    if (w->mirrored)
        change_basis(&w->channel, w->state, NULL, out);
}

kinstab_status ks_wall_channel(ks_channel *channel, const kinstab_problem *problem, ks_mesh mesh) {
    kinstab_problem p = ks_wall_problem(
        problem, problem->flow == KINSTAB_HEAT_FLOW ? KS_HEAT_BLOCK : KS_SHEAR_BLOCK);
    *channel = (ks_channel){0};
    if (mesh.count > KS_MOST_WALL_POINTS || !p.velocity)
        return KINSTAB_INVALID;
    /* What has a verdict but no solution is singular. */
    if (!ks_check_rules(&p, ks_wall_uses(p.flow)).message &&
        ks_check_rules(&p, ks_wall_uses(p.flow) | KS_SOLVED).message)
        return KINSTAB_SINGULAR;
    return ks_channel_new(channel, &p, p.flow, mesh.x, mesh.count);
}

kinstab_status ks_wall_operator_new(ks_wall_operator *w, const kinstab_problem *problem,
                                    ks_mesh mesh) {
    const ks_channel *c = &w->channel;
    *w = (ks_wall_operator){.map = {.apply = apply, .context = w}};
    KS_TRY(ks_wall_channel(&w->channel, problem, mesh));
    w->mirrored = is_mirrored(mesh) && problem->velocity->mirrored;
    for (int field = 0; w->mirrored && field < c->moment_count; field++)
        w->map.part[1] += coordinates_of(c, -parity(c, field));
    w->map.part[0] = c->size - w->map.part[1];
    w->state = malloc(c->size * sizeof *w->state);
    return w->state ? KINSTAB_OK : KINSTAB_NO_MEMORY;
}

void ks_wall_operator_free(ks_wall_operator *w) {
    ks_channel_free(&w->channel);
    free(w->state);
}
