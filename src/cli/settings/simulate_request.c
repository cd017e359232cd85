#include "cli/settings/simulate_request.h"

#include <stdlib.h>

#include "cli/settings/data_files.h"
#include "cli/settings/iteration.h"
#include "cli/settings/run/checked_run.h"
#include "kinetic/rules.h"

/* The place of `box` among the cases, after the paper's flows. */
enum { BOX = KS_FOURIER + 1 };

enum { MOST_RUNS = 256, MOST_STEPS = 10000000 };

/* BGK, with cells that follow from the points. */
#define FLOW_DEFAULTS(kn, dt, theta)                                                               \
    .own = KS_ONLY(KS_P_DX) | KS_ONLY(KS_P_FREQUENCY), .usual[KS_P_PR] = 1,                        \
    .usual[KS_P_KN] = (kn), .usual[KS_P_DT] = (dt), .usual[KS_P_THETA] = (theta)

#define BETWEEN_PLATES                                                                             \
    .t_end = 60, .points = {KS_FEWEST_POINTS, 121, 100000}, .max_iterations = 20000,               \
    .can_show = SHOW_ALL & ~SHOW_CONTOUR, .shows = SHOW_PROFILE | SHOW_ITERATIONS,                 \
    .foreign = {OPT_THETA, OPT_PERTURB, OPT_NYQUIST}

enum { SHOW_ALL = SHOW_HISTORY | SHOW_PROFILE | SHOW_CONTOUR | SHOW_ITERATIONS };

static const struct {
    const char *name;
    defaults problem;
    double t_end;
    struct {
        double least, usual, most;
    } points;
    size_t max_iterations;
    unsigned can_show, shows;
    unsigned uses;         /* of kinetic/rules.h, beyond those of every case */
    option_id foreign[10]; /* options of the other cases, ended by 0 */
    unsigned flows;        /* the values of --flow that it takes, one bit each */
    const char *why_those;
} CASES[] = {
    [KS_CRBS] = {"crbs",
                 {FLOW_DEFAULTS(1e-3, 0.01, 2 * KS_PI), .usual[KS_P_CONSISTENCY] = 1,
                  .velocity = "hermite:6"},
                 .t_end = 30,
                 .points = {1, 1, 1},
                 .max_iterations = 20000,
                 .can_show = SHOW_HISTORY | SHOW_ITERATIONS,
                 .shows = SHOW_HISTORY | SHOW_ITERATIONS,
                 .foreign = {OPT_STEADY, OPT_POINTS, OPT_MESH, OPT_PERTURB, OPT_NYQUIST,
                             OPT_KINETIC_STENCIL, OPT_SYNTHETIC_STENCIL, OPT_SYNTHETIC_FLUX,
                             OPT_SWEEP_SOLVER},
                 .flows = 1 << KINSTAB_HEAT_FLOW | 1 << KINSTAB_ALL_FLOWS,
                 .why_those = "its force drives sound, so its flow is heat or all"},
    [KS_TAYLOR] = {"taylor",
                   {FLOW_DEFAULTS(1e-4, 10, 1), .usual[KS_P_DIMENSIONS] = 2,
                    .velocity = "hermite:6"},
                   .t_end = 200,
                   .points = {5, 16, 128},
                   .max_iterations = 500,
                   .can_show = SHOW_ALL,
                   .shows = SHOW_ALL,
                   .foreign = {OPT_STEADY, OPT_MESH, OPT_THETA, OPT_FREQUENCY},
                   .flows = 1 << KINSTAB_ALL_FLOWS,
                   .why_those = "it varies along two axes, so its flow is all"},
    [KS_COUETTE] = {"couette",
                    {FLOW_DEFAULTS(1e-3, 1, 1), WALL_DEFAULTS},
                    BETWEEN_PLATES,
                    .flows = 1 << KINSTAB_SHEAR_FLOW,
                    .why_those = "its flow is shear; `simulate fourier` runs the heat block",
                    .uses = KS_SHEAR_AT_WALLS},
    [KS_FOURIER] = {"fourier",
                    {FLOW_DEFAULTS(0.1, 1, 1), WALL_DEFAULTS,
                     .usual[KS_P_FLOW] = KINSTAB_HEAT_FLOW},
                    BETWEEN_PLATES,
                    .flows = 1 << KINSTAB_HEAT_FLOW,
                    .why_those = "its flow is heat; `simulate couette` runs the shear block",
                    .uses = KS_HEAT_AT_WALLS},
};

