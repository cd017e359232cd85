/* The names of columns: how headers give them, what they say, and which one the user means. */
#ifndef COLUMN_NAMES_H
#define COLUMN_NAMES_H

#include "numerics/basics.h"

/* Whether the text is one of the patterns between bars, in any letter case. A * at either end of a
 * pattern stands for anything. The first pattern that fits decides, and one that starts with !
 * says no. */
bool is_one_of(const char *text, size_t length, const char *patterns);

/* The same for a whole string. */
bool is_called(const char *name, const char *patterns);

/* The next run of letters, or of digits, in a name such as rms[Rho], x_2 or ClockTime. Returns its
 * length, or 0 at the end, and moves `text` to its start. */
size_t next_word(const char **text);

/* Whether any of those words is one of the patterns. */
bool has_word(const char *name, const char *patterns);

/* How well a name answers to what the user asks for: 0 not at all, and more for a whole word than
 * for part of one, and most for the whole name. */
int likeness(const char *wanted, const char *name);

enum { MOST_COLUMNS = 1024, LONGEST_NAME = 120 };

typedef struct {
    size_t count;
    char **names;
} name_list;

void add_name(name_list *list, const char *text, size_t length);
void name_list_free(name_list *list);

/* The fields of a header, which ends with its line, if it has from `least` to `most`; else none.
 * Without the delimiter, fields may stand between tabs, blanks, or wider gaps. */
name_list split_header(const char *header, char delimiter, size_t least, size_t most);

/* Whether a line is more than a rule, or a row of units. */
bool can_name_columns(const char *line);

/* The names after Tecplot's `VARIABLES =`, or none if the text does not start so. */
name_list tecplot_variables(const char *text);

enum { LISTING_SIZE = 900 };

/* Adds to a text of LISTING_SIZE bytes, which ends in dots once it is full. */
void add_text(char *listing, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
