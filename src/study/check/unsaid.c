#include "study/check/unsaid.h"

#include "kinetic/velocity.h"

const ks_choice ks_choices[KS_CHOICES] = {
    {KINSTAB_CONSISTENCY_TERMS, KS_P_CONSISTENCY, 1, "consistency terms", "on", "off"},
    {KINSTAB_HEAT_AT_WALLS, KS_P_FLOW, KINSTAB_HEAT_FLOW, "heat flow between the walls", "all",
     "shear"},
};

bool ks_is_unsaid(const ks_case *c, unsigned choices) {
    const kinstab_problem *p = &c->problem;
    unsigned open = 0;
    if (ks_lags_fluxes(p) && !p->equations && !p->consistency)
        open |= KINSTAB_CONSISTENCY_TERMS;
    if (c->walls.count && p->flow == KINSTAB_FLOW_UNSAID)
        open |= KINSTAB_HEAT_AT_WALLS;
    return (choices & open & ~c->run.said) == choices;
}

ks_case ks_case_choosing(const ks_case *c, unsigned choices) {
    ks_case chosen = *c;
    for (const ks_choice *choice = ks_choices; choice < ks_choices + KS_CHOICES; choice++)
        if (choices & choice->bit)
            chosen = ks_case_with(&chosen, choice->id, choice->value);
    /* Without its mirror images, a grid couples the Fourier modes of heat to those of shear. */
    if (chosen.problem.flow != c->problem.flow && !c->problem.velocity->mirrored)
        chosen.problem.flow = KINSTAB_ALL_FLOWS;
    return chosen;
}
