/* What is computed, and how closely. options.h says what a line holds. */
#ifndef ACCURACY_OPTIONS_H
#define ACCURACY_OPTIONS_H

/* clang-format off */
#define ACCURACY_OPTIONS(X) \
    X(TOLERANCE, "tolerance", ANALYSES & ~(MATRIX | VERIFY | DISSIPATION), "NUMBER", "the reduction of the error that iterations are counted for; in simulate, the relative change that ends a step (default 1e-10)") \
    X(ENGINE, "engine", RATE | MATRIX | SWEEP | VERIFY | CHECK, "auto|quadrature|fast", "how rates are computed (default auto: quadrature up to 10,000 points); matrices always come from quadrature") \
    X(THREADS, "threads", ANALYSES | RUN, "COUNT", "at most this many (default OMP_NUM_THREADS, or the cores that the job may use)") \
    X(NO_ADVICE, "no-advice", CHECK | RUN, "", "give the verdict alone, without advice or a ranking of the schemes, which is much quicker") \
    X(ADVICE, "advice", CHECK | RUN, "LIST", "give just this advice, whatever work it takes: all, ranking, or the flags that there is advice on, such as dt,relax (default: what fits in a few seconds' work)") \
    X(STRICT, "strict", CHECK | RUN, "", "exit with 1 also if a common choice that you left unsaid would diverge") \
    X(LIMITS, "limits", DISSIPATION, "", "find the largest dx and dt whose error is below --max-error") \
    X(MAX_ERROR, "max-error", DISSIPATION, "FRACTION", "for --limits (default 0.01)") \
    X(QUANTITY, "quantity", DISSIPATION, "viscosity|conductivity|sound|all", "what is plotted, and held to --max-error (default all)")
/* clang-format on */

#endif
