/* What `check` has found, and the parts of its answer. */
#ifndef CHECK_ANSWER_H
#define CHECK_ANSWER_H

#include "cli/commands/common/phrases.h"
#include "cli/settings/command_requests.h"
#include "study/check/verdict.h"

typedef struct {
    ks_case c;
    ks_verdict verdict;
    bool judged; /* a scheme that is only ranked may not fit in the budget */
} answer;

/* One model's answers. Those asked for have advice; with advice, the others are there for the
 * ranking. */
typedef struct {
    const check_request *asked;
    const asked_run *run; /* that is asked about */
    bool ranking_cut;
    answer of[KS_SCHEME_COUNT];
} answers;

static inline size_t asked_count(const answers *all) {
    return ks_scheme_count(&all->asked->common.sweep);
}

static inline const answer *asked_answer(const answers *all, size_t index) {
    return &all->of[ks_scheme_at(&all->asked->common.sweep, index)];
}

/* The work that the advice may take. */
static inline double budget_of(const answers *all, const answer *a) {
    return all->asked->within_budget ? ks_usual_budget(&a->c, &a->verdict) : INFINITY;
}

/* A tenth off in a transport coefficient shows in any result. */
static inline bool is_inaccurate(const answer *a) {
    return a->verdict.accuracy.error > 0.1;
}

static inline double worst_rate(const answer *a) {
    return ks_findings_rate(&a->verdict.found);
}

static inline bool is_stable(const answer *a) {
    return a->verdict.status == KINSTAB_OK && a->verdict.report.stability == KINSTAB_STABLE;
}

/* Its rate is NaN if the run does not have the block. */
static inline const ks_bounded_mode *slowest_mode(const answer *a, ks_bounded_block block) {
    return ks_verdict_wall(&a->verdict, block);
}

/* The inner iteration's last change must be this small for its error to be within the tolerance. */
static inline double stopping_tolerance(const answer *a) {
    double factor = a->verdict.report.false_convergence;
    return is_stable(a) ? a->c.run.tolerance / fmax(1, factor) : NAN;
}

/* ---- wording.c: the words that the text, the rows and the warnings share ---- */

/* A wrapped line with a name in the margin. */
void put_item(FILE *stream, const char *name, const char *format, ...) PRINTF_LIKE(3);

/* "1 to 2", or "1" if the ends are the same. */
phrase span_phrase(double from, double to);

/* The options that were given, each after a comma, but for those that have a line of their own. */
phrase given_options_phrase(const answers *all);

/* As --sides takes them, such as "open,wall:0.8/mirror". */
phrase sides_phrase(const ks_box *box);

extern const char *const side_names[];  /* by kinstab_side */
extern const char *const drive_names[]; /* by kinstab_drive; NULL for none */

/* The unsaid choices with which the run would not be stable, such as "consistency terms". */
phrase unless_phrase(const answer *a);

/* The same as flags without their dashes, such as "consistency on". */
phrase unless_flags(const answer *a);

/* What a set of such choices would do, and how to say whether a code has them. */
phrase unsaid_sentence(const answer *a, unsigned choices);

/* The value of --advice that asks for these, such as "relax,ranking". */
phrase advice_words(ks_parameter_set parameters, bool ranking);

/* Whether the interval of Kn is so wide that the verdict rests on how gently Kn varies. */
bool may_jump(const ks_case *c);

/* Whether the steps of heat flow between the walls, if the run has it or leaves it unsaid, may
 * converge and yet march to a wrong answer; and what to say then. */
bool may_zigzag(const answer *a);
#define ZIGZAG_SENTENCE                                                                            \
    "In heat flow on this stretched mesh, the kinetic closure magnifies a zigzag in the pressure " \
    "and can feed sound. Each step may converge, and the march in time still be wrong. Use "       \
    "--wall-closure flux or --synthetic-flux rhie-chow; `kinstab simulate fourier` shows the "     \
    "difference"

/* What the analysis takes for granted. */
phrase assumed_phrase(const ks_case *c);

/* Why accuracy is not judged, as a clause that follows "because", or NULL if it is. */
const char *why_unjudged(const answer *a);

/* ---- run_text.c: what the run was taken to be ---- */

/* How physical values became Kn and dt. */
void print_conversion(FILE *stream, const asked_run *run);

/* The model, the point, the discretisation and the mesh. */
void print_run(FILE *stream, const answers *all);

/* ---- answer_text.c and advice_text.c: for people ---- */

/* Prints a verdict, and then seeks and prints its advice. */
void print_answer(FILE *stream, const answers *all, answer *a);

/* The last lines, for all the schemes. */
void print_assumptions(FILE *stream, const answers *all);

/* Seeks the advice that the verdict has pending for the case, and prints each piece as it is found,
 * after a sentence that says what it is good for. Every value that it prints as a flag passes the
 * check when it is typed back. Returns false, at once, if the run turns out not to be stable. */
bool print_advice(FILE *stream, const answers *all, const ks_case *c, ks_verdict *v,
                  const char *purpose);

/* ---- sides_text.c: what is said of walls and of a box ---- */

/* Each block's rate and where its slowest mode lives, and whether the mesh is too stretched. */
void print_walls(FILE *stream, const answer *a);

/* The box's rate, and where its slowest mode lives. */
void print_box_rate(FILE *stream, const answers *all, const answer *a);

/* What ks_explain_box has found: the cause, the growth on the way out, and the drive. */
void print_box_account(FILE *stream, const answer *a);

/* ---- answer_fields.c: for programs (docs/output.md) ---- */

void add_answer_row(table *t, const answers *all, const answer *a);

/* ---- answer_plot.c ---- */

/* One panel of rates against theta for all the schemes asked for, then those of their sides. */
void plot_answers(figure *f, const answers *all);

/* ---- ranking.c: the schemes in the order of their cost ---- */

/* Whether the number of sweeps is a choice of the run, so that iterations alone do not tell what a
 * scheme costs. Each scheme then needs its advice on sweeps. */
static inline bool ranks_by_passes(const ks_case *c) {
    return c->problem.sweeps > 1 || ks_keeps_h(c);
}

void print_rankings(FILE *stream, const answers *all);

/* The caller frees it. */
char *ranking_json(const answers *all);

/* The kinetic passes in a step of the case, at that rate. */
double kinetic_passes(const ks_case *c, double rate);

#endif
