/* One-dimensional quadrature rules for the weight exp(-x^2) / sqrt(pi): the sum of weight[i]
 * f(node[i]) stands for the integral of f times that weight. For example, Gauss-Hermite with two
 * nodes has +-sqrt(1/2), each with the weight 1/2. tests/unit/numerics.c runs that. */
#ifndef KS_GAUSS_RULES_H
#define KS_GAUSS_RULES_H

#include "numerics/basics.h"

enum { KS_RULE_MAX = 2048, KS_MOST_HALF_RANGE = 32 };

typedef struct {
    size_t count;
    double node[KS_RULE_MAX], weight[KS_RULE_MAX]; /* the weights include the Gaussian */
} ks_rule;

/* Gauss-Hermite with 2 to 256 nodes, symmetric to the last bit. */
kinstab_status ks_rule_hermite(ks_rule *rule, size_t count);

/* Gauss-Legendre panels of `order` nodes (at most 20) on x > 0. They shrink towards 0 to resolve
 * a spike of the given width there, down to widths of 1e-20. */
void ks_rule_graded(ks_rule *rule, double width, size_t order);

/* The same on the whole line, for a spike anywhere. */
void ks_rule_about(ks_rule *rule, double spike, double width, size_t order);

/* The Gauss rule of x > 0 with 1 to KS_MOST_HALF_RANGE nodes, and then its mirror image. */
kinstab_status ks_rule_half_range(ks_rule *rule, size_t count);

/* The monic Hermite polynomials p_0(x) to p_(count-1)(x), orthogonal for this weight. */
static inline void ks_hermite_values(double x, int count, double *p) {
    p[0] = 1;
    p[1] = x;
    for (int n = 1; n + 1 < count; n++)
        p[n + 1] = x * p[n] - 0.5 * n * p[n - 1];
}

#endif
