/* Reads the residuals of a log, and says in words how it did. */
#include "io/read/logs/log_file.h"

#include <stdlib.h>

#include "io/message.h"
#include "io/read/logs/series.h"

static void tell_values(const parsed_log *log, const reading *r, char *text) {
    const log_series *s = r->series;
    size_t idle = s->placeholders + r->idle;
    if (!log->hints.column && !log->hints.match && s->role != RESIDUAL && s->role != CHANGE)
        add_text(text, " No name says so: it is taken for the way it moves.");
    if (r->scale && log->hints.scale == SCALE_DETECTED)
        add_text(text, " Its values are read as %s; if they are norms, add --log10=no.",
                 r->scale == AS_LN ? "natural logarithms" : "logarithms to the base 10");
    else if (log->hints.scale == SCALE_DETECTED && ks_course_of(&r->history).even)
        add_text(text, " It falls by equal amounts, as a logarithm does: if so, add --log10.");
    if (s->lacks_name)
        add_text(text, " The header has one name too few, so see that this is the right column.");
    if (r->glitches)
        add_text(text, " %zu value%s huge or not finite, but left out because the run recovers.",
                 r->glitches, r->glitches == 1 ? " is" : "s are");
    if (s->damaged)
        add_text(text, " Rows with a damaged number are left out, the last in line %zu.",
                 s->damaged_line);
    if (idle)
        add_text(text, " It is idle in %zu line%s, where it holds a placeholder or its last value.",
                 idle, idle == 1 ? "" : "s");
}

/* Jumps alone can be read in two ways. */
static void tell_other_reading(const parsed_log *log, const reading *r, bool split, char *text) {
    reading other =
        read_history(log, (reading){r->series, .steps = split ? STEPS_NONE : STEPS_AT_JUMPS});
    ks_diagnosis d;
    if (ks_diagnose(&other.history, &d) != KINSTAB_OK)
        present(NULL);
    add_text(text, split ? " As one history (--step-column none)"
                         : " The residual jumps, but its falls are not long and alike, so the run "
                           "is one history. With a time step from each jump (--step-column jumps)");
    add_text(text, isnan(d.rate) ? " it would have no rate" : " its rate would be %.6g", d.rate);
    add_text(text, "%s.", d.diverging ? ", and it would be diverging" : "");
    free(other.history.residual);
}

static void tell_counters(const parsed_log *log, const reading *r, logged_residual *out) {
    char *text = out->account;
    bool split = ks_step_end(&r->history, 0) < r->history.count;
    add_text(text,
             !r->iteration ? " No counter was found, so each value is taken as one iteration."
             : r->numbered ? " The iteration is \"%s\"."
                           : " Each new \"%s\" is taken as one iteration.",
             out->iteration);
    if (r->repeats)
        add_text(text, " Of several values in one iteration, the first is taken.");
    if (r->steps == STEPS_NONE)
        add_text(text, " It is one time step, as you asked.");
    else if (out->step)
        add_text(text, " The time step is \"%s\".", out->step);
    else if (split)
        add_text(text, " Time steps are found from %s.",
                 r->step       ? "the lines that announce them"
                 : r->restarts ? "the restarts of that count"
                               : "the jumps of the residual");
    else if (r->by_steps)
        add_text(text,
                 " Nothing is counted inside it, so the run is one history. If those are physical "
                 "time steps, the rate is that of the flow and not of an iteration.");
    else if (!r->jumps)
        add_text(text, " Nothing marks a second time step.");
    if ((split ? !r->step && !r->restarts : r->jumps) && r->steps == STEPS_DETECTED)
        tell_other_reading(log, r, split, text);
}

/* A few damaged values are left out. Three or more, and over a tenth, may hide how the run ends. */
static bool read_residual(const parsed_log *log, reading asked, logged_residual *out) {
    reading r = read_history(log, asked);
    const log_series *s = r.series;
    as_scratch(r.history.residual);
    *out = (logged_residual){r.history, unique_name(log, s), .logarithm = r.scale,
                             excerpt_of(&log->file, *s->lines, s->sample.text, s->sample.length)};
    if (r.iteration)
        out->iteration = unique_name(log, r.iteration);
    if (r.step && r.step->role != ANNOUNCEMENT)
        out->step = unique_name(log, r.step);
    tell_values(log, &r, out->account);
    tell_counters(log, &r, out);
    for (size_t i = 0; r.scale == AS_NORM && i < s->count; i++)
        if (s->values[i] < 0 && isfinite(s->values[i]))
            return complain_at(log->file.path, s->lines[i],
                               "the residual %g is negative. It must be a norm, and not a signed "
                               "difference; if it is a logarithm, add --log10",
                               s->values[i]);
    return s->matched || s->damaged <= 2 || s->damaged <= s->count / 10 ||
           complain_at(
               log->file.path, s->damaged_line,
               "\"%s\" is no number in %zu lines such as this. Choose the lines with --match",
               out->name, s->damaged);
}

static bool read_residuals(parsed_log *log, residual_log *result) {
    const char *step = log->hints.step_column;
    const log_series *found[MOST_RESIDUALS];
    reading asked = {0};
    if (step && is_called(step, "none|jumps"))
        asked.steps = is_called(step, "none") ? STEPS_NONE : STEPS_AT_JUMPS;
    weigh_series(log);
    size_t count = find_residuals(log, found, result->remark);
    bool ok = count && (!step || asked.steps || (asked.step = find_named(log, step)));
    result->residuals = scratch_array(count, sizeof *result->residuals);
    while (ok && result->count < count) {
        asked.series = found[result->count];
        ok = read_residual(log, asked, &result->residuals[result->count++]);
    }
    if (log->skipped_lines && !log->hints.match)
        add_text(result->remark,
                 " Some lines were not read: they are too long, or the log has too many kinds.");
    return ok;
}

bool parse_log(const raw_file *raw, log_hints hints, residual_log *result) {
    parsed_log log = {.hints = hints};
    dialect d;
    regex_t pattern;
    char why[LONGEST_NAME];
    int fault = hints.match ? regcomp(&pattern, hints.match, REG_EXTENDED) : 0;
    *result = (residual_log){0};
    if (fault && regerror(fault, &pattern, why, sizeof why))
        return complain("--match '%.80s' is no extended regular expression: %s", hints.match, why);
    bool ok = open_data(raw, (row_limit){.is_output = true}, &log.file) &&
              detect_dialect(&log.file, hints.mark, &d) &&
              collect_series(&log, d, hints.match ? &pattern : NULL) &&
              read_residuals(&log, result);
    if (hints.match)
        regfree(&pattern);
    FOR_EACH_SERIES (s, &log) {
        free(s->values);
        free(s->lines);
    }
    free(log.series);
    text_close(&log.file);
    return ok;
}
