#include "io/read/logs/series.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/message.h"

/* Logs have hundreds of series; any beyond these are left out. */
enum { MOST_SERIES = 1 << 16, MOST_GROUPS = 10, INDEX_SIZE = 2 * MOST_SERIES };
enum { RANK_KEY = 1, ANNOUNCEMENT_KEY, MATCH_KEY };

typedef struct {
    log_lines lines;
    parsed_log *log;
    uint32_t *index;  /* a hash table of the series, from 1, by their keys */
    char region[32];  /* as "Solving for solid region wall" last named it, and a blank; or empty */
    name_list header; /* of a line with words, once it is needed */
    size_t header_line;
    uint32_t opener; /* the series of the line's first number, from 1, once that is read */
    const token *phrase, *run; /* the words before the token at hand, and the numbers after them */
} collector;

/* The last words from `first` up to `end`, as many as a name holds. */
static const char *join_words(const token *first, const token *end) {
    char name[LISTING_SIZE] = "";
    const token *from = end;
    for (int size = 0; from > first && (size += from[-1].length + 1) < LONGEST_NAME;)
        from--;
    for (; from < end; from++)
        if (from->kind == WORD)
            add_text(name, "%s%.*s", *name ? " " : "", from->length, from->text);
    return scratch_text("%s", name);
}

/* One word may stand for the numbers that follow: `res(2) = 1e-3`, `res: 1e-3 2e-3`, or
 * `residuals: rho 1e-3 u 2e-3`. It is a plural or has a colon, or they are printed alike. */
static bool is_under_caption(const collector *c, const token *t) {
    static const char PLURALS[] = "residuals|errors|norms";
    const char *words = join_words(c->phrase, c->run);
    if (c->run < t)
        return role_of(words) == RESIDUAL &&
               (has_word(words, PLURALS) || strchr("([", c->run->text[-1]) ||
                (has_exponent(t) && has_exponent(c->run)));
    const token *caption = t;
    while (caption - c->lines.first >= 4 && caption[-2].kind == NUMBER && has_exponent(caption - 2))
        caption -= 2;
    if (caption == t || !has_exponent(t))
        return false;
    caption -= 2;
    return is_word(caption, caption->text[caption->length] == ':' ? "res*|err*|norm*" : PLURALS);
}

