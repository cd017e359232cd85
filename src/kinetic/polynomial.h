/* Polynomials in the velocity c, as short sums of the Hermite products p_l(c1) p_m(c2) p_n(c3). The
 * p_n are monic and orthogonal for the weight exp(-x^2): 1, x, x^2 - 1/2, x^3 - (3/2) x, and so on.
 * In this basis the terms that vanish in the continuum limit vanish by themselves, and not by
 * cancellation.
 *
 * For example, c1 (c^2 - 5/2) = p_3(c1) + p_1(c1) p_2(c2) + p_1(c1) p_2(c3). tests/unit/models.c
 * runs that. */
#ifndef KS_POLYNOMIAL_H
#define KS_POLYNOMIAL_H

#include "numerics/basics.h"

/* A gas has the distribution h of its molecules, and may have a second of their internal energy. */
enum { KS_MAX_TERMS = 8, KS_DISTRIBUTIONS = 2 };

typedef struct {
    unsigned char order[3];
    float factor; /* a small dyadic number, so that sums of products of them are exact */
} ks_term;

/* `scale` times the sum of the terms. They all have the same parity along each axis. */
typedef struct {
    int count, distribution; /* 0 if it goes with h, and 1 if with the second distribution */
    double scale;
    ks_term terms[KS_MAX_TERMS];
} ks_polynomial;

/* Adds factor * p_i(c_a) p_j(c_b), or factor * p_(i+j)(c_a) if a and b are the same axis. */
void ks_add_term(ks_polynomial *p, int factor, int a, int i, int b, int j);

/* The product with the d-th component of c. */
ks_polynomial ks_times_c(const ks_polynomial *p, int d);

/* The value at one velocity, for a degree of up to 4. */
double ks_polynomial_at(const ks_polynomial *p, const double c[3]);

/* The place of the orders (l, m, n) in a list of all products by rising degree. There are 20 up to
 * the degree 3, 35 up to 4, 56 up to 5 and 120 up to 7. */
static inline __attribute__((always_inline)) int ks_place_of(int l, int m, int n) {
    int degree = l + m + n, across = m + n;
    return degree * (degree + 1) * (degree + 2) / 6 + across * (across + 1) / 2 + n;
}

/* ---- Moments of a Y that is not yet known. Y will be given as `terms`: its integrals against the
 * products of degree up to 4, by their places. ---- */

enum { KS_FUNCTIONAL_DEGREE = 4, KS_FUNCTIONAL_TERMS = 35 };

/* Adds what one node of a velocity grid gives to the terms. */
void ks_add_hermite_terms(const double c[3], double weight, double terms[KS_FUNCTIONAL_TERMS]);

/* The integral of p Y. */
double ks_polynomial_of(const ks_polynomial *p, const double terms[KS_FUNCTIONAL_TERMS]);

/* A linear combination of such integrals, as a factor of each term of each distribution. */
typedef struct {
    cplx factor[KS_DISTRIBUTIONS][KS_FUNCTIONAL_TERMS];
} ks_functional;

/* Adds factor * the integral of p Y. */
void ks_add_polynomial(ks_functional *sum, cplx factor, const ks_polynomial *p);

/* Its value for a Y that is in one distribution alone. */
cplx ks_evaluate(const ks_functional *f, int distribution, const double terms[KS_FUNCTIONAL_TERMS]);

#endif
