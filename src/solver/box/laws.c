/* The synthetic half of a box: finite volumes with three-point differences. Their matrix is
 * measured by applying the stepper's own operator, so that the laws are written once. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "solver/box/space.h"
#include "solver/conservation.h"

enum { GRADIENT, DIVERGENCE, SECOND };

/* A law reads cells up to two away along each direction, so impulses five apart do not overlap. */
enum { REACH = 2, PERIOD = 2 * REACH + 1 };

static void fill_differences(ks_slice *slices, size_t i) {
    ks_slice *own = slices + i;
    double faces = (own->distance > 0) + (own->distance_before > 0);
    for (int side = -1; side <= 1; side += 2) {
        double distance = side < 0 ? own->distance_before : own->distance;
        if (distance == 0)
            continue;
        double slope = side / distance, share = own->width / (2 * distance);
        own->central[GRADIENT][1 + side] += slope / faces;
        own->central[GRADIENT][1] -= slope / faces;
        own->central[DIVERGENCE][1 + side] += side * share / own->width;
        own->central[DIVERGENCE][1] += side * (1 - share) / own->width;
        own->central[SECOND][1 + side] += side * slope / own->width;
        own->central[SECOND][1] -= side * slope / own->width;
    }
}

static void apply(const ks_box_space *b, int d, int kind, cplx factor, const cplx *f,
                  cplx *restrict out) {
    size_t n = b->streams.n[d], stride = b->stride[d];
    for (size_t first = 0; first < b->space.cells; first += n * stride)
        for (size_t i = 0; i < n; i++) {
            const ks_slice *slice = b->slices[d] + i;
            const double *c = slice->central[kind];
            const cplx *before = f + first + slice->before * stride, *own = f + first + i * stride,
                       *after = f + first + slice->after * stride;
            for (size_t j = 0; j < stride; j++)
                out[first + i * stride + j] +=
                    factor * (c[0] * before[j] + c[1] * own[j] + c[2] * after[j]);
        }
}

static const cplx *gradient_of(const ks_box_space *b, int d, const cplx *f) {
    memset(b->gradient, 0, b->space.cells * sizeof *b->gradient);
    apply(b, d, GRADIENT, 1, f, b->gradient);
    return b->gradient;
}

static void differentiate(const ks_space *space, int j, int l, cplx factor, const cplx *f,
                          cplx *out) {
    const ks_box_space *b = (const ks_box_space *)space;
    if (l < 0 || l == j)
        apply(b, j, l == j ? SECOND : l == KS_GRADIENT ? GRADIENT : DIVERGENCE, factor, f, out);
    else
        apply(b, j, DIVERGENCE, factor, gradient_of(b, l, f), out);
}

/* Rhie and Chow interpolate the two gradients to the face. Rusanov's reconstructions carry each
 * over its own half cell, which weights them the other way round. */
static void damp(const ks_stepper *s, ks_face_factor *face, double factor, const cplx *f,
                 cplx *out) {
    const ks_box_space *b = (const ks_box_space *)s->space;
    for (int d = 0; d < b->box.dimensions; d++) {
        const cplx *gradient = gradient_of(b, d, f);
        size_t n = b->streams.n[d], stride = b->stride[d];
        for (size_t i = 0; i < n && b->slices[d][i].distance > 0; i++) {
            const ks_slice *left = b->slices[d] + i, *right = b->slices[d] + left->after;
            double size = factor * face(s, d, left->distance), per = 1 / left->distance,
                   share = (s->problem.synthetic_flux == KINSTAB_RUSANOV ? right : left)->width *
                           per / 2,
                   from = size / left->width, into = size / right->width;
            for (size_t first = 0; first < s->cells; first += n * stride)
                for (size_t j = first; j < first + stride; j++) {
                    size_t l = j + i * stride, r = j + left->after * stride;
                    cplx flux =
                        (f[r] - f[l]) * per - (1 - share) * gradient[l] - share * gradient[r];
                    out[l] -= from * flux;
                    out[r] += into * flux;
                }
        }
    }
}

