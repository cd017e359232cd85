#include "fourier/blocks.h"

#include "numerics/linalg.h"

static bool couples(const ks_row *matrix, int i, int j) {
    return matrix[i].value[j] != 0 || matrix[i].error[j] != 0 || matrix[j].value[i] != 0 ||
           matrix[j].error[i] != 0;
}

int ks_find_blocks(int n, const ks_row matrix[KS_MOST_MOMENTS], ks_block blocks[KS_MOST_MOMENTS]) {
    bool taken[KS_MOST_MOMENTS] = {false};
    int count = 0;
    for (int first = 0; first < n; first++) {
        if (taken[first])
            continue;
        ks_block *block = &blocks[count++];
        *block = (ks_block){1, {first}};
        for (int at = 0; at < block->size; at++)
            for (int j = first + 1; j < n; j++)
                if (!taken[j] && couples(matrix, block->member[at], j)) {
                    taken[j] = true;
                    block->member[block->size++] = j;
                }
    }
    return count;
}

void ks_gather_block(const ks_row matrix[KS_MOST_MOMENTS], const ks_block *block, cplx *dense) {
    for (int j = 0; j < block->size; j++)
        for (int i = 0; i < block->size; i++)
            dense[i + j * block->size] = matrix[block->member[i]].value[block->member[j]];
}

void ks_keep_flow(const ks_model *model, cplx diagonal, ks_row matrix[KS_MOST_MOMENTS]) {
    for (int i = 0; i < model->state; i++) {
        if (model->moments[i].carried)
            continue;
        matrix[i] = (ks_row){0};
        for (int j = 0; j < model->state; j++)
            matrix[j].value[i] = matrix[j].error[i] = 0;
        matrix[i].value[i] = diagonal;
    }
}

/* right - left * solution in one column of a block, and what may be hidden in it by errors. */
static void residual(const ks_row *left, const ks_row *right, const ks_row *solution,
                     const ks_block *block, int column, cplx *value, double *error) {
    for (int i = 0; i < block->size; i++) {
        const ks_row *row = &left[block->member[i]];
        value[i] = right[block->member[i]].value[column];
        error[i] = right[block->member[i]].error[column];
        for (int j = 0; j < block->size; j++) {
            cplx x = solution[block->member[j]].value[column];
            value[i] -= row->value[block->member[j]] * x;
            error[i] += row->error[block->member[j]] * ks_abs1(x);
        }
    }
}

/* The first pass solves. The next two refine, which makes small entries accurate as well: the
 * entries of L span up to 30 decades. The last residual bounds the error. */
static void solve_column(const ks_row *left, const ks_row *right, ks_row *solution,
                         const ks_block *block, const cplx *inverse, int column) {
    enum { PASSES = 3 };
    cplx value[KS_MOST_MOMENTS];
    double error[KS_MOST_MOMENTS];
    int n = block->size;
    for (int pass = 0; pass <= PASSES; pass++) {
        bool settled = true;
        residual(left, right, solution, block, column, value, error);
        for (int i = 0; i < n; i++)
            settled = settled && ks_abs1(value[i]) <= error[i] / 4;
        if (settled || pass == PASSES)
            break;
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++)
                solution[block->member[i]].value[column] += inverse[i + j * n] * value[j];
    }
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            solution[block->member[i]].error[column] +=
                ks_abs1(inverse[i + j * n]) * (error[j] + ks_abs1(value[j]));
}

kinstab_status ks_solve_rows(int n, const ks_row left[KS_MOST_MOMENTS],
                             const ks_row right[KS_MOST_MOMENTS],
                             ks_row solution[KS_MOST_MOMENTS]) {
    ks_block blocks[KS_MOST_MOMENTS];
    int count = ks_find_blocks(n, left, blocks);
    for (int i = 0; i < n; i++)
        solution[i] = (ks_row){0};
    for (const ks_block *block = blocks; block < blocks + count; block++) {
        cplx inverse[KS_MOST_MOMENTS * KS_MOST_MOMENTS];
        ks_gather_block(left, block, inverse);
        KS_TRY(ks_invert(block->size, inverse));
        for (int column = 0; column < n; column++)
            solve_column(left, right, solution, block, inverse, column);
    }
    return KINSTAB_OK;
}
