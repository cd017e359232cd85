#include "io/write/table.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "io/message.h"
#include "io/number.h"
#include "io/text.h"

void add_number(record *r, const char *name, double value, int digits) {
    r->fields[r->count++] = (field){name, FIELD_NUMBER, value, NULL, NULL, digits};
}

void add_word(record *r, const char *name, const char *word, int digits) {
    r->fields[r->count++] = (field){name, FIELD_WORD, 0, word, NULL, digits};
}

void add_flag(record *r, const char *name, double flag, int digits) {
    r->fields[r->count++] = (field){name, FIELD_FLAG, flag, NULL, NULL, digits};
}

void add_json(record *r, const char *name, const char *json) {
    r->fields[r->count++] = (field){name, FIELD_JSON, 0, json, NULL, HIDDEN};
}

void add_vector(record *r, const char *name, const double vector[3]) {
    r->fields[r->count++] = (field){name, FIELD_VECTOR, vector[0], NULL, vector, HIDDEN};
}

void lead_with(record *r, const char *names) {
    for (field *next = r->fields; *names; names += strspn(names, " ")) {
        size_t length = strcspn(names, " ");
        for (field *f = next; f < r->fields + r->count; f++)
            if (!strncmp(f->name, names, length) && !f->name[length]) {
                field moved = *f;
                memmove(next + 1, next, (size_t)(f - next) * sizeof *f);
                *next++ = moved;
                break;
            }
        names += length;
    }
}

char *complex_json(const cplx *values, size_t rows, size_t count) {
    size_t total = (rows ? rows : 1) * count;
    if (isnan(creal(*values)))
        return NULL;
    char *text = allocate(total + 1, 2 * NUMBER_SIZE + 8), *end = stpcpy(text, rows ? "[[" : "[");
    for (size_t i = 0; i < total; i++) {
        if (i > 0)
            end = stpcpy(end, i % count ? ", " : "], [");
        end += sprintf(end, "[%s, %s]", exact_text(creal(values[i])).text,
                       exact_text(cimag(values[i])).text);
    }
    stpcpy(end, rows ? "]]" : "]");
    return text;
}

/* ---- For programs: CSV and JSON ---- */

static bool is_null(const field *f) {
    return f->kind == FIELD_WORD || f->kind == FIELD_JSON ? !f->word : isnan(f->number);
}

static void put_json_string(FILE *stream, const char *text) {
    fputc('"', stream);
    for (size_t length; *text; text += length ? length : 1) {
        length = utf8_length(text);
        if (*text == '"' || *text == '\\')
            fprintf(stream, "\\%c", *text);
        else if (length == 0 || (unsigned char)*text < ' ')
            fprintf(stream, "\\u%04x", (unsigned char)*text);
        else
            fwrite(text, 1, length, stream);
    }
    fputc('"', stream);
}

/* A spreadsheet takes a cell that starts with one of = + - @ for a formula; an apostrophe keeps it
 * text. */
static void put_csv_string(FILE *stream, const char *text) {
    const char *quote = strpbrk(text, ",\"\r\n") ? "\"" : "";
    fprintf(stream, "%s%s", quote, *text && strchr("=+-@\t\r", *text) ? "'" : "");
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', stream);
        fputc(*text, stream);
    }
    fputs(quote, stream);
}

static void put_value(FILE *stream, const field *f, bool json) {
    if (is_null(f))
        fputs(json ? "null" : "", stream);
    else if (f->kind == FIELD_FLAG)
        fputs(f->number != 0 ? "true" : "false", stream);
    else if (f->kind == FIELD_NUMBER)
        fprintf(stream, json && isinf(f->number) ? "\"%s\"" : "%s", exact_text(f->number).text);
    else if (f->kind == FIELD_VECTOR)
        fprintf(stream, json ? "[%s, %s, %s]" : "\"[%s, %s, %s]\"", exact_text(f->vector[0]).text,
                exact_text(f->vector[1]).text, exact_text(f->vector[2]).text);
    else if (!json)
        put_csv_string(stream, f->word);
    else if (f->kind == FIELD_JSON)
        fputs(f->word, stream);
    else
        put_json_string(stream, f->word);
}

/* The names or the values as CSV or JSON, with `end` after the last. */
static void put_fields(FILE *stream, bool json, const record *r, bool names, const char *end) {
    const char *comma = json ? ", " : ",";
    for (const field *f = r->fields; f < r->fields + r->count; f++) {
        if (names || json)
            fprintf(stream, names ? "%s" : "\"%s\": ", f->name);
        if (!names)
            put_value(stream, f, json);
        fputs(f + 1 < r->fields + r->count ? comma : end, stream);
    }
}

static void add_for_programs(table *t, const record *r) {
    bool json = t->format == FORMAT_JSON;
    if (json)
        fputs(t->rows ? ",\n{" : "[\n{", t->out.stream);
    else if (t->rows == 0)
        put_fields(t->out.stream, json, r, true, "\n");
    put_fields(t->out.stream, json, r, false, json ? "}" : "\n");
}

