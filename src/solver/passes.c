/* A pass solves pivot x - sum of p_d x(upstream along d) = b, cell after cell downstream. A
 * periodic mesh has no first cell: what enters across the seam is what the pass sends out at the
 * far end. So a pass runs twice. The first run, with nothing entering, gives the right side of a
 * small system for the inflow, and the second has that inflow. */
#include "solver/passes.h"

#include <stdlib.h>
#include <string.h>

#include "numerics/linalg.h"
#include "solver/state.h"

typedef struct {
    cplx pivot;
    double p[3];
    bool backward[3];
    cplx seam[3];   /* p times the phase of the field across the seam */
    size_t *inlets; /* cells that have a neighbour across it, counted downstream */
    int inlet_count, *swaps;
    cplx *factors; /* of the system for their inflow */
} pass;

struct ks_passes {
    ks_lattice lattice;
    size_t cells, stride[3], per_velocity, count;
    pass *passes;
    cplx *between;        /* for each velocity, the factor between its passes */
    cplx *right, *x, *in; /* a field each */
};

static void march(const ks_passes *all, const pass *p, cplx *x) {
    const size_t *n = all->lattice.n;
    cplx per = 1 / p->pivot;
    for (size_t k = 0; k < n[2]; k++)
        for (size_t j = 0; j < n[1]; j++)
            for (size_t i = 0; i < n[0]; i++, x++)
                *x = per * (*x + (i ? p->p[0] * x[-1] : 0) + (j ? p->p[1] * *(x - n[0]) : 0) +
                            (k ? p->p[2] * *(x - n[0] * n[1]) : 0));
}

static bool enters(const ks_passes *all, const pass *p, size_t cell, int d) {
    return p->p[d] != 0 && cell / all->stride[d] % all->lattice.n[d] == 0;
}

/* What the far ends of x send to each inlet. */
static void cross_seam(const ks_passes *all, const pass *p, const cplx *x, cplx *inflow) {
    for (int i = 0; i < p->inlet_count; i++) {
        inflow[i] = 0;
        for (int d = 0; d < 3; d++)
            if (enters(all, p, p->inlets[i], d))
                inflow[i] +=
                    p->seam[d] * x[p->inlets[i] + (all->lattice.n[d] - 1) * all->stride[d]];
    }
}

/* Copies between the mesh's order of the cells and the pass's, in either direction. */
static void reorder(const ks_passes *all, const pass *p, const cplx *from, cplx *to) {
    const size_t *n = all->lattice.n;
    for (size_t k = 0; k < n[2]; k++)
        for (size_t j = 0; j < n[1]; j++) {
            const cplx *line = from + (p->backward[2] ? n[2] - 1 - k : k) * all->stride[2] +
                               (p->backward[1] ? n[1] - 1 - j : j) * all->stride[1];
            for (size_t i = 0; i < n[0]; i++)
                *to++ = line[p->backward[0] ? n[0] - 1 - i : i];
        }
}

static void run_pass(const ks_passes *all, const pass *p, cplx *field) {
    reorder(all, p, field, all->right);
    if (p->inlet_count > 0) {
        memcpy(all->x, all->right, all->cells * sizeof *all->x);
        march(all, p, all->x);
        cross_seam(all, p, all->x, all->in);
        ks_solve(p->inlet_count, p->factors, p->swaps, false, all->in);
    }
    for (int i = 0; i < p->inlet_count; i++)
        all->right[p->inlets[i]] += all->in[i];
    march(all, p, all->right);
    reorder(all, p, all->right, field);
}

void ks_run_passes(const ks_passes *all, size_t n, cplx *field) {
    run_pass(all, &all->passes[n * all->per_velocity], field);
    if (all->per_velocity == 1)
        return;
    for (size_t i = 0; i < all->cells; i++)
        field[i] *= all->between[n];
    run_pass(all, &all->passes[2 * n + 1], field);
}

static size_t find_inlets(const ks_passes *all, const pass *p, size_t *inlets) {
    size_t count = 0;
    for (size_t cell = 0; cell < all->cells; cell++)
        if (enters(all, p, cell, 0) || enters(all, p, cell, 1) || enters(all, p, cell, 2)) {
            if (inlets)
                inlets[count] = cell;
            count++;
        }
    return count;
}

