/* What the check says of a box beyond its rate. docs/check.md, "In your own box". */
#ifndef KS_BOX_ACCOUNT_H
#define KS_BOX_ACCOUNT_H

#include "study/check/findings.h"

typedef struct {
    kinstab_cause cause;
    /* The rate without the cause: with no pseudo-time, or with this many passes. NaN for others. */
    double rate_without;
    int passes;
    /* If Fourier modes grow in a stable box that has an open side: by how much an error does before
     * it leaves, and in which iteration it is largest. NaN otherwise. */
    double growth;
    size_t growth_iteration;
    /* Of the drive, if there is one. */
    ks_outcome outcome;
    double drive_iterations; /* that were taken, whatever the outcome; NaN if none could be */
} ks_box_account;

#define KS_NO_BOX_ACCOUNT                                                                          \
    ((ks_box_account){.rate_without = NAN, .growth = NAN, .drive_iterations = NAN})

static inline bool ks_is_split(const ks_box *box) {
    return box->subdomains[0] > 1 || box->subdomains[1] > 1 || box->subdomains[2] > 1;
}

/* The findings must hold the Fourier modes too. The budget is for the cause alone. */
ks_box_account ks_account_for_box(const ks_case *c, const ks_findings *found, ks_budget *budget);

#endif
