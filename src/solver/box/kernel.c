#include "solver/box/kernel.h"

#include <string.h>

#include "numerics/lanes.h"

enum { MOST_REGISTERS = KS_BUNDLE_REGISTERS };

/* MARCH is a whole exact pass. The other sweep solvers form the DEFECT, and SOLVE with P for it. */
typedef enum { MARCH, DEFECT, SOLVE } action;

/* A triangular solve: with the diagonal d, less the upwind neighbours along the coupled directions.
 * LU-SGS takes two, and multiplies by d between them. The last one adds its result to h. */
typedef struct {
    bool coupled[3], second, last;
} triangle;

KS_INLINE lanes load(const double *from, int i) {
    return ((const lanes *)from)[i];
}

KS_INLINE lanes alternate(double even, double odd) {
    lanes x = {0};
    for (int i = 0; i < WIDTH; i++)
        x[i] = i % 2 ? odd : even;
    return x;
}

KS_INLINE lanes times_i(lanes x) {
    lanes y = {0};
    for (int i = 0; i < WIDTH; i++)
        y[i] = i % 2 ? x[i - 1] : -x[i + 1];
    return y;
}

KS_INLINE lanes divide(lanes x, lanes re, double im, bool is_complex) {
    return is_complex ? (re * x - im * times_i(x)) / (re * re + im * im) : x * (1 / re);
}

/* Here and below, `count` is the registers of a bundle, and `first` its first lane. */
KS_INLINE void add_source(const ks_source *source, size_t first, size_t cell, bool is_complex,
                          int count, lanes *sum) {
    for (int m = 0; m < source->count; m++) {
        const double *value = (const double *)(source->field[m] + cell);
        lanes amplitude = is_complex ? alternate(value[0], value[1]) : all(value[0]);
        KS_UNROLL
        for (int i = 0; i < count; i++)
            sum[i] += amplitude * load(source->shape[m] + first, i);
    }
}

/* A cell, with its rows of the stencil, and the faces of the sides that lie in line with it. */
typedef struct {
    const ks_stencil_row *at[3];
    size_t cell, face[3];
} place;

/* What stays the same through a loop over the cells. */
typedef struct {
    const ks_bundle *bundle;
    const ks_pass *pass;
    triangle triangle;
    ptrdiff_t stride[3];      /* to the next cell downstream, in lanes */
    size_t last[3], plane[3]; /* the last cell's depth, and the lanes of a side */
    lanes speed[3][MOST_REGISTERS];
    bool has_lag; /* P differs from A within a cell */
} loop;

/* sum -= the speed times the stencil's entries for the other cells along d. */
KS_INLINE void subtract_neighbours(const loop *l, const place *p, int d, bool downstream, int count,
                                   lanes *sum) {
    size_t size = (size_t)count * WIDTH, depth = p->at[d]->depth;
    const double *own = l->bundle->h + p->cell * size, *near = own - l->stride[d] * (depth > 0),
                 *far = near - l->stride[d] * (depth > 1);
    const double *ghost = l->bundle->ghosts[d] + p->face[d] * size;
    if (depth < 2) {
        near = depth ? near : ghost;
        far = depth ? ghost : ghost + l->plane[d];
    }
    const double *next = depth < l->last[d] ? own + l->stride[d] : ghost + 2 * l->plane[d];
    KS_UNROLL
    for (int i = 0; i < count; i++) {
        lanes terms = p->at[d]->upstream[1] * load(far, i);
        if (downstream)
            terms += p->at[d]->downstream * load(next, i);
        sum[i] -= l->speed[d][i] * (terms + p->at[d]->upstream[0] * load(near, i));
    }
}

KS_INLINE lanes diagonal_of(const loop *l, const place *p, action what, int dimensions, int i,
                            double lag) {
    lanes sum = all(creal(l->pass->diagonal) + lag);
    KS_UNROLL
    for (int d = 0; d < dimensions; d++)
        sum += l->speed[d][i] * (what == SOLVE ? p->at[d]->first_order : p->at[d]->own);
    return sum;
}

/* P less A, within a cell. */
KS_INLINE double lag_of(const loop *l, const place *p, int dimensions) {
    double pseudo_time = 0;
    if (!l->has_lag)
        return 0;
    for (int d = 0; d < dimensions; d++)
        pseudo_time = p->at[d]->pseudo_time > pseudo_time ? p->at[d]->pseudo_time : pseudo_time;
    return pseudo_time - l->pass->lagged_loss;
}

