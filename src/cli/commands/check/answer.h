/* What `check` has found, for its rows, text and plot. */
#ifndef CHECK_ANSWER_H
#define CHECK_ANSWER_H

#include "cli/settings/requests/check_request.h"
#include "study/check/verdict.h"

typedef struct {
    ks_case c;
    ks_verdict verdict;
    bool judged; /* a scheme that is only ranked may not fit in the budget */
} answer;

/* One model's answers. Those asked for have advice; with advice, the others are there for the
 * ranking. */
typedef struct {
    const request *s;
    const asked_run *run;
    const check_request *asked;
    bool ranking_cut;
    answer of[KS_SCHEME_COUNT];
} answers;

static inline const answer *asked_answer(const answers *all, size_t index) {
    return &all->of[ks_scheme_at(&all->s->sweep, index)];
}

/* The work that the advice may take. */
static inline double budget_of(const answers *all, const answer *a) {
    return all->asked->within_budget ? ks_usual_budget(&a->c, &a->verdict) : INFINITY;
}

/* The parameters that the answer tells in a line of their own. */
#define TOLD_APART                                                                                 \
    (KS_ONLY(KS_P_KINETIC_STENCIL) | KS_ONLY(KS_P_SYNTHETIC_STENCIL) | KS_ONLY(KS_P_DX) |          \
     KS_ONLY(KS_P_VELOCITY) | KS_ONLY(KS_P_MODEL) | KS_ONLY(KS_P_MACH))

/* A tenth off in a transport coefficient shows in any result. */
static inline bool is_inaccurate(const answer *a) {
    return a->verdict.accuracy.error > 0.1;
}

static inline double worst_rate(const answer *a) {
    return ks_findings_rate(&a->verdict.found);
}

static inline bool passes(const answer *a) {
    return a->verdict.status == KINSTAB_OK && a->verdict.report.stability == KINSTAB_STABLE;
}

/* The inner iteration's last change must be this small for its error to be within the tolerance. */
static inline double stopping_tolerance(const answer *a) {
    double factor = a->verdict.report.false_convergence;
    return passes(a) ? a->c.run.tolerance / fmax(1, factor) : NAN;
}

#endif