/* Column j of the system is a unit inflow at inlet j, less what comes round again. */
static kinstab_status close_seam(const ks_passes *all, pass *p) {
    size_t count = find_inlets(all, p, NULL);
    if (count == 0)
        return KINSTAB_OK;
    p->inlets = calloc(count, sizeof *p->inlets);
    p->swaps = calloc(count, sizeof *p->swaps);
    p->factors = calloc(count * count, sizeof *p->factors);
    if (!p->inlets || !p->swaps || !p->factors)
        return KINSTAB_NO_MEMORY;
    p->inlet_count = (int)find_inlets(all, p, p->inlets);
    for (size_t j = 0; j < count; j++) {
        memset(all->x, 0, all->cells * sizeof *all->x);
        all->x[p->inlets[j]] = -1;
        march(all, p, all->x);
        cross_seam(all, p, all->x, p->factors + j * count);
        p->factors[j * count + j] += 1;
    }
    return ks_factor(p->inlet_count, p->factors, p->swaps);
}

/* Along an axis of one cell, a cell is its own neighbour. */
static void couple(const ks_lattice *l, int d, double p, bool backward, pass *into) {
    if (l->n[d] == 1) {
        into->pivot -= p;
        return;
    }
    into->p[d] = p;
    into->backward[d] = backward;
    into->seam[d] = p * cexp((backward ? I : -I) * l->bloch[d] * l->dx[d] * (double)l->n[d]);
}

/* Deferred correction follows the velocity along every axis in one pass. LU-SGS has a forward and
 * a backward pass, whatever the velocity. Jacobi looks at no neighbour. */
static kinstab_status plan_velocity(ks_passes *all, const ks_transport *t, size_t n) {
    pass *own = all->passes + n * all->per_velocity;
    double p[3] = {0}, v[3];
    cplx diagonal = t->diagonal;
    ks_streaming_velocity(&t->grid->nodes[n], t->flow, v);
    for (int d = 0; d < 3 && d < t->dimensions; d++)
        diagonal += p[d] = t->weight * fabs(v[d]) / all->lattice.dx[d];
    all->between[n] = own[0].pivot = own[all->per_velocity - 1].pivot = diagonal;
    for (int d = 0; d < 3 && t->solver != KINSTAB_JACOBI; d++)
        couple(&all->lattice, d, p[d], v[d] < 0, own + (t->solver == KINSTAB_LUSGS && v[d] < 0));
    for (size_t i = 0; i < all->per_velocity; i++)
        KS_TRY(close_seam(all, own + i));
    return KINSTAB_OK;
}

kinstab_status ks_passes_new(const ks_lattice *l, const ks_transport *t, ks_passes **passes) {
    ks_passes *all = *passes = calloc(1, sizeof *all);
    if (!all)
        return KINSTAB_NO_MEMORY;
    *all = (ks_passes){.lattice = *l,
                       .cells = l->n[0] * l->n[1] * l->n[2],
                       .stride = {1, l->n[0], l->n[0] * l->n[1]},
                       .per_velocity = t->solver == KINSTAB_LUSGS ? 2 : 1};
    all->count = t->grid->count * all->per_velocity;
    all->passes = calloc(all->count, sizeof *all->passes);
    all->between = calloc(t->grid->count, sizeof *all->between);
    all->right = calloc(3 * all->cells, sizeof *all->right);
    if (!all->passes || !all->between || !all->right)
        return KINSTAB_NO_MEMORY;
    all->x = all->right + all->cells;
    all->in = all->x + all->cells;
    for (size_t n = 0; n < t->grid->count; n++)
        KS_TRY(plan_velocity(all, t, n));
    return KINSTAB_OK;
}

void ks_passes_free(ks_passes *all) {
    if (!all)
        return;
    for (size_t i = 0; all->passes && i < all->count; i++) {
        free(all->passes[i].inlets);
        free(all->passes[i].swaps);
        free(all->passes[i].factors);
    }
    free(all->passes);
    free(all->between);
    free(all->right);
    free(all);
}
