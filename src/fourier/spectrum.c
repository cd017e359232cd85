#include "fourier/spectrum.h"

#include <string.h>

#include "fourier/blocks.h"
#include "numerics/linalg.h"

/* A block, by columns, after the similarity diag(scale) that evens out its rows and columns. */
typedef struct {
    int n;
    cplx value[KS_MOST_MOMENTS * KS_MOST_MOMENTS];
    double error[KS_MOST_MOMENTS * KS_MOST_MOMENTS], scale[KS_MOST_MOMENTS];
} balanced;

/* Scales row k down and column k up by a power of two, if that brings their sizes together (Parlett
 * and Reinsch, 1969). Returns whether it did. */
static bool even_out(balanced *b, int k) {
    double row = 0, column = 0;
    for (int i = 0; i < b->n; i++) {
        row += i == k ? 0 : ks_abs1(b->value[k + i * b->n]);
        column += i == k ? 0 : ks_abs1(b->value[i + k * b->n]);
    }
    if (!isnormal(row / column) || (row < 8 * column && column < 8 * row))
        return false;
    double factor = ldexp(1, ilogb(row / column) / 2);
    b->scale[k] *= factor;
    for (int i = 0; i < b->n; i++) {
        b->value[k + i * b->n] /= factor;
        b->error[k + i * b->n] /= factor;
        b->value[i + k * b->n] *= factor;
        b->error[i + k * b->n] *= factor;
    }
    return true;
}

/* LAPACK's own balancing counts the diagonal, and so leaves nearly triangular blocks alone. */
static void balance(const ks_row *matrix, const ks_block *block, balanced *b) {
    b->n = block->size;
    ks_gather_block(matrix, block, b->value);
    for (int j = 0; j < b->n; j++) {
        b->scale[j] = 1;
        for (int i = 0; i < b->n; i++)
            b->error[i + j * b->n] = matrix[block->member[i]].error[block->member[j]] +
                                     4 * KS_EPS * ks_abs1(b->value[i + j * b->n]);
    }
    bool changed = true;
    for (int sweep = 0; changed && sweep < 8; sweep++) {
        changed = false;
        for (int k = 0; k < b->n; k++)
            changed |= even_out(b, k);
    }
}

/* How far any eigenvalue can move. */
static double elsner_bound(const balanced *b) {
    double norm = 0, error = 0;
    for (int i = 0; i < b->n * b->n; i++) {
        norm += ks_abs1(b->value[i]);
        error += b->error[i];
    }
    return norm > 0 ? fmax(error, 2 * norm * pow(error / (2 * norm), 1.0 / b->n)) : error;
}

/* Returns the error of an eigenvalue, to first order. Its residual shows LAPACK's own error, which
 * is removed if it is small beside the distance to the next eigenvalue. That keeps a small real
 * part accurate next to a large imaginary one. */
static double refine_eigenvalue(const balanced *b, const cplx *left, const cplx *right,
                                double distance, cplx *value) {
    cplx overlap = 0, correction = 0;
    double spread = 0;
    for (int i = 0; i < b->n; i++) {
        cplx residual = -*value * right[i];
        for (int j = 0; j < b->n; j++) {
            residual += b->value[i + j * b->n] * right[j];
            spread += ks_abs1(left[i]) * b->error[i + j * b->n] * ks_abs1(right[j]);
        }
        overlap += conj(left[i]) * right[i];
        correction += conj(left[i]) * residual;
    }
    if (overlap == 0)
        return INFINITY;
    correction /= overlap;
    if (ks_abs1(correction) < 1e-3 * distance)
        *value += correction;
    return spread / sqrt(ks_abs2(overlap)) + 2 * ks_abs1(correction);
}

/* From an eigenvalue of g->rest to one of G. With w = 1 - value, 1 - |value|^2 = 2 Re w - |w|^2,
 * which near 1 gives the gap without cancellation. */
static void add_shift(const ks_amplifier *g, cplx of_rest, ks_eigenpair *pair) {
    cplx w = g->complement - of_rest;
    pair->value = g->shift + of_rest;
    pair->modulus = cabs(pair->value);
    pair->gap = 1 - pair->modulus;
    if (ks_abs1(w) < 0.25) {
        pair->gap = (2 * creal(w) - ks_abs2(w)) / (1 + pair->modulus);
        pair->modulus = 1 - pair->gap;
    }
    pair->error += g->shift_error + 2 * KS_EPS * pair->modulus;
}

/* Undoes the balancing, and scales to length 1 with the largest entry real and positive. */
static void store_vector(const balanced *b, const ks_block *block, const cplx *right,
                         cplx *vector) {
    int top = 0;
    double norm = 0;
    for (int i = 1; i < b->n; i++)
        if (ks_abs1(right[i]) * b->scale[i] > ks_abs1(right[top]) * b->scale[top])
            top = i;
    cplx per_top = 1 / (right[top] * b->scale[top]);
    for (int i = 0; i < b->n; i++) {
        vector[block->member[i]] = i == top ? 1 : right[i] * b->scale[i] * per_top;
        norm += ks_abs2(vector[block->member[i]]);
    }
    for (int i = 0; i < b->n; i++)
        vector[block->member[i]] /= sqrt(norm);
}

