#include "io/write/document.h"

#include <stdlib.h>
#include <string.h>

#include "io/text.h"

/* A few signs are set as the equations beside them have them. */
static void put_latex(FILE *stream, const char *text) {
    static const char *const SIGNS[][2] = {
        {"φ", "\\phi"}, {"⁻¹", "^{-1}"}, {"|", "|"}, {"<", "<"}, {">", ">"}};
    while (*text) {
        size_t i = 0;
        while (i < KS_COUNT(SIGNS) && strncmp(text, SIGNS[i][0], strlen(SIGNS[i][0])) != 0)
            i++;
        if (i < KS_COUNT(SIGNS))
            fprintf(stream, "$%s$", SIGNS[i][1]);
        else
            put_latex_character(stream, text);
        text = i < KS_COUNT(SIGNS) ? text + strlen(SIGNS[i][0]) : next_character(text);
    }
}

static void put_between(const document *d, const char *before, const char *text,
                        const char *after) {
    fputs(before, d->stream);
    if (d->format == FORMAT_LATEX)
        put_latex(d->stream, text);
    else
        fputs(text, d->stream);
    fputs(after, d->stream);
}

void begin_document(const document *d, const char *title) {
    if (d->format == FORMAT_LATEX)
        put_between(d,
                    "\\documentclass{article}\n\\usepackage{amsmath,graphicx}\n"
                    "\\addtolength{\\textwidth}{4cm}\\addtolength{\\hoffset}{-2cm}\n"
                    "\\setlength{\\parindent}{0pt}\\setlength{\\parskip}{1ex}\n"
                    "% Shrinks a table that is wider than the page.\n"
                    "\\newcommand{\\fit}[1]{\\resizebox{\\ifdim\\width>"
                    "\\linewidth\\linewidth\\else\\width\\fi}{!}{#1}}\n"
                    "\\begin{document}\n\\section*{",
                    title, "}\n\n");
    else
        put_between(d, d->format == FORMAT_MARKDOWN ? "# " : "", title, "\n\n");
}

void end_document(const document *d) {
    fputs(d->format == FORMAT_LATEX ? "\\end{document}\n" : "", d->stream);
}

/* A heading may hold the name of a user's file. */
void put_heading(const document *d, const char *format, ...) {
    char *text = FORMATTED(format);
    if (d->format == FORMAT_LATEX) {
        put_between(d, "\\subsection*{", text, "}\n");
    } else if (d->format == FORMAT_MARKDOWN) {
        fputs("## ", d->stream);
        for (const char *c = text; *c; c++)
            fprintf(d->stream, strchr("\\`*<[&$", *c) ? "\\%c" : "%c",
                    strchr("\r\n", *c) ? ' ' : *c);
        fputc('\n', d->stream);
    } else {
        fprintf(d->stream, "%s\n", text);
        for (size_t i = utf8_width(text); i > 0; i--)
            fputc('-', d->stream);
    }
    fputc('\n', d->stream);
    free(text);
}

void put_wrapped(FILE *stream, const char *text, int first_indent, int indent) {
    enum { WIDTH = 96 };
    int column = first_indent < 0 ? -first_indent : fprintf(stream, "%*s", first_indent, "");
    for (bool first = true; *text; first = false) {
        size_t length = strcspn(text, " ");
        int width = 0;
        for (size_t i = 0; i < length; i++)
            width += (text[i] & 0xc0) != 0x80;
        if (!first && column + 1 + width > WIDTH)
            column = fprintf(stream, "\n%*s", indent, "") - 1;
        else if (!first)
            column += fprintf(stream, " ");
        fwrite(text, 1, length, stream);
        column += width;
        text += length + strspn(text + length, " ");
    }
    fputc('\n', stream);
}

