#include "study/walls/wall_poles.h"

#include "numerics/walk.h"
#include "solver/channel.h"

/* The step in s for dL/ds. It is long because it divides the rounding of L, and it only scales the
 * distance by a few hundredths. */
static const double STEP = 0.05;

/* CIS has no poles, and no peaks: its rate falls with Kn and rises with dt. This distance still
 * samples it once a decade near 1, where each of its rates is dear. */
static const double WITHOUT_POLES = 12;

/* Sound differences keep every pole at a distance of about 1 or more. */
static const double TOO_NEAR = 0.3;

/* Nearer than this to a pole in dt, the rate is as a rule far above 1 already. */
static const double NEAREST_IN_DT = 0.05;

/* The synthetic equations at s and at s + STEP. */
typedef struct {
    ks_stepper here, stepped;
} pencil;

static void apply(void *context, const double *in, double *out) {
    pencil *p = context;
    ks_channel_compare(&p->here, &p->stepped, in, out);
    for (size_t i = 0; i < ks_channel_size(&p->here); i++)
        out[i] /= STEP;
}

static kinstab_status solve_pencil(pencil *p, kinstab_problem problem, ks_mesh mesh,
                                   ks_parameter id, ks_dominant *found) {
    KS_TRY(ks_wall_stepper(&p->here, &problem, mesh));
    ks_set(&problem, id, ks_get(&problem, id) * (1 + STEP));
    KS_TRY(ks_wall_stepper(&p->stepped, &problem, mesh));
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
    ks_stepper_free(&p.stepped);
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
    return fmin(distance, fmax(NEAREST_IN_DT, newton_step(problem, mesh, KS_P_DT)));
}

typedef struct {
    kinstab_problem problem;
    ks_mesh mesh;
} problem_on_mesh;

static double distance_at(const void *context, double dt) {
    problem_on_mesh m = *(const problem_on_mesh *)context;
    m.problem.dt = dt;
    return newton_step(&m.problem, m.mesh, KS_P_DT);
}

/* A true pole that the scan has passed is complex. If the Newton step points along the real axis,
 * where the scan met no pole, it is an error of taking L for linear in s. */
static bool lies_off_axis(problem_on_mesh m, double dt) {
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
    problem_on_mesh m = {*problem, mesh};
    ks_curve curve = {.reach = distance_at, .context = &m};
    double dt = ks_walk_nearest_pole(&curve, shortest, longest, &distance);
    bool found = distance == 0 || (distance < TOO_NEAR && lies_off_axis(m, dt));
    return (ks_wall_pole){found ? dt : NAN, problem->kn, distance == 0};
}
