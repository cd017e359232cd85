/* Every operator acts on the cells. Its inverse is applied by FFT, with a symbol that is measured
 * from that same operator, so that no formula is shared with the analysis. */
#include "solver/periodic.h"

#include <stdlib.h>

#include "kinetic/grids.h"
#include "kinetic/stencil.h"
#include "numerics/fft.h"
#include "numerics/linalg.h"
#include "solver/conservation.h"

/* The matrices along one direction. */
typedef enum {
    FORWARD,  /* the kinetic stencil, for a positive velocity */
    BACKWARD, /* and for a negative one */
    FIRST,    /* the synthetic stencil's derivatives */
    SECOND,
    DAMPING, /* of a face flux */
    BEFORE,  /* the value of the cell before */
    AFTER,
    KINDS
} kind;

typedef struct {
    ks_space space;
    ks_lattice lattice;
    ks_fft fft;
    cplx *wave, *scratch;   /* a field each; the matrices and symbols follow them in memory */
    cplx *matrix[3][KINDS]; /* [n][n] */
    cplx *symbol[3][2];     /* [n]: of FORWARD and BACKWARD */
    cplx diagonal;          /* of the sweep's operator, without its streaming */
    cplx *inverse;          /* [node][mode]: of the sweep solver's P; NULL for the exact solver */
    cplx *blocks;           /* [mode][law][law]: the LU factors of the synthetic equations */
    int *pivots;
} periodic;

static periodic *periodic_of(const ks_stepper *s) {
    return (periodic *)s->space;
}

/* ---- Derivatives ---- */

/* The upper half of the modes stands for the negative wavenumbers. */
static double wavenumber(const ks_lattice *l, int d, size_t mode) {
    double n = (double)l->n[d], signed_mode = 2 * mode >= l->n[d] ? (double)mode - n : (double)mode;
    return l->bloch[d] + (mode ? 2 * KS_PI * signed_mode / (n * l->dx[d]) : 0);
}

static void fill_spectral(const ks_lattice *l, int d, kind which, cplx *matrix) {
    size_t n = l->n[d];
    for (size_t mode = 0; mode < n; mode++) {
        double k = wavenumber(l, d, mode);
        cplx first = l->drop_nyquist && 2 * mode == n ? 0 : I * k;
        cplx symbol = which == SECOND ? -k * k : first;
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < n; j++)
                matrix[i * n + j] +=
                    symbol / (double)n * cexp(I * (k * l->dx[d] * ((double)i - (double)j)));
    }
}

/* From weights on the five points about each point. */
static void fill_stencil(const ks_lattice *l, int d, const double weights[5], cplx *matrix) {
    int n = (int)l->n[d];
    for (int i = 0; i < n; i++)
        for (int s = 0; s < 5; s++) {
            int beyond = i + s - 2, j = (beyond + 2 * n) % n;
            matrix[i * n + j] += weights[s] * cexp(I * (l->bloch[d] * l->dx[d] * (beyond - j)));
        }
}

static void fill_derivative(const ks_lattice *l, int d, kinstab_stencil stencil, kind which,
                            cplx *matrix) {
    double weights[5];
    if (stencil == KINSTAB_EXACT) {
        fill_spectral(l, d, which, matrix);
        return;
    }
    ks_stencil_weights(stencil, which == SECOND ? 2 : 1, which == BACKWARD ? -l->dx[d] : l->dx[d],
                       weights);
    fill_stencil(l, d, weights, matrix);
}

/* Along a direction in which nothing varies, every derivative is zero. */
static void fill_direction(periodic *p, const kinstab_problem *problem, int d) {
    const ks_lattice *l = &p->lattice;
    fill_stencil(l, d, (double[]){0, 1, 0, 0, 0}, p->matrix[d][BEFORE]);
    fill_stencil(l, d, (double[]){0, 0, 0, 1, 0}, p->matrix[d][AFTER]);
    p->space.varies[d] = l->n[d] > 1 || l->bloch[d] != 0;
    if (!p->space.varies[d])
        return;
    for (kind which = FORWARD; which <= SECOND; which++)
        fill_derivative(l, d, which < FIRST ? problem->kinetic_stencil : problem->synthetic_stencil,
                        which, p->matrix[d][which]);
    for (kind which = FORWARD; which <= BACKWARD; which++)
        for (size_t mode = 0; mode < l->n[d]; mode++)
            for (size_t j = 0; j < l->n[d]; j++)
                p->symbol[d][which][mode] +=
                    p->matrix[d][which][j] *
                    cexp(I * (wavenumber(l, d, mode) * l->dx[d] * (double)j));
    /* A face's slope less the mean of its two points' is minus a quarter of the third difference,
     * so minus its divergence is a quarter of the fourth. */
    double unit = 1 / (4 * l->dx[d] * l->dx[d]);
    if (problem->synthetic_stencil != KINSTAB_EXACT)
        fill_stencil(l, d, (double[]){unit, -4 * unit, 6 * unit, -4 * unit, unit},
                     p->matrix[d][DAMPING]);
}

