#include "io/plot/figure.h"

#include <gsl/gsl_interp.h>
#include <stdlib.h>
#include <string.h>

static scale copy_of(scale s) {
    s.label = new_text("%s", s.label);
    s.names = s.names ? new_text("%s", s.names) : NULL;
    return s;
}

static void scale_free(scale s) {
    free((char *)s.label);
    free((char *)s.names);
}

panel *add_panel(figure *f, panel_kind kind, scale x, scale y, const char *format, ...) {
    panel *p = allocate(1, sizeof *p);
    *p = (panel){.kind = kind,
                 .x = copy_of(x),
                 .y = copy_of(y),
                 .title = FORMATTED(format),
                 .heading = f->heading ? new_text("%s", f->heading) : NULL};
    f->panels = grow(f->panels, f->panel_count, sizeof(panel *));
    f->panels[f->panel_count++] = p;
    return p;
}

series *add_series(panel *p, int style, drawing how, const char *format, ...) {
    p->series = grow(p->series, p->series_count, sizeof *p->series);
    p->series[p->series_count] =
        (series){.label = FORMATTED(format), .style = style, .drawing = how, .frames = 1};
    return &p->series[p->series_count++];
}

void add_point(series *s, double x, double y) {
    s->points = grow(s->points, s->count, 2 * sizeof *s->points);
    s->points[2 * s->count] = x;
    s->points[2 * s->count++ + 1] = y;
}

void add_cells(panel *p, size_t columns, size_t rows) {
    p->columns = columns;
    p->rows = rows;
    p->cells = allocate(columns * rows, sizeof *p->cells);
    for (size_t i = 0; i < columns * rows; i++)
        p->cells[i] = NAN;
}

double place_among(const double *places, size_t count, double value) {
    if (value <= places[0] || value >= places[count - 1])
        return value <= places[0] ? 0 : (double)(count - 1);
    size_t i = gsl_interp_bsearch(places, value, 0, count - 1);
    return (double)i + (value - places[i]) / (places[i + 1] - places[i]);
}

bool is_drawable(const series *s) {
    for (size_t i = 0; i < s->count; i++)
        if (isfinite(x_of(s, i) + y_of(s, i)))
            return true;
    return false;
}

size_t count_frames(const figure *f) {
    return f->panels[0]->series_count ? f->panels[0]->series[0].frames : 1;
}

/* `lowest` is the least rate that may stretch the axis: the user's own points always do. */
static void widen(const panel *p, bool vertical, scale *range, double *lowest) {
    for (const series *s = p->series; s && s < p->series + p->series_count; s++)
        for (size_t i = 0; i < s->count; i++) {
            double value = vertical ? y_of(s, i) : x_of(s, i);
            if (isfinite(value) && (value > 0 || !range->log)) {
                range->from = fmin(range->from, value);
                range->to = fmax(range->to, value);
                *lowest = s->drawing == DRAW_FILLED ? fmin(*lowest, value) : *lowest;
            }
        }
}

static void round_out(const panel *p, bool vertical, scale *range, double lowest) {
    if (range->from > range->to)
        range->from = range->to = 1;
    /* The script's data have nine digits. */
    if (range->to - range->from < 1e-8 * fabs(range->to))
        range->to = range->from;
    if (vertical && p->kind == PANEL_RATES) {
        range->from = fmin(fmax(range->from, fmin(lowest, range->to / 100)), 0.1);
        range->to = fmax(range->to, 2);
    }
    if (range->log && (vertical || range->from == range->to)) {
        double least = fmax(range->from, 1e-30 * range->to);
        /* So that no curve runs along the frame, however many decades there are. */
        double margin = pow(range->to / least, 1.0 / 25);
        range->from = fmin(pow(10, floor(log10(least) + 1e-9)), least / margin);
        range->to = fmax(fmax(1.6, margin) * range->to, 10 * range->from);
    } else if (vertical || range->from == range->to) {
        double margin = range->to > range->from ? (range->to - range->from) / 16 : 1;
        range->from -= range->from == 0 ? 0 : margin;
        range->to += margin;
    }
}

scale shared_range(const figure *f, const panel *p, bool vertical) {
    /* Rates below this all mean "at once", so they do not stretch the axis, unless there are no
     * others. */
    double lowest = 1e-6;
    scale range = vertical ? p->y : p->x;
    if (range.from != 0 || range.to != 0)
        return range;
    range.from = INFINITY;
    range.to = -INFINITY;
    for (size_t i = 0; i < f->panel_count; i++) {
        const scale *other = vertical ? &f->panels[i]->y : &f->panels[i]->x;
        if (!strcmp(other->label, range.label) && other->log == range.log)
            widen(f->panels[i], vertical, &range, &lowest);
    }
    round_out(p, vertical, &range, lowest);
    return range;
}

void figure_free(figure *f) {
    for (size_t i = 0; i < f->panel_count; i++) {
        panel *p = f->panels[i];
        for (size_t s = 0; s < p->series_count; s++) {
            free(p->series[s].label);
            free(p->series[s].points);
        }
        free(p->series);
        free(p->cells);
        free(p->centres[0]);
        free(p->centres[1]);
        free(p->rivals);
        scale_free(p->x);
        scale_free(p->y);
        free(p->title);
        free(p->heading);
        free(p);
    }
    free(f->panels);
    *f = (figure){0};
}
