#include "cli/commands/check/answer.h"

#include "kinetic/velocity.h"

void print_conversion(FILE *stream, const asked_run *run) {
    const real_gas *g = &run->gas;
    fprintf(stream, "Conversion for %s at %.6g K and %s Pa\n", g->name, g->temperature,
            span_phrase(g->pressure[0], g->pressure[1]).text);
    put_item(stream, "units",
             "length L = %.6g m, speed v = sqrt(2RT) = %.6g m/s, time L/v = %.6g s",
             run->unit_length, g->speed, run->unit_time);
    put_item(stream, "Kn", "mu v / (p L) = %s, with mu = %.4g Pa s",
             span_phrase(run->c.problem.kn, run->c.run.kn_max).text, g->viscosity);
    put_item(stream, "",
             "(by the mean free path (mu/p) sqrt(pi RT/2), Kn would be 0.886 times this)");
    fputc('\n', stream);
}

static phrase wavevectors_phrase(const ks_case *c) {
    double from = INFINITY, corner[3] = {0};
    phrase text = {""};
    if (!ks_case_directions(c)) {
        append(&text, "theta = %s", span_phrase(c->run.theta_min, c->run.theta_max).text);
        return text;
    }
    for (int d = 0; d < ks_case_directions(c); d++) {
        from = fmin(from, KS_PI / c->run.length[d]);
        corner[d] = KS_PI / c->problem.dx[d];
        if (c->run.periodic)
            append(&text, "%s%.0f", d ? " x " : "periodic on ", ks_case_cells(c, d));
    }
    if (c->run.periodic)
        append(&text, " cells");
    else
        append(&text, "theta = %s", span_phrase(from, ks_length(corner)).text);
    return text;
}

static void print_axis(FILE *stream, const asked_run *run, int d) {
    const ks_case *c = &run->c;
    const char *unit = run->gas.name ? " m" : "";
    double size = run->unit_length, finest = c->problem.dx[d], coarsest = c->run.dx_coarsest[d];
    phrase name = {""}, text = {""};
    append(&name, "along %c", run->axis_names[d]);
    if (run->points[d])
        append(&text, "%zu points, ", run->points[d]);
    append(&text, "length %.6g%s, ", size * c->run.length[d], unit);
    if (coarsest > finest)
        append(&text, "finest cell %.6g%s, coarsest ", size * finest, unit);
    else
        append(&text, "even cells of ");
    put_item(stream, name.text, "%s%.6g%s", text.text, size * coarsest, unit);
}

/* Even cells that were typed need no echo. */
static void print_mesh(FILE *stream, const asked_run *run) {
    bool told = run->points[0] > 0;
    for (int d = 0; d < ks_case_directions(&run->c); d++)
        told = told || run->c.run.dx_coarsest[d] > run->c.problem.dx[d];
    if (*run->mesh_note)
        put_item(stream, "mesh file", "read as %s", run->mesh_note);
    for (int d = 0; told && d < ks_case_directions(&run->c); d++)
        print_axis(stream, run, d);
}

static void print_box_mesh(FILE *stream, const ks_case *c, bool several_schemes) {
    ks_box box = ks_box_of(c);
    phrase cells = {""}, parts = {""}, closure = {""};
    for (int d = 0; d < box.dimensions; d++) {
        append(&cells, "%s%zu", d ? " x " : "", box.cells[d]);
        append(&parts, "%s%zu", d ? " x " : " in ", box.subdomains[d] ? box.subdomains[d] : 1);
    }
    append(&parts, " subdomains");
    if (several_schemes || ks_is_synthetic(&c->problem))
        append(&closure, ", %s", parameter_phrase(&c->problem, KS_P_WALL_CLOSURE).text);
    if (box.dimensions)
        put_item(stream, "box", "%s cell%s%s; sides %s%s", cells.text,
                 ks_box_cells(&box) > 1 ? "s" : "", ks_is_split(&box) ? parts.text : "",
                 sides_phrase(&box).text, closure.text);
}

static phrase mach_phrase(const double mach[3]) {
    phrase text = {""};
    for (int d = 0; d < (mach[2] != 0 ? 3 : mach[1] != 0 ? 2 : 1); d++)
        append(&text, "%s%.4g", d ? "," : "", mach[d]);
    return text;
}

/* What the gas is and does, where that is more than the name of its model says. */
static void print_gas(FILE *stream, const asked_run *run, const ks_case *c) {
    const kinstab_problem *p = &c->problem;
    bool interval = ks_has_mach_interval(c);
    double sound = ks_sound_speed(p);
    phrase speed = {""};
    if (ks_facts(p) & KS_POLYATOMIC)
        put_item(stream, "gas",
                 "k = %g internal degrees of freedom, Z = %g, Eucken factors f_t = %g and f_r = "
                 "%g, Pr = %.4g",
                 p->internal_dof, p->collision_number, p->eucken_translation, p->eucken_internal,
                 p->pr);
    append(&speed, run->gas.name ? "%.4g m/s" : "%.4g sqrt(2RT)",
           sound * (run->gas.name ? run->gas.speed : 1));
    if (interval || !ks_is_at_rest(p))
        put_item(stream, "mean flow", "Mach %s%s%s, where sound has the speed %s",
                 mach_phrase(p->mach).text, interval ? " to " : "",
                 interval ? mach_phrase(c->run.mach_max).text : "", speed.text);
    if (p->frequency != 0)
        put_item(stream, "frequency",
                 "The iteration seeks the periodic state exp(i omega t) with omega = %.6g.",
                 p->frequency);
    if (p->cfl > 0)
        put_item(stream, "pseudo-time",
                 "Each pass is a step of %g smallest cell widths at the grid's largest speed.",
                 p->cfl);
}

void print_run(FILE *stream, const answers *all) {
    const ks_case *c = &asked_answer(all, 0)->c;
    const kinstab_problem *p = &c->problem;
    fprintf(stream, "%s, Kn = %s, dt = %.6g, %s%s\n", gas_phrase(p).text,
            span_phrase(p->kn, c->run.kn_max).text, p->dt, wavevectors_phrase(c).text,
            given_options_phrase(all).text);
    if (p->velocity)
        fprintf(stream, "%zu velocities", p->velocity->count);
    else
        fputs("exact integrals", stream);
    fprintf(stream, "; derivatives %s (kinetic) and %s (synthetic)\n",
            ks_stencil_names[p->kinetic_stencil], ks_stencil_names[p->synthetic_stencil]);
    print_gas(stream, all->run, c);
    print_mesh(stream, all->run);
    print_box_mesh(stream, c, asked_count(all) > 1);
}
