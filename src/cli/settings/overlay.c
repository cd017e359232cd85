/* --overlay: the user's measured rates, sorted into the panels and curves of a chart. */
#include "cli/settings/chart_plan.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "cli/settings/data_files.h"
#include "cli/settings/ranges.h"
#include "io/read/column_names.h"
#include "io/text.h"

/* ---- What each column holds, by its name. Case and punctuation are ignored. ---- */

enum { NO_SCHEME = -1 };

typedef struct {
    enum { HOLDS_OTHER, HOLDS_PARAMETER, HOLDS_RATE, HOLDS_MEASURED_RATE } holds;
    ks_parameter parameter;
    bool reciprocal; /* delta, for Kn */
    int scheme;      /* of its rates, or NO_SCHEME */
} column_role;

static bool is_punctuation(char c) {
    return c > 0 && !isalnum((unsigned char)c);
}

static bool reads_as(const char *text, const char *name) {
    return same_word(text, name, is_punctuation);
}

/* The value of a choice, or the Prandtl number of the model, that a word names. NaN for none. */
static double value_of_word(ks_parameter id, const char *word) {
    if (id == KS_P_PR)
        return reads_as(word, "bgk") ? 1 : reads_as(word, "shakhov") ? 2.0 / 3 : NAN;
    int choice = find_choice(id, word, is_punctuation);
    return choice < 0 ? NAN : (double)choice;
}

static ks_parameter parameter_named(const char *name) {
    static const struct {
        const char *name;
        ks_parameter id;
    } OTHER_NAMES[] = {{"delta", KS_P_KN},     {"δ", KS_P_KN},       {"knudsen", KS_P_KN},
                       {"time step", KS_P_DT}, {"beta", KS_P_RELAX}, {"knudsen number", KS_P_KN}};
    for (size_t i = 0; i < KS_COUNT(OTHER_NAMES); i++)
        if (reads_as(name, OTHER_NAMES[i].name))
            return OTHER_NAMES[i].id;
    ks_parameter id = 0;
    while (id < KS_PARAMETERS && !reads_as(name, ks_parameters[id].name) &&
           (strstr(ks_parameters[id].symbol, "%s") || !reads_as(name, ks_parameters[id].symbol)))
        id++;
    return id;
}

/* Blanks out a word that stands by itself in the text, and tells whether it did. */
static bool remove_word(char *text, const char *word) {
    size_t length = strlen(word);
    for (char *at = text; (at = strcasestr(at, word)); at++)
        if ((at == text || is_punctuation(at[-1])) && (!at[length] || is_punctuation(at[length]))) {
            memset(at, ' ', length);
            return true;
        }
    return false;
}

/* A parameter is named by its flag or its symbol. Rates are named by a scheme, by "rate", "e" or
 * "measured", or by both, as in rate_gsis1. */
static column_role role_of_column(const char *name) {
    char rest[64];
    if (parameter_named(name) < KS_PARAMETERS)
        return (column_role){HOLDS_PARAMETER, parameter_named(name),
                             reads_as(name, "delta") || reads_as(name, "δ"), NO_SCHEME};
    snprintf(rest, sizeof rest, "%s", name);
    bool measured = remove_word(rest, "measured"),
         rate = remove_word(rest, "rate") || remove_word(rest, "e");
    remove_word(rest, "decay");
    double scheme = value_of_word(KS_P_SCHEME, rest);
    if (isnan(scheme) && !((measured || rate) && reads_as(rest, "")))
        return (column_role){.holds = HOLDS_OTHER};
    return (column_role){.holds = measured ? HOLDS_MEASURED_RATE : HOLDS_RATE,
                         .scheme = isnan(scheme) ? NO_SCHEME : (int)scheme};
}

/* ---- Where each rate belongs ---- */

/* More rows would print as a blot. */
enum { MOST_ROWS = 10000 };

/* Values are the same if they agree to three digits, as 0.667 and 2/3 do. */
static const double SAME_VALUE = 1e-3;

typedef struct {
    job *j;
    chart_plan *plan;
    sheet file;
    column_role *roles;
    kinstab_problem *problems; /* [panel][curve] */
    ks_parameter_set unsaid;   /* parameters that some rate does not give */
    size_t unplaced;           /* rates that have no place on the plot */
    size_t first_unplaced_line, first_unplaced_column;
} overlay_reader;

static bool holds_rates(const column_role *role) {
    return role->holds == HOLDS_RATE || role->holds == HOLDS_MEASURED_RATE;
}

/* Beside measured rates, a plain column of the same scheme holds predictions. */
static void prefer_measured(overlay_reader *reader) {
    for (column_role *a = reader->roles; a < reader->roles + reader->file.columns; a++)
        for (const column_role *b = reader->roles; b < reader->roles + reader->file.columns; b++)
            if (a->holds == HOLDS_RATE && b->holds == HOLDS_MEASURED_RATE && a->scheme == b->scheme)
                a->holds = HOLDS_OTHER;
}

