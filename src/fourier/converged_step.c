#include "fourier/converged_step.h"

#include <stdlib.h>

#include "fourier/synthetic.h"
#include "kinetic/stencil.h"
#include "numerics/linalg.h"

/* Each unknown has the equation of the same number. Those of h come first, so D of the m-th moment
 * is the unknown n + m, and its F is n + count + m. */
typedef struct {
    const kinstab_problem *problem;
    const ks_model *model;
    const ks_node *nodes;
    ks_pencil *pencil;
    size_t n, count;   /* of nodes, and of moments */
    const int *moment; /* their rows in the model; the last is the heat flux, and the rest slow */
    double *basis;     /* [k][node], times the root of the node's weight */
    double *scratch;   /* [k] */
} builder;

/* ---- The basis of h ---- */

/* In this basis, collisions conserve to the last bit only if round-off is set to zero. Otherwise
 * it is multiplied by delta, and competes with a viscosity of 1 / delta. */
static double without_round_off(double x) {
    return fabs(x) < 256 * KS_EPS ? 0 : x;
}

/* Gram-Schmidt, twice over, on the moments' shapes and then on single nodes. */
static void build_basis(const builder *b) {
    size_t n = b->n, found = 0;
    for (size_t candidate = 0; found < n && candidate < b->count + n; candidate++) {
        double *vector = b->basis + found * n;
        for (size_t i = 0; i < n; i++)
            vector[i] = candidate < b->count
                            ? sqrt(b->nodes[i].weight) *
                                  ks_shape_at(b->model, b->moment[candidate], b->nodes[i].v)
                            : i == candidate - b->count;
        for (size_t k = 0; k < 2 * found; k++) {
            const double *earlier = b->basis + k % found * n;
            ks_add_multiple(n, -ks_inner_product(n, vector, earlier), earlier, vector);
        }
        double length = ks_norm(n, vector);
        for (size_t i = 0; i < n && length > 1e-6; i++)
            vector[i] /= length;
        found += length > 1e-6;
    }
}

/* The coefficients in the basis of a moment's shape, times a factor and perhaps times v1. */
static void expand(const builder *b, int moment, double factor, bool times_v1, double *out) {
    for (size_t k = 0; k < b->n; k++) {
        double sum = 0;
        for (size_t i = 0; i < b->n; i++) {
            const ks_node *node = &b->nodes[i];
            sum += b->basis[k * b->n + i] * sqrt(node->weight) *
                   (factor * ks_shape_at(b->model, moment, node->v)) * (times_v1 ? node->v[0] : 1);
        }
        out[k] = without_round_off(sum);
    }
}

/* Entry (k, l) of v1 d/dx in the basis, for a stencil with that symbol. */
static cplx streaming(const builder *b, cplx symbol, size_t k, size_t l) {
    double even = 0, odd = 0;
    for (size_t i = 0; i < b->n; i++) {
        double product = b->basis[k * b->n + i] * b->basis[l * b->n + i];
        even += product * fabs(b->nodes[i].v[0]);
        odd += product * b->nodes[i].v[0];
    }
    return creal(symbol) * without_round_off(even) + I * (cimag(symbol) * without_round_off(odd));
}

/* ---- The terms of an equation ---- */

static void put(const builder *b, size_t row, size_t column, cplx of_p, cplx of_q) {
    b->pencil->p[row + column * b->pencil->size] += of_p;
    b->pencil->q[row + column * b->pencil->size] += of_q;
}

/* Whether that equation has a time difference, and takes it by BDF2. Among the synthetic ones, the
 * balance laws have a time difference, and so have GSIS-I's equations for F. */
static bool uses_bdf2(const builder *b, size_t row) {
    if (row < b->n)
        return b->problem->time == KINSTAB_BDF2;
    size_t m = row - b->n;
    bool evolves = m < b->count
                       ? m + 1 < b->count
                       : ks_evolves_fluxes(b->problem) && b->moment[m - b->count] != KS_RHO;
    return evolves && b->problem->synthetic_time == KINSTAB_BDF2;
}

/* Adds factor * an unknown, with this weight on its new value and the rest on its old one. BDF2
 * leaves the old one out. */
static void add_value(const builder *b, size_t row, size_t column, cplx factor, double weight) {
    put(b, row, column, factor * (uses_bdf2(b, row) ? weight : 1),
        factor * (weight * b->problem->dt));
}

/* Adds factor * an unknown's time difference, which BDF2 also remembers for the next step. */
static void add_time_difference(const builder *b, size_t row, size_t column, double factor) {
    put(b, row, column, 0, factor);
    if (uses_bdf2(b, row))
        put(b, b->pencil->first_memory + row, column, 0, -factor);
}

