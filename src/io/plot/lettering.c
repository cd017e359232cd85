#include "io/plot/lettering.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "io/message.h"
#include "io/text.h"

/* Between single quotes gnuplot expands nothing. A quote, a control character, or a backslash that
 * might escape one of them goes into a double-quoted piece of its own, as an octal code. */
void put_string(FILE *stream, const char *text) {
    fputc('\'', stream);
    for (size_t length; *text; text += length ? length : 1) {
        unsigned char c = (unsigned char)*text;
        length = utf8_length(text);
        if (c == '\n')
            fputs("'.\"\\n\".'", stream);
        else if (length == 0 || c < ' ' || c == 0x7f || c == '\'' ||
                 (c == '\\' && !isalpha((unsigned char)text[1])))
            fprintf(stream, "'.\"\\%03o\".'", c);
        else
            fwrite(text, 1, length, stream);
    }
    fputc('\'', stream);
}

static const char *put_character(FILE *out, const char *text, typesetter by) {
    if (by == SET_BY_LATEX) {
        fputs(*text == '[' ? "\\relax" : "", out); /* or it might open an optional argument */
        put_latex_character(out, text);
    } else {
        fputs(by == SET_BY_GNUPLOT && strchr("\\^_@&~{}", *text) ? "\\" : "", out);
        fwrite(text, 1, (size_t)(next_character(text) - text), out);
    }
    return next_character(text);
}

static bool ends_word(char c) {
    return strchr(" ,/()\n", c);
}

static size_t count_letters(const char *text) {
    size_t count = 0;
    while (isalpha((unsigned char)text[count]))
        count++;
    return count;
}

/* The digit of ₀ to ₉, or -1. */
static int subscript_at(const char *text) {
    return !strncmp(text, "₀", 2) && utf8_length(text) && (unsigned char)text[2] <= 0x89
               ? (unsigned char)text[2] - 0x80
               : -1;
}

/* Each of these sets a word of its own kind, and returns what follows; or NULL. */

/* A negative number gets a true minus sign, and 2e-05 becomes 2 × 10⁻⁵. */
static const char *put_number_word(FILE *out, const char *text, typesetter by) {
    bool latex = by == SET_BY_LATEX, negative = *text == '-';
    const char *minus = latex ? "-" : "−", *times = latex ? "\\times" : "×";
    const char *digits = text + negative, *end = digits + strspn(digits, "0123456789.");
    char *after = NULL;
    long power = *end == 'e' ? strtol(end + 1, &after, 10) : 0;
    bool has_power = after > end + 1, is_one = has_power && end == digits + 1 && *digits == '1';
    if (end == digits || !ends_word(*(has_power ? after : end)) || !(has_power || negative))
        return NULL;
    fprintf(out, "%s%s", latex ? "$" : "", negative ? minus : "");
    if (!is_one)
        fprintf(out, "%.*s%s", (int)(end - digits), digits, has_power ? times : "");
    if (has_power)
        fprintf(out, "10^{%s%ld}", power < 0 ? minus : "", labs(power));
    fputs(latex ? "$" : "", out);
    return has_power ? after : end;
}

/* Greek letters and at most one Latin one, then perhaps a subscript: δΔt, e, u₂, δ_eff. */
static const char *put_symbol(FILE *out, const char *text, typesetter by) {
    bool latex = by == SET_BY_LATEX;
    const char *latin = text;
    while (greek_in_latex(latin))
        latin = next_character(latin);
    const char *subscript = latin + (count_letters(latin) == 1);
    size_t letters = *subscript == '_' && subscript == latin ? count_letters(subscript + 1) : 0;
    size_t digit = subscript_at(subscript) >= 0 ? strlen("₀") : 0;
    const char *end = subscript + (letters ? letters + 1 : digit);
    bool is_english = end == text + 1 && strchr("aAI", *text);
    if (subscript == text || !ends_word(*end) || is_english)
        return NULL;
    fputs(latex ? "$" : "", out);
    for (; text < subscript; text = next_character(text)) {
        const char *math = greek_in_latex(text);
        if (latex && math)
            fwrite(math, 1, strcspn(math, " ") + 1, out);
        else
            put_character(out, text, by);
    }
    if (letters)
        fprintf(out, latex ? "_{\\mathrm{%.*s}}" : "_{%.*s}", (int)letters, subscript + 1);
    else if (end > subscript)
        fprintf(out, "_{%d}", subscript_at(subscript));
    fputs(latex ? "$" : "", out);
    return end;
}

