#include "kinetic/grids.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "host/floats.h"
#include "kinetic/problem.h"
#include "kinetic/stencil.h"

enum { MOST_PER_AXIS = 128, MOST_CUBIC = 1024 };

/* Evenly spaced in s from -1 to 1, with v = top * s^power: the trapezoidal rule in s. */
static void mapped_rule(ks_rule *rule, size_t count, double top, int power) {
    double last = (double)count - 1;
    rule->count = count;
    for (size_t i = 0; i < count; i++) {
        double s = (2 * (double)i - last) / last, end = i == 0 || i == count - 1 ? 0.5 : 1;
        double v = top * pow(s, power), width = end * top * power * pow(s, power - 1) * 2 / last;
        rule->node[i] = v;
        rule->weight[i] = width * exp(-v * v) / KS_SQRT_PI;
    }
}

/* Reads an unsigned decimal number whatever the locale, and returns what follows it. */
static const char *read_decimal(const char *text, double *value) {
    double digits = 0, scale = 1;
    bool fraction = false;
    for (; (*text >= '0' && *text <= '9') || (*text == '.' && !fraction); text++) {
        if (*text == '.') {
            fraction = true;
            continue;
        }
        digits = 10 * digits + (*text - '0');
        scale *= fraction ? 10 : 1;
    }
    *value = digits / scale;
    return text;
}

/* Whether the name is KIND:N, or KIND:N:TOP if `top` is given, with N from 2 to `most`. */
static bool is_named(const char *name, const char *kind, size_t most, size_t *count, double *top) {
    double n;
    if (strncasecmp(name, kind, strlen(kind)) != 0)
        return false;
    name = read_decimal(name + strlen(kind), &n);
    if (top && *name++ != ':')
        return false;
    if (top)
        name = read_decimal(name, top);
    if (*name || !(n >= 2 && n <= (double)most) || n != floor(n))
        return false;
    *count = (size_t)n;
    return !top || (*top > 0 && *top <= 100);
}

kinstab_status kinstab_velocity_named(const char *name, kinstab_velocity **grid) {
    KS_GUARD_FLOATS();
    ks_rule along, across;
    const ks_rule *rules[3] = {&along, &along, &along};
    size_t count;
    double top, mass = 0;
    bool moves_with_gas = true;
    if (grid)
        *grid = NULL;
    if (!name || !grid)
        return KINSTAB_INVALID;
    if (is_named(name, "hermite:", MOST_PER_AXIS, &count, NULL)) {
        KS_TRY(ks_rule_hermite(&along, count));
    } else if (is_named(name, "half:", (size_t)2 * KS_MOST_HALF_RANGE, &count, NULL) &&
               count % 2 == 0) {
        KS_TRY(ks_rule_half_range(&along, count / 2));
        moves_with_gas = false;
    } else if (is_named(name, "uniform:", MOST_PER_AXIS, &count, &top)) {
        mapped_rule(&along, count, top, 1);
        moves_with_gas = false;
    } else if (is_named(name, "cubic:", MOST_CUBIC, &count, NULL)) {
        mapped_rule(&along, count, 6, 3);
        KS_TRY(ks_rule_hermite(&across, 6));
        rules[1] = rules[2] = &across;
    } else {
        return KINSTAB_INVALID;
    }
    KS_TRY(ks_velocity_product(rules, NULL, grid));
    for (size_t i = 0; i < rules[2]->count; i++)
        mass += rules[2]->weight[i];
    (*grid)->axis_mass = mass;
    (*grid)->moves_with_gas = moves_with_gas;
    return KINSTAB_OK;
}

