/* What to change: the stable values of one parameter at a time, with the others kept. */
#ifndef KS_ADVICE_H
#define KS_ADVICE_H

#include "study/check/stable_values.h"

typedef enum { KS_USELESS, KS_OF_SOME_USE, KS_USEFUL, KS_MOST_USEFUL } ks_usefulness;

/* A parameter that there is advice on. */
typedef struct {
    ks_parameter id;
    ks_adviser *find;
    ks_usefulness (*usefulness)(const ks_case *c, bool stable);
    ks_span (*span)(const ks_case *c);
    size_t fields[KS_ADVICE_NUMBERS]; /* where a report keeps what is found; 0 for nowhere */
} ks_advised;

enum { KS_ADVISED = 9 };
extern const ks_advised ks_advised_parameters[KS_ADVISED];

/* Copies one parameter's advice from and to a report. */
void ks_read_advice(const kinstab_report *report, const ks_advised *a,
                    double found[KS_ADVICE_NUMBERS]);
void ks_clear_advice(kinstab_report *report);

/* The run as given and each unsaid choice that the advice must hold for, with their findings. */
typedef struct {
    int count;
    ks_case cases[KS_MOST_CASES];
    const ks_findings *found[KS_MOST_CASES];
} ks_advised_run;

/* Those of a set of parameters that there is any use in advising on. */
ks_parameter_set ks_worth_advising(const ks_advised_run *run, ks_parameter_set among);

/* The most useful of them, or NULL. */
const ks_advised *ks_most_useful(const ks_advised_run *run, ks_parameter_set among);

/* Fills the report's advice on one parameter. `met` becomes the worst mode for the run as given
 * that the trials have met, with a theta of NaN if there were none. */
void ks_advise(const ks_advised_run *run, const ks_advised *a, ks_budget *budget,
               kinstab_report *report, kinstab_problem *met);

#endif