static kinstab_status solve_block(const ks_amplifier *g, const ks_block *block,
                                  ks_eigenpair *pairs) {
    enum { AREA = KS_MOST_MOMENTS * KS_MOST_MOMENTS };
    balanced b;
    cplx work[AREA], left[AREA], right[AREA], values[KS_MOST_MOMENTS];
    balance(g->rest, block, &b);
    ptrdiff_t n = b.n;
    memcpy(work, b.value, (size_t)(n * n) * sizeof *work);
    KS_TRY(ks_eigenpairs(b.n, work, values, left, right));
    double cap = elsner_bound(&b);
    for (int k = 0; k < n; k++) {
        double distance = INFINITY;
        for (int other = 0; other < n; other++)
            if (other != k)
                distance = fmin(distance, ks_abs1(values[k] - values[other]));
        cplx value = values[k];
        pairs[k] = (ks_eigenpair){
            .error =
                fmin(cap, refine_eigenvalue(&b, left + k * n, right + k * n, distance, &value))};
        add_shift(g, value, &pairs[k]);
        store_vector(&b, block, right + k * n, pairs[k].vector);
        if (!isfinite(pairs[k].modulus + pairs[k].error))
            return KINSTAB_FAILED;
    }
    return KINSTAB_OK;
}

/* The two transverse blocks are often equal, and then one solve serves both. If this block equals
 * the one before, fills `pairs` from those before them and returns true. */
static bool copy_from_equal_block(const ks_amplifier *g, const ks_block *block,
                                  ks_eigenpair *pairs) {
    const ks_block *twin = block - 1;
    int n = block->size;
    for (int i = 0; i < n * n; i++) {
        const ks_row *ours = &g->rest[block->member[i / n]],
                     *theirs = &g->rest[twin->member[i / n]];
        if (twin->size != n ||
            ours->value[block->member[i % n]] != theirs->value[twin->member[i % n]] ||
            ours->error[block->member[i % n]] != theirs->error[twin->member[i % n]])
            return false;
    }
    for (int k = 0; k < n; k++) {
        pairs[k] = pairs[k - n];
        for (int i = 0; i < n; i++) {
            pairs[k].vector[twin->member[i]] = 0;
            pairs[k].vector[block->member[i]] = pairs[k - n].vector[twin->member[i]];
        }
    }
    return true;
}

/* The gap tells moduli apart that round to the same number near 1. */
static bool is_slower(const ks_eigenpair *a, const ks_eigenpair *b) {
    return a->modulus > b->modulus || (a->modulus == b->modulus && a->gap < b->gap);
}

kinstab_status ks_spectrum(const ks_amplifier *g, ks_eigenpair pairs[KS_MOST_MOMENTS]) {
    ks_block blocks[KS_MOST_MOMENTS];
    int count = ks_find_blocks(g->n, g->rest, blocks), done = 0;
    for (int i = 0; i < count; done += blocks[i++].size)
        if (i == 0 || !copy_from_equal_block(g, &blocks[i], pairs + done))
            KS_TRY(solve_block(g, &blocks[i], pairs + done));
    for (int i = 1; i < g->n; i++)
        for (int j = i; j > 0 && is_slower(&pairs[j], &pairs[j - 1]); j--) {
            ks_eigenpair moved = pairs[j];
            pairs[j] = pairs[j - 1];
            pairs[j - 1] = moved;
        }
    return KINSTAB_OK;
}

/* Names the mode and the main moments of the eigenvector x. For each kind of moment, it sums the
 * squared length, and the component along the wave. A traceless stress that is symmetric about the
 * wave has 3/2 times the square of that component. */
static void classify(const ks_model *model, const cplx *x, const double direction[3],
                     kinstab_result *result) {
    enum { KINDS = 7 }; /* the bits up to KINSTAB_INTERNAL_HEAT_FLUX */
    double share[KINDS] = {0}, whole = 0, longitudinal = 0;
    for (unsigned kind = 0; kind < KINDS; kind++) {
        cplx along = 0;
        int rank = 0;
        for (int i = 0; i < model->state; i++) {
            const ks_moment *m = &model->moments[i];
            double copies = m->rank == 2 && m->axis[0] != m->axis[1] ? 2 : 1, cosine = 1;
            if (m->kind != 1U << kind)
                continue;
            rank = m->rank;
            for (int r = 0; r < rank; r++)
                cosine *= direction[m->axis[r]];
            along += copies * cosine * x[i];
            share[kind] += copies * ks_abs2(x[i]);
        }
        whole += share[kind];
        longitudinal += (rank == 2 ? 1.5 : 1) * ks_abs2(along);
    }
    if (whole == 0)
        return;
    result->mode = ks_mode_of(longitudinal / whole);
    /* A main moment holds a tenth of the squared length. The largest always does. */
    for (unsigned kind = 0; kind < KINDS; kind++)
        result->moments |= share[kind] >= 0.1 * whole ? 1U << kind : 0;
}

kinstab_result ks_summarise(const ks_model *model, const ks_eigenpair *pairs, int count,
                            const double direction[3]) {
    kinstab_result result = {
        .size = sizeof result, .rate = pairs[0].modulus, .one_minus_rate = pairs[0].gap};
    for (int i = 0; i < (int)KS_COUNT(result.eigenvalues); i++)
        result.eigenvalues[i] = i < count ? pairs[i].value : NAN;
    for (int i = 0; i < count; i++)
        result.error = fmax(result.error, pairs[i].error - (result.rate - pairs[i].modulus));
    result.stability = ks_stability(result.rate, result.error);
    classify(model, pairs[0].vector, direction, &result);
    return result;
}
