#include "fourier/step.h"

#include <stdlib.h>

#include "fourier/synthetic.h"
#include "kinetic/model.h"
#include "kinetic/stencil.h"

enum { MOST = 4 };

typedef struct {
    const kinstab_problem *problem;
    const kinstab_velocity *grid;
    ks_pencil *pencil;
    size_t n, count;  /* of nodes, and of moments */
    const int *which; /* the moments; the last one is the heat flux */
    bool shear;
    const ks_model *model;
    double *basis; /* [k][node], times the root of the node's weight */
    double *gain;  /* [moment][k] */
    double *test;  /* [moment][k] */
    double *row;   /* scratch */
} builder;

/* In this basis, collisions conserve to the last bit only if round-off is set to zero. Otherwise
 * it is multiplied by delta, and competes with a viscosity of 1 / delta. */
static double tidy(double x) {
    return fabs(x) < 256 * KS_EPS ? 0 : x;
}

static double dot(size_t n, const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Gram-Schmidt, twice over, on the moments' shapes and then on single nodes. */
static void build_basis(builder *b) {
    size_t n = b->n, found = 0;
    for (size_t candidate = 0; found < n && candidate < b->count + n; candidate++) {
        double *vector = b->basis + found * n;
        for (size_t i = 0; i < n; i++) {
            const ks_node *node = &b->grid->nodes[i];
            vector[i] =
                candidate < b->count
                    ? sqrt(node->weight) * ks_shape_at(b->model, b->which[candidate], node->v)
                    : i == candidate - b->count;
        }
        for (size_t k = 0; k < 2 * found; k++) {
            const double *earlier = b->basis + k % found * n;
            double overlap = dot(n, vector, earlier);
            for (size_t i = 0; i < n; i++)
                vector[i] -= overlap * earlier[i];
        }
        double length = sqrt(dot(n, vector, vector));
        for (size_t i = 0; i < n && length > 1e-6; i++)
            vector[i] /= length;
        found += length > 1e-6;
    }
}

/* A moment's shape in the basis, times a factor and, for a flux, times v1. */
static void expand(const builder *b, int moment, double factor, bool flux, double *out) {
    for (size_t k = 0; k < b->n; k++) {
        double sum = 0;
        for (size_t i = 0; i < b->n; i++) {
            const ks_node *node = &b->grid->nodes[i];
            sum += b->basis[k * b->n + i] * sqrt(node->weight) *
                   (factor * ks_shape_at(b->model, moment, node->v)) * (flux ? node->v[0] : 1);
        }
        out[k] = tidy(sum);
    }
}

/* The fast moment in the flux of a slow one along x1. */
static int fast_flux(const ks_model *model, int slow) {
    const ks_link *link = model->moments[slow].links;
    while (link->axis != 0 || model->moments[link->moment].slow)
        link++;
    return link->moment;
}

static void put(const builder *b, size_t row, size_t column, cplx of_p, cplx of_q) {
    b->pencil->p[row + column * b->pencil->size] += of_p;
    b->pencil->q[row + column * b->pencil->size] += of_q;
}

/* Whether that equation is one with a time difference, taken by BDF2. */
static bool has_two_steps(const builder *b, size_t row) {
    if (row < b->n)
        return b->problem->time == KINSTAB_BDF2;
    size_t m = row - b->n;
    bool evolves = m < b->count ? m + 1 < b->count
                                : ks_evolves_fluxes(b->problem) && b->which[m - b->count] != KS_RHO;
    return evolves && b->problem->synthetic_time == KINSTAB_BDF2;
}

/* Adds a term to an equation: factor * rate * the unknown's time difference or, if rate is zero,
 * factor * the unknown's value with this weight on the new time. BDF2 gives the old time none. */
static void add(const builder *b, size_t row, size_t column, cplx factor, double rate,
                double weight) {
    bool two_steps = has_two_steps(b, row);
    if (rate == 0)
        put(b, row, column, factor * (two_steps ? weight : 1), factor * (weight * b->problem->dt));
    else
        put(b, row, column, 0, factor * rate);
    if (two_steps)
        put(b, b->pencil->present + row, column, 0, -factor * rate);
}

/* In place of the old time's terms, BDF2 has a third of the last step's rate of change. */
static void add_memory(const builder *b) {
    size_t present = b->pencil->present;
    for (size_t row = 0; present + row < b->pencil->size; row++) {
        put(b, present + row, present + row, 1, b->problem->dt);
        put(b, row, present + row, has_two_steps(b, row) ? -1.0 / 3 : 0, 0);
    }
}

static void add_value(const builder *b, size_t row, size_t column, cplx factor, double weight) {
    add(b, row, column, factor, 0, weight);
}

static void add_values(const builder *b, size_t row, const double *of_h, cplx factor,
                       double weight) {
    for (size_t k = 0; k < b->n; k++)
        add_value(b, row, k, factor * of_h[k], weight);
}

/* Entry (k, l) of v1 d/dx in the basis. */
static cplx streaming(const builder *b, cplx symbol, size_t k, size_t l) {
    double even = 0, odd = 0;
    for (size_t i = 0; i < b->n; i++) {
        double product = b->basis[k * b->n + i] * b->basis[l * b->n + i],
               v1 = b->grid->nodes[i].v[0];
        even += product * fabs(v1);
        odd += product * v1;
    }
    return creal(symbol) * tidy(even) + I * (cimag(symbol) * tidy(odd));
}

static void add_kinetic_equation(const builder *b) {
    const kinstab_problem *p = b->problem;
    cplx symbol = ks_first_symbol(p->kinetic_stencil, p->theta, p->dx[0]);
    size_t n = b->n, coupled = ks_feels_synthetic(b->problem) ? b->count : 0;
    size_t corrected = coupled && !p->no_correction ? coupled - 1 : 0;
    for (size_t k = 0; k < n; k++) {
        add(b, k, k, 1, 1, 0);
        for (size_t l = 0; l < n; l++) {
            double gain = 0;
            cplx stream = streaming(b, symbol, k, l);
            for (size_t m = 0; m < b->count; m++)
                gain += b->gain[m * n + k] * b->test[m * n + l];
            add_value(b, k, l, stream, p->stream_weight);
            add_value(b, k, l, tidy((k == l) - gain) / p->kn, p->r);
            /* The old time's h holds the correction. */
            for (size_t m = 0; m < corrected; m++)
                add_value(b, k, n + m, (1 - p->stream_weight) * stream * b->gain[m * n + l], 0);
        }
        for (size_t m = 0; m < corrected; m++) {
            put(b, k, n + m, -b->gain[m * n + k] / p->dt, 0);
            if (has_two_steps(b, k))
                put(b, b->pencil->present + k, n + m, 0, -b->gain[m * n + k]);
        }
        for (size_t m = 0; m < coupled; m++)
            add_value(b, k, n + m, -p->r * ks_relaxation(p) / p->kn * b->gain[m * n + k], 1);
    }
}

/* Adds a term in a synthetic moment, which is the kinetic one plus its correction. */
static void add_moment(const builder *b, size_t row, size_t m, cplx factor, double rate,
                       double weight) {
    for (size_t k = 0; k < b->n; k++)
        add(b, row, k, factor * b->test[m * b->n + k], rate, weight);
    add(b, row, b->n + m, factor, rate, weight);
}

static void add_conservation(const builder *b, cplx derivative) {
    size_t n = b->n, flux = n + b->count, last = b->count - 1;
    double weight = ks_time_weight(b->problem->synthetic_time);
    ks_face_damping face = ks_face_damping_of(b->problem, 0, b->problem->theta);
    for (size_t m = 0; m < last; m++) {
        add_moment(b, n + m, m, 1, b->model->moments[b->which[m]].capacity, 0);
        add_moment(b, n + m, m, face.rusanov * b->model->moments[b->which[m]].capacity, 0, weight);
        add_value(b, n + m, flux + m, 1, weight);
        /* Euler's equations couple each of rho, u1 and tau to its neighbours in that list, and Rhie
         * and Chow's flux couples the two ends. */
        for (size_t other = 0; other < last; other++)
            if (other + 1 == m || other == m + 1)
                add_moment(b, n + m, other, derivative, 0, weight);
            else if (!b->shear && m != 1)
                add_moment(b, n + m, other, face.rhie_chow, 0, weight);
    }
    add_moment(b, n + last, last, 1, 0, 1);
    add_value(b, n + last, flux + last, -1, 1);
}

/* One flux F. GSIS-I has dF/dt + nu F + drive = 0, and the others have F equal
 * to the kinetic flux at the new time. Both add Newton's or Fourier's law on the correction. */
static void add_flux(const builder *b, size_t m, cplx derivative, double second) {
    const kinstab_problem *p = b->problem;
    size_t row = b->n + b->count + m, last = b->count - 1;
    if (b->which[m] == KS_RHO) {
        add_value(b, row, row, 1, 1);
        return;
    }
    int fast = m == last ? b->which[m] : fast_flux(b->model, b->which[m]);
    const ks_moment *own = &b->model->moments[fast];
    bool evolves = ks_evolves_fluxes(p), plain = own->rank == 2 && p->stress == KINSTAB_LAPLACIAN;
    double weight = evolves ? ks_time_weight(p->synthetic_time) : 1, law = plain;
    for (const ks_link *drive = own->links; drive < own->links + own->link_count && !plain; drive++)
        law += drive->axis == 0 ? drive->factor : 0;
    law *= evolves ? 1 : creal(ks_implicit_weight(p, own->rate, 0));
    add(b, row, row, evolves, 1, 0);
    add_value(b, row, row, evolves ? own->rate / p->kn : 1, weight);
    expand(b, fast, 1, evolves, b->row);
    cplx of_kinetic = m == last ? (evolves ? derivative : -1) : (evolves ? -second : -derivative);
    add_values(b, row, b->row, of_kinetic, weight);
    if (m < last)
        add_value(b, row, b->n + m, -law * second, weight);
    else if (!b->shear)
        add_value(b, row, b->n + last - 1, law * derivative, weight);
}

static void fill(builder *b) {
    const kinstab_problem *p = b->problem;
    ks_pencil *pencil = b->pencil;
    build_basis(b);
    for (size_t m = 0; m < b->count; m++) {
        double gain = b->model->moments[b->which[m]].gain;
        expand(b, b->which[m], gain, false, b->gain + m * b->n);
        expand(b, b->which[m], 1, false, b->test + m * b->n);
        expand(b, b->which[m], gain, false, pencil->equilibrium + m * pencil->size);
        expand(b, b->which[m], 1, false, pencil->reading + m * pencil->size);
    }
    add_kinetic_equation(b);
    add_memory(b);
    if (!ks_feels_synthetic(b->problem))
        return;
    cplx derivative = ks_first_symbol(p->synthetic_stencil, p->theta, p->dx[0]);
    add_conservation(b, derivative);
    for (size_t m = 0; m < b->count; m++) {
        add_flux(b, m, derivative, ks_second_symbol(p->synthetic_stencil, p->theta, p->dx[0]));
        pencil->reading[m * pencil->size + b->n + m] = 1;
    }
}

kinstab_status ks_pencil_new(ks_pencil *pencil, const kinstab_problem *problem,
                             const kinstab_velocity *grid, ks_symmetry symmetry) {
    static const int AXIAL[MOST] = {KS_RHO, KS_U, KS_TAU, KS_Q}, SHEAR[] = {KS_U + 1, KS_Q + 1};
    bool shear = symmetry != KS_AXIAL;
    size_t n = grid->count, count = shear ? 2 : MOST,
           present = n + (ks_feels_synthetic(problem) ? 2 * count : 0);
    bool remembers = problem->time == KINSTAB_BDF2 ||
                     (ks_feels_synthetic(problem) && problem->synthetic_time == KINSTAB_BDF2);
    size_t size = remembers ? 2 * present : present;
    ks_model model;
    ks_model_of(problem, &model);
    builder b = {problem, grid, pencil, n, count, shear ? SHEAR : AXIAL, shear, .model = &model};
    *pencil = (ks_pencil){.size = size, .present = present, .nodes = n, .moments = count};
    pencil->p = calloc(2 * size * size, sizeof *pencil->p);
    pencil->equilibrium = calloc(2 * count * size + n * (n + 2 * count + 1), sizeof(double));
    if (!pencil->p || !pencil->equilibrium)
        return KINSTAB_NO_MEMORY;
    pencil->q = pencil->p + size * size;
    pencil->reading = pencil->equilibrium + count * size;
    b.basis = pencil->reading + count * size;
    b.gain = b.basis + n * n;
    b.test = b.gain + count * n;
    b.row = b.test + count * n;
    fill(&b);
    return KINSTAB_OK;
}

void ks_pencil_free(ks_pencil *pencil) {
    free(pencil->p);
    free(pencil->equilibrium);
}
