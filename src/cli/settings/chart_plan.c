#include "cli/settings/chart_plan.h"

#include <string.h>

#include "cli/settings/job.h"
#include "io/number.h"

/* More bins or names would not show on a page, and would only make the script larger. */
enum { MOST_CURVE_BINS = 1000, MOST_MAP_BINS = 128, MOST_NAMES = 12, FEW_VALUES = 8 };

static bool is_number(ks_parameter id) {
    return ks_parameters[id].kind != KS_WORD && ks_parameters[id].kind != KS_GRID;
}

bool is_named_axis(const chart_plan *plan, ks_parameter id) {
    return !is_number(id) || (plan->kind != CHART_CURVES && !plan->asked->sweep.axes[id].is_range);
}

/* A list gets a logarithmic axis if it is of Kn, dt or theta, or spans more than a decade. */
bool is_log_axis(const chart_plan *plan, ks_parameter id) {
    const ks_axis *axis = &plan->asked->sweep.axes[id];
    double least = INFINITY, most = 0;
    if (axis->is_range)
        return !axis->linear;
    for (size_t i = 0; i < axis->count; i++) {
        least = fmin(least, axis->values[i]);
        most = fmax(most, axis->values[i]);
    }
    return least > 0 && ((id >= KS_P_KN && id <= KS_P_THETA) || most > 10 * least);
}

void panel_places(const chart_plan *plan, size_t which, size_t places[KS_PARAMETERS]) {
    for (int a = KS_PARAMETERS - 1; a >= 0; a--) {
        size_t count = makes_panels(plan, (ks_parameter)a) ? plan->asked->sweep.axes[a].count : 1;
        places[a] = which % count;
        which /= count;
    }
}

static size_t count_of(const chart_plan *plan, ks_parameter id) {
    return id == KS_PARAMETERS ? 1 : plan->asked->sweep.axes[id].count;
}

/* Of those without a role, the one with most values; a number goes before any choice. */
static ks_parameter longest_axis(const chart_plan *plan) {
    ks_parameter best = KS_PARAMETERS;
    for (ks_parameter a = KS_P_MODEL; a < KS_PARAMETERS; a++) {
        if (!makes_panels(plan, a) || count_of(plan, a) < 2)
            continue;
        bool wins_tie = a == KS_P_KN && best == KS_P_PR;
        bool longer = count_of(plan, a) + wins_tie > count_of(plan, best);
        if (best == KS_PARAMETERS || (is_number(a) == is_number(best) ? longer : is_number(a)))
            best = a;
    }
    return best;
}

/* The parameter that an option names for a role, which no other role may have. */
static ks_parameter named_axis(job *j, option_id role, const chart_plan *plan) {
    if (!given(j, role))
        return KS_PARAMETERS;
    option_id id = find_option(j->settings[role].text);
    ks_parameter a = (int)id < KS_PARAMETERS ? (ks_parameter)id : KS_PARAMETERS;
    if (id == OPT_DELTA)
        a = KS_P_KN;
    if (id == OPT_MODEL && count_of(plan, KS_P_MODEL) == 1)
        a = KS_P_PR;
    if (a == KS_PARAMETERS)
        reject(j, role,
               "that is no parameter. Name one as its flag is named, such as kn, relax or stress");
    else if (count_of(plan, a) < 2)
        reject(j, role, "a plot needs a parameter with several values, and --%s has one",
               options[id].name);
    else if (!makes_panels(plan, a))
        reject(j, role, "that parameter is already on another axis");
    return a;
}

static bool is_long_range(const chart_plan *plan, ks_parameter a, size_t least) {
    return count_of(plan, a) > least && plan->asked->sweep.axes[a].is_range;
}

