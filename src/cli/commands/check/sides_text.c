#include "cli/commands/check/answer.h"

#include "cli/commands/common/stretched_mesh.h"
#include "io/number.h"
#include "solver/channel.h"

/* The error of a block's rate, and what its slowest mode has of the things that the run leaves
 * open. */
static phrase circumstances(const answer *a, ks_bounded_block block) {
    const ks_bounded_mode *mode = slowest_mode(a, block);
    kinstab_problem p = ks_wall_problem(&a->c.problem, block);
    bool in_box = block == KS_WHOLE_BOX;
    phrase text = {""};
    /* Less than this does not show in the digits that are printed. */
    if (mode->error > (in_box ? 5e-7 : 5e-6) * mode->rate)
        append(&text, " (to within %s)",
               isfinite(mode->error) ? rounded_text(mode->error, 1, 1).text : "no known bound");
    if (ks_has_kn_interval(&a->c))
        append(&text, " at Kn = %.4g", mode->kn);
    if (!a->c.run.trust_stress && block != KS_SHEAR_BLOCK && ks_facts(&p) & KS_VISCOUS)
        append(&text, " with the %s stress%s", ks_stress_names[mode->stress],
               in_box ? ", the worse form until you give --stress" : "");
    if (p.synthetic_stencil != a->c.problem.synthetic_stencil)
        append(&text, ", on the stencil %s", ks_stencil_names[p.synthetic_stencil]);
    return text;
}

/* ---- Between walls ---- */

static void print_block(FILE *stream, const char *margin, const answer *a, ks_bounded_block block) {
    const ks_bounded_mode *mode = slowest_mode(a, block);
    kinstab_problem p = ks_wall_problem(&a->c.problem, block);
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
                 circumstances(a, block).text);
    if (!isnan(mode->peak) && mode->to > mode->from)
        put_item(stream, "", "its slowest mode peaks at x = %.4g, and lives between %.4g and %.4g",
                 mode->peak, mode->from, mode->to);
    else if (!isnan(mode->peak))
        put_item(stream, "", "its slowest mode lives on the one point x = %.4g", mode->peak);
}

void print_walls(FILE *stream, const answer *a) {
    const char *margin = "walls";
    for (ks_bounded_block block = 0; block < KS_WALL_BLOCKS; block++)
        if (!isnan(slowest_mode(a, block)->rate) || slowest_mode(a, block)->status != KINSTAB_OK) {
            print_block(stream, margin, a, block);
            margin = "";
        }
    for (ks_bounded_block block = 0; block < KS_WALL_BLOCKS; block++) {
        kinstab_problem p = ks_wall_problem(&a->c.problem, block);
        ks_wall_pole pole = a->verdict.pole[block];
        if (!isnan(pole.dt))
            put_item(stream, "WARNING", "%s", stretched_mesh_phrase(&p, a->c.walls, pole).text);
    }
}

/* ---- In a box ---- */

static void print_box_mode(FILE *stream, const asked_run *run, const ks_box *box,
                           const ks_box_mode *m) {
    phrase peak = {""}, extent = {""}, side = {""};
    for (int d = 0; d < box->dimensions; d++) {
        char axis = run->axis_names[d];
        append(&peak, "%s%c = %.4g", d ? ", " : "", axis, m->peak[d]);
        append(&extent, "%s%c from %.4g to %.4g", d ? ", " : "", axis, m->from[d], m->to[d]);
    }
    /* A mode that fills the direction has its peak at a side only by chance. */
    int across = m->side_direction;
    if (m->side_end >= 0 && (m->from[across] > ks_box_edge(box, across, 0) ||
                             m->to[across] < ks_box_edge(box, across, box->cells[across])))
        append(&side, ", at the %s side of %c (%s)", m->side_end ? "high" : "low",
               run->axis_names[across], side_names[box->side[across][m->side_end]]);
    put_item(stream, "slowest mode", " is in %s. It peaks at %s%s, and lives in %s.",
             m->moments ? moments_phrase(m->moments).text : "h itself", peak.text, side.text,
             extent.text);
}

void print_box_rate(FILE *stream, const answers *all, const answer *a) {
    const ks_bounded_mode *mode = slowest_mode(a, KS_WHOLE_BOX);
    ks_box box = ks_box_of(&a->c);
    if (isnan(mode->rate)) {
        put_item(stream, "box",
                 "No rate was found. The iteration overflowed, or its eigenvalues did not settle.");
        return;
    }
    put_item(stream, "box", "rate %.7g%s", mode->rate, circumstances(a, KS_WHOLE_BOX).text);
    if (!isnan(mode->in_box.peak[0]))
        print_box_mode(stream, all->run, &box, &mode->in_box);
}

static void print_box_cause(FILE *stream, const answer *a) {
    const ks_box_account *account = &a->verdict.box;
    ks_box box = ks_box_of(&a->c);
    if (account->cause == KINSTAB_PSEUDO_TIME)
        put_item(stream, "cause", "Pseudo-time: without --cfl the rate would be about %.3g.",
                 account->rate_without);
    else if (account->cause == KINSTAB_LAGGED_SIDE)
        put_item(stream, "cause",
                 "A lagged side: what comes in through the sides%s is a pass old. With %d passes "
                 "the rate would be about %.3g.",
                 ks_is_split(&box) ? ", or from another subdomain," : "", account->passes,
                 account->rate_without);
    else if (account->cause == KINSTAB_INTERIOR)
        put_item(stream, "cause",
                 "The interior: its Fourier modes do no better, and the sides add little.");
    else if (account->cause == KINSTAB_SIDES)
        put_item(stream, "cause",
                 "The sides themselves: Fourier modes do far better, and more passes do not%s.",
                 ks_is_synthetic(&a->c.problem) ? ". Look at --wall-closure" : "");
    else if (!isnan(slowest_mode(a, KS_WHOLE_BOX)->rate))
        put_item(stream, "left out",
                 "Finding the cause took more than the usual work. Ask for it with --advice all.");
}

void print_box_account(FILE *stream, const answer *a) {
    const ks_box_account *account = &a->verdict.box;
    const char *drive = drive_names[a->c.run.drive];
    if (account->growth > 1)
        put_item(stream, "WARNING",
                 "Fourier modes grow, but leave through an open side. On its way, a rough error "
                 "grows %.3g-fold, by iteration %zu. In a larger box it grows further.",
                 account->growth, account->growth_iteration);
    else if (!isnan(account->growth))
        put_item(stream, "growth",
                 "Fourier modes grow, but leave through an open side before a rough error exceeds "
                 "its start. In a larger box it may.");
    print_box_cause(stream, a);
    if (drive && isnan(account->drive_iterations))
        put_item(stream, "drive", "The %s drive could not be run.", drive);
    else if (drive && account->outcome == KS_CONVERGED)
        put_item(stream, "drive",
                 "From rest, the %s drive takes %.0f iterations%s to a relative change of %g.%s",
                 drive, account->drive_iterations,
                 isinf(a->c.problem.dt) ? "" : " in its first step", a->c.run.tolerance,
                 is_stable(a)
                     ? ""
                     : " It does not excite the worst mode, but rounding or another flow would.");
    else if (drive)
        put_item(stream, "drive", "From rest, the %s drive %s after %.0f iterations.", drive,
                 account->outcome == KS_DIVERGED ? "has diverged" : "has not converged",
                 account->drive_iterations);
}
