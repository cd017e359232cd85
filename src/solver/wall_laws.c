/* The synthetic equations between walls, with either closure. docs/walls.md has the fluxes. */
#include <stdlib.h>
#include <string.h>

#include "kinetic/stencil.h"
#include "solver/conservation.h"
#include "solver/walls.h"

enum { GRADIENT, DIVERGENCE, SECOND };

static bool is_inside(const ks_walls *w, size_t i, size_t margin) {
    return i >= margin && i + margin < w->space.cells;
}

static cplx derivative(const ks_walls *w, int kind, size_t i, const cplx *f) {
    size_t last = w->space.cells - 1 - i < w->reach ? w->space.cells - 1 : i + w->reach;
    cplx sum = 0;
    for (size_t j = i < w->reach ? 0 : i - w->reach; j <= last; j++)
        sum += w->points[i].central[kind][j + 2 - i] * f[j];
    return sum;
}

static void differentiate(const ks_space *space, int j, int l, cplx factor, const cplx *f,
                          cplx *out) {
    int kind = l == j ? SECOND : l == KS_GRADIENT ? GRADIENT : DIVERGENCE;
    for (size_t i = 0; i < space->cells; i++)
        out[i] += factor * derivative((const ks_walls *)space, kind, i, f);
}

/* A wall's point has the slope of its one interval. */
static void damp(const ks_stepper *stepper, ks_face_factor *face, double factor, const cplx *f,
                 cplx *out) {
    const ks_walls *w = (const ks_walls *)stepper->space;
    cplx left = (f[1] - f[0]) / (w->x[1] - w->x[0]);
    for (size_t i = 0; i + 1 < w->space.cells; i++) {
        double distance = w->x[i + 1] - w->x[i];
        cplx slope = (f[i + 1] - f[i]) / distance,
             right = is_inside(w, i + 1, 1) ? derivative(w, GRADIENT, i + 1, f) : slope,
             flux = factor * face(stepper, 0, distance) * (slope - (left + right) / 2);
        out[i] -= flux / w->widths[i];
        out[i + 1] += flux / w->widths[i + 1];
        left = right;
    }
}

/* The fluxes along x1 of mass, of momentum along x1 and x2, and of energy, from the moments at a
 * wall's point. `outward` is -1 at the first wall and 1 at the second. */
typedef void wall_flux(const ks_stepper *s, const cplx m[KS_MOST_ROWS], double outward,
                       cplx flux[KS_Q]);

static void kinetic_flux(const ks_stepper *s, const cplx m[KS_MOST_ROWS], double outward,
                         cplx flux[KS_Q]) {
    (void)outward;
    flux[KS_RHO] = m[KS_U];
    flux[KS_U] = m[KS_RHO] + m[KS_TAU] + m[ks_stress_row(s, 0, 0)];
    flux[KS_U + 1] = m[ks_stress_row(s, 1, 0)];
    flux[KS_TAU] = m[KS_U] + m[KS_Q];
}

/* That of a Maxwellian which arrives with these moments, and is reflected diffusely. */
static void maxwellian_flux(const ks_stepper *s, const cplx m[KS_MOST_ROWS], double outward,
                            cplx flux[KS_Q]) {
    (void)s;
    flux[KS_U] =
        m[KS_RHO] + 0.75 * m[KS_TAU] + outward * (2 / KS_SQRT_PI + KS_SQRT_PI / 2) * m[KS_U];
    flux[KS_U + 1] = outward * m[KS_U + 1] / KS_SQRT_PI;
    flux[KS_TAU] = m[KS_U] / 4 + outward * m[KS_TAU] / KS_SQRT_PI;
}

static void add_outflow(const ks_stepper *s, wall_flux *law, int slots, const cplx *in, cplx *out) {
    for (int outward = -1; outward <= 1; outward += 2) {
        size_t i = outward < 0 ? 0 : s->cells - 1;
        cplx moments[KS_MOST_ROWS], flux[KS_Q] = {0};
        for (int slot = 0; slot < slots; slot++)
            moments[slot] = ks_field(s, in, slot)[i];
        law(s, moments, outward, flux);
        for (int m = 0; m < KS_Q; m++)
            ks_field(s, out, m)[i] += outward * flux[m] / s->space->widths[i];
    }
}

static void kinetic_outflow(const ks_stepper *s, const cplx *in, cplx *out) {
    add_outflow(s, kinetic_flux, KS_MOST_ROWS, in, out);
}

static void correction_outflow(const ks_stepper *s, const cplx *in, cplx *out) {
    add_outflow(s, maxwellian_flux, KS_MOMENTS, in, out);
}

/* Whether an unknown of the band is held at zero. Where the mass is free, one of its balances
 * follows from the others, so the first density is held and the mean removed afterwards. */
static bool is_held(const ks_walls *w, size_t unknown) {
    return !is_inside(w, unknown / w->law_count, w->margin) ||
           (unknown == 0 && w->space.free_count);
}

static cplx *place(const ks_walls *w, cplx *set, size_t unknown) {
    return set + (size_t)w->laws[unknown % w->law_count] * w->space.cells + unknown / w->law_count;
}

/* Impulses a band's width apart do not overlap, so a few responses give the whole band. */
static void fill_band(ks_walls *w, ks_operator *linear, const ks_stepper *s, cplx *impulses) {
    size_t size = (size_t)w->band.n, half = (size_t)w->band.half, width = 2 * half + 1;
    cplx *response = impulses + KS_MOMENTS * s->cells;
    for (size_t colour = 0; colour < width; colour++) {
        memset(impulses, 0, s->cells * 2 * KS_MOMENTS * sizeof *impulses);
        for (size_t column = colour; column < size; column += width)
            *place(w, impulses, column) = 1;
        linear(s, impulses, response);
        for (size_t column = colour; column < size; column += width)
            for (size_t row = column < half ? 0 : column - half; row <= column + half && row < size;
                 row++)
                *ks_band_entry(&w->band, (int)row, (int)column) =
                    is_held(w, row) || is_held(w, column) ? row == column
                                                          : *place(w, response, row);
    }
}