/* out += factor * one of the matrices along d, times f. */
static void apply(const periodic *p, int d, kind which, cplx factor, const cplx *f, cplx *out) {
    size_t n = p->lattice.n[d], stride = 1;
    for (int before = 0; before < d; before++)
        stride *= p->lattice.n[before];
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            cplx entry = factor * p->matrix[d][which][i * n + j];
            for (size_t slab = 0; entry != 0 && slab < p->space.cells; slab += n * stride)
                for (size_t line = slab; line < slab + stride; line++)
                    out[line + i * stride] += entry * f[line + j * stride];
        }
}

static void to_modes(const periodic *p, cplx *field) {
    if (p->space.cells == 1)
        return;
    for (size_t cell = 0; cell < p->space.cells; cell++)
        field[cell] *= conj(p->wave[cell]);
    ks_fft_run(&p->fft, true, field);
}

static void to_cells(const periodic *p, cplx *field) {
    if (p->space.cells == 1)
        return;
    double share = 1 / (double)p->space.cells;
    ks_fft_run(&p->fft, false, field);
    for (size_t cell = 0; cell < p->space.cells; cell++)
        field[cell] *= share * p->wave[cell];
}

/* ---- The kinetic half ---- */

static void stream(const ks_stepper *s, const double v[3], double factor, const cplx *h,
                   cplx *out) {
    for (int d = 0; d < 3; d++)
        if (s->space->varies[d])
            apply(periodic_of(s), d, v[d] < 0 ? BACKWARD : FORWARD, factor * v[d], h, out);
}

static inline cplx divided(cplx x, cplx by) {
    return x * (conj(by) * (1 / ks_abs2(by)));
}

/* Sets `out` to P f, for the sweep solver's operator P at one velocity. First-order upwinding gives
 * it the diagonal d, and couples each cell to the one before it by l, or to the one after it by u.
 * Jacobi has P = d, deferred correction d - l - u, and LU-SGS (d - l) (d - u) / d. */
static void multiply_by_solver(const ks_stepper *s, size_t node, const cplx *f, cplx *out) {
    const periodic *p = periodic_of(s);
    double v[3], coupling[3] = {0};
    cplx diagonal = p->diagonal;
    ks_streaming_velocity(s, &s->grid->nodes[node], v);
    for (int d = 0; d < 3 && d < ks_dimensions(&s->problem); d++) {
        coupling[d] = s->problem.stream_weight * fabs(v[d]) / p->lattice.dx[d];
        diagonal += coupling[d];
    }
    for (size_t cell = 0; cell < p->space.cells; cell++)
        out[cell] = diagonal * f[cell];
    if (s->problem.sweep_solver == KINSTAB_JACOBI)
        return;
    for (int d = 0; d < 3; d++)
        if (v[d] < 0)
            apply(p, d, AFTER, -coupling[d], f, out);
    for (size_t cell = 0; cell < p->space.cells; cell++)
        p->scratch[cell] =
            s->problem.sweep_solver == KINSTAB_LUSGS ? out[cell] / diagonal : f[cell];
    for (int d = 0; d < 3; d++)
        if (v[d] > 0)
            apply(p, d, BEFORE, -coupling[d], p->scratch, out);
}

