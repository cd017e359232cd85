/* Numbers as people type them, and as programs need them back. The program keeps the C locale. */
#ifndef NUMBER_H
#define NUMBER_H

#include "numerics/basics.h"

/* Reads a decimal number with the given decimal mark. It takes Fortran's exponents 1.0D-03 and,
 * after a fraction and with three digits, 1.0-100. Returns what follows it, or NULL. */
const char *scan_decimal(const char *text, char mark, double *value);

/* Reads a product or quotient of decimals, pi and inf, such as 2/3, 2pi or 1d-3. It stops before
 * an operator that no number follows. Returns what follows it, or NULL. */
const char *scan_number(const char *text, double *value);

enum { NUMBER_SIZE = 32 };

typedef struct {
    char text[NUMBER_SIZE];
} number_text;

/* The fewest digits, from 15 up, that read back as the same number. */
number_text exact_text(double x);

/* A positive number with few digits, rounded up (1) or down (-1). */
number_text rounded_text(double x, int digits, int way);

/* Writes a finite number with 17 digits, which read back exactly, at a tenth of printf's cost.
 * Returns the end. It may write past the end, within NUMBER_SIZE bytes. */
char *put_number(char *out, double x);

/* The same, but a round number such as 0.1 keeps its short form. */
char *put_tidy_number(char *out, double x);

/* The same as %.*g, with 2 to 9 digits, for people: the last digit may round the other way. */
char *put_rounded(char *out, double x, int digits);

/* The same for an error bound, rounded up to two digits. */
char *put_bound(char *out, double x);

/* The number that put_bound writes. */
double rounded_bound(double x);

/* Must be called once before any of the five above. */
void prepare_numbers(void);

#endif