/* MARCH solves a cell's equation for h. DEFECT stores by how much h misses it. */
KS_INLINE void balance_cell(const loop *l, const place *p, action what, bool is_complex,
                            int dimensions, int count) {
    const ks_bundle *b = l->bundle;
    const ks_source *source = &l->pass->source;
    lanes *h = (lanes *)b->h + p->cell * (size_t)count, sum[MOST_REGISTERS] = {{0}};
    double lag = what == MARCH ? lag_of(l, p, dimensions) : 0, im = cimag(l->pass->diagonal);
    KS_UNROLL
    for (int i = 0; i < count; i++) {
        sum[i] = source->uniform ? load(source->uniform + b->first, i) : all(0);
        if (what == MARCH && l->has_lag)
            sum[i] += lag * h[i];
    }
    add_source(source, b->first, p->cell, is_complex, count, sum);
    /* The cell before along x1 has only just been solved, so it comes last. */
    KS_UNROLL
    for (int d = dimensions - 1; d >= 0; d--)
        subtract_neighbours(l, p, d, what == DEFECT, count, sum);
    KS_UNROLL
    for (int i = 0; i < count; i++) {
        lanes diagonal = diagonal_of(l, p, what, dimensions, i, lag);
        if (what == MARCH)
            h[i] = divide(sum[i], diagonal, im, is_complex);
        else
            ((lanes *)b->defect)[p->cell * (size_t)count + (size_t)i] =
                sum[i] - diagonal * h[i] - (is_complex ? im * times_i(h[i]) : all(0));
    }
}

KS_INLINE void solve_cell(const loop *l, const place *p, bool is_complex, int dimensions,
                          int count) {
    lanes *x = (lanes *)l->bundle->defect + p->cell * (size_t)count,
          *h = (lanes *)l->bundle->h + p->cell * (size_t)count;
    double lag = lag_of(l, p, dimensions);
    KS_UNROLL
    for (int i = 0; i < count; i++) {
        lanes sum = l->triangle.second ? all(0) : x[i];
        KS_UNROLL
        for (int d = dimensions - 1; d >= 0; d--)
            if (l->triangle.coupled[d] && !p->at[d]->is_first)
                sum += l->speed[d][i] * p->at[d]->first_order * load((double *)x - l->stride[d], i);
        sum = divide(sum, diagonal_of(l, p, SOLVE, dimensions, i, lag), cimag(l->pass->diagonal),
                     is_complex);
        x[i] = l->triangle.second ? x[i] + sum : sum;
        if (l->triangle.last)
            h[i] += x[i];
    }
}

KS_INLINE void visit_cells(const ks_streams *s, loop l, action what, bool is_complex,
                           int dimensions, int count) {
    const ks_stencil_row *first[3];
    const size_t n[3] = {s->n[0], s->n[1], s->n[2]};
    size_t stride = (size_t)count * WIDTH;
    KS_UNROLL
    for (int d = 0; d < 3; stride *= n[d++]) {
        first[d] = s->rows[d][l.bundle->backward[d]];
        l.stride[d] = l.bundle->backward[d] ? -(ptrdiff_t)stride : (ptrdiff_t)stride;
        l.last[d] = n[d] - 1;
        l.plane[d] = s->cells / n[d] * (size_t)count * WIDTH;
        l.has_lag = l.has_lag || first[d]->pseudo_time > 0;
        KS_UNROLL
        for (int i = 0; i < count; i++)
            l.speed[d][i] = load(s->speed[d] + l.bundle->first, i);
    }
    for (const ks_stencil_row *z = first[2]; z < first[2] + n[2]; z++)
        for (const ks_stencil_row *y = first[1]; y < first[1] + n[1]; y++) {
            size_t j = y->index, k = z->index, row = j + n[1] * k;
            for (const ks_stencil_row *x = first[0]; x < first[0] + n[0]; x++) {
                size_t i = x->index;
                place p = {{x, y, z}, i + n[0] * row, {row, i + n[0] * k, i + n[0] * j}};
                if (what == SOLVE)
                    solve_cell(&l, &p, is_complex, dimensions, count);
                else
                    balance_cell(&l, &p, what, is_complex, dimensions, count);
            }
        }
}

KS_INLINE void visit_by_dimensions(const ks_streams *s, const loop *l, action what, int count) {
    if (s->dimensions == 1)
        visit_cells(s, *l, what, false, 1, count);
    else if (s->dimensions == 2)
        visit_cells(s, *l, what, false, 2, count);
    else
        visit_cells(s, *l, what, false, 3, count);
}

