/* Rows of results as an aligned table, CSV or JSON. */
#ifndef TABLE_H
#define TABLE_H

#include "io/write/output.h"

typedef enum {
    FORMAT_TEXT,
    FORMAT_CSV,
    FORMAT_JSON,
    FORMAT_NPY,
    FORMAT_LATEX,
    FORMAT_MARKDOWN
} file_format;

typedef enum { FIELD_NUMBER, FIELD_WORD, FIELD_FLAG, FIELD_JSON, FIELD_VECTOR } field_kind;

typedef struct {
    const char *name;
    field_kind kind;
    double number;        /* NaN is null; a flag is 0, 1 or NaN */
    const char *word;     /* NULL is null */
    const double *vector; /* three numbers, which outlive the record; null if they are NaN */
    int digits;           /* in the table for people; 0 leaves the field out of it */
} field;

enum { MOST_FIELDS = 160, MOST_HELD_ROWS = 200 };

typedef struct {
    size_t count;
    field fields[MOST_FIELDS];
} record;

/* `digits` of any field that is not a number: whether people see it. */
enum { HIDDEN = 0, SHOWN = 6 };

void add_number(record *r, const char *name, double value, int digits);
void add_word(record *r, const char *name, const char *word, int digits);
void add_flag(record *r, const char *name, double flag, int digits);
void add_json(record *r, const char *name, const char *json);
void add_vector(record *r, const char *name, const double vector[3]);

/* Moves the fields with these names, which blanks separate, to the front in that order. */
void lead_with(record *r, const char *names);

/* JSON for complex numbers as [re, im]: `rows` arrays of `count`, or one array if rows is 0.
 * NULL if they are NaN. The caller frees it. */
char *complex_json(const cplx *values, size_t rows, size_t count);

typedef struct {
    output out;
    file_format format;
    size_t rows;
    /* The table for people holds its first rows back, to find the widths of the columns. */
    char **held;
    size_t held_count, columns, widths[MOST_FIELDS];
    bool to_left[MOST_FIELDS];
} table;

bool table_open(table *t, const char *path, file_format kind);

/* Every record of a table has the same fields. Returns false once a write has failed. */
bool table_add(table *t, const record *r);

/* For rows that their writer formats itself: the names or the values of some fields as they stand
 * in a long table, each with the separator that follows it. The caller frees the text. */
char *format_fields(file_format kind, const record *r, bool names);

/* The width of a column of a long table for people. */
int field_width(const field *f);

/* Writes what is held back, so that text can follow the table. */
void table_flush(table *t);

bool table_close(table *t, bool keep);

/* Starts a NumPy array of doubles with the given shape, less its axes of length 1. */
bool npy_begin(output *out, const size_t *shape, size_t axes);

#endif
