/* Rows under a header. */
#include "io/read/layouts/layouts.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/message.h"
#include "io/number.h"

typedef struct {
    uint64_t shape;   /* equal for lines with the same words and numbers in one order */
    uint64_t opening; /* the same for the words before the first number */
    size_t lines, columns, words;
    const token *damaged;
} line_kind;

/* Between delimiters, the words of a row may be any. */
static line_kind kind_of(const line_scanner *in) {
    line_kind kind = {.columns = in->numbers, .words = in->count - in->numbers};
    bool opened = false;
    for (const token *t = in->tokens; t < in->tokens + in->count; t++) {
        opened = opened || t->kind == NUMBER || t->kind == DAMAGED;
        kind.damaged = !kind.damaged && t->kind == DAMAGED ? t : kind.damaged;
        if (t->kind == NUMBER)
            kind.shape = mix_number(mix_number(kind.shape, '#'), in->delimiter ? t->field : 0);
        else if (!in->delimiter)
            kind.shape =
                t->kind == WORD ? mix_word(kind.shape, t) : mix_number(kind.shape, t->kind);
        kind.opening = opened ? kind.opening : mix_word(kind.opening, t);
    }
    kind.shape = mix_number(kind.shape, kind.words > 0);
    return kind;
}

static bool outranks(const line_kind *a, const line_kind *b) {
    if ((a->words == 0) != (b->words == 0))
        return a->words == 0;
    return a->lines > b->lines ||
           (a->lines == b->lines && a->words <= b->words && a->columns >= b->columns);
}

/* The rows are the commonest kind of line. */
static line_kind choose_rows(line_scanner in) {
    enum { MOST_KINDS = 256 };
    line_kind kinds[MOST_KINDS], rows = {0};
    size_t count = 0;
    while (next_tokens(&in)) {
        line_kind kind = kind_of(&in);
        size_t k = 0, rarest = 0;
        if (!kind.columns)
            continue;
        for (; k < count && kinds[k].shape != kind.shape; k++)
            rarest = kinds[k].lines < kinds[rarest].lines ? k : rarest;
        if (k == count)
            kinds[k = count < MOST_KINDS ? count++ : rarest] = kind;
        kinds[k].lines++;
    }
    scanner_free(&in);
    for (size_t k = 0; k < count; k++)
        rows = k == 0 || outranks(&kinds[k], &rows) ? kinds[k] : rows;
    return rows;
}

/* The lines above the first row that may name its columns. */
typedef struct {
    char *text, *comment;
} headers;

static void note_header(const line_scanner *in, headers *h, sheet *s) {
    const char *text = in->comment ? in->comment : in->text;
    char **kept = in->comment ? &h->comment : &h->text;
    if ((!in->comment && in->count == in->numbers) || !can_name_columns(text))
        return;
    free(*kept);
    *kept = new_text("%s", text);
    snprintf(s->title, sizeof s->title, "%s", text);
}

/* Where the rows name their own numbers, a line of settings above them is a title. */
static name_list fit_header(const line_scanner *in, const char *header) {
    if (!header || (in->count > in->numbers && strpbrk(header, "=:")))
        return (name_list){0};
    size_t last = in->count - 1;
    while (in->tokens[last].kind != NUMBER)
        last--;
    return in->dialect.delimiter || in->delimiter
               ? split_header(header, (char)(in->delimiter ? in->delimiter : in->dialect.delimiter),
                              in->tokens[last].field + 1, MOST_COLUMNS)
               : split_header(header, 0, in->count, in->count);
}

static void name_columns(const line_scanner *in, const headers *h, size_t rows, sheet *s) {
    name_list fields = fit_header(in, h->text), names = {0};
    fields = fields.count ? fields : fit_header(in, h->comment);
    for (const token *t = in->tokens; t < in->tokens + in->count; t++) {
        bool after_word = t > in->tokens && t[-1].kind == WORD;
        if (t->kind == NUMBER && fields.count && (in->delimiter || !after_word))
            add_name(&names, fields.names[t->field], strlen(fields.names[t->field]));
        else if (t->kind == NUMBER)
            add_name(&names, after_word ? t[-1].text : "", after_word ? (size_t)t[-1].length : 0);
    }
    shape_sheet(s, rows, names.count, &names);
    s->rows = 0;
    name_list_free(&fields);
    name_list_free(&names);
}

