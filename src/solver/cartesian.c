#include "solver/cartesian.h"

#include <stdlib.h>

/* The faces between two cells. Face i follows cell i. */
static size_t inner_faces(const ks_cartesian *mesh, int d) {
    return mesh->periodic[d] ? mesh->n[d] : mesh->n[d] - 1;
}

/* out += factor * one derivative of f along d. */
static void apply(const ks_cartesian *mesh, int d, int derivative, cplx factor, const cplx *f,
                  cplx *restrict out) {
    const size_t n = mesh->n[d], stride = mesh->stride[d];
    const bool is_wide = mesh->is_wide;
    for (size_t first = 0; first < mesh->space.cells; first += n * stride)
        for (size_t i = 0; i < n; i++) {
            const size_t *at = mesh->slices[d][i].stencil;
            const double *w = mesh->slices[d][i].weights[derivative];
            for (size_t j = first; j < first + stride; j++) {
                cplx sum = w[1] * f[j + at[1] * stride] + w[2] * f[j + i * stride] +
                           w[3] * f[j + at[3] * stride];
                if (is_wide)
                    sum += w[0] * f[j + at[0] * stride] + w[4] * f[j + at[4] * stride];
                out[j + i * stride] += factor * sum;
            }
        }
}

static const cplx *gradient_of(const ks_cartesian *mesh, int d, const cplx *f) {
    memset(mesh->gradient, 0, mesh->space.cells * sizeof *mesh->gradient);
    apply(mesh, d, KS_GRADIENT_WEIGHTS, 1, f, mesh->gradient);
    return mesh->gradient;
}

static void differentiate(const ks_stepper *s, int j, int l, cplx factor, const cplx *f,
                          cplx *out) {
    const ks_cartesian *mesh = ks_cartesian_of(s);
    if (l == KS_GRADIENT)
        apply(mesh, j, KS_GRADIENT_WEIGHTS, factor, f, out);
    else if (l == j)
        apply(mesh, j, KS_SECOND_WEIGHTS, factor, f, out);
    else
        apply(mesh, j, KS_DIVERGENCE_WEIGHTS, factor,
              l == KS_DIVERGENCE ? f : gradient_of(mesh, l, f), out);
}

/* Rhie and Chow interpolate the two gradients to the face. Rusanov's reconstructions carry each
 * over its own half cell, which weights them the other way round. */
static void damp(const ks_stepper *s, ks_face_factor *face, double factor, const cplx *f,
                 cplx *out) {
    const ks_cartesian *mesh = ks_cartesian_of(s);
    for (int d = 0; d < mesh->dimensions; d++) {
        const cplx *gradient = gradient_of(mesh, d, f);
        size_t n = mesh->n[d], stride = mesh->stride[d];
        for (size_t i = 0; i < inner_faces(mesh, d); i++) {
            const ks_slice *own = mesh->slices[d] + i;
            size_t next = own->stencil[3];
            double size = factor * face(s, d, own->distance), per_distance = 1 / own->distance;
            double share =
                s->problem.synthetic_flux == KINSTAB_RUSANOV ? 1 - own->share : own->share;
            double from = size / own->width, into = size / mesh->slices[d][next].width;
            for (size_t first = 0; first < s->cells; first += n * stride)
                for (size_t j = first; j < first + stride; j++) {
                    size_t left = j + i * stride, right = j + next * stride;
                    cplx flux = (f[right] - f[left]) * per_distance - (1 - share) * gradient[left] -
                                share * gradient[right];
                    out[left] -= from * flux;
                    out[right] += into * flux;
                }
        }
    }
}

static void correction_flux(const ks_stepper *s, const ks_outlet *outlet, const size_t cell[2],
                            const cplx *correction, cplx *flux) {
    EACH_LAW (m, s) {
        const cplx *field = ks_field(s, correction, *m);
        cplx value = field[cell[0]] + outlet->extrapolation * (field[cell[0]] - field[cell[1]]);
        EACH_LAW (law, s)
            flux[*law] += outlet->response[*law][*m] * value;
    }
}

