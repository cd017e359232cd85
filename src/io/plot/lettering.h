/* The texts of a figure: how they are set, and how much room they take. Lengths are in points.
 *
 * The program writes its texts in plain Unicode, such as "δ_eff = 1e-05" or "u₂". They get true
 * subscripts, powers of ten and, in LaTeX, mathematics. The user's own texts stay as they are. */
#ifndef LETTERING_H
#define LETTERING_H

#include <stdbool.h>
#include <stdio.h>

/* Writes text as a gnuplot string in which nothing is run or expanded. */
void put_string(FILE *stream, const char *text);

enum { TYPE_SIZE = 8, LINE_HEIGHT = 10 };

typedef enum { SET_PLAIN, SET_BY_GNUPLOT, SET_BY_LATEX } typesetter;

/* Writes a tick's label as a gnuplot string, which is a format too. */
void put_tick_text(FILE *stream, const char *text, typesetter by);

/* Of the longest line. It is an estimate that errs on the wide side. */
double text_width(const char *text);

/* None in NULL or "". */
size_t count_lines(const char *text);

static inline double lines_height(const char *text) {
    return LINE_HEIGHT * (double)count_lines(text);
}

/* The text in lines of at most this width; "" for NULL. It is scratch memory. */
char *wrapped_text(const char *text, double width);

/* Texts and shapes at places on the page, in points. They are set for one last plot that covers the
 * page, so they come out alike in every format and every version of gnuplot. */
typedef struct {
    FILE *stream;
    typesetter by;
    bool mono;
} printer;

typedef enum {
    FLUSH_LEFT = 0,
    CENTRED = 1 << 0,
    UPWARDS = 1 << 1, /* its lines follow each other to the right */
    VERBATIM = 1 << 2 /* the user's text */
} text_manner;

/* The place is that of the middle of the first line's height. */
void print_lines(const printer *out, double x, double y, unsigned manner, const char *text);

void print_box(const printer *out, double left, double bottom, double width, double height,
               const char *fill, bool outlined);

#endif
