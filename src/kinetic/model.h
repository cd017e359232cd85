/* The linearized BGK and Shakhov models at one velocity. */
#ifndef KS_MODEL_H
#define KS_MODEL_H

#include "kinetic/problem.h"

/* phi_i(v), whose integral against h is the i-th moment. */
static inline double ks_moment_shape(int i, const double v[3]) {
    if (i < KS_TAU)
        return i == KS_RHO ? 1 : v[i - KS_U];
    return i == KS_TAU ? 2.0 / 3 * ks_dot(v, v) - 1 : v[i - KS_Q] * (ks_dot(v, v) - 2.5);
}

/* g_j(v), the shape that the j-th moment gives to the gain term. */
static inline double ks_gain_shape(int j, double pr, const double v[3]) {
    double factor = j >= KS_Q ? ks_shakhov_factor(pr) : j == KS_TAU ? 1.5 : j == KS_RHO ? 1 : 2;
    return factor * ks_moment_shape(j, v);
}

/* 2 v_<i v_j>, whose integral is the stress. */
static inline double ks_stress_shape(int i, int j, const double v[3]) {
    return 2 * (v[i] * v[j] - (i == j) * ks_dot(v, v) / 3);
}

#endif
