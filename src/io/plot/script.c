#include "io/plot/script.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/plot/figure.h"
#include "io/plot/lettering.h"
#include "io/plot/map_names.h"
#include "io/plot/page.h"
#include "io/plot/ruler.h"
#include "io/plot/styles.h"
#include "kinetic/schemes.h"

/* What stands for a cell without a value, since NaN in a matrix earns a warning. */
#define NO_CELL (-1e30)

#define CELL_PLACE "(x_at($1)):(y_at($2))"

static void put_value(FILE *stream, double value, int digits, char after) {
    if (isfinite(value))
        fprintf(stream, "%.*g%c", digits, value + 0.0, after);
    else
        fprintf(stream, "NaN%c", after);
}

/* A title may hold the name of a user's file, which must not end the comment. Frees the text. */
static void put_comment(FILE *stream, char *text) {
    for (char *c = text; *c; c++)
        if (iscntrl((unsigned char)*c) || *c == '\\' || *c == '`' || *c == '@')
            *c = ' ';
    fprintf(stream, "\n# %s\n", text);
    free(text);
}

/* The blocks $NAME1_1, $NAME1_2, ... of the series that have something to draw. */
static void put_series_data(FILE *stream, const panel *p, const char *name, size_t number) {
    for (size_t n = 0; n < p->series_count; n++) {
        const series *s = &p->series[n];
        if (!is_drawable(s))
            continue;
        put_comment(stream, p->title ? new_text("%s; %s: %s, %s", p->title, s->label, p->x.label,
                                                p->y.label)
                                     : new_text("where %s meets another curve", s->label));
        fprintf(stream, "$%s%zu_%zu << EOD\n", name, number, n + 1);
        for (size_t i = 0; i < s->count * (s->frames + 1); i++)
            put_value(stream, s->points[i], 9, (i + 1) % (s->frames + 1) ? ' ' : '\n');
        fputs("EOD\n", stream);
    }
}

/* The blocks of its series, and $panel1 of its cells. */
static void put_panel_data(FILE *stream, const panel *p, size_t number) {
    put_series_data(stream, p, "panel", number);
    if (!p->cells)
        return;
    put_comment(stream, new_text("%s: %s, with %s along each row and %s down the rows", p->title,
                                 p->kind == MAP_RATES     ? "log10 e"
                                 : p->kind == MAP_SCHEMES ? "the scheme, from 0"
                                                          : "the field",
                                 p->x.label, p->y.label));
    fprintf(stream, "$panel%zu << EOD\n", number);
    for (size_t i = 0; i < p->columns * p->rows; i++)
        put_value(stream, isnan(p->cells[i]) ? NO_CELL : p->cells[i], 4,
                  (i + 1) % p->columns ? ' ' : '\n');
    fputs("EOD\n", stream);
}

static void put_places(FILE *stream, char axis, scale s, size_t cells) {
    double from = s.log ? log10(s.from) : s.from, to = s.log ? log10(s.to) : s.to;
    fprintf(stream, "%c_at(i) = %.15g + i * %.15e\n", axis, from,
            (to - from) / (double)(cells - 1));
}

/* Defines x_at(column) and y_at(row), the places of a map's cells on its axes. */
static void put_cell_places(FILE *stream, const panel *p) {
    put_places(stream, 'x', p->x, p->columns);
    put_places(stream, 'y', p->y, p->rows);
}

#define AND ", \\\n     "

static void put_all_series(const printer *out, const panel *p, const char *name, size_t number,
                           bool bands) {
    for (size_t n = 0; n < p->series_count; n++) {
        const series *s = &p->series[n];
        if (!is_drawable(s) || bands != (s->drawing == DRAW_BAND))
            continue;
        fprintf(out->stream, AND "$%s%zu_%zu %swith %s ", name, number, n + 1,
                s->frames > 1 ? "using 1:(column(frame + 2)) " : "",
                is_line(s) ? "lines" : "points");
        put_pen(out->stream, s, out->mono);
    }
}

