#include "io/read/analysis.h"

#include <string.h>

#include "io/message.h"
#include "io/text.h"

static bool ends_line(const char *text) {
    text += strspn(text, " \t");
    return !*text || *text == ';' || *text == '#';
}

/* A ; or # after a blank starts a comment. */
static char *comment_in(char *text) {
    while (*text && !((*text == ' ' || *text == '\t') && (text[1] == ';' || text[1] == '#')))
        text++;
    return text;
}

/* A value in quotes is taken as it stands. */
static char *bare_value(char *text) {
    char *value = trim(text),
         *close = *value == '"' || *value == '\'' ? strchr(value + 1, *value) : NULL;
    bool quoted = close && ends_line(close + 1);
    *(quoted ? close : comment_in(text)) = '\0';
    return quoted ? value + 1 : trim(text);
}

/* A section's name may hold a bracket, and so may a comment after it. */
static bool read_entry(char *line, analysis_entry *entry) {
    char *end = *line == '[' ? strchr(line, ']') : strpbrk(line, "=:");
    if (end && *line == '[' && !ends_line(end + 1))
        end = strrchr(line, ']');
    if (!end || (*line == '[' ? !ends_line(end + 1) : end > comment_in(line)))
        return false;
    *end = '\0';
    entry->key = *line == '[' ? NULL : trim(line);
    entry->value = entry->key ? bare_value(end + 1) : trim(line + 1);
    return true;
}

bool read_analysis(text_file *file, analysis *a) {
    *a = (analysis){0};
    analysis_entry entry = {0};
    for (char *rest = file->bytes; rest;) {
        char *line = trim(strsep(&rest, "\n"));
        entry.line++;
        if (ends_line(line))
            continue;
        if (!read_entry(line, &entry))
            return complain_at(file->path, entry.line,
                               "expected `key = value`, `[section]` or a comment");
        a->entries = grow(a->entries, a->count, sizeof *a->entries);
        a->entries[a->count++] = entry;
    }
    return true;
}
