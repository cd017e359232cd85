#include "io/plot/axis.h"

#include <string.h>

/* The sine and cosine of a slanted label. */
static const double SLANT = 0.71;

/* ---- The range ---- */

typedef struct {
    double least, most;
    double least_measured; /* of the user's own points */
} extent;

static void extend_over(const panel *p, bool vertical, bool log, extent *data) {
    for (const series *s = p->series; s && s < p->series + p->series_count; s++)
        for (size_t i = 0; i < s->count; i++) {
            double value = vertical ? y_of(s, i) : x_of(s, i);
            if (!isfinite(value) || (log && value <= 0))
                continue;
            data->least = fmin(data->least, value);
            data->most = fmax(data->most, value);
            if (s->drawing == DRAW_FILLED)
                data->least_measured = fmin(data->least_measured, value);
        }
}

/* So that no curve runs along the frame, however many decades there are. */
static void add_margins(scale *range) {
    if (range->log) {
        double least = fmax(range->from, 1e-30 * range->to);
        double margin = pow(range->to / least, 1.0 / 25);
        range->from = fmin(pow(10, floor(log10(least) + 1e-9)), least / margin);
        range->to = fmax(fmax(1.6, margin) * range->to, 10 * range->from);
    } else {
        double margin = range->to > range->from ? (range->to - range->from) / 16 : 1;
        range->from -= range->from == 0 ? 0 : margin;
        range->to += margin;
    }
}

/* The panel's own range, or else one that holds the data of every axis with the same label. */
static scale shared_range(const figure *f, const panel *p, bool vertical) {
    scale range = vertical ? p->y : p->x;
    extent data = {INFINITY, -INFINITY, INFINITY};
    if (range.from != 0 || range.to != 0)
        return range;
    for (size_t i = 0; i < f->panel_count; i++) {
        const scale *other = vertical ? &f->panels[i]->y : &f->panels[i]->x;
        if (!strcmp(other->label, range.label) && other->log == range.log)
            extend_over(f->panels[i], vertical, range.log, &data);
    }
    range.from = data.least <= data.most ? data.least : 1;
    range.to = data.least <= data.most ? data.most : 1;
    /* The script's data have nine digits. */
    if (range.to - range.from < 1e-8 * fabs(range.to))
        range.to = range.from;
    if (vertical && p->kind == PANEL_RATES) {
        /* Rates below 1e-6 all mean "at once", so they stretch the axis only if they are measured
         * or there are no others. The axis always shows the limit of stability. */
        double lowest = fmin(fmin(1e-6, data.least_measured), range.to / 100);
        range.from = fmin(fmax(range.from, lowest), 0.1);
        range.to = fmax(range.to, 2);
    }
    if (vertical || range.from == range.to)
        add_margins(&range);
    return range;
}

void start_axis(drawn_axis *a, const figure *f, const panel *p, bool vertical) {
    scale s = shared_range(f, p, vertical);
    double margin = is_map(p) && s.names ? 0.5 : 0;
    *a = (drawn_axis){.range = s, .vertical = vertical, .labelled = true};
    a->range.from = s.from - margin;
    a->range.to = s.to + margin;
}

bool same_range(const drawn_axis *one, const drawn_axis *other) {
    const scale *s = &one->range, *t = &other->range;
    return !strcmp(s->label, t->label) && s->log == t->log && s->from == t->from &&
           s->to == t->to && !strcmp(s->names ? s->names : "", t->names ? t->names : "");
}

static double linearised(const drawn_axis *a, double value) {
    return a->range.log ? log10(value) : value;
}

double distance_along(const drawn_axis *a, double value) {
    double from = linearised(a, a->range.from);
    return a->length * (linearised(a, value) - from) / (linearised(a, a->range.to) - from);
}

double value_along(const drawn_axis *a, double distance) {
    double from = linearised(a, a->range.from),
           value = from + distance / a->length * (linearised(a, a->range.to) - from);
    return a->range.log ? pow(10, value) : value;
}

/* ---- The ticks ---- */

static void PRINTF_LIKE(3) add_tick(drawn_axis *a, double at, const char *format, ...) {
    va_list arguments;
    bool on_axis = fabs(distance_along(a, at) / a->length - 0.5) <= 0.5 + 1e-6;
    if (a->count == MOST_TICKS || !on_axis)
        return;
    va_start(arguments, format);
    a->ticks[a->count].at = at;
    vsnprintf(a->ticks[a->count++].label, sizeof a->ticks->label, format, arguments);
    va_end(arguments);
}

/* The least blank between two labels, and how many there are. */
static double clearance(const drawn_axis *a, size_t *labels) {
    double least = INFINITY, reached = -INFINITY;
    *labels = 0;
    for (const tick *t = a->ticks; t < a->ticks + a->count; t++) {
        double half = (a->vertical ? LINE_HEIGHT : text_width(t->label)) / 2;
        if (!*t->label)
            continue;
        least = fmin(least, distance_along(a, t->at) - half - reached);
        reached = distance_along(a, t->at) + half;
        ++*labels;
    }
    return least;
}

