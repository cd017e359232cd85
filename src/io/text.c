#include "io/text.h"

#include <ctype.h>
#include <string.h>

size_t utf8_length(const char *text) {
    const unsigned char *c = (const unsigned char *)text;
    if (*c < 0xc2 || *c >= 0xf5)
        return *c < 0x80;
    size_t length = 2U + (*c >= 0xe0) + (*c >= 0xf0);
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

/* ---- Words as people type them ---- */

bool same_word(const char *a, const char *b, bool (*is_ignored)(char c)) {
    for (;; a++, b++) {
        while (*a && is_ignored(*a))
            a++;
        while (*b && is_ignored(*b))
            b++;
        if (!*a || tolower((unsigned char)*a) != tolower((unsigned char)*b))
            return !*a && !*b;
    }
}

/* The fewest insertions, deletions, changes and swaps of neighbours that turn a into b (Damerau and
 * Levenshtein's distance). d[i][j] is that between their first i and j characters. */
static size_t distance(const char *a, const char *b) {
    enum { MOST = 32 };
    size_t m = strlen(a), n = strlen(b), d[MOST][MOST] = {{0}};
    if (m >= MOST || n >= MOST)
        return MOST;
    for (size_t i = 0; i <= m; i++)
        for (size_t j = 0; j <= n; j++) {
            d[i][j] = i + j;
            if (i == 0 || j == 0)
                continue;
            size_t shorter = d[i - 1][j] < d[i][j - 1] ? d[i - 1][j] : d[i][j - 1];
            size_t best = d[i - 1][j - 1] +
                          (tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] &&
                d[i - 2][j - 2] < shorter)
                shorter = d[i - 2][j - 2];
            d[i][j] = best <= shorter ? best : shorter + 1;
        }
    return d[m][n];
}

/* A name that holds the whole word is as near as one with a single slip. */
static size_t slips(const char *word, const char *name) {
    return strlen(word) > 2 && strstr(name, word) ? 1 : distance(word, name);
}

const char *nearer_name(const char *word, const char *best, const char *name) {
    size_t to_beat = best ? slips(word, best) : 2 + strlen(word) / 3;
    return slips(word, name) < to_beat ? name : best;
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
