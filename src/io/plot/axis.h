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
} ruler;

/* 1, 2, 5, 10, 20, ... for 0, 1, 2, ... */
double round_number(int n);

/* The x or y axis of a panel, without ticks. */
void start_ruler(ruler *r, const figure *f, const panel *p, bool vertical);

void choose_ticks(ruler *r, double length);

bool same_range(const ruler *a, const ruler *b);

/* The distance of a value from the axis's start, and back. */
double distance_along(const ruler *r, double value);
double value_along(const ruler *r, double distance);

/* How far the ticks' labels reach away from the axis, and past its start or its end. */
double labels_depth(const ruler *r);
double labels_overhang(const ruler *r, bool at_end);

/* Sets the range and the ticks. */
void put_ruler(FILE *stream, const ruler *r, typesetter by);

#endif
