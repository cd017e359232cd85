/* UTF-8 strings, for readers and writers alike. */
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

/* If the text starts with a Greek letter, its LaTeX command, which a blank ends. Else NULL. */
const char *greek_in_latex(const char *text);

/* Writes the text's first character so that LaTeX prints it, and takes it for no command. */
void put_latex_character(FILE *stream, const char *text);

#endif
