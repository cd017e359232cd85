#include "io/read/logs/log_lines.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/message.h"

/* Passes over clock times, a mark before a row, and the [3] or [1,3]<stdout>: that MPI launchers
 * put before a line. */
static void skip_opening(log_lines *l) {
    const token *t = l->in.tokens;
    for (l->rank = NULL; t < l->end; t++) {
        const char *before = t->text;
        while (before > l->in.text && before[-1] == ' ')
            before--;
        bool bracket = before > l->in.text && before[-1] == '[' && written_whole(t);
        if (bracket && t->text[t->length] == ']' && !l->rank)
            l->rank = t;
        else if (bracket && t + 2 < l->end && !strncmp(t[2].text, "<std", 4))
            t += 2;
        else if (t->kind != STAMP && !(t->length == 1 && strchr("*>+", *t->text) &&
                                       t + 1 < l->end && t[1].kind == NUMBER))
            break;
    }
    l->first = t;
}

/* The 2 of "species 2" is part of a name. So is that of res(2), after another number. */
static void make_indices_words(log_lines *l) {
    bool counted = false;
    for (token *t = l->in.tokens + 1; t + 1 < l->end; t++) {
        counted = counted || t[-1].kind == NUMBER;
        bool subscript = counted && t[1].kind == NUMBER && strchr("([", t->text[-1]) &&
                         t[-1].text + t[-1].length + 1 == t->text;
        if (t[-1].kind == WORD && t[1].kind != STAMP && written_whole(t) &&
            (subscript || is_word(t - 1, "group|species|component|eq|equation|var")))
            t->kind = WORD;
    }
}

/* A name for each token of the line, if the header has as many fields in one of these ways. The
 * words of a label that opens the line have one name. A header that is one name short lacks the
 * counter's if it opens with a residual, and else the last. */
static name_list fit_header(const log_lines *l, const char *header) {
    enum { DELIMITED, EVERY_TOKEN, TO_LAST_NUMBER, BUT_CLOCKS, OPENING_CLOCK, ONE_SHORT, WAYS };
    const token *t = l->first, *last = t + l->width - 1;
    size_t all = (size_t)(l->end - t), clocks = count_of(t, last, STAMP), label = 0, way = WAYS;
    while (label + 1 < all && t[label].kind == WORD && t[label + 1].kind == WORD)
        label++;
    const size_t sizes[] = {last->field + 1,          all - label, l->width, l->width - clocks,
                            all + (t > l->in.tokens), l->width - 1};
    bool delimited = l->in.delimiter && strchr(header, l->in.delimiter);
    name_list fields = {0}, names = {0};
    for (size_t w = !delimited; w < WAYS && !fields.count; w = delimited && !w ? ONE_SHORT : w + 1)
        fields = split_header(header, l->in.delimiter, sizes[way = w],
                              w == DELIMITED ? l->end[-1].field + 3 : sizes[w]);
    bool uncounted = way == ONE_SHORT && fields.count > 1 && written_whole(t) &&
                     role_of(*fields.names) == RESIDUAL,
         fits = way != ONE_SHORT || uncounted || heads_residuals(&fields);
    for (size_t i = 0, next = way == OPENING_CLOCK; fits && i < all; i++) {
        size_t field = way == DELIMITED ? t[i].field : next;
        bool skipped = (way == BUT_CLOCKS && t[i].kind == STAMP) || (uncounted && i == 0);
        const char *name = skipped || field >= fields.count ? NULL : fields.names[field];
        next += name && (way != EVERY_TOKEN || i >= label);
        name = name ? name : way == ONE_SHORT ? LACKING : "";
        add_name(&names, name, strlen(name));
    }
    name_list_free(&fields);
    return names;
}

/* The nearest that fits, or one above it that names the counter. A far longer line is no header,
 * and would make the time grow with its length. */
name_list names_from_header(const log_lines *l) {
    size_t longest = LONGEST_NAME * (l->in.count + 3);
    name_list names = {0};
    for (size_t i = 0; i < RECENT_HEADERS && l->headers[i] && !heads_residuals(&names); i++) {
        if (strnlen(l->headers[i], longest) == longest)
            continue;
        name_list other = fit_header(l, l->headers[i]);
        bool fits = other.count && (!i || l->in.delimiter || is_counter(role_of(*other.names)));
        name_list_free(heads_residuals(&other) || (fits && !names.count) ? &names : &other);
        names = names.count ? names : other;
    }
    return names;
}

/* Whether the row's first number goes on from the table's last, within ten of its strides, and the
 * next line does not count down from it. Under a header of residuals it may leap, or go back. */
static bool runs_on(const log_lines *l, const log_table *t) {
    double count = l->first->value, move = count - t->last, below = strtod(l->in.next, NULL);
    if (below > 0 && below == count - 1)
        return false;
    if (below > count && count > t->start && heads_residuals(&t->names))
        return true;
    if (t->stride != 0)
        return move >= 0 && (t->stride > 0 ? move <= 10 * t->stride : t->last == t->start);
    return t->rows > 1 || t->names.count > 1 ? move >= 0 : move == 1 || move == t->last;
}

