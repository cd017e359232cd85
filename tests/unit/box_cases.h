/* Boxes and their problems, described by the flags of `kinstab check`. */
#ifndef BOX_CASES_H
#define BOX_CASES_H

#include "flag_table.h"

#include "study/box/box.h"

enum { MOST_EDGES = 100 };

typedef struct {
    kinstab_problem problem;
    ks_box box;
    kinstab_velocity *grid;
    double edges[3][MOST_EDGES];
} box_case;

/* One side serves both ends, and one direction those after it. */
static inline void read_sides(ks_box *box, const char *text) {
    static const char *const SIDES[] = {"", "open", "mirror", "wall", "periodic", NULL};
    for (int d = 0; d < 3; d++) {
        const char *side = text;
        for (int end = 0; end < 2; end++) {
            box->side[d][end] = (kinstab_side)word_among(side, SIDES);
            const char *rest = side + strcspn(side, ",/:");
            box->accommodation[d][end] = *rest == ':' ? strtod(rest + 1, NULL) : 1;
            rest += strcspn(rest, ",/");
            side = *rest == '/' ? rest + 1 : side;
        }
        text = strchr(text, ',') ? strchr(text, ',') + 1 : text;
    }
}

static inline void read_mesh(box_case *c, const char *name) {
    char line[200];
    snprintf(line, sizeof line, "data/box/%s", name);
    FILE *file = fopen(line, "r");
    assert_non_null(file);
    assert_non_null(fgets(line, sizeof line, file));
    for (size_t i = 0; i < MOST_EDGES && fgets(line, sizeof line, file); i++) {
        double point[3];
        line[strcspn(line, "\r\n")] = 0;
        c->box.dimensions = read_numbers(line, point);
        for (int d = 0; d < c->box.dimensions; d++) {
            c->box.edges[d] = c->edges[d];
            c->box.cells[d] = isnan(point[d]) ? c->box.cells[d] : i;
            c->edges[d][i] = point[d];
        }
    }
    fclose(file);
}

/* `length` must come before `dx`. `cells` gives the counts, in a unit box. */
static inline bool set_box_flag(box_case *c, const char *name, const char *value) {
    static const char *const DRIVES[] = {"", "lid", "force", "heat", "pressure", NULL};
    double numbers[3];
    if (!strcmp(name, "length"))
        c->box.dimensions = read_numbers(value, c->box.length);
    else if (!strcmp(name, "dx"))
        for (int d = read_numbers(value, numbers); d-- > 0;)
            c->box.cells[d] = (size_t)round(c->box.length[d] / numbers[d]);
    else if (!strcmp(name, "cells"))
        for (int d = c->box.dimensions = read_numbers(value, numbers); d-- > 0;)
            c->box.cells[d] = (size_t)numbers[d], c->box.length[d] = 1;
    else if (!strcmp(name, "subdomains"))
        for (int d = read_numbers(value, numbers); d-- > 0;)
            c->box.subdomains[d] = (size_t)numbers[d];
    else if (!strcmp(name, "mesh"))
        read_mesh(c, value);
    else if (!strcmp(name, "sides"))
        read_sides(&c->box, value);
    else if (!strcmp(name, "drive"))
        c->box.drive = (kinstab_drive)word_among(value, DRIVES);
    else
        return false;
    return true;
}

static inline void set_flag(box_case *c, const char *name, const char *value) {
    if (!set_box_flag(c, name, value))
        set_parameter(&c->problem, name, value, &c->grid);
}

/* Sets NAME=VALUE for each such word. */
static inline box_case *with_flags(box_case *c, const char *flags) {
    char name[40], value[80];
    for (int used; sscanf(flags, " %39[^=]=%79s%n", name, value, &used) == 2; flags += used)
        set_flag(c, name, value);
    return c;
}

/* It begins as steady CIS with the flux closure, on half:4. */
static inline box_case *new_case(const char *flags) {
    box_case *c = calloc(1, sizeof *c);
    assert_non_null(c);
    c->problem = PROBLEM(.dt = INFINITY, .wall_closure = KINSTAB_FLUX_CLOSURE);
    return with_flags(with_flags(c, "velocity=half:4"), flags);
}

static inline void free_case(box_case *c) {
    kinstab_velocity_free(c->grid);
    free(c);
}

static inline ks_box_mode mode_of(const box_case *c) {
    ks_box_mode mode = ks_box_rate(&c->problem, &c->box, KS_EVERY_DIGIT, (ks_box_effort){0}, NULL);
    assert_ok(mode.status);
    return mode;
}

#endif
