/* The schemes in the order of their cost. */
#ifndef RANKING_H
#define RANKING_H

#include "cli/commands/check/answer.h"

/* Whether the number of sweeps is a choice of the run, so that iterations alone do not tell what a
 * scheme costs. Each scheme then needs its advice on sweeps. */
static inline bool ranks_by_passes(const ks_case *c) {
    return c->problem.sweeps > 1 || ks_keeps_h(c);
}

void print_rankings(FILE *stream, const answers *all);

/* The caller frees it. */
char *ranking_json(const answers *all);

/* The kinetic passes in a step of the case, at that rate. */
double kinetic_passes(const ks_case *c, double rate);

#endif
