#include "io/plot/render.h"

#include <errno.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

#include "io/plot/lettering.h"
#include "io/plot/script.h"
#include "io/write/output.h"

#ifndef __GLIBC__
extern char **environ;
#endif

enum { RAN = 0, FAILED = -1 };

static int start(char *const arguments[], FILE *input, int pipe_end, pid_t *child) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(input), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, pipe_end, STDOUT_FILENO);
    int error = posix_spawnp(child, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* It writes into a pipe, so that a failed write is ours to see. Returns RAN, FAILED, or the errno
 * of a failure to start. */
static int run(char *const arguments[], FILE *input, FILE *copy) {
    char buffer[1 << 14];
    int ends[2], status = 0;
    pid_t child;
    if (pipe(ends) != 0)
        return errno;
    int error = start(arguments, input, ends[1], &child);
    close(ends[1]);
    for (ssize_t got; !error && (got = read(ends[0], buffer, sizeof buffer)) > 0;)
        fwrite(buffer, 1, (size_t)got, copy);
    close(ends[0]);
    if (error)
        return error;
    return waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0
               ? RAN
               : FAILED;
}

static bool tell_failure(FILE *script, const char *what) {
    char *answer, version[16];
    size_t size;
    FILE *copy = present(open_memstream(&answer, &size));
    run((char *[]){(char[]){"gnuplot"}, (char[]){"--version"}, NULL}, script, copy);
    fclose(copy);
    bool known = sscanf(present(answer), "gnuplot %15[0-9.]", version) == 1;
    free(answer);
    if (known && strtod(version, NULL) < strtod(OLDEST_GNUPLOT, NULL))
        return complain("gnuplot %s is too old for %s, which needs " OLDEST_GNUPLOT
                        " or later. Load "
                        "a newer one, or run the script on a machine that has one",
                        version, what);
    return complain("gnuplot %s failed on %s, which needs " OLDEST_GNUPLOT " or later; any reason "
                    "that it gave is above",
                    known ? version : "of an unknown version", what);
}

/* Runs a script from its start, and copies what gnuplot prints to `picture`. Complains if it fails,
 * and names the `saved` script if there is one. */
static bool run_gnuplot(FILE *script, const char *saved, FILE *picture) {
    char *arguments[] = {(char[]){"gnuplot"}, (char[]){"--default-settings"},
                         (char[]){"/dev/stdin"}, NULL};
    if (fflush(script) != 0 || fseek(script, 0, SEEK_SET) != 0)
        return complain("cannot write a temporary script: %s", strerror(errno));
    /* Scripts are UTF-8, of which gnuplot complains in the plain locale that batch jobs have. */
    setenv("LC_ALL", "C.UTF-8", 1);
    int outcome = run(arguments, script, picture);
    if (outcome == RAN || outcome == FAILED)
        return outcome == RAN || tell_failure(script, saved ? saved : "the plot");
    if (saved)
        return complain("cannot start gnuplot (%s), so there is no picture yet. The script is "
                        "written: install gnuplot, then run it on %s",
                        strerror(outcome), saved);
    return complain("cannot start gnuplot (%s). Install it, or use --plot FILE.gp and render that "
                    "elsewhere",
                    strerror(outcome));
}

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
    return new_text("%.*s%s", (int)(extension_of(path) - path), path, ending);
}

char *script_path(const char *path) {
    return picture_kind(path) ? with_ending(path, "gp") : new_text("%s", path);
}

char *graphics_path(const char *path) {
    return strcasecmp(extension_of(path), "tex") ? NULL : with_ending(path, "pdf");
}

typedef struct {
    page page;
    const char *path, *kind;
    char *stem, *saved; /* the name without folder or ending; the script's path */
} plot;

typedef struct {
    char *bytes;
    size_t size;
} content;

static FILE *new_script(void) {
    FILE *script = tmpfile();
    if (!script)
        complain("cannot write a temporary script: %s", strerror(errno));
    return script;
}

/* Closes the script. The caller frees the content either way. */
static bool capture(FILE *script, const char *saved, content *printed) {
    FILE *copy = present(open_memstream(&printed->bytes, &printed->size));
    bool ok = run_gnuplot(script, saved, copy);
    fclose(copy);
    fclose(script);
    present(printed->bytes);
    return ok;
}

/* gnuplot's PNG does not say how large it is in print. This chunk does, after the header: 23622
 * pixels to the metre each way, and its checksum. */
static const char RESOLUTION[] = "\0\0\0\x09pHYs\0\0\x5c\x46\0\0\x5c\x46\x01\x14\x94\x43\x41";
_Static_assert(PRINT_DPI * 10000 / 254 == 0x5c46, "the chunk states PRINT_DPI");
enum { PNG_HEADER = 33 };