/* Whether the row begins the table's next time step. Its count starts again, after words that speak
 * of steps, or else after a short remark with numbers and within a decade of the last step's start.
 * "Step converged" is no header, though it fits two columns. */
static bool restarts(const log_lines *l, const log_table *t, const name_list *names) {
    bool again = l->first->value == t->start || t->width == 1;
    if (names->count > 1)
        return again && has_word(l->caption, "converg*|new|next|done");
    return again &&
           (has_word(l->caption, "converg*|done|*step|time|t|iter*|outer|restart*|sav*|writ*") ||
            (strpbrk(l->caption, "0123456789") && l->in.line - t->line < 6 &&
             fabs(log10(fabs(l->first[t->width - 1].value / t->level))) < 1));
}

/* Words may be cells under a header that begins with a counter, unless they name numbers. */
static bool has_word_cells(const log_lines *l, const name_list *names) {
    bool cells = names->count == (size_t)(l->end - l->first) &&
                 is_counter(role_of(*names->names)) && !strchr(l->in.text, '=') &&
                 2 * count_of(l->first, l->end, WORD) < names->count + 2;
    for (const token *t = l->first; cells && t < l->end; t++)
        cells = !is_word(t, "res*|err*|norm*");
    return cells;
}

/* The signs that a row belongs to a table, from the weakest to the surest. */
typedef enum { NO_KIN, RESTARTS, RUNS_ON, SAME_HEADER, NO_TEXT_BETWEEN, NEXT_COUNT } kinship;

/* The next count makes a row the table's, whatever warning or map came between, unless a new header
 * of iterations did. The row may have gained a remark or a column, but not a stray whole number. */
static kinship kinship_of(const log_lines *l, const log_table *t, const name_list *names,
                          bool worded) {
    bool same = names->count && t->names.count, text_between = t->line < l->caption_line;
    for (size_t i = 0; same && i < names->count && i < t->names.count; i++)
        same = !strcmp(names->names[i], t->names.names[i]);
    bool new_header = text_between && !same && names->count && heads_residuals(names),
         has_ended = t->subject == MAP ? l->in.line - t->line > t->spacing
                                       : new_header && is_counter(role_of(*names->names));
    bool fits =
        t->width <= l->width && !count_of(l->first, l->first + t->width, WORD) &&
        (t->width == l->width || l->end[-1].kind == WORD || !written_whole(l->first + t->width));
    if (fits && !has_ended && t->stride > 0 && l->first->value - t->last == t->stride &&
        runs_on(l, t))
        return NEXT_COUNT;
    if (worded ? !has_word_cells(l, &t->names) || !(runs_on(l, t) || l->first->value == t->start)
               : t->width != l->width)
        return NO_KIN;
    if (!text_between || same)
        return text_between ? SAME_HEADER : NO_TEXT_BETWEEN;
    if (new_header || t->subject == MAP || subject_of(names, l->caption) == MAP)
        return NO_KIN;
    bool headed = names->count > 2 && role_of(*names->names) == ITERATION;
    return runs_on(l, t) && !headed ? RUNS_ON : restarts(l, t, names) ? RESTARTS : NO_KIN;
}

/* It takes the place of the table that has had no row for longest, and takes over the names. Fluent
 * and OpenFOAM name their residuals after the equations, under a title or beside "continuity". */
static log_table *open_table(log_lines *l, name_list *names) {
    log_table *t = l->tables;
    for (log_table *other = t; other < l->tables + OPEN_TABLES; other++)
        t = other->line < t->line ? other : t;
    name_list_free(&t->names);
    *t = (log_table){++l->table_count, l->width, *names, .subject = subject_of(names, l->caption)};
    t->start = t->last = l->first->value;
    t->of_residuals = l->declared && l->titled_residuals;
    for (size_t i = 0; names->count && i < RECENT_HEADERS && l->headers[i]; i++)
        t->of_residuals |= is_called(l->headers[i], "*continuity*|*residuals");
    *names = (name_list){0};
    return t;
}

/* The table that the line is a row of, or NULL. Most rows plainly follow the line above. */
static log_table *find_table(log_lines *l) {
    bool several = count_of(l->first, l->end, NUMBER) > 1,
         worded = count_of(l->first, several ? l->first + l->width : l->end, WORD);
    double count = l->first->value;
    log_table *t = l->table, *found = NULL;
    if (t && !worded && t->width == l->width &&
        (t->rows == 1 || count - t->last == t->stride || count == t->last || count == t->start))
        return t;
    name_list names = names_from_header(l);
    kinship best = RESTARTS;
    for (t = l->tables; t < l->tables + OPEN_TABLES && t->id; t++) {
        kinship kin = kinship_of(l, t, &names, worded);
        if (kin > best || (kin == best && (!found || t->line > found->line))) {
            found = t;
            best = kin;
        }
    }
    if (!found && (!worded || (several && has_word_cells(l, &names))))
        found = open_table(l, &names);
    name_list_free(&names);
    return found;
}