static kinstab_status plan_sweeps(const ks_stepper *s) {
    periodic *p = periodic_of(s);
    size_t cells = s->cells, velocities = s->grid->count;
    p->diagonal = s->kinetic_per_step + (1 - s->problem.lagged_loss) * s->collision;
    if (s->problem.cfl > 0)
        p->diagonal += ks_pseudo_time_rate(s) / ks_smallest_width(&s->problem);
    if (s->problem.sweep_solver == KINSTAB_EXACT_SWEEP)
        return KINSTAB_OK;
    p->inverse = calloc((velocities + 1) * cells, sizeof *p->inverse);
    if (!p->inverse)
        return KINSTAB_NO_MEMORY;
    cplx *impulse = p->inverse + velocities * cells;
    impulse[0] = 1;
    for (size_t n = 0; n < velocities; n++) {
        cplx *symbol = p->inverse + n * cells;
        multiply_by_solver(s, n, impulse, symbol);
        to_modes(p, symbol);
        for (size_t mode = 0; mode < cells; mode++)
            symbol[mode] = 1 / symbol[mode];
    }
    return KINSTAB_OK;
}

static void sweep_exactly(const ks_stepper *s, size_t node, cplx *h) {
    const periodic *p = periodic_of(s);
    const double weight = s->problem.stream_weight;
    const cplx diagonal = p->diagonal;
    double v[3];
    ks_streaming_velocity(s, &s->grid->nodes[node], v);
    const cplx *x = p->symbol[0][v[0] < 0], *y = p->symbol[1][v[1] < 0],
               *z = p->symbol[2][v[2] < 0];
    cplx *mode = h;
    if (p->space.cells == 1) {
        *h = divided(*h, diagonal + weight * (v[0] * *x + v[1] * *y + v[2] * *z));
        return;
    }
    to_modes(p, h);
    for (size_t k = 0; k < p->lattice.n[2]; k++)
        for (size_t j = 0; j < p->lattice.n[1]; j++)
            for (size_t i = 0; i < p->lattice.n[0]; i++, mode++)
                *mode =
                    divided(*mode, diagonal + weight * (v[0] * x[i] + v[1] * y[j] + v[2] * z[k]));
    to_cells(p, h);
}

static void sweep(const ks_stepper *s, size_t node, cplx *h) {
    const periodic *p = periodic_of(s);
    if (!p->inverse) {
        sweep_exactly(s, node, h);
        return;
    }
    to_modes(p, h);
    for (size_t mode = 0; mode < s->cells; mode++)
        h[mode] *= p->inverse[node * s->cells + mode];
    to_cells(p, h);
}

/* ---- The synthetic half ---- */

static void differentiate(const ks_stepper *s, int j, int l, cplx factor, const cplx *f,
                          cplx *out) {
    const periodic *p = periodic_of(s);
    if (l < 0 || l == j) {
        apply(p, j, l < 0 ? FIRST : SECOND, factor, f, out);
        return;
    }
    memset(p->scratch, 0, s->cells * sizeof *p->scratch);
    apply(p, l, FIRST, 1, f, p->scratch);
    apply(p, j, FIRST, factor, p->scratch, out);
}

static void damp(const ks_stepper *s, ks_face_factor *face, double factor, const cplx *f,
                 cplx *out) {
    const periodic *p = periodic_of(s);
    for (int d = 0; d < 3; d++)
        if (s->space->varies[d])
            apply(p, d, DAMPING, factor * face(s, d, p->lattice.dx[d]), f, out);
}

/* The transform of the response to an impulse in one moment is that column of every mode's block.
 */
static kinstab_status factor(const ks_stepper *s) {
    periodic *p = periodic_of(s);
    size_t cells = s->cells, laws = (size_t)s->law_count;
    cplx *impulse = calloc(2 * s->size, sizeof *impulse);
    p->blocks = calloc(cells * laws * laws, sizeof *p->blocks);
    p->pivots = calloc(cells * laws, sizeof *p->pivots);
    kinstab_status status = impulse && p->blocks && p->pivots ? KINSTAB_OK : KINSTAB_NO_MEMORY;
    for (size_t column = 0; status == KINSTAB_OK && column < laws; column++) {
        memset(impulse, 0, 2 * s->size * sizeof *impulse);
        *ks_field(s, impulse, s->slots[column]) = 1;
        ks_implicit_part(s, impulse, impulse + s->size);
        for (size_t row = 0; row < laws; row++) {
            cplx *response = ks_field(s, impulse + s->size, s->slots[row]);
            to_modes(p, response);
            for (size_t mode = 0; mode < cells; mode++)
                p->blocks[(mode * laws + column) * laws + row] = response[mode];
        }
    }
    free(impulse);
    for (size_t mode = 0; status == KINSTAB_OK && mode < cells; mode++)
        status = ks_factor(s->law_count, p->blocks + mode * laws * laws, p->pivots + mode * laws);
    return status;
}

