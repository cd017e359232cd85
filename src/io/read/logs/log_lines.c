#include "io/read/logs/log_lines.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/message.h"

/* MPI launchers write [3], or [1,3]<stdout>: before each line. */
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
        else if (t->kind != STAMP)
            break;
    }
    l->first = t;
}

/* The 2 of "species 2" is part of a name. So is that of res(2), after another number. */
static void absorb_indices(log_lines *l) {
    bool counted = false;
    for (token *t = l->in.tokens + 1; t < l->end; t++) {
        counted = counted || t[-1].kind == NUMBER;
        if (t[-1].kind == WORD && t + 1 < l->end && t[1].kind != STAMP && written_whole(t) &&
            (is_word(t - 1, "group|species|component|eq|equation|var") ||
             (counted && t[1].kind == NUMBER && t[-1].text + t[-1].length + 1 == t->text &&
              strchr("([", t->text[-1]))))
            t->kind = WORD;
    }
}

static size_t width_of(const log_lines *l) {
    const token *t = l->end;
    while (t > l->first && !is_slot(t - 1))
        t--;
    return (size_t)(t - l->first);
}

static size_t count_of(const log_lines *l, const token *end, token_kind kind) {
    size_t count = 0;
    for (const token *t = l->first; t < end; t++)
        count += t->kind == kind;
    return count;
}

/* A name for each token of the line, if the header fits it. Between blanks, its names may stand for
 * ALL tokens, with one for a label of several words; for those up to the last of the NUMBERS; for
 * those with NO_CLOCKS; or for all and the OPENING_CLOCK too. A header that `is_short` by one name
 * lacks the last if it names the counter, and else that of the counter. */
static name_list fit_header(const log_lines *l, const char *header, bool is_short) {
    enum { ALL, NUMBERS, NO_CLOCKS, OPENING_CLOCK, WAYS };
    size_t total = (size_t)(l->end - l->first), width = width_of(l), label = 0, way = 0;
    while (label + 1 < total && l->first[label].kind == WORD && l->first[label + 1].kind == WORD)
        label++;
    const size_t sizes[] = {total - label, width, width - count_of(l, l->first + width, STAMP),
                            total + (l->first > l->in.tokens)};
    bool delimited = !is_short && l->in.delimiter && strchr(header, l->in.delimiter);
    name_list fields = {0}, names = {0};
    if (is_short || delimited)
        fields = split_header(header, l->in.delimiter, l->first[width - 1].field + !is_short,
                              is_short ? width - 1 : l->end[-1].field + 3);
    for (size_t i = 0; !is_short && !delimited && !fields.count && i < WAYS; way = i++)
        fields = split_header(header, 0, sizes[i], sizes[i]);
    bool uncounted = is_short && fields.count > 1 && written_whole(l->first) &&
                     role_of(*fields.names) == RESIDUAL,
         fits = fields.count && (!is_short || uncounted || heads_residuals(&fields));
    for (size_t i = 0, next = way == OPENING_CLOCK; fits && i < total; i++) {
        size_t field = delimited ? l->first[i].field : next;
        bool passed = (way == NO_CLOCKS && l->first[i].kind == STAMP) || field >= fields.count ||
                      (uncounted && i == 0);
        const char *name = !passed ? fields.names[field] : is_short ? LACKING : "";
        add_name(&names, name, strlen(name));
        next += !passed && (way != ALL || i >= label);
    }
    name_list_free(&fields);
    return names;
}

/* The nearest line if it fits, or one above it that names the counter. One that is a name short
 * comes last. A far longer line is no header, and would make the time grow with its length. */
name_list names_from_header(const log_lines *l) {
    size_t longest = LONGEST_NAME * (l->in.count + 3);
    name_list names = {0};
    for (int is_short = 0; is_short <= 1 && !names.count; is_short++)
        for (size_t i = 0; i < RECENT_TEXTS && l->texts[i] && !heads_residuals(&names); i++) {
            if (strnlen(l->texts[i], longest) == longest)
                continue;
            name_list other = fit_header(l, l->texts[i], is_short);
            bool fits = other.count && (!i || l->in.delimiter || is_counter(role_of(*other.names)));
            name_list_free(heads_residuals(&other) || (fits && !names.count) ? &names : &other);
            names = names.count ? names : other;
        }
    return names;
}

