/* The text that `explain` writes. */
#ifndef DERIVATION_H
#define DERIVATION_H

#include <stdint.h>

#include "io/write/document.h"
#include "kinetic/model.h"

/* The derivation for one scheme at one point. */
kinstab_status derive(const document *d, const kinstab_problem *p, double tolerance, uint64_t seed);

/* Parts of it: those of step 6, and steps 5 to 7 of inexact sweeps. */
void put_synthetic_equations(const document *d, const kinstab_problem *p);
void put_inexact_sweeps(const document *d, const kinstab_problem *p);

#endif
