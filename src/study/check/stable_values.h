/* The stable and the best values of one parameter, for each kind of parameter. */
#ifndef KS_STABLE_VALUES_H
#define KS_STABLE_VALUES_H

#include "study/check/trials.h"

typedef struct {
    double least, most;
} ks_span;

/* What is found is up to four numbers. They start as NaN, and stay so where there is none. */
enum { KS_ADVICE_NUMBERS = 4 };
typedef void ks_adviser(ks_trials *t, ks_span span, double found[KS_ADVICE_NUMBERS]);

/* The value up to which all are stable, infinite if that is the span's end, for the whole run and
 * for its walls alone. */
enum { KS_LIMIT, KS_WALL_LIMIT };
ks_adviser ks_find_limit;

/* The best value, and the stable interval around it. A run's own value stays the best unless it is
 * beaten; if it is no number, there is then no best. */
enum { KS_LEAST, KS_MOST, KS_BEST, KS_BEST_RATE };
ks_adviser ks_find_range;

/* The least count that is stable, and as KS_BEST the one with the least work: the count times the
 * iterations. */
enum { KS_FEWEST, KS_FEWEST_RATE };
ks_adviser ks_find_count;

/* The rate with each word of a choice that might help. */
ks_adviser ks_rate_words;

#endif
