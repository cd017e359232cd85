/* The parameters that there is advice on: which values are searched, how useful each is to a run,
 * and where a report keeps what is found. docs/advice.md. */
#ifndef KS_ADVICE_H
#define KS_ADVICE_H

#include "study/check/stable_values.h"

typedef struct {
    ks_parameter id;
    ks_adviser *find;
    size_t fields[KS_ADVICE_NUMBERS]; /* offsets in a report; 0 for a number that it lacks */
} ks_advised;

enum { KS_ADVISED = 9 };
extern const ks_advised ks_advised_parameters[KS_ADVISED];

/* The values that are searched. */
ks_span ks_advice_span(const ks_case *c, ks_parameter id);

typedef enum { KS_USELESS, KS_OF_SOME_USE, KS_USEFUL, KS_MOST_USEFUL } ks_usefulness;

/* Of advice on that parameter, to a run that is stable or is not. */
ks_usefulness ks_advice_usefulness(const ks_case *c, ks_parameter id, bool stable);

/* Copy one parameter's advice from and to a report. */
void ks_read_advice(const kinstab_report *report, const ks_advised *a,
                    double found[KS_ADVICE_NUMBERS]);
void ks_write_advice(kinstab_report *report, const ks_advised *a,
                     const double found[KS_ADVICE_NUMBERS]);

#endif
