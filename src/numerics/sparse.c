#include "numerics/sparse.h"

#include <stdlib.h>
#include <string.h>

#if __has_include(<umfpack.h>)
#include <umfpack.h>
#else
#include <suitesparse/umfpack.h>
#endif

#include "numerics/random.h"

typedef SuiteSparse_long position;

/* Rows are scaled to a sum of 1. Of a singular matrix, rounding then leaves a pivot of about the
 * square root of the size times epsilon. */
static const double LEAST_PIVOT = 1e-13;

/* Refinement makes a solve several times slower, so it stays on only if it moves a solution by
 * more than this. Less comes from the rounding of the entries, which it cannot undo. */
static const double WORTH_REFINING = 1e-8;

typedef struct {
    position row, column;
    cplx value;
} entry;

struct ks_sparse {
    size_t size, count, room, on_diagonal;
    entry *entries;
    bool out_of_memory, is_complex;
    position *starts, *rows, *indices; /* compressed columns, and work space */
    double *values, *work;             /* if complex, each value is two numbers */
    void *factors;
    double control[UMFPACK_CONTROL], error;
};

ks_sparse *ks_sparse_new(size_t size) {
    ks_sparse *a = calloc(1, sizeof *a);
    if (a)
        a->size = size;
    return a;
}

void ks_sparse_free(ks_sparse *a) {
    if (!a)
        return;
    (a->is_complex ? umfpack_zl_free_numeric : umfpack_dl_free_numeric)(&a->factors);
    free(a->entries);
    free(a->starts);
    free(a->values);
    free(a);
}

void ks_sparse_add(ks_sparse *a, size_t row, size_t column, cplx value) {
    if (a->count == a->room && !a->out_of_memory) {
        entry *larger = realloc(a->entries, (2 * a->room + a->size) * sizeof *larger);
        a->out_of_memory = !larger;
        a->entries = larger ? larger : a->entries;
        a->room = 2 * a->room + a->size;
    }
    if (a->out_of_memory)
        return;
    a->entries[a->count++] = (entry){(position)row, (position)column, value};
    a->is_complex = a->is_complex || cimag(value) != 0;
}

static int by_columns(const void *left, const void *right) {
    const entry *a = left, *b = right;
    position difference = a->column != b->column ? a->column - b->column : a->row - b->row;
    return (difference > 0) - (difference < 0);
}

/* From the list of entries to compressed columns, where entries at the same place are summed. */
static kinstab_status compress(ks_sparse *a) {
    size_t parts = a->is_complex ? 2 : 1, used = 0;
    a->starts = calloc(2 * a->size + 1 + a->count, sizeof *a->starts);
    a->values = calloc(parts * a->count + 12 * a->size, sizeof *a->values);
    if (a->out_of_memory || !a->starts || !a->values)
        return KINSTAB_NO_MEMORY;
    a->indices = a->starts + a->size + 1;
    a->rows = a->indices + a->size;
    a->work = a->values + parts * a->count;
    qsort(a->entries, a->count, sizeof *a->entries, by_columns);
    for (const entry *e = a->entries; e < a->entries + a->count; e++) {
        if (!isfinite(ks_abs1(e->value)))
            return KINSTAB_FAILED;
        if (e == a->entries || by_columns(e, e - 1)) {
            a->rows[used++] = e->row;
            a->starts[e->column + 1]++;
            a->on_diagonal += e->row == e->column;
        }
        for (size_t part = 0; part < parts; part++)
            a->values[parts * (used - 1) + part] += part ? cimag(e->value) : creal(e->value);
    }
    for (size_t column = 0; column < a->size; column++)
        a->starts[column + 1] += a->starts[column];
    free(a->entries);
    a->entries = NULL;
    return KINSTAB_OK;
}

static position decompose(ks_sparse *a, const position *order, double info[UMFPACK_INFO]) {
    position n = (position)a->size;
    void *plan = NULL;
    position status = a->is_complex ? umfpack_zl_qsymbolic(n, n, a->starts, a->rows, a->values,
                                                           NULL, order, &plan, a->control, info)
                                    : umfpack_dl_qsymbolic(n, n, a->starts, a->rows, a->values,
                                                           order, &plan, a->control, info);
    if (status == UMFPACK_OK)
        status = a->is_complex ? umfpack_zl_numeric(a->starts, a->rows, a->values, NULL, plan,
                                                    &a->factors, a->control, info)
                               : umfpack_dl_numeric(a->starts, a->rows, a->values, plan,
                                                    &a->factors, a->control, info);
    (a->is_complex ? umfpack_zl_free_symbolic : umfpack_dl_free_symbolic)(&plan);
    return status;
}

/* Solves for a random right side with and without iterative refinement. */
static kinstab_status choose_refinement(ks_sparse *a) {
    cplx *refined = calloc(2 * a->size + 1, sizeof *refined);
    double steps = a->control[UMFPACK_IRSTEP], moved = 0, square = 0;
    uint64_t seed = 1;
    if (!refined)
        return KINSTAB_NO_MEMORY;
    cplx *plain = refined + a->size;
    for (size_t i = 0; i < a->size; i++)
        refined[i] = plain[i] = 2 * ks_uniform(&seed) - 1;
    ks_sparse_solve(a, refined);
    a->control[UMFPACK_IRSTEP] = 0;
    ks_sparse_solve(a, plain);
    for (size_t i = 0; i < a->size; i++) {
        moved += ks_abs2(refined[i] - plain[i]);
        square += ks_abs2(refined[i]);
    }
    a->error = sqrt(moved / square);
    a->control[UMFPACK_IRSTEP] = a->error > WORTH_REFINING ? steps : 0;
    free(refined);
    return KINSTAB_OK;
}

kinstab_status ks_sparse_factor(ks_sparse *a, const size_t *order) {
    double info[UMFPACK_INFO];
    KS_TRY(compress(a));
    umfpack_dl_defaults(a->control);
    bool ordered = a->on_diagonal == a->size;
    for (size_t i = 0; i < a->size; i++)
        a->indices[i] = (position)order[i];
    if (ordered)
        a->control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
    position status = decompose(a, ordered ? a->indices : NULL, info);
    if (status < 0)
        return status == UMFPACK_ERROR_out_of_memory ? KINSTAB_NO_MEMORY : KINSTAB_FAILED;
    return info[UMFPACK_RCOND] > LEAST_PIVOT ? choose_refinement(a) : KINSTAB_SINGULAR;
}

double ks_sparse_error(const ks_sparse *a) {
    return a->error;
}

/* Solves for the real or the imaginary parts, which are every second number of x. */
static void solve_part(const ks_sparse *a, double *x) {
    double *right = a->work, *solution = right + a->size;
    bool zero = true;
    for (size_t i = 0; i < a->size; i++)
        zero = (right[i] = x[2 * i]) == 0 && zero;
    if (zero)
        return;
    umfpack_dl_wsolve(UMFPACK_A, a->starts, a->rows, a->values, solution, right, a->factors,
                      a->control, NULL, a->indices, solution + a->size);
    for (size_t i = 0; i < a->size; i++)
        x[2 * i] = solution[i];
}

void ks_sparse_solve(const ks_sparse *a, cplx *x) {
    if (a->is_complex) {
        memcpy(a->work, x, a->size * sizeof *x);
        umfpack_zl_wsolve(UMFPACK_A, a->starts, a->rows, a->values, NULL, (double *)x, NULL,
                          a->work, NULL, a->factors, a->control, NULL, a->indices,
                          a->work + 2 * a->size);
    } else {
        solve_part(a, (double *)x);
        solve_part(a, (double *)x + 1);
    }
}
