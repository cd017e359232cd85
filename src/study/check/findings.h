/* What the whole check finds for one case: on its Fourier modes, and with its sides. */
#ifndef KS_FINDINGS_H
#define KS_FINDINGS_H

#include "study/check/checked_case.h"
#include "study/search/worst.h"

typedef struct {
    ks_worst fourier;
    ks_bounded_mode wall[KS_BLOCKS]; /* of the blocks that the case has */
    bool in_box;                     /* which then decides, whatever the Fourier modes do */
    double modes_work, sides_work;   /* that they took */
} ks_findings;

/* Findings without a rate, for that reason. */
ks_findings ks_no_findings(kinstab_status status);

/* The whole check, and its two parts. `locate` asks where the slowest modes between the walls live.
 * The budget can cut the sides short, but not the search of the Fourier modes. In a box those do
 * not decide, and ks_examine leaves them out. */
ks_findings ks_examine(const ks_case *c, bool locate, ks_budget *budget);
void ks_examine_modes(const ks_case *c, ks_budget *budget, ks_findings *f);
void ks_examine_sides(const ks_case *c, bool locate, ks_budget *budget, ks_findings *f);

/* A failure of the computation if there was one, else why some part has no rate, else OK. */
kinstab_status ks_findings_status(const ks_findings *f);

/* The worst rate, or NaN if there is none. */
double ks_findings_rate(const ks_findings *f);

/* Of the sides alone, and of all. One unstable part makes the whole unstable, and it is stable only
 * if every part is, and is resolved. */
kinstab_stability ks_sides_stability(const ks_findings *f);
kinstab_stability ks_findings_stability(const ks_findings *f);

/* Whether no mode was found to grow, but the search could not rule one out. */
static inline bool ks_is_unresolved(const ks_findings *f) {
    return !f->in_box && f->fourier.coverage == KINSTAB_UNRESOLVED && f->fourier.bound < 1;
}

static inline bool ks_converges(const ks_findings *f) {
    return ks_findings_stability(f) == KINSTAB_STABLE;
}

#endif