static void keep_kinetic(const ks_space *space, cplx *field) {
    const bool *keeps = ((const ks_box_space *)space)->keeps;
    for (size_t i = 0; keeps && i < space->cells; i++)
        field[i] = keeps[i] ? 0 : field[i];
}

/* ---- The matrix ---- */

/* Cells of one colour are a PERIOD apart. In a periodic direction, each cell after the last whole
 * period has a colour of its own. */
static size_t colour_of(const ks_box_space *b, int d, size_t i) {
    size_t whole = b->streams.n[d] / PERIOD * PERIOD;
    bool left_over = b->sides[d][0].kind == KINSTAB_PERIODIC_SIDE && i >= whole && whole > 0;
    return i % PERIOD + (left_over ? PERIOD : 0);
}

/* The cell of that colour which a cell's laws can read, or SIZE_MAX. */
static size_t source_of(const ks_box_space *b, size_t cell, const size_t colour[3]) {
    size_t source = 0;
    for (int d = 0; d < b->box.dimensions; d++) {
        const ks_slice *slices = b->slices[d];
        size_t i = slices[slices[cell / b->stride[d] % b->streams.n[d]].before].before;
        for (int step = 1; step < PERIOD && colour_of(b, d, i) != colour[d]; step++)
            i = slices[i].after;
        if (colour_of(b, d, i) != colour[d])
            return SIZE_MAX;
        source += i * b->stride[d];
    }
    return source;
}

static bool is_kept(const ks_box_space *b, size_t cell) {
    return b->keeps && b->keeps[cell];
}

/* Adds the columns of all cells of one colour. `impulse` is room for two sets. */
static void add_columns(const ks_stepper *s, ks_operator *linear, const size_t colour[3],
                        size_t *sources, cplx *impulse) {
    const ks_box_space *b = (const ks_box_space *)s->space;
    size_t laws = (size_t)s->law_count, count = 0;
    cplx *response = impulse + s->size;
    for (size_t cell = 0; cell < s->cells; cell++) {
        sources[cell] = source_of(b, cell, colour);
        count += sources[cell] == cell;
    }
    for (size_t column = 0; count > 0 && column < laws; column++) {
        memset(impulse, 0, 2 * s->size * sizeof *impulse);
        for (size_t cell = 0; cell < s->cells; cell++)
            ks_field(s, impulse, s->slots[column])[cell] =
                sources[cell] == cell && !is_kept(b, cell);
        linear(s, impulse, response);
        for (size_t row = 0; row < laws; row++)
            for (size_t cell = 0; cell < s->cells; cell++) {
                cplx entry = ks_field(s, response, s->slots[row])[cell];
                if (entry != 0 && !is_kept(b, cell))
                    ks_sparse_add(b->matrix, cell * laws + row, sources[cell] * laws + column,
                                  entry);
            }
    }
}

static kinstab_status fill_matrix(const ks_stepper *s, ks_operator *linear) {
    const ks_box_space *b = (const ks_box_space *)s->space;
    size_t *sources = calloc(s->cells, sizeof *sources), colours[3] = {1, 1, 1};
    cplx *impulse = calloc(2 * s->size, sizeof *impulse);
    kinstab_status status = sources && impulse ? KINSTAB_OK : KINSTAB_NO_MEMORY;
    for (int d = 0; d < 3; d++)
        for (size_t i = 0; i < b->streams.n[d]; i++)
            colours[d] = colour_of(b, d, i) < colours[d] ? colours[d] : colour_of(b, d, i) + 1;
    for (size_t c = 0; status == KINSTAB_OK && c < colours[0] * colours[1] * colours[2]; c++)
        add_columns(
            s, linear,
            (size_t[]){c % colours[0], c / colours[0] % colours[1], c / colours[0] / colours[1]},
            sources, impulse);
    for (size_t i = 0; i < s->cells * (size_t)s->law_count; i++)
        if (is_kept(b, i / (size_t)s->law_count))
            ks_sparse_add(b->matrix, i, i, 1);
    free(sources);
    free(impulse);
    return status;
}

