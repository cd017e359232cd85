#include "io/plot/styles.h"

/* The colours are Okabe and Ito's, which readers with any common colour blindness can tell apart.
 * Marks have gnuplot's numbers: from 4 on, an even one is open and the next is filled. */
static const struct {
    unsigned colour, grey;
    const char *dashes;
    int mark;
} STYLES[STYLE_COUNT + 1] = {
    {0x000000, 0x00, "1,2.5", 4},       {0x0072B2, 0x00, "", 6},      {0x009E73, 0x00, "6,3.5", 8},
    {0xD55E00, 0x00, "10,3,1.5,3", 12}, {0xCC79A7, 0x78, "", 10},     {0x56B4E9, 0x78, "6,3.5", 14},
    {0xE69F00, 0x78, "10,3,1.5,3", 2},  {0x0072B2, 0x78, "1,2.5", 1}, {0x009E73, 0x00, "3,7", 3},
    {0xD55E00, 0x00, "15,4", 5},        {0xAAAAAA, 0xB4, "", 6}};

static unsigned grey(unsigned level) {
    return 0x010101 * level;
}

static colour between(unsigned from, unsigned to, double share) {
    colour c;
    unsigned mixed = 0;
    for (int shift = 0; shift < 24; shift += 8)
        mixed |=
            (unsigned)lround((1 - share) * (from >> shift & 0xff) + share * (to >> shift & 0xff))
            << shift;
    snprintf(c.text, sizeof c.text, "#%06X", mixed & 0xffffff);
    return c;
}

static colour paler(int style, bool mono, double share) {
    return between(mono ? grey(STYLES[style].grey) : STYLES[style].colour, 0xffffff, share);
}

colour line_colour(int style, bool mono) {
    return paler(style, mono, 0);
}

const char *line_dashes(int style) {
    return STYLES[style].dashes;
}

/* Each is darker than the one before. */
colour scheme_colour(int scheme, bool mono) {
    return paler(scheme, mono, mono ? 0.94 - 0.14 * scheme : 0.92 / (1 + 0.5 * scheme));
}

colour field_colour(double share, bool mono) {
    if (mono)
        return between(0xffffff, grey(0x60), (1 + share) / 2);
    return between(0xffffff, share < 0 ? 0x2F7DB8 : 0xD55E00, fmin(1, fabs(share)));
}

colour unstable_colour(bool mono) {
    return mono ? (colour){"#FFFFFF"} : (colour){"#F9C9B8"};
}

colour unstable_shade(bool mono) {
    return mono ? (colour){"#EBEBEB"} : (colour){"#FBE5DD"};
}

void put_styles(FILE *stream, bool mono) {
    fputs("\n# Styles 1 to 4 are CIS, GSIS-I, GSIS-II and HOLO; the last is for references.\n",
          stream);
    for (int i = 0; i <= STYLE_COUNT; i++)
        fprintf(
            stream,
            *STYLES[i].dashes ? "set style line %d linecolor '%s' linewidth %g dashtype (%s)\n"
                              : "set style line %d linecolor '%s' linewidth %g dashtype solid%s\n",
            i + 1, line_colour(i, mono).text, i == STYLE_REFERENCE ? 2.8 : 1.1, STYLES[i].dashes);
    fputs("set border linewidth 0.6; set tics scale 0.8,0.4; set xtics offset 0,(kind eq 'svg' ? "
          "0.33 : 0.12); set ytics "
          "offset 0.4,0\n"
          "set grid linetype 1 linewidth 0.3 linecolor '#DDDDDD'; unset key; unset colorbox\n",
          stream);
}

void put_pen(FILE *stream, const series *s, bool mono) {
    int mark = STYLES[s->style].mark;
    if (s->drawing == DRAW_LINE)
        fprintf(stream, "linestyle %d", s->style + 1);
    else if (s->drawing == DRAW_BAND)
        fprintf(stream, "linewidth 4 linecolor '%s'", paler(s->style, mono, 0.72).text);
    else if (s->drawing == DRAW_THIN)
        fputs("linewidth 0.5 linecolor 'black'", stream);
    else if (s->drawing == DRAW_DOTS)
        fprintf(stream, "pointtype 7 pointsize 0.4*dot linewidth 0.2 linecolor '%s'",
                line_colour(s->style, mono).text);
    else
        fprintf(stream, "pointtype %d pointsize %g*dot linewidth 0.7 linecolor '%s'",
                mark | (s->drawing == DRAW_FILLED && mark >= 4), mark <= 5 ? 1.9 : 2.2,
                line_colour(s->style, mono).text);
}

/* In the order in which they are taken. The first six serve a map that has rates of all sizes. */
static const double ROUND_RATES[] = {0.1,  0.9,    0.01, 0.5, 0.99, 0.3, 1e-3, 0.999, 0.7,  0.03,
                                     1e-4, 0.9999, 0.2,  0.4, 0.6,  0.8, 0.95, 1e-5,  1e-6, 0.003};

static void insert(rate_levels *l, double rate) {
    int place = l->count++;
    for (; place > 0 && l->at[place - 1] > rate; place--)
        l->at[place] = l->at[place - 1];
    l->at[place] = rate;
}

rate_levels levels_between(double least, double most) {
    rate_levels l = {1, {1}};
    for (size_t i = 0; i < KS_COUNT(ROUND_RATES) && l.count < MOST_LEVELS; i++)
        if (log10(ROUND_RATES[i]) > least && log10(ROUND_RATES[i]) < most)
            insert(&l, ROUND_RATES[i]);
    return l;
}

rate_levels choose_levels(const figure *f) {
    double least = INFINITY, most = -INFINITY;
    bool found = false;
    for (size_t i = 0; i < f->panel_count; i++) {
        const panel *p = f->panels[i];
        for (size_t cell = 0; p->kind == MAP_RATES && cell < p->rows * p->columns; cell++) {
            least = fmin(least, p->cells[cell]);
            most = fmax(most, p->cells[cell]);
            found = true;
        }
    }
    return found ? levels_between(least, most) : (rate_levels){0};
}

/* From pale yellow through green to blue, ever darker. */
colour band_colour(const rate_levels *l, int band, bool mono) {
    static const unsigned STOPS[] = {0xFBF8CC, 0xB5E0B4, 0x55B5C1, 0x2F7DB8, 0x2C4390};
    enum { LAST = KS_COUNT(STOPS) - 1 };
    double share = band / fmax(1, l->count - 1), place = share * LAST;
    size_t below = (size_t)fmin(place, LAST - 1);
    return mono ? between(grey(0xF2), grey(0x48), share)
                : between(STOPS[below], STOPS[below + 1], place - (double)below);
}
