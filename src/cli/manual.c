#include "cli/manual.h"

#include <string.h>

#include "cli/settings/every_request.h"
#include "io/write/document.h"

/* ---- --help ---- */

static const char ABOUT[] =
    "kinstab predicts how fast the inner iteration of an implicit gas kinetic solver converges "
    "(CIS, GSIS-I, GSIS-II or HOLO), and checks the prediction against a real iteration.";

static const char ABOUT_VALUES[] =
    "VALUES is a number (0.1, 2/3, 2pi, 1d-3), a list (1,15), a range FROM:TO:COUNT, which is "
    "logarithmic unless :lin follows, or a tie to another parameter (delta, 2pi*delta, pi/dx). "
    "Except in check, diagnose and explain, every number of the iteration takes these forms, and "
    "every choice takes a list. Ranges of counts and angles are linear.";

static const char ABOUT_EXIT_CODES[] =
    "The exit code is 0 when done; 1 when the answer is no (check found instability, verify a "
    "mismatch, or simulate did not converge); 2 for bad usage or input; and 3 when a computation, "
    "a write or gnuplot failed.";

typedef struct {
    const char *path, *holds;
} installed_folder;

static const installed_folder INSTALLED_FOLDERS[] = {
    {DATA_FOLDER "/analyses", "saved analyses, for kinstab run"},
    {DATA_FOLDER "/examples", "example programs, a job script and input files"},
    {DATA_FOLDER "/bindings", "the Fortran and Python modules"},
    {DOC_FOLDER "/docs", "the manual and the lessons"},
    {NULL, NULL}};

void print_overview(FILE *stream, const command *known) {
    fputs("Usage: kinstab COMMAND [OPTION]...\n\n", stream);
    put_wrapped(stream, ABOUT, 0, 0);
    fputs("\nCommands:\n", stream);
    for (const command *c = known; c->name; c++)
        fprintf(stream, "  %-13s%s\n", c->name, c->summary);
    fprintf(stream,
            "\nStart with:\n  %s\n\n`kinstab COMMAND --help` lists a command's options; `kinstab "
            "--version` prints the version.\n",
            known[0].examples[0]);
    put_wrapped(stream, ABOUT_EXIT_CODES, 0, 0);
    fputs("\nThese folders of the source are installed too:\n", stream);
    for (const installed_folder *f = INSTALLED_FOLDERS; f->path; f++)
        fprintf(stream, "  %s\n      %s\n", f->path, f->holds);
}

static void put_option(FILE *stream, option_id id) {
    enum { MARGIN = 28 };
    int used = fprintf(stream, "  --%s%s%s", options[id].name, *option_value(id) ? " " : "",
                       option_value(id));
    fprintf(stream, "%s%*s", used < MARGIN ? "" : "\n", used < MARGIN ? MARGIN - used : MARGIN, "");
    put_wrapped(stream, option_help(id), -MARGIN, MARGIN);
}

static void put_group(FILE *stream, const command *c, option_group group, const bool *listed) {
    bool titled = false;
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        if (options[id].group != group || !(options[id].commands & c->bit) || listed[id])
            continue;
        if (!titled)
            fprintf(stream, "\n%s:\n", group_titles[group]);
        titled = true;
        put_option(stream, id);
    }
}

void print_help(FILE *stream, const command *c) {
    fprintf(stream, "Usage: kinstab %s %s [OPTION]...\n\n%s\n", c->name, c->usage, c->summary);
    put_wrapped(stream, c->details, 0, 0);
    fputs("\nExamples:\n", stream);
    for (const char *const *example = c->examples; *example; example++)
        fprintf(stream, "  %s\n", *example);
    bool listed[OPTION_COUNT] = {false};
    fputs("\nMost users need only:\n", stream);
    for (char *names = scratch_text("%s", c->first); names;) {
        option_id id = find_option(strsep(&names, " "));
        put_option(stream, id);
        listed[id] = true;
    }
    for (option_group group = 0; group < GROUP_COUNT; group++)
        put_group(stream, c, group, listed);
    if (c->bit & ANALYSES) {
        fputc('\n', stream);
        put_wrapped(stream, ABOUT_VALUES, 0, 0);
    }
}

