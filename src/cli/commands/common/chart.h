/* Collects one value for each row of a sweep, in bounded memory, and makes panels of them. */
#ifndef CHART_H
#define CHART_H

#include "cli/settings/chart_plan.h"

typedef struct {
    double x, value; /* the largest value in the bin, so that no instability is thinned away */
    double measured_x, measured;
} bin;

typedef struct {
    chart_plan plan;
    bin *bins; /* [curve][panel][row][column] */
} chart;

void chart_open(chart *c);

/* `measured` may be NaN. */
void chart_add(chart *c, size_t row, double value, double measured);

/* Adds the panels, if there is a figure. */
void chart_close(chart *c, figure *f, panel_kind kind, const char *label);

#endif
