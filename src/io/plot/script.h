/* A figure as one self-contained gnuplot script. */
#ifndef SCRIPT_H
#define SCRIPT_H

#include "io/plot/page.h"

/* The oldest gnuplot whose language has all that the scripts use. */
#define OLDEST_GNUPLOT "5.2"

/* Of a PNG that has a size in print; journals ask this much of line drawings. */
enum { PRINT_DPI = 600 };

/* `kind` is svg, png, pdf, eps, tex or gif, and `stem` the picture's name without folder or ending.
 */
void write_script(FILE *stream, const page_layout *page, const char *kind, const char *stem);

/* A gnuplot script that draws a figure in characters, one panel after another. */
void write_text_plot(FILE *stream, const figure *f);

#endif
