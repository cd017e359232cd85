/* The tables in data/ whose columns are flags, followed by the answers. */
#ifndef FLAG_TABLE_H
#define FLAG_TABLE_H

#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    FILE *file;
    int rows, flags; /* read so far; the columns before the answers */
    char header[600], line[600], *names[40], *cells[40];
} flag_table;

static inline int split_cells(char *line, char *cells[40]) {
    int count = 0;
    for (bool more = true; more && count < 40; count++) {
        bool quoted = *line == '"';
        char *end = line + quoted + strcspn(line + quoted, quoted ? "\"" : ",\r\n");
        cells[count] = line + quoted;
        more = end[quoted] == ',';
        line = end + quoted + 1;
        *end = 0;
    }
    return count;
}

static inline void open_table(flag_table *t, const char *path, int answers) {
    *t = (flag_table){.file = fopen(path, "r")};
    assert_non_null(t->file);
    assert_non_null(fgets(t->header, sizeof t->header, t->file));
    t->flags = split_cells(t->header, t->names) - answers;
}

/* Closes the table at its end, where it must have had so many rows. */
static inline bool next_row(flag_table *t, int rows) {
    if (fgets(t->line, sizeof t->line, t->file)) {
        assert_true(split_cells(t->line, t->cells) > t->flags);
        return ++t->rows;
    }
    fclose(t->file);
    assert_int_equal(t->rows, rows);
    return false;
}

static inline double answer_of(const flag_table *t, int i) {
    return strtod(t->cells[t->flags + i], NULL);
}

static inline int read_numbers(const char *text, double numbers[3]) {
    int count = 0;
    for (char *end; count < 3 && *text; text = end + (*end == ','))
        numbers[count++] = strtod(text, &end);
    return count;
}

/* The word with which a text, or its first item, begins. */
static inline int word_among(const char *text, const char *const *words) {
    for (int i = 0; words[i]; i++)
        if (*words[i] && !strncmp(text, words[i], strlen(words[i])) &&
            strchr(",/:", text[strlen(words[i])]))
            return i;
    fail_msg("unknown word: %s", text);
    return 0;
}

/* A velocity grid replaces `grid`, which the caller frees in the end. */
static inline void set_parameter(kinstab_problem *p, const char *name, const char *value,
                                 kinstab_velocity **grid) {
    ks_parameter id = 0;
    while (strcmp(ks_parameters[id].name, name) != 0)
        assert_true(++id < KS_PARAMETERS);
    const char *const *words = ks_parameters[id].words;
    if (id == KS_P_VELOCITY) {
        kinstab_velocity_free(*grid);
        p->velocity = *grid = strcmp(value, "exact") ? named_grid(value) : NULL;
    } else if (!words && strchr(value, ',')) {
        read_numbers(value, id == KS_P_DX ? p->dx : id == KS_P_MACH ? p->mach : p->direction);
    } else {
        ks_set(p, id, words ? word_among(value, words) : strtod(value, NULL));
    }
}

static inline kinstab_problem problem_of_row(const flag_table *t, kinstab_velocity **grid) {
    kinstab_problem p = PROBLEM(.kn = 1);
    *grid = NULL;
    for (int i = 0; i < t->flags; i++)
        if (*t->cells[i])
            set_parameter(&p, t->names[i], t->cells[i], grid);
    return p;
}

#endif
