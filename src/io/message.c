#include "io/message.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static void put_visibly(const char *text) {
    enum { LONGEST = 2000 };
    size_t i = 0;
    for (; text[i] && i < LONGEST; i++) {
        unsigned char c = (unsigned char)text[i];
        if (c < ' ' || c == 0x7f)
            fprintf(stderr, "\\x%02x", c);
        else
            fputc(c, stderr);
    }
    fputs(text[i] ? "..." : "", stderr);
}

/* Frees the text. */
static bool say(const char *path, size_t line, const char *kind, char *text) {
    fprintf(stderr, "kinstab: %s", kind);
    if (path) {
        put_visibly(path);
        if (line)
            fprintf(stderr, ":%zu", line);
        fputs(": ", stderr);
    }
    put_visibly(text);
    fputc('\n', stderr);
    free(text);
    return false;
}

bool complain(const char *format, ...) {
    return say(NULL, 0, "", FORMATTED(format));
}

bool complain_at(const char *path, size_t line, const char *format, ...) {
    return say(path, line, "", FORMATTED(format));
}

void warn(const char *format, ...) {
    say(NULL, 0, "warning: ", FORMATTED(format));
}

void *present(void *memory) {
    if (!memory) {
        fputs("kinstab: out of memory\n", stderr);
        exit(EXIT_FAILED);
    }
    return memory;
}

void *allocate(size_t count, size_t size) {
    return present(calloc(count ? count : 1, size));
}

void *reallocate(void *array, size_t count, size_t size) {
    return present(realloc(array, (count ? count : 1) * size));
}

void *grow(void *array, size_t count, size_t size) {
    return !array || (count & (count - 1)) == 0 ? reallocate(array, 2 * count, size) : array;
}

char *new_text_from(const char *format, va_list arguments) {
    char *text;
    return present(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *new_text(const char *format, ...) {
    return FORMATTED(format);
}

static struct {
    void **blocks;
    size_t count;
} scratch;

void *as_scratch(void *memory) {
    scratch.blocks = grow(scratch.blocks, scratch.count, sizeof *scratch.blocks);
    return scratch.blocks[scratch.count++] = memory;
}

char *scratch_text(const char *format, ...) {
    return as_scratch(FORMATTED(format));
}

void *scratch_array(size_t count, size_t size) {
    return as_scratch(allocate(count, size));
}

void free_scratch(void) {
    while (scratch.count)
        free(scratch.blocks[--scratch.count]);
    free(scratch.blocks);
    scratch.blocks = NULL;
}

void show_stage(const char *what, double fraction) {
    static double due = 0; /* nothing shows in the first third of a second */
    static bool shown = false;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    double seconds = (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
    if (fraction >= 1) {
        fputs(shown ? "\r\033[K" : "", stderr);
        shown = false;
        due = 0;
    } else if (seconds >= due) {
        shown = due > 0 && isatty(STDERR_FILENO);
        due = seconds + 0.3;
        if (shown)
            fprintf(stderr, "\r%s (%.0f%%)\033[K", what, 100 * fraction);
    }
}

void show_progress(size_t done, size_t total) {
    char what[64];
    snprintf(what, sizeof what, "%zu of %zu points", done, total);
    show_stage(what, (double)done / (double)total);
}