static void solve(const ks_stepper *s, cplx *moments) {
    const periodic *p = periodic_of(s);
    size_t laws = (size_t)s->law_count;
    for (size_t m = 0; m < laws; m++)
        to_modes(p, ks_field(s, moments, s->slots[m]));
    for (size_t mode = 0; mode < s->cells; mode++) {
        cplx x[KS_MOST_MOMENTS];
        for (size_t m = 0; m < laws; m++)
            x[m] = ks_field(s, moments, s->slots[m])[mode];
        ks_solve(s->law_count, p->blocks + mode * laws * laws, p->pivots + mode * laws, false, x);
        for (size_t m = 0; m < laws; m++)
            ks_field(s, moments, s->slots[m])[mode] = x[m];
    }
    for (size_t m = 0; m < laws; m++)
        to_cells(p, ks_field(s, moments, s->slots[m]));
}

/* ---- The space ---- */

static void destroy(ks_space *space) {
    periodic *p = (periodic *)space;
    ks_fft_free(&p->fft);
    free(p->inverse);
    free(p->wave);
    free(p->blocks);
    free(p->pivots);
    free(p);
}

static kinstab_status allocate(periodic *p) {
    const size_t *n = p->lattice.n, cells = p->space.cells;
    size_t total = 2 * cells;
    for (int d = 0; d < 3; d++)
        total += n[d] * (KINDS * n[d] + 2);
    p->wave = calloc(total, sizeof *p->wave);
    if (!p->wave)
        return KINSTAB_NO_MEMORY;
    p->scratch = p->wave + cells;
    cplx *next = p->scratch + cells;
    for (int d = 0; d < 3; d++) {
        for (int which = 0; which < KINDS; which++, next += n[d] * n[d])
            p->matrix[d][which] = next;
        for (int which = 0; which < 2; which++, next += n[d])
            p->symbol[d][which] = next;
    }
    return ks_fft_new(&p->fft, n);
}

kinstab_status ks_periodic_stepper(ks_stepper *s, const kinstab_problem *given, ks_lattice l) {
    static const ks_transport TRANSPORT = {plan_sweeps, stream, sweep, NULL};
    static const ks_synthetic_half SYNTHETIC = {differentiate, damp, NULL, factor, solve};
    kinstab_problem problem = *given;
    periodic *p = calloc(1, sizeof *p);
    *s = (ks_stepper){.space = (ks_space *)p};
    if (!p)
        return KINSTAB_NO_MEMORY;
    p->space = (ks_space){&ks_velocity_by_velocity, &SYNTHETIC, &TRANSPORT, destroy,
                          .cells = l.n[0] * l.n[1] * l.n[2]};
    p->lattice = l;
    KS_TRY(allocate(p));
    for (int d = 0; d < 3; d++)
        fill_direction(p, &problem, d);
    for (size_t cell = 0; cell < p->space.cells; cell++) {
        double phase = 0;
        for (size_t d = 0, rest = cell; d < 3; rest /= l.n[d++])
            phase += l.bloch[d] * l.dx[d] * (double)(rest % l.n[d]);
        p->wave[cell] = cexp(I * phase);
    }
    KS_TRY(problem.velocity ? ks_fit_grid(&problem, &s->own_grid)
                            : ks_velocity_resolving(&problem, &s->own_grid));
    return ks_stepper_new(s, &problem);
}

/* Five cells hold the widest stencil, and a phase jump across the seam lets them carry any theta.
 * Inexact sweeps take many more iterations, so they get three, around which a stencil may wrap. */
ks_lattice ks_mode_lattice(const kinstab_problem *p) {
    size_t cells = ks_is_inexact(p) ? 3 : 5;
    ks_lattice lattice = {0};
    for (int d = 0; d < 3; d++) {
        lattice.bloch[d] = p->theta * p->direction[d];
        lattice.n[d] = ks_has_stencil(p) && lattice.bloch[d] != 0 ? cells : 1;
        lattice.dx[d] = p->dx[d];
    }
    return lattice;
}

const cplx *ks_bloch_wave(const ks_stepper *s) {
    return periodic_of(s)->wave;
}