static void forget_headers(log_lines *l) {
    for (size_t i = 0; i < RECENT_HEADERS; l->headers[i++] = NULL)
        free(l->headers[i]);
    l->declared = false;
    *l->caption = '\0';
}

/* A first row may be narrower than the others, so only the second uses up the header. */
static void add_row(log_lines *l, log_table *t) {
    double count = l->first->value;
    if (t->rows++)
        forget_headers(l);
    t->level = t->rows == 1 || count < t->last ? l->first[t->width - 1].value : t->level;
    t->stride = count != t->last ? count - t->last : t->stride;
    t->last = count;
    t->spacing = l->in.line - t->line;
    t->line = l->in.line;
}

/* Tecplot's VARIABLES and the labels of Fluent's XY export, as a header; or NULL. */
static char *declared_header(const log_lines *l) {
    const char *label = strstr(l->in.text, "xy/key/label ");
    if (label)
        return new_text("Iterations\t%.*s", (int)strcspn(label + 13, ")"), label + 13);
    name_list variables = tecplot_variables(l->in.start);
    char *header = NULL, *before = NULL;
    for (size_t i = 0; i < variables.count; i++, free(before))
        header = new_text("%s\t\"%s\"", (before = header) ? header : "", variables.names[i]);
    name_list_free(&variables);
    return header;
}

/* Any text is a caption. It may be a header too, if its only numbers are parts of its fields, as in
 * `iter,res 1,res 2`. A rule of dashes is neither. */
static void keep_text(log_lines *l) {
    const char *text = l->in.comment ? l->in.comment : l->in.text, *last = strrchr(text, ' ');
    text = l->first < l->end && l->first > l->in.tokens && !l->in.delimiter ? l->first->text : text;
    if (!has_word(text, "!0*|!1*|!2*|!3*|!4*|!5*|!6*|!7*|!8*|!9*|*"))
        return;
    snprintf(l->caption, sizeof l->caption, "%.*s", LONGEST_NAME - 1, text);
    l->caption_line = l->in.line;
    l->titled_residuals |= l->in.line == 1 && has_word(text, "residuals");
    token end = last ? scan_token(last + 1, &l->in) : (token){WORD};
    bool numbers = count_of(l->first, l->end, NUMBER) || end.kind == NUMBER,
         in_fields = !strpbrk(text, "=:|") && (l->in.delimiter || strchr(text, '\t')) &&
                     (end.kind != NUMBER || written_whole(&end));
    char *declared = declared_header(l);
    if (declared || (!l->declared && can_name_columns(text) && (!numbers || in_fields))) {
        free(l->headers[RECENT_HEADERS - 1]);
        memmove(l->headers + 1, l->headers, (RECENT_HEADERS - 1) * sizeof *l->headers);
        l->headers[0] = declared ? declared : new_text("%s", text);
        l->declared = declared;
    }
}

/* Nested solvers print the same words at different depths. Where a counter opens the line, its last
 * column is the depth. That may move as 9 becomes 10, so a known depth under its digits is kept. */
static size_t depth_of(log_lines *l) {
    const char *at = source_of(&l->in, l->first->text), *blank = at;
    while (blank > l->in.start && (blank[-1] == ' ' || blank[-1] == '\t'))
        blank--;
    size_t indent = (size_t)(at - blank), end = indent + (size_t)l->first->length;
    if (!written_whole(l->first) || l->first + 1 == l->end || l->first[1].kind != WORD)
        return l->first->kind == WORD ? indent : 0;
    uint64_t *known = &l->depths[mix_word(0, l->first + 1) % 64];
    for (size_t depth = end; depth > indent; depth--)
        if (*known >> depth % 64 & 1)
            return depth;
    *known |= (uint64_t)1 << end % 64;
    return end;
}

bool next_log_line(log_lines *l) {
    if (!next_tokens(&l->in))
        return false;
    l->end = l->in.tokens + (l->in.count > MOST_COLUMNS ? 0 : l->in.count);
    make_indices_words(l);
    skip_opening(l);
    const token *t = l->first;
    for (l->width = (size_t)(l->end - t); l->width && !is_value(t + l->width - 1);)
        l->width--;
    bool may_be_row = l->width && is_value(t) &&
                      (count_of(t, l->end, NUMBER) || (t->kind == DAMAGED && *t->text != '*'));
    l->table = may_be_row ? find_table(l) : NULL;
    l->depth = l->table || t == l->end ? 0 : depth_of(l);
    if (l->table)
        add_row(l, l->table);
    else if (l->in.count <= MOST_COLUMNS)
        keep_text(l);
    return true;
}

void log_lines_free(log_lines *l) {
    for (size_t i = 0; i < OPEN_TABLES; i++)
        name_list_free(&l->tables[i].names);
    forget_headers(l);
    scanner_free(&l->in);
}
