#include "study/walls/wall_rate.h"

#include <stdlib.h>

#include "numerics/mirror_basis.h"
#include "solver/channel.h"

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

kinstab_status ks_wall_stepper(ks_stepper *s, const kinstab_problem *problem, ks_mesh mesh) {
    kinstab_problem p = ks_wall_problem(
        problem, problem->flow == KINSTAB_HEAT_FLOW ? KS_HEAT_BLOCK : KS_SHEAR_BLOCK);
    *s = (ks_stepper){0};
    if (mesh.count > KS_MOST_WALL_POINTS || !p.velocity)
        return KINSTAB_INVALID;
    if (!ks_check_rules(&p, ks_wall_uses(p.flow)).message && ks_channel_fault(&p, p.flow))
        return KINSTAB_SINGULAR;
    return ks_channel_stepper(s, &p, mesh.x, mesh.count);
}

/* One iteration as a linear map. On a mirrored mesh its coordinates are the even part of the state
 * and then the odd part. */
typedef struct {
    ks_stepper stepper;
    ks_mirror_basis basis;
    ks_linear_map map;
    double *vector; /* the real and imaginary parts of an eigenvector, and room for their images */
} wall_operator;

static void apply(void *context, const double *in, double *out) {
    wall_operator *w = context;
    ks_join_parts(&w->basis, in);
    ks_channel_apply(&w->stepper, w->basis.state, w->basis.state);
    ks_split_state(&w->basis, out);
}

/* What is left of an asymmetry is in the error of the rate, so it must be near rounding. That of
 * the finest tanh mesh is 3e-10. */
static bool is_mirrored(ks_mesh mesh) {
    const double *x = mesh.x, *last = x + mesh.count - 1;
    bool same = true;
    for (size_t i = 0; i + 1 < mesh.count; i++) {
        double width = x[i + 1] - x[i], image = *(last - i) - *(last - i - 1);
        same = same && fabs(width - image) <= 1e-9 * width;
    }
    return same;
}

static kinstab_status make_operator(wall_operator *w, const kinstab_problem *problem,
                                    ks_mesh mesh) {
    const ks_stepper *s = &w->stepper;
    KS_TRY(ks_wall_stepper(&w->stepper, problem, mesh));
    size_t size = ks_channel_size(s), points = mesh.count;
    ks_image *images = malloc(size * sizeof *images);
    for (size_t i = 0; images && i < size; i++) {
        int sign = ks_moment_in(s, s->slots[i / points])->parity & 1 ? -1 : 1;
        images[i] = sign * (ks_image)(i / points * points + points - i % points);
    }
    bool mirrored = is_mirrored(mesh) && problem->velocity->mirrored;
    kinstab_status status =
        images ? ks_mirror_basis_new(&w->basis, size, mirrored, images) : KINSTAB_NO_MEMORY;
    free(images);
    w->map = (ks_linear_map){.apply = apply, .context = w};
    ks_split_map(&w->basis, &w->map);
    w->vector = malloc(4 * size * sizeof *w->vector);
    return w->vector ? status : KINSTAB_NO_MEMORY;
}

static double work_of(const wall_operator *w, ks_mesh mesh, int sweeps, double steps) {
    double nodes = w->stepper.grid ? (double)w->stepper.grid->count : 0;
    return (steps + SET_UP) * (double)mesh.count * (POINT_WORK + SWEEP_WORK * nodes * sweeps) +
           steps * steps *
               (BASIS_WORK * (double)w->basis.size + RITZ_WORK * (double)w->basis.order * steps);
}

/* The matrix of the synthetic equations is rounded once, and all products share that error. It
 * shows in the residual on an operator that is built again from numbers a few roundings away. */
