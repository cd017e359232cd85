#include "io/number.h"

#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* ---- Reading ---- */

static size_t digits_at(const char *text) {
    return strspn(text, "0123456789");
}

/* The length of the exponent at `text`, with its letter if it has one. */
static size_t exponent_length(const char *text, bool after_fraction) {
    bool letter = *text && strchr("eEdDqQ", *text),
         sign = text[letter] == '+' || text[letter] == '-';
    size_t digits = digits_at(text + letter + sign);
    bool is_fortran = sign && digits == 3 && after_fraction && text[4] != '.'; /* as in 1.0-100 */
    return (letter ? digits > 0 : is_fortran) ? letter + sign + digits : 0;
}

const char *scan_decimal(const char *text, char mark, double *value) {
    char plain[400];
    size_t at = *text == '+' || *text == '-', whole = digits_at(text + at), fraction = 0;
    at += whole;
    if (text[at] == mark) {
        fraction = digits_at(text + at + 1);
        at += mark == '.' || fraction ? 1 + fraction : 0;
    }
    size_t exponent = exponent_length(text + at, fraction > 0),
           letter = exponent && isalpha((unsigned char)text[at]);
    if (whole + fraction == 0 || at + exponent + 2 > sizeof plain)
        return NULL;
    for (size_t i = 0; i < at; i++)
        plain[i] = (char)(text[i] == mark ? '.' : text[i]);
    plain[at] = exponent ? 'e' : '\0';
    memcpy(plain + at + 1, text + at + letter, exponent - letter);
    plain[at + 1 + exponent - letter] = '\0';
    *value = strtod(plain, NULL);
    return text + at + exponent;
}

static const char *skip_word(const char *text, const char *word) {
    size_t length = strlen(word);
    return strncasecmp(text, word, length) == 0 && !isalpha((unsigned char)text[length])
               ? text + length
               : NULL;
}

static const char *scan_factor(const char *text, double *value) {
    text += strspn(text, " \t");
    const char *end = skip_word(text, "inf");
    if (end || (end = skip_word(text, "infinity")) || (end = skip_word(text, "∞"))) {
        *value = INFINITY;
        return end;
    }
    *value = 1;
    end = scan_decimal(text, '.', value);
    if (end && isinf(*value)) /* an overflow is no way to ask for the steady iteration */
        return NULL;
    const char *rest = end ? end + strspn(end, " ") : text, *pi = skip_word(rest, "pi");
    if (!pi && !(pi = skip_word(rest, "π")))
        return end;
    *value *= KS_PI;
    return pi;
}

const char *scan_number(const char *text, double *value) {
    const char *end = scan_factor(text, value);
    while (end) {
        const char *sign = end + strspn(end, " \t");
        double factor;
        const char *next = *sign == '*' || *sign == '/' ? scan_factor(sign + 1, &factor) : NULL;
        if (!next)
            break;
        *value = *sign == '*' ? *value * factor : *value / factor;
        end = isfinite(*value) ? next : NULL;
    }
    return end;
}

/* ---- Writing ---- */

number_text exact_text(double x) {
    number_text n;
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(n.text, sizeof n.text, "%.*g", digits, x + 0.0);
        if (strtod(n.text, NULL) == x)
            break;
    }
    return n;
}

number_text rounded_text(double x, int digits, int way) {
    number_text n;
    snprintf(n.text, sizeof n.text, "%.*g", digits, x);
    if (way * (strtod(n.text, NULL) - x) < 0)
        snprintf(n.text, sizeof n.text, "%.*g", digits,
                 x + way * 0.5 * pow(10, floor(log10(x)) + 1 - digits));
    return n;
}

/* ---- Writing without printf, for the millions of rows of a sweep ----
 *
 * A number is scaled by a power of ten until its digits are an integer, and those are looked up
 * four at a time. That serves exponents from -WIDEST to WIDEST, and printf the rest. */

enum { WIDEST = 99, ORIGIN = WIDEST + 2 };

static struct {
    double ten[2 * ORIGIN + 1];                       /* 10^e */
    double high[2 * ORIGIN + 1], low[2 * ORIGIN + 1]; /* 10^(16 - e), to 64 bits or more */
    char four_digits[10000][4];
} tables;

void prepare_numbers(void) {
    for (int e = -ORIGIN; e <= ORIGIN; e++) {
        long double scale = powl(10, 16 - e);
        tables.ten[e + ORIGIN] = (double)powl(10, e);
        tables.high[e + ORIGIN] = (double)scale;
        tables.low[e + ORIGIN] = (double)(scale - (double)scale);
    }
    for (int i = 0; i < 10000; i++)
        for (int place = 3, rest = i; place >= 0; place--, rest /= 10)
            tables.four_digits[i][place] = (char)('0' + rest % 10);
}

static bool is_quick(double size) {
    return LDBL_MANT_DIG >= 64 && size > 1e-98 && size < 1e98;
}

