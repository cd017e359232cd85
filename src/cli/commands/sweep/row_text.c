/* A sweep's rows as CSV, JSON or text, formatted on the threads that compute them. What repeats is
 * formatted once, by the table's own code. */
#include "cli/commands/sweep/sweep.h"

#include <stdlib.h>
#include <string.h>

#include "cli/commands/common/row_fields.h"
#include "fourier/rate.h"
#include "fourier/spectrum.h"
#include "io/number.h"
#include "numerics/status.h"

/* A longer axis is formatted value by value, so that memory does not grow with the sweep. */
enum { MOST_CELLS = 4096, BLOCK = 32, RESULTS = 4, STATUSES = KINSTAB_NO_MEMORY + 1 };

/* Text that is copied in whole blocks: a copy of fixed size is a few instructions. */
typedef struct {
    char *text;
    size_t length;
} fixed_text;

/* A field that is formatted for each row. */
typedef struct {
    fixed_text before; /* its name, in JSON */
    int digits, width; /* in a text table, which leaves out a field without digits */
} number_field;

/* A parameter's fields. Those of a short axis are formatted once for each of its values. */
typedef struct {
    ks_parameter id;
    fixed_text *cells;        /* by place on the axis of `varies_with`, or NULL */
    ks_parameter varies_with; /* itself, or the parameter that it is tied to */
    number_field numbers[3];  /* without cells; the cell size has three fields */
    size_t number_count;
} column;

struct row_writer {
    const request *asked;
    size_t column_count;
    size_t longest; /* the most bytes that a row takes */
    column columns[KS_PARAMETERS];
    number_field results[RESULTS];      /* the numbers of add_rate_fields */
    fixed_text endings[STATUSES][3][3]; /* by status, stability and mode */
};

/* A row shows its delta_eff and dx even if its scheme or stencils have no use for them. So those
 * fields come from a problem that uses both. */
static void add_shown(record *r, const kinstab_problem *p, ks_parameter_set set, int digits) {
    kinstab_problem shown = *p;
    shown.scheme = KINSTAB_GSIS2;
    shown.kinetic_stencil = KINSTAB_UPWIND1;
    for (ks_parameter id = 0; id < KS_PARAMETERS; id++)
        add_parameters(r, id == KS_P_DELTA_EFF || id == KS_P_DX ? &shown : p, set & KS_ONLY(id),
                       digits);
}

void begin_sweep_row(record *r, const request *asked, const kinstab_problem *p,
                     kinstab_status status, const kinstab_result *result) {
    add_shown(r, p, KS_POINT_PARAMETERS | asked->varied, SHOWN);
    add_rate_fields(r, status, result, asked->tolerance);
}

void end_sweep_row(record *r, const request *asked, const kinstab_problem *p,
                   kinstab_status status) {
    add_shown(r, p, asked->given & ~(KS_POINT_PARAMETERS | asked->varied), HIDDEN);
    add_word(r, "status", ks_status_name(status), SHOWN);
}

/* Takes over the text. */
static fixed_text fix_text(char *text) {
    size_t length = strlen(text);
    return (fixed_text){as_scratch(reallocate(text, length + BLOCK, 1)), length};
}

static number_field number_field_for(row_writer *w, const field *f) {
    bool json = w->asked->format == FORMAT_JSON;
    w->longest += strlen(f->name) + 2 * (size_t)NUMBER_SIZE;
    return (number_field){fix_text(json ? new_text("\"%s\": ", f->name) : new_text("%s", "")),
                          f->digits, field_width(f)};
}

static void add_column(row_writer *w, ks_parameter id) {
    const ks_sweep *sweep = &w->asked->sweep;
    column *c = &w->columns[w->column_count++];
    *c = (column){.id = id, .varies_with = sweep->axes[id].tied ? sweep->axes[id].source : id};
    size_t count = sweep->axes[c->varies_with].count, places[KS_PARAMETERS] = {0}, longest = 0;
    record r;
    c->cells = count <= MOST_CELLS ? scratch_array(count, sizeof *c->cells) : NULL;
    for (; places[c->varies_with] < (c->cells ? count : 1); places[c->varies_with]++) {
        kinstab_problem p = ks_sweep_at(sweep, places);
        r.count = 0;
        add_shown(&r, &p, KS_ONLY(id), SHOWN);
        for (; !c->cells && c->number_count < r.count; c->number_count++)
            c->numbers[c->number_count] = number_field_for(w, &r.fields[c->number_count]);
        fixed_text cell = fix_text(format_fields(w->asked->format, &r, false));
        longest = cell.length > longest ? cell.length : longest;
        if (c->cells)
            c->cells[places[c->varies_with]] = cell;
    }
    w->longest += longest;
}

/* Puts the end of a row in place of the last separator. */
static char *as_line(char *fields, const char *end) {
    size_t length = strlen(fields);
    while (strchr(" ,", fields[length - 1]))
        length--;
    char *line = new_text("%.*s%s", (int)length, fields, end);
    free(fields);
    return line;
}

/* What follows the numbers of the result has few variants, so each is formatted once. */
static void add_endings(row_writer *w) {
    file_format kind = w->asked->format;
    size_t longest = 0;
    for (int i = 0; i < STATUSES * 9; i++) {
        kinstab_status status = (kinstab_status)(i / 9);
        kinstab_result result = {.stability = (kinstab_stability)(i / 3 % 3),
                                 .mode = (kinstab_mode)(i % 3)};
        record r = {0};
        add_rate_fields(&r, status, &result, w->asked->tolerance);
        for (size_t n = 0; i == 0 && n < RESULTS; n++)
            w->results[n] = number_field_for(w, &r.fields[n]);
        r.count -= RESULTS;
        memmove(r.fields, r.fields + RESULTS, r.count * sizeof *r.fields);
        end_sweep_row(&r, w->asked, &w->asked->sweep.base, status);
        fixed_text ending =
            fix_text(as_line(format_fields(kind, &r, false), kind == FORMAT_JSON ? "}" : "\n"));
        w->endings[status][result.stability][result.mode] = ending;
        longest = ending.length > longest ? ending.length : longest;
    }
    w->longest += longest;
}

