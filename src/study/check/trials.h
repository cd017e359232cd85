/* A run with other values of one parameter. Advice takes a hundred values, too many for the whole
 * check. So each value is only "tried": on a few suspects, by a quick search, and on a rough rate
 * of the sides. What the advice then proposes is "confirmed" by the whole check.
 *
 * A suspect is a Fourier mode that was the worst for some value, and every later value is tried on
 * it too. For the sides, the suspects are Knudsen numbers. In a box, no Fourier mode counts.
 *
 * Once the budget is spent, every new value counts as unstable, so what was found still holds. */
#ifndef KS_TRIALS_H
#define KS_TRIALS_H

#include "numerics/walk.h"
#include "study/check/findings.h"
#include "study/check/unsaid.h"

enum { KS_MOST_CASES = 1 + KS_ALL_CHOICES, KS_MOST_SUSPECTS = 40, KS_MOST_TRIED = 512 };

typedef struct {
    double value, modes, sides; /* the rates are NaN until they are needed */
} ks_tried_value;

typedef struct {
    ks_parameter id;
    ks_budget budget;
    /* The run as given, then those of its unsaid choices that the advice must hold for. */
    ks_case cases[KS_MOST_CASES];
    int case_count;
    double modes_work, sides_work; /* of the whole check of them all */
    double own;                    /* the run's own value; NaN if it is no finite number */
    double own_rate;               /* NaN unless all the cases converge with it */
    double own_worst; /* the same, unless some case surely diverges: then the worst rate */
    kinstab_problem suspects[KS_MOST_SUSPECTS];
    double suspect_kn[KS_MOST_SUSPECTS];
    int suspect_count, suspect_kn_count;
    ks_tried_value tried[KS_MOST_TRIED];
    int tried_count;
    /* Of all the modes that the trials have met, the worst for the run as given. */
    kinstab_problem worst_met;
    double worst_met_bound; /* 0 if there is none */
    bool unresolved;        /* a search could not cover its case, so no more rates are confirmed */
    void (*progress)(void *listener, double share); /* if set, it is told of each new value */
} ks_trials;

/* Adds a case with what the whole check has found for it. Start from zeros, with `id` and the
 * budget set. */
void ks_add_case(ks_trials *t, const ks_case *c, const ks_findings *found);

/* The worst rate by a quick search. Its mode becomes a suspect if the rate passes `above`. */
double ks_seek_suspect(ks_trials *t, double value, double above);

/* The worst rate of the suspects, below 1 only if they are stable. It may stop at any rate of
 * `enough` or more. */
double ks_try_suspects(ks_trials *t, double value, double enough);

/* The same with a quick search of the Fourier modes. */
double ks_try_modes(ks_trials *t, double value, double enough);

/* The same with the sides too. */
double ks_try(ks_trials *t, double value, double enough);

/* The last value on the way from `from` to `to` up to which the Fourier modes, or the sides, are
 * stable throughout. NaN if they are not at `from`. `peak` is as in ks_walk_below_one. */
double ks_modes_until(ks_trials *t, double from, double to, ks_curve_point *peak);
double ks_sides_until(ks_trials *t, double from, double to);

/* Whether the run passes the whole check. */
bool ks_passes_check(ks_trials *t, double value);

/* The worst rate by the whole check. NaN if there is none, or if it is below 1 and yet the run does
 * not pass. */
double ks_confirm(ks_trials *t, double value);

#endif