static void choose_roles(job *j, bool may_be_map, chart_plan *plan) {
    const char *show = j->settings[OPT_SHOW].text;
    plan->x = named_axis(j, OPT_X_AXIS, plan);
    plan->y = named_axis(j, OPT_Y_AXIS, plan);
    plan->curve = named_axis(j, OPT_CURVES, plan);
    plan->x = plan->x == KS_PARAMETERS ? longest_axis(plan) : plan->x;
    plan->y = plan->y == KS_PARAMETERS ? longest_axis(plan) : plan->y;
    bool two_ranges = is_long_range(plan, plan->x, 1) && is_long_range(plan, plan->y, FEW_VALUES);
    if (given(j, OPT_SHOW))
        plan->kind = (chart_kind)match_word(j, OPT_SHOW, show, strlen(show), "curves|map|best");
    else if (given(j, OPT_Y_AXIS) || (may_be_map && two_ranges && !given(j, OPT_CURVES)))
        plan->kind = CHART_MAP;
    if (plan->kind == CHART_CURVES) {
        exclusive(j, OPT_SHOW, OPT_Y_AXIS);
        plan->y = KS_PARAMETERS;
    } else if (plan->y < plan->x && !given(j, OPT_X_AXIS) && !given(j, OPT_Y_AXIS)) {
        ks_parameter first = plan->y;
        plan->y = plan->x;
        plan->x = first;
    }
    if (plan->curve == KS_PARAMETERS && makes_panels(plan, KS_P_SCHEME))
        plan->curve = KS_P_SCHEME;
}

static void check_axis(job *j, const chart_plan *plan, ks_parameter a) {
    const ks_axis *axes = plan->asked->sweep.axes;
    option_id blamed = given(j, OPT_SHOW) ? OPT_SHOW : OPT_PLOT;
    if (plan->kind == CHART_CURVES && a == KS_PARAMETERS)
        reject(j, OPT_PLOT,
               "a plot needs a parameter with several values, such as --kn 1e-3:1e2:61");
    else if (a == KS_PARAMETERS || (plan->kind != CHART_CURVES && is_long_range(plan, a, 1) &&
                                    axes[a].from == axes[a].to))
        reject(j, blamed, "a map needs two parameters that are ranges or lists");
    else if (is_named_axis(plan, a) && count_of(plan, a) > MOST_NAMES)
        reject(j, blamed, "an axis has room for a list of %d values; give --%s as a range",
               MOST_NAMES, options[a].name);
}

static void check_roles(job *j, const chart_plan *plan) {
    check_axis(j, plan, plan->x);
    if (plan->kind != CHART_CURVES)
        check_axis(j, plan, plan->y);
    if (plan->kind != CHART_CURVES && given(j, OPT_CURVES))
        reject(j, OPT_CURVES, "a map has no curves");
    if (plan->kind == CHART_BEST && plan->curve != KS_P_SCHEME)
        reject(j, OPT_SHOW, "the best scheme cannot be mapped against the scheme");
    if (count_of(plan, plan->curve) > STYLE_COUNT)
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

chart_plan plan_chart(job *j, const request *asked, bool may_be_map) {
    chart_plan plan = {.asked = asked,
                       .x = KS_PARAMETERS,
                       .y = KS_PARAMETERS,
                       .curve = KS_PARAMETERS,
                       .scaled = get_switch(j, OPT_SCALED)};
    read_y_range(j, &plan.values);
    if (!j->figure || j->failed)
        return plan;
    choose_roles(j, may_be_map, &plan);
    check_roles(j, &plan);
    idle_unless(j, OPT_Y_RANGE, plan.kind == CHART_CURVES,
                "it is the range of curves, and this is a map");
    plan.columns = at_most(count_of(&plan, plan.x),
                           plan.kind == CHART_CURVES ? MOST_CURVE_BINS : MOST_MAP_BINS);
    plan.rows = at_most(count_of(&plan, plan.y), MOST_MAP_BINS);
    plan.curves = count_of(&plan, plan.curve);
    plan.panels = 1;
    for (ks_parameter a = 0; a < KS_PARAMETERS; a++)
        plan.panels *= makes_panels(&plan, a) ? count_of(&plan, a) : 1;
    size_t panels = plan.panels * (plan.kind == CHART_MAP ? plan.curves : 1);
    if (panels > MOST_PANELS)
        reject(j, OPT_PLOT,
               "that would be %zu panels, past the limit of %d. Give the other parameters fewer "
               "values",
               panels, MOST_PANELS);
    if (plan.scaled && (count_of(&plan, KS_P_KN) > 1 || asked->sweep.axes[KS_P_KN].tied))
        reject(j, OPT_SCALED, "it needs a single Kn; any one gives the same chart");
    return plan;
}
