#include "io/read/logs/series.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/message.h"
#include "io/read/logs/log_lines.h"

/* Logs have hundreds of series; any beyond these are left out. */
enum { MOST_SERIES = 1 << 16, RANK_KEY = 1, HERALD_KEY, MATCH_KEY, MOST_GROUPS = 10 };

typedef struct {
    log_lines lines;
    parsed_log *log;
    uint32_t *index;   /* of the series, from 1, by their keys */
    size_t index_size; /* twice the series that the file can have */
    char region[32];   /* as "Solving for solid region wall" last named it, and a blank; or empty */
    name_list header;  /* of a line with words, once it is needed */
    size_t header_line;
} collector;

/* The last words from `first` up to `end`, as many as a name holds. */
static series_name join_words(const token *first, const token *end) {
    series_name name = {""};
    const token *from = end;
    for (int size = 0; from > first && (size += from[-1].length + 1) < LONGEST_NAME;)
        from--;
    for (; from < end; from++)
        if (from->kind == WORD)
            add_text(name.text, "%s%.*s", *name.text ? " " : "", from->length, from->text);
    return name;
}

/* A dash between words is one of them. */
static const token *phrase_start(const log_lines *l, const token *t) {
    while (t > l->first && t[-1].kind != NUMBER && t[-1].kind != DAMAGED &&
           (t[-1].kind != MISSING || *t[-1].text == '-'))
        t--;
    return t;
}

static const token *run_start(const log_lines *l, const token *t) {
    while (t > l->first && t[-1].kind == NUMBER)
        t--;
    return t;
}

/* One word may stand for the numbers that follow: `res(2) = 1e-3`, `res: 1e-3 2e-3`, or
 * `residuals: rho 1e-3 u 2e-3`. It has a plural or a bracket, or they are printed alike. */
static bool is_under_caption(const log_lines *l, const token *t) {
    const token *first = run_start(l, t);
    bool alike = has_exponent(t), bare = first < t;
    while (!bare && first - l->first >= 3 && first[-2].kind == NUMBER && has_exponent(first - 2))
        first -= 2;
    const token *end = bare || first == t ? first : first - 1;
    series_name caption = join_words(phrase_start(l, end), end);
    bool plural = has_word(caption.text, "residuals|errors|norms");
    return first < t && role_of(caption.text) == RESIDUAL &&
           (bare ? plural || strchr("([", first->text[-1]) || (alike && has_exponent(first))
                 : alike && (plural || end[-1].text[end[-1].length] == ':'));
}

/* Fortran programs print names with commas, and then as many numbers: `iter,dt: 1 0.1`. */
static const token *listed_name(const log_lines *l, const token *t) {
    const token *first = run_start(l, t), *end = t;
    while (end < l->end && end->kind == NUMBER)
        end++;
    bool listed = end - first > 1 && first - l->first >= end - first;
    for (const token *word = listed ? first - (end - first) : first; listed && word < first; word++)
        listed = word->kind == WORD && (word->text[word->length] == ',') == (word + 1 < first);
    return listed ? t - (end - first) : NULL;
}

/* Between blanks, a line with words has a header only if that has a column for its label. */
static const name_list *header_of(collector *c) {
    const log_lines *l = &c->lines;
    if (!l->table && c->header_line != l->in.line) {
        name_list_free(&c->header);
        c->header = names_from_header(l);
        c->header_line = l->in.line;
        if (c->header.count && !l->in.delimiter && !heads_residuals(&c->header) &&
            !has_word(*c->header.names, "var*|eq*|field|name|quantity"))
            name_list_free(&c->header);
    }
    return l->table ? &l->table->names : &c->header;
}

static void name_series(collector *c, const token *t, log_series *s) {
    const log_lines *l = &c->lines;
    const token *from = phrase_start(l, t), *run = run_start(l, t), *listed = listed_name(l, t);
    const name_list *names = header_of(c);
    size_t at = (size_t)(t - l->first);
    bool headed = l->table || (!listed && (l->in.delimiter || from == t) && at < names->count);
    series_name name = headed   ? join_words(t, t)
                       : listed ? join_words(listed, listed + 1)
                                : join_words(from, t);
    for (size_t i = 0; headed && i < names->count; i++)
        if (!strcmp(names->names[i], LACKING))
            s->lacks_name = true;
        else if (i == at)
            add_text(name.text, "%s", names->names[i]);
    s->captioned = (role_of(name.text) <= UNKNOWN || !strcmp(name.text, "T")) &&
                   (l->table ? l->table->of_residuals && at > 0
                             : !headed && !listed && is_under_caption(l, t));
    s->role = s->captioned ? RESIDUAL : role_of(name.text);
    if (s->captioned && !headed && !*name.text)
        add_text(name.text, "%s %td", join_words(phrase_start(l, run), run).text, t - run + 1);
    snprintf(s->name, sizeof s->name, "%.*s", LONGEST_NAME, name.text);
}