static void add_row(const line_scanner *in, size_t *room, sheet *s) {
    if (s->rows == *room) {
        s->values = reallocate(s->values, *room *= 2, s->columns * sizeof *s->values);
        s->lines = reallocate(s->lines, *room, sizeof *s->lines);
    }
    double *value = s->values + s->rows * s->columns;
    for (const token *t = in->tokens; t < in->tokens + in->count; t++)
        if (t->kind == NUMBER)
            *value++ = t->value;
    s->lines[s->rows++] = in->line;
}

/* Fortran programs first write the count of rows, or the counts along each direction. */
static bool gives_count(const line_scanner *in, size_t rows) {
    double product = 1;
    for (size_t i = 0; i < in->count; i++)
        product *= in->tokens[i].kind == NUMBER ? in->tokens[i].value : 1;
    return in->numbers > 0 && in->numbers <= 3 && product == (double)rows;
}

/* A line that begins as the rows do, but is not one of them, must not be passed over in silence.
 * The exceptions are a title and the count of rows. */
static bool check_stray(const line_scanner *in, line_kind line, line_kind rows, const sheet *s) {
    if (line.opening != rows.opening || (line.columns == 0 && !line.damaged))
        return true;
    bool row_like = line.columns + 1 >= rows.columns && in->count <= rows.columns + rows.words + 1;
    if (s->rows == 0 && (gives_count(in, rows.lines) || (!row_like && line.words > rows.words)))
        return true;
    if (line.damaged && line.columns < rows.columns)
        return complain_at(s->path, in->line, "'%.*s' is not a number",
                           line.damaged->length < 60 ? line.damaged->length : 60,
                           line.damaged->text);
    return complain_at(s->path, in->line,
                       "'%.60s' does not match the other rows, which have %zu number%s each. Mend "
                       "it, or start it with #",
                       in->text, rows.columns, rows.columns == 1 ? "" : "s");
}

/* Counts may also be as many as the columns: then they are written whole, and multiply to the
 * number of the other rows. */
static bool is_row(const line_scanner *in, line_kind line, line_kind rows, const sheet *s) {
    bool counts = s->rows == 0 && in->numbers > 1 && gives_count(in, rows.lines - 1);
    for (size_t i = 0; counts && i < in->count; i++)
        counts = written_whole(&in->tokens[i]) && in->tokens[i].value > 1;
    return line.columns == rows.columns && line.shape == rows.shape && !counts;
}

/* A row whose first number has become a word could pass for a header, or for a closing remark. */
static bool is_lost_row(const line_scanner *in, line_kind rows, const headers *h, const sheet *s) {
    if (in->numbers == 0 || in->numbers + 1 < rows.columns || rows.words)
        return false;
    if (in->tokens[0].kind == MISSING && in->count == rows.columns)
        return true;
    size_t fields = in->tokens[in->count - 1].field + 1;
    name_list names = s->rows == 0 && in->delimiter && h->text && fields == rows.columns
                          ? split_header(h->text, in->delimiter, fields, fields)
                          : (name_list){0};
    bool under_header = names.count > 0 && strchr(h->text, in->delimiter) &&
                        in->tokens[in->count - 1].kind == NUMBER && !strpbrk(h->text, "0123456789");
    name_list_free(&names);
    return under_header;
}

/* A line of words between two rows may be a row that went wrong. */
static bool read_rows(line_scanner *in, line_kind rows, headers *h, sheet *s) {
    size_t intruder = 0, room = rows.lines;
    while (next_tokens(in)) {
        line_kind line = kind_of(in);
        if (!is_row(in, line, rows, s)) {
            if (line.shape != rows.shape && !check_stray(in, line, rows, s))
                return false;
            if (line.words && is_lost_row(in, rows, h, s))
                return complain_at(s->path, in->line,
                                   "'%.60s' lacks a number. Mend it, or start it with #", in->text);
            if (s->rows == 0)
                note_header(in, h, s);
            intruder = s->rows && line.words && !intruder ? in->line : intruder;
            continue;
        }
        if (intruder)
            return complain_at(s->path, intruder,
                               "this line stands between rows of numbers, but is not one. Mend it, "
                               "or start it with #");
        if (s->rows == 0)
            name_columns(in, h, room, s);
        add_row(in, &room, s);
    }
    return true;
}

