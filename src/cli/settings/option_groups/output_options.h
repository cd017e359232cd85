/* Where results go. options.h says what a line holds. */
#ifndef OUTPUT_OPTIONS_H
#define OUTPUT_OPTIONS_H

/* clang-format off */
#define OUTPUT_OPTIONS(X) \
    X(FORMAT, "format", ANALYSES | RUN | MANUAL, "NAME", "text, csv or json; npy in rate and sweep; latex and markdown in matrix and explain; man, bash or markdown in manual (default: by the ending of -o, else text)") \
    X(OUTPUT, "output", ANALYSES | MANUAL | EXPLORE, "FILE", "where the result goes; -o for short (default standard output)") \
    X(QUIET, "quiet", ANALYSES | RUN, "", "write no result to standard output") \
    X(FIELDS, "fields", SIMULATE, "FILE", "write the final fields, as CSV or JSON") \
    X(HISTORY, "history", SIMULATE, "FILE", "write each step's iterations and probes, or for a box each iteration's residual, as CSV or JSON") \
    X(OUT_DIR, "out-dir", RUN, "FOLDER", "where relative output and plot paths start (default the current folder)")
/* clang-format on */

#endif