/* The common cases get loops of their own, in which the sums stay in registers. */
KS_INLINE void visit(const ks_streams *s, const ks_bundle *b, const ks_pass *pass, action what,
                     triangle t) {
    loop l = {.bundle = b, .pass = pass, .triangle = t, .has_lag = pass->lagged_loss > 0};
    int count = (int)(b->lanes / WIDTH);
    if (count == MOST_REGISTERS && !s->is_complex)
        visit_by_dimensions(s, &l, what, MOST_REGISTERS);
    else if (count == 1 && !s->is_complex)
        visit_by_dimensions(s, &l, what, 1);
    /* This always holds. It gives the compiler the bounds of the arrays. */
    else if (count <= MOST_REGISTERS && s->dimensions >= 1 && s->dimensions <= 3)
        visit_cells(s, l, what, s->is_complex, s->dimensions, count);
}

static void form_defect(const ks_streams *s, const ks_bundle *b, const ks_pass *pass) {
    visit(s, b, pass, DEFECT, (triangle){0});
}

static void run_pass(const ks_streams *s, const ks_bundle *b, const ks_pass *pass) {
    if (pass->solver == KINSTAB_EXACT_SWEEP) {
        visit(s, b, pass, MARCH, (triangle){0});
        return;
    }
    bool twice = pass->solver == KINSTAB_LUSGS;
    form_defect(s, b, pass);
    for (int turn = 0; turn <= twice; turn++) {
        triangle t = {.second = turn == 1, .last = turn == twice};
        for (int d = 0; d < 3; d++)
            t.coupled[d] = twice ? b->backward[d] == t.second : pass->solver != KINSTAB_JACOBI;
        visit(s, b, pass, SOLVE, t);
    }
}

static void add(const ks_streams *s, const ks_bundle *b, const ks_pass *pass) {
    for (const size_t *cell = b->state_cells; cell < b->state_cells + b->state_cell_count; cell++)
        for (size_t lane = 0; lane < b->lanes; lane += WIDTH) {
            lanes *h = (lanes *)(b->h + *cell * b->lanes + lane), sum = *h;
            add_source(&pass->source, b->first + lane, *cell, s->is_complex, 1, &sum);
            *h = sum;
        }
}

/* A tile of the sums fills most of the registers. */
enum { TILE_CELLS = WIDTH == 8 ? 4 : 3, TILE_SUMS = 3 };

/* Adds up the lanes of a register: the even and the odd ones apart, if they are complex. */
KS_INLINE void store_total(lanes x, bool is_complex, cplx *total) {
    typedef double pair __attribute__((vector_size(2 * sizeof(double))));
    pair pairs[WIDTH / 2];
    memcpy(pairs, &x, sizeof x);
    KS_UNROLL
    for (int half = WIDTH / 4; half > 0; half /= 2)
        for (int i = 0; i < half; i++)
            pairs[i] += pairs[i + half];
    pair sum = is_complex ? pairs[0] : (pair){pairs[0][0] + pairs[0][1], 0};
    memcpy(total, &sum, sizeof sum);
}

/* A tile that would reach past the last cell or the last sum repeats it. */
KS_INLINE void sum_tile(const ks_streams *s, const ks_sums *sums, const size_t cell[TILE_CELLS],
                        const int row[TILE_SUMS]) {
    lanes total[TILE_SUMS][TILE_CELLS] = {{{0}}};
    for (const ks_bundle *b = s->bundles; b < s->bundles + s->bundle_count; b++) {
        const double *values = sums->of_defect ? b->defect : b->h;
        for (size_t lane = 0; lane < b->lanes; lane += WIDTH) {
            KS_UNROLL
            for (int m = 0; m < TILE_SUMS; m++) {
                lanes weight = load(sums->weight[row[m]] + b->first + lane, 0);
                KS_UNROLL
                for (int i = 0; i < TILE_CELLS; i++)
                    total[m][i] += weight * load(values + cell[i] * b->lanes + lane, 0);
            }
        }
    }
    KS_UNROLL
    for (int m = 0; m < TILE_SUMS; m++) {
        KS_UNROLL
        for (int i = 0; i < TILE_CELLS; i++)
            store_total(total[m][i], s->is_complex, sums->field[row[m]] + cell[i]);
    }
}

static void sum(const ks_streams *s, const ks_sums *sums, size_t first, size_t end) {
    size_t cell[TILE_CELLS];
    int row[TILE_SUMS];
    for (; first < end; first += TILE_CELLS) {
        for (size_t i = 0; i < TILE_CELLS; i++)
            cell[i] = first + i < end ? first + i : end - 1;
        for (int top = 0; top < sums->count; top += TILE_SUMS) {
            for (int m = 0; m < TILE_SUMS; m++)
                row[m] = top + m < sums->count ? top + m : sums->count - 1;
            sum_tile(s, sums, cell, row);
        }
    }
}

#define PASTE(prefix) prefix##_box
#define NAME(prefix) PASTE(prefix)
const ks_box_kernel NAME(KS_KERNEL) = {WIDTH, run_pass, form_defect, add, sum};
