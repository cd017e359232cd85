/* Users' files, however they were saved: their encodings, their limits, and the formats that are
 * recognised only to be refused by name. */
#ifndef TEXT_FILE_H
#define TEXT_FILE_H

#include "numerics/basics.h"

/* UTF-8 with "\n" line ends, no byte-order mark and no NUL inside. */
typedef struct {
    const char *path; /* for messages */
    bool is_output;   /* of a program, whose odd lines are skipped and must not stop the reader */
    char *bytes;
} text_file;

typedef struct {
    const char *path;
    char *bytes;
    size_t size;
} raw_file;

/* Reads at most `limit` bytes; "-" is standard input. Complains if it fails. The caller frees the
 * bytes either way. */
bool read_raw(const char *path, size_t limit, raw_file *raw);

/* Complains if the bytes are no text. Of the file, only `is_output` is read. */
bool text_decode(text_file *file, const raw_file *raw);

/* A line of a file, cut to fit a terminal, and where a part of it stands. */
typedef struct {
    size_t line;
    char text[100];
    int at, length;
} excerpt;

excerpt excerpt_of(const text_file *file, size_t line, const char *part, int length);

void text_close(text_file *file);

enum { DATA_LIMIT = 256 << 20, MOST_VALUES = 50000000 };
enum { MOST_IN_A_LINE = 1 << 21 }; /* all nodes of the largest velocity grid */
enum { MOST_DIGITS = 380 };        /* the largest double has 309 before its point */

typedef struct {
    size_t most_rows;      /* lines that begin with a number; 0 for any */
    const char *why;       /* the limit, in words */
    size_t most_narrow[3]; /* the rows, if each has one, two or three numbers; 0 for as many */
    bool is_output;        /* as the text file will be */
} row_limit;

/* Counts the numbers against the limits, and only then decodes the bytes.
 * Complains if it fails. Call text_close either way. */
bool open_data(const raw_file *raw, row_limit limit, text_file *file);

/* What the file is, such as "a Gmsh mesh", or NULL. The bytes need no closing zero. */
const char *foreign_mesh(const char *bytes, size_t size);

/* What to give in place of a mesh that cannot be read. */
#define INSTEAD_OF_A_MESH                                                                          \
    "Give `check` the domain's lengths and the finest and coarsest cell in each direction "        \
    "instead: --length X,Y --dx MIN:MAX,MIN:MAX"

#endif
