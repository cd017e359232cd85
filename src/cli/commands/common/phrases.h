/* Parameters in words, for titles, legends and sentences. */
#ifndef PHRASES_H
#define PHRASES_H

#include "io/message.h"
#include "kinetic/problem.h"

#define MEASURED_NOTE "Lines are predicted; marks are measured on a real iteration."

typedef struct {
    char text[400];
} phrase;

/* Adds to a phrase, as far as it fits. */
void append(phrase *p, const char *format, ...) PRINTF_LIKE(2);

/* Such as "BGK", "Pr = 0.7" or "ES-BGK with Pr = 0.7". */
phrase gas_phrase(const kinstab_problem *p);

/* Such as "rho tau", or "h" for an error that carries next to no moments. */
phrase moments_phrase(unsigned moments);

/* A parameter's value alone, such as "0.5" or "full". */
phrase value_phrase(const kinstab_problem *p, ks_parameter id);

/* Such as "β = 0.5" or "full stress". */
phrase parameter_phrase(const kinstab_problem *p, ks_parameter id);

/* Parameters past Kn, dt and theta, each after a comma: those of `always`, and those of `unusual`
 * that differ from their defaults. */
phrase options_phrase(const kinstab_problem *p, ks_parameter_set unusual, ks_parameter_set always);

#endif
