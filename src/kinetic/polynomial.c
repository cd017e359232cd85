#include "kinetic/polynomial.h"

#include <string.h>

#include "numerics/gauss_rules.h"

void ks_add_term(ks_polynomial *p, int factor, int a, int i, int b, int j) {
    ks_term *term = &p->terms[p->count++];
    term->factor = (float)factor;
    for (int d = 0; d < 3; d++)
        term->order[d] = (unsigned char)((d == a) * i + (d == b) * j);
}

static void merge_term(ks_polynomial *p, ks_term term) {
    for (int t = 0; t < p->count; t++) {
        if (memcmp(p->terms[t].order, term.order, sizeof term.order) == 0) {
            p->terms[t].factor += term.factor;
            return;
        }
    }
    p->terms[p->count++] = term;
}

/* x p_n = p_(n+1) + (n/2) p_(n-1) */
ks_polynomial ks_times_c(const ks_polynomial *p, int d) {
    ks_polynomial product = {.distribution = p->distribution, .scale = p->scale};
    for (int t = 0; t < p->count; t++) {
        ks_term up = p->terms[t], down = up;
        up.order[d]++;
        merge_term(&product, up);
        if (down.order[d] == 0)
            continue;
        down.factor *= (float)down.order[d] / 2;
        down.order[d]--;
        merge_term(&product, down);
    }
    return product;
}

double ks_polynomial_at(const ks_polynomial *p, const double c[3]) {
    double values[3][KS_FUNCTIONAL_DEGREE + 1], sum = 0;
    for (int d = 0; d < 3; d++)
        ks_hermite_values(c[d], KS_FUNCTIONAL_DEGREE + 1, values[d]);
    for (const ks_term *t = p->terms; t < p->terms + p->count; t++)
        sum += t->factor * values[0][t->order[0]] * values[1][t->order[1]] * values[2][t->order[2]];
    return p->scale * sum;
}

static int place(const ks_term *t) {
    return ks_place_of(t->order[0], t->order[1], t->order[2]);
}

void ks_add_polynomial(ks_functional *sum, cplx factor, const ks_polynomial *p) {
    for (const ks_term *t = p->terms; t < p->terms + p->count; t++)
        sum->factor[p->distribution][place(t)] += factor * p->scale * (double)t->factor;
}

void ks_add_hermite_terms(const double c[3], double weight, double terms[KS_FUNCTIONAL_TERMS]) {
    double p[3][KS_FUNCTIONAL_DEGREE + 1];
    for (int d = 0; d < 3; d++)
        ks_hermite_values(c[d], KS_FUNCTIONAL_DEGREE + 1, p[d]);
    /* In the order of ks_place_of. */
    for (int degree = 0; degree <= KS_FUNCTIONAL_DEGREE; degree++)
        for (int across = 0; across <= degree; across++)
            for (int n = 0; n <= across; n++)
                *terms++ += weight * p[0][degree - across] * p[1][across - n] * p[2][n];
}

double ks_polynomial_of(const ks_polynomial *p, const double terms[KS_FUNCTIONAL_TERMS]) {
    double sum = 0;
    for (const ks_term *t = p->terms; t < p->terms + p->count; t++)
        sum += t->factor * terms[place(t)];
    return p->scale * sum;
}

cplx ks_evaluate(const ks_functional *f, int distribution,
                 const double terms[KS_FUNCTIONAL_TERMS]) {
    cplx sum = 0;
    for (int t = 0; t < KS_FUNCTIONAL_TERMS; t++)
        sum += f->factor[distribution][t] * terms[t];
    return sum;
}
