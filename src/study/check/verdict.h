/* The check before a run: first its verdict, and then one piece of advice after another, so that a
 * caller can show each as it is found. docs/check.md. */
#ifndef KS_VERDICT_H
#define KS_VERDICT_H

#include "study/check/accuracy.h"
#include "study/check/advice.h"
#include "study/check/box_account.h"

typedef struct {
    kinstab_status status;
    kinstab_report report;
    ks_findings found;
    /* By each set of unsaid choices, from 1 on: the findings with it, of status KINSTAB_INVALID if
     * it was not tried; and whether the run is stable, but not with it. */
    ks_findings choosing[KS_ALL_CHOICES + 1];
    bool spoils[KS_ALL_CHOICES + 1];
    ks_accuracy accuracy;
    ks_box_account box;
    ks_wall_pole pole[KS_WALL_BLOCKS]; /* of each block, if the mesh is too stretched for it */
    double work;                       /* of the verdict */
    /* Advice that is still to be sought, that has been, and that the budget has cut short. */
    ks_parameter_set pending, sought, cut;
    double work_left;
} ks_verdict;

/* The verdict, without advice. Unless the run skips advice, accuracy is judged too. If the budget
 * runs out, the verdict is of no use. */
void ks_judge(const ks_case *c, ks_budget *budget, ks_verdict *v);

/* The work that the advice on this verdict may usually take. */
double ks_usual_budget(const ks_case *c, const ks_verdict *v);

/* Adds to the verdict on a box its Fourier modes, its drive and its cause. The work is for the
 * cause. It does nothing without a box. */
void ks_explain_box(const ks_case *c, double work, ks_verdict *v);

/* Begins the advice on those parameters, within that work. */
void ks_plan_advice(const ks_case *c, ks_parameter_set wanted, double work, ks_verdict *v);

/* Adds the most useful advice that is pending, and returns what it is on, or NULL at the end. If
 * the search meets a mode that is worse than the verdict's, that mode becomes the verdict's. If the
 * run is then no longer stable, all the advice is pending again. */
const ks_advised *ks_next_advice(const ks_case *c, ks_verdict *v);

/* Both, to the end. */
void ks_add_advice(const ks_case *c, ks_parameter_set wanted, double work, ks_verdict *v);

/* The slowest mode of a block. Heat flow has one also if the run leaves it unsaid. */
const ks_bounded_mode *ks_verdict_wall(const ks_verdict *v, ks_bounded_block block);

#endif
