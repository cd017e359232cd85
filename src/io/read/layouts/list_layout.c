/* Lists that are not the columns of a full table. The file's numbers are read in their order, with
 * what its lines say of their groups. Each list then becomes a column of the sheet. */
#include "io/read/layouts/layouts.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/message.h"

/* Three components and a weight. */
enum { MOST_LISTS = 4 };

typedef struct {
    size_t first, line;
    bool after_gap;        /* a blank line or a comment comes before it */
    bool after_text;       /* so does text that is no label, and it is not the first row */
    unsigned char whole;   /* how many of its first numbers are written as counts are, up to 255 */
    unsigned char columns; /* as bits, those that it fills if it is a short row of a table */
} stream_row;

typedef struct {
    size_t row;
    list_kind kind;
    char text[LONGEST_NAME];
} stream_label;

typedef struct {
    size_t count, rows, labels;
    bool interrupted; /* some row comes after such text */
    double *values;
    stream_row *row; /* and one more, where the values end */
    stream_label label[MOST_LISTS];
    char header[LONGEST_NAME]; /* the last line of text above the rows */
} number_stream;

static inline size_t row_width(const number_stream *m, size_t row) {
    return m->row[row + 1].first - m->row[row].first;
}

typedef struct {
    line_scanner in;
    sheet_hints hints;
    stream_label label; /* that waits for its row */
    bool gap, intruder;
    size_t texts;     /* lines that are no rows; with very many, the file is not one of lists */
    size_t first_end; /* how far the first number of the first row reaches */
} stream_reader;

static bool take_label(stream_reader *r, const char *text, size_t length) {
    stream_label label;
    snprintf(label.text, sizeof label.text, "%.*s", (int)length, text);
    label.kind = r->hints.announces(label.text);
    r->label = label.kind == NO_LIST ? r->label : label;
    return label.kind != NO_LIST;
}

/* Without delimiters, the cells that a row lacks show by tabs, or by how far it is indented. */
static unsigned char filled_columns(const stream_reader *r) {
    const line_scanner *in = &r->in;
    size_t indent = strspn(in->start, " \t"), tabs = 0;
    unsigned bits = 0;
    for (size_t i = 0; i < indent; i++)
        tabs += in->start[i] == '\t';
    for (size_t i = 0; i < in->count && i < MOST_LISTS; i++) {
        size_t column = in->tokens[i].field + (in->delimiter ? 0
                                               : tabs        ? tabs
                                                             : indent >= r->first_end);
        bits |= column < MOST_LISTS ? 1U << column : 0;
    }
    return (unsigned char)bits;
}

static bool add_row(stream_reader *r, size_t first, number_stream *m) {
    const line_scanner *in = &r->in;
    bool after_text = r->intruder && r->label.kind == NO_LIST;
    if (r->label.kind != NO_LIST && m->labels == MOST_LISTS)
        return false;
    m->interrupted = m->interrupted || after_text;
    if (r->label.kind != NO_LIST) {
        r->label.row = m->rows;
        m->label[m->labels++] = r->label;
    }
    if (m->rows == 0)
        r->first_end = strspn(in->start, " \t") + (size_t)in->tokens[first].length;
    stream_row row = {m->count, in->line, r->gap, after_text, 0, filled_columns(r)};
    while (row.whole < 255 && row.whole < in->numbers &&
           written_whole(&in->tokens[first + row.whole]))
        row.whole++;
    m->row = grow(m->row, m->rows, sizeof *m->row);
    m->row[m->rows++] = row;
    for (size_t i = first; i < first + in->numbers; i++) {
        m->values = grow(m->values, m->count, sizeof *m->values);
        m->values[m->count++] = in->tokens[i].value;
    }
    r->label.kind = NO_LIST;
    r->gap = r->intruder = false;
    return true;
}

