#include "cli/settings/chart_plan.h"

#include <string.h>

#include "cli/settings/values.h"
#include "io/number.h"

/* More bins or names would not show on a page, and would only make the script larger. */
enum { MOST_CURVE_BINS = 1000, MOST_MAP_BINS = 128, MOST_NAMES = 12, FEW_VALUES = 8 };

static bool is_number(ks_parameter id) {
    return ks_parameters[id].kind != KS_WORD && ks_parameters[id].kind != KS_GRID;
}

bool is_named_axis(const chart_plan *c, ks_parameter id) {
    return !is_number(id) || (c->kind != CHART_CURVES && !c->asked->sweep.axes[id].is_range);
}

/* A list gets a logarithmic axis if it is of Kn, dt or theta, or spans more than a decade. */
bool is_log_axis(const chart_plan *c, ks_parameter id) {
    const ks_axis *axis = &c->asked->sweep.axes[id];
    double least = INFINITY, most = 0;
    if (axis->is_range)
        return !axis->linear;
    for (size_t i = 0; i < axis->count; i++) {
        least = fmin(least, axis->values[i]);
        most = fmax(most, axis->values[i]);
    }
    return least > 0 && ((id >= KS_P_KN && id <= KS_P_THETA) || most > 10 * least);
}

void panel_places(const chart_plan *c, size_t which, size_t places[KS_PARAMETERS]) {
    for (int a = KS_PARAMETERS - 1; a >= 0; a--) {
        size_t count = makes_panels(c, (ks_parameter)a) ? c->asked->sweep.axes[a].count : 1;
        places[a] = which % count;
        which /= count;
    }
}

static size_t count_of(const chart_plan *c, ks_parameter id) {
    return id == KS_PARAMETERS ? 1 : c->asked->sweep.axes[id].count;
}

/* Of those without a role, the one with most values; a number goes before any choice. */
static ks_parameter longest_axis(const chart_plan *c) {
    ks_parameter best = KS_PARAMETERS;
    for (ks_parameter a = KS_P_MODEL; a < KS_PARAMETERS; a++) {
        if (!makes_panels(c, a) || count_of(c, a) < 2)
            continue;
        bool longer = count_of(c, a) + (best == KS_P_PR && a == KS_P_KN) > count_of(c, best);
        if (best == KS_PARAMETERS || (is_number(a) == is_number(best) ? longer : is_number(a)))
            best = a;
    }
    return best;
}

/* The parameter that an option names for a role, which no other role may have. */
static ks_parameter named_axis(job *j, option_id role, const chart_plan *c) {
    if (!given(j, role))
        return KS_PARAMETERS;
    option_id id = find_option(j->settings[role].text);
    ks_parameter a = id == OPT_DELTA                                   ? KS_P_KN
                     : id == OPT_MODEL && count_of(c, KS_P_MODEL) == 1 ? KS_P_PR
                     : (int)id < KS_PARAMETERS                         ? (ks_parameter)id
                                                                       : KS_PARAMETERS;
    if (a == KS_PARAMETERS)
        reject(j, role,
               "that is no parameter. Name one as its flag is named, such as kn, relax or stress");
    else if (count_of(c, a) < 2)
        reject(j, role, "a plot needs a parameter with several values, and --%s has one",
               options[id].name);
    else if (!makes_panels(c, a))
        reject(j, role, "that parameter is already on another axis");
    return a;
}

static bool is_long_range(const chart_plan *c, ks_parameter a, size_t least) {
    return count_of(c, a) > least && c->asked->sweep.axes[a].is_range;
}

static void choose_roles(job *j, bool of_rates, chart_plan *c) {
    const char *show = j->settings[OPT_SHOW].text;
    c->x = named_axis(j, OPT_X_AXIS, c);
    c->y = named_axis(j, OPT_Y_AXIS, c);
    c->curve = named_axis(j, OPT_CURVES, c);
    c->x = c->x == KS_PARAMETERS ? longest_axis(c) : c->x;
    c->y = c->y == KS_PARAMETERS ? longest_axis(c) : c->y;
    bool map =
        given(j, OPT_Y_AXIS) || (of_rates && !given(j, OPT_CURVES) && is_long_range(c, c->x, 1) &&
                                 is_long_range(c, c->y, FEW_VALUES));
    c->kind = show  ? (chart_kind)match_word(j, OPT_SHOW, show, strlen(show), "curves|map|best")
              : map ? CHART_MAP
                    : CHART_CURVES;
    if (c->kind == CHART_CURVES) {
        exclusive(j, OPT_SHOW, OPT_Y_AXIS);
        c->y = KS_PARAMETERS;
    } else if (c->y < c->x && !given(j, OPT_X_AXIS) && !given(j, OPT_Y_AXIS)) {
        ks_parameter first = c->y;
        c->y = c->x;
        c->x = first;
    }
    if (c->curve == KS_PARAMETERS && makes_panels(c, KS_P_SCHEME))
        c->curve = KS_P_SCHEME;
}

