/* The matrix of the synthetic equations on a Cartesian mesh, and its factors.
 *
 * It is measured by applying ks_implicit_part to impulses, so that the laws are written once. The
 * responses of cells that lie far enough apart do not overlap, so one application gives the columns
 * of all cells of one colour (Curtis, Powell and Reid, 1974). */
#include <stdint.h>
#include <stdlib.h>

#include "solver/cartesian.h"
#include "solver/conservation.h"

/* A law reads the cells up to so many away along each direction. */
static size_t reach_of(const ks_stepper *s) {
    bool damped = false;
    EACH_LAW (m, s)
        damped = damped || ks_is_damped(s, *m);
    return damped || ks_cartesian_of(s)->is_wide ? 2 : 1;
}

static void add_entry(ks_cartesian *mesh, size_t row, size_t column, cplx value) {
    if (mesh->is_banded)
        *ks_band_entry(&mesh->band, (int)row, (int)column) += value;
    else
        ks_sparse_add(mesh->sparse, row, column, value);
}

/* Colours repeat after 2 reach + 1 cells. In a periodic direction, each cell after the last whole
 * period has a colour of its own. */
static size_t colour_of(const ks_cartesian *mesh, size_t reach, int d, size_t i) {
    size_t period = 2 * reach + 1;
    bool left_over = mesh->periodic[d] && mesh->n[d] > period && i >= mesh->n[d] / period * period;
    return i % period + (left_over ? period : 0);
}

/* The cell of that colour which a cell's laws can read, or SIZE_MAX. */
static size_t source_of(const ks_cartesian *mesh, size_t reach, size_t cell,
                        const size_t colour[3]) {
    size_t source = 0;
    for (int d = 0; d < mesh->dimensions; d++) {
        const size_t *stencil = mesh->slices[d][ks_index_along(mesh, d, cell)].stencil;
        size_t k = 2 - reach;
        while (colour_of(mesh, reach, d, stencil[k]) != colour[d])
            if (++k > 2 + reach)
                return SIZE_MAX;
        source += stencil[k] * mesh->stride[d];
    }
    return source;
}

/* Adds the columns of all cells of one colour. `impulse` is room for two sets. */
static void add_columns(const ks_stepper *s, const size_t colour[3], size_t *sources,
                        cplx *impulse) {
    ks_cartesian *mesh = ks_cartesian_of(s);
    size_t laws = (size_t)s->law_count, reach = reach_of(s), count = 0;
    cplx *response = impulse + s->size;
    for (size_t cell = 0; cell < s->cells; cell++) {
        sources[cell] = source_of(mesh, reach, cell, colour);
        count += sources[cell] == cell;
    }
    for (size_t column = 0; count > 0 && column < laws; column++) {
        ks_clear_slots(s, s->law_count, impulse);
        ks_clear_slots(s, s->law_count, response);
        for (size_t cell = 0; cell < s->cells; cell++)
            ks_field(s, impulse, s->slots[column])[cell] =
                sources[cell] == cell && !ks_is_uncorrected(mesh, cell);
        ks_implicit_part(s, impulse, response);
        for (size_t row = 0; row < laws; row++)
            for (size_t cell = 0; cell < s->cells; cell++) {
                cplx entry = ks_field(s, response, s->slots[row])[cell];
                if (entry != 0 && sources[cell] != SIZE_MAX && !ks_is_uncorrected(mesh, cell))
                    add_entry(mesh, cell * laws + row, sources[cell] * laws + column, entry);
            }
    }
}