static void put_curves(const printer *out, const frame *m, size_t number) {
    const panel *p = m->panel;
    bool shows_limit = p->kind == PANEL_RATES && m->y.range.to > 1;
    fputs("set grid back\n", out->stream);
    if (shows_limit)
        fprintf(
            out->stream,
            "set object rectangle from graph 0, first %.9g to graph 1, graph 1 behind fillcolor "
            "'%s' fillstyle solid noborder\n",
            fmax(1, m->y.range.from), unstable_shade(out->mono).text);
    if (p->kind == PANEL_CIRCLE)
        fprintf(
            out->stream,
            "set object circle at 0,0 size 1 behind linewidth 0.5 fillcolor '%s' fillstyle solid "
            "border linecolor '#555555'\n",
            out->mono ? "#F2F2F2" : "#E8F1F8");
    fputs(shows_limit ? "plot 1 with lines linewidth 0.5 linecolor '#555555'" : "plot NaN",
          out->stream);
    put_all_series(out, &m->aids, "overlap", number, true);
    put_all_series(out, p, "panel", number, false);
    put_all_series(out, &m->aids, "overlap", number, false);
}

/* Whether a map has cells on both sides of a value. An empty table of contours earns a warning. */
static bool crosses(const panel *p, double value) {
    bool below = false, above = false;
    for (size_t i = 0; i < p->columns * p->rows; i++) {
        below |= p->cells[i] < value;
        above |= p->cells[i] > value;
    }
    return has_contours(p) && below && above;
}

static bool has_borders(const page *g, const panel *p) {
    const rate_levels *levels = &g->legend.levels;
    bool found = p->kind == MAP_FIELD;
    for (int i = 0; p->kind == MAP_RATES && i < levels->count; i++)
        found = found || crosses(p, log10(levels->at[i]));
    for (int i = 0; p->kind == MAP_SCHEMES && i < KS_SCHEME_COUNT; i++)
        found = found || crosses(p, i - 0.5);
    return found;
}

/* gnuplot traces contours into tables, which must happen before the page is begun. */
static void put_contours(FILE *stream, const page *g, size_t index) {
    const panel *p = g->frames[index].panel;
    if (!has_borders(g, p))
        return;
    fprintf(stream, "set contour; unset surface; set cntrparam levels %s",
            p->kind == MAP_FIELD     ? "auto 6"
            : p->kind == MAP_SCHEMES ? "discrete 0.5"
                                     : "discrete ");
    for (int i = 0; p->kind == MAP_RATES && i < g->legend.levels.count; i++)
        fprintf(stream, "%slog10(%g)", i ? ", " : "", g->legend.levels.at[i]);
    fprintf(stream, "\nset table $contour%zu; splot ", index + 1);
    if (p->kind == MAP_SCHEMES)
        fprintf(stream, "for [n = 0:%d] $panel%zu matrix using 1:2:($3 == n)", KS_SCHEME_COUNT - 1,
                index + 1);
    else
        fprintf(stream, "$panel%zu matrix using 1:2:($3 > %g ? $3 : NaN)", index + 1, NO_CELL / 10);
    fputs(" with lines; unset table\n", stream);
}

