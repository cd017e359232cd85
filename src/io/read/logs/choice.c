/* Which series of a log are residuals, and which one the user means. */
#include "io/read/logs/series.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/message.h"

/* "Solving for p, Initial residual" opens the line of "Solving for p, Final residual". */
static series_name full_name(const log_series *s) {
    series_name name = {""};
    int own = 0, kept = (int)strlen(s->lead);
    for (const char *c = s->name; *c; c++)
        own += *c == ' ';
    for (int words = 0; role_of(s->lead) == RESIDUAL && kept > 0 && words <= own;)
        words += s->lead[--kept] == ' ';
    add_text(name.text, "%.*s%s%s", kept, s->lead, kept && *s->name ? " " : "", s->name);
    return name;
}

series_name unique_name(const parsed_log *log, const log_series *s) {
    series_name name = {""};
    bool twin = false;
    FOR_EACH_SERIES (o, log)
        twin = twin || (o->count > 1 && o != s && !strcmp(o->name, s->name));
    if (*s->name || (s->matched && !s->place))
        add_text(name.text, "%s", s->matched ? "match" : twin ? full_name(s).text : s->name);
    else
        add_text(name.text, "%s %zu", s->matched ? "group" : "column", s->place);
    if (!is_counter(s->role) && is_nested(log, s))
        add_text(name.text, " (%zu@%u)", s->place, s->lines[0]);
    return name;
}

log_sample sample_of(const parsed_log *log, const log_series *s) {
    enum { BEFORE = 56, ROOM = 88 };
    log_sample shown = {.line = s->lines[0]};
    const char *number = s->sample.text, *from = number, *end = number + strcspn(number, "\n");
    while (from > log->file.next && from[-1] != '\n' && number - from < BEFORE)
        from--;
    const char *dots = from > log->file.next && from[-1] != '\n' ? "..." : "",
               *to = end - from > ROOM ? from + ROOM : end;
    /* A cut falls between the characters of UTF-8. */
    while ((*from & 0xc0) == 0x80 || (unsigned char)*from <= ' ')
        from++;
    while ((*to & 0xc0) == 0x80)
        to--;
    snprintf(shown.text, sizeof shown.text, "%s%.*s%s", dots, (int)(to - from), from,
             to < end ? "..." : "");
    for (char *c = shown.text; *c; c++)
        *c = (char)(iscntrl((unsigned char)*c) ? ' ' : *c);
    shown.at = (int)(number - from) + (int)strlen(dots);
    shown.length = to - number < s->sample.length ? (int)(to - number) : s->sample.length;
    return shown;
}

/* Columns are counted in the lines of the likeliest series: one that comes again, has the best
 * evidence, is no map's, and is the longest, in that order. */
static double likelihood(const log_series *s) {
    double rank = 20 * (s->count > 1) + 2 * s->evidence + !s->in_map;
    return s->count && !s->matched && s->role != HERALD ? rank + 1 - 1 / (1.0 + (double)s->count)
                                                        : 0;
}

static void offer(const parsed_log *log, const log_series *s) {
    log_sample shown = sample_of(log, s);
    bool signs = s->role == RESIDUAL && s->evidence == DOUBTFUL && s->habits.negatives;
    complain_at(log->file.path, shown.line,
                "--column %zu@%zu takes \"%s\", %zu value%s such as %.*s in '%s'%s", s->place,
                shown.line, unique_name(log, s).text, s->count, s->count == 1 ? "" : "s",
                shown.length, shown.text + shown.at, shown.text,
                signs ? ". Some are negative: if they are logarithms, add --log10" : "");
}

/* Lists twelve series at most, the likeliest first: those with the score, or else those with some
 * evidence, if there are any. */
static bool refuse(const parsed_log *log, const char *fault, const int *scores, int score) {
    const log_series *last = NULL;
    if (!log->numbered_lines || !log->count)
        return complain_at(log->file.path, 0, "it holds no numbers%s",
                           log->skipped_lines ? ", but in lines of over 1024 items" : "");
    complain_at(log->file.path, 0, "%s. Choose with --match REGEX, or one of these:", fault);
    for (int listed = 0; listed < 12; listed++) {
        const log_series *next = NULL;
        FOR_EACH_SERIES (s, log)
            if ((scores ? scores[s - log->series] == score
                        : !last || s->evidence || !last->evidence) &&
                likelihood(s) > (next ? likelihood(next) : 0) &&
                (!last || likelihood(s) < likelihood(last) ||
                 (likelihood(s) == likelihood(last) && s > last)))
                next = s;
        if (!(last = next))
            return false;
        offer(log, next);
    }
    return complain_at(log->file.path, 0, "likewise, N@LINE takes the N-th number of any line");
}

