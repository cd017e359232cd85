#include "cli/sweep_csv.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "fourier/rate.h"
#include "fourier/spectrum.h"
#include "io/number.h"
#include "numerics/status.h"

/* Text that is copied whole, whatever its length: a copy of fixed size is a few instructions. */
typedef struct {
    char text[40];
    size_t length;
} piece;

static char *put_piece(char *out, const piece *p) {
    memcpy(out, p->text, sizeof p->text);
    return out + p->length;
}

/* A parameter's text is kept while its value stays. Round values keep their short form. */
typedef struct {
    double value;
    piece text;
} memo;

static char *put_parameter(char *out, memo *m, double value) {
    if (value != m->value) {
        char *end = put_tidy_number(m->text.text, value);
        *end++ = ',';
        m->text.length = (size_t)(end - m->text.text);
        m->value = value;
    }
    return put_piece(out, &m->text);
}

static char *put_count(char *out, double count) {
    if (!(count < 1e15))
        return isinf(count) ? stpcpy(out, "inf") : put_number(out, count);
    char digits[32] = {0}, *first = digits + 16;
    for (uint64_t rest = (uint64_t)count; rest; rest /= 10)
        *--first = (char)('0' + rest % 10);
    memcpy(out, first, 16);
    return out + (digits + 16 - first);
}

char *format_csv(const ks_chunk *chunk, double tolerance, char *out) {
    piece opening, endings[3][3];
    memo kn = {.value = NAN}, dt = kn, theta = kn;
    double log_tolerance = log(tolerance);
    opening.length = (size_t)snprintf(opening.text, sizeof opening.text, "%s,%s,",
                                      ks_schemes[chunk->problem.scheme].name,
                                      exact_text(chunk->problem.pr).text);
    for (int i = 0; i < 9; i++) {
        piece *p = &endings[i / 3][i % 3];
        p->length = (size_t)snprintf(p->text, sizeof p->text, ",%s,%s,ok\n",
                                     ks_stability_names[i / 3], ks_mode_names[i % 3]);
    }
    for (size_t row = 0; row < chunk->count; row++) {
        const ks_batch *b = &chunk->batches[row / KS_BATCH];
        size_t i = row % KS_BATCH;
        out = put_parameter(put_piece(out, &opening), &kn, b->kn[i]);
        out = put_parameter(put_parameter(out, &dt, b->dt[i]), &theta, b->theta[i]);
        if (b->status[i] != KINSTAB_OK) {
            out += sprintf(out, ",,,,,,%s\n", ks_status_name((kinstab_status)b->status[i]));
            continue;
        }
        out = put_number(out, b->rate[i]);
        *out++ = ',';
        out = put_bound(out, b->error[i]);
        *out++ = ',';
        out = put_number(out, b->gap[i]);
        *out++ = ',';
        out = put_count(out, ks_iterations(b->rate[i], b->gap[i], log_tolerance));
        out = put_piece(out, &endings[ks_stability(b->rate[i], b->error[i])][b->mode[i]]);
    }
    return out;
}
