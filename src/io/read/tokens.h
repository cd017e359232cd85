/* The lines of a user's data file, cut into numbers and the words between them. */
#ifndef TOKENS_H
#define TOKENS_H

#include <stdint.h>

#include "io/read/text_file.h"

typedef struct {
    char mark;      /* '.' or ',' */
    char delimiter; /* ';', ',' or 0 for blanks */
} dialect;

/* `mark` is the user's word on the decimal mark, or 0. Complains if the file is ambiguous. */
bool detect_dialect(const text_file *file, char mark, dialect *found);

/* What separates the fields of a line: the file's delimiter, a table's bars, or 0 for blanks. */
char delimiter_of(const char *line, dialect d);

/* Whether the text begins with a spreadsheet's error, such as #VALUE!, which is no comment. */
bool is_error_cell(const char *text);

/* Whether the line is a comment. Its text then starts at the result. */
const char *comment_text(const char *line);

/* What follows a date or a clock time at the start of the text, or NULL if there is none. A comma
 * may come before the milliseconds, unless it is the `delimiter`. */
const char *stamp_end(const char *text, char delimiter);

typedef enum {
    WORD,
    NUMBER,
    MISSING, /* N/A or a dash, in place of a number */
    DAMAGED, /* it begins as a number does, but is none */
    STAMP    /* a date, a clock time, or both */
} token_kind;

typedef struct {
    token_kind kind;
    int length;
    const char *text;
    size_t field; /* how many delimiters come before it or, if the line has none, how many tokens */
    double value;
} token;

/* Leaves the file's text as it is, so a file may be scanned again. */
typedef struct {
    const char *next; /* the unread rest */
    dialect dialect;
    size_t most_tokens; /* a longer line ends in a damaged token */
    size_t repeats;     /* how many numbers Fortran's 3*0.5 may still stand for */

    /* The line last read. */
    size_t line;
    const char *start;   /* in the file, before any blanks */
    char *text;          /* a copy, without the blanks around it */
    const char *comment; /* its text, if the line is a comment, which has no tokens */
    char delimiter;      /* the file's, or a table's bar, if the line has it; else 0 */
    token *tokens;
    size_t count, numbers;

    size_t text_room, token_room;
} line_scanner;

line_scanner scan_lines(const text_file *file, dialect d);

/* Reads the next line. Returns false at the end. */
bool next_tokens(line_scanner *s);

/* Where a part of the line last read stands in the file. */
const char *source_of(const line_scanner *s, const char *part);

void scanner_free(line_scanner *s);

/* The token at the start of a text. */
token scan_token(const char *text, const line_scanner *s);

/* Whether a token is a number, or stands for one as N/A and ***** do. */
static inline bool is_value(const token *t) {
    return t->kind != WORD && t->kind != STAMP;
}

size_t count_of(const token *first, const token *end, token_kind kind);

/* Whether it is a word, and one of these patterns between bars. */
bool is_word(const token *t, const char *patterns);

/* Whether a number is written without a fraction or an exponent, as counts are. */
bool written_whole(const token *t);

bool has_exponent(const token *t);

/* The value of a number's last printed digit, or 0 if it has an exponent. */
double last_place_of(const token *t);

/* Hashes that are equal for lines with the same words and numbers in one order. */
uint64_t mix_number(uint64_t hash, size_t number);
uint64_t mix_word(uint64_t hash, const token *word);

#endif