/* In place of the old time's terms, BDF2 has a third of the last step's rate of change. */
static void add_memory(const builder *b) {
    size_t first = b->pencil->first_memory;
    for (size_t row = 0; first + row < b->pencil->size; row++) {
        put(b, first + row, first + row, 1, b->problem->dt);
        put(b, row, first + row, uses_bdf2(b, row) ? -1.0 / 3 : 0, 0);
    }
}

/* ---- The equations ---- */

/* dh/dt + v1 dh/dx + delta (h - g.M) = 0, where the new M is the moments of h plus beta D. Unless
 * the correction is off, the old h is the state's plus the Maxwellian of the old D. */
static void add_kinetic_equation(const builder *b) {
    const kinstab_problem *p = b->problem;
    const double *gain = b->pencil->gain, *reading = b->pencil->reading;
    cplx symbol = ks_first_symbol(p->kinetic_stencil, p->theta, p->dx[0]);
    size_t n = b->n, size = b->pencil->size, in_gain = ks_feels_synthetic(p) ? b->count : 0;
    size_t in_old_h = in_gain && !p->no_correction ? in_gain - 1 : 0; /* the slow moments */
    for (size_t k = 0; k < n; k++) {
        add_time_difference(b, k, k, 1);
        for (size_t l = 0; l < n; l++) {
            double regained = 0;
            cplx stream = streaming(b, symbol, k, l);
            for (size_t m = 0; m < b->count; m++)
                regained += gain[m * size + k] * reading[m * size + l];
            add_value(b, k, l, stream, p->stream_weight);
            add_value(b, k, l, without_round_off((k == l) - regained) / p->kn, p->r);
            for (size_t m = 0; m < in_old_h; m++)
                add_value(b, k, n + m, (1 - p->stream_weight) * stream * gain[m * size + l], 0);
        }
        for (size_t m = 0; m < in_old_h; m++) {
            put(b, k, n + m, -gain[m * size + k] / p->dt, 0);
            if (uses_bdf2(b, k))
                put(b, b->pencil->first_memory + k, n + m, 0, -gain[m * size + k]);
        }
        for (size_t m = 0; m < in_gain; m++)
            add_value(b, k, n + m, -p->r * ks_relaxation(p) / p->kn * gain[m * size + k], 1);
    }
}

/* Adds factor * the m-th synthetic moment, which is the moment of h plus D. */
static void add_moment(const builder *b, size_t row, size_t m, cplx factor, double weight) {
    for (size_t k = 0; k <= b->n + m; k++)
        add_value(b, row, k, factor * b->pencil->reading[m * b->pencil->size + k], weight);
}

/* capacity dM/dt + d/dx (Euler's flux) + F + face flux = 0, for the m-th moment, a slow one. */
static void add_balance_law(const builder *b, size_t m, cplx derivative) {
    size_t row = b->n + m;
    const ks_moment *law = &b->model->moments[b->moment[m]];
    double weight = ks_time_weight(b->problem->synthetic_time);
    ks_face_damping face = ks_face_damping_of(b->problem, 0, b->problem->theta);
    for (size_t k = 0; k <= row; k++)
        add_time_difference(b, row, k, law->capacity * b->pencil->reading[m * b->pencil->size + k]);
    add_moment(b, row, m, face.rusanov * law->capacity, weight);
    add_value(b, row, row + b->count, 1, weight);
    /* Euler's equations couple each of rho, u1 and tau to its neighbours in that list. Rhie and
     * Chow's flux couples the two parts of the pressure, which are no neighbours. */
    for (size_t other = 0; other + 1 < b->count; other++)
        if (other + 1 == m || other == m + 1)
            add_moment(b, row, other, derivative, weight);
        else if (law->in_pressure)
            add_moment(b, row, other, face.rhie_chow, weight);
}

/* The fast moment in the flux of a slow one along x1. */
static int fast_flux(const ks_model *model, int slow) {
    const ks_link *link = model->moments[slow].links;
    while (link->axis != 0 || model->moments[link->moment].slow)
        link++;
    return link->moment;
}

/* The factor of d/dx1 in a fast moment's drive. */
static double drive_along_x1(const ks_moment *fast, kinstab_stress form) {
    if (fast->rank == 2 && form == KINSTAB_LAPLACIAN)
        return 1;
    double sum = 0;
    for (const ks_link *drive = fast->links; drive < fast->links + fast->link_count; drive++)
        sum += drive->axis == 0 ? drive->factor : 0;
    return sum;
}

