#include "io/read/tokens.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/message.h"
#include "io/number.h"
#include "io/read/column_names.h"
#include "io/text.h"

static bool separates(char c) {
    static const bool SEPARATORS[256] = {
        [' '] = 1, ['\t'] = 1, ['\f'] = 1, ['\v'] = 1, [','] = 1, [';'] = 1,
        ['='] = 1, [':'] = 1,  ['|'] = 1,  ['('] = 1,  [')'] = 1, ['['] = 1,
        [']'] = 1, ['{'] = 1,  ['}'] = 1,  ['"'] = 1,  ['\''] = 1};
    return SEPARATORS[(unsigned char)c];
}

static bool ends_token(char c) {
    return !c || separates(c);
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* Fowler, Noll and Vo's hash. */
uint64_t mix_number(uint64_t hash, size_t number) {
    return (hash ^ number) * 1099511628211U;
}

/* Three digits or more in a word are a serial number, as in flow_0010.vtk, and do not count. */
uint64_t mix_word(uint64_t hash, const token *word) {
    for (int i = 0; i < word->length; i++) {
        int digits = 0;
        while (i + digits < word->length && is_digit(word->text[i + digits]))
            digits++;
        if (digits >= 3)
            i += digits - 1;
        else
            hash = mix_number(hash, (unsigned char)word->text[i]);
    }
    return mix_number(hash, ' ');
}

size_t count_of(const token *first, const token *end, token_kind kind) {
    size_t count = 0;
    for (const token *t = first; t < end; t++)
        count += t->kind == kind;
    return count;
}

bool is_word(const token *t, const char *patterns) {
    return t->kind == WORD && is_one_of(t->text, (size_t)t->length, patterns);
}

bool written_whole(const token *t) {
    return t->kind == NUMBER && strspn(t->text, "+0123456789") >= (size_t)t->length;
}

bool has_exponent(const token *t) {
    return strcspn(t->text, "eEdD") < (size_t)t->length;
}

double last_place_of(const token *t) {
    int whole = (int)strspn(t->text, "+-0123456789"),
        fraction = whole < t->length ? (int)strspn(t->text + whole + 1, "0123456789") : 0;
    return whole + 1 + fraction < t->length ? 0 : pow(10, -fraction);
}

/* What C and Fortran print for a number that has blown up. */
static const char *scan_special(const char *text, double *value) {
    static const char *const WORDS[] = {"nan(ind)", "nanq", "nan", "infinity", "inf"};
    const char *word = text + (*text == '+' || *text == '-');
    for (size_t i = 0; i < KS_COUNT(WORDS); i++)
        if ((*word | 0x20) == *WORDS[i] && !strncasecmp(word, WORDS[i], strlen(WORDS[i]))) {
            *value = *WORDS[i] == 'n' ? NAN : *text == '-' ? -INFINITY : INFINITY;
            return word + strlen(WORDS[i]);
        }
    return NULL;
}

/* Fixed-width Fortran output runs a negative number, or stars, into the one
 * before: 1.0E+00-2.5E-01. A counter may be written 3/100, and a time 0.5s. */
static const char *scan_value(const char *text, char mark, double *value) {
    const char *end = isalpha((unsigned char)*text) ? NULL : scan_decimal(text, mark, value);
    if (!end && !(end = scan_special(text, value)))
        return NULL;
    if (ends_token(*end) || !strncmp(end, "***", 3))
        return end;
    if (*end == '#' &&
        is_one_of(end, strnlen(end, 4), "#INF|#IND|#QNA|#SNA")) { /* Windows: 1.#INF00 */
        *value *= end[3] == 'F' ? INFINITY : NAN;
        return end + strcspn(end, " \t,;|)]");
    }
    if (*end == '-' && memchr(text, mark, (size_t)(end - text)) && is_digit(end[1]) &&
        end[2] == mark)
        return end;
    size_t unit = *end == '/'                        ? 1 + strspn(end + 1, "0123456789")
                  : *end == 's'                      ? 1
                  : !strncmp(end, "ms", 2)           ? 2
                  : *end == '.' && is_digit(end[-1]) ? 1 /* of a sentence */
                                                     : 0;
    return unit && ends_token(end[unit]) ? end + unit : NULL;
}

/* The bars of a norm belong to its name, as in ||r||/||b|| or |du|. */
static size_t norm_length(const char *text) {
    size_t letters = 0;
    while (text[0] == '|' && letters < 3 && isalpha((unsigned char)text[1 + letters]))
        letters++;
    if (letters && letters < 3 && text[1 + letters] == '|' && strchr(" =:_/", text[2 + letters]))
        return strcspn(text, " \t=:,");
    return text[0] == '|' && text[1] == '|' && isalpha((unsigned char)text[2])
               ? strcspn(text, " \t=:,")
               : 0;
}

/* A word runs into its counter in iter12, and keeps the brackets of rms[Rho]. */
static const char *word_end(const char *text) {
    const char *end = text + norm_length(text);
    while (isalpha((unsigned char)*end))
        end++;
    const char *digit = end + (*end == '#' || *end == '.');
    if (is_digit(*digit) &&
        is_one_of(text, (size_t)(end - text), "it|iter|iteration|step|cycle|sweep"))
        return digit;
    while (!ends_token(*end))
        end++;
    size_t inside = *end == '[' || *end == '(' ? 1 : 0;
    while (inside && (isalpha((unsigned char)end[inside]) || end[inside] == '_'))
        inside++;
    return inside > 1 && (end[inside] == ']' || end[inside] == ')') ? end + inside + 1 : end;
}

static token_kind kind_of_word(const char *word, size_t length) {
    const char *digit = word + (*word == '+' || *word == '-');
    if (is_digit(digit[*digit == '.']) || !strncmp(digit, "***", 3) || is_error_cell(word))
        return DAMAGED;
    return length <= 4 && is_one_of(word, length, "n/a|na|-|--|---|none|null") ? MISSING : WORD;
}

token scan_token(const char *text, const line_scanner *s) {
    token t = {.kind = STAMP, .text = text};
    const char *end = stamp_end(text, s->delimiter);
    if (!end && (end = scan_value(text, s->dialect.mark, &t.value)))
        t.kind = NUMBER;
    if (!end) {
        end = word_end(text);
        t.kind = kind_of_word(text, (size_t)(end - text));
    }
    t.length = (int)(end - text);
    return t;
}

static void make_room(line_scanner *s) {
    if (s->count == s->token_room)
        s->tokens = reallocate(s->tokens, s->token_room = 2 * s->count + 16, sizeof *s->tokens);
}

static void add_token(line_scanner *s, token t) {
    token *last = s->count ? &s->tokens[s->count - 1] : NULL;
    if (last && t.kind == STAMP && last->kind == STAMP) {
        last->length = (int)(t.text + t.length - last->text);
        return;
    }
    make_room(s);
    t.kind = s->count == s->most_tokens ? DAMAGED : t.kind;
    t.field = s->delimiter ? t.field : s->count;
    s->numbers += t.kind == NUMBER;
    s->tokens[s->count++] = t;
}

/* How often the token stands for its number, which it then becomes. */
static size_t unfold(line_scanner *s, token *t) {
    char *star;
    size_t times = t->kind == DAMAGED && is_digit(*t->text) ? strtoul(t->text, &star, 10) : 0;
    if (times == 0 || times > s->repeats || *star != '*' ||
        scan_value(star + 1, s->dialect.mark, &t->value) != t->text + t->length)
        return 1;
    s->repeats -= times;
    t->kind = NUMBER;
    return times;
}

/* The # of "iteration #3" starts no comment. */
static bool starts_comment(const line_scanner *s, const char *c) {
    return s->numbers && separates(c[-1]) &&
           (*c == '!' || (*c == '#' && !is_digit(c[1]) && !is_error_cell(c)));
}

static void cut(line_scanner *s) {
    size_t field = 0;
    for (const char *c = s->text; *c && s->count <= s->most_tokens && !starts_comment(s, c);) {
        if (!strncmp(c, "±", 2) || (*c == '#' && is_digit(c[1]))) {
            c += *c == '#' ? 1 : 2;
        } else if (separates(*c) && (*c != '|' || !norm_length(c))) {
            field += *c++ == s->delimiter;
        } else {
            token t = scan_token(c, s);
            t.field = field;
            for (size_t n = unfold(s, &t); n > 0 && s->count <= s->most_tokens; n--)
                add_token(s, t);
            c += t.length;
        }
    }
}

line_scanner scan_lines(const text_file *file, dialect d) {
    return (line_scanner){.next = file->bytes,
                          .dialect = d,
                          .most_tokens = MOST_IN_A_LINE,
                          .repeats = MOST_IN_A_LINE};
}

bool next_tokens(line_scanner *s) {
    if (!*s->next)
        return false;
    s->start = s->next;
    const char *first = s->start + strspn(s->start, " \t\f\v");
    size_t length = strcspn(first, "\n");
    if (length >= s->text_room)
        s->text = reallocate(s->text, s->text_room = 2 * length + 80, 1);
    memcpy(s->text, first, length);
    s->text[length] = '\0';
    trim(s->text);
    s->next = first + length + (first[length] != '\0');
    s->line++;
    s->count = s->numbers = 0;
    make_room(s);
    s->comment = comment_text(s->text);
    s->delimiter = delimiter_of(s->text, s->dialect);
    if (!s->comment)
        cut(s);
    return true;
}

const char *source_of(const line_scanner *s, const char *part) {
    return s->start + strspn(s->start, " \t\f\v") + (part - s->text);
}

void scanner_free(line_scanner *s) {
    free(s->text);
    free(s->tokens);
}
