/* What every command is asked, as values. The way there has three steps:
 *
 *   1. flags_and_sections.c makes a job of a command line, or of a section of a file. The job holds
 *      each option's text.
 *   2. The command calls its function of command_requests.h. That reads the texts into a request,
 *      with job.h for plain options, iteration.h for parameters, and data_files.h for files.
 *   3. The command works on the request alone. */
#ifndef REQUEST_H
#define REQUEST_H

#include "io/plot/figure.h"
#include "io/write/table.h"
#include "study/parameter_sweep.h"

/* One command with its raw settings. Only settings/ and the top of cli/ look inside. */
typedef struct job job;

typedef struct {
    bool stops;     /* the command is not to run: its settings have a fault, or were only tried */
    exit_code code; /* if it stops */
    const char *output; /* NULL for standard output */
    file_format format;
    figure *figure; /* NULL unless there is a plot */
    ks_sweep sweep;
    ks_parameter_set given, varied; /* by the user; from row to row */
    unsigned facts; /* the ks_facts that the command adds to those of each problem */
    size_t rows;
    int threads;
    double tolerance;
} request;

/* How well a grid integrates what the schemes need; 0 for exact integrals. */
double grid_defect(const request *r, const kinstab_velocity *grid);

/* The most nodes, and the most values of v1, that any of the request's grids has. */
typedef struct {
    size_t nodes, planes;
} grid_size;

grid_size largest_grid(const request *r);

#endif
