/* What an answer leaves open, in words that its text, its rows and its warnings share. */
#ifndef CAVEATS_H
#define CAVEATS_H

#include "cli/commands/check/answer.h"
#include "cli/commands/common/phrases.h"

/* The unsaid choices with which the run would not be stable, such as "consistency terms". */
phrase unless_phrase(const answer *a);

/* The same as flags without their dashes, such as "consistency on". */
phrase unless_flags(const answer *a);

/* What one such choice would do, or both, and how to say whether a code has it. */
phrase unsaid_sentence(const answer *a, ks_unsaid which);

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

#endif
