#include "io/read/column_names.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/message.h"

static bool fits(const char *text, size_t length, const char *pattern, size_t size) {
    bool open_start = *pattern == '*', open_end = size > 1 && pattern[size - 1] == '*';
    size -= (size_t)open_start + open_end;
    for (size_t at = 0; at + size <= length && (open_start || at == 0); at++)
        if ((open_end || at + size == length) &&
            !strncasecmp(text + at, pattern + open_start, size))
            return true;
    return false;
}

bool is_one_of(const char *text, size_t length, const char *patterns) {
    for (size_t size; *patterns; patterns += size + (patterns[size] == '|')) {
        bool veto = *patterns == '!';
        size = strcspn(patterns, "|");
        if (fits(text, length, patterns + veto, size - veto))
            return !veto;
    }
    return false;
}

bool is_called(const char *name, const char *patterns) {
    return is_one_of(name, strlen(name), patterns);
}

/* The bytes of other alphabets count as small letters. */
static bool is_small(char c) {
    return islower((unsigned char)c) || (unsigned char)c >= 0x80;
}

size_t next_word(const char **text) {
    while (**text && !isalnum((unsigned char)**text) && !is_small(**text))
        ++*text;
    size_t length = strspn(*text, "0123456789");
    if (length)
        return length;
    while (isupper((unsigned char)(*text)[length]))
        length++;
    while (is_small((*text)[length]))
        length++;
    return length;
}

bool has_word(const char *name, const char *patterns) {
    for (size_t length; (length = next_word(&name)); name += length)
        if (is_one_of(name, length, patterns))
            return true;
    return false;
}

/* 3 between blanks, 2 between other signs, 1 inside a word; doubled, and one more in its case. */
static int best_place(const char *part, const char *name) {
    int best = 0;
    for (const char *at = name; *part && (at = strcasestr(at, part)); at++) {
        unsigned char before = at > name ? (unsigned char)at[-1] : ' ',
                      after = at[strlen(part)] ? (unsigned char)at[strlen(part)] : ' ';
        int place = before == ' ' && after == ' ' ? 3 : !isalnum(before) && !isalnum(after) ? 2 : 1;
        place = 2 * place + (place > 1 && !strncmp(at, part, strlen(part)));
        best = place > best ? place : best;
    }
    return best;
}

int likeness(const char *wanted, const char *name) {
    if (*name && !strcasecmp(wanted, name))
        return 8 + !strcmp(wanted, name);
    int whole = best_place(wanted, name);
    if (whole || !strchr(wanted, ' '))
        return whole;
    /* Several words may stand apart in the name. */
    char *copy = new_text("%s", wanted), *rest = copy;
    bool all = true;
    while (rest) {
        const char *part = strsep(&rest, " ");
        all = all && (!*part || best_place(part, name) >= 4);
    }
    free(copy);
    return all;
}

static bool is_padding(char c) {
    return c == ' ' || c == '\t' || c == '"' || c == '\'';
}

void add_name(name_list *list, const char *text, size_t length) {
    for (; length && is_padding(*text); length--)
        text++;
    while (length && is_padding(text[length - 1]))
        length--;
    list->names = grow(list->names, list->count, sizeof *list->names);
    list->names[list->count++] =
        new_text("%.*s", (int)(length < LONGEST_NAME ? length : LONGEST_NAME), text);
}

void name_list_free(name_list *list) {
    while (list->count)
        free(list->names[--list->count]);
    free(list->names);
    list->names = NULL;
}

/* Between blanks there are no empty fields, and a unit in brackets goes with the name before it. */
static name_list split_at(const char *text, const char *gap, bool blank) {
    name_list list = {0};
    for (size_t size = strlen(gap); list.count <= MOST_COLUMNS; text += size) {
        const char *start = text += blank ? strspn(text, " \t") : 0;
        for (bool quoted = false; *text && *text != '\n'; text++) {
            quoted ^= *text == '"';
            if (!quoted && !strncmp(text, gap, size) &&
                !(blank && (text[size] == '(' || text[size] == '[')))
                break;
        }
        if (text > start || !blank)
            add_name(&list, start, (size_t)(text - start));
        if (!*text || *text == '\n')
            break;
    }
    return list;
}

name_list split_header(const char *header, char delimiter, size_t least, size_t most) {
    /* Rows in quotes may have both decimal commas and commas between them. */
    if (!delimiter && memmem(header, strcspn(header, "\n"), "\",\"", 3))
        delimiter = ',';
    const char given[2] = {delimiter}, *gaps[] = {given, "\t", " ", "  "};
    bool delimited = delimiter && memchr(header, delimiter, strcspn(header, "\n"));
    for (size_t i = !delimited; i < (delimited ? 1 : KS_COUNT(gaps)); i++) {
        if (i == 1 && !memchr(header, '\t', strcspn(header, "\n")))
            continue;
        name_list list = split_at(header, gaps[i], !delimited);
        if (list.count >= least && list.count <= most)
            return list;
        name_list_free(&list);
    }
    return (name_list){0};
}

bool can_name_columns(const char *line) {
    line += strspn(line, " \t\"|");
    return !strchr("([", *line) &&
           has_word(line, "!m|!cm|!mm|!um|!µm|!nm|!s|!ms|!sec|!kg|!pa|!unit|!units|*");
}

/* Names in quotes may go on over further lines. */
name_list tecplot_variables(const char *text) {
    name_list list = {0};
    text += strspn(text, " \t");
    if (strncasecmp(text, "variables", 9) != 0 || *(text += 9 + strspn(text + 9, " \t")) != '=')
        return list;
    for (text++; list.count <= MOST_COLUMNS;) {
        const char *ahead = text + strspn(text, " \t,\\\n");
        bool quoted = *ahead == '"' || *ahead == '\'';
        if (!*ahead || (!quoted && list.count && memchr(text, '\n', (size_t)(ahead - text))))
            break;
        size_t length = strcspn(ahead + quoted, !quoted         ? " \t,\n"
                                                : *ahead == '"' ? "\"\n"
                                                                : "'\n");
        add_name(&list, ahead + quoted, length);
        text = ahead + quoted + length;
        text += quoted && *text == *ahead;
    }
    return list;
}

void add_text(char *listing, const char *format, ...) {
    size_t used = strlen(listing);
    va_list arguments;
    va_start(arguments, format);
    int added = vsnprintf(listing + used, LISTING_SIZE - used, format, arguments);
    va_end(arguments);
    if (used + (size_t)added >= LISTING_SIZE)
        memcpy(listing + LISTING_SIZE - 4, "...", 4);
}
