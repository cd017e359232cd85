/* With L the matrix of the synthetic equations and s the logarithm of a parameter, L + t dL/ds is
 * singular where -1/t is an eigenvalue of L^-1 dL/ds. So the inverse of its spectral radius is a
 * Newton step to the nearest pole. A determinant's sign would not do: each wall of a mirrored mesh
 * has the same pole, and a complex one raises a peak too. */
#include "study/walls/wall_poles.h"

#include "numerics/scan.h"
#include "solver/channel.h"

/* The step in s for dL/ds. It is long because it divides the rounding of L, and it only scales the
 * distance by a few hundredths. */
static const double NUDGE = 0.05;

/* CIS has no poles, and no peaks: its rate falls with Kn and rises with dt. This distance still
 * samples it once a decade near 1, where each of its rates is dear. */
static const double WITHOUT_POLES = 12;

/* Sound differences keep every pole at a distance of about 1 or more. */
static const double TOO_NEAR = 0.3;

/* Nearer than this to a pole in dt, the rate is as a rule far above 1 already. */
static const double LEAST_BORROWED = 0.05;

typedef struct {
    ks_stepper here, nudged;
} pencil;

static void apply(void *context, const double *in, double *out) {
    pencil *p = context;
    ks_channel_compare(&p->here, &p->nudged, in, out);
    for (size_t i = 0; i < ks_channel_size(&p->here); i++)
        out[i] /= NUDGE;
}

static kinstab_status solve_pencil(pencil *p, kinstab_problem problem, ks_mesh mesh,
                                   ks_parameter id, ks_dominant *found) {
    KS_TRY(ks_wall_stepper(&p->here, &problem, mesh));
    ks_set(&problem, id, ks_get(&problem, id) * (1 + NUDGE));
    KS_TRY(ks_wall_stepper(&p->nudged, &problem, mesh));
    ks_linear_map map = {.apply = apply, .context = p, .part = {ks_channel_size(&p->here)}};
    ks_goal rough = {.tolerance = 0.5, .level = INFINITY, .floor = 1.5};
    return ks_spectral_radius(&map, rough, found, NULL);
}

/* The largest eigenvalue of L^-1 dL/ds, roughly. Zero for equations that cannot be solved: they
 * have no rate either, which ends any search. */
static cplx sensitivity(const kinstab_problem *problem, ks_mesh mesh, ks_parameter id) {
    pencil p = {0};
    ks_dominant found;
    kinstab_status status = solve_pencil(&p, *problem, mesh, id, &found);
    ks_stepper_free(&p.here);
    ks_stepper_free(&p.nudged);
    return status == KINSTAB_OK ? found.value : 0;
}

static double newton_step(const kinstab_problem *problem, ks_mesh mesh, ks_parameter id) {
    return 1 / fmax(1, cabs(sensitivity(problem, mesh, id)));
}

bool ks_may_have_poles(const kinstab_problem *p, ks_mesh mesh) {
    bool even = true;
    for (const double *x = mesh.x; x + 2 < mesh.x + mesh.count; x++)
        even = even && fabs((x[2] - x[1]) / (x[1] - x[0]) - 1) < 1e-9;
    return ks_is_synthetic(p) && !even && p->wall_closure == KINSTAB_KINETIC_CLOSURE &&
           (p->flow == KINSTAB_HEAT_FLOW || p->synthetic_stencil == KINSTAB_CENTRAL4);
}

/* A synthetic scheme is taken to change within a distance of 1 even where L does not. */
double ks_pole_distance(const kinstab_problem *problem, ks_mesh mesh, ks_parameter id) {
    if (!ks_is_synthetic(problem))
        return WITHOUT_POLES;
    if (id == KS_P_RELAX || !ks_may_have_poles(problem, mesh))
        return 1;
    double distance = newton_step(problem, mesh, id);
    if (id == KS_P_DT || isinf(problem->dt))
        return distance;
    /* A pole that this parameter does not move still magnifies what it does to the sweep. */
    return fmin(distance, fmax(LEAST_BORROWED, newton_step(problem, mesh, KS_P_DT)));
}

typedef struct {
    kinstab_problem problem;
    ks_mesh mesh;
} meshed;

static double distance_at(const void *context, double dt) {
    meshed m = *(const meshed *)context;
    m.problem.dt = dt;
    return newton_step(&m.problem, m.mesh, KS_P_DT);
}

/* A pole that was passed lies beside the axis. One that is said to lie on it, and was not met, came
 * from taking L for linear. */
static bool lies_off_axis(meshed m, double dt) {
    m.problem.dt = dt;
    cplx value = sensitivity(&m.problem, m.mesh, KS_P_DT);
    return fabs(cimag(value)) > fabs(creal(value));
}

/* A pole is where the time term balances another: between the times in which sound or diffusion
 * cross the finest cell and the whole gap. GSIS-I has a smaller viscosity only on short steps. */
ks_wall_pole ks_find_wall_pole(const kinstab_problem *problem, ks_mesh mesh) {
    if (!ks_is_synthetic(problem))
        return (ks_wall_pole){NAN, problem->kn, false};
    double length = mesh.x[mesh.count - 1] - mesh.x[0], finest = length, distance;
    double viscosity = creal(ks_implicit_weight(problem, 1, 0));
    for (size_t i = 0; i + 1 < mesh.count; i++)
        finest = fmin(finest, mesh.x[i + 1] - mesh.x[i]);
    double shortest = 0.01 * finest * fmin(1, finest / viscosity),
           longest = 100 * length * (viscosity > 0 ? fmax(1, length / viscosity) : 1);
    meshed m = {*problem, mesh};
    ks_curve curve = {.reach = distance_at, .context = &m};
    double dt = ks_scan_nearest_pole(&curve, shortest, longest, &distance);
    bool found = distance == 0 || (distance < TOO_NEAR && lies_off_axis(m, dt));
    return (ks_wall_pole){found ? dt : NAN, problem->kn, distance == 0};
}