/* ---- The order of elimination ----
 *
 * Nested dissection: a layer of cells that cuts a block in two is eliminated after both halves, so
 * that the factors never couple them. A face flux reads two cells away, so what it damps is cut out
 * of a second layer too. */

typedef struct {
    size_t from[3], to[3];
} block;

typedef struct {
    const ks_stepper *stepper;
    size_t *order, left; /* it is filled from its end */
    bool *placed;
} dissection;

static void place(dissection *o, block part, bool only_damped) {
    const ks_stepper *s = o->stepper;
    const size_t *stride = ((const ks_box_space *)s->space)->stride, laws = (size_t)s->law_count;
    for (size_t k = part.from[2]; k < part.to[2]; k++)
        for (size_t j = part.from[1]; j < part.to[1]; j++)
            for (size_t i = part.from[0] * laws; i < part.to[0] * laws; i++) {
                size_t unknown = (j * stride[1] + k * stride[2]) * laws + i;
                if (o->placed[unknown] || (only_damped && !ks_is_damped(s, s->slots[i % laws])))
                    continue;
                o->placed[unknown] = true;
                o->order[--o->left] = unknown;
            }
}

static void cut(dissection *o, block part, int d, size_t at) {
    for (size_t layer = at, end = part.to[d]; layer < at + 2 && layer < end; layer++) {
        part.from[d] = layer;
        part.to[d] = layer + 1;
        place(o, part, layer > at);
    }
}

static void dissect(dissection *o, block part) {
    int longest = 0;
    for (int d = 1; d < 3; d++)
        longest = part.to[d] - part.from[d] > part.to[longest] - part.from[longest] ? d : longest;
    if (part.to[longest] - part.from[longest] < 3) {
        place(o, part, false);
        return;
    }
    block low = part, high = part;
    low.to[longest] = (part.from[longest] + part.to[longest] - 1) / 2;
    high.from[longest] = low.to[longest] + 1;
    cut(o, part, longest, low.to[longest]);
    dissect(o, high);
    dissect(o, low);
}

static kinstab_status factor_in_order(const ks_stepper *s) {
    const ks_box_space *b = (const ks_box_space *)s->space;
    size_t size = s->cells * (size_t)s->law_count;
    dissection o = {s, calloc(size + 1, sizeof *o.order), size, calloc(size + 1, sizeof *o.placed)};
    block whole = {.to = {b->streams.n[0], b->streams.n[1], b->streams.n[2]}};
    kinstab_status status = KINSTAB_NO_MEMORY;
    if (o.order && o.placed) {
        for (int d = 0; d < b->box.dimensions; d++)
            if (b->sides[d][0].kind == KINSTAB_PERIODIC_SIDE && whole.to[d] > PERIOD) {
                cut(&o, whole, d, 0);
                whole.from[d] = 1;
            }
        dissect(&o, whole);
        status = ks_sparse_factor(b->matrix, o.order);
    }
    free(o.order);
    free(o.placed);
    return status;
}

static void divide(const ks_stepper *s, cplx *set) {
    const ks_box_space *b = (const ks_box_space *)s->space;
    size_t laws = (size_t)s->law_count;
    for (size_t m = 0; m < laws; m++)
        for (size_t cell = 0; cell < s->cells; cell++)
            b->unknowns[cell * laws + m] =
                is_kept(b, cell) ? 0 : ks_field(s, set, s->slots[m])[cell];
    ks_sparse_solve(b->matrix, b->unknowns);
    for (size_t m = 0; m < laws; m++)
        for (size_t cell = 0; cell < s->cells; cell++)
            ks_field(s, set, s->slots[m])[cell] = b->unknowns[cell * laws + m];
}