void put_paragraph(const document *d, const char *format, ...) {
    char *text = FORMATTED(format);
    if (d->format == FORMAT_LATEX)
        put_between(d, "", text, "\n");
    else
        put_wrapped(d->stream, text, 0, 0);
    fputc('\n', d->stream);
    free(text);
}

void put_equation(const document *d, const char *plain, const char *latex) {
    if (d->format == FORMAT_TEXT)
        fprintf(d->stream, "    %s\n\n", plain);
    else
        fprintf(d->stream, d->format == FORMAT_LATEX ? "\\[ %s \\]\n" : "$$\n%s\n$$\n\n", latex);
}

/* A part that is only the round-off of the other is left out. */
static char *complex_text(cplx z, int digits) {
    double re = creal(z) + 0.0, im = cimag(z), noise = 1e-14 * cabs(z);
    if (isnan(re) || isnan(im))
        return new_text("-");
    if (fabs(im) <= noise)
        return new_text("%.*g", digits, re);
    return fabs(re) <= noise ? new_text("%.*gi", digits, im)
                             : new_text("%.*g%+.*gi", digits, re, digits, im);
}

/* Row 0 and column 0 hold the names. */
static char *cell(const number_grid *g, size_t row, size_t column) {
    if (row == 0)
        return new_text("%s", column ? g->column_names[column - 1] : "");
    if (column == 0)
        return g->row_names ? new_text("%s", g->row_names[row - 1]) : new_text("%zu", row);
    return complex_text(g->values[(row - 1) * g->columns + column - 1], g->digits);
}

static size_t column_width(const number_grid *g, size_t column) {
    size_t width = 0;
    for (size_t row = 0; row <= g->rows; row++) {
        char *text = cell(g, row, column);
        width = utf8_width(text) > width ? utf8_width(text) : width;
        free(text);
    }
    return width;
}

/* 1.5e-07 becomes 1.5 x 10^-7. */
static void put_latex_number(FILE *stream, char *text) {
    fputc('$', stream);
    while (*text) {
        if (*text == 'e')
            fprintf(stream, "{\\times}10^{%ld}", strtol(text + 1, &text, 10));
        else
            fputc(*text++, stream);
    }
    fputc('$', stream);
}

static void put_row(const document *d, const number_grid *g, size_t row) {
    static const struct {
        const char *first, *between, *last;
    } MARKUP[] = {[FORMAT_TEXT] = {"  ", "  ", ""},
                  [FORMAT_MARKDOWN] = {"| ", " | ", " |"},
                  [FORMAT_LATEX] = {"", " & ", " \\\\"}};
    for (size_t column = 0; column <= g->columns; column++) {
        char *text = cell(g, row, column);
        fputs(column ? MARKUP[d->format].between : MARKUP[d->format].first, d->stream);
        if (d->format != FORMAT_LATEX)
            fprintf(d->stream, "%*s%s", (int)(column_width(g, column) - utf8_width(text)), "",
                    text);
        else if (row && column)
            put_latex_number(d->stream, text);
        else
            put_latex(d->stream, text);
        free(text);
    }
    fputs(MARKUP[d->format].last, d->stream);
}

void put_grid(const document *d, const number_grid *g) {
    bool latex = d->format == FORMAT_LATEX, markdown = d->format == FORMAT_MARKDOWN;
    put_between(d, "", g->caption, markdown ? "\n" : "");
    if (latex)
        fprintf(d->stream, "\\\\*[1ex]\n\\fit{\\begin{tabular}{l|*{%zu}{r}}", g->columns);
    for (size_t row = 0; row <= g->rows; row++) {
        fputc('\n', d->stream);
        put_row(d, g, row);
        fputs(latex && row == 0 ? " \\hline" : "", d->stream);
        for (size_t column = 0; markdown && row == 0 && column <= g->columns; column++)
            fputs(column ? "--:|" : "\n|--:|", d->stream);
    }
    fputs(latex ? "\n\\end{tabular}}\n\n" : "\n\n", d->stream);
}
