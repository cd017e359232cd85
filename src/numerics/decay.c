#include "numerics/decay.h"

#include <stdlib.h>
#include <string.h>

#include "numerics/linalg.h"
#include "numerics/random.h"

/* Directions whose singular value is below a cutoff are left out of a fit. Too high a cutoff
 * merges close eigenvalues and too low a one fits round-off, so several are tried. */
static const double CUTOFFS[] = {1e-12, 1e-10, 1e-8};
enum { FITS = KS_COUNT(CUTOFFS) };

/* ---- A fit to a record ---- */

/* X = U diag(sigma) V^H is rows x columns, and the other matrices are stored by columns too. */
typedef struct {
    size_t rows, columns, rank;
    cplx *u, *vh, *projected, *map, *values;
    double *sigma;
} decomposition;

/* projected = U^H Y, where Y holds each state's successor. */
static void project(const ks_sequence *s, size_t first, decomposition *d) {
    for (size_t k = 0; k < d->columns; k++)
        for (size_t i = 0; i < d->rank; i++) {
            cplx sum = 0;
            for (size_t n = 0; n < d->rows; n++)
                sum += conj(d->u[n + i * d->rows]) * s->after[n + (first + k) * d->rows];
            d->projected[i + k * d->rank] = sum;
        }
}

static double largest_modulus(size_t count, const cplx *values) {
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = fmax(largest, cabs(values[i]));
    return largest;
}

/* The spectral radius of U^H Y V / sigma over the directions above the cutoff. */
static double fitted_radius(decomposition *d, double cutoff) {
    size_t kept = 1;
    while (kept < d->rank && d->sigma[kept] > cutoff * d->sigma[0])
        kept++;
    for (size_t j = 0; j < kept; j++)
        for (size_t i = 0; i < kept; i++) {
            cplx sum = 0;
            for (size_t k = 0; k < d->columns; k++)
                sum += d->projected[i + k * d->rank] * conj(d->vh[j + k * d->rank]);
            d->map[i + j * kept] = sum / d->sigma[j];
        }
    if (ks_eigenvalues((int)kept, d->map, d->values) != KINSTAB_OK)
        return NAN;
    return largest_modulus(kept, d->values);
}

static kinstab_status fit_window(const ks_sequence *s, size_t first, size_t end,
                                 double rates[FITS]) {
    decomposition d = {.rows = s->size, .columns = end - first};
    size_t area = d.rows * d.columns;
    d.rank = d.rows < d.columns ? d.rows : d.columns;
    cplx *x = malloc(sizeof *x * (5 * area + 2 * d.rank));
    if (!x)
        return KINSTAB_NO_MEMORY;
    d.u = x + area;
    d.vh = d.u + area;
    d.projected = d.vh + area;
    d.map = d.projected + area;
    d.values = d.map + area;
    d.sigma = (double *)(d.values + d.rank);
    memcpy(x, s->before + first * d.rows, sizeof *x * area);
    kinstab_status status = ks_svd((int)d.rows, (int)d.columns, x, d.sigma, d.u, d.vh);
    if (status == KINSTAB_OK)
        project(s, first, &d);
    for (int i = 0; i < FITS; i++)
        rates[i] = status == KINSTAB_OK ? fitted_radius(&d, CUTOFFS[i]) : NAN;
    free(x);
    return status;
}

kinstab_status ks_fit_decay(const ks_sequence *s, size_t split, double tolerance, double *rate) {
    double early[FITS], late[FITS];
    *rate = NAN;
    KS_TRY(fit_window(s, 0, split, early));
    KS_TRY(fit_window(s, split, s->count, late));
    for (int i = 0; i < FITS && isnan(*rate); i++)
        if (fabs(early[i] - late[i]) <= tolerance * fmax(1, late[i]))
            *rate = late[i];
    return KINSTAB_OK;
}

double ks_normalise(size_t size, cplx *state) {
    double length = 0;
    for (size_t i = 0; i < size; i++)
        length += ks_abs2(state[i]);
    length = sqrt(length);
    for (size_t i = 0; i < size && length > 0; i++)
        state[i] /= length;
    return length;
}

/* ---- A probe, which chooses the states ---- */

/* A probe's states span all of hermite:8, whose eigenproblem takes a second; on larger grids they
 * stop there, or at half a gibibyte. */
enum { FIRST_FIT = 32, MOST_PROBES = 640, MOST_NUMBERS = 1 << 25 };

