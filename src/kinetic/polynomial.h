/* Polynomials in the velocity c, as short sums of products p_l(c1) p_m(c2) p_n(c3) of the monic
 * Hermite polynomials. In this basis the terms that vanish in the continuum limit vanish by
 * themselves, not by cancellation.
 *
 * For example, c1 (c^2 - 5/2) = p_3(c1) + p_1(c1) p_2(c2) + p_1(c1) p_2(c3). */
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
    int count, distribution; /* the one that it weights, or is a part of: 0 for h */
    double scale;
    ks_term terms[KS_MAX_TERMS];
} ks_polynomial;

/* Adds factor * p_i(c_a) p_j(c_b), or factor * p_(i+j)(c_a) if a and b are the same axis. */
void ks_add_term(ks_polynomial *p, int factor, int a, int i, int b, int j);

/* The product with the d-th component of c. */
ks_polynomial ks_times_c(const ks_polynomial *p, int d);

/* The value at one velocity, for a degree of up to 4. */
double ks_polynomial_at(const ks_polynomial *p, const double c[3]);

/* The integral of a polynomial of degree up to 4 times Y, for any Y: a factor for each distribution
 * and each product p_l(c1) p_m(c2) p_n(c3), by rising degree. */
enum { KS_FUNCTIONAL_DEGREE = 4, KS_FUNCTIONAL_TERMS = 35 };
typedef struct {
    cplx factor[KS_DISTRIBUTIONS][KS_FUNCTIONAL_TERMS];
} ks_functional;

void ks_add_polynomial(ks_functional *sum, cplx factor, const ks_polynomial *p);

/* Adds the weight times each of those products at c. */
void ks_add_hermite_terms(const double c[3], double weight, double terms[KS_FUNCTIONAL_TERMS]);

/* The values for a Y that has these integrals against the products: of a polynomial, and of a
 * functional where Y is in that distribution alone. */
double ks_polynomial_of(const ks_polynomial *p, const double terms[KS_FUNCTIONAL_TERMS]);
cplx ks_evaluate(const ks_functional *f, int distribution, const double terms[KS_FUNCTIONAL_TERMS]);

#endif
