#include "io/plot/legend.h"

#include <string.h>

#include "kinetic/schemes.h"

/* The sample shows a whole period of the longest dashes. */
enum { SAMPLE = 20, SAMPLE_ROOM = 24, BETWEEN = 10, ABOVE = 4, SWATCH = 7, SCALE_HEIGHT = 22 };

static legend_entry *entry_named(legend *l, const char *label) {
    for (size_t i = 0; i < l->count; i++)
        if (!strcmp(l->entries[i].label, label))
            return &l->entries[i];
    l->entries = grow(l->entries, l->count, sizeof *l->entries);
    l->entries[l->count] = (legend_entry){.label = label};
    return &l->entries[l->count++];
}

void add_to_legend(legend *l, const panel *p, const char *letter) {
    for (const series *s = p->series; s && s < p->series + p->series_count; s++) {
        if (!*s->label)
            continue;
        legend_entry *e =
            entry_named(l, s->drawing == DRAW_BAND ? "curves that coincide" : s->label);
        const series **sample = is_line(s) ? &e->line : &e->mark;
        *sample = *sample ? *sample : s;
        size_t used = strlen(e->panels);
        if (!strstr(e->panels, letter) && used + strlen(letter) + 1 < sizeof e->panels)
            snprintf(e->panels + used, sizeof e->panels - used, " %s", letter);
    }
}

/* NaN is a value too. */
static bool any_cell_holds(const figure *f, panel_kind kind, double value) {
    for (size_t i = 0; i < f->panel_count; i++) {
        const panel *p = f->panels[i];
        for (size_t cell = 0; p->kind == kind && cell < p->rows * p->columns; cell++)
            if (p->cells[cell] == value || (isnan(value) && isnan(p->cells[cell])))
                return true;
    }
    return false;
}

void start_legend(legend *l, const figure *f) {
    *l = (legend){.levels = choose_levels(f)};
    for (int scheme = 0; scheme < KS_SCHEME_COUNT; scheme++)
        if (any_cell_holds(f, MAP_SCHEMES, scheme))
            entry_named(l, ks_schemes[scheme].label)->area = scheme_colour(scheme, f->mono);
    if (any_cell_holds(f, MAP_SCHEMES, -1)) {
        legend_entry *e = entry_named(l, "none stable");
        e->area = unstable_colour(f->mono);
        e->crossed = true;
    }
    if (any_cell_holds(f, MAP_RATES, NAN))
        entry_named(l, "no rate")->area = (colour){"#FFFFFF"};
}

/* Whether an entry of other panels has the same look, so that only the panels' letters tell them
 * apart. */
static bool looks_like_another(const legend *l, const legend_entry *e) {
    const series *own = e->line ? e->line : e->mark;
    for (const legend_entry *other = l->entries; own && other < l->entries + l->count; other++) {
        const series *s = other->line ? other->line : other->mark;
        if (other != e && s && s->style == own->style && s->drawing == own->drawing &&
            strcmp(other->panels, e->panels) != 0)
            return true;
    }
    return false;
}

/* Places the entries in columns, and returns the width that they take. */
static double place_across(legend *l, size_t columns) {
    double x = 0;
    for (size_t column = 0; column < columns; column++) {
        double widest = 0;
        for (size_t i = column; i < l->count; i += columns) {
            l->entries[i].x = x;
            widest = fmax(widest, text_width(l->entries[i].lines));
        }
        x += SAMPLE_ROOM + widest + BETWEEN;
    }
    return x - BETWEEN;
}

void arrange_legend(legend *l, double width) {
    size_t columns = l->count;
    as_scratch(l->entries);
    for (size_t i = 0; i < l->count; i++) {
        legend_entry *e = &l->entries[i];
        char *label = scratch_text("%s%s", e->label, looks_like_another(l, e) ? e->panels : "");
        e->lines = wrapped_text(label, width - SAMPLE_ROOM);
    }
    for (size_t rows = 2; columns > 1 && place_across(l, columns) > width; rows++)
        columns = (l->count + rows - 1) / rows;
    double indent = (width - place_across(l, columns)) / 2, top = 0;
    l->width = width;
    l->height = (l->count || l->levels.count ? ABOVE : 0) + (l->levels.count ? SCALE_HEIGHT : 0);
    for (size_t i = 0; i < l->count; i++) {
        legend_entry *e = &l->entries[i];
        top = i % columns ? top : l->height;
        e->x += indent;
        e->y = top + LINE_HEIGHT / 2.0;
        l->height = fmax(l->height, top + lines_height(e->lines) + 1);
    }
}

static void print_swatch(const printer *out, double left, double y, double width, colour fill,
                         bool crossed) {
    print_box(out, left, y - SWATCH / 2.0, width, SWATCH, fill.text, true);
    for (int i = 1; crossed && i < 6; i += 2)
        fprintf(out->stream, "set label '' at %.1f,%.1f front point " CROSS_PEN "\n",
                left + i * width / 6, y);
}

static void print_entry(const printer *out, const legend_entry *e, double x, double y) {
    if (*e->area.text)
        print_swatch(out, x, y, SAMPLE, e->area, e->crossed);
    if (e->line) {
        fprintf(out->stream, "set arrow from %.1f,%.1f to %.1f,%.1f nohead ", x, y, x + SAMPLE, y);
        put_pen(out->stream, e->line, out->mono);
        fputc('\n', out->stream);
    }
    if (e->mark) {
        fprintf(out->stream, "set label '' at %.1f,%.1f front point ", x + SAMPLE / 2.0, y);
        put_pen(out->stream, e->mark, out->mono);
        fputc('\n', out->stream);
    }
    print_lines(out, x + SAMPLE_ROOM, y, FLUSH_LEFT, e->lines);
}

/* The bands side by side, with each level under its border. A narrow page names only the symbol. */
static void print_scale(const printer *out, const legend *l, double left, double y) {
    enum { WIDEST_BAND = 34 };
    const rate_levels *levels = &l->levels;
    double last = text_width("unstable") + 12, bands = WIDEST_BAND * levels->count;
    const char *name = l->width > text_width("decay rate e ") + bands + last ? "decay rate e" : "e";
    double first = text_width(name) + 4,
           band = fmin(bands, l->width - first - last) / levels->count;
    double x = left + (l->width - first - band * levels->count - last) / 2;
    print_lines(out, x, y, FLUSH_LEFT, name);
    x += first;
    for (int i = 0; i < levels->count; i++) {
        char level[16];
        snprintf(level, sizeof level, "%g", levels->at[i]);
        print_swatch(out, x, y, band, band_colour(levels, i, out->mono), false);
        x += band;
        print_lines(out, x, y - LINE_HEIGHT, CENTRED, level);
    }
    print_swatch(out, x, y, last, unstable_colour(out->mono), true);
    print_lines(out, x + last / 2 + 4, y - LINE_HEIGHT, CENTRED, "unstable");
}

void print_legend(const printer *out, const legend *l, double left, double bottom) {
    double top = bottom + l->height;
    if (l->levels.count)
        print_scale(out, l, left, top - ABOVE - LINE_HEIGHT / 2.0);
    for (const legend_entry *e = l->entries; e && e < l->entries + l->count; e++)
        print_entry(out, e, left + e->x, top - e->y);
}
