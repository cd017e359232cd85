/* What the files of `explain` share. */
#ifndef EXPLAIN_H
#define EXPLAIN_H

#include <stdint.h>

#include "cli/settings/request.h"
#include "io/write/document.h"
#include "kinetic/model.h"

/* The derivation for one scheme at one point. */
kinstab_status derive(const document *d, const kinstab_problem *p, double tolerance, uint64_t seed);

/* Parts of it: those of step 6, and steps 5 to 7 of inexact sweeps. */
void put_synthetic_equations(const document *d, const kinstab_problem *p);
void put_inexact_sweeps(const document *d, const kinstab_problem *p);

/* For any gas but the paper's: its kinetic equation, and its synthetic ones. */
void put_gas(const document *d, const kinstab_problem *p, const ks_model *model);
void put_balance_laws(const document *d, const kinstab_problem *p);

void plot_eigenvalues(figure *f, const request *s, bool paths);
kinstab_status animate_decay(figure *f, const request *s);

#endif