static bool save_content(const content *c, const char *path, bool with_resolution) {
    output out;
    size_t head = with_resolution && c->size > PNG_HEADER ? PNG_HEADER : 0;
    if (c->size == 0)
        return complain("gnuplot drew nothing for %s", path);
    if (!output_open(&out, path))
        return false;
    fwrite(c->bytes, 1, head, out.stream);
    fwrite(RESOLUTION, 1, head ? sizeof RESOLUTION - 1 : 0, out.stream);
    fwrite(c->bytes + head, 1, c->size - head, out.stream);
    return output_close(&out, true);
}

static bool draw_text(const figure *f) {
    content picture = {0};
    FILE *script = new_script();
    if (script)
        write_text_plot(script, f);
    bool ok = script && capture(script, NULL, &picture) && save_content(&picture, "-", false);
    free(picture.bytes);
    return ok && putchar('\n') != EOF;
}

static bool draw_picture(const plot *p) {
    content picture = {0};
    FILE *script = new_script();
    if (!script)
        return false;
    fputs("out = ''\n", script);
    write_script(script, &p->page, p->kind, "");
    bool ok = capture(script, p->saved, &picture) &&
              save_content(&picture, p->path, !strcmp(p->kind, "png") && p->page.figure->width > 0);
    free(picture.bytes);
    return ok;
}

/* Opens a file that gnuplot has made in the folder, and takes away its name. */
static FILE *take(const char *folder, const char *stem, const char *ending) {
    char *path = new_text("%s/%s.%s", folder, stem, ending);
    FILE *made = fopen(path, "rb");
    unlink(path);
    free(path);
    return made;
}

static bool copy_into(output *out, const char *path, FILE *made) {
    if (!made)
        return complain("gnuplot drew nothing for %s", path);
    if (!output_open(out, path))
        return false;
    for (int c; (c = getc(made)) != EOF;)
        putc(c, out->stream);
    return (fflush(out->stream) == 0 && output_sound(out)) || output_close(out, true);
}

/* Neither file is replaced until both are written. */
static bool save_pair(const plot *p, FILE *text, FILE *graphics) {
    output outs[2];
    char *companion = graphics_path(p->path);
    bool ok = copy_into(&outs[0], p->path, text);
    if (ok) {
        ok = copy_into(&outs[1], companion, graphics) && output_close(&outs[1], true);
        ok = output_close(&outs[0], ok) && ok;
    }
    free(companion);
    return ok;
}

/* gnuplot names both files itself, so it works in a temporary folder. */
static bool draw_for_latex(const plot *p) {
    const char *temporary = getenv("TMPDIR");
    char *folder = new_text("%s/kinstab-XXXXXX", temporary && *temporary ? temporary : "/tmp");
    content printed = {0};
    bool ok = mkdtemp(folder) || complain("cannot make the folder %s: %s", folder, strerror(errno));
    FILE *script = ok ? new_script() : NULL;
    if (script) {
        fputs("cd ", script);
        put_string(script, folder);
        fputc('\n', script);
        write_script(script, &p->page, p->kind, p->stem);
    }
    ok = script && capture(script, p->saved, &printed);
    FILE *made[] = {take(folder, p->stem, "tex"), take(folder, p->stem, "pdf")};
    rmdir(folder);
    ok = ok && save_pair(p, made[0], made[1]);
    for (size_t i = 0; i < KS_COUNT(made); i++)
        if (made[i])
            fclose(made[i]);
    free(printed.bytes);
    free(folder);
    return ok;
}

static bool save_all(const plot *p) {
    output script;
    if (!output_open(&script, p->saved))
        return false;
    write_script(script.stream, &p->page,
                 p->kind                            ? p->kind
                 : count_frames(p->page.figure) > 1 ? "gif"
                                                    : "svg",
                 p->stem);
    return output_close(&script, true) &&
           (!p->kind || (strcmp(p->kind, "tex") ? draw_picture(p) : draw_for_latex(p)));
}

exit_code save_plot(const figure *f, const char *path) {
    if (f->panel_count == 0) {
        complain("there is nothing to plot in %s", path);
        return EXIT_FAILED;
    }
    if (!strcmp(path, "-"))
        return draw_text(f) ? EXIT_DONE : EXIT_FAILED;
    const char *name = name_of(path);
    plot p = {.path = path,
              .kind = picture_kind(path),
              .saved = script_path(path),
              .stem = new_text("%.*s", (int)(extension_of(path) - name - 1), name)};
    lay_out(&p.page, f);
    if (p.page.cramped)
        complain("%s is not drawn: in %d pt type, its texts leave no room for %zu panel%s. Give a "
                 "larger --size, its width alone, or fewer --columns",
                 path, TYPE_SIZE, f->panel_count, f->panel_count == 1 ? "" : "s");
    exit_code code = p.page.cramped ? EXIT_USAGE : save_all(&p) ? EXIT_DONE : EXIT_FAILED;
    page_free(&p.page);
    free(p.saved);
    free(p.stem);
    return code;
}
