/* Named columns of numbers, whatever the layout of their file. docs/files.md. */
#ifndef SHEET_H
#define SHEET_H

#include "io/read/column_names.h"
#include "io/read/text_file.h"

typedef enum { AS_TABLE, AS_LISTS, AS_TECPLOT, AS_PLOT3D, AS_NPY } sheet_layout;

typedef struct {
    const char *path;
    size_t rows, columns;
    double *values; /* row by row; lists that end early are filled with NaN */
    char **words;   /* beside the values, if words were asked for and the file is a plain table */
    char **names;   /* of the columns; empty where the file gives none */
    size_t *lines;  /* of the rows; 0 where a row has no line of its own */
    char title[LONGEST_NAME]; /* the last line of text above the rows */
    sheet_layout layout;
    size_t blocks; /* of a structured mesh of two or three directions; else 0 */
} sheet;

/* Gives an empty sheet its columns, named by `names` as far as they go, and rows of NaN. */
void shape_sheet(sheet *s, size_t rows, size_t columns, const name_list *names);

/* Makes one column of all the numbers. */
void flatten_sheet(sheet *s);

void sheet_free(sheet *s);

static inline double sheet_at(const sheet *s, size_t row, size_t column) {
    return s->values[row * s->columns + column];
}

/* The word in a cell, whose value is then NaN; empty for a number or an empty cell. */
static inline const char *sheet_word(const sheet *s, size_t row, size_t column) {
    return s->words && s->words[row * s->columns + column] ? s->words[row * s->columns + column]
                                                           : "";
}

/* Whether a column counts its rows: 0, 1, 2, ... or 1, 2, 3, ... */
bool counts_rows(const sheet *s, size_t column);

/* Where the values from `first` on stop rising, or falling, before `end`. */
size_t order_ends(const double *values, size_t first, size_t end);

bool column_varies(const sheet *s, size_t column);

/* The columns' numbers and names, for a message. */
const char *list_columns(const sheet *s, char listing[LISTING_SIZE]);

/* The column with this number from 1, this name, or this unique part of a name. Complains, with
 * the names, if there is none. */
bool find_column(const sheet *s, const char *name, size_t *column);

/* Complains about the first value that is NaN or infinite. */
bool all_finite(const sheet *s);

typedef enum { NO_LIST, ORDERED_LIST, ANY_LIST } list_kind;

typedef struct {
    char mark; /* the decimal mark, or 0 to detect it */
    row_limit limit;
    /* What kind of list a line of text would announce. NULL where only tables are read. */
    list_kind (*announces)(const char *text);
    list_kind unnamed; /* what a list without a name may be */
    bool is_mesh;
    bool keeps_words; /* any cell may be a word, or empty */
    bool has_column;  /* the user names one, so what can be a table is one */
} sheet_hints;

/* Complains if it fails. Call sheet_free either way. */
bool parse_sheet(const raw_file *raw, sheet_hints hints, sheet *result);

#endif
