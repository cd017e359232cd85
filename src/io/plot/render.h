/* Saving a figure: its script, and the picture that gnuplot makes of it. */
#ifndef RENDER_H
#define RENDER_H

#include "io/plot/figure.h"

/* Whether the path ends in .gp, .svg, .png, .pdf, .eps, .tex or .gif, or is "-". */
bool is_plot_path(const char *path);

/* Where the script beside a picture goes; NULL if the plot is no picture. */
char *script_path(const char *path);

/* Where the lines and areas of a .tex plot go; NULL for any other. */
char *graphics_path(const char *path);

/* Complains if it fails. A size that has no room for the panels is EXIT_USAGE. */
exit_code save_plot(const figure *f, const char *path);

#endif