static kinstab_status factor(ks_space *space, ks_operator *linear, const ks_stepper *s) {
    ks_walls *w = (ks_walls *)space;
    bool damped =
        s->problem.synthetic_flux != KINSTAB_CENTRAL_FLUX && ks_moment_in(s, KS_RHO)->carried;
    size_t size = w->law_count * s->cells, reach = damped ? 2 : w->reach;
    KS_TRY(ks_band_new(&w->band, (int)size, (int)((reach + 1) * w->law_count - 1)));
    w->unknowns = calloc(s->cells * 2 * KS_MOMENTS, sizeof *w->unknowns);
    if (!w->unknowns)
        return KINSTAB_NO_MEMORY;
    fill_band(w, linear, s, w->unknowns);
    return ks_band_factor(&w->band);
}

static void divide(const ks_walls *w, cplx *set) {
    for (size_t i = 0; i < (size_t)w->band.n; i++)
        w->unknowns[i] = *place(w, set, i);
    ks_band_solve(&w->band, w->unknowns);
    for (size_t i = 0; i < (size_t)w->band.n; i++)
        *place(w, set, i) = w->unknowns[i];
}

void ks_wall_multiply(const ks_stepper *s, bool inverse, cplx *set) {
    const ks_walls *w = (const ks_walls *)s->space;
    cplx *free_part = w->unknowns, *product = free_part + KS_MOMENTS * s->cells;
    if (inverse) {
        divide(w, set);
        return;
    }
    memset(free_part, 0, s->cells * 2 * KS_MOMENTS * sizeof *free_part);
    for (size_t i = 0; i < (size_t)w->band.n; i++)
        *place(w, free_part, i) = is_held(w, i) ? 0 : *place(w, set, i);
    ks_implicit_part(s, free_part, product);
    for (size_t i = 0; i < (size_t)w->band.n; i++)
        if (!is_held(w, i))
            *place(w, set, i) = *place(w, product, i);
}

static void solve(const ks_stepper *s, cplx *moments) {
    const ks_walls *w = (const ks_walls *)s->space;
    size_t size = (size_t)w->band.n;
    for (size_t i = 0; i < size; i++)
        if (is_held(w, i))
            *place(w, moments, i) = 0;
    divide(w, moments);
    cplx mean = w->space.free_count && w->margin == 0 ? ks_mean_state(s, 1 << KS_RHO, moments) : 0;
    for (size_t i = 0; i < s->cells; i++)
        ks_field(s, moments, KS_RHO)[i] -= mean;
}

static void keep_kinetic(const ks_space *space, cplx *field) {
    for (size_t i = 0; i < ((const ks_walls *)space)->reach; i++)
        field[i] = field[space->cells - 1 - i] = 0;
}

static void fill_differences(ks_walls *w, size_t i) {
    double(*c)[5] = w->points[i].central;
    int count = 2 * (int)w->reach + 1;
    ks_difference_weights(1, count, w->x + i - w->reach, w->x[i], c[GRADIENT] + 2 - w->reach);
    ks_difference_weights(2, count, w->x + i - w->reach, w->x[i], c[SECOND] + 2 - w->reach);
    memcpy(c[DIVERGENCE], c[GRADIENT], sizeof *c);
}

/* The balance of the point's own interval, from the mean and the slope at each midpoint. */
static void fill_balance(ks_walls *w, size_t i) {
    double(*c)[5] = w->points[i].central;
    memset(c[DIVERGENCE], 0, sizeof *c);
    memset(c[SECOND], 0, sizeof *c);
    for (int side = -1; side <= 1; side += 2) {
        size_t other = i + (size_t)side;
        if (other >= w->space.cells)
            continue;
        double mean = side * 0.5 / w->widths[i],
               slope = 1 / (fabs(w->x[other] - w->x[i]) * w->widths[i]);
        c[DIVERGENCE][2] += mean;
        c[DIVERGENCE][2 + side] += mean;
        c[SECOND][2] -= slope;
        c[SECOND][2 + side] += slope;
    }
}

void ks_wall_laws(ks_walls *w, const kinstab_problem *p) {
    ks_space *space = &w->space;
    bool balanced = p->wall_closure == KINSTAB_FLUX_CLOSURE;
    space->differentiate = differentiate;
    space->damp = damp;
    space->factor = factor;
    space->solve = solve;
    space->kinetic_outflow = balanced ? kinetic_outflow : NULL;
    space->correction_outflow = balanced ? correction_outflow : NULL;
    space->keep_kinetic = keep_kinetic;
    space->free_count = isinf(p->dt) && ks_carries(p, KS_RHO);
    space->free[0] = 1 << KS_RHO;
    w->reach = p->synthetic_stencil == KINSTAB_CENTRAL4 ? 2 : 1;
    w->margin = balanced ? 0 : w->reach;
    for (int m = 0; m < KS_Q; m++)
        if (ks_carries(p, m))
            w->laws[w->law_count++] = m;
    for (size_t i = 0; i < space->cells; i++) {
        if (is_inside(w, i, w->reach))
            fill_differences(w, i);
        if (balanced)
            fill_balance(w, i);
    }
}
