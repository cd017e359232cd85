/* The answer of `check` for people. */
#ifndef ANSWER_TEXT_H
#define ANSWER_TEXT_H

#include "cli/commands/check/answer.h"

/* Prints a verdict, and then seeks and prints its advice. */
void print_answer(FILE *stream, const answers *all, answer *a);

/* The last lines, for all the schemes. */
void print_assumptions(FILE *stream, const answers *all);

#endif