static void check_axis(job *j, const chart_plan *c, ks_parameter a) {
    option_id blamed = given(j, OPT_SHOW) ? OPT_SHOW : OPT_PLOT;
    if (c->kind == CHART_CURVES && a == KS_PARAMETERS)
        reject(j, OPT_PLOT,
               "a plot needs a parameter with several values, such as --kn 1e-3:1e2:61");
    else if (a == KS_PARAMETERS || (c->kind != CHART_CURVES && is_long_range(c, a, 1) &&
                                    c->asked->sweep.axes[a].from == c->asked->sweep.axes[a].to))
        reject(j, blamed, "a map needs two parameters that are ranges or lists");
    else if (is_named_axis(c, a) && count_of(c, a) > MOST_NAMES)
        reject(j, blamed, "an axis has room for a list of %d values; give --%s as a range",
               MOST_NAMES, options[a].name);
}

static void check_roles(job *j, const chart_plan *c) {
    check_axis(j, c, c->x);
    if (c->kind != CHART_CURVES)
        check_axis(j, c, c->y);
    if (c->kind != CHART_CURVES && given(j, OPT_CURVES))
        reject(j, OPT_CURVES, "a map has no curves");
    if (c->kind == CHART_BEST && c->curve != KS_P_SCHEME)
        reject(j, OPT_SHOW, "the best scheme cannot be mapped against the scheme");
    if (count_of(c, c->curve) > STYLE_COUNT)
        reject(j, OPT_CURVES, "%d curves can be told apart at most", STYLE_COUNT);
}

static void read_y_range(job *j, scale *values) {
    const char *text = j->settings[OPT_Y_RANGE].text,
               *end = text ? scan_number(text, &values->from) : NULL;
    end = end && *end == ':' ? scan_number(end + 1, &values->to) : NULL;
    if (text &&
        (!end || *end || !(values->from >= 0 && values->from < values->to && isfinite(values->to))))
        reject(j, OPT_Y_RANGE, "it must be FROM:TO, rising from 0 or more");
    values->log = !text || values->from > 0;
}

static size_t at_most(size_t count, size_t most) {
    return count < most ? count : most;
}

chart_plan plan_chart(job *j, const request *asked, bool of_rates) {
    chart_plan c = {.asked = asked,
                    .x = KS_PARAMETERS,
                    .y = KS_PARAMETERS,
                    .curve = KS_PARAMETERS,
                    .scaled = get_switch(j, OPT_SCALED)};
    read_y_range(j, &c.values);
    if (!j->figure || j->failed)
        return c;
    choose_roles(j, of_rates, &c);
    check_roles(j, &c);
    idle_unless(j, OPT_Y_RANGE, c.kind == CHART_CURVES,
                "it is the range of curves, and this is a map");
    c.columns =
        at_most(count_of(&c, c.x), c.kind == CHART_CURVES ? MOST_CURVE_BINS : MOST_MAP_BINS);
    c.rows = at_most(count_of(&c, c.y), MOST_MAP_BINS);
    c.curves = count_of(&c, c.curve);
    c.panels = 1;
    for (ks_parameter a = 0; a < KS_PARAMETERS; a++)
        c.panels *= makes_panels(&c, a) ? count_of(&c, a) : 1;
    size_t panels = c.panels * (c.kind == CHART_MAP ? c.curves : 1);
    if (panels > MOST_PANELS)
        reject(j, OPT_PLOT,
               "that would be %zu panels, past the limit of %d. Give the other parameters fewer "
               "values",
               panels, MOST_PANELS);
    if (c.scaled && (count_of(&c, KS_P_KN) > 1 || asked->sweep.axes[KS_P_KN].tied))
        reject(j, OPT_SCALED, "it needs a single Kn; any one gives the same chart");
    return c;
}