/* A cell without a correction has the rows of the identity. */
static kinstab_status fill_matrix(const ks_stepper *s) {
    ks_cartesian *mesh = ks_cartesian_of(s);
    size_t *sources = calloc(s->cells, sizeof *sources), colours[3] = {1, 1, 1},
           reach = reach_of(s);
    cplx *impulse = calloc(2 * s->size, sizeof *impulse);
    kinstab_status status = sources && impulse ? KINSTAB_OK : KINSTAB_NO_MEMORY;
    for (int d = 0; d < mesh->dimensions; d++)
        for (size_t i = 0; i < mesh->n[d]; i++)
            if (colour_of(mesh, reach, d, i) >= colours[d])
                colours[d] = colour_of(mesh, reach, d, i) + 1;
    for (size_t c = 0; status == KINSTAB_OK && c < colours[0] * colours[1] * colours[2]; c++) {
        size_t colour[3] = {c % colours[0], c / colours[0] % colours[1],
                            c / colours[0] / colours[1]};
        add_columns(s, colour, sources, impulse);
    }
    for (size_t i = 0; i < s->cells * (size_t)s->law_count; i++)
        if (ks_is_uncorrected(mesh, i / (size_t)s->law_count))
            add_entry(mesh, i, i, 1);
    free(sources);
    free(impulse);
    return status;
}

/* ---- The order of elimination of a sparse matrix ----
 *
 * Nested dissection (George, 1973): a layer of cells that cuts a region in two is eliminated after
 * both halves, so that the factors never couple them. A face flux reads two cells away, so what it
 * damps is cut out of a second layer too. */

typedef struct {
    size_t from[3], to[3];
} region;

typedef struct {
    const ks_stepper *stepper;
    size_t *order, left; /* it is filled from its end */
    bool *placed;
} dissection;

static void place(dissection *work, region part, bool only_damped) {
    const ks_stepper *s = work->stepper;
    const size_t *stride = ks_cartesian_of(s)->stride, laws = (size_t)s->law_count;
    for (size_t k = part.from[2]; k < part.to[2]; k++)
        for (size_t j = part.from[1]; j < part.to[1]; j++)
            for (size_t i = part.from[0] * laws; i < part.to[0] * laws; i++) {
                size_t unknown = (j * stride[1] + k * stride[2]) * laws + i;
                if (work->placed[unknown] || (only_damped && !ks_is_damped(s, s->slots[i % laws])))
                    continue;
                work->placed[unknown] = true;
                work->order[--work->left] = unknown;
            }
}

static void cut(dissection *work, region part, int d, size_t at) {
    for (size_t layer = at, end = part.to[d]; layer < at + 2 && layer < end; layer++) {
        part.from[d] = layer;
        part.to[d] = layer + 1;
        place(work, part, layer > at);
    }
}

static void dissect(dissection *work, region part) {
    int longest = 0;
    for (int d = 1; d < 3; d++)
        longest = part.to[d] - part.from[d] > part.to[longest] - part.from[longest] ? d : longest;
    if (part.to[longest] - part.from[longest] < 3) {
        place(work, part, false);
        return;
    }
    region low = part, high = part;
    low.to[longest] = (part.from[longest] + part.to[longest] - 1) / 2;
    high.from[longest] = low.to[longest] + 1;
    cut(work, part, longest, low.to[longest]);
    dissect(work, high);
    dissect(work, low);
}

static kinstab_status factor_in_order(const ks_stepper *s) {
    const ks_cartesian *mesh = ks_cartesian_of(s);
    size_t size = s->cells * (size_t)s->law_count;
    dissection work = {s, calloc(size + 1, sizeof *work.order), size,
                       calloc(size + 1, sizeof *work.placed)};
    region whole = {.to = {mesh->n[0], mesh->n[1], mesh->n[2]}};
    kinstab_status status = KINSTAB_NO_MEMORY;
    if (work.order && work.placed) {
        for (int d = 0; d < mesh->dimensions; d++)
            if (mesh->periodic[d] && whole.to[d] > 5) { /* a ring is first cut open */
                cut(&work, whole, d, 0);
                whole.from[d] = 1;
            }
        dissect(&work, whole);
        status = ks_sparse_factor(mesh->sparse, work.order);
    }
    free(work.order);
    free(work.placed);
    return status;
}

/* Multiplies the slow moments of a set by the inverse of the matrix. */
static void divide(const ks_stepper *s, cplx *set) {
    const ks_cartesian *mesh = ks_cartesian_of(s);
    size_t laws = (size_t)s->law_count;
    for (size_t m = 0; m < laws; m++)
        for (size_t cell = 0; cell < s->cells; cell++)
            mesh->unknowns[cell * laws + m] =
                ks_is_uncorrected(mesh, cell) ? 0 : ks_field(s, set, s->slots[m])[cell];
    if (mesh->is_banded)
        ks_band_solve(&mesh->band, mesh->unknowns);
    else
        ks_sparse_solve(mesh->sparse, mesh->unknowns);
    for (size_t m = 0; m < laws; m++)
        for (size_t cell = 0; cell < s->cells; cell++)
            ks_field(s, set, s->slots[m])[cell] = mesh->unknowns[cell * laws + m];
}