/* Whether the row's first number goes on from the table's last, within ten of its strides. */
static bool runs_on(const log_lines *l, const log_table *t) {
    double move = l->first->value - t->last;
    if (t->stride != 0)
        return move / t->stride >= 0 && move / t->stride <= 10;
    return t->rows > 1 || t->names.count > 1 ? move >= 0 : move == 1 || move == t->last;
}

/* Whether the row begins the table's next time step. Its count starts again, after words that speak
 * of steps, or else after a remark with numbers and within a decade of the last step's start.
 * "Step converged" is no header, though it fits two columns. */
static bool restarts(const log_lines *l, const log_table *t, const name_list *names) {
    bool again = l->first->value == t->start || t->width == 1;
    if (names->count > 1)
        return again && has_word(l->caption, "converg*|new|next|done");
    return again &&
           (has_word(l->caption, "converg*|done|*step|time|t|iter*|outer|restart*|sav*|writ*") ||
            (strpbrk(l->caption, "0123456789") &&
             fabs(log10(fabs(l->first[t->width - 1].value / t->level))) < 1));
}

/* The signs that a row belongs to a table of its width, from the weakest to the surest. The next
 * count comes first, so that a history goes on after a map that was printed inside it. */
typedef enum { UNRELATED, RESTARTS, RUNS_ON, SAME_HEADER, NO_TEXT_BETWEEN, NEXT_COUNT } kinship;

static kinship kinship_of(const log_lines *l, const log_table *t, const name_list *names) {
    bool same = names->count && t->names.count, text_between = t->line < l->caption_line;
    for (size_t i = 0; same && i < names->count && i < t->names.count; i++)
        same = !strcmp(names->names[i], t->names.names[i]);
    if (text_between && !same &&
        (t->is_map || heads_residuals(names) || names_a_map(names, l->caption)))
        return UNRELATED;
    bool map_has_ended = t->is_map && l->in.line - t->line > t->spacing;
    if (t->stride > 0 && l->first->value - t->last == t->stride && !map_has_ended)
        return NEXT_COUNT;
    if (!text_between || same)
        return text_between ? SAME_HEADER : NO_TEXT_BETWEEN;
    return runs_on(l, t) ? RUNS_ON : restarts(l, t, names) ? RESTARTS : UNRELATED;
}

/* Whether a row plainly goes with the one above it, so that no other table need be asked. */
static bool follows_on(const log_lines *l, const log_table *t) {
    double move = l->first->value - t->last;
    return t->rows == 1 || move == t->stride || move == 0 || l->first->value == t->start;
}

/* Words may be cells under a header that begins with a counter, unless they name numbers. */
static bool has_word_cells(const log_lines *l, const name_list *names) {
    bool cells = names->count == (size_t)(l->end - l->first) &&
                 is_counter(role_of(*names->names)) && !strchr(l->in.text, '=') &&
                 2 * count_of(l, l->end, WORD) < names->count + 2;
    for (const token *t = l->first; cells && t < l->end; t++)
        cells = !is_word(t, "res*|err*|norm*");
    return cells;
}

/* It takes the place of the table that has had no row for longest, and takes over the names. Fluent
 * and OpenFOAM name their residuals after the equations, under a title or beside "continuity". */
static log_table *open_table(log_lines *l, name_list *names) {
    log_table *t = l->tables;
    for (log_table *other = t; other < l->tables + OPEN_TABLES; other++)
        t = other->line < t->line ? other : t;
    name_list_free(&t->names);
    *t = (log_table){++l->table_count, width_of(l), *names,
                     .is_map = names_a_map(names, l->caption)};
    t->start = t->last = l->first->value;
    t->of_residuals = l->declared && l->of_residuals;
    for (size_t i = 0; names->count && i < RECENT_TEXTS && l->texts[i]; i++)
        t->of_residuals |= is_called(l->texts[i], "*continuity*|*residuals");
    *names = (name_list){0};
    return t;
}