kinstab_status ks_fit_grid(kinstab_problem *p, kinstab_velocity **made) {
    const kinstab_velocity *given = p->velocity;
    double flow[3];
    bool fits = true;
    *made = NULL;
    for (int d = 0; given && d < 3; d++) {
        flow[d] = p->mach[d] != 0 ? ks_sound_speed(p) * p->mach[d] : 0;
        fits = fits && flow[d] == given->flow[d] && p->components == given->components;
    }
    if (fits)
        return KINSTAB_OK;
    KS_TRY(ks_velocity_for_gas(given, p->components, flow, made));
    p->velocity = *made;
    return KINSTAB_OK;
}

/* Gauss-Legendre panels along the one direction in which y0 varies. `slope` and `damping` are the
 * imaginary and the real parts of the kinetic derivative's symbols. */
static void resolve_spike(const kinstab_problem *p, const double slope[3], const double damping[3],
                          ks_rule *along, double frame[9]) {
    bool upwind = ks_length(damping) > 0;
    double symbol = hypot(ks_length(slope), ks_length(damping));
    const double *varies = upwind ? damping : symbol > 0 ? slope : p->direction;
    double length = ks_length(varies);
    ks_frame((double[]){varies[0] / length, varies[1] / length, varies[2] / length}, frame);
    /* y0 has its spike where a molecule keeps pace with the wave, and with upwinding at v = 0. */
    double pace = symbol > 0 && !upwind ? p->frequency * p->r / (p->stream_weight * symbol) : 0;
    double spike = -ks_sound_speed(p) * ks_dot(p->mach, frame) - pace;
    double width = (p->r / p->kn + 1 / p->dt) / (p->stream_weight * symbol);
    /* Twelve nodes a panel give 12 digits, as HOLO needs: it amplifies errors by theta dt. */
    ks_rule_about(along, spike, width, 12);
}

kinstab_status ks_velocity_resolving(const kinstab_problem *p, kinstab_velocity **grid) {
    ks_rule along, across;
    double slope[3], damping[3], frame[9];
    int axes = 0;
    for (int d = 0; d < 3; d++) {
        cplx symbol = ks_first_symbol(p->kinetic_stencil, p->theta * p->direction[d], p->dx[d]);
        slope[d] = cimag(symbol);
        damping[d] = creal(symbol);
        axes += symbol != 0;
    }
    if (axes > 1 && ks_length(damping) > 0) {
        KS_TRY(ks_rule_half_range(&along, 5));
        KS_TRY(ks_velocity_product((const ks_rule *[]){&along, &along, &along}, NULL, grid));
    } else {
        resolve_spike(p, slope, damping, &along, frame);
        /* Across that direction the integrands are polynomials, for which four nodes are exact. */
        KS_TRY(ks_rule_hermite(&across, 4));
        KS_TRY(ks_velocity_product((const ks_rule *[]){&along, &across, &across}, frame, grid));
    }
    (*grid)->moves_with_gas = true;
    return KINSTAB_OK;
}

/* Gauss-Laguerre rules in s = v2^2 + v3^2, for the weight exp(-s) and, in shear, s exp(-s). Two
 * nodes lie at centre +- sqrt(centre), and one at the centre. */
kinstab_status ks_velocity_reduced(const kinstab_velocity *full, ks_symmetry symmetry,
                                   kinstab_velocity **grid) {
    size_t radii = symmetry == KS_SHEAR_PLAIN ? 1 : 2, count = radii * full->plane_count;
    double centre = symmetry == KS_SHEAR ? 3 : 2;
    ks_node *nodes = malloc(count * sizeof *nodes);
    for (size_t i = 0; nodes && i < count; i++) {
        const ks_plane *plane = &full->planes[i / radii];
        double sign = i % 2 ? 1 : -1, offset = radii == 1 ? 0 : sign * sqrt(centre),
               s = centre + offset;
        double share = radii == 1 ? 1 : (centre - offset) / (2 * centre);
        nodes[i] = (ks_node){{plane->v1, sqrt(s), 0},
                             plane->sum[0][0] * share / (symmetry == KS_AXIAL ? 1 : 2 * s)};
    }
    return ks_velocity_adopt(count, nodes, grid);
}