static void find_column_roles(overlay_reader *reader) {
    const sheet *file = &reader->file;
    const ks_axis *axes = reader->plan->asked->sweep.axes;
    ks_parameter x = reader->plan->x;
    for (size_t i = 0; i < file->columns; i++) {
        column_role *role = &reader->roles[i];
        *role = role_of_column(file->names[i]);
        ks_kind kind = ks_parameters[role->parameter].kind;
        if (role->holds == HOLDS_PARAMETER &&
            (axes[role->parameter].tied || kind == KS_GRID || kind == KS_VECTOR))
            role->holds = HOLDS_OTHER;
    }
    prefer_measured(reader);
    if (file->columns == 2 && !*file->names[0] && !*file->names[1]) {
        reader->roles[0] = (column_role){HOLDS_PARAMETER, x, axes[x].reciprocal, NO_SCHEME};
        reader->roles[1] = (column_role){.holds = HOLDS_RATE, .scheme = NO_SCHEME};
        remark(reader->j,
               "the columns of %s have no names, so they are taken to be %s and the rate",
               file->path, axes[x].reciprocal ? "delta" : options[x].name);
    }
}

static void check_roles(overlay_reader *reader) {
    char listing[LISTING_SIZE];
    bool has_rates = false, has_x = false;
    for (size_t i = 0; i < reader->file.columns; i++) {
        has_rates = has_rates || holds_rates(&reader->roles[i]);
        has_x = has_x || (reader->roles[i].holds == HOLDS_PARAMETER &&
                          reader->roles[i].parameter == reader->plan->x);
    }
    if (!has_x)
        reject(reader->j, OPT_OVERLAY,
               "no column is named %s%s, as the x axis is. The columns are %s",
               options[reader->plan->x].name, reader->plan->x == KS_P_KN ? " or delta" : "",
               list_columns(&reader->file, listing));
    if (!has_rates)
        reject(reader->j, OPT_OVERLAY,
               "no column is named rate, or after a scheme such as gsis1. The columns are %s",
               list_columns(&reader->file, listing));
}

static void tell_unused_columns(const overlay_reader *reader) {
    char names[LISTING_SIZE] = "";
    for (size_t i = 0; i < reader->file.columns; i++)
        if (reader->roles[i].holds == HOLDS_OTHER)
            add_text(names, "%s%zu %s", *names ? ", " : "", i + 1,
                     *reader->file.names[i] ? reader->file.names[i] : "(no name)");
    if (*names)
        remark(reader->j,
               "warning: these columns of %s match nothing on the plot, and are not used: %s",
               reader->file.path, names);
}

static void list_problems(overlay_reader *reader) {
    const chart_plan *plan = reader->plan;
    reader->problems = scratch_array(plan->panels * plan->curves, sizeof *reader->problems);
    for (size_t i = 0; i < plan->panels * plan->curves; i++) {
        size_t places[KS_PARAMETERS + 1];
        panel_places(plan, i / plan->curves, places);
        places[plan->curve] = i % plan->curves;
        reader->problems[i] = ks_sweep_at(&plan->asked->sweep, places);
    }
}

static bool is_empty(const sheet *file, size_t row, size_t column) {
    const char *word = sheet_word(file, row, column);
    return isnan(sheet_at(file, row, column)) &&
           (!*word || is_one_of(word, strlen(word), "-|na|n/a|nan|null"));
}

/* NaN if the cell says nothing. A word that names no value gives one that nothing agrees with. */
static double parameter_at(const overlay_reader *reader, size_t row, size_t column) {
    const column_role *role = &reader->roles[column];
    double value = sheet_at(&reader->file, row, column);
    if (is_empty(&reader->file, row, column))
        return NAN;
    if (isnan(value))
        value = value_of_word(role->parameter, sheet_word(&reader->file, row, column));
    if (isnan(value))
        return -INFINITY;
    return role->reciprocal ? 1 / value : value;
}

/* A value that the row does not give is NaN, and matches any. */
static bool matches_row(const kinstab_problem *p, const double row_values[KS_PARAMETERS],
                        ks_parameter x) {
    for (ks_parameter id = 0; id < KS_PARAMETERS; id++) {
        double value = id == KS_P_MODEL ? value_of_word(id, ks_get_word(p, id)) : ks_get(p, id);
        if (id == KS_P_DELTA_EFF && value == 0)
            value = 1 / (x == KS_P_KN ? row_values[x] : p->kn);
        if (id != x &&
            fabs(row_values[id] - value) > SAME_VALUE * fmin(fabs(value), fabs(row_values[id])))
            return false;
    }
    return true;
}

static bool is_in_view(const chart_plan *plan, double x, double rate) {
    return isfinite(x + rate) && (x > 0 || !is_log_axis(plan, plan->x)) &&
           (rate > 0 || !plan->values.log) &&
           (plan->values.to == 0 || (rate >= plan->values.from && rate <= plan->values.to));
}

