/* A log as named series: the numbers that stand at one place in one kind of line. */
#ifndef SERIES_H
#define SERIES_H

#include <regex.h>

#include "io/read/logs/log_file.h"
#include "io/read/logs/roles.h"
#include "io/read/tokens.h"

typedef struct {
    uint64_t key; /* a hash of its kind of line, and of all that comes before it there */
    char name[LONGEST_NAME + 1]; /* from the header, or the words before it */
    char
        lead[LONGEST_NAME + 1]; /* the words that open its lines, if it is not their first number */
    int evidence;               /* that it is a residual */
    series_role role;
    size_t place, depth, table; /* among the numbers of its line; that line's; from 1, or 0 */
    bool captioned;             /* it is a residual only by a word that stands for several */
    bool matched;               /* the user's pattern gave it, and `place` is its group */
    bool in_map, lacks_name;    /* its table is a map; its header is one name short */
    size_t count, placeholders; /* the values that it has, and those that are none */
    double *values;
    uint32_t *lines;
    double last_place; /* the value of its last printed digit; 0 if it is printed with exponents */
    token sample, damage; /* in the file's text: its first value, and the first that is no number */
    size_t damaged_line;
} log_series;

typedef struct {
    text_file file;
    log_hints hints;
    size_t count;
    log_series *series;
    log_series announcements; /* the count of the lines without numbers that mention a step */
    size_t numbered_lines, skipped_lines; /* the latter are too long, or of kinds past the limit */
    size_t block_line;                    /* one that declares Tecplot's block packing, or 0 */
} parsed_log;

/* Of a log whose file is set. `pattern` may be NULL. Each of its groups that holds a number gives
 * one more series or, if none does, the number that ends the match or follows it. Call
 * parsed_log_free afterwards. */
void collect_series(parsed_log *log, dialect d, const regex_t *pattern);
void parsed_log_free(parsed_log *log);

#define FOR_EACH_SERIES(s, log)                                                                    \
    for (const log_series *s = (log)->series; s < (log)->series + (log)->count; s++)

bool is_on_line(const log_series *s, size_t line);

#endif
