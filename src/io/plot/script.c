#include "io/plot/script.h"

#include <ctype.h>
#include <string.h>

#include "io/plot/map.h"
#include "kinetic/schemes.h"

/* ---- The data ---- */

static void put_value(FILE *stream, double value, int digits, char after) {
    if (isfinite(value))
        fprintf(stream, "%.*g%c", digits, value + 0.0, after);
    else
        fprintf(stream, "NaN%c", after);
}

/* A title may hold the name of a user's file, which must not end the comment. */
static void put_comment(FILE *stream, char *text) {
    for (char *c = text; *c; c++)
        if (iscntrl((unsigned char)*c) || *c == '\\' || *c == '`' || *c == '@')
            *c = ' ';
    fprintf(stream, "\n# %s\n", text);
}

/* The blocks $NAME1_1, $NAME1_2, ... of the series that have something to draw. */
static void put_series_data(FILE *stream, const panel *p, const char *name, size_t number) {
    for (size_t n = 0; n < p->series_count; n++) {
        const series *s = &p->series[n];
        if (!is_drawable(s))
            continue;
        put_comment(stream, p->title ? scratch_text("%s; %s: %s, %s", p->title, s->label,
                                                    p->x.label, p->y.label)
                                     : scratch_text("where %s meets another curve", s->label));
        fprintf(stream, "$%s%zu_%zu << EOD\n", name, number, n + 1);
        for (size_t i = 0; i < s->count * (s->frames + 1); i++)
            put_value(stream, s->points[i], 9, (i + 1) % (s->frames + 1) ? ' ' : '\n');
        fputs("EOD\n", stream);
    }
}

/* The blocks of its series, and $panel1 of its cells. */
static void put_panel_data(FILE *stream, const panel *p, size_t number) {
    static const char *const CELLS_HOLD[] = {
        [MAP_RATES] = "log10 e", [MAP_SCHEMES] = "the scheme, from 0", [MAP_FIELD] = "the field"};
    put_series_data(stream, p, "panel", number);
    if (!p->cells)
        return;
    put_comment(stream, scratch_text("%s: %s, with %s along each row and %s down the rows",
                                     p->title, CELLS_HOLD[p->kind], p->x.label, p->y.label));
    fprintf(stream, "$panel%zu << EOD\n", number);
    for (size_t i = 0; i < p->columns * p->rows; i++)
        put_value(stream, p->cells[i], 4, (i + 1) % p->columns ? ' ' : '\n');
    fputs("EOD\n", stream);
}

/* ---- The panels ---- */

#define AND ", \\\n     "

/* Adds to a plot command either the pale bands, which go under all else, or the other series. */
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

static void put_curves(const printer *out, const placed_panel *place, size_t number) {
    const panel *p = place->panel;
    bool shows_limit = p->kind == PANEL_RATES && place->y.range.to > 1;
    fputs("set grid back\n", out->stream);
    if (shows_limit)
        fprintf(
            out->stream,
            "set object rectangle from graph 0, first %.9g to graph 1, graph 1 behind fillcolor "
            "'%s' fillstyle solid noborder\n",
            fmax(1, place->y.range.from), unstable_shade(out->mono).text);
    if (p->kind == PANEL_CIRCLE)
        fprintf(
            out->stream,
            "set object circle at 0,0 size 1 behind linewidth 0.5 fillcolor '%s' fillstyle solid "
            "border linecolor '#555555'\n",
            out->mono ? "#F2F2F2" : "#E8F1F8");
    fputs(shows_limit ? "plot 1 with lines linewidth 0.5 linecolor '#555555'" : "plot NaN",
          out->stream);
    put_all_series(out, &place->overlaps, "overlap", number, true);
    put_all_series(out, p, "panel", number, false);
    put_all_series(out, &place->overlaps, "overlap", number, false);
}