static bool is_beside(const log_series *s, const log_series *other) {
    return other->count && !s->matched &&
           (s->table ? s->table == other->table : is_on_line(s, other->lines[other->count / 2]));
}

/* A series answers to its name, to its number in the likeliest line, and to NUMBER@LINE. Of equals,
 * one that comes again beats one that does not, and a residual beats what is none. */
static int answer_of(const log_series *s, const char *wanted, const log_series *likeliest) {
    char *end;
    size_t number = strtoul(wanted, &end, 10), line = *end == '@' ? strtoul(end + 1, &end, 10) : 0;
    int own = likeness(wanted, s->name), wide = *s->name ? likeness(wanted, full_name(s).text) : 0;
    int like = own > wide ? own : wide, evidence = s->evidence - (s->evidence == NAMED_RESIDUAL);
    if (!*end)
        like = s->place == number && (line ? is_on_line(s, line) : is_beside(s, likeliest));
    return like && likelihood(s) > 0 ? 1000 * (s->count > 1) + 20 * like + 6 * (own > 0) + evidence
                                     : 0;
}

bool find_named(const parsed_log *log, const char *wanted, const log_series **found) {
    char columns[LISTING_SIZE] = "", fault[LISTING_SIZE] = "";
    int *scores = allocate(log->count, sizeof *scores), best = 1, equals = 0;
    const log_series *likeliest = log->series;
    FOR_EACH_SERIES (s, log)
        likeliest = likelihood(s) > likelihood(likeliest) ? s : likeliest;
    FOR_EACH_SERIES (s, log) {
        int score = scores[s - log->series] = answer_of(s, wanted, likeliest);
        equals = score > best ? 1 : equals + (score == best);
        *found = score > best ? s : *found;
        best = score > best ? score : best;
        if (is_beside(s, likeliest))
            add_text(columns, "%s %zu%s%s", *columns ? "," : "", s->place, *s->name ? " " : "",
                     s->name);
    }
    add_text(fault,
             equals ? "'%.60s' fits more than one column" : "there is no column '%.60s' among%s",
             wanted, columns);
    bool ok = equals == 1 || refuse(log, fault, equals ? scores : NULL, best);
    free(scores);
    return ok;
}

/* What the pattern gives is the residual, but for whole numbers beside others: those count. */
static size_t find_matched(const parsed_log *log, const log_series **found) {
    size_t count = 0;
    for (int whole = 0; whole <= 1 && !count; whole++)
        FOR_EACH_SERIES (s, log)
            if (s->matched && s->count && (s->role == ITERATION) == whole)
                found[count++] = s;
    if (!count)
        complain_at(log->file.path, 0,
                    "no line has a number in a group of '%.80s', or after its match. In a POSIX "
                    "regular expression, a digit is [0-9]",
                    log->hints.match);
    return count;
}

/* Nameless series in unrelated tables cannot all be residuals. */
size_t find_residuals(const parsed_log *log, const log_series **found, char *rivals) {
    if (log->hints.match || log->hints.column)
        return log->hints.match ? find_matched(log, found)
                                : find_named(log, log->hints.column, found);
    int best = WEAK;
    size_t count = 0;
    FOR_EACH_SERIES (s, log)
        best = s->evidence > best ? s->evidence : best;
    FOR_EACH_SERIES (s, log) {
        bool unrelated = count && !*s->name && s->table != found[0]->table;
        if (s->evidence == best && (count == MOST_RESIDUALS || (unrelated && !overlap(s, *found))))
            return refuse(log, "too many series could be the residual", NULL, 0);
        if (s->evidence == best)
            found[count++] = s;
    }
    if (!count)
        return refuse(log,
                      "no series shows that it is a residual, by its name, or by being positive "
                      "and moving over decades beside a counter",
                      NULL, 0);
    FOR_EACH_SERIES (s, log)
        if (s->evidence && s->evidence != best && !s->in_map &&
            (s->count >= found[0]->count || (s->role == RESIDUAL && s->evidence == WEAK)) &&
            strlen(rivals) + 1 < LISTING_SIZE && !is_left_by_linear_solver(s) &&
            !s->habits.negatives)
            add_item(rivals, unique_name(log, s).text);
    return count;
}
