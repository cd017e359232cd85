/* What must be known before a line is cut: clock times, comments, and the file's marks. */
#include "io/read/tokens.h"

#include <ctype.h>
#include <string.h>

#include "io/message.h"
#include "io/read/column_names.h"

/* In a form, 9 is a digit, 8 is one or two, N is one to four, and a blank is one or two. */
static const char *skip_form(const char *text, const char *form) {
    for (; *form; form++) {
        size_t most = *form == 'N' ? 4 : *form == '8' || *form == ' ' ? 2 : 1, length = 0;
        bool digits = *form == '9' || *form == '8' || *form == 'N';
        while (length < most &&
               (digits ? isdigit((unsigned char)text[length]) != 0 : text[length] == *form))
            length++;
        if (length == 0)
            return NULL;
        text += length;
    }
    return isdigit((unsigned char)*text) ? NULL : text;
}

static const char *clock_end(const char *text, char delimiter) {
    const char *end = skip_form(text, "N:99:99"), *zone;
    if (end && (*end == '.' || (*end == ',' && delimiter != ',')) && isdigit((unsigned char)end[1]))
        end += 1 + strspn(end + 1, "0123456789");
    if (end && (*end == '+' || *end == '-') &&
        ((zone = skip_form(end + 1, "99:99")) || (zone = skip_form(end + 1, "9999"))))
        return zone;
    return end ? end + (*end == 'Z') : NULL;
}

/* As date(1) and syslog write it: Sun Dec 20 04:52:43. */
static const char *spelt_date_end(const char *text, char delimiter) {
    if (strnlen(text, 12) < 12 || text[3] != ' ')
        return NULL;
    text += is_one_of(text, 3, "mon|tue|wed|thu|fri|sat|sun") ? 4 : 0;
    const char *day = is_one_of(text, 3, "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec")
                          ? skip_form(text + 3, " 8")
                          : NULL;
    const char *end = day && *day == ' ' ? clock_end(day + 1, delimiter) : NULL,
               *year = end ? skip_form(end, " 2099") : NULL;
    return year ? year : end;
}

const char *stamp_end(const char *text, char delimiter) {
    static const char *const DATES[] = {"9999-99-99", "9999/99/99", "8/8/9999",  "99/99/99",
                                        "8.8.9999",   "99-99-9999", "N-99:99:99"};
    if (!isdigit((unsigned char)*text))
        return isupper((unsigned char)*text) ? spelt_date_end(text, delimiter) : NULL;
    const char *after = text + strspn(text, "0123456789"), *end = NULL;
    if (*after == ':')
        return clock_end(text, delimiter);
    /* Most numbers are told from a date by the lack of a second mark. */
    if (!*after || !strchr("-/.", *after) || !(after[1] && after[2]) ||
        !(after[2] == *after || after[3] == *after || after[3] == ':'))
        return NULL;
    for (size_t i = 0; i < sizeof DATES / sizeof *DATES && !end; i++)
        end = skip_form(text, DATES[i]);
    const char *clock = end && (*end == 'T' || *end == '_') ? clock_end(end + 1, delimiter) : NULL;
    return clock ? clock : end;
}

bool is_error_cell(const char *text) {
    return *text == '#' &&
           is_one_of(text, strnlen(text, 8), "#n/a*|#value!*|#div/0!*|#ref!*|#num!*|#name?*");
}

const char *comment_text(const char *line) {
    line += *line == '"' && line[1] == '#';
    if (is_error_cell(line))
        return NULL;
    size_t marks = strspn(line, "#%!/");
    return marks > 0 && (*line != '/' || marks > 1) ? line + marks : NULL;
}

char delimiter_of(const char *line, dialect d) {
    if (*line == '|' ? line[1] != '|' && line[strlen(line) - 1] == '|'
                     : strstr(line, " | ") != NULL)
        return '|';
    return (char)(d.delimiter && strchr(line, d.delimiter) ? d.delimiter : 0);
}

/* The first line that shows each thing, or 0. */
typedef struct {
    size_t point;  /* a decimal point */
    size_t comma;  /* a comma between digits, in a run of text that could be one number */
    size_t beside; /* such a run beside another field, or after a word */
    size_t list;   /* a comma that can only separate */
    size_t semicolon;
    size_t leading_zero;   /* 0,05: no column starts with a needless zero */
    size_t fraction;       /* a comma in a row, or in a run like 0,5 or 1,5e-3: no list of counts */
    size_t points, commas; /* how many runs have one, as a decimal mark may */
    bool header, header_comma;
} evidence;

static void note(size_t *first, bool seen, size_t line) {
    if (seen && !*first)
        *first = line;
}