/* ---- The man page, completion and the reference ---- */

static void put_commands_of(FILE *stream, const command *known, const option *o) {
    bool most = (o->commands & ANALYSES) == ANALYSES;
    const char *before = most ? ", " : "";
    fputs(most ? "every analysis" : "", stream);
    for (const command *c = known; c->name; c++)
        if (o->commands & c->bit && !(most && c->bit & ANALYSES)) {
            fprintf(stream, "%s%s", before, c->name);
            before = ", ";
        }
}

static void put_roff(FILE *stream, const char *before, const char *text, const char *after) {
    fprintf(stream, "%s\\&", before);
    for (; *text; text++)
        fprintf(stream, *text == '-' ? "\\%c" : "%c", *text);
    fputs(after, stream);
}

static void write_man(FILE *stream, const command *known) {
    fprintf(stream,
            ".TH KINSTAB 1 \"\" \"kinstab %s\" \"User Commands\"\n.nh\n.ad l\n.SH NAME\n"
            "kinstab \\- stability analysis of implicit gas kinetic solvers\n"
            ".SH SYNOPSIS\n.B kinstab\n.I COMMAND\n.RI [ OPTION ]...\n",
            kinstab_version());
    put_roff(stream, ".SH DESCRIPTION\n", ABOUT, "\n.SH COMMANDS\n");
    for (const command *c = known; c->name; c++) {
        fprintf(stream, ".TP\n\\fB%s\\fR ", c->name);
        put_roff(stream, "", c->usage, "\n");
        put_roff(stream, "", c->summary, "\n");
        put_roff(stream, "", c->details, "\n");
        for (const char *const *example = c->examples; *example; example++)
            put_roff(stream, ".IP\n", *example, "\n");
    }
    put_roff(stream, ".SH OPTIONS\n", ABOUT_VALUES, "\n");
    for (option_group group = 0; group < GROUP_COUNT; group++) {
        put_roff(stream, ".SS ", group_titles[group], "\n");
        for (option_id id = 0; id < OPTION_COUNT; id++) {
            if (options[id].group != group)
                continue;
            put_roff(stream, ".TP\n\\fB\\-\\-", options[id].name, "\\fR ");
            put_roff(stream, "\\fI", option_value(id), "\\fR\n");
            put_roff(stream, "", option_help(id), "\n.br\nIn: ");
            put_commands_of(stream, known, &options[id]);
            fputs(".\n", stream);
        }
    }
    put_roff(stream, ".SH EXIT STATUS\n", ABOUT_EXIT_CODES, "\n");
    put_roff(stream, ".SH ENVIRONMENT\n.TP\n.B OMP_NUM_THREADS\n", "the default of --threads",
             "\n.SH FILES\n");
    for (const installed_folder *f = INSTALLED_FOLDERS; f->path; f++) {
        put_roff(stream, ".TP\n\\fI", f->path, "\\fR\n");
        put_roff(stream, "", f->holds, "\n");
    }
    fputs(".SH SEE ALSO\n.BR gnuplot (1)\n", stream);
}

static void put_words(FILE *stream, const char *words, const char *bar) {
    for (; *words; words++)
        fprintf(stream, "%s", *words == '|' ? bar : (char[]){*words, 0});
}

static void complete_values(FILE *stream) {
#define WORD(id, name, ...) #name "|"
    static const char *const MORE[OPTION_COUNT] = {
        [OPT_SCHEME] = KS_SCHEMES(WORD) "all",
        [OPT_GAS] = "helium|neon|argon|krypton|xenon|nitrogen|oxygen|air",
        [OPT_FORMAT] = "text|csv|json|npy|latex|markdown"};
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        const char *words = MORE[id] ? MORE[id] : option_value(id);
        if (!*words)
            continue;
        fprintf(stream, "        --%s%s) ", options[id].name, id == OPT_OUTPUT ? " | -o" : "");
        if (strchr(words, '|')) {
            fputs("words='", stream);
            put_words(stream, words, " ");
            fputs("' ;;\n", stream);
        } else {
            fputs("return ;;\n", stream);
        }
    }
}