layout_result read_table(const text_file *file, dialect d, sheet *s) {
    line_scanner in = scan_lines(file, d);
    line_kind rows = choose_rows(in);
    headers h = {0};
    bool ok = rows.columns <= MOST_COLUMNS ||
              complain_at(s->path, 0, "a table may have %d columns at most", MOST_COLUMNS);
    ok = ok && (rows.lines == 0 || read_rows(&in, rows, &h, s));
    scanner_free(&in);
    free(h.text);
    free(h.comment);
    return ok ? LAID_OUT : FAULTY;
}

/* A table as a spreadsheet has it: a header, and rows of as many cells, which may hold anything. */

/* A comma that is not the delimiter is a decimal mark, unless the user says otherwise. */
static bool read_cell(const char *text, char mark, double *value) {
    if (!mark)
        mark = strchr(text, ',') ? ',' : '.';
    const char *end = scan_decimal(text, mark, value);
    if (end && !*end)
        return true;
    *value = is_called(text, "inf|+inf|infinity") ? INFINITY : NAN;
    return isinf(*value) || is_called(text, "nan|na|n/a|-|--|null|none") || !*text;
}

static bool add_cells(const line_scanner *in, char delimiter, char mark, sheet *s) {
    name_list cells = split_header(in->start, delimiter, delimiter ? 1 : s->columns, s->columns);
    if (!cells.count)
        return complain_at(s->path, in->line,
                           "'%.60s' does not match the header, which has %zu columns. Mend it, or "
                           "start it with #",
                           in->text, s->columns);
    s->values = grow(s->values, s->rows, s->columns * sizeof *s->values);
    s->words = grow(s->words, s->rows, s->columns * sizeof *s->words);
    s->lines = grow(s->lines, s->rows, sizeof *s->lines);
    for (size_t c = 0, at = s->rows * s->columns; c < s->columns; c++, at++) {
        const char *text = c < cells.count ? cells.names[c] : "";
        s->words[at] = read_cell(text, mark, &s->values[at]) ? NULL : new_text("%s", text);
    }
    s->lines[s->rows++] = in->line;
    name_list_free(&cells);
    return true;
}

static size_t count_numbers(const name_list *cells, char mark) {
    size_t count = 0;
    double value;
    for (size_t c = 0; c < cells->count; c++)
        count += read_cell(cells->names[c], mark, &value) && !isnan(value);
    return count;
}

/* The first row is the first line with a number for a cell, under a line with as many cells. */
static bool begin(const line_scanner *in, const char *header, char *delimiter, char mark,
                  sheet *s) {
    const char *gap = ";\t,";
    while (*gap && !strchr(header, *gap))
        gap++;
    *delimiter = *gap;
    name_list names = split_header(header, *delimiter, 2, MOST_COLUMNS),
              cells =
                  split_header(in->start, *delimiter, *delimiter ? 2 : names.count, names.count);
    bool begins = names.count && count_numbers(&cells, mark) > 0 && !count_numbers(&names, mark);
    if (begins)
        shape_sheet(s, 0, names.count, &names);
    name_list_free(&names);
    name_list_free(&cells);
    return begins;
}

layout_result read_cells(const text_file *file, char mark, sheet *s) {
    line_scanner in = scan_lines(file, (dialect){.mark = '.'});
    char *header = new_text("%s", ""), delimiter = 0;
    bool ok = true;
    while (ok && next_tokens(&in)) {
        if (in.count && (s->columns || begin(&in, header, &delimiter, mark, s))) {
            ok = add_cells(&in, delimiter, mark, s);
        } else if (!s->columns && can_name_columns(in.comment ? in.comment : in.text)) {
            free(header);
            header = new_text("%s", in.comment ? in.comment : in.text);
        }
    }
    free(header);
    scanner_free(&in);
    return !ok ? FAULTY : s->columns ? LAID_OUT : OTHER_LAYOUT;
}
