/* Couette flow and heat transfer between diffuse walls: oscillatory, or steady if the time step is
 * infinite. The problem's flow says which. */
#include "solver/flows/continuum.h"
#include "solver/flows/flow.h"

static const double PROBE_AT[KS_PROBES] = {0.15, 0.5};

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
    double value = 0;
    while (first + 4 < setup->points && x[first + 2] < at)
        first++;
    for (size_t i = first; i < first + 4; i++) {
        double weight = 1;
        for (size_t j = first; j < first + 4; j++)
            weight *= j == i ? 1 : (at - x[j]) / (x[i] - x[j]);
        value += weight * creal(field[i]);
    }
    return value;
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

static void summarise(const ks_flow_setup *setup, const ks_stepper *s, ks_flow *flow) {
    double t = flow->steps ? (double)flow->steps * setup->problem.dt : 0;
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
}

kinstab_status ks_plates(const ks_flow_setup *setup, ks_flow *flow) {
    ks_channel channel;
    *flow = (ks_flow){0};
    kinstab_status status = ks_channel_new(&channel, &setup->problem,
                                           is_heat(setup) ? KINSTAB_HEAT_FLOW : KINSTAB_SHEAR_FLOW,
                                           setup->mesh, setup->points);
    if (status == KINSTAB_OK)
        status = ks_march(&channel.stepper, setup,
                          &(ks_flow_hooks){.wall = wall, .observe = observe}, flow);
    if (status == KINSTAB_OK)
        summarise(setup, &channel.stepper, flow);
    ks_channel_free(&channel);
    return status;
}
