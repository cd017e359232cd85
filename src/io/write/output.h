/* Files that are replaced whole or not at all. */
#ifndef OUTPUT_H
#define OUTPUT_H

#include <stdio.h>

#include "io/write/paths.h"

typedef struct {
    FILE *stream;
    const char *path;         /* as given; NULL for standard output */
    char *target, *temporary; /* NULL where the stream is written directly */
    size_t written, reserved; /* bytes */
    int cause;                /* of the first failed write, which may have been another thread's */
} output;

/* Removes unfinished files if the program is interrupted or exits. */
void guard_outputs(void);

/* Whether the path could be written, so that a long job need not find out at its end. */
bool output_possible(const char *path);

/* NULL and "-" are standard output. A descriptor, device or pipe is written directly. A file that
 * is replaced keeps its permissions. Complains if it fails. */
bool output_open(output *out, const char *path);

/* Tells the file system how large the file will be. Complains if there is no room. */
bool output_reserve(output *out, size_t size);

/* Writes a large block, and reserves the file's space ahead of it, which spares the file system
 * most of its work. Errors show on the stream. */
void output_write(output *out, const void *bytes, size_t size);

/* Whether every write so far has succeeded. Call it on the thread that wrote. */
bool output_ok(output *out);

/* Puts the file in place if `keep` is set and every write succeeded. Complains if one did not. */
bool output_close(output *out, bool keep);

#endif