/* A user's mesh is scaled to the unit gap, by which Kn is defined. */
static void read_mesh(job *j, simulate_request *r) {
    size_t count = get_mesh(j, &r->meshes[0]);
    double *x = r->meshes[0], first = count ? x[0] : 0, gap = count ? x[count - 1] - first : 1;
    for (size_t i = 0; i < count; i++)
        x[i] = (x[i] - first) / gap;
    r->points[0] = (double)count;
}

static void read_meshes(job *j, const request *s, simulate_request *r) {
    ks_flow_kind kind = r->kind;
    double least = CASES[kind].points.least, most = CASES[kind].points.most;
    /* Between plates a plane of the grid is reduced to two nodes. A sweep solver needs room too. */
    size_t nodes = ks_has_plates(kind) ? 2 * largest_grid(s).planes : largest_grid(s).nodes;
    double copies = given(j, OPT_SWEEP_SOLVER) ? 3 : 1;
    exclusive(j, OPT_MESH, OPT_POINTS);
    r->points[0] = CASES[kind].points.usual;
    r->mesh_count = given(j, OPT_POINTS)
                        ? get_numbers(j, OPT_POINTS, KS_RANGE(POSITIVE), MOST_MESHES, r->points)
                        : 1;
    if (given(j, OPT_MESH))
        read_mesh(j, r);
    for (size_t i = 0; i < r->mesh_count && !j->failed; i++) {
        double n = r->points[i];
        if (n < least || n > most || n != floor(n))
            reject(j, given(j, OPT_MESH) ? OPT_MESH : OPT_POINTS,
                   "%s takes a whole number of points from %g to %g", CASES[kind].name, least,
                   most);
        else if (!ks_stepper_fits(nodes, (size_t)(kind == KS_TAYLOR ? copies * n * n : n)))
            reject_job(j, "the solver holds 64^3 velocities and 2^25 values of h at most, or a "
                          "third of that with --sweep-solver");
        else if (ks_has_plates(kind) && !r->meshes[i])
            ks_tanh_mesh((size_t)n, r->meshes[i] = allocate((size_t)n, sizeof(double)));
    }
}

static size_t count_steps(job *j, ks_flow_kind kind, double dt) {
    double t_end = get_number(j, OPT_T_END, KS_RANGE(POSITIVE), CASES[kind].t_end),
           steps = fmax(1, round(t_end / dt));
    if (isinf(dt) && !ks_has_plates(kind))
        reject(j, OPT_DT, "only couette and fourier have a steady flow");
    if (steps > MOST_STEPS)
        return reject_job(j, "t-end / dt is %.3g steps, past the limit of %d", steps, MOST_STEPS);
    if (isfinite(dt) && fabs(steps * dt / t_end - 1) > 1e-9 && !j->trial && !j->failed)
        warn("%g is not a whole number of steps of %g, so the run ends at t = %g", t_end, dt,
             steps * dt);
    return (size_t)steps;
}

static ks_flow_setup read_run(job *j, const simulate_request *r, const request *s, size_t index) {
    ks_flow_kind kind = r->kind;
    kinstab_problem p = ks_sweep_problem(&s->sweep, index / r->mesh_count);
    size_t points = (size_t)r->points[index % r->mesh_count];
    p.dx[0] = p.dx[1] = p.dx[2] = 1 / (double)points;
    /* That of sound, or the paper's for a plate. */
    double usual_omega = kind == KS_CRBS ? p.theta * sqrt(5.0 / 6) : 0.1;
    return (ks_flow_setup){
        .problem = p,
        .steps = count_steps(j, kind, p.dt),
        .tolerance = s->tolerance,
        .max_iterations = get_count(j, OPT_MAX_ITERATIONS, 1, 1000000000,
                                    isinf(p.dt) ? 1000000 : CASES[kind].max_iterations),
        .omega = given(j, OPT_FREQUENCY)
                     ? 2 * KS_PI * get_number(j, OPT_FREQUENCY, KS_RANGE(POSITIVE), 1)
                     : usual_omega,
        .points = points,
        .mesh = r->meshes[index % r->mesh_count],
        .drop_nyquist = get_choice(j, OPT_NYQUIST, false),
        .perturbation = get_number(j, OPT_PERTURB, KS_RANGE(NOT_NEGATIVE), 0),
        .seed = get_seed(j)};
}

