/* The advice of `check` for people. */
#ifndef ADVICE_TEXT_H
#define ADVICE_TEXT_H

#include "cli/commands/check/answer.h"

/* Seeks the advice that the verdict has pending for the case, and prints each piece as it is found,
 * after a sentence that says what it is good for. Every value that it prints as a flag passes the
 * check when it is typed back. Returns false, at once, if the run turns out not to be stable. */
bool print_advice(FILE *stream, const answers *all, const ks_case *c, ks_verdict *v,
                  const char *purpose);

#endif