/* Defines shade(cell), the cell's place in the palette, and fails(cell). */
static void put_palette(const printer *out, const page *g, const frame *m) {
    const rate_levels *levels = &g->legend.levels;
    FILE *stream = out->stream;
    if (m->panel->kind == MAP_RATES) {
        fputs("set palette defined (", stream);
        for (int band = 0; band <= levels->count; band++)
            fprintf(stream, "%s%d '%s'", band ? ", " : "", band,
                    band_colour(levels, band, out->mono).text);
        fprintf(stream, "); set cbrange [0:%d]\nfails(v) = v > 0; shade(v) = 0", levels->count);
        for (int i = 0; i < levels->count; i++)
            fprintf(stream, " + (v > log10(%g))", levels->at[i]);
    } else if (m->panel->kind == MAP_SCHEMES) {
        fprintf(stream, "set palette defined (-1 '%s'", unstable_colour(out->mono).text);
        for (int i = 0; i < KS_SCHEME_COUNT; i++)
            fprintf(stream, ", %d '%s'", i, scheme_colour(i, out->mono).text);
        fprintf(stream, "); set cbrange [-1:%d]\nfails(v) = v < 0; shade(v) = v",
                KS_SCHEME_COUNT - 1);
    } else {
        fprintf(stream,
                "set palette defined (0 '#FFFFFF', 1 '%s', 2 '%s'); set cbrange [0:*]\n"
                "set colorbox user origin %.1f/width,%.1f/height size 6/width,%.1f/height\n"
                "set cbtics offset -0.5,0; shade(v) = v",
                rate_colour(0.45, out->mono).text, rate_colour(0.8, out->mono).text,
                m->left + m->x.length + 5, m->bottom, m->y.length);
    }
    fputc('\n', stream);
}

/* Crosses stand about this many points apart. */
static long cross_stride(const ruler *r, size_t cells) {
    return lround(fmax(1, 7 * (double)cells / r->length));
}

/* Viewers blur an image and may let it jut out by half a cell, which shows if cells are larger than
 * about 4 points. Such cells are drawn one by one. */
static bool is_coarse(const panel *p) {
    return p->kind != MAP_FIELD && (p->columns < 36 || p->rows < 36);
}

static void put_map(const printer *out, const page *g, const frame *m, size_t number) {
    const panel *p = m->panel;
    long across = cross_stride(&m->x, p->columns), up = cross_stride(&m->y, p->rows);
    put_cell_places(out->stream, p);
    put_palette(out, g, m);
    fprintf(out->stream,
            "set tics front; unset grid\nplot $panel%zu matrix using " CELL_PLACE
            ":($3 > %g ? shade($3) : NaN)  with image%s",
            number, NO_CELL / 10, is_coarse(p) ? " pixels" : "");
    if (p->kind != MAP_FIELD)
        fprintf(out->stream,
                AND
                "$panel%zu matrix every %ld:%ld:%ld:%ld using (x_at($1)):(fails($3) ? y_at($2) : "
                "-1e300) with points " CROSS_PEN,
                number, across, up, across / 2, up / 2);
    if (has_borders(g, p))
        fprintf(out->stream,
                AND "$contour%zu using " CELL_PLACE " with lines linecolor 'black' linewidth 0.4",
                number);
    if (p->kind == MAP_RATES && crosses(p, 0))
        fprintf(out->stream,
                AND "$contour%zu using (x_at($1)):($3 == 0 ? y_at($2) : NaN) with lines linecolor "
                    "'black' linewidth 1.2",
                number);
}

static void put_panel(const printer *out, const page *g, size_t index) {
    const frame *m = &g->frames[index];
    fprintf(out->stream,
            "\n# Panel %zu\nset lmargin at screen %.1f/width; set rmargin at screen %.1f/width\n"
            "set bmargin at screen %.1f/height; set tmargin at screen %.1f/height\n",
            index + 1, m->left, m->left + m->x.length, m->bottom, m->bottom + m->y.length);
    put_ruler(out->stream, &m->x, out->by);
    put_ruler(out->stream, &m->y, out->by);
    if (is_map(m->panel))
        put_map(out, g, m, index + 1);
    else
        put_curves(out, m, index + 1);
    fputs("\nunset object; unset colorbox\n", out->stream);
}

/* The figure sets its own type size, needs no package but graphicx, and finds its graphics beside
 * it when it is read from another folder. */
