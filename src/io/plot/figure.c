#include "io/plot/figure.h"

#include <gsl/gsl_interp.h>
#include <stdlib.h>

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
    for (size_t i = 0; i < f->panel_count; i++)
        if (f->panels[i]->series_count && f->panels[i]->series[0].frames > 1)
            return f->panels[i]->series[0].frames;
    return 1;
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
        free(p->log_rates);
        scale_free(p->x);
        scale_free(p->y);
        free(p->title);
        free(p->heading);
        free(p);
    }
    free(f->panels);
    *f = (figure){0};
}
