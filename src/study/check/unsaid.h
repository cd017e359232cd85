/* The choices that are common in real codes and change stability, yet that users leave unsaid.
 *
 * A set of them has the bits of a run's `said` and a report's `unless`. Every set is tried, as two
 * choices together may diverge where each alone converges. */
#ifndef KS_UNSAID_H
#define KS_UNSAID_H

#include "study/check/checked_case.h"

enum { KS_CHOICES = 2, KS_ALL_CHOICES = KINSTAB_CONSISTENCY_TERMS | KINSTAB_HEAT_AT_WALLS };

typedef struct {
    unsigned bit;
    ks_parameter id; /* the choice is this value of this parameter */
    int value;
    const char *name;     /* it follows "with" or "without" */
    const char *yes, *no; /* the values by which a user says that a code has it, and has not */
} ks_choice;

extern const ks_choice ks_choices[KS_CHOICES];

/* Whether the case could have each choice of the set, and does not say. */
bool ks_is_unsaid(const ks_case *c, unsigned choices);

/* The case with those choices made. */
ks_case ks_case_choosing(const ks_case *c, unsigned choices);

#endif