/* A row is numbers alone, or after a label. Other text may stand between lists. */
static bool take_line(stream_reader *r, number_stream *m) {
    const line_scanner *in = &r->in;
    const char *text = in->comment ? in->comment : in->text;
    size_t first = 0, end;
    while (first < in->count && in->tokens[first].kind == WORD)
        first++;
    for (end = first; end < in->count && in->tokens[end].kind == NUMBER;)
        end++;
    if (in->numbers && end == in->count && end - first == in->numbers &&
        (first == 0 || take_label(r, text, (size_t)(in->tokens[first].text - text))))
        return add_row(r, first, m);
    if ((in->count && first == 0) || (*text && ++r->texts > 1000))
        return false;
    if (*text && !take_label(r, text, strlen(text)))
        r->intruder |= in->count && m->rows;
    if (m->rows == 0 && can_name_columns(text))
        snprintf(m->header, sizeof m->header, "%s", text);
    r->gap = true;
    return true;
}

/* It saves a pass through a large table. */
static bool is_plainly_a_table(const number_stream *m, sheet_hints hints) {
    enum { TELLING_ROWS = 1000 };
    size_t width = m->count / TELLING_ROWS;
    return m->rows == TELLING_ROWS && !m->labels && hints.unnamed != ANY_LIST && width > 1 &&
           m->row[1].first == width && m->row[0].whole < width && m->count % TELLING_ROWS == 0 &&
           order_ends(m->values, 0, m->count) <= 2 * width;
}

/* False if the file is more than numbers and labels, or is plainly a table. The caller frees the
 * arrays either way. */
static bool read_stream(const text_file *file, dialect d, sheet_hints hints, number_stream *m) {
    stream_reader r = {.in = scan_lines(file, d), .hints = hints};
    bool ok = true;
    *m = (number_stream){0};
    while (ok && next_tokens(&r.in))
        ok = take_line(&r, m) && !is_plainly_a_table(m, hints);
    scanner_free(&r.in);
    m->row = grow(m->row, m->rows, sizeof *m->row);
    m->row[m->rows] = (stream_row){.first = m->count};
    return ok && m->rows > 0;
}

/* A Plot3D grid has no words: perhaps a count of blocks, the size of each in one to three
 * directions, and then for each block all x, all y, all z, and perhaps a flag for each node. */

typedef struct {
    size_t first; /* of the sizes */
    size_t blocks, directions, arrays;
} plot3d_form;

static double nodes_in(const number_stream *m, plot3d_form f, size_t block) {
    double nodes = 1;
    for (size_t d = 0; d < f.directions; d++) {
        double size = m->values[f.first + block * f.directions + d];
        nodes *= size >= 1 && size == floor(size) ? size : NAN;
    }
    return nodes;
}

/* Rows of nodes may follow the sizes instead. Neighbours then differ in one coordinate. */
static bool lists_nodes(const number_stream *m, size_t row, size_t directions) {
    size_t differences = 0;
    if (row + 2 > m->rows || row_width(m, row) != directions || row_width(m, row + 1) != directions)
        return false;
    for (size_t i = m->row[row].first; i < m->row[row + 1].first; i++)
        differences += m->values[i] != m->values[i + directions];
    return differences == 1;
}

/* The nodes of all blocks, or 0 if the file is not of this form. The sizes end with a line, and
 * are not one to a line, as the points 1, 2, 3 of a mesh may be. */
static size_t count_nodes(const number_stream *m, plot3d_form f) {
    size_t start = f.first + f.blocks * f.directions, row = 0;
    double nodes = 0;
    while (row < m->rows && m->row[row].first < start && m->row[row].whole)
        row++;
    if (m->row[row].first != start ||
        (f.directions > 1 && (row == start || lists_nodes(m, row, f.directions))))
        return 0;
    for (size_t block = 0; block < f.blocks; block++)
        nodes += nodes_in(m, f, block);
    return nodes > 1 && nodes * (double)f.arrays == (double)(m->count - start) ? (size_t)nodes : 0;
}

