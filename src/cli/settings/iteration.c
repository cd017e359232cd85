#include "cli/settings/iteration.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/settings/data_files.h"
#include "cli/settings/run/real_gas.h"
#include "kinetic/stencil.h"

/* The option that gives a parameter in this job. */
static option_id option_for(const job *j, ks_parameter id) {
    if (names_prandtl_numbers(j->settings[OPT_MODEL].text) && id == KS_P_PR)
        return OPT_MODEL;
    return id == KS_P_KN && given(j, OPT_DELTA) ? OPT_DELTA : (option_id)id;
}

/* A --model that names Prandtl numbers gives Pr, and not the model. */
static bool is_given(const job *j, ks_parameter id) {
    return given(j, option_for(j, id)) && (id != KS_P_MODEL || option_for(j, KS_P_PR) == OPT_PR);
}

bool describes_iteration(const job *j) {
    bool found = false;
    for (ks_parameter id = 0; id < KS_PARAMETERS; id++)
        found = found || given(j, option_for(j, id));
    return found;
}

static ks_axis read_schemes(job *j) {
    if (given(j, OPT_SCHEME) && strcasecmp(j->settings[OPT_SCHEME].text, "all") != 0)
        return get_axis(j, OPT_SCHEME, KS_P_SCHEME);
    ks_axis axis = {.values = allocate(KS_SCHEME_COUNT, sizeof(double))};
    for (; axis.count < KS_SCHEME_COUNT; axis.count++)
        axis.values[axis.count] = (double)axis.count;
    return axis;
}

static ks_axis read_prandtl_names(job *j) {
    const char *text = j->settings[OPT_MODEL].text;
    if (!strcasecmp(text, "both") || !strcasecmp(text, "all"))
        text = "bgk,shakhov";
    ks_axis axis = {.values = allocate(strlen(text) + 1, sizeof(double))};
    for (; text; text = next_item(text))
        axis.values[axis.count++] =
            match_word(j, OPT_MODEL, text, strcspn(text, ","), "bgk|shakhov") ? 2.0 / 3 : 1;
    return axis;
}

static void read_direction(job *j, double direction[3]) {
    size_t count = get_numbers(j, OPT_DIRECTION, KS_RANGE(FINITE), 3, direction);
    double length = ks_length(direction);
    if (count != 3 || !isnormal(length))
        reject(j, OPT_DIRECTION, "a direction is three numbers X,Y,Z, not all zero");
    for (int d = 0; d < 3; d++)
        direction[d] /= length;
}

/* The cell size or the Mach number. Left out, a size is the first one, and a speed is zero. */
static ks_axis read_per_direction(job *j, ks_parameter id, kinstab_problem *p) {
    const char *third = next_item(next_item(j->settings[id].text));
    double *x = id == KS_P_DX ? p->dx : p->mach;
    if (third && next_item(third))
        reject(j, (option_id)id,
               "commas separate the directions X,Y,Z here; to vary %s, give a range FROM:TO:COUNT",
               id == KS_P_DX ? "the cell size" : "the Mach number");
    for (size_t d = get_numbers(j, (option_id)id, ks_parameters[id].range, 3, x); d < 3; d++)
        x[d] = id == KS_P_DX ? x[0] : 0;
    return single_axis(x[0]);
}

/* Fills one axis. Returns whether its first value is still to be put in the sweep's base problem:
 * it is not if the base's default stands, or if a value for each direction has gone there. */
static bool read_axis(job *j, const defaults *d, ks_parameter id, ks_sweep *sweep) {
    option_id flag = option_for(j, id);
    ks_axis *axis = &sweep->axes[id];
    bool is_read = is_given(j, id) && !(d->own & KS_ONLY(id));
    bool has_directions = id == KS_P_MACH || (id == KS_P_DX && !d->one_direction);
    bool by_direction = is_read && has_directions && next_item(j->settings[flag].text);
    if (id == KS_P_SCHEME)
        *axis = read_schemes(j);
    else if (id == KS_P_VELOCITY)
        *axis = read_grids(j, d->velocity, &sweep->grids);
    else if (!is_read || id == KS_P_DIRECTION)
        *axis = single_axis(d->usual[id] != 0 ? d->usual[id] : ks_get(&sweep->base, id));
    else if (id == KS_P_PR && flag == OPT_MODEL)
        *axis = read_prandtl_names(j);
    else
        *axis = by_direction ? read_per_direction(j, id, &sweep->base) : get_axis(j, flag, id);
    if (is_read && id == KS_P_DIRECTION)
        read_direction(j, sweep->base.direction);
    if (d->single & KS_ONLY(id) && axis->count > 1)
        reject(j, flag, "%s takes one value here; `sweep` takes several", j->command->name);
    return !by_direction &&
           (is_read || d->usual[id] != 0 || id == KS_P_SCHEME || id == KS_P_VELOCITY);
}

/* A tie is monotonic, so the ends of a range are the values to try. */
static void check_tie(job *j, const defaults *d, const request *r, ks_parameter id) {
    const ks_axis *axes = r->sweep.axes;
    ks_parameter source = axes[id].source;
    size_t places[KS_PARAMETERS] = {0}, count = axes[source].count;
    if (id == KS_P_PR)
        reject(j, OPT_PR, "the Prandtl number cannot be tied");
    if (axes[source].tied || !((r->given | KS_POINT_PARAMETERS) & ~d->own & KS_ONLY(source)))
        reject(j, option_for(j, id),
               "it can only be tied to another parameter that has values of its own");
    size_t stride = axes[source].is_range && count > 1 ? count - 1 : 1;
    for (; !j->failed && places[source] < count; places[source] += stride) {
        double value = ks_axes_value(axes, places, id);
        obeys(j, option_for(j, id), axes[id].reciprocal ? 1 / value : value,
              ks_parameters[id].range);
    }
}

