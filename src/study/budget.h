/* A limit on work that does not depend on the clock or on the threads, so that answers repeat. Work
 * is counted in operations, and scaled to about a second of one core. */
#ifndef KS_BUDGET_H
#define KS_BUDGET_H

#include "numerics/basics.h"

typedef struct {
    double left, spent;
    bool ran_out;       /* some work was refused, or cut short */
    bool out_of_memory; /* which is no fault of the value that was tried */
} ks_budget;

#define KS_NO_LIMIT ((ks_budget){.left = INFINITY})

/* Whether work of about that size may begin. */
static inline bool ks_affords(ks_budget *b, double amount) {
    b->ran_out |= !(amount < b->left);
    return amount < b->left;
}

static inline void ks_spend(ks_budget *b, double amount) {
    b->left -= amount;
    b->spent += amount;
}

/* Books what was done on a part that had been set aside. */
static inline void ks_settle(ks_budget *b, const ks_budget *part) {
    ks_spend(b, part->spent);
    b->ran_out |= part->ran_out;
    b->out_of_memory |= part->out_of_memory;
}

#endif
