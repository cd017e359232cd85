#include "cli/settings/run/checked_run.h"

#include <string.h>

#include "cli/settings/iteration.h"
#include "cli/settings/run/units.h"
#include "kinetic/gas.h"
#include "study/check/unsaid.h"

/* One value or MIN:MAX. Where `kn` is given, an end may be tied to Kn or delta, and takes the value
 * that makes the interval widest. */
static void read_interval(job *j, option_id id, ks_range r, const double *kn, double ends[2]) {
    const char *text = j->settings[id].text, *colon = strchr(text, ':');
    for (int end = 0; end < 2 && !j->failed; end++) {
        ks_axis tie = {0};
        const char *rest = scan_tie(end && colon ? colon + 1 : text, &ends[end], &tie);
        if (!rest || rest[strspn(rest, " ")] != (colon && !end ? ':' : '\0') ||
            (tie.tied && (!kn || tie.source != KS_P_KN)))
            reject(j, id, "%s takes one value here, or an interval MIN:MAX without a count",
                   j->command->name);
        else if (obeys(j, id, ends[end], r) && tie.tied && kn)
            ends[end] = tie.tied_inversely ? ends[end] / kn[!end] : ends[end] * kn[end];
    }
    if (ends[0] > ends[1])
        reject(j, id, "the interval is empty: MIN must not be above MAX");
}

/* The interval of Kn, and the time step. */
static void read_rarefaction(job *j, asked_run *run, double kn[2], double *dt) {
    const real_gas *g = &run->gas;
    run->unit_time = g->name ? run->unit_length / g->speed : 1;
    if (g->name) {
        exclusive(j, OPT_PRESSURE, OPT_KN);
        exclusive(j, OPT_PRESSURE, OPT_DELTA);
        for (int end = 0; end < 2; end++)
            kn[end] = ks_knudsen(g->viscosity, g->speed, g->pressure[!end], run->unit_length);
        get_quantities(j, OPT_DT, TIME, "", 1, dt);
        *dt /= run->unit_time;
    } else if (given(j, OPT_KN) || given(j, OPT_DELTA)) {
        double ends[2] = {1, 1};
        read_interval(j, given(j, OPT_KN) ? OPT_KN : OPT_DELTA, KS_RANGE(POSITIVE), NULL, ends);
        for (int end = 0; end < 2; end++)
            kn[end] = given(j, OPT_KN) ? ends[end] : 1 / ends[!end];
        *dt = get_number(j, OPT_DT, KS_RANGE(POSITIVE_OR_INFINITE), 1);
    } else {
        reject_job(j, "%s needs --kn or --delta%s", j->command->name,
                   j->command->bit == CHECK ? ", or a gas with its pressure" : "");
    }
    if (!given(j, OPT_DT))
        reject_job(j, "%s needs --dt; use --dt inf for the steady iteration", j->command->name);
}

static void read_wavevectors(job *j, asked_run *run, const double kn[2], kinstab_run *r) {
    double theta[2] = {1, 1};
    if (given(j, OPT_THETA))
        read_interval(j, OPT_THETA, KS_RANGE(NOT_NEGATIVE), kn, theta);
    if (theta[1] == 0)
        reject(j, OPT_THETA,
               "there is nothing to search; give an interval such as 0:100, or use `kinstab rate`");
    r->theta_min = r->length[0] > 0 ? 0 : theta[0];
    r->theta_max = r->length[0] > 0 ? 0 : theta[1];
    run->only_theta_one = r->length[0] == 0 && !given(j, OPT_THETA);
}

