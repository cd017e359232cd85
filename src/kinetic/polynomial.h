/* Polynomials in v as short sums of Hermite products p_l(v1) p_m(v2) p_n(v3). In this basis the
 * terms that vanish in the continuum limit vanish by themselves, not by cancellation. */
#ifndef KS_POLYNOMIAL_H
#define KS_POLYNOMIAL_H

#include "numerics/basics.h"

enum { KS_MAX_TERMS = 8 };

typedef struct {
    int order[3];
    double factor; /* a small dyadic number, so that sums of products of them are exact */
} ks_term;

typedef struct {
    int count;
    double scale;
    ks_term terms[KS_MAX_TERMS];
} ks_polynomial;

/* phi_i, whose integral against h is the i-th moment. */
ks_polynomial ks_moment_polynomial(int i);

/* g_j, the shape that the j-th moment gives to the gain term. */
ks_polynomial ks_gain_polynomial(int j, double pr);

/* 2 v_<i v_j>, whose integral is the stress. */
ks_polynomial ks_stress_polynomial(int i, int j);

/* The product with the d-th component of v. */
ks_polynomial ks_times_v(const ks_polynomial *p, int d);

/* The integral of a polynomial of degree up to 4 times Y, for any Y: a factor for each product
 * p_l(v1) p_m(v2) p_n(v3), by rising degree. */
enum { KS_FUNCTIONAL_DEGREE = 4, KS_FUNCTIONAL_TERMS = 35 };
typedef struct {
    cplx factor[KS_FUNCTIONAL_TERMS];
} ks_functional;

void ks_add_polynomial(ks_functional *sum, cplx factor, const ks_polynomial *p);

/* Adds the weight times each of those products at v. */
void ks_add_hermite_terms(const double v[3], double weight, double terms[KS_FUNCTIONAL_TERMS]);

/* The value for a Y that has these integrals against the products. */
cplx ks_evaluate(const ks_functional *f, const double terms[KS_FUNCTIONAL_TERMS]);

#endif
