/* Prose, equations and matrices as terminal text, Markdown or LaTeX. */
#ifndef DOCUMENT_H
#define DOCUMENT_H

#include "io/message.h"
#include "io/write/table.h"

typedef struct {
    FILE *stream;
    file_format format;
} document;

/* Text is UTF-8, and may hold the Greek letters and signs that io/text.c lists. */
void begin_document(const document *d, const char *title);
void end_document(const document *d);
void put_heading(const document *d, const char *format, ...) PRINTF_LIKE(2);
void put_paragraph(const document *d, const char *format, ...) PRINTF_LIKE(2);
void put_equation(const document *d, const char *plain, const char *latex);

/* A table of complex numbers, stored by rows. Without `row_names`, rows are numbered from 1. */
typedef struct {
    const char *caption;
    size_t rows, columns;
    const char *const *row_names, *const *column_names;
    int digits;
    const cplx *values;
} number_grid;

void put_grid(const document *d, const number_grid *g);

/* Text that is wrapped to a terminal's width, with an indent on the first line and on the others.
 * A negative first indent says that the line already holds so many characters. */
void put_wrapped(FILE *stream, const char *text, int first_indent, int indent);

#endif
