/* How the rows of a sweep are to be drawn. */
#ifndef CHART_PLAN_H
#define CHART_PLAN_H

#include "cli/settings/request.h"

typedef enum { CHART_CURVES, CHART_MAP, CHART_BEST } chart_kind;

/* A rate that the user has measured, in one panel. Its curve is SIZE_MAX if that is not known. */
typedef struct {
    size_t panel, curve;
    double x, rate;
} measured_rate;

/* Each parameter with several values has one role. KS_PARAMETERS stands for none. */
typedef struct {
    const request *asked;
    chart_kind kind;
    ks_parameter x, y;  /* y is none for curves */
    ks_parameter curve; /* in a map, the scheme, whose values are panels side by side */
    size_t columns, rows, curves, panels;
    scale values;
    bool scaled;
    bool hides_step;        /* dt and dx are not parameters of these rows */
    measured_rate *overlay; /* scratch memory */
    size_t overlay_count;
} chart_plan;

static inline bool makes_panels(const chart_plan *plan, ks_parameter id) {
    return id != plan->x && id != plan->y && id != plan->curve;
}

/* Whether an axis of the chart has its values side by side, each under its name. */
bool is_named_axis(const chart_plan *plan, ks_parameter id);

bool is_log_axis(const chart_plan *plan, ks_parameter id);

/* A panel's place on each axis; 0 on those that make no panels. */
void panel_places(const chart_plan *plan, size_t which, size_t places[KS_PARAMETERS]);

/* The plan is empty unless the job has a plot. */
chart_plan plan_chart(job *j, const request *asked, bool may_be_map);

/* Fills the plan's overlay with the user's measured rates, and tells of every column and rate that
 * it cannot place. */
void read_overlay(job *j, chart_plan *plan);

#endif