static void forget_texts(log_lines *l) {
    for (size_t i = 0; i < RECENT_TEXTS; l->texts[i++] = NULL)
        free(l->texts[i]);
    l->declared = false;
    *l->caption = '\0';
}

static log_table *find_table(log_lines *l) {
    size_t width = width_of(l), numbers = count_of(l, l->end, NUMBER);
    bool worded = count_of(l, numbers > 1 ? l->first + width : l->end, WORD) > 0;
    if (l->table && !worded && l->table->width == width && follows_on(l, l->table))
        return l->table;
    name_list names = names_from_header(l);
    log_table *found = NULL;
    kinship best = RESTARTS;
    for (log_table *t = l->tables; t < l->tables + OPEN_TABLES && t->id; t++) {
        bool alike = !worded ? t->width == width
                             : has_word_cells(l, &t->names) &&
                                   (runs_on(l, t) || l->first->value == t->start);
        kinship kin = alike ? kinship_of(l, t, &names) : UNRELATED;
        if (kin > best || (kin == best && (!found || t->line > found->line))) {
            found = t;
            best = kin;
        }
    }
    if (!found && (!worded || (numbers > 1 && has_word_cells(l, &names))))
        found = open_table(l, &names);
    name_list_free(&names);
    return found;
}

/* A first row may be narrower than the others, so only the second uses up the header. */
static void add_row(log_lines *l, log_table *t) {
    double count = l->first->value;
    if (t->rows++)
        forget_texts(l);
    t->level = t->rows == 1 || count < t->last ? l->first[width_of(l) - 1].value : t->level;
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
    char *header = NULL;
    for (size_t i = 0; i < variables.count; i++) {
        char *before = header;
        header = new_text("%s%s\"%s\"", i ? before : "", i ? "\t" : "", variables.names[i]);
        free(before);
    }
    name_list_free(&variables);
    return header;
}

/* Numbers in a header must be parts of its fields, as in `iter,res 1,res 2`. A rule is no text. */
static void keep_text(log_lines *l) {
    const char *text = l->in.comment ? l->in.comment : l->in.text, *last = strrchr(text, ' ');
    text = l->first < l->end && l->first > l->in.tokens && !l->in.delimiter ? l->first->text : text;
    if (!has_word(text, "!0*|!1*|!2*|!3*|!4*|!5*|!6*|!7*|!8*|!9*|*"))
        return;
    snprintf(l->caption, sizeof l->caption, "%.*s", LONGEST_NAME - 1, text);
    l->caption_line = l->in.line;
    l->of_residuals |= l->in.line == 1 && has_word(text, "residuals");
    char *declared = declared_header(l);
    bool numbers =
             count_of(l, l->end, NUMBER) || (last && scan_token(last + 1, &l->in).kind == NUMBER),
         in_fields = !strpbrk(text, "=:|") && (l->in.delimiter || strchr(text, '\t'));
    if (declared || (!l->declared && can_name_columns(text) && (!numbers || in_fields))) {
        free(l->texts[RECENT_TEXTS - 1]);
        memmove(l->texts + 1, l->texts, (RECENT_TEXTS - 1) * sizeof *l->texts);
        l->texts[0] = declared ? declared : new_text("%s", text);
        l->declared = declared;
    }
}

/* Nested solvers print the same words at different depths. A counter that opens a line may grow to
 * the left or to the right, so it has the depth of an earlier one that ended within its digits. */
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
    absorb_indices(l);
    skip_opening(l);
    const token *t = l->first;
    bool numeric =
        count_of(l, l->end, NUMBER) || (t < l->end && t->kind == DAMAGED && *t->text != '*');
    l->table = t < l->end && is_slot(t) && numeric ? find_table(l) : NULL;
    l->depth = l->table || l->first == l->end ? 0 : depth_of(l);
    if (l->table)
        add_row(l, l->table);
    else if (l->in.count <= MOST_COLUMNS)
        keep_text(l);
    return true;
}

void log_lines_free(log_lines *l) {
    for (size_t i = 0; i < OPEN_TABLES; i++)
        name_list_free(&l->tables[i].names);
    forget_texts(l);
    scanner_free(&l->in);
}
