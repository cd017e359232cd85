/* Other ways to give a parameter of the iteration. options.h says what a line holds. */
#ifndef POINT_OPTIONS_H
#define POINT_OPTIONS_H

/* clang-format off */
#define POINT_OPTIONS(X) \
    X(DELTA, "delta", ANALYSES, "VALUES", "the rarefaction parameter 1/Kn, in place of --kn")
/* clang-format on */

#endif
