#include "io/plot/render.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

#include "io/plot/script.h"
#include "io/write/output.h"

#ifndef __GLIBC__
extern char **environ;
#endif

static const char *picture_kind(const char *path) {
    static const char *const KINDS[] = {"svg", "png", "pdf", "eps", "tex", "gif"};
    for (size_t i = 0; i < KS_COUNT(KINDS); i++)
        if (!strcasecmp(extension_of(path), KINDS[i]))
            return KINDS[i];
    return NULL;
}

bool is_plot_path(const char *path) {
    return !strcmp(path, "-") || picture_kind(path) || !strcasecmp(extension_of(path), "gp");
}

static char *with_ending(const char *path, const char *ending) {
    return scratch_text("%.*s%s", (int)(extension_of(path) - path), path, ending);
}

char *script_path(const char *path) {
    return picture_kind(path) ? with_ending(path, "gp") : NULL;
}

char *graphics_path(const char *path) {
    return strcasecmp(extension_of(path), "tex") ? NULL : with_ending(path, "pdf");
}

/* ---- Running gnuplot ---- */

/* Ends in a zero that `size` does not count. */
typedef struct {
    char *bytes;
    size_t size;
} content;

/* All that is left in a stream, which is closed; nothing for NULL. */
static content read_all(FILE *from) {
    content c;
    char buffer[1 << 14];
    FILE *copy = present(open_memstream(&c.bytes, &c.size));
    for (size_t got; from && (got = fread(buffer, 1, sizeof buffer, from)) > 0;)
        fwrite(buffer, 1, got, copy);
    fclose(copy);
    if (from)
        fclose(from);
    as_scratch(present(c.bytes));
    return c;
}

/* Opens a file in gnuplot's folder and unlinks it, so that nothing is left however the run ends. */
static FILE *open_unlinked(const char *folder, const char *stem, const char *ending,
                           const char *mode) {
    char *path = scratch_text("%s/%s.%s", folder, stem, ending);
    FILE *file = fopen(path, mode);
    if (file)
        unlink(path);
    return file;
}

enum { RAN = 0, FAILED = -1 };

/* gnuplot gets no shell, no start-up file and no argument of the user's. It prints into a pipe, so
 * that a failed write is ours to see. Returns RAN, FAILED, or the errno of a failure to start. */
static int run(char *const arguments[], FILE *input, FILE *remarks, content *printed) {
    posix_spawn_file_actions_t actions;
    int ends[2], status = 0;
    pid_t child;
    if (pipe(ends) != 0)
        return errno;
    /* Some launchers leave this signal ignored, and a child's exit code is then lost. */
    signal(SIGCHLD, SIG_DFL);
    /* Scripts are UTF-8, of which gnuplot complains in the plain locale that batch jobs have. */
    setenv("LC_ALL", "C.UTF-8", 1);
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(input), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(remarks), STDERR_FILENO);
    int error = posix_spawnp(&child, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    *printed = read_all(present(fdopen(ends[0], "rb")));
    if (error)
        return error;
    return waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0
               ? RAN
               : FAILED;
}

static bool tell_failure(FILE *script, FILE *remarks, const char *what) {
    content answer = {0};
    char version[16];
    run((char *[]){(char[]){"gnuplot"}, (char[]){"--version"}, NULL}, script, remarks, &answer);
    bool known = answer.bytes && sscanf(answer.bytes, "gnuplot %15[0-9.]", version) == 1;
    if (known && strtod(version, NULL) < strtod(OLDEST_GNUPLOT, NULL))
        return complain("gnuplot %s is too old for %s, which needs %s or later. Load a newer one, "
                        "or run the script on a machine that has one",
                        version, what, OLDEST_GNUPLOT);
    return complain("gnuplot %s failed on %s, which needs %s or later; any reason that it gave is "
                    "above",
                    known ? version : "of an unknown version", what, OLDEST_GNUPLOT);
}

