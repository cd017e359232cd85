/* How users' data files are read. options.h says what a line holds. */
#ifndef FILE_OPTIONS_H
#define FILE_OPTIONS_H

/* clang-format off */
#define FILE_OPTIONS(X) \
    X(LOG, "log", DIAGNOSE, "FILE", "the residual history, or - for standard input; on the command line it may stand alone") \
    X(COLUMN, "column", DIAGNOSE | CHECK | SIMULATE, "NAME", "the residual of the log, or the axes of the mesh file: a unique part of a name, or a number from 1") \
    X(MATCH, "match", DIAGNOSE, "REGEX", "the lines of the residual, as a POSIX extended regular expression; the residual is the number in its parentheses, or else the one after it") \
    X(STEP_COLUMN, "step-column", DIAGNOSE, "NAME", "what changes with each time step; none for a single step, or jumps for a step at each jump of the residual") \
    X(SQUARED, "squared", DIAGNOSE, "", "the residuals are squares of norms") \
    X(LOG10, "log10", DIAGNOSE, "", "the residuals are logarithms to the base 10; --log10=no says that they are not (default: detect it)") \
    X(VELOCITY_WEIGHTS, "velocity-weights", ANALYSES, "auto|maxwellian|plain", "whether the file's weights include the Maxwellian (default auto)") \
    X(VELOCITY_WEIGHTS_FILE, "velocity-weights-file", ANALYSES, "FILE", "the weights, if the file of --velocity has the nodes alone") \
    X(VELOCITY_UNIT, "velocity-unit", ANALYSES, "2rt|rt|m/s", "the file's nodes are in units of sqrt(2RT) or sqrt(RT), or in m/s with a gas and its temperature (default 2rt)") \
    X(DECIMAL, "decimal", ANALYSES, "point|comma", "the decimal mark in data files (default: detect it)")
/* clang-format on */

#endif
