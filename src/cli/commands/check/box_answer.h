/* The box's part of the answer of `check`. */
#ifndef BOX_ANSWER_H
#define BOX_ANSWER_H

#include "cli/commands/check/answer.h"
#include "cli/commands/common/phrases.h"

/* As --sides takes them, such as "open,wall:0.8/mirror". */
phrase sides_phrase(const ks_box *box);

/* Its rate, and where its slowest mode lives. */
void print_box_rate(FILE *stream, const answers *all, const answer *a);

/* What ks_explain_box has found: the cause, the growth on the way out, and the drive. */
void print_box_account(FILE *stream, const answer *a);

/* `sides` outlives the record. */
void add_box_fields(record *r, const answer *a, phrase *sides);

void add_box_panels(figure *f, const answer *a);

#endif