/* floor(log10(size)), from the binary exponent: 1233 / 4096 is log10(2). */
static int decade(double size) {
    uint64_t bits;
    memcpy(&bits, &size, sizeof bits);
    int e = (((int)(bits >> 52) - 1023 + 4096) * 1233 >> 12) - 1233;
    return e + (size >= tables.ten[e + 1 + ORIGIN]);
}

static char *put_exponent(char *out, int e) {
    out[0] = 'e';
    out[1] = e < 0 ? '-' : '+';
    memcpy(out + 2, tables.four_digits[abs(e)] + 2, 2);
    return out + 4;
}

static double upper_half(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    bits &= ~(uint64_t)0 << 27;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* a b - product, after Dekker (1971). Only the product of the two lower halves rounds, by 1e-31 of
 * a b. */
static double product_error(double a, double b, double product) {
    double a1 = upper_half(a), a2 = a - a1, b1 = upper_half(b), b2 = b - b1;
    return ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2;
}

/* The product with 10^(16 - e) is kept exactly in two doubles. What is left of the table's error
 * is 0.01 in the 17th digit, and reading back allows 0.05 more than rounding takes. */
char *put_number(char *out, double x) {
    double size = fabs(x);
    int e = is_quick(size) ? decade(size) : 0;
    double product = size * tables.high[e + ORIGIN];
    if (!is_quick(size) || product < 1.0000000001e16 || product > 9.999999999e16)
        return out + snprintf(out, NUMBER_SIZE, "%.17g", x + 0.0);
    double rest =
        product_error(size, tables.high[e + ORIGIN], product) + size * tables.low[e + ORIGIN];
    /* The 64 keeps the rest positive, so that cutting it off rounds it. */
    uint64_t digits = (uint64_t)((int64_t)product + (int64_t)(rest + 64.5) - 64);
    uint32_t upper = (uint32_t)(digits / 100000000), lower = (uint32_t)(digits % 100000000);
    *out = '-';
    out += x < 0;
    /* From 0.0001 to 1 the plain form is the shorter: "0.", some zeros, and the digits. */
    bool plain = e < 0 && e >= -4;
    char *first = plain ? out + 1 - e : out;
    memset(out, '0', 8);
    out[1] = '.';
    *first = (char)('0' + upper / 100000000);
    char *others = first + (plain ? 1 : 2);
    memcpy(others, tables.four_digits[upper / 10000 % 10000], 4);
    memcpy(others + 4, tables.four_digits[upper % 10000], 4);
    memcpy(others + 8, tables.four_digits[lower / 10000], 4);
    memcpy(others + 12, tables.four_digits[lower % 10000], 4);
    return e && !plain ? put_exponent(others + 16, e) : others + 16;
}

/* A round number shows as a run of zeros or nines among its last digits. */
char *put_tidy_number(char *out, double x) {
    char *end = put_number(out, x);
    bool round = end - out < 18 || !memcmp(out + 12, "0000", 4) || !memcmp(out + 12, "9999", 4);
    return round ? stpcpy(out, exact_text(x).text) : end;
}

char *put_rounded(char *out, double x, int digits) {
    char all[NUMBER_SIZE] = {0};
    if (!is_quick(fabs(x)) || fabs(x) < 1e-80)
        return out + snprintf(out, NUMBER_SIZE, "%.*g", digits, x + 0.0);
    int e = decade(fabs(x));
    uint32_t whole = (uint32_t)(int64_t)(fabs(x) * tables.ten[digits - 1 - e + ORIGIN] + 0.5);
    if (whole >= tables.ten[digits + ORIGIN]) {
        whole /= 10;
        e++;
    }
    memcpy(all, tables.four_digits[whole / 100000000], 4);
    memcpy(all + 4, tables.four_digits[whole / 10000 % 10000], 4);
    memcpy(all + 8, tables.four_digits[whole % 10000], 4);
    const char *first = all + 12 - digits;
    bool plain = e >= -4 && e < digits;
    int before = e < 0 ? 0 : e + 1; /* the digits before the point */
    before = plain ? before : 1;
    *out = '-';
    out += x < 0;
    memcpy(out, before ? first : "0.000000000", 9);
    char *point = out + (before ? before : 1), *rest = point + (before ? 1 : -e);
    *point = '.';
    memcpy(rest, first + before, 9);
    char *end = rest + (digits - before);
    while (end[-1] == '0')
        end--;
    end -= end[-1] == '.';
    return plain ? end : put_exponent(end, e);
}

char *put_bound(char *out, double x) {
    if (!is_quick(x))
        return put_number(out, x);
    int e = decade(x), digits = 1 + (int)(x * tables.ten[1 - e + ORIGIN]);
    if (digits >= 100) {
        digits = (digits + 9) / 10;
        e++;
    }
    out[0] = tables.four_digits[digits][2];
    out[1] = '.';
    out[2] = tables.four_digits[digits][3];
    return put_exponent(out + 3, e);
}

double rounded_bound(double x) {
    char text[NUMBER_SIZE];
    if (!isfinite(x))
        return x;
    *put_bound(text, x) = '\0';
    return strtod(text, NULL);
}
