/* One iteration of inexact sweeps as a real linear map T. docs/method.md, "The rate of inexact
 * sweeps". Its state is the error Y that the last sweep left in h, and the correction D that
 * followed. With Phi the moments of Y:
 *
 *     Y <- kept Y + gain Phi + shift D       the first sweep, from the corrected guess and h
 *     Y <- kept Y + gain Phi                 each further sweep
 *     D <- synthetic . Y
 *
 * `kept` is diagonal, and the rest has the rank of the few moments. For example, on hermite:8 in
 * two dimensions the block that is even in v3 has 128 entries of Y, and for GSIS 6 of D;
 * tests/unit/real_solvers.c runs that. */
#ifndef KS_INEXACT_MAP_H
#define KS_INEXACT_MAP_H

#include "fourier/passes.h"
#include "fourier/synthetic.h"

/* What all the blocks of one problem share. */
typedef struct {
    const ks_model *model;
    ks_passes passes;
    int axes;       /* a sweep depends on this many components of c, and is flat along the rest */
    unsigned split; /* the flat axes along which the grid is symmetric, one bit each */
    /* Y(-c) is the conjugate of Y(c), so the modes theta and -theta have the same eigenvalues. */
    bool reversible;
    ks_correction correction;
} ks_inexact;

/* The real or imaginary part of a moment, with vectors laid out as Y. */
typedef struct {
    int moment;
    cplx unit;                   /* 1 or i */
    double *kinetic, *synthetic; /* read Phi and D from Y */
    double scale;                /* a state holds D times this */
    double *gain, *shift;        /* what one of Phi, and one of D, give to the next sweep */
} ks_moment_part;

typedef struct {
    const ks_inexact *inexact;
    unsigned odd; /* the split axes along which the block is odd */
    /* A state is Y, as `pairs` complex entries and then real ones, up to `of_h`. D follows, up to
     * `size`. D could be found from Y, but can be far larger: kept apart and scaled, it leaves the
     * eigenvalues well conditioned. */
    size_t pairs, of_h, size;
    double *kept;       /* the diagonal of one sweep, laid out as Y */
    int count, gaining; /* of parts, and of the first ones, which enter the gain term */
    ks_moment_part parts[2 * KS_MOST_MOMENTS];
    double largest_kept;
    cplx without_moments; /* the largest `kept` of a part of h that has no moments, and is left out
                           */
} ks_inexact_map;

kinstab_status ks_inexact_start(ks_inexact *inexact, const kinstab_problem *problem,
                                const ks_model *model);

/* Call ks_inexact_map_free also if this fails. */
kinstab_status ks_inexact_map_new(ks_inexact_map *map, const ks_inexact *inexact, unsigned odd);
void ks_inexact_map_free(ks_inexact_map *map);

/* Replaces x by factor T x. */
void ks_inexact_apply(const ks_inexact_map *map, double factor, double *x);

/* The error of that product, over the larger of the lengths of x and T x. */
double ks_inexact_rounding(const ks_inexact_map *map);

/* The moments of the guess that follows from a state. */
void ks_inexact_guess(const ks_inexact_map *map, const double *x, cplx guess[KS_MOST_MOMENTS]);

#endif