/* Fortran programs print names with commas, and then as many numbers: `iter,dt: 1 0.1`. */
static const token *listed_name(const collector *c, const token *t) {
    const token *end = t;
    while (end < c->lines.end && end->kind == NUMBER)
        end++;
    ptrdiff_t count = end - c->run, commas = 0;
    for (const token *w = c->run - 1; w > c->phrase && w[-1].text[w[-1].length] == ','; w--)
        commas++;
    return count > 1 && commas + 1 >= count ? t - count : NULL;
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

/* Columns keep the numbers that release 0.1.0 gave them, for which a clock time counts as three. */
static size_t place_of(const log_lines *l, const token *t) {
    size_t place = 1;
    for (const token *before = l->in.tokens; before < t; before++)
        place += before->kind == STAMP ? (memchr(before->text, ':', (size_t)before->length) ? 3 : 0)
                                       : before->kind == NUMBER || (l->table && is_value(before));
    return place;
}

/* The residuals after a line that names a region belong to it, but the counters do not. */
static const char *region_of(const collector *c) {
    return *c->region && strcasestr(c->lines.in.text, "residual") ? c->region : "";
}

/* Its name comes from a header, from a list of names, or from the words before it. */
static void name_series(collector *c, const token *t, log_series *s) {
    const log_lines *l = &c->lines;
    const token *listed = listed_name(c, t), *number = l->first;
    const name_list *names = header_of(c);
    size_t at = (size_t)(t - l->first);
    bool headed = l->table || (!listed && (l->in.delimiter || c->run < t) && at < names->count);
    if (headed && at < names->count && strcmp(names->names[at], LACKING) != 0)
        s->name = scratch_text("%s", names->names[at]);
    else if (!headed && (listed || c->run == t))
        s->name = listed ? join_words(listed, listed + 1) : join_words(c->phrase, t);
    for (size_t i = 0; headed && i < names->count; i++)
        s->lacks_name |= !strcmp(names->names[i], LACKING);
    s->captioned =
        (role_of(s->name) <= UNKNOWN || !strcmp(s->name, "T")) &&
        (headed ? l->table && l->table->of_residuals && at > 0 : !listed && is_under_caption(c, t));
    s->role = s->captioned ? RESIDUAL : role_of(s->name);
    if (s->captioned && !headed && !*s->name)
        s->name = scratch_text("%s %td", join_words(c->phrase, c->run), t - c->run + 1);
    while (number < t && number->kind != NUMBER)
        number++;
    s->depth = l->depth;
    s->table = l->table ? l->table->id : 0;
    s->subject = l->table ? l->table->subject : PERHAPS_A_RUN;
    if (!l->table)
        s->opening = scratch_text("%s%.88s", region_of(c),
                                  join_words(l->first, number < t || headed ? number : l->first));
}

/* While one kind of line has had every count, a line with the next count is of that kind, though
 * some word in it differs: (CIS) becomes (GSIS), or s becomes min. The last word is the same. */
static log_series *in_other_words(const collector *c, const token *t) {
    log_series *count = c->log->series + c->opener - 1, *end = c->log->series + c->log->count;
    if (count->count < 3 || count->values[count->count - 1] <= count->values[count->count - 2])
        return NULL;
    for (log_series *s = count + 1; s < end && s->count && *s->lines == *count->lines; s++) {
        const char *last = strrchr(s->name, ' ');
        if (s->count + 1 == count->count && s->role <= RESIDUAL &&
            is_word(t - 1, last ? last + 1 : s->name))
            return s;
    }
    return NULL;
}

/* The series with this key. A new one has this role, unless the token `t` gives it a name. */
static log_series *find_series(collector *c, uint64_t key, series_role role, const token *t) {
    parsed_log *log = c->log;
    size_t at = (key ^ key >> 32) % INDEX_SIZE;
    while (c->index[at] && log->series[c->index[at] - 1].key != key)
        at = (at + 1) % INDEX_SIZE;
    log_series *known = !c->index[at] && t && c->opener ? in_other_words(c, t) : NULL;
    if (known)
        return known;
    if (!c->index[at] && (log->count < MOST_SERIES || !t)) {
        log_series s = {key, "", "", role, .matched = !t && !role, .last_place = INFINITY};
        s.place = t ? place_of(&c->lines, t) : key - MATCH_KEY;
        if (t && role != RANK)
            name_series(c, t, &s);
        log->series = grow(log->series, log->count, sizeof *log->series);
        log->series[log->count] = s;
        c->index[at] = (uint32_t)++log->count;
    }
    log->skipped_lines += !c->index[at];
    c->opener = c->opener || role == RANK ? c->opener : c->index[at];
    return c->index[at] ? &log->series[c->index[at] - 1] : NULL;
}

static void add_value(log_series *s, double value, size_t line) {
    s->values = grow(s->values, s->count, sizeof *s->values);
    s->lines = grow(s->lines, s->count, sizeof *s->lines);
    s->values[s->count] = value;
    s->lines[s->count++] = (uint32_t)line;
    s->has_fractions |= value != floor(value);
    s->has_negatives |= value < 0 && isfinite(value);
    s->changes |= value != s->values[0];
    s->largest = isfinite(value) ? fmax(s->largest, fabs(value)) : s->largest;
}

/* What programs print in a column that is idle, or has no value yet: a huge negative number, or a
 * round one far above the last. Others are -1 and -999, unless the series may be a logarithm. */
static bool is_placeholder(const log_series *s, const token *t, double last) {
    double v = t->value;
    if (v == -1)
        return last >= 0 && (t->length <= 4 || (has_exponent(t) && !has_word(s->name, "log*|ln")));
    return (v <= -1e10 && isfinite(v)) || v == -999 || v == -9999 ||
           (v >= 1e10 && v < 1e39 && v > 1e8 * last && fabs(remainder(log10(v), 1)) < 1e-9);
}

/* A running solver may have left its last line unfinished: 3.1 of 3.1e-05, or no number at all.
 * Fortran prints stars for a number too large for its field: a count that goes on, or a blow-up. */
static void take_token(const line_scanner *in, log_series *s, token t) {
    double last = s && s->count ? s->values[s->count - 1] : 0;
    bool unfinished = !*in->next && in->next[-1] != '\n';
    if (!s || (unfinished && s->count > 1 && t.length < s->sample.length && isfinite(t.value) &&
               (t.value == 0 || fabs(t.value) > 3 * fabs(last))))
        return;
    t.text = source_of(in, t.text);
    if (t.kind == NUMBER && is_placeholder(s, &t, last)) {
        s->placeholders++;
    } else if (t.kind == NUMBER) {
        s->sample = s->count ? s->sample : t;
        s->last_place = isfinite(t.value) ? fmin(s->last_place, last_place_of(&t)) : s->last_place;
        add_value(s, t.value, in->line);
    } else if (t.kind == DAMAGED && *t.text == '*' && s->count > 1) {
        add_value(s, s->last_place == 1 ? 2 * last - s->values[s->count - 2] : INFINITY, in->line);
    } else if (t.kind == DAMAGED && *in->next && (s->count || *t.text != '*')) {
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
        char *start = in->text + groups[i].rm_so, *end = in->text + groups[i].rm_eo, after = *end;
        *end = '\0';
        token t = scan_token(start + strspn(start, " \t"), in);
        *end = after;
        if (is_value(&t)) {
            take_token(in, find_series(c, MATCH_KEY + i, NAMELESS, NULL), t);
            taken = groups[i].rm_eo;
        }
    }
    for (const char *at = in->text, *end = at + groups[0].rm_eo; !taken && *at;) {
        token t = scan_token(at, in);
        at += t.length ? t.length : 1;
        taken = (t.kind == NUMBER || t.kind == DAMAGED) &&
                (at > end || (at == end && !written_whole(&t)));
        if (taken)
            take_token(in, find_series(c, MATCH_KEY, NAMELESS, NULL), t);
    }
}

/* A number's key takes in all that stands before it. One that opens a line takes the next word. */
static bool take_line(collector *c) {
    const log_lines *l = &c->lines;
    const token *t = c->phrase = c->run = l->first;
    if (l->end - t >= 3 && is_word(t, "solving") && is_word(l->end - 2, "region"))
        snprintf(c->region, sizeof c->region, "%.*s ", l->end[-1].length, l->end[-1].text);
    uint64_t key =
        mix_number(mix_number(14695981039346656037U, l->table ? l->table->id : 0), l->depth);
    key = mix_word(key, &(token){.text = region_of(c), .length = (int)strlen(region_of(c))});
    if (!l->table && t + 1 < l->end && is_value(t) && t[1].kind == WORD)
        key = mix_word(key, t + 1);
    c->opener = 0;
    if (l->rank)
        take_token(&l->in, find_series(c, RANK_KEY, RANK, l->rank), *l->rank);
    for (; t < l->end; t++) {
        if (is_value(t))
            take_token(&l->in, find_series(c, key, NAMELESS, t), *t);
        else if (t + 1 < l->end && is_word(t + 1, "block") && is_word(t, "f|datapacking") &&
                 strchr(t->text, '='))
            return complain_at(c->log->file.path, l->in.line,
                               "this Tecplot zone lists one variable after another. A log needs a "
                               "row for each iteration: save it with DATAPACKING=POINT");
        /* A dash between words is one of them. */
        if (!is_value(t) || (t->kind == MISSING && *t->text == '-' && c->run == t)) {
            c->phrase = c->run < t ? t : c->phrase;
            c->run = t + 1;
        }
        if (l->table || t->kind != STAMP)
            key = l->table || is_value(t) ? mix_number(key, '#') : mix_word(key, t);
    }
    c->log->numbered_lines += l->in.numbers > 0;
    c->log->skipped_lines += l->in.count > MOST_COLUMNS;
    if (!l->in.numbers && (strcasestr(l->in.text, "step") || strcasestr(l->in.text, "time")))
        take_token(&l->in, find_series(c, ANNOUNCEMENT_KEY, ANNOUNCEMENT, NULL),
                   (token){NUMBER, .text = l->in.text, .value = (double)l->in.line});
    return true;
}

bool collect_series(parsed_log *log, dialect d, const regex_t *pattern) {
    collector c = {.log = log, .index = allocate(INDEX_SIZE, sizeof *c.index)};
    c.lines.in = scan_lines(&log->file, d);
    c.lines.in.most_tokens = MOST_COLUMNS;
    c.lines.in.repeats = 0;
    bool ok = true;
    while (next_log_line(&c.lines) && (ok = take_line(&c)))
        if (pattern)
            take_match(&c, pattern);
    log_lines_free(&c.lines);
    name_list_free(&c.header);
    free(c.index);
    return ok;
}

bool interleave(const log_series *a, const log_series *b) {
    return a->lines[0] <= last_line(b) && b->lines[0] <= last_line(a);
}

bool is_on_line(const log_series *s, size_t line) {
    size_t low = 0;
    for (size_t high = s->count; high - low > 1;)
        *(s->lines[(low + high) / 2] <= line ? &low : &high) = (low + high) / 2;
    return s->count && s->lines[low] == line;
}
