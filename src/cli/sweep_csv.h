/* A sweep's CSV, formatted on the threads that compute it. The columns are those of its JSON. */
#ifndef SWEEP_CSV_H
#define SWEEP_CSV_H

#include "study/sweep.h"

#define SWEEP_CSV_HEADER                                                                           \
    "scheme,pr,kn,dt,theta,rate,error,one_minus_rate,iterations,stability,mode,status\n"

enum { LONGEST_ROW = 320 };

/* Writes the chunk's rows, at most LONGEST_ROW bytes each, and returns the end. */
char *format_csv(const ks_chunk *chunk, double tolerance, char *out);

#endif