static void fill_blocks(const number_stream *m, plot3d_form f, size_t nodes, sheet *s) {
    char x[] = "x", y[] = "y", z[] = "z", *names[] = {x, y, z};
    const double *value = m->values + f.first + f.blocks * f.directions;
    shape_sheet(s, nodes, f.directions, &(name_list){3, names});
    for (size_t block = 0, row = 0; block < f.blocks; block++) {
        size_t count = (size_t)nodes_in(m, f, block);
        for (size_t i = 0; i < count * f.directions; i++)
            s->values[(row + i % count) * f.directions + i / count] = value[i];
        value += count * f.arrays;
        row += count;
    }
    s->layout = AS_PLOT3D;
    s->blocks = f.directions > 1 ? f.blocks : 0;
}

/* Several blocks of one direction would look like a list for each axis. */
static bool read_plot3d(const number_stream *m, sheet *s) {
    static const size_t DIRECTIONS_AND_ARRAYS[][2] = {{3, 3}, {2, 2}, {3, 4}, {2, 3}, {1, 1}};
    bool counted = row_width(m, 0) == 1 && m->values[0] >= 1 && m->values[0] < (double)m->count;
    if (order_ends(m->values, 0, m->count) == m->count)
        return false;
    for (size_t i = 0; i < KS_COUNT(DIRECTIONS_AND_ARRAYS); i++) {
        plot3d_form f = {counted, counted ? (size_t)m->values[0] : 1, DIRECTIONS_AND_ARRAYS[i][0],
                         DIRECTIONS_AND_ARRAYS[i][1]};
        size_t nodes = f.directions > 1 || (counted && f.blocks == 1) ? count_nodes(m, f) : 0;
        if (nodes) {
            fill_blocks(m, f, nodes, s);
            return true;
        }
    }
    return false;
}

typedef struct {
    size_t first, end; /* among the values */
    const stream_label *label;
} list;

typedef struct {
    size_t count;
    list of[MOST_LISTS];
} list_set;

static bool is_ordered(const number_stream *m, size_t first, size_t end) {
    return order_ends(m->values, first, end) == end;
}

static bool is_count(const number_stream *m, size_t at, size_t most) {
    return m->values[at] >= 2 && m->values[at] <= (double)most &&
           m->values[at] == floor(m->values[at]);
}

/* Two or three lengths, and then the lists; or each list after its length. */
static bool split_by_counts(const number_stream *m, size_t ahead, list_set *lists) {
    size_t at = ahead;
    *lists = (list_set){0};
    while (at < m->count && lists->count < (ahead ? ahead : 3)) {
        size_t where = ahead ? lists->count : at++;
        if (!is_count(m, where, m->count - at))
            return false;
        size_t end = at + (size_t)m->values[where];
        if (!is_ordered(m, at, end))
            return false;
        lists->of[lists->count++] = (list){at, end, NULL};
        at = end;
    }
    return at == m->count && lists->count >= (ahead ? ahead : 2) && m->row[0].whole &&
           !is_ordered(m, 0, m->count) && row_width(m, 0) <= (ahead ? ahead : 1);
}

/* A repeated point is no break: it is where two parts of one list meet. */
static bool breaks_order(const number_stream *m, size_t row, size_t start) {
    size_t at = m->row[row].first, before = at - m->row[start].first;
    return before > 1 && m->values[at] != m->values[at - 1] &&
           !is_ordered(m, before > 2 ? at - 3 : at - 2, at + 1);
}

/* Rows of more numbers than a table has columns may each be a list. */
static bool is_list_a_line(const number_stream *m) {
    bool each = m->rows <= MOST_LISTS && row_width(m, 0) > (m->rows == MOST_LISTS ? 4 : 3);
    for (size_t row = 1; each && row < m->rows; row++)
        each = breaks_order(m, row, row - 1);
    return each;
}

/* Without a label, a new list needs a break in the order and a sign in the layout, or else a point
 * that is out of order would pass for one. */
static bool shows_new_list(const number_stream *m, size_t row, size_t start, bool spaced) {
    return ((m->row[row].after_gap && !spaced) || row_width(m, row - 1) < row_width(m, start) ||
            is_list_a_line(m)) &&
           breaks_order(m, row, start);
}

