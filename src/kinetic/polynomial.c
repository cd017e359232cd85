#include "kinetic/polynomial.h"

#include "kinetic/problem.h"
#include "numerics/rules.h"

/* Adds factor * p_i(v_a) p_j(v_b), or p_(i+j)(v_a) if a and b are the same axis. */
static void add_term(ks_polynomial *p, double factor, int a, int i, int b, int j) {
    ks_term *term = &p->terms[p->count++];
    *term = (ks_term){.factor = factor};
    term->order[a] += i;
    term->order[b] += j;
}

ks_polynomial ks_moment_polynomial(int i) {
    ks_polynomial p = {.scale = i == KS_TAU ? 2.0 / 3 : 1};
    if (i == KS_RHO)
        add_term(&p, 1, 0, 0, 0, 0);
    else if (i < KS_TAU)
        add_term(&p, 1, i - KS_U, 1, 0, 0);
    else
        for (int d = 0; d < 3; d++)
            add_term(&p, 1, d, 2, i == KS_TAU ? 0 : i - KS_Q, i != KS_TAU);
    return p;
}

ks_polynomial ks_gain_polynomial(int j, double pr) {
    ks_polynomial p = ks_moment_polynomial(j);
    p.scale = j >= KS_Q ? ks_shakhov_factor(pr) : j == KS_RHO || j == KS_TAU ? 1 : 2;
    return p;
}

ks_polynomial ks_stress_polynomial(int i, int j) {
    ks_polynomial p = {.scale = i == j ? 2.0 / 3 : 2};
    if (i != j)
        add_term(&p, 1, i, 1, j, 1);
    else
        for (int d = 0; d < 3; d++)
            add_term(&p, d == i ? 2 : -1, d, 2, 0, 0);
    return p;
}

static void merge_term(ks_polynomial *p, ks_term term) {
    for (int t = 0; t < p->count; t++) {
        const int *order = p->terms[t].order;
        if (order[0] == term.order[0] && order[1] == term.order[1] && order[2] == term.order[2]) {
            p->terms[t].factor += term.factor;
            return;
        }
    }
    p->terms[p->count++] = term;
}

/* x p_n = p_(n+1) + (n/2) p_(n-1) */
ks_polynomial ks_times_v(const ks_polynomial *p, int d) {
    ks_polynomial product = {.scale = p->scale};
    for (int t = 0; t < p->count; t++) {
        ks_term up = p->terms[t], down = up;
        up.order[d]++;
        merge_term(&product, up);
        down.factor *= 0.5 * down.order[d]--;
        if (down.order[d] >= 0)
            merge_term(&product, down);
    }
    return product;
}

static int place(int l, int m, int n) {
    int degree = l + m + n;
    return degree * (degree + 1) * (degree + 2) / 6 + (m + n) * (m + n + 1) / 2 + n;
}

void ks_add_polynomial(ks_functional *sum, cplx factor, const ks_polynomial *p) {
    for (const ks_term *t = p->terms; t < p->terms + p->count; t++)
        sum->factor[place(t->order[0], t->order[1], t->order[2])] += factor * p->scale * t->factor;
}

void ks_add_hermite_terms(const double v[3], double weight, double terms[KS_FUNCTIONAL_TERMS]) {
    double p[3][KS_FUNCTIONAL_DEGREE + 1];
    for (int d = 0; d < 3; d++)
        ks_hermite_values(v[d], KS_FUNCTIONAL_DEGREE + 1, p[d]);
    /* In the order of place(). */
    for (int degree = 0; degree <= KS_FUNCTIONAL_DEGREE; degree++)
        for (int across = 0; across <= degree; across++)
            for (int n = 0; n <= across; n++)
                *terms++ += weight * p[0][degree - across] * p[1][across - n] * p[2][n];
}

cplx ks_evaluate(const ks_functional *f, const double terms[KS_FUNCTIONAL_TERMS]) {
    cplx sum = 0;
    for (int t = 0; t < KS_FUNCTIONAL_TERMS; t++)
        sum += f->factor[t] * terms[t];
    return sum;
}
