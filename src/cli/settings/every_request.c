#include "cli/settings/every_request.h"

#include <string.h>

#include "cli/settings/data_files.h"
#include "cli/settings/output_options.h"
#include "host/cores.h"
#include "kinetic/grids.h"

/* Marks the parameters that have no effect in any row, as their table says. */
static void find_idle_parameters(job *j, const request *r) {
    size_t places[KS_PARAMETERS] = {0};
    const char *why[KS_PARAMETERS] = {0};
    ks_parameter_set used = 0;
    do {
        kinstab_problem p = ks_sweep_at(&r->sweep, places);
        unsigned facts = ks_facts(&p) | r->facts;
        for (ks_parameter id = 0; id < KS_PARAMETERS; id++) {
            why[id] = ks_why_idle(id, facts);
            used |= why[id] ? 0 : KS_ONLY(id);
        }
    } while (r->given & ~used && ks_next_corner(r->sweep.axes, places));
    for (ks_parameter id = 0; id < KS_PARAMETERS; id++)
        idle_unless(j, (option_id)id, used & KS_ONLY(id), why[id]);
}

static void warn_of(const job *j, option_id id) {
    size_t line = j->settings[id].line;
    if (line)
        warn("%s:%zu: %s has no effect: %s", j->file, line, options[id].name, j->idle[id]);
    else
        warn("--%s has no effect: %s", options[id].name, j->idle[id]);
}

void warn_of_idle(const job *jobs, size_t count) {
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        const job *first_idle = NULL;
        bool used = false;
        for (const job *j = jobs; j < jobs + count; j++) {
            if (j->file && !j->settings[id].line)
                continue; /* a flag of `run`, which spans its files */
            bool shared = j->settings[id].line < j->line; /* the key stands above the section */
            if (j->idle[id] && !shared)
                warn_of(j, id);
            else if (j->idle[id] && !first_idle)
                first_idle = j;
            used = used || (shared && given(j, id) && !j->idle[id]);
        }
        if (first_idle && !used)
            warn_of(first_idle, id);
    }
}

void begin_request(job *j, unsigned formats, request *r) {
    bool quiet = get_switch(j, OPT_QUIET);
    *r = (request){.output = get_path(j, OPT_OUTPUT), .figure = j->figure};
    if (quiet && !r->output)
        r->output = "/dev/null";
    r->format = formats ? get_format(j, formats) : FORMAT_TEXT;
    r->threads = (int)get_count(j, OPT_THREADS, 1, 1024, (size_t)ks_default_threads());
}

void runs_on_one_thread(job *j) {
    idle_unless(j, OPT_THREADS, false, "this command runs on one thread");
}

/* The degree up to which a velocity grid must integrate the Maxwellian. Heat conduction needs 6,
 * and a scheme needs its own moments of the gain term, which is of degree 3. */
static int needed_degree(const request *r) {
    int degree = 6;
    for (size_t i = 0; i < ks_scheme_count(&r->sweep); i++) {
        int own = ks_schemes[ks_scheme_at(&r->sweep, i)].degree + 3;
        degree = own > degree ? own : degree;
    }
    return degree;
}

/* A grid that stays put is at its worst at an end of the range of Mach numbers. */
static double grid_defect_up_to(const request *r, const kinstab_velocity *grid, int degree) {
    size_t places[KS_PARAMETERS] = {0};
    double worst = 0;
    for (int end = 0; grid && end < 2; end++) {
        kinstab_problem p = ks_sweep_at(&r->sweep, places);
        kinstab_velocity *fitted;
        p.velocity = grid;
        ks_fit_grid(&p, &fitted);
        worst = fmax(worst, ks_velocity_defect(p.velocity, degree));
        kinstab_velocity_free(fitted);
        places[KS_P_MACH] = r->sweep.axes[KS_P_MACH].count - 1;
    }
    return worst;
}

double grid_defect(const request *r, const kinstab_velocity *grid) {
    return grid_defect_up_to(r, grid, needed_degree(r));
}

grid_size largest_grid(const request *r) {
    grid_size most = {0};
    for (size_t i = 0; i < r->sweep.axes[KS_P_VELOCITY].count; i++) {
        const kinstab_velocity *grid = r->sweep.grids[i];
        most.nodes = grid && grid->count > most.nodes ? grid->count : most.nodes;
        most.planes = grid && grid->plane_count > most.planes ? grid->plane_count : most.planes;
    }
    return most;
}

/* Above this, transport coefficients and conservation are visibly off. */
static const double POOR_GRID = 1e-5;

static void tell_about_grid(const request *r, const kinstab_velocity *grid) {
    int degree = 0;
    if (grid_defect(r, grid) <= POOR_GRID)
        return;
    while (grid_defect_up_to(r, grid, degree) <= POOR_GRID)
        degree++;
    const char *name = r->varied & KS_ONLY(KS_P_VELOCITY) ? scratch_text(" %s", grid->name) : "";
    warn("the velocity grid%s fails to integrate the Maxwellian's moments from degree %d on, by "
         "up to %.2g; the scheme needs degree %d%s",
         name, degree, grid_defect(r, grid), needed_degree(r),
         degree <= 4 && !r->sweep.base.conserve
             ? ". Collisions do not conserve mass, momentum and energy on it"
             : "");
}

void finish_request(job *j, request *r) {
    check_outputs(j);
    check_file_options(j);
    if (!j->failed && r->rows)
        find_idle_parameters(j, r);
    if (!j->failed && !j->file)
        warn_of_idle(j, 1);
    r->stops = j->failed || j->trial;
    r->code = j->failed ? EXIT_USAGE : EXIT_DONE;
    for (const char *line = j->remarks; !r->stops && line && *line; line = strchr(line, '\n') + 1)
        complain("%.*s", (int)strcspn(line, "\n"), line);
    for (size_t i = 0; !r->stops && i < r->sweep.axes[KS_P_VELOCITY].count; i++)
        tell_about_grid(r, r->sweep.grids[i]);
    j->remarks = NULL; /* after a trial, the settings are read again */
    j->input_count = 0;
}
