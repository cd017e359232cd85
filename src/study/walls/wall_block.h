/* The mesh between walls, and the two blocks that the iteration splits in there. A problem's block
 * is heat if that is its flow, and else shear. */
#ifndef KS_WALL_BLOCK_H
#define KS_WALL_BLOCK_H

#include "kinetic/rules.h"

/* At this size a rate takes a second or less, but minutes if eigenvalues cluster, as for CIS. */
enum { KS_MOST_WALL_POINTS = 4096 };
#define KS_WALL_POINTS_TEXT "7 to 4096 points"

typedef struct {
    const double *x; /* rising */
    size_t count;
} ks_mesh;

/* What wall_search.h finds a rate for. A box counts as a third block, since it is searched alike.
 */
typedef enum {
    KS_SHEAR_BLOCK,
    KS_HEAT_BLOCK,
    KS_WALL_BLOCKS,
    KS_WHOLE_BOX = KS_WALL_BLOCKS,
    KS_BLOCKS
} ks_bounded_block;

static inline const char *ks_wall_block_name(ks_bounded_block block) {
    return ks_flow_names[block == KS_HEAT_BLOCK ? KINSTAB_HEAT_FLOW : KINSTAB_SHEAR_FLOW];
}

/* The uses of kinetic/rules.h, for the blocks that a flow has between walls. */
static inline unsigned ks_wall_uses(kinstab_flow flow) {
    return (flow != KINSTAB_HEAT_FLOW ? KS_SHEAR_AT_WALLS : 0) |
           (flow == KINSTAB_HEAT_FLOW || flow == KINSTAB_ALL_FLOWS ? KS_HEAT_AT_WALLS : 0);
}

/* Puts central2 in the place of central4 where the problem's flow or closure needs three points. */
static inline void ks_suit_walls(kinstab_problem *p) {
    if (p->synthetic_stencil == KINSTAB_CENTRAL4 &&
        ks_walls_need_central2(p, ks_wall_uses(p->flow)))
        p->synthetic_stencil = KINSTAB_CENTRAL2;
}

/* The problem that a block runs. */
static inline kinstab_problem ks_wall_problem(const kinstab_problem *problem,
                                              ks_bounded_block block) {
    kinstab_problem p = *problem;
    if (block != KS_WHOLE_BOX) {
        p.flow = block == KS_HEAT_BLOCK ? KINSTAB_HEAT_FLOW : KINSTAB_SHEAR_FLOW;
        ks_suit_walls(&p);
    }
    return p;
}

#endif