static void check_method(job *j, ks_flow_kind kind, const kinstab_problem *p) {
    const char *broken = ks_check_rules(p, KS_PAPER_FLOW | KS_SOLVED | CASES[kind].uses).message;
    if (!p->velocity)
        reject(j, OPT_VELOCITY, "a solver needs a discrete velocity grid");
    if (p->flow != KINSTAB_FLOW_UNSAID && !(CASES[kind].flows >> p->flow & 1))
        reject(j, OPT_FLOW, "it does not suit %s: %s", CASES[kind].name, CASES[kind].why_those);
    if (broken)
        reject_job(j, "%s", broken);
    if (kind == KS_TAYLOR && p->dimensions < 2)
        reject(j, OPT_DIMENSIONS, "the vortex varies along two axes");
    if (isinf(p->dt) && p->r != p->stream_weight)
        reject_job(j, "a steady flow needs r = s; otherwise the weights change its Knudsen number");
}

/* A default that cannot run between these walls gives way. Returns what has changed. */
static ks_parameter_set suit_walls(const job *j, ks_flow_kind kind, kinstab_problem *p) {
    ks_parameter_set changed = 0;
    if (!given(j, OPT_SYNTHETIC_STENCIL) && ks_walls_need_central2(p, CASES[kind].uses)) {
        p->synthetic_stencil = KINSTAB_CENTRAL2;
        changed |= KS_ONLY(KS_P_SYNTHETIC_STENCIL);
    }
    if (!given(j, OPT_SYNTHETIC_FLUX) && kind == KS_FOURIER && isinf(p->dt) && ks_is_synthetic(p)) {
        p->synthetic_flux = KINSTAB_RHIE_CHOW;
        changed |= KS_ONLY(KS_P_SYNTHETIC_FLUX);
    }
    return changed;
}

static void add_runs(job *j, const request *s, simulate_request *r) {
    ks_flow_kind kind = r->kind;
    r->runs = allocate(MOST_RUNS, sizeof *r->runs);
    for (; !j->failed && r->count < s->rows * r->mesh_count; r->count++) {
        ks_flow_setup *run = &r->runs[r->count].setup;
        *run = read_run(j, r, s, r->count);
        r->chosen |= ks_has_plates(kind) ? suit_walls(j, kind, &run->problem) : 0;
        check_method(j, kind, &run->problem);
        if (run->omega == 0)
            reject(j, OPT_THETA, "there is no sound at theta = 0");
    }
    if (r->chosen & KS_ONLY(KS_P_SYNTHETIC_STENCIL))
        remark(j, "the %s has three-point differences, so the synthetic stencil is central2",
               kind == KS_FOURIER ? "heat block" : "flux closure");
    if (r->chosen & KS_ONLY(KS_P_SYNTHETIC_FLUX))
        remark(j, "the steady heat block needs a face flux, so the synthetic flux is rhie-chow");
}

static void refuse_foreign(job *j, const option_id *foreign, const char *name) {
    for (const option_id *id = foreign; *id; id++)
        if (given(j, *id))
            reject(j, *id, "it does not apply to %s", name);
}

static void read_show(job *j, unsigned usual, unsigned possible, simulate_request *r) {
    r->show = get_set(j, OPT_SHOW, "history|profile|contour|iterations", usual);
    if (r->show & ~possible)
        reject(j, OPT_SHOW, "%s has no such plot", r->name);
}

static void note_idle_options(job *j, simulate_request *r) {
    bool unsteady = false;
    for (size_t i = 0; i < r->count; i++)
        unsteady = unsteady || isfinite(r->runs[i].setup.problem.dt);
    idle_unless(j, OPT_STRESS, r->kind != KS_COUETTE, "the two forms are the same in shear flow");
    idle_unless(j, OPT_SYNTHETIC_FLUX, r->kind != KS_COUETTE,
                "rhie-chow acts on the pressure, which shear flow leaves alone");
    idle_unless(j, OPT_T_END, unsteady, "the flow is steady");
    idle_unless(j, OPT_FREQUENCY, unsteady, "the flow is steady");
    r->common.facts = (unsteady ? KS_KEEPS_H : 0) | (ks_has_plates(r->kind) ? KS_WALLED : 0);
}