/* One run of text between blanks, semicolons, quotes or equals signs. */
static void weigh_run(const char *run, size_t length, bool alone, bool in_row, size_t line,
                      evidence *e) {
    const char *comma = memchr(run, ',', length), *end = run + length;
    if (!isdigit((unsigned char)run[*run == '-' || *run == '+']) && *run != '.')
        return;
    const char *point = memchr(run, '.', length);
    /* A version such as 2.3.1 has two points and no comma. */
    note(&e->point, point && (comma || !memchr(point + 1, '.', (size_t)(end - point - 1))), line);
    e->points += point != NULL;
    if (!comma)
        return;
    const char *second = memchr(comma + 1, ',', (size_t)(end - comma - 1));
    bool whole_before = strspn(run, "+-0123456789") == (size_t)(comma - run);
    bool decimal = whole_before && comma + 1 < end && isdigit((unsigned char)comma[1]) &&
                   (!second || second + 1 == end) && !point;
    e->commas += decimal;
    note(decimal ? &e->comma : &e->list, true, line);
    note(&e->fraction,
         decimal &&
             (in_row || (*run == '0' && length > 3) || strspn(run, "+-0123456789,") < length),
         line);
    note(&e->beside, decimal && !alone, line);
    note(&e->leading_zero, decimal && comma[1] == '0' && isdigit((unsigned char)comma[2]), line);
}

static void weigh_line(const char *text, size_t length, bool tables_only, size_t line,
                       evidence *e) {
    static const char BREAKS[] = " \t;\"=:\n";
    size_t blanks = strspn(text, " \t"), quote = text[blanks] == '"';
    const char *start = text + blanks, *end = text + length;
    if (start >= end || comment_text(start))
        return;
    bool numeric = strchr("+-.0123456789", start[quote]) != NULL;
    if (!numeric && !e->comma && !e->point) {
        e->header = true;
        e->header_comma = memchr(text, ',', length) != NULL;
    }
    /* Free text above a table says nothing about it; a line like `res = 1,5e-3` does. */
    if (!numeric && (tables_only || (!memchr(text, '=', length) && !memchr(text, ':', length) &&
                                     !isdigit((unsigned char)end[-1]))))
        return;
    note(&e->semicolon, numeric && memchr(text, ';', length), line);
    note(&e->list, numeric && memmem(text, length, "\",", 2), line);
    for (const char *run = start; run < end && *run != '#';) {
        const char *stamp = stamp_end(run + (*run == '['), 0);
        size_t size = stamp ? (size_t)(stamp - run) : strcspn(run, BREAKS);
        if (size && !stamp)
            weigh_run(run, size, run == start && run + size + strspn(run + size, " \t") >= end,
                      numeric, line, e);
        note(&e->list, stamp && *stamp == ',', line);
        run += size + 1;
    }
}

static evidence weigh(const text_file *file, bool tables_only) {
    evidence e = {0};
    size_t line = 1;
    for (const char *text = file->bytes; *text; line++) {
        size_t length = strcspn(text, "\n");
        weigh_line(text, length, tables_only, line, &e);
        text += length + (text[length] != '\0');
    }
    return e;
}

bool detect_dialect(const text_file *file, char mark, dialect *found) {
    /* Rows of bare numbers speak for the file; titles may be written another way. */
    evidence e = weigh(file, true);
    bool bare = e.point || e.comma || e.list;
    if (!bare)
        e = weigh(file, false);
    /* A program's output may have "10,000 cells" anywhere, so there a large majority decides. */
    if (!mark && e.comma && file->is_output) {
        evidence all = weigh(file, false);
        mark = all.points > 4 * all.commas ? '.' : 0;
    }
    bool decimal =
        e.comma && (e.semicolon || e.beside ||
                    (!e.point && !e.list && (e.leading_zero || (e.header && !e.header_comma))));
    if (!mark && decimal && e.fraction && e.point && (e.semicolon || !e.list))
        return complain_at(file->path, e.fraction,
                           "this line has a decimal comma, but line %zu has a decimal point. Use "
                           "one of them throughout",
                           e.point);
    if (!mark && e.comma && !decimal && !e.point && !e.list && !e.header_comma)
        return complain_at(file->path, e.comma,
                           "the comma here could be a decimal mark or separate two columns. Say "
                           "which: --decimal comma, or --decimal point");
    found->mark = (char)(mark ? mark : decimal && !e.point ? ',' : '.');
    found->delimiter = (char)(e.semicolon                                         ? ';'
                              : found->mark == '.' && bare && (e.comma || e.list) ? ','
                                                                                  : 0);
    return true;
}