static void outflow(const ks_stepper *s, const cplx *correction, cplx *out) {
    const ks_cartesian *mesh = ks_cartesian_of(s);
    for (int d = 0; d < mesh->dimensions; d++)
        for (int end = 0; end < 2 && !mesh->periodic[d]; end++) {
            double outward = (end ? 1 : -1) / mesh->slices[d][end ? mesh->n[d] - 1 : 0].width;
            for (size_t face = 0; face < s->cells / mesh->n[d]; face++) {
                cplx flux[KS_MOST_MOMENTS] = {0};
                size_t cell[2];
                ks_cells_at_side(mesh, d, end, face, cell);
                if (correction)
                    correction_flux(s, &mesh->outlets[d][end], cell, correction, flux);
                else
                    mesh->kinetic_flux(s, d, end, face, flux);
                EACH_LAW (law, s)
                    ks_field(s, out, *law)[cell[0]] += outward * flux[*law];
            }
        }
}

kinstab_status ks_cartesian_new(ks_cartesian *mesh) {
    static const ks_synthetic_half SYNTHETIC = {differentiate, damp, outflow, ks_factor_cartesian,
                                                ks_solve_cartesian};
    ks_space *space = &mesh->space;
    space->synthetic = &SYNTHETIC;
    space->cells = 1;
    for (int d = 0; d < 3; d++) {
        space->varies[d] = d < mesh->dimensions;
        mesh->n[d] = space->varies[d] ? mesh->n[d] : 1;
        mesh->stride[d] = space->cells;
        space->cells *= mesh->n[d];
    }
    mesh->slices[0] = calloc(mesh->n[0] + mesh->n[1] + mesh->n[2], sizeof(ks_slice));
    space->widths = calloc(2 * space->cells, sizeof *space->widths);
    space->keeps_kinetic = calloc(space->cells, sizeof *space->keeps_kinetic);
    if (!mesh->slices[0] || !space->widths || !space->keeps_kinetic)
        return KINSTAB_NO_MEMORY;
    mesh->slices[1] = mesh->slices[0] + mesh->n[0];
    mesh->slices[2] = mesh->slices[1] + mesh->n[1];
    space->volumes = space->widths + space->cells;
    return KINSTAB_OK;
}

/* Adds one face to the weights of cell i. `side` is 1 for the face after it and -1 for that before,
 * and `share` is the weight of the other cell in the face's value. */
static void add_face(const ks_cartesian *mesh, int d, size_t i, int side, double distance,
                     double share) {
    ks_slice *own = mesh->slices[d] + i;
    double slope = side / distance;
    double faces = mesh->periodic[d] || (i > 0 && i + 1 < mesh->n[d]) ? 2 : 1;
    own->weights[KS_GRADIENT_WEIGHTS][2 + side] += slope / faces;
    own->weights[KS_GRADIENT_WEIGHTS][2] -= slope / faces;
    own->weights[KS_DIVERGENCE_WEIGHTS][2 + side] += side * share / own->width;
    own->weights[KS_DIVERGENCE_WEIGHTS][2] += side * (1 - share) / own->width;
    own->weights[KS_SECOND_WEIGHTS][2 + side] += side * slope / own->width;
    own->weights[KS_SECOND_WEIGHTS][2] -= side * slope / own->width;
}

static void fill_direction(const ks_cartesian *mesh, int d) {
    size_t n = mesh->n[d];
    for (size_t i = 0; i < n; i++) {
        ks_slice *own = mesh->slices[d] + i;
        for (size_t k = 0; k < 5; k++) {
            size_t stopped = i + k < 2 ? 0 : i + k - 2;
            stopped = stopped < n ? stopped : n - 1;
            own->stencil[k] = mesh->periodic[d] ? (i + k + 2 * n - 2) % n : stopped;
        }
        if (i < inner_faces(mesh, d)) {
            add_face(mesh, d, i, 1, own->distance, own->share);
            add_face(mesh, d, own->stencil[3], -1, own->distance, 1 - own->share);
        }
    }
}

void ks_fill_cartesian(ks_cartesian *mesh) {
    ks_space *space = &mesh->space;
    for (int d = 0; d < mesh->dimensions; d++)
        fill_direction(mesh, d);
    for (size_t cell = 0; cell < space->cells; cell++) {
        space->widths[cell] = INFINITY;
        space->volumes[cell] = 1;
        for (int d = 0; d < mesh->dimensions; d++) {
            double width = mesh->slices[d][ks_index_along(mesh, d, cell)].width;
            space->widths[cell] = fmin(space->widths[cell], width);
            space->volumes[cell] *= width;
        }
    }
}

void ks_cartesian_free(ks_cartesian *mesh) {
    free(mesh->slices[0]);
    free(mesh->space.widths);
    free(mesh->space.keeps_kinetic);
    free(mesh->unknowns);
    ks_band_free(&mesh->band);
    ks_sparse_free(mesh->sparse);
}