static void write_bash(FILE *stream, const command *known) {
    fputs("# Completion for kinstab, made by `kinstab manual --format bash`.\n# shellcheck "
          "shell=bash\n_kinstab() {\n"
          "    local word=${COMP_WORDS[COMP_CWORD]} words=''\n    COMPREPLY=()\n    case "
          "${COMP_WORDS[COMP_CWORD - 1]} in\n",
          stream);
    complete_values(stream);
    fputs("    esac\n    if ((COMP_CWORD == 1)); then\n        words='--help --version", stream);
    for (const command *c = known; c->name; c++)
        fprintf(stream, " %s", c->name);
    fputs("'\n    elif [[ -z $words && $word != -* && ${COMP_WORDS[1]} == simulate ]]; then\n      "
          "  words='",
          stream);
    put_words(stream, options[OPT_CASE].value, " ");
    fputs("'\n    elif [[ -z $words && $word == -* ]]; then\n        case ${COMP_WORDS[1]} in\n",
          stream);
    for (const command *c = known; c->name; c++) {
        fprintf(stream, "            %s) words='--help", c->name);
        for (const option *o = options; o < options + OPTION_COUNT; o++)
            if (o->commands & c->bit)
                fprintf(stream, " --%s", o->name);
        fputs("' ;;\n", stream);
    }
    fputs("        esac\n    fi\n    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- "
          "\"$word\")\n}\ncomplete -o default -F _kinstab kinstab\n",
          stream);
}

static void write_markdown(FILE *stream, const command *known) {
    fputs("# Commands and options\n\nThis page is made by `kinstab manual`. [files.md](files.md) "
          "describes the input files,\n[output.md](output.md) the results, and "
          "[figures.md](figures.md) the plots.\n",
          stream);
    for (const command *c = known; c->name; c++) {
        fprintf(stream, "\n## %s\n\n%s %s\n\n```sh\n", c->name, c->summary, c->details);
        for (const char *const *example = c->examples; *example; example++)
            fprintf(stream, "%s\n", *example);
        fputs("```\n", stream);
    }
    fprintf(stream, "\n## Options\n\n`VALUES`%s\n", ABOUT_VALUES + strlen("VALUES"));
    for (option_group group = 0; group < GROUP_COUNT; group++) {
        fprintf(stream, "\n### %s\n\n| option | value | meaning | commands |\n|---|---|---|---|\n",
                group_titles[group]);
        for (option_id id = 0; id < OPTION_COUNT; id++) {
            if (options[id].group != group)
                continue;
            fprintf(stream, "| `--%s` | ", options[id].name);
            put_words(stream, option_value(id), ", ");
            fprintf(stream, " | %s | ", option_help(id));
            put_commands_of(stream, known, &options[id]);
            fputs(" |\n", stream);
        }
    }
    fprintf(stream, "\n## Exit codes\n\n%s\n", ABOUT_EXIT_CODES);
}

exit_code write_manual(job *j, const command *known) {
    static void (*const WRITERS[])(FILE *, const command *) = {write_markdown, write_man,
                                                               write_bash};
    const char *name = j->settings[OPT_FORMAT].text;
    request r;
    begin_request(j, 0, &r);
    int kind = name ? match_word(j, OPT_FORMAT, name, strlen(name), "markdown|man|bash") : 0;
    finish_request(j, &r);
    output out;
    if (r.stops)
        return r.code;
    if (!output_open(&out, r.output))
        return EXIT_FAILED;
    WRITERS[kind](out.stream, known);
    return output_close(&out, true) ? EXIT_DONE : EXIT_FAILED;
}
