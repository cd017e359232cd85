#include "study/walls/wall_rate.h"

#include <stdlib.h>
#include <string.h>

#include "kinetic/velocity.h"
#include "study/walls/wall_operator.h"

/* Seconds for a point in one product; for a point and a velocity in one sweep; for an unknown and a
 * pair of steps in keeping the basis orthogonal; and for a cube of steps in the eigenproblems. */
static const double POINT_WORK = 1.5e-7, SWEEP_WORK = 6e-9, BASIS_WORK = 1e-9, RITZ_WORK = 3e-9;

/* Building the operator costs about as much as this many products. */
enum { SET_UP = 6 };

/* Rounding has not been seen to move a rate by a hundredth of this. */
static const double ABOVE_ROUNDING = 1e-3;

int ks_wall_steps_beyond(double work) {
    return 2 + (int)cbrt(fmin(fmax(0, work), 1e9) / RITZ_WORK);
}

static double work_of(const ks_wall_operator *w, int sweeps, double steps) {
    const ks_channel *c = &w->channel;
    double parts = w->mirrored ? 2 : 1, nodes = c->grid ? (double)c->grid->count : 0;
    return (steps + SET_UP) * (double)c->points * (POINT_WORK + SWEEP_WORK * nodes * sweeps) +
           steps * steps * (BASIS_WORK * (double)c->size + RITZ_WORK * parts * steps);
}

static double height(const ks_wall_shape *shape, size_t points, size_t i) {
    double square = 0;
    for (size_t field = 0; field < (size_t)shape->count; field++)
        square += ks_abs2(shape->values[field * points + i]);
    return sqrt(square);
}

/* On a mirrored mesh a mode is as high at one wall as at the other, and the first is taken. */
static void find_home(const ks_wall_shape *shape, ks_mesh mesh, bool mirrored, ks_wall_mode *mode) {
    size_t peak = 0, count = mesh.count;
    for (size_t i = 0; i < (mirrored ? (count + 1) / 2 : count); i++)
        peak = height(shape, count, i) > height(shape, count, peak) ? i : peak;
    size_t from = peak, to = peak;
    double half = height(shape, count, peak) / 2;
    /* A mode may alternate from point to point, so one low point does not end it. */
    for (size_t i = peak; i-- > 0 && from - i <= 2;)
        from = height(shape, count, i) >= half ? i : from;
    for (size_t i = peak + 1; i < count && i - to <= 2; i++)
        to = height(shape, count, i) >= half ? i : to;
    mode->peak = mesh.x[peak];
    mode->from = mesh.x[from];
    mode->to = mesh.x[to];
}

static kinstab_status take_shape(ks_wall_operator *w, cplx eigenvalue, const double *vector,
                                 ks_wall_shape *shape) {
    size_t size = w->channel.size;
    cplx *values = calloc(size, sizeof *values), largest = 0;
    if (!values)
        return KINSTAB_NO_MEMORY;
    for (size_t half = 0; half < 2; half++) {
        const double *state = ks_wall_state(w, vector + half * size);
        for (size_t i = 0; i < size; i++)
            values[i] += half ? I * state[i] : state[i];
    }
    for (size_t i = 0; i < size; i++)
        largest = ks_abs2(values[i]) > ks_abs2(largest) ? values[i] : largest;
    for (size_t i = 0; i < size; i++)
        values[i] /= largest;
    shape->eigenvalue = eigenvalue;
    shape->values = values;
    shape->count = w->channel.moment_count;
    memcpy(shape->moment, w->channel.moment, sizeof shape->moment);
    return KINSTAB_OK;
}

/* The matrix of the synthetic equations is rounded once, and all products share that error. It
 * shows in the residual on an operator that is built again from numbers a few roundings away. */
static kinstab_status twin_residual(kinstab_problem p, ks_mesh mesh, cplx value, double *vector,
                                    double *residual) {
    ks_wall_operator twin;
    p.kn *= 1 + 7 * KS_EPS;
    p.dt *= 1 - 5 * KS_EPS;
    p.delta_eff *= 1 - 3 * KS_EPS;
    kinstab_status status = ks_wall_operator_new(&twin, &p, mesh);
    if (status == KINSTAB_OK)
        *residual = ks_residual(&twin.map, value, vector, vector + 2 * twin.channel.size);
    ks_wall_operator_free(&twin);
    return status;
}

/* `vector` has room for the eigenvector and for its image. */
static kinstab_status find_mode(const kinstab_problem *problem, ks_mesh mesh, ks_wall_operator *w,
                                ks_goal goal, double *vector, ks_dominant *found) {
    double residual = 0;
    if (!vector)
        return KINSTAB_NO_MEMORY;
    KS_TRY(ks_spectral_radius(&w->map, goal, found, vector));
    double rate = cabs(found->value);
    if (ks_allowed_error(goal, rate) >= ABOVE_ROUNDING * rate) {
        found->error = fmax(found->error, ABOVE_ROUNDING * rate);
        return KINSTAB_OK;
    }
    KS_TRY(twin_residual(*problem, mesh, found->value, vector, &residual));
    /* No residual shows the rounding of the eigenproblem itself, an epsilon for each unknown. */
    residual += (double)w->channel.size * KS_EPS * rate;
    found->error = fmax(found->error, found->condition * residual);
    return KINSTAB_OK;
}

static ks_wall_mode analyse(const kinstab_problem *problem, ks_mesh mesh, ks_goal goal,
                            ks_wall_shape *shape) {
    ks_wall_mode mode = ks_no_wall_mode();
    ks_wall_operator w;
    ks_dominant found = {0};
    mode.kn = problem->kn;
    mode.stress = problem->stress;
    mode.status = ks_wall_operator_new(&w, problem, mesh);
    double *vector = mode.status == KINSTAB_OK ? malloc(4 * w.channel.size * sizeof *vector) : NULL;
    if (mode.status == KINSTAB_OK)
        mode.status = find_mode(problem, mesh, &w, goal, vector, &found);
    if (mode.status == KINSTAB_OK && shape)
        mode.status = take_shape(&w, found.value, vector, shape);
    if (mode.status == KINSTAB_OK) {
        mode.rate = cabs(found.value);
        mode.error = found.error;
        if (shape)
            find_home(shape, mesh, w.mirrored, &mode);
    }
    mode.work = work_of(&w, problem->sweeps, found.products);
    free(vector);
    ks_wall_operator_free(&w);
    return mode;
}

ks_wall_mode ks_wall_estimate(const kinstab_problem *problem, ks_mesh mesh, ks_goal goal,
                              bool locate) {
    ks_wall_shape shape = {0};
    ks_wall_mode mode = analyse(problem, mesh, goal, locate ? &shape : NULL);
    free(shape.values);
    return mode;
}

ks_wall_mode ks_wall_eigenmode(const kinstab_problem *problem, ks_mesh mesh, ks_wall_shape *shape) {
    *shape = (ks_wall_shape){0};
    return analyse(problem, mesh, KS_EVERY_DIGIT, shape);
}

kinstab_status ks_wall_rate(const kinstab_problem *problem, ks_mesh mesh, bool locate,
                            ks_wall_mode *mode) {
    *mode = ks_wall_estimate(problem, mesh, KS_EVERY_DIGIT, locate);
    return mode->status;
}
