/* An axis as it is drawn: its range, and as many ticks as its length has room for. */
#ifndef AXIS_H
#define AXIS_H

#include "io/plot/figure.h"
#include "io/plot/lettering.h"

enum { MOST_TICKS = 100 };

typedef struct {
    double at;
    char label[40]; /* empty for a minor tick */
} tick;

typedef struct {
    scale range;
    double length; /* in points */
    bool vertical;
    bool slanted;  /* its labels, where they would meet */
    bool labelled; /* else a neighbour's labels serve it */
    size_t count;
    tick ticks[MOST_TICKS];
} drawn_axis;

/* 1, 2, 5, 10, 20, ... for 0, 1, 2, ... */
double round_number(int n);

/* The x or y axis of a panel, without ticks. */
void start_axis(drawn_axis *a, const figure *f, const panel *p, bool vertical);

void choose_ticks(drawn_axis *a, double length);

bool same_range(const drawn_axis *one, const drawn_axis *other);

/* The distance of a value from the axis's start, and back. */
double distance_along(const drawn_axis *a, double value);
double value_along(const drawn_axis *a, double distance);

/* How far the ticks' labels reach away from the axis, and past its start or its end. */
double labels_depth(const drawn_axis *a);
double labels_overhang(const drawn_axis *a, bool at_end);

/* Sets the range and the ticks. */
void put_axis(FILE *stream, const drawn_axis *a, typesetter by);

#endif
