#include "io/text.h"

#include <ctype.h>
#include <string.h>

size_t utf8_length(const char *text) {
    const unsigned char *c = (const unsigned char *)text;
    size_t length = *c < 0x80   ? 1
                    : *c < 0xc2 ? 0
                    : *c < 0xe0 ? 2
                    : *c < 0xf0 ? 3
                    : *c < 0xf5 ? 4
                                : 0;
    for (size_t i = 1; i < length; i++)
        if ((c[i] & 0xc0) != 0x80)
            return 0;
    return length;
}

size_t utf8_width(const char *text) {
    size_t width = 0;
    for (; *text; text++)
        width += (*text & 0xc0) != 0x80;
    return width;
}

char *trim(char *text) {
    static const char BLANKS[] = " \t\f\v";
    text += strspn(text, BLANKS);
    size_t length = strlen(text);
    while (length && strchr(BLANKS, text[length - 1]))
        text[--length] = '\0';
    return text;
}

const char *next_character(const char *text) {
    return text + (utf8_length(text) ? utf8_length(text) : 1);
}

/* ---- LaTeX ---- */

/* Characters and their LaTeX mathematics, as pairs between blanks. */
static const char GREEK[] =
    "α \\alpha β \\beta γ \\gamma δ \\delta ε \\varepsilon ζ \\zeta η \\eta θ \\theta ι \\iota "
    "κ \\kappa λ \\lambda μ \\mu ν \\nu ξ \\xi π \\pi ρ \\rho σ \\sigma τ \\tau υ \\upsilon "
    "φ \\varphi χ \\chi ψ \\psi ω \\omega Γ \\Gamma Δ \\Delta Θ \\Theta Λ \\Lambda Ξ \\Xi Π \\Pi "
    "Σ \\Sigma Φ \\Phi Ψ \\Psi Ω \\Omega ";
static const char SIGNS[] = "∞ \\infty ° ^\\circ × \\times · \\cdot ± \\pm − - ≤ \\le ≥ \\ge "
                            "≈ \\approx ≪ \\ll ≫ \\gg → \\to √ \\surd ∂ \\partial ∇ \\nabla "
                            "₀ _0 ₁ _1 ₂ _2 ₃ _3 ₄ _4 ² ^2 ³ ^3 ₙ _n ᵣ _r ";
/* The same for LaTeX's text, where these would be commands or come out as other glyphs. */
static const char SPECIALS[] = "\\ \\textbackslash{} { \\{ } \\} $ \\$ & \\& # \\# % \\% _ \\_ "
                               "^ \\^{} ~ \\~{} < \\textless{} > \\textgreater{} | \\textbar{} "
                               "` \\`{} \" \\texttt{\\char34} – -- — --- ";

/* What the table has for the text's first character, up to a blank; or NULL. */
static const char *entry_for(const char *table, const char *text) {
    size_t length = (size_t)(next_character(text) - text);
    for (; *table; table = strchr(strchr(table, ' ') + 1, ' ') + 1)
        if (!strncmp(table, text, length) && table[length] == ' ')
            return table + length + 1;
    return NULL;
}

const char *greek_in_latex(const char *text) {
    return entry_for(GREEK, text);
}

void put_latex_character(FILE *stream, const char *text) {
    const char *math = greek_in_latex(text) ? greek_in_latex(text) : entry_for(SIGNS, text),
               *special = entry_for(SPECIALS, text);
    if (math)
        fprintf(stream, "$%.*s$", (int)strcspn(math, " "), math);
    else if (special)
        fwrite(special, 1, strcspn(special, " "), stream);
    else if (!strncmp(text, "--", 2))
        fputs("-{}", stream);
    else if (iscntrl((unsigned char)*text) || !utf8_length(text))
        fputc(' ', stream);
    else
        fwrite(text, 1, utf8_length(text), stream);
}
