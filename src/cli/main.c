#include <gsl/gsl_errno.h>
#include <stdlib.h>
#include <string.h>

#include "cli/command_table.h"
#include "cli/help.h"
#include "cli/run.h"
#include "cli/settings/flags.h"
#include "host/memory.h"
#include "host/start_up.h"
#include "io/number.h"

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
    job_free(&j);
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