/* Three labels may stand closer than more, since the next choice might leave only one. */
static bool has_room(const drawn_axis *a) {
    size_t labels;
    double blank = clearance(a, &labels);
    return labels <= 9 && blank >= (labels <= 3 ? 1 : 7);
}

double round_number(int n) {
    int decade = (int)floor(n / 3.0);
    return (const double[]){1, 2, 5}[n - 3 * decade] * pow(10, decade);
}

/* Tries ever larger round steps, from one that is too small, until the labels have room. */
static void tick_evenly(drawn_axis *a) {
    double from = a->range.from, to = a->range.to, largest = fmax(fabs(from), fabs(to));
    int n = 3 * (int)floor(log10(fmax(fmax(to - from, 1e-13 * largest), DBL_MIN))) - 4;
    do {
        double step = round_number(n++), first = ceil(from / step - 1e-6);
        int digits = (int)fmax(5, 1 + ceil(log10(largest / step)));
        a->count = 0;
        for (int i = 0; i < MOST_TICKS; i++)
            add_tick(a, (first + i) * step, "%.*g", digits, (first + i) * step + 0.0);
    } while (!has_room(a));
}

/* Minor ticks are left out where they would be closer than about 2 points. */
static void tick_decades(drawn_axis *a, int first, int last) {
    double decade = a->length / (log10(a->range.to) - log10(a->range.from));
    int stride = 0;
    do {
        stride += stride < 5 ? 1 : stride;
        a->count = 0;
        for (int power = first - 1; power <= last; power++) {
            if (power % stride == 0)
                add_tick(a, pow(10, power), "1e%d", power);
            else if (decade >= 4 && last - first < MOST_TICKS / 2)
                add_tick(a, pow(10, power), "%s", "");
            for (int digit = 2; decade >= 28 && last - first < 8 && digit < 10; digit++)
                add_tick(a, digit * pow(10, power), "%s", "");
        }
    } while (!has_room(a));
}

/* Under two whole decades, the ticks are at 1, 2 and 5 times a power of ten, if three such fit. */
static void tick_logarithms(drawn_axis *a) {
    int first = (int)ceil(log10(a->range.from) - 1e-6),
        last = (int)floor(log10(a->range.to) + 1e-6);
    for (int n = 3 * first - 2; last - first < 2 && n <= 3 * last + 2; n++)
        add_tick(a, round_number(n), "%g", round_number(n));
    if (a->count >= 3 && has_room(a))
        return;
    if (last > first)
        tick_decades(a, first, last);
    else
        tick_evenly(a);
}

static void tick_names(drawn_axis *a) {
    size_t labels;
    for (const char *name = a->range.names; *name; name += *name == '\n') {
        add_tick(a, (double)a->count, "%.*s", (int)strcspn(name, "\n"), name);
        name += strcspn(name, "\n");
    }
    a->slanted = !a->vertical && clearance(a, &labels) < 3;
}

void choose_ticks(drawn_axis *a, double length) {
    a->length = length;
    a->count = 0;
    if (a->range.names)
        tick_names(a);
    else if (a->range.log)
        tick_logarithms(a);
    else
        tick_evenly(a);
}

double labels_depth(const drawn_axis *a) {
    double widest = 0;
    for (size_t i = 0; i < a->count; i++)
        widest = fmax(widest, text_width(a->ticks[i].label));
    if (a->vertical)
        return widest + 5;
    return a->slanted ? SLANT * widest + 8 : LINE_HEIGHT + 4;
}

double labels_overhang(const drawn_axis *a, bool at_end) {
    /* An upright label is centred on its tick, and a slanted one ends there. */
    double most = 0, slanted_share = at_end ? 0 : SLANT, share = a->slanted ? slanted_share : 0.5;
    for (const tick *t = a->ticks; a->labelled && t < a->ticks + a->count; t++) {
        double room = at_end ? a->length - distance_along(a, t->at) : distance_along(a, t->at);
        most = fmax(most, share * text_width(t->label) - room);
    }
    return most;
}

/* With the digits of the data, so that a point at the end of an axis stays on it. */
void put_axis(FILE *stream, const drawn_axis *a, typesetter by) {
    char letter = a->vertical ? 'y' : 'x';
    fprintf(stream, "unset logscale %c; set %crange [%.9g:%.9g]", letter, letter, a->range.from,
            a->range.to);
    if (a->range.log)
        fprintf(stream, "; set logscale %c", letter);
    const char *upright = a->vertical ? "norotate" : "norotate center";
    fprintf(stream, "\nset %ctics %s (", letter, a->slanted ? "rotate by 45 right" : upright);
    for (const tick *t = a->ticks; t < a->ticks + a->count; t++) {
        fputs(t > a->ticks ? ", " : "", stream);
        put_tick_text(stream, a->labelled ? t->label : "", by);
        fprintf(stream, " %.9g%s", t->at, *t->label ? "" : " 1");
    }
    fputs(")\n", stream);
}