/* Adds the rate to each panel that agrees with all that is said of it. */
static bool place_rate(overlay_reader *reader, const double row_values[KS_PARAMETERS],
                       double rate) {
    chart_plan *plan = reader->plan;
    size_t before = plan->overlay_count;
    bool any_curve = plan->curves > 1 && isnan(row_values[plan->curve]);
    double x =
        plan->asked->sweep.axes[plan->x].reciprocal ? 1 / row_values[plan->x] : row_values[plan->x];
    for (size_t i = 0; is_in_view(plan, x, rate) && i < plan->panels * plan->curves; i++) {
        if (!matches_row(&reader->problems[i], row_values, plan->x) ||
            (any_curve && i % plan->curves))
            continue;
        plan->overlay = grow(plan->overlay, plan->overlay_count, sizeof *plan->overlay);
        plan->overlay[plan->overlay_count++] =
            (measured_rate){i / plan->curves, any_curve ? SIZE_MAX : i % plan->curves, x, rate};
    }
    for (ks_parameter id = 0; id < KS_PARAMETERS; id++)
        reader->unsaid |= isnan(row_values[id]) && id != plan->x ? KS_ONLY(id) : 0;
    return plan->overlay_count > before;
}

static void place_row(overlay_reader *reader, size_t row) {
    double row_values[KS_PARAMETERS];
    for (ks_parameter id = 0; id < KS_PARAMETERS; id++)
        row_values[id] = NAN;
    for (size_t i = reader->file.columns; i-- > 0;)
        if (reader->roles[i].holds == HOLDS_PARAMETER)
            row_values[reader->roles[i].parameter] = parameter_at(reader, row, i);
    if (isnan(row_values[KS_P_PR]) &&
        (row_values[KS_P_MODEL] == KINSTAB_BGK || row_values[KS_P_MODEL] == KINSTAB_SHAKHOV))
        row_values[KS_P_PR] = ks_models[(int)row_values[KS_P_MODEL]].prandtl;
    double scheme = row_values[KS_P_SCHEME];
    for (size_t i = 0; i < reader->file.columns; i++) {
        if (!holds_rates(&reader->roles[i]) || is_empty(&reader->file, row, i))
            continue;
        row_values[KS_P_SCHEME] =
            reader->roles[i].scheme == NO_SCHEME ? scheme : reader->roles[i].scheme;
        if (!place_rate(reader, row_values, sheet_at(&reader->file, row, i)) &&
            reader->unplaced++ == 0) {
            reader->first_unplaced_line = reader->file.lines[row];
            reader->first_unplaced_column = i;
        }
    }
}

static void warn_of_unplaced_rates(const overlay_reader *reader) {
    static const char WHY[] = "the plot has no curve for their scheme and parameters, or they are "
                              "no numbers within its axes";
    const chart_plan *plan = reader->plan;
    if (plan->overlay_count == 0)
        reject(reader->j, OPT_OVERLAY, "none of its rates can be drawn: %s",
               reader->unplaced ? WHY : "their cells are empty");
    if (reader->unplaced)
        remark(reader->j,
               "warning: %s: rates left out: %zu, the first on line %zu in the column '%s'; %s",
               reader->file.path, reader->unplaced, reader->first_unplaced_line,
               reader->file.names[reader->first_unplaced_column], WHY);
    for (ks_parameter id = 0; id < KS_PARAMETERS; id++)
        if (reader->unsaid & KS_ONLY(id) && plan->asked->sweep.axes[id].count > 1)
            remark(reader->j,
                   "warning: %s does not say which %s its rates are of, so they are drawn %s",
                   reader->file.path, id == KS_P_PR ? "model" : options[id].name,
                   id == plan->curve ? "without a curve's colour" : "in the panel of each");
}

void read_overlay(job *j, chart_plan *plan) {
    overlay_reader reader = {.j = j, .plan = plan};
    if (!given(j, OPT_OVERLAY) || !j->figure || j->failed)
        return;
    if (plan->kind != CHART_CURVES || is_named_axis(plan, plan->x))
        reject(j, OPT_OVERLAY, "its marks need curves against a number, and this plot %s",
               plan->kind == CHART_CURVES ? "has names on its x axis" : "is a map");
    if (get_sheet(j, OPT_OVERLAY, get_path(j, OPT_OVERLAY), &reader.file) &&
        reader.file.rows > MOST_ROWS)
        reject(j, OPT_OVERLAY, "it has %zu rows, and a plot has room for %d", reader.file.rows,
               MOST_ROWS);
    if (!j->failed) {
        reader.roles = scratch_array(reader.file.columns, sizeof *reader.roles);
        find_column_roles(&reader);
        check_roles(&reader);
        tell_unused_columns(&reader);
        list_problems(&reader);
        for (size_t row = 0; !j->failed && row < reader.file.rows; row++)
            place_row(&reader, row);
        warn_of_unplaced_rates(&reader);
    }
    as_scratch(plan->overlay);
    sheet_free(&reader.file);
}
