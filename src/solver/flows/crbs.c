/* Coherent Rayleigh-Brillouin scattering: one Fourier mode, driven by an oscillating force. The
 * probes are Im rho and |rho|. The reference is exact in time, on the same velocity grid. */
#include "solver/flows/flow.h"

#include <gsl/gsl_linalg.h>
#include <stdlib.h>

#include "kinetic/grids.h"
#include "solver/periodic.h"

/* The reference costs the cube of this. */
enum { MOST_REFERENCE_PLANES = 128 };

static kinstab_status start(const ks_flow_setup *setup, ks_stepper *s) {
    ks_lattice mode = {.n = {1, 1, 1}, .bloch = {setup->problem.theta}};
    return ks_periodic_stepper(s, &setup->problem, mode);
}

static double force(const ks_flow_setup *setup, double t) {
    return cos(setup->omega * t);
}

static void observe(const ks_flow_setup *setup, const ks_stepper *s, double t,
                    ks_step_record *record) {
    (void)setup;
    (void)t;
    record->probe[0] = cimag(s->moments[KS_RHO]);
    record->probe[1] = cabs(s->moments[KS_RHO]);
    record->exact[0] = record->exact[1] = NAN;
}

/* The state y = (Re h, Im h, cos omega t, sin omega t) obeys dy/dt = A y. This is dt A, by rows. */
static void fill_generator(const ks_flow_setup *setup, const ks_model *model,
                           const kinstab_velocity *grid, double *a) {
    static const int AXIAL[] = {KS_RHO, KS_U, KS_TAU, KS_Q};
    const kinstab_problem *p = &setup->problem;
    size_t n = grid->count, size = 2 * n + 2;
    for (size_t i = 0; i < n; i++) {
        const double *v = grid->nodes[i].v;
        for (size_t j = 0; j < n; j++) {
            double gain = 0;
            for (size_t m = 0; m < KS_COUNT(AXIAL); m++)
                gain += ks_gain_at(model, AXIAL[m], 0, v) *
                        ks_shape_at(model, AXIAL[m], grid->nodes[j].v);
            a[i * size + j] = a[(n + i) * size + n + j] =
                p->dt / p->kn * (gain * grid->nodes[j].weight - (i == j));
        }
        a[i * size + n + i] = p->dt * p->theta * v[0];
        a[(n + i) * size + i] = -p->dt * p->theta * v[0];
        a[i * size + 2 * n] = p->dt * 2 * v[0];
    }
    a[2 * n * size + 2 * n + 1] = -p->dt * setup->omega;
    a[(2 * n + 1) * size + 2 * n] = p->dt * setup->omega;
}

/* Each step multiplies the state by exp(dt A). */
static kinstab_status add_reference(const ks_flow_setup *setup, const ks_model *model,
                                    const kinstab_velocity *grid, ks_flow *flow) {
    size_t n = grid->count, size = 2 * n + 2;
    double *a = calloc(2 * size * (size + 1), sizeof *a);
    if (!a)
        return KINSTAB_NO_MEMORY;
    double *step = a + size * size, *state = step + size * size, *next = state + size;
    gsl_matrix_view generator = gsl_matrix_view_array(a, size, size),
                    exponential = gsl_matrix_view_array(step, size, size);
    fill_generator(setup, model, grid, a);
    gsl_linalg_exponential_ss(&generator.matrix, &exponential.matrix, GSL_PREC_DOUBLE);
    state[2 * n] = 1;
    for (size_t k = 0; k < flow->steps; k++) {
        cplx rho = 0;
        for (size_t i = 0; i < size; i++) {
            next[i] = 0;
            for (size_t j = 0; j < size; j++)
                next[i] += step[i * size + j] * state[j];
        }
        memcpy(state, next, size * sizeof *state);
        for (size_t i = 0; i < n; i++)
            rho += grid->nodes[i].weight * (state[i] + I * state[n + i]);
        flow->records[k].exact[0] = cimag(rho);
        flow->records[k].exact[1] = cabs(rho);
    }
    free(a);
    return KINSTAB_OK;
}

/* The amplitude is the largest |rho| in the last period of the force. */
static kinstab_status summarise(const ks_flow_setup *setup, ks_stepper *s, ks_flow *flow) {
    double period = ceil(2 * KS_PI / (setup->omega * setup->problem.dt));
    if (s->grid->plane_count <= MOST_REFERENCE_PLANES) {
        kinstab_velocity *grid;
        KS_TRY(ks_velocity_reduced(s->grid, KS_AXIAL, &grid));
        kinstab_status status = add_reference(setup, &s->model, grid, flow);
        kinstab_velocity_free(grid);
        KS_TRY(status);
    }
    for (size_t k = 0; flow->outcome == KS_CONVERGED && k < flow->steps; k++) {
        const ks_step_record *record = &flow->records[k];
        flow->distance = fmax(flow->distance, fabs(record->probe[0] - record->exact[0]));
        if ((double)(flow->steps - k) <= period) {
            flow->amplitude = fmax(flow->amplitude, record->probe[1]);
            flow->exact_amplitude = fmax(flow->exact_amplitude, record->exact[1]);
        }
    }
    return KINSTAB_OK;
}

const ks_flow_case ks_crbs = {start, force, NULL, observe, summarise};