/* Columns keep the numbers that release 0.1.0 gave them, for which a clock time counts as three. */
static size_t place_of(const log_lines *l, const token *t) {
    size_t place = 1;
    for (const token *before = l->in.tokens; before < t; before++)
        place += before->kind == STAMP ? (memchr(before->text, ':', (size_t)before->length) ? 3 : 0)
                                       : before->kind == NUMBER || (l->table && is_slot(before));
    return place;
}

/* The residuals after a line that names a region belong to it, but the counters do not. */
static const char *region_of(const collector *c) {
    return *c->region && strcasestr(c->lines.in.text, "residual") ? c->region : "";
}

/* A rank has no words. A herald and what the user's pattern gives have no token either. */
static log_series new_series(collector *c, uint64_t key, const token *t) {
    const log_lines *l = &c->lines;
    log_series s = {key,
                    .role = t                   ? RANK
                            : key == HERALD_KEY ? HERALD
                                                : NAMELESS,
                    t ? place_of(l, t) : key - MATCH_KEY, .matched = !t && key >= MATCH_KEY,
                    .last_place = INFINITY};
    if (!t || t == l->rank)
        return s;
    const token *number = l->first;
    while (!l->table && number < t && number->kind != NUMBER)
        number++;
    name_series(c, t, &s);
    bool leads = number < t || (c->header.count && l->in.delimiter);
    snprintf(s.lead, sizeof s.lead, "%s%.88s", region_of(c),
             join_words(l->first, leads ? number : l->first).text);
    s.depth = l->depth;
    s.table = l->table ? l->table->id : 0;
    s.in_map = l->table && l->table->is_map;
    return s;
}

static log_series *find_series(collector *c, uint64_t key, const token *t) {
    parsed_log *log = c->log;
    size_t at = (key ^ key >> 32) % c->index_size;
    while (c->index[at] && log->series[c->index[at] - 1].key != key)
        at = (at + 1) % c->index_size;
    if (!c->index[at] && log->count < MOST_SERIES + (t ? 0 : MOST_GROUPS + 1)) {
        log->series = grow(log->series, log->count, sizeof *log->series);
        log->series[log->count] = new_series(c, key, t);
        c->index[at] = (uint32_t)++log->count;
    }
    log->skipped_lines += !c->index[at];
    return c->index[at] ? &log->series[c->index[at] - 1] : NULL;
}

static void add_value(log_series *s, double value, size_t line) {
    s->values = grow(s->values, s->count, sizeof *s->values);
    s->lines = grow(s->lines, s->count, sizeof *s->lines);
    s->values[s->count] = value;
    s->lines[s->count++] = (uint32_t)line;
}

/* What programs print in a column that is idle, or has no value yet: a huge negative number, or a
 * round one far above the last. Others are -1 and -999, unless the series may be a logarithm. */
static bool is_placeholder(const log_series *s, const token *t) {
    double v = t->value, last = s->count ? s->values[s->count - 1] : 0;
    return (v <= -1e10 && isfinite(v)) || v == -999 || v == -9999 ||
           (v == -1 && last >= 0 &&
            (t->length <= 4 || (has_exponent(t) && !has_word(s->name, "log*|ln")))) ||
           (v >= 1e10 && v < 1e39 && v > 1e8 * last && fabs(remainder(log10(v), 1)) < 1e-9);
}

/* A running solver may have left its last line unfinished: 3.1 of 3.1e-05, or no number at all.
 * Fortran prints stars for a number too large for its field: a count that goes on, or a blow-up. */
static void take_token(const line_scanner *in, log_series *s, token t) {
    if (!s || (!*in->next && in->next[-1] != '\n' && s->count > 1 && t.length < s->sample.length &&
               (t.value == 0 || fabs(t.value) > 3 * fabs(s->values[s->count - 1]))))
        return;
    t.text = source_of(in, t.text);
    if (t.kind == NUMBER && is_placeholder(s, &t)) {
        s->placeholders++;
    } else if (t.kind == NUMBER) {
        s->sample = s->count ? s->sample : t;
        s->last_place = isfinite(t.value) ? fmin(s->last_place, last_place_of(&t)) : s->last_place;
        add_value(s, t.value, in->line);
    } else if (t.kind == DAMAGED && *t.text == '*' && s->count > 1) {
        const double *last = &s->values[s->count - 1];
        add_value(s, s->last_place == 1 ? 2 * last[0] - last[-1] : INFINITY, in->line);
    } else if (t.kind == DAMAGED && (s->count || s->table) && *in->next) {
        s->damaged++;
        s->damaged_line = in->line;
    }
}

