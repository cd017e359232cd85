/* Lines that lie on each other, and what is drawn so that each can still be seen. */
#include "io/plot/page.h"

#include <stdlib.h>

/* Lines are compared about every 3 points, and meet where they are closer than half their width.
 * What meets for less than a sixth of the axis only crosses. */
enum { SPACING = 3, MOST_SAMPLES = 240, LEAST_PART = 6 };
static const double HALF_WIDTH = 0.55;

typedef struct {
    double height[MOST_SAMPLES]; /* NaN where the line is not in view */
    bool shared[MOST_SAMPLES];
    bool covered; /* by a later line */
    bool covers;  /* an earlier line */
} sampled_line;

static double sample_at(const drawn_axis *x, size_t k, size_t samples) {
    return x->length * ((double)k + 0.5) / (double)samples;
}

static void sample_line(const series *s, const drawn_axis *x, const drawn_axis *y, size_t samples,
                        sampled_line *line) {
    bool plain = s->drawing == DRAW_LINE && s->frames == 1 && s->style != STYLE_REFERENCE;
    for (size_t k = 0, i = 1; k < samples; k++) {
        double at = sample_at(x, k, samples);
        while (i < s->count && !(distance_along(x, x_of(s, i)) >= at))
            i++;
        line->height[k] = NAN;
        if (!plain || i >= s->count)
            continue;
        double left = distance_along(x, x_of(s, i - 1)),
               share = (at - left) / (distance_along(x, x_of(s, i)) - left),
               height = (1 - share) * distance_along(y, y_of(s, i - 1)) +
                        share * distance_along(y, y_of(s, i));
        if (share >= 0 && height >= 0 && height <= y->length)
            line->height[k] = height;
    }
}

/* Marks the long stretches on which two lines meet. */
static void compare(sampled_line *lower, sampled_line *upper, size_t samples) {
    for (size_t first = 0, end = 0; first < samples; first = ++end) {
        while (end < samples && fabs(lower->height[end] - upper->height[end]) < HALF_WIDTH)
            end++;
        for (size_t k = first; LEAST_PART * (end - first) >= samples && k < end; k++)
            lower->shared[k] = upper->shared[k] = lower->covered = upper->covers = true;
    }
}

/* Of one style, or of any if it is negative. A lone point is a pointer, not a measurement. */
static bool has_measurements(const panel *p, int style) {
    bool found = false;
    for (const series *s = p->series; s && s < p->series + p->series_count; s++)
        found =
            found || ((style < 0 || s->style == style) &&
                      (s->drawing == DRAW_FILLED || (s->drawing == DRAW_POINTS && s->count > 1)));
    return found;
}

/* Takes one sample in `period`, from the first. */
static void add_overlap(series *overlap, const sampled_line *line, const drawn_axis *x,
                        const drawn_axis *y, size_t samples, size_t first, size_t period) {
    for (size_t k = first; k < samples; k += period)
        if (line->shared[k] || overlap->drawing == DRAW_BAND)
            add_point(overlap, value_along(x, sample_at(x, k, samples)),
                      line->shared[k] ? value_along(y, line->height[k]) : NAN);
}

panel reveal_overlaps(const figure *f, const panel *p, const drawn_axis *x, const drawn_axis *y) {
    panel overlaps = {0};
    size_t samples = (size_t)fmin(x->length / SPACING, MOST_SAMPLES), involved = 0, turn = 0;
    sampled_line *lines = allocate(p->series_count + 1, sizeof *lines);
    bool measured = false;
    for (size_t i = 0; i < f->panel_count; i++)
        measured = measured || has_measurements(f->panels[i], -1);
    for (size_t n = 0; n < p->series_count; n++) {
        sample_line(&p->series[n], x, y, samples, &lines[n]);
        for (size_t lower = 0; lower < n; lower++)
            compare(&lines[lower], &lines[n], samples);
    }
    for (size_t n = 0; n < p->series_count; n++)
        involved += lines[n].covered || lines[n].covers;
    /* Marks stand two samples apart or more, and each line has one on the shortest stretch. */
    size_t apart = (size_t)fmax(2, (double)samples / LEAST_PART / fmax(1, (double)involved));
    for (size_t n = 0; n < p->series_count; n++) {
        const series *s = &p->series[n];
        if (!measured && (lines[n].covered || lines[n].covers))
            add_overlap(add_series(&overlaps, s->style, DRAW_ALTERNATING, "%s", s->label),
                        &lines[n], x, y, samples, 1 + apart * turn++, apart * involved);
        else if (lines[n].covered && !has_measurements(p, s->style))
            add_overlap(add_series(&overlaps, s->style, DRAW_BAND, "%s", s->label), &lines[n], x, y,
                        samples, 0, 1);
    }
    for (size_t n = 0; n < overlaps.series_count; n++) {
        as_scratch(overlaps.series[n].label);
        as_scratch(overlaps.series[n].points);
    }
    as_scratch(overlaps.series);
    free(lines);
    return overlaps;
}
