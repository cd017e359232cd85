/* UTF-8 strings: their characters, words as people type them, and LaTeX. */
#ifndef TEXT_H
#define TEXT_H

#include <stdio.h>

#include "numerics/basics.h"

/* Cuts the blanks from both ends, in place. */
char *trim(char *text);

/* The length of the UTF-8 character at `text`, or 0 if the bytes are none. */
size_t utf8_length(const char *text);

/* The characters in a UTF-8 string. */
size_t utf8_width(const char *text);

/* What follows the first character. A byte that is no UTF-8 counts as one. */
const char *next_character(const char *text);

/* Whether two words are the same but for letter case and the characters that are ignored. */
bool same_word(const char *a, const char *b, bool (*is_ignored)(char c));

/* Of the best name so far and another, the one that is nearer to a mistyped word. `best` starts as
 * NULL, and stays so until a name is near. */
const char *nearer_name(const char *word, const char *best, const char *name);

/* If the text starts with a Greek letter, its LaTeX command, which a blank ends. Else NULL. */
const char *greek_in_latex(const char *text);

/* Writes the text's first character so that LaTeX prints it, and takes it for no command. */
void put_latex_character(FILE *stream, const char *text);

#endif
