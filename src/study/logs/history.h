/* What the residual history of someone else's solver says. docs/diagnose.md.
 *
 * Late in a time step the residual follows r_k = r_0 e^k, where e is the rate. It is fitted by
 * least squares on log r, under a Hann window. If r is the change in one iteration, the changes
 * still to come sum to the error r e / (1 - e).
 *
 * Example (tests/unit/history.c): thirty residuals 0.998^k give the rate 0.998 and an error of 499
 * times the last residual, which is false convergence and no stall. */
#ifndef KS_HISTORY_H
#define KS_HISTORY_H

#include "numerics/basics.h"

typedef struct {
    size_t count;
    double *iteration; /* rising within a step */
    double *residual;  /* not negative; NaN or infinity where the solver blew up */
    bool *starts;      /* whether a time step begins here */
    double last_place; /* the value of the last digit, if a fixed number of decimals is printed */
} ks_history;

/* Where the step that begins at `first` ends. */
size_t ks_step_end(const ks_history *history, size_t first);

/* Removes the values that are not finite in steps that recover from them, as a relative change
 * does after a division by zero, and huge ones that open a step. Returns how many. */
size_t ks_drop_glitches(ks_history *history);

/* How many times a residual exceeds the crest of the eight before it, or 0 if they end in that
 * crest. An oscillation turns all the time, but stays near 1 or below; a new step leaps. */
double ks_leap(const double *residual, size_t i);

/* Marks the steps of a history that does not say where they are, and returns how many jumps its
 * residual has. Time steps are long and alike, as spikes are not. A count that runs on through the
 * jumps speaks against them, so that they must then be longer. */
typedef enum { KS_ANY_JUMP, KS_ALIKE, KS_ALIKE_UNDER_A_COUNT } ks_step_test;
size_t ks_find_steps(ks_history *history, ks_step_test test);

typedef struct {
    double rate;      /* NaN if fewer than two residuals are usable */
    size_t from, to;  /* the entries that were fitted, `to` excluded */
    double last_rate; /* of the last iteration, if the step ends far faster than its rate; or NaN */
    double pace; /* the slope of log r late in the fit over that early in it; NaN without a trend */
    bool oscillates, noisy, floored, out_of_digits, stalled, diverges;
    bool rising; /* ever since its minimum, which the fit is then after */
} ks_step_fit;

/* Fits the entries from `first` up to `end`, which are one step. */
ks_step_fit ks_fit_step(const ks_history *history, size_t first, size_t end);

/* Whether values whose finite moduli reach `largest` may be the logarithms of a residual. */
bool ks_may_be_logarithms(const double *values, size_t count, double largest);

/* How far the longest step of a history moves, in decades. */
typedef struct {
    double fall;   /* from its first quarter to its least value; 0 if it only scatters */
    double steady; /* over the entries that are fitted, if they keep one rate; else 0 */
    bool early; /* it falls a decade, and half of that by the middle, unlike cosines or weights */
    bool turns; /* it goes both up and down, as clocks and settling results do not */
    bool blows_up;
    bool refines; /* it is the error of a study of grids, against their sizes */
    bool even;    /* it falls by equal amounts, as a logarithm does */
} ks_course;

ks_course ks_course_of(const ks_history *history);

typedef struct {
    size_t steps, fitted, oscillating, floored, stalled, diverging;
    size_t noisy, out_of_digits, rising;
    size_t stuck_above_one; /* stalled steps that end at 1 or more, and have not fallen there */
    double rate, rate_max;  /* the median and the largest over the fitted steps */
    double iterations_median;
    double residual, remaining_error; /* at the end of the last fitted step */
    double error_factor;              /* their ratio; NaN if the changes have stopped shrinking */
    double last_rate;                 /* of that step */
    bool false_convergence;
    double growth; /* of the first residual from step to step, if it is steady and large; or NaN */
    size_t sample_first, sample_end; /* the step whose rate is the median */
} ks_diagnosis;

kinstab_status ks_diagnose(const ks_history *history, ks_diagnosis *diagnosis);

#endif