static kinstab_status find_eigenpair(wall_operator *w, kinstab_problem p, ks_mesh mesh,
                                     ks_goal goal, ks_dominant *found) {
    KS_TRY(make_operator(w, &p, mesh));
    KS_TRY(ks_spectral_radius(&w->map, goal, found, w->vector));
    double rate = cabs(found->value);
    if (ks_allowed_error(goal, rate) >= ABOVE_ROUNDING * rate) {
        found->error = fmax(found->error, ABOVE_ROUNDING * rate);
        return KINSTAB_OK;
    }
    p.kn *= 1 + 7 * KS_EPS;
    p.dt *= 1 - 5 * KS_EPS;
    p.delta_eff *= 1 - 3 * KS_EPS;
    ks_stepper_free(&w->stepper);
    KS_TRY(ks_wall_stepper(&w->stepper, &p, mesh));
    double residual = ks_residual(&w->map, found->value, w->vector, w->vector + 2 * w->basis.size);
    /* No residual shows the rounding of the eigenproblem itself, an epsilon for each unknown. */
    residual += (double)w->basis.size * KS_EPS * rate;
    found->error = fmax(found->error, found->condition * residual);
    return KINSTAB_OK;
}

static kinstab_status take_shape(const wall_operator *w, cplx eigenvalue, ks_wall_shape *shape) {
    size_t size = w->basis.size;
    cplx *values = calloc(size, sizeof *values), largest = 0;
    if (!values)
        return KINSTAB_NO_MEMORY;
    for (size_t half = 0; half < 2; half++) {
        ks_join_parts(&w->basis, w->vector + half * size);
        for (size_t i = 0; i < size; i++)
            values[i] += (half ? I : 1) * w->basis.state[i];
    }
    for (size_t i = 0; i < size; i++)
        largest = ks_abs2(values[i]) > ks_abs2(largest) ? values[i] : largest;
    for (size_t i = 0; i < size; i++)
        values[i] /= largest;
    *shape = (ks_wall_shape){ks_channel_moments(&w->stepper), .eigenvalue = eigenvalue,
                             .values = values};
    memcpy(shape->moment, w->stepper.slots, sizeof shape->moment);
    return KINSTAB_OK;
}

/* On a mirrored mesh a mode is as high at one wall as at the other, and the first is taken. */
static void locate(const wall_operator *w, const ks_wall_shape *shape, ks_mesh mesh,
                   ks_bounded_mode *mode) {
    double *squares = memset(w->basis.state, 0, mesh.count * sizeof *squares);
    size_t peak = 0, from, to;
    for (size_t i = 0; i < w->basis.size; i++)
        squares[i % mesh.count] += ks_abs2(shape->values[i]);
    for (size_t i = 0; i < (w->basis.order > 1 ? (mesh.count + 1) / 2 : mesh.count); i++)
        peak = squares[i] > squares[peak] ? i : peak;
    ks_half_height(squares, 1, mesh.count, peak, &from, &to);
    mode->peak = mesh.x[peak];
    mode->from = mesh.x[from];
    mode->to = mesh.x[to];
}

ks_bounded_mode ks_wall_rate(const kinstab_problem *problem, ks_mesh mesh, ks_goal goal,
                             ks_wall_shape *shape) {
    ks_bounded_mode mode = ks_no_bounded_mode();
    wall_operator w = {0};
    ks_dominant found = {0};
    if (shape)
        *shape = (ks_wall_shape){0};
    mode.kn = problem->kn;
    mode.stress = problem->stress;
    mode.status = find_eigenpair(&w, *problem, mesh, goal, &found);
    if (mode.status == KINSTAB_OK && shape)
        mode.status = take_shape(&w, found.value, shape);
    if (mode.status == KINSTAB_OK) {
        mode.rate = cabs(found.value);
        mode.error = found.error;
        if (shape)
            locate(&w, shape, mesh, &mode);
    }
    mode.work = work_of(&w, mesh, problem->sweeps, found.products);
    ks_stepper_free(&w.stepper);
    ks_mirror_basis_free(&w.basis);
    free(w.vector);
    return mode;
}