static void put_map(const printer *out, const placed_panel *place, const rate_levels *levels,
                    size_t number) {
    enum { CROSS_SPACING = 7 };
    FILE *stream = out->stream;
    map m;
    start_map(&m, place, levels, out->mono);
    put_lattice(stream, &m, number, m.unstable, CROSS_SPACING);
    put_contours(stream, &m, number);
    fprintf(stream,
            "set tics front; unset grid\nplot NaN" AND
            "for [n = 1:words(fills)] $contour%zu index n-1 using 1:2 axes x2y2 with filledcurves "
            "closed fillcolor rgb word(fills, n) fillstyle solid noborder",
            number);
    fprintf(stream, AND "$lattice%zu_%d axes x2y2 with points " CROSS_PEN, number, m.unstable);
    fprintf(stream,
            AND "for [w in '0.4 1.2'] $contour%zu using 1:($3 == w+0 ? $2 : 1/0) axes x2y2 with "
                "lines linecolor 'black' linewidth w+0",
            number);
    put_all_series(out, place->panel, "panel", number, false);
}

static void put_panel(const printer *out, const page_layout *page, size_t index) {
    const placed_panel *place = &page->places[index];
    fprintf(out->stream,
            "\n# Panel %zu\nset lmargin at screen %.1f/width; set rmargin at screen %.1f/width\n"
            "set bmargin at screen %.1f/height; set tmargin at screen %.1f/height\n",
            index + 1, place->left, place->left + place->x.length, place->bottom,
            place->bottom + place->y.length);
    put_axis(out->stream, &place->x, out->by);
    put_axis(out->stream, &place->y, out->by);
    if (is_map(place->panel))
        put_map(out, place, &page->legend.levels, index + 1);
    else
        put_curves(out, place, index + 1);
    fputs("\nunset object\n", out->stream);
}

/* ---- The terminals ---- */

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
static void put_picture_terminals(FILE *stream, const page_layout *page) {
    bool printed = page->figure->width > 0;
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
    if (count_frames(page->figure) > 1)
        fputs("if (kind eq 'gif') { dot = 0.5\n"
              "    set terminal gif animate delay 50 size 1.5*width,1.5*height font 'sans,9' "
              "linewidth 2 }\n",
              stream);
}

static void put_terminals(FILE *stream, const page_layout *page, const char *kind,
                          const char *stem) {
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
    fprintf(stream, ".'.'.kind }\nwidth = %.1f; height = %.1f  # in points\n", page->width,
            page->height);
    if (latex)
        fprintf(stream,
                "if (kind eq 'tex') { dot = 1./3\n"
                "    set terminal cairolatex pdf input blacktext " IN_POINTS
                " linewidth 4 \\\n        header '%s' }\n",
                LATEX_HEADER);
    else
        put_picture_terminals(stream, page);
    fputs("if (!exists('dot')) { exit error 'this script cannot draw that kind; ask kinstab for "
          "it' }\n"
          "if (out ne '') { set output out }\n",
          stream);
}

/* ---- The texts, and the whole script ---- */

static bool is_labelled_alike(const drawn_axis *a, const drawn_axis *b) {
    return a->labelled && b->labelled && !strcmp(a->range.label, b->range.label);
}

/* Neighbours with the same label have it once, in their middle. */
static void print_x_label(const printer *out, const page_layout *page, size_t i) {
    const placed_panel *place = &page->places[i], *last = place;
    double depth = labels_depth(&place->x);
    if (i % page->columns && is_labelled_alike(&place->x, &place[-1].x))
        return;
    while (++i < page->figure->panel_count && i % page->columns &&
           is_labelled_alike(&place->x, &last[1].x))
        depth = fmax(depth, labels_depth(&(++last)->x));
    print_lines(out, (place->left + last->left + last->x.length) / 2,
                place->bottom - depth - LINE_HEIGHT / 2.0, CENTRED, place->x_label);
}