typedef struct {
    size_t size, most_states, count;
    cplx *states;           /* orthonormal; one more than `count` */
    cplx *map;              /* in their coordinates: [most_states][most_states + 1] */
    cplx *square;           /* scratch for a copy of the map */
    cplx *values, *earlier; /* its eigenvalues, now and at the last fit */
} probe;

/* Takes the first `count` states out of x, twice so that round-off leaves none of them in it, and
 * adds their coefficients to `coefficients`. Returns the length that is left. */
static double orthogonalise(const probe *p, size_t count, cplx *x, cplx *coefficients) {
    for (size_t k = 0; k < 2 * count; k++) {
        const cplx *state = p->states + k % count * p->size;
        cplx overlap = 0;
        for (size_t i = 0; i < p->size; i++)
            overlap += conj(state[i]) * x[i];
        for (size_t i = 0; i < p->size; i++)
            x[i] -= overlap * state[i];
        coefficients[k % count] += overlap;
    }
    return ks_normalise(p->size, x);
}

static void add_random_state(const probe *p, uint64_t *seed) {
    cplx *x = p->states + p->count * p->size;
    for (size_t i = 0; i < p->size; i++)
        x[i] = ks_random_amplitude(seed);
    orthogonalise(p, p->count, x, p->square);
}

/* A result with nothing new in it but round-off gives way to a random state. */
static void add_state(probe *p, ks_iteration *iterate, void *context, uint64_t *seed) {
    cplx *column = p->map + p->count * (p->most_states + 1), *x = p->states + ++p->count * p->size;
    iterate(context, x - p->size, x);
    double left = orthogonalise(p, p->count, x, column);
    if (left > 10 * KS_EPS * largest_modulus(p->count, column))
        column[p->count] = left;
    else
        add_random_state(p, seed);
}

/* Whether each value above `floor` was there in the earlier fit. */
static bool is_settled(const probe *p, size_t earlier_count, double floor, double tolerance) {
    bool settled = earlier_count > 0;
    for (size_t i = 0; settled && i < p->count; i++) {
        settled = cabs(p->values[i]) < floor;
        for (size_t j = 0; !settled && j < earlier_count; j++)
            settled = cabs(p->values[i] - p->earlier[j]) <= tolerance;
    }
    return settled;
}

/* A value that still moves may yet pass the largest, unless it is a few percent below. The last
 * fit asks only that the rate itself has settled. */
static kinstab_status fit_probe(probe *p, size_t earlier_count, double tolerance, double *rate) {
    memcpy(p->earlier, p->values, earlier_count * sizeof *p->values);
    for (size_t k = 0; k < p->count; k++)
        memcpy(p->square + k * p->count, p->map + k * (p->most_states + 1),
               p->count * sizeof *p->map);
    KS_TRY(ks_eigenvalues((int)p->count, p->square, p->values));
    double top = largest_modulus(p->count, p->values), allowed = tolerance * fmax(1, top);
    bool settled = p->count < p->most_states
                       ? is_settled(p, earlier_count, 0.97 * top, allowed)
                       : fabs(top - largest_modulus(earlier_count, p->earlier)) <= allowed;
    if (settled || p->count == p->size)
        *rate = top;
    return KINSTAB_OK;
}

kinstab_status ks_probe_decay(size_t size, ks_iteration *iterate, void *context, uint64_t *seed,
                              double tolerance, double *rate) {
    size_t room = (size_t)fmin(fmin((double)size, MOST_PROBES), MOST_NUMBERS / (double)size);
    probe p = {size, room, .states = calloc((room + 1) * (size + 2 * room + 2), sizeof(cplx))};
    kinstab_status status = KINSTAB_OK;
    *rate = NAN;
    if (!p.states)
        return KINSTAB_NO_MEMORY;
    p.map = p.states + (room + 1) * size;
    p.square = p.map + (room + 1) * room;
    p.values = p.square + room * room;
    p.earlier = p.values + room;
    add_random_state(&p, seed);
    while (status == KINSTAB_OK && isnan(*rate) && p.count < room) {
        size_t earlier = p.count, due = earlier ? 2 * earlier : FIRST_FIT;
        due = 4 * due > 3 * room ? room : due; /* the last fit is well apart from the one before */
        while (p.count < due)
            add_state(&p, iterate, context, seed);
        status = fit_probe(&p, earlier, tolerance, rate);
    }
    free(p.states);
    return status;
}