static bool split_by_layout(const number_stream *m, list_set *lists) {
    size_t gaps = 0, labels = m->labels && m->label[0].row == 0, start = 0;
    for (size_t row = 1; row < m->rows; row++)
        gaps += m->row[row].after_gap;
    *lists = (list_set){.count = 1, .of[0] = {0, m->count, labels ? m->label : NULL}};
    for (size_t row = 1; row < m->rows; row++) {
        bool labelled = labels < m->labels && m->label[labels].row == row;
        const stream_label *open = lists->of[lists->count - 1].label;
        bool goes_on = !labelled &&
                       (m->labels > 1 || (open && open->kind == ANY_LIST) ||
                        !shows_new_list(m, row, start, gaps >= MOST_LISTS || gaps + 1 == m->rows));
        if (goes_on && m->row[row].after_text)
            return false;
        if (goes_on)
            continue;
        if (lists->count == MOST_LISTS)
            return false;
        lists->of[lists->count - 1].end = m->row[row].first;
        lists->of[lists->count++] =
            (list){m->row[row].first, m->count, labelled ? &m->label[labels++] : NULL};
        start = row;
    }
    return true;
}

/* A list may begin with its length. Among points, that shows by a break in the order, or by a
 * step three times the next, which no usable mesh has. */
static bool drop_length(const number_stream *m, list *l, list_kind kind) {
    const double *v = m->values + l->first;
    size_t rest = l->end - l->first - 1;
    bool drops = rest >= 2 && v[0] == (double)rest &&
                 (kind == ANY_LIST ? v[1] != v[0] || v[2] != v[0]
                                   : (v[1] - v[0]) * (v[2] - v[1]) < 0 ||
                                         (rest > 2 && fabs(v[1] - v[0]) > 3 * fabs(v[2] - v[1])));
    l->first += drops;
    return drops;
}

static size_t row_of(const number_stream *m, size_t value, size_t row) {
    while (m->row[row + 1].first <= value)
        row++;
    return row;
}

/* Full rows that wrap a list look like a table. They are one if they have two columns, an index,
 * or a name for each column. */
static bool is_table(const number_stream *m, const list *l, sheet_hints hints, bool alone) {
    size_t first = row_of(m, l->first, 0), last = row_of(m, l->end - 1, first),
           width = row_width(m, first);
    bool indexed = m->values[l->first] == 0 || m->values[l->first] == 1;
    if (first == last || width == 1)
        return false;
    for (size_t row = first + 1; row <= last; row++) {
        indexed = indexed && m->values[m->row[row].first] == m->values[m->row[row - 1].first] + 1;
        if (row < last ? row_width(m, row) != width : row_width(m, row) > width)
            return !is_ordered(m, l->first, l->end) && !l->label;
    }
    if (indexed || row_width(m, last) < width)
        return indexed;
    name_list names = split_header(m->header, ',', width, width);
    bool named = names.count > 0 && !l->label;
    name_list_free(&names);
    return alone && (width == 2 || named || (hints.has_column && !l->label) ||
                     (!l->label && !is_ordered(m, l->first, l->end)));
}

/* Its first row is in order, as few rows of a table are, and its last is short. */
static bool begins_wrapped(const number_stream *m, const list *l, size_t row) {
    return row_width(m, row) > 3 && is_ordered(m, l->first, m->row[row + 1].first) &&
           row_width(m, m->rows - 1) < row_width(m, row);
}

static bool are_lists(const number_stream *m, list_set *lists, sheet_hints hints) {
    for (list *l = lists->of; l < lists->of + lists->count; l++) {
        list_kind kind = l->label ? l->label->kind : hints.unnamed;
        bool counted = drop_length(m, l, kind), alone = lists->count == 1;
        size_t first = row_of(m, l->first, 0);
        bool column = row_width(m, first) == 1, line = m->row[first + 1].first == l->end;
        if (is_table(m, l, hints, alone) ||
            (alone && (column ? !counted && !l->label : hints.unnamed == NO_LIST)))
            return false;
        /* The reader of the sheet tells what is out of order in a list that is surely one. */
        bool sure = column || line ? alone || l->label || kind == NO_LIST
                    : alone        ? begins_wrapped(m, l, first)
                                   : l->label != NULL;
        if (kind != ANY_LIST && !sure && !is_ordered(m, l->first, l->end))
            return false;
    }
    return true;
}

