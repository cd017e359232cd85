/* The values of a parameter: a number, a list, a range, or a tie to another parameter. */
#ifndef RANGES_H
#define RANGES_H

#include "cli/settings/job.h"

#define MOST_POINTS 1e9

/* The axis owns `values`, also after a fault. */
ks_axis single_axis(double value);

/* From an option that gives that parameter, which is a number or a choice. */
ks_axis get_axis(job *j, option_id id, ks_parameter parameter);

/* The value of a choice that a word names, as same_word compares them, or -1. */
int find_choice(ks_parameter parameter, const char *word, bool (*is_ignored)(char c));

/* The same for a word of an option, which is rejected if it names none. */
int match_choice(job *j, option_id id, ks_parameter parameter, const char *text, size_t length);

/* A factor on a parameter, such as 2pi*delta or 0.5/theta, or a plain number. Returns what follows
 * it, or NULL. `axis` gets the tie, if there is one. */
const char *scan_tie(const char *text, double *factor, ks_axis *axis);

#endif
