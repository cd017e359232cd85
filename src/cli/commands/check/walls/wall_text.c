#include "cli/commands/check/walls/wall_answer.h"

#include "cli/commands/check/answer_item.h"
#include "cli/commands/common/stretched_mesh.h"
#include "io/number.h"
#include "solver/channel.h"

/* What the worst case has of the things that the run leaves open. */
static phrase circumstances(const ks_wall_case *c, const kinstab_problem *p, ks_wall_block block,
                            const ks_wall_mode *mode) {
    phrase text = {""};
    /* Less than this does not show in the digits that are printed. */
    if (mode->error > 5e-6 * mode->rate)
        append(&text, " (to within %s)", rounded_text(mode->error, 1, 1).text);
    if (c->kn_max > p->kn)
        append(&text, " at Kn = %.4g", mode->kn);
    if (c->both_stresses && block == KS_HEAT_BLOCK && ks_facts(p) & KS_VISCOUS)
        append(&text, " with the %s stress", ks_stress_names[mode->stress]);
    if (p->synthetic_stencil != c->problem.synthetic_stencil)
        append(&text, ", on the stencil %s", ks_stencil_names[p->synthetic_stencil]);
    return text;
}

static void print_block(FILE *stream, const char *margin, const ks_wall_case *c,
                        ks_wall_block block, const ks_wall_mode *mode) {
    kinstab_problem p = ks_wall_problem(&c->problem, block);
    const char *name = ks_wall_block_name(block), *fault = ks_channel_fault(&p, p.flow);
    if (mode->status != KINSTAB_OK)
        put_item(stream, margin, "%s flow between the walls has no rate: %s", name,
                 fault ? fault : kinstab_status_message(mode->status));
    else if (mode->pole)
        put_item(stream, margin,
                 "%s flow between the walls has a pole at Kn = %.4g: the synthetic equations are "
                 "singular there, and the rate grows without bound near it",
                 name, mode->kn);
    else
        put_item(stream, margin, "%s flow between the walls has the rate %.6g%s", name, mode->rate,
                 circumstances(c, &p, block, mode).text);
    if (!isnan(mode->peak) && mode->to > mode->from)
        put_item(stream, "", "its slowest mode peaks at x = %.4g, and lives between %.4g and %.4g",
                 mode->peak, mode->from, mode->to);
    else if (!isnan(mode->peak))
        put_item(stream, "", "its slowest mode lives on the one point x = %.4g", mode->peak);
}

static void print_stretching(FILE *stream, const ks_wall_case *c, ks_wall_block block,
                             ks_wall_pole pole) {
    kinstab_problem p = ks_wall_problem(&c->problem, block);
    if (!isnan(pole.dt))
        put_item(stream, "WARNING", "%s", stretched_mesh_phrase(&p, c->mesh, pole).text);
}

void print_walls(FILE *stream, const ks_wall_case *c, const ks_wall_mode wall[KS_WALL_BLOCKS],
                 const ks_wall_pole pole[KS_WALL_BLOCKS]) {
    bool first = true;
    for (ks_wall_block block = 0; block < KS_WALL_BLOCKS; block++)
        if (!isnan(wall[block].rate) || wall[block].status != KINSTAB_OK) {
            print_block(stream, first ? "walls" : "", c, block, &wall[block]);
            first = false;
        }
    for (ks_wall_block block = 0; block < KS_WALL_BLOCKS; block++)
        print_stretching(stream, c, block, pole[block]);
}