static const char LATEX_HEADER[] =
    "\\fontsize{8}{10}\\selectfont\\providecommand\\definecolor[3]{}\\makeatletter"
    "\\ifdefined\\CurrentFilePath\\edef\\Ginput@path{{\\CurrentFilePath/}"
    "\\ifdefined\\Ginput@path\\Ginput@path\\fi}\\fi\\makeatother";

/* cairo cuts a size down to whole points. */
#define IN_POINTS "size (width+0.01)/72,(height+0.01)/72 font 'sans,8' fontscale 0.75 dashlength 2"

/* The terminals differ in their units of type, lines, dashes and marks. These factors make each
 * come out in points; cairo's type is 4/3 of its nominal size. `dot` is a mark of radius 1. */
static void put_picture_terminals(FILE *stream, const page *g) {
    bool printed = g->figure->width > 0;
    fprintf(stream,
            "if (kind eq 'svg') { zoom = %.6g; dot = 0.36\n"
            "    set terminal svg size width*zoom+0.5,height*zoom+0.5 standalone font "
            "sprintf('sans-serif,%%.2f', 8*zoom) linewidth zoom background 'white' }\n"
            "if (kind eq 'png') { zoom = (exists('dpi') ? dpi : %d)/72.; dot = zoom/3\n"
            "    set terminal pngcairo size width*zoom+0.5,height*zoom+0.5 font 'sans,8' fontscale "
            "0.75*zoom linewidth zoom dashlength 2 }\n",
            printed ? 96.0 / 72 : 1.75, printed ? PRINT_DPI : 180);
    fputs("if (kind eq 'pdf') { dot = 1./3\n    set terminal pdfcairo " IN_POINTS " linewidth 2 }\n"
          "if (kind eq 'eps') { dot = 1./3\n    set terminal epscairo " IN_POINTS
          " linewidth 4 }\n",
          stream);
    if (count_frames(g->figure) > 1)
        fputs("if (kind eq 'gif') { dot = 0.5\n"
              "    set terminal gif animate delay 50 size 1.5*width,1.5*height font 'sans,9' "
              "linewidth 2 }\n",
              stream);
}

static void put_terminals(FILE *stream, const page *g, const char *kind, const char *stem) {
    bool latex = !strcmp(kind, "tex");
    fprintf(
        stream,
        "# Made by kinstab " KINSTAB_VERSION ". It needs gnuplot " OLDEST_GNUPLOT " or later.\n"
        "# Run:  gnuplot THIS_FILE%s\n"
        "# The picture goes to the current folder. Its data are at the top, its look below them.\n"
        "set encoding utf8\nif (!exists('kind')) { kind = '%s' }\nif (!exists('out')) { out = "
        "'./'.",
        latex ? "" : "    or, for svg, png, pdf or eps:  gnuplot -e \"kind='pdf'\" THIS_FILE",
        kind);
    put_string(stream, stem);
    fprintf(stream, ".'.'.kind }\nwidth = %.1f; height = %.1f  # in points\n", g->width, g->height);
    if (latex)
        fprintf(stream,
                "if (kind eq 'tex') { dot = 1./3\n"
                "    set terminal cairolatex pdf input blacktext " IN_POINTS
                " linewidth 4 \\\n        header '%s' }\n",
                LATEX_HEADER);
    else
        put_picture_terminals(stream, g);
    fputs("if (!exists('dot')) { exit error 'this script cannot draw that kind; ask kinstab for "
          "it' }\n"
          "if (out ne '') { set output out }\n",
          stream);
}

static bool is_labelled_alike(const ruler *a, const ruler *b) {
    return a->labelled && b->labelled && !strcmp(a->range.label, b->range.label);
}