static const char *put_root(FILE *out, const char *text, typesetter by) {
    if (by != SET_BY_LATEX || strncmp(text, "√", strlen("√")) != 0)
        return NULL;
    text += strlen("√");
    fprintf(out, "$\\sqrt{\\mathrm{%.*s}}$", (int)count_letters(text), text);
    return text + count_letters(text);
}

static char *typeset(const char *text, typesetter by, bool has_symbols) {
    char *result;
    size_t size;
    FILE *out = present(open_memstream(&result, &size));
    for (const char *at = text, *next; *at; at = next) {
        bool starts_word = has_symbols && by != SET_PLAIN && (at == text || ends_word(at[-1]));
        next = starts_word ? put_number_word(out, at, by) : NULL;
        next = starts_word && !next ? put_symbol(out, at, by) : next;
        next = starts_word && !next ? put_root(out, at, by) : next;
        next = next ? next : put_character(out, at, by);
    }
    fclose(out);
    return as_scratch(present(result));
}

void put_tick_text(FILE *stream, const char *text, typesetter by) {
    char *set = typeset(text, by, true), *format = scratch_array(2 * strlen(set) + 1, 1),
         *end = format;
    for (const char *c = set; *c; c++)
        end = *c == '%' ? stpcpy(end, "%%") : stpncpy(end, c, 1);
    put_string(stream, format);
}

/* After DejaVu Sans, which is the widest of the usual fonts. East Asian glyphs are square. */
static double glyph_width(const char *text) {
    unsigned char c = (unsigned char)*text;
    if (strchr(" .,:;'|!/Iijl", c))
        return TYPE_SIZE * 0.32;
    if (strchr("()-frt", c))
        return TYPE_SIZE * 0.4;
    if (strchr("mwMW=%@", c) || c > 0xe2)
        return TYPE_SIZE * 0.95;
    return TYPE_SIZE * (isupper(c) ? 0.71 : 0.63);
}

double text_width(const char *text) {
    double widest = 0;
    /* A minus sign is twice as wide as a hyphen. */
    for (double width = *text == '-' ? glyph_width(text) : 0; *text; text = next_character(text)) {
        width = *text == '\n' ? 0 : width + glyph_width(text);
        widest = fmax(widest, width);
    }
    return widest;
}

size_t count_lines(const char *text) {
    size_t lines = text && *text;
    for (; text && *text; text++)
        lines += *text == '\n';
    return lines;
}

/* A line ends after a comma if it can, so that "Kn = 1" stays whole; else at a blank; else
 * anywhere. */
static const char *line_end(const char *text, double room) {
    const char *comma = NULL, *blank = NULL, *at = text;
    for (double width = 0; *at && *at != '\n'; at = next_character(at)) {
        blank = at > text && *at == ' ' ? at : blank;
        comma = at == blank && at[-1] == ',' ? at : comma;
        width += glyph_width(at);
        if (width > room && at > text)
            return comma ? comma : blank ? blank : at;
    }
    return at;
}

char *wrapped_text(const char *text, double width) {
    char *lines = scratch_array(text ? 2 * strlen(text) + 1 : 1, 1), *out = lines;
    while (text && *text) {
        const char *end = line_end(text, width);
        out = stpncpy(out, text, (size_t)(end - text));
        text = end + (*end == ' ' || *end == '\n');
        *out++ = *text ? '\n' : '\0';
    }
    return lines;
}

void print_lines(const printer *out, double x, double y, unsigned manner, const char *text) {
    typesetter by = manner & VERBATIM && out->by != SET_BY_LATEX ? SET_PLAIN : out->by;
    for (double down = 0; *text; text += *text == '\n') {
        char *line = scratch_text("%.*s", (int)strcspn(text, "\n"), text);
        char *set = typeset(line, by, !(manner & VERBATIM));
        fputs("set label ", out->stream);
        put_string(out->stream, set);
        fprintf(out->stream, " at %.1f,%.1f front%s%s%s\n", manner & UPWARDS ? x + down : x,
                manner & UPWARDS ? y : y - down, manner & CENTRED ? " center" : "",
                manner & UPWARDS ? " rotate by 90" : "", manner & VERBATIM ? " noenhanced" : "");
        text += strlen(line);
        down += LINE_HEIGHT;
    }
}

void print_box(const printer *out, double left, double bottom, double width, double height,
               const char *fill, bool outlined) {
    fprintf(out->stream,
            "set object rectangle from %.1f,%.1f to %.1f,%.1f fillcolor '%s' linewidth 0.4 "
            "fillstyle solid %s\n",
            left, bottom, left + width, bottom + height, fill,
            outlined ? "border linecolor 'black'" : "noborder");
}
