/* Types and small helpers that every layer uses. */
#ifndef KS_BASICS_H
#define KS_BASICS_H

#include <complex.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include <kinstab/kinstab.h>

typedef double complex cplx;

/* glibc defines this for GCC alone. */
#ifndef CMPLX
#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif

#define KS_PI 3.14159265358979323846
#define KS_SQRT_PI 1.77245385090551602730
#define KS_EPS DBL_EPSILON
#define KS_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Passes a failing status on to the caller. */
#define KS_TRY(call)                                                                               \
    do {                                                                                           \
        kinstab_status ks_tried = (call);                                                          \
        if (ks_tried != KINSTAB_OK)                                                                \
            return ks_tried;                                                                       \
    } while (0)

static inline double ks_abs2(cplx z) {
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* Between |z| and 1.42 |z|, and much cheaper: for error bounds. */
static inline double ks_abs1(cplx z) {
    return fabs(creal(z)) + fabs(cimag(z));
}

static inline double ks_dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double ks_length(const double a[3]) {
    return hypot(hypot(a[0], a[1]), a[2]);
}

/* The axes along which a vector has a component, one bit each. */
static inline unsigned ks_axes_of(const double x[3]) {
    return (unsigned)((x[0] != 0) | (x[1] != 0) << 1 | (x[2] != 0) << 2);
}

/* The point at the fraction t from `from` to `to` on a log scale; exact at both ends. */
static inline double ks_log_between(double from, double to, double t) {
    if (t <= 0 || from == to)
        return from;
    return t >= 1 ? to : exp(log(from) + t * (log(to) - log(from)));
}

#endif
