#include "study/check/unsaid.h"

#include "kinetic/velocity.h"

static bool may_be_consistent(const ks_case *c) {
    return ks_lags_fluxes(&c->problem) && !c->problem.equations && !c->problem.consistency;
}

static bool may_carry_heat(const ks_case *c) {
    return c->walls.count && c->problem.flow == KINSTAB_FLOW_UNSAID;
}

const ks_unsaid_choice ks_unsaid_choices[KS_UNSAID_CHOICES] = {
    [KS_UNSAID_CONSISTENCY] = {KINSTAB_CONSISTENCY_TERMS, KS_P_CONSISTENCY, 1, "consistency terms",
                               "on", "off", may_be_consistent},
    [KS_UNSAID_HEAT] = {KINSTAB_HEAT_AT_WALLS, KS_P_FLOW, KINSTAB_HEAT_FLOW,
                        "heat flow between the walls", "all", "shear", may_carry_heat},
};

bool ks_is_unsaid(const ks_case *c, ks_unsaid which) {
    if (which == KS_UNSAID_BOTH)
        return ks_is_unsaid(c, KS_UNSAID_CONSISTENCY) && ks_is_unsaid(c, KS_UNSAID_HEAT);
    return !(c->run.said & ks_unsaid_choices[which].bit) && ks_unsaid_choices[which].is_open(c);
}

ks_case ks_case_choosing(const ks_case *c, ks_unsaid which) {
    ks_case chosen = *c;
    for (ks_unsaid i = 0; i < KS_UNSAID_BOTH; i++)
        if (i == which || which == KS_UNSAID_BOTH)
            chosen = ks_case_with(&chosen, ks_unsaid_choices[i].id, ks_unsaid_choices[i].value);
    /* Without its mirror images, a grid couples the Fourier modes of heat to those of shear. */
    if (chosen.problem.flow != c->problem.flow && !c->problem.velocity->mirrored)
        chosen.problem.flow = KINSTAB_ALL_FLOWS;
    return chosen;
}