/* ---- Free states ----
 *
 * The sum of a free state's laws over the volume is zero for any D and any residual, so the matrix
 * is singular. One entry is added to its diagonal for each such state. A solution then has a zero
 * there, and so solves the laws as they were. A unit source at that entry gives a null set, which
 * the laws do not see, and with such sets the solution's means are made zero. */

/* A cell without a correction fixes them all. */
static int unfixed_states(const ks_cartesian *mesh) {
    return mesh->keeps_slow ? 0 : mesh->space.free_count;
}

static size_t first_law_of(const ks_stepper *s, unsigned state) {
    size_t law = 0;
    while (!(state >> s->slots[law] & 1))
        law++;
    return law;
}

/* Takes the first so many free states out of a set, by subtracting their null sets. */
static void remove_states(const ks_stepper *s, int count, cplx *set) {
    const ks_cartesian *mesh = ks_cartesian_of(s);
    for (int k = 0; k < count; k++) {
        cplx mean = ks_mean_state(s, mesh->space.free_states[k], set);
        const cplx *null_set = mesh->null_sets + (size_t)k * s->size;
        EACH_LAW (m, s)
            for (size_t i = (size_t)*m * s->cells, last = i + s->cells; i < last; i++)
                set[i] -= mean * null_set[i];
    }
}

/* Each null set holds 1 of its own state, and none of the earlier ones. */
static void find_null_sets(const ks_stepper *s, size_t pinned) {
    const ks_cartesian *mesh = ks_cartesian_of(s);
    for (int k = 0; k < unfixed_states(mesh); k++) {
        cplx *null_set = mesh->null_sets + (size_t)k * s->size;
        ks_field(s, null_set, s->slots[first_law_of(s, mesh->space.free_states[k])])[pinned] = 1;
        divide(s, null_set);
        remove_states(s, k, null_set);
        cplx per = 1 / ks_mean_state(s, mesh->space.free_states[k], null_set);
        for (size_t i = 0; i < s->size; i++)
            null_set[i] *= per;
    }
}

kinstab_status ks_factor_cartesian(const ks_stepper *s) {
    ks_cartesian *mesh = ks_cartesian_of(s);
    const ks_space *space = s->space;
    size_t laws = (size_t)s->law_count, size = laws * s->cells, pinned = 0;
    if (mesh->is_banded)
        KS_TRY(ks_band_new(&mesh->band, (int)size, (int)((reach_of(s) + 1) * laws - 1)));
    else
        mesh->sparse = ks_sparse_new(size);
    mesh->unknowns = calloc(size + s->cells + (size_t)unfixed_states(mesh) * s->size, sizeof(cplx));
    if (!mesh->unknowns || !(mesh->is_banded || mesh->sparse))
        return KINSTAB_NO_MEMORY;
    mesh->gradient = mesh->unknowns + size;
    mesh->null_sets = mesh->gradient + s->cells;
    KS_TRY(fill_matrix(s));
    /* The largest cell magnifies the rounding of the others' sum least. */
    for (size_t cell = 0; cell < s->cells; cell++)
        pinned = space->volumes[cell] > space->volumes[pinned] ? cell : pinned;
    for (int k = 0; k < unfixed_states(mesh); k++) {
        size_t at = pinned * laws + first_law_of(s, space->free_states[k]);
        add_entry(mesh, at, at, 1 / space->widths[pinned]);
    }
    KS_TRY(mesh->is_banded ? ks_band_factor(&mesh->band) : factor_in_order(s));
    find_null_sets(s, pinned);
    return KINSTAB_OK;
}

void ks_solve_cartesian(const ks_stepper *s, cplx *set) {
    divide(s, set);
    remove_states(s, unfixed_states(ks_cartesian_of(s)), set);
}