/* Passes on gnuplot's warnings and errors, but not its count of a GIF's frames. */
static void pass_on_remarks(FILE *remarks) {
    char line[1024];
    rewind(remarks);
    while (fgets(line, sizeof line, remarks))
        if (!strstr(line, "frames in animation") && !strstr(line, "End of animation"))
            fputs(line, stderr);
}

/* Complains if it fails, and names the script's file if it has been saved. */
static bool run_gnuplot(FILE *script, FILE *remarks, const char *script_file, content *printed) {
    char *arguments[] = {(char[]){"gnuplot"}, (char[]){"--default-settings"},
                         (char[]){"/dev/stdin"}, NULL};
    if (fflush(script) != 0 || fseek(script, 0, SEEK_SET) != 0)
        return complain("cannot write a temporary script: %s", strerror(errno));
    int outcome = run(arguments, script, remarks, printed);
    pass_on_remarks(remarks);
    if (outcome == RAN || outcome == FAILED)
        return outcome == RAN ||
               tell_failure(script, remarks, script_file ? script_file : "the plot");
    if (script_file)
        return complain("cannot start gnuplot (%s), so there is no picture yet. The script is "
                        "written: install gnuplot, then run it on %s",
                        strerror(outcome), script_file);
    return complain("cannot start gnuplot (%s). Install it, or use --plot FILE.gp and render that "
                    "elsewhere",
                    strerror(outcome));
}

/* ---- Saving the picture ---- */

typedef struct {
    page_layout page;
    const char *path;
    const char *kind;        /* such as "svg"; empty for characters on the terminal */
    const char *stem;        /* the name without folder or ending */
    const char *script_file; /* NULL if no script is saved */
} plot;

static const char *temporary_folder(void) {
    const char *asked = getenv("TMPDIR");
    if (asked && *asked && access(asked, W_OK | X_OK) == 0)
        return asked;
    if (asked && *asked)
        warn("TMPDIR is %s, which cannot be written (%s), so /tmp is used", asked, strerror(errno));
    return "/tmp";
}

/* gnuplot prints the picture, which becomes drawn[0]. For LaTeX it writes two files and names them
 * itself, so it works in a temporary folder; drawn[1] is then the PDF. */
static bool draw(const plot *p, content drawn[2]) {
    bool latex = !strcmp(p->kind, "tex");
    char *folder = scratch_text("%s/kinstab-XXXXXX", temporary_folder());
    FILE *script = mkdtemp(folder) ? open_unlinked(folder, "script", "gp", "w+") : NULL,
         *remarks = script ? open_unlinked(folder, "remarks", "txt", "w+") : NULL;
    bool ok = remarks || complain("cannot write in %s (see TMPDIR): %s", folder, strerror(errno));
    if (!latex)
        rmdir(folder);
    if (ok && *p->kind) {
        fputs(latex ? "cd " : "out = ", script);
        put_string(script, latex ? folder : "");
        fputc('\n', script);
        write_script(script, &p->page, p->kind, latex ? p->stem : "");
    } else if (ok) {
        write_text_plot(script, p->page.figure);
    }
    ok = ok && run_gnuplot(script, remarks, p->script_file, &drawn[0]);
    if (latex) {
        drawn[0] = read_all(open_unlinked(folder, p->stem, "tex", "rb"));
        drawn[1] = read_all(open_unlinked(folder, p->stem, "pdf", "rb"));
        rmdir(folder);
    }
    if (script)
        fclose(script);
    if (remarks)
        fclose(remarks);
    return ok && ((drawn[0].size && (!latex || drawn[1].size)) ||
                  complain("gnuplot drew nothing for %s", p->path));
}

/* gnuplot's PNG does not say how large it is in print. This chunk does, after the header: 23622
 * pixels to the metre each way, and its checksum. */