/* ---- For people: aligned columns ---- */

static char *cell_text(const field *f) {
    if (is_null(f))
        return new_text("-");
    if (f->kind == FIELD_NUMBER)
        return new_text("%.*g", f->digits, f->number);
    const char *flag = f->number != 0 ? "yes" : "no";
    return new_text("%s", f->kind == FIELD_WORD ? f->word : flag);
}

/* The most that a value could need: a number's digits with its point and exponent, a scheme's
 * name, and "longitudinal", the longest other word of a sweep. */
int field_width(const field *f) {
    int word = strcmp(f->name, "scheme") ? 12 : 6, name = (int)strlen(f->name);
    int most = f->kind == FIELD_NUMBER ? f->digits + 6 : word;
    return name > most ? name : most;
}

/* Numbers stand to the right of their column, and words to the left. */
static void put_padded(FILE *stream, const field *f, bool name) {
    char *cell = name ? new_text("%s", f->name) : cell_text(f);
    int gap = (int)fmax(0, field_width(f) - (double)utf8_width(cell));
    int before = f->kind == FIELD_NUMBER ? gap : 0;
    fprintf(stream, "%*s%s%*s  ", before, "", cell, gap - before, "");
    free(cell);
}

char *format_fields(file_format kind, const record *r, bool names) {
    char *text = NULL;
    size_t size;
    FILE *stream = present(open_memstream(&text, &size));
    if (kind != FORMAT_TEXT)
        put_fields(stream, kind == FORMAT_JSON, r, names, kind == FORMAT_JSON ? ", " : ",");
    for (const field *f = r->fields; kind == FORMAT_TEXT && f < r->fields + r->count; f++)
        if (f->digits)
            put_padded(stream, f, names);
    fclose(stream);
    return present(text);
}

static void hold(table *t, size_t column, char *cell, int least_width) {
    size_t width = (size_t)fmax((double)utf8_width(cell), least_width);
    if (width > t->widths[column])
        t->widths[column] = width;
    t->held = grow(t->held, t->held_count, sizeof *t->held);
    t->held[t->held_count++] = cell;
}

static void add_for_people(table *t, const record *r) {
    for (const field *f = r->fields; t->rows == 0 && f < r->fields + r->count; f++)
        if (f->digits) {
            t->to_left[t->columns] = f->kind != FIELD_NUMBER;
            hold(t, t->columns++, new_text("%s", f->name), 0);
        }
    /* Once rows are written, later ones cannot widen them. So the last row that is held gives each
     * column the most that it could need. */
    size_t column = 0;
    for (const field *f = r->fields; f < r->fields + r->count; f++)
        if (f->digits)
            hold(t, column++, cell_text(f), t->rows == MOST_HELD_ROWS ? field_width(f) : 0);
    if (t->rows >= MOST_HELD_ROWS)
        table_flush(t);
}

void table_flush(table *t) {
    for (size_t i = 0; i < t->held_count; i++) {
        size_t column = i % t->columns;
        int gap = (int)(t->widths[column] - utf8_width(t->held[i]));
        bool last = column + 1 == t->columns;
        fprintf(t->out.stream, "%*s%s%*s%s", t->to_left[column] ? 0 : gap, "", t->held[i],
                t->to_left[column] && !last ? gap : 0, "", last ? "\n" : "  ");
        free(t->held[i]);
    }
    t->held_count = 0;
}

/* ---- Tables in any format ---- */

bool table_open(table *t, const char *path, file_format kind) {
    *t = (table){.format = kind};
    return output_open(&t->out, path);
}

bool table_add(table *t, const record *r) {
    (t->format == FORMAT_TEXT ? add_for_people : add_for_programs)(t, r);
    t->rows++;
    return output_ok(&t->out);
}

bool table_close(table *t, bool keep) {
    table_flush(t);
    free(t->held);
    t->held = NULL;
    if (t->format == FORMAT_JSON && keep)
        fputs(t->rows ? "\n]\n" : "[]\n", t->out.stream);
    return output_close(&t->out, keep);
}

bool npy_begin(output *out, const size_t *shape, size_t axes) {
    enum { HEADER = 192, MAGIC = 10 }; /* a multiple of 64, as the format asks */
    const uint16_t probe = 1;
    char text[HEADER];
    size_t count = 1;
    int length = snprintf(text, sizeof text, "{'descr': '%cf8', 'fortran_order': False, 'shape': (",
                          *(const char *)&probe ? '<' : '>');
    for (size_t i = 0; i < axes; count *= shape[i++])
        if (shape[i] > 1)
            length += snprintf(text + length, sizeof text - (size_t)length, "%zu, ", shape[i]);
    snprintf(text + length, sizeof text - (size_t)length, ")}");
    if (!output_reserve(out, HEADER + count * sizeof(double)))
        return false;
    fprintf(out->stream, "\x93NUMPY%c%c%c%c%-*s\n", 1, 0, HEADER - MAGIC, 0, HEADER - MAGIC - 1,
            text);
    return true;
}
