#include "cli/settings/request_frame.h"

#include <string.h>
#include <strings.h>

#include "cli/settings/data_files.h"
#include "cli/settings/written_files.h"
#include "kinetic/velocity.h"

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
            bool shared = j->settings[id].line < j->line;
            if (j->idle[id] && !shared)
                warn_of(j, id);
            first_idle = !first_idle && shared && j->idle[id] ? j : first_idle;
            used = used || (shared && given(j, id) && !j->idle[id]);
        }
        if (first_idle && !used)
            warn_of(first_idle, id);
    }
}

/* The format, among a set of bits, from --format or the ending of -o. */
static file_format get_format(job *j, unsigned allowed) {
    static const char *const ENDINGS[] = {"txt", "csv", "json", "npy", "tex", "md"};
    const char *name = j->settings[OPT_FORMAT].text, *path = get_path(j, OPT_OUTPUT);
    file_format kind = FORMAT_TEXT;
    for (size_t i = 0; path && i < KS_COUNT(ENDINGS); i++)
        kind = strcasecmp(extension_of(path), ENDINGS[i]) ? kind : (file_format)i;
    if (name)
        kind = (file_format)match_word(j, OPT_FORMAT, name, strlen(name),
                                       "text|csv|json|npy|latex|markdown");
    if (!(allowed & 1U << kind))
        reject(j, name ? OPT_FORMAT : OPT_OUTPUT, "this command does not write that format");
    if (kind == FORMAT_NPY && (!path || !strcmp(path, "-")))
        reject(j, OPT_FORMAT, "npy is binary, and needs -o FILE");
    return kind;
}

void begin_request(job *j, unsigned formats, request *r) {
    bool quiet = get_switch(j, OPT_QUIET);
    *r = (request){.output = given(j, OPT_OUTPUT) ? get_path(j, OPT_OUTPUT)
                             : quiet              ? "/dev/null"
                                                  : NULL,
                   .format = formats ? get_format(j, formats) : FORMAT_TEXT,
                   .figure = j->figure,
                   .threads = get_threads(j)};
}

void runs_on_one_thread(job *j) {
    idle_unless(j, OPT_THREADS, false, "this command runs on one thread");
}

/* Above this, transport coefficients and conservation are visibly off. */
static const double POOR_GRID = 1e-5;

static void tell_about_grid(const request *r, const kinstab_velocity *grid) {
    int degree = 0;
    if (grid_defect(r, grid) <= POOR_GRID)
        return;
    while (grid_defect_up_to(r, grid, degree) <= POOR_GRID)
        degree++;
    warn("the velocity grid%s%s fails to integrate the Maxwellian's moments from degree %d on, by "
         "up to %.2g; the scheme needs degree %d%s",
         r->varied & KS_ONLY(KS_P_VELOCITY) ? " " : "",
         r->varied & KS_ONLY(KS_P_VELOCITY) ? grid->name : "", degree, grid_defect(r, grid),
         needed_degree(r),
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
    job_forget(j);
}