/* Mach numbers, or speeds with a gas. Each component may be an interval. */
static void read_mean_flow(job *j, request *s, const real_gas *gas, kinstab_problem *p,
                           kinstab_run *r) {
    bool speeds = given(j, OPT_MACH) && strstr(j->settings[OPT_MACH].text, "/s");
    double least[3] = {0}, most[3] = {0}, sound = speeds ? ks_sound_speed(p) * gas->speed : 1;
    bool varies = false;
    if (speeds && (!gas->name || s->sweep.axes[KS_P_MODEL].count > 1))
        reject(j, OPT_MACH, "a speed needs a gas and one model, which give the speed of sound");
    if (j->failed || !get_intervals(j, OPT_MACH, speeds ? SPEED : SIGNED, least, most))
        return;
    for (int d = 0; d < 3; d++) {
        obeys(j, OPT_MACH, least[d] /= sound, KS_RANGE(MACH));
        obeys(j, OPT_MACH, most[d] /= sound, KS_RANGE(MACH));
        if (varies && most[d] > least[d])
            reject(j, OPT_MACH, "only one component may be an interval");
        varies = varies || most[d] > least[d];
    }
    /* A mach_max of zero means no interval, so one that ends at rest is reversed. */
    bool reversed = ks_length(most) == 0;
    const double *from = reversed ? most : least, *to = reversed ? least : most;
    memcpy(p->mach, from, sizeof p->mach);
    memcpy(s->sweep.base.mach, to, sizeof p->mach);
    if (varies)
        memcpy(r->mach_max, to, sizeof p->mach);
}

/* A size that was typed with four digits is off by less than this. */
static void remark_on_cells(job *j, int d, double cells) {
    if (fabs(cells / round(cells) - 1) > 5e-4)
        remark(j, "length / dx is %.6g in direction %d, which is taken as %.0f cells", cells, d + 1,
               round(cells));
}

/* The points of a mesh are the edges of its cells, and stand for the length. */
static void put_in_box(job *j, const asked_run *run, const kinstab_problem *p, kinstab_run *r) {
    const double *points = run->mesh;
    if (!p->velocity)
        reject(j, OPT_VELOCITY, "a box needs a discrete velocity grid");
    for (option_id id = OPT_KINETIC_STENCIL; id <= OPT_SYNTHETIC_STENCIL; id++)
        if (ks_get(p, (ks_parameter)id) == KINSTAB_EXACT)
            reject(j, id, "a box has differences, and no exact derivatives");
    for (int d = 0; d < 3; d++) {
        double dx = p->dx[d] != 0 ? p->dx[d] : p->dx[0], cells = r->length[d] / dx;
        if (run->points[d]) {
            r->edges[d] = points;
            r->edge_count[d] = (int)run->points[d];
            r->length[d] = 0;
            points += run->points[d];
        } else if (r->dx_coarsest[d] > dx) {
            reject(j, OPT_DX, "a box needs the points of a graded mesh: give --mesh or --points");
        } else if (r->length[d] > 0) {
            remark_on_cells(j, d, cells);
        }
    }
}

/* The points stand for the length and the cells. The case chooses a stencil if none is given. */
static void put_between_walls(job *j, const asked_run *run, kinstab_problem *p, kinstab_run *r) {
    check_wall_stencils(j, p);
    if (!p->velocity)
        reject(j, OPT_VELOCITY, "walls need a discrete velocity grid");
    if (!given(j, OPT_SYNTHETIC_STENCIL))
        p->synthetic_stencil = KINSTAB_EXACT;
    for (int d = 0; d < 3; d++)
        p->dx[d] = r->length[d] = r->dx_coarsest[d] = 0;
    r->wall_points = run->mesh;
    r->wall_count = (int)run->points[0];
}

static kinstab_run read_run_options(job *j, const request *s) {
    kinstab_run r =
        KINSTAB_RUN(.tolerance = s->tolerance, .trust_stress = given(j, OPT_STRESS),
                    .skip_advice = get_switch(j, OPT_NO_ADVICE), .threads = (size_t)s->threads,
                    .periodic = get_switch(j, OPT_PERIODIC), .strict = get_switch(j, OPT_STRICT));
    for (const ks_choice *u = ks_choices; u < ks_choices + KS_CHOICES; u++)
        r.said |= s->given & KS_ONLY(u->id) ? u->bit : 0;
    return r;
}

