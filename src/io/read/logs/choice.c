/* Which series are the residuals, which one the user names, and how they are shown. */
#include "io/read/logs/series.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/message.h"

/* The opening words and the name. Where those words end in another residual's name, this one takes
 * its place: "Solving for p Initial residual" and "Final residual" give "... p Final residual". */
static const char *full_name(const log_series *s) {
    int blanks = 0, kept = (int)strlen(s->opening);
    for (const char *c = s->name; *c; c++)
        blanks += *c == ' ';
    while (role_of(s->opening) == RESIDUAL && kept > 0 && blanks >= 0)
        blanks -= s->opening[--kept] == ' ';
    return scratch_text("%.*s%s%s", kept, s->opening, kept && *s->name ? " " : "", s->name);
}

const char *unique_name(const parsed_log *log, const log_series *s) {
    if (s->matched)
        return s->place ? scratch_text("group %zu", s->place) : "match";
    const char *name = *s->name ? s->name : scratch_text("column %zu", s->place);
    FOR_EACH_SERIES (o, log)
        if (name == s->name && o != s && o->count > 1 && !strcmp(o->name, s->name))
            name = full_name(s);
    bool nested = !is_counter(s->role) && is_nested(log, s);
    return nested ? scratch_text("%s (%zu@%u)", name, s->place, s->lines[0]) : name;
}

/* The likeliest residual comes more than once, has the best evidence, is no map's, and is the
 * longest, in that order. 0 for what cannot be chosen. */
static double likelihood(const log_series *s) {
    if (!s->count || s->matched || s->role == ANNOUNCEMENT)
        return 0;
    return 20 * (s->count > 1) + 2.0 * s->evidence + (s->subject != MAP) + 1 -
           1 / (1.0 + (double)s->count);
}

/* Of the series whose score is `least` or more. NULL if there is none. */
static log_series *likeliest_of(const parsed_log *log, int least) {
    log_series *best = NULL;
    FOR_EACH_SERIES (s, log)
        best = s->score >= least && likelihood(s) > (best ? likelihood(best) : 0) ? s : best;
    return best;
}

/* Lists the twelve likeliest series with the score `least` or more. If that is 0, those without any
 * evidence are left out where there are others. Returns false. */
static bool refuse(parsed_log *log, int least, const char *fault) {
    log_series *first = likeliest_of(log, least), *s = first;
    if (!log->numbered_lines || !first)
        return complain_at(log->file.path, 0, "it holds no numbers%s",
                           log->skipped_lines ? ", but in lines of over 1024 items" : "");
    complain_at(log->file.path, 0, "%s. Choose with --match REGEX, or one of these:", fault);
    for (int listed = 0; s && (least || s->evidence || !first->evidence);
         s = likeliest_of(log, least)) {
        if (listed++ == 12)
            return complain_at(log->file.path, 0,
                               "likewise, N@LINE takes the N-th number of any line");
        excerpt shown = excerpt_of(&log->file, *s->lines, s->sample.text, s->sample.length);
        bool signs = s->role == RESIDUAL && s->evidence == CANDIDATE && s->has_negatives;
        complain_at(log->file.path, shown.line,
                    "--column %zu@%zu takes \"%s\", %zu value%s such as %.*s in '%s'%s", s->place,
                    shown.line, unique_name(log, s), s->count, s->count == 1 ? "" : "s",
                    shown.length, shown.text + shown.at, shown.text,
                    signs ? ". Some are negative: if they are logarithms, add --log10" : "");
        s->score = -1;
    }
    return false;
}

static bool is_beside(const log_series *s, const log_series *other) {
    return other && !s->matched &&
           (s->table ? s->table == other->table : is_on_line(s, other->lines[other->count / 2]));
}

/* How well a series answers to a name, to a number in the likeliest line, or to NUMBER@LINE. First
 * comes one that has several values, then the likeness, its own name, and its evidence. */
static int score_of(const log_series *s, const char *wanted, const log_series *likeliest) {
    char *end;
    size_t number = strtoul(wanted, &end, 10), line = *end == '@' ? strtoul(end + 1, &end, 10) : 0;
    int own = likeness(wanted, s->name), full = *s->name ? likeness(wanted, full_name(s)) : 0;
    int like = own > full ? own : full;
    if (!*end)
        like = s->place == number && (line ? is_on_line(s, line) : is_beside(s, likeliest));
    if (!like || likelihood(s) == 0)
        return 0;
    return 1000 * (s->count > 1) + 20 * like + 6 * (own > 0) +
           (int)(s->evidence < NAMED_CHANGE ? s->evidence : NAMED_CHANGE);
}

const log_series *find_named(parsed_log *log, const char *wanted) {
    char fault[LISTING_SIZE] = "";
    const log_series *likeliest = likeliest_of(log, 0), *found = NULL;
    int best = 1, equals = 0;
    add_text(fault, "there is no column '%.60s' among", wanted);
    FOR_EACH_SERIES (s, log) {
        s->score = score_of(s, wanted, likeliest);
        equals = s->score > best ? 1 : equals + (s->score == best);
        found = s->score > best ? s : found;
        best = found ? found->score : best;
        if (is_beside(s, likeliest))
            add_text(fault, "%s %zu%s%s", s->place > 1 ? "," : "", s->place, *s->name ? " " : "",
                     s->name);
    }
    if (equals > 1)
        snprintf(fault, sizeof fault, "'%.60s' fits more than one column", wanted);
    return equals == 1 || refuse(log, equals ? best : 0, fault) ? found : NULL;
}

size_t find_residuals(parsed_log *log, const log_series **found, char *remark) {
    if (log->hints.column)
        return (*found = find_named(log, log->hints.column)) != NULL;
    char rivals[LISTING_SIZE] = "";
    residual_evidence best = log->hints.match ? MATCHED_COUNT : LAST_RESORT;
    size_t count = 0;
    FOR_EACH_SERIES (s, log)
        best = s->evidence > best ? s->evidence : best;
    FOR_EACH_SERIES (s, log) {
        if (best == LAST_RESORT && s->role == RESIDUAL && s->damaged > 2 + s->count)
            complain_at(log->file.path, s->damaged_line,
                        "\"%s\" is damaged, too long or has a unit", s->name);
        if (s->evidence != best && !s->diverges)
            continue;
        /* Nameless series in tables that follow one another cannot all be residuals. */
        if (count == MOST_RESIDUALS ||
            (count && !*s->name && s->table != found[0]->table && !interleave(s, *found)))
            return refuse(log, 0, "too many series could be the residual");
        found[count++] = s;
    }
    if (!count && log->hints.match)
        return complain_at(log->file.path, 0,
                           "no line has a number in a group of '%.80s', or after its match. "
                           "In a POSIX regular expression, a digit is [0-9]",
                           log->hints.match);
    if (!count)
        return refuse(log, 0,
                      "no series shows that it is a residual, by its name, or by being "
                      "positive and moving over decades beside a counter");
    FOR_EACH_SERIES (s, log)
        if (s->evidence && s->evidence != best && !s->diverges && s->subject != MAP &&
            !s->has_negatives &&
            (s->count >= found[0]->count || (s->role == RESIDUAL && s->evidence == LAST_RESORT)) &&
            strlen(rivals) + 1 < LISTING_SIZE && !is_left_by_linear_solver(s))
            add_text(rivals, "%s%s", *rivals ? ", " : "", unique_name(log, s));
    if (*rivals && !log->hints.match)
        add_text(remark, " Not taken for residuals, unless --column names one: %s.", rivals);
    return count;
}