/* A group inside another is a part of its number. */
static void take_match(collector *c, const regex_t *pattern) {
    const line_scanner *in = &c->lines.in;
    regmatch_t groups[MOST_GROUPS];
    regoff_t taken = 0;
    if (regexec(pattern, in->text, MOST_GROUPS, groups, 0) != 0)
        return;
    for (size_t i = 1; i < MOST_GROUPS; i++) {
        if (groups[i].rm_so < taken)
            continue;
        char *own =
            new_text("%.*s", (int)(groups[i].rm_eo - groups[i].rm_so), in->text + groups[i].rm_so);
        size_t blanks = strspn(own, " \t");
        token t = scan_token(own + blanks, in);
        t.text = in->text + groups[i].rm_so + blanks;
        free(own);
        if (t.kind == NUMBER) {
            take_token(in, find_series(c, MATCH_KEY + i, NULL), t);
            taken = groups[i].rm_eo;
        }
    }
    const char *end = in->text + groups[0].rm_eo;
    for (const char *at = in->text; !taken && *at;) {
        token t = scan_token(at, in);
        at += t.length ? t.length : 1;
        if (t.kind == NUMBER && (at > end || (at == end && !written_whole(&t)))) {
            take_token(in, find_series(c, MATCH_KEY, NULL), t);
            return;
        }
    }
}

/* A number that opens a line is known by the word after it. */
static void take_line(collector *c) {
    const log_lines *l = &c->lines;
    const token *t = l->first;
    if (l->end - t >= 3 && is_word(t, "solving") && is_word(l->end - 2, "region"))
        snprintf(c->region, sizeof c->region, "%.*s ", l->end[-1].length, l->end[-1].text);
    uint64_t key =
        mix_number(mix_number(14695981039346656037U, l->table ? l->table->id : 0), l->depth);
    key = mix_word(key, &(token){.text = region_of(c), .length = (int)strlen(region_of(c))});
    if (!l->table && t + 1 < l->end && is_slot(t) && t[1].kind == WORD)
        key = mix_word(key, t + 1);
    if (l->rank)
        take_token(&l->in, find_series(c, RANK_KEY, l->rank), *l->rank);
    for (; t < l->end; t++) {
        if (is_slot(t))
            take_token(&l->in, find_series(c, key, t), *t);
        else if (t + 1 < l->end && is_word(t, "f|datapacking") && is_word(t + 1, "block"))
            c->log->block_line = strchr(t->text, '=') ? l->in.line : 0;
        key = l->table || is_slot(t) ? mix_number(key, '#')
              : t->kind == WORD      ? mix_word(key, t)
                                     : key;
    }
    c->log->numbered_lines += l->in.numbers > 0;
    c->log->skipped_lines += l->in.count > MOST_COLUMNS;
    if (!l->in.numbers && (strcasestr(l->in.text, "step") || strcasestr(l->in.text, "time")))
        take_token(&l->in, find_series(c, HERALD_KEY, NULL),
                   (token){NUMBER, .text = l->in.text, .value = (double)l->in.line});
}

void collect_series(parsed_log *log, dialect d, const regex_t *pattern) {
    collector c = {.lines.in = scan_lines(&log->file, d), .log = log};
    c.lines.in.most_tokens = MOST_COLUMNS;
    c.lines.in.repeats = 0;
    c.index_size = 2 * (strnlen(log->file.next, MOST_SERIES) + MOST_GROUPS + 1);
    c.index = allocate(c.index_size, sizeof *c.index);
    log->series = allocate(1, sizeof *log->series);
    while (next_log_line(&c.lines)) {
        take_line(&c);
        if (pattern)
            take_match(&c, pattern);
    }
    for (log_series *s = log->series; s < log->series + log->count; s++) {
        s->role = s->matched && s->last_place == 1 ? ITERATION : s->role;
        s->habits = s->count ? ks_habits_of(s->values, s->count) : (ks_habits){0};
    }
    log_lines_free(&c.lines);
    name_list_free(&c.header);
    free(c.index);
}

void parsed_log_free(parsed_log *log) {
    for (size_t i = 0; i < log->count; i++) {
        free(log->series[i].values);
        free(log->series[i].lines);
    }
    free(log->series);
    text_close(&log->file);
}

bool is_on_line(const log_series *s, size_t line) {
    size_t low = 0;
    for (size_t high = s->count; high - low > 1;)
        *(s->lines[(low + high) / 2] <= line ? &low : &high) = (low + high) / 2;
    return s->count && s->lines[low] == line;
}
