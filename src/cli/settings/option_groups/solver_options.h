/* The time-stepping solver and its flows. options.h says what a line holds. */
#ifndef SOLVER_OPTIONS_H
#define SOLVER_OPTIONS_H

/* clang-format off */
#define SOLVER_OPTIONS(X) \
    X(CASE, "case", SIMULATE, "crbs|taylor|couette|fourier|box", "the flow; on the command line it may stand alone") \
    X(T_END, "t-end", SIMULATE | DISSIPATION, "TIME", "the final time (default 30 for crbs, 200 for taylor, 60 for couette and fourier); in dissipation, the time of `amplitude`") \
    X(STEADY, "steady", SIMULATE, "", "couette and fourier: the steady flow, with the first wall at speed or temperature 1; box: the same as --dt inf") \
    X(PERTURB, "perturb", SIMULATE, "SIZE", "taylor: add seeded noise to the initial velocity (default 0)") \
    X(NYQUIST, "nyquist", SIMULATE, "keep|zero", "taylor: the first derivative of the shortest wave (default keep)") \
    X(MAX_ITERATIONS, "max-iterations", SIMULATE, "COUNT", "give up on a step after so many (default 500 for taylor, some minutes' worth for a box, 1e6 for other steady flows, else 20000)") \
    X(VERIFY, "verify", SWEEP, "", "measure the rate at about a dozen points of each curve") \
    X(SOLVER_SCHEME, "solver-scheme", VERIFY, "NAME", "run this scheme in the solver, to see the comparison fail") \
    X(SEED, "seed", SWEEP | VERIFY | SIMULATE | EXPLAIN, "INTEGER", "the seed of random starts (default 1)")
/* clang-format on */

#endif
