/* Runs the job of a command line, or those of analysis files, and saves their figures. */
#include <errno.h>
#include <gsl/gsl_errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/command_table.h"
#include "cli/commands/common/outcome.h"
#include "cli/manual.h"
#include "cli/settings/every_request.h"
#include "cli/settings/jobs.h"
#include "cli/settings/output_options.h"
#include "host/memory.h"
#include "host/start_up.h"
#include "io/number.h"
#include "io/plot/render.h"

/* Runs the job, if its files could be written. Its figure is left for the caller to save. */
static exit_code execute(job *j, figure *plot) {
    read_figure(j, plot);
    for (size_t i = 0; i < KS_COUNT(WRITTEN) && !j->trial && !j->failed; i++)
        if (!output_possible(get_path(j, WRITTEN[i])))
            return EXIT_FAILED;
    return j->command->run(j);
}

static exit_code run_alone(job *j) {
    figure plot = {0};
    exit_code code = execute(j, &plot);
    if (code <= EXIT_NO && j->figure)
        code = worse(code, save_plot(&plot, get_path(j, OPT_PLOT)));
    figure_free(&plot);
    return code;
}

/* Reads every request without running it, so that no fault is found after hours of work. */
static bool check_all_settings(job_list *p) {
    for (size_t i = 0; i < p->count; i++) {
        figure unused = {0};
        job *j = &p->jobs[i];
        j->trial = true;
        if (execute(j, &unused) != EXIT_DONE)
            return false;
        j->trial = false;
        free_scratch();
    }
    return true;
}

static bool writes_relatively(const job *j) {
    bool writes = false;
    for (size_t i = 0; i < KS_COUNT(WRITTEN); i++) {
        const char *name = j->settings[WRITTEN[i]].text;
        writes = writes || (name && *name != '/' && strcmp(name, "-") != 0);
    }
    return writes;
}

/* A flag of `run` is idle if no section has a use for it. */
static void warn_of_flags(const job_list *p) {
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        bool used = false;
        for (const job *j = p->jobs; j < p->jobs + p->count; j++)
            used =
                used || (id == OPT_OUT_DIR ? writes_relatively(j) : given(j, id) && !j->idle[id]);
        idle_unless(p->flags, id, used,
                    id == OPT_OUT_DIR ? "no section writes to a relative path"
                                      : "no section has a use for it");
    }
    warn_of_idle(p->flags, 1);
}

static void warn_by_file(const job_list *p) {
    for (size_t first = 0, end = 0; first < p->count; first = end) {
        while (end < p->count && p->jobs[end].file == p->jobs[first].file)
            end++;
        warn_of_idle(p->jobs + first, end - first);
    }
    warn_of_flags(p);
}

/* A figure belongs to its first section, and is saved after its last. */
static exit_code run_all(job_list *p, const size_t *figure_of) {
    figure *figures = allocate(p->count, sizeof *figures);
    size_t *last = allocate(p->count, sizeof *last);
    exit_code code = EXIT_DONE;
    for (size_t i = 0; i < p->count; i++)
        last[figure_of[i]] = i;
    for (size_t i = 0; i < p->count; i++) {
        size_t first = figure_of[i];
        exit_code outcome = execute(&p->jobs[i], &figures[first]);
        code = worse(code, outcome);
        if (outcome > EXIT_NO)
            break;
        if (last[first] == i && p->jobs[i].figure)
            code = worse(code, save_plot(&figures[first], get_path(&p->jobs[i], OPT_PLOT)));
        free_scratch();
    }
    for (size_t i = 0; i < p->count; i++)
        figure_free(&figures[i]);
    free(figures);
    free(last);
    return code;
}

/* With its missing parents. One that cannot be made shows in the failure of the last. */
static bool make_folder(const char *path) {
    if (!path)
        return true;
    char *parent = scratch_text("%s", path);
    for (char *slash = strchr(parent + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(parent, 0777);
        *slash = '/';
    }
    return mkdir(path, 0777) == 0 || errno == EEXIST ||
           complain("cannot make the folder %s: %s", path, strerror(errno));
}

/* The sections of analysis files. `flags` holds what was given beside them. */
static exit_code run_files(const command *known, job *flags, size_t count, char *const *paths) {
    text_file *files = allocate(count, sizeof *files);
    job_list p = {.known = known, .flags = flags};
    bool ok = count > 0 || complain("run needs an analysis file. See `kinstab run --help`");
    for (size_t i = 0; ok && i < count; i++) {
        analysis a = {0};
        ok = text_open(&files[i], paths[i], ANALYSIS_LIMIT) && read_analysis(&files[i], &a) &&
             add_jobs(&p, paths[i], &a);
        free(a.entries);
    }
    size_t *figure_of = allocate(p.count, sizeof *figure_of);
    ok = ok && check_sections(p.jobs, p.count, figure_of) && check_all_settings(&p);
    if (ok)
        warn_by_file(&p);
    exit_code code = !ok                                              ? EXIT_USAGE
                     : make_folder(flags->settings[OPT_OUT_DIR].text) ? run_all(&p, figure_of)
                                                                      : EXIT_FAILED;
    for (size_t i = 0; i < count; i++)
        text_close(&files[i]);
    free(figure_of);
    free(p.jobs);
    free(files);
    return code;
}

static exit_code dispatch(char **arguments) {
    bool help = !strcmp(*arguments, "help") && arguments[1];
    job j = {.command = find_command(commands, arguments[help])};
    size_t operands = 0;
    if (!j.command) {
        refuse_command(commands, NULL, 0, arguments[help]);
        return EXIT_USAGE;
    }
    if (!read_flags(&j, arguments + 1, &operands, &help))
        return EXIT_USAGE;
    if (help) {
        print_help(stdout, j.command);
        return EXIT_DONE;
    }
    if (!ks_room_for_lapack()) {
        complain(
            "out of memory: OpenBLAS needs 128 MiB more than `ulimit -v` or `ulimit -d` leaves");
        return EXIT_FAILED;
    }
    gsl_set_error_handler_off();
    prepare_numbers();
    guard_outputs();
    exit_code code = !j.command->run ? run_files(commands, &j, operands, arguments + 1)
                     : take_operands(&j, operands, arguments + 1) ? run_alone(&j)
                                                                  : EXIT_USAGE;
    free_scratch();
    return code;
}

int main(int count, char **arguments) {
    exit_code code = EXIT_DONE;
    output standard = {.stream = stdout};
    finish_loading();
    if (count < 2) {
        print_overview(stderr, commands);
        return EXIT_USAGE;
    }
    if (!strcmp(arguments[1], "--version") || (count == 3 && !strcmp(arguments[2], "--version")))
        printf("kinstab %s\n", kinstab_version());
    else if (is_help(arguments[1]) || (count == 2 && !strcmp(arguments[1], "help")))
        print_overview(stdout, commands);
    else
        code = dispatch(arguments + 1);
    return (int)(code == EXIT_FAILED || output_close(&standard, true) ? code : EXIT_FAILED);
}
