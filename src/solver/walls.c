/* Shear flow on a non-uniform mesh between diffuse walls. Time and memory are linear in its size.
 */
#include "solver/space.h"

#include <stdlib.h>

#include "kinetic/stencil.h"
#include "numerics/linalg.h"

typedef struct {
    double upwind[2][3];  /* [v1 < 0][points upstream] */
    double central[2][5]; /* [order - 1][offset + margin] */
} point;

typedef struct {
    ks_space space;
    size_t margin; /* points at each wall that take the kinetic moments */
    point *points;
    ks_band band; /* of u2; in shear no other moment has a derivative in its own equation */
} walled;

enum { U2 = KS_U + 1, Q2 = KS_Q + 1 };

/* The point `steps` downstream of the wall that molecules with this v1 leave. */
static ptrdiff_t downstream(const ks_space *space, double v1, size_t steps) {
    return (ptrdiff_t)(v1 < 0 ? space->cells - 1 - steps : steps);
}

static void stream(const ks_space *space, const double v[3], double factor, const cplx *h,
                   cplx *out) {
    const walled *w = (const walled *)space;
    ptrdiff_t back = v[0] < 0 ? 1 : -1;
    for (size_t step = 1; step < space->cells; step++) {
        ptrdiff_t i = downstream(space, v[0], step);
        const double *c = w->points[i].upwind[v[0] < 0];
        out[i] += factor * v[0] *
                  (c[0] * h[i] + c[1] * h[i + back] + (step > 1 ? c[2] * h[i + 2 * back] : 0));
    }
}

static void sweep(const ks_space *space, const double v[3], double diagonal, double weight,
                  double wall, cplx *h) {
    const walled *w = (const walled *)space;
    double speed = weight * v[0];
    cplx last = v[0] == 0 ? h[0] / diagonal : v[0] > 0 ? 2 * wall * v[1] : 0, before = 0;
    h[downstream(space, v[0], 0)] = last;
    for (size_t step = 1; step < space->cells; step++) {
        ptrdiff_t i = downstream(space, v[0], step);
        const double *c = w->points[i].upwind[v[0] < 0];
        double per = 1 / (diagonal + speed * c[0]);
        h[i] = (per * h[i] - (per * speed * c[2]) * before) - (per * speed * c[1]) * last;
        before = last;
        last = h[i];
    }
}

static void differentiate(const ks_space *space, int j, int l, double factor, const cplx *f,
                          cplx *out) {
    const walled *w = (const walled *)space;
    for (size_t i = w->margin; j == 0 && l <= 0 && i + w->margin < space->cells; i++) {
        cplx sum = 0;
        for (size_t s = 0; s <= 2 * w->margin; s++)
            sum += w->points[i].central[l == 0][s] * f[i + s - w->margin];
        out[i] += factor * sum;
    }
}

static bool is_inner(const walled *w, size_t i) {
    return i >= w->margin && i + w->margin < w->space.cells;
}

/* Impulses a stencil's width apart do not overlap, so a few responses give the whole band. */
static kinstab_status factor(ks_space *space, ks_operator *linear, const ks_stepper *stepper) {
    walled *w = (walled *)space;
    size_t cells = space->cells, width = 2 * w->margin + 1;
    KS_TRY(ks_band_new(&w->band, (int)cells, (int)w->margin));
    cplx *impulses = calloc(cells * 2 * KS_MOMENTS, sizeof *impulses);
    if (!impulses)
        return KINSTAB_NO_MEMORY;
    cplx *response = impulses + KS_MOMENTS * cells;
    for (size_t colour = 0; colour < width; colour++) {
        for (size_t i = 0; i < cells; i++)
            impulses[U2 * cells + i] = i % width == colour;
        linear(stepper, impulses, response);
        for (size_t i = 0; i < cells; i++) {
            size_t column = i + w->margin - (i + w->margin + width - colour) % width;
            if (!is_inner(w, i))
                *ks_band_entry(&w->band, (int)i, (int)i) = 1;
            else if (is_inner(w, column))
                *ks_band_entry(&w->band, (int)i, (int)column) = response[U2 * cells + i];
        }
    }
    free(impulses);
    return ks_band_factor(&w->band);
}

static void solve(const ks_space *space, cplx *moments) {
    const walled *w = (const walled *)space;
    for (size_t i = 0; i < space->cells; i++)
        if (!is_inner(w, i))
            moments[U2 * space->cells + i] = moments[Q2 * space->cells + i] = 0;
    ks_band_solve(&w->band, moments + U2 * space->cells);
}

static void destroy(ks_space *space) {
    walled *w = (walled *)space;
    ks_band_free(&w->band);
    free(w->points);
    free(w);
}

/* The first point off the wall has one neighbour upstream, so it is first order. */
static void fill_upwind(const double *x, size_t count, size_t i, size_t reach, point *p) {
    for (int backward = 0; backward < 2; backward++) {
        size_t room = backward ? count - 1 - i : i, used = room < reach ? room : reach;
        double upstream[3];
        for (size_t s = 0; s <= used; s++)
            upstream[s] = x[backward ? i + s : i - s];
        ks_difference_weights(1, (int)used + 1, upstream, x[i], p->upwind[backward]);
    }
}

kinstab_status ks_wall_space(const double *x, size_t count, kinstab_stencil kinetic,
                             kinstab_stencil synthetic, ks_space **space) {
    if (count < KS_FEWEST_POINTS || !ks_is_upwind(kinetic) ||
        (synthetic != KINSTAB_CENTRAL2 && synthetic != KINSTAB_CENTRAL4))
        return KINSTAB_INVALID;
    walled *w = calloc(1, sizeof *w);
    point *points = calloc(count, sizeof *points);
    if (!w || !points) {
        free(w);
        free(points);
        return KINSTAB_NO_MEMORY;
    }
    w->space =
        (ks_space){count, {true}, true, stream, sweep, differentiate, factor, solve, destroy};
    w->points = points;
    w->margin = synthetic == KINSTAB_CENTRAL4 ? 2 : 1;
    for (size_t i = 0; i < count; i++) {
        fill_upwind(x, count, i, kinetic == KINSTAB_UPWIND2 ? 2 : 1, &points[i]);
        for (int order = 1; order <= 2 && is_inner(w, i); order++)
            ks_difference_weights(order, 2 * (int)w->margin + 1, x + i - w->margin, x[i],
                                  points[i].central[order - 1]);
    }
    *space = &w->space;
    return KINSTAB_OK;
}
