/* The spectral radius of a real linear map that is known only by its products, with an error that
 * also covers eigenvalues not yet found. docs/walls.md, "The largest eigenvalue".
 *
 * For example, a map that turns the first two of 100 coordinates by a right angle and shrinks them
 * to 0.9, and halves the others, has the eigenvalue 0.9i. Six products find it, and rule out any
 * larger one. tests/unit/numerics.c runs that. */
#ifndef KS_SPECTRAL_RADIUS_H
#define KS_SPECTRAL_RADIUS_H

#include "numerics/basics.h"

enum { KS_MOST_PARTS = 8 };

/* A vector is one or more parts, end to end, which the map does not mix. */
typedef struct {
    void (*apply)(void *context, const double *in, double *out);
    void *context;
    size_t part[KS_MOST_PARTS]; /* their sizes; the first zero ends them */
    /* Start from the image of a random vector. A map that magnifies some vectors once, by far more
     * than its radius, would otherwise lose the square of that factor to rounding. */
    bool skips_first;
} ks_linear_map;

/* How well a rate is wanted: to a relative tolerance, and well enough to tell whether it is above
 * or below a level. */
typedef struct {
    double tolerance, level;
    double floor;   /* it is enough to know that all eigenvalues are below this */
    int most_steps; /* or 0, for as many as can be afforded */
} ks_goal;

#define KS_EVERY_DIGIT ((ks_goal){.level = 1})
#define KS_SIDE_OF(side) ((ks_goal){.tolerance = 0.5, .level = (side)})

/* Ten digits are the most that is asked for: rounding seldom leaves many more. */
static inline double ks_allowed_error(ks_goal goal, double rate) {
    return fmax(1e-10 * rate, fmin(goal.tolerance * rate, fabs(rate - goal.level) / 2));
}

typedef struct {
    cplx value;   /* the eigenvalue of largest modulus */
    double error; /* of that modulus; above the goal's if rounding or the limit on work forbid it */
    int products;
    double condition; /* of the eigenvalue, as far as the steps have seen the map */
    bool settled;     /* more steps would not help to meet the goal */
} ks_dominant;

/* `vector`, unless NULL, gets the real and then the imaginary part of a unit eigenvector. */
kinstab_status ks_spectral_radius(const ks_linear_map *map, ks_goal goal, ks_dominant *found,
                                  double *vector);

/* |A x - value x| for such a vector x. `image` is room for as many numbers. */
double ks_residual(const ks_linear_map *map, cplx value, const double *vector, double *image);

#endif