static size_t put_resolution(FILE *stream, content png) {
    static const char CHUNK[] = "\0\0\0\x09pHYs\0\0\x5c\x46\0\0\x5c\x46\x01\x14\x94\x43\x41";
    _Static_assert(PRINT_DPI * 10000 / 254 == 0x5c46, "the chunk states PRINT_DPI");
    enum { HEADER = 33 };
    if (png.size <= HEADER)
        return 0;
    fwrite(png.bytes, 1, HEADER, stream);
    fwrite(CHUNK, 1, sizeof CHUNK - 1, stream);
    return HEADER;
}

/* cairo embeds the Latin and the other letters of a font as two subsets of one name, and
 * Ghostscript turns the second into a Type 3 font. So each gets a tag, from a hash (FNV-1a) of all
 * that follows it, and then differs from those of other figures in the same paper too. */
static size_t put_tagged_fonts(FILE *stream, content eps) {
    static const char KEY[] = "\n/FontName /";
    const char *done = eps.bytes;
    for (const char *name; (name = strstr(done, KEY)); done = name) {
        uint32_t hash = 2166136261U;
        name += strlen(KEY);
        fwrite(done, 1, (size_t)(name - done), stream);
        for (const char *c = name; *c; c++)
            hash = (hash ^ (unsigned char)*c) * 16777619U;
        for (int i = 0; i < 6; i++, hash /= 26)
            fputc('A' + (int)(hash % 26), stream);
        fputc('-', stream);
    }
    return (size_t)(done - eps.bytes);
}

/* Leaves the output open, unless it fails. */
static bool write_picture(output *out, const plot *p, const char *path, content c) {
    size_t done = 0;
    if (!output_open(out, path))
        return false;
    if (!strcmp(p->kind, "png") && p->page.figure->width > 0)
        done = put_resolution(out->stream, c);
    if (!strcmp(p->kind, "eps"))
        done = put_tagged_fonts(out->stream, c);
    fwrite(c.bytes + done, 1, c.size - done, out->stream);
    fputs(*p->kind ? "" : "\n", out->stream);
    return (fflush(out->stream) == 0 && output_ok(out)) || output_close(out, true);
}

/* Of the two files for LaTeX, neither is replaced until both are written. */
static bool save_picture(const plot *p) {
    content drawn[2] = {{0}};
    output outs[2];
    char *companion = graphics_path(p->path);
    bool ok = draw(p, drawn) && write_picture(&outs[0], p, p->path, drawn[0]);
    if (ok) {
        ok = !companion ||
             (write_picture(&outs[1], p, companion, drawn[1]) && output_close(&outs[1], true));
        ok = output_close(&outs[0], ok) && ok;
    }
    return ok;
}

exit_code save_plot(const figure *f, const char *path) {
    plot p = {.page.figure = f, .path = path, .kind = ""};
    if (f->panel_count == 0) {
        complain("there is nothing to plot in %s", path);
        return EXIT_FAILED;
    }
    if (!strcmp(path, "-"))
        return save_picture(&p) ? EXIT_DONE : EXIT_FAILED;
    lay_out_page(&p.page, f);
    if (p.page.cramped) {
        complain("%s is not drawn: in %d pt type, its texts leave no room for %zu panel%s. Give a "
                 "larger --size, its width alone, or fewer --columns",
                 path, TYPE_SIZE, f->panel_count, f->panel_count == 1 ? "" : "s");
        return EXIT_USAGE;
    }
    const char *name = name_of(path), *usual_kind = count_frames(f) > 1 ? "gif" : "svg";
    bool script_alone = !picture_kind(path);
    p.kind = script_alone ? usual_kind : picture_kind(path);
    p.stem = scratch_text("%.*s", (int)(extension_of(path) - name - 1), name);
    p.script_file = script_alone ? path : script_path(path);
    output script;
    if (!output_open(&script, p.script_file))
        return EXIT_FAILED;
    write_script(script.stream, &p.page, p.kind, p.stem);
    return output_close(&script, true) && (script_alone || save_picture(&p)) ? EXIT_DONE
                                                                             : EXIT_FAILED;
}