/* ---- Free states ----
 *
 * The sum of a free state's laws over the volume is zero for any D and any residual, so the matrix
 * is singular. One entry is added to its diagonal for each such state. A solution then has a zero
 * there, and so solves the laws as they were. A unit source at that entry gives a set that the laws
 * do not see, and with such sets the solution's means are made zero. */

static int unfixed_states(const ks_box_space *b) {
    return b->keeps ? 0 : b->space.free_count;
}

static size_t first_law_of(const ks_stepper *s, unsigned state) {
    size_t law = 0;
    while (!(state >> s->slots[law] & 1))
        law++;
    return law;
}

/* Takes from a set the neutral sets from `first` up to `end`, as much of each as it holds. */
static void subtract_neutral(const ks_stepper *s, int first, int end, cplx *set) {
    const ks_box_space *b = (const ks_box_space *)s->space;
    for (int k = first; k < end; k++) {
        cplx mean = ks_mean_state(s, b->space.free[k], set);
        const cplx *neutral = b->neutral + (size_t)k * s->size;
        for (const int *m = s->slots; m < s->slots + s->law_count; m++)
            for (size_t i = (size_t)*m * s->cells, last = i + s->cells; i < last; i++)
                set[i] -= mean * neutral[i];
    }
}

/* Each neutral set holds 1 of its own state, and none of the earlier ones. */
static void find_neutral(const ks_stepper *s, size_t pinned) {
    const ks_box_space *b = (const ks_box_space *)s->space;
    for (int k = 0; k < unfixed_states(b); k++) {
        cplx *neutral = b->neutral + (size_t)k * s->size;
        ks_field(s, neutral, s->slots[first_law_of(s, b->space.free[k])])[pinned] = 1;
        divide(s, neutral);
        subtract_neutral(s, 0, k, neutral);
        cplx per = 1 / ks_mean_state(s, b->space.free[k], neutral);
        for (size_t i = 0; i < s->size; i++)
            neutral[i] *= per;
    }
}

static kinstab_status factor(ks_space *space, ks_operator *linear, const ks_stepper *s) {
    ks_box_space *b = (ks_box_space *)space;
    size_t laws = (size_t)s->law_count, pinned = 0;
    b->matrix = ks_sparse_new(laws * s->cells);
    b->unknowns = calloc((laws + 1) * s->cells + (size_t)unfixed_states(b) * s->size, sizeof(cplx));
    if (!b->matrix || !b->unknowns)
        return KINSTAB_NO_MEMORY;
    b->gradient = b->unknowns + laws * s->cells;
    b->neutral = b->gradient + s->cells;
    KS_TRY(fill_matrix(s, linear));
    /* The largest cell magnifies the rounding of the others' sum least. */
    for (size_t cell = 0; cell < s->cells; cell++)
        pinned = b->volumes[cell] > b->volumes[pinned] ? cell : pinned;
    for (int k = 0; k < unfixed_states(b); k++) {
        size_t at = pinned * laws + first_law_of(s, space->free[k]);
        ks_sparse_add(b->matrix, at, at, 1 / b->widths[pinned]);
    }
    KS_TRY(factor_in_order(s));
    find_neutral(s, pinned);
    return KINSTAB_OK;
}

static void solve(const ks_stepper *s, cplx *moments) {
    divide(s, moments);
    subtract_neutral(s, 0, unfixed_states((const ks_box_space *)s->space), moments);
}

void ks_box_laws(ks_box_space *b) {
    for (int d = 0; d < b->box.dimensions; d++)
        for (size_t i = 0; i < b->streams.n[d]; i++)
            fill_differences(b->slices[d], i);
    b->space.differentiate = differentiate;
    b->space.damp = damp;
    b->space.factor = factor;
    b->space.solve = solve;
    b->space.keep_kinetic = keep_kinetic;
}