static void read_paper_flow(job *j, simulate_request *r) {
    request *s = &r->common;
    ks_flow_kind kind = r->kind = (ks_flow_kind)get_choice(j, OPT_CASE, KS_CRBS);
    static const option_id OF_A_BOX[] = {OPT_SIDES,    OPT_SUBDOMAINS, OPT_DRIVE,
                                         OPT_LENGTH,   OPT_DX,         OPT_VISCOSITY,
                                         OPT_PRESSURE, OPT_MESH_UNIT,  0};
    defaults d = CASES[kind].problem;
    if (!given(j, OPT_CASE))
        reject_job(j, "simulate needs a case: crbs, taylor, couette, fourier or box");
    if (ks_has_plates(kind) && get_switch(j, OPT_STEADY)) {
        exclusive(j, OPT_STEADY, OPT_DT);
        d.usual[KS_P_DT] = INFINITY;
    }
    r->name = CASES[kind].name;
    refuse_foreign(j, CASES[kind].foreign, r->name);
    refuse_foreign(j, OF_A_BOX, r->name);
    read_iteration(j, d, s);
    /* Here the frequency is that of the drive, and no parameter of the iteration. */
    s->given &= ~KS_ONLY(KS_P_FREQUENCY);
    read_show(j, CASES[kind].shows & (isinf(d.usual[KS_P_DT]) ? SHOW_PROFILE : ~0U),
              CASES[kind].can_show, r);
    if (!j->failed)
        read_meshes(j, s, r);
    if (s->rows * r->mesh_count > MOST_RUNS)
        reject_job(j, "that is %zu runs, past the limit of %d", s->rows * r->mesh_count, MOST_RUNS);
    add_runs(j, s, r);
    note_idle_options(j, r);
}

/* A box is read as `check --sides` reads it, but it is one gas and not an interval of them. */
static void read_box(job *j, simulate_request *r) {
    static const option_id FOREIGN[] = {OPT_T_END,   OPT_THETA, OPT_PERTURB,
                                        OPT_NYQUIST, OPT_SEED,  0};
    request *s = &r->common;
    asked_run run = {0};
    r->name = "box";
    refuse_foreign(j, FOREIGN, "box, which takes one step from rest, or is steady");
    if (!given(j, OPT_SIDES) || !given(j, OPT_DRIVE))
        reject_job(j, "a box needs --sides and --drive, as in --sides wall --drive lid");
    if (get_switch(j, OPT_STEADY) && !given(j, OPT_DT))
        j->settings[OPT_DT].text = "inf";
    if (!j->failed)
        read_case(j, s, &run);
    r->edges = run.mesh;
    r->problems = allocate(s->rows + 1, sizeof *r->problems);
    if (j->failed)
        return;
    if (get_switch(j, OPT_STEADY) && isfinite(run.c.problem.dt))
        exclusive(j, OPT_STEADY, OPT_DT);
    if (run.c.run.kn_max > run.c.problem.kn || ks_length(run.c.run.mach_max) > 0)
        reject_job(j, "a simulation has one Knudsen number and one mean flow, and no interval");
    if (isfinite(run.c.problem.dt))
        remark(j, "with a finite dt, the flow is that of the first time step from rest");
    r->box = ks_box_of(&run.c);
    for (size_t i = 0; i < s->rows; i++)
        r->problems[i] = case_of(s, &run, i).problem;
    r->max_iterations = get_count(j, OPT_MAX_ITERATIONS, 1, 1000000000, 0);
    int extended = 0;
    for (int d = 0; d < r->box.dimensions; d++)
        extended += r->box.cells[d] > 1;
    unsigned maps = extended > 1 ? SHOW_CONTOUR : 0;
    read_show(j, (maps ? maps : SHOW_PROFILE) | SHOW_ITERATIONS,
              maps | SHOW_PROFILE | SHOW_ITERATIONS, r);
}

void read_simulate_request(job *j, simulate_request *r) {
    *r = (simulate_request){0};
    begin_request(j, TABLE_FORMATS, &r->common);
    (get_choice(j, OPT_CASE, KS_CRBS) == BOX ? read_box : read_paper_flow)(j, r);
    r->fields_path = get_path(j, OPT_FIELDS);
    r->history_path = get_path(j, OPT_HISTORY);
    finish_request(j, &r->common);
}

void simulate_request_free(simulate_request *r) {
    for (size_t i = 0; i < r->count; i++)
        ks_flow_free(&r->runs[i].flow);
    for (size_t i = 0; i < MOST_MESHES; i++)
        free(r->meshes[i]);
    free(r->runs);
    free(r->problems);
    free(r->edges);
}