static void fill(const number_stream *m, const list_set *lists, sheet *s) {
    name_list names = {0};
    size_t rows = 0;
    for (const list *l = lists->of; l < lists->of + lists->count; l++) {
        add_name(&names, l->label ? l->label->text : "", l->label ? strlen(l->label->text) : 0);
        rows = l->end - l->first > rows ? l->end - l->first : rows;
    }
    shape_sheet(s, rows, lists->count, &names);
    name_list_free(&names);
    for (size_t c = 0; c < lists->count; c++)
        for (size_t i = lists->of[c].first; i < lists->of[c].end; i++)
            s->values[(i - lists->of[c].first) * s->columns + c] = m->values[i];
    for (size_t i = 0, row = 0; lists->count == 1 && i < rows; i++)
        s->lines[i] = m->row[row = row_of(m, lists->of[0].first + i, row)].line;
}

/* Whether the first row is full, the last is not, and no column resumes once it has ended. */
static bool tapers(const number_stream *m, size_t columns) {
    unsigned open = (1U << columns) - 1;
    for (size_t row = 0; row < m->rows; row++) {
        unsigned bits = row_width(m, row) == columns ? (1U << columns) - 1 : m->row[row].columns;
        if (bits & ~open || (size_t)__builtin_popcount(bits) != row_width(m, row))
            return false;
        open = bits;
    }
    return row_width(m, 0) == columns && row_width(m, m->rows - 1) < columns;
}

/* Lists side by side under their names, of which some end early. */
static bool read_uneven_columns(const number_stream *m, dialect d, sheet_hints hints, sheet *s) {
    name_list names = split_header(m->header, d.delimiter, 2, 3);
    bool uneven = names.count && !m->interrupted && tapers(m, names.count);
    for (size_t c = 0; c < names.count; c++)
        uneven = uneven && hints.announces(names.names[c]) != NO_LIST;
    if (uneven)
        shape_sheet(s, m->rows, names.count, &names);
    for (size_t row = 0, at = 0; uneven && row < m->rows; row++) {
        s->lines[row] = m->row[row].line;
        for (size_t c = 0; c < s->columns; c++)
            if (row_width(m, row) == s->columns || m->row[row].columns >> c & 1)
                s->values[row * s->columns + c] = m->values[at++];
    }
    name_list_free(&names);
    return uneven;
}

static bool read_plain_lists(const number_stream *m, sheet_hints hints, sheet *s) {
    list_set lists = {.count = 1, .of[0].end = m->count};
    bool counted = false;
    for (size_t ahead = 0; ahead <= 3 && hints.is_mesh && m->labels < 2 && !counted; ahead++)
        counted = ahead != 1 && split_by_counts(m, ahead, &lists);
    if (!counted && (hints.unnamed == ANY_LIST ? m->interrupted : !split_by_layout(m, &lists)))
        return false;
    if (!counted && !are_lists(m, &lists, hints))
        return false;
    fill(m, &lists, s);
    return true;
}

layout_result read_lists(const text_file *file, dialect d, sheet_hints hints, sheet *s) {
    number_stream m;
    bool found = read_stream(file, d, hints, &m);
    s->layout = AS_LISTS;
    found =
        found && ((hints.is_mesh && (read_plot3d(&m, s) || read_uneven_columns(&m, d, hints, s))) ||
                  read_plain_lists(&m, hints, s));
    s->layout = found ? s->layout : AS_TABLE;
    snprintf(s->title, sizeof s->title, "%s", found ? m.header : "");
    free(m.values);
    free(m.row);
    return found ? LAID_OUT : OTHER_LAYOUT;
}