static void remark_on_choices(job *j, const ks_case *c, bool synthetic) {
    if (c->walls.count && synthetic && !given(j, OPT_SYNTHETIC_STENCIL) &&
        c->problem.synthetic_stencil == KINSTAB_CENTRAL2)
        remark(j, "heat flow and the flux closure have three-point differences, so the synthetic "
                  "stencil is central2, not the usual central4");
    for (int d = 0; get_switch(j, OPT_PERIODIC) && d < ks_case_directions(c); d++)
        remark_on_cells(j, d, c->run.length[d] / c->problem.dx[d]);
    const ks_parameter chosen[] = {KS_P_VELOCITY, KS_P_KINETIC_STENCIL, KS_P_SYNTHETIC_STENCIL};
    for (size_t i = 0; ks_has_box(c) && i < KS_COUNT(chosen) - !synthetic; i++)
        if (!given(j, (option_id)chosen[i]))
            remark(j, "the box runs with --%s %s; give yours if it differs",
                   ks_parameters[chosen[i]].name, ks_get_word(&c->problem, chosen[i]));
}

static void complete_case(job *j, const request *s, asked_run *run, const kinstab_problem *p,
                          const kinstab_run *r) {
    const char *fault = ks_checked_case(&run->c, p, r);
    char room[KS_BOX_SENTENCE];
    bool synthetic = false;
    for (size_t row = 0; !fault && row < s->rows; row++) {
        ks_case c = case_of(s, run, row);
        fault = ks_case_fault(&c, room);
        synthetic = synthetic || ks_is_synthetic(&c.problem);
    }
    if (fault)
        reject_job(j, "%s", fault);
    else
        remark_on_choices(j, &run->c, synthetic);
}

static const defaults BOX_DEFAULTS = {.velocity = KS_BOX_GRID,
                                      .usual[KS_P_KINETIC_STENCIL] = KINSTAB_UPWIND2,
                                      .usual[KS_P_SYNTHETIC_STENCIL] = KINSTAB_CENTRAL2,
                                      .usual[KS_P_WALL_CLOSURE] = KINSTAB_FLUX_CLOSURE};

void read_case(job *j, request *s, asked_run *run) {
    bool walls = get_switch(j, OPT_WALLS);
    double kn[2] = {1, 1};
    defaults d = walls ? (defaults){WALL_DEFAULTS} : USUAL_DEFAULTS;
    if (given(j, OPT_SIDES))
        d = BOX_DEFAULTS;
    d.single = ~(KS_ONLY(KS_P_SCHEME) | KS_ONLY(KS_P_MODEL) | KS_ONLY(KS_P_PR));
    d.own = KS_ONLY(KS_P_KN) | KS_ONLY(KS_P_DT) | KS_ONLY(KS_P_THETA) | KS_ONLY(KS_P_DX) |
            KS_ONLY(KS_P_MACH);
    read_iteration(j, d, s);
    kinstab_problem p = s->sweep.base;
    kinstab_run r = read_run_options(j, s);
    *run = (asked_run){.gas = read_gas(j), .axis_names = {'x', 'y', 'z'}};
    read_geometry(j, run, &p, &r);
    read_rarefaction(j, run, kn, &p.dt);
    read_wavevectors(j, run, kn, &r);
    s->sweep.base.dt = p.dt;
    read_mean_flow(j, s, &run->gas, &p, &r);
    read_sides(j, &r);
    p.kn = kn[0];
    r.kn_max = kn[1];
    if (walls)
        put_between_walls(j, run, &p, &r);
    if (given(j, OPT_SIDES) && !j->failed)
        put_in_box(j, run, &p, &r);
    if (s->sweep.axes[KS_P_PR].count > 16)
        reject(j, OPT_PR, "%s takes 16 Prandtl numbers at most", j->command->name);
    if (!j->failed)
        complete_case(j, s, run, &p, &r);
    s->facts = (ks_case_directions(&run->c) ? KS_ON_MESH : 0) | ks_facts_of_sides(&run->c);
}

ks_case case_of(const request *s, const asked_run *run, size_t index) {
    ks_case c = run->c;
    size_t schemes = ks_scheme_count(&s->sweep);
    kinstab_problem row =
        ks_sweep_problem(&s->sweep, index % schemes * (s->rows / schemes) + index / schemes);
    c.problem.scheme = row.scheme;
    c.problem.model = row.model == KINSTAB_BGK ? KINSTAB_SHAKHOV : row.model;
    c.problem.pr = row.pr;
    return c;
}
