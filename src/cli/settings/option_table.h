/* The options that are no parameters of the iteration. A line holds the identifier, the group in
 * the help, the name, the commands that take it, its value and its help. A value of "" makes a
 * switch; one with bars lists the words that the option takes, in the order of their enum. */
#ifndef OPTION_TABLE_H
#define OPTION_TABLE_H

/* clang-format off */
#define OPTION_TABLE(X) \
    X(DELTA, POINT, "delta", ANALYSES, "VALUES", "the rarefaction parameter 1/Kn, in place of --kn") \
    \
    X(LENGTH, MESH, "length", CHECK | DIAGNOSE | SIMULATE, "X,Y,Z", "the domain's length in one to three directions") \
    X(MESH, MESH, "mesh", CHECK | DIAGNOSE | SIMULATE, "FILE", "the points of a mesh; in check and for a box it may have up to three directions") \
    X(POINTS, MESH, "points", SIMULATE | CHECK | DIAGNOSE, "LIST", "points of the tanh mesh (couette: default 121), or along each side (taylor: default 16)") \
    X(PERIODIC, MESH, "periodic", CHECK | DIAGNOSE, "", "the domain is periodic, so its modes are exactly 2 pi m / length") \
    X(WALLS, MESH, "walls", CHECK | DIAGNOSE, "", "also analyse the flow between two plates on the mesh") \
    X(SIDES, MESH, "sides", CHECK | DIAGNOSE | SIMULATE, "SIDES", "the finite-volume iteration in a box with these sides: open, mirror, wall, wall:ACCOMMODATION or periodic. Give one for all, or one for each direction, as in open,wall; LOW/HIGH gives a direction's two apart") \
    X(SUBDOMAINS, MESH, "subdomains", CHECK | DIAGNOSE | SIMULATE, "X,Y,Z", "the parts of a box along each direction, as between MPI ranks; their values reach each other a pass late") \
    X(DRIVE, MESH, "drive", CHECK | SIMULATE, "lid|force|heat|pressure", "what sets the gas in a box moving, for the iterations that this flow takes from rest") \
    \
    X(GAS, GAS, "gas", ANALYSES, "NAME", "helium, neon, argon, krypton or xenon; or nitrogen, oxygen or air, which choose --model rykov. With --pressure in check or simulate box, --dt, --length and --dx carry units") \
    X(MOLAR_MASS, GAS, "molar-mass", ANALYSES, "MASS", "of another gas, such as 39.948g/mol") \
    X(VISCOSITY, GAS, "viscosity", CHECK | SIMULATE, "VISCOSITY", "at the gas's temperature, such as 22.7uPa.s") \
    X(PRESSURE, GAS, "pressure", CHECK | SIMULATE, "PRESSURE", "such as 10Pa, or an interval 1Pa:2mbar") \
    X(TEMPERATURE, GAS, "temperature", ANALYSES, "TEMPERATURE", "such as 300K or 20C") \
    X(MESH_UNIT, GAS, "mesh-unit", CHECK | SIMULATE, "UNIT", "the unit of the points of --mesh, such as mm, when a gas is given") \
    \
    X(LOG, FILE, "log", DIAGNOSE, "FILE", "the residual history, or - for standard input; on the command line it may stand alone") \
    X(COLUMN, FILE, "column", DIAGNOSE | CHECK | SIMULATE, "NAME", "the residual of the log, or the axes of the mesh file: a unique part of a name, or a number from 1") \
    X(MATCH, FILE, "match", DIAGNOSE, "REGEX", "the lines of the residual, as a POSIX extended regular expression; the residual is the number in its parentheses, or else the one after it") \
    X(STEP_COLUMN, FILE, "step-column", DIAGNOSE, "NAME", "what changes with each time step; none for a single step, or jumps for a step at each jump of the residual") \
    X(SQUARED, FILE, "squared", DIAGNOSE, "", "the residuals are squares of norms") \
    X(LOG10, FILE, "log10", DIAGNOSE, "", "the residuals are logarithms to the base 10; --log10=no says that they are not (default: detect it)") \
    X(VELOCITY_WEIGHTS, FILE, "velocity-weights", ANALYSES, "auto|maxwellian|plain", "whether the file's weights include the Maxwellian (default auto)") \
    X(VELOCITY_WEIGHTS_FILE, FILE, "velocity-weights-file", ANALYSES, "FILE", "the weights, if the file of --velocity has the nodes alone") \
    X(VELOCITY_UNIT, FILE, "velocity-unit", ANALYSES, "2rt|rt|m/s", "the file's nodes are in units of sqrt(2RT) or sqrt(RT), or in m/s with a gas and its temperature (default 2rt)") \
    X(DECIMAL, FILE, "decimal", ANALYSES, "point|comma", "the decimal mark in data files (default: detect it)") \
    \
    X(CASE, SOLVER, "case", SIMULATE, "crbs|taylor|couette|fourier|box", "the flow; on the command line it may stand alone") \
    X(T_END, SOLVER, "t-end", SIMULATE | DISSIPATION, "TIME", "the final time (default 30 for crbs, 200 for taylor, 60 for couette and fourier); in dissipation, the time of `amplitude`") \
    X(STEADY, SOLVER, "steady", SIMULATE, "", "couette and fourier: the steady flow, with the first wall at speed or temperature 1; box: the same as --dt inf") \
    X(PERTURB, SOLVER, "perturb", SIMULATE, "SIZE", "taylor: add seeded noise to the initial velocity (default 0)") \
    X(NYQUIST, SOLVER, "nyquist", SIMULATE, "keep|zero", "taylor: the first derivative of the shortest wave (default keep)") \
    X(MAX_ITERATIONS, SOLVER, "max-iterations", SIMULATE, "COUNT", "give up on a step after so many (default 500 for taylor, some minutes' worth for a box, 1e6 for other steady flows, else 20000)") \
    X(VERIFY, SOLVER, "verify", SWEEP, "", "measure the rate at about a dozen points of each curve") \
    X(SOLVER_SCHEME, SOLVER, "solver-scheme", VERIFY, "NAME", "run this scheme in the solver, to see the comparison fail") \
    X(SEED, SOLVER, "seed", SWEEP | VERIFY | SIMULATE | EXPLAIN, "INTEGER", "the seed of random starts (default 1)") \
    \
    X(TOLERANCE, ACCURACY, "tolerance", ANALYSES & ~(MATRIX | VERIFY | DISSIPATION), "NUMBER", "the reduction of the error that iterations are counted for; in simulate, the relative change that ends a step (default 1e-10)") \
    X(ENGINE, ACCURACY, "engine", RATE | MATRIX | SWEEP | VERIFY | CHECK, "auto|quadrature|fast", "how rates are computed (default auto: quadrature up to 10,000 points); matrices always come from quadrature") \
    X(THREADS, ACCURACY, "threads", ANALYSES | RUN, "COUNT", "at most this many (default OMP_NUM_THREADS, or the cores that the job may use)") \
    X(NO_ADVICE, ACCURACY, "no-advice", CHECK | RUN, "", "give the verdict alone, without advice or a ranking of the schemes, which is much quicker") \
    X(ADVICE, ACCURACY, "advice", CHECK | RUN, "LIST", "give just this advice, whatever work it takes: all, ranking, or the flags that there is advice on, such as dt,relax (default: what fits in a few seconds' work)") \
    X(STRICT, ACCURACY, "strict", CHECK | RUN, "", "exit with 1 also if a common choice that you left unsaid would diverge") \
    X(LIMITS, ACCURACY, "limits", DISSIPATION, "", "find the largest dx and dt whose error is below --max-error") \
    X(MAX_ERROR, ACCURACY, "max-error", DISSIPATION, "FRACTION", "for --limits (default 0.01)") \
    X(QUANTITY, ACCURACY, "quantity", DISSIPATION, "viscosity|conductivity|sound|all", "what is plotted, and held to --max-error (default all)") \
    \
    X(FORMAT, OUTPUT, "format", ANALYSES | RUN | MANUAL, "NAME", "text, csv or json; npy in rate and sweep; latex and markdown in matrix and explain; man, bash or markdown in manual (default: by the ending of -o, else text)") \
    X(OUTPUT, OUTPUT, "output", ANALYSES | MANUAL | EXPLORE, "FILE", "where the result goes; -o for short (default standard output)") \
    X(QUIET, OUTPUT, "quiet", ANALYSES | RUN, "", "write no result to standard output") \
    X(FIELDS, OUTPUT, "fields", SIMULATE, "FILE", "write the final fields, as CSV or JSON") \
    X(HISTORY, OUTPUT, "history", SIMULATE, "FILE", "write each step's iterations and probes, or for a box each iteration's residual, as CSV or JSON") \
    X(OUT_DIR, OUTPUT, "out-dir", RUN, "FOLDER", "where relative output and plot paths start (default the current folder)") \
    \
    X(PLOT, PLOT, "plot", PLOTTING, "FILE", "a .gp script; an .svg, .png, .pdf, .eps or .tex with its script beside it; - for the terminal; in explain, also a .gif") \
    X(SHOW, PLOT, "show", SWEEP | SIMULATE | EXPLAIN, "LIST", "what to plot. sweep: curves, map or best. simulate: any of history, profile, contour, iterations. explain: any of eigenvalues, paths, or else animation") \
    X(X_AXIS, PLOT, "x-axis", SWEEP | DISSIPATION, "PARAMETER", "the parameter along the x axis, named as its flag is (default: the one with most values)") \
    X(Y_AXIS, PLOT, "y-axis", SWEEP, "PARAMETER", "the parameter along the y axis of a map (default: the one with the next most values)") \
    X(CURVES, PLOT, "curves", SWEEP | DISSIPATION, "PARAMETER", "the parameter that has a curve for each value (default scheme); the others make panels") \
    X(Y_RANGE, PLOT, "y-range", SWEEP | DISSIPATION, "FROM:TO", "of curves; the axis is linear if FROM is 0") \
    X(OVERLAY, PLOT, "overlay", SWEEP, "FILE", "your own measured rates, as marks on the curves: a column named as the x axis is, and one named after each scheme") \
    X(SCALED, PLOT, "scaled", SWEEP, "", "label the axes with delta dt and theta/delta; needs a single Kn") \
    X(TITLE, PLOT, "title", PLOTTING, "TEXT", "of the figure or, where sections differ, of this section's panels") \
    X(COLUMNS, PLOT, "columns", PLOTTING, "COUNT", "panels in a row") \
    X(SIZE, PLOT, "size", PLOTTING | RUN, "WIDTH[xHEIGHT]", "in print, in cm, mm, in or pt, such as 8.5cm or 17cmx6cm; the type stays at 8 pt") \
    X(STYLE, PLOT, "style", PLOTTING | RUN, "colour|mono", "mono draws in black and grey (default colour)")
/* clang-format on */

#endif
