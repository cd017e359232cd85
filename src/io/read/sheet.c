#include "io/read/sheet.h"

#include <stdlib.h>

#include "io/message.h"

void shape_sheet(sheet *s, size_t rows, size_t columns, const name_list *names) {
    s->rows = rows;
    s->columns = columns;
    s->values = allocate(rows * columns, sizeof *s->values);
    s->lines = allocate(rows, sizeof *s->lines);
    s->names = allocate(columns, sizeof *s->names);
    for (size_t i = 0; i < rows * columns; i++)
        s->values[i] = NAN;
    for (size_t c = 0; c < columns; c++)
        s->names[c] = new_text("%s", names && c < names->count ? names->names[c] : "");
}

void flatten_sheet(sheet *s) {
    size_t *lines = allocate(s->rows * s->columns, sizeof *lines);
    for (size_t i = 0; i < s->rows * s->columns; i++)
        lines[i] = s->lines[i / s->columns];
    free(s->lines);
    s->lines = lines;
    s->rows *= s->columns;
    while (s->columns > 1)
        free(s->names[--s->columns]);
}

void sheet_free(sheet *s) {
    name_list_free(&(name_list){s->columns, s->names});
    name_list_free(&(name_list){s->words ? s->rows * s->columns : 0, s->words});
    free(s->values);
    free(s->lines);
    *s = (sheet){0};
}

bool counts_rows(const sheet *s, size_t column) {
    double first = sheet_at(s, 0, column);
    for (size_t row = 0; row < s->rows; row++)
        if (sheet_at(s, row, column) != first + (double)row)
            return false;
    return first == 0 || first == 1;
}

size_t order_ends(const double *values, size_t first, size_t end) {
    size_t i = first + 1;
    while (i < end && (values[first + 1] > values[first] ? values[i] > values[i - 1]
                                                         : values[i] < values[i - 1]))
        i++;
    return i < end ? i : end;
}

bool column_varies(const sheet *s, size_t column) {
    for (size_t row = 1; row < s->rows; row++)
        if (sheet_at(s, row, column) != sheet_at(s, 0, column))
            return true;
    return false;
}

const char *list_columns(const sheet *s, char listing[LISTING_SIZE]) {
    *listing = '\0';
    for (size_t c = 0; c < s->columns; c++)
        add_text(listing, "%s%zu%s%s", c ? ", " : "", c + 1, *s->names[c] ? " " : "", s->names[c]);
    return listing;
}

bool find_column(const sheet *s, const char *name, size_t *column) {
    char *end, listing[LISTING_SIZE];
    size_t number = strtoul(name, &end, 10), equals = 0;
    int best = 1;
    for (size_t c = 0; c < s->columns; c++) {
        int like = *end ? likeness(name, s->names[c]) : number == c + 1;
        if (like < best)
            continue;
        equals = like > best ? 1 : equals + 1;
        best = like;
        *column = c;
    }
    return equals == 1 ||
           complain_at(s->path, s->lines[0], "there is %s column '%s'. The columns are: %s",
                       equals ? "more than one" : "no", name, list_columns(s, listing));
}

bool all_finite(const sheet *s) {
    for (size_t i = 0; i < s->rows * s->columns; i++)
        if (!isfinite(s->values[i]))
            return complain_at(s->path, s->lines[i / s->columns],
                               "a value in column %zu is missing, or is not a finite number",
                               i % s->columns + 1);
    return true;
}
