#include "cli/commands/check/walls/wall_answer.h"

#include "io/number.h"

typedef struct {
    const char *rate, *error, *kn, *peak, *from, *to;
} field_names;

#define NAMES(prefix)                                                                              \
    { prefix "rate", prefix "error", prefix "kn", prefix "peak", prefix "from", prefix "to" }

static void add_mode(record *r, const field_names *names, const ks_wall_mode *mode) {
    add_number(r, names->rate, mode->rate, SHOWN);
    add_number(r, names->error, rounded_bound(mode->error), SHOWN);
    add_number(r, names->kn, isnan(mode->rate) ? NAN : mode->kn, SHOWN);
    add_number(r, names->peak, mode->peak, SHOWN);
    add_number(r, names->from, mode->from, SHOWN);
    add_number(r, names->to, mode->to, SHOWN);
}

/* Of both blocks, one without a rate is the worse. */
static ks_wall_block selected(kinstab_flow flow, const ks_wall_mode wall[KS_WALL_BLOCKS]) {
    double shear = wall[KS_SHEAR_BLOCK].rate, heat = wall[KS_HEAT_BLOCK].rate;
    bool worse = flow == KINSTAB_ALL_FLOWS && (heat > shear || isnan(heat));
    return flow == KINSTAB_HEAT_FLOW || worse ? KS_HEAT_BLOCK : KS_SHEAR_BLOCK;
}

void add_wall_fields(record *r, const ks_wall_case *c, const ks_wall_mode wall[KS_WALL_BLOCKS]) {
    static const field_names SELECTED = NAMES("wall_"),
                             OF_BLOCK[] = {NAMES("wall_shear_"), NAMES("wall_heat_")};
    ks_wall_block chosen = selected(c->problem.flow, wall);
    add_mode(r, &SELECTED, &wall[chosen]);
    add_word(r, "wall_block", c->mesh.count ? ks_wall_block_name(chosen) : NULL, SHOWN);
    for (ks_wall_block block = 0; block < KS_WALL_BLOCKS; block++)
        add_mode(r, &OF_BLOCK[block], &wall[block]);
}
