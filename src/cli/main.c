/* Runs the job of a command line, or those of analysis files, and saves their figures. */
#include <errno.h>
#include <gsl/gsl_errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/command_table.h"
#include "cli/commands/command.h"
#include "cli/manual.h"
#include "cli/settings/every_request.h"
#include "cli/settings/flags_and_sections.h"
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

/* Reads every request without running it, so that no fault is found after hours of work. */
static bool check_all_settings(job_list *sections) {
    for (size_t i = 0; i < sections->count; i++) {
        figure unused = {0};
        job *j = &sections->jobs[i];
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
static void warn_of_flags(const job_list *sections) {
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        bool used = false;
        for (const job *j = sections->jobs; j < sections->jobs + sections->count; j++)
            used =
                used || (id == OPT_OUT_DIR ? writes_relatively(j) : given(j, id) && !j->idle[id]);
        idle_unless(sections->flags, id, used,
                    id == OPT_OUT_DIR ? "no section writes to a relative path"
                                      : "no section has a use for it");
    }
    warn_of_idle(sections->flags, 1);
}

static void warn_by_file(const job_list *sections) {
    for (size_t first = 0, end = 0; first < sections->count; first = end) {
        while (end < sections->count && sections->jobs[end].file == sections->jobs[first].file)
            end++;
        warn_of_idle(sections->jobs + first, end - first);
    }
    warn_of_flags(sections);
}

static bool is_last_of_figure(const job *jobs, size_t count, size_t which) {
    for (size_t later = which + 1; later < count; later++)
        if (jobs[later].figure_owner == jobs[which].figure_owner)
            return false;
    return true;
}

/* Stops at the first job that fails. A figure is saved after the last job that draws into it. */
static exit_code run_jobs(job *jobs, size_t count) {
    figure *figures = allocate(count, sizeof *figures);
    exit_code code = EXIT_DONE;
    for (size_t i = 0; i < count; i++) {
        job *j = &jobs[i];
        exit_code outcome = execute(j, &figures[j->figure_owner]);
        code = worse(code, outcome);
        if (outcome > EXIT_NO)
            break;
        if (j->figure && is_last_of_figure(jobs, count, i))
            code = worse(code, save_plot(j->figure, get_path(j, OPT_PLOT)));
        free_scratch();
    }
    for (size_t i = 0; i < count; i++)
        figure_free(&figures[i]);
    free(figures);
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
static exit_code run_files(job *flags, size_t count, char *const *paths) {
    text_file *files = allocate(count, sizeof *files);
    job_list sections = {.known = commands, .flags = flags};
    bool ok = count > 0 || complain("run needs an analysis file. See `kinstab run --help`");
    for (size_t i = 0; ok && i < count; i++) {
        analysis a = {0};
        raw_file raw;
        ok = read_raw(paths[i], ANALYSIS_LIMIT, &raw) && text_decode(&files[i], &raw) &&
             read_analysis(&files[i], &a) && add_jobs(&sections, paths[i], &a);
        free(raw.bytes);
        free(a.entries);
    }
    exit_code code = EXIT_USAGE;
    if (ok && check_sections(sections.jobs, sections.count) && check_all_settings(&sections)) {
        warn_by_file(&sections);
        code = make_folder(flags->settings[OPT_OUT_DIR].text)
                   ? run_jobs(sections.jobs, sections.count)
                   : EXIT_FAILED;
    }
    for (size_t i = 0; i < count; i++)
        text_close(&files[i]);
    free(sections.jobs);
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
    if (!j.command->run)
        return run_files(&j, operands, arguments + 1);
    return take_operands(&j, operands, arguments + 1) ? run_jobs(&j, 1) : EXIT_USAGE;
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
    free_scratch();
    return (int)(code == EXIT_FAILED || output_close(&standard, true) ? code : EXIT_FAILED);
}