/* Neighbours with the same label have it once, in their middle. */
static void print_x_label(const printer *out, const page *g, size_t i) {
    const frame *m = &g->frames[i], *last = m;
    double depth = labels_depth(&m->x);
    if (i % g->columns && is_labelled_alike(&m->x, &m[-1].x))
        return;
    while (++i < g->figure->panel_count && i % g->columns && is_labelled_alike(&m->x, &last[1].x))
        depth = fmax(depth, labels_depth(&(++last)->x));
    print_lines(out, (m->left + last->left + last->x.length) / 2,
                m->bottom - depth - LINE_HEIGHT / 2.0, CENTRED, m->x_label);
}

static void print_y_label(const printer *out, const page *g, size_t i) {
    const frame *m = &g->frames[i], *last = m;
    double depth = labels_depth(&m->y);
    if (i >= g->columns && is_labelled_alike(&m->y, &g->frames[i - g->columns].y))
        return;
    while ((i += g->columns) < g->figure->panel_count &&
           is_labelled_alike(&m->y, &g->frames[i].y)) {
        last = &g->frames[i];
        depth = fmax(depth, labels_depth(&last->y));
    }
    print_lines(out, m->left - depth - 1 - LINE_HEIGHT * ((double)count_lines(m->y_label) - 0.5),
                (last->bottom + m->bottom + m->y.length) / 2, CENTRED | UPWARDS, m->y_label);
}

static void print_title(const printer *out, const frame *m) {
    double heading = (double)count_lines(m->heading),
           lines = heading + (double)count_lines(m->title), x = m->left + letter_room(m),
           y = m->bottom + m->y.length + 3 + LINE_HEIGHT * (fmax(1, lines) - 0.5);
    print_lines(out, m->left, y, VERBATIM, m->letter);
    print_lines(out, x, y, VERBATIM, m->heading);
    print_lines(out, x, y - LINE_HEIGHT * heading, FLUSH_LEFT, m->title);
}

static void put_texts(const printer *out, const page *g) {
    double top = g->height - PAGE_EDGE - LINE_HEIGHT / 2.0,
           above_note = PAGE_EDGE + LINE_HEIGHT * (double)count_lines(g->note);
    fputs("\n# The texts and the legend, in points from the lower left corner\n"
          "set lmargin at screen 0; set rmargin at screen 1; set bmargin at screen 0; set tmargin "
          "at screen 1\n"
          "unset logscale; unset grid; unset xtics; unset ytics; unset border\n",
          out->stream);
    print_lines(out, g->width / 2, top, CENTRED | VERBATIM, g->title);
    top -= LINE_HEIGHT * (double)count_lines(g->title);
    print_lines(out, g->width / 2, top, CENTRED, g->subtitle);
    if (count_frames(g->figure) > 1)
        fprintf(out->stream, "set label sprintf('iteration %%d', frame) at %.1f,%.1f center\n",
                g->width / 2, top - LINE_HEIGHT * (double)count_lines(g->subtitle));
    for (size_t i = 0; i < g->figure->panel_count; i++) {
        print_title(out, &g->frames[i]);
        print_x_label(out, g, i);
        print_y_label(out, g, i);
        print_map_names(out, &g->frames[i], &g->legend.levels);
    }
    print_legend(out, &g->legend, PAGE_EDGE, above_note);
    print_lines(out, g->width / 2, above_note - LINE_HEIGHT / 2.0, CENTRED, g->note);
    fputs("plot [0:width][0:height] NaN\nunset label; unset arrow; unset object\n", out->stream);
}

void write_script(FILE *stream, const page *g, const char *kind, const char *stem) {
    const figure *f = g->figure;
    printer out = {stream, strcmp(kind, "tex") ? SET_BY_GNUPLOT : SET_BY_LATEX, f->mono};
    put_terminals(stream, g, kind, stem);
    for (size_t i = 0; i < f->panel_count; i++) {
        put_panel_data(stream, f->panels[i], i + 1);
        put_series_data(stream, &g->frames[i].aids, "overlap", i + 1);
        put_contours(stream, g, i);
    }
    if (count_frames(f) > 1)
        fprintf(stream, "\ndo for [frame = 0:%zu] {", count_frames(f) - 1);
    put_styles(stream, f->mono);
    fputs("set multiplot\n", stream);
    for (size_t i = 0; i < f->panel_count; i++)
        put_panel(&out, g, i);
    put_texts(&out, g);
    fprintf(stream, "unset multiplot\n%sunset output\n", count_frames(f) > 1 ? "}\n" : "");
}