static void require(job *j, const defaults *d, ks_parameter id, const char *flags) {
    if (!given(j, option_for(j, id)) && d->usual[id] == 0 && !(d->own & KS_ONLY(id)))
        reject_job(j, "%s needs %s", j->command->name, flags);
}

static const kinstab_velocity *choose_grid(job *j, request *r) {
    ks_sweep *sweep = &r->sweep;
    free(sweep->axes[KS_P_VELOCITY].values);
    free(sweep->grids);
    sweep->axes[KS_P_VELOCITY] = read_grids(j, KS_USUAL_GRID, &sweep->grids);
    r->given |= KS_ONLY(KS_P_VELOCITY);
    remark(j, "inexact sweeps need a velocity grid, so " KS_USUAL_GRID
              " is used; give yours with --velocity");
    return sweep->base.velocity = sweep->grids[0];
}

static void check_rows(job *j, const defaults *d, request *r) {
    size_t places[KS_PARAMETERS] = {0};
    bool stencil = false, reads_cells = !(d->own & KS_ONLY(KS_P_DX));
    do {
        kinstab_problem p = ks_sweep_at(&r->sweep, places);
        if (ks_is_inexact(&p) && !p.velocity && !given(j, OPT_VELOCITY))
            p.velocity = choose_grid(j, r);
        stencil = stencil || ks_has_stencil(&p);
        if (ks_has_stencil(&p) && reads_cells && !given(j, OPT_DX))
            reject(j, p.kinetic_stencil ? OPT_KINETIC_STENCIL : OPT_SYNTHETIC_STENCIL,
                   "a stencil needs the cell size, --dx");
        if (ks_combination_fault(&p))
            reject_job(j, "%s", ks_combination_fault(&p));
    } while (!j->failed && ks_next_corner(r->sweep.axes, places));
    if (!stencil && reads_cells && given(j, OPT_DX))
        reject(j, OPT_DX,
               "the cell size has no effect without --kinetic-stencil or --synthetic-stencil");
}

void read_iteration(job *j, defaults d, request *r) {
    ks_sweep *sweep = &r->sweep;
    ks_parameter_set not_in_base = 0;
    double rows = 1;
    r->tolerance = get_number(j, OPT_TOLERANCE, KS_RANGE(FRACTION), KS_USUAL_TOLERANCE);
    for (size_t i = 0; i < KS_COUNT(RIVALS); i++)
        if (RIVALS[i][0] != OPT_MODEL || !is_given(j, KS_P_MODEL))
            exclusive(j, RIVALS[i][0], RIVALS[i][1]);
    if (names_diatomic_gas(j) && !given(j, OPT_MODEL) && !given(j, OPT_PR)) {
        d.usual[KS_P_MODEL] = KINSTAB_RYKOV;
        r->given |= KS_ONLY(KS_P_MODEL);
    }
    if (is_given(j, KS_P_MODEL) || d.usual[KS_P_MODEL] != 0)
        d.usual[KS_P_PR] = 0;
    ks_problem_complete(&sweep->base, &(kinstab_problem){.size = sizeof(kinstab_problem)});
    for (ks_parameter id = 0; id < KS_PARAMETERS; id++) {
        not_in_base |= read_axis(j, &d, id, sweep) ? KS_ONLY(id) : 0;
        r->given |= is_given(j, id) ? KS_ONLY(id) : 0;
        rows *= (double)sweep->axes[id].count;
    }
    if (is_given(j, KS_P_MODEL) && given(j, OPT_PR) &&
        (sweep->axes[KS_P_MODEL].count > 1 || sweep->axes[KS_P_MODEL].values[0] != KINSTAB_ES_BGK))
        reject(
            j, OPT_PR,
            "a Prandtl number goes by itself, for Shakhov's model, or with --model es-bgk alone. "
            "An isothermal gas has none, and that of rykov follows from --eucken-translation");
    /* Faults in what was given come before complaints about what was not. */
    require(j, &d, KS_P_KN, "--kn or --delta");
    require(j, &d, KS_P_DT, "--dt; use --dt inf for the steady iteration");
    for (ks_parameter id = 0; id < KS_PARAMETERS && !j->failed; id++) {
        if (sweep->axes[id].tied)
            check_tie(j, &d, r, id);
        if (not_in_base & KS_ONLY(id))
            ks_sweep_apply(sweep, (size_t[KS_PARAMETERS]){0}, id, &sweep->base);
    }
    if (!(not_in_base & KS_ONLY(KS_P_PR))) /* it has followed the model */
        sweep->axes[KS_P_PR].values[0] = sweep->base.pr;
    if (rows > MOST_POINTS)
        reject_job(j, "the sweep has %.4g points, past the limit of 1e9", rows);
    if (!j->failed)
        remark_on_gas(j, r);
    if (!j->failed)
        check_rows(j, &d, r);
    r->rows = j->failed ? 0 : (size_t)rows;
    r->varied = ks_sweep_varied(sweep);
    sweep->base.engine = (kinstab_engine)get_choice(j, OPT_ENGINE, KINSTAB_AUTO);
    if (!(d.own & KS_ONLY(KS_P_KN)))
        sweep->base.engine = ks_choose_engine(sweep->base.engine, rows);
}

void check_wall_stencils(job *j, const kinstab_problem *p) {
    if (!ks_is_upwind(p->kinetic_stencil))
        reject(j, OPT_KINETIC_STENCIL, "between walls it must be upwind1 or upwind2");
    if (p->synthetic_stencil == KINSTAB_EXACT)
        reject(j, OPT_SYNTHETIC_STENCIL, "between walls it must be central2 or central4");
}
