/* The limits on a data file, by which it is refused before it is read. */
#ifndef DATA_LIMITS_H
#define DATA_LIMITS_H

#include "io/read/tokens.h"

enum { DATA_LIMIT = 256 << 20, MOST_VALUES = 50000000 };
enum { MOST_DIGITS = 380 }; /* the largest double has 309 before its point */

typedef struct {
    size_t most_rows;      /* lines that begin with a number; 0 for any */
    const char *why;       /* the limit, in words */
    size_t most_narrow[3]; /* the rows, if each has one, two or three numbers; 0 for as many */
    bool skips_lines;      /* the reader does, so that a long number need not stop it */
} row_limit;

/* Counts the numbers against the limits, and only then decodes the bytes.
 * Complains if it fails. Call text_close either way. */
bool open_data(const raw_file *raw, row_limit limit, text_file *file);

#endif
