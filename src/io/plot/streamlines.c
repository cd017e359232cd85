/* Streamlines on a map. Each runs both ways from a seed until it comes near another, or closes
 * (Jobard and Lefer 1997, with a coarse grid of squares in place of distances). A place is a
 * complex number, in units of those squares from the frame's lower left corner. */
#include "io/plot/figure.h"

/* Along the longer side. A line of under four squares would only clutter. */
enum { SQUARES = 24, STEPS_A_SQUARE = 6, MOST_STEPS = 1000, FEWEST_STEPS = 4 * STEPS_A_SQUARE };
static const double STEP = 1.0 / STEPS_A_SQUARE;

typedef struct {
    const panel *panel;
    const double *vectors;
    int columns, rows;
    int owner[SQUARES * SQUARES]; /* the line that has passed through, from 1 */
} tracer;

static cplx on_axes(const tracer *t, cplx at) {
    const scale *x = &t->panel->x, *y = &t->panel->y;
    return x->from + creal(at) / t->columns * (x->to - x->from) +
           I * (y->from + cimag(at) / t->rows * (y->to - y->from));
}

/* Of length 1, or NaN where the gas stands still. */
static cplx direction_at(const tracer *t, cplx at) {
    const panel *p = t->panel;
    double u = place_among(p->centres[0], p->columns, creal(on_axes(t, at))),
           v = place_among(p->centres[1], p->rows, cimag(on_axes(t, at)));
    cplx sum = 0;
    for (size_t row = (size_t)v; (double)row < v + 1; row++)
        for (size_t column = (size_t)u; (double)column < u + 1; column++) {
            const double *vector = t->vectors + 2 * (row * p->columns + column);
            sum += (1 - fabs(u - (double)column)) * (1 - fabs(v - (double)row)) *
                   (vector[0] * t->columns / (p->x.to - p->x.from) +
                    I * vector[1] * t->rows / (p->y.to - p->y.from));
        }
    return sum / cabs(sum);
}

static int square_of(const tracer *t, cplx at) {
    bool inside = creal(at) >= 0 && creal(at) < t->columns && cimag(at) >= 0 && cimag(at) < t->rows;
    return inside ? (int)creal(at) + t->columns * (int)cimag(at) : -1;
}

/* Follows the field from path[0] by the midpoint rule, into path[sense], path[2 sense], ... Returns
 * the number of steps. */
static int follow(tracer *t, int line, int sense, cplx *path) {
    cplx at = *path, seed = at;
    for (int steps = 0; steps < MOST_STEPS; steps++) {
        cplx first = direction_at(t, at), second = first;
        if (isfinite(creal(first)))
            second = direction_at(t, at + sense * STEP / 2 * first);
        cplx next = at + sense * STEP * second;
        int square = square_of(t, next);
        /* A line that turns back has met a source or a sink. */
        if (square < 0 || creal(first * conj(second)) < 0 ||
            (square != square_of(t, at) && t->owner[square] && square != square_of(t, seed)))
            return steps;
        t->owner[square] = line;
        *(path += sense) = at = next;
        if (steps > STEPS_A_SQUARE && cabs(at - seed) < STEP) {
            *path = seed;
            return steps + 1;
        }
    }
    return MOST_STEPS;
}

static void add_path(series *s, const tracer *t, const cplx *path, int count) {
    for (int i = 0; i < count; i++)
        add_point(s, creal(on_axes(t, path[i])), cimag(on_axes(t, path[i])));
    add_point(s, NAN, NAN);
}

void add_streamlines(panel *p, const double *vectors) {
    double shape = aspect_ratio(p->x, p->y);
    tracer t = {.panel = p,
                .vectors = vectors,
                .columns = (int)lround(SQUARES * fmin(1, 1 / shape)),
                .rows = (int)lround(SQUARES * fmin(1, shape))};
    series *s = add_series(p, 0, DRAW_THIN, "%s", "");
    cplx room[2 * MOST_STEPS + 1], *path = room + MOST_STEPS;
    /* The first seeds are on the vertical through the middle, which crosses most flows' lines. */
    for (int line = 1; line <= t.columns * t.rows; line++) {
        int seed_column = (line - 1) / t.rows,
            column = t.columns / 2 + (seed_column % 2 ? -1 - seed_column / 2 : seed_column / 2);
        *path = column + 0.5 + I * ((line - 1) % t.rows + 0.5);
        if (t.owner[square_of(&t, *path)])
            continue;
        int ahead = follow(&t, line, 1, path),
            behind = ahead && path[ahead] == *path ? 0 : follow(&t, line, -1, path);
        for (int i = 0; ahead + behind < FEWEST_STEPS && i < SQUARES * SQUARES; i++)
            t.owner[i] = t.owner[i] == line ? 0 : t.owner[i];
        if (ahead + behind < FEWEST_STEPS)
            continue;
        cplx tip = path[(ahead - behind) / 2], barb = 0.5 * direction_at(&t, tip);
        add_path(s, &t, path - behind, behind + ahead + 1);
        add_path(s, &t, (cplx[]){tip - barb * (1 + 0.4 * I), tip, tip - barb * (1 - 0.4 * I)}, 3);
    }
}