static void print_y_label(const printer *out, const page_layout *page, size_t i) {
    const placed_panel *place = &page->places[i], *last = place;
    double depth = labels_depth(&place->y);
    if (i >= page->columns && is_labelled_alike(&place->y, &page->places[i - page->columns].y))
        return;
    while ((i += page->columns) < page->figure->panel_count &&
           is_labelled_alike(&place->y, &page->places[i].y)) {
        last = &page->places[i];
        depth = fmax(depth, labels_depth(&last->y));
    }
    print_lines(
        out, place->left - depth - 1 - LINE_HEIGHT * ((double)count_lines(place->y_label) - 0.5),
        (last->bottom + place->bottom + place->y.length) / 2, CENTRED | UPWARDS, place->y_label);
}

static void print_title(const printer *out, const placed_panel *place) {
    double height = fmax(LINE_HEIGHT, lines_height(place->heading) + lines_height(place->title));
    double x = place->left + letter_room(place),
           y = place->bottom + place->y.length + 3 + (height - LINE_HEIGHT / 2.0);
    print_lines(out, place->left, y, VERBATIM, place->letter);
    print_lines(out, x, y, VERBATIM, place->heading);
    print_lines(out, x, y - lines_height(place->heading), FLUSH_LEFT, place->title);
}

static void put_texts(const printer *out, const page_layout *page) {
    double top = page->height - PAGE_EDGE - LINE_HEIGHT / 2.0,
           above_note = PAGE_EDGE + lines_height(page->note);
    fputs("\n# The texts and the legend, in points from the lower left corner\n"
          "set lmargin at screen 0; set rmargin at screen 1; set bmargin at screen 0; set tmargin "
          "at screen 1\n"
          "unset logscale; unset grid; unset xtics; unset ytics; unset border\n",
          out->stream);
    print_lines(out, page->width / 2, top, CENTRED | VERBATIM, page->title);
    top -= lines_height(page->title);
    print_lines(out, page->width / 2, top, CENTRED, page->subtitle);
    if (count_frames(page->figure) > 1)
        fprintf(out->stream, "set label sprintf('iteration %%d', frame) at %.1f,%.1f center\n",
                page->width / 2, top - lines_height(page->subtitle));
    for (size_t i = 0; i < page->figure->panel_count; i++) {
        print_title(out, &page->places[i]);
        print_x_label(out, page, i);
        print_y_label(out, page, i);
        if (is_map(page->places[i].panel))
            print_map_names(out, &page->places[i], &page->legend.levels);
    }
    print_legend(out, &page->legend, PAGE_EDGE, above_note);
    print_lines(out, page->width / 2, above_note - LINE_HEIGHT / 2.0, CENTRED, page->note);
    fputs("plot [0:width][0:height] NaN\nunset label; unset arrow; unset object\n", out->stream);
}

/* An EPS that a user draws from the script gets the tags of render.c's put_tagged_fonts. gnuplot
 * reads it byte by byte, since reading it as text would undo PostScript's escapes, and a shell
 * would need the file's name. That is too slow for kinstab's own drawing, whose `out` is empty. */
static const char TAG_EPS_FONTS[] =
    "\n# cairo names all subsets of a font alike, and Ghostscript then makes Type 3 fonts of "
    "them.\n"
    "# So an EPS is read back, and each subset gets a name of its own.\n"
    "if (kind eq 'eps' && out ne '') {\n"
    "    reset; stats out binary format='%uchar' using ($1 == 10) nooutput\n"
    "    array text[int(STATS_sum)]; n = 1; row = ''\n"
    "    take(c) = c == 10 ? (text[n] = row, row = '', n = n + 1) : (row = row.sprintf('%c', c), "
    "c)\n"
    "    stats out binary format='%uchar' using (take(int($1))) nooutput\n"
    "    set print out\n"
    "    do for [n = 1:|text|] { row = text[n]\n"
    "        print row[1:11] ne '/FontName /' ? row : \\\n"
    "              sprintf('/FontName /F%.0f-%d-', STATS_sum, n).row[12:] }\n"
    "    unset print }\n";

