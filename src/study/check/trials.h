/* A run with other values of one parameter. Advice takes a hundred values, too many for the whole
 * check. So values are tried on a quick search, and only the outcome is confirmed on every mode. A
 * mode that spoils it becomes a suspect, on which every later value is tried too. Between walls
 * and in a box, the suspects are Knudsen numbers. In a box, no Fourier mode counts.
 *
 * Once the budget is spent, every new value counts as unstable, so what was found still holds. */
#ifndef KS_TRIALS_H
#define KS_TRIALS_H

#include "numerics/scan.h"
#include "study/check/findings.h"
#include "study/check/unsaid.h"

enum { KS_MOST_CASES = 1 + KS_UNSAID_CASES, KS_MOST_SUSPECTS = 40, KS_MOST_TRIED = 512 };

typedef struct {
    double value, modes, walls; /* NaN until it is needed */
} ks_tried_value;

typedef struct {
    ks_parameter id;
    ks_budget budget;
    /* The run as given, then those of its unsaid choices that the advice must hold for. */
    ks_case cases[KS_MOST_CASES];
    int case_count;
    double modes_work, walls_work; /* of the whole check of them all */
    double present;                /* the run's own value; NaN if it is no finite number */
    double present_rate;           /* NaN unless all the cases converge with it */
    double present_worst; /* the same, unless some case surely diverges: then the worst rate */
    kinstab_problem suspects[KS_MOST_SUSPECTS];
    double suspect_kn[KS_MOST_SUSPECTS];
    int suspect_count, suspect_kn_count;
    ks_tried_value tried[KS_MOST_TRIED];
    int tried_count;
    /* Of all the modes that the trials have met, the worst for the run as given. */
    kinstab_problem worst_met;
    double worst_met_bound;
    bool unresolved; /* a search could not cover its case, so no more rates are confirmed */
    void (*progress)(void *listener, double share); /* if set, it is told of each new value */
    void *listener;
} ks_trials;

/* Adds a case with what the whole check has found for it. Start from zeros, with `id` and the
 * budget set. */
void ks_add_case(ks_trials *t, const ks_case *c, const ks_findings *found);

/* The worst rate by a quick search, whose mode becomes a suspect if it is above that rate. */
double ks_seek_suspect(ks_trials *t, double value, double above);

/* The worst rate of the suspects, below 1 only if they are stable. It may stop at any rate of
 * `enough` or more. */
double ks_try_suspects(ks_trials *t, double value, double enough);

/* The same with a quick search of the Fourier modes. */
double ks_try_modes(ks_trials *t, double value, double enough);

/* The same with the walls too. */
double ks_try(ks_trials *t, double value, double enough);

/* The last value on the way from `from` to `to` up to which the Fourier modes, or the walls, are
 * stable throughout. NaN if they are not at `from`. `peak` is as in ks_scan_below_one. */
double ks_modes_until(ks_trials *t, double from, double to, ks_scanned *peak);
double ks_walls_until(ks_trials *t, double from, double to);

/* Whether the run passes the whole check. */
bool ks_passes_check(ks_trials *t, double value);

/* The worst rate by the whole check. NaN if there is none, or if it is below 1 and
 * yet the run does not pass. */
double ks_confirm(ks_trials *t, double value);

#endif
