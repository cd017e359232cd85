/* Couette flow and heat transfer between diffuse walls: oscillatory, or steady if the time step is
 * infinite. The probes are u2 or tau at x = 0.15 and 0.5, and the reference is continuum.h. */
#include <gsl/gsl_poly.h>

#include "solver/flows/continuum.h"
#include "solver/flows/flow.h"

static const double PROBE_AT[KS_PROBES] = {0.15, 0.5};

static kinstab_status start(const ks_flow_setup *setup, ks_stepper *s) {
    return ks_channel_stepper(s, &setup->problem, setup->mesh, setup->points);
}

static double wall(const ks_flow_setup *setup, double t) {
    return isinf(t) ? 1 : sin(setup->omega * t);
}

static bool is_heat(const ks_flow_setup *setup) {
    return setup->problem.flow == KINSTAB_HEAT_FLOW;
}

/* The moment that the first wall imposes. */
static int driven(const ks_flow_setup *setup) {
    return is_heat(setup) ? KS_TAU : KS_U + 1;
}

static void continuum(const ks_flow_setup *setup, double x, double t, double moments[KS_MOMENTS]) {
    (is_heat(setup) ? ks_continuum_heat : ks_continuum_shear)(&setup->problem, setup->omega, x, t,
                                                              moments);
}

/* By the cubic through the four nearest points. */
static double interpolate(const ks_flow_setup *setup, const cplx *field, double at) {
    const double *x = setup->mesh;
    size_t first = 0;
    double values[4], differences[4];
    while (first + 4 < setup->points && x[first + 2] < at)
        first++;
    for (size_t i = 0; i < 4; i++)
        values[i] = creal(field[first + i]);
    gsl_poly_dd_init(differences, x + first, values, 4);
    return gsl_poly_dd_eval(differences, x + first, 4, at);
}

/* Four slopes in a row that alternate are a zigzag: a layer that is too thin for the mesh, or a
 * wave that it resolves, gives fewer. */
static double zigzag(size_t points, const cplx *f) {
    double largest = 0;
    for (size_t i = 0; i + 4 < points; i++) {
        double least = INFINITY, sign = creal(f[i + 1] - f[i]) > 0 ? 1 : -1;
        for (size_t j = 0; j < 4; j++)
            least = fmin(least, (j % 2 ? -sign : sign) * creal(f[i + j + 1] - f[i + j]));
        largest = fmax(largest, least / 2);
    }
    return largest;
}

static void observe(const ks_flow_setup *setup, const ks_stepper *s, double t,
                    ks_step_record *record) {
    for (int i = 0; i < KS_PROBES; i++) {
        double reference[KS_MOMENTS];
        continuum(setup, PROBE_AT[i], t, reference);
        record->probe[i] = interpolate(setup, ks_field(s, s->moments, driven(setup)), PROBE_AT[i]);
        record->exact[i] = reference[driven(setup)];
    }
    for (int m = 0; m <= KS_TAU; m++)
        record->zigzag = fmax(record->zigzag, zigzag(s->cells, ks_field(s, s->moments, m)));
}

/* Without collisions the shear stress or the heat flux is the wall's value over sqrt(pi). */
static double flux_ratio(const ks_flow_setup *setup, const ks_stepper *s, int slot) {
    return KS_SQRT_PI * interpolate(setup, ks_field(s, s->kinetic, slot), 0.5);
}

static kinstab_status summarise(const ks_flow_setup *setup, ks_stepper *s, ks_flow *flow) {
    double t = ks_end_time(setup, flow);
    for (size_t i = 0; i < s->cells; i++) {
        continuum(setup, setup->mesh[i], t, flow->reference[i]);
        if (flow->outcome == KS_CONVERGED)
            flow->distance = fmax(flow->distance, cabs(ks_field(s, s->moments, driven(setup))[i] -
                                                       flow->reference[i][driven(setup)]));
    }
    if (isinf(t) && is_heat(setup))
        flow->heat_flux_ratio = flux_ratio(setup, s, KS_Q);
    else if (isinf(t))
        flow->stress_ratio = flux_ratio(setup, s, ks_stress_row(s, 1, 0));
    return KINSTAB_OK;
}

const ks_flow_case ks_plates = {start, NULL, wall, observe, summarise};
