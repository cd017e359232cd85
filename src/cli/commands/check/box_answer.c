#include "cli/commands/check/answer.h"

#include <stdlib.h>

#include "cli/commands/common/box_plot.h"
#include "io/number.h"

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
    const ks_wall_mode *mode = slowest_mode(a, KS_WHOLE_BOX);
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
    else if (drive && account->outcome == KS_BOX_CONVERGED)
        put_item(stream, "drive",
                 "From rest, the %s drive takes %.0f iterations%s to a relative change of %g.%s",
                 drive, account->drive_iterations,
                 isinf(a->c.problem.dt) ? "" : " in its first step", a->c.run.tolerance,
                 is_stable(a)
                     ? ""
                     : " It does not excite the worst mode, but rounding or another flow would.");
    else if (drive)
        put_item(stream, "drive", "From rest, the %s drive %s after %.0f iterations.", drive,
                 account->outcome == KS_BOX_DIVERGED ? "has diverged" : "has not converged",
                 account->drive_iterations);
}

void add_box_fields(record *r, const answer *a, const char *sides) {
    static const char *const CAUSES[] = {NULL, "interior", "lagged side", "pseudo-time", "sides"};
    const kinstab_report *report = &a->verdict.report;
    const ks_wall_mode *mode = slowest_mode(a, KS_WHOLE_BOX);
    add_word(r, "sides", sides, SHOWN);
    add_number(r, "box_rate", report->box_rate, SHOWN);
    add_number(r, "box_error", rounded_bound(report->box_error), SHOWN);
    add_number(r, "box_kn", mode->kn, SHOWN);
    add_word(r, "box_stress", isnan(mode->rate) ? NULL : ks_stress_names[mode->stress], SHOWN);
    add_vector(r, "box_peak", report->box_peak);
    add_word(r, "box_cause", CAUSES[report->box_cause], SHOWN);
    add_number(r, "box_growth", report->box_growth, SHOWN);
    add_word(r, "drive", drive_names[a->c.run.drive], SHOWN);
    add_number(r, "drive_iterations", report->drive_iterations, SHOWN);
}

void add_box_panels(figure *f, const answer *a) {
    const ks_wall_mode *mode = slowest_mode(a, KS_WHOLE_BOX);
    ks_box box = ks_box_of(&a->c);
    kinstab_problem p = problem_of_mode(a, KS_WHOLE_BOX);
    ks_box_fields shape = {0};
    phrase title = {""};
    if (!isfinite(mode->rate))
        return;
    append(&title, "%s, slowest mode, e = %.3g", ks_schemes[p.scheme].label, mode->rate);
    if (ks_box_rate(&p, &box, KS_BOX_GOAL, (ks_box_effort){.threads = a->c.run.threads}, &shape)
            .status == KINSTAB_OK)
        plot_box_mode(f, &p, &box, &shape, title.text);
    free(shape.values);
}