void write_script(FILE *stream, const page_layout *page, const char *kind, const char *stem) {
    const figure *f = page->figure;
    printer out = {stream, strcmp(kind, "tex") ? SET_BY_GNUPLOT : SET_BY_LATEX, f->mono};
    put_terminals(stream, page, kind, stem);
    for (size_t i = 0; i < f->panel_count; i++) {
        put_panel_data(stream, f->panels[i], i + 1);
        put_series_data(stream, &page->places[i].overlaps, "overlap", i + 1);
    }
    if (count_frames(f) > 1)
        fprintf(stream, "\ndo for [frame = 0:%zu] {", count_frames(f) - 1);
    put_styles(stream, f->mono);
    fputs("set multiplot\n", stream);
    for (size_t i = 0; i < f->panel_count; i++)
        put_panel(&out, page, i);
    put_texts(&out, page);
    fprintf(stream, "unset multiplot\n%sunset output\n", count_frames(f) > 1 ? "}\n" : "");
    fputs(out.by == SET_BY_LATEX ? "" : TAG_EPS_FONTS, stream);
}

/* ---- A plot in characters ---- */

/* The frame, if a character is taken to be 5 points wide and 10 high. */
enum { FRAME_WIDTH = 400, FRAME_HEIGHT = 230 };

static void put_text_axis(FILE *stream, const figure *f, const panel *p, bool vertical,
                          drawn_axis *r) {
    start_axis(r, f, p, vertical);
    choose_ticks(r, vertical ? FRAME_HEIGHT : FRAME_WIDTH);
    r->slanted = false;
    put_axis(stream, r, SET_PLAIN);
    fprintf(stream, "set %clabel ", vertical ? 'y' : 'x');
    put_string(stream, r->range.label);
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

/* Characters show the contours of a field, the region of each scheme, or the unstable one. */
static void put_text_map(FILE *stream, const placed_panel *place, size_t number) {
    enum { SPACING = 4 };
    panel_kind kind = place->panel->kind;
    map m;
    start_map(&m, place, &(rate_levels){1, {1}}, false);
    int bands = kind == MAP_FIELD ? 0 : m.border_count;
    for (int band = 1; band <= bands; band++)
        put_lattice(stream, &m, number, band, SPACING);
    put_contours(stream, &m, number);
    put_text_curves(stream, place->panel, number);
    for (int band = 1; band <= bands; band++)
        fprintf(stream, ", $lattice%zu_%d axes x2y2 with points title '%s'%s", number, band,
                kind == MAP_RATES ? "unstable" : ks_schemes[band - 1].label,
                kind == MAP_RATES ? " pointtype '#'" : "");
    if (kind == MAP_FIELD && !place->panel->series_count)
        fprintf(stream, ", $contour%zu using 1:($3 > 0 ? $2 : 1/0) axes x2y2 with lines notitle",
                number);
}

void write_text_plot(FILE *stream, const figure *f) {
    fputs("set encoding utf8\nset terminal dumb noenhanced nofeed size 100,32\n"
          "set key below noenhanced\nset tics scale 1,0\n",
          stream);
    for (size_t i = 0; i < f->panel_count; i++) {
        const panel *p = f->panels[i];
        char *title = scratch_text("%s%s%s", p->heading ? p->heading : "",
                                   p->heading && *p->title ? "\n" : "", p->title);
        put_panel_data(stream, p, i + 1);
        fputs("set title ", stream);
        put_string(stream, title);
        fprintf(stream, " noenhanced\nunset object; set size %s\n",
                p->kind == PANEL_CIRCLE || p->kind == MAP_FIELD ? "ratio -1" : "noratio");
        placed_panel place = {.panel = p};
        put_text_axis(stream, f, p, false, &place.x);
        put_text_axis(stream, f, p, true, &place.y);
        if (is_map(p))
            put_text_map(stream, &place, i + 1);
        else
            put_text_curves(stream, p, i + 1);
        fputc('\n', stream);
    }
}