/* The frame, if a character is taken to be 5 points wide and 10 high. */
enum { FRAME_WIDTH = 400, FRAME_HEIGHT = 230 };

static void put_axis(FILE *stream, const figure *f, const panel *p, bool vertical) {
    ruler r;
    start_ruler(&r, f, p, vertical);
    choose_ticks(&r, vertical ? FRAME_HEIGHT : FRAME_WIDTH);
    r.slanted = false;
    put_ruler(stream, &r, SET_PLAIN);
    fprintf(stream, "set %clabel ", vertical ? 'y' : 'x');
    put_string(stream, r.range.label);
    fputc('\n', stream);
}

static void put_text_curves(FILE *stream, const panel *p, size_t number) {
    if (p->kind == PANEL_CIRCLE)
        fputs("set object circle at 0,0 size 1\n", stream);
    fputs(p->kind == PANEL_RATES ? "plot 1 with lines notitle" : "plot NaN notitle", stream);
    for (size_t n = 0; n < p->series_count; n++) {
        if (!is_drawable(&p->series[n]))
            continue;
        fprintf(stream, ", $panel%zu_%zu with %s title ", number, n + 1,
                is_line(&p->series[n]) ? "lines" : "points");
        put_string(stream, p->series[n].label);
    }
}

static void put_cells(FILE *stream, size_t number, const char *test, const char *title) {
    fprintf(
        stream,
        ", $panel%zu matrix using (x_at($1)):($3 %s ? y_at($2) : -1e300) with points title '%s'",
        number, test, title);
}

static void put_text_map(FILE *stream, const panel *p, size_t number) {
    put_cell_places(stream, p);
    if (p->kind == MAP_FIELD)
        fprintf(stream,
                "set contour; unset surface; set cntrparam levels auto 6; set autoscale\n"
                "set table $contour; splot $panel%zu matrix with lines; unset table\n",
                number);
    fputs("plot NaN notitle", stream);
    for (int i = 0; p->kind == MAP_SCHEMES && i < KS_SCHEME_COUNT; i++) {
        char test[16];
        snprintf(test, sizeof test, "== %d", i);
        put_cells(stream, number, test, ks_schemes[i].label);
    }
    if (p->kind == MAP_RATES) {
        put_cells(stream, number, "> 0", "unstable");
        fputs(" pointtype '#'", stream);
    }
    if (p->kind == MAP_FIELD)
        fputs(", $contour using " CELL_PLACE " with lines notitle", stream);
}

void write_text_plot(FILE *stream, const figure *f) {
    fputs("set encoding utf8\nset terminal dumb noenhanced nofeed size 100,32\n"
          "set key below noenhanced\nset tics scale 1,0\n",
          stream);
    for (size_t i = 0; i < f->panel_count; i++) {
        const panel *p = f->panels[i];
        char *title = new_text("%s%s%s", p->heading ? p->heading : "",
                               p->heading && *p->title ? "\n" : "", p->title);
        put_panel_data(stream, p, i + 1);
        fputs("set title ", stream);
        put_string(stream, title);
        free(title);
        fprintf(stream, " noenhanced\nunset object; set size %s\n",
                p->kind == PANEL_CIRCLE || p->kind == MAP_FIELD ? "ratio -1" : "noratio");
        put_axis(stream, f, p, false);
        put_axis(stream, f, p, true);
        (is_map(p) ? put_text_map : put_text_curves)(stream, p, i + 1);
        fputc('\n', stream);
    }
}