/* F of the heat flux is that flux itself, and F of a slow moment is d/dx of the fast moment in its
 * flux. GSIS-I evolves that fast moment, with the streaming term of h. The other schemes take it
 * from the new h. Both add Newton's or Fourier's law on the correction. */
static void add_flux_equation(const builder *b, size_t m, cplx derivative, double second) {
    const kinstab_problem *p = b->problem;
    size_t row = b->n + b->count + m;
    if (b->moment[m] == KS_RHO) { /* the flux of mass has no fast part */
        add_value(b, row, row, 1, 1);
        return;
    }
    bool is_slow = m + 1 < b->count, evolves = ks_evolves_fluxes(p);
    int fast = is_slow ? fast_flux(b->model, b->moment[m]) : b->moment[m];
    double rate = b->model->moments[fast].rate, weight = 1;
    double drive = drive_along_x1(&b->model->moments[fast], p->stress);
    cplx of_h;
    if (evolves) {
        weight = ks_time_weight(p->synthetic_time);
        of_h = is_slow ? -second : derivative;
        add_time_difference(b, row, row, 1);
    } else {
        drive *= creal(ks_implicit_weight(p, rate, 0));
        of_h = is_slow ? -derivative : -1;
    }
    add_value(b, row, row, evolves ? rate / p->kn : 1, weight);
    expand(b, fast, 1, evolves, b->scratch);
    for (size_t k = 0; k < b->n; k++)
        add_value(b, row, k, of_h * b->scratch[k], weight);
    if (is_slow)
        add_value(b, row, b->n + m, -drive * second, weight);
    else if (b->moment[m - 1] == KS_TAU)
        add_value(b, row, b->n + m - 1, drive * derivative, weight);
}

static void add_synthetic_equations(const builder *b) {
    const kinstab_problem *p = b->problem;
    cplx derivative = ks_first_symbol(p->synthetic_stencil, p->theta, p->dx[0]);
    double second = ks_second_symbol(p->synthetic_stencil, p->theta, p->dx[0]);
    size_t heat_flux = b->count - 1;
    for (size_t m = 0; m < b->count; m++) {
        b->pencil->reading[m * b->pencil->size + b->n + m] = 1;
        add_flux_equation(b, m, derivative, second);
    }
    for (size_t m = 0; m < heat_flux; m++)
        add_balance_law(b, m, derivative);
    /* The synthetic heat flux equals its F. */
    add_moment(b, b->n + heat_flux, heat_flux, 1, 1);
    add_value(b, b->n + heat_flux, b->n + b->count + heat_flux, -1, 1);
}

kinstab_status ks_pencil_new(ks_pencil *pencil, const kinstab_problem *p,
                             const kinstab_velocity *grid, ks_symmetry symmetry) {
    static const int AXIAL[] = {KS_RHO, KS_U, KS_TAU, KS_Q}, SHEAR[] = {KS_U + 1, KS_Q + 1};
    bool synthetic = ks_feels_synthetic(p), axial = symmetry == KS_AXIAL;
    bool remembers = p->time == KINSTAB_BDF2 || (synthetic && p->synthetic_time == KINSTAB_BDF2);
    size_t n = grid->count, count = axial ? KS_COUNT(AXIAL) : KS_COUNT(SHEAR);
    size_t first_memory = n + (synthetic ? 2 * count : 0),
           size = (remembers ? 2 : 1) * first_memory;
    *pencil = (ks_pencil){size,
                          n,
                          first_memory,
                          count,
                          .p = calloc(2 * size * size, sizeof(cplx)),
                          .gain = calloc(2 * count * size + n * (n + 1), sizeof(double))};
    if (!pencil->p || !pencil->gain)
        return KINSTAB_NO_MEMORY;
    pencil->q = pencil->p + size * size;
    pencil->reading = pencil->gain + count * size;
    double *basis = pencil->reading + count * size;
    ks_model model;
    ks_model_of(p, &model);
    builder b = {p,     &model,       grid->nodes, pencil, n, count, axial ? AXIAL : SHEAR,
                 basis, basis + n * n};
    build_basis(&b);
    for (size_t m = 0; m < count; m++) {
        expand(&b, b.moment[m], model.moments[b.moment[m]].gain, false, pencil->gain + m * size);
        expand(&b, b.moment[m], 1, false, pencil->reading + m * size);
    }
    add_kinetic_equation(&b);
    add_memory(&b);
    if (synthetic)
        add_synthetic_equations(&b);
    return KINSTAB_OK;
}

void ks_pencil_free(ks_pencil *pencil) {
    free(pencil->p);
    free(pencil->gain);
}