row_writer *row_writer_new(const request *asked, table *t) {
    /* Each of these moves other fields too, so their rows cannot be put together from cells. */
    if (asked->varied &
        (KS_ONLY(KS_P_MODEL) | KS_ONLY(KS_P_EUCKEN_TRANSLATION) | KS_ONLY(KS_P_MACH)))
        return NULL;
    row_writer *w = scratch_array(1, sizeof *w);
    record names = {0};
    *w = (row_writer){.asked = asked, .longest = BLOCK};
    for (ks_parameter id = 0; id < KS_PARAMETERS; id++)
        if ((KS_POINT_PARAMETERS | asked->varied) & KS_ONLY(id))
            add_column(w, id);
    add_endings(w);
    begin_sweep_row(&names, asked, &asked->sweep.base, KINSTAB_OK, &(kinstab_result){0});
    end_sweep_row(&names, asked, &asked->sweep.base, KINSTAB_OK);
    if (asked->format != FORMAT_JSON)
        fputs(fix_text(as_line(format_fields(asked->format, &names, true), "\n")).text,
              t->out.stream);
    t->rows = asked->rows;
    return w;
}

size_t longest_row(const row_writer *w) {
    return w->longest;
}

static inline char *put_fixed_text(char *out, const fixed_text *p) {
    for (size_t at = 0; at < p->length; at += BLOCK)
        memcpy(out + at, p->text + at, BLOCK);
    return out + p->length;
}

static char *put_count(char *out, double count) {
    if (!(count < 1e15))
        return put_number(out, count);
    char digits[32] = {0}, *first = digits + 16;
    for (uint64_t rest = (uint64_t)count; rest; rest /= 10)
        *--first = (char)('0' + rest % 10);
    memcpy(out, first, 16);
    return out + (digits + 16 - first);
}

/* A bound is rounded up, in any format. */
static char *put_in_text_table(char *out, const number_field *s, double x, bool bound) {
    char text[2 * NUMBER_SIZE] = "-";
    if (!s->digits)
        return out;
    ptrdiff_t length = 1;
    if (!isnan(x))
        length = (bound ? put_bound(text, x) : put_rounded(text, x, s->digits)) - text;
    memset(out, ' ', NUMBER_SIZE);
    out += length < s->width ? s->width - length : 0;
    memcpy(out, text, NUMBER_SIZE);
    memset(out + length, ' ', 2);
    return out + length + 2;
}

static inline char *put_number_field(char *out, file_format kind, const number_field *s, double x,
                                     char *(*put)(char *, double)) {
    if (kind == FORMAT_TEXT)
        return put_in_text_table(out, s, x, put == put_bound);
    bool json = kind == FORMAT_JSON;
    out = put_fixed_text(out, &s->before);
    if (isfinite(x))
        out = put(out, x);
    else if (json)
        out = stpcpy(out, isnan(x) ? "null" : "\"inf\"");
    else
        out = stpcpy(out, isnan(x) ? "" : "inf");
    out[0] = ',';
    out[1] = ' ';
    return out + 1 + json;
}

/* Also moves `places` on to the next row. */
static char *put_parameters(const row_writer *w, size_t places[KS_PARAMETERS], char *out) {
    const ks_axis *axes = w->asked->sweep.axes;
    for (const column *c = w->columns; c < w->columns + w->column_count; c++) {
        if (c->cells)
            out = put_fixed_text(out, &c->cells[places[c->varies_with]]);
        for (size_t n = 0; n < c->number_count; n++)
            out = put_number_field(out, w->asked->format, &c->numbers[n],
                                   ks_axes_value(axes, places, c->id), put_tidy_number);
    }
    for (const column *c = w->columns + w->column_count; c-- > w->columns; places[c->id] = 0)
        if (++places[c->id] < axes[c->id].count)
            break;
    return out;
}

char *format_rows(const row_writer *w, const ks_chunk *chunk, char *out) {
    file_format kind = w->asked->format;
    double log_tolerance = log(w->asked->tolerance);
    size_t places[KS_PARAMETERS];
    ks_axes_places(w->asked->sweep.axes, chunk->first, places);
    for (size_t row = 0; row < chunk->count; row++) {
        const ks_batch *b = &chunk->batches[row / KS_BATCH];
        size_t i = row % KS_BATCH;
        if (kind == FORMAT_JSON)
            out = mempcpy(out, chunk->first + row ? ",\n{" : "[\n{", 3);
        out = put_parameters(w, places, out);
        out = put_number_field(out, kind, &w->results[0], b->rate[i], put_number);
        out = put_number_field(out, kind, &w->results[1], b->error[i], put_bound);
        out = put_number_field(out, kind, &w->results[2], b->gap[i], put_number);
        out = put_number_field(out, kind, &w->results[3],
                               ks_iterations(b->rate[i], b->gap[i], log_tolerance), put_count);
        out = put_fixed_text(
            out, &w->endings[b->status[i]][ks_stability(b->rate[i], b->error[i])][b->mode[i]]);
    }
    return out;
}
