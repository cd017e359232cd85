#include "io/read/data_limits.h"

#include <string.h>

#include "io/message.h"

typedef struct {
    size_t numbers, rows, in_line;
    size_t line, long_line; /* the latter has a number of more than MOST_DIGITS digits, or is 0 */
} tally;

static bool is_past(tally t, row_limit limit) {
    return t.numbers > MOST_VALUES || t.in_line > MOST_IN_A_LINE ||
           (limit.most_rows && t.rows > limit.most_rows);
}

/* A number begins with a digit after a separator, perhaps with a sign or point between. So a clock
 * time counts as one number, and one with a decimal comma as two. The zero bytes of UTF-16 and
 * UTF-32 are passed over as signs are, so nothing needs decoding. */
static tally count_numbers(const raw_file *raw, row_limit limit) {
    enum { OTHER, GAP, SIGN, DIGIT, END };
    unsigned char kinds[256] = {
        ['+'] = SIGN, ['-'] = SIGN, ['.'] = SIGN, [0] = SIGN, ['\n'] = END, ['\r'] = END};
    for (const char *c = " \t,;=|([\""; *c; c++)
        kinds[(unsigned char)*c] = GAP;
    memset(&kinds['0'], DIGIT, 10);
    const unsigned char *c = (const unsigned char *)raw->bytes, *end = c + raw->size;
    tally t = {0};
    for (; c < end && !is_past(t, limit); c += c < end) {
        while (c < end && (kinds[*c] == GAP || kinds[*c] == SIGN))
            c++;
        t.rows += c < end && kinds[*c] == DIGIT;
        t.in_line = 0;
        for (unsigned open = 1, digits = 0, kind; c < end && (kind = kinds[*c]) != END; c++) {
            digits = kind == DIGIT || kind == SIGN ? digits + (kind == DIGIT) : 0;
            t.long_line = digits > MOST_DIGITS && !t.long_line ? t.line + 1 : t.long_line;
            t.in_line += open & (kind == DIGIT);
            open = (kind == GAP) | (open & (kind == SIGN));
        }
        t.numbers += t.in_line;
        t.line += c < end && *c == '\n';
    }
    return t;
}

static bool is_past_for_its_width(tally t, row_limit limit) {
    for (size_t i = 0; i < KS_COUNT(limit.most_narrow); i++)
        if (limit.most_narrow[i] && t.rows > limit.most_narrow[i] && t.numbers == (i + 1) * t.rows)
            return true;
    return false;
}

bool open_data(const raw_file *raw, row_limit limit, text_file *file) {
    tally t = count_numbers(raw, limit);
    *file = (text_file){0};
    if (t.numbers > MOST_VALUES)
        return complain_at(raw->path, 0, "a file may have %d numbers at most", MOST_VALUES);
    if (t.in_line > MOST_IN_A_LINE)
        return complain_at(raw->path, 0, "a line may have %d numbers at most", MOST_IN_A_LINE);
    if (t.long_line && !limit.skips_lines)
        return complain_at(raw->path, t.long_line,
                           "a number is too long: it may have %d digits at most", MOST_DIGITS);
    if (is_past(t, limit) || is_past_for_its_width(t, limit))
        return complain_at(raw->path, 0, "%s", limit.why);
    return text_decode(file, raw);
}
